"""Six kinds of slab at one error: the time of the forces alone, against the peers."""

from collections.abc import Iterator

from benchmarking.bench import SOG2D, Bench, Row
from benchmarking.cases import WORKLOAD_CASES
from benchmarking.markdown import MISSING, figure, power, table
from benchmarking.studies.study import Study, best_peer, grouped, of_solver
from benchmarking.tuning.store import PEERS


def measure(bench: Bench) -> list[Row]:
    cases = bench.select(WORKLOAD_CASES, quick=slice(4, 5))
    return bench.best_rows(
        [(solver, case) for case in cases for solver in (bench.sog2d(), *bench.peers(case))]
    )


def _speed_up(rows: list[Row], ours: Row, key: str) -> str:
    peer = best_peer(rows, key)
    return figure(peer[key] / ours[key]) if peer else MISSING


def _one_line_a_system(rows: list[Row]) -> Iterator[tuple[str, list[Row], Row]]:
    for name, group in grouped(rows, "system").items():
        yield name, group, of_solver(group, SOG2D)


def speed_table(rows: list[Row]) -> str:
    header = ["Workload", "Atoms", *(f"{name} (ms)" for name in (*PEERS, SOG2D))]
    lines = []
    for name, group, ours in _one_line_a_system(rows):
        times = {
            row["solver"]: f"{figure(row['kspace_ms'])} / {figure(row['total_ms'])}"
            for row in group
        }
        cells = (times.get(solver, MISSING) for solver in (*PEERS, SOG2D))
        ratios = (_speed_up(group, ours, key) for key in ("kspace_ms", "total_ms"))
        lines.append([name, f"{ours['atoms']:,}", *cells, *ratios])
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


STUDY = Study(
    "workloads",
    "six kinds of slab at 1e-5: Kspace / Pair + Kspace",
    measure,
    {"speed": speed_table, "errors": error_table},
)
