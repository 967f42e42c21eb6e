"""Copies an example out of the package, and runs it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from sog2d import host

EXAMPLES = host.PACKAGE / "examples"


def names() -> list[str]:
    return sorted(script.parent.name for script in EXAMPLES.glob("*/run"))


def copy(name: str, folder: Path) -> None:
    """Leaves an earlier copy alone, since its owner may have edited it."""
    if (folder / name).exists():
        print(f"Using the copy that is already in {folder / name}", flush=True)
    for part in ("common", name):
        if (folder / part).exists():
            continue
        try:
            shutil.copytree(
                EXAMPLES / part, folder / part, ignore=shutil.ignore_patterns("__pycache__")
            )
        except OSError as error:
            raise host.SetupError(
                f"cannot copy the example to {folder} ({error.strerror}). Choose another --folder."
            ) from error
    if not (folder / name / "run").is_file() or not (folder / "common" / "run.sh").is_file():
        raise host.SetupError(
            f"{folder} has a '{name}' or 'common' that is not sog2d's. Choose another --folder."
        )


def run(name: str, folder: Path, ranks: int, is_brief: bool) -> int:
    """Returns the exit status of the example's script."""
    settings = {"PYTHON": sys.executable, "MPIRUN": ""}
    needs_lammps = any((EXAMPLES / name).glob("in.*"))
    if needs_lammps:
        settings["LMP"] = str(host.lmp_program())
    if needs_lammps and ranks > 1:
        mpirun = host.mpirun_program()
        if mpirun is None:
            raise host.SetupError("more than one rank needs mpirun. Run 'pip install mpich'.")
        # The script splits MPIRUN into words, and the path may have spaces.
        settings["PATH"] = f"{mpirun.parent}{os.pathsep}{os.environ.get('PATH', os.defpath)}"
        settings["MPIRUN"] = f"{mpirun.name} -np {ranks}"
    copy(name, folder)
    print(f"Running in {(folder / name).resolve()}", flush=True)
    command = ["bash", "./run", *(["--brief"] if is_brief else [])]
    return subprocess.call(command, cwd=folder / name, env=os.environ | settings)
