"""Plots the ions' concentration for each kind of wall."""

from matplotlib.figure import Figure
from profiles import MOLAR, read_profile, save

WALLS = {"2": "insulating (ε = 2)", "80": "neutral (ε = 80)", "metal": "metal"}


def main() -> None:
    figure = Figure(figsize=(7, 4.5), layout="constrained")
    axes = figure.subplots()
    for behind, label in WALLS.items():
        z, columns = read_profile(f"image-charges.{behind}.profile")
        ions = MOLAR * columns["ions"]
        axes.plot(z, ions, "o-", markersize=3, label=label)
        contact = (ions[0] + ions[-1]) / 2 / ions.mean()
        print(f"At {label} walls, the concentration is {contact:.2f} times the mean.")
    axes.set(title="Salt in water between uncharged walls", xlim=(0, 30), ylim=(0, None))
    axes.set(xlabel="z (Å)", ylabel="ions (mol/L)")
    axes.legend()
    save(figure, "image-charges.png")


if __name__ == "__main__":
    main()
