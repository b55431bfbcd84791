"""Gaunt coefficients: integrals of three spherical harmonics."""

from oracle.coupling.arguments import doubled_arguments, require_whole
from oracle.coupling.three_j import wigner_3j_doubled
from oracle.exact.scalar import PI, Scalar
from oracle.exact.signed_root import times_root

_INVERSE_ROOT_PI = 1 / PI.sqrt()


def gaunt(l1: object, l2: object, l3: object, m1: object, m2: object, m3: object) -> Scalar:
    """The integral of Y_l1m1 Y_l2m2 Y_l3m3 over the sphere, none conjugated, exactly.

    It is symmetric in the three pairs (l, m), and 0 unless the m add up to 0, the l form a triangle
    of even perimeter, and each m is one of -l, ..., l. A half-odd l is refused.

    >>> gaunt(1, 0, 1, 1, 0, -1)
    -1/(2*sqrt(pi))
    """
    twice = doubled_arguments(("l1", "l2", "l3", "m1", "m2", "m3"), l1, l2, l3, m1, m2, m3)
    require_whole(l1=twice[0], l2=twice[1], l3=twice[2])
    return gaunt_doubled(*twice)


def gaunt_doubled(
    two_l1: int, two_l2: int, two_l3: int, two_m1: int, two_m2: int, two_m3: int
) -> Scalar:
    dimensions = (two_l1 + 1) * (two_l2 + 1) * (two_l3 + 1)
    reduced = times_root(wigner_3j_doubled(two_l1, two_l2, two_l3, 0, 0, 0), dimensions, 4)
    symbol = wigner_3j_doubled(two_l1, two_l2, two_l3, two_m1, two_m2, two_m3)
    return reduced * symbol * _INVERSE_ROOT_PI
