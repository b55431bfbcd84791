"""Rotation matrices and harmonics: exactly at exact angles, and against mpmath elsewhere."""

import math
from collections.abc import Iterator
from typing import Any

import mpmath
from hypothesis import strategies as st

from oracle.coupling.harmonics import spherical_harmonic
from oracle.coupling.rotation import wigner_D, wigner_d
from oracle.exact.scalar import PI, Scalar, sqrt, total
from oracle.laws import coefficients_strategies as draw
from oracle.laws.law import AtMost, Equation, law
from oracle.laws.statements.coefficients import Half, span

GROUP = "Rotations and harmonics"

_EXACT_ANGLES = st.integers(-12, 12).map(lambda sixths: PI * sixths / 6)
_FLOAT_ANGLES = st.integers(-400, 400).map(lambda steps: steps / 64)


@law(
    "The d matrices are an orthogonal representation",
    r"d(\alpha) \, d(\beta) = d(\alpha + \beta), \quad d(-\beta) = d(\beta)^T",
    given=st.tuples(draw.rotation_indices(5), _EXACT_ANGLES, _EXACT_ANGLES),
    cases=60,
)
def d_group_law(
    indices: tuple[Half, Half, Half], alpha: Scalar, beta: Scalar
) -> Iterator[Equation]:
    j, m1, m2 = indices
    terms: Iterator[Any] = (
        wigner_d(j, m1, k, alpha) * wigner_d(j, k, m2, beta) for k in span(-j, j)
    )
    yield Equation(total(terms), wigner_d(j, m1, m2, alpha + beta))
    yield Equation(wigner_d(j, m1, m2, -beta), wigner_d(j, m2, m1, beta))


@law(
    "Harmonics are a column of D",
    r"Y_{lm}(\theta, \phi) = \sqrt{\frac{2l+1}{4\pi}} \, D^{l*}_{m0}(\phi, \theta, \gamma)",
    given=st.tuples(draw.harmonic_indices(12), *[_EXACT_ANGLES] * 3),
    cases=100,
)
def harmonics_from_d(
    indices: tuple[int, int], theta: Scalar, phi: Scalar, gamma: Scalar
) -> Equation:
    l, m = indices
    column = wigner_D(l, m, 0, phi, theta, gamma).conjugate()
    return Equation(spherical_harmonic(l, m, theta, phi), sqrt((2 * l + 1) / (4 * PI)) * column)


def _wigners_sum(j: Half, m1: Half, m2: Half, beta: float) -> Any:
    f = math.factorial
    up1, down1, up2, down2, shift = map(int, (j + m1, j - m1, j + m2, j - m2, m1 - m2))
    cos, sin = mpmath.cos(beta / 2), mpmath.sin(beta / 2)
    return mpmath.sqrt(f(up1) * f(down1) * f(up2) * f(down2)) * mpmath.fsum(
        (-1) ** (shift + k)
        * cos ** (up2 + down1 - 2 * k)
        * sin ** (shift + 2 * k)
        / (f(up2 - k) * f(k) * f(shift + k) * f(down1 - k))
        for k in range(max(0, -shift), min(up2, down1) + 1)
    )


@law(
    "d, D and the harmonics agree with mpmath to 40 digits",
    r"|x - x_{\mathrm{mpmath}}| \le 10^{-40} |x|",
    given=st.tuples(draw.rotation_indices(30), draw.harmonic_indices(30), *[_FLOAT_ANGLES] * 2),
    cases=100,
)
def mpmath_agrees(
    rotation: tuple[Half, Half, Half], harmonic: tuple[int, int], first: float, second: float
) -> Iterator[Equation]:
    (_, m1, m2), theta = rotation, (abs(first) + 1 / 64) * 0.4375
    with mpmath.workdps(200):
        small = _wigners_sum(*rotation, first)
        pairs = (
            (wigner_d(*rotation, first), small),
            (
                wigner_D(*rotation, second, first, 1),
                small * mpmath.expj(-float(m1) * second - float(m2)),
            ),
            (
                spherical_harmonic(*harmonic, theta, second),
                mpmath.spherharm(*harmonic, theta, second),
            ),
        )
        errors = [(abs(ours.to_mpmath(50) - theirs), abs(theirs)) for ours, theirs in pairs]
    for error, size in errors:
        yield AtMost(error * 10**40, size)
