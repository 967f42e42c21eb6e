"""The results file, and the tables and plots that are made from it."""

import json
import os
import platform
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from benchmarking.bench import Bench, Row
from benchmarking.lammps import Lammps
from benchmarking.markdown import fill_in, table
from benchmarking.studies.study import Study

FORMAT = 4  # a results file of another format is started afresh


def _version(lammps: Lammps) -> str:
    found = re.search(r"Simulator - (.*)", lammps.help())
    return found[1] if found else "unknown"


def _machine(bench: Bench) -> dict[str, str]:
    processor = Path("/proc/cpuinfo").read_text()
    model = re.search(r"model name\s*: (.*)", processor)
    name = model[1] if model else platform.machine()
    vectors = next(
        (flag for flag in ("avx512f", "avx2", "sve", "asimd") if flag in processor.split()), ""
    )
    return {
        "Processor": f"{name}, {os.cpu_count()} cores, {vectors}",
        "LAMMPS for sog2d": _version(bench.lammps),
        "LAMMPS for the stock solvers": _version(bench.peer_lammps),
    }


class Results:
    """Each study's latest rows. A run replaces only the studies that it measures."""

    def __init__(self, path: Path) -> None:
        self._path = path
        stored = json.loads(path.read_text()) if path.exists() else {}
        self._content: dict[str, Any] = (
            stored if stored.get("format") == FORMAT else {"format": FORMAT, "studies": {}}
        )

    def record(self, bench: Bench, study: Study, rows: list[Row]) -> None:
        self._content["machine"] = _machine(bench)
        self._content["studies"][study.name] = {
            "complete": not bench.quick and not bench.only,
            "rows": rows,
        }
        self._path.parent.mkdir(parents=True, exist_ok=True)
        self._path.write_text(json.dumps(self._content, indent=1) + "\n")

    def rows(self, study: Study) -> list[Row]:
        rows: list[Row] = self._content["studies"].get(study.name, {}).get("rows", [])
        return rows

    def is_complete(self, study: Study) -> bool:
        return bool(self.rows(study) and self._content["studies"][study.name]["complete"])

    def tables(self, studies: Iterable[Study]) -> dict[str, str]:
        made = {"machine": table(["Item", "Used"], self._content["machine"].items())}
        for study in studies:
            made |= {name: make(self.rows(study)) for name, make in study.tables.items()}
        return made

    def draw(self, studies: Iterable[Study], folder: Path) -> list[Path]:
        paths = []
        for study in studies:
            if study.plot:
                paths.append(folder / f"performance-{study.name}.png")
                folder.mkdir(parents=True, exist_ok=True)
                study.plot(self.rows(study)).savefig(paths[-1], dpi=110, bbox_inches="tight")
        return paths

    def update_manual(self, studies: list[Study], pages: Iterable[Path]) -> None:
        for page in pages:
            text = page.read_text()
            for name, content in self.tables(studies).items():
                text = fill_in(text, name, content)
            page.write_text(text)
