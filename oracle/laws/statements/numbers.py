"""Exact scalars against other arithmetic. Every route uses them, so no route can check them."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import mpmath
import sympy
from hypothesis import strategies as st

from oracle.exact.scalar import Scalar, sqrt
from oracle.laws.law import AtMost, Equation, law
from oracle.laws.strategies import scalars

GROUP = "Exact numbers"


def _evaluated(number: Scalar) -> Any:
    return mpmath.mpmathify(number.to_sympy().evalf(90))


@law(
    "Scalars add, multiply and conjugate as in SymPy",
    r"a b + \bar{a} - b",
    given=st.tuples(scalars(), scalars()),
)
def scalar_arithmetic(a: Scalar, b: Scalar) -> Equation:
    x, y = a.to_sympy(), b.to_sympy()
    return Equation((a * b + a.conjugate() - b).to_sympy(), sympy.expand(x * y + x.conjugate() - y))


@law(
    "Equal numbers have one form",
    r"\sqrt{a^2 b / c} = a \sqrt{b c} / c",
    given=st.tuples(*[st.integers(1, 5000)] * 3),
    cases=100,
)
def canonical_roots(a: int, b: int, c: int) -> Iterator[Equation]:
    root = sqrt(Fraction(a * a * b, c))
    yield Equation(root, a * sqrt(b) * sqrt(c) / c)
    yield Equation(root.to_sympy() ** 2, sympy.Rational(a * a * b, c))
    yield Equation((root + sqrt(-c) + a) ** -1 * (root + sqrt(-c) + a), 1)


@law(
    "Doubles are the nearest, down through the subnormals",
    r"|\mathrm{float}(x) - x| \le \mathrm{ulp} / 2",
    given=st.tuples(scalars(symbolic=False), st.sampled_from([0, 1030, 1060, 1074, -900])),
    cases=50,
)
def nearest_double(a: Scalar, shift: int) -> Iterator[Equation]:
    for part in (a.real, a.imag, a.real + Fraction(3**40, 7**23)):
        value = part * Fraction(2) ** -shift
        double = float(value)
        with mpmath.workdps(90):
            exact = _evaluated(value)
            neighbours = (math.nextafter(double, side) for side in (-math.inf, math.inf))
            yield AtMost(abs(exact - double), min(abs(exact - other) for other in neighbours))
