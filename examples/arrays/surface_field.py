"""The electrostatics of a rock-salt surface, from arrays: surface_field.py PLOT.png"""

import sys

import matplotlib.pyplot as plt
import numpy as np
import sog2d

COULOMB = 14.399645  # eV Å / e²
SPACING = 2.82  # Å
LAYERS = 8
BULK_MADELUNG = 1.747565


def main() -> None:
    # The top layer is at z = 0. The third vector of the cell plays no part.
    sites = np.indices((2, 2, LAYERS)).reshape(3, -1).T * [1, 1, -1]
    charges = 1 - 2 * (sites.sum(axis=1) % 2)
    cell = SPACING * np.diag([2, 2, LAYERS])

    x, z = np.meshgrid(np.linspace(0, 4 * SPACING, 121), np.linspace(1.5, 6, 61))
    targets = np.stack([x, 0 * x, z], axis=-1).reshape(-1, 3)
    result = sog2d.solve(SPACING * sites, charges, cell, accuracy=1e-10, targets=targets)

    madelung = -(charges * result.potentials)[:LAYERS] * SPACING
    for layer in range(LAYERS // 2):
        print(f"Madelung constant in layer {layer + 1}: {madelung[layer]:.6f}")
    print(f"                    in the bulk: {BULK_MADELUNG:.6f}")

    figure, (left, right) = plt.subplots(1, 2, figsize=(10, 3.8), layout="constrained")
    volts = COULOMB * result.target_potentials.reshape(x.shape)
    field = COULOMB * result.target_fields.reshape(*x.shape, 3)
    figure.colorbar(left.contourf(x, z, volts, 40, cmap="RdBu_r"), label="potential (V)")
    left.streamplot(x[0], z[:, 0], field[..., 0], field[..., 2], color="0.3", linewidth=0.5)
    left.set(xlabel="x (Å)", ylabel="height (Å)", title="Above NaCl(100)")

    # The longest wave of the surface's charge (Lennard-Jones and Dent, 1928).
    wave = np.sqrt(2) * np.pi / SPACING
    first_term = 8 * np.pi / SPACING**2 * np.exp(-wave * z[:, 0]) / (1 + np.exp(-wave * SPACING))
    right.semilogy(z[::3, 0], field[::3, 0, 2], "o", label="sog2d")
    right.semilogy(z[:, 0], COULOMB * first_term, label="longest wave")
    right.set(xlabel="height (Å)", ylabel="field (V/Å)", title="Above a cation")
    right.legend()
    figure.savefig(sys.argv[1], dpi=110)
    print(f"The plot is in {sys.argv[1]}")


if __name__ == "__main__":
    main()
