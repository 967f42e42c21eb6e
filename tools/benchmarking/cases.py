"""The systems and errors at which the solvers are compared."""

from dataclasses import dataclass

from benchmarking.systems import catalogue
from benchmarking.systems.system import System

ACCURACY = 1e-5


@dataclass(frozen=True)
class Case:
    system: System
    target: float = ACCURACY
    coulomb_cutoff: float | None = None  # for a stock solver, if it is not the system's

    @property
    def name(self) -> str:
        return f"{self.system.name} at {self.target:.0e}"


DYNAMICS_CASES = [Case(system) for system in catalogue.MOVING]
SMALL_DYNAMICS_CASES = [Case(system) for system in catalogue.SMALL_MOVING]
WORKLOAD_CASES = [Case(system) for system in catalogue.WORKLOADS]
ACCURACY_CASES = [
    Case(system, target)
    for system in (catalogue.CHANNEL, catalogue.SLIT)
    for target in (1e-3, 1e-4, 1e-5, 1e-6, 1e-8, 1e-10)
]
ASPECT_CASES = [Case(catalogue.dense_slab(10**4, aspect)) for aspect in (1, 3, 10, 30, 100, 1000)]
SIZE_CASES = {
    shape: [Case(make(count)) for count in (10**4, 3 * 10**4, 10**5, 10**6)]
    for shape, make in (("cube", catalogue.dense_cube), ("film", catalogue.dense_film))
}
ARRAY_CASES = [Case(catalogue.bare_cube(10**power)) for power in (2, 3, 4, 5)]
ALL_CASES = list(
    dict.fromkeys(
        DYNAMICS_CASES
        + WORKLOAD_CASES
        + ACCURACY_CASES
        + ASPECT_CASES
        + SIZE_CASES["cube"]
        + SIZE_CASES["film"]
    )
)


def suits_peers(case: Case) -> bool:
    """Stock pair styles give out below 1e-6, and huge meshes of vacuum take minutes to set up."""
    return (
        case.target >= 1e-6
        and case.system.atoms <= 10**5
        and case.system.box[0] <= 27 * case.system.cutoff
    )
