"""Plots of the error against one parameter."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from validation.results import Results


@dataclass(frozen=True)
class Panel:
    quantity: str
    title: str
    label: str
    logarithmic: bool = False


def error_plot(results: Results, panels: Sequence[Panel]) -> Figure:
    columns = 2 if len(panels) % 2 == 0 else len(panels)
    rows = len(panels) // columns
    figure = Figure(figsize=(11, 3.8 * rows), layout="constrained")
    grid = figure.subplots(rows, columns, sharey=True, squeeze=False)
    for axes, panel in zip(grid.flat, panels, strict=True):
        for (series, points), marker in zip(results[panel.quantity].items(), cycle("os^v")):
            places, errors = ([point[key] for point in points] for key in ("x", "error"))
            axes.semilogy(places, errors, marker=marker, markersize=4, label=series)
        axes.set(title=panel.title, xlabel=panel.label, ylim=(1e-16, 3))
        if panel.logarithmic:
            axes.set_xscale("log")
        else:
            axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
        axes.grid(alpha=0.3)
        axes.legend()
    for axes in grid[:, 0]:
        axes.set_ylabel("relative error in the potential")
    return figure
