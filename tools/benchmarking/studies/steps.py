"""What sog2d's dearer steps cost over its plain ones, on the water channel."""

from collections.abc import Iterator
from dataclasses import replace

from benchmarking.bench import Bench, Row
from benchmarking.cases import Case
from benchmarking.footprint import footprint
from benchmarking.markdown import figure, table
from benchmarking.measure import best_times, timed_runs
from benchmarking.progress import report
from benchmarking.studies.dynamics import THERMOSTAT, dynamics_setup
from benchmarking.studies.study import Study
from benchmarking.systems.catalogue import CHANNEL

BAROSTAT = "npt temp 300 300 100 x 1 1 1000 y 1 1 1000 couple xy"


def _comparison(change: str, quantity: str, plain: float, changed: float) -> Row:
    report(f"{change}: {changed / plain:.2f} times the {quantity}")
    return {"change": change, "quantity": quantity, "plain": plain, "changed": changed}


def _moving_kspace_ms(bench: Bench, integrator: str) -> float:
    script = f"{dynamics_setup(bench.sog2d(), integrator)}run {10 if bench.quick else 100}"
    return bench.lammps.run(script).step_times("Kspace")[0]


def measure(bench: Bench) -> Iterator[Row]:
    solver = bench.sog2d()
    tall = replace(solver, settings=replace(solver.settings, height=100 * CHANNEL.box[2]))
    plain, in_tall_box = bench.best_rows([(each, Case(CHANNEL), 1) for each in (solver, tall)])

    every_step = "thermo_style custom step pe press\nthermo 1\n"
    script = solver.setup(CHANNEL) + every_step + timed_runs(bench.effort)
    total_ms = min(best_times(bench.lammps.run(script))[1] for _ in range(bench.rounds))
    yield _comparison("Energy and virial", "Pair + Kspace (ms)", plain["total_ms"], total_ms)

    fixed, breathing = (
        _moving_kspace_ms(bench, integrator) for integrator in (THERMOSTAT, BAROSTAT)
    )
    yield _comparison("A barostat in x and y", "Kspace (ms)", fixed, breathing)

    change = "A box 100 times as tall"
    yield _comparison(change, "Kspace (ms)", plain["kspace_ms"], in_tall_box["kspace_ms"])
    yield _comparison(
        change,
        "Heap memory (MB)",
        *(footprint(each, CHANNEL).heap_bytes / 1e6 for each in (solver, tall)),
    )


def steps_table(rows: list[Row]) -> str:
    lines = (
        [
            row["change"],
            row["quantity"],
            *map(figure, (row["plain"], row["changed"], row["changed"] / row["plain"])),
        ]
        for row in rows
    )
    return table(["Change", "Quantity", "Without", "With", "Ratio"], lines)


STUDY = Study(
    "steps",
    "the cost of energy and virial, a barostat and a tall box",
    measure,
    {"steps": steps_table},
)
