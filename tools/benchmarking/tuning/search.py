"""Tries each family of settings on the actual system, and keeps the fastest accurate one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from benchmarking.cases import Case
from benchmarking.lammps import BenchmarkError, Lammps
from benchmarking.measure import Effort, force_error, measure
from benchmarking.progress import report
from benchmarking.solvers import Settings, Solver
from benchmarking.systems.system import Array
from benchmarking.tuning.error_sources import ewald_parameter, open_length
from benchmarking.tuning.families import Family, esp_families, pppm_families

# Shares of the error, which add in quadrature. The mesh gets the rest, as its cost grows fastest.
IMAGE_SHARE = 0.35
REAL_SPACE_SHARE = 0.45
MARGIN = 0.97  # water equilibrated on another machine gives a slightly different error
MOST_TRIALS = 6
CLOSE_RACE = 1.15
SECONDS = 0.4
BRIEF_SECONDS = 0.1


@dataclass
class Search:
    """Cost is Kspace time over Pair time, which holds steady on a busy machine."""

    lammps: Lammps
    case: Case
    exact: Array
    costs: dict[Settings, float] = field(
        default_factory=dict
    )  # of the settings that are accurate enough

    def is_accurate(self, settings: Settings) -> bool:
        return self._try(settings, BRIEF_SECONDS)[0] <= self.case.target

    def best(self, peer: str, among: Sequence[str] = ()) -> Settings:
        """A brief search takes only the families whose label is part of a text in `among`."""
        system, target = self.case.system, self.case.target
        charges, positions = system.charges(self.lammps)
        length = open_length(system, charges, positions, IMAGE_SHARE * target)
        if peer == "esp":
            families = esp_families(self.case, length)
        else:
            allowed, cutoff = REAL_SPACE_SHARE * target, self.case.coulomb_cutoff
            g_ewald = ewald_parameter(system, charges, positions, allowed, cutoff)
            families = pppm_families(self.case, length, g_ewald)
        for family in families:
            if not among:
                self._close_in(family, SECONDS)
            elif any(family.label in text for text in among):
                self._close_in(family, BRIEF_SECONDS)
        if not self.costs:
            raise BenchmarkError(f"{peer} does not reach {self.case.name}")
        ranked = sorted(self.costs, key=self.costs.__getitem__)
        finalists = [
            settings for settings in ranked[:3] if self.costs[settings] < self._cost_to_beat()
        ]
        if among or len(finalists) == 1:
            return finalists[0]
        return min(finalists, key=lambda settings: self._try(settings, seconds=2.5)[1])

    def _cost_to_beat(self) -> float:
        return CLOSE_RACE * min(self.costs.values(), default=math.inf)

    def _try(self, settings: Settings, seconds: float) -> tuple[float, float]:
        """The error and the cost."""
        solver, label = (
            Solver("peer", self.lammps, settings),
            f"{self.case.system.name}, {settings.kspace} {settings.modify}",
        )
        try:
            result = measure(solver, self.case.system, Effort(1, seconds))
        except BenchmarkError as refusal:
            report(f"  {label}: {refusal}")
            return math.inf, math.inf
        error = force_error(result.forces, self.exact, self.case.system)
        report(f"  {label}: error {error:.2e}, cost {result.kspace_over_pair:.3f}")
        return error, result.kspace_over_pair

    def _close_in(self, family: Family, seconds: float) -> None:
        """Looks for the largest knob that meets the target."""
        knob, passed, failed, last_miss = family.start, 0.0, math.inf, math.inf
        trials: dict[Settings, tuple[float, float]] = {}
        for _ in range(MOST_TRIALS):
            settings = family.settings(knob)
            if settings not in trials:
                trials[settings] = self._try(settings, seconds)
            error, cost = trials[settings]
            headroom = MARGIN * self.case.target / error
            if headroom >= 1:
                self.costs[settings], passed = cost, knob
            elif error > last_miss or cost >= self._cost_to_beat():
                return  # a smaller knob is no more accurate, or could not win
            else:
                failed, last_miss = knob, error
            if 1 <= headroom < 1.15 or failed < passed * family.resolution**2:
                return
            step = max(headroom, 1 / headroom) ** (1.4 / family.power)
            step = min(max(step, family.resolution), family.resolution**10)
            knob = knob * step if headroom >= 1 else knob / step
            if not passed < knob < failed:
                knob = math.sqrt(passed * failed)
