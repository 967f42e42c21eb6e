"""Plots of time against another quantity, one curve a solver."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from matplotlib.figure import Figure

from benchmarking.bench import Row

COLOURS = {"sog2d": "#c0392b", "pppm": "#2471a3", "esp": "#1e8449"}


@dataclass(frozen=True)
class Axis:
    label: str
    value: Callable[[Row], float]


def time_plot(panels: Mapping[str, list[Row]], x: Axis, *, per_atom: bool = False) -> Figure:
    figure = Figure(figsize=(max(6.5, 4.6 * len(panels)), 4.4), layout="constrained")
    all_axes = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    for axes, (title, rows) in zip(all_axes, panels.items(), strict=True):
        for solver, colour in COLOURS.items():
            if not (curve := [row for row in rows if row["solver"] == solver]):
                continue
            for key, part, style in (
                ("total_ms", "Pair + Kspace", "o-"),
                ("kspace_ms", "Kspace", "s--"),
            ):
                times = [row[key] * (1e3 / row["atoms"] if per_atom else 1) for row in curve]
                places = [x.value(row) for row in curve]
                axes.loglog(
                    places, times, style, color=colour, markersize=4, label=f"{solver}, {part}"
                )
        axes.set(title=title, xlabel=x.label)
        axes.grid(alpha=0.3)
    all_axes[0].set_ylabel("time a step and atom (µs)" if per_atom else "time a step (ms)")
    handles, labels = all_axes[0].get_legend_handles_labels()
    figure.legend(
        handles, labels, loc="lower center", bbox_to_anchor=(0.5, -0.13), ncols=len(labels) // 2
    )
    return figure
