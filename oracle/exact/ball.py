"""Numbers with no exact form, known to any precision on demand."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable
from contextlib import suppress
from decimal import Decimal
from typing import TYPE_CHECKING, Any, TypeVar

from flint import acb, arb, ctx
from gmpy2 import mpq, mpz

from oracle.bounds import require_within
from oracle.errors import InputError, InputTypeError, UndecidedError
from oracle.exact.enclosures import (
    TIE_DIGITS,
    PackedBall,
    double_within,
    kept_by_precision,
    magnitude_bits,
    packed,
    refine,
    rounded,
    unpacked,
    working_precision,
)
from oracle.exact.number import Number
from oracle.exact.printing import complex_text
from oracle.exact.rounding import (
    nearest_decimal,
    require_digits,
    spare_bits_for,
)
from oracle.exact.scalar import (
    Scalar,
    WithoutSymbols,
    as_scalar,
    ball_of,
    decimal_to_mpmath,
    is_sympy_expression,
    operand,
)
from oracle.exact.tolerances import rounded_for_tolerances

if TYPE_CHECKING:
    import mpmath
    import sympy

Answer = TypeVar("Answer")

# A value that is exactly 0, or exactly a tie, never settles; this is where the search stops.
_SPARE_BITS = 1 << 15
_COMPARISON_BITS = 1 << 12
_DIGITS_UNDER_EVERY_DOUBLE = 330
_GUARD_DIGITS = 5
_SPARE_PICKLED_DIGITS = 15
# Sums of doubles are often ties, and a whole state is dear: this takes it one more evaluation.
_TIE_DIGITS_OF_A_STATE = 120
_TIE_DIGITS_WHEN_LOADED = 25  # a pickle keeps 45 digits or more of most balls, and no more come


class Ball(Number, WithoutSymbols):
    """A number known by a midpoint and a radius that are certain to enclose it.

    A value with no exact form, such as a harmonic at the angle 0.3, is returned as a `Ball`. It
    remembers how it was computed, and is computed again with more precision when an answer needs
    that. Arithmetic with exact numbers and with other balls gives a `Ball`.

    `float`, `complex`, `round` and every format specification of a float are correctly rounded, as
    for a `Scalar`, and so is its conduct beside NumPy. Comparisons are certain. No radius above 0
    can prove two numbers equal, or that a number lies exactly halfway between two decimal
    roundings, so these questions raise `UndecidedError`. `float` and `complex` answer there too: a
    value that agrees with a tie between two doubles to 2500 digits, or to 120 if it has a `scale`,
    gives the even one.

    A pickled ball keeps its enclosure, to 15 digits more than it prints, and loses its formula.
    When it is loaded it still holds the true value, but cannot shrink: a request for more digits
    than were kept raises `UndecidedError`. To keep more, call `enclosure` before pickling.

    Parameters
    ----------
    evaluate : callable
        Returns a python-flint `arb` or `acb` that holds the number, at `flint.ctx.prec` bits.
    digits : int
        How many significant digits to print.
    symbolic : callable, optional
        Returns the exact SymPy formula.
    scale : Scalar, optional
        The size of the numbers that it was computed from. A ball around 0 is printed as soon as
        its radius is below 10^-digits x `scale`. Without a scale it must be below every double.

    Examples
    --------
    >>> x = oracle.wigner_d(1, 0, 0, 1)  # cos(1)
    >>> f"{x:.4f}", round(x, 2), float(x), x < 1
    ('0.5403', 0.54, 0.5403023058681398, True)
    >>> import pickle
    >>> pickle.loads(pickle.dumps(x)).digits(10)
    '0.5403023059'
    """

    __hash__ = None  # type: ignore[assignment]
    # If the ball spans several numbers, as that of a joined line does: the one that `float` rounds.
    _centre: Ball | None = None

    def __init__(
        self,
        evaluate: Callable[[], acb | arb],
        *,
        digits: int = 30,
        symbolic: Callable[[], sympy.Expr] | None = None,
        scale: Scalar | None = None,
    ) -> None:
        self._ball = kept_by_precision(lambda: acb(evaluate()))
        self._digits = digits
        self._symbolic = symbolic
        self._scale = scale
        self._can_shrink = True
        self._tie_digits = TIE_DIGITS if scale is None else _TIE_DIGITS_OF_A_STATE

    def __reduce__(self) -> tuple[Any, ...]:
        digits = self._digits + _SPARE_PICKLED_DIGITS
        self._best(digits)
        with suppress(UndecidedError):
            complex(self)  # a part that is 0 needs more digits before its double is certain
        with working_precision(spare_bits_for(digits)):
            return _loaded, (packed(self._ball()), self._digits, self._centre)

    def __copy__(self) -> Ball:
        return self

    def __deepcopy__(self, _copied: object) -> Ball:
        return self

    def _settled(
        self,
        decide: Callable[[acb], Answer | None],
        bits: int,
        what: str,
        most_bits: int | None = None,
        zero_digits: int = 0,
    ) -> Answer:
        """What `decide` makes of the ball once it is sure.

        If a part may be 0, which is settled at a radius of 10^-zero_digits, the precision goes
        there in one step.
        """

        def bits_missing() -> int:
            ball = self._ball()
            radii = [part.rad() for part in (ball.real, ball.imag) if part.contains(0)]
            if not (zero_digits and radii and 0 < max(radii) < 1):
                return 0
            ahead = max(0, spare_bits_for(self._digits) - ctx.prec)  # the ball may be a kept one
            return int(ahead) + spare_bits_for(zero_digits) + magnitude_bits(max(radii))

        if self._can_shrink:
            return refine(lambda: decide(self._ball()), bits, what, most_bits, bits_missing)
        try:
            return refine(lambda: decide(self._ball()), bits, what, bits + _COMPARISON_BITS)
        except UndecidedError:
            raise UndecidedError(
                f"{what} is undecided by the digits that were pickled, and a loaded ball cannot "
                "shrink; compute it again, or call enclosure(digits) before pickling"
            ) from None

    def _enclosure(self, digits: int, scale: Scalar | None = None) -> acb:
        def decide(ball: acb) -> acb | None:
            tolerance = arb(10) ** -digits
            floor = arb(10) ** -_DIGITS_UNDER_EVERY_DOUBLE
            narrow = ball.rad() <= tolerance * ball.abs_lower()
            negligible = ball.contains(0) and (
                ball.rad() < tolerance * floor
                or (scale is not None and ball.rad() < tolerance * ball_of(scale).abs_lower())
            )
            return ball if ball.is_finite() and (narrow or negligible) else None

        zero_digits = 0 if scale else digits + _DIGITS_UNDER_EVERY_DOUBLE
        return self._settled(decide, spare_bits_for(digits), "the value", None, zero_digits)

    def _best(self, digits: int, scale: Scalar | None = None) -> acb:
        """The enclosure, or all that there is of a ball that cannot shrink."""
        try:
            return self._enclosure(digits, scale)
        except UndecidedError:
            if self._can_shrink:
                raise
        return self._ball()

    def _asked(self, digits: int | None) -> int:
        digits = self._digits if digits is None else digits
        require_digits(digits)
        return digits

    def enclosure(self, digits: int | None = None) -> acb:
        """Return a python-flint ball around it, of radius at most 10^-digits x its size.

        A number that cannot be told from 0 comes as a ball around 0, of radius below
        10^-(digits + 330), which is under every double.

        Parameters
        ----------
        digits : int, optional
            By default, as many as it prints.

        Returns
        -------
        flint.acb

        Raises
        ------
        UndecidedError
            If the ball does not shrink that far.

        Examples
        --------
        >>> oracle.wigner_d(1, 0, 0, 1).enclosure(100).rad() < 1e-100
        True
        """
        return self._enclosure(self._asked(digits))

    def _round(self, part: str, rule: Callable[[mpq], Answer], bits: int) -> Answer:
        return self._settled(
            lambda ball: rounded(getattr(ball, part), rule),
            bits,
            "the rounding of this value, which may be exactly 0 or a tie,",
            bits + _SPARE_BITS,
        )

    def _central(self) -> Ball:
        return self if self._centre is None else self._centre

    def _double(self, part: str) -> float:
        return self._settled(
            lambda ball: double_within(getattr(ball, part), self._tie_digits),
            128,
            "the nearest double",
            _SPARE_BITS,
            _DIGITS_UNDER_EVERY_DOUBLE,
        )

    def __complex__(self) -> complex:
        return complex(*map(self._central()._double, ("real", "imag")))

    def __float__(self) -> float:
        value = complex(self)
        if value.imag:
            raise InputTypeError(f"{value} is not real")
        return value.real

    def _whole(self, rule: Callable[[mpq], Any]) -> int:
        self._require_real()
        what = "the whole part of this value, which may be a whole number,"
        return int(self._settled(lambda ball: rounded(ball.real, rule), 64, what, _COMPARISON_BITS))

    def __floor__(self) -> int:
        return self._whole(math.floor)

    def __ceil__(self) -> int:
        return self._whole(math.ceil)

    def __trunc__(self) -> int:
        return self._whole(math.trunc)

    __int__ = __trunc__

    def _seems_real(self) -> bool:
        with working_precision(spare_bits_for(self._digits)):
            if self._ball().imag.is_zero():
                return True
        return bool(self._best(self._digits, self._scale).imag.contains(0))

    def _scaled(self, places: int) -> tuple[bool, mpz]:
        """A number that rounds to 0 is called negative only if the ball shows that it is."""

        def decide(ball: acb) -> tuple[bool, mpz] | None:
            whole = rounded(ball.real, lambda value: round(value * mpq(10) ** places))
            return None if whole is None else (bool(ball.real < 0), abs(whole))

        with working_precision(spare_bits_for(self._digits)):
            size = self._ball().real.abs_lower()
        bits_before_point = magnitude_bits(size) if size > 1 else 0
        require_within("digits", bits_before_point * 3 // 10, "the number of digits")
        bits = spare_bits_for(max(places, 0)) + bits_before_point
        what = "the rounding of this value, which may be a tie that one more digit would settle,"
        return self._settled(decide, bits, what, 2 * bits + _COMPARISON_BITS)

    def _decimal(self, digits: int) -> Decimal:
        return self.real._decimals(digits)[0]

    def _decimals(self, digits: int) -> tuple[Decimal, Decimal]:
        """Both parts, correctly rounded; one that is lost in the radius of the whole is 0."""
        whole = self._enclosure(digits + _GUARD_DIGITS)

        def decimal(part: str) -> Decimal:
            if getattr(whole, part).contains(0):
                return Decimal(0)
            bits = spare_bits_for(digits)
            return self._round(part, lambda value: nearest_decimal(value, digits), bits)

        return decimal("real"), decimal("imag")

    def digits(self, digits: int | None = None) -> str:
        """Write its real and imaginary parts, each correctly rounded.

        A part that is within the radius of `enclosure(digits + 5)` of zero is written as 0.

        Parameters
        ----------
        digits : int, optional
            The number of significant digits; by default, as many as it prints.

        Returns
        -------
        str

        Raises
        ------
        UndecidedError
            If a part seems to lie exactly halfway between two roundings.

        Examples
        --------
        >>> oracle.wigner_d(1, 0, 0, 1).digits(20)
        '0.54030230586813971740'
        """
        return complex_text(*self._decimals(self._asked(digits)))

    def to_mpmath(self, digits: int | None = None) -> mpmath.mpf | mpmath.mpc:
        """Convert to an mpmath number, whatever mpmath's own precision is.

        Parameters
        ----------
        digits : int, optional
            How many significant digits must be right; by default, as many as it prints.

        Returns
        -------
        mpmath.mpf or mpmath.mpc

        Examples
        --------
        >>> print(oracle.wigner_d(1, 0, 0, 1).to_mpmath())
        0.54030230586814
        """
        return decimal_to_mpmath(*self._decimals(self._asked(digits) + _GUARD_DIGITS))

    def _mpmath_(self, bits: int, _rounding: str) -> Any:
        return self.to_mpmath(bits // 3 + 1)

    def to_sympy(self) -> sympy.Expr:
        """Convert to SymPy.

        Returns
        -------
        sympy.Expr
            Its exact formula where it has one, and otherwise Floats of the digits that it prints.

        Examples
        --------
        >>> oracle.wigner_d("1/2", "1/2", "1/2", 2).to_sympy()
        cos(1)
        """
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
        ball = self._best(self._asked(None), self._scale)
        return str(ball.str(self._digits)).replace("j", "i")

    def latex(self) -> str:
        r"""Write its midpoint and radius in LaTeX.

        Returns
        -------
        str
            Without dollar signs.

        Examples
        --------
        >>> print(oracle.wigner_d(1, 0, 0, 1).latex())
        \mathtt{[0.5403... \pm ...]}
        """
        return rf"\mathtt{{{self!r}}}".replace("+/-", r"\pm")

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def _mapped(self, function: Callable[[acb], acb | arb]) -> Ball:
        image = Ball(lambda: function(self._ball()), digits=self._digits, scale=self._scale)
        image._can_shrink, image._tie_digits = self._can_shrink, self._tie_digits
        image._centre = None if self._centre is None else self._centre._mapped(function)
        return image

    def _combined(self, other: object, function: Callable[[acb, acb], acb]) -> Ball:
        if isinstance(other, Ball):
            result = self._mapped(lambda ball: function(ball, other._ball()))
            result._can_shrink &= other._can_shrink
            result._tie_digits = min(self._tie_digits, other._tie_digits)
            if self._centre is not None or other._centre is not None:
                result._centre = self._central()._combined(other._central(), function)
        elif (scalar := operand(other)) is not None:
            result = self._mapped(lambda ball: function(ball, ball_of(scalar)))
        else:
            return NotImplemented  # type: ignore[no-any-return]
        result._scale = None
        return result

    def __add__(self, other: object) -> Ball:
        return self._combined(other, operator.add)

    @rounded_for_tolerances
    def __sub__(self, other: object) -> Ball:
        return self._combined(other, operator.sub)

    @rounded_for_tolerances
    def __rsub__(self, other: object) -> Ball:
        return self._combined(other, lambda ball, minuend: minuend - ball)

    def __mul__(self, other: object) -> Ball:
        return self._combined(other, operator.mul)

    def __truediv__(self, other: object) -> Ball:
        return self._combined(other, operator.truediv)

    @rounded_for_tolerances
    def __rtruediv__(self, other: object) -> Ball:
        return self._combined(other, lambda ball, dividend: dividend / ball)

    def __pow__(self, other: object) -> Ball:
        return self._combined(other, operator.pow)

    def __rpow__(self, other: object) -> Ball:
        return self._combined(other, lambda ball, base: base**ball)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Ball:
        return self._mapped(operator.neg)

    def __pos__(self) -> Ball:
        return self

    @rounded_for_tolerances
    def __abs__(self) -> Ball:
        return self._mapped(abs)

    def sqrt(self) -> Ball:
        """Return the principal square root.

        Returns
        -------
        Ball

        Examples
        --------
        >>> oracle.wigner_d(1, 0, 0, 1).sqrt().digits(4)
        '0.7351'
        """
        return self._mapped(acb.sqrt)

    def conjugate(self) -> Ball:
        """Return the complex conjugate.

        Returns
        -------
        Ball

        Examples
        --------
        >>> oracle.wigner_D(1, 1, 1, 1, 0, 0).conjugate().digits(4)
        '0.5403 + 0.8415i'
        """
        return self._mapped(acb.conjugate)

    @property
    def real(self) -> Ball:
        """The real part.

        Examples
        --------
        >>> oracle.wigner_D(1, 1, 1, 1, 0, 0).real.digits(4)
        '0.5403'
        """
        return self._mapped(lambda ball: ball.real)

    @property
    def imag(self) -> Ball:
        """The imaginary part.

        Examples
        --------
        >>> oracle.wigner_D(1, 1, 1, 1, 0, 0).imag.digits(4)
        '-0.8415'
        """
        return self._mapped(lambda ball: ball.imag)

    @rounded_for_tolerances
    def __bool__(self) -> bool:
        """Whether it differs from 0. Balls can refute an equality, but seldom confirm one."""

        def decide(ball: acb) -> bool | None:
            return False if ball.is_zero() else (not ball.contains(0) or None)

        what = "whether two balls hold the same number"
        return self._settled(decide, 64, what, _COMPARISON_BITS)

    def __eq__(self, other: object) -> bool:
        difference = self.__sub__(other)
        return NotImplemented if difference is NotImplemented else not difference

    def _sign(self) -> int:
        try:
            sign = self._round("real", lambda value: int(value > 0) - int(value < 0), 64)
        except UndecidedError:
            sign = None
        if not self._seems_real():
            raise InputTypeError("complex numbers have no order")
        if sign is None:
            raise UndecidedError("the order of two balls that overlap is undecided")
        return sign


def digits_of(numbers: Iterable[Scalar | Ball]) -> int:
    """The fewest that a ball among them prints."""
    return min(number._digits for number in numbers if isinstance(number, Ball))


def number_operand(value: object) -> Scalar | Ball | None:
    """A number in arithmetic with certified results; None for anything else."""
    return value if isinstance(value, Ball) else operand(value)


def as_number(value: object, name: str) -> Scalar | Ball:
    """Exact if it can be. A ball, or a SymPy number such as cos(1), is a ball."""
    if isinstance(value, Ball):
        return value
    try:
        return as_scalar(value, name)
    except InputError:
        if not (is_sympy_expression(value) and value.is_number and value.is_finite):  # type: ignore[attr-defined]
            raise
    from oracle.exact.sympy_bridge import expression_ball

    return Ball(lambda: expression_ball(value))


def _loaded(enclosure: PackedBall, digits: int, centre: Ball | None = None) -> Ball:
    """Pickles name this function."""
    fixed = unpacked(enclosure)
    most_bits = max(abs(number).bit_length() for point in enclosure for number in point)

    def evaluate() -> acb:
        if ctx.prec > most_bits + 2 * _COMPARISON_BITS and not fixed.is_exact():
            # What was computed from it would otherwise search on, and never get narrower.
            raise UndecidedError("a pickled ball cannot shrink any further; compute it again")
        return fixed

    ball = Ball(evaluate, digits=digits)
    ball._can_shrink, ball._centre = fixed.is_exact(), centre
    if not ball._can_shrink:
        ball._tie_digits = _TIE_DIGITS_WHEN_LOADED
    return ball
