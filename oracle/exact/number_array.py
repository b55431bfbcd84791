"""The arrays in which exact numbers and balls are returned."""

from functools import partial
from typing import Any

import numpy
from numpy.typing import ArrayLike, NDArray

from oracle.exact.number import with_doubles_for_tolerances


class NumberArray(numpy.ndarray[Any, numpy.dtype[numpy.object_]]):
    """An array of objects that `numpy.isclose` takes, as it takes no plain one."""

    def __array_function__(self, function: Any, _types: Any, arguments: Any, options: Any) -> Any:
        return as_ours(with_doubles_for_tolerances(function, arguments, options))

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        """A sum is a number, and an array of doubles or of bools is a plain one."""
        if return_scalar:
            return array[()]
        return array.view(NumberArray if array.dtype == object else numpy.ndarray)

    def _part(self, name: str) -> Any:
        """NumPy would call every object real."""
        if self.dtype != object:
            return getattr(self.view(numpy.ndarray), name)
        return numpy.frompyfunc(partial(_part_of, name), 1, 1)(self)

    real = property(partial(_part, name="real"))
    imag = property(partial(_part, name="imag"))

    def __repr__(self) -> str:
        return repr(self.view(numpy.ndarray))


def _part_of(name: str, number: Any) -> Any:
    return getattr(number, name) if hasattr(number, name) else number.as_real_imag()[name == "imag"]


def as_ours(result: Any) -> Any:
    """What NumPy made of our numbers; an array of objects can then still be compared."""
    is_plain = type(result) is numpy.ndarray and result.dtype == object
    return number_array(result) if is_plain else result


def number_array(numbers: ArrayLike) -> NDArray[numpy.object_]:
    return numpy.asarray(numbers, object).view(NumberArray)
