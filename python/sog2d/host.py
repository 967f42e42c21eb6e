"""Finds the installed LAMMPS, and the plugin that was built for it."""

import ctypes
import os
import sys
from importlib import metadata
from pathlib import Path

PACKAGE = Path(__file__).parent
PLUGINS = PACKAGE / "plugins"  # holds a folder for each version of the lammps wheel


class SetupError(RuntimeError):
    """Something keeps sog2d from running. The message gives the remedy."""


def lammps_version() -> str | None:
    try:
        return metadata.version("lammps")
    except metadata.PackageNotFoundError:
        return None


def installed_file(distribution: str, pattern: str) -> Path | None:
    """Where pip put a file of another package, which need not be on any search path."""
    try:
        files = metadata.files(distribution) or []
    except metadata.PackageNotFoundError:
        return None
    return next((Path(file.locate()).resolve() for file in files if file.match(pattern)), None)


def plugin_folder() -> Path:
    """The folder of the sog2dplugin.so that fits the installed LAMMPS."""
    version = lammps_version()
    fitting = sorted(plugin.parent.name for plugin in PLUGINS.glob("*/sog2dplugin.so"))
    if version in fitting:
        return PLUGINS / version
    if not fitting:
        raise SetupError(
            f"{PACKAGE} holds no plugin. Install sog2d with pip, without -e or SOG2D_WHEELS=none."
        )
    found = f"has lammps {version}" if version else "has no lammps package"
    raise SetupError(
        f"this environment {found}, and sog2d has plugins for {', '.join(fitting)}. "
        f"Run 'pip install lammps=={fitting[-1]} mpich', or build sog2d for your LAMMPS with CMake."
    )


def folder_for_lammps() -> str:
    """What the lammps package adds to LAMMPS_PLUGIN_PATH. An exception would stop every run."""
    try:
        return str(plugin_folder())
    except SetupError as error:
        if os.environ.get("PMI_RANK", "0") == "0":
            print(f"sog2d is not loaded: {error}", file=sys.stderr)
        return str(PACKAGE)  # which has no plugin of its own


def activate() -> None:
    """Gives sog2d to every LAMMPS instance that this process creates from now on."""
    folder = str(plugin_folder())
    listed = [path for path in os.environ.get("LAMMPS_PLUGIN_PATH", "").split(os.pathsep) if path]
    if folder not in listed:
        os.environ["LAMMPS_PLUGIN_PATH"] = os.pathsep.join([folder, *listed])
    # A LAMMPS without an MPI of its own needs that of the mpich package, and cannot find it.
    mpi = installed_file("mpich", "libmpi.so.12")
    if mpi and not installed_file("lammps", "libmpi*"):
        ctypes.CDLL(str(mpi))


def lmp_program() -> Path:
    """The lmp of this environment, once it is known that a plugin fits it."""
    plugin_folder()
    program = installed_file("lammps", "bin/lmp")
    if program is None:
        raise SetupError("the lammps package has no lmp program. Install it again from its wheel.")
    return program


def mpirun_program() -> Path | None:
    return installed_file("mpich", "bin/mpirun")
