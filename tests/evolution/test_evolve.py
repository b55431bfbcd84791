import math
from itertools import chain

import mpmath
import pytest
import sympy

import oracle
from oracle.exact.enclosures import working_precision
from tests.operands import functions

t = sympy.Symbol("t")


def heisenberg(count):
    return " + ".join(f"I{k}.I{k + 1}" for k in range(1, count))


@pytest.mark.parametrize(
    ("spins", "hamiltonian", "time"),
    [
        (",".join(["1/2"] * 6), heisenberg(6), 1),
        ("1/2,1", "10^9 pi I1z + I1.I2", 10**6),
        ("1/2,1/2,1/2,1/2", heisenberg(4) + " + I1y", -9),
    ],
)
@pytest.mark.parametrize("method", ["phase-space", "matrix"])
def test_both_routes_agree_to_fifty_digits(spins, hamiltonian, time, method):
    h, rho = functions(spins, hamiltonian, "I1x")
    routes = (
        oracle.evolve(h, rho, time, method=method).operator(),
        oracle.evolve_matrix(h.operator(), rho.operator(), time),
    )
    with working_precision(256):
        for ours, theirs in zip(*(chain(*route.entries()) for route in routes), strict=True):
            assert ours._ball().overlaps(theirs._ball())
            assert ours._ball().rad() + theirs._ball().rad() < 1e-50


def test_certified_numbers_are_right_to_every_digit():
    h, rho = functions("1/2", "Iz", "Ix")
    result = oracle.evolve(h, rho, 10**22, digits=80)
    with mpmath.workdps(120):
        assert (
            abs(result.operator().matrix()[1, 0]._to_mpmath(400) - mpmath.expj(10**22) / 2) < 1e-80
        )
    assert float(result.expectation(2 * rho)) == math.cos(1e22)
    assert float(oracle.evolve(h, rho, "pi/2")("pi/2", "pi/2")) == float(rho("pi/2", 0))
    assert float(oracle.evolve(h, rho, "1e-200").expectation(functions("1/2", "2 Iy")[0])) == 1e-200


def test_a_closed_form_takes_the_callers_symbols():
    theta, phi = sympy.symbols("a b")
    result = oracle.evolve(*functions("1/2", "Iz", "Ix"), t)
    expected = sympy.sqrt(6 / sympy.pi) / 4 * sympy.sin(theta) * sympy.cos(phi - t)
    assert result(theta, phi) == expected.expand(trig=True)
    assert result.latex() == r"\cos{\left(t \right)}\,I_{1x} + \sin{\left(t \right)}\,I_{1y}"
    assert "sin(theta1) sin(phi1)" in result.text("angles") and "Y1(1,1)" in result.text(
        "harmonics"
    )


def test_subs_holds_where_a_denominator_vanishes():
    h, rho = functions("1/2", "a Iz + b Ix", "Iz")
    assert str(oracle.evolve(h, rho, t).subs({"a": 0, "b": 0})) == "I1z"


def test_subs_takes_any_real_time():
    h, rho = functions("1/2", "Iz", "Ix")
    result, own = oracle.evolve(h, rho, t), sympy.Symbol("s")
    assert result.subs({t: own}).expectation(2 * rho) == sympy.cos(own)
    assert result.subs({t: sympy.log(2)}).expectation(2 * rho).digits(6) == "0.769239"


def test_the_semiclassical_equation_misses_the_triple_bracket():
    h, rho = functions("1/2,1/2,1/2", "4 I1x I2x I3x", "I1y I2y I3y")
    assert str(oracle.evolve(h, rho, t, max_order=1)) == "(1/4) 4 I1y I2y I3y"
    first, full = (oracle.evolve(h, rho, "pi", max_order=order) for order in (1, None))
    assert float(first.distance(full)) == math.sqrt(0.5)


@pytest.mark.parametrize(
    ("action", "error", "cause"),
    [
        (lambda: oracle.evolve(*functions("1/2", "I+", "Ix"), 1), ValueError, "not Hermitian"),
        (lambda: oracle.evolve(*functions("1/2", "t Iz", "Ix"), t), ValueError, "depends on t"),
        (
            lambda: oracle.evolve(*functions("1/2", "Iz", "Ix"), t, method="matrix"),
            ValueError,
            "needs numbers",
        ),
        (
            lambda: oracle.evolve(*functions("1/2", "Iz", "Ix"), 1, method="exp"),
            ValueError,
            "one of",
        ),
        (lambda: oracle.evolve(*functions("1/2", "Iz", "Ix"), math.nan), ValueError, "finite"),
        (lambda: oracle.evolve(*functions("1/2", "Iz", "Ix"), 1).entropy(), ValueError, "trace 1"),
        (
            lambda: oracle.evolve(*functions("1/2", "Iz", "1/2 + 2 Ix"), 1).entropy(),
            ValueError,
            "no state",
        ),
        (
            lambda: oracle.evolve(*functions("3", "Iz^2 + Ix", "Ix"), t),
            oracle.UndecidedError,
            "certified",
        ),
        (
            lambda: oracle.evolve(*functions("1/2,1/2", "I1z", "1/4 + 8 I1z I2z"), 1).entropy(1),
            ValueError,
            "no state",
        ),
        (lambda: oracle.evolve_sequence([1], functions("1", "Ix")[0]), TypeError, "pairs"),
    ],
)
def test_refusals(action, error, cause):
    with pytest.raises(error, match=cause):
        action()


def test_a_coupling_may_be_called_t_where_the_time_is_not():
    hopping, state = functions("1/2", "t Iz", "Ix")
    evolved = oracle.evolve(hopping, state, sympy.Symbol("tau"))
    assert str(evolved.expectation(state.operator())) == "cos(t*tau)/2"
