"""Correct rounding of rationals, to a double and to decimal digits."""

import math
from decimal import Decimal

from gmpy2 import mpq

from oracle.bounds import require_within
from oracle.errors import InputError


def require_digits(digits: int) -> None:
    if type(digits) is not int or digits < 1:
        raise InputError(f"digits must be a positive whole number, not {digits!r}")
    require_within("digits", digits, "the number of digits")


def bits_for(digits: int) -> int:
    """Working precision with which to first try for this many digits."""
    require_digits(digits)
    return spare_bits_for(digits)


def spare_bits_for(digits: int) -> int:
    """The same for a number of our own choosing, which guard digits may take past the limit."""
    return math.ceil(digits * math.log2(10)) + 32


def nearest_double(value: mpq) -> float:
    """Round to nearest, ties to even, through the subnormals and over to infinity."""
    try:
        return int(value.numerator) / int(value.denominator)  # Python rounds this correctly
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def nearest_decimal(value: mpq, digits: int) -> Decimal:
    """Round to this many significant digits, ties to even."""
    if not value:
        return Decimal(0)
    size = abs(value)
    # num_digits may count one too many, so start below the true exponent and climb.
    exponent = size.numerator.num_digits() - size.denominator.num_digits() - digits - 2
    scaled = size / mpq(10) ** exponent
    while round(scaled) >= mpq(10) ** digits:
        scaled /= 10
        exponent += 1
    return Decimal(f"{'-' if value < 0 else ''}{round(scaled)}E{exponent}")
