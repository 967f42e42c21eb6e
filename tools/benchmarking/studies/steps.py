"""What changes to an input do to sog2d's whole step, on the water channel."""

from collections.abc import Iterator
from dataclasses import replace

from benchmarking.bench import Bench, Row
from benchmarking.cases import Case
from benchmarking.markdown import figure, power, table
from benchmarking.solvers import Settings
from benchmarking.stepping import Course
from benchmarking.studies.study import Study
from benchmarking.systems.catalogue import CHANNEL, SMALL_CHANNEL
from benchmarking.systems.extended import MetalWalls, WithTail

BAROSTAT = "unfix move\nfix move water npt temp 300 300 100 x 1 1 1000 y 1 1 1000 couple xy"
WALLS = "Two metal walls"
TAIL = "The dispersion tail"


def _changes(plain: Settings, height: float) -> dict[str, tuple[Settings, Course]]:
    course, short = Course(70), Course(22)
    stock_pair = Settings("lj/cut/coul/long/opt", plain.kspace.replace("pppm", "sog2d"))
    return {
        "None": (plain, course),
        "A barostat in x and y": (plain, replace(course, commands=BAROSTAT)),
        "Energy and pressure in every step": (plain, replace(course, commands="thermo 1")),
        WALLS: (plain, course),
        TAIL: (plain, course),
        "`precision double`": (replace(plain, modify="precision double"), course),
        "An accuracy of 1e-4": (replace(plain, kspace="pppm 1e-4"), course),
        "An accuracy of 1e-8": (replace(plain, kspace="pppm 1e-8"), course),
        "A box 100 times as tall": (replace(plain, open_length=100 * height), course),
        "16 times the area": (plain, replace(short, copies=4)),
        "`kspace_style sog2d` with a stock pair style": (stock_pair, short),
    }


def _one_round(bench: Bench) -> Iterator[Row]:
    water = SMALL_CHANNEL if bench.quick else CHANNEL
    plain = bench.under_suffix(Case(water))
    systems = {
        WALLS: MetalWalls.of("metal-walls", water),
        TAIL: WithTail.of("dispersion", water),
    }
    for change, (settings, course) in _changes(plain.settings, water.box[2]).items():
        row = bench.steps_row(
            replace(plain, name=change, settings=settings),
            Case(systems.get(change, water)),
            replace(course, steps=5) if bench.quick else course,
        )
        yield row | {"copies": course.copies**2}


def measure(bench: Bench) -> Iterator[Row]:
    """The runs are short, and a machine can be slow for longer than one of them."""
    rounds = [list(_one_round(bench)) for _ in range(1 if bench.quick else 2)]
    for repeats in zip(*rounds, strict=True):
        yield min(repeats, key=lambda row: row["step_ms"])


def steps_table(rows: list[Row]) -> str:
    lines = (
        [
            row["solver"],
            power(row["error"]),
            figure(row["step_ms"]),
            f"{row['step_ms'] / row['copies'] / rows[0]['step_ms']:.2f}",
            f"{row['peak_bytes'] / 1e6:,.0f}",
        ]
        for row in rows
    )
    header = ["Change", "Error", "Step (ms)", "Relative time an atom", "Peak memory (MB)"]
    return table(header, lines)


STUDY = Study(
    "steps",
    "sog2d's step with a barostat, other accuracies and more atoms",
    measure,
    {"steps": steps_table},
)
