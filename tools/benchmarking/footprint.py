"""Measures what a solver needs by itself: memory, time to plan, and messages."""

import re
from dataclasses import dataclass

import numpy as np

from benchmarking.lammps import BenchmarkError, Output, stopwatch
from benchmarking.solvers import Solver
from benchmarking.systems.system import Array, System

MEBIBYTE = 2**20
COUNTED_STEPS = 4
MONITORING = {
    "OMPI_MCA_pml": "ob1,monitoring",
    "OMPI_MCA_pml_monitoring_enable": "1",  # the messages inside collectives count too
    "OMPI_MCA_pml_monitoring_enable_output": "3",
    "OMPI_MCA_pml_monitoring_filename": "traffic",
    "OMPI_MCA_mpi_yield_when_idle": "1",
}


@dataclass(frozen=True)
class Footprint:
    reported_bytes: float  # by LAMMPS's accounting, on the rank that holds most
    heap_bytes: float  # by the C library's, on rank 0
    planning_seconds: float


@dataclass(frozen=True)
class Traffic:
    """Sent in one step by the rank that sends most."""

    messages: float
    sent_bytes: float


def _solver_alone(solver: Solver, system: System, steps: int) -> str:
    """Limits neighbour lists and ghost atoms to an empty group, so that only the solver works."""
    return (
        f"{solver.atoms(system, sort_first='nobody')}"
        "group nobody empty\nneigh_modify include nobody\ncomm_modify group nobody\n"
        f"pair_style lj/cut {system.cutoff}\n{system.force_field()}delete_bonds all multi remove\n"
        f"run 0 post no\ninfo memory\n{solver.styles(system)}"
        f"{stopwatch('with a new plan:', 'run 0 post no')}"
        f"{stopwatch('with the same plan:', 'run 0 post no')}"
        f"run {steps} pre no post no\ninfo memory\n"
    )


def _read_footprint(output: Output) -> Footprint:
    reported = [
        float(size) for size in re.findall(r"memory allocation .* (\S+) Mbytes", output.log)
    ]
    heap = output.numbers("reserved memory pool size:")
    planning = output.numbers("with a new plan:")[0] - output.numbers("with the same plan:")[0]
    return Footprint(
        MEBIBYTE * (reported[-1] - reported[0]), MEBIBYTE * (heap[-1] - heap[0]), planning
    )


def footprint(solver: Solver, system: System) -> Footprint:
    return _read_footprint(solver.lammps.run(_solver_alone(solver, system, 1)))


def _sent(output: Output, ranks: int) -> Array:
    """Bytes and messages of each rank, from Open MPI's monitoring files."""
    totals = np.zeros((ranks, 2))
    for rank in range(ranks):
        if (profile := output.files.get(f"traffic.{rank}.prof")) is None:
            raise BenchmarkError("counting messages needs Open MPI with its monitoring component")
        for size, count in re.findall(
            r"^[EI]\t\d+\t\d+\t(\d+) bytes\t(\d+) msgs", profile, re.MULTILINE
        ):
            totals[rank] += int(size), int(count)
    return totals


def footprint_and_traffic(solver: Solver, system: System, ranks: int) -> tuple[Footprint, Traffic]:
    """The traffic is the difference between two runs of different lengths."""
    if ranks == 1:
        return footprint(solver, system), Traffic(0, 0)
    short, long = (
        solver.lammps.run(_solver_alone(solver, system, steps), ranks, MONITORING)
        for steps in (1, 1 + COUNTED_STEPS)
    )
    sent_bytes, messages = (_sent(long, ranks) - _sent(short, ranks)).max(axis=0) / COUNTED_STEPS
    return _read_footprint(long), Traffic(messages, sent_bytes)
