"""Rigid SPC/E water between two smooth walls, and what water of other shapes shares with it."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarking.lammps import Lammps
from benchmarking.systems.molecule import Molecule, Species, scattered, write_molecules
from benchmarking.systems.system import Array, MovingSystem, read_commands, write_outcome

MOLECULES_PER_CUBIC_ANGSTROM = 0.0334
WALL_CLEARANCE = 1.5  # the layer next to each wall that holds no water, for the density's sake
WALL = "0.5 3.0 10"  # epsilon, sigma and cutoff of its 9-3 potential
HALF_ANGLE = math.radians(109.47 / 2)
SPCE = Molecule(
    species={"O": Species(15.9994, 0.1553, 3.166), "H": Species(1.008, 0, 1)},
    kinds="OHH",
    charges=(-0.8476, 0.4238, 0.4238),
    places=((0, 0, 0), *((s * math.sin(HALF_ANGLE), math.cos(HALF_ANGLE), 0) for s in (1, -1))),
    bonds=((0, 1), (0, 2)),
    terms={"OH": (0, 1.0), "HOH": (0, 109.47)},
)


@dataclass(frozen=True)
class Water(MovingSystem):
    molecule = SPCE
    idle_pairs = ("1 2", "2* 2*")

    @property
    def volume(self) -> float:
        return self.box[0] * self.box[1] * (self.box[2] - 2 * WALL_CLEARANCE)

    @property
    def atoms(self) -> int:
        return 3 * round(MOLECULES_PER_CUBIC_ANGSTROM * self.volume)

    @property
    def title(self) -> str:
        return f"Water between walls {self.box[2]:g} Å apart"

    def force_field(self) -> str:
        return (
            "pair_coeff * * 0 1\npair_coeff 1 1 0.1553 3.166\n"
            "bond_style zero\nbond_coeff 1 1.0\nangle_style zero\nangle_coeff 1 109.47\n"
        )

    def motion(self, floor: float = 0) -> str:
        """`floor` is the height of the lower wall."""
        return f"{self._constraints(floor)}fix move water nvt temp 300 300 100\ntimestep 2\n"

    def _walls(self, floor: float) -> str:
        return (
            f"fix walls water wall/lj93 zlo {floor} {WALL} zhi {floor + self.box[2]} {WALL} "
            "units box pbc yes\n"
        )

    def _constraints(self, floor: float) -> str:
        return (
            f"group water type 1 2\n{self._walls(floor)}fix rigid water shake 1e-5 50 0 b 1 a 1\n"
        )

    def build(self, path: Path, lammps: Lammps) -> None:
        """Melts a lattice for 2 ps: the vacuum that pppm needs depends on water's structure."""
        self._write_lattice(path)
        write_outcome(
            path,
            lammps,
            f"{read_commands(path, self.boundary)}"
            "pair_style lj/cut/coul/sog 8\nkspace_style sog2d 1e-4\n"
            f"{self.force_field()}velocity all create 300 1\n"
            f"{self._constraints(0)}fix move all nve\nfix cool all temp/berendsen 300 300 10\n"
            "timestep 0.5\nrun 60\ntimestep 2\nrun 1000",
        )

    def _write_lattice(self, path: Path) -> None:
        count, random = self.atoms // 3, np.random.default_rng(1)
        positions = scattered(SPCE, self._lattice_sites(count, random), random)
        write_molecules(path, self.box, SPCE, positions)

    def _lattice_sites(self, count: int, random: np.random.Generator) -> Array:
        width, depth, height = self.box
        layers = round((height - 2 * WALL_CLEARANCE) * MOLECULES_PER_CUBIC_ANGSTROM ** (1 / 3))
        spacing = math.sqrt(width * depth * layers / count)
        axes = [
            np.linspace(0, length, math.ceil(length / spacing), endpoint=False)
            for length in (width, depth)
        ]
        axes.append(np.linspace(2 * WALL_CLEARANCE, height - 2 * WALL_CLEARANCE, layers))
        sites: Array = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 3)
        return sites[np.sort(random.choice(len(sites), count, replace=False))]
