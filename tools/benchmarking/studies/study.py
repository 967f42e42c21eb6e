"""What a study consists of, and helpers for reading its rows."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from matplotlib.figure import Figure

from benchmarking.bench import SOG2D, Bench, Row


@dataclass(frozen=True)
class Study:
    name: str
    summary: str
    measure: Callable[[Bench], Iterable[Row]]
    tables: Mapping[str, Callable[[list[Row]], str]]  # by the name of their marker in the manual
    plot: Callable[[list[Row]], Figure] | None = None


def grouped(rows: list[Row], key: str) -> dict[str, list[Row]]:
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(row[key], []).append(row)
    return groups


def of_solver(rows: list[Row], solver: str) -> Row:
    return next(row for row in rows if row["solver"] == solver)


def best_peer(rows: list[Row], key: str) -> Row | None:
    """A peer counts only if its measured error meets the target."""
    peers = (row for row in rows if row["solver"] != SOG2D and row["error"] <= row["target"])
    return min(peers, key=lambda row: row[key], default=None)
