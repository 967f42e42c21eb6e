"""Electrodes at constant potential: the time of a step, and of building their matrix."""

from collections.abc import Iterator

from benchmarking.bench import Bench, Row
from benchmarking.cases import ACCURACY
from benchmarking.markdown import figure, power, table
from benchmarking.measure import dump_commands, dumped, force_error, timed_runs
from benchmarking.progress import report
from benchmarking.reference import reference
from benchmarking.solvers import Settings, Solver
from benchmarking.studies.study import Study
from benchmarking.systems.capacitor import Capacitor

STOCK_PAIR = "lj/cut/coul/long/opt"
# This request and vacuum just meet ACCURACY. On their mesh, twostep builds the matrix faster.
PPPM = Settings(STOCK_PAIR, "pppm/electrode 4e-6", "slab 1.5 amat twostep")


def measure(bench: Bench) -> Iterator[Row]:
    system = Capacitor.with_rows(6 if bench.quick else 14)
    dump = dump_commands(system.atoms)
    exact = reference(bench.lammps, system, 1e-10, f"run 0\nrun 0\n{dump}", "sog2d/electrode")
    ours = (
        Settings(pair, f"sog2d/electrode {ACCURACY}") for pair in ("lj/cut/coul/sog", STOCK_PAIR)
    )
    for settings in (PPPM, *ours):
        solver = Solver(settings.kspace.split()[0], bench.lammps, settings)
        output = bench.lammps.run(solver.setup(system) + timed_runs(bench.effort) + dump)
        blocks = zip(
            output.numbers("Loop time of")[2:], output.numbers("procs for")[2:], strict=True
        )
        row: Row = {
            "solver": solver.name,
            "pair": settings.pair,
            "error": force_error(dumped(output), exact),
            "step_ms": min(1e3 * seconds / steps for seconds, steps in blocks),
            "matrix_seconds": output.numbers("KSpace time:")[0],
        }
        report(f"{solver.name}, {settings.pair}: error {row['error']:.1e}, {row['step_ms']:.1f} ms")
        yield row


def capacitor_table(rows: list[Row]) -> str:
    def cells(row: Row) -> list[str]:
        times = row["step_ms"], rows[0]["step_ms"] / row["step_ms"], row["matrix_seconds"]
        return [f"`{row['solver']}`", f"`{row['pair']}`", power(row["error"]), *map(figure, times)]

    return table(
        ["kspace_style", "pair_style", "Error", "Step (ms)", "Speed-up", "Matrix (s)"],
        map(cells, rows),
    )


STUDY = Study("capacitor", "constant-potential electrodes", measure, {"capacitor": capacitor_table})
