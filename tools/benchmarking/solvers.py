"""The solvers under test, as the input lines that select them."""

from dataclasses import dataclass

from benchmarking.lammps import Lammps
from benchmarking.systems.system import System, read_commands


@dataclass(frozen=True)
class Settings:
    """A pair style, the arguments of kspace_style and kspace_modify, and changes to the box."""

    pair: str
    kspace: str
    modify: str = ""
    open_length: float | None = None  # of the box, along each open axis
    table_bits: int | None = None
    coulomb_cutoff: float | None = None
    suffix: str | None = None
    boundary: str | None = None


@dataclass(frozen=True)
class Solver:
    name: str
    lammps: Lammps
    settings: Settings

    def atoms(self, system: System, sort_first: str = "") -> str:
        """Reads the system. With no thermodynamic output, its steps compute forces alone."""
        settings = self.settings
        commands = read_commands(
            system.data_file(self.lammps), settings.boundary or system.boundary, sort_first
        )
        if settings.open_length:
            for axis in system.open_axes:
                commands += f"change_box all {axis} final 0 {settings.open_length} units box\n"
        return commands + "thermo_style custom step\n"

    def styles(self, system: System) -> str:
        settings = self.settings
        lines = [f"suffix {settings.suffix}"] if settings.suffix else []
        lines += [f"pair_style {settings.pair} {system.cutoff} {settings.coulomb_cutoff or ''}"]
        lines += [f"pair_modify table {settings.table_bits}"] if settings.table_bits else []
        lines += [f"kspace_style {settings.kspace}"]
        lines += [f"kspace_modify {settings.modify}"] if settings.modify else []
        commands = "\n".join(lines) + "\n" + system.force_field()
        # Whoever tunes a stock solver's cutoff also keeps the pairs without a term out of its list.
        if settings.coulomb_cutoff and not self.lammps.plugin:
            commands += "".join(f"pair_coeff {pair} 0 1 0.1\n" for pair in system.idle_pairs)
        return commands

    def setup(self, system: System) -> str:
        return self.atoms(system) + self.styles(system)
