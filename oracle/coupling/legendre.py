"""Associated Legendre functions."""

from typing import Any

from flint import arb, ctx
from gmpy2 import comb, fac, log2, mpq

from oracle.coupling.arguments import doubled_arguments, require_whole
from oracle.coupling.jacobi_series import jacobi_ball, lost_bits
from oracle.coupling.rotation import Value, require_rotation_size
from oracle.coupling.selection import is_projection
from oracle.errors import InputError
from oracle.exact.argument_types import HalfInteger, RealNumber
from oracle.exact.ball import Ball
from oracle.exact.enclosures import rational_ball, working_precision
from oracle.exact.reals import RealArgument, real_argument
from oracle.exact.scalar import ZERO, Scalar, terms_of

# A float such as 0.5 or -0.375 was meant exactly; the exact value at 0.3 would help nobody.
_SHORT_FLOAT = 1 << 16
# Nor would a value with more bits than this, which could take minutes.
_LONGEST_EXACT = 1 << 18


def associated_legendre(l: HalfInteger, m: HalfInteger, x: RealNumber) -> Value:
    """The associated Legendre function P_l^m(x), not normalised, with the Condon-Shortley phase.

    P_l^m(x) = (-1)^m (1 - x^2)^(m/2) d^m P_l(x) / dx^m for m >= 0, where P_l is Legendre's
    polynomial, and P_l^-m = (-1)^m (l - m)! / (l + m)! P_l^m.

    Parameters
    ----------
    l : int
        The degree, a whole number that is not negative.
    m : int
        The order. The result is 0 unless it is one of -l, ..., l.
    x : number, str or SymPy expression
        The cosine of the polar angle, from -1 to 1.

    Returns
    -------
    Scalar, Ball or SymPy expression
        An exact `Scalar` where x allows, a formula if it holds a symbol, else a `Ball`. A float
        gives a `Ball` unless it is a short binary fraction such as 0.5, and so does an x whose
        exact value would run to about 80,000 digits or more.

    Raises
    ------
    InputError
        If l is negative or not whole, or x is not a real number from -1 to 1.
    LimitError
        If l exceeds the limit `j_rotation`.

    Examples
    --------
    >>> oracle.associated_legendre(2, 1, "1/2")
    -3*sqrt(3)/4
    >>> float(oracle.associated_legendre(2, 2, 0.3))
    2.73
    """
    two_l, two_m = doubled_arguments(("l", "m"), l, m)
    require_whole(l=two_l)
    require_rotation_size(two_l)
    cosine = real_argument(x, "x")
    if not cosine.is_symbolic and _is_outside(cosine):
        raise InputError(f"x must lie between -1 and 1, not {x}")
    if not is_projection(two_l, two_m):
        return ZERO.to_sympy() if cosine.is_symbolic else ZERO
    function = _Legendre(two_l // 2, two_m // 2)
    if cosine.is_symbolic:
        return function.formula(cosine.to_sympy())
    if (exact := function.exact(cosine)) is not None:
        return exact
    symbolic = None if cosine.is_float else lambda: function.formula(cosine.to_sympy())
    return Ball(lambda: function.ball(cosine), symbolic=symbolic)


def _is_outside(x: RealArgument) -> bool:
    value = Ball(x.ball) if x.scalar is None else x.scalar
    return value > 1 or value < -1


class _Legendre:
    """scale x (1 - x^2)^(|m|/2) x a polynomial of degree l - |m| that is even or odd."""

    def __init__(self, l: int, m: int) -> None:
        self.l, self.order = l, abs(m)
        self.half, self.odd = divmod(l - self.order, 2)
        # With this scale the polynomial is 1 at x = 1.
        self.scale = mpq(1, fac(self.order) << self.order)
        if m > 0:
            self.scale *= (-1) ** m * fac(l + m) // fac(l - m)

    def _coefficients(self) -> list[mpq]:
        """Of x^(l - |m|), x^(l - |m| - 2), ... in the polynomial, times the scale."""
        l, m = self.l, self.order
        n = l - m
        coefficients = [self.scale * mpq(comb(2 * l, l), comb(l + m, m) << n)]
        for k in range(self.half):
            ratio = mpq((n - 2 * k) * (n - 2 * k - 1), 2 * (k + 1) * (2 * (l - k) - 1))
            coefficients.append(-ratio * coefficients[-1])
        return coefficients

    def _without_root(self, x: Any) -> Any:
        """All but the factor sqrt(1 - x^2) of an odd order, for a rational or a `Scalar`."""
        square, total = x * x, 0 * x
        for coefficient in self._coefficients():
            total = total * square + coefficient
        return total * x**self.odd * (1 - square) ** (self.order // 2)

    def exact(self, x: RealArgument) -> Scalar | None:
        if x.scalar is None:
            return None
        rational = x.scalar.as_rational()
        if x.is_float and self.l and (rational is None or rational.denominator > _SHORT_FLOAT):
            return None
        lengths = (part.denominator.bit_length() for part in terms_of(x.scalar).values())
        if self.l * sum(lengths) > _LONGEST_EXACT:
            return None
        value = Scalar(self._without_root(x.scalar if rational is None else rational))
        if not (value and self.order % 2):
            return value
        try:
            return value * (1 - x.scalar * x.scalar).sqrt()
        except InputError:  # a nested root, or a radicand too long to be factored
            return None

    def formula(self, x: Any) -> Any:
        import sympy

        degree = self.l - self.order
        terms = (
            sympy.Rational(int(c.numerator), int(c.denominator)) * x ** (degree - 2 * k)
            for k, c in enumerate(self._coefficients())
        )
        return (1 - x**2) ** sympy.Rational(self.order, 2) * sympy.Add(*terms)

    def ball(self, x: RealArgument) -> arb:
        rational = None if x.scalar is None else x.scalar.as_rational()
        # A rational value may be a tie, which only an exact ball settles.
        if rational and self.order % 2 == 0 and self.l * log2(rational.denominator) < ctx.prec:
            return rational_ball(self._without_root(rational))
        with working_precision(ctx.prec + self.l + lost_bits(self.half)):
            cosine = x.ball()
            squares = (1 - cosine) * (1 + cosine), cosine * cosine
            series = jacobi_ball(self.half, 2 * self.order, 2 * self.odd - 1, *squares)
            sines = squares[0].sqrt() ** self.order
            return rational_ball(self.scale) * sines * cosine**self.odd * series
