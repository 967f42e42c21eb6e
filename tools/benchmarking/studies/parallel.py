"""Whole steps on several cores: measured on two, and predicted on more."""

from collections.abc import Iterator
from dataclasses import replace

from benchmarking.bench import SOG2D, Bench, Row
from benchmarking.cases import DYNAMICS_CASES, SMALL_DYNAMICS_CASES, Case
from benchmarking.cluster import Cluster
from benchmarking.lammps import BenchmarkError
from benchmarking.markdown import figure, table
from benchmarking.progress import report
from benchmarking.solvers import Solver
from benchmarking.stepping import Course
from benchmarking.studies.study import Study, grouped, of_solver

TWO_CORES = ("channel", "slit", "ethanol", "capacitor", "bulk", "droplet")
CLUSTER_RANKS = {"channel": (1, 2, 8, 32, 64), "capacitor": (8, 32)}
PREDICTED_STEPS = 40


def _cases(bench: Bench, names: tuple[str, ...]) -> list[Case]:
    if bench.quick and not bench.only:
        return SMALL_DYNAMICS_CASES[:1]
    return [case for case in DYNAMICS_CASES if case.system.name in (bench.only or names)]


def _pppm(bench: Bench, case: Case) -> Solver:
    return next(peer for peer in bench.peers(case, tunes_new=True) if peer.name == "pppm")


def measure_two_cores(bench: Bench) -> Iterator[Row]:
    for case in _cases(bench, TWO_CORES):
        ours, pppm = bench.under_suffix(case), _pppm(bench, case)
        course, brief = (Course(5), Course(5)) if bench.quick else (Course(100), Course(10))
        threaded = replace(ours.settings, modify=f"{ours.settings.modify} threads 2")
        runs = {
            "One core": (ours, course),
            "Two ranks": (ours, replace(course, ranks=2)),
            "Two threads": (replace(ours, settings=threaded), course),
            "pppm on two ranks": (pppm, replace(brief, ranks=2)),
        }
        rounds = [
            [
                bench.steps_row(solver, case, its) | {"cores": cores}
                for cores, (solver, its) in runs.items()
            ]
            for _ in range(bench.rounds)
        ]
        for repeats in zip(*rounds, strict=True):
            yield min(repeats, key=lambda row: row["step_ms"])


def two_cores_table(rows: list[Row]) -> str:
    def cells(group: list[Row]) -> list[str]:
        one = group[0]["step_ms"]
        return [
            figure(row["step_ms"])
            + f" ({row['step_ms'] / one:.2f})" * row["cores"].startswith("Two")
            for row in group
        ]

    groups = grouped(rows, "system").items()
    return table(
        ["System", *grouped(rows, "cores")], ([name, *cells(group)] for name, group in groups)
    )


def predict(bench: Bench) -> Iterator[Row]:
    library = bench.lammps.plugin and bench.lammps.plugin.with_name("libsog2d_tape.so")
    if not library or not library.is_file():
        raise BenchmarkError("predicting needs the CMake target sog2d_tape, beside the plugin")
    cluster = Cluster(library, plays=bench.rounds)
    steps = 5 if bench.quick else PREDICTED_STEPS
    for case in _cases(bench, tuple(CLUSTER_RANKS)):
        for ranks in (3,) if bench.quick else CLUSTER_RANKS.get(case.system.name, (8, 32)):
            for solver in (bench.under_suffix(case), _pppm(bench, case)):
                system = bench.moving_system(solver, case)
                script = f"{solver.setup(system)}{system.motion()}\nrun 10 post no"
                step_ms = cluster.step_ms(solver.lammps, script, steps, ranks)
                report(f"{case.name}, {solver.name} on {ranks} ranks: {step_ms:.3f} ms a step")
                yield {
                    "system": case.system.name,
                    "solver": solver.name,
                    "ranks": ranks,
                    "step_ms": step_ms,
                }


def cluster_table(rows: list[Row]) -> str:
    lines = []
    for system, of_system in grouped(rows, "system").items():
        for ranks, group in grouped(of_system, "ranks").items():
            ours, theirs = (of_solver(group, name)["step_ms"] for name in (SOG2D, "pppm"))
            lines.append([system, str(ranks), figure(ours), figure(theirs), f"{theirs / ours:.1f}"])
    return table(["System", "Ranks", "sog2d (ms)", "pppm (ms)", "Speed-up"], lines)


TWO_CORES_STUDY = Study(
    "cores",
    "whole steps on two ranks and on two threads",
    measure_two_cores,
    {"cores": two_cores_table},
)
CLUSTER_STUDY = Study(
    "cluster",
    "whole steps on up to 64 ranks, predicted from ranks that are timed alone",
    predict,
    {"cluster": cluster_table},
)
