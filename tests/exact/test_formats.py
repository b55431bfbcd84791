"""`format`, `round` and NumPy, on every kind of number."""

import math
import random
from fractions import Fraction

import mpmath
import numpy
import pytest
from flint import acb, arb

from oracle import Ball, InputError, LimitError, Scalar, SignedRoot, UndecidedError
from oracle.exact.scalar import sqrt, symbol

KINDS = {
    "Scalar": Scalar,
    "SignedRoot": lambda x: SignedRoot(Fraction(x) * abs(Fraction(x))),
    "Ball": lambda x: Ball(lambda: arb(x)),
}
ROOTS_OF_TWO = [sqrt(2), SignedRoot(2), Ball(lambda: arb(2).sqrt())]
FLOATS = [0.0, 0.5, 1.5, -2.5, 0.125, 9.9996, -1e-7, 1e-4, 99999.95, 1e5, 123456789.0, 1e22, 5e-324]
FIELDS = [
    ["", "", "<", "^", "=", "*>", "0=", ",=", "_<", "0<"],
    ["", "+", "-", " "],
    ["", "z"],
    ["", "#"],
    ["", "0"],
    ["", "1", "9", "12", "25"],
    ["", ",", "_"],
    ["", ".0", ".1", ".2", ".5", ".6", ".30"],
    ["", *"eEfFgGn"],
]


def specifications(count):
    draw = random.Random(0)
    for _ in range(count):
        fields = [draw.choice(field) for field in FIELDS]
        if fields[-1] or fields[-2]:
            yield "".join(fields), draw.choice(FLOATS) * draw.choice([1, 1, -draw.random()]) + 0.0


def outcome(value, specification):
    try:
        return format(value, specification)
    except ValueError:
        return "refused"


@pytest.mark.parametrize("kind", KINDS)
def test_a_double_is_formatted_as_python_formats_it(kind):
    for specification, x in specifications(4000):
        assert outcome(KINDS[kind](x), specification) == outcome(x, specification), specification
    assert format(KINDS[kind](-0.125), "+9.1%") == "   -12.5%"
    assert format(KINDS[kind](1234.5), "+,") == "+1,234.5"


@pytest.mark.parametrize("kind", KINDS)
def test_a_double_is_rounded_as_python_rounds_it(kind):
    for x in [*FLOATS, 2.675, -25.0, 35.0]:
        for places in (None, -1, 0, 2, 5):
            ours, theirs = round(KINDS[kind](x), places), round(x, places)
            assert (ours, type(ours)) == (theirs, type(theirs))


@pytest.mark.parametrize("root", ROOTS_OF_TWO, ids=KINDS)
def test_digits_beyond_a_double_are_right(root):
    digits = math.isqrt(8 * 10**120) + 1 >> 1
    assert f"{root:.60f}" == f"1.{str(digits)[1:]}"
    assert round(root * 10**60) == digits
    assert f"{root / 10**500:.3e}" == "1.414e-500"
    assert len(f"{root * 10**5000:,.0f}") == 5001 + 1666
    nearly_a_tie = Fraction(1, 8) + root / 10**100
    assert (f"{nearly_a_tie:.2f}", round(nearly_a_tie, 2)) == ("0.13", 0.13)


def test_complex_numbers_are_formatted_as_python_formats_them():
    for number in (Scalar(0.5 - 1234.25j), Ball(lambda: acb(0.5, -1234.25))):
        for specification in (".1f", "+.3e", ">30,.2f", "g", "010.2f", ".1%"):
            assert outcome(number, specification) == outcome(0.5 - 1234.25j, specification)
        with pytest.raises(TypeError, match="not real"):
            round(number)


def test_padding_alone_keeps_the_exact_text():
    assert f"{sqrt(2)}|{sqrt(2):9}|{symbol('J'):*<3}" == "sqrt(2)|  sqrt(2)|J**"


def test_refusals():
    with pytest.raises(InputError, match="no format for a float"):
        format(sqrt(2), "d")
    with pytest.raises(TypeError, match="until J is given"):
        format(symbol("J"), ".2f")
    for absurd in (lambda: format(sqrt(2), ".999999999f"), lambda: round(sqrt(2), -(10**9))):
        with pytest.raises(LimitError):
            absurd()
    with pytest.raises(UndecidedError, match="one more digit"):
        format(Ball(lambda: arb(2).sqrt() ** 2 / 16), ".2f")


def test_whole_parts_are_exact():
    x = 10**30 - sqrt(2) / 10**30
    assert (math.floor(x), math.ceil(x), int(x), int(-x)) == (
        10**30 - 1,
        10**30,
        10**30 - 1,
        1 - 10**30,
    )


@pytest.mark.parametrize("root", ROOTS_OF_TWO, ids=KINDS)
def test_numpy(root):
    double, floats = math.sqrt(2), numpy.array([1.0, 2.0])
    for result in (floats * root, root * floats):
        assert result.dtype == float and list(result) == [double, 2 * double]
    assert list(root**floats) == list(double**floats)
    floats -= root
    assert list(floats) == [1 - double, 2 - double]
    assert (numpy.cos(root), numpy.round(root, 2)) == (numpy.cos(double), 1.41)
    assert numpy.isclose(1.41421356, root) and not numpy.allclose(root, [double, 1.5])
    assert list(root < numpy.array([1, double])) == [False, True]
    assert list(numpy.array([root], dtype=float)) == [double]
    assert numpy.array([root])[0] is root and numpy.ndim(root) == 0
    exact = [numpy.float64(3) * root, numpy.longdouble(3) * root, (numpy.arange(4) * root)[3]]
    exact += [numpy.abs(root * -3), numpy.sum([root] * 3), numpy.array(3) * root]
    with mpmath.workdps(45):
        assert all(abs(x.to_mpmath(40) - mpmath.sqrt(18)) < 1e-39 for x in exact)
