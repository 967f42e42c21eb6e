"""Electrostatics in any box: from arrays, and as a plugin for the LAMMPS that pip installs."""

from importlib import import_module
from typing import TYPE_CHECKING

from sog2d.host import SetupError, activate, plugin_folder

if TYPE_CHECKING:
    from sog2d.arrays import Result, Solver, Wall, solve

__all__ = ["Result", "SetupError", "Solver", "Wall", "activate", "plugin_folder", "solve"]


def __getattr__(name: str) -> object:
    """Every start of LAMMPS imports this package, and should not wait for NumPy."""
    if name == "ase":
        return import_module("sog2d.ase")
    if name not in __all__:
        raise AttributeError(f"module 'sog2d' has no attribute '{name}'")
    globals()[name] = getattr(import_module("sog2d.arrays"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
