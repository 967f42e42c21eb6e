"""Time, memory and planning against the number of atoms, for cubes and for films."""

from collections.abc import Iterator

from matplotlib.figure import Figure

from benchmarking.bench import SOG2D, Bench, Row
from benchmarking.cases import SIZE_CASES
from benchmarking.footprint import footprint
from benchmarking.markdown import figure, power, table
from benchmarking.plots import Axis, time_plot
from benchmarking.studies.study import Study, grouped


def measure(bench: Bench) -> Iterator[Row]:
    for shape, cases in SIZE_CASES.items():
        for case in bench.select(cases, quick=slice(1)):
            ours, *peers = bench.compare(case)
            ours = ours | vars(footprint(bench.sog2d(), case.system))
            yield from (row | {"shape": shape} for row in (ours, *peers))


def size_table(rows: list[Row]) -> str:
    def cells(row: Row) -> list[str]:
        amounts = [
            1e3 * row["kspace_ms"],
            1e3 * row["total_ms"],
            row["reported_bytes"],
            row["heap_bytes"],
        ]
        per_atom = [figure(amount / row["atoms"]) for amount in amounts]
        return [
            row["shape"],
            f"{row['atoms']:,}",
            power(row["error"]),
            *per_atom,
            figure(row["planning_seconds"]),
        ]

    header = ["Shape", "Atoms", "Error", "Kspace (µs an atom)", "Pair + Kspace (µs an atom)"]
    header += [
        "Memory reported (bytes an atom)",
        "Memory on the heap (bytes an atom)",
        "Planning (s)",
    ]
    return table(header, (cells(row) for row in rows if row["solver"] == SOG2D))


def plot(rows: list[Row]) -> Figure:
    return time_plot(grouped(rows, "shape"), Axis("atoms", lambda row: row["atoms"]), per_atom=True)


STUDY = Study(
    "size",
    "10,000 to 1,000,000 atoms: time, memory and planning",
    measure,
    {"size": size_table},
    plot,
)
