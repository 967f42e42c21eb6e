"""A liquid between walls in GROMACS, with its mesh tuned to the same measured error."""

import itertools
import math
import re
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import sog2d

from benchmarking.lammps import BenchmarkError, Lammps
from benchmarking.measure import TWO_CHARGE_FORCE, force_error
from benchmarking.progress import report
from benchmarking.systems.molecule import Molecule
from benchmarking.systems.system import Array, System
from benchmarking.tuning.error_sources import box_height, ewald_parameter
from benchmarking.tuning.families import smooth_size
from benchmarking.tuning.search import IMAGE_SHARE, REAL_SPACE_SHARE

KJ = 4.184  # in a kcal
NM = 0.1  # in an angstrom
ORDERS = (4, 5, 6)
COARSEST, FINEST = 1.8, 0.4  # spacings of the mesh


@dataclass(frozen=True)
class Mesh:
    order: int
    size: tuple[int, ...]


def _bonded_terms(molecule: Molecule) -> Iterator[str]:
    def section(name: str, size: int) -> Iterator[tuple[str, tuple[float, ...]]]:
        for term, chain in molecule.chains(size):
            yield f"[ {name} ]\n{' '.join(str(i + 1) for i in chain)}", molecule.terms[term]

    if molecule.kinds == "OHH":
        length, angle = molecule.terms["OH"][1], math.radians(molecule.terms["HOH"][1])
        yield f"[ settles ]\n1 1 {NM * length} {2 * NM * length * math.sin(angle / 2)}"
        return
    for atoms, (k, length) in section("bonds", 2):
        yield f"{atoms} 1 {NM * length} {2 * KJ * k / NM**2}"
    for atoms, (k, angle) in section("angles", 3):
        yield f"{atoms} 1 {angle} {2 * KJ * k}"
    for atoms, amplitudes in section("dihedrals", 4):
        yield f"{atoms} 5 {' '.join(str(KJ * value) for value in amplitudes)}"
    for _, chain in molecule.chains(4):
        yield f"[ pairs ]\n{chain[0] + 1} {chain[-1] + 1} 1"


def _topology(molecule: Molecule, count: int, *, is_whole: bool) -> str:
    """Unless it `is_whole`, only the charges of different molecules act."""
    size = len(molecule.kinds)
    names = {kind: f"{kind.upper()}{n}" for n, kind in enumerate(molecule.species)}
    lines = ["[ defaults ]\n1 3 yes 0.5 0.5\n[ atomtypes ]", f"W 1 0 A 0.3 {2 * is_whole}"]
    for kind, one in molecule.species.items():
        lines.append(f"{names[kind]} {one.mass} 0 A {NM * one.sigma} {KJ * one.epsilon * is_whole}")
    lines.append("[ moleculetype ]\nM 3\n[ atoms ]")
    for n, (kind, charge) in enumerate(zip(molecule.kinds, molecule.charges, strict=True), 1):
        lines.append(f"{n} {names[kind]} 1 M {kind.upper()} {n} {charge}")
    links = [f"[ bonds ]\n{i + 1} {j + 1} 5" for i, j in molecule.bonds]  # without a force
    lines += _bonded_terms(molecule) if is_whole else links
    if not is_whole or molecule.kinds == "OHH":
        lines.append("[ exclusions ]")
        lines += [f"{i} {j}" for i, j in itertools.combinations(range(1, size + 1), 2)]
    return "\n".join([*lines, f"[ system ]\nliquid\n[ molecules ]\nM {count}\n"])


@dataclass(frozen=True)
class Gromacs:
    program: Path
    system: System
    molecule: Molecule
    positions: Array
    height: float  # with the vacuum
    g_ewald: float

    @classmethod
    def prepare(
        cls, program: Path, system: System, molecule: Molecule, lammps: Lammps, target: float
    ) -> "Gromacs":
        """With the vacuum and the splitting that pppm would get."""
        charges, positions = system.charges(lammps)
        height = box_height(system, charges, positions, IMAGE_SHARE * target)
        g_ewald = ewald_parameter(system, charges, positions, REAL_SPACE_SHARE * target)
        return cls(program, system, molecule, positions, max(height, 2 * system.box[2]), g_ewald)

    def version(self) -> str:
        text = self._call(Path(tempfile.gettempdir()), "--version")
        return ", ".join(re.findall(r"(?:GROMACS version|SIMD instructions): +([\w.]+)", text))

    def _call(self, folder: Path, arguments: str, typed: str = "") -> str:
        done = subprocess.run(
            [self.program, *arguments.split()],
            cwd=folder,
            input=typed,
            capture_output=True,
            errors="replace",
            check=False,
        )
        if done.returncode != 0:
            raise BenchmarkError(f"gmx {arguments} failed: {done.stderr[-800:]}")
        return done.stdout + done.stderr

    def _set_up(self, folder: Path, mesh: Mesh, steps: int) -> None:
        """With no steps, for the forces between the charges alone."""
        cutoff, count = self.system.cutoff, len(self.positions) // len(self.molecule.kinds)
        options = {
            "nsteps": steps,
            "dt": 0.002,
            "nstcalcenergy": 100,
            "pbc": "xy",
            "nwall": 2,
            "wall-atomtype": "W W",
            "wall-density": "30 30",
            "wall-ewald-zfac": self.height / self.system.box[2],
            "ewald-geometry": "3dc",
            "coulombtype": "pme",
            "rcoulomb": NM * cutoff,
            "rvdw": NM * cutoff,
            "ewald-rtol": math.erfc(self.g_ewald * cutoff),
            "pme-order": mesh.order,
        } | {f"fourier-n{axis}": size for axis, size in zip("xyz", mesh.size, strict=True)}
        moving = {"constraints": "h-bonds", "gen-vel": "yes", "gen-temp": 300, "gen-seed": 1}
        moving |= {"tcoupl": "v-rescale", "tc-grps": "system", "tau-t": 0.1, "ref-t": 300}
        options |= moving if steps else {"nstfout": 1}
        (folder / "grompp.mdp").write_text("".join(f"{k} = {v}\n" for k, v in options.items()))
        (folder / "topol.top").write_text(_topology(self.molecule, count, is_whole=steps > 0))
        rows = [
            "".join(f"{NM * x:15.9f}" for x in row) for row in (*self.positions, self.system.box)
        ]
        atoms = "\n".join(rows[:-1])
        (folder / "conf.g96").write_text(
            f"TITLE\nliquid\nEND\nPOSITIONRED\n{atoms}\nEND\nBOX\n{rows[-1]}\nEND\n"
        )
        self._call(folder, "grompp -c conf.g96 -maxwarn 5")

    def forces(self, mesh: Mesh) -> Array:
        with tempfile.TemporaryDirectory(prefix="sog2d-benchmark-") as name:
            self._set_up(Path(name), mesh, 0)
            self._call(Path(name), "mdrun -nt 1 -notunepme")
            self._call(Path(name), "traj -f traj.trr -of -fp -xvg none", typed="0\n")
            return np.loadtxt(Path(name) / "force.xvg")[1:].reshape(-1, 3) * NM / KJ

    def step_ms(self, mesh: Mesh, steps: int) -> float:
        """Of the second half of a run."""
        with tempfile.TemporaryDirectory(prefix="sog2d-benchmark-") as name:
            self._set_up(Path(name), mesh, 2 * steps)
            text = self._call(Path(name), "mdrun -nt 1 -notunepme -resethway -noconfout")
        return 1e3 * float(re.findall(r"Time: +\S+ +(\S+)", text)[0]) / (steps + 1)

    def exact_forces(self, target: float) -> Array:
        size, count = len(self.molecule.kinds), len(self.positions)
        pairs = np.array(list(itertools.combinations(range(size), 2)))
        result = sog2d.solve(
            self.positions,
            np.resize(self.molecule.charges, count),
            np.diag(self.system.box),
            accuracy=target / 1000,
            excluded=(np.arange(0, count, size)[:, None, None] + pairs).reshape(-1, 2),
        )
        return TWO_CHARGE_FORCE * result.forces

    def accurate_meshes(self, target: float, orders: tuple[int, ...]) -> dict[Mesh, float]:
        """For each order the coarsest that meets the target, with its error."""
        exact, found = self.exact_forces(target), {}
        lengths = (*self.system.box[:2], self.height)
        spacings = np.geomspace(COARSEST, FINEST, 24)
        for order in orders:
            sizes = (tuple(smooth_size(length / h) for length in lengths) for h in spacings)
            for size in dict.fromkeys(sizes):
                mesh = Mesh(order, size)
                if (error := force_error(self.forces(mesh), exact, self.system)) <= target:
                    report(f"  {self.system.name}, GROMACS {mesh}: error {error:.2e}")
                    found[mesh] = error
                    break
        return found
