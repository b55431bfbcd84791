"""Wigner's 9j symbols."""

from math import prod

from gmpy2 import mpq

from oracle.bounds import require_within
from oracle.coupling.arguments import doubled_arguments
from oracle.coupling.racah import RacahSeries, triad_weight
from oracle.coupling.selection import couplings, is_triad
from oracle.exact.argument_types import HalfInteger
from oracle.exact.signed_root import ZERO_ROOT, SignedRoot, signed_root


def wigner_9j(
    j1: HalfInteger,
    j2: HalfInteger,
    j3: HalfInteger,
    j4: HalfInteger,
    j5: HalfInteger,
    j6: HalfInteger,
    j7: HalfInteger,
    j8: HalfInteger,
    j9: HalfInteger,
) -> SignedRoot:
    """Wigner's 9j symbol {j1 j2 j3; j4 j5 j6; j7 j8 j9}.

    It is the sum over x of

        (-1)^(2x) (2x + 1) {j1 j4 j7; j8 j9 x} {j2 j5 j8; j4 x j6} {j3 j6 j9; x j1 j2}.

    Transposing leaves it unchanged. Swapping two rows or two columns multiplies it by -1 to the sum
    of all nine.

    Parameters
    ----------
    j1, j2, j3, j4, j5, j6, j7, j8, j9 : number or str
        Angular momenta: multiples of 1/2 that are not negative, such as 2, 1.5 or "3/2".

    Returns
    -------
    SignedRoot
        The exact value. It is 0 unless every row and every column is a triangle with a whole
        perimeter.

    Raises
    ------
    InputError
        If an argument is no multiple of 1/2, or an angular momentum is negative.
    LimitError
        If an argument exceeds the limit `j_9j`.

    Examples
    --------
    >>> oracle.wigner_9j("1/2", "1/2", 0, "1/2", "3/2", 1, 0, 1, 1)
    1/6
    """
    twice = doubled_arguments(
        ("j1", "j2", "j3", "j4", "j5", "j6", "j7", "j8", "j9"), j1, j2, j3, j4, j5, j6, j7, j8, j9
    )
    require_within("j_9j", (max(twice) + 1) // 2, "the largest j of a 9j symbol")
    return wigner_9j_doubled(*twice)


def wigner_9j_doubled(*two_j: int) -> SignedRoot:
    """A sum over x of three 6j symbols. Each triad with x occurs twice, so the sum is rational."""
    a, b, c, d, e, f, g, h, i = two_j
    triads = ((a, b, c), (d, e, f), (g, h, i), (a, d, g), (b, e, h), (c, f, i))
    if not all(is_triad(*triad) for triad in triads):
        return ZERO_ROOT
    total = mpq(0)
    for x in couplings(a, i):
        if is_triad(d, h, x) and is_triad(b, f, x):
            total += mpq(
                (-(x + 1) if x % 2 else x + 1)
                * RacahSeries(a, d, g, h, i, x).total()
                * RacahSeries(b, e, h, d, x, f).total()
                * RacahSeries(c, f, i, x, a, b).total(),
                triad_weight(a, i, x) * triad_weight(d, h, x) * triad_weight(b, f, x),
            )
    weight = prod(triad_weight(*triad) for triad in triads)
    return signed_root(total.numerator * abs(total.numerator), total.denominator**2 * weight)
