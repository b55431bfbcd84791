"""Angular momenta as users give them, turned into the doubled integers that kernels take."""

from fractions import Fraction

from oracle.bounds import limit, require_within
from oracle.errors import InputError, InputTypeError
from oracle.exact.rationals import to_rational


def doubled(value: object, name: str) -> int:
    """Twice a whole or half-odd number of either sign, such as an m."""
    if type(value) is int:
        twice = 2 * value
    else:
        rational = to_rational(value, name)
        if rational is None:
            raise InputTypeError(f"{name} must be a whole or half-odd number, not {value!r}")
        if rational.denominator > 2:
            raise InputError(f"{name} must be a multiple of 1/2, not {value!r}")
        twice = int(2 * rational)
    if abs(twice) > 2 * limit("j"):
        require_within("j", (abs(twice) + 1) // 2, f"the size of {name}")
    return twice


def doubled_spin(value: object, name: str) -> int:
    """Twice an angular momentum, which may not be negative."""
    twice = doubled(value, name)
    if twice < 0:
        raise InputError(f"{name} must not be negative, but is {half_text(twice)}")
    return twice


def halved(twice: int) -> int | Fraction:
    return Fraction(twice, 2) if twice % 2 else twice // 2


def half_text(twice: int) -> str:
    return f"{twice}/2" if twice % 2 else str(twice // 2)
