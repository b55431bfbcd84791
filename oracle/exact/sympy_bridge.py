"""SymPy expressions in and out. Trees are walked; no text is ever handed to SymPy."""

import math
from typing import Any, Self

import sympy
from flint import acb, arb

from oracle.bounds import require_within
from oracle.errors import InputError, LimitError
from oracle.exact.ball import Ball
from oracle.exact.enclosures import rational_ball
from oracle.exact.rationals import to_rational
from oracle.exact.scalar import ONE, PI, I, Scalar, ball_of, from_rational, symbol, terms_of, total
from oracle.exact.units import Unit

_LONG_RADICAND_BITS = 10_000
_ARB_FUNCTIONS = ("sin", "cos", "tan", "asin", "acos", "atan", "exp", "log")


class BallConstant(sympy.AtomicExpr):  # type: ignore[misc]
    """A real ball within an expression, so that it goes wherever acos(1/3) can."""

    is_number = is_real = is_commutative = True
    ball: Ball

    def __new__(cls, ball: Ball) -> Self:
        constant: Self = super().__new__(cls)
        constant.ball = ball
        return constant

    def __getnewargs__(self) -> tuple[Ball]:
        return (self.ball,)

    def _hashable_content(self) -> tuple[int]:
        return (id(self.ball),)

    def _eval_evalf(self, bits: int) -> Any:
        return sympy.Float(self.ball.to_mpmath(bits // 3 + 1), precision=bits)

    def _sympystr(self, _printer: object) -> str:
        return repr(self.ball)


def real_symbol(name: str) -> Any:
    return sympy.Symbol(name, real=True)


def scalar_to_sympy(scalar: Scalar) -> Any:
    return sympy.Add(*(_term_to_sympy(*term) for term in terms_of(scalar).items()))


def _term_to_sympy(unit: Unit, coefficient: Any) -> Any:
    radicand, pi_power, symbols = unit
    rest = sympy.Mul(
        sympy.Rational(int(coefficient.numerator), int(coefficient.denominator)),
        sympy.I if radicand < 0 else 1,
        sympy.pi ** sympy.Rational(pi_power, 2),
        *(real_symbol(name) ** power for name, power in symbols),
    )
    if radicand.bit_length() <= _LONG_RADICAND_BITS:
        return rest * sympy.sqrt(abs(radicand))
    # SymPy would spend minutes looking for square factors, and there are none.
    root = sympy.Pow(abs(radicand), sympy.S.Half, evaluate=False)
    return root if rest == 1 else sympy.Mul(*sympy.Mul.make_args(rest), root, evaluate=False)


def scalar_from_sympy(expression: Any, name: str) -> Scalar:
    if expression.is_Rational or expression.is_Float:
        return from_rational(to_rational(expression, name))
    if expression is sympy.I:
        return I
    if expression is sympy.pi:
        return PI
    if expression.is_Symbol:
        if expression.is_real is False:
            raise InputError(f"{name} holds the symbol {expression}, but symbols must be real")
        return symbol(expression.name)
    if expression.is_Add:
        return total(scalar_from_sympy(term, name) for term in expression.args)
    if expression.is_Mul:
        return math.prod((scalar_from_sympy(factor, name) for factor in expression.args), start=ONE)
    if expression.is_Pow and expression.exp.is_Rational and expression.exp.q <= 2:
        require_within("exponent", abs(int(expression.exp)), "an exponent")
        power: object = expression.exp
        return scalar_from_sympy(expression.base, name) ** power
    raise InputError(
        f"{name} holds {expression}, which is not made of rationals, i, square roots, pi and "
        "real symbols"
    )


def scalar_if_possible(expression: Any) -> Scalar | None:
    try:
        return scalar_from_sympy(expression, "the expression")
    except LimitError:
        raise
    except InputError:
        return None


def expression_ball(expression: Any) -> acb:
    """A ball around a constant SymPy expression, at the working precision."""
    if expression.is_Rational or expression.is_Float:
        return acb(rational_ball(to_rational(expression, "a number")))
    if expression is sympy.I:
        return acb(0, 1)
    if expression is sympy.pi:
        return acb.pi()
    if isinstance(expression, BallConstant):
        return ball_of(expression.ball)
    if expression is sympy.E:
        return acb(arb.const_e())
    arguments = [expression_ball(argument) for argument in expression.args]
    if expression.is_Add:
        return sum(arguments)
    if expression.is_Mul:
        return math.prod(arguments)
    if expression.is_Pow:
        return arguments[0] ** arguments[1]
    for function in _ARB_FUNCTIONS:
        if expression.func is getattr(sympy, function):
            return getattr(arguments[0], function)()
    raise InputError(f"{expression} cannot be evaluated with a rigorous error bound")
