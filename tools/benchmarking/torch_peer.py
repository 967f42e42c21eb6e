"""torch-pme's slab form on one core: torch_peer.py PROBLEM.npz prints its best settings as JSON.

It runs in a Python of its own, which has torch-pme and vesin.
"""

import itertools
import json
import math
import sys
import timeit
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import torch
import torchpme
import vesin

Problem = dict[str, Any]  # the arrays of the file
CALCULATORS = (("P3MCalculator", 5), ("PMECalculator", 7))  # each with its widest window
MOST_POINTS = 2**27


def evaluation(
    problem: Problem, split: int, kind: tuple[str, int], spacing: float, dtype: torch.dtype
) -> Callable[[], torch.Tensor]:
    """Gives the forces. The neighbour list is made here, and so is not timed."""
    cutoff, smearing, height = problem["splits"][split]
    box = np.diag([*problem["box"][:2], height])
    pairs, shifts = vesin.NeighborList(cutoff=cutoff, full_list=False).compute(
        problem["positions"], box, periodic=True, quantities="PS"
    )
    pairs = torch.tensor(pairs.astype(np.int64))
    first, second = pairs.T.contiguous()
    cell, offsets = torch.tensor(box, dtype=dtype), torch.tensor(shifts @ box, dtype=dtype)
    charges = torch.tensor(problem["charges"][:, None], dtype=dtype)
    x = torch.tensor(problem["positions"], dtype=dtype, requires_grad=True)
    periodic = torch.tensor([True, True, False])
    calculator = getattr(torchpme, kind[0])(
        torchpme.CoulombPotential(smearing=float(smearing)),
        mesh_spacing=spacing,
        interpolation_nodes=kind[1],
    ).to(dtype)

    def forces() -> torch.Tensor:
        distances = (x.index_select(0, second) - x.index_select(0, first) + offsets).norm(dim=1)
        potentials = calculator(charges, cell, x, pairs, distances, periodic=periodic)
        return -torch.autograd.grad((charges * potentials).sum(), x)[0]

    return forces


def spacings(lengths: list[float], smearing: float) -> Iterator[float]:
    """One for each mesh, from coarse to fine: its sizes are powers of two, at half the spacing."""
    steps = {2 * length / (2**n - 1) * (1 + 1e-6) for length in lengths for n in range(2, 12)}
    for spacing in sorted(steps, reverse=True):
        points = math.prod(2 ** math.ceil(math.log2(2 * side / spacing + 1)) for side in lengths)
        if smearing / 8 < spacing < 0.8 * smearing and points <= MOST_POINTS:
            yield spacing


def trial(problem: Problem, forces: Callable[[], torch.Tensor]) -> tuple[float, float]:
    """The error, and the time in ms, which is the least of several if the error will do."""
    start = timeit.default_timer()
    misses = forces().numpy() - problem["exact"]
    time = timeit.default_timer() - start
    error = float(np.sqrt(np.mean(np.sum(misses**2, axis=1))))
    if error <= problem["target"]:
        time = min(time, *timeit.repeat(forces, number=1, repeat=math.ceil(1 / time)))
    return error, 1e3 * time


def search(problem: Problem) -> dict[str, Any]:
    best: dict[str, Any] = {"total_ms": math.inf}
    for split, kind in itertools.product(range(len(problem["splits"])), CALCULATORS):
        cutoff, smearing, height = problem["splits"][split]
        for spacing in spacings([*problem["box"][:2], height], smearing):
            for dtype in (torch.float32, torch.float64):
                error, time = trial(problem, evaluation(problem, split, kind, spacing, dtype))
                could_be_rounding = 1 < error / problem["target"] < 2
                if not could_be_rounding or time > best["total_ms"]:
                    break
            if error <= problem["target"] and time < best["total_ms"]:
                settings = f"{kind[0]}, {dtype}, cutoff {cutoff:g}, spacing {spacing:.3g}"
                best = {"total_ms": time, "error": error, "settings": settings}
            if error <= problem["target"] or time > 1.5 * best["total_ms"]:
                break
    return best


if __name__ == "__main__":
    torch.set_num_threads(1)
    print(json.dumps(search(dict(np.load(sys.argv[1])))))
