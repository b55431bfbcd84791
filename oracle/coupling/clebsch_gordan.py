"""Clebsch-Gordan coefficients."""

from gmpy2 import comb, mpz

from oracle.coupling.arguments import doubled_arguments
from oracle.coupling.selection import is_coupling
from oracle.coupling.series import exact_sum
from oracle.exact.argument_types import HalfInteger
from oracle.exact.signed_root import ZERO_ROOT, SignedRoot, signed_root


def clebsch_gordan(
    j1: HalfInteger,
    m1: HalfInteger,
    j2: HalfInteger,
    m2: HalfInteger,
    j: HalfInteger,
    m: HalfInteger,
) -> SignedRoot:
    """The Clebsch-Gordan coefficient <j1 m1 j2 m2 | j m>.

    It is the amplitude of |j1 m1> |j2 m2> in the coupled state |j m>. The phase is that of Condon
    and Shortley: <j1 j1 j2 (j - j1) | j j> is positive.

    Parameters
    ----------
    j1, j2, j : number or str
        Angular momenta: multiples of 1/2 that are not negative, such as 2, 1.5 or "3/2".
    m1, m2, m : number or str
        Their projections: multiples of 1/2.

    Returns
    -------
    SignedRoot
        The exact value. It is 0 unless m1 + m2 = m, the three j form a triangle, and each m is one
        of -j, ..., j.

    Raises
    ------
    InputError
        If an argument is no multiple of 1/2, or an angular momentum is negative.
    LimitError
        If an argument exceeds the limit `j`.

    Examples
    --------
    >>> oracle.clebsch_gordan("1/2", "-1/2", "1/2", "1/2", 0, 0)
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
