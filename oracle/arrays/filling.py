"""Writing into a table the doubles that families of balls make certain, and NaN for the others."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from flint import acb, arb
from numpy.typing import NDArray

from oracle.arrays.broadcasting import Complexes, Reals
from oracle.arrays.factors import harmonic_norm, real_harmonic_norm, sin_cos
from oracle.arrays.rounding import nearest
from oracle.coupling.ball_families import (
    normalised_legendre_every_l,
    wigner_d_every_j,
    wigner_d_every_m1,
)


def harmonics(l_max: int, table: Complexes, theta: float, phi: float) -> None:
    for m, centres, sizes in _orders(l_max, theta):
        sin, cos = sin_cos((2 * m, phi))
        table.real[centres + m] = [nearest(size * cos) for size in sizes]
        table.imag[centres + m] = [nearest(size * sin) for size in sizes]
        table[centres - m] = (-1) ** m * table[centres + m].conj()


def real_harmonics(l_max: int, table: Reals, theta: float, phi: float) -> None:
    for m, centres, sizes in _orders(l_max, theta):
        sin, cos = (wave * real_harmonic_norm(m) for wave in sin_cos((2 * m, phi)))
        table[centres - m] = [nearest(size * sin) for size in sizes]
        table[centres + m] = [nearest(size * cos) for size in sizes]  # last, for the sake of m = 0


def _orders(l_max: int, theta: float) -> Iterator[tuple[int, NDArray[Any], list[arb]]]:
    """(m, the indices of Y_l0, the Y_lm(theta, 0)) for m >= 0 and l = m, ..., l_max."""
    degrees = np.arange(l_max + 1)
    norms = [harmonic_norm(l) for l in range(l_max + 1)]
    for m in range(l_max + 1):
        family = wigner_d_every_j(2 * l_max, 2 * m, 0, theta)
        yield m, (degrees * (degrees + 1))[m:], list(map(arb.__mul__, family, norms[m:]))


def legendre_functions(l_max: int, table: Reals, x: float) -> None:
    if abs(x) > 1:
        return  # the exact function refuses it
    degrees = np.arange(l_max + 1)
    roots = [arb(k + 1).gamma().sqrt() for k in range(2 * l_max + 1)]
    for m in range(l_max + 1):
        family = enumerate(normalised_legendre_every_l(l_max, m, x), m)
        values = [nearest(ball * roots[l + m] / roots[l - m]) for l, ball in family]
        table[(degrees * (degrees + 1) // 2)[m:] + m] = values


def d_matrix(two_j: int, table: Reals, beta: float) -> None:
    for column in range(two_j // 2 + 1):
        table[:, column] = list(map(nearest, _column(two_j, column, beta)))
    _mirror(table)


def D_matrix(two_j: int, table: Complexes, alpha: float, beta: float, gamma: float) -> None:
    left, right = _phases(two_j, alpha), _phases(two_j, gamma)
    for column in range(two_j // 2 + 1):
        products = zip(left, _column(two_j, column, beta), strict=True)
        table[:, column] = _complexes(phase * right[column] * size for phase, size in products)
    _mirror(table)


def ket(two_J: int, table: Complexes, theta: float, phi: float) -> None:
    table[:] = _complexes(map(acb.__mul__, _phases(two_J, phi), _column(two_J, 0, theta)))


def _column(two_j: int, column: int, beta: float) -> list[arb]:
    return wigner_d_every_m1(two_j, two_j - 2 * column, beta)[::-1]


def _phases(two_j: int, angle: float) -> list[acb]:
    """exp(-i m angle) for m = j, ..., -j."""
    return [acb(*sin_cos((-two_m, angle))[::-1]) for two_m in range(two_j, -two_j - 1, -2)]


def _complexes(balls: Iterable[acb]) -> list[complex]:
    return [complex(nearest(ball.real), nearest(ball.imag)) for ball in balls]


def _mirror(table: NDArray[Any]) -> None:
    """The columns of m2 < 0, by D_(-m1)(-m2) = (-1)^(m1 - m2) conj(D_m1m2)."""
    size = len(table)
    signs = 1 - 2 * (np.arange(size) % 2)
    mirrored = (table.conj() * signs * signs[:, None])[::-1, ::-1]
    table[:, (size + 1) // 2 :] = mirrored[:, (size + 1) // 2 :]
