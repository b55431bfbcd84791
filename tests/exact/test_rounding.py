import decimal
import math
from fractions import Fraction

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from oracle.exact.rounding import nearest_decimal
from oracle.exact.scalar import PI, I, Scalar, sqrt

TINY = sqrt(2) * Fraction(1, 2**3000)
ULP = Fraction(1, 2**52)
SMALLEST = Fraction(1, 2**1074)


@pytest.mark.parametrize(
    ("value", "double"),
    [
        (PI, math.pi),
        (Scalar(1 + ULP / 2), 1.0),
        (Scalar(1 + 3 * ULP / 2), 1 + 2.0**-51),
        (1 + ULP / 2 + TINY, 1 + 2.0**-52),
        (1 + 3 * ULP / 2 - TINY, 1 + 2.0**-52),
        (Scalar(SMALLEST / 2), 0.0),
        (SMALLEST / 2 + TINY, 5e-324),
        (-sqrt(7) * SMALLEST, -1.5e-323),
        (sqrt(2) * 2**1024, math.inf),
        (Scalar(-(2**1024)), -math.inf),
        ((sqrt(2) - 1) ** 200, float((decimal.Decimal(2).sqrt() - 1) ** 200)),
    ],
)
def test_doubles_are_correctly_rounded(value, double):
    assert float(value) == double
    assert complex(value * I + 2) == complex(2, double)


@settings(max_examples=50, derandomize=True, database=None, deadline=None)
@given(st.integers(1, 2**40))
def test_roots_round_as_the_hardware_does(square):
    assert float(sqrt(square)) == math.sqrt(square)


@settings(max_examples=100, derandomize=True, database=None, deadline=None)
@given(st.fractions(), st.integers(1, 12))
def test_digits_round_as_the_decimal_module_does(value, digits):
    expected = decimal.Context(prec=digits).divide(value.numerator, value.denominator)
    assert nearest_decimal(mpq(value), digits) == expected


@pytest.mark.parametrize(
    ("value", "digits", "text"),
    [
        (Scalar("0.125"), 2, "0.12"),
        (Scalar("0.135"), 2, "0.14"),
        (Scalar("9.996"), 3, "10.0"),
        (Scalar("1/2"), 4, "0.5000"),
        (Scalar(0), 5, "0"),
        (-sqrt(2) / 10**400, 5, "-1.4142e-400"),
        (PI - sqrt(-2), 4, "3.142 - 1.414i"),
        (1 + I, 2, "1.0 + 1.0i"),
        (-I * PI, 40, "-3.141592653589793238462643383279502884197i"),
    ],
)
def test_digits(value, digits, text):
    assert value.digits(digits) == text
