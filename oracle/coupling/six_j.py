"""Wigner's 6j symbols and Racah's W."""

from functools import partial

from gmpy2 import mpz

from oracle.coupling.arguments import doubled_arguments
from oracle.coupling.racah import RacahSeries, triad_weight
from oracle.exact.signed_root import ZERO_ROOT, DeferredRoot, SignedRoot, signed_root

# From this many terms on, the nearest double is cheaper than the exact value.
_LONG_SERIES = 64
# Leaves 53 bits and 30 to spare for a symbol of size 2^-20 with 2000 terms.
_BRACKET_BITS = 128


def wigner_6j(j1: object, j2: object, j3: object, j4: object, j5: object, j6: object) -> SignedRoot:
    """{j1 j2 j3; j4 j5 j6}, exactly.

    Permuting the columns, or turning two of them upside down, leaves it unchanged. It is 0 unless
    (j1 j2 j3), (j1 j5 j6), (j4 j2 j6) and (j4 j5 j3) are triangles with whole perimeters.

    >>> wigner_6j(1, 1, 1, 1, 1, 1)
    1/6
    """
    return wigner_6j_doubled(
        *doubled_arguments(("j1", "j2", "j3", "j4", "j5", "j6"), j1, j2, j3, j4, j5, j6)
    )


def racah_w(a: object, b: object, c: object, d: object, e: object, f: object) -> SignedRoot:
    """W(a b c d; e f) = (-1)^(a + b + c + d) {a b e; d c f}, exactly.

    >>> racah_w(1, 1, 1, 1, 1, 0)
    -1/3
    """
    return racah_w_doubled(*doubled_arguments(("a", "b", "c", "d", "e", "f"), a, b, c, d, e, f))


def racah_w_doubled(
    two_a: int, two_b: int, two_c: int, two_d: int, two_e: int, two_f: int
) -> SignedRoot:
    symbol = wigner_6j_doubled(two_a, two_b, two_e, two_d, two_c, two_f)
    return -symbol if (two_a + two_b + two_c + two_d) % 4 else symbol


def wigner_6j_doubled(
    two_j1: int, two_j2: int, two_j3: int, two_j4: int, two_j5: int, two_j6: int
) -> SignedRoot:
    series = RacahSeries(two_j1, two_j2, two_j3, two_j4, two_j5, two_j6)
    if not series.is_allowed:
        return ZERO_ROOT
    weight = (
        triad_weight(two_j1, two_j2, two_j3)
        * triad_weight(two_j1, two_j5, two_j6)
        * (triad_weight(two_j4, two_j2, two_j6) * triad_weight(two_j4, two_j5, two_j3))
    )
    if series.last - series.first < _LONG_SERIES:
        return _exact(series, weight)
    return DeferredRoot(partial(_exact, series, weight), partial(_bracket, series, weight))


def _exact(series: RacahSeries, weight: mpz) -> SignedRoot:
    total = series.total()
    return signed_root(total * abs(total), weight)


def _bracket(series: RacahSeries, weight: mpz) -> list[SignedRoot]:
    """Two numbers between which the symbol lies, close enough to round it unless it is tiny."""
    *ends, shift = series.bounds(weight.bit_length() // 2 - _BRACKET_BITS)
    return [signed_root(end * abs(end) << 2 * shift, weight) for end in ends]
