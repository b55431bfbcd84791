"""Working with Arb: evaluate, see whether the answer is certain, double the precision."""

import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TypeVar

from flint import acb, arb, ctx, fmpq
from gmpy2 import mpfr, mpq

from oracle.bounds import limit
from oracle.errors import UndecidedError
from oracle.exact.rounding import nearest_double
from oracle.exact.units import Unit

Answer = TypeVar("Answer")
PackedBall = tuple[tuple[int, ...], ...]  # mantissa and exponent of each midpoint and radius

# A value that agrees with a tie to so many digits is rounded as the tie. A formula at a tiny angle
# can come within 650 digits of one for each further power of the angle's square, and is cheap.
TIE_DIGITS = 2500

# Arb's precision is one setting for the whole process.
_precision_lock = threading.RLock()


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    with _precision_lock:
        previous, ctx.prec = ctx.prec, bits
        try:
            yield
        finally:
            ctx.prec = previous


def refine(
    attempt: Callable[[], Answer | None],
    bits: int,
    what: str,
    most_bits: int | None = None,
    bits_missing: Callable[[], int] = int,
) -> Answer:
    """The first answer that `attempt` is sure of, as the working precision doubles from `bits`.

    After a failure, `bits_missing` may ask for a longer step.
    """
    most_bits = most_bits or 8 * limit("digits") + 4096
    while True:
        with working_precision(bits):
            answer = attempt()
            if answer is not None:
                return answer
            step = max(bits, bits_missing())
        if bits >= most_bits:
            raise UndecidedError(f"{what} is still undecided at {bits} bits")
        bits += step


def rational_ball(value: mpq) -> arb:
    return arb(fmpq(int(value.numerator), int(value.denominator)))


def terms_ball(terms: Mapping[Unit, mpq]) -> acb:
    """A ball around a scalar without symbols, at the working precision."""
    real, imaginary = arb(0), arb(0)
    for (radicand, pi_power, _), coefficient in terms.items():
        term = rational_ball(coefficient)
        if abs(radicand) != 1:
            term *= arb(abs(radicand)).sqrt()
        if pi_power:
            term *= arb.pi().sqrt() ** pi_power
        if radicand > 0:
            real += term
        else:
            imaginary += term
    return acb(real, imaginary)


def _point(exact: arb) -> mpq:
    mantissa, exponent = exact.man_exp()
    return int(mantissa) * mpq(2) ** int(exponent)


def magnitude_bits(exact: arb) -> int:
    """The least n with |exact| < 2^n, for a finite ball of radius 0 that is not 0."""
    mantissa, exponent = exact.man_exp()
    return int(mantissa).bit_length() + int(exponent)


def packed(ball: acb) -> PackedBall:
    """A finite ball as whole numbers, which can be pickled."""
    if not ball.is_finite():
        raise UndecidedError("a ball that is not finite cannot be stored")
    points = (point for part in (ball.real, ball.imag) for point in (part.mid(), part.rad()))
    return tuple(tuple(map(int, point.man_exp())) for point in points)


def unpacked(numbers: PackedBall) -> acb:
    """A ball that holds the one that was packed, whatever the working precision is."""
    return acb(arb(*numbers[:2]), arb(*numbers[2:]))


def endpoints(ball: arb) -> tuple[mpq, mpq]:
    """The exact ends of a finite ball."""
    middle, radius = _point(ball.mid()), _point(ball.rad())
    return middle - radius, middle + radius


def rounded(ball: arb, rule: Callable[[mpq], Answer]) -> Answer | None:
    """What the monotone `rule` makes of every point of the ball, or None if the points differ."""
    if not ball.is_finite():
        return None
    low, high = map(rule, endpoints(ball))
    return high if low == high else None  # the upper end, so that a ball around 0 gives +0.0


def double_within(ball: arb, tie_digits: int = TIE_DIGITS) -> float | None:
    """The nearest double of every point of the ball, or of the tie that it cannot be told from."""
    double = rounded(ball, nearest_double)
    if double is None and ball.is_finite() and ball.rad() < abs(ball) * arb(10) ** -tie_digits:
        return nearest_double(mpq(mpfr(_point(ball.mid()), 54)))  # a tie has one bit more
    return double


def kept_by_precision(enclose: Callable[[], Answer]) -> Callable[[], Answer]:
    """`enclose`, run again only when the working precision exceeds that of the last run."""
    last: tuple[int, Answer] | None = None

    def kept() -> Answer:
        nonlocal last
        known, bits = last, ctx.prec
        if known is None or known[0] < bits:
            answer = enclose()
            # Another thread may have lowered the precision meanwhile. The ball is then still true,
            # but must not pass for a narrow one.
            known = min(bits, ctx.prec), answer
            if last is None or last[0] <= known[0]:
                last = known
        return known[1]

    return kept
