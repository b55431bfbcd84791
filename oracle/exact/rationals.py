"""Exact rational values of the number types that users hold."""

import numbers
import re
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any

from gmpy2 import mpq, mpz

from oracle.bounds import require_within
from oracle.errors import InputError, InputTypeError

_RATIO = re.compile(r"([+-]?[0-9]+)\s*/\s*([0-9]+)")
_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)\.?([0-9]*)(?:[eE]([+-]?[0-9]+))?")


def rational_from_text(text: str) -> mpq | None:
    """`3/2`, `0.1` or `1e-3` as the rational that it spells; None for any other text."""
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    if ratio := _RATIO.fullmatch(text):
        denominator = mpz(ratio[2])
        return mpq(mpz(ratio[1].lstrip("+")), denominator) if denominator else None
    if decimal := _DECIMAL.fullmatch(text):
        sign, whole, fraction, exponent_text = decimal.groups()
        exponent = int(mpz((exponent_text or "0").lstrip("+")))
        require_within("exponent", abs(exponent), "the exponent of a number")
        magnitude = mpz(whole + fraction) * mpq(10) ** (exponent - len(fraction))
        return -magnitude if sign == "-" else magnitude
    return None


def to_rational(value: Any, name: str) -> mpq | None:
    """The exact value of a real rational of any type, a float meaning its binary value.

    None for what is no such number. A bool, NaN, an infinity and unreadable text are refused.
    """
    if type(value) in (int, mpq, mpz, Fraction):
        return mpq(value)
    numpy = sys.modules.get("numpy")
    if numpy and isinstance(value, numpy.ndarray) and value.ndim == 0:
        value = value[()]
    if isinstance(value, bool) or (numpy and isinstance(value, numpy.bool_)):
        raise InputTypeError(f"{name} must be a number, not the bool {value}")
    if isinstance(value, str | Decimal):
        rational = rational_from_text(str(value))
        if rational is None:
            raise InputError(f"{name} must be a number such as 2, 3/2 or 0.5, not {value!r}")
        return rational
    if isinstance(value, numbers.Rational):
        return mpq(int(value.numerator), int(value.denominator))
    if hasattr(value, "as_rational"):
        return value.as_rational()
    try:
        if hasattr(value, "as_integer_ratio"):
            return mpq(*map(int, value.as_integer_ratio()))
        if isinstance(value, numbers.Real | numbers.Number) and hasattr(value, "_mpf_"):
            return _binary_value(*value._mpf_)
    except (ValueError, OverflowError):
        raise InputError(f"{name} must be finite, not {value!r}") from None
    return None


def _binary_value(negative: int, mantissa: int, exponent: int, _bits: int) -> mpq:
    if not mantissa and exponent:  # how mpmath stores NaN and the infinities
        raise ValueError
    return (-1) ** negative * mpz(mantissa) * mpq(2) ** exponent
