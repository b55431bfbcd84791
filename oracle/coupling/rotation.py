"""Wigner's rotation matrices d and D."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from flint import acb

from oracle.bounds import require_within
from oracle.coupling.arguments import doubled_arguments
from oracle.coupling.polar import PolarFactor
from oracle.coupling.selection import is_projection
from oracle.exact.argument_types import HalfInteger, RealNumber
from oracle.exact.ball import Ball
from oracle.exact.reals import RealArgument, real_argument
from oracle.exact.scalar import ONE, ZERO, I, Scalar, ball_of, total

if TYPE_CHECKING:
    from sympy import Expr

Angle: TypeAlias = RealNumber | RealArgument
Value: TypeAlias = "Scalar | Ball | Expr"
# (2k, angle) stands for the factor exp(i k angle).
Turns = Sequence[tuple[int, RealArgument]]


def wigner_d(j: HalfInteger, m1: HalfInteger, m2: HalfInteger, beta: Angle) -> Value:
    """Wigner's small d: d^j_m1m2(beta) = <j m1| exp(-i beta Jy) |j m2>.

    It is real, and d^(1/2)_(1/2,-1/2) = -sin(beta / 2).

    Parameters
    ----------
    j : number or str
        The angular momentum: a multiple of 1/2 that is not negative.
    m1, m2 : number or str
        The row and the column. The result is 0 unless both are among -j, ..., j.
    beta : number, str or SymPy expression
        The angle of rotation about y, in radians: 0.5, "pi/3" or a symbol.

    Returns
    -------
    Scalar, Ball or SymPy expression
        An exact `Scalar` where the angles allow, a formula if one holds a symbol, else a `Ball`.

    Raises
    ------
    InputError
        If j is negative, j or an m is no multiple of 1/2, or an angle is not real and finite.
    LimitError
        If j exceeds the limit `j_rotation`.

    Examples
    --------
    >>> oracle.wigner_d(1, 1, 0, "pi/3")
    -sqrt(6)/4
    >>> float(oracle.wigner_d(1, 0, 0, 1.0))
    0.5403023058681398
    """
    two_j, two_m1, two_m2 = doubled_arguments(("j", "m1", "m2"), j, m1, m2)
    return rotation_element(two_j, two_m1, two_m2, real_argument(beta, "beta"))


def wigner_D(
    j: HalfInteger,
    m1: HalfInteger,
    m2: HalfInteger,
    alpha: Angle,
    beta: Angle,
    gamma: Angle,
) -> Value:
    """Wigner's D: <j m1| exp(-i alpha Jz) exp(-i beta Jy) exp(-i gamma Jz) |j m2>.

    It equals exp(-i m1 alpha) d^j_m1m2(beta) exp(-i m2 gamma). The rotation is active: it turns the
    state, not the axes.

    Parameters
    ----------
    j : number or str
        The angular momentum: a multiple of 1/2 that is not negative.
    m1, m2 : number or str
        The row and the column. The result is 0 unless both are among -j, ..., j.
    alpha, beta, gamma : number, str or SymPy expression
        The z-y-z Euler angles, in radians.

    Returns
    -------
    Scalar, Ball or SymPy expression
        An exact `Scalar` where the angles allow, a formula if one holds a symbol, else a `Ball`.

    Raises
    ------
    InputError
        If j is negative, j or an m is no multiple of 1/2, or an angle is not real and finite.
    LimitError
        If j exceeds the limit `j_rotation`.

    Examples
    --------
    >>> oracle.wigner_D("1/2", "1/2", "-1/2", "pi", "pi/3", 0)
    i/2
    """
    two_j, two_m1, two_m2 = doubled_arguments(("j", "m1", "m2"), j, m1, m2)
    turns = (-two_m1, real_argument(alpha, "alpha")), (-two_m2, real_argument(gamma, "gamma"))
    return rotation_element(two_j, two_m1, two_m2, real_argument(beta, "beta"), turns)


def require_rotation_size(two_j: int) -> None:
    require_within("j_rotation", (two_j + 1) // 2, "the j of a rotation or a harmonic")


def rotation_element(
    two_j: int,
    two_m1: int,
    two_m2: int,
    beta: RealArgument,
    turns: Turns = (),
    scale: Scalar = ONE,
    part: Literal["real", "imag"] | None = None,
) -> Any:
    """`scale` x d^j_m1m2(beta) x the phase or a `part` of it, as exactly as the angles allow."""
    require_rotation_size(two_j)
    angles = [beta, *(angle for _, angle in turns)]
    is_symbolic = any(angle.is_symbolic for angle in angles)
    if not (is_projection(two_j, two_m1) and is_projection(two_j, two_m2)):
        return ZERO.to_sympy() if is_symbolic else ZERO
    polar = PolarFactor.of(two_j, two_m1, two_m2)
    size = None if beta.is_symbolic else polar.exact(beta)

    def formula() -> Any:
        import sympy

        polar_part = polar.formula(beta.to_sympy()) if size is None else size.to_sympy()
        angle = _sum(turns).to_sympy()
        wave = {"real": sympy.cos, "imag": sympy.sin, None: lambda x: sympy.exp(sympy.I * x)}[part]
        return scale.to_sympy() * polar_part * wave(angle)

    if is_symbolic:
        return formula()
    if size is not None and not size:
        return ZERO
    azimuth = _sum(turns)
    phase = _exact_phase(azimuth, turns)
    if part and phase is not None and not (phase := getattr(phase, part)):
        return ZERO
    if size is not None and phase is not None:
        return scale * size * phase

    def evaluate() -> acb:
        polar_part = polar.ball(beta) if size is None else ball_of(size)
        if phase is not None:
            return ball_of(scale) * polar_part * ball_of(phase)
        wave = acb(0, azimuth.ball()).exp()
        return ball_of(scale) * polar_part * (getattr(wave, part) if part else wave)

    return Ball(evaluate, symbolic=None if any(angle.is_float for angle in angles) else formula)


def _sum(turns: Turns) -> RealArgument:
    """The whole azimuth, added up exactly so that angles which cancel leave a real result."""
    parts = [
        angle.scalar * Fraction(twice, 2)
        for twice, angle in turns
        if angle.scalar is not None and not angle.is_symbolic
    ]
    if len(parts) == len(turns):
        return RealArgument(total(parts))
    return real_argument(sum(twice * angle.to_sympy() / 2 for twice, angle in turns), "the azimuth")


def _exact_phase(azimuth: RealArgument, turns: Turns) -> Scalar | None:
    if whole := azimuth.cos_sin():
        return whole[0] + I * whole[1]
    # An angle such as acos(3/5) has an exact cosine, but SymPy does not see that its multiples do.
    phase = ONE
    for twice, angle in turns:
        if half := angle.cos_sin(Fraction(1, 2)):
            phase *= (half[0] + I * half[1]) ** twice
        elif twice % 2 == 0 and (whole := angle.cos_sin()):
            phase *= (whole[0] + I * whole[1]) ** (twice // 2)
        elif twice:
            return None
    return phase
