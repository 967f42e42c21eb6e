"""All-atom ethanol between two smooth walls.

The parameters are those of OPLS-AA: Jorgensen, Maxwell and Tirado-Rives, J. Am. Chem. Soc. 118,
11225 (1996).
"""

import itertools
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarking.lammps import Lammps
from benchmarking.systems.molecule import Molecule, Species, scattered, write_molecules
from benchmarking.systems.system import MovingSystem, read_commands, write_outcome
from benchmarking.systems.water import WALL, WALL_CLEARANCE

MOLECULES_PER_CUBIC_ANGSTROM = 0.01031
ETHANOL = Molecule(
    species={
        "C": Species(12.011, 0.066, 3.5),
        "H": Species(1.008, 0.03, 2.5),
        "O": Species(15.9994, 0.17, 3.12),
        "h": Species(1.008, 0, 1),  # of the hydroxyl group
    },
    kinds="CCOhHHHHH",
    charges=(-0.18, 0.145, -0.683, 0.418, 0.06, 0.06, 0.06, 0.06, 0.06),
    places=(
        (1.17, -0.40, 0),
        (0, 0.56, 0),
        (-1.19, -0.23, 0),
        (-1.95, 0.38, 0),
        (2.11, 0.14, 0),
        (1.13, -1.04, 0.88),
        (1.13, -1.04, -0.88),
        (0.04, 1.20, 0.89),
        (0.04, 1.20, -0.89),
    ),
    bonds=((0, 1), (1, 2), (2, 3), (0, 4), (0, 5), (0, 6), (1, 7), (1, 8)),
    terms={
        "CC": (268, 1.529),
        "CO": (320, 1.41),
        "CH": (340, 1.09),
        "Oh": (553, 0.945),
        "HCH": (33, 107.8),
        "CCH": (37.5, 110.7),
        "CCO": (50, 109.5),
        "HCO": (35, 109.5),
        "COh": (55, 108.5),
        "HCCH": (0, 0, 0.3, 0),
        "HCCO": (0, 0, 0.468, 0),
        "CCOh": (-0.356, -0.174, 0.492, 0),
        "HCOh": (0, 0, 0.45, 0),
    },
)


@dataclass(frozen=True)
class Ethanol(MovingSystem):
    molecule = ETHANOL
    idle_pairs = ("* 4",)

    @property
    def atoms(self) -> int:
        volume = self.box[0] * self.box[1] * (self.box[2] - 2 * WALL_CLEARANCE)
        return len(ETHANOL.kinds) * round(MOLECULES_PER_CUBIC_ANGSTROM * volume)

    @property
    def title(self) -> str:
        return f"All-atom ethanol between walls, with a cutoff of {self.cutoff:g} Å"

    def force_field(self) -> str:
        lines = ["special_bonds lj/coul 0 0 0.5"]
        for number, species in enumerate(ETHANOL.species.values(), 1):
            lines.append(f"pair_coeff {number} {number} {species.epsilon} {species.sigma}")
        for size, name, style in (
            (2, "bond", "harmonic"),
            (3, "angle", "harmonic"),
            (4, "dihedral", "opls"),
        ):
            lines.append(f"{name}_style {style}")
            for number, term in enumerate(ETHANOL.terms_of(size), 1):
                lines.append(f"{name}_coeff {number} {' '.join(map(str, ETHANOL.terms[term]))}")
        return "\n".join(lines) + "\n"

    def _walls(self) -> str:
        return f"fix walls all wall/lj93 zlo 0 {WALL} zhi {self.box[2]} {WALL} units box\n"

    def motion(self) -> str:
        return (
            f"{self._walls()}fix rigid all shake 1e-5 50 0 m 1.008\n"
            "fix move all nvt temp 300 300 100\ntimestep 2\n"
        )

    def build(self, path: Path, lammps: Lammps) -> None:
        """Pushes a lattice apart, and melts it for 2 ps."""
        count, random = self.atoms // len(ETHANOL.kinds), np.random.default_rng(1)
        inner = np.array(self.box) - [0, 0, 4 * WALL_CLEARANCE]
        cells = np.ceil(inner * (count / inner.prod()) ** (1 / 3)).astype(int)
        sites = (np.array(list(itertools.product(*map(range, cells)))) + 0.5) * inner / cells
        centres = sites[np.sort(random.choice(len(sites), count, replace=False))]
        centres[:, 2] += 2 * WALL_CLEARANCE
        write_molecules(path, self.box, ETHANOL, scattered(ETHANOL, centres, random))
        write_outcome(
            path,
            lammps,
            f"{read_commands(path, self.boundary)}"
            f"pair_style lj/cut/coul/sog 8\nkspace_style sog2d 1e-4\n{self.force_field()}"
            f"{self._walls()}minimize 0 0 100 200\nunfix walls\n{self.motion()}"
            "velocity all create 300 1\nrun 1000",
        )
