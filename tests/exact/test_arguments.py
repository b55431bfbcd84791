import math
from fractions import Fraction

import numpy
import pytest
import sympy

import oracle
from oracle.bounds import limit
from oracle.exact.ball import Ball
from oracle.exact.half_integers import doubled, doubled_spin, half_text, halved
from oracle.exact.quaternions import as_quaternion
from oracle.exact.reals import real_argument
from oracle.exact.scalar import PI, Scalar


@pytest.mark.parametrize(
    "value", ["-3/2", "-1.5", -1.5, Fraction(-3, 2), sympy.Rational(-3, 2), numpy.float32(-1.5)]
)
def test_half_integers_of_every_type(value):
    assert doubled(value, "m") == -3


def test_halving():
    assert [half_text(n) for n in (-3, -2, 0, 1)] == ["-3/2", "-1", "0", "1/2"]
    assert [halved(n) for n in (4, -1)] == [2, Fraction(-1, 2)] and type(halved(4)) is int
    assert doubled_spin(0, "j") == 0


@pytest.mark.parametrize("value", [-1, "-1/2", 0.3, "1/3", math.nan, True, None, 1j, "x", 10**12])
def test_a_bad_spin_is_refused_by_name(value):
    with pytest.raises((ValueError, TypeError), match="j7"):
        doubled_spin(value, "j7")


@pytest.mark.parametrize("value", [11, "-21/2"])
def test_a_refusal_gives_the_size_rounded_up(value):
    with oracle.limits(j=10), pytest.raises(oracle.LimitError, match="size of m is 11,"):
        doubled(value, "m")


def test_limits_change_inside_a_block_only():
    usual = limit("j")
    with oracle.limits(j=3), oracle.limits(spins=1):
        assert doubled(-3, "m") == -6
        with pytest.raises(oracle.LimitError, match="past the limit j = 3"):
            doubled("-7/2", "m")
    assert limit("j") == usual


@pytest.mark.parametrize("changes", [{"jay": 1}, {"j": 0}, {"j": 1.5}])
def test_a_bad_limit_is_refused(changes):
    with pytest.raises(oracle.InputError, match="limit"), oracle.limits(**changes):
        pass


@pytest.mark.parametrize("twelfths", range(-25, 26))
def test_multiples_of_a_twelfth_of_pi_are_exact(twelfths):
    angle = sympy.pi * twelfths / 12
    expected = Scalar(sympy.cos(angle)), Scalar(sympy.sin(angle))
    assert real_argument(2 * angle, "beta").cos_sin(Fraction(1, 2)) == expected


@pytest.mark.parametrize(
    ("text", "multiple"), [("pi", 1), ("-pi/2", "-1/2"), ("3*pi/4", "3/4"), (" 0.5 π ", "1/2")]
)
def test_angles_as_text(text, multiple):
    assert real_argument(text, "beta").scalar == PI * Scalar(multiple)


def test_other_angles():
    right_triangle = real_argument(sympy.acos(sympy.Rational(3, 5)), "beta")
    assert right_triangle.cos_sin() == (Fraction(3, 5), Fraction(4, 5))
    assert real_argument(sympy.acos((1 + sympy.sqrt(2)) / 4), "beta").cos_sin() is None
    assert real_argument("pi/24", "beta").cos_sin() is real_argument(1, "beta").cos_sin() is None
    assert real_argument(sympy.acos(sympy.Rational(1, 3)), "b").cos_sin(Fraction(1, 3)) is None
    floats = [real_argument(x, "b").is_float for x in (0.3, sympy.Float(0.3), 3, "0.3", sympy.pi)]
    assert floats == [True, True, False, False, False]
    own = sympy.Symbol("x")
    assert real_argument(own, "b").to_sympy() is own and real_argument(2, "b").to_sympy() == 2
    symbolic = [real_argument(x, "b").is_symbolic for x in (own, sympy.sin(own), sympy.sin(1), 1)]
    assert symbolic == [True, True, False, False]


@pytest.mark.parametrize(
    "value",
    [
        sympy.E + sympy.cbrt(2) * sympy.pi,
        sympy.log(3) * 2,
        sympy.atan(2) - sympy.exp(-3),
        sympy.pi / 7,
    ],
)
def test_constant_expressions_are_enclosed(value):
    assert float(Ball(real_argument(value, "t").ball)) == float(value.n(40))


@pytest.mark.parametrize("value", [1j, sympy.I, sympy.acos(2), sympy.oo, sympy.nan, math.inf])
def test_an_angle_must_be_real_and_finite(value):
    with pytest.raises(oracle.InputError, match="beta"):
        real_argument(value, "beta")


def test_a_function_without_an_error_bound_is_refused():
    with pytest.raises(oracle.InputError, match="rigorous"):
        real_argument(sympy.erf(1), "t").ball()


@pytest.mark.parametrize("quaternion", numpy.eye(4, dtype=int).tolist())
def test_a_quaternion_needs_one_component_only(quaternion):
    assert list(as_quaternion(quaternion)) == quaternion


def test_a_name_as_text_is_a_symbol():
    assert real_argument("t", "t").scalar.symbols == {"t"}
    assert real_argument("0.1", "t").scalar == Fraction(1, 10)
