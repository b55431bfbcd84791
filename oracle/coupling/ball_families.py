"""Fast certified values of d and of Legendre functions at doubles, singly and in families.

Every ball holds the true value, and has at least 80 correct bits or holds 0 with a radius below
2^-200. Each function sets its own precision. Angular momenta are not checked against the limits.
"""

from collections.abc import Callable
from math import cos, isfinite, log2, sin, sqrt
from operator import mul

from flint import arb, ctx

from oracle.coupling.jacobi_series import jacobi_ball, lost_bits
from oracle.coupling.selection import is_projection
from oracle.errors import InputError
from oracle.exact.enclosures import working_precision

CORRECT_BITS = 80
_NEGLIGIBLE = arb((1, -200))
# Enough for the factors in which nothing cancels.
_SHORT_BITS = 128
_ZERO, _ONE = arb(0), arb(1)
_inverse_roots = [_ONE]


def wigner_d_ball(two_j: int, two_m1: int, two_m2: int, beta: float) -> arb:
    """d^j_m1m2(beta), which is 0 unless m1 and m2 are among -j, ..., j."""
    _require_finite(beta)
    if not (is_projection(two_j, two_m1) and is_projection(two_j, two_m2)):
        return _ZERO
    if not beta:
        return _ONE if two_m1 == two_m2 else _ZERO
    a, b, sign = _jacobi_indices(two_m1, two_m2)
    n = (two_j - a - b) // 2

    def attempt() -> list[arb]:
        if a == b:
            return [sign * _unsigned_legendre(n + a, a, *arb(beta).sin_cos())]
        s, c = (arb(beta) / 2).sin_cos()
        series = jacobi_ball(n, 2 * a, 2 * b, s * s, c * c)
        ctx.prec = _SHORT_BITS
        root = _inverse_root_factorials(n + a + b)
        norm = root[n] * root[n + b] * root[a] ** 2 / (root[n + a] * root[n + a + b])
        return [sign * norm * s**a * c**b * series]

    return _certified(attempt, _series_bits(two_j, n, abs(sin(beta))))[0]


def normalised_legendre_ball(l: int, m: int, x: float) -> arb:
    """sqrt((l - m)! / (l + m)!) P_l^m(x) = d^l_m0(acos x), for m >= 0. It is 0 if m > l."""
    _require_legendre_domain(m, x)
    if m > l:
        return _ZERO

    def attempt() -> list[arb]:
        return [(-1) ** m * _unsigned_legendre(l, m, _sine(x), arb(x))]

    return _certified(attempt, _series_bits(2 * l, l - m, sqrt(1 - x * x)))[0]


def wigner_d_every_m1(two_j: int, two_m2: int, beta: float) -> list[arb]:
    """d^j_m1m2(beta) for m1 = -j, ..., j: a column of the matrix. Empty if m2 is no projection."""
    _require_finite(beta)
    if not is_projection(two_j, two_m2):
        return []
    if not beta:
        return [_ONE if two_m1 == two_m2 else _ZERO for two_m1 in range(-two_j, two_j + 1, 2)]
    # From both ends towards m1 = m2 cos(beta), the way in which the values grow.
    middle = round((two_j + two_m2 * cos(beta)) / 2)
    width = sqrt(two_j**2 - two_m2**2) * abs(sin(beta)) / 2
    steps = max(middle, two_j - middle)

    def attempt() -> list[arb]:
        s, c = (arb(beta) / 2).sin_cos()
        # d^j_m1m2(beta) = d^j_(-m1)(-m2)(-beta)
        low = _column_start(two_j, two_m2, s, c, middle + 1)
        high = _column_start(two_j, -two_m2, -s, c, two_j - middle)
        return low + high[::-1]

    return _certified(attempt, _recurrence_bits(min(steps, 2 * width + 20)))


def wigner_d_every_j(two_j_max: int, two_m1: int, two_m2: int, beta: float) -> list[arb]:
    """d^j_m1m2(beta) for j = max(|m1|, |m2|), ..., j_max. Empty unless m1 - m2 is whole."""
    _require_finite(beta)
    a, b, sign = _jacobi_indices(two_m1, two_m2)
    last = (two_j_max - a - b) // 2
    if last < 0 or (two_m1 - two_m2) % 2:
        return []
    if not beta:
        return [_ZERO if a else _ONE] * (last + 1)

    def attempt() -> list[arb]:
        if a == b:
            sine, x = arb(beta).sin_cos()
            return _legendre_family(last + a, a, sine, x, sign)
        return _jacobi_family(last, a, b, arb(beta), sign)

    return _certified(attempt, _recurrence_bits(last))


def normalised_legendre_every_l(l_max: int, m: int, x: float) -> list[arb]:
    """sqrt((l - m)! / (l + m)!) P_l^m(x) = d^l_m0(acos x) for l = m, ..., l_max, where m >= 0."""
    _require_legendre_domain(m, x)
    if m > l_max:
        return []
    return _certified(
        lambda: _legendre_family(l_max, m, _sine(x), arb(x), (-1) ** m), _recurrence_bits(l_max - m)
    )


def _require_finite(beta: float) -> None:
    if not isfinite(beta):
        raise InputError(f"beta must be finite, not {beta}")


def _require_legendre_domain(m: int, x: float) -> None:
    if m < 0 or not -1 <= x <= 1:
        raise InputError(f"m must not be negative and x must lie in [-1, 1], not {m} and {x}")


def _certified(attempt: Callable[[], list[arb]], bits: int) -> list[arb]:
    """The balls of `attempt`, at a precision that doubles until each of them is good enough.

    Every radius falls with the precision, but for a relative 2^-100 from the short factors, so
    this ends. An attempt may lower the precision once nothing more can cancel.
    """
    while True:
        with working_precision(bits):
            balls = attempt()
        if min(map(arb.rel_accuracy_bits, balls)) >= CORRECT_BITS or all(map(_is_good, balls)):
            return balls
        bits *= 2


def _is_good(ball: arb) -> bool:
    return bool(
        ball.rel_accuracy_bits() >= CORRECT_BITS or (ball.contains(0) and ball.rad() < _NEGLIGIBLE)
    )


def _series_bits(two_j: int, n: int, sine: float) -> int:
    """The sizes of the terms of d add up to about (1 + |sin beta|)^j; few terms cancel less."""
    cancelled = min(two_j / 2 * log2(1 + sine), n * log2(1 + two_j / (n + 1)))
    return _SHORT_BITS + lost_bits(n) + int(cancelled)


def _recurrence_bits(steps: float) -> int:
    """Where the values oscillate, a step multiplies the radii by up to 1 + sqrt(2)."""
    return _SHORT_BITS + int(1.28 * steps)


def _inverse_root_factorials(largest: int) -> list[arb]:
    """1 / sqrt(k!) for k = 0, ..., `largest` at least. The lock on the precision guards it."""
    if largest >= len(_inverse_roots):
        with working_precision(_SHORT_BITS):
            _inverse_roots.extend(
                arb(k + 1).rgamma().sqrt() for k in range(len(_inverse_roots), largest + 1)
            )
    return _inverse_roots


def _jacobi_indices(two_m1: int, two_m2: int) -> tuple[int, int, int]:
    """(a, b, sign): d is a positive number times sign x sin^a cos^b (beta / 2) x P^(a,b)."""
    a = abs(two_m1 - two_m2) // 2
    return a, abs(two_m1 + two_m2) // 2, -1 if two_m1 > two_m2 and a % 2 else 1


def _sine(x: float) -> arb:
    return ((1 - arb(x)) * (1 + arb(x))).sqrt()


def _unsigned_legendre(l: int, m: int, sine: arb, x: arb) -> arb:
    """(-1)^m d^l_m0. It is even or odd in x, which leaves a series of half the length in x^2."""
    half, odd = divmod(l - m, 2)
    series = jacobi_ball(half, 2 * m, 2 * odd - 1, sine * sine, x * x)
    ctx.prec = _SHORT_BITS
    root = _inverse_root_factorials(l + m)
    return root[l - m] * root[m] ** 2 / root[l + m] * (sine / 2) ** m * x**odd * series


def scaled_legendre(l_max: int, m: int, x: arb) -> list[arb]:
    """(l - m)! P_l^m(x) / P_m^m(x) for l = m, ..., l_max, at the caller's precision."""
    before, here = _ZERO, _ONE
    scaled = [here]
    for l in range(m, l_max):
        before, here = here, x * (2 * l + 1) * here - before * (l * l - m * m)
        scaled.append(here)
    return scaled


def _legendre_family(l_max: int, m: int, sine: arb, x: arb, sign: int) -> list[arb]:
    """sign x (-1)^m d^l_m0 for rising l."""
    scaled = scaled_legendre(l_max, m, x)
    ctx.prec = _SHORT_BITS
    root = _inverse_root_factorials(l_max + m)
    first = sign * (root[m] / root[2 * m]) ** 2 * (sine / 2) ** m
    return _products(first, scaled, root, root[2 * m : l_max + m + 1])


def _jacobi_family(last: int, a: int, b: int, beta: arb, sign: int) -> list[arb]:
    """d for j = (a + b) / 2 + n up to n = `last`, by way of sqrt((j +- m1)! (j +- m2)!) d."""
    s, c = (beta / 2).sin_cos()
    x, skew = beta.cos(), a * a - b * b
    before, here = _ZERO, _ONE
    scaled = [here]
    for n in range(last):
        two_j = 2 * n + a + b
        ahead = (x * (two_j * (two_j + 1) * (two_j + 2)) + (two_j + 1) * skew) * here
        behind = before * (2 * (two_j + 2) * n * (n + a) * (n + b) * (n + a + b))
        before, here = here, (ahead - behind) / (2 * two_j)
        scaled.append(here)
    ctx.prec = _SHORT_BITS
    end = last + 1
    root = _inverse_root_factorials(last + a + b)
    first = sign * s**a * c**b / root[a + b] ** 2
    return _products(
        first, scaled, root, root[a : a + end], root[b : b + end], root[a + b : a + b + end]
    )


def _column_start(two_j: int, two_m2: int, s: arb, c: arb, count: int) -> list[arb]:
    """The first members of a column, k = j + m1 < `count`, by way of sqrt(k! / (2j - k)!) d."""
    if not count:
        return []
    up, down = (two_j + two_m2) // 2, (two_j - two_m2) // 2
    tan, cot = s / c, c / s
    # 2 (m2 - m1 cos(beta)) / sin(beta), in a form that does not cancel at either pole.
    factor, change = up * cot - down * tan, tan - cot
    before, here = _ZERO, _ONE
    scaled = [here]
    for k in range(count - 1):
        before, here = here, factor * here - before * (k * (two_j + 1 - k))
        factor += change
        scaled.append(here)
    with working_precision(_SHORT_BITS):
        root = _inverse_root_factorials(two_j)
        first = s**up * c**down * root[up] * root[down]
        return [first * value * root[k] / root[two_j - k] for k, value in enumerate(scaled)]


def _products(first: arb, *columns: list[arb]) -> list[arb]:
    products = map(first.__mul__, columns[0])
    for column in columns[1:]:
        products = map(mul, products, column)
    return list(products)
