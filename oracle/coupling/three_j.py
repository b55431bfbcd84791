"""Wigner's 3j symbols."""

from oracle.coupling.arguments import doubled_arguments
from oracle.coupling.clebsch_gordan import clebsch_gordan_doubled
from oracle.exact.signed_root import SignedRoot, times_root


def wigner_3j(j1: object, j2: object, j3: object, m1: object, m2: object, m3: object) -> SignedRoot:
    """(j1 j2 j3; m1 m2 m3) = (-1)^(j1 - j2 - m3) <j1 m1 j2 m2 | j3 -m3> / sqrt(2 j3 + 1), exactly.

    An odd permutation of the columns, or negating every m, multiplies it by (-1)^(j1 + j2 + j3).
    It is 0 unless the m add up to 0, the j form a triangle, and each m is one of -j, ..., j.

    >>> wigner_3j(2, 6, 4, 0, 0, 0).signed_square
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
