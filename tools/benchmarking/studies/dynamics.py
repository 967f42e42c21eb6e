"""Molecular dynamics of the water channel, with everything that a step of a real run does."""

from collections.abc import Iterator

from benchmarking.bench import SOG2D, Bench, Row
from benchmarking.cases import Case
from benchmarking.markdown import figure, table
from benchmarking.progress import report
from benchmarking.solvers import Solver
from benchmarking.studies.study import Study, of_solver
from benchmarking.systems.catalogue import CHANNEL

THERMOSTAT = "nvt temp 300 300 100"
TIMESTEP_FS = 2


def dynamics_setup(solver: Solver, integrator: str = THERMOSTAT) -> str:
    return (
        f"{solver.setup(CHANNEL)}{CHANNEL.constraints()}fix move all {integrator}\n"
        f"timestep {TIMESTEP_FS}\nthermo_style one\nthermo 100\n"
    )


def measure(bench: Bench) -> Iterator[Row]:
    # sog2d runs long enough to include one of its periodic checks of the plan.
    contenders = [(bench.sog2d(), 500), *((peer, 100) for peer in bench.peers(Case(CHANNEL)))]
    for solver, steps in contenders:
        output = solver.lammps.run(f"{dynamics_setup(solver)}run {10 if bench.quick else steps}")
        parts = {name: output.step_times(name)[0] for name in ("Pair", "Kspace", "Neigh")}
        step_ms = 1e3 * output.numbers("Loop time of")[0] / output.numbers("procs for")[0]
        report(f"dynamics, {solver.name}: {step_ms:.1f} ms a step")
        yield {
            "solver": solver.name,
            "step_ms": step_ms,
            "parts": parts | {"Rest": step_ms - sum(parts.values())},
        }


def dynamics_table(rows: list[Row]) -> str:
    ours = of_solver(rows, SOG2D)
    lines = (
        [
            row["solver"],
            *map(
                figure,
                (*row["parts"].values(), 1e3 / row["step_ms"], row["step_ms"] / ours["step_ms"]),
            ),
        ]
        for row in rows
    )
    return table(
        [
            "Solver",
            *(f"{part} (ms)" for part in ours["parts"]),
            "Steps a second",
            "Time over sog2d's",
        ],
        lines,
    )


STUDY = Study(
    "dynamics", "molecular dynamics of the water channel", measure, {"dynamics": dynamics_table}
)
