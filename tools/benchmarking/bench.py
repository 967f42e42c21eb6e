"""What every study works with: the programs, the solvers, and their errors and times."""

from dataclasses import dataclass, field
from typing import Any

from benchmarking.cases import ACCURACY, Case
from benchmarking.lammps import Lammps
from benchmarking.measure import Effort, dump_commands, force_error, measure
from benchmarking.progress import report
from benchmarking.reference import reference
from benchmarking.solvers import Settings, Solver
from benchmarking.systems.system import Array, System
from benchmarking.tuning.store import stored_settings

Row = dict[str, Any]
Run = tuple[Solver, Case, int]  # with the number of ranks
SOG2D = "sog2d"


@dataclass
class Bench:
    lammps: Lammps
    peer_lammps: Lammps
    peer_names: tuple[str, ...]
    quick: bool
    only: list[str]  # names of systems; empty for all
    _rows: dict[Run, Row] = field(default_factory=dict)

    @property
    def effort(self) -> Effort:
        return Effort(blocks=1, seconds=0.05) if self.quick else Effort()

    @property
    def rounds(self) -> int:
        """A shared machine can be slow for longer than one measurement lasts."""
        return 1 if self.quick else 3

    def select(self, cases: list[Case], quick: slice) -> list[Case]:
        """The cases that the command line asks for; `quick` gives those of a quick run."""
        if self.only:
            return [case for case in cases if case.system.name in self.only]
        return cases[quick] if self.quick else cases

    def sog2d(self, accuracy: float = ACCURACY) -> Solver:
        return Solver(SOG2D, self.lammps, Settings("lj/cut/coul/sog", f"sog2d {accuracy:.2g}"))

    def peers(self, case: Case) -> list[Solver]:
        tuned = ((name, stored_settings(case, name)) for name in self.peer_names)
        return [Solver(name, self.peer_lammps, settings) for name, settings in tuned if settings]

    def exact_forces(self, system: System) -> Array:
        accuracy = 1e-12 if system.atoms < 10**5 else 1e-8
        return reference(self.lammps, system, accuracy, f"run 0\n{dump_commands(system.atoms)}")

    def _measure(self, solver: Solver, case: Case, ranks: int) -> Row:
        exact = self.exact_forces(case.system)
        result = measure(solver, case.system, self.effort, ranks)
        error = force_error(result.forces, exact)
        on_ranks = f" on {ranks} ranks" if ranks > 1 else ""
        report(
            f"{case.name}, {solver.name}{on_ranks}: error {error:.1e}, "
            f"Kspace {result.kspace_ms:.2f} ms, Pair + Kspace {result.total_ms:.2f} ms"
        )
        return {
            "system": case.system.name,
            "atoms": case.system.atoms,
            "box": case.system.box,
            "cutoff": case.system.cutoff,
            "target": case.target,
            "solver": solver.name,
            "settings": vars(solver.settings),
            "error": error,
            "kspace_ms": result.kspace_ms,
            "total_ms": result.total_ms,
        }

    def row(self, solver: Solver, case: Case, ranks: int = 1) -> Row:
        """Error and time; studies that share a case share its measurement."""
        if (solver, case, ranks) not in self._rows:
            self._rows[solver, case, ranks] = self._measure(solver, case, ranks)
        return self._rows[solver, case, ranks]

    def best_rows(self, runs: list[Run]) -> list[Row]:
        """Goes through all the runs several times, and keeps each one's best times."""
        rows = [self.row(*run) for run in runs]
        for _ in range(self.rounds - 1):
            for run, row in zip(runs, rows, strict=True):
                again = self._measure(*run)
                for time in ("kspace_ms", "total_ms"):
                    row[time] = min(row[time], again[time])
        return rows

    def compare(self, case: Case) -> list[Row]:
        return [self.row(solver, case) for solver in (self.sog2d(case.target), *self.peers(case))]
