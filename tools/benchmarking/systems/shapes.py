"""Water that is no slab: in bulk, in a tube and as a droplet."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from benchmarking.systems.system import Array
from benchmarking.systems.water import MOLECULES_PER_CUBIC_ANGSTROM, WALL, WALL_CLEARANCE, Water


@dataclass(frozen=True)
class _AroundCentre(Water):
    """Starts from the sites of a lattice that lie nearest to the centre along the open axes."""

    @property
    def radius(self) -> float:
        return self.box[2] / 2

    def _lattice_sites(self, count: int, random: np.random.Generator) -> Array:
        spacing = 0.96 * MOLECULES_PER_CUBIC_ANGSTROM ** (-1 / 3)  # which keeps it off the wall
        axes = [
            np.linspace(0, length, math.ceil(length / spacing), endpoint=False)
            for length in self.box
        ]
        sites: Array = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 3)
        sites = random.permutation(sites)
        offsets = (sites - np.array(self.box) / 2) * [axis in self.open_axes for axis in "xyz"]
        return sites[np.argsort(np.linalg.norm(offsets, axis=1), kind="stable")[:count]]


@dataclass(frozen=True)
class BulkWater(_AroundCentre):
    boundary: ClassVar[str] = "p p p"

    @property
    def volume(self) -> float:
        return math.prod(self.box)

    @property
    def title(self) -> str:
        return "Bulk water"

    def _walls(self, floor: float) -> str:
        del floor
        return ""


@dataclass(frozen=True)
class Nanotube(_AroundCentre):
    """A smooth tube along x, as wide as the box."""

    boundary: ClassVar[str] = "p f f"

    @property
    def volume(self) -> float:
        return math.pi * (self.radius - WALL_CLEARANCE) ** 2 * self.box[0]

    @property
    def title(self) -> str:
        return f"Water in a nanotube {2 * self.radius:g} Å wide"

    def _walls(self, floor: float) -> str:
        del floor
        return (
            f"region tube cylinder x {self.radius} {self.radius} {self.radius} INF INF units box\n"
            f"fix walls water wall/region tube lj93 {WALL}\n"
        )


@dataclass(frozen=True)
class Droplet(_AroundCentre):
    """Inside a sphere as wide as the box, which turns vapour back."""

    boundary: ClassVar[str] = "f f f"
    vapour_gap: ClassVar[float] = 8

    @property
    def volume(self) -> float:
        return 4 / 3 * math.pi * (self.radius - self.vapour_gap) ** 3

    @property
    def title(self) -> str:
        return f"A water droplet {2 * (self.radius - self.vapour_gap):g} Å wide"

    def _walls(self, floor: float) -> str:
        del floor
        return (
            f"region ball sphere {self.radius} {self.radius} {self.radius} {self.radius} "
            f"units box\nfix walls water wall/region ball lj93 {WALL}\n"
        )
