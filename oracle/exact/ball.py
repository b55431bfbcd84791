"""Numbers with no exact form, known to any precision on demand."""

from __future__ import annotations

import operator
from collections.abc import Callable
from decimal import Decimal
from typing import Any, TypeVar

from flint import acb, arb
from gmpy2 import mpq

from oracle.errors import InputTypeError, UndecidedError
from oracle.exact.enclosures import kept_by_precision, refine, rounded, working_precision
from oracle.exact.printing import complex_text
from oracle.exact.rounding import bits_for, nearest_decimal, nearest_double
from oracle.exact.scalar import ball_of, decimal_to_mpmath, operand

Rounded = TypeVar("Rounded")

# A value that is exactly 0, or exactly a tie, never settles; this is where the search stops.
_SPARE_BITS = 1 << 15
_COMPARISON_BITS = 1 << 12


class Ball:
    """A number enclosed in a ball that is certain to hold it, and that shrinks when asked.

    `float` and `complex` shrink it until the nearest double is certain.
    """

    __array_ufunc__ = None
    __hash__ = None  # type: ignore[assignment]

    def __init__(
        self,
        evaluate: Callable[[], acb | arb],
        *,
        digits: int = 30,
        symbolic: Callable[[], Any] | None = None,
    ) -> None:
        """`evaluate` encloses the number at Arb's working precision; `symbolic` is its formula."""
        self._ball = kept_by_precision(lambda: acb(evaluate()))
        self._digits = digits
        self._symbolic = symbolic

    def enclosure(self, digits: int | None = None) -> acb:
        """A python-flint ball around it, of radius at most 10^-digits x its size.

        A number that cannot be told from 0 comes as a ball around 0, of radius below 10^-(digits
        + 330), which is under every double.
        """
        digits = self._digits if digits is None else digits

        def attempt() -> acb | None:
            ball, tolerance = self._ball(), arb(10) ** -digits
            narrow = ball.rad() <= tolerance * ball.abs_lower()
            negligible = ball.contains(0) and ball.rad() < tolerance * arb(10) ** -330
            return ball if ball.is_finite() and (narrow or negligible) else None

        return refine(attempt, bits_for(digits), "the value")

    def _round(self, part: str, rule: Callable[[mpq], Rounded], bits: int) -> Rounded:
        return refine(
            lambda: rounded(getattr(self._ball(), part), rule),
            bits,
            "the rounding of this value, which may be exactly 0 or a tie,",
            bits + _SPARE_BITS,
        )

    def __complex__(self) -> complex:
        return complex(*(self._round(part, nearest_double, 96) for part in ("real", "imag")))

    def __float__(self) -> float:
        value = complex(self)
        if value.imag:
            raise InputTypeError(f"{value} is not real")
        return value.real

    def _decimals(self, digits: int) -> tuple[Decimal, Decimal]:
        """Both parts, correctly rounded; one that is lost in the radius of the whole is 0."""
        whole = self.enclosure(digits + 5)

        def decimal(part: str) -> Decimal:
            if getattr(whole, part).contains(0):
                return Decimal(0)
            return self._round(part, lambda value: nearest_decimal(value, digits), bits_for(digits))

        return decimal("real"), decimal("imag")

    def digits(self, digits: int | None = None) -> str:
        """Its parts, correctly rounded to so many significant digits.

        A part that is within the radius of `enclosure(digits + 5)` of zero is written as 0.
        """
        return complex_text(*self._decimals(self._digits if digits is None else digits))

    def to_mpmath(self, digits: int | None = None) -> Any:
        return decimal_to_mpmath(*self._decimals((self._digits if digits is None else digits) + 5))

    def _mpmath_(self, bits: int, _rounding: str) -> Any:
        return self.to_mpmath(bits // 3 + 1)

    def to_sympy(self) -> Any:
        """Its exact formula where it has one, else SymPy Floats of its certified digits."""
        import sympy

        if self._symbolic is not None:
            return self._symbolic()
        real, imaginary = (
            sympy.Float(sympy.Rational(*part.as_integer_ratio()), self._digits) if part else 0
            for part in self._decimals(self._digits)
        )
        return real + sympy.I * imaginary

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def __repr__(self) -> str:
        return str(self.enclosure().str(self._digits)).replace("j", "i")

    def _repr_latex_(self) -> str:
        return rf"$\mathtt{{{self!r}}}$".replace("+/-", r"\pm")

    def _mapped(self, function: Callable[[acb], acb | arb]) -> Ball:
        return Ball(lambda: function(self._ball()), digits=self._digits)

    def _combined(self, other: object, function: Callable[[acb, acb], acb]) -> Ball:
        if isinstance(other, Ball):
            return self._mapped(lambda ball: function(ball, other._ball()))
        scalar = operand(other)
        if scalar is None:
            return NotImplemented  # type: ignore[no-any-return]
        return self._mapped(lambda ball: function(ball, ball_of(scalar)))

    def __add__(self, other: object) -> Ball:
        return self._combined(other, operator.add)

    def __sub__(self, other: object) -> Ball:
        return self._combined(other, operator.sub)

    def __rsub__(self, other: object) -> Ball:
        return self._combined(other, lambda ball, minuend: minuend - ball)

    def __mul__(self, other: object) -> Ball:
        return self._combined(other, operator.mul)

    def __truediv__(self, other: object) -> Ball:
        return self._combined(other, operator.truediv)

    def __rtruediv__(self, other: object) -> Ball:
        return self._combined(other, lambda ball, dividend: dividend / ball)

    def __pow__(self, other: object) -> Ball:
        return self._combined(other, operator.pow)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Ball:
        return self._mapped(operator.neg)

    def __abs__(self) -> Ball:
        return self._mapped(abs)

    def conjugate(self) -> Ball:
        return self._mapped(acb.conjugate)

    @property
    def real(self) -> Ball:
        return self._mapped(lambda ball: ball.real)

    @property
    def imag(self) -> Ball:
        return self._mapped(lambda ball: ball.imag)

    def __bool__(self) -> bool:
        """Whether it differs from 0. Balls can refute an equality, but seldom confirm one."""

        def attempt() -> bool | None:
            ball = self._ball()
            return False if ball.is_zero() else (not ball.contains(0) or None)

        return refine(attempt, 64, "whether two balls hold the same number", _COMPARISON_BITS)

    def __eq__(self, other: object) -> bool:
        difference = self.__sub__(other)
        return NotImplemented if difference is NotImplemented else not difference

    def _sign(self) -> int:
        with working_precision(64):
            if not self._ball().imag.contains(0):
                raise InputTypeError("complex numbers have no order")
        try:
            return self._round("real", lambda value: int(value > 0) - int(value < 0), 64)
        except UndecidedError:
            raise UndecidedError("the order of two balls that overlap is undecided") from None

    def __lt__(self, other: object) -> bool:
        return (self - other)._sign() < 0

    def __le__(self, other: object) -> bool:
        return (self - other)._sign() <= 0

    def __gt__(self, other: object) -> bool:
        return (self - other)._sign() > 0

    def __ge__(self, other: object) -> bool:
        return (self - other)._sign() >= 0
