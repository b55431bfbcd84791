"""Spherical harmonics."""

from typing import Any

from oracle.coupling.arguments import doubled_arguments, require_whole
from oracle.coupling.rotation import rotation_element
from oracle.exact.reals import real_argument
from oracle.exact.scalar import PI, sqrt


def spherical_harmonic(l: object, m: object, theta: object, phi: object) -> Any:
    """Y_lm(theta, phi) = sqrt((2l + 1) / (4 pi)) d^l_m0(theta) exp(i m phi); theta is polar.

    The harmonics are orthonormal and have the Condon-Shortley phase. The result is a `Scalar`
    where the angles allow, a SymPy expression for symbolic angles, and a `Ball` otherwise. It is 0
    unless m is one of -l, ..., l. A half-odd l is refused.

    >>> spherical_harmonic(1, 1, "pi/2", 0)
    -sqrt(6)/(4*sqrt(pi))
    """
    two_l, two_m = doubled_arguments(("l", "m"), l, m)
    require_whole(l=two_l)
    polar, turns = real_argument(theta, "theta"), [(two_m, real_argument(phi, "phi"))]
    return rotation_element(two_l, two_m, 0, polar, turns, sqrt((two_l + 1) / (4 * PI)))
