"""Our numbers as the expected side of other libraries' comparisons."""

import cmath
import math
from fractions import Fraction

import numpy
import pytest
from flint import acb, arb
from numpy.testing import (
    assert_allclose,
    assert_almost_equal,
    assert_array_almost_equal,
    assert_array_equal,
)

import oracle
from oracle import Ball, Scalar, SignedRoot, UndecidedError

# pytest divides by a wrong value that is infinite, when it explains the failure.
pytestmark = pytest.mark.filterwarnings("ignore:invalid value encountered")
ROOT = Scalar(2).sqrt()


def blurred(value):
    """Exactly this double, in a ball that never shrinks to a point."""
    return Ball(lambda: acb(2, 1).sqrt() ** 2 - acb(2, 1) + acb(value))


NUMBERS = {
    "rational": (Scalar("1/3"), 1 / 3),
    "exact zero": (Scalar(0), 0.0),
    "sum of roots": (1 + ROOT, 1 + math.sqrt(2)),
    "complex, of no exact size": (1 + ROOT + 1j, 1 + math.sqrt(2) + 1j),
    "signed root": (SignedRoot("-2/3"), -math.sqrt(2 / 3)),
    "ball": (Ball(lambda: arb(1).cos()), math.cos(1)),
    "complex ball": (Ball(lambda: acb(0, 1).exp()), cmath.exp(1j)),
    "ball around a double": (blurred(1.0), 1.0),
    "ball around zero": (blurred(0.0), 0.0),
    "ball around a tie": (blurred(0.1) + 0.2, 0.3),
}


def passes(check):
    def compare(actual, expected):
        try:
            check(actual, expected)
        except AssertionError:
            return False
        return True

    return compare


def approx(actual, expected, **tolerances):
    wanted = pytest.approx(expected, **tolerances)
    repr(wanted)
    if actual == wanted:
        return True
    assert wanted._repr_compare(actual)  # what pytest prints of a failure
    return False


OF_ARRAYS = {
    "approx": approx,
    "approx, rel as large as abs": lambda a, e: approx(a, e, rel=1e-12),
    "assert_allclose": passes(assert_allclose),
    "assert_allclose, sides swapped": passes(lambda a, e: assert_allclose(e, a)),
    "assert_array_almost_equal": passes(assert_array_almost_equal),
    "isclose": lambda a, e: numpy.isclose(a, e).all(),
    "allclose": lambda a, e: numpy.allclose(a, b=e),
}
OF_NUMBERS = OF_ARRAYS | {
    "approx, sides swapped": lambda a, e: e == pytest.approx(a),
    "approx, of a NumPy scalar": lambda a, e: approx(numpy.array(a)[()], e),
    "approx, of a mapping": lambda a, e: approx({"x": a}, {"x": e}),
    "assert_almost_equal": passes(assert_almost_equal),
    "cmath": cmath.isclose,
    "math": lambda a, e: math.isclose(a.real, e.real) and math.isclose(a.imag, e.imag),
}


def wrong_values(true):
    return [true + 1e-4, true + 1e-4j, -true or 1.0, math.nan, math.inf]


@pytest.mark.parametrize("name", OF_NUMBERS)
def test_a_number_is_close_to_the_right_value_only(name):
    for kind, (ours, true) in NUMBERS.items():
        assert OF_NUMBERS[name](true, ours), kind
        assert not any(OF_NUMBERS[name](wrong, ours) for wrong in wrong_values(true)), kind


def collections():
    ours, true = zip(*NUMBERS.values(), strict=True)
    yield list(ours), true
    yield ours[:3], true[:3]
    yield oracle.coherent_state(1, "pi/2", "pi/2"), [-0.5j, 0.5**0.5, 0.5j]
    ket = oracle.coherent_state(1, "pi/2", "pi/2")
    yield numpy.concatenate([ket.real, ket.imag]), [0, 0.5**0.5, 0, -0.5, 0, 0.5]
    yield numpy.outer(ket, ket.conj())[0], [0.25, -(0.125**0.5) * 1j, -0.25]
    yield ROOT * numpy.arange(3), [0, 2**0.5, 8**0.5]
    yield oracle.coherent_state("1/2", 0.6, 0), [math.cos(0.3), math.sin(0.3)]
    yield 2 * oracle.coherent_state(1, 0.6, 0)[1:], [2**0.5 * math.sin(0.6), 1 - math.cos(0.6)]
    yield oracle.wigner(oracle.SpinSystem("1/2").operator("Iz")).coefficients(), [0, 0, 0.5**0.5, 0]


@pytest.mark.parametrize("name", OF_ARRAYS)
def test_lists_and_arrays_are_close_to_the_right_values_only(name):
    for ours, true in collections():
        assert OF_ARRAYS[name](list(true), ours) and OF_ARRAYS[name](numpy.array(true), ours)
        for wrong in wrong_values(true[-1]):
            assert not OF_ARRAYS[name](numpy.array([*true[:-1], wrong]), ours)
        assert not OF_ARRAYS[name](numpy.array(true) + 1, ours)


def test_nested_lists_are_compared():
    rows = [[ROOT, blurred(0.0)], [Scalar(1j), blurred(1.0)]]
    assert_allclose([[math.sqrt(2), 0], [1j, 1]], rows)
    assert not numpy.allclose([[math.sqrt(2), 1j], [0, 1]], rows)


@pytest.mark.parametrize("root", [ROOT, SignedRoot(2), Ball(lambda: arb(2).sqrt())])
def test_a_tolerance_below_doubles_holds_for_an_exact_value(root):
    near = Fraction(math.isqrt(2 * 10**60), 10**30)
    assert near == pytest.approx(root, rel=1e-29, abs=0)
    assert near != pytest.approx(root, rel=1e-33, abs=0)
    assert Scalar(math.sqrt(2)) != pytest.approx(root, rel=1e-20, abs=0)


def test_other_comparisons_and_arrays_stay_exact():
    assert math.sqrt(2) != ROOT and type(abs(ROOT - 1.0)) is Scalar
    with pytest.raises(UndecidedError):
        assert blurred(1.0) == 1.0
    with pytest.raises(AssertionError):
        assert_array_equal([math.sqrt(2)], [ROOT])
    ket = oracle.coherent_state(1, "pi/2", "pi/2")
    for norm in ket.conj() @ ket, (ket.conj() * ket).sum(), numpy.vdot(ket, ket):
        assert type(norm) is Scalar and norm == 1
    assert repr(ket) == "array([-i/2, sqrt(2)/2, i/2], dtype=object)"
    assert type(ket == ket) is numpy.ndarray
