"""The studies of sog2d-studies, and how each is reported."""

from collections.abc import Callable
from dataclasses import dataclass

from validation import convergence, totals
from validation.plots import Panel
from validation.results import Results


@dataclass(frozen=True)
class Study:
    summary: str
    table: Callable[[Results], str]
    panels: tuple[Panel, ...] = ()


STUDIES = {
    "splittings": Study("the six splittings and their errors", totals.splittings),
    "mid-range": Study(
        "window, mesh and padding in a cube",
        convergence.mid_range,
        (
            Panel("window", "Window", "width P"),
            Panel("mesh", "Mesh", "points along a side, I"),
            Panel("eta", "Range splitting", "η", logarithmic=True),
            Panel("padding", "Padding", "λ"),
        ),
    ),
    "long-range": Study(
        "Fourier modes and Chebyshev orders in a cube",
        convergence.long_range,
        (
            Panel("modes", "Fourier modes", "modes along a side, I"),
            Panel("orders", "Chebyshev series", "orders n"),
        ),
    ),
    "film": Study(
        "window, mesh and Chebyshev orders in thin films",
        convergence.film,
        (
            Panel("film window", "Window", "width P"),
            Panel("film mesh", "Mesh", "points along a side, I"),
            Panel("film orders", "Chebyshev series", "orders n"),
        ),
    ),
    "sizes": Study(
        "total error from a thousand to a million ions",
        totals.sizes,
        (
            Panel("cubes", "Cubes", "ions", logarithmic=True),
            Panel("films", "Films, aspect ratio 100 to 3,162", "ions", logarithmic=True),
        ),
    ),
    "parameters": Study("the paper's own parameters, and high density", totals.parameters),
}
