"""Kets past the limit on matrices, and general rotations of large spins."""

import math
import pickle

import numpy
import pytest
import sympy
from numpy.testing import assert_allclose
from scipy.linalg import expm

import oracle
from tests.operands import gaussian_rows

TWELVE = oracle.SpinSystem(*["1/2"] * 12)
TURN = 1, 2, 3, 4


def test_the_ghz_state_of_twelve_spins_is_the_one_that_is_typed():
    up, down = "a" * 12, "b" * 12
    typed = TWELVE.operator(f"(|{up}> + |{down}>) (<{up}| + <{down}|) / 2")
    state = oracle.ghz_state(12)
    assert state == typed and state @ typed == state and not state - typed
    assert float(oracle.husimi(state)(*[1.0, 0] * 12)) == pytest.approx(
        (math.cos(0.5) ** 12 + math.sin(0.5) ** 12) ** 2 / 2
    )
    assert "too long to show" in repr(oracle.w_state(12))
    for dense in state.to_numpy, state.tolist, state.matrix:
        with pytest.raises(oracle.LimitError, match="limit dimension"):
            dense()


@pytest.mark.parametrize(
    ("make", "first_spin", "correlation"),
    [
        (lambda: oracle.ghz_state(12), [[1 / 2, 0], [0, 1 / 2]], 1),
        (lambda: oracle.w_state(12), [[11 / 12, 0], [0, 1 / 12]], 2 / 3),
        (lambda: oracle.dicke_state(12, 6), [[1 / 2, 0], [0, 1 / 2]], -1 / 11),
        (lambda: oracle.coherent_projector(12, "pi/2", "pi/2"), [[0.5, -0.5j], [0.5j, 0.5]], 0),
        (lambda: TWELVE.from_matrix(numpy.eye(1, 4096, 2048)[0]), [[0, 0], [0, 1]], -1),
    ],
)
def test_a_state_of_twelve_spins_is_reduced_and_observed(make, first_spin, correlation):
    state = make()
    assert state.trace() == 1
    assert_allclose(state.partial_trace(*range(2, 13)), first_spin)
    assert correlation == pytest.approx(state.expectation(TWELVE.operator("4 I1z I12z")))
    weights = [x for x in numpy.linalg.eigvalsh(first_spin) if x > 1e-9]
    assert -sum(x * math.log2(x) for x in weights) == pytest.approx(state.entropy(1))


def test_a_matrix_past_the_limit_is_still_refused():
    with oracle.limits(dimension=3), pytest.raises(oracle.LimitError, match="limit dimension"):
        oracle.SpinSystem("1/2", "1/2").from_matrix(numpy.eye(4).tolist())


def turned(matrix, spins, site=0, quaternion=TURN):
    spin = spins[site]
    m = spin - numpy.arange(2 * spin + 1)
    raising = numpy.diag(numpy.sqrt(spin * (spin + 1) - m[1:] * (m[1:] + 1)), 1)
    w, x, y, z = quaternion
    along = (x - 1j * y) / 2 * raising + (x + 1j * y) / 2 * raising.T + z * numpy.diag(m)
    length = math.hypot(x, y, z)
    u = expm(-2j * math.atan2(length, w) * along / length)
    before, after = (
        numpy.eye(int(math.prod(2 * j + 1 for j in part)))
        for part in (spins[:site], spins[site + 1 :])
    )
    u = numpy.kron(before, numpy.kron(u, after))
    return u @ matrix @ u.conj().T


def test_a_polynomial_at_spin_fifty_is_turned_exactly():
    system = oracle.SpinSystem(50)
    # The columns of the rotation matrix of this quaternion, which is rational.
    x, z = "(-10 Ix + 10 Iy + 5 Iz)/15", "(11 Ix + 10 Iy + 2 Iz)/15"
    rotated = system.operator("Ix^2 + Ix + Iz").rotated({1: TURN})
    assert rotated == system.operator(f"({x})^2 + {x} + {z}")


def test_a_dense_matrix_at_spin_fifty_is_turned():
    matrix = numpy.array(gaussian_rows(101, seed=0)) / 7
    operator = oracle.SpinSystem(50).from_matrix(matrix)
    rotated, true = operator.rotated({1: TURN}), turned(matrix, [50])
    assert_allclose(rotated, true, atol=1e-11)
    assert rotated.trace() == operator.trace() and "too long" in repr(rotated)
    assert true[0, 0] == pytest.approx(oracle.husimi(rotated)(0, 0))
    assert rotated.rotated({1: (1, -2, -3, -4)}) == operator


def test_a_rotation_that_is_put_off_behaves_as_its_matrix():
    spins, ket = [0.5, 15], numpy.array(gaussian_rows(62, seed=1)[0])
    state, second = oracle.SpinSystem(*spins).from_matrix(ket), (2, 0, 1, -1)
    true = turned(turned(numpy.outer(ket, ket.conj()), spins, 1), spins, 0, second)
    rotated = oracle.wigner(state).rotated({2: TURN, 1: second}).operator()
    again = pickle.loads(pickle.dumps(2j * rotated)).adjoint().rotated({2: second})
    assert_allclose(again, -2j * turned(true, spins, 1, second), atol=1e-9)
    z = state.system.operator("I2z")
    assert (z.to_numpy() @ true).trace() == pytest.approx(rotated.expectation(z))
    reduced = numpy.einsum("abcb->ac", true.reshape(2, 31, 2, 31))
    assert_allclose(rotated.partial_trace(2), reduced)
    with oracle.limits(exact_work=10**6), pytest.raises(oracle.LimitError, match="exact_work"):
        rotated.tolist()


@pytest.mark.parametrize(
    "quaternion",
    [(0, 1, 2, 0), (0, 0, 0, 3), (3, 0, 0, 1), (sympy.sqrt(3), 0.25, 0, sympy.sqrt(2))],
)
def test_special_and_irrational_quaternions(quaternion):
    matrix = numpy.array(gaussian_rows(8, seed=2))
    rotated = oracle.SpinSystem("1/2", "3/2").from_matrix(matrix).rotated({2: quaternion})
    assert_allclose(
        rotated, turned(matrix, [0.5, 1.5], 1, list(map(float, quaternion))), atol=1e-12
    )
