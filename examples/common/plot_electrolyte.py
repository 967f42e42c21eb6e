"""Plots the concentrations and the potential across a slab. Arguments: PROFILE PLOT TITLE."""

import sys

import numpy as np
from matplotlib.figure import Figure
from profiles import MOLAR, Array, read_profile, save
from scipy.ndimage import gaussian_filter1d

INVERSE_PERMITTIVITY = 180.951  # 1 / epsilon_0, in volt angstrom per elementary charge
SMOOTHING = 0.25  # angstrom


def potential(z: Array, charge_density: Array) -> Array:
    """Each bin is a charged sheet. In volts, and zero below the slab."""
    sheets = charge_density * (z[1] - z[0])
    volts: Array = -INVERSE_PERMITTIVITY * np.maximum(z[:, None] - z, 0) @ sheets
    return volts


def main(profile: str, plot: str, title: str) -> None:
    z, densities = read_profile(profile)
    volts = potential(z, densities.pop("charge"))
    print(f"The potential rises by {volts[-1]:.2f} V from the bottom of the slab to its top.")

    figure = Figure(figsize=(7, 6.5), layout="constrained")
    upper, lower = figure.subplots(2, sharex=True)
    most = max(density.sum() for density in densities.values())
    for name, density in densities.items():
        scale = 10 if density.sum() < most / 10 else 1
        smooth = gaussian_filter1d(density, SMOOTHING / (z[1] - z[0]))
        upper.plot(
            z, scale * MOLAR * smooth, label=name if scale == 1 else f"{name}, times {scale}"
        )
    upper.set(title=title, ylabel="concentration (mol/L)")
    upper.legend()
    lower.plot(z, volts, color="black")
    lower.set(xlabel="z (Å)", ylabel="potential (V)")
    save(figure, plot)


if __name__ == "__main__":
    main(*sys.argv[1:])
