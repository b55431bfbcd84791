"""Wigner's d and D, and the harmonics."""

import cmath
import itertools
import math
from fractions import Fraction

import mpmath
import pytest
import sympy
from flint import arb

from oracle import Ball, Scalar, spherical_harmonic, wigner_D, wigner_d
from oracle.coupling.plain import wigner_d_plain
from oracle.exact.enclosures import rounded, working_precision
from oracle.exact.half_integers import halved
from oracle.exact.rounding import nearest_double
from oracle.exact.scalar import PI, I, ball_of, sqrt

THIRD = sympy.Rational(1, 3)
THREE_FIFTHS = sympy.Rational(3, 5)


def elements(two_j):
    return [(two_j, *pair) for pair in itertools.product(range(-two_j, two_j + 1, 2), repeat=2)]


@pytest.mark.parametrize(
    ("arguments", "value"),
    [
        ("1/2 1/2 -1/2 pi/3", -Fraction(1, 2)),
        ("1/2 -1/2 1/2 pi/3", Fraction(1, 2)),
        ("1/2 1/2 1/2 2pi", -1),
        ("1 1 0 pi/2", -1 / sqrt(2)),
        ("1 1 0 -pi/4", Fraction(1, 2)),
        ("2 0 0 pi/3", -Fraction(1, 8)),
        ("0 0 0 0.3", 1),
        ("1 0 0 pi/2", 0),
        ("1 2 0 0.3", 0),
        ("1 0 1/2 0.3", 0),
    ],
)
def test_exact_elements(arguments, value):
    element = wigner_d(*arguments.split())
    assert isinstance(element, Scalar) and element == value


@pytest.mark.parametrize("two_j", [3, 4])
def test_poles(two_j):
    for _, m1, m2 in elements(two_j):
        indices = halved(two_j), halved(m1), halved(m2)
        assert wigner_d(*indices, 0.0) == int(m1 == m2)
        assert wigner_d(*indices, "pi") == int(m1 == -m2) * (-1) ** ((two_j - m2) // 2)


@pytest.mark.parametrize("two_j", [5, 6])
@pytest.mark.parametrize("twelfths", [1, 4, 7, -10, 18, 29])
def test_exact_and_ball_forms_follow_the_textbook_sum(two_j, twelfths):
    for twice in elements(two_j):
        value = wigner_d(*map(halved, twice), PI * twelfths / 12)
        assert isinstance(value, Ball) == bool(two_j * twelfths % 2)
        with working_precision(200):
            ours = value.enclosure(50) if isinstance(value, Ball) else ball_of(value)
            assert abs(ours - wigner_d_plain(*twice, arb.pi() * twelfths / 12)) < 1e-45


@pytest.mark.parametrize(
    ("twice", "beta"),
    [
        ((2000, 600, -14), 1.0),
        ((2000, 0, 0), math.pi / 2),
        ((1999, 1999, 1), 0.7),
        ((1999, 801, -799), 0.5),
        ((2000, 0, 2), 1e-200),
        ((2000, 4, -2), math.pi),
        ((7, 3, -1), 1e300),
        ((7, -3, 5), -2.5),
        ((4, 2, -2), 1e-160),
    ],
)
def test_correct_rounding_in_tails_and_beside_the_poles(twice, beta):
    with working_precision(3000):
        expected = rounded(wigner_d_plain(*twice, arb(beta)), nearest_double)
    assert expected
    assert float(wigner_d(*map(halved, twice), beta)) == expected


def test_values_a_hair_from_a_tie_among_the_subnormals():
    # sin(x) is just under x, so these would go to the even neighbour if the hair were lost.
    assert float(wigner_d(0.5, -0.5, 0.5, 3 * 5e-324)) == 5e-324
    assert float(wigner_d(0.5, 0.5, -0.5, 5e-324)).hex() == "-0x0.0p+0"


def test_an_exact_tie_goes_to_even():
    assert float(wigner_d(1, 0, 0, sympy.acos(sympy.Rational(2**53 + 3, 2**54)))) == 0.5 + 2**-52


def test_digits_far_below_the_doubles():
    assert wigner_d(1000, -1000, 1000, "2e-300").digits(5) == "1.0000e-600000"


def test_angles_with_exact_cosines():
    assert wigner_d(2, 0, 0, sympy.acos(1 / sympy.sqrt(3))) == 0
    assert wigner_d(1, 1, 0, sympy.acos(THIRD)) == Scalar("-2/3")
    assert wigner_d("1/2", "1/2", "-1/2", 2 * sympy.acos(THREE_FIFTHS)) == Scalar("-4/5")
    assert wigner_D(2, 2, 0, sympy.acos(THREE_FIFTHS), "pi/2", 1) == sqrt(6) * (-7 - 24 * I) / 100
    assert wigner_D(0.5, 0.5, 0.5, 2 * sympy.acos(THREE_FIFTHS), 0, "pi") == (-4 - 3 * I) / 5


@pytest.mark.parametrize(("m1", "m2", "turns"), [(4, -3, 1), (2.5, -1.5, 2), (3, -1, 2)])
def test_two_azimuths_with_exact_cosines_give_an_exact_phase(m1, m2, turns):
    alpha, gamma = (turns * sympy.acos(sympy.sqrt(square) / 3) for square in (2, 5))
    value = wigner_D(m1, m1, m2, alpha, "pi/2", gamma)
    phase = cmath.exp(-1j * (m1 * float(alpha) + m2 * float(gamma)))
    assert isinstance(value, Scalar)
    assert abs(complex(value) - phase * float(wigner_d(m1, m1, m2, "pi/2"))) < 1e-15


def test_phases_of_D():
    assert wigner_D(1, 1, 0, "pi/2", "pi/2", 0.3) == I / sqrt(2)
    assert wigner_D(1, 0, 1, 0.3, "pi/2", "pi/2") == -I / sqrt(2)
    expected = cmath.exp(-1.5j * 0.2 + 0.5j * 0.9) * float(wigner_d(1.5, 1.5, -0.5, 0.4))
    assert abs(complex(wigner_D(1.5, 1.5, -0.5, 0.2, 0.4, 0.9)) - expected) < 1e-16
    expected = cmath.exp(-0.5j * math.acos(1 / 3))
    assert abs(complex(wigner_D(0.5, 0.5, 0.5, sympy.acos(THIRD), 0, 0)) - expected) < 1e-15


def test_parts_that_vanish_are_exactly_zero():
    assert wigner_D(2, 1, -1, 0.3, 0.4, 0.3).imag == 0
    assert wigner_D(2, 1, 1, "pi/5", 0.4, "3pi/10").real == 0
    assert spherical_harmonic(3, 0, 0.4, 0.3).imag == 0
    assert spherical_harmonic(3, 1, 0.4, "pi/2").real == 0
    assert spherical_harmonic(3, 1, 0.0, 0.3) == 0
    assert spherical_harmonic(3, 2, "pi/2", 0.3) == 0
    assert spherical_harmonic(3, 4, 0.1, 0.3) == 0


def test_harmonics_at_the_poles():
    assert spherical_harmonic(1000, 0, 0, 0.3) == sqrt(2001 / (4 * PI))
    assert spherical_harmonic(3, 0, "pi", 0.3) == -sqrt(7 / (4 * PI))


@pytest.mark.parametrize(("l", "m"), [(0, 0), (1, 1), (1, -1), (4, -3), (5, 2), (700, 151)])
def test_harmonics_against_mpmath(l, m):
    with mpmath.workdps(50):
        expected = complex(mpmath.spherharm(l, m, 2.25, -0.75))
    assert complex(spherical_harmonic(l, m, 2.25, -0.75)) == expected


def test_symbolic_angles_keep_the_callers_symbols():
    a, b, c = sympy.Symbol("a"), sympy.Symbol("b", positive=True), sympy.Dummy("c")
    phase = sympy.exp(sympy.I * (c / 2 - a / 2))
    assert wigner_D("1/2", "1/2", "-1/2", a, b, c) == -sympy.sin(b / 2) * phase
    assert wigner_d(1, 2, 0, b) is sympy.S.Zero
    assert spherical_harmonic(0, 0, a, b) == 1 / sympy.sqrt(4 * sympy.pi)
    formula = spherical_harmonic(4, -1, b, a).subs({b: sympy.pi / 3, a: sympy.pi / 2})
    assert Scalar(formula) == spherical_harmonic(4, -1, "pi/3", "pi/2")
    formula = spherical_harmonic(4, -1, "pi/3", a).subs(a, sympy.pi / 2)
    assert Scalar(formula) == spherical_harmonic(4, -1, "pi/3", "pi/2")


def test_only_exact_angles_give_a_formula():
    assert sympy.sympify(wigner_d("1/2", "1/2", "1/2", "pi/7")) == sympy.cos(sympy.pi / 14)
    assert sympy.sympify(wigner_d("1/2", "1/2", "1/2", "0.1")) == sympy.cos(sympy.Rational(1, 20))
    assert sympy.sympify(wigner_d("1/2", "1/2", "1/2", 0.1)).is_Float
