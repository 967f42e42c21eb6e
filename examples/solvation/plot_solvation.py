"""Integrates the slope of the energy over lambda, and plots it."""

import numpy as np
from matplotlib.figure import Figure
from profiles import save

BLOCKS = 5  # in each window, for the statistical error


def main() -> None:
    lambdas, slopes = np.loadtxt("solvation.slopes", unpack=True)
    windows = np.unique(lambdas)
    blocks = np.array(
        [[part.mean() for part in np.array_split(slopes[lambdas == at], BLOCKS)] for at in windows]
    )
    means, errors = blocks.mean(axis=1), blocks.std(axis=1, ddof=1) / np.sqrt(BLOCKS)
    result = f"{means.mean():.2f} ± {np.linalg.norm(errors) / len(windows):.2f} kcal/mol"
    print(f"The free energy of solvation is {result}.")

    figure = Figure(figsize=(5, 3.8), layout="constrained")
    axes = figure.subplots()
    axes.errorbar(windows, means, errors, fmt="o-")
    axes.set(xlabel="λ", ylabel="⟨∂U/∂λ⟩ (kcal/mol)", title=f"Methane in water: {result}")
    save(figure, "solvation.png")


if __name__ == "__main__":
    main()
