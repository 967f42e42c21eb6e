"""Runs the accuracy studies of sog2d-studies, and reports them."""
