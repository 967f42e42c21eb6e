"""Proves an installation against the Madelung constant of a square monolayer."""

import re
import subprocess
from importlib import metadata

import sog2d
from sog2d import host

MADELUNG = 1.6155426267


def run_monolayer(command: list[str], where: str) -> str:
    """Runs the input, which fails unless it finds the exact value. Returns LAMMPS's output."""
    run = subprocess.run(
        [*command, "-in", str(host.PACKAGE / "monolayer.lmp"), "-log", "none", "-nocite"],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
    )
    result = re.search(r"^Madelung constant .*", run.stdout, re.MULTILINE)
    if run.returncode == 0 and result:
        print(f"{where}: {result[0]}")
        return run.stdout
    if "libmpi.so" in run.stdout and host.mpirun_program() is None:
        raise host.SetupError("this LAMMPS cannot start without MPI. Run 'pip install mpich'.")
    raise host.SetupError(f"the check failed {where}. LAMMPS printed:\n{run.stdout}")


def check_library() -> None:
    square = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
    cell = [(2, 0, 0), (0, 2, 0), (0, 0, 1)]
    found = -sog2d.solve(square, (1, -1, 1, -1), cell, accuracy=1e-9).energy / 2
    if not abs(found - MADELUNG) < 1e-7:
        raise host.SetupError(f"the library finds {found} for a Madelung constant of {MADELUNG}.")
    print(f"from arrays: Madelung constant {found:.8f}", flush=True)


def check() -> None:
    check_library()
    if not host.PLUGINS.exists():
        print(f"sog2d {metadata.version('sog2d')} works, and was built without plugins for LAMMPS")
        return
    lmp = str(host.lmp_program())
    print(f"sog2d {metadata.version('sog2d')}, beside the package lammps {host.lammps_version()}")
    print(f"program: {lmp}")
    print(f"plugin: {host.plugin_folder() / 'sog2dplugin.so'}")
    output = run_monolayer([lmp], "on one rank")
    if mpirun := host.mpirun_program():
        run_monolayer([str(mpirun), "-np", "2", lmp], "on two ranks")
    banner = next(line for line in output.splitlines() if line.startswith("LAMMPS ("))
    print(f"sog2d works in {banner}")
