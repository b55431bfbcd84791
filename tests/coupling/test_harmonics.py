"""Real harmonics, real Gaunt coefficients, Legendre functions and coherent states: their forms."""

import math
from fractions import Fraction

import numpy as np
import pytest
import sympy

import oracle
from oracle import Ball, InputError, LimitError, Scalar

THETA, PHI, X = sympy.symbols("theta phi x", real=True)


def test_real_harmonics_of_degree_one_are_y_z_and_x():
    sin, cos = sympy.sin(THETA), sympy.cos(THETA)
    for m, coordinate in zip(
        (-1, 0, 1), (sin * sympy.sin(PHI), cos, sin * sympy.cos(PHI)), strict=True
    ):
        formula = oracle.real_spherical_harmonic(1, m, THETA, PHI)
        assert sympy.simplify(formula - sympy.sqrt(3 / (4 * sympy.pi)) * coordinate) == 0


@pytest.mark.parametrize(
    "arguments", [(3, -2, 1.0, 0.0), (3, 1, 1.0, "pi/2"), (3, 4, 1.0, 1.0), (3, 0.5, 1, 1)]
)
def test_a_real_harmonic_that_vanishes_is_an_exact_zero(arguments):
    value = oracle.real_spherical_harmonic(*arguments)
    assert isinstance(value, Scalar) and not value


@pytest.mark.parametrize(
    "arguments",
    [
        (1, 1, 1, 0, 0, 0),
        (2, 2, 2, 1, 1, 1),
        (1, 1, 4, 0, 0, 0),
        (1, 1, 2, 2, 0, 2),
        (1, 1, 2, 0.5, 0.5, 1),
    ],
)
def test_real_gaunt_selection_rules(arguments):
    assert oracle.real_gaunt(*arguments) == 0


@pytest.mark.parametrize("m", range(-4, 5))
def test_legendre_formulas_are_sympys(m):
    assert sympy.simplify(oracle.associated_legendre(4, m, X) - sympy.assoc_legendre(4, m, X)) == 0


@pytest.mark.parametrize(
    ("m", "x", "kind"),
    [
        (1, 0.5, Scalar),
        (1, "3/7", Scalar),
        (1, -1.0, Scalar),
        (1, sympy.sqrt(2) / 2, Scalar),
        (2, sympy.cos(sympy.pi / 12), Scalar),
        (1, sympy.cos(sympy.pi / 12), Ball),
        (1, 1 / sympy.pi, Ball),
        (-3, sympy.cos(1), Ball),
        (1, Fraction(10**60 + 7, 3 * 10**60 + 1), Ball),
        (2, 0.3, Ball),
        (0, 1e-300, Ball),
    ],
)
def test_legendre_is_exact_where_x_allows(m, x, kind):
    value = oracle.associated_legendre(5, m, x)
    point = x if isinstance(x, sympy.Expr) else sympy.Rational(x)
    assert isinstance(value, kind)
    assert float(value) == float(sympy.assoc_legendre(5, m, point).evalf(60))


def test_a_legendre_value_that_is_a_tie_rounds_to_even():
    for x in (k / 2**26 for k in range(2**20 + 1, 2**20 + 40, 2)):
        exact = 3 * (1 - Fraction(x) ** 2)
        assert exact.numerator.bit_length() == 54
        assert float(oracle.associated_legendre(2, 2, x)) == float(exact)


def test_a_legendre_value_too_long_to_write_is_a_ball():
    value = oracle.associated_legendre(1000, 2, "1e-300")
    assert isinstance(value, Ball) and float(value) == float(oracle.associated_legendre(1000, 2, 0))


def test_legendre_beyond_the_range_of_doubles():
    value = oracle.associated_legendre(200, 200, 0.1)
    assert float(value) == math.inf and value.digits(4) == "1.849e+433"


def test_coherent_states_convert_to_numpy():
    ket = oracle.coherent_state("5/2", 1.0, 2.0)
    assert ket.shape == (6,) and ket.dtype == object
    rounded = np.array(ket, dtype=complex)
    assert np.vdot(rounded, np.arange(2.5, -3, -1) * rounded) == pytest.approx(2.5 * math.cos(1))
    assert list(oracle.coherent_state(0, 1.0, 2.0)) == [1]
    up, down = oracle.coherent_state("1/2", THETA, 0)
    assert (up, down) == (sympy.cos(THETA / 2), sympy.sin(THETA / 2))


@pytest.mark.parametrize(
    ("name", "arguments", "error", "cause"),
    [
        ("associated_legendre", (2, 0, 1 + 2**-52), InputError, "between -1 and 1"),
        ("associated_legendre", (2, 5, -2), InputError, "between -1 and 1"),
        ("associated_legendre", (2, 0, sympy.exp(1)), InputError, "between -1 and 1"),
        ("associated_legendre", (2, 0, math.nan), InputError, "x must be finite"),
        ("associated_legendre", (2, 0, 0.5j), InputError, "x must be real"),
        ("associated_legendre", (1.5, 0.5, 0), InputError, "l must be a whole"),
        ("associated_legendre", (10_001, 0, 0), LimitError, "j_rotation"),
        ("real_spherical_harmonic", (-1, 0, 0, 0), InputError, "l must not be negative"),
        ("real_gaunt", (1, 0.5, 0.5, 0, 0, 0), InputError, "l2 must be a whole"),
        ("coherent_state", (0.3, 0, 0), InputError, "J must be a multiple"),
        ("coherent_state", (10_001, 0, 0), LimitError, "j_rotation"),
    ],
)
def test_refusals(name, arguments, error, cause):
    with pytest.raises(error, match=cause):
        getattr(oracle, name)(*arguments)
