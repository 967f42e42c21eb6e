"""Runs a LAMMPS input in a scratch folder, and reads numbers from what it printed."""

import os
import re
import subprocess
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

MPI_SETTINGS = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_pml": "ob1",  # one node: spares every start the search for a network
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_ess_singleton_isolated": "1",
    "OMP_NUM_THREADS": "1",
}


class BenchmarkError(RuntimeError):
    """A measurement that could not be made."""


@dataclass(frozen=True)
class Output:
    """The screen output of a run, and the files that it wrote."""

    log: str
    files: dict[str, str]

    def numbers(self, label: str) -> list[float]:
        """The number after `label`, for each line that has one."""
        found = re.findall(rf"{re.escape(label)} *([-+]?[\d.]+(?:e[-+]?\d+)?)", self.log)
        if not found:
            raise BenchmarkError(f"LAMMPS did not print '{label}'")
        return [float(text) for text in found]

    def step_times(self, section: str, *, cpu: bool = False) -> list[float]:
        """Milliseconds a step in one row of each timing table, on the slowest rank.

        With `cpu`, the time during which other programs had the core is left out.
        """
        steps = self.numbers("procs for")
        rows = [
            line.split("|") for line in self.log.splitlines() if re.match(rf"{section} +\|", line)
        ]
        seconds = [float(row[3]) * (float(row[5]) / 100 if cpu else 1) for row in rows]
        return [
            1e3 * time / count for time, count in zip(seconds, steps[-len(rows) :], strict=True)
        ]


@dataclass(frozen=True)
class Lammps:
    """An executable, and the plugin that it loads."""

    program: Path
    plugin: Path | None = None

    def help(self) -> str:
        return self._launch([str(self.program), "-help"], Path(tempfile.gettempdir()), {})

    def has_style(self, style: str) -> bool:
        return style in self.help().split()

    def run(
        self, script: str, ranks: int = 1, environment: Mapping[str, str] | None = None
    ) -> Output:
        launcher = ["mpirun", "-np", str(ranks)] if ranks > 1 else []
        preamble = f'plugin load "{self.plugin}"\n' if self.plugin else ""
        with tempfile.TemporaryDirectory(prefix="sog2d-benchmark-") as name:
            folder = Path(name)
            (folder / "in.lammps").write_text(f"{preamble}{script}\n")
            command = [*launcher, str(self.program), "-in", "in.lammps", "-log", "none", "-nocite"]
            log = self._launch(command, folder, environment or {})
            return Output(log, {path.name: path.read_text() for path in folder.iterdir()})

    def _launch(self, command: list[str], folder: Path, environment: Mapping[str, str]) -> str:
        settings = {**MPI_SETTINGS, **os.environ, **environment}
        settings.pop("LAMMPS_PLUGIN_PATH", None)  # the peers' LAMMPS may be another version
        done = subprocess.run(
            command,
            cwd=folder,
            env=settings,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            check=False,
        )
        if done.returncode != 0:
            lines = (done.stdout + done.stderr).splitlines()
            reason = [line for line in lines if "ERROR" in line] or lines[-5:]
            raise BenchmarkError(
                f"{self.program} ended with status {done.returncode}: {' '.join(reason)}"
            )
        return done.stdout


def stopwatch(label: str, commands: str) -> str:
    """Input lines that run `commands` and then print `label` and the seconds that they took."""
    return (
        f"variable began timer\n{commands}\nvariable ended timer\n"
        f'print "{label} $(v_ended-v_began)"\n'
    )
