"""The water of a channel, with metal walls or with the tail of its dispersion."""

from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar, Self

import numpy as np

from benchmarking.lammps import Lammps
from benchmarking.systems.system import System, write_data
from benchmarking.systems.water import Water


@dataclass(frozen=True)
class _SameAtoms(Water):
    water: Water

    suits_esp: ClassVar[bool] = False

    @classmethod
    def of(cls, name: str, water: Water) -> Self:
        return cls(name, water.box, water.cutoff, water)

    @property
    def atoms(self) -> int:
        return self.water.atoms

    def motion(self, floor: float = 0) -> str:
        return self.water.motion(floor)

    def build(self, path: Path, lammps: Lammps) -> None:
        path.write_text(self.water.data_file(lammps).read_text())


@dataclass(frozen=True)
class MetalWalls(_SameAtoms):
    @property
    def title(self) -> str:
        return "The channel between two metal walls"

    def force_field(self) -> str:
        return (
            f"{super().force_field()}kspace_modify wall zlo 0 metal wall zhi {self.box[2]} metal\n"
        )

    def for_stock_solver(self, lammps: Lammps) -> System:
        del lammps
        doubled = (*self.box[:2], 2 * self.box[2])
        return _Mirrored(f"{self.name}-mirrored", doubled, self.cutoff, self.water)


@dataclass(frozen=True)
class _Mirrored(_SameAtoms):
    """Periodic over twice the gap. The images come after the atoms, and are not counted."""

    boundary: ClassVar[str] = "p p p"

    def build(self, path: Path, lammps: Lammps) -> None:
        charges, positions = self.water.charges(lammps)
        images = positions * [1, 1, -1] + [0, 0, self.box[2]]
        labels = [np.zeros_like(charges), np.ones_like(charges), -charges]
        write_data(path, self.box, [1], np.column_stack([*labels, images]))
        output = lammps.run(
            "units real\natom_style full\nboundary p p f\n"
            f'read_data "{self.water.data_file(lammps)}" extra/atom/types 1\n'
            f'read_data "{path}" add append offset 2 0 0 0 0\nwrite_data both.data nocoeff'
        )
        path.write_text(output.files["both.data"])


@dataclass(frozen=True)
class WithTail(_SameAtoms):
    @property
    def title(self) -> str:
        return "The channel with long-range dispersion"

    def force_field(self) -> str:
        return f"{super().force_field()}kspace_modify dispersion yes\n"

    def for_stock_solver(self, lammps: Lammps) -> System:
        del lammps
        return _WithStockTail.of(f"{self.name}-stock", self.water)


@dataclass(frozen=True)
class _WithStockTail(_SameAtoms):
    has_tail: ClassVar[bool] = True
