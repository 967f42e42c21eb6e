"""Measures a solver's time and error in one LAMMPS run."""

import io
from dataclasses import dataclass

import numpy as np

from benchmarking.lammps import Output, stopwatch
from benchmarking.solvers import Solver
from benchmarking.systems.system import Array, System

TWO_CHARGE_FORCE = 332.06371  # real units
LARGEST_SAMPLE = 100_000
DUMP_FORMAT = "sort id header no format float %.17g"


@dataclass(frozen=True)
class Effort:
    """A time is the least of `blocks` runs that each last about `seconds`."""

    blocks: int = 3
    seconds: float = 0.25


@dataclass(frozen=True)
class Measurement:
    kspace_ms: float
    total_ms: float  # Pair + Kspace
    kspace_over_pair: float  # over all blocks; other work on the machine slows both alike
    forces: Array


def timed_runs(effort: Effort) -> str:
    trial = stopwatch("trial step:", "run 1 pre no post no")
    steps = f"variable steps equal ceil({effort.seconds}/(v_ended-v_began))\n"
    return (
        f"timer full sync\nrun 0 post no\n{trial}{steps}" + "run ${steps} pre no\n" * effort.blocks
    )


def best_times(output: Output) -> tuple[float, float]:
    """Kspace, and Pair + Kspace, in milliseconds a step."""
    pair, kspace = (np.array(output.step_times(row)) for row in ("Pair", "Kspace"))
    return float(kspace.min()), float((pair + kspace).min())


def dump_commands(atoms: int, columns: str = "fx fy fz") -> str:
    """Writes `columns` for every atom, or for an even sample of a very large system."""
    stride = -(-atoms // LARGEST_SAMPLE)
    return (
        f"group sampled id 1:{atoms}:{stride}\n"
        f"write_dump sampled custom sample.dump {columns} modify {DUMP_FORMAT}\n"
    )


def dumped(output: Output) -> Array:
    return np.loadtxt(io.StringIO(output.files["sample.dump"]))


def measure(solver: Solver, system: System, effort: Effort) -> Measurement:
    """The forces are those of the last timed step."""
    script = solver.setup(system) + timed_runs(effort) + dump_commands(system.atoms)
    output = solver.lammps.run(script)
    ratio = sum(output.step_times("Kspace", cpu=True)) / sum(output.step_times("Pair", cpu=True))
    return Measurement(*best_times(output), ratio, dumped(output))


def force_error(forces: Array, exact: Array, system: System) -> float:
    """The RMS force error over the force of two unit charges 1 angstrom apart in the medium."""
    unit = TWO_CHARGE_FORCE / system.dielectric
    return float(np.sqrt(np.mean(np.sum((forces - exact) ** 2, axis=1)))) / unit
