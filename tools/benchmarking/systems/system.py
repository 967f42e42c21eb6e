"""What every benchmark system offers, and the data file in which it is kept."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from benchmarking.cache import cached
from benchmarking.lammps import Lammps
from benchmarking.progress import report

Array = NDArray[np.float64]
Box = tuple[float, float, float]
SLAB_BOUNDARY = "p p f"


@dataclass(frozen=True)
class System(ABC):
    """Charges in a box, in LAMMPS's real units."""

    name: str
    box: Box
    cutoff: float

    boundary: ClassVar[str] = SLAB_BOUNDARY
    variant: ClassVar[str] = ""  # what the names of its kspace styles end in
    dielectric: ClassVar[float] = 1
    has_tail: ClassVar[bool] = False  # of dispersion
    suits_esp: ClassVar[bool] = True
    idle_pairs: ClassVar[tuple[str, ...]] = ()  # of types, whose Lennard-Jones term is zero
    is_reproducible: ClassVar[bool] = False  # whether every machine builds the same atoms

    @property
    @abstractmethod
    def atoms(self) -> int: ...

    @property
    def open_axes(self) -> str:
        kinds = zip("xyz", self.boundary.split(), strict=True)
        return "".join(axis for axis, kind in kinds if kind != "p")

    @property
    def is_slab(self) -> bool:
        return self.boundary == SLAB_BOUNDARY

    def widened(self, open_length: float | None) -> list[float]:
        """The box with another length along each open axis."""
        return [
            open_length if open_length and axis in self.open_axes else length
            for axis, length in zip("xyz", self.box, strict=True)
        ]

    @abstractmethod
    def build(self, path: Path, lammps: Lammps) -> None:
        """Writes the data file."""

    @abstractmethod
    def force_field(self) -> str:
        """The input lines that follow pair_style and kspace_style."""

    def with_quick_start(self, lammps: Lammps) -> "System":
        """The same system for runs whose set-up is of no interest. `lammps` must have sog2d."""
        del lammps
        return self

    def for_stock_solver(self, lammps: Lammps) -> "System":
        """The same forces on the same atoms, as a stock solver must be asked for them."""
        return self.with_quick_start(lammps)

    def data_file(self, lammps: Lammps) -> Path:
        def build(path: Path) -> None:
            report(f"building {self.name}, {self.atoms:,} atoms (once)")
            self.build(path, lammps)

        return cached(f"{self.name}.data", self, build)

    def charges(self, lammps: Lammps) -> tuple[Array, Array]:
        """Charges and positions, in the order of the atoms' IDs."""
        with self.data_file(lammps).open() as file:
            next(line for line in file if line.startswith("Atoms"))
            next(file)
            table = np.loadtxt(file, usecols=(0, 3, 4, 5, 6), max_rows=self.atoms)
        table = table[np.argsort(table[:, 0])]
        return table[:, 1], table[:, 2:]


@dataclass(frozen=True)
class MovingSystem(System):
    """A system with which dynamics can be run."""

    @property
    @abstractmethod
    def title(self) -> str: ...

    @abstractmethod
    def motion(self) -> str:
        """The input lines for the walls, the constraints, the integrator and the timestep."""


def read_commands(data_file: Path, boundary: str, sort_first: str = "", options: str = "") -> str:
    first = f"atom_modify first {sort_first}\n" if sort_first else ""
    return (
        f"units real\natom_style full\nboundary {boundary}\nprocessors * * 1\n"
        f'{first}read_data "{data_file}" {options}\n'
    )


def write_outcome(path: Path, lammps: Lammps, script: str) -> None:
    """Writes the data file of the atoms as a script leaves them."""
    path.write_text(lammps.run(f"{script}\nwrite_data outcome nocoeff").files["outcome"])


def write_data(
    path: Path,
    box: Box,
    masses: Sequence[float],
    atoms: Array,
    topology: tuple[str, str] = ("", ""),
) -> None:
    """`atoms` has rows of molecule, type, charge, x, y, z; `topology` is counts and sections."""
    with path.open("w") as file:
        file.write(
            f"sog2d benchmark\n\n{len(atoms)} atoms\n{len(masses)} atom types\n{topology[0]}"
        )
        file.writelines(
            f"0 {length!r} {axis}lo {axis}hi\n" for length, axis in zip(box, "xyz", strict=True)
        )
        file.write("\nMasses\n\n")
        file.writelines(f"{kind} {mass}\n" for kind, mass in enumerate(masses, 1))
        file.write("\nAtoms # full\n\n")
        np.savetxt(
            file,
            np.column_stack([np.arange(1, len(atoms) + 1), atoms]),
            fmt="%d %d %d %g %.8f %.8f %.8f",
        )
        file.write(topology[1])
