"""A molecule with its force field, in LAMMPS's real units, and a data file of many."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarking.systems.system import Array, Box, write_data


@dataclass(frozen=True)
class Species:
    mass: float
    epsilon: float
    sigma: float


@dataclass(frozen=True)
class Molecule:
    species: Mapping[str, Species]  # by one letter, in the order of their types
    kinds: str  # a letter for each atom
    charges: tuple[float, ...]
    places: tuple[tuple[float, float, float], ...]
    bonds: tuple[tuple[int, int], ...]
    terms: Mapping[str, tuple[float, ...]]  # bonded ones, by their atoms' letters

    def terms_of(self, size: int) -> list[str]:
        return [term for term in self.terms if len(term) == size]

    def chains(self, size: int) -> list[tuple[str, tuple[int, ...]]]:
        """Each chain of so many bonded atoms once, with the name of its term."""
        links = [*self.bonds, *((j, i) for i, j in self.bonds)]
        chains: list[tuple[int, ...]] = [(atom,) for atom in range(len(self.kinds))]
        for _ in range(size - 1):
            chains = [(*c, j) for c in chains for i, j in links if i == c[-1] and j not in c]
        named = [("".join(self.kinds[i] for i in c), c) for c in chains if c[0] < c[-1]]
        return [(name if name in self.terms else name[::-1], chain) for name, chain in named]


def scattered(molecule: Molecule, centres: Array, random: np.random.Generator) -> Array:
    """The positions of copies that are turned at random."""
    rotations, _ = np.linalg.qr(random.normal(size=(len(centres), 3, 3)))
    rotations *= random.choice([-1, 1], size=(len(centres), 1, 3))  # QR alone favours one sign
    positions: Array = centres[:, None] + np.array(molecule.places) @ rotations.transpose(0, 2, 1)
    return positions.reshape(-1, 3)


def write_molecules(path: Path, box: Box, molecule: Molecule, positions: Array) -> None:
    size = len(molecule.kinds)
    count = len(positions) // size
    labels = [
        np.repeat(np.arange(1, count + 1), size),
        np.tile([1 + list(molecule.species).index(kind) for kind in molecule.kinds], count),
        np.tile(molecule.charges, count),
    ]
    counts = sections = ""
    for length, name in ((2, "bond"), (3, "angle"), (4, "dihedral")):
        terms, chains = molecule.terms_of(length), molecule.chains(length)
        rows = [
            f"{1 + terms.index(term)} {' '.join(str(first + i) for i in chain)}"
            for first in range(1, len(positions), size)
            for term, chain in chains
        ]
        if rows:
            counts += f"{len(rows)} {name}s\n{len(terms)} {name} types\n"
            numbered = "".join(f"{n} {row}\n" for n, row in enumerate(rows, 1))
            sections += f"\n{name.title()}s\n\n{numbered}"
    masses = [species.mass for species in molecule.species.values()]
    write_data(path, box, masses, np.column_stack([*labels, positions]), (counts, sections))
