"""Wigner's 6j symbols and Racah's W."""

from gmpy2 import comb, mpz

from oracle.coupling.arguments import doubled_arguments
from oracle.coupling.selection import is_triad
from oracle.coupling.series import alternating_sum
from oracle.exact.signed_root import ZERO_ROOT, SignedRoot, signed_root


def wigner_6j(j1: object, j2: object, j3: object, j4: object, j5: object, j6: object) -> SignedRoot:
    """{j1 j2 j3; j4 j5 j6}, exactly.

    Permuting the columns, or turning two of them upside down, leaves it unchanged. It is 0 unless
    (j1 j2 j3), (j1 j5 j6), (j4 j2 j6) and (j4 j5 j3) are triangles with whole perimeters.

    >>> wigner_6j(1, 1, 1, 1, 1, 1)
    1/6
    """
    return wigner_6j_doubled(*doubled_arguments("j1 j2 j3 j4 j5 j6", j1, j2, j3, j4, j5, j6))


def racah_w(a: object, b: object, c: object, d: object, e: object, f: object) -> SignedRoot:
    """W(a b c d; e f) = (-1)^(a + b + c + d) {a b e; d c f}, exactly.

    >>> racah_w(1, 1, 1, 1, 1, 0)
    -1/3
    """
    return racah_w_doubled(*doubled_arguments("a b c d e f", a, b, c, d, e, f))


def racah_w_doubled(
    two_a: int, two_b: int, two_c: int, two_d: int, two_e: int, two_f: int
) -> SignedRoot:
    symbol = wigner_6j_doubled(two_a, two_b, two_e, two_d, two_c, two_f)
    return -symbol if (two_a + two_b + two_c + two_d) % 4 else symbol


def wigner_6j_doubled(
    two_j1: int, two_j2: int, two_j3: int, two_j4: int, two_j5: int, two_j6: int
) -> SignedRoot:
    triads = (
        (two_j1, two_j2, two_j3),
        (two_j1, two_j5, two_j6),
        (two_j4, two_j2, two_j6),
        (two_j4, two_j5, two_j3),
    )
    if not all(is_triad(*triad) for triad in triads):
        return ZERO_ROOT
    total = racah_sum(two_j1, two_j2, two_j3, two_j4, two_j5, two_j6)
    weight = mpz(1)
    for triad in triads:
        weight *= triad_weight(*triad)
    return signed_root(total * abs(total), weight)


def triad_weight(two_a: int, two_b: int, two_c: int) -> mpz:
    """1 / Delta(a b c)^2 = (a + b + c + 1)! / ((a + b - c)! (a - b + c)! (b + c - a)!)."""
    perimeter = (two_a + two_b + two_c) // 2
    return (perimeter + 1) * comb(perimeter, two_a) * comb(two_a, perimeter - two_b)


def racah_sum(two_j1: int, two_j2: int, two_j3: int, two_j4: int, two_j5: int, two_j6: int) -> mpz:
    """The 6j symbol of four valid triads without their factors Delta: a whole number."""
    a1, a2, a3, a4 = sorted(
        (
            (two_j1 + two_j2 + two_j3) // 2,
            (two_j1 + two_j5 + two_j6) // 2,
            (two_j4 + two_j2 + two_j6) // 2,
            (two_j4 + two_j5 + two_j3) // 2,
        )
    )
    b1 = (two_j1 + two_j2 + two_j4 + two_j5) // 2
    b2 = (two_j2 + two_j3 + two_j5 + two_j6) // 2
    b3 = (two_j3 + two_j1 + two_j6 + two_j4) // 2
    first, used = mpz(a4 + 1), 0
    for part in (a4 - a1, a4 - a2, a4 - a3, b1 - a4, b2 - a4, b3 - a4):
        used += part
        first *= comb(used, part)
    total = alternating_sum(
        first,
        [
            (
                (k + 1) * (b1 + 1 - k) * (b2 + 1 - k) * (b3 + 1 - k),
                (k - a1) * (k - a2) * (k - a3) * (k - a4),
            )
            for k in range(a4 + 1, min(b1, b2, b3) + 1)
        ],
    )
    return -total if a4 % 2 else total
