"""Correctly rounded arrays of coupling coefficients, singly and in families."""

from collections.abc import Callable
from math import isnan

import numpy as np
from flint import arb

from oracle.arrays.broadcasting import Numbers, Reals, broadcast
from oracle.arrays.rounding import PRODUCT_BITS, nearest
from oracle.coupling import families, nine_j, six_j, three_j
from oracle.coupling.clebsch_gordan import clebsch_gordan as exact_clebsch_gordan
from oracle.coupling.gaunt import gaunt_arguments, gaunt_root, over_root_pi, real_gaunt_root
from oracle.exact.argument_types import HalfInteger
from oracle.exact.enclosures import working_precision
from oracle.exact.scalar import ball_of
from oracle.exact.signed_root import SignedRoot


def clebsch_gordan(
    j1: Numbers, m1: Numbers, j2: Numbers, m2: Numbers, j: Numbers, m: Numbers
) -> Reals:
    """The Clebsch-Gordan coefficients <j1 m1 j2 m2 | j m>, with the Condon-Shortley phase.

    `oracle.clebsch_gordan` has the definition and gives one exact value. An element that breaks a
    selection rule is 0.

    Parameters
    ----------
    j1, j2, j : array_like
        Angular momenta: multiples of 1/2 that are not negative.
    m1, m2, m : array_like
        Projections: multiples of 1/2.

    Returns
    -------
    numpy.ndarray of float
        The correctly rounded values, in the broadcast shape of the arguments.

    Raises
    ------
    InputError
        If the shapes do not broadcast, or `oracle.clebsch_gordan` refuses an element.
    LimitError
        If an element exceeds a limit of that function, or the result the limit `grid_points`.

    Examples
    --------
    >>> oracle.arrays.clebsch_gordan(0.5, -0.5, 0.5, 0.5, [0, 1], 0)
    array([-0.70710678,  0.70710678])
    """
    return broadcast(_rounded(exact_clebsch_gordan), float, j1=j1, m1=m1, j2=j2, m2=m2, j=j, m=m)


def wigner_3j(
    j1: Numbers, j2: Numbers, j3: Numbers, m1: Numbers, m2: Numbers, m3: Numbers
) -> Reals:
    """The 3j symbols (j1 j2 j3; m1 m2 m3).

    `oracle.wigner_3j` has the definition and gives one exact value. An element that breaks a
    selection rule is 0.

    Parameters
    ----------
    j1, j2, j3 : array_like
        Angular momenta: multiples of 1/2 that are not negative.
    m1, m2, m3 : array_like
        Projections: multiples of 1/2.

    Returns
    -------
    numpy.ndarray of float
        The correctly rounded values, in the broadcast shape of the arguments.

    Raises
    ------
    InputError
        If the shapes do not broadcast, or `oracle.wigner_3j` refuses an element.
    LimitError
        If an element exceeds a limit of that function, or the result the limit `grid_points`.

    Examples
    --------
    >>> oracle.arrays.wigner_3j(1, 1, [0, 1, 2], 0, 0, 0)
    array([-0.57735027,  0.        ,  0.36514837])
    """
    return broadcast(_rounded(three_j.wigner_3j), float, j1=j1, j2=j2, j3=j3, m1=m1, m2=m2, m3=m3)


def wigner_6j(
    j1: Numbers, j2: Numbers, j3: Numbers, j4: Numbers, j5: Numbers, j6: Numbers
) -> Reals:
    """The 6j symbols {j1 j2 j3; j4 j5 j6}.

    `oracle.wigner_6j` has the definition and gives one exact value. An element that breaks a
    selection rule is 0.

    Parameters
    ----------
    j1, j2, j3, j4, j5, j6 : array_like
        Angular momenta: multiples of 1/2 that are not negative.

    Returns
    -------
    numpy.ndarray of float
        The correctly rounded values, in the broadcast shape of the arguments.

    Raises
    ------
    InputError
        If the shapes do not broadcast, or `oracle.wigner_6j` refuses an element.
    LimitError
        If an element exceeds a limit of that function, or the result the limit `grid_points`.

    Examples
    --------
    >>> oracle.arrays.wigner_6j(1, 1, [0, 1], 1, 1, 1)
    array([-0.33333333,  0.16666667])
    """
    return broadcast(_rounded(six_j.wigner_6j), float, j1=j1, j2=j2, j3=j3, j4=j4, j5=j5, j6=j6)


def wigner_9j(
    j1: Numbers,
    j2: Numbers,
    j3: Numbers,
    j4: Numbers,
    j5: Numbers,
    j6: Numbers,
    j7: Numbers,
    j8: Numbers,
    j9: Numbers,
) -> Reals:
    """The 9j symbols {j1 j2 j3; j4 j5 j6; j7 j8 j9}.

    `oracle.wigner_9j` has the definition and gives one exact value. An element that breaks a
    selection rule is 0.

    Parameters
    ----------
    j1, j2, j3, j4, j5, j6, j7, j8, j9 : array_like
        Angular momenta: multiples of 1/2 that are not negative.

    Returns
    -------
    numpy.ndarray of float
        The correctly rounded values, in the broadcast shape of the arguments.

    Raises
    ------
    InputError
        If the shapes do not broadcast, or `oracle.wigner_9j` refuses an element.
    LimitError
        If an element exceeds a limit of that function, or the result the limit `grid_points`.

    Examples
    --------
    >>> oracle.arrays.wigner_9j(0.5, 0.5, 0, 0.5, 1.5, 1, 0, 1, [1, 2])
    array([0.16666667, 0.        ])
    """
    return broadcast(
        _rounded(nine_j.wigner_9j),
        float,
        j1=j1,
        j2=j2,
        j3=j3,
        j4=j4,
        j5=j5,
        j6=j6,
        j7=j7,
        j8=j8,
        j9=j9,
    )


def racah_w(a: Numbers, b: Numbers, c: Numbers, d: Numbers, e: Numbers, f: Numbers) -> Reals:
    """Racah's coefficients W(a b c d; e f) = (-1)^(a + b + c + d) {a b e; d c f}.

    `oracle.racah_w` has the definition and gives one exact value. An element that breaks a
    selection rule is 0.

    Parameters
    ----------
    a, b, c, d, e, f : array_like
        Angular momenta: multiples of 1/2 that are not negative.

    Returns
    -------
    numpy.ndarray of float
        The correctly rounded values, in the broadcast shape of the arguments.

    Raises
    ------
    InputError
        If the shapes do not broadcast, or `oracle.racah_w` refuses an element.
    LimitError
        If an element exceeds a limit of that function, or the result the limit `grid_points`.

    Examples
    --------
    >>> oracle.arrays.racah_w(1, 1, 1, 1, 1, [0, 1])
    array([-0.33333333,  0.16666667])
    """
    return broadcast(_rounded(six_j.racah_w), float, a=a, b=b, c=c, d=d, e=e, f=f)


def gaunt(l1: Numbers, l2: Numbers, l3: Numbers, m1: Numbers, m2: Numbers, m3: Numbers) -> Reals:
    """The integrals of Y_l1m1 Y_l2m2 Y_l3m3 over the unit sphere, none conjugated.

    `oracle.gaunt` has the definition and gives one exact value. An element that breaks a selection
    rule is 0.

    Parameters
    ----------
    l1, l2, l3 : array_like
        The degrees: whole numbers that are not negative.
    m1, m2, m3 : array_like
        The orders.

    Returns
    -------
    numpy.ndarray of float
        The correctly rounded values, in the broadcast shape of the arguments.

    Raises
    ------
    InputError
        If the shapes do not broadcast, or `oracle.gaunt` refuses an element.
    LimitError
        If an element exceeds a limit of that function, or the result the limit `grid_points`.

    Examples
    --------
    >>> oracle.arrays.gaunt(1, 1, 0, [0, 1], [0, -1], 0)
    array([ 0.28209479, -0.28209479])
    """
    return broadcast(_rounded_gaunt(gaunt_root), float, l1=l1, l2=l2, l3=l3, m1=m1, m2=m2, m3=m3)


def real_gaunt(
    l1: Numbers, l2: Numbers, l3: Numbers, m1: Numbers, m2: Numbers, m3: Numbers
) -> Reals:
    """The integrals of three real spherical harmonics over the unit sphere.

    `oracle.real_gaunt` has the definition and gives one exact value. An element that breaks a
    selection rule is 0.

    Parameters
    ----------
    l1, l2, l3 : array_like
        The degrees: whole numbers that are not negative.
    m1, m2, m3 : array_like
        The orders.

    Returns
    -------
    numpy.ndarray of float
        The correctly rounded values, in the broadcast shape of the arguments.

    Raises
    ------
    InputError
        If the shapes do not broadcast, or `oracle.real_gaunt` refuses an element.
    LimitError
        If an element exceeds a limit of that function, or the result the limit `grid_points`.

    Examples
    --------
    >>> oracle.arrays.real_gaunt(1, 1, 0, [-1, 1], -1, 0)
    array([0.28209479, 0.        ])
    """
    return broadcast(
        _rounded_gaunt(real_gaunt_root), float, l1=l1, l2=l2, l3=l3, m1=m1, m2=m2, m3=m3
    )


def clebsch_gordan_every_j(
    j1: HalfInteger, m1: HalfInteger, j2: HalfInteger, m2: HalfInteger
) -> Reals:
    """<j1 m1 j2 m2 | j (m1 + m2)> for every j.

    `oracle.clebsch_gordan_every_j` gives the exact values. Each argument is one number.

    Parameters
    ----------
    j1, j2 : number or str
        Angular momenta: multiples of 1/2 that are not negative.
    m1, m2 : number or str
        Projections: multiples of 1/2.

    Returns
    -------
    numpy.ndarray of float
        The correctly rounded values for j = max(|j1 - j2|, |m1 + m2|), ..., j1 + j2. It is empty if
        the arguments break a selection rule.

    Raises
    ------
    InputError
        If an argument is no multiple of 1/2, or a j is negative.
    LimitError
        If a j exceeds the limit `j_family`.

    Examples
    --------
    >>> oracle.arrays.clebsch_gordan_every_j(0.5, -0.5, 0.5, 0.5)
    array([-0.70710678,  0.70710678])
    """
    return _members(families.clebsch_gordan_every_j(j1, m1, j2, m2))


def clebsch_gordan_every_m1(
    j1: HalfInteger, j2: HalfInteger, j: HalfInteger, m: HalfInteger
) -> Reals:
    """<j1 m1 j2 (m - m1) | j m> for every m1.

    `oracle.clebsch_gordan_every_m1` gives the exact values. Each argument is one number.

    Parameters
    ----------
    j1, j2, j : number or str
        Angular momenta: multiples of 1/2 that are not negative.
    m : number or str
        The projection of j.

    Returns
    -------
    numpy.ndarray of float
        The correctly rounded values for m1 = max(-j1, m - j2), ..., min(j1, m + j2). It is empty if
        the arguments break a selection rule.

    Raises
    ------
    InputError
        If an argument is no multiple of 1/2, or a j is negative.
    LimitError
        If a j exceeds the limit `j_family`.

    Examples
    --------
    >>> oracle.arrays.clebsch_gordan_every_m1(1, 1, 1, 0)
    array([-0.70710678,  0.        ,  0.70710678])
    """
    return _members(families.clebsch_gordan_every_m1(j1, j2, j, m))


def wigner_3j_every_j3(j1: HalfInteger, j2: HalfInteger, m1: HalfInteger, m2: HalfInteger) -> Reals:
    """(j1 j2 j3; m1 m2 -(m1 + m2)) for every j3.

    `oracle.wigner_3j_every_j3` gives the exact values. Each argument is one number.

    Parameters
    ----------
    j1, j2 : number or str
        Angular momenta: multiples of 1/2 that are not negative.
    m1, m2 : number or str
        Projections: multiples of 1/2.

    Returns
    -------
    numpy.ndarray of float
        The correctly rounded values for j3 = max(|j1 - j2|, |m1 + m2|), ..., j1 + j2. It is empty
        if the arguments break a selection rule.

    Raises
    ------
    InputError
        If an argument is no multiple of 1/2, or a j is negative.
    LimitError
        If a j exceeds the limit `j_family`.

    Examples
    --------
    >>> oracle.arrays.wigner_3j_every_j3(1, 1, 0, 0)
    array([-0.57735027,  0.        ,  0.36514837])
    """
    return _members(families.wigner_3j_every_j3(j1, j2, m1, m2))


def wigner_3j_every_m1(j1: HalfInteger, j2: HalfInteger, j3: HalfInteger, m3: HalfInteger) -> Reals:
    """(j1 j2 j3; m1 -(m1 + m3) m3) for every m1.

    `oracle.wigner_3j_every_m1` gives the exact values. Each argument is one number.

    Parameters
    ----------
    j1, j2, j3 : number or str
        Angular momenta: multiples of 1/2 that are not negative.
    m3 : number or str
        The projection of j3.

    Returns
    -------
    numpy.ndarray of float
        The correctly rounded values for m1 = max(-j1, -m3 - j2), ..., min(j1, j2 - m3). It is empty
        if the arguments break a selection rule.

    Raises
    ------
    InputError
        If an argument is no multiple of 1/2, or a j is negative.
    LimitError
        If a j exceeds the limit `j_family`.

    Examples
    --------
    >>> oracle.arrays.wigner_3j_every_m1(1, 1, 0, 0)
    array([ 0.57735027, -0.57735027,  0.57735027])
    """
    return _members(families.wigner_3j_every_m1(j1, j2, j3, m3))


def wigner_6j_every_j3(
    j1: HalfInteger, j2: HalfInteger, j4: HalfInteger, j5: HalfInteger, j6: HalfInteger
) -> Reals:
    """{j1 j2 j3; j4 j5 j6} for every j3.

    `oracle.wigner_6j_every_j3` gives the exact values. Each argument is one number.

    Parameters
    ----------
    j1, j2, j4, j5, j6 : number or str
        Angular momenta: multiples of 1/2 that are not negative.

    Returns
    -------
    numpy.ndarray of float
        The correctly rounded values for j3 = max(|j1 - j2|, |j4 - j5|), ..., min(j1 + j2, j4 + j5).
        It is empty if the arguments break a selection rule.

    Raises
    ------
    InputError
        If an argument is no multiple of 1/2, or a j is negative.
    LimitError
        If a j exceeds the limit `j_family`.

    Examples
    --------
    >>> oracle.arrays.wigner_6j_every_j3(1, 1, 1, 1, 1)
    array([-0.33333333,  0.16666667,  0.16666667])
    """
    return _members(families.wigner_6j_every_j3(j1, j2, j4, j5, j6))


def _rounded(exact: Callable[..., SignedRoot]) -> Callable[..., float]:
    return lambda *arguments: float(exact(*arguments))


def _rounded_gaunt(times_root_pi: Callable[..., SignedRoot]) -> Callable[..., float]:
    def rounded(*arguments: HalfInteger) -> float:
        if not (root := times_root_pi(*gaunt_arguments(*arguments))):
            return 0.0
        with working_precision(PRODUCT_BITS):
            value = nearest(ball_of(root).real / arb.const_sqrt_pi())
        return float(over_root_pi(root)) if isnan(value) else value

    return rounded


def _members(family: families.Family) -> Reals:
    return np.array([float(value) + 0.0 for value in family.values()])
