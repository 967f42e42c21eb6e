"""Plots the droplet's concentrations, and its potential beside that of a point charge."""

import numpy as np
from matplotlib.figure import Figure
from profiles import MOLAR, read_profile, save

VOLTS = 14.3996  # the potential of a unit charge at one angstrom
MERGED = 10  # shells in a point of the concentrations


def main() -> None:
    radii, counts = read_profile("droplet.profile")
    width = radii[1] - radii[0]
    volumes = 4 / 3 * np.pi * ((radii + width / 2) ** 3 - (radii - width / 2) ** 3)
    # A shell's potential is constant inside it, and that of a point charge outside.
    potential = VOLTS / np.maximum.outer(radii, radii) @ counts["charge"]
    charge = counts["charge"].sum()
    interior = potential[radii < 10].mean()
    print(f"The droplet holds {charge:.2f} e, and its interior is at {interior:.2f} V.")

    figure = Figure(figsize=(9, 3.8), layout="constrained")
    figure.suptitle("A charged droplet of SPC/E water at 300 K")
    left, right = figure.subplots(1, 2)
    starts = np.arange(0, len(radii), MERGED)
    for name, scale, label in (("water", 1, "water"), ("sodium", 30, "Na⁺, times 30")):
        density = np.add.reduceat(counts[name], starts) / np.add.reduceat(volumes, starts)
        left.plot(radii.reshape(-1, MERGED).mean(axis=1), scale * MOLAR * density, label=label)
    left.set(xlabel="radius (Å)", ylabel="concentration (mol/L)")
    right.plot(radii, potential, label="droplet")
    outer = radii[radii > 10]
    right.plot(outer, VOLTS * charge / outer, "--", label="point charge")
    right.set(xlabel="radius (Å)", ylabel="potential (V)")
    for axes in (left, right):
        axes.legend()
    save(figure, "droplet.png")


if __name__ == "__main__":
    main()
