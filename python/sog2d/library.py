"""The C interface of sog2d.h, through ctypes, which releases the GIL for each call."""

import ctypes
import os
import struct
from functools import cache
from pathlib import Path

from sog2d.host import PACKAGE, SetupError

# The two structs, member by member. Packing them whole is several times faster than ctypes's own.
PROBLEM = struct.Struct("@ qPP 9d 3i d qP qP 2d 2d d")
RESULT = struct.Struct("@ d 9d 2d 4P")
RESULT_NUMBERS = 12  # the doubles before its arrays

ERRORS = {1: ValueError, 2: MemoryError}


@cache
def library() -> ctypes.CDLL:
    """That of the package, unless SOG2D_LIBRARY names one from a build with CMake."""
    path = Path(os.environ.get("SOG2D_LIBRARY") or PACKAGE / "lib" / "libsog2d.so")
    try:
        loaded = ctypes.CDLL(str(path))
    except OSError as error:
        raise SetupError(
            f"cannot load sog2d's library ({error}). Install sog2d with pip, and without -e, "
            "or set SOG2D_LIBRARY to a libsog2d.so."
        ) from error
    loaded.sog2d_create.argtypes = [ctypes.c_void_p]
    loaded.sog2d_create.restype = ctypes.c_void_p
    loaded.sog2d_destroy.argtypes = [ctypes.c_void_p]
    loaded.sog2d_destroy.restype = None
    loaded.sog2d_solve_on_threads.argtypes = [
        ctypes.c_void_p,
        ctypes.c_char_p,
        ctypes.c_void_p,
        ctypes.c_int,
    ]
    loaded.sog2d_check_counts.argtypes = [ctypes.c_int64] * 3
    loaded.sog2d_message.restype = ctypes.c_char_p
    return loaded


def check(status: int) -> None:
    if status != 0:
        raise ERRORS.get(status, RuntimeError)(library().sog2d_message().decode())


def run(solver: int | None, problem: bytes, result: int, threads: int) -> None:
    """Takes the two structs as packed bytes and as an address."""
    check(library().sog2d_solve_on_threads(solver, problem, result, threads))
