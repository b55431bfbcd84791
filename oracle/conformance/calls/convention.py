"""A way in which an implementation may differ from us on purpose.

Each is stated once, and serves both to undo a declared convention and to test a diagnosis.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from oracle.conformance.calls.arguments import Arguments

Rewrite = Callable[[Arguments], Arguments]
Distortion = Callable[[Arguments, Any], Any]


def same_arguments(arguments: Arguments) -> Arguments:
    return arguments


def same_value(_arguments: Arguments, value: Any) -> Any:
    return value


@dataclass(frozen=True)
class Convention:
    """`send` writes our arguments their way, and `distort` our value.

    `read` and `restore` are the inverses, where these are not their own. `meaning` follows the
    word "that". `read` raises ValueError for arguments that mean nothing.
    """

    name: str
    meaning: str
    send: Rewrite = same_arguments
    distort: Distortion = same_value
    read: Rewrite | None = None
    restore: Distortion | None = None


# Names and meanings that several families share.
NO_PHASE = "no-condon-shortley", "the Condon-Shortley phase (-1)^m is missing"
SWAPPED_ANGLES = "swapped-angles", "the angles theta and phi are swapped"
MIRRORED_THETA = "mirrored-theta", "the angle theta is mirrored to pi - theta"
MIRRORED_PHI = "mirrored-phi", "the angle phi is mirrored to -phi"
SHIFTED_PHI = "shifted-phi", "the angle phi is shifted by pi"
REVERSED_BASIS = "reversed-basis", "the basis is reversed: m runs from -J up to J"
REVERSED_TIME = "reversed-time", "time is reversed"


def rewriting(positions: Sequence[int], change: Callable[[Any, Arguments], Any]) -> Rewrite:
    """`change(value, all the arguments)` at each of the positions."""
    return lambda arguments: tuple(
        change(value, arguments) if index in positions else value
        for index, value in enumerate(arguments)
    )


def of_value(name: str, meaning: str, change: Callable[[Any], Any]) -> Convention:
    """`change` must be its own inverse."""
    return Convention(name, meaning, distort=lambda _, value: change(value))


def of_sign(name: str, meaning: str, twice_exponent: Callable[..., int]) -> Convention:
    return Convention(name, meaning, distort=lambda a, v: -v if twice_exponent(*a) % 4 else v)


def of_factor(name: str, meaning: str, factor: Callable[..., Any]) -> Convention:
    """`factor` takes the arguments, and is never 0."""
    return Convention(
        name,
        meaning,
        distort=lambda arguments, value: value * factor(*arguments),
        restore=lambda arguments, value: value / factor(*arguments),
    )


CONJUGATED = of_value("conjugated", "the value is complex conjugated", np.conjugate)
TRANSPOSED_RESULT = of_value("transposed", "the result is transposed", np.transpose)
