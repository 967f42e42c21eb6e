"""The settings that the search found, kept in peers.json so that a run need not search."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from benchmarking.cases import Case
from benchmarking.solvers import Settings

STORE = Path(__file__).with_name("peers.json")
PEERS = ("pppm", "esp")
TUNED_CUTOFF = ", cutoff tuned"  # after the name of a peer


def _read() -> dict[str, dict[str, Any]]:
    stored: dict[str, dict[str, Any]] = json.loads(STORE.read_text())
    return stored


def stored_settings(case: Case, peer: str) -> Settings | None:
    fields = _read().get(f"{case.name}, {peer}")
    return Settings(**fields) if fields else None


def store_settings(case: Case, peer: str, settings: Settings) -> None:
    fields = {name: value for name, value in asdict(settings).items() if value is not None}
    stored = _read() | {f"{case.name}, {peer}": fields}
    lines = (f"  {json.dumps(key)}: {json.dumps(stored[key])}" for key in sorted(stored))
    STORE.write_text("{\n" + ",\n".join(lines) + "\n}\n")
