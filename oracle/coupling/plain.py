"""The textbook formulas in factorials, term by term. Properties hold the fast kernels to these."""

from math import prod

from flint import arb
from gmpy2 import fac, mpq

from oracle.coupling.selection import is_coupling, is_triad
from oracle.exact.signed_root import SignedRoot


def _factorials(*doubled: int) -> mpq:
    return mpq(prod(fac(twice // 2) for twice in doubled))


def _reciprocal_factorials(*doubled: int) -> mpq:
    return mpq(0) if min(doubled) < 0 else 1 / _factorials(*doubled)


def _delta_squared(a: int, b: int, c: int) -> mpq:
    return _factorials(a + b - c, a - b + c, b + c - a) / _factorials(a + b + c + 2)


def clebsch_gordan_plain(j1: int, m1: int, j2: int, m2: int, j: int, m: int) -> SignedRoot:
    """Every argument is doubled, here and below."""
    if not is_coupling(j1, m1, j2, m2, j, m):
        return SignedRoot(0)
    total = sum(
        (-1) ** (k // 2)
        * _reciprocal_factorials(
            k, j1 + j2 - j - k, j1 - m1 - k, j2 + m2 - k, j - j2 + m1 + k, j - j1 - m2 + k
        )
        for k in range(0, j1 + j2 - j + 1, 2)
    )
    projections = _factorials(j1 + m1, j1 - m1, j2 + m2, j2 - m2, j + m, j - m)
    return SignedRoot(total * abs(total) * (j + 1) * _delta_squared(j1, j2, j) * projections)


def wigner_6j_plain(j1: int, j2: int, j3: int, j4: int, j5: int, j6: int) -> SignedRoot:
    triads = (j1, j2, j3), (j1, j5, j6), (j4, j2, j6), (j4, j5, j3)
    if not all(is_triad(*triad) for triad in triads):
        return SignedRoot(0)
    lows = [sum(triad) for triad in triads]
    highs = j1 + j2 + j4 + j5, j2 + j3 + j5 + j6, j3 + j1 + j6 + j4
    total = sum(
        (-1) ** (k // 2)
        * _factorials(k + 2)
        / _factorials(*(k - low for low in lows), *(high - k for high in highs))
        for k in range(max(lows), min(highs) + 1, 2)
    )
    return SignedRoot(total * abs(total) * prod(_delta_squared(*triad) for triad in triads))


def wigner_d_plain(j: int, m1: int, m2: int, beta: arb) -> arb:
    """At the working precision, of which about j bits cancel."""
    sin, cos = (beta / 2).sin_cos()
    total = arb(0)
    for k in range(max(0, m2 - m1), min(j + m2, j - m1) + 1, 2):
        flips = (m1 - m2 + k) // 2
        power = flips + k // 2
        weight = int(_factorials(j + m2 - k, k, m1 - m2 + k, j - m1 - k))
        total += (-1) ** flips * sin**power * cos ** (j - power) / weight
    return total * arb(int(_factorials(j + m1, j - m1, j + m2, j - m2))).sqrt()
