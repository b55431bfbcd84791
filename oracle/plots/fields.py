"""What is drawn: functions on one sphere, in doubles, and sums of their products."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from flint import acb

from oracle.errors import InputError, InputTypeError
from oracle.exact.ball import Ball
from oracle.exact.combinations import collect
from oracle.exact.readings import enclosure_at_scale
from oracle.exact.scalar import Scalar
from oracle.operators.certified import CertifiedOperator, certified
from oracle.operators.internal import (
    is_nearly_hermitian_result,
    is_too_long_to_show,
    narrow_entries,
    sum_terms,
)
from oracle.operators.operator import Operator
from oracle.operators.reading import qobj_sizes
from oracle.operators.system import SpinSystem
from oracle.phase_space.certified_function import CertifiedFunction
from oracle.phase_space.coherent import glauber, husimi
from oracle.phase_space.functions import SphereFunction
from oracle.phase_space.grid import Complexes, Reals, square_matrix, wigner_grid
from oracle.phase_space.internal import matrix_behind, narrow_harmonics, smoothings_of
from oracle.phase_space.kernel_values import GLAUBER, HUSIMI, WIGNER
from oracle.phase_space.operator_functions import OperatorFunction
from oracle.phase_space.props import OUT_OF_RANGE, decompose, require_values
from oracle.phase_space.transform import wigner

DIGITS = 16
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
    """From a function or an operator, exact or certified, a Qobj, or one spin's matrix or ket."""
    if isinstance(subject, Operator | CertifiedOperator):
        if len(subject.system) == 1:
            return _of_one_spin(doubles_of(subject), WIGNER)
        subject = wigner(subject)
    if isinstance(subject, OperatorFunction | CertifiedFunction):
        matrix, kind = matrix_behind(subject), smoothings_of(subject)
        if matrix is not None and len(subject.system) == 1 and kind != GLAUBER:
            return _of_one_spin(doubles_of(matrix), kind)
        if isinstance(matrix, Operator) and is_too_long_to_show(matrix):
            require_values(matrix.symbols)
            transform: Any = {WIGNER: wigner, HUSIMI: husimi, GLAUBER: glauber}[kind]
            subject = transform(certified(matrix, DIGITS))
    if isinstance(subject, CertifiedFunction):
        subject = _rounded(subject)
    if isinstance(subject, SphereFunction):
        products = decompose(subject, INVISIBLE)
        return Sum(len(subject.system), [tuple(map(_harmonics, product)) for product in products])
    if len(sizes := qobj_sizes(subject)) > 1:
        return as_sum(SpinSystem(*((size - 1) / 2 for size in sizes)).from_matrix(subject))
    if not hasattr(subject, "shape") and not isinstance(subject, list | tuple):
        raise InputTypeError(
            f"cannot draw a {type(subject).__name__}: give a Wigner function without symbols, "
            "an operator from SpinSystem.operator, or a matrix"
        )
    return _of_one_spin(square_matrix(subject), WIGNER)


def _of_one_spin(matrix: Complexes, kind: int) -> Sum:
    def sample(theta: Reals, phi: Reals) -> Complexes:
        if kind == HUSIMI:
            return _husimi_grid(matrix, theta, phi)
        return wigner_grid(matrix, theta, phi).values

    return Sum(1, [(Field(len(matrix) - 1, sample),)] if matrix.any() else [])


def _husimi_grid(matrix: Complexes, theta: Reals, phi: Reals) -> Complexes:
    n = len(matrix)
    states, orders = np.arange(n), np.arange(1 - n, n)
    log_roots = np.array([math.log(math.comb(n - 1, k)) / 2 for k in range(n)])
    log_cos, log_sin = (np.log(np.abs(f(theta / 2)) + 1e-300) for f in (np.cos, np.sin))
    kets = np.exp(log_roots + np.outer(log_cos, states[::-1]) + np.outer(log_sin, states))
    columns = [(kets[:, : n - abs(k)] * kets[:, abs(k) :]) @ matrix.diagonal(k) for k in orders]
    return np.asarray(np.array(columns).T @ np.exp(1j * np.outer(orders, phi)), complex)


def doubles_of(operator: Operator | CertifiedOperator) -> Complexes:
    """Its matrix. What cannot be drawn in doubles is refused."""
    if isinstance(operator, Operator):
        require_values(operator.symbols)
        array, is_zero = operator.to_numpy(), not operator
    else:
        entries = narrow_entries(operator, DIGITS)
        array = np.zeros((operator.system.dimension,) * 2, complex)
        for place, ball in entries.items():
            array[place] = nearby(ball)
        is_zero = all(ball.contains(0) for ball in entries.values())
    if not (is_zero or 1e-200 < np.abs(array).max() < 1e200):
        raise InputError(OUT_OF_RANGE)
    return array


def nearby(ball: acb) -> complex:
    """Correct rounding would never settle on a part that is exactly 0, and no pixel needs it."""
    return complex(*(0.0 if part.contains(0) else float(part) for part in (ball.real, ball.imag)))


def double_of(number: Ball) -> complex:
    return nearby(enclosure_at_scale(number, DIGITS))


def _rounded(result: CertifiedFunction) -> SphereFunction:
    doubles = {key: nearby(ball) for key, ball in narrow_harmonics(result, DIGITS).items()}
    if not np.isfinite(list(doubles.values())).all():
        raise InputError(OUT_OF_RANGE)
    function = SphereFunction(result.system, collect((k, Scalar(z)) for k, z in doubles.items()))
    return (function + function.conjugate()) / 2 if is_nearly_hermitian_result(result) else function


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
