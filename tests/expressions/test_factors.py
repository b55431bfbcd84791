"""The factor of a convention is read by the same grammar, with tokens and a meaning of its own."""

import pytest

from oracle.conformance.judging.factors import read_factor
from oracle.errors import InputError


def value(text):
    return read_factor(text, "f", ["j", "m"])({"j": 1.5, "m": -0.5})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(-1)^(j-m)*sqrt(2j+1)", 2),
        ("-2^2", -4),
        ("2**-1*3", 1.5),
        ("2^3^2", 512),
        ("1/2j", 0.75),
        ("1 - --m - 1_0", -8.5),
        ("abs(m)^2*i", 0.25j),
        ("(-1)^m", -1j),
        ("sqrt(-4)", 2j),
        ("(-4)^0.5", 2j),
        ("sqrt(m*m*-16)", 2j),
    ],
)
def test_meaning(text, expected):
    assert value(text) == expected


@pytest.mark.parametrize(
    "text", ["", "+j", "j m", "2.5j", "j(2)", "sqrt 2", "exp(1)", "k", "(j", "j//2", "01", "9^9^9"]
)
def test_refusals(text):
    with pytest.raises(InputError, match="cannot read the factor"):
        value(text)
