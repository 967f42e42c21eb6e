"""A calculator for the Atomic Simulation Environment, which sog2d does not install."""

from copy import deepcopy
from typing import Any, ClassVar

from ase import Atoms, units
from ase.calculators.calculator import Calculator, all_changes
from ase.stress import full_3x3_to_voigt_6_stress

from sog2d.arrays import Solver

COULOMB = units.Hartree * units.Bohr  # in eV Å / e²


class Coulomb(Calculator):  # type: ignore[misc]
    """The electrostatics of the atoms' initial charges, in eV and Å.

    accuracy    the RMS force error allowed, in eV/Å
    charges     to use in place of the atoms' initial charges
    excluded    k x 2: indices of atoms whose nearest images do not interact
    walls       (lower, upper), each a sog2d.Wall or None
    voltage     of the upper of two metal walls over the lower, in volts
    threads     that share the work

    After a calculation, `potentials` holds the potential at each atom, in volts.
    """

    implemented_properties: ClassVar = ["energy", "free_energy", "forces", "stress"]
    default_parameters: ClassVar = {
        "accuracy": 1e-5,
        "charges": None,
        "excluded": None,
        "walls": None,
        "voltage": 0.0,
        "threads": 1,
    }
    discard_results_on_any_change = True

    def __init__(self, **parameters: object) -> None:
        self._solver = Solver()
        super().__init__(**parameters)

    def set(self, **parameters: object) -> object:
        if unknown := sorted(set(parameters) - {*self.default_parameters, "parameters"}):
            known = ", ".join(self.default_parameters)
            raise TypeError(f"Coulomb has no parameter {unknown[0]}; it takes {known}")
        for name in parameters:  # ASE 3.22 cannot compare walls of which one is None
            self.parameters.pop(name, None)
        return super().set(**deepcopy(parameters))

    def todict(self, skip_default: bool = True) -> dict[str, Any]:
        given = self.parameters.items()
        return {name: value for name, value in given if value is not None or not skip_default}

    def calculate(
        self,
        atoms: Atoms | None = None,
        properties: list[str] | None = None,
        system_changes: list[str] = all_changes,
    ) -> None:
        super().calculate(atoms, properties, system_changes)
        atoms, given = self.atoms, self.parameters
        if given.charges is None and len(atoms) > 0 and not atoms.has("initial_charges"):
            raise ValueError(
                "the atoms have no charges; use atoms.set_initial_charges() or Coulomb(charges=...)"
            )
        self._solver.accuracy = given.accuracy / COULOMB
        try:
            result = self._solver.solve(
                atoms.positions,
                atoms.get_initial_charges() if given.charges is None else given.charges,
                atoms.cell.array,
                atoms.pbc,
                excluded=given.excluded,
                walls=given.walls,
                voltage=given.voltage / COULOMB,
                threads=given.threads,
            )
        except ValueError as error:
            if "accuracy" not in str(error):
                raise
            raise ValueError(f"{error} (in units of {COULOMB:.4g} eV/Å)") from None
        self.results = {
            "energy": COULOMB * result.energy,
            "free_energy": COULOMB * result.energy,
            "forces": COULOMB * result.forces,
        }
        self.potentials = COULOMB * result.potentials
        if atoms.cell.rank == 3 and atoms.cell.volume > 0:
            stress = -COULOMB * result.virial / atoms.cell.volume
            self.results["stress"] = full_3x3_to_voigt_6_stress(stress)
