"""What every study works with: the programs, the solvers, and their errors and times."""

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from benchmarking.cases import ACCURACY, Case
from benchmarking.lammps import BenchmarkError, Lammps
from benchmarking.measure import Effort, dump_commands, dumped, force_error, measure
from benchmarking.progress import report
from benchmarking.reference import reference
from benchmarking.solvers import Settings, Solver
from benchmarking.stepping import Course, run_steps
from benchmarking.systems.system import Array, MovingSystem, System
from benchmarking.tuning.search import Search
from benchmarking.tuning.store import TUNED_CUTOFF, stored_settings

Row = dict[str, Any]
Run = tuple[Solver, Case]
SOG2D = "sog2d"
# Over the target. The grids of msm double, and each doubling costs 64 times as much.
MSM_TOLERANCES = (100, 30, 10, 3, 1)
CUTOFF_FACTOR = 1.18
CUTOFF_COURSE = Course(15)
MOST_MISSES = 2  # in a row, since the lengths of FFTs make the time rise and fall
LIKELY_WINNERS = ("order 6 diff ik", "order 6 diff ad", "order 7 diff ik", "order 7 diff ad")


def _description(solver: Solver, case: Case) -> Row:
    return {
        "system": case.system.name,
        "atoms": case.system.atoms,
        "box": case.system.box,
        "cutoff": case.system.cutoff,
        "target": case.target,
        "solver": solver.name,
        "settings": vars(solver.settings),
    }


@dataclass
class Bench:
    lammps: Lammps
    peer_lammps: Lammps
    peer_names: tuple[str, ...]
    quick: bool
    only: list[str]  # names of systems; empty for all
    peer_python: Path | None = None
    gromacs: Path | None = None
    _rows: dict[Run, Row] = field(default_factory=dict)
    _tuned: dict[tuple[Case, str], Settings] = field(default_factory=dict)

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

    def under_suffix(self, case: Case) -> Solver:
        """An input as it is written for a stock solver, whose accuracy is that in vacuum."""
        system = case.system
        accuracy = f"{case.target / system.dielectric:.3g}"
        if len(system.open_axes) > 1:
            settings = Settings("lj/cut/coul/msm", f"msm {accuracy}")
        else:
            modify = "slab 3.0" if system.is_slab else ""
            settings = Settings("lj/cut/coul/long", f"pppm{system.variant} {accuracy}", modify)
        return Solver(SOG2D, self.lammps, replace(settings, suffix=SOG2D))

    def msm(self, case: Case) -> Solver:
        """At the loosest tolerance that meets the target, or else at the target itself."""
        exact = self.exact_forces(case.system)
        for factor in MSM_TOLERANCES:
            kspace = f"msm {factor * case.target:.2g}"
            settings = Settings("lj/cut/coul/msm", kspace, "cutoff/adjust no")
            solver = Solver("msm", self.peer_lammps, settings)
            script = f"{solver.setup(case.system)}run 0\n{dump_commands(case.system.atoms)}"
            forces = dumped(solver.lammps.run(script))
            if force_error(forces, exact, case.system) <= case.target:
                break
        return solver

    def peer_names_for(self, case: Case) -> list[str]:
        return [name for name in self.peer_names if name == "pppm" or case.system.suits_esp]

    def search(self, case: Case) -> Search:
        exact = self.exact_forces(case.system)
        system = case.system.for_stock_solver(self.lammps)
        return Search(self.peer_lammps, replace(case, system=system), exact)

    def _tune(self, case: Case, name: str, stored: Settings | None) -> Settings:
        """Water comes out differently on each machine, so stored settings can miss the target."""
        if stored and case.system.is_reproducible:
            return stored
        report(f"{'checking' if stored else 'tuning'} {name} for {case.name}")
        if not stored:
            return self.search(case).best(name, LIKELY_WINNERS[: 1 if self.quick else None])
        search = self.search(replace(case, coulomb_cutoff=stored.coulomb_cutoff))
        return stored if search.is_accurate(stored) else search.best(name, [stored.modify])

    def peers(self, case: Case, *, tunes_new: bool = False) -> list[Solver]:
        """The stock solvers that meet the target; without `tunes_new`, only those in the store."""
        self.exact_forces(case.system)  # the peers' LAMMPS cannot build the system
        solvers = []
        for name in self.peer_names_for(case):
            stored = stored_settings(case, name)
            if not stored and not tunes_new:
                continue
            try:
                if (case, name) not in self._tuned:
                    self._tuned[case, name] = self._tune(case, name, stored)
                solvers.append(Solver(name, self.peer_lammps, self._tuned[case, name]))
            except BenchmarkError as failure:
                report(f"{name} is left out: {failure}")
        return solvers

    def peers_have_own_cutoff(self, case: Case) -> bool:
        """The stock style for long-range dispersion takes one cutoff for both terms."""
        return not case.system.for_stock_solver(self.lammps).has_tail

    def search_cutoff(self, case: Case, peer: Solver) -> Settings:
        """Walks downhill in whole steps from a peer's settings. The machine must be idle."""

        def step_ms(settings: Settings) -> float:
            solver = replace(peer, settings=settings)
            return float(self.steps_row(solver, case, CUTOFF_COURSE)["step_ms"])

        best = replace(peer.settings, coulomb_cutoff=case.system.cutoff)
        row = self.steps_row(replace(peer, settings=best), case, CUTOFF_COURSE)
        least, cutoff = row["step_ms"], case.system.cutoff
        factor = CUTOFF_FACTOR ** (1 if row["parts_ms"]["Kspace"] > least / 2 else -1)
        order = int(re.findall(r"order (\d+)", best.modify)[0])
        families = [best.modify, f"order {order} diff ik", f"order {order + 1} diff ik"]
        misses = 0
        while misses < MOST_MISSES and not self.quick:
            cutoff, misses = round(cutoff * factor, 1), misses + 1
            search = self.search(replace(case, coulomb_cutoff=cutoff))
            with suppress(BenchmarkError):
                settings = search.best(peer.name, families)
                if (time := step_ms(settings)) < least:
                    best, least, misses = settings, time, 0
        return best

    def with_tuned_cutoff(self, case: Case, peer: Solver) -> Solver:
        name = peer.name + TUNED_CUTOFF
        stored = stored_settings(case, name)
        settings = self._tune(case, peer.name, stored) if stored else self.search_cutoff(case, peer)
        return Solver(name, peer.lammps, settings)

    def exact_forces(self, system: System) -> Array:
        accuracy = 1e-10 if system.atoms < 10**5 else 1e-8
        commands = f"run 1\n{dump_commands(system.atoms)}"
        return reference(self.lammps, system.with_quick_start(self.lammps), accuracy, commands)

    def moving_system(self, solver: Solver, case: Case) -> MovingSystem:
        is_stock = solver.name != "msm" and not solver.lammps.plugin
        system = case.system.for_stock_solver(self.lammps) if is_stock else case.system
        if not isinstance(system, MovingSystem):
            raise BenchmarkError(f"{system.name} has no dynamics")
        return system

    def steps_row(self, solver: Solver, case: Case, course: Course) -> Row:
        """Error, time and memory of whole steps."""
        exact = self.exact_forces(case.system)
        system = self.moving_system(solver, case)
        steps = run_steps(solver, system, course)
        error = force_error(steps.forces, exact, system)
        report(f"{case.name}, {solver.name}: error {error:.1e}, {steps.step_ms:.2f} ms a step")
        return _description(solver, case) | {
            "title": system.title,
            "error": error,
            "step_ms": steps.step_ms,
            "parts_ms": steps.parts_ms,
            "peak_bytes": steps.peak_bytes,
            "plan": steps.plan,
        }

    def _measure(self, solver: Solver, case: Case) -> Row:
        exact = self.exact_forces(case.system)
        result = measure(solver, case.system, self.effort)
        error = force_error(result.forces, exact, case.system)
        report(
            f"{case.name}, {solver.name}: error {error:.1e}, "
            f"Kspace {result.kspace_ms:.2f} ms, Pair + Kspace {result.total_ms:.2f} ms"
        )
        return _description(solver, case) | {
            "error": error,
            "kspace_ms": result.kspace_ms,
            "total_ms": result.total_ms,
        }

    def row(self, solver: Solver, case: Case) -> Row:
        """Error and time of the forces alone; studies that share a case share its measurement."""
        if (solver, case) not in self._rows:
            self._rows[solver, case] = self._measure(solver, case)
        return self._rows[solver, case]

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
