"""Keeps systems and reference solutions in the user's cache folder."""

import hashlib
import os
import threading
from collections.abc import Callable
from pathlib import Path


def cache_folder() -> Path:
    user_cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return Path(os.environ.get("SOG2D_CACHE") or user_cache / "sog2d").resolve() / "benchmark"


def cached(name: str, recipe: object, make: Callable[[Path], None]) -> Path:
    """The file that `make` writes, made again only when `recipe` changes."""
    path = cache_folder() / f"{hashlib.sha256(repr(recipe).encode()).hexdigest()[:12]}-{name}"
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        partial = path.with_name(f"partial-{threading.get_native_id()}-{path.name}")
        make(partial)
        partial.replace(path)
    return path
