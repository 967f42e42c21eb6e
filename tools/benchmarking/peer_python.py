"""Runs a solver for arrays in a Python of its own, which has the packages that it needs."""

import json
import os
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from benchmarking.lammps import BenchmarkError
from benchmarking.progress import report


def has_package(python: Path | None, package: str) -> bool:
    if python:
        probe = subprocess.run(
            [python, "-c", f"import {package}"], capture_output=True, check=False
        )
        if probe.returncode == 0:
            return True
    report(f"{package} is left out; --peer-python names a Python that has it")
    return False


def run_peer(python: Path | None, module: str, problem: dict[str, Any]) -> dict[str, Any]:
    """`module` reads the arrays of `problem` from a file, and prints its result as JSON."""
    with tempfile.NamedTemporaryFile(suffix=".npz") as file:
        np.savez(file.name, **problem)
        run = subprocess.run(
            [str(python), "-B", "-m", f"benchmarking.{module}", file.name],
            env=os.environ | {"OMP_NUM_THREADS": "1"},
            capture_output=True,
            text=True,
            check=False,
        )
    if run.returncode != 0:
        raise BenchmarkError(f"{module} failed: {run.stderr[-500:]}")
    result: dict[str, Any] = json.loads(run.stdout)
    report(f"{len(problem['charges']):,} atoms, {module}: {result}")
    return result
