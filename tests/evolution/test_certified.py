"""The error bounds of certified evolution, and what is read from its result."""

import math
from fractions import Fraction

import mpmath
import numpy
import pytest
from flint import acb, acb_mat, arb

import oracle
from oracle.exact import eigenbasis
from oracle.exact.enclosures import endpoints, working_precision
from oracle.exact.scalar import I
from oracle.operators import entropy
from oracle.phase_space.evolution import certified_step
from tests.operands import dense_operator, functions, gaussian_rows

# dx/dt = i x, in two copies
TURNING = certified_step.Block([(), ()], [(0, 1, I), (1, 0, I)])


def turned(start, angle, steps):
    return certified_step._by_taylor_steps(TURNING, [start, start], arb(angle), arb(angle), steps)[
        0
    ]


def test_the_remainder_of_a_taylor_step_is_the_first_term_left_out():
    with working_precision(60):
        order, remainder = certified_step._taylor_order(arb(3))
    low, high = endpoints(remainder)
    assert low <= Fraction(3 ** (order + 1), math.factorial(order + 1)) <= high < Fraction(1, 2**60)


@pytest.mark.parametrize("order", [3, 6])
def test_a_short_series_holds_the_value_only_with_its_remainder(monkeypatch, order):
    remainder = arb(1) / math.factorial(order + 1)
    with working_precision(100):
        true = 5 * acb(0, 4).exp()
        monkeypatch.setattr(certified_step, "_taylor_order", lambda _: (order, remainder))
        ball = turned(acb(5), 4, 4)
        assert ball.contains(true)
        # Each of the 4 steps adds the remainder times the norm, which the error may have raised.
        assert ball.real.rad() > 5 * 2**0.5 * ((1 + remainder) ** 4 - 1) * 0.999
        monkeypatch.setattr(certified_step, "_taylor_order", lambda _: (order, arb(0)))
        assert not turned(acb(5), 4, 4).overlaps(true)


def test_the_steps_are_given_a_true_bound_on_the_angle(monkeypatch):
    # A ring of 60 with couplings 10 has the frequency 20.
    entries = [(k, (k + step) % 60, 10 * I) for k in range(60) for step in (1, -1)]
    monkeypatch.setattr(
        certified_step, "_by_taylor_steps", lambda block, x, time, angle, steps: angle
    )
    ring = certified_step.Block([()] * 60, entries)
    assert 100 <= certified_step.propagate(ring, [acb(1)] * 60, arb(-5)) < 101


def test_taylor_steps_carry_the_uncertainty_of_the_start():
    with working_precision(100):
        ball = turned(acb(arb(1, 2**-10)), 1, 2)
        assert ball.contains((1 + 2**-10) * acb(0, 1).exp()) and ball.rad() < 2**-7


@pytest.mark.parametrize("size", [40, -40])
def test_a_result_is_as_narrow_as_asked_after_a_long_time(size):
    h, rho = functions("1/2,1/2", "I1z I2z", f"10^({size}) I1x")
    result = oracle.evolve(h, rho, 10**15, digits=20, method="phase-space")
    with working_precision(2):  # so that nothing is worked out again
        assert all(ball.rad() < 10.0 ** (size - 20) for ball in result._harmonics().values())


@pytest.mark.parametrize("method", ["phase-space", "matrix"])
@pytest.mark.parametrize("hermitian", [True, False])
def test_values_expectations_and_distances_at_time_zero(hermitian, method):
    system = oracle.SpinSystem("1/2", 1)
    a, b, h = dense_operator(system, 1), dense_operator(system, 2), system.operator("I1z I2z")
    a = a + a.adjoint() if hermitian else a
    first, second = (
        oracle.evolve(oracle.wigner(h), oracle.wigner(x), 0, 20, method=method) for x in (a, b)
    )
    point = 0.3, 1.1, 2.0, -0.7
    assert complex(first(*point)) == complex(oracle.wigner(a)(*point))
    for observable in b, b + b.adjoint():
        assert complex(first.expectation(observable)) == complex((observable * a).trace())
    assert float(first.distance(second) ** 2) == float(((a - b).adjoint() * (a - b)).trace())


def test_a_distance_between_functions_of_other_harmonics():
    h, x, z = functions("1/2", "Iz", "Ix", "Iz")
    assert float(oracle.evolve(h, x, 1).distance(oracle.evolve(h, z, 1))) == 1
    assert float(oracle.evolve(h, z, 1).expectation(x)) == 0


@pytest.mark.parametrize(
    ("spins", "weights"), [((1,), (1, 3)), ((2,), (1, 2, 5)), ((), (1, 2, 5, 3, 6, 15))]
)
def test_the_entropy_of_each_part_of_a_product_state(spins, weights):
    one, two = oracle.SpinSystem("1/2"), oracle.SpinSystem(1)
    rho = one.from_matrix([[2, 1j], [-1j, 2]]).tensor(
        two.from_matrix([[3, 0, 2], [0, 2, 0], [2, 0, 3]])
    )
    result = oracle.evolve(oracle.wigner(rho.system.operator("I2z")), oracle.wigner(rho / 32), 1)
    with mpmath.workdps(40):
        true = -sum(p * mpmath.log(p, 2) for p in (mpmath.mpf(w) / sum(weights) for w in weights))
    assert float(result.entropy(*spins)) == float(true)


@pytest.mark.parametrize(
    "vectors",
    [
        [[1, 0], [0, 1]],
        [[0.8, 0.8], [-0.8, 0.8]],
        [[0.7, 0.7], [-0.7, 0.7]],
        [[0.7071, 0.7071], [0.7071, -0.7071]],
        [[0.8, 0.6], [-0.6, 0.8]],
        [[0.71, 0.7042], [-0.7042, 0.71]],
    ],
)
def test_the_bounds_hold_however_poor_the_eigenvectors(monkeypatch, vectors):
    monkeypatch.setattr(eigenbasis, "_approximate_vectors", lambda *_: acb_mat(vectors))
    matrix = acb_mat([[0.5, 0.25], [0.25, 0.5]])
    basis = eigenbasis.eigenbasis(matrix)
    for value, true in zip(basis.values, (0.25, 0.75), strict=True):
        assert abs(value - true) <= basis.value_error()
    v = numpy.array([list(map(complex, row)) for row in basis.vectors.tolist()])
    values, lower = numpy.array(list(map(float, basis.values))), numpy.array([[1, -1], [-1, 1]]) / 2
    gap = numpy.linalg.norm(numpy.outer(v[:, 0], v[:, 0].conj()) - lower, 2)
    assert 0 < gap <= basis.projector_error(range(1))
    for time in 0.01, 1, 30:
        true = numpy.exp(-0.25j * time) * lower + numpy.exp(-0.75j * time) * (numpy.eye(2) - lower)
        gap = numpy.linalg.norm((v * numpy.exp(-1j * values * time)) @ v.conj().T - true, 2)
        assert gap <= basis.propagator_error(arb(time))


def test_evolution_and_lines_carry_the_error_of_poor_eigenvectors(monkeypatch):
    poor = acb_mat([[0.71, 0.7042], [-0.7042, 0.71]])
    monkeypatch.setattr(eigenbasis, "_approximate_vectors", lambda *_: poor)
    h, rho = functions("1/2", "Ix", "Iz")
    result = oracle.evolve(h, rho, 3, method="matrix")
    with working_precision(64):
        for ball in result.expectation(rho)._ball(), result.tolist()[0][0]._ball():
            assert ball.contains(arb(3).cos() / 2) and 1e-4 < ball.rad() < 0.1
    with oracle.limits(digits=50), pytest.raises(oracle.UndecidedError):
        oracle.spectrum(h, rho, rho)


@pytest.mark.parametrize("values", [[1, 1, 1, 2, 2, 2 + 1e-9, 3], 10.0 ** -numpy.arange(0, 21, 3)])
def test_clustered_eigenvalues_reach_the_working_precision(values):
    q = numpy.linalg.qr(numpy.array(gaussian_rows(7, seed=1)))[0]
    matrix = (q * values) @ q.conj().T
    with working_precision(1000):
        basis = eigenbasis.eigenbasis(acb_mat((matrix + matrix.conj().T).tolist()))
    assert basis.residual + basis.skew < 2.0**-970


def test_a_pure_state_has_no_entropy():
    assert entropy.entropy_of_weights([arb(1), arb(0), arb(-1e-17)]) == 0


def test_the_whole_state_is_examined_up_to_the_limit():
    result = oracle.evolve(*functions("1/2,1/2", "I1z", "1/4 + 8 I1z I2z"), 1)
    with oracle.limits(entropy_dimension=4), pytest.raises(ValueError, match="no state"):
        result.entropy(1)


def test_a_value_on_three_spheres():
    h, rho = functions("1/2,1/2,1/2", "I1z", "I2x I3y")
    point = 0.1, 0.2, 0.3, 0.4, 0.5, 0.6
    assert float(oracle.evolve(h, rho, 1)(*point)) == float(rho(*point))


@pytest.mark.parametrize("radius", [2**-10, 0.2, 0.9])
def test_an_eigenvalue_that_may_be_zero_widens_the_entropy(radius):
    ball = entropy.entropy_of_weights([arb(1), arb(0, radius)])
    shares = radius / (1 + radius), 1 / (1 + radius)
    assert ball.contains(0) and ball.contains(-sum(p * math.log2(p) for p in shares) * 0.999)
    assert not entropy.entropy_of_weights([arb("nan")]).is_finite()


@pytest.mark.parametrize("method", ["phase-space", "matrix"])
def test_printing(method):
    h, rho = functions("1/2,1/2", "I1z I2z", "I1x + i I2z + 1")
    result = oracle.evolve(h, rho, 1, digits=4, method=method)
    assert str(result) == "(1.000) + (0.8776) I1x + (1.000i) I2z + (0.4794) 2 I1y I2z"
    assert result._repr_latex_().startswith("$(1.000) + (0.8776) I_{1x} + ")
    assert "(0.1210) sin(theta1) cos(phi1)" in result.text("angles")
    assert str(oracle.evolve(h, 0 * rho, 1)) == "0"
    assert str(oracle.evolve(*functions("1/2", "Iz", "Ix"), "pi", 2)) == "(-1.0) I1x"


@pytest.mark.parametrize("method", ["phase-space", "matrix"])
def test_taylor_coefficients(method):
    z, x, y = functions("1/2", "Iz", "Ix", "Iy")
    assert oracle.taylor_coefficients(z, x, 0, method) == [x]
    assert oracle.taylor_coefficients(z, x, 3, method) == [x, y, -x / 2, -y / 6]
    for order in -1, 1.0:
        with pytest.raises(ValueError, match="order"):
            oracle.taylor_coefficients(z, x, order, method)


def test_limits():
    h, rho = functions("1/2,1/2", "I1x + I2x", "I1z/4 + I2z/4 + 1/4")
    for limit in {"reach": 6}, {"evolution_work": 50}:
        with oracle.limits(**limit), pytest.raises(oracle.LimitError, match=next(iter(limit))):
            oracle.evolve(h, rho, 1, method="phase-space")
    with oracle.limits(evolution_work=50), pytest.raises(oracle.LimitError, match="evolution_work"):
        oracle.evolve(h, rho, 1)
    with oracle.limits(reach=7, entropy_dimension=2):
        result = oracle.evolve(h, rho, 1, method="phase-space")
        assert 0.8 < float(result.entropy(1)) < 0.9
        with pytest.raises(oracle.LimitError, match="entropy_dimension"):
            result.entropy()
