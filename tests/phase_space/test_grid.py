import math
from types import SimpleNamespace

import flint
import numpy
import pytest

import oracle
from oracle.phase_space import grid
from tests.operands import gaussian_rows

THETA, PHI = [0.0, 0.3, 2.0, 3.141592653589793], [0.0, 1.1, -4.0, 1e15 / 3]


@pytest.mark.parametrize("size", [1, 2, 7, 21])
def test_the_grid_is_within_its_stated_error_of_the_exact_function(size):
    rows = gaussian_rows(size, seed=size)
    exact = oracle.wigner(oracle.SpinSystem(f"{size - 1}/2").from_matrix(rows))
    found = oracle.wigner_grid(rows, THETA, PHI)
    assert found.error < 1e-9
    for row, theta in enumerate(THETA):
        for column, phi in enumerate(PHI):
            assert abs(complex(exact(theta, phi) - found.values[row, column])) <= found.error


def test_the_error_is_the_bound_that_was_derived():
    rows = gaussian_rows(4, seed=0)
    kernel = oracle.wigner_kernel(oracle.SpinSystem("3/2"), 0, 0)
    bound = 4 * (5 * 4 + 100) * float(max(map(abs, kernel))) * numpy.linalg.norm(rows) * 2**-53
    assert abs(oracle.wigner_grid(rows, THETA, PHI).error / bound - 1) < 1e-14
    assert oracle.wigner_grid([[0]], THETA, PHI).error == 2 * math.ulp(0)


def test_the_limit_counts_the_arrays_on_the_way_too():
    with oracle.limits(grid_points=36):
        assert oracle.wigner_grid(numpy.eye(3), 0, 0).values.shape == (1, 1)
    with oracle.limits(grid_points=35), pytest.raises(oracle.LimitError, match="grid_points"):
        oracle.wigner_grid(numpy.eye(3), 0, 0)


@pytest.mark.parametrize(
    ("matrix", "theta", "cause"),
    [
        ([[1, 2]], 0, "matrix must be square"),
        ([[math.nan]], 0, "matrix holds NaN"),
        ("text", 0, "matrix must be an array of numbers"),
        (SimpleNamespace(dims=[[2, 2], [2, 2]]), 0, "for one spin"),
        ([[1]], [[0]], "theta must be a list"),
    ],
)
def test_bad_input_is_refused(matrix, theta, cause):
    with pytest.raises(oracle.OracleError, match=cause):
        oracle.wigner_grid(matrix, theta, PHI)


def test_the_bound_holds_and_no_bad_kernel_is_kept_if_the_precision_drops_midway(monkeypatch):
    rows = gaussian_rows(15, seed=0)
    true = complex(oracle.wigner(oracle.SpinSystem(7).from_matrix(rows))(0.3, 1.1))
    perm = math.perm

    def as_another_thread_might(*arguments):
        monkeypatch.setattr(math, "perm", perm)
        flint.ctx.prec = 10
        return perm(*arguments)

    grid._polar_kernel.cache_clear()
    monkeypatch.setattr(math, "perm", as_another_thread_might)
    for _ in range(2):
        result = oracle.wigner_grid(rows, 0.3, 1.1)
        assert abs(result.values[0, 0] - true) <= result.error
    assert math.perm is perm


def test_a_low_precision_of_the_callers_own_changes_no_curve(monkeypatch):
    monkeypatch.setattr(flint.ctx, "prec", 4)
    z, x = (oracle.SpinSystem("1/2").operator(text) for text in ("Iz", "Ix"))
    [curve] = oracle.plot_curves(z, x, "pi", observables=[x], points=2).figure().axes[0].lines
    assert curve.get_xydata().tolist() == [[0, 0.5], [math.pi, -0.5]]


def test_a_ket_stands_for_its_projector():
    ket = numpy.array(gaussian_rows(3, seed=0)[0])
    true = oracle.wigner_grid(numpy.outer(ket, ket.conj()), THETA, PHI).values
    for given in ket, ket[:, None], oracle.SpinSystem(1).from_matrix(ket):
        assert (oracle.wigner_grid(given, THETA, PHI).values == true).all()
