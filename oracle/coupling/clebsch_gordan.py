"""Clebsch-Gordan coefficients."""

from gmpy2 import comb, mpz

from oracle.coupling.arguments import doubled_arguments
from oracle.coupling.selection import is_coupling
from oracle.coupling.series import exact_sum
from oracle.exact.signed_root import ZERO_ROOT, SignedRoot, signed_root


def clebsch_gordan(
    j1: object, m1: object, j2: object, m2: object, j: object, m: object
) -> SignedRoot:
    """<j1 m1 j2 m2 | j m>, exactly, with the Condon-Shortley phase <j1 j1 j2 (j - j1) | j j> > 0.

    It is 0 unless m1 + m2 = m, the three j form a triangle, and each m is one of -j, ..., j.

    >>> clebsch_gordan("1/2", "-1/2", "1/2", "1/2", 0, 0)
    -sqrt(2)/2
    """
    return clebsch_gordan_doubled(
        *doubled_arguments(("j1", "m1", "j2", "m2", "j", "m"), j1, m1, j2, m2, j, m)
    )


def clebsch_gordan_doubled(
    two_j1: int, two_m1: int, two_j2: int, two_m2: int, two_j: int, two_m: int
) -> SignedRoot:
    if not is_coupling(two_j1, two_m1, two_j2, two_m2, two_j, two_m):
        return ZERO_ROOT
    total, top, bottom = clebsch_gordan_parts(two_j1, two_m1, two_j2, two_m2, two_j)
    return signed_root(total * abs(total) * top, bottom)


def clebsch_gordan_parts(
    two_j1: int, two_m1: int, two_j2: int, two_m2: int, two_j: int
) -> tuple[mpz, mpz, mpz]:
    """(S, top, bottom) of an allowed coefficient, which is S sqrt(top / bottom).

    With n = j1 + j2 - j, S sums (-1)^k C(n, k) C(2 j1 - n, j1 - m1 - k) C(2 j2 - n, j2 + m2 - k).
    """
    n = (two_j1 + two_j2 - two_j) // 2
    down1, up2 = (two_j1 - two_m1) // 2, (two_j2 + two_m2) // 2
    start1, start2 = down1 + n - two_j1, up2 + n - two_j2
    low, high = max(0, start1, start2), min(n, down1, up2)
    total = exact_sum(
        comb(n, low) * comb(two_j1 - n, down1 - low) * comb(two_j2 - n, up2 - low),
        [(k - n) * (down1 - k) * (up2 - k) for k in range(low, high)],
        [k * (k - start1) * (k - start2) for k in range(low + 1, high + 1)],
    )
    projections = (
        comb(two_j1, down1) * comb(two_j2, up2) * comb(two_j, (two_j - two_m1 - two_m2) // 2)
    )
    return (
        -total if low % 2 else total,
        comb(two_j1, n) * comb(two_j2, n),
        comb(n + two_j + 1, n) * projections,
    )
