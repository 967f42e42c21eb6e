"""The timing cases of Gao, Jiang, Liang, Xu and Zhou (arXiv:2412.04595)."""

from collections.abc import Iterator

import numpy as np

from benchmarking.bench import Bench, Row
from benchmarking.lammps import BenchmarkError
from benchmarking.markdown import figure, power, table
from benchmarking.measure import DUMP_FORMAT, best_times, dumped, timed_runs
from benchmarking.progress import report
from benchmarking.reference import reference
from benchmarking.studies.study import Study
from benchmarking.systems.catalogue import paper_cube, paper_thin
from benchmarking.systems.system import Array, System

PUBLISHED_COUNT = 100_000
PUBLISHED_SECONDS = {
    "cube": {1e-3: 1.95, 1e-6: 4.95, 1e-12: 17.2},
    "thin": {1e-3: 1.06, 1e-6: 3.84, 1e-12: 19.7},
}
TIGHTEST_REQUEST = 1e-13
# For unit charges, an atom's energy is half its potential, up to the sign. Only step 0 is dumped.
DUMP_ENERGIES = (
    "pair_coeff * * 0 1\ncompute energy all pe/atom\n"
    f"dump energy all custom 1000000 sample.dump c_energy\ndump_modify energy {DUMP_FORMAT}\n"
)


def _meet(bench: Bench, system: System, exact: Array, target: float) -> Row:
    """The target is the potential's relative max-norm error; the request is tightened to it."""
    request = target
    while request >= TIGHTEST_REQUEST:
        output = bench.lammps.run(
            bench.sog2d(request).setup(system) + DUMP_ENERGIES + timed_runs(bench.effort)
        )
        error = float(np.abs(dumped(output) - exact).max() / np.abs(exact).max())
        _, total_ms = best_times(output)
        report(f"{system.name}, sog2d {request:.2g}: error {error:.1e}, {total_ms:.0f} ms")
        if error <= target:
            return {"target": target, "request": request, "error": error, "total_ms": total_ms}
        request *= 0.6 * target / error
    raise BenchmarkError(f"the potentials of {system.name} do not reach {target:g}")


def _one_round(bench: Bench) -> Iterator[Row]:
    count = 3000 if bench.quick else PUBLISHED_COUNT
    for shape, make in (("cube", paper_cube), ("thin", paper_thin)):
        system = make(f"paper-{shape}-{count}", count)
        exact = reference(bench.lammps, system, TIGHTEST_REQUEST, f"{DUMP_ENERGIES}run 0")
        for target in PUBLISHED_SECONDS[shape]:
            yield {"shape": shape, "atoms": count} | _meet(bench, system, exact, target)


def measure(bench: Bench) -> Iterator[Row]:
    rounds = [list(_one_round(bench)) for _ in range(bench.rounds)]
    for repeats in zip(*rounds, strict=True):
        yield min(repeats, key=lambda row: row["total_ms"])


def paper_table(rows: list[Row]) -> str:
    def cells(row: Row) -> list[str]:
        seconds = row["total_ms"] / 1e3
        published = (
            PUBLISHED_SECONDS[row["shape"]][row["target"]]
            if row["atoms"] == PUBLISHED_COUNT
            else None
        )
        errors = power(row["target"], 0), power(row["request"]), power(row["error"])
        return [
            row["shape"],
            *errors,
            *map(figure, (seconds, published, published and published / seconds)),
        ]

    header = [
        "Shape",
        "Error wanted",
        "ACCURACY",
        "Error measured",
        "Pair + Kspace (s)",
        "The paper (s)",
        "Ratio",
    ]
    return table(header, map(cells, rows))


STUDY = Study("paper", "the paper's cases of 100,000 charges", measure, {"paper": paper_table})
