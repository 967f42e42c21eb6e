"""Plots the film's surface tension against the cutoff."""

import numpy as np
from matplotlib.figure import Figure
from profiles import save


def main() -> None:
    has_tail, cutoffs, tensions = np.loadtxt("lj-film.tension", unpack=True)
    figure = Figure(figsize=(7, 4.5), layout="constrained")
    axes = figure.subplots()
    for rows, label in ((has_tail == 1, "with the tail"), (has_tail == 0, "cut off")):
        axes.plot(cutoffs[rows], tensions[rows], "o-", label=label)
        print(f"The tension {label} goes from {tensions[rows][0]:.3f} to {tensions[rows][-1]:.3f}.")
    axes.set(title="A Lennard-Jones film at T = 0.85")
    axes.set(xlabel="cutoff (atomic diameters)", ylabel="surface tension (lj units)")
    axes.legend()
    save(figure, "lj-film.png")


if __name__ == "__main__":
    main()
