"""Gaunt coefficients: integrals of three spherical harmonics."""

from typing import cast

from oracle.coupling.arguments import doubled_arguments, require_whole
from oracle.coupling.three_j import wigner_3j_doubled
from oracle.exact.argument_types import HalfInteger
from oracle.exact.scalar import PI, ZERO, Scalar
from oracle.exact.signed_root import ZERO_ROOT, SignedRoot, times_root

_INVERSE_ROOT_PI = 1 / PI.sqrt()


def gaunt(
    l1: HalfInteger,
    l2: HalfInteger,
    l3: HalfInteger,
    m1: HalfInteger,
    m2: HalfInteger,
    m3: HalfInteger,
) -> Scalar:
    """The integral of Y_l1m1 Y_l2m2 Y_l3m3 over the unit sphere, none conjugated.

    It is sqrt((2 l1 + 1)(2 l2 + 1)(2 l3 + 1) / (4 pi)) (l1 l2 l3; 0 0 0) (l1 l2 l3; m1 m2 m3), and
    is symmetric in the three pairs (l, m).

    Parameters
    ----------
    l1, l2, l3 : int
        The degrees, whole numbers that are not negative.
    m1, m2, m3 : int
        The orders.

    Returns
    -------
    Scalar
        The exact value. It is 0 unless the m add up to 0, the l form a triangle of even perimeter,
        and each m is one of -l, ..., l.

    Raises
    ------
    InputError
        If an l is negative or not whole, or an m is no multiple of 1/2.
    LimitError
        If an argument exceeds the limit `j`.

    Examples
    --------
    >>> oracle.gaunt(1, 0, 1, 1, 0, -1)
    -1/(2*sqrt(pi))
    """
    return gaunt_doubled(*gaunt_arguments(l1, l2, l3, m1, m2, m3))


def real_gaunt(
    l1: HalfInteger,
    l2: HalfInteger,
    l3: HalfInteger,
    m1: HalfInteger,
    m2: HalfInteger,
    m3: HalfInteger,
) -> Scalar:
    """The integral of three real spherical harmonics over the unit sphere.

    The harmonics are those of `real_spherical_harmonic`. The integral is symmetric in the three
    pairs (l, m).

    Parameters
    ----------
    l1, l2, l3 : int
        The degrees, whole numbers that are not negative.
    m1, m2, m3 : int
        The orders.

    Returns
    -------
    Scalar
        The exact value. It is 0 unless one |m| is the sum of the other two, an even number of the
        m are negative, the l form a triangle of even perimeter, and each m is one of -l, ..., l.

    Raises
    ------
    InputError
        If an l is negative or not whole, or an m is no multiple of 1/2.
    LimitError
        If an argument exceeds the limit `j`.

    Examples
    --------
    >>> oracle.real_gaunt(1, 1, 2, 1, -1, -2)
    sqrt(15)/(10*sqrt(pi))
    """
    return real_gaunt_doubled(*gaunt_arguments(l1, l2, l3, m1, m2, m3))


def gaunt_arguments(*arguments: HalfInteger) -> list[int]:
    """The six arguments, checked and doubled."""
    twice = doubled_arguments(("l1", "l2", "l3", "m1", "m2", "m3"), *arguments)
    require_whole(l1=twice[0], l2=twice[1], l3=twice[2])
    return twice


def gaunt_doubled(
    two_l1: int, two_l2: int, two_l3: int, two_m1: int, two_m2: int, two_m3: int
) -> Scalar:
    return over_root_pi(gaunt_root(two_l1, two_l2, two_l3, two_m1, two_m2, two_m3))


def real_gaunt_doubled(
    two_l1: int, two_l2: int, two_l3: int, two_m1: int, two_m2: int, two_m3: int
) -> Scalar:
    return over_root_pi(real_gaunt_root(two_l1, two_l2, two_l3, two_m1, two_m2, two_m3))


def over_root_pi(root: SignedRoot) -> Scalar:
    return root * _INVERSE_ROOT_PI if root else ZERO


def gaunt_root(
    two_l1: int, two_l2: int, two_l3: int, two_m1: int, two_m2: int, two_m3: int
) -> SignedRoot:
    """sqrt(pi) times the Gaunt coefficient."""
    if (two_l1 + two_l2 + two_l3) % 4:
        return ZERO_ROOT
    if not (symbol := wigner_3j_doubled(two_l1, two_l2, two_l3, two_m1, two_m2, two_m3)):
        return ZERO_ROOT
    dimensions = (two_l1 + 1) * (two_l2 + 1) * (two_l3 + 1)
    reduced = times_root(wigner_3j_doubled(two_l1, two_l2, two_l3, 0, 0, 0), dimensions, 4)
    return cast(SignedRoot, reduced * symbol)


def real_gaunt_root(
    two_l1: int, two_l2: int, two_l3: int, two_m1: int, two_m2: int, two_m3: int
) -> SignedRoot:
    """sqrt(pi) times the real Gaunt coefficient: the same polar integral, another azimuthal one."""
    pairs = (two_m1, two_l1), (two_m2, two_l2), (two_m3, two_l3)
    (two_m1, two_l1), (two_m2, two_l2), (two_m3, two_l3) = sorted(pairs, key=lambda p: abs(p[0]))
    sines = (two_m1 < 0) + (two_m2 < 0) + (two_m3 < 0)
    if sines % 2:
        return ZERO_ROOT
    polar = gaunt_root(two_l1, two_l2, two_l3, abs(two_m1), abs(two_m2), -abs(two_m3))
    # Of the products with orders a, b and a + b, only sin sin cos has a negative mean.
    sign = (-1 if two_m3 % 4 else 1) * (-1 if sines and two_m3 > 0 else 1)
    return times_root(polar, sign, 2 if two_m1 else 1)
