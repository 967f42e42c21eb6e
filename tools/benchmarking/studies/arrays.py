"""The library, from Python, beside sog2d in LAMMPS and beside torch-pme."""

import itertools
import json
import math
import subprocess
import tempfile
import timeit
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import sog2d

from benchmarking.bench import Bench, Row
from benchmarking.cases import ARRAY_CASES, Case
from benchmarking.lammps import BenchmarkError
from benchmarking.markdown import MISSING, figure, power, table
from benchmarking.measure import TWO_CHARGE_FORCE, force_error
from benchmarking.progress import report
from benchmarking.studies.study import Study
from benchmarking.systems.catalogue import bare_cube
from benchmarking.tuning.error_sources import box_height, ewald_parameter
from benchmarking.tuning.search import IMAGE_SHARE, REAL_SPACE_SHARE

TORCH_CUTOFFS = (7.5, 10.0, 5.5)  # the likeliest first, which shortens the search


def least_ms(call: Callable[[], object], seconds: float) -> float:
    repeats = 2 + int(seconds / timeit.timeit(call, number=1))
    return 1e3 * min(timeit.repeat(call, number=1, repeat=repeats))


def of_library(bench: Bench, case: Case) -> Row:
    charges, positions = case.system.charges(bench.lammps)
    cell, solver = np.diag(case.system.box), sog2d.Solver(case.target)
    forces = TWO_CHARGE_FORCE * solver.solve(positions, charges, cell).forces
    random, seconds = np.random.default_rng(1), bench.rounds * bench.effort.seconds
    # Frames that differ as those of dynamics do, and cells that the library has not seen.
    frames = itertools.cycle(
        [positions + random.normal(0, 0.01, positions.shape) for _ in range(4)]
    )
    strains = (random.uniform(0.95, 1.05, 3) for _ in itertools.count())

    def first_call() -> None:
        strain = next(strains)
        sog2d.solve(positions * strain, charges, cell * strain, accuracy=case.target)

    first_ms = 1e3 * float(np.median(timeit.repeat(first_call, number=1, repeat=9)))
    return {
        "error": force_error(forces, bench.exact_forces(case.system), case.system),
        "total_ms": least_ms(lambda: solver.solve(next(frames), charges, cell), seconds),
        "first_ms": first_ms,
    }


def of_torch(bench: Bench, case: Case, python: Path) -> Row:
    """Its vacuum and its smearing are the least that the actual charges allow."""
    charges, positions = case.system.charges(bench.lammps)
    splits = []
    for cutoff in TORCH_CUTOFFS:
        system = replace(case.system, cutoff=cutoff)
        g_ewald = ewald_parameter(system, charges, positions, REAL_SPACE_SHARE * case.target)
        height = box_height(system, charges, positions, IMAGE_SHARE * case.target)
        splits.append((cutoff, 1 / (math.sqrt(2) * g_ewald), height))
    with tempfile.NamedTemporaryFile(suffix=".npz") as problem:
        np.savez(
            problem.name,
            positions=positions,
            charges=charges,
            box=case.system.box,
            splits=splits,
            target=case.target,
            exact=bench.exact_forces(case.system) / TWO_CHARGE_FORCE,
        )
        command = [str(python), "-B", "-m", "benchmarking.torch_peer", problem.name]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode != 0:
        raise BenchmarkError(f"torch-pme failed: {run.stderr[-500:]}")
    row: Row = json.loads(run.stdout)
    report(f"{case.name}, torch-pme: {row}")
    return row


def measure(bench: Bench) -> Iterator[Row]:
    if not bench.torch_python:
        report("torch-pme is left out; --torch-python names a Python that has it")
    for case in bench.select(ARRAY_CASES, quick=slice(1)):
        with_tallies = Case(replace(bare_cube(case.system.atoms), tallies=True), case.target)
        in_lammps = bench.best_rows([(bench.sog2d(case.target), c) for c in (with_tallies, case)])
        yield {
            "atoms": case.system.atoms,
            "library": of_library(bench, case),
            "lammps": in_lammps,
            "torch": bench.torch_python and of_torch(bench, case, bench.torch_python),
        }


def arrays_table(rows: list[Row]) -> str:
    def cells(row: Row) -> Iterator[str]:
        yield f"{row['atoms']:,}"
        yield figure(row["library"]["first_ms"])
        for part in (row["library"], *row["lammps"], row["torch"]):
            is_measured = part and "error" in part
            yield f"{figure(part['total_ms'])} ({power(part['error'])})" if is_measured else MISSING

    header = [
        "Atoms",
        "First call",
        "Kept plan",
        "In LAMMPS",
        "In LAMMPS, forces alone",
        "torch-pme",
    ]
    return table(header, (list(cells(row)) for row in rows))


STUDY = Study(
    "arrays",
    "the library from Python, beside LAMMPS and torch-pme",
    measure,
    {"arrays": arrays_table},
)
