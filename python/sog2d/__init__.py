"""Electrostatics for slab systems, as a plugin for the LAMMPS that pip installs."""

from sog2d.host import SetupError, activate, plugin_folder

__all__ = ["SetupError", "activate", "plugin_folder"]
