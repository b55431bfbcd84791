"""The value of a coupling coefficient: a sign and a rational square."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from gmpy2 import is_square, isqrt, isqrt_rem, mpq, mpz

from oracle.errors import InputTypeError
from oracle.exact.argument_types import RealNumber
from oracle.exact.rationals import to_rational
from oracle.exact.scalar import ZERO, Rounded, Scalar, from_rational
from oracle.exact.tolerances import rounded_for_tolerances
from oracle.exact.units import Unit

if TYPE_CHECKING:
    from flint import acb

# Two bits more than a double has, so that no tie lies strictly between two neighbouring roots.
_ROOT_BITS = 55


@numbers.Rational.register
class _LowestTerms(NamedTuple):
    """Spares `Fraction` its own gcd, which takes quadratic time."""

    numerator: int
    denominator: int


class SignedRoot(Scalar):
    """A `Scalar` that is plus or minus the square root of a rational.

    Coupling coefficients have this form. Products, quotients, comparisons for equality and `float`
    work on the square alone, so they stay fast at large j. Square factors are split off only when
    it is printed or added to something.

    Parameters
    ----------
    signed_square : int, Fraction, float or str
        x |x|, the square of the number x with the sign of x.

    Raises
    ------
    TypeError
        If that is not rational.

    Examples
    --------
    >>> x = oracle.SignedRoot("-2/3")
    >>> x, f"{x:.3e}"
    (-sqrt(6)/3, '-8.165e-01')
    """

    # x |x| is _top / _bottom, with _bottom > 0. They need not be in lowest terms.
    __slots__ = ("_bottom", "_split", "_top")

    _top: mpz
    _bottom: mpz
    _split: dict[Unit, mpq] | None

    def __init__(self, signed_square: RealNumber = 0) -> None:
        square = to_rational(signed_square, "signed_square")
        if square is None:
            raise InputTypeError(f"signed_square must be rational, not {signed_square!r}")
        self._top, self._bottom, self._split = square.numerator, square.denominator, None

    def __reduce__(self) -> tuple[Any, ...]:
        return signed_root, (self._top, self._bottom)

    @property
    def signed_square(self) -> Fraction:
        """x |x|: its square, with its own sign.

        Examples
        --------
        >>> oracle.wigner_3j(1, 1, 0, 0, 0, 0).signed_square
        Fraction(-1, 3)
        """
        square = mpq(self._top, self._bottom)
        top, bottom = int(square.numerator), int(square.denominator)
        if bottom.bit_length() < 256:
            return Fraction(top, bottom)
        return Fraction(_LowestTerms(top, bottom))  # type: ignore[call-overload,no-any-return]

    @property
    def _terms(self) -> dict[Unit, mpq]:  # type: ignore[override]
        if self._split is None:
            size = from_rational(mpq(abs(self._top), self._bottom)).sqrt()
            self._split = (-size if self._top < 0 else size)._terms
        return self._split

    def __bool__(self) -> bool:
        return bool(self._top)

    def __eq__(self, other: object) -> bool:
        factor = _as_signed_root(other)
        if factor is None:
            return super().__eq__(other)
        return bool(self._top * factor._bottom == factor._top * self._bottom)

    __hash__ = Scalar.__hash__

    def __neg__(self) -> SignedRoot:
        return signed_root(-self._top, self._bottom)

    @rounded_for_tolerances
    def __abs__(self) -> SignedRoot:
        return signed_root(abs(self._top), self._bottom)

    def __mul__(self, other: object) -> Scalar:
        factor = _as_signed_root(other)
        if factor is None:
            return super().__mul__(other)
        square = mpq(self._top * factor._top, self._bottom * factor._bottom)
        return signed_root(square.numerator, square.denominator)

    __rmul__ = __mul__

    def __truediv__(self, other: object) -> Scalar:
        divisor = _as_signed_root(other)
        return super().__truediv__(other) if divisor is None else self * divisor._reciprocal()

    def _reciprocal(self) -> SignedRoot:
        if not self._top:
            raise ZeroDivisionError("division by exact zero")
        return signed_root(self._bottom * self._sign(), abs(self._top))

    def conjugate(self) -> SignedRoot:
        return self

    @property
    def real(self) -> SignedRoot:
        return self

    @property
    def imag(self) -> Scalar:
        return ZERO

    @property
    def symbols(self) -> frozenset[str]:
        return frozenset()

    def as_rational(self) -> mpq | None:
        product = abs(self._top) * self._bottom
        return mpq(self._sign() * isqrt(product), self._bottom) if is_square(product) else None

    def _sign(self) -> int:
        return int(self._top > 0) - int(self._top < 0)

    def _ball(self) -> acb:
        from flint import acb, arb

        return acb(self._sign() * (arb(int(abs(self._top))) / int(self._bottom)).sqrt())

    def _round(self, rule: Callable[[mpq], Rounded], bits: int) -> Rounded:
        if (rational := self.as_rational()) is not None:
            return rule(rational)
        while True:
            root, _, shift = self._scaled_root(bits)
            step = self._sign() / mpq(2) ** shift
            if (answer := rule(root * step)) == rule((root + 1) * step):
                return answer
            bits *= 2

    def _scaled_root(self, bits: int) -> tuple[mpz, bool, int]:
        """(root, inexact, shift): root, of `bits` bits or more, is the floor of |x| 2^shift."""
        top, bottom = abs(self._top), self._bottom
        shift = max(0, bits + (bottom.bit_length() - top.bit_length() + 1) // 2)
        quotient, remainder = divmod(top << 2 * shift, bottom)
        root, excess = isqrt_rem(quotient)
        return root, bool(excess or remainder), shift

    def __float__(self) -> float:
        root, inexact, shift = self._scaled_root(_ROOT_BITS)
        try:
            # Half a unit stands for whatever was cut off, and Python rounds a ratio correctly.
            size: float = (2 * int(root) + inexact) / (2 << shift)
        except OverflowError:
            size = math.inf
        return -size if self._top < 0 else size


class DeferredRoot(SignedRoot):
    """A signed root that is worked out on first use, unless `float` can do without it.

    `bracket` gives two numbers between which it lies. Rounding is monotone, so if they round alike,
    so does it; near a tie or near zero they do not, and the exact square decides.
    """

    __slots__ = ("_bracket", "_exact")

    def __init__(
        self, exact: Callable[[], SignedRoot], bracket: Callable[[], Iterable[SignedRoot]]
    ) -> None:
        self._exact, self._bracket, self._split = exact, bracket, None

    def __getattr__(self, name: str) -> mpz:
        if name not in ("_top", "_bottom"):
            raise AttributeError(f"'SignedRoot' object has no attribute {name!r}")
        root = self._exact()
        self._top, self._bottom = root._top, root._bottom
        return getattr(root, name)

    def __float__(self) -> float:
        low, high = map(float, self._bracket())
        return low if low and low == high else super().__float__()


def signed_root(top: int, bottom: int = 1) -> SignedRoot:
    """The x with x |x| = top / bottom, for a positive `bottom`."""
    root = object.__new__(SignedRoot)
    root._top, root._bottom, root._split = top, bottom, None
    return root


def square_of(root: SignedRoot) -> tuple[mpz, mpz]:
    """(top, bottom) with x |x| = top / bottom, not in lowest terms."""
    return root._top, root._bottom


def times_root(root: SignedRoot, top: int, bottom: int = 1) -> SignedRoot:
    """`root` times `signed_root(top, bottom)`."""
    return signed_root(root._top * top, root._bottom * bottom)


def _as_signed_root(value: Any) -> SignedRoot | None:
    if isinstance(value, SignedRoot):
        return value
    if type(value) in (int, mpz, mpq, Fraction):
        return signed_root(value.numerator * abs(value.numerator), value.denominator**2)
    return None


ZERO_ROOT = signed_root(0)
