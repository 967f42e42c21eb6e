"""The planner's cutoff and window beside the fastest that a sweep over both finds."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from benchmarking.bench import Bench, Row
from benchmarking.cases import Case
from benchmarking.markdown import figure, table
from benchmarking.solvers import Solver
from benchmarking.stepping import Course
from benchmarking.studies.study import Study
from benchmarking.systems import catalogue

SYSTEMS = (
    catalogue.CHANNEL,
    catalogue.SLIT,
    catalogue.ELECTROLYTE,
    catalogue.ETHANOL,
    catalogue.BULK,
    catalogue.DROPLET,
)
FACTORS = (0.5, 0.56, 0.63, 0.71, 0.8, 0.9, 1, 1.12, 1.26)  # on the system's cutoff
WIDTHS = (5, 6, 7, 8)
FINALISTS = 3
SWEEP, FINAL = Course(30), Course(150)


def _by_hand(planned: Solver, cutoff: float, width: int) -> Solver:
    modify = f"cutoff/adjust no order {width}"
    settings = replace(planned.settings, modify=modify, coulomb_cutoff=round(cutoff, 1))
    return replace(planned, name=f"cutoff {cutoff:.1f}, width {width}", settings=settings)


def _compare(bench: Bench, case: Case) -> Row:
    planned = bench.sog2d(case.target)
    sweep, final = (Course(5), Course(5)) if bench.quick else (SWEEP, FINAL)
    choices = product(FACTORS[2::4], WIDTHS[2:3]) if bench.quick else product(FACTORS, WIDTHS)
    times = {}
    for factor, width in choices:
        solver = _by_hand(planned, factor * case.system.cutoff, width)
        if (row := bench.steps_row(solver, case, sweep))["error"] <= case.target:
            times[solver] = row["step_ms"]

    # The least of many noisy times is too low, so the fastest few are timed again with the plan.
    finalists = [planned, *sorted(times, key=times.__getitem__)[:FINALISTS]]
    rows = [bench.steps_row(one, case, final) for _ in range(bench.rounds) for one in finalists]
    rows.sort(key=lambda row: row["step_ms"])
    ours = next(row for row in rows if row["solver"] == planned.name)
    return ours | {"best": next(row for row in rows if row["solver"] != planned.name)}


def measure(bench: Bench) -> Iterator[Row]:
    cases = [Case(catalogue.SMALL_CHANNEL), *map(Case, SYSTEMS)]
    for case in bench.select(cases if bench.quick else cases[1:], quick=slice(1)):
        yield _compare(bench, case)


def cutoff_table(rows: list[Row]) -> str:
    lines = (
        [
            row["system"],
            f"{row['cutoff']:g}",
            row["plan"],
            figure(row["step_ms"]),
            row["best"]["plan"],
            figure(row["best"]["step_ms"]),
            f"{row['step_ms'] / row['best']['step_ms']:.2f}",
        ]
        for row in rows
    )
    header = ["System", "Given cutoff (Å)", "The plan", "Step (ms)", "Best of the sweep"]
    return table([*header, "Step (ms)", "The plan's time over that"], lines)


STUDY = Study(
    "cutoff",
    "the planner's cutoff and window, beside a sweep over both",
    measure,
    {"cutoff": cutoff_table},
)
