"""Electrostatics of point charges with any boundaries, from arrays. Coulomb's constant is 1."""

import math
import operator
import weakref
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sog2d.library import PROBLEM, RESULT, RESULT_NUMBERS, check, library, run

Array = NDArray[np.float64]
SLAB = (True, True, False)
ACCURACY = 1e-6


class Wall(NamedTuple):
    """A flat wall, at a height from the origin along the slab's normal.

    Its permittivity is relative to that of the slab. The default is a metal.
    """

    height: float
    permittivity: float = math.inf


Walls = Sequence[Wall | tuple[float, float] | None]


@dataclass(frozen=True, eq=False)
class Result:
    energy: float
    forces: Array  # atoms x 3
    potentials: Array  # at each atom, from all other charges and all images
    virial: Array  # 3 x 3: minus the derivative of the energy by a strain
    target_potentials: Array
    target_fields: Array  # targets x 3
    wall_charges: Array  # on the lower and the upper wall


def _regular(values: ArrayLike, name: str) -> NDArray[Any]:
    try:
        return np.asarray(values)
    except ValueError as error:
        raise ValueError(f"{name} is no regular array: {error}") from None


def _viewed(
    values: ArrayLike, name: str, row: tuple[int, ...], kinds: str = "fiub"
) -> NDArray[Any]:
    """Checks the shape and the kind of the numbers, and copies no array."""
    array = _regular(values, name)
    if array.shape == (0,):
        return array.reshape(0, *row)
    if array.ndim == 0 or array.shape[1:] != row:
        shape = f"(n, {row[0]})" if row else "(n,)"
        raise ValueError(
            f"{name} must have the shape {shape}, not {array.shape or type(values).__name__}"
        )
    if array.dtype.kind not in kinds and array.size > 0:
        wanted = "real numbers" if "f" in kinds else "integers"
        raise ValueError(f"{name} must hold {wanted}, not {array.dtype}")
    return array


def _number(value: float, name: str) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be a number, not {value!r}") from None


def _thread_count(threads: int) -> int:
    try:
        count = operator.index(threads)
    except TypeError:
        raise ValueError(f"threads must be a whole number, not {threads!r}") from None
    return min(max(count, 0), 2**31 - 1)  # for the library to judge, as a C int


def _numbers_of(walls: Walls | None) -> list[float]:
    if walls is None:
        return [0.0] * 4
    numbers: list[float] = []
    try:
        lower, upper = walls
        for wall in (lower, upper):
            height, permittivity = (0.0, 0.0) if wall is None else map(float, wall)
            numbers += [height, permittivity]
    except (TypeError, ValueError):
        raise ValueError("walls must be (lower, upper), each a sog2d.Wall or None") from None
    if (lower is not None and numbers[1] == 0) or (upper is not None and numbers[3] == 0):
        raise ValueError("a wall's permittivity must be positive")
    return numbers


def _packed(array: NDArray[Any], kind: type) -> NDArray[Any]:
    packed: NDArray[Any] = np.ascontiguousarray(array, kind)
    return packed if packed.flags.aligned else packed.copy()


def _address(array: NDArray[Any]) -> int:
    address: int = array.ctypes.data
    return address


_NO_TARGETS = np.empty((0, 3))
_NO_PAIRS = np.empty((0, 2), np.int64)


def _solve(
    solver: int | None,
    positions: ArrayLike,
    charges: ArrayLike,
    cell: ArrayLike,
    pbc: ArrayLike,
    accuracy: float,
    targets: ArrayLike | None,
    excluded: ArrayLike | None,
    walls: Walls | None,
    voltage: float,
    threads: int,
) -> Result:
    x, q = _viewed(positions, "positions", (3,)), _viewed(charges, "charges", ())
    points = _NO_TARGETS if targets is None else _viewed(targets, "targets", (3,))
    pairs = _NO_PAIRS if excluded is None else _viewed(excluded, "excluded", (2,), "iu")
    vectors, periodic = _regular(cell, "cell"), _regular(pbc, "pbc")
    n, m = len(x), len(points)
    if len(q) != n:
        raise ValueError(f"there are {n} positions and {len(q)} charges")
    if vectors.shape != (3, 3) or vectors.dtype.kind not in "fiu":
        raise ValueError(
            f"cell must be 3 x 3 real numbers, with a vector in each row, not {cell!r}"
        )
    if periodic.shape != (3,) or periodic.dtype.kind not in "biu":
        raise ValueError(f"pbc must be three truth values, not {pbc!r}")
    if max(n, m, len(pairs)) > 10**5:  # before the copies below
        check(library().sog2d_check_counts(n, m, len(pairs)))

    x, q, points = _packed(x, np.float64), _packed(q, np.float64), _packed(points, np.float64)
    pairs = _packed(pairs, np.int64)
    problem = PROBLEM.pack(
        *(n, _address(x), _address(q)),
        *vectors.ravel().tolist(),
        *map(bool, periodic.tolist()),
        _number(accuracy, "accuracy"),
        *(m, _address(points) if m else 0),
        *(len(pairs), _address(pairs) if len(pairs) else 0),
        *_numbers_of(walls),
        _number(voltage, "voltage"),
    )

    # One block holds the result's struct, and then its arrays.
    head = RESULT.size // 8
    block = np.empty(head + 4 * (n + m))
    starts = (head, head + 3 * n, head + 4 * n, head + 4 * n + m)
    address = _address(block)
    RESULT.pack_into(block.data, 0, *[0.0] * RESULT_NUMBERS, *[address + 8 * s for s in starts])
    run(solver, problem, address, _thread_count(threads))
    return Result(
        energy=block.item(0),
        forces=block[head : starts[1]].reshape(n, 3),
        potentials=block[starts[1] : starts[2]],
        virial=block[1:10].reshape(3, 3).copy(),
        target_potentials=block[starts[2] : starts[3]],
        target_fields=block[starts[3] :].reshape(m, 3),
        wall_charges=block[10:12].copy(),
    )


def solve(
    positions: ArrayLike,
    charges: ArrayLike,
    cell: ArrayLike,
    pbc: ArrayLike = SLAB,
    accuracy: float = ACCURACY,
    *,
    targets: ArrayLike | None = None,
    excluded: ArrayLike | None = None,
    walls: Walls | None = None,
    voltage: float = 0.0,
    threads: int = 1,
) -> Result:
    """The energy, forces, potentials and virial of point charges. It depends on no earlier call.

    positions   n x 3, anywhere: they need not lie in the cell
    charges     n
    cell        3 x 3, with a vector in each row, in any orientation
    pbc         which of those vectors are periodic; the default is a slab
    accuracy    the RMS force error allowed, in the caller's units
    targets     m x 3: other points, for the potential and the field
    excluded    k x 2: indices of atoms whose nearest images do not interact
    walls       (lower, upper) of a slab, each a Wall or None
    voltage     of the upper of two metal walls over the lower
    threads     that share the work

    Raises ValueError, with the cause, for a problem that it cannot serve.
    """
    options = (targets, excluded, walls, voltage, threads)
    return _solve(None, positions, charges, cell, pbc, accuracy, *options)


class Solver:
    """Solves frame after frame, and keeps its plan for as long as that meets the accuracy.

    Threads that share one take turns. A copy, or one that is unpickled, plans anew.
    """

    def __init__(self, accuracy: float = ACCURACY, threads: int = 1) -> None:
        self.accuracy = accuracy
        self.threads = threads
        self._solver: int | None = library().sog2d_create(None)
        if self._solver is None:
            raise MemoryError
        # Not at exit, when a daemon thread may still be using it.
        weakref.finalize(self, library().sog2d_destroy, self._solver).atexit = False

    def __reduce__(self) -> tuple[type["Solver"], tuple[float, int]]:
        return type(self), (self.accuracy, self.threads)

    def solve(
        self,
        positions: ArrayLike,
        charges: ArrayLike,
        cell: ArrayLike,
        pbc: ArrayLike = SLAB,
        *,
        targets: ArrayLike | None = None,
        excluded: ArrayLike | None = None,
        walls: Walls | None = None,
        voltage: float = 0.0,
        threads: int | None = None,
    ) -> Result:
        """As sog2d.solve. Anything may differ from the frame before."""
        options = (targets, excluded, walls, voltage, self.threads if threads is None else threads)
        return _solve(self._solver, positions, charges, cell, pbc, self.accuracy, *options)
