"""Turning a function of numbers into a function of arrays."""

from collections.abc import Callable
from math import isfinite, prod
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from oracle.bounds import require_within
from oracle.errors import InputError, InputTypeError, OracleError
from oracle.exact.argument_types import HalfInteger
from oracle.exact.reals import real_argument

# An array or nested list of whatever the exact function takes, or one such number.
Numbers: TypeAlias = ArrayLike | HalfInteger
Reals: TypeAlias = NDArray[np.float64]
Complexes: TypeAlias = NDArray[np.complex128]


def broadcast(
    compute: Callable[..., Any], kind: type, tail: tuple[int, ...] = (), /, **arguments: Numbers
) -> NDArray[Any]:
    """`compute` at every element of the broadcast arguments; each result has the shape `tail`."""
    arrays = [_objects(value, name) for name, value in arguments.items()]
    try:
        elements = np.broadcast(*arrays)
    except ValueError:
        shapes = (f"{name} {a.shape}" for name, a in zip(arguments, arrays, strict=True) if a.ndim)
        raise InputError(f"these shapes do not broadcast together: {', '.join(shapes)}") from None
    require_within("grid_points", elements.size * prod(tail), "the size of the array")
    results: NDArray[Any] = np.empty((elements.size, *tail), kind)
    for place, element in enumerate(elements):
        try:
            results[place] = compute(*element)
        except OracleError as error:
            if not elements.shape:
                raise
            index = list(map(int, np.unravel_index(place, elements.shape)))
            raise type(error)(f"at index {index}: {error}") from None
    results += 0.0  # a zero has no sign, whichever symmetry gave it
    return results.reshape(elements.shape + tail)[()]


def _objects(value: Numbers, name: str) -> NDArray[np.object_]:
    """As objects, so that a list of mixed types is not coerced to one of them."""
    if np.ma.is_masked(value):
        raise InputError(f"{name} has masked entries; fill or drop them first")
    if isinstance(value, np.ndarray):
        require_within("grid_points", value.size, f"the size of {name}")
    try:
        return np.asarray(value, dtype=object)
    except ValueError:
        raise InputTypeError(f"{name} must be a rectangular array of numbers") from None


def doubles(**reals: Any) -> list[float] | None:
    """The real arguments as doubles, or None if one of them, such as "pi/3", is no double."""
    values = [_double(value, name) for name, value in reals.items()]
    exact = [value for value in values if value is not None]
    return exact if len(exact) == len(values) else None


def _double(value: Any, name: str) -> float | None:
    if type(value) is float and isfinite(value):
        return value
    real = real_argument(value, name)
    if real.is_symbolic:
        raise InputError(f"{name} must be a number in an array, not the formula {value}")
    if real.scalar is None:
        return None
    nearest = float(real.scalar)
    return nearest if isfinite(nearest) and real.scalar == nearest else None
