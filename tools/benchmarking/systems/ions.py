"""Unit charges of both signs, placed at random."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.spatial import KDTree

from benchmarking.lammps import Lammps
from benchmarking.systems.system import Array, Box, MovingSystem, System, write_data


def scatter(count: int, box: Box, gap: float) -> Array:
    """Rows of molecule, type, charge, x, y and z for ions at least `gap` apart."""
    random, size = np.random.default_rng(1), np.array(box)
    positions = size * random.random((count, 3))
    periods = size + np.array([0, 0, 2 * gap])
    while len(
        crowded := np.unique(
            KDTree(positions, boxsize=periods).query_pairs(gap, output_type="ndarray")[:, 1]
        )
    ):
        positions[crowded] = size * random.random((len(crowded), 3))
    kinds = np.arange(count) % 2
    ions = np.column_stack([np.zeros(count), 1 + kinds, 1 - 2 * kinds, positions])
    in_spatial_order: Array = ions[
        np.lexsort((positions // 6).T)
    ]  # as LAMMPS keeps atoms during a run
    return in_spatial_order


@dataclass(frozen=True)
class Ions(System):
    count: int
    gap: float

    is_reproducible = True

    @property
    def atoms(self) -> int:
        return self.count

    def force_field(self) -> str:
        return f"pair_coeff * * 0.1 {self.gap}\n"

    def build(self, path: Path, lammps: Lammps) -> None:
        del lammps  # random ions need no equilibration
        write_data(path, self.box, [23, 35.5], scatter(self.count, self.box, self.gap))


@dataclass(frozen=True)
class BareIons(Ions):
    """With no other forces than Coulomb's."""

    tallies: bool = False  # whether each step gives all that the library does

    def force_field(self) -> str:
        tallies = (
            "kspace_modify precision double\ncompute each all pe/atom\n"
            "compute all all reduce sum c_each\nthermo_style custom step pe press c_all\nthermo 1\n"
        )
        return f"pair_coeff * * 0 {self.gap}\n{tallies if self.tallies else ''}"


@dataclass(frozen=True)
class Electrolyte(Ions, MovingSystem):
    """Soft spheres in implicit water."""

    dielectric = 80

    @property
    def title(self) -> str:
        return "Dilute ions in implicit solvent"

    def force_field(self) -> str:
        reach = 2 ** (1 / 6) * self.gap
        return f"pair_coeff * * 0.6 {self.gap} {reach:.4f}\ndielectric {self.dielectric}\n"

    def motion(self) -> str:
        return (
            "velocity all create 300 1\nfix move all nve\nfix bath all langevin 300 300 1000 1\n"
            f"fix walls all wall/reflect zlo 0 zhi {self.box[2]} units box\ntimestep 20\n"
        )
