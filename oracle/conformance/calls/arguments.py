"""The arguments of a call, in the form in which the checker holds them."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from oracle.exact.half_integers import half_text

Kind = Literal[
    "j",  # a doubled int, not negative
    "m",  # a doubled int
    "spins",  # a tuple of doubled ints
    "polar",  # a float from 0 to pi
    "azimuth",  # any float: a turn about z
    "tilt",  # any float: a turn about y
    "cosine",  # a float from -1 to 1
    "time",
    "polars",  # a tuple of polar angles
    "azimuths",
    "points",  # a tuple of (polar, azimuth), one for each spin
    "matrix",  # an Array
    "coefficients",  # an Array
]
ARRAY_KINDS: tuple[Kind, ...] = ("matrix", "coefficients")
Arguments = tuple[Any, ...]
Complexes = NDArray[np.complex128]


class Array:
    """Complex numbers that cannot change, made when first needed.

    `structure` and `norm` say in which regions it lies, so that it need not be made to be placed.
    """

    def __init__(
        self, make: Callable[[], Any], structure: str = "general", norm: float = 1.0
    ) -> None:
        self._make, self.structure, self.norm = make, structure, norm

    @cached_property
    def numbers(self) -> Complexes:
        # Adding 0 turns -0.0 into 0.0, which would otherwise give equal arrays different ids.
        numbers: Complexes = np.ascontiguousarray(self._make(), dtype=complex) + 0
        numbers.flags.writeable = False
        return numbers

    @property
    def shape(self) -> tuple[int, ...]:
        return self.numbers.shape

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return np.array(self.numbers, dtype, copy=copy)

    def __reduce__(self) -> tuple[Any, ...]:
        return frozen, (self.numbers, self.structure)

    @cached_property
    def text(self) -> str:
        return argument_text(self.numbers.tolist())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Array) and self.text == other.text

    def __hash__(self) -> int:
        return hash(self.text)


def frozen(array: Any, structure: str = "general") -> Array:
    numbers = np.array(array, dtype=complex)
    return Array(lambda: numbers, structure, float(np.abs(numbers).max(initial=0)) or 1.0)


def dimension(two_spins: Sequence[int]) -> int:
    return math.prod(two_spin + 1 for two_spin in two_spins)


def array_shape(kind: str, two_spins: Sequence[int]) -> tuple[int, ...]:
    if kind == "matrix":
        return (dimension(two_spins),) * 2
    return tuple((two_spin + 1) ** 2 for two_spin in two_spins)


def nested(function: Callable[[Any], Any], value: Any, container: Any = list) -> Any:
    """Apply `function` to each leaf of nested lists or tuples."""
    if isinstance(value, list | tuple):
        return container(nested(function, item, container) for item in value)
    return function(value)


def argument_text(argument: Any) -> str:
    if isinstance(argument, int):
        return half_text(argument)
    if isinstance(argument, tuple | list):
        return f"[{','.join(map(argument_text, argument))}]"
    if isinstance(argument, complex):
        real, imaginary = (repr(part).removesuffix(".0") for part in (argument.real, argument.imag))
        return f"{real}+{imaginary}i".replace("+-", "-") if argument.imag else real
    return argument.text if isinstance(argument, Array) else repr(argument)
