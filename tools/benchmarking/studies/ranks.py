"""Memory, messages and bytes of one rank as ranks are added. Counts do not mind too few cores."""

from collections.abc import Iterator

from benchmarking.bench import SOG2D, Bench, Row
from benchmarking.cases import Case
from benchmarking.footprint import footprint_and_traffic
from benchmarking.markdown import figure, table
from benchmarking.progress import report
from benchmarking.studies.study import Study, grouped
from benchmarking.systems.catalogue import dense_cube, paper_cube


def measure(bench: Bench) -> Iterator[Row]:
    case = Case(paper_cube("paper-cube", 10**4) if bench.quick else dense_cube(10**5))
    solvers = [bench.sog2d(), *(peer for peer in bench.peers(case) if peer.name == "pppm")]
    for ranks in (1, 4) if bench.quick else (1, 2, 4, 8, 16):
        for solver in solvers:
            memory, traffic = footprint_and_traffic(solver, case.system, ranks)
            report(f"{solver.name} on {ranks} ranks: {traffic.sent_bytes:,.0f} bytes a step")
            yield {
                "solver": solver.name,
                "ranks": ranks,
                "reported_bytes": memory.reported_bytes,
            } | vars(traffic)


def ranks_table(rows: list[Row]) -> str:
    def cells(row: Row) -> list[str]:
        return [
            figure(row["reported_bytes"] / 1e6),
            f"{row['messages']:.0f}",
            figure(row["sent_bytes"] / 1e3),
        ]

    columns = ("memory (MB)", "messages", "sent (kB)")
    header = ["Ranks", *(f"{solver}, {column}" for solver in (SOG2D, "pppm") for column in columns)]
    groups = grouped(rows, "ranks").items()
    return table(
        header,
        ([str(ranks), *(cell for row in group for cell in cells(row))] for ranks, group in groups),
    )


STUDY = Study(
    "ranks",
    "memory, messages and bytes of a rank, on 1 to 16 ranks",
    measure,
    {"ranks": ranks_table},
)
