"""Wigner's 3j symbols."""

from oracle.coupling.arguments import doubled_arguments
from oracle.coupling.clebsch_gordan import clebsch_gordan_doubled
from oracle.exact.argument_types import HalfInteger
from oracle.exact.signed_root import SignedRoot, times_root


def wigner_3j(
    j1: HalfInteger,
    j2: HalfInteger,
    j3: HalfInteger,
    m1: HalfInteger,
    m2: HalfInteger,
    m3: HalfInteger,
) -> SignedRoot:
    """Wigner's 3j symbol (j1 j2 j3; m1 m2 m3).

    It is (-1)^(j1 - j2 - m3) <j1 m1 j2 m2 | j3 -m3> / sqrt(2 j3 + 1). An odd permutation of the
    columns, or negating every m, multiplies it by (-1)^(j1 + j2 + j3).

    Parameters
    ----------
    j1, j2, j3 : number or str
        Angular momenta: multiples of 1/2 that are not negative, such as 2, 1.5 or "3/2".
    m1, m2, m3 : number or str
        Their projections: multiples of 1/2.

    Returns
    -------
    SignedRoot
        The exact value. It is 0 unless the m add up to 0, the j form a triangle, and each m is one
        of -j, ..., j.

    Raises
    ------
    InputError
        If an argument is no multiple of 1/2, or an angular momentum is negative.
    LimitError
        If an argument exceeds the limit `j`.

    Examples
    --------
    >>> oracle.wigner_3j(2, 6, 4, 0, 0, 0).signed_square
    Fraction(5, 143)
    """
    return wigner_3j_doubled(
        *doubled_arguments(("j1", "j2", "j3", "m1", "m2", "m3"), j1, j2, j3, m1, m2, m3)
    )


def wigner_3j_doubled(
    two_j1: int, two_j2: int, two_j3: int, two_m1: int, two_m2: int, two_m3: int
) -> SignedRoot:
    coefficient = clebsch_gordan_doubled(two_j1, two_m1, two_j2, two_m2, two_j3, -two_m3)
    return times_root(coefficient, -1 if (two_j1 - two_j2 - two_m3) % 4 else 1, two_j3 + 1)
