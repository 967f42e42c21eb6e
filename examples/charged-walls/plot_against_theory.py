"""Plots the simulated ion densities against the solution of the Poisson-Boltzmann equation."""

import numpy as np
from matplotlib.figure import Figure
from profiles import Array, read_profile, save
from scipy.integrate import solve_bvp


def poisson_boltzmann(z: Array, gap: float, bjerrum: float, cations: float, anions: float) -> Array:
    """Both densities, given the ions on a unit of area. The walls share the opposite charge."""

    def densities(potential: Array, log_scales: Array) -> Array:
        return np.array([np.exp(log_scales[0] - potential), np.exp(log_scales[1] + potential)])

    # The unknowns: the potential in kT/e, its slope, and the ions of each kind below z.
    def slopes(_: Array, unknowns: Array, log_scales: Array) -> Array:
        plus, minus = densities(unknowns[0], log_scales)
        return np.array([unknowns[1], -4 * np.pi * bjerrum * (plus - minus), plus, minus])

    def mismatch(lower: Array, upper: Array, _: Array) -> Array:
        at_lower_wall = lower - [0, 2 * np.pi * bjerrum * (cations - anions), 0, 0]
        return np.concatenate([at_lower_wall, upper[2:] - [cations, anions]])

    mesh = np.linspace(0, gap, 100)
    solution = solve_bvp(
        slopes,
        mismatch,
        mesh,
        np.zeros((4, len(mesh))),
        np.log([cations / gap, anions / gap]),
        tol=1e-6,
    )
    if not solution.success:
        raise SystemExit(f"The Poisson-Boltzmann equation was not solved: {solution.message}")
    return densities(solution.sol(z)[0], solution.p)


def main() -> None:
    z, simulated = read_profile("charged-walls.profile")
    bjerrum, gap = float(np.loadtxt("charged-walls.bjerrum")), z[0] + z[-1]
    theory = poisson_boltzmann(
        z, gap, bjerrum, *(gap * simulated[name].mean() for name in ("cations", "anions"))
    )

    figure = Figure(figsize=(7, 4.5), layout="constrained")
    axes = figure.subplots()
    for (name, density), expected, colour in zip(
        simulated.items(), theory, ("C3", "C0"), strict=True
    ):
        axes.plot(z, density, "o", color=colour, markersize=4, label=f"{name}, simulated")
        axes.plot(z, expected, color=colour, label=f"{name}, Poisson-Boltzmann")
        difference = np.sqrt(np.mean((density / expected - 1) ** 2))
        print(f"The {name} differ from Poisson-Boltzmann by {difference:.1%} RMS.")
    axes.set(title="An electrolyte between negatively charged walls", ylim=(0, None))
    axes.set(xlabel="z (ion diameters)", ylabel="number density")
    axes.legend()
    save(figure, "charged-walls.png")


if __name__ == "__main__":
    main()
