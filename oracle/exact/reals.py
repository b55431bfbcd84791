"""Angles and times as users give them: exact, floating or symbolic."""

from __future__ import annotations

import re
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from gmpy2 import mpq

from oracle.errors import InputError, InputTypeError
from oracle.exact.number import Number
from oracle.exact.rationals import rational_from_text
from oracle.exact.scalar import (
    PI,
    Scalar,
    as_scalar,
    ball_of,
    is_sympy_expression,
    sqrt,
)

if TYPE_CHECKING:
    from flint import arb

    from oracle.exact.ball import Ball

_MULTIPLE_OF_PI = re.compile(r"([+-]?)\s*([0-9./]*)\s*\*?\s*(?:pi|π)\s*(?:/\s*([1-9][0-9]*))?")


@dataclass(frozen=True)
class RealArgument:
    """A real argument: a scalar where it is one, else a SymPy expression such as acos(1/3)."""

    scalar: Scalar | None
    expression: Any = None
    is_float: bool = False

    @property
    def is_symbolic(self) -> bool:
        return bool(self.expression.free_symbols if self.scalar is None else self.scalar.symbols)

    def to_sympy(self) -> Any:
        """With the caller's own symbols, if it came from SymPy."""
        if self.expression is None and self.scalar is not None:
            return self.scalar.to_sympy()
        return self.expression

    def ball(self) -> arb:
        """An Arb ball around it at the working precision."""
        if self.scalar is not None:
            return ball_of(self.scalar).real
        from oracle.exact.sympy_bridge import expression_ball

        return expression_ball(self.expression).real

    def cos_sin(self, multiple: int | Fraction = 1) -> tuple[Scalar, Scalar] | None:
        """Cosine and sine of a multiple of it, where both are exact scalars."""
        if self.scalar is not None:
            twelfths = (self.scalar * multiple * 12 / PI).as_rational()
            if twelfths is None or twelfths.denominator != 1:
                return None
            return _cos_twelfths(int(twelfths)), _cos_twelfths(int(twelfths) - 6)
        import sympy

        from oracle.exact.sympy_bridge import scalar_if_possible

        angle = self.expression * sympy.Rational(multiple.numerator, multiple.denominator)
        cos, sin = scalar_if_possible(sympy.cos(angle)), scalar_if_possible(sympy.sin(angle))
        return None if cos is None or sin is None else (cos, sin)


def _cos_twelfths(count: int) -> Scalar:
    """cos(count x pi / 12)."""
    count = min(count % 24, -count % 24)
    if count > 6:
        return -_cos_twelfths(12 - count)
    if count in (1, 5):
        return (sqrt(6) + sqrt(2) * (1 if count == 1 else -1)) / 4
    return sqrt({0: 1, 2: mpq(3, 4), 3: mpq(1, 2), 4: mpq(1, 4), 6: 0}[count])


def _from_text(text: str, name: str) -> Scalar:
    """A plain number or multiple of pi needs no parser; and here 1/2 pi means pi/2."""
    if match := _MULTIPLE_OF_PI.fullmatch(text.strip()):
        sign, factor, divisor = match.groups()
        return PI * as_scalar(sign + (factor or "1"), name) / Scalar(divisor or 1)
    if (rational := rational_from_text(text)) is not None:
        return as_scalar(rational)
    from oracle.exact.language.evaluate import parse_scalar

    try:
        return parse_scalar(text)
    except InputError as error:
        wanted = "a number or expression such as 0.5, pi/3, 90 deg or 1/(4*J)"
        raise type(error)(f"{name} must be {wanted}; {error}") from None


def real_argument(value: Any, name: str) -> RealArgument:
    """An angle or time, from a number or ball, a SymPy expression, or text such as "90 deg".

    Text is read as on the command line. `name` is the argument's name in a refusal.
    """
    if isinstance(value, RealArgument):
        return value
    if isinstance(value, str):
        value = _from_text(value, name)
    if isinstance(value, Number) and not isinstance(value, Scalar):
        from oracle.exact.sympy_bridge import BallConstant

        value = BallConstant(real_ball(value, name))
    if is_sympy_expression(value):
        return _from_sympy(value, name)
    scalar = as_scalar(value, name)
    if scalar.imag:
        raise InputError(f"{name} must be real, not {value}")
    is_float = hasattr(value, "is_integer") and not hasattr(value, "denominator")
    return RealArgument(scalar, is_float=is_float)


def real_ball(ball: Any, name: str) -> Ball:
    try:
        float(ball)
    except InputTypeError:
        raise InputError(f"{name} must be real, not {ball}") from None
    real: Ball = ball.real
    return real


def _from_sympy(value: Any, name: str) -> RealArgument:
    import sympy

    from oracle.exact.sympy_bridge import BallConstant, scalar_if_possible

    floats = value.atoms(sympy.Float)
    value = value.xreplace({number: sympy.Rational(number) for number in floats})
    scalar = scalar_if_possible(value)
    if scalar.imag if scalar is not None else not (value.is_real or value.free_symbols):
        raise InputError(f"{name} must be real and finite, not {value}")
    return RealArgument(scalar, value, is_float=bool(floats) or value.has(BallConstant))
