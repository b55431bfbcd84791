"""One value of a Jacobi polynomial, summed in fixed point with a bound on every rounding."""

from bisect import bisect_left
from itertools import count, islice
from math import ceil, lgamma, log, log2
from operator import mul

from flint import arb, ctx
from gmpy2 import mpz, xmpz

from oracle.exact.enclosures import working_precision

# Up to this degree, Arb's own arithmetic costs less than planning the sum does.
_SHORT_SERIES = 24
# Only one step in so many multiplies two long numbers (rectangular splitting).
_BLOCK = 16
# Bits of the sum that are handed to Arb beyond those that are certain.
_UNCERTAIN_BITS = 8


def lost_bits(n: int) -> int:
    """What the bound on the roundings costs at degree n, apart from cancellation."""
    return _BLOCK + 2 * (n + 1).bit_length() + 8


def jacobi_ball(n: int, two_a: int, two_b: int, sin_squared: arb, cos_squared: arb) -> arb:
    """P_n^(a,b)(cos^2 - sin^2) / P_n^(a,b)(1), for whole or half-odd a, b >= -1/2.

    The two squares add up to 1. The ball is infinite if the smaller has few correct bits.
    """
    if sin_squared.mid() <= cos_squared.mid():
        return cos_squared**n * _series(n, two_a, two_b, sin_squared / cos_squared)
    # From the other end, so that the variable of the series never exceeds 1.
    series = _series(n, two_b, two_a, cos_squared / sin_squared)
    with working_precision(min(ctx.prec, max(series.rel_accuracy_bits(), 0) + lost_bits(n))):
        ends = arb(two_b / 2 + 1).rising(n) / arb(two_a / 2 + 1).rising(n)
        return ends * (-sin_squared) ** n * series


def _series(n: int, two_a: int, two_b: int, t: arb) -> arb:
    """2F1(-n, -n - b; a + 1; -t) for 0 <= t <= 1."""
    total = arb(1)
    if t.is_zero():
        return total
    if n > _SHORT_SERIES:
        return _fixed_point_series(n, two_a, two_b, t)
    for k in range(n, 0, -1):
        above = (k - 1 - n) * (2 * (n + 1 - k) + two_b)
        total = total * t * above / (k * (2 * k + two_a)) + 1
    return total


def _fixed_point_series(n: int, two_a: int, two_b: int, t: arb) -> arb:
    """The same sum at a third of the cost a term.

    Horner's rule runs in units of 2^-bits, with t = z 2^-shift and 1/2 <= z <= 1. A rounding at the
    kth term reaches the sum multiplied by that term over z^(k mod _BLOCK), so by at most 2^_BLOCK
    times the largest term. The powers of z are off by _BLOCK units at most, and multiply sums of
    n + 1 terms at most. `lost_bits` covers these, the radius of t and the terms left out.
    """
    bits = min(ctx.prec, t.rel_accuracy_bits())
    if bits < 2 * lost_bits(n):
        return arb.nan()
    mantissa, exponent = map(int, t.mid().man_exp())
    shift = max(0, -exponent - mantissa.bit_length())
    last, largest = _extent(n, two_a / 2, two_b / 2, log2(mantissa) + exponent, bits)
    z = (mpz(mantissa) << bits) >> (-exponent - shift)
    powers = [mpz(1) << bits]
    for _ in range(min(last, _BLOCK)):
        powers.append(powers[-1] * z >> bits)

    above = map(mul, range(last - 1 - n, -n - 1, -1), count(two_b + 2 * (n - last + 1), 2))
    below = map(mul, range(last << shift, 0, -1 << shift), count(two_a + 2 * last, -2))
    ratios = zip(above, below, strict=True)
    total, block = xmpz(powers[last % _BLOCK]), powers[: last % _BLOCK][::-1]
    for remaining in range(last // _BLOCK, -1, -1):
        for power, (top, bottom) in zip(block, islice(ratios, len(block)), strict=True):
            total *= top
            total //= bottom
            total += power
        if remaining:
            total *= powers[_BLOCK]
            total >>= bits
            block = powers[_BLOCK - 1 :: -1]

    error = largest + lost_bits(n)
    cut = error - _UNCERTAIN_BITS
    return arb((int(total >> cut), cut - bits), (1, error - bits))


def _extent(n: int, a: float, b: float, log2_t: float, bits: int) -> tuple[int, int]:
    """(last, largest): no term exceeds 2^largest, nor 2^(largest - bits) after term `last`.

    The ratios of the terms fall all the way, so there is one peak. The logarithms are doubles,
    whose error is far below the bit that is added for it.
    """
    first = lgamma(n + 1) + lgamma(n + b + 1) + lgamma(a + 1)

    def size(k: int) -> float:
        rest = lgamma(n - k + 1) + lgamma(n + b - k + 1) + lgamma(k + 1) + lgamma(a + k + 1)
        return (first - rest) / log(2) + k * log2_t

    t = 2.0**log2_t
    peak = bisect_left(
        range(n), True, key=lambda k: (n - k) * (n + b - k) * t < (k + 1) * (a + k + 1)
    )
    largest, last = size(peak), n
    if size(n) < largest - bits:
        last = bisect_left(range(n), True, peak, key=lambda k: size(k + 1) < largest - bits)
    return last, ceil(largest) + 1
