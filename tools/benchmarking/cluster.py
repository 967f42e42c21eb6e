"""Predicts a step on more ranks than the machine has cores.

A real run leaves a tape for each rank, from which that rank is timed alone (see tape.cpp). Its
calls of MPI are then put on a network with fixed costs and no contention.
"""

import math
import tempfile
from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from benchmarking.lammps import BenchmarkError, Lammps
from benchmarking.systems.system import Array

LATENCY = 1e-6
PER_MESSAGE = 0.25e-6  # at each end
PER_BYTE = 0.2e-9

LOCAL, SEND, RECEIVE, BARRIER, REDUCTION, COLLECTION = range(6)  # as in tape.cpp
SECONDS, KIND, OTHER, BYTES = range(4)

MARK = "#" * 201  # a line of input, which shows among the calls as a broadcast of its length


@dataclass
class _Rank:
    number: int
    calls: deque[list[float]]
    clock: float = 0
    mail: dict[float, deque[float]] = field(default_factory=lambda: defaultdict(deque))


def _go_on(rank: _Rank, ranks: Sequence[_Rank]) -> int:
    """Takes the calls up to a collective, or to a message that is yet to be sent; counts them."""
    count = 0
    while rank.calls:
        seconds, kind, other, size = rank.calls[0]
        if kind >= BARRIER or (kind == RECEIVE and not rank.mail[other]):
            break
        rank.calls.popleft()
        rank.clock += seconds
        is_remote = other != rank.number
        if kind == SEND:
            rank.clock += is_remote * (PER_MESSAGE + size * PER_BYTE)
            ranks[int(other)].mail[rank.number].append(rank.clock + is_remote * LATENCY)
        elif kind == RECEIVE:
            rank.clock = max(rank.clock, rank.mail[other].popleft()) + is_remote * PER_MESSAGE
        count += 1
    return count


def _meet(ranks: Sequence[_Rank]) -> None:
    """A collective goes in rounds of pairs. A reduction sends all of its bytes in each."""
    if not all(rank.calls and rank.calls[0][KIND] >= BARRIER for rank in ranks):
        raise BenchmarkError("the ranks' calls of MPI do not fit together")
    calls = [rank.calls.popleft() for rank in ranks]
    rounds = math.ceil(math.log2(len(ranks)))
    repeats = rounds if calls[0][KIND] == REDUCTION else min(rounds, 1)
    start = max(rank.clock + call[SECONDS] for rank, call in zip(ranks, calls, strict=True))
    transfer = repeats * max(call[BYTES] for call in calls) * PER_BYTE
    for rank in ranks:
        rank.clock = start + rounds * (LATENCY + 2 * PER_MESSAGE) + transfer


def seconds_on_network(calls_of_ranks: Sequence[Array]) -> float:
    ranks = [_Rank(n, deque(calls.tolist())) for n, calls in enumerate(calls_of_ranks)]
    while any(rank.calls for rank in ranks):
        if sum(_go_on(rank, ranks) for rank in ranks) == 0:
            _meet(ranks)
    return max(rank.clock for rank in ranks)


def _marked_loop(calls: Array) -> Array:
    """LAMMPS has a barrier on either side of its loop, and some styles have more within it."""
    is_mark = np.isin(calls[:, BYTES] - len(MARK), (1, 2))
    before, after = np.flatnonzero(is_mark)[-2:]
    barriers = before + np.flatnonzero(calls[before:after, KIND] == BARRIER)
    return calls[barriers[0] + 1 : barriers[-1] + 1]


@dataclass(frozen=True)
class Cluster:
    tape_library: Path
    plays: int  # of each tape, of which each call's fastest counts

    def step_ms(self, lammps: Lammps, script: str, steps: int, ranks: int) -> float:
        """Of so many steps after a script, which must end with a run."""
        script += f"\n{MARK}\nrun {steps} pre no post no\n{MARK}\n"
        with tempfile.TemporaryDirectory(prefix="sog2d-tapes-") as folder:
            taping = {"LD_PRELOAD": str(self.tape_library), "SOG2D_TAPE": f"{folder}/"}
            lammps.run(script, ranks, taping | {"OMPI_MCA_mpi_yield_when_idle": "1"})

            def play(rank: int) -> Array:
                alone = {"SOG2D_TAPE_RANK": str(rank), "SOG2D_TAPE_RANKS": str(ranks)}
                lammps.run(script, 1, taping | alone)
                return _marked_loop(np.fromfile(f"{folder}/calls.{rank}").reshape(-1, 4))

            plays = [[play(rank) for rank in range(ranks)] for _ in range(self.plays)]
        fastest = [np.min(of_rank, axis=0) for of_rank in zip(*plays, strict=True)]
        return 1e3 * seconds_on_network(fastest) / steps
