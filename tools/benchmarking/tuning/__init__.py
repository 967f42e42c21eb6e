"""Finds the cheapest settings with which the stock solvers reach a measured error."""
