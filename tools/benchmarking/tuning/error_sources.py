"""The two errors of a stock solver that do not depend on its mesh, summed for the actual charges.

Each function finds the cheapest parameter that keeps its error, in LAMMPS's measure, at `allowed`.
"""

import itertools
import math
from collections.abc import Callable

import numpy as np
import sog2d
from scipy.optimize import brentq
from scipy.spatial import KDTree
from scipy.special import erfc

from benchmarking.systems.system import Array, System

SAMPLE_SIZE = 1000
IMAGE_MODES = (
    6  # along the wider side; the next ones are damped by at least the sixth power of the first
)


def _solve(error: Callable[[float], float], allowed: float, low: float, high: float) -> float:
    if error(low) <= allowed:
        return low
    return float(
        brentq(lambda value: math.log(error(value) / allowed + 1e-300), low, high, rtol=1e-3)
    )


def _rms(forces: Array) -> float:
    return float(np.sqrt(np.mean(np.sum(forces**2, axis=1))))


def box_height(system: System, charges: Array, positions: Array, allowed: float) -> float:
    """The slab correction leaves forces from the images in z, which decay mode by mode."""
    width, depth, height = system.box
    indices = [
        mode
        for mode in itertools.product(range(-IMAGE_MODES, IMAGE_MODES + 1), repeat=2)
        if mode > (0, 0)
    ]
    waves = 2 * np.pi * np.array(indices) / [width, depth]
    lengths = np.linalg.norm(waves, axis=1)
    phases = np.exp(1j * positions[:, :2] @ waves.T)
    from_top, from_bottom = (
        np.exp(-np.outer(z, lengths)) for z in (height - positions[:, 2], positions[:, 2])
    )
    above = phases * from_top * (charges @ (phases.conj() * from_bottom))
    below = phases * from_bottom * (charges @ (phases.conj() * from_top))

    def error(period: float) -> float:
        weights = (
            4
            * np.pi
            / (width * depth)
            * np.exp(-lengths * (period - height))
            / -np.expm1(-lengths * period)
        )
        in_plane = (above + below).imag * weights / lengths @ waves
        return _rms(charges[:, None] * np.column_stack([in_plane, (below - above).real @ weights]))

    least_vacuum = system.cutoff  # the smooth charges of two images must not overlap either
    return _solve(error, allowed, height + least_vacuum, height + 10 * max(width, depth))


def _length_among_images(system: System, charges: Array, positions: Array, allowed: float) -> float:
    """A wire or a cluster that is made periodic feels its images, without any correction."""

    def forces(lengths: list[float], pbc: list[bool]) -> Array:
        cell = np.diag(lengths)
        return sog2d.solve(positions, charges, cell, pbc=pbc, accuracy=allowed / 10).forces

    alone = forces(list(system.box), [axis not in system.open_axes for axis in "xyz"])
    length = system.box[2] + system.cutoff
    while _rms(forces(system.widened(length), [True] * 3) - alone) > allowed:
        length *= 1.1
    return length


def open_length(system: System, charges: Array, positions: Array, allowed: float) -> float | None:
    """What the box needs along each open axis, vacuum included."""
    if not system.open_axes:
        return None
    least = box_height if system.is_slab else _length_among_images
    return round(least(system, charges, positions, allowed), 1)


def ewald_parameter(
    system: System, charges: Array, positions: Array, allowed: float, cutoff: float | None = None
) -> float:
    """The pair style drops the screened forces from beyond its cutoff."""
    cutoff = cutoff or system.cutoff
    periods = np.array(system.widened(system.box[2] + 4 * cutoff))
    wrapped = positions % periods
    sample = np.random.default_rng(0).choice(
        len(charges), min(SAMPLE_SIZE, len(charges)), replace=False
    )
    pairs = KDTree(wrapped[sample], boxsize=periods).sparse_distance_matrix(
        KDTree(wrapped, boxsize=periods), 1.4 * cutoff, output_type="ndarray"
    )
    pairs = pairs[pairs["v"] > cutoff]
    targets, r = sample[pairs["i"]], pairs["v"]
    offsets = wrapped[targets] - wrapped[pairs["j"]]
    offsets -= periods * np.round(offsets / periods)
    coulomb = offsets * (charges[targets] * charges[pairs["j"]] / r**3)[:, None]

    def error(g: float) -> float:
        screening = erfc(g * r) + 2 / math.sqrt(math.pi) * g * r * np.exp(-((g * r) ** 2))
        return _rms(
            np.column_stack(
                [np.bincount(pairs["i"], screening * part, len(sample)) for part in coulomb.T]
            )
        )

    return _solve(error, allowed, 1 / cutoff, 6 / cutoff)
