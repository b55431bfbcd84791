"""Checking the angular momenta of a whole call at once."""

from fractions import Fraction
from typing import Any

from oracle.bounds import limit
from oracle.errors import InputError
from oracle.exact.half_integers import doubled, doubled_spin, half_text


def doubled_arguments(names: str, *values: Any) -> list[int]:
    """Twice each value. `names` has a word for each; one that starts with m may be negative."""
    # At small j the checks cost as much as the sum, so the commonest types skip the general route.
    twice = []
    for value in values:
        kind = type(value)
        if kind is int:
            twice.append(2 * value)
        elif kind is Fraction and (ratio := value.as_integer_ratio())[1] <= 2:
            twice.append(2 * ratio[0] // ratio[1])
        elif kind is float and (2 * value).is_integer():
            twice.append(int(2 * value))
        else:
            return doubled_arguments_plain(names, *values)
    largest = 2 * limit("j")
    for name, value in zip(names.split(), twice, strict=True):
        if not (-largest if name[0] == "m" else 0) <= value <= largest:
            return doubled_arguments_plain(names, *values)
    return twice


def doubled_arguments_plain(names: str, *values: object) -> list[int]:
    return [
        doubled(value, name) if name[0] == "m" else doubled_spin(value, name)
        for name, value in zip(names.split(), values, strict=True)
    ]


def require_whole(**two_ranks: int) -> None:
    """Refuse a half-odd rank: there is no such harmonic or tensor operator."""
    for name, twice in two_ranks.items():
        if twice % 2:
            raise InputError(f"{name} must be a whole number, not {half_text(twice)}")
