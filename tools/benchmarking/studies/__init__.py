"""One module a study: how it measures, and how its rows become tables and a plot."""
