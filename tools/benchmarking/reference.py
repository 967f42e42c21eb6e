"""Reference solutions: sog2d at a far tighter accuracy, verified by the direct Ewald sum."""

from pathlib import Path

import numpy as np

from benchmarking.cache import cached
from benchmarking.lammps import BenchmarkError, Lammps
from benchmarking.measure import dumped
from benchmarking.progress import report
from benchmarking.solvers import Settings, Solver
from benchmarking.systems.system import Array, System

VERIFIED_PAIRS = 1_000_000  # what the direct sum is given to do
DIRECT_SUM_ROUNDING = 1e-12


def reference(lammps: Lammps, system: System, accuracy: float, commands: str) -> Array:
    """The table that `commands` dump. A longer cutoff gives a splitting unlike the tested one."""
    verified = min(100, max(4, VERIFIED_PAIRS // system.atoms))
    settings = Settings(
        "lj/cut/coul/sog",
        f"sog2d{system.variant} {accuracy:g}",
        f"verify {verified} cutoff/adjust no",
        coulomb_cutoff=1.1 * system.cutoff,
    )
    script = Solver("reference", lammps, settings).setup(system) + f"neighbor 0.5 bin\n{commands}"

    def solve(path: Path) -> None:
        report(f"solving {system.name} to {accuracy:g}, for reference (once)")
        output = lammps.run(script)
        error = output.numbers("measured relative force error =")[-1]
        if not error <= max(3 * accuracy, DIRECT_SUM_ROUNDING):
            raise BenchmarkError(
                f"the reference for {system.name} is {error:.1e} from the direct sum"
            )
        np.save(path, dumped(output))

    table: Array = np.load(cached(f"{system.name}.npy", script, solve))
    return table
