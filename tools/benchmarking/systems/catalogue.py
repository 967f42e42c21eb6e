"""The systems, by name."""

from benchmarking.systems.capacitor import Capacitor
from benchmarking.systems.ethanol import Ethanol
from benchmarking.systems.extended import MetalWalls, WithTail
from benchmarking.systems.ions import BareIons, Electrolyte, Ions
from benchmarking.systems.shapes import BulkWater, Droplet, Nanotube
from benchmarking.systems.system import MovingSystem, System
from benchmarking.systems.water import Water

CUTOFF = 10.0
WATER_DENSITY = 0.1  # atoms in a cubic angstrom
FILM_HEIGHT = 10.0


def paper_cube(name: str, count: int) -> Ions:
    side = round((count / 0.125) ** (1 / 3), 2)
    return Ions(name, (side, side, side), CUTOFF, count, gap=0.8)


def paper_thin(name: str, count: int) -> Ions:
    side = round((count / 1.1) ** (1 / 2), 2)
    return Ions(name, (side, side, 0.3), CUTOFF, count, gap=0.4)


def dense_slab(count: int, aspect: float) -> Ions:
    """Ions as dense as the atoms of water, in a box `aspect` times as wide as it is high."""
    height = (count / WATER_DENSITY / aspect**2) ** (1 / 3)
    side = round(aspect * height, 2)
    return Ions(
        f"ions-{count}-aspect-{aspect:.0f}", (side, side, round(height, 2)), CUTOFF, count, gap=0.8
    )


def dense_cube(count: int) -> Ions:
    return dense_slab(count, 1)


def bare_cube(count: int) -> BareIons:
    cube = dense_cube(count)
    return BareIons(f"bare-ions-{count}", cube.box, CUTOFF, count, cube.gap)


def dense_film(count: int) -> Ions:
    return dense_slab(count, (count / WATER_DENSITY / FILM_HEIGHT**3) ** (1 / 2))


CHANNEL = Water("channel", (60, 60, 42), CUTOFF)
SLIT = Water("slit", (160, 160, 13), CUTOFF)
ELECTROLYTE = Electrolyte("electrolyte", (800, 800, 40), 30.0, 20000, gap=4.0)
WORKLOADS: tuple[System, ...] = (
    CHANNEL,
    Water("column", (36, 36, 113), CUTOFF),
    SLIT,
    ELECTROLYTE,
    paper_cube("paper-cube", 10000),
    paper_thin("paper-thin", 10000),
)

ETHANOL = Ethanol("ethanol", (60, 60, 42), 12.0)
BULK = BulkWater("bulk", (52, 52, 52), CUTOFF)
DROPLET = Droplet("droplet", (80, 80, 80), CUTOFF)
METAL_WALLS = MetalWalls.of("metal-walls", CHANNEL)
WITH_TAIL = WithTail.of("dispersion", CHANNEL)

# The headline has a row for each of these.
MOVING: tuple[MovingSystem, ...] = (
    CHANNEL,
    SLIT,
    ETHANOL,
    ELECTROLYTE,
    Capacitor.around("capacitor", CHANNEL),
    METAL_WALLS,
    WITH_TAIL,
    BULK,
    Nanotube("nanotube", (130, 40, 40), CUTOFF),
    DROPLET,
)

SMALL_CHANNEL = Water("small-channel", (24, 24, 20), CUTOFF)
SMALL_ETHANOL = Ethanol("small-ethanol", (28, 28, 20), 12.0)
SMALL_MOVING: tuple[MovingSystem, ...] = (
    SMALL_CHANNEL,
    SMALL_ETHANOL,
    Electrolyte("small-electrolyte", (120, 120, 40), 30.0, 450, gap=4.0),
    Capacitor.around("small-capacitor", SMALL_CHANNEL),
    MetalWalls.of("small-metal-walls", SMALL_CHANNEL),
    WithTail.of("small-dispersion", SMALL_CHANNEL),
    BulkWater("small-bulk", (24, 24, 24), CUTOFF),
    Nanotube("small-nanotube", (24, 20, 20), CUTOFF),
    Droplet("small-droplet", (36, 36, 36), CUTOFF),
)
