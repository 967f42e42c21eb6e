"""Reads the profiles that LAMMPS's fix ave/chunk writes, and saves plots of them."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

Array = NDArray[np.float64]
MOLAR = 1660.54  # mol/L in one particle a cubic angstrom


def read_profile(path: str) -> tuple[Array, dict[str, Array]]:
    """The bins' heights, and each averaged variable by its name."""
    names = Path(path).read_text().splitlines()[2].split()[4:]
    table = np.loadtxt(path, skiprows=4)
    return table[:, 1], {
        name.removeprefix("v_"): table[:, 3 + index] for index, name in enumerate(names)
    }


def save(figure: Figure, path: str) -> None:
    for axes in figure.axes:
        axes.grid(alpha=0.3)
    figure.savefig(path, dpi=130)
    print(f"The plot is in {Path(path).resolve()}")
