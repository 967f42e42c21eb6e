"""The library, from Python, beside sog2d in LAMMPS, torch-pme and fmm3dpy."""

import itertools
import math
import timeit
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
import sog2d

from benchmarking.bench import Bench, Row
from benchmarking.cases import ARRAY_CASES, Case
from benchmarking.markdown import MISSING, figure, power, table
from benchmarking.measure import TWO_CHARGE_FORCE, force_error
from benchmarking.peer_python import has_package, run_peer
from benchmarking.studies.study import Study
from benchmarking.systems.catalogue import bare_cube
from benchmarking.systems.system import Array
from benchmarking.tuning.error_sources import box_height, ewald_parameter
from benchmarking.tuning.search import IMAGE_SHARE, REAL_SPACE_SHARE

TORCH_CUTOFFS = (7.5, 10.0, 5.5)  # the likeliest first, which shortens the search
SLAB = (True, True, False)
CLUSTER = (False, False, False)
SUMMED_DIRECTLY = 1000  # atoms of a cluster, on which the errors are measured


def least_ms(call: Callable[[], object], seconds: float) -> float:
    repeats = 2 + int(seconds / timeit.timeit(call, number=1))
    return 1e3 * min(timeit.repeat(call, number=1, repeat=repeats))


def of_library(bench: Bench, case: Case, pbc: tuple[bool, ...], exact: Array) -> Row:
    """`exact` holds the forces on the first atoms, or on all."""
    charges, positions = case.system.charges(bench.lammps)
    cell, solver = np.diag(case.system.box), sog2d.Solver(case.target)
    forces = solver.solve(positions, charges, cell, pbc=pbc).forces[: len(exact)]
    random, seconds = np.random.default_rng(1), bench.rounds * bench.effort.seconds
    # Frames that differ as those of dynamics do, and cells that the library has not seen.
    frames = itertools.cycle(
        [positions + random.normal(0, 0.01, positions.shape) for _ in range(4)]
    )
    strains = (random.uniform(0.95, 1.05, 3) for _ in itertools.count())

    def first_call() -> None:
        strain = next(strains)
        sog2d.solve(positions * strain, charges, cell * strain, pbc=pbc, accuracy=case.target)

    first_ms = 1e3 * float(np.median(timeit.repeat(first_call, number=1, repeat=9)))
    return {
        "error": force_error(TWO_CHARGE_FORCE * forces, TWO_CHARGE_FORCE * exact, case.system),
        "total_ms": least_ms(lambda: solver.solve(next(frames), charges, cell, pbc=pbc), seconds),
        "first_ms": first_ms,
    }


def of_torch(bench: Bench, case: Case, exact: Array) -> Row:
    """Its vacuum and its smearing are the least that the actual charges allow."""
    charges, positions = case.system.charges(bench.lammps)
    splits = []
    for cutoff in TORCH_CUTOFFS:
        system = replace(case.system, cutoff=cutoff)
        g_ewald = ewald_parameter(system, charges, positions, REAL_SPACE_SHARE * case.target)
        height = box_height(system, charges, positions, IMAGE_SHARE * case.target)
        splits.append((cutoff, 1 / (math.sqrt(2) * g_ewald), height))
    problem = _problem(bench, case, exact) | {"box": case.system.box, "splits": splits}
    return run_peer(bench.peer_python, "torch_peer", problem)


def _problem(bench: Bench, case: Case, exact: Array) -> Row:
    charges, positions = case.system.charges(bench.lammps)
    return {"positions": positions, "charges": charges, "target": case.target, "exact": exact}


def _direct_forces(charges: Array, positions: Array) -> Array:
    def field(position: Array) -> Array:
        offsets = position - positions
        squares = np.sum(offsets**2, axis=1)
        total: Array = charges / np.where(squares > 0, squares, 1) ** 1.5 @ offsets
        return total

    sample = zip(charges[:SUMMED_DIRECTLY], positions, strict=False)
    return np.array([charge * field(position) for charge, position in sample])


def measure(bench: Bench) -> Iterator[Row]:
    has_torch, has_fmm = (has_package(bench.peer_python, name) for name in ("torchpme", "fmm3dpy"))
    for case in bench.select(ARRAY_CASES, quick=slice(1)):
        with_tallies = Case(replace(bare_cube(case.system.atoms), tallies=True), case.target)
        in_lammps = bench.best_rows([(bench.sog2d(case.target), c) for c in (with_tallies, case)])
        in_slab = bench.exact_forces(case.system) / TWO_CHARGE_FORCE
        alone = _direct_forces(*case.system.charges(bench.lammps))
        yield {
            "atoms": case.system.atoms,
            "library": of_library(bench, case, SLAB, in_slab),
            "lammps": in_lammps,
            "torch": has_torch and of_torch(bench, case, in_slab),
            "cluster": of_library(bench, case, CLUSTER, alone),
            "fmm": has_fmm
            and run_peer(bench.peer_python, "fmm_peer", _problem(bench, case, alone)),
        }


def _cells(row: Row, library: Row, others: list[Row]) -> list[str]:
    times = (
        f"{figure(part['total_ms'])} ({power(part['error'])})"
        if part and "error" in part
        else MISSING
        for part in (library, *others)
    )
    return [f"{row['atoms']:,}", figure(library["first_ms"]), *times]


def slab_table(rows: list[Row]) -> str:
    return table(
        ["Atoms", "First call", "Kept plan", "In LAMMPS", "In LAMMPS, forces alone", "torch-pme"],
        (_cells(row, row["library"], [*row["lammps"], row["torch"]]) for row in rows),
    )


def cluster_table(rows: list[Row]) -> str:
    return table(
        ["Atoms", "First call", "Kept plan", "fmm3dpy"],
        (_cells(row, row["cluster"], [row["fmm"]]) for row in rows),
    )


STUDY = Study(
    "arrays",
    "the library from Python, beside LAMMPS, torch-pme and fmm3dpy",
    measure,
    {"arrays": slab_table, "cluster-arrays": cluster_table},
)
