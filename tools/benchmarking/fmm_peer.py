"""fmm3dpy on a cluster: fmm_peer.py PROBLEM.npz prints its time and error as JSON.

It runs in a Python of its own, which has fmm3dpy.
"""

import json
import math
import sys
import timeit
from functools import partial
from typing import Any

import fmm3dpy
import numpy as np

TOLERANCES = (1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7)


def search(problem: dict[str, Any]) -> dict[str, float]:
    """Takes the loosest tolerance that meets the target."""
    charges, exact = problem["charges"], problem["exact"]
    sources = np.asfortranarray(problem["positions"].T)
    for tolerance in TOLERANCES:
        call = partial(fmm3dpy.lfmm3d, eps=tolerance, sources=sources, charges=charges, pg=2)
        start = timeit.default_timer()
        forces = -4 * np.pi * (charges * call().grad).T
        time = timeit.default_timer() - start
        error = float(np.sqrt(np.mean(np.sum((forces[: len(exact)] - exact) ** 2, axis=1))))
        if error <= problem["target"]:
            time = min(time, *timeit.repeat(call, number=1, repeat=math.ceil(1 / time)))
            return {"total_ms": 1e3 * time, "error": error, "tolerance": tolerance}
    return {}


if __name__ == "__main__":
    print(json.dumps(search(dict(np.load(sys.argv[1])))))
