"""Spherical harmonics and Legendre functions, in any of the usual normalisations and phases."""

import cmath
import math
from collections.abc import Iterator
from itertools import product

import numpy as np
from hypothesis import strategies as st
from numpy.polynomial.legendre import leggauss, legval

from oracle.conformance.foreign_laws import quadrature
from oracle.conformance.foreign_laws.geometry import directions
from oracle.conformance.foreign_laws.law import law
from oracle.conformance.foreign_laws.statement import Array, Close, Refuted, norm
from oracle.conformance.foreign_laws.statements.rotations import ANGLES, POLAR
from oracle.conformance.foreign_laws.subject import Subject, measured
from oracle.laws import coefficients_strategies as draw

GROUP = "Harmonics and Legendre functions"
_COMPLEX = "spherical_harmonic"
_HARMONICS = (_COMPLEX, "real_spherical_harmonic")
_LEGENDRE = "associated_legendre"
_POINT = (POLAR, ANGLES)


def _multiplet(y: Subject, l: int, theta: float, phi: float) -> Array:
    return y.numbers((l, m, theta, phi) for m in range(-l, l + 1))


@measured
def _normalisation(y: Subject) -> tuple[float, bool]:
    """The squared norm for l = 0, and whether it falls as 1 / (2l + 1), as Schmidt's does."""
    if not (first := abs(y.number(0, 0, 1.0, 1.0)) ** 2):
        raise Refuted("the harmonic with l = 0 is 0")
    is_schmidt = norm(_multiplet(y, 1, 1.0, 1.0)) ** 2 < 2 * first
    y.constants["N, the integral of |Y|^2"] = (
        f"{4 * math.pi * first:.8g}" + " / (2l+1)" * is_schmidt
    )
    return 4 * math.pi * first, is_schmidt


def _squared_norm(y: Subject, l: int) -> float:
    first, is_schmidt = _normalisation(y)
    return first / (2 * l + 1) if is_schmidt else first


@law(
    "Harmonics are orthogonal",
    r"\int Y_{lm}^* Y_{l'm'} \, d\Omega = N_l \, \delta_{ll'} \delta_{mm'}",
    of=_HARMONICS,
    given=lambda top: (draw.harmonic_indices(int(top)), st.integers(0, 2), st.integers(-1, 1)),
    max_j=6,
    effort=4,
)
def harmonic_orthogonality(y: Subject, l: int, m: int, rise: int, factor: int) -> Iterator[Close]:
    nodes, weights = quadrature.rule(2 * (l + rise))
    other, size = (l + rise, factor * m), _squared_norm(y, l)
    first, second = (y.numbers((*index, *node) for node in nodes) for index in ((l, m), other))
    yield Close("the integral of |Y|^2 = N", weights @ abs(first) ** 2, size, size)
    if other != (l, m):
        claim = f"the overlap with the harmonic {other} = 0"
        yield Close(claim, np.vdot(first, weights * second), 0, size)


@law(
    "The addition theorem",
    r"\sum_m Y_{lm}^*(a) \, Y_{lm}(b) = N_l \frac{2l+1}{4\pi} P_l(a \cdot b)",
    of=_HARMONICS,
    given=lambda top: (st.integers(0, int(top)), *_POINT, *_POINT),
)
def addition_theorem(
    y: Subject, l: int, theta1: float, phi1: float, theta2: float, phi2: float
) -> Close:
    cosine = np.dot(*directions(np.array([(theta1, phi1), (theta2, phi2)])))
    peak = _squared_norm(y, l) * (2 * l + 1) / (4 * math.pi)
    total = np.vdot(_multiplet(y, l, theta1, phi1), _multiplet(y, l, theta2, phi2))
    claim = "the sum over m of conj(Y(a)) Y(b) = the multiple of P_l(a.b)"
    return Close(claim, total, peak * legval(cosine, [0] * l + [1]), peak, l > 0)


@measured
def _winding(y: Subject) -> int:
    start, later = y.numbers((1, 1, 1.0, phi) for phi in (0.0, 1.0))
    winding = -1 if (later * start.conjugate()).imag < 0 else 1
    y.constants["dependence on phi"] = f"exp({'+' if winding > 0 else '-'}i m phi)"
    return winding


@law(
    "The order m gives the dependence on the azimuth",
    r"Y_{lm} \propto e^{\pm i m \phi}, \; \cos m\phi \; \mathrm{or} \; \sin |m| \phi",
    of=_HARMONICS,
    given=lambda top: (draw.harmonic_indices(int(top)), *_POINT),
)
def harmonic_azimuth(y: Subject, l: int, m: int, theta: float, phi: float) -> Close:
    peak = 0.0 if m >= 0 or y.role == _COMPLEX else -math.pi / (2 * m)
    angle = m * (phi - peak)
    factor = cmath.rect(1, _winding(y) * angle) if y.role == _COMPLEX else math.cos(angle)
    value, start = y.numbers((l, m, theta, azimuth) for azimuth in (phi, peak))
    claim = f"Y at phi = Y at {peak:.6g} times the wave of order m"
    scale = math.sqrt(_squared_norm(y, l))
    return Close(claim, value, factor * start, scale, bool(m and abs(value) > y.slack * scale))


@measured
def _ladder_phases(y: Subject) -> tuple[complex, complex]:
    """The phase that a step in m brings beside Condon and Shortley's, above and below m = 0."""
    peak = 0.0 if y.role == _COMPLEX else math.pi / 2
    middle, upper, lower = y.numbers([(1, 0, 1.0, 0.0), (1, 1, 1.0, 0.0), (1, -1, 1.0, peak)])
    above, below = (
        cmath.rect(1, cmath.phase(side * middle.conjugate())) for side in (upper, lower)
    )
    y.found("phase of Y_11 beside Y_10", above)
    y.found("phase of Y_1,-1 beside Y_10", below)
    return above, below


@law(
    "Harmonics of one degree have consistent signs",
    r"\sqrt{(l-m)(l+m+1)} \, Y_{l,m+1} + \sqrt{(l+m)(l-m+1)} \, Y_{l,m-1}"
    r" = -2m \cot\theta \, Y_{lm} \quad (\phi = 0)",
    of=_HARMONICS,
    given=lambda top: (draw.harmonic_indices(int(top)), POLAR),
)
def harmonic_ladder(y: Subject, l: int, m: int, theta: float) -> Close:
    above, below = _ladder_phases(y)

    def standard(order: int) -> complex:
        """The harmonic at phi = 0, brought to Condon and Shortley's signs."""
        if abs(order) > l:
            return 0
        if y.role == _COMPLEX:
            return y.number(l, order, theta, 0.0) / (-above if order > 0 else below) ** abs(order)
        value = y.number(l, order, theta, 0.0 if order >= 0 else -math.pi / (2 * order))
        phase = (-above) ** order if order >= 0 else below * above ** (-order - 1)
        return value / phase / (math.sqrt(2) if order else 1)

    steps = sum(math.sqrt((l - s * m) * (l + s * m + 1)) * standard(m + s) for s in (1, -1))
    return Close(
        "the recurrence in m",
        math.sin(theta) * steps,
        -2 * m * math.cos(theta) * standard(m),
        (l + 1) * math.sqrt(_squared_norm(y, l)),
    )


def _legendre_norm(l: int, m: int, form: tuple[int, ...]) -> float:
    """The integral of P^2 beside that for l = 0. `form` holds the powers of its three factors."""
    factors = 1 / (2 * l + 1), math.factorial(l + m) / math.factorial(l - m), 2 if m else 1
    return float(math.prod(factor**power for factor, power in zip(factors, form, strict=True)))


def _overlap(p: Subject, l: int, other: int, m: int) -> complex:
    nodes, weights = leggauss(max(l, other) + 1)
    first, second = (p.numbers((degree, m, x) for x in nodes) for degree in (l, other))
    return complex(weights @ (first * second))


@measured
def _legendre_form(p: Subject) -> tuple[float, tuple[int, ...]]:
    if not (first := abs(_overlap(p, 0, 0, 0))):
        raise Refuted("the function with l = 0 is 0")
    ratios = {(l, m): abs(_overlap(p, l, l, m)) / first for l, m in ((1, 0), (2, 2))}
    form = min(
        product((0, 1), repeat=3),
        key=lambda f: sum(abs(ratio / _legendre_norm(*i, f) - 1) for i, ratio in ratios.items()),
    )
    names = " / (2l+1)", " (l+m)!/(l-m)!", ", doubled unless m = 0"
    p.constants["N, the integral of P^2"] = f"{first:.8g}" + "".join(map(str.__mul__, names, form))
    return first, form


def _legendre_length(p: Subject, l: int, m: int) -> float:
    first, form = _legendre_form(p)
    return math.sqrt(first * _legendre_norm(l, m, form))


@law(
    "Legendre functions of one order are orthogonal",
    r"\int_{-1}^1 P_l^m P_{l'}^m \, dx = N_{lm} \, \delta_{ll'}",
    of=_LEGENDRE,
    given=lambda top: (draw.harmonic_indices(int(top)), st.integers(0, 3)),
)
def legendre_orthogonality(p: Subject, l: int, m: int, rise: int) -> Close:
    size = _legendre_length(p, l, m) * _legendre_length(p, l + rise, m)
    claim = f"the integral of P_l P_{l + rise} = {'0' if rise else 'N'}"
    return Close(claim, _overlap(p, l, l + rise, m), 0 if rise else size, size)


@law(
    "Legendre functions obey their recurrence in the degree",
    r"(2l+1) \, x P_l^m = (l-m+1) P_{l+1}^m + (l+m) P_{l-1}^m, \quad P_m^m \propto (1-x^2)^{m/2}",
    of=_LEGENDRE,
    given=lambda top: (draw.harmonic_indices(int(top)), st.integers(-50, 50).map(lambda n: n / 50)),
)
def legendre_recurrence(p: Subject, l: int, m: int, x: float) -> Iterator[Close]:
    def unit(degree: int, at: float = x) -> complex:
        return p.number(degree, m, at) / _legendre_length(p, degree, m)

    def weight(degree: int) -> float:
        return math.sqrt((degree**2 - m**2) / (4 * degree**2 - 1))

    neighbours = weight(l + 1) * unit(l + 1) + (weight(l) * unit(l - 1) if l > abs(m) else 0)
    yield Close("x P_l = the sum over l - 1 and l + 1, each normalised", x * unit(l), neighbours)
    lowest = unit(abs(m), 0.0) * (1 - x * x) ** (abs(m) / 2)
    yield Close("P_m^m(x) = P_m^m(0) (1 - x^2)^(m/2)", unit(abs(m)), lowest, telling=False)
