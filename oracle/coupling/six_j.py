"""Wigner's 6j symbols and Racah's W."""

from functools import partial

from gmpy2 import mpz

from oracle.coupling.arguments import doubled_arguments
from oracle.coupling.racah import RacahSeries, triad_weight
from oracle.exact.argument_types import HalfInteger
from oracle.exact.signed_root import ZERO_ROOT, DeferredRoot, SignedRoot, signed_root

# From this many terms on, the nearest double is cheaper than the exact value.
_LONG_SERIES = 64
# Leaves 53 bits and 30 to spare for a symbol of size 2^-20 with 2000 terms.
_BRACKET_BITS = 128


def wigner_6j(
    j1: HalfInteger,
    j2: HalfInteger,
    j3: HalfInteger,
    j4: HalfInteger,
    j5: HalfInteger,
    j6: HalfInteger,
) -> SignedRoot:
    """Wigner's 6j symbol {j1 j2 j3; j4 j5 j6}.

    Two ways of coupling j1, j2 and j4 to j5 have the overlap

        <(j1 j2) j3, j4; j5 | j1, (j2 j4) j6; j5>
            = (-1)^(j1 + j2 + j4 + j5) sqrt((2 j3 + 1)(2 j6 + 1)) {j1 j2 j3; j4 j5 j6}.

    Permuting the columns, or turning two of them upside down, leaves the symbol unchanged.

    Parameters
    ----------
    j1, j2, j3, j4, j5, j6 : number or str
        Angular momenta: multiples of 1/2 that are not negative, such as 2, 1.5 or "3/2".

    Returns
    -------
    SignedRoot
        The exact value. It is 0 unless (j1 j2 j3), (j1 j5 j6), (j4 j2 j6) and (j4 j5 j3) are
        triangles with whole perimeters.

    Raises
    ------
    InputError
        If an argument is no multiple of 1/2, or an angular momentum is negative.
    LimitError
        If an argument exceeds the limit `j`.

    Examples
    --------
    >>> oracle.wigner_6j(1, 1, 1, 1, 1, 1)
    1/6
    """
    return wigner_6j_doubled(
        *doubled_arguments(("j1", "j2", "j3", "j4", "j5", "j6"), j1, j2, j3, j4, j5, j6)
    )


def racah_w(
    a: HalfInteger, b: HalfInteger, c: HalfInteger, d: HalfInteger, e: HalfInteger, f: HalfInteger
) -> SignedRoot:
    """Racah's coefficient W(a b c d; e f) = (-1)^(a + b + c + d) {a b e; d c f}.

    Parameters
    ----------
    a, b, c, d, e, f : number or str
        Angular momenta: multiples of 1/2 that are not negative, such as 2, 1.5 or "3/2".

    Returns
    -------
    SignedRoot
        The exact value. It is 0 unless (a b e), (c d e), (a c f) and (b d f) are triangles with
        whole perimeters.

    Raises
    ------
    InputError
        If an argument is no multiple of 1/2, or an angular momentum is negative.
    LimitError
        If an argument exceeds the limit `j`.

    Examples
    --------
    >>> oracle.racah_w(1, 1, 1, 1, 1, 0)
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
