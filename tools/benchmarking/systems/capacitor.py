"""Water between two metal sheets, which are held 1 V apart."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from benchmarking.cache import cached
from benchmarking.lammps import Lammps
from benchmarking.progress import report
from benchmarking.solvers import Settings, Solver
from benchmarking.systems.system import MovingSystem, System, read_commands, write_outcome
from benchmarking.systems.water import Water

SPACING = 2.4  # of the sheets' square lattice; it must divide the box
SHEET_DEPTH = 0.5
WALL_DEPTH = 1.5  # so that the water, which was made between smooth walls, overlaps no sheet


@dataclass(frozen=True)
class Capacitor(MovingSystem):
    water: Water
    keywords: str = field(default="symm on", repr=False)  # no part of the data file's recipe

    variant = "/electrode"
    suits_esp = False
    idle_pairs = Water.idle_pairs

    @classmethod
    def around(cls, name: str, water: Water) -> "Capacitor":
        return cls(name, (*water.box[:2], water.box[2] + 2 * WALL_DEPTH), water.cutoff, water)

    @property
    def atoms(self) -> int:
        return self.water.atoms + 2 * round(self.box[0] * self.box[1] / SPACING**2)

    @property
    def title(self) -> str:
        return "Water between electrodes at constant potential"

    def force_field(self) -> str:
        return (
            f"{self.water.force_field()}pair_coeff 1 3*4 0.1 3.2\n"
            "group lower type 3\ngroup upper type 4\n"
            "fix cell lower electrode/conp -0.5 1.979 couple upper 0.5 "
            f"etypes on {self.keywords}\n"
        )

    def motion(self) -> str:
        return self.water.motion(floor=WALL_DEPTH)

    def build(self, path: Path, lammps: Lammps) -> None:
        sheets = "".join(
            f"lattice sc {SPACING} origin 0.5 0.5 {z / SPACING % 1}\n"
            f"region sheet{kind} block INF INF INF INF {z - 0.1} {z + 0.1} units box\n"
            f"create_atoms {kind} region sheet{kind}\n"
            for kind, z in ((3, SHEET_DEPTH), (4, self.box[2] - SHEET_DEPTH))
        )
        water = self.water.data_file(lammps)
        write_outcome(
            path,
            lammps,
            f"{read_commands(water, self.boundary, options='extra/atom/types 2')}"
            f"mass 3*4 12\nchange_box all z final 0 {self.box[2]} units box\n"
            f"displace_atoms all move 0 0 {WALL_DEPTH} units box\n{sheets}",
        )

    def with_quick_start(self, lammps: Lammps) -> System:
        """Reads the electrodes' inverse matrix, which pppm/electrode is slow to build."""
        # Without symm: the fix applies that to the matrix that it has read.
        writer = replace(self, keywords="write_inv inverse")
        solver = Solver("matrix", lammps, Settings("lj/cut/coul/sog", "sog2d/electrode 1e-8"))
        script = f"{solver.setup(writer)}run 0"

        def write(path: Path) -> None:
            report(f"inverting the matrix of {self.name} (once)")
            path.write_text(lammps.run(script).files["inverse"])

        inverse = cached(f"{self.name}.inverse", script, write)
        return replace(self, keywords=f'{self.keywords} read_inv "{inverse}"')
