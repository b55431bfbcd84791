"""Checking the angular momenta of a whole call at once."""

from fractions import Fraction
from math import trunc
from typing import Any

from oracle.bounds import limit
from oracle.errors import InputError
from oracle.exact.half_integers import doubled, doubled_spin, half_text


def doubled_arguments(names: tuple[str, ...], *values: Any) -> list[int]:
    """Twice each value. Only one whose name starts with m may be negative."""
    # At small j the checks cost as much as the sum, so the commonest types skip the general route.
    largest = 2 * limit("j")
    checked: list[int] = []
    for value in values:
        kind = type(value)
        if kind is int:
            twice = value + value
        elif kind is float and (value + value).is_integer():
            twice = trunc(value + value)
        elif kind is Fraction and (ratio := value.as_integer_ratio())[1] <= 2:
            twice = 2 * ratio[0] // ratio[1]
        else:
            break
        if twice > largest or (twice < 0 and (-twice > largest or names[len(checked)][0] != "m")):
            break
        checked.append(twice)
    else:
        return checked
    return doubled_arguments_plain(names, *values)


def doubled_arguments_plain(names: tuple[str, ...], *values: object) -> list[int]:
    return [
        doubled(value, name) if name[0] == "m" else doubled_spin(value, name)
        for name, value in zip(names, values, strict=True)
    ]


def require_whole(**two_ranks: int) -> None:
    """Refuse a half-odd rank: there is no such harmonic or tensor operator."""
    for name, twice in two_ranks.items():
        if twice % 2:
            raise InputError(f"{name} must be a whole number, not {half_text(twice)}")
