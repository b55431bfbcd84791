"""Rearrangements of matrices and of arrays of coefficients."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np


def _ranks_and_orders(length: int) -> list[tuple[int, int]]:
    ranks = map(math.isqrt, range(length))
    return [(j, index - j * j - j) for index, j in enumerate(ranks)]


def with_m_reversed(coefficients: Any) -> Any:
    axes = map(_ranks_and_orders, np.shape(coefficients))
    return np.asarray(coefficients)[np.ix_(*([j * j + j - m for j, m in axis] for axis in axes))]


def with_m_phase(coefficients: Any) -> Any:
    """Each coefficient times (-1)^m for each of its m."""
    axes = map(_ranks_and_orders, np.shape(coefficients))
    orders = np.ix_(*([m for _, m in axis] for axis in axes))
    return np.where(sum(orders) % 2, -np.asarray(coefficients), coefficients)


def with_spins_reversed(matrix: Any, two_spins: Sequence[int]) -> Any:
    """The same operator with the last spin as the slowest index."""
    count, array = len(two_spins), np.asarray(matrix)
    rows = list(range(count))[::-1]
    factors = array.reshape([two_spin + 1 for two_spin in two_spins] * 2)
    return factors.transpose(rows + [axis + count for axis in rows]).reshape(array.shape)


def partners(array: Any, kind: str) -> Any:
    """For each entry, the one to which the adjoint ties it."""
    return np.transpose(array) if kind == "matrix" else with_m_reversed(array)


def adjoint(array: Any, kind: str) -> Any:
    conjugate = np.conjugate(partners(array, kind))
    return conjugate if kind == "matrix" else with_m_phase(conjugate)


def is_hermitian(matrix: Any) -> bool:
    return np.array_equal(matrix, adjoint(matrix, "matrix"))
