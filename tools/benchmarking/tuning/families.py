"""The settings of pppm and esp among which the search chooses."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from benchmarking.cases import WORKLOAD_CASES, Case
from benchmarking.solvers import Settings
from benchmarking.systems.system import System

# The vacuum is inside the box: with esp or `diff ad`, a larger slab factor gives wrong forces.
SLAB = "slab 1.000001"
# pppm takes long to set `diff ad` up, so a large mesh tries it only for the main
# workloads, and at the highest order, which suits large meshes best.
LARGEST_AD_MESH = 400_000


@dataclass(frozen=True)
class Family:
    """Settings whose error grows, and whose cost falls, with one positive knob."""

    label: str  # the keywords that they have in common
    settings: Callable[[float], Settings]
    start: float
    power: float  # of the knob, in the error
    resolution: float  # the least change of the knob that is worth a trial


def smooth_size(least: float) -> int:
    """The first mesh size from `least` up with no prime factor above 5."""
    return next(size for size in itertools.count(max(2, math.ceil(least))) if 30**20 % size == 0)


def _mesh(lengths: Iterable[float], spacing: float) -> str:
    return " ".join(str(smooth_size(length / spacing)) for length in lengths)


def _table_bits(target: float) -> int | None:
    return 16 if target < 3e-6 else None  # the default table is good to about 1e-6


def _box_keywords(system: System) -> str:
    return f"{SLAB} " if system.is_slab else ""


def _boundary(system: System) -> str | None:
    """These solvers take a wire or a cluster only as a periodic box with vacuum."""
    return "p p p" if len(system.open_axes) > 1 else None


def pppm_families(case: Case, open_length: float | None, g_ewald: float) -> Iterator[Family]:
    lengths, digits = case.system.widened(open_length), round(-math.log10(case.target))
    for scheme, order in itertools.product(("ik", "ad"), range(min(digits + 2, 7), digits - 1, -1)):

        def settings(spacing: float, order: int = order, scheme: str = scheme) -> Settings:
            pair, style = "lj/cut/coul/long/opt", f"pppm{case.system.variant}"
            modify = _box_keywords(case.system)
            modify += (
                f"order {order} diff {scheme} mesh {_mesh(lengths, spacing)} gewald {g_ewald:.4g}"
            )
            if case.system.has_tail:
                pair, style = "lj/long/coul/long/opt long long", "pppm/disp"
                modify += f" order/disp 4 mesh/disp {_mesh(lengths, 3)} gewald/disp 0.28"
            return Settings(
                pair,
                f"{style} {case.target:g}",
                modify,
                open_length,
                _table_bits(case.target),
                coulomb_cutoff=case.coulomb_cutoff,
                boundary=_boundary(case.system),
            )

        spacing = 1.65 * (10 * case.target) ** (1 / (order + 1)) / g_ewald
        is_small = math.prod(lengths) / spacing**3 < LARGEST_AD_MESH
        if scheme == "ik" or is_small or (case in WORKLOAD_CASES and order == 7):
            yield Family(f"order {order} diff {scheme}", settings, spacing, order, 1.02)


def esp_families(case: Case, open_length: float | None) -> Iterator[Family]:
    digits = round(-math.log10(case.target))
    for scheme, extra_order in itertools.product(("ik", "ad"), (2, 1, 0, 3)):

        def settings(
            tolerance: float, order: int = digits + extra_order, scheme: str = scheme
        ) -> Settings:
            modify = f"{_box_keywords(case.system)}order {order} diff {scheme}"
            return Settings(
                "lj/cut/coul/esp",
                f"esp {min(tolerance, 0.1):.2g}",
                modify,
                open_length,
                _table_bits(case.target),
                coulomb_cutoff=case.coulomb_cutoff,
                boundary=_boundary(case.system),
            )

        yield Family(
            f"order {digits + extra_order} diff {scheme}", settings, 10 * case.target, 1, 1.25
        )
