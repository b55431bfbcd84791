"""Spherical harmonics."""

from typing import Any

from flint import acb, arb, ctx

from oracle.coupling.arguments import doubled_arguments, require_whole
from oracle.coupling.polar import PolarFactor
from oracle.coupling.rotation import rotation_element
from oracle.exact.enclosures import working_precision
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


def harmonic_ball(l: int, m: int, theta: arb, phi: arb) -> acb:
    """A ball around Y_lm, |m| <= l, at every point of two balls, at the working precision."""
    polar = PolarFactor.of(2 * l, 2 * m, 0)
    with working_precision(ctx.prec + polar.guard_bits):
        size = polar.evaluate(theta.mid())
    if l and not theta.is_exact():
        # The series would blow up the radius, but the slope of an element of d is at most l.
        size += arb(0, l * theta.rad())
    return ((2 * l + 1) / (4 * arb.pi())).sqrt() * size * acb(0, m * phi).exp()
