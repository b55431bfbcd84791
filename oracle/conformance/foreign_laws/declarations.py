"""The conventions that can be declared for the laws: those of `check`, and other units."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from oracle.conformance.calls.arguments import Arguments, Kind
from oracle.conformance.calls.convention import Convention, of_factor, rewriting
from oracle.conformance.calls.function import Function
from oracle.conformance.functions import FUNCTIONS, function_named
from oracle.conformance.judging.translation import Translation, declared
from oracle.errors import InputError
from oracle.files.text import quoted

Change = Callable[[float], float]

_PAULI = "as when Pauli matrices and spin operators are mixed up"
_POLAR: tuple[Kind, ...] = ("polar", "polars", "points")
_TURNING = ("wigner_d", "wigner_D", "coherent_state")
_MOVING = ("evolve", "moyal_rhs")


def _of_angles(
    function: Function, name: str, meaning: str, polar: Change, other: Change = float
) -> Convention:
    changes: dict[str, Callable[[Any], Any]] = {
        "polar": polar,
        "azimuth": other,
        "tilt": other,
        "polars": lambda thetas: tuple(map(polar, thetas)),
        "azimuths": lambda phis: tuple(map(other, phis)),
        "points": lambda points: tuple((polar(theta), other(phi)) for theta, phi in points),
    }

    def send(arguments: Arguments) -> Arguments:
        described = zip(function.kinds, arguments, strict=True)
        return tuple(changes[kind](each) if kind in changes else each for kind, each in described)

    return Convention(name, meaning, send)


def _scaled_angles(function: Function, name: str, meaning: str, unit: float) -> Convention:
    def in_unit(angle: float) -> float:
        return angle / unit

    return _of_angles(function, name, meaning, in_unit, in_unit)


def _at_rate(function: Function, name: str, meaning: str, rate: float) -> Convention:
    if times := function.positions("time"):
        return Convention(name, meaning, rewriting(times, lambda time, _: time / rate))
    return of_factor(name, meaning, lambda *_: rate)


def _units(function: Function) -> Iterator[Convention]:
    """In the order in which they are applied."""
    if function.positions(*_POLAR):
        meaning = "theta is the latitude, counted from the equator"
        yield _of_angles(function, "latitude", meaning, lambda theta: math.pi / 2 - theta)
    if function.positions(*_POLAR, "tilt"):
        yield _scaled_angles(function, "degrees", "angles are in degrees", math.pi / 180)
    if (function.entry or function).name in _TURNING:
        for name, word, unit in (("twice-angles", "twice", 2), ("half-angles", "half", 0.5)):
            yield _scaled_angles(function, name, f"it turns by {word} each angle, {_PAULI}", unit)
    if function.name in _MOVING:
        meaning = "H is in hertz, not in radians per second"
        yield _at_rate(function, "hertz", meaning, math.tau)


def _read_rate(function: Function, text: str) -> Convention:
    try:
        rate = float(text)
    except ValueError:
        rate = math.nan
    if not 0 < rate < math.inf:
        raise InputError(f"a rate is a positive number, as in rate=2, not {quoted(text)}")
    meaning = f"time runs {rate:.15g} times as fast"
    if rate in (2, 0.5):
        meaning += f", {_PAULI}"
    return _at_rate(function, f"rate={rate:.15g}", meaning, rate)


def _units_named(function: Function, names: Sequence[str]) -> list[Convention]:
    units = [each for each in _units(function) if each.name in names]
    if function.name in _MOVING:
        rates = (name.removeprefix("rate=") for name in names if name.startswith("rate="))
        units += [_read_rate(function, rate) for rate in dict.fromkeys(rates)]
    return units


def translations(texts: Sequence[str], offered: Sequence[str]) -> dict[str, Translation]:
    """Read `[FUNCTION:]NAME`s. Without a function, each holds for all those that it fits."""
    functions = [FUNCTIONS[name] for name in offered]
    units: dict[str, list[str]] = {name: [] for name in FUNCTIONS}
    shared = []
    for text in texts:
        scope, _, name = (part.strip() for part in text.rpartition(":"))
        targets = [function_named(scope)] if scope else functions
        if fitting := [function for function in targets if _units_named(function, [name])]:
            for function in fitting:
                units[function.name].append(name)
        else:
            shared.append(text)
    return {
        name: replace(
            each, conventions=(*_units_named(each.function, units[name]), *each.conventions)
        )
        for name, each in declared(shared, functions).items()
    }


def convention_named(text: str) -> Convention | None:
    """That of `FUNCTION:NAME`, if the function has it."""
    function = text.partition(":")[0]
    try:
        return translations([text], [function])[function].conventions[0]
    except InputError:
        return None
