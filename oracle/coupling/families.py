"""Whole families of coefficients at once, exactly, by three-term recurrences.

Each is a dict, in rising order, of every value that the selection rules allow the free argument.
"""

from collections.abc import Iterable
from fractions import Fraction
from math import prod

from gmpy2 import divexact, gcd, mpq, mpz

from oracle.bounds import require_within
from oracle.coupling.arguments import doubled_arguments
from oracle.coupling.clebsch_gordan import clebsch_gordan_parts
from oracle.coupling.racah import RacahSeries, triad_weight
from oracle.coupling.selection import is_projection, is_triad
from oracle.exact.argument_types import HalfInteger
from oracle.exact.half_integers import halved
from oracle.exact.signed_root import SignedRoot, signed_root, times_root

Family = dict[int | Fraction, SignedRoot]
# (up, down, ahead, here, behind): see _recur.
_Step = tuple[int, int, int, int, int]


def clebsch_gordan_every_j(
    j1: HalfInteger, m1: HalfInteger, j2: HalfInteger, m2: HalfInteger
) -> Family:
    """<j1 m1 j2 m2 | j (m1 + m2)> for every j.

    These are the amplitudes of one product state in the coupled basis. A recurrence gives the whole
    family several times as fast as single calls do.

    Parameters
    ----------
    j1, j2 : number or str
        Angular momenta: multiples of 1/2 that are not negative, such as 2, 1.5 or "3/2".
    m1, m2 : number or str
        Their projections: multiples of 1/2.

    Returns
    -------
    dict
        From each j that the selection rules allow, in rising order, to the exact `SignedRoot`. A
        key is an int or a `Fraction`. It is empty if the arguments break a selection rule.

    Raises
    ------
    InputError
        If an argument is no multiple of 1/2, or an angular momentum is negative.
    LimitError
        If an angular momentum exceeds the limit `j_family`.

    Examples
    --------
    >>> oracle.clebsch_gordan_every_j("1/2", "-1/2", "1/2", "1/2")
    {0: -sqrt(2)/2, 1: sqrt(2)/2}
    """
    twice = _arguments(("j1", "m1", "j2", "m2"), j1, m1, j2, m2)
    return {halved(two_j): times_root(value, two_j + 1) for two_j, value in _over_j(*twice)}


def wigner_3j_every_j3(
    j1: HalfInteger, j2: HalfInteger, m1: HalfInteger, m2: HalfInteger
) -> Family:
    """The 3j symbols (j1 j2 j3; m1 m2 -(m1 + m2)) for every j3.

    A recurrence gives the whole family several times as fast as single calls do.

    Parameters
    ----------
    j1, j2 : number or str
        Angular momenta: multiples of 1/2 that are not negative, such as 2, 1.5 or "3/2".
    m1, m2 : number or str
        Their projections: multiples of 1/2.

    Returns
    -------
    dict
        From each j3 that the selection rules allow, in rising order, to the exact `SignedRoot`. A
        key is an int or a `Fraction`. It is empty if the arguments break a selection rule.

    Raises
    ------
    InputError
        If an argument is no multiple of 1/2, or an angular momentum is negative.
    LimitError
        If an angular momentum exceeds the limit `j_family`.

    Examples
    --------
    >>> oracle.wigner_3j_every_j3(1, 1, 0, 0)
    {0: -sqrt(3)/3, 1: 0, 2: sqrt(30)/15}
    """
    two_j1, two_j2, two_m1, two_m2 = _arguments(("j1", "j2", "m1", "m2"), j1, j2, m1, m2)
    sign = -1 if (two_j1 - two_j2 + two_m1 + two_m2) % 4 else 1
    return _family(_over_j(two_j1, two_m1, two_j2, two_m2, sign))


def clebsch_gordan_every_m1(
    j1: HalfInteger, j2: HalfInteger, j: HalfInteger, m: HalfInteger
) -> Family:
    """<j1 m1 j2 (m - m1) | j m> for every m1.

    These are the amplitudes of the coupled state |j m> in the product basis. A recurrence gives the
    whole family several times as fast as single calls do.

    Parameters
    ----------
    j1, j2, j : number or str
        Angular momenta: multiples of 1/2 that are not negative, such as 2, 1.5 or "3/2".
    m : number or str
        The projection of j.

    Returns
    -------
    dict
        From each m1 that the selection rules allow, in rising order, to the exact `SignedRoot`. A
        key is an int or a `Fraction`. It is empty if the arguments break a selection rule.

    Raises
    ------
    InputError
        If an argument is no multiple of 1/2, or an angular momentum is negative.
    LimitError
        If an angular momentum exceeds the limit `j_family`.

    Examples
    --------
    >>> oracle.clebsch_gordan_every_m1(1, 1, 1, 0)
    {-1: -sqrt(2)/2, 0: 0, 1: sqrt(2)/2}
    """
    two_j1, two_j2, two_j, two_m = _arguments(("j1", "j2", "j", "m"), j1, j2, j, m)
    return _family(_over_m1(two_j1, two_j2, two_j, two_m, mpq(1)))


def wigner_3j_every_m1(
    j1: HalfInteger, j2: HalfInteger, j3: HalfInteger, m3: HalfInteger
) -> Family:
    """The 3j symbols (j1 j2 j3; m1 -(m1 + m3) m3) for every m1.

    A recurrence gives the whole family several times as fast as single calls do.

    Parameters
    ----------
    j1, j2, j3 : number or str
        Angular momenta: multiples of 1/2 that are not negative, such as 2, 1.5 or "3/2".
    m3 : number or str
        The projection of j3.

    Returns
    -------
    dict
        From each m1 that the selection rules allow, in rising order, to the exact `SignedRoot`. A
        key is an int or a `Fraction`. It is empty if the arguments break a selection rule.

    Raises
    ------
    InputError
        If an argument is no multiple of 1/2, or an angular momentum is negative.
    LimitError
        If an angular momentum exceeds the limit `j_family`.

    Examples
    --------
    >>> oracle.wigner_3j_every_m1(1, 1, 0, 0)
    {-1: sqrt(3)/3, 0: -sqrt(3)/3, 1: sqrt(3)/3}
    """
    two_j1, two_j2, two_j3, two_m3 = _arguments(("j1", "j2", "j3", "m3"), j1, j2, j3, m3)
    scale = mpq(-1 if (two_j1 - two_j2 - two_m3) % 4 else 1, two_j3 + 1)
    return _family(_over_m1(two_j1, two_j2, two_j3, -two_m3, scale))


def wigner_6j_every_j3(
    j1: HalfInteger, j2: HalfInteger, j4: HalfInteger, j5: HalfInteger, j6: HalfInteger
) -> Family:
    """The 6j symbols {j1 j2 j3; j4 j5 j6} for every j3.

    A recurrence gives the whole family several times as fast as single calls do.

    Parameters
    ----------
    j1, j2, j4, j5, j6 : number or str
        Angular momenta: multiples of 1/2 that are not negative, such as 2, 1.5 or "3/2".

    Returns
    -------
    dict
        From each j3 that the selection rules allow, in rising order, to the exact `SignedRoot`. A
        key is an int or a `Fraction`. It is empty if the arguments break a selection rule.

    Raises
    ------
    InputError
        If an argument is no multiple of 1/2, or an angular momentum is negative.
    LimitError
        If an angular momentum exceeds the limit `j_family`.

    Examples
    --------
    >>> oracle.wigner_6j_every_j3(1, 1, 1, 1, 1)
    {0: -1/3, 1: 1/6, 2: 1/6}
    """
    a, b, d, e, f = _arguments(("j1", "j2", "j4", "j5", "j6"), j1, j2, j4, j5, j6)
    if not (is_triad(a, e, f) and is_triad(d, b, f)):
        return {}
    span = range(max(abs(a - b), abs(d - e)), min(a + b, d + e) + 1, 2)
    aa, bb, dd, ee, ff = (twice * (twice + 2) for twice in (a, b, d, e, f))

    def step(c: int) -> _Step:
        cc = c * (c + 2)
        up = ((a + b + 2) ** 2 - c**2) * ((d + e + 2) ** 2 - c**2)
        down = (c**2 - (a - b) ** 2) * (c**2 - (d - e) ** 2)
        here = cc * (aa + bb - cc - 2 * ff) + dd * (cc + aa - bb) + ee * (cc - aa + bb)
        return up, down, c + 2, 2 * (c + 1) * here, c

    c = span[-1]
    triads = (a, b, c), (a, e, f), (d, b, f), (d, e, c)
    square = mpq(1, prod(triad_weight(*triad) for triad in triads))
    values = _recur(RacahSeries(a, b, c, d, e, f).total(), square, map(step, span[:0:-1]))
    return _family(zip(span, values[::-1], strict=True))


def _arguments(names: tuple[str, ...], *values: object) -> list[int]:
    twice = doubled_arguments(names, *values)
    largest = max(value for name, value in zip(names, twice, strict=True) if name[0] == "j")
    require_within("j_family", (largest + 1) // 2, "the largest j of a family")
    return twice


def _family(members: Iterable[tuple[int, SignedRoot]]) -> Family:
    return {halved(twice): value for twice, value in members}


def _over_j(
    two_j1: int, two_m1: int, two_j2: int, two_m2: int, sign: int = 1
) -> Iterable[tuple[int, SignedRoot]]:
    """sign x <j1 m1 j2 m2 | j m> / sqrt(2j + 1), downwards because a step up from j = 0 is 0/0."""
    if not (is_projection(two_j1, two_m1) and is_projection(two_j2, two_m2)):
        return ()
    two_m = two_m1 + two_m2
    span = range(max(abs(two_j1 - two_j2), abs(two_m)), two_j1 + two_j2 + 1, 2)
    casimirs = two_j1 * (two_j1 + 2) - two_j2 * (two_j2 + 2)

    def step(two_j: int) -> _Step:
        up = (two_j**2 - (two_j1 - two_j2) ** 2) * (two_j1 + two_j2 + 2 + two_j)
        down = (two_j**2 - two_m**2) * (two_j1 + two_j2 + 2 - two_j)
        here = casimirs * two_m - two_j * (two_j + 2) * (two_m1 - two_m2)
        return up, down, two_j + 2, 2 * (two_j + 1) * here, two_j

    whole, top, bottom = clebsch_gordan_parts(two_j1, two_m1, two_j2, two_m2, span[-1])
    values = _recur(sign * whole, mpq(top, bottom * (span[-1] + 1)), map(step, span[:0:-1]))
    return zip(span, values[::-1], strict=True)


def _over_m1(
    two_j1: int, two_j2: int, two_j: int, two_m: int, scale: mpq
) -> Iterable[tuple[int, SignedRoot]]:
    """<j1 m1 j2 m2 | j m> times the signed root of `scale`, from the eigenvalue equation of J^2."""
    if not (is_triad(two_j1, two_j2, two_j) and is_projection(two_j, two_m)):
        return ()
    span = range(max(-two_j1, two_m - two_j2), min(two_j1, two_m + two_j2) + 1, 2)
    casimirs = two_j1 * (two_j1 + 2) + two_j2 * (two_j2 + 2) - two_j * (two_j + 2)

    def step(two_m1: int) -> _Step:
        two_m2 = two_m - two_m1
        up = (two_j1 + two_m1 + 2) * (two_j2 - two_m2 + 2)
        down = (two_j1 - two_m1) * (two_j2 + two_m2)
        return up, down, 1, casimirs + 2 * two_m1 * two_m2, 1

    whole, top, bottom = clebsch_gordan_parts(two_j1, span[0], two_j2, two_m - span[0], two_j)
    square = mpq(top, bottom) * abs(scale)
    values = _recur(whole if scale > 0 else -whole, square, map(step, span[:-1]))
    return zip(span, values, strict=True)


def _recur(whole: mpz, square: mpq, steps: Iterable[_Step]) -> list[SignedRoot]:
    """Solve  ahead E(k) x(k + 1) + here x(k) + behind E(k - 1) x(k - 1) = 0,  E = sqrt(up down).

    x(0) is `whole` sqrt(`square`). From each member to the next `square` changes by up / down,
    which frees the recurrence of roots. It also takes up common factors, so `whole` stays short.
    """
    whole, carried, square = mpz(1 if whole > 0 else -1), mpz(0), square * whole * whole
    values = [signed_root(whole * square.numerator, square.denominator)]
    for up, down, ahead, here, behind in steps:
        divisor = ahead * up
        whole, carried = -here * whole - behind * carried, divisor * down * whole
        # The pair was coprime, so what it now shares divides the small determinant of the step.
        shared = gcd(gcd(divisor * down * behind, whole), carried)
        whole, carried = divexact(whole, shared), divexact(carried, shared)
        square *= mpq(up * shared * shared, down * divisor * divisor)
        values.append(signed_root(whole * abs(whole) * square.numerator, square.denominator))
    return values
