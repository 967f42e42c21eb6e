"""What the Python layer adds: arrays of any kind, orientations, errors and threads."""

import copy
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import exact
import numpy as np
import pytest
import sog2d
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.transform import Rotation

X, Q, CELL = exact.salt(1)


def test_square_monolayer_has_its_madelung_constant():
    positions = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0]]
    result = sog2d.solve(positions, [1, -1, -1, 1], np.diag([2, 2, 0]), accuracy=1e-10)
    assert_allclose(result.potentials, -1.6155426267 * np.array([1, -1, -1, 1]), atol=1e-9)
    assert_allclose(np.diag(result.virial), [result.energy / 2, result.energy / 2, 0], atol=1e-8)


def test_rock_salt_has_its_madelung_constant_in_any_basis():
    primitive = 1 - np.eye(3)
    for basis in (np.eye(3), [[1, 0, 0], [7, 1, 0], [-30, 4, -1]]):
        result = sog2d.solve([[0, 0, 0], [1, 1, 1]], [1, -1], basis @ primitive, [True] * 3, 1e-10)
        assert_allclose(result.energy, -1.747564594633, atol=1e-9)
        assert_allclose(result.virial, np.eye(3) * result.energy / 3, atol=1e-8)


def test_chain_has_its_madelung_constant_along_any_direction():
    step = np.array([2, -1, 2]) / 3
    cell = np.outer([0, 2, 0], step)
    result = sog2d.solve([[0, 0, 0], step], [1, -1], cell, (False, True, False), 1e-10)
    assert_allclose(result.energy, -2 * np.log(2), atol=1e-9)
    assert_allclose(result.virial, np.outer(step, step) * result.energy, atol=1e-8)


@pytest.mark.parametrize("count", [1, 2, 3000])
def test_cluster_needs_no_cell(count):
    x, q, _ = exact.salt(2, count, (40.0, 30.0, 20.0))
    x[0] = 1500
    result = sog2d.solve(x, q, np.zeros((3, 3)), [False] * 3)
    distances = np.linalg.norm(x[:, None] - x, axis=2) + np.diag(np.full(count, np.inf))
    assert_allclose(result.potentials, (q / distances).sum(axis=1), atol=2e-5)


def test_potentials_and_fields_are_those_of_ewalds_sum():
    targets = np.array([[1.0, 2, 3], [-4, 15, -2], [0, 0, 40], [3, 3, -900]])
    result = sog2d.solve(X, Q, CELL, accuracy=1e-8, targets=targets)
    assert_allclose(result.energy, exact.energy(X, Q, CELL), atol=1e-6)
    assert_allclose(result.potentials, exact.potentials(X, X, Q, CELL), atol=1e-6)
    assert_allclose(result.target_potentials, exact.potentials(targets, X, Q, CELL), atol=1e-6)
    assert_allclose(result.target_fields, exact.fields(targets, X, Q, CELL), atol=1e-6)


@pytest.mark.parametrize("order", [(0, 1, 2), (1, 0, 2), (2, 0, 1), (1, 2, 0)])
def test_cell_may_have_any_orientation_and_basis(order):
    turn = Rotation.random(random_state=sum(order[:2])).as_matrix()
    options = {"accuracy": 1e-9, "walls": [(-1, 5), sog2d.Wall(7)]}
    upright = sog2d.solve(X, Q, CELL, targets=X + 0.3, **options)
    cell = (np.array([[1, 0, 0], [7, 1, 0], [0.3, -2, 1]]) @ CELL)[list(order)] @ turn
    turned = sog2d.solve(
        X @ turn, Q, cell, np.array(order) < 2, targets=(X + 0.3) @ turn, **options
    )
    assert_allclose(turned.energy, upright.energy, atol=1e-7)
    assert_allclose(turned.forces, upright.forces @ turn, atol=1e-8)
    assert_allclose(turned.target_fields, upright.target_fields @ turn, atol=1e-8)
    assert_allclose(turned.virial, turn.T @ upright.virial @ turn, atol=1e-6)


def test_any_kind_of_array_serves():
    x, q = X.astype(np.float32), Q.astype(np.float32)
    expected = sog2d.solve(x.astype(float), q.astype(float), CELL).forces
    wide = np.zeros((2 * len(x), 6))
    wide[::-2, ::2] = x
    frozen = x.astype(float)
    frozen.flags.writeable = False
    for positions in (
        x,
        x.tolist(),
        np.asfortranarray(x),
        wide[::-2, ::2],
        x.astype(">f8"),
        frozen,
    ):
        assert_array_equal(sog2d.solve(positions, q, CELL.tolist(), [1, 1, 0]).forces, expected)


def test_no_atoms_and_no_charges():
    empty = sog2d.solve([], [], CELL, targets=[[0, 0, 1]], excluded=[])
    assert (empty.energy, empty.forces.shape, empty.target_potentials[0]) == (0, (0, 3), 0)
    assert not sog2d.solve(X, 0 * Q, CELL, targets=np.empty((0, 3))).forces.any()


def test_excluded_pairs_lose_their_bare_term():
    x = [[1, 1, 1], [8.5, 1, 1]]
    whole, rest = (
        sog2d.solve(x, [2, -1], CELL, accuracy=1e-9, excluded=pairs) for pairs in ([], [(1, 0)])
    )
    assert_allclose(whole.energy - rest.energy, -2 / 1.5, atol=1e-8)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"positions": X[:, :2]}, r"positions must have the shape \(n, 3\)"),
        ({"positions": [[0, 0, 0], [1, 1]]}, "positions"),
        ({"positions": X + 0j}, "real numbers"),
        ({"positions": np.where(X > 8, np.nan, X)}, "not finite"),
        ({"positions": np.vstack([X[1:], X[1] + CELL[1]])}, "atoms 0 and 23 coincide"),
        ({"charges": Q[1:]}, "24 positions and 23 charges"),
        ({"charges": Q[:, None]}, "charges must have the shape"),
        ({"charges": None}, "charges"),
        ({"cell": np.diag(CELL)}, "3 x 3"),
        ({"cell": CELL[[0, 0, 2]]}, "flat"),
        ({"cell": [CELL[0], CELL[1], CELL[0] + CELL[1]]}, "flat"),
        ({"cell": CELL * 1e-20}, "use units"),
        ({"accuracy": 1e-17}, "accuracy of 1e-17 is lost in rounding"),
        ({"pbc": True}, "three truth values"),
        ({"pbc": (True, True, True), "cell": np.diag([9, 9, 0])}, "no volume"),
        ({"pbc": (True, False, False), "walls": (sog2d.Wall(-1), None)}, "need a slab"),
        ({"accuracy": -1}, "positive"),
        ({"accuracy": "fine"}, "accuracy"),
        ({"targets": [1, 2, 3]}, "targets must have the shape"),
        ({"excluded": [[0.5, 1]]}, "integers"),
        ({"excluded": [[0, -1]]}, "does not name two"),
        ({"walls": [sog2d.Wall(-1)]}, "lower, upper"),
        ({"walls": [(-1, 0), None]}, "positive"),
        ({"walls": [sog2d.Wall(9), sog2d.Wall(-1)]}, "not below"),
        ({"voltage": 1}, "two metal walls"),
        (
            {
                "positions": np.broadcast_to(X[0], (10**11, 3)),
                "charges": np.broadcast_to(1, 10**11),
            },
            "GB of memory",
        ),
    ],
)
def test_bad_input_raises_value_error_with_the_cause(change, cause):
    with pytest.raises(ValueError, match=cause):
        sog2d.solve(**{"positions": X, "charges": Q, "cell": CELL} | change)


def test_solve_depends_on_no_earlier_call():
    script = "import exact, sog2d; print(sog2d.solve(*exact.salt(1)).forces.tobytes().hex())"
    alone = subprocess.check_output(
        [sys.executable, "-B", "-c", script], cwd=Path(__file__).parent, text=True
    )
    for seed in range(3):
        sog2d.solve(*exact.salt(seed, size=(9.1, 11, 6)), accuracy=1e-6 * (1 + seed))
    assert sog2d.solve(X, Q, CELL).forces.tobytes().hex() == alone.strip()


def test_results_outlast_later_frames_and_the_solver():
    solver = sog2d.Solver(1e-8)
    first = solver.solve(X, Q, CELL)
    solver.solve(X[::-1], Q, CELL)
    copies = [copy.deepcopy(solver), pickle.loads(pickle.dumps(solver))]
    del solver
    assert_allclose(first.potentials, exact.potentials(X, X, Q, CELL), atol=1e-6)
    for other in copies:
        assert_array_equal(other.solve(X, Q, CELL).forces, first.forces)


def test_threads_get_what_one_would():
    systems = [exact.salt(seed, 20 + seed, (9 + seed, 11, 6)) for seed in range(24)]
    shared = sog2d.Solver(1e-8)
    with ThreadPoolExecutor(6) as pool:
        alone = list(pool.map(lambda system: sog2d.solve(*system, accuracy=1e-8), systems))
        in_turn = list(pool.map(lambda system: shared.solve(*system), systems))
    for system, one, other in zip(systems, alone, in_turn, strict=True):
        assert_array_equal(one.forces, sog2d.solve(*system, accuracy=1e-8).forces)
        assert_allclose(other.forces, one.forces, atol=1e-7)


def test_other_threads_run_during_a_call():
    system, is_done = exact.salt(2, 20000, (80, 80, 40)), threading.Event()
    worker = threading.Thread(target=lambda: (sog2d.solve(*system), is_done.set()))
    is_in_library = False
    worker.start()
    while not is_done.is_set() and not is_in_library:
        time.sleep(1e-3)
        frame = sys._current_frames().get(worker.ident)
        is_in_library = frame is not None and frame.f_code.co_name == "run"
        is_in_library = is_in_library and frame.f_code.co_filename.endswith("library.py")
    worker.join()
    assert is_in_library


def test_kept_plan_follows_a_crystal_that_loses_its_symmetry():
    sites = np.indices((14, 18, 6)).reshape(3, -1).T
    charges, cell = 1 - 2 * (sites.sum(axis=1) % 2), 2.8 * np.diag([14, 18, 6])
    # Every column is alike, but for its sign, so a cell of four gives the exact forces.
    corner = (sites[:, :2] < 2).all(axis=1)
    solver = sog2d.Solver(1e-6)
    for shift in np.linspace(0, 0.3, 7):
        positions = 2.8 * sites + np.outer(charges, [0, 0, shift])
        few = positions[corner], charges[corner]
        sums = [
            exact.energy(
                few[0] + step * np.outer(np.arange(24) == atom, [0, 0, 1]), few[1], 5.6 * np.eye(3)
            )
            for atom in range(24)
            for step in (-1e-4, 1e-4)
        ]
        expected = (np.array(sums[::2]) - sums[1::2]) / 2e-4
        found = solver.solve(positions, charges, cell).forces[corner, 2]
        assert np.sqrt(np.mean((found - expected) ** 2)) < 1e-6


def test_uncharged_atom_may_lie_on_its_excluded_partner():
    positions, charges = np.vstack([X, X[0]]), [*Q, 0]
    result = sog2d.solve(positions, charges, CELL, accuracy=1e-8, excluded=[(0, len(X))])
    assert_allclose(result.potentials[-1], exact.potentials(X[:1], X, Q, CELL), atol=1e-7)
    assert not result.forces[-1].any()


@pytest.mark.filterwarnings("ignore:.*fork")
def test_child_of_a_fork_can_use_a_solver_that_was_busy():
    solver, is_done = sog2d.Solver(), threading.Event()

    def work():
        while not is_done.is_set():
            solver.solve(X, Q, CELL)

    def fork():
        if (child := os.fork()) == 0:
            signal.alarm(20)
            solver.solve(X, Q, CELL)
            os._exit(0)
        return os.waitpid(child, 0)[1]

    with ThreadPoolExecutor(1) as pool:
        pool.submit(work)
        statuses = [fork() for _ in range(10)]
        is_done.set()
    assert statuses == [0] * 10


def melt(count):
    dice = np.random.default_rng(count)
    cell = np.diag([40.0, 44.0, 36.0])
    return dice.random((count, 3)) @ cell, np.resize([1.0, -1.0], count), cell


@pytest.mark.parametrize("periods", range(4))
def test_threads_repeat_and_agree_with_one(periods):
    problem = (*melt(4000), np.arange(3) < periods, 1e-7)
    options = {"targets": melt(700)[0], "excluded": np.arange(2000).reshape(-1, 2)}
    alone = sog2d.solve(*problem, **options)
    first, second = (sog2d.solve(*problem, **options, threads=3) for _ in range(2))
    for name in ("energy", "forces", "virial", "potentials", "target_fields"):
        assert_array_equal(getattr(first, name), getattr(second, name))
        assert_allclose(getattr(first, name), getattr(alone, name), rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize("threads", [0, -1, 1025, 2**32 + 1, 1.5, "2"])
def test_bad_count_of_threads_is_refused(threads):
    with pytest.raises(ValueError, match="threads must be"):
        sog2d.Solver(threads=threads).solve(X, Q, CELL)


@pytest.mark.filterwarnings("ignore:.*fork")
def test_child_of_a_fork_has_threads_of_its_own():
    solver = pickle.loads(pickle.dumps(sog2d.Solver(1e-4, threads=2)))
    assert solver.threads == 2
    energy = solver.solve(*melt(3000)).energy
    if (child := os.fork()) == 0:
        signal.alarm(20)
        os._exit(abs(solver.solve(*melt(3000)).energy - energy) > 1e-8)
    assert os.waitpid(child, 0)[1] == 0


def test_lammps_waits_for_no_numpy_and_arrays_for_no_ase():
    script = (
        "import sys, sog2d; assert 'numpy' not in sys.modules; "
        "sog2d.solve; assert 'ase' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
