"""Correctly rounded arrays of rotation elements, harmonics and Legendre functions.

At doubles a fast ball nearly always settles the rounding. The exact function decides the rest.
"""

from cmath import isnan, nan
from functools import lru_cache
from typing import Any

from oracle.arrays.broadcasting import Complexes, Numbers, Reals, broadcast, doubles
from oracle.arrays.factors import harmonic_norm, legendre_norm, real_harmonic_norm, sin_cos
from oracle.arrays.rounding import PRODUCT_BITS, nearest
from oracle.coupling import ball_families, harmonics, legendre, rotation
from oracle.coupling.arguments import doubled_arguments, require_whole
from oracle.coupling.selection import is_projection
from oracle.exact.enclosures import working_precision

# Broadcasting repeats one polar angle for every azimuth.
_d_ball = lru_cache(maxsize=1 << 12)(ball_families.wigner_d_ball)


def wigner_d(j: Numbers, m1: Numbers, m2: Numbers, beta: Numbers) -> Reals:
    """Wigner's d^j_m1m2(beta) = <j m1| exp(-i beta Jy) |j m2>.

    `oracle.wigner_d` has the definition and gives one exact or certified value.

    Parameters
    ----------
    j, m1, m2 : array_like
        Multiples of 1/2. An element is 0 unless m1 and m2 are among -j, ..., j.
    beta : array_like
        The angle of rotation about y, in radians.

    Returns
    -------
    numpy.ndarray of float
        The correctly rounded values, in the broadcast shape of the arguments.

    Raises
    ------
    InputError
        If the shapes do not broadcast, or `oracle.wigner_d` refuses an element.
    LimitError
        If an element exceeds a limit of that function, or the result the limit `grid_points`.

    Examples
    --------
    >>> oracle.arrays.wigner_d(1, 0, 0, [0.0, 1.0, "pi/2"])
    array([1.        , 0.54030231, 0.        ])
    """
    return broadcast(_wigner_d, float, j=j, m1=m1, m2=m2, beta=beta)


def wigner_D(
    j: Numbers, m1: Numbers, m2: Numbers, alpha: Numbers, beta: Numbers, gamma: Numbers
) -> Complexes:
    """Wigner's D^j_m1m2 = exp(-i m1 alpha) d^j_m1m2(beta) exp(-i m2 gamma).

    `oracle.wigner_D` has the definition and gives one exact or certified value.

    Parameters
    ----------
    j, m1, m2 : array_like
        Multiples of 1/2. An element is 0 unless m1 and m2 are among -j, ..., j.
    alpha, beta, gamma : array_like
        The Euler angles, in radians, of an active z-y-z rotation.

    Returns
    -------
    numpy.ndarray of complex
        The correctly rounded values, in the broadcast shape of the arguments.

    Raises
    ------
    InputError
        If the shapes do not broadcast, or `oracle.wigner_D` refuses an element.
    LimitError
        If an element exceeds a limit of that function, or the result the limit `grid_points`.

    Examples
    --------
    >>> oracle.arrays.wigner_D(1, 1, [1, -1], 0.5, 1.0, 0.5)
    array([0.41611444-0.64805985j, 0.22984885+0.j        ])
    """
    return broadcast(_wigner_D, complex, j=j, m1=m1, m2=m2, alpha=alpha, beta=beta, gamma=gamma)


def spherical_harmonic(l: Numbers, m: Numbers, theta: Numbers, phi: Numbers) -> Complexes:
    """The orthonormal spherical harmonics Y_lm(theta, phi), with the Condon-Shortley phase.

    `oracle.spherical_harmonic` has the definition and gives one exact or certified value.

    Parameters
    ----------
    l, m : array_like
        The degree, a whole number that is not negative, and the order. An element is 0 unless m is
        one of -l, ..., l.
    theta, phi : array_like
        The polar angle and the azimuth, in radians.

    Returns
    -------
    numpy.ndarray of complex
        The correctly rounded values, in the broadcast shape of the arguments.

    Raises
    ------
    InputError
        If the shapes do not broadcast, or `oracle.spherical_harmonic` refuses an element.
    LimitError
        If an element exceeds a limit of that function, or the result the limit `grid_points`.

    Examples
    --------
    >>> oracle.arrays.spherical_harmonic(1, [0, 1], 1.0, 0.0)
    array([ 0.26399306+0.j, -0.2907233 +0.j])
    """
    return broadcast(_spherical_harmonic, complex, l=l, m=m, theta=theta, phi=phi)


def real_spherical_harmonic(l: Numbers, m: Numbers, theta: Numbers, phi: Numbers) -> Reals:
    """The orthonormal real spherical harmonics, of which those of l = 1 follow y, z and x.

    `oracle.real_spherical_harmonic` has the definition and gives one exact or certified value.

    Parameters
    ----------
    l, m : array_like
        The degree, a whole number that is not negative, and the order. An element is 0 unless m is
        one of -l, ..., l.
    theta, phi : array_like
        The polar angle and the azimuth, in radians.

    Returns
    -------
    numpy.ndarray of float
        The correctly rounded values, in the broadcast shape of the arguments.

    Raises
    ------
    InputError
        If the shapes do not broadcast, or `oracle.real_spherical_harmonic` refuses an element.
    LimitError
        If an element exceeds a limit of that function, or the result the limit `grid_points`.

    Examples
    --------
    >>> oracle.arrays.real_spherical_harmonic(1, [-1, 0, 1], 1.0, 0.0)
    array([0.        , 0.26399306, 0.41114484])
    """
    return broadcast(_real_spherical_harmonic, float, l=l, m=m, theta=theta, phi=phi)


def associated_legendre(l: Numbers, m: Numbers, x: Numbers) -> Reals:
    """The associated Legendre functions P_l^m(x), not normalised, with the Condon-Shortley phase.

    `oracle.associated_legendre` has the definition and gives one exact or certified value. A value
    beyond the largest double rounds to an infinity.

    Parameters
    ----------
    l, m : array_like
        The degree, a whole number that is not negative, and the order. An element is 0 unless m is
        one of -l, ..., l.
    x : array_like
        The cosine of the polar angle, from -1 to 1.

    Returns
    -------
    numpy.ndarray of float
        The correctly rounded values, in the broadcast shape of the arguments.

    Raises
    ------
    InputError
        If the shapes do not broadcast, or `oracle.associated_legendre` refuses an element.
    LimitError
        If an element exceeds a limit of that function, or the result the limit `grid_points`.

    Examples
    --------
    >>> oracle.arrays.associated_legendre(2, [0, 2], 0.5)
    array([-0.125,  2.25 ])
    """
    return broadcast(_associated_legendre, float, l=l, m=m, x=x)


def _rotation_indices(j: Any, m1: Any, m2: Any) -> list[int]:
    twice = doubled_arguments(("j", "m1", "m2"), j, m1, m2)
    rotation.require_rotation_size(twice[0])
    return twice


def _harmonic_indices(l: Any, m: Any) -> list[int]:
    twice = doubled_arguments(("l", "m"), l, m)
    require_whole(l=twice[0])
    rotation.require_rotation_size(twice[0])
    return twice


def _wigner_d(j: Any, m1: Any, m2: Any, beta: Any) -> float:
    twice, value = _rotation_indices(j, m1, m2), nan
    if angles := doubles(beta=beta):
        with working_precision(PRODUCT_BITS):
            value = nearest(_d_ball(*twice, *angles))
    return float(rotation.wigner_d(j, m1, m2, beta)) if isnan(value) else value


def _wigner_D(j: Any, m1: Any, m2: Any, alpha: Any, beta: Any, gamma: Any) -> complex:
    (two_j, two_m1, two_m2), value = _rotation_indices(j, m1, m2), complex(nan)
    if angles := doubles(alpha=alpha, beta=beta, gamma=gamma):
        with working_precision(PRODUCT_BITS):
            size = _d_ball(two_j, two_m1, two_m2, angles[1])
            sin, cos = sin_cos((-two_m1, angles[0]), (-two_m2, angles[2]))
            value = complex(nearest(size * cos), nearest(size * sin))
    return complex(rotation.wigner_D(j, m1, m2, alpha, beta, gamma)) if isnan(value) else value


def _spherical_harmonic(l: Any, m: Any, theta: Any, phi: Any) -> complex:
    (two_l, two_m), value = _harmonic_indices(l, m), complex(nan)
    if angles := doubles(theta=theta, phi=phi):
        with working_precision(PRODUCT_BITS):
            size = harmonic_norm(two_l // 2) * _d_ball(two_l, two_m, 0, angles[0])
            sin, cos = sin_cos((two_m, angles[1]))
            value = complex(nearest(size * cos), nearest(size * sin))
    return complex(harmonics.spherical_harmonic(l, m, theta, phi)) if isnan(value) else value


def _real_spherical_harmonic(l: Any, m: Any, theta: Any, phi: Any) -> float:
    (two_l, two_m), value = _harmonic_indices(l, m), nan
    if angles := doubles(theta=theta, phi=phi):
        with working_precision(PRODUCT_BITS):
            size = harmonic_norm(two_l // 2) * _d_ball(two_l, abs(two_m), 0, angles[0])
            sin, cos = sin_cos((abs(two_m), angles[1]))
            value = nearest(size * real_harmonic_norm(two_m // 2) * (sin if two_m < 0 else cos))
    return float(harmonics.real_spherical_harmonic(l, m, theta, phi)) if isnan(value) else value


def _associated_legendre(l: Any, m: Any, x: Any) -> float:
    (two_l, two_m), value = _harmonic_indices(l, m), nan
    if (cosine := doubles(x=x)) and abs(cosine[0]) <= 1 and is_projection(two_l, two_m):
        degree, order = two_l // 2, two_m // 2
        with working_precision(PRODUCT_BITS):
            ball = ball_families.normalised_legendre_ball(degree, abs(order), cosine[0])
            value = nearest(ball * legendre_norm(degree, order))
    return float(legendre.associated_legendre(l, m, x)) if isnan(value) else value
