"""Prints the film's surface tension, and plots its running mean beside the density."""

import numpy as np
from matplotlib.figure import Figure
from profiles import read_profile, save

BLOCKS = 10


def main() -> None:
    _, picoseconds, tension = np.loadtxt("water-film.tension", unpack=True)
    block_means = [block.mean() for block in np.array_split(tension, BLOCKS)]
    mean, error = tension.mean(), np.std(block_means, ddof=1) / np.sqrt(BLOCKS)
    print(f"The surface tension is {mean:.0f} +- {error:.0f} mN/m (standard error).")

    figure = Figure(figsize=(9, 3.8), layout="constrained")
    figure.suptitle("A free film of SPC/E water at 300 K")
    left, right = figure.subplots(1, 2)
    z, columns = read_profile("water-film.profile")
    left.plot(z, columns["density/mass"])
    left.set(xlabel="z (Å)", ylabel="density (g/cm³)")
    right.plot(
        picoseconds, np.cumsum(tension) / np.arange(1, len(tension) + 1), label="running mean"
    )
    right.axhspan(mean - error, mean + error, alpha=0.2, label=f"{mean:.0f} ± {error:.0f} mN/m")
    right.set(
        xlabel="time (ps)",
        ylabel="surface tension (mN/m)",
        ylim=(mean - 8 * error, mean + 8 * error),
    )
    right.legend()
    save(figure, "water-film.png")


if __name__ == "__main__":
    main()
