"""A map from operators to functions on spheres, whichever shape of call gives its values."""

import math
from itertools import permutations

import numpy as np

from oracle.conformance.foreign_laws import operands, quadrature
from oracle.conformance.foreign_laws.geometry import contracted, harmonics
from oracle.conformance.foreign_laws.statement import (
    Array,
    Close,
    Reals,
    Refuted,
    Undecided,
    norm,
)
from oracle.conformance.foreign_laws.subject import Subject, measured

TRANSFORM = "wigner_transform"
# The points of a quadrature, times the entries of the matrix that goes with each.
_LARGEST_INTEGRAL = 20_000_000


class Kernel(Subject):
    def values(self, matrix: Array, points: Reals) -> Array:
        """`points` is indexed [point, sphere, angle]."""
        if self.function == TRANSFORM:
            factors = map(harmonics, self.ranks, points.transpose(1, 0, 2))
            return contracted(self.coefficients(matrix), factors)
        if self.function == self.role:
            return self.numbers((self.spins, matrix, point) for point in points)
        thetas, rows = np.unique(points[:, 0, 0], return_inverse=True)
        phis, columns = np.unique(points[:, 0, 1], return_inverse=True)
        table = self.array((*self.spins, matrix, thetas, phis), (len(thetas), len(phis)))
        return table[rows, columns]

    def coefficients(self, matrix: Array) -> Array:
        return self.array((self.spins, matrix), tuple((rank + 1) ** 2 for rank in self.ranks))

    def generic(self, name: str = "") -> Array:
        return operands.hermitian(self, "dense", self.rng("generic", name))

    def probes(self, count: int) -> Reals:
        return operands.points(self, "generic", self.rng("probes"), count)

    @property
    def identity(self) -> Array:
        return np.eye(self.dimension, dtype=complex)

    @property
    def area(self) -> float:
        return (4 * math.pi) ** len(self.spins)

    @property
    def ranks(self) -> tuple[int, ...]:
        return _ranks(self)

    def try_matrix(self, matrix: Array) -> None:
        self.values(matrix, self.probes(1))

    @property
    def is_constant(self) -> bool:
        first, second = _generic_values(self)
        least = 10 * self.bench.rtol * abs(first).max()
        return bool(min(abs(first - first[0]).max(), abs(first - second).max()) <= least)

    def scale(self, matrix: Array) -> float:
        """The size that the function of a matrix of this norm has, in this normalisation."""
        return float(abs(_generic_values(self)).max()) * norm(matrix) / norm(self.generic())

    def on_grid(self, matrix: Array) -> Array:
        """The values at the nodes of the quadrature."""
        degrees = [2 * rank for rank in self.ranks]
        if (count := quadrature.count(degrees)) * self.dimension**2 > _LARGEST_INTEGRAL:
            raise Undecided(f"one integral would take {count:,} calls; give fewer or smaller spins")
        if (key := matrix.tobytes()) not in self.measurements:
            self.measurements[key] = self.values(matrix, quadrature.grid(degrees)[0])
        values: Array = self.measurements[key]
        return values

    def within_ranks(self, matrix: Array, points: Reals) -> Close:
        return Close(
            "W_A = its part of ranks up to 2J",
            self.values(matrix, points),
            quadrature.interpolated(self.on_grid(matrix), self.ranks, points),
            self.scale(matrix),
        )

    def mean(self, *matrices: Array) -> complex:
        """Of one function, or of the conjugate of one times another, over all the spheres."""
        for matrix in matrices:
            try:
                self.within_ranks(matrix, self.probes(3)).check(self.bench.rtol)
            except Refuted:
                raise Undecided(
                    "the function differs from its part of ranks up to 2J by more than the "
                    "tolerance, so the quadrature is not exact for it"
                ) from None
        *first, last = map(self.on_grid, matrices)
        weights = quadrature.grid([2 * rank for rank in self.ranks])[1]
        return complex(weights @ (first[0].conj() * last if first else last)) / self.area


@measured
def _generic_values(kernel: Kernel) -> Array:
    return np.array([kernel.values(kernel.generic(name), kernel.probes(6)) for name in ("", "2")])


@measured
def _ranks(kernel: Kernel) -> tuple[int, ...]:
    """Spheres need not come in the order of the spins, which matters when the J differ."""
    usual = tuple(size - 1 for size in kernel.sizes)
    if len(set(usual)) == 1:
        return usual
    if kernel.function == TRANSFORM:
        shapes = permutations(size**2 for size in kernel.sizes)
        shape = kernel.array((kernel.spins, kernel.generic()), *shapes).shape
        return tuple(math.isqrt(length) - 1 for length in shape)
    ranks = tuple(
        next((rank for rank in sorted(set(usual)) if _has_rank(kernel, sphere, rank)), 0)
        for sphere in range(len(usual))
    )
    return ranks if sorted(ranks) == sorted(usual) else usual


def _has_rank(kernel: Kernel, sphere: int, rank: int) -> bool:
    nodes, probes, matrix = quadrature.rule(2 * rank)[0], kernel.probes(3), kernel.generic()
    points = np.repeat(probes[:1], len(nodes) + len(probes), 0)
    points[:, sphere] = [*nodes, *probes[:, sphere]]
    on_grid, elsewhere = np.split(kernel.values(matrix, points), [len(nodes)])
    expected = quadrature.interpolated(on_grid, [rank], probes[:, [sphere]])
    return norm(elsewhere - expected) <= 10 * kernel.bench.rtol * kernel.scale(matrix)
