"""Spherical harmonics, complex and real."""

from oracle.coupling.arguments import doubled_arguments, require_whole
from oracle.coupling.rotation import Angle, Value, rotation_element
from oracle.exact.argument_types import HalfInteger
from oracle.exact.reals import real_argument
from oracle.exact.scalar import PI, sqrt


def spherical_harmonic(l: HalfInteger, m: HalfInteger, theta: Angle, phi: Angle) -> Value:
    """The spherical harmonic Y_lm(theta, phi).

    Y_lm = sqrt((2l + 1) / (4 pi)) d^l_m0(theta) exp(i m phi). The harmonics are orthonormal on the
    unit sphere and have the Condon-Shortley phase (-1)^m, so Y_11 is negative along +x.

    Parameters
    ----------
    l : int
        The degree, a whole number that is not negative.
    m : int
        The order. The result is 0 unless it is one of -l, ..., l.
    theta, phi : number, str or SymPy expression
        The polar angle, from +z, and the azimuth, from +x towards +y, in radians.

    Returns
    -------
    Scalar, Ball or SymPy expression
        An exact `Scalar` where the angles allow, a formula if one holds a symbol, else a `Ball`.

    Raises
    ------
    InputError
        If l is negative or not whole, or an angle is not real and finite.
    LimitError
        If l exceeds the limit `j_rotation`.

    Examples
    --------
    >>> oracle.spherical_harmonic(1, 1, "pi/2", 0)
    -sqrt(6)/(4*sqrt(pi))
    """
    two_l, two_m = doubled_arguments(("l", "m"), l, m)
    require_whole(l=two_l)
    polar, turns = real_argument(theta, "theta"), [(two_m, real_argument(phi, "phi"))]
    return rotation_element(two_l, two_m, 0, polar, turns, sqrt((two_l + 1) / (4 * PI)))


def real_spherical_harmonic(l: HalfInteger, m: HalfInteger, theta: Angle, phi: Angle) -> Value:
    """The real spherical harmonic of degree l and order m.

    It is sqrt(2) (-1)^m Re Y_lm for m > 0, Y_l0 for m = 0, and sqrt(2) (-1)^m Im Y_l|m| for m < 0.
    These are orthonormal. The factor (-1)^m undoes the Condon-Shortley phase, so that for l = 1
    the orders -1, 0 and 1 are positive multiples of y, z and x.

    Parameters
    ----------
    l : int
        The degree, a whole number that is not negative.
    m : int
        The order: cos(m phi) for m > 0, sin(|m| phi) for m < 0. The result is 0 unless it is one
        of -l, ..., l.
    theta, phi : number, str or SymPy expression
        The polar angle, from +z, and the azimuth, from +x towards +y, in radians.

    Returns
    -------
    Scalar, Ball or SymPy expression
        An exact `Scalar` where the angles allow, a formula if one holds a symbol, else a `Ball`.

    Raises
    ------
    InputError
        If l is negative or not whole, or an angle is not real and finite.
    LimitError
        If l exceeds the limit `j_rotation`.

    Examples
    --------
    >>> oracle.real_spherical_harmonic(1, -1, "pi/2", "pi/2")
    sqrt(3)/(2*sqrt(pi))
    """
    two_l, two_m = doubled_arguments(("l", "m"), l, m)
    require_whole(l=two_l)
    polar, turns = real_argument(theta, "theta"), [(abs(two_m), real_argument(phi, "phi"))]
    scale = sqrt((two_l + 1) / ((2 if two_m else 4) * PI))
    # (-1)^m d^l_m0 = d^l_0m
    return rotation_element(
        two_l, 0, abs(two_m), polar, turns, scale, "imag" if two_m < 0 else "real"
    )
