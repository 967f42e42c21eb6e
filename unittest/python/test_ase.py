"""The calculator, in the real ASE."""

import exact
import numpy as np
import pytest
import sog2d
from ase import Atoms, units
from ase.calculators.calculator import PropertyNotImplementedError
from ase.calculators.lj import LennardJones
from ase.calculators.mixing import SumCalculator
from ase.io import read, write
from ase.md.verlet import VelocityVerlet
from numpy.testing import assert_allclose
from sog2d.ase import Coulomb

EV_ANGSTROM = 14.399645  # e² / (4 pi epsilon_0)


def slab(**parameters):
    positions, charges, cell = exact.salt(3, 12)
    atoms = Atoms("Na12", positions, charges=charges, cell=cell, pbc=(True, True, False))
    atoms.calc = Coulomb(**{"accuracy": 1e-8} | parameters)
    return atoms


def exact_energy(atoms):
    return EV_ANGSTROM * exact.energy(
        atoms.positions, atoms.get_initial_charges(), atoms.cell.array
    )


def test_energy_and_forces_are_in_ev_and_angstrom():
    atoms, step = slab(), 1e-5
    assert_allclose(atoms.get_potential_energy(), exact_energy(atoms), rtol=1e-7)
    up, down = atoms.copy(), atoms.copy()
    up.positions[4, 2] += step
    down.positions[4, 2] -= step
    slope = (exact_energy(up) - exact_energy(down)) / (2 * step)
    assert_allclose(atoms.get_forces()[4, 2], -slope, rtol=1e-6)


def test_stress_is_the_energy_of_a_strain():
    atoms, step = slab(), 1e-5

    def energy(strain):
        strained = atoms.copy()
        strained.set_cell(atoms.cell.array @ (np.eye(3) + strain), scale_atoms=True)
        return exact_energy(strained)

    # Shears that leave the plane where it is; the energy does not change under a rotation.
    for stress, (a, b) in zip(
        atoms.get_stress(), ((0, 0), (1, 1), (2, 2), (2, 1), (2, 0), (1, 0)), strict=True
    ):
        strain = step * np.outer(np.eye(3)[a], np.eye(3)[b])
        assert_allclose(
            stress * atoms.get_volume(), (energy(strain) - energy(-strain)) / (2 * step), atol=1e-5
        )


def test_follows_charges_and_parameters():
    atoms = slab()
    energy = atoms.get_potential_energy()
    atoms.set_initial_charges(2 * atoms.get_initial_charges())
    assert_allclose(atoms.get_potential_energy(), 4 * energy, rtol=1e-7)
    atoms.calc.set(charges=atoms.get_initial_charges() / 2)
    assert_allclose(atoms.get_potential_energy(), energy, rtol=1e-7)


def test_voltage_is_in_volts():
    walls = (sog2d.Wall(-1), sog2d.Wall(7))
    grounded, driven = slab(walls=walls), slab(walls=walls, voltage=2)
    pull = driven.get_forces()[:, 2] - grounded.get_forces()[:, 2]
    assert_allclose(pull, -2 / 8 * driven.get_initial_charges(), atol=1e-7)


def test_says_what_is_missing():
    atoms = slab()
    atoms.cell[2] = 0
    assert_allclose(atoms.get_potential_energy(), exact_energy(slab()), rtol=1e-7)
    with pytest.raises(PropertyNotImplementedError):
        atoms.get_stress()
    with pytest.raises(ValueError, match="no charges"):
        Coulomb().get_potential_energy(Atoms("Na", cell=[5, 5, 5], pbc=(True, True, False)))
    with pytest.raises(TypeError, match="no parameter cutoff"):
        Coulomb(cutoff=8)


def test_dynamics_conserve_the_energy_and_can_be_written(tmp_path):
    grid = np.indices((4, 4, 3)).reshape(3, -1).T
    charges = 0.5 - grid.sum(axis=1) % 2
    atoms = Atoms(
        "Na48", 2.8 * grid, charges=charges, cell=[11.2, 11.2, 20], pbc=(True, True, False)
    )
    atoms.rattle(0.1, seed=1)
    coulomb = Coulomb(walls=(sog2d.Wall(-4), None))
    atoms.calc = SumCalculator([coulomb, LennardJones(sigma=2.6, epsilon=0.1, rc=5.5, smooth=True)])
    start = atoms.get_total_energy()
    VelocityVerlet(atoms, 1 * units.fs).run(150)
    assert abs(atoms.get_total_energy() - start) < 2e-3 * atoms.get_kinetic_energy()

    atoms.calc = coulomb
    energy = atoms.get_potential_energy()
    for name in ("slab.traj", "slab.extxyz"):
        write(tmp_path / name, atoms)
        assert_allclose(read(tmp_path / name).get_potential_energy(), energy)


def test_gives_potentials_beside_ases_properties():
    positions, charges, cell = exact.salt(3)
    atoms = Atoms(f"H{len(charges)}", positions, charges=charges, cell=cell, pbc=(1, 1, 0))
    atoms.calc = Coulomb(accuracy=1e-7)
    atoms.get_properties(["energy", "forces"])
    volts = units.Hartree * units.Bohr * exact.potentials(positions, positions, charges, cell)
    assert_allclose(atoms.calc.potentials, volts, atol=1e-6)
