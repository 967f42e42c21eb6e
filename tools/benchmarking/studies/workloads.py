"""Six kinds of slab at one error: against the peers, with a stock pair style, on two ranks."""

from collections.abc import Iterator
from dataclasses import replace

from benchmarking.bench import SOG2D, Bench, Row, Run
from benchmarking.cases import WORKLOAD_CASES
from benchmarking.markdown import MISSING, figure, power, table
from benchmarking.solvers import Solver
from benchmarking.studies.study import Study, both_times, grouped, of_solver, speed_ups
from benchmarking.tuning.families import SLAB
from benchmarking.tuning.store import PEERS

STOCK_PAIR = "sog2d with lj/cut/coul/long/opt"


def measure(bench: Bench) -> list[Row]:
    ours = bench.sog2d()
    with_stock_pair = Solver(
        STOCK_PAIR, bench.lammps, replace(ours.settings, pair="lj/cut/coul/long/opt")
    )
    runs: list[Run] = []
    for case in bench.select(WORKLOAD_CASES, quick=slice(4, 5)):
        runs += [(solver, case, 1) for solver in (ours, *bench.peers(case), with_stock_pair)]
        runs.append((replace(ours, name="two ranks"), case, 2))
    return bench.best_rows(runs)


def _one_line_a_system(rows: list[Row]) -> Iterator[tuple[str, list[Row], Row]]:
    for name, group in grouped(rows, "system").items():
        yield name, group, of_solver(group, SOG2D)


def speed_table(rows: list[Row]) -> str:
    header = ["Workload", "Atoms", *(f"{name} (ms)" for name in (*PEERS, SOG2D))]
    lines = []
    for name, group, ours in _one_line_a_system(rows):
        times = {row["solver"]: both_times(row) for row in group}
        cells = (times.get(solver, MISSING) for solver in (*PEERS, SOG2D))
        lines.append([name, f"{ours['atoms']:,}", *cells, *speed_ups(group, ours)])
    return table([*header, "Speed-up, Kspace", "Speed-up, Pair + Kspace"], lines)


def error_table(rows: list[Row]) -> str:
    lines = []
    for name, group, ours in _one_line_a_system(rows):
        errors = {row["solver"]: power(row["error"]) for row in group}
        box = " x ".join(f"{length:g}" for length in ours["box"])
        lines.append(
            [
                name,
                box,
                f"{ours['cutoff']:g}",
                *(errors.get(solver, MISSING) for solver in (*PEERS, SOG2D)),
            ]
        )
    return table(
        ["Workload", "Box (Å)", "Cutoff (Å)", *(f"Error of {name}" for name in (*PEERS, SOG2D))],
        lines,
    )


def stock_pair_table(rows: list[Row]) -> str:
    lines = []
    for name, group, ours in _one_line_a_system(rows):
        row = of_solver(group, STOCK_PAIR)
        ratio = figure(row["kspace_ms"] / ours["kspace_ms"])
        lines.append([name, power(row["error"]), both_times(row), ratio, *speed_ups(group, row)])
    header = ["Workload", "Error", "Time (ms)", "Kspace over that with lj/cut/coul/sog"]
    return table([*header, "Speed-up, Kspace", "Speed-up, Pair + Kspace"], lines)


def two_ranks_table(rows: list[Row]) -> str:
    lines = []
    for name, group, one in _one_line_a_system(rows):
        two = of_solver(group, "two ranks")
        lines.append(
            [name, both_times(one), both_times(two), figure(one["total_ms"] / two["total_ms"])]
        )
    return table(["Workload", "One rank (ms)", "Two ranks (ms)", "Speed-up, Pair + Kspace"], lines)


def settings_table(rows: list[Row]) -> str:
    lines = [
        [
            row["system"],
            f"`{settings['kspace']}`",
            f"`{settings['modify'].removeprefix(SLAB).strip()}`",
            f"{settings['height']:g}",
        ]
        for row in rows
        if row["solver"] in PEERS and (settings := row["settings"])
    ]
    return table(["Workload", "kspace_style", "kspace_modify", "Box height (Å)"], lines)


STUDY = Study(
    "workloads",
    "six kinds of slab at 1e-5, also with a stock pair style and on two ranks",
    measure,
    {
        "speed": speed_table,
        "errors": error_table,
        "stock-pair": stock_pair_table,
        "two-ranks": two_ranks_table,
        "peer-settings": settings_table,
    },
)
