"""Rotation matrices: active or passive, conjugated or not, with either sense of the angles."""

import cmath
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from hypothesis import strategies as st

from oracle.conformance.foreign_laws.law import law
from oracle.conformance.foreign_laws.statement import Array, Close, norm
from oracle.conformance.foreign_laws.subject import Subject, measured
from oracle.laws import coefficients_strategies as draw
from oracle.laws.statements.coefficients import Half, sign, span

GROUP = "Rotation matrices"

Euler = tuple[float, float, float]

POLAR = st.integers(0, 60).map(lambda steps: steps * math.pi / 60) | st.integers(0, 314).map(
    lambda steps: steps / 100
)
ANGLES = st.builds(lambda size, sense: size * sense, POLAR, st.sampled_from((1, -1, 2)))
_EULER = (ANGLES, POLAR, ANGLES)


def _with_angles(*angles: Any) -> Any:
    return lambda top: (draw.rotation_indices(top), *angles)


def _row(f: Subject, j: Half, m: Half, *angles: float) -> Array:
    return f.numbers((j, m, k, *angles) for k in span(-j, j))


def _column(f: Subject, j: Half, m: Half, *angles: float) -> Array:
    return f.numbers((j, k, m, *angles) for k in span(-j, j))


@law(of="wigner_d", given=_with_angles(ANGLES, ANGLES))
def d_group_law(
    d: Subject, j: Half, m1: Half, m2: Half, alpha: float, beta: float
) -> Iterator[Close]:
    row, column = _row(d, j, m1, alpha), _column(d, j, m2, beta)
    moves = bool(abs(row).max() < 0.99)
    yield Close("the sum of squares of a row = 1", row @ row, 1, telling=moves)
    at_once, back = d.numbers([(j, m1, m2, alpha + beta), (j, m2, m1, -beta)])
    yield Close("d(alpha) d(beta) = d(alpha + beta)", row @ column, at_once, telling=moves)
    yield Close("d(-beta) = d(beta) transposed", back, column[int(j + m1)], telling=moves)


@law(
    "The d matrices have their symmetries",
    r"d_{m_1 m_2} = (-1)^{m_1 - m_2} d_{m_2 m_1} = d_{-m_2, -m_1}",
    of="wigner_d",
    given=_with_angles(ANGLES),
)
def d_symmetries(d: Subject, j: Half, m1: Half, m2: Half, beta: float) -> Iterator[Close]:
    value, swapped, mirrored = d.numbers((j, *m, beta) for m in ((m1, m2), (m2, m1), (-m2, -m1)))
    telling = bool(m1 != m2 and abs(value) > d.slack)
    claim = "d(m1, m2) = (-1)^(m1 - m2) d(m2, m1)"
    yield Close(claim, value, sign(m1 - m2) * swapped, telling=telling)
    yield Close("d(m1, m2) = d(-m2, -m1)", value, mirrored, telling=telling)


@measured
def _sense(d: Subject) -> int:
    sense = -1 if d.number(1, 1, 0, 1.0).real > 0 else 1
    d.constants["generator"] = "exp(-i beta Jy)" if sense > 0 else "exp(+i beta Jy)"
    return sense


@law(
    "The d matrices turn Jz towards Jx",
    r"d \, J_z = (J_z \cos\beta \pm J_x \sin\beta) \, d",
    of="wigner_d",
    given=_with_angles(ANGLES),
)
def d_turns_spin(d: Subject, j: Half, m1: Half, m2: Half, beta: float) -> Close:
    across = sum(
        math.sqrt(j * (j + 1) - m1 * m) / 2 * d.number(j, m, m2, beta)
        for m in (m1 - 1, m1 + 1)
        if -j <= m <= j
    )
    value = d.number(j, m1, m2, beta)
    turned = float(m1) * math.cos(beta) * value + _sense(d) * math.sin(beta) * across
    return Close("d Jz = (Jz cos(beta) + Jx sin(beta)) d", float(m2) * value, turned, float(j + 1))


def _spinor(alpha: float, beta: float, gamma: float) -> Array:
    a = cmath.rect(math.cos(beta / 2), -(alpha + gamma) / 2)
    b = cmath.rect(math.sin(beta / 2), (alpha - gamma) / 2)
    return np.array([[a, -b.conjugate()], [b, a.conjugate()]])


def _composed(f: Subject, j: Half, m1: Half, m2: Half, first: Euler, second: Euler) -> complex:
    """The entry for the product, asked for with Euler angles in their usual ranges."""
    spinor = _spinor(*first) @ _spinor(*second)
    (size_a, phase_a), (size_b, phase_b) = map(cmath.polar, spinor[:, 0])
    alpha, gamma = (phase_b - phase_a) % math.tau, (-phase_b - phase_a) % math.tau
    angles = alpha, 2 * math.atan2(size_b, size_a), gamma
    is_other_sheet = norm(_spinor(*angles) - spinor) > 1
    return f.number(j, m1, m2, *angles) * (sign(2 * j) if is_other_sheet else 1)


@measured
def _is_passive(f: Subject) -> bool:
    """The matrices of the inverse rotations multiply in the opposite order."""
    first, second = (0.4, 0.9, 1.7), (2.1, 0.6, 0.2)
    product = _row(f, 1, 1, *first) @ _column(f, 1, 0, *second)
    active, passive = (_composed(f, 1, 1, 0, *pair) for pair in ((first, second), (second, first)))
    is_passive = bool(abs(product - passive) < abs(product - active))
    f.constants["D(R) D(S)"] = "D(S R)" if is_passive else "D(R S)"
    return is_passive


@law(
    "The D matrices are a unitary representation",
    r"D(R) \, D(S) = D(RS), \quad D D^\dagger = 1",
    of="wigner_D",
    given=_with_angles(*_EULER, *_EULER),
)
def rotation_group_law(
    f: Subject,
    j: Half,
    m1: Half,
    m2: Half,
    a1: float,
    b1: float,
    c1: float,
    a2: float,
    b2: float,
    c2: float,
) -> Iterator[Close]:
    first, second = (a1, b1, c1), (a2, b2, c2)
    row, column = _row(f, j, m1, *first), _column(f, j, m2, *second)
    moves = bool(abs(row).max() < 0.99)
    yield Close("the norm of a row = 1", norm(row), 1, telling=moves)
    at_once = _composed(f, j, m1, m2, *((second, first) if _is_passive(f) else (first, second)))
    yield Close("D(R) D(S) = D of the product", row @ column, at_once, telling=moves)


@measured
def _phase_sign(f: Subject) -> int:
    sense = 1 if f.number(1, 1, 1, 1.0, 0.0, 0.0).imag > 0 else -1
    f.constants["a turn about z"] = f"exp({'+' if sense > 0 else '-'}i m alpha)"
    return sense


@law(
    "The D matrices are those of spin j, with Jz diagonal",
    r"\operatorname{tr} D = \sum_m e^{i m \omega}, \quad D_{mm}(\alpha, 0, \gamma)"
    r" = e^{\mp i m (\alpha + \gamma)}",
    of="wigner_D",
    given=_with_angles(*_EULER),
)
def rotation_character(
    f: Subject, j: Half, m1: Half, m2: Half, alpha: float, beta: float, gamma: float
) -> Iterator[Close]:
    orders, (a, b) = span(-j, j), _spinor(alpha, beta, gamma)[:, 0]
    omega = 2 * math.atan2(math.hypot(a.imag, abs(b)), a.real)
    trace = f.numbers((j, m, m, alpha, beta, gamma) for m in orders).sum()
    character = sum(math.cos(m * omega) for m in orders)
    yield Close("tr(D) = the character of spin j", trace, character, len(orders))
    phase = cmath.rect(m1 == m2, _phase_sign(f) * float(m1) * (alpha + gamma))
    yield Close("a turn about z = a phase", f.number(j, m1, m2, alpha, 0.0, gamma), phase)
