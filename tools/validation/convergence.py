"""Tables of fitted rates of convergence, beside those that the paper states."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import linear_regression

from benchmarking.markdown import MISSING, power, table

from validation.results import Point, Results

# Fits leave out the start of a curve, and its end in rounding errors.
FITTED_ERRORS = (1e-13, 1e-2)


@dataclass(frozen=True)
class Law:
    """log(error) = constant - slope * abscissa(x) - log_divisor(x), and C = constant_of(slope)."""

    formula: str
    abscissa: Callable[[float], float]
    constant_of: Callable[[float], float]
    log_divisor: Callable[[float], float] = lambda _: 0.0

    def fit(self, points: Sequence[Point]) -> str:
        low, high = FITTED_ERRORS
        used = [point for point in points if low < point["error"] < high]
        if len(used) < 2:
            return MISSING
        slope, _ = linear_regression(
            [self.abscissa(point["x"]) for point in used],
            [-math.log(point["error"]) - self.log_divisor(point["x"]) for point in used],
        )
        return f"{self.constant_of(slope):.3g}"


# erfc(y) is fitted by its leading behaviour, exp(-y^2).
WINDOW = Law("erfc(C √P)", lambda width: width, math.sqrt)
MESH = Law("exp(-C I²)", lambda points: points**2, lambda slope: slope)
ETA = Law("erfc(C / η)", lambda eta: eta**-2, math.sqrt)
PADDING = Law("erfc(C λ)", lambda factor: factor**2, math.sqrt)
ORDERS = Law("1 / (Cⁿ √n!)", lambda n: n, math.exp, lambda n: math.lgamma(n + 1) / 2)


def _rates(results: Results, *fits: tuple[str, Law, Sequence[float]]) -> str:
    """Each fit is a quantity, its law, and the paper's constant for each series."""
    rows = []
    for quantity, law, stated in fits:
        for (series, points), constant in zip(results[quantity].items(), stated, strict=True):
            passing = [point["x"] for point in points if point["error"] < 1e-12]
            enough = (max if law is ETA else min)(passing, default=None)
            rows.append(
                [
                    f"{quantity.removeprefix('film ')}: {law.formula}",
                    series,
                    f"{constant:g}",
                    law.fit(points),
                    MISSING if enough is None else f"{enough:.3g}",
                    power(min(point["error"] for point in points)),
                ]
            )
    return table(["Law", "Curve", "C, paper", "C, ours", "Below 1e-12 at", "Least error"], rows)


def mid_range(results: Results) -> str:
    return _rates(
        results,
        ("window", WINDOW, (1.563, 1.226, 1.226)),
        ("mesh", MESH, (0.0244,) * 3),
        ("eta", ETA, (1.27, 1.68, 2.06, 3.71)),
        ("padding", PADDING, (4.13, 2.61, 1.88, 1.13)),
    )


def long_range(results: Results) -> str:
    return _rates(
        results,
        ("modes", MESH, (0.032, 0.056, 0.082, 0.167)),
        ("orders", ORDERS, (0.39, 0.49, 0.61, 0.84)),
    )


def film(results: Results) -> str:
    return _rates(
        results,
        ("film window", WINDOW, (1.12,) * 3),
        ("film mesh", MESH, (1.101e-3,) * 3),
        ("film orders", ORDERS, (10.01, 59.01, 96.40)),
    )
