"""Ewald's sum for a slab that is open in z (Parry, Surf. Sci. 49, 433, 1975), written plainly."""

from itertools import product

import numpy as np
from scipy.special import erf, erfc, erfcx


def salt(seed, count=24, size=(9.0, 11.0, 6.0), tilt=2.5):
    """Positions, charges with a net charge, and a cell."""
    random = np.random.default_rng(seed)
    cell = np.diag(size) + np.outer([0, 1, 0], [tilt, 0, 0])
    return random.random((count, 3)) @ cell, random.uniform(-1, 1.2, count), cell


def potentials(points, positions, charges, cell):
    """A charge that lies on a point adds only its images."""
    plane, area = cell[:2, :2], abs(np.linalg.det(cell[:2, :2]))
    g = 2.5 / np.sqrt(area)
    d = points[:, None] - positions
    z, total = np.abs(d[..., 2]), 0.0
    for n in product(range(-6, 7), repeat=2):
        r = np.linalg.norm(d + n @ cell[:2], axis=-1)
        total += np.where(r > 0, erfc(g * r) / np.maximum(r, 1e-300), -2 * g / np.sqrt(np.pi))
        if any(n):
            wave = 2 * np.pi * np.linalg.solve(plane, n)
            k = np.linalg.norm(wave)
            rising = erfcx(k / (2 * g) + g * z) * np.exp(-((k / (2 * g)) ** 2) - (g * z) ** 2)
            falling = np.exp(-k * z) * erfc(k / (2 * g) - g * z)
            total += np.pi / (area * k) * np.cos(d[..., :2] @ wave) * (rising + falling)
    total -= 2 * np.pi / area * (z * erf(g * z) + np.exp(-((g * z) ** 2)) / (g * np.sqrt(np.pi)))
    return total @ charges


def energy(positions, charges, cell):
    return charges @ potentials(positions, positions, charges, cell) / 2


def fields(points, positions, charges, cell, step=1e-5):
    def at(shift):
        return potentials(points + shift, positions, charges, cell)

    return np.stack([(at(-shift) - at(shift)) / (2 * step) for shift in step * np.eye(3)], axis=1)
