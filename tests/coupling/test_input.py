"""Every public coefficient function takes every kind of number, and names what it refuses."""

import inspect
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
import sympy

import oracle
from oracle.cli.value import FUNCTIONS

NAMES = [*FUNCTIONS, *(name for name in dir(oracle) if "_every_" in name)]
REALS = {"alpha", "beta", "gamma", "theta", "phi", "x"}
NO_NUMBERS = [float("nan"), float("inf"), True, numpy.True_, None, [1], "", "1 +", "1/0", 1j]
NO_NUMBERS += [numpy.float64("nan"), numpy.ones(2), sympy.oo, sympy.nan, sympy.I, b"1"]
NO_HALVES = [0.3, 0.25, 0.5000000000000001, Fraction(1, 3), "1/4", "x", sympy.pi, sympy.Symbol("j")]


def call(name, **changes):
    function = getattr(oracle, name)
    return function(**dict.fromkeys(inspect.signature(function).parameters, 1) | changes)


@pytest.mark.parametrize("name", NAMES)
def test_bad_arguments_are_named(name):
    for argument in inspect.signature(getattr(oracle, name)).parameters:
        bad = list(NO_NUMBERS)
        if argument not in REALS:
            bad += [*NO_HALVES, 10**12, -(10**12), 1e308, 10**5000]
            bad += [] if argument.startswith("m") else [-1, -0.5, "-1/2", Fraction(-1, 2)]
        for value in bad:
            with pytest.raises((ValueError, TypeError), match=rf"(^|of ){argument} ") as refusal:
                call(name, **{argument: value})
            assert isinstance(refusal.value, oracle.OracleError)


@pytest.mark.parametrize(
    "convert",
    [
        Fraction,
        str,
        float,
        numpy.float64,
        numpy.float32,
        sympy.Rational,
        lambda x: sympy.Float(float(x)),
        lambda x: Decimal(float(x)),
        lambda x: numpy.array(float(x)),
    ],
)
def test_types_of_number(convert):
    arguments = map(Fraction, ["3/2", "-1/2", "1", "1", "1/2", "1/2"])
    assert oracle.clebsch_gordan(*map(convert, arguments)).signed_square == Fraction(1, 6)


def test_mixed_and_narrow_types():
    assert oracle.wigner_3j(2, numpy.float64(6), 4.0, 0, -0.0, 0).signed_square == Fraction(5, 143)
    assert oracle.wigner_6j(*[numpy.int8(100)] * 6) == oracle.wigner_6j(*[100] * 6)


@pytest.mark.parametrize(
    ("name", "argument"),
    [("gaunt", "l1"), ("gaunt", "l2"), ("gaunt", "l3"), ("spherical_harmonic", "l")]
    + [(name, rank) for name in FUNCTIONS if "coefficient" in name for rank in ("j1", "j2", "L")],
)
def test_half_odd_ranks(name, argument):
    with pytest.raises(ValueError, match=f"{argument} must be a whole number, not 3/2"):
        call(name, **{argument: 1.5})


@pytest.mark.parametrize(
    ("name", "argument", "limit"),
    [
        ("wigner_6j", "j4", "j"),
        ("wigner_3j", "m2", "j"),
        ("wigner_9j", "j8", "j_9j"),
        ("wigner_d", "j", "j_rotation"),
        ("wigner_D", "j", "j_rotation"),
        ("wigner_6j_every_j3", "j5", "j_family"),
        ("clebsch_gordan_every_m1", "j", "j_family"),
    ],
)
def test_limits_are_inclusive_and_can_be_raised(name, argument, limit):
    sign = -1 if argument.startswith("m") else 1
    with oracle.limits(**{limit: 3}):
        call(name, **{argument: sign * 3})
        with pytest.raises(oracle.LimitError, match=f"limit {limit} = 3"):
            call(name, **{argument: sign * 3.5})
        with oracle.limits(**{limit: 4}):
            call(name, **{argument: sign * 3.5})


def test_coefficients_load_nothing_heavy():
    source = """
import sys, oracle
repr(oracle.wigner_6j(*[200] * 6)), oracle.wigner_3j(2, 6, 4, 0, 0, 0).digits()
assert "flint" not in sys.modules
complex(oracle.spherical_harmonic(3, 1, 0.1, "pi/3")), float(oracle.gaunt(1, 1, 2, 0, 0, 0))
assert not {"sympy", "hypothesis", "matplotlib", "pytest", "numpy"} & set(sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", source]).returncode == 0
