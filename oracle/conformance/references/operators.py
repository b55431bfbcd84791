"""Operators and their functions on spheres, as NumPy arrays of balls at the working precision."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from flint import acb, acb_mat, arb, ctx

from oracle.coupling.families import clebsch_gordan_every_j
from oracle.exact.enclosures import working_precision
from oracle.exact.half_integers import halved
from oracle.exact.scalar import ball_of

Balls = Any
_BITS_TO_ROUND = 128


def as_balls(numbers: Any) -> Balls:
    flat = [acb(number.real, number.imag) for number in np.ravel(numbers).tolist()]
    return np.array(flat, object).reshape(np.shape(numbers))


def as_flint(matrix: Balls) -> Any:
    return acb_mat(matrix.tolist())


def from_flint(matrix: Any) -> Balls:
    return np.array(matrix.entries(), object).reshape(matrix.nrows(), matrix.ncols())


def tensor_entries(two_spin: int, row: int, column: int) -> list[Any]:
    """The entry of T_jm for each j from |m| up, where m = column - row."""
    ket, bra = two_spin - 2 * column, two_spin - 2 * row
    family = clebsch_gordan_every_j(*map(halved, (two_spin, bra, two_spin, -ket)))
    return [(-1) ** column * ball_of(value).real for value in family.values()]


@lru_cache(maxsize=48)
def _diagonals(two_spin: int, _precision: int) -> list[tuple[list[int], list[int], Balls]]:
    """For each m: its places in a flat matrix and among coefficients, and T_jm there for each j."""
    size, found = two_spin + 1, []
    for m in range(-two_spin, size):
        rows = range(max(0, -m), min(size, size - m))
        # A real ball times a complex one would take a slow way through Python.
        entries = [list(map(acb, tensor_entries(two_spin, row, row + m))) for row in rows]
        block = np.array(entries, object)
        labels = [j * j + j + m for j in range(abs(m), size)]
        found.append(([row * size + row + m for row in rows], labels, block))
    return found


@lru_cache(maxsize=48)
def _rounded_diagonals(two_spin: int) -> list[tuple[list[int], list[int], Any]]:
    with working_precision(_BITS_TO_ROUND):
        diagonals = _diagonals(two_spin, _BITS_TO_ROUND)
    return [(places, labels, block.astype(complex).real) for places, labels, block in diagonals]


def _in_order(block: Any, vectors: Any) -> Any:
    """A matrix product in doubles whose every rounding is the same on any machine."""
    pairs = zip(block.T, vectors.view(float), strict=True)
    return np.asarray(sum(np.outer(column, row) for column, row in pairs)).view(complex)


def _along_each_spin(array: Any, two_spins: Sequence[int], to_coefficients: bool) -> Any:
    """For balls, or for doubles."""
    is_rounded = array.dtype == complex
    times: Any = _in_order if is_rounded else np.dot
    for axis, two_spin in enumerate(two_spins):
        source = np.moveaxis(array, axis, 0)
        flat = source.reshape(len(source), -1)
        target = np.empty_like(flat)
        diagonals = _rounded_diagonals(two_spin) if is_rounded else _diagonals(two_spin, ctx.prec)
        for places, labels, block in diagonals:
            if to_coefficients:
                target[labels] = times(block.T, np.ascontiguousarray(flat[places]))
            else:
                target[places] = times(block, flat[labels])
        array = np.moveaxis(target.reshape(source.shape), 0, axis)
    return array


def _by_spin(matrix: Balls, sizes: Sequence[int]) -> Balls:
    """With one axis for each spin, which runs over its rows and columns."""
    count = len(sizes)
    order = [axis for spin in range(count) for axis in (spin, spin + count)]
    return matrix.reshape([*sizes, *sizes]).transpose(order).reshape([size**2 for size in sizes])


def coefficients_of(matrix: Balls, two_spins: Sequence[int]) -> Balls:
    sizes = [two_spin + 1 for two_spin in two_spins]
    return _along_each_spin(_by_spin(matrix, sizes), two_spins, to_coefficients=True)


def operator_of(coefficients: Balls, two_spins: Sequence[int]) -> Balls:
    sizes, count = [two_spin + 1 for two_spin in two_spins], len(two_spins)
    array = _along_each_spin(coefficients, two_spins, to_coefficients=False)
    paired = array.reshape([size for size in sizes for _ in range(2)])
    order = [*range(0, 2 * count, 2), *range(1, 2 * count, 2)]
    return paired.transpose(order).reshape(math.prod(sizes), -1)


@lru_cache(maxsize=48)
def _binomial_roots(two_spin: int, _precision: int) -> list[Any]:
    return [arb.bin_uiui(two_spin, k).sqrt() for k in range(two_spin + 1)]


def coherent_ket(two_spin: int, theta: float, phi: float) -> Balls:
    sin, cos = (arb(theta) / 2).sin_cos()
    amplitudes = (
        root * cos ** (two_spin - k) * sin**k
        for k, root in enumerate(_binomial_roots(two_spin, ctx.prec))
    )
    turned = (turn(2 * k - two_spin, phi) * a for k, a in enumerate(amplitudes))
    return np.array(list(turned), object)


def turn(twice: int, angle: float) -> Any:
    """exp(i x angle x twice / 2)."""
    sin, cos = (arb(angle) * twice / 2).sin_cos()
    return acb(cos, sin)


@lru_cache(maxsize=48)
def _pole_weights(two_spin: int, _precision: int) -> list[Any]:
    """The diagonal of the Wigner kernel at the north pole."""
    norms = [((2 * j + 1) / (4 * arb.pi())).sqrt() for j in range(two_spin + 1)]
    rows = (tensor_entries(two_spin, row, row) for row in range(two_spin + 1))
    return [sum(entry * norm for entry, norm in zip(row, norms, strict=True)) for row in rows]


@lru_cache(maxsize=48)
def _quarter_turn(two_spin: int, _precision: int) -> Any:
    """exp(-i (pi / 2) Jx), which takes rotations about z to rotations about y."""
    generator = acb_mat(two_spin + 1, two_spin + 1)
    for row in range(two_spin):
        entry = acb(0, -arb.pi() / 4 * arb((row + 1) * (two_spin - row)).sqrt())
        generator[row, row + 1] = generator[row + 1, row] = entry
    return generator.exp()


@lru_cache(maxsize=48)
def _turned_weights(two_spin: int, precision: int) -> Balls:
    quarter = _quarter_turn(two_spin, precision)
    weights = np.diag(np.array(_pole_weights(two_spin, precision), object))
    return from_flint(quarter * as_flint(weights) * quarter.conjugate().transpose())


def _turned_about_z(matrix: Balls, angle: float) -> Balls:
    """exp(-i angle Jz) matrix exp(i angle Jz)."""
    size = len(matrix)
    turns = np.array([turn(2 * step, angle) for step in range(1 - size, size)], object)
    return matrix * turns[np.subtract.outer(range(size), range(size)) + size - 1]


def wigner_kernel(two_spin: int, theta: float, phi: float) -> Balls:
    """The kernel at the pole, turned to (theta, phi). W(theta, phi) is tr(A kernel)."""
    quarter = _quarter_turn(two_spin, ctx.prec)
    turned = as_flint(_turned_about_z(_turned_weights(two_spin, ctx.prec), theta))
    return _turned_about_z(from_flint(quarter.conjugate().transpose() * turned * quarter), phi)


def husimi_kernel(two_spin: int, theta: float, phi: float) -> Balls:
    ket = coherent_ket(two_spin, theta, phi)
    return np.outer(ket, [amplitude.conjugate() for amplitude in ket])


def traced_with(matrix: Balls, kernels: Sequence[Balls]) -> Any:
    """The trace of the matrix times the tensor product of the kernels."""
    array = _by_spin(matrix, list(map(len, kernels)))
    for kernel in reversed(kernels):
        array = array.dot(kernel.T.ravel())
    return array
