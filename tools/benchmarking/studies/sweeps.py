"""Time against the error, and against the slab's aspect ratio."""

from collections.abc import Iterator

from matplotlib.figure import Figure

from benchmarking.bench import Bench, Row
from benchmarking.cases import ACCURACY_CASES, ASPECT_CASES
from benchmarking.plots import Axis, time_plot
from benchmarking.studies.study import Study, grouped


def measure_errors(bench: Bench) -> Iterator[Row]:
    for case in bench.select(ACCURACY_CASES, quick=slice(2)):
        yield from bench.compare(case)


def plot_errors(rows: list[Row]) -> Figure:
    return time_plot(
        grouped(rows, "system"), Axis("measured RMS force error", lambda row: row["error"])
    )


def measure_aspects(bench: Bench) -> Iterator[Row]:
    for case in bench.select(ASPECT_CASES, quick=slice(2)):
        yield from bench.compare(case)


def plot_aspects(rows: list[Row]) -> Figure:
    title = f"{rows[0]['atoms']:,} ions, 0.1 in a cubic ångström"
    return time_plot(
        {title: rows}, Axis("width over height", lambda row: row["box"][0] / row["box"][2])
    )


ERROR_STUDY = Study(
    "error", "time against error, from 1e-3 to 1e-10", measure_errors, {}, plot_errors
)
ASPECT_STUDY = Study(
    "aspect", "time against aspect ratio, from 1 to 1,000", measure_aspects, {}, plot_aspects
)
