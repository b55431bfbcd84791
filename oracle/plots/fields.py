"""What is drawn: functions on one sphere, in doubles, and sums of their products."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from flint import acb

from oracle.errors import InputTypeError
from oracle.exact.combinations import collect
from oracle.exact.enclosures import working_precision
from oracle.exact.rounding import bits_for
from oracle.exact.scalar import Scalar
from oracle.operators.internal import sum_terms
from oracle.operators.operator import Operator
from oracle.operators.system import SpinSystem
from oracle.phase_space.evolution.certified_result import CertifiedEvolution
from oracle.phase_space.functions import SphereFunction
from oracle.phase_space.grid import Complexes, Reals, square_matrix, wigner_grid
from oracle.phase_space.props import decompose, largest_coefficient
from oracle.phase_space.transform import wigner

# Far below a pixel, and far above what rounding leaves in a state given in doubles.
INVISIBLE = 1e-10


@dataclass(frozen=True)
class Field:
    """`sample(theta, phi)` gives the values on a grid. `rank` says how fine that must be."""

    rank: int
    sample: Callable[[Reals, Reals], Complexes]


@dataclass(frozen=True)
class Sum:
    """Each product has a field for each spin. No product at all is the function 0."""

    spins: int
    products: list[tuple[Field, ...]]


def as_sum(subject: Any) -> Sum:
    """From a function, evolved or not, an operator, a Qobj, or the matrix of one spin."""
    if isinstance(subject, CertifiedEvolution):
        subject = _rounded(subject)
    if isinstance(subject, SphereFunction):
        products = decompose(subject, INVISIBLE)
        return Sum(len(subject.system), [tuple(map(_harmonics, product)) for product in products])
    if isinstance(subject, Operator):
        if len(subject.system) > 1 or not largest_coefficient(sum_terms(subject)):
            return as_sum(wigner(subject))
        subject = subject.to_numpy()  # The exact transform of a large spin would take long.
    elif len(sizes := getattr(subject, "dims", [[1]])[0]) > 1:
        return as_sum(SpinSystem(*((size - 1) / 2 for size in sizes)).from_matrix(subject))
    elif not hasattr(subject, "shape") and not isinstance(subject, list | tuple):
        raise InputTypeError(
            f"cannot draw a {type(subject).__name__}: give a Wigner function without symbols, "
            "an operator from SpinSystem.operator, or a matrix"
        )
    matrix = square_matrix(subject)
    field = Field(len(matrix) - 1, lambda theta, phi: wigner_grid(matrix, theta, phi).values)
    return Sum(1, [(field,)] if matrix.any() else [])


def nearby(ball: acb) -> complex:
    """Correct rounding would never settle on a part that is exactly 0, and no pixel needs it."""
    return complex(*(0.0 if part.contains(0) else float(part) for part in (ball.real, ball.imag)))


def _rounded(evolved: CertifiedEvolution) -> SphereFunction:
    with working_precision(bits_for(max(evolved._digits, 16))):
        terms = collect((key, Scalar(nearby(ball))) for key, ball in evolved._enclose().items())
    function = SphereFunction(evolved.system, terms)
    return (function + function.conjugate()) / 2 if evolved._start._is_real else function


def is_real(values: Complexes) -> bool:
    return bool(np.abs(values.imag).max() <= 1e-6 * np.abs(values).max())


def _harmonics(function: SphereFunction) -> Field:
    by_order: dict[int, dict[int, complex]] = defaultdict(dict)
    for product, value in sum_terms(function).items():
        [(_, j, m)] = product or [(0, 0, 0)]
        by_order[m][j] = complex(value) * (1 if j else math.sqrt(4 * math.pi))
    return Field(max(map(max, by_order.values())), partial(_sum_harmonics, dict(by_order)))


def _sum_harmonics(by_order: dict[int, dict[int, complex]], theta: Reals, phi: Reals) -> Complexes:
    orders = sorted(by_order)
    columns = np.array([_sum_ranks(m, by_order[m], theta) for m in orders]).T
    return np.asarray(columns @ np.exp(1j * np.outer(orders, phi)), complex)


def _sum_ranks(order: int, coefficients: dict[int, complex], theta: Reals) -> Complexes:
    """The sum over j of c_j Y_jm(theta, 0), by the recurrence in j, which is stable upwards."""
    m, cos = abs(order), np.cos(theta)
    start = math.sqrt((2 * m + 1) * (math.comb(2 * m, m) / 4**m) / (4 * math.pi))
    previous, current = np.zeros_like(theta), start * (-1) ** max(order, 0) * np.sin(theta) ** m
    total, step = np.zeros(len(theta), complex), 0.0
    for j in range(m, max(coefficients) + 1):
        total += coefficients.get(j, 0) * current
        following = math.sqrt(((j + 1) ** 2 - m * m) / (4 * (j + 1) ** 2 - 1))
        previous, current, step = current, (cos * current - step * previous) / following, following
    return total
