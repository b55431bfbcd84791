"""Exact trigonometry. An angle enters through a symbol for exp(i angle), and its powers.

Such sums are canonical, so an identity in time or in the polar angles is decided for all values.
"""

import math
from collections.abc import Callable
from typing import Any

from oracle.exact.combinations import collect
from oracle.exact.scalar import ONE, I, Scalar, from_terms, sqrt, symbol, terms_of, total
from oracle.exact.units import Monomial
from oracle.operators.internal import sum_terms, with_terms
from oracle.phase_space.functions import SphereFunction
from oracle.sphere.harmonics import monomials_of

_PREFIX = "exp_i_"
# The angle of an evolution is omega t or pi nu t. The CNOT propagator needs a quarter of it.
_QUARTER = "quarter_turn"


def _termwise(value: Any, image: Callable[[Scalar, Monomial], Scalar]) -> Any:
    """Map each term of a scalar, or of the coefficients of an operator or function."""
    if not isinstance(value, Scalar):
        return with_terms(
            value, collect((p, _termwise(v, image)) for p, v in sum_terms(value).items())
        )
    return total(image(from_terms({unit: c}), unit[2]) for unit, c in terms_of(value).items())


def _power(symbols: Monomial, name: str) -> int:
    return dict(symbols).get(name, 0)


def exp_i(angle: str) -> Scalar:
    return symbol(_PREFIX + angle)


def cos(angle: str) -> Scalar:
    return (exp_i(angle) + 1 / exp_i(angle)) / 2


def sin(angle: str) -> Scalar:
    return (exp_i(angle) - 1 / exp_i(angle)) / (2 * I)


def partial(value: Any, *angles: str) -> Any:
    def differentiated(term: Scalar, symbols: Monomial) -> Scalar:
        return math.prod((I * _power(symbols, _PREFIX + angle) for angle in angles), start=term)

    return _termwise(value, differentiated)


def by_symbol(value: Scalar, name: str, order: int = 1) -> Any:
    """The derivative by an ordinary real symbol."""
    for _ in range(order):
        value = _termwise(value, lambda term, symbols: term * _power(symbols, name) / symbol(name))
    return value


def _phases_inverted(value: Any) -> Any:
    return value.subs({name: 1 / symbol(name) for name in value.symbols if _PREFIX in name})


def conjugate(value: Any) -> Any:
    return _phases_inverted(value.conjugate())


def dagger(operator: Any) -> Any:
    return _phases_inverted(operator.adjoint())


def in_angles(function: SphereFunction) -> Scalar:
    """The function in the angles theta1, phi1, theta2..."""

    def term(factors: Any, value: Scalar) -> Scalar:
        for site, m, c in factors:
            theta, phi = f"theta{site + 1}", f"phi{site + 1}"
            value *= sin(theta) ** abs(m) * cos(theta) ** c * exp_i(phi) ** m
        return value

    return total(term(*item) for item in monomials_of(sum_terms(function)).items())


XI = 1 / exp_i(_QUARTER)
TURN = XI**-4
COS, SIN = (TURN + 1 / TURN) / 2, (TURN - 1 / TURN) / (2 * I)


def d_dt(value: Any, frequency: Scalar) -> Any:
    """The time derivative, where TURN = exp(i frequency t)."""
    return partial(value, _QUARTER) * frequency / 4


def at(value: Any, *, degrees: int) -> Any:
    """The value when frequency x t is this angle."""

    def evaluated(term: Scalar, symbols: Monomial) -> Scalar:
        power = _power(symbols, _PREFIX + _QUARTER)
        eighths, rest = divmod(power * degrees, 4 * 45)
        if rest:
            raise ValueError(f"the phase at {degrees} degrees is no eighth root of unity")
        return term * XI**power * ((ONE + I) / sqrt(2)) ** (eighths % 8)

    return _termwise(value, evaluated)
