"""Measures the error and the time of sog2d beside LAMMPS's own solvers."""
