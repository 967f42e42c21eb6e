"""Tells the user what the benchmark is doing."""

import sys
import time

_START = time.monotonic()


def report(message: str) -> None:
    minutes, seconds = divmod(round(time.monotonic() - _START), 60)
    print(f"[{minutes:2}:{seconds:02}] {message}", file=sys.stderr, flush=True)
