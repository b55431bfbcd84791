"""The arrays in which exact numbers and balls are returned."""

from typing import Any

import numpy
from numpy.typing import ArrayLike, NDArray

from oracle.exact.number import with_doubles_for_tolerances


class NumberArray(numpy.ndarray[Any, numpy.dtype[numpy.object_]]):
    """An array of objects that `numpy.isclose` takes, as it takes no plain one."""

    def __array_function__(self, function: Any, _types: Any, arguments: Any, options: Any) -> Any:
        return with_doubles_for_tolerances(function, arguments, options)

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        """A sum is a number, and an array of doubles or of bools is a plain one."""
        if return_scalar:
            return array[()]
        return array.view(NumberArray if array.dtype == object else numpy.ndarray)

    def __repr__(self) -> str:
        return repr(self.view(numpy.ndarray))


def number_array(numbers: ArrayLike) -> NDArray[numpy.object_]:
    return numpy.asarray(numbers, object).view(NumberArray)
