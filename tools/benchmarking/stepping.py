"""Measures whole steps of dynamics: their time, the peak memory, and their forces."""

import re
from dataclasses import dataclass

from benchmarking.measure import dump_commands, dumped
from benchmarking.solvers import Solver
from benchmarking.systems.system import Array, MovingSystem

PARTS = ("Pair", "Neigh", "Kspace")
TIMED_RUNS = 2
WARM_UP_STEPS = 5
PLAN = r"(?s)splitting: [^\n]*(cutoff [\d.]+)\n.*?window, width (\d+)"
# The kernel's own high-water mark. That of getrusage would include the Python that started LAMMPS.
SAVE_PEAK_MEMORY = 'shell "grep VmHWM /proc/$PPID/status > peak"'


@dataclass(frozen=True)
class Course:
    """How a system is run."""

    steps: int  # in each timed run
    ranks: int = 1
    copies: int = 1  # of the system, along x and along y
    commands: str = ""  # after the system's own


@dataclass(frozen=True)
class Steps:
    step_ms: float  # of the fastest timed run
    parts_ms: dict[str, float]
    peak_bytes: float  # of the first rank
    forces: Array
    plan: str  # the cutoff and the window, if sog2d solved


def run_steps(solver: Solver, system: MovingSystem, course: Course) -> Steps:
    """The forces come from a step in which nothing moves, so one reference serves all solvers."""
    copies = f"replicate {course.copies} {course.copies} 1\n" if course.copies > 1 else ""
    output = solver.lammps.run(
        f"{solver.atoms(system)}{copies}{solver.styles(system)}"
        f"run 1 post no\n{dump_commands(system.atoms)}"
        f"thermo_style one\nthermo 100\n{system.motion()}{course.commands}\n"
        f"run {min(WARM_UP_STEPS, course.steps)} post no\n"
        + f"run {course.steps} pre no\n" * TIMED_RUNS
        + SAVE_PEAK_MEMORY,
        course.ranks,
    )
    times = [1e3 * time / course.steps for time in output.numbers("Loop time of")[-TIMED_RUNS:]]
    best = times.index(min(times))
    parts = {part: output.step_times(part)[best] for part in PARTS}
    return Steps(
        times[best],
        parts | {"Rest": times[best] - sum(parts.values())},
        1024 * float(output.files["peak"].split()[1]),
        dumped(output),
        ", width ".join(plans[-1]) if (plans := re.findall(PLAN, output.log)) else "",
    )
