"""Products of harmonics on one sphere, each a coefficient of the ranks x Clebsch-Gordan.

Every table takes (size, j1, m1, j2, m2) and is scaled so that the constant 1 is its unit.
"""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from functools import lru_cache

from oracle.coupling.clebsch_gordan import clebsch_gordan_doubled
from oracle.coupling.structure import (
    lambda_coefficient,
    q_coefficient,
    u_coefficient,
    z_coefficient,
)
from oracle.exact.combinations import Element, Product
from oracle.exact.half_integers import halved
from oracle.exact.scalar import ONE, PI, Scalar, sqrt

# (element, coefficient, 1 if it changes sign when the two factors swap and else 0)
Row = tuple[tuple[Element, Scalar, int], ...]
Table = Callable[[int, int, int, int, int], Row]


@lru_cache(maxsize=1024)
def identity_value(size: int) -> Scalar:
    """The Wigner function of the identity of one spin, a constant."""
    return sqrt(size / (4 * PI))


@lru_cache(maxsize=64)
def _identity_value_of(sizes: tuple[int, ...]) -> Scalar:
    return math.prod((identity_value(s) ** n for s, n in Counter(sizes).items()), start=ONE)


def identity_value_of(sizes: Sequence[int]) -> Scalar:
    return _identity_value_of(tuple(sizes))


@lru_cache(maxsize=256)
def _norm_of_factors(count: int) -> Scalar:
    return sqrt(4 * PI) ** -count


def norm_of(product: Product) -> Scalar:
    """The norm of a product of harmonics, over that of the constant 1."""
    return _norm_of_factors(len(product))


def _row(j1: int, m1: int, j2: int, m2: int, top: int, reduced: Callable[[int], Scalar]) -> Row:
    m, row = m1 + m2, []
    for j in range(max(abs(j1 - j2), abs(m)), min(j1 + j2, top) + 1):
        coupling = clebsch_gordan_doubled(2 * j1, 2 * m1, 2 * j2, 2 * m2, 2 * j, 2 * m)
        value = Scalar(reduced(j)) * Scalar(coupling) * (ONE if j else identity_value(1))
        if value:
            row.append(((j, m) if j else None, value, (j1 + j2 - j) % 2))
    return tuple(row)


@lru_cache(maxsize=1 << 14)
def _scaled_q(size: int, j1: int, j2: int, j: int) -> Scalar:
    return identity_value(size) * q_coefficient(halved(size - 1), j1, j2, j)


@lru_cache(maxsize=1 << 16)
def star_table(size: int, j1: int, m1: int, j2: int, m2: int) -> Row:
    return _row(j1, m1, j2, m2, size - 1, lambda j: _scaled_q(size, j1, j2, j))


@lru_cache(maxsize=16)
def projected_prestar_table(size: int, j1: int, m1: int, j2: int, m2: int) -> Row:
    """For a spin 1/2. The entries that change sign are those of the Poisson bracket."""
    return _row(j1, m1, j2, m2, 1, lambda j: identity_value(size) * lambda_coefficient(j1, j2, j))


@lru_cache(maxsize=1 << 16)
def pointwise_table(_size: int, j1: int, m1: int, j2: int, m2: int) -> Row:
    return _row(j1, m1, j2, m2, j1 + j2, lambda j: z_coefficient(j1, j2, j))


@lru_cache(maxsize=1 << 16)
def bracket_table(_size: int, j1: int, m1: int, j2: int, m2: int) -> Row:
    return _row(j1, m1, j2, m2, j1 + j2, lambda j: u_coefficient(j1, j2, j))
