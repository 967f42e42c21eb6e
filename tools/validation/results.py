"""Runs the studies, and reads their measurements."""

import json
import subprocess
from collections import defaultdict
from pathlib import Path

from benchmarking.progress import report

Point = dict[str, float]
Curves = dict[str, list[Point]]
Results = dict[str, Curves]  # by quantity, then by series


class ValidationError(Exception):
    pass


def _file(folder: Path, study: str) -> Path:
    return folder / f"{study}.jsonl"


def run(program: Path, study: str, folder: Path) -> None:
    """Keeps the measurements only if the study ends well."""
    lines = []
    announced = set()
    with subprocess.Popen([program, study], stdout=subprocess.PIPE, text=True) as process:
        for line in process.stdout or ():
            lines.append(line)
            entry = json.loads(line)
            # The systems that take long are announced one by one.
            ions = f", {entry['x']:,} ions" if "sampled" in entry else ""
            if (step := entry["quantity"] + ions) not in announced:
                announced.add(step)
                report(f"  {step}")
    if process.returncode != 0:
        raise ValidationError(f"the study {study} ended with status {process.returncode}")
    folder.mkdir(parents=True, exist_ok=True)
    _file(folder, study).write_text("".join(lines), encoding="utf-8")


def load(folder: Path, study: str) -> Results:
    results: Results = defaultdict(lambda: defaultdict(list))
    if not (path := _file(folder, study)).is_file():
        raise ValidationError(f"there is no {path}; run `tools/validate {study}`")
    for line in path.read_text(encoding="utf-8").splitlines():
        entry = json.loads(line)
        results[entry.pop("quantity")][entry.pop("series")].append(entry)
    return results
