"""Points, rotations and harmonics on spheres, in doubles. A point is (theta, phi)."""

import math
from collections.abc import Iterable, Sequence
from functools import cache, reduce

import numpy as np

from oracle.conformance.foreign_laws.statement import Array, Reals


def directions(points: Reals) -> Reals:
    theta, phi = points[..., 0], points[..., 1]
    return np.stack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)], -1)


def turned(points: Reals, turns: Reals) -> Reals:
    """Each sphere is turned about its vector in `turns`, by the length of that vector."""
    rotations = np.array([propagator(1j * np.cross(np.eye(3), turn)).real for turn in turns])
    x, y, z = np.einsum("kab,pkb->apk", rotations, directions(points))
    return np.stack([np.arctan2(np.hypot(x, y), z), np.arctan2(y, x) % math.tau], -1)


def propagator(hermitian: Array) -> Array:
    """exp(-i H)."""
    energies, states = np.linalg.eigh(hermitian)
    unitary: Array = (states * np.exp(-1j * energies)) @ states.conj().T
    return unitary


@cache
def spin_matrices(size: int) -> Array:
    """Ix, Iy and Iz, with m descending."""
    spin = (size - 1) / 2
    m = spin - np.arange(size)
    raising = np.diag(np.sqrt((spin + m[1:] + 1) * (spin - m[1:])), 1)
    return np.array([(raising + raising.T) / 2, (raising - raising.T) / 2j, np.diag(m)])


def embedded_spin(sizes: Sequence[int], site: int) -> Array:
    before, after = (np.eye(math.prod(part)) for part in (sizes[:site], sizes[site + 1 :]))
    return np.array([np.kron(before, np.kron(each, after)) for each in spin_matrices(sizes[site])])


def hermitian_part(matrix: Array) -> Array:
    """Exactly Hermitian, which a product that is so in truth is not after rounding."""
    part: Array = (matrix + matrix.conj().T) / 2
    return part


def commutator(a: Array, b: Array) -> Array:
    difference: Array = a @ b - b @ a
    return difference


# Arrays of coefficients have an axis for each sphere, with Y_jm at index j*j + j + m.


def harmonics(rank: int, points: Reals) -> Array:
    """Every Y_jm up to the rank, as [point, index], from the middle column of each d matrix."""
    columns = []
    for j in range(rank + 1):
        m, states = np.linalg.eigh(spin_matrices(2 * j + 1)[1, ::-1, ::-1])
        d = (np.exp(-1j * np.outer(points[:, 0], m)) * states[j].conj()) @ states.T
        azimuths = np.exp(1j * np.outer(points[:, 1], np.arange(-j, j + 1)))
        columns.append(math.sqrt((2 * j + 1) / (4 * math.pi)) * d.real * azimuths)
    return np.hstack(columns)


def contracted(array: Array, factors: Iterable[Array | Reals]) -> Array:
    """For each point, the sum over every axis of the array times that axis' [point, index]."""
    first, *others = factors
    values = np.tensordot(first, array, 1)
    return reduce(lambda rest, factor: np.einsum("pi...,pi->p...", rest, factor), others, values)


@cache
def angular_momentum(length: int) -> Array:
    """Lx, Ly and Lz on an axis of that length."""
    matrices = np.zeros((3, length, length), complex)
    for j in range(math.isqrt(length)):
        block = slice(j * j, (j + 1) ** 2)
        matrices[:, block, block] = spin_matrices(2 * j + 1)[:, ::-1, ::-1]
    return matrices


def on_axis(matrix: Array, coefficients: Array, axis: int) -> Array:
    return np.moveaxis(np.tensordot(matrix, coefficients, (1, axis)), 0, axis)


def rotated(coefficients: Array, turns: Reals) -> Array:
    for axis, turn in enumerate(turns):
        generator = np.tensordot(turn, angular_momentum(coefficients.shape[axis]), 1)
        coefficients = on_axis(propagator(generator), coefficients, axis)
    return coefficients


def mirrored_orders(coefficients: Array, sign: int = 1) -> Array:
    """Each m becomes -m, with a factor of sign^m."""
    for axis, length in enumerate(coefficients.shape):
        matrix = np.zeros((length, length), complex)
        for j in range(math.isqrt(length)):
            for m in range(-j, j + 1):
                matrix[j * j + j - m, j * j + j + m] = sign**m
        coefficients = on_axis(matrix, coefficients, axis)
    return coefficients


def conjugated(coefficients: Array) -> Array:
    """Those of the complex conjugate function."""
    return mirrored_orders(coefficients.conj(), -1)


def coordinates(shape: Sequence[int], axis: int) -> Array:
    """The functions x, y and z of one sphere, each with norm 1."""
    functions = np.zeros((3, *shape), complex)
    index = tuple(slice(1, 4) if each == axis else 0 for each in range(len(shape)))
    half = math.sqrt(0.5)
    functions[(slice(None), *index)] = [[half, 0, -half], [1j * half, 0, 1j * half], [0, 1, 0]]
    return functions
