"""The choice of route, floats as they come, and what can be done with a certified result."""

import math
import pickle

import numpy
import pytest
import sympy

import oracle
from oracle.exact import eigenbasis
from oracle.operators import decomposition
from oracle.phase_space.internal import matrix_behind
from oracle.plots.fields import as_sum
from oracle.testing import assert_close
from tests.operands import functions, gaussian_rows

METHODS = pytest.mark.parametrize("method", ["phase-space", "matrix"])


def unitary(size, seed):
    return numpy.linalg.qr(numpy.array(gaussian_rows(size, seed)))[0]


def chain(count, coupling):
    terms = (coupling.format(k, k + 1) for k in range(1, count))
    return functions(",".join(["1/2"] * count), " + ".join(terms), "I1x")


@pytest.fixture
def decompositions(monkeypatch):
    """The precision of each one that is made."""
    made = []

    def counted(matrix):
        made.append(eigenbasis.ctx.prec)
        return eigenbasis.eigenbasis(matrix)

    monkeypatch.setattr(decomposition, "eigenbasis", counted)
    return made


def test_the_route_that_is_less_work_is_taken():
    assert matrix_behind(oracle.evolve(*chain(6, "I{}.I{}"), 1)) is not None
    for count in 10, 40:
        assert matrix_behind(oracle.evolve(*chain(count, "I{}z I{}z"), 1)) is None


def test_times_share_one_decomposition_and_a_zero_prints_without_another(decompositions):
    h, rho, y = functions("2", "Iz^2 + Ix", "Iz^2", "Iy")
    results = oracle.evolve(h, rho, numpy.linspace(0, 3, 40), method="matrix")
    shown = [(repr(each.expectation(y)), f"{each.expectation(y):.4f}") for each in results]
    assert all(text.startswith("[+/- ") and float(short) == 0 for text, short in shown)
    assert len(shown) == 40 and decompositions == [256]


@METHODS
def test_sums_of_doubles_that_are_ties_are_rounded(method):
    system = oracle.SpinSystem("1/2")
    x, rho = (
        oracle.wigner(a)
        for a in (system.operator("Ix"), system.from_matrix(numpy.diag([0.1, 0.2])))
    )
    assert float(oracle.evolve(x, rho, 1, method=method).operator().trace()) == 0.1 + 0.2
    turned = oracle.evolve(x, rho, "pi/2", method=method).operator().to_numpy()
    assert turned.tolist() == [[(0.1 + 0.2) / 2, -0.05j], [0.05j, (0.1 + 0.2) / 2]]


def test_a_list_may_be_empty_or_hold_symbols():
    h, rho = functions("1/2", "Iz", "Ix")
    assert oracle.evolve(h, rho, []) == []
    certified, closed = oracle.evolve(h, rho, (0, sympy.Symbol("s")), digits=2)
    assert (str(certified), str(closed)) == ("(1.0) I1x", "cos(s) I1x + sin(s) I1y")
    with pytest.raises(oracle.InputError, match="2 axes"):
        oracle.evolve(h, rho, numpy.zeros((2, 2)))


@METHODS
def test_a_long_loop_of_evolutions_shrinks_and_pickles(method):
    h, state = functions("1/2", "Iz", "2 Ix")
    for _ in range(300):
        state = oracle.evolve(h, state, "1/300", 10, method=method)
    mean = pickle.loads(pickle.dumps(state)).expectation(h.system.operator("Ix"))
    assert mean.digits(60) == oracle.wigner_d(1, 0, 0, 1).digits(60)


@METHODS
def test_a_result_is_compared_drawn_and_converted(method):
    h, rho = functions("1/2,1", "I1.I2", "|a,0>")
    result = oracle.evolve(h, rho, 0.7, method=method)
    values, vectors = numpy.linalg.eigh(numpy.array(h.operator()))
    u = (vectors * numpy.exp(-0.7j * values)) @ vectors.conj().T
    true = u @ numpy.array(rho.operator()) @ u.conj().T
    for exact in result, result.operator():
        assert_close(true, exact)
        with pytest.raises(AssertionError):
            assert_close(true.conj(), exact)
    assert abs(numpy.array(result.operator()) - true).max() < 1e-14
    assert float((rho.operator() - result.operator()).trace()) == 0
    assert float(result.distance(rho)) == pytest.approx(
        numpy.linalg.norm(true - numpy.array(rho.operator()))
    )
    again = oracle.evolve_matrix(h.operator(), result.operator(), -0.7)
    assert_close(numpy.array(rho.operator()), again)
    theta, phi = numpy.array([0.4]), numpy.array([1.1])
    tilted = oracle.evolve(functions("1/2,1", "I2y")[0], result, 1, method=method).marginal(1)
    for function in tilted, oracle.husimi(tilted), oracle.glauber(tilted.operator()):
        [(field,)] = as_sum(function).products
        assert field.sample(theta, phi)[0, 0] == pytest.approx(float(function(0.4, 1.1)))
    assert oracle.plot_curves(h, result, 1, entropy=[1], points=3).figure().axes
    assert oracle.plot_evolution(h, result, [0]).png(dpi=10)


@pytest.mark.parametrize("spins", [("1/2", "1/2"), ("1/2", 4)])
def test_a_state_and_a_hamiltonian_may_be_off_by_rounding(spins):
    system = oracle.SpinSystem(*spins)
    n, q = system.dimension, unitary(system.dimension, seed=3)
    h, rho = (q * numpy.arange(n)) @ q.conj().T, (q * (numpy.arange(n) == 1)) @ q.conj().T
    h[0, 1] *= 1 + 2**-52
    rho[0, 1] *= 1 + 2**-52

    def evolved(h, rho):
        return oracle.evolve(*(oracle.wigner(system.from_matrix(x)) for x in (h, rho)), 1, 20)

    result = evolved(h, rho)
    weights = numpy.linalg.svd(q[:, 1].reshape(2, -1), compute_uv=False) ** 2
    assert float(result.entropy(1)) == pytest.approx(-sum(weights * numpy.log2(weights)))
    assert 0 <= float(result.entropy()) < 1e-13
    assert float(result.expectation(system.from_matrix(h))) == pytest.approx(1)
    hermitian_part = (system.from_matrix(h) + system.from_matrix(h).adjoint()) / 2
    witness = oracle.evolve_matrix(hermitian_part, system.from_matrix(rho), 1)
    assert result.distance(witness) < 1e-30
    assert math.isfinite(float(oracle.wigner(system.from_matrix(rho))(0.1, 0.2, 0.3, 0.4)))

    skew, shift = (
        numpy.triu(numpy.ones((n, n)), 1) * 1e-11,
        numpy.diag([1e-11, -1e-11] + [0] * (n - 2)),
    )
    with pytest.raises(oracle.InputError, match="not Hermitian"):
        evolved(h + skew, rho)
    for wrong, cause in [
        (rho + skew, "Hermitian state"),
        (rho * (1 + 1e-11), "trace 1"),
        (numpy.diag([1.0] + [0] * (n - 1)) + shift, "no state"),
    ]:
        with pytest.raises(oracle.InputError, match=cause):
            evolved(h, wrong).entropy(1)


def test_a_result_takes_no_symbol_and_no_other_kind():
    h, rho = functions("1/2", "Iz", "Ix")
    result = oracle.evolve(h, rho, 1)
    with pytest.raises(oracle.InputError, match="needs numbers"):
        oracle.evolve(h, result, sympy.Symbol("t"))
    with pytest.raises(TypeError, match="HusimiFunction"):
        oracle.husimi(result) - result
    with pytest.raises(oracle.InputError, match="systems differ"):
        result - functions("1", "Iz")[0]
