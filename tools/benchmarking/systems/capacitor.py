"""Ions between two metal electrodes of three atomic layers each, held 1 V apart."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarking.lammps import Lammps
from benchmarking.systems.ions import scatter
from benchmarking.systems.system import System, write_data

SPACING = 2.4
LAYER_DEPTHS = (0.5, 3.9, 7.3)
LIQUID_DEPTH = 10.5
HEIGHT = 110.0
IONS_PER_ELECTRODE_COLUMN = 6


@dataclass(frozen=True)
class Capacitor(System):
    rows: int  # of electrode atoms, along x and along y

    @classmethod
    def with_rows(cls, rows: int) -> "Capacitor":
        return cls(f"capacitor-{rows}", (SPACING * rows, SPACING * rows, HEIGHT), 16.0, rows)

    @property
    def atoms(self) -> int:
        return (2 * len(LAYER_DEPTHS) + IONS_PER_ELECTRODE_COLUMN) * self.rows**2

    def force_field(self) -> str:
        return (
            "pair_coeff * * 0.1 3.0\ngroup lower type 3\ngroup upper type 4\n"
            "fix cell lower electrode/conp -0.5 1.979 couple upper 0.5 symm on etypes on\n"
            "fix_modify cell timer on\n"
        )

    def build(self, path: Path, lammps: Lammps) -> None:
        del lammps  # random ions need no equilibration
        liquid = (self.box[0], self.box[1], HEIGHT - 2 * LIQUID_DEPTH)
        ions = scatter(IONS_PER_ELECTRODE_COLUMN * self.rows**2, liquid, gap=3.0)
        ions[:, -1] += LIQUID_DEPTH
        places = SPACING * (np.arange(self.rows) + 0.5)
        layers = [layer for depth in LAYER_DEPTHS for layer in ((3, depth), (4, HEIGHT - depth))]
        electrodes = [[0, kind, 0, x, y, z] for kind, z in layers for x in places for y in places]
        write_data(path, self.box, [23, 35.5, 12, 12], np.vstack([ions, electrodes]))
