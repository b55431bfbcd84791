"""What `Scalar` and `Ball` share: order, `format`, `round`, and their conduct beside NumPy."""

from __future__ import annotations

import numbers
import operator
import sys
from collections.abc import Callable
from decimal import Decimal
from typing import Any, overload

from gmpy2 import mpq, mpz

from oracle.bounds import require_within
from oracle.errors import InputTypeError
from oracle.exact.formatting import Format, padded_text
from oracle.exact.rounding import nearest_double
from oracle.exact.tolerances import is_asked_with_tolerance

_ARITHMETIC = frozenset(
    ("add", "subtract", "multiply", "divide", "power", "square", "negative", "positive")
) | {"absolute", "conjugate"}
_COMPARISONS = frozenset(("equal", "not_equal", "less", "less_equal", "greater", "greater_equal"))
_FUNCTIONS_OF_FLOATS = frozenset(("isclose", "allclose"))


def is_array(value: object) -> bool:
    """Whether it is a NumPy array with an axis, told without importing NumPy."""
    numpy = sys.modules.get("numpy")
    return numpy is not None and isinstance(value, numpy.ndarray) and value.ndim > 0


@numbers.Complex.register
class Number:
    """A number that can be rounded correctly to any number of digits."""

    __slots__ = ()

    @property
    def real(self) -> Number:
        raise NotImplementedError

    @property
    def imag(self) -> Number:
        raise NotImplementedError

    def __complex__(self) -> complex:
        raise NotImplementedError

    def __sub__(self, other: object) -> Number:
        raise NotImplementedError

    def _sign(self) -> int:
        raise NotImplementedError

    def _seems_real(self) -> bool:
        """False only if it is certain to have an imaginary part."""
        raise NotImplementedError

    def _scaled(self, places: int) -> tuple[bool, mpz]:
        """Whether it is negative, and its size x 10^places, rounded to a whole number."""
        raise NotImplementedError

    def _decimal(self, digits: int) -> Decimal:
        """Rounded to so many significant digits."""
        raise NotImplementedError

    def _require_real(self) -> None:
        if not self._seems_real():
            raise InputTypeError(f"{self} is not real")

    def _floating(self) -> float | complex:
        value = complex(self)
        return value if value.imag else value.real

    def __lt__(self, other: object) -> bool:
        return NotImplemented if is_array(other) else (self - other)._sign() < 0

    def __le__(self, other: object) -> bool:
        return NotImplemented if is_array(other) else (self - other)._sign() <= 0

    def __gt__(self, other: object) -> bool:
        return NotImplemented if is_array(other) else (self - other)._sign() > 0

    def __ge__(self, other: object) -> bool:
        return NotImplemented if is_array(other) else (self - other)._sign() >= 0

    def __format__(self, specification: str) -> str:
        if (text := padded_text(self, specification)) is not None:
            return text
        layout = Format.parse(specification)
        if not layout.style and layout.precision is None:  # the shortest digits of its double
            return format(self._floating(), specification)
        return layout.real(self) if self._seems_real() else layout.complex(self.real, self.imag)

    @overload
    def __round__(self, ndigits: None = None) -> int: ...

    @overload
    def __round__(self, ndigits: int) -> float: ...

    def __round__(self, ndigits: int | None = None) -> int | float:
        places = 0 if ndigits is None else operator.index(ndigits)
        require_within("digits", abs(places), "the number of digits")
        self._require_real()
        is_negative, size = self._scaled(places)
        rounded = int(size) if ndigits is None else nearest_double(size / mpq(10) ** places)
        return -rounded if is_negative else rounded

    @property
    def __array__(self) -> Callable[..., Any]:
        """Absent but in a comparison with a tolerance, so that other arrays hold it as it is."""
        if not is_asked_with_tolerance():
            raise AttributeError("__array__")
        double: Callable[..., Any] = sys.modules["numpy"].array(self._floating()).__array__
        return double

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        """Arithmetic stays exact unless an array of floats takes part, and comparisons always."""
        import numpy

        from oracle.exact.number_array import as_ours

        is_exact = ufunc.__name__ in _COMPARISONS or (
            ufunc.__name__ in _ARITHMETIC
            and not any(is_array(each) and each.dtype.kind in "fc" for each in inputs)
        )
        if any(isinstance(each, Number) for each in options.get("out", ())):
            return NotImplemented
        if is_exact:
            inputs = tuple(numpy.asarray(_unboxed(each), dtype=object) for each in inputs)
        else:
            inputs = tuple(map(_as_floating, inputs))
        result = getattr(ufunc, method)(*inputs, **options)
        return result if "out" in options else as_ours(result)

    def __array_function__(
        self, function: Any, _types: Any, arguments: tuple[Any, ...], options: dict[str, Any]
    ) -> Any:
        if function.__name__ in ("round", "around") and arguments and arguments[0] is self:
            return round(self, arguments[1] if arguments[1:] else options.get("decimals", 0))
        return with_doubles_for_tolerances(function, arguments, options)


def with_doubles_for_tolerances(
    function: Any, arguments: tuple[Any, ...], options: dict[str, Any]
) -> Any:
    """NumPy's own `function`. For one that compares with a tolerance, our numbers are rounded."""
    import numpy

    if function.__name__ in _FUNCTIONS_OF_FLOATS:
        arguments = tuple(map(_as_doubles, arguments))
        options = {name: _as_doubles(value) for name, value in options.items()}
    return numpy.empty(0).__array_function__(function, (), arguments, options)


def _as_doubles(value: Any) -> Any:
    import numpy

    if isinstance(value, numpy.ndarray) and value.dtype == object:
        return numpy.array(value, complex)
    return _as_floating(value)


def _as_floating(value: Any) -> Any:
    return value._floating() if isinstance(value, Number) else value


def _unboxed(value: Any) -> Any:
    """A NumPy scalar as a Python one, which will not hand the operation back to NumPy."""
    import numpy

    if is_array(value) or not isinstance(value, numpy.generic | numpy.ndarray):
        return value
    value = value.item()
    if not isinstance(value, numpy.generic):
        return value
    from oracle.exact.scalar import operand  # a long double has no Python type

    return operand(value)
