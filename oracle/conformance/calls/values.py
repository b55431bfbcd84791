"""Answers and true values in one form: NumPy arrays of wide complex numbers, 0-d for a scalar."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import gmpy2
import numpy as np
from gmpy2 import mpc, mpfr
from numpy.typing import NDArray

from oracle.conformance.calls.arguments import nested
from oracle.errors import InputError
from oracle.exact.ball import Ball
from oracle.exact.scalar import Scalar, ball_of
from oracle.exact.signed_root import SignedRoot, square_of
from oracle.files.numbers import read_number

Values = NDArray[np.object_]

_BITS = 192
_CERTAIN_DIGITS = 50
# A double printed with this many digits or fewer is read back as that double.
_DOUBLE_DIGITS = 21
_LONG_DECIMAL = re.compile(rf"-?[0-9]\.[0-9]{{{_DOUBLE_DIGITS},99}}e[+-]?[0-9]{{1,8}}")


@contextmanager
def wide_arithmetic() -> Iterator[None]:
    """Needed wherever values are made or changed. It also decorates a function."""
    with gmpy2.context(precision=_BITS):
        yield


def as_values(numbers: Any) -> Values:
    return np.asarray(numbers, dtype=object)


def wide_root(number: SignedRoot) -> Any:
    top, bottom = square_of(number)
    root = gmpy2.sqrt(mpfr(abs(top)) / mpfr(bottom))
    return -root if top < 0 else root


def wide(number: Scalar | Ball) -> Any:
    """An exact number or a ball, to 50 certain digits. A part that cannot be told from 0 is 0."""
    if isinstance(number, SignedRoot):
        return mpc(wide_root(number))
    if isinstance(number, Scalar) and not number:
        return mpc(0)
    ball = number if isinstance(number, Ball) else Ball(lambda: ball_of(number))
    return wide_middle(ball.enclosure(_CERTAIN_DIGITS))


def wide_middle(enclosure: Any) -> Any:
    """Of a complex ball of Arb's."""
    return mpc(_middle(enclosure.real), _middle(enclosure.imag))


def _middle(ball: Any) -> Any:
    if ball.contains(0):
        return mpfr(0)
    mantissa, exponent = ball.mid().man_exp()
    return mpfr(int(mantissa)) * mpfr(2) ** int(exponent)


def from_text(text: str, mark: str | None = None) -> Any:
    if _LONG_DECIMAL.fullmatch(text):
        return mpc(mpfr(text))
    number = read_number(text, mark)
    if number.value is None:
        return mpc(number.non_finite)
    if number.digits is not None and number.digits <= _DOUBLE_DIGITS:
        return mpc(complex(number.value))
    return wide(number.value)


def _from_json_leaf(leaf: Any) -> Any:
    if type(leaf) in (float, int):
        return mpc(leaf)
    if isinstance(leaf, str):
        return from_text(leaf)
    if isinstance(leaf, dict) and leaf.keys() == {"re", "im"}:
        real, imaginary = _from_json_leaf(leaf["re"]), _from_json_leaf(leaf["im"])
        return mpc(real.real - imaginary.imag, real.imag + imaginary.real)
    raise InputError(f"{'null' if leaf is None else repr(leaf)[:60]} is not a number")


def widened(doubles: Any) -> Values:
    """A double, or an array of them, with no bit lost."""
    numbers = [mpc(number, precision=53) for number in np.ravel(doubles).astype(complex).tolist()]
    return as_values(numbers).reshape(np.shape(doubles))


def rectangular(numbers: Any) -> Values:
    try:
        values = as_values(numbers)
        if values.ndim <= 32 and not any(isinstance(item, list) for item in values.flat):
            return values
    except ValueError:
        pass
    raise InputError("the rows of the array differ in length")


def from_json(value: Any) -> Values:
    """A value of the protocol: a number, a number in text, {"re", "im"}, or lists of them."""
    return rectangular(nested(_from_json_leaf, value))


def _part_to_json(part: Any) -> float | str:
    double = float(part)
    if math.isfinite(double) and double == part:
        return double
    if not gmpy2.is_finite(part):
        return repr(double)
    digits, exponent, _ = abs(part).digits(10, 60)
    return f"{'-' * (part < 0)}{digits[0]}.{digits[1:]}e{exponent - 1}"


@wide_arithmetic()
def to_json(values: Values) -> Any:
    """The inverse of `from_json`, with no digit lost."""

    def leaf(number: Any) -> Any:
        real = _part_to_json(number.real)
        return real if number.imag == 0 else {"re": real, "im": _part_to_json(number.imag)}

    return nested(leaf, values.tolist())


def number_text(number: Any) -> str:
    """The nearest double, as people read it."""
    value = complex(number)
    if value.imag == 0:
        return repr(value.real)
    return f"{value.real!r}+{value.imag!r}i".replace("+-", "-")
