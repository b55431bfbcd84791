"""Square matrices of exact scalars, stored by their nonzero entries."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from oracle.exact.combinations import added, collect, scaled
from oracle.exact.scalar import ONE, Scalar, total


@dataclass(frozen=True)
class Matrix:
    size: int
    entries: dict[tuple[int, int], Scalar]

    @staticmethod
    def of(size: int, entries: Iterable[tuple[tuple[int, int], Scalar]]) -> Matrix:
        return Matrix(size, collect(entries))

    @staticmethod
    def identity(size: int) -> Matrix:
        return Matrix(size, {(row, row): ONE for row in range(size)})

    def __add__(self, other: Matrix) -> Matrix:
        return Matrix(self.size, added(self.entries, other.entries))

    def __sub__(self, other: Matrix) -> Matrix:
        return self + other * -ONE

    def __mul__(self, factor: Scalar) -> Matrix:
        return Matrix(self.size, scaled(self.entries, factor))

    def __matmul__(self, other: Matrix) -> Matrix:
        rows = defaultdict(list)
        for (row, column), value in other.entries.items():
            rows[row].append((column, value))
        return Matrix.of(
            self.size,
            (
                ((row, column), left * right)
                for (row, middle), left in self.entries.items()
                for column, right in rows[middle]
            ),
        )

    def kronecker(self, other: Matrix) -> Matrix:
        return Matrix(
            self.size * other.size,
            {
                (row * other.size + inner_row, column * other.size + inner_column): outer * inner
                for (row, column), outer in self.entries.items()
                for (inner_row, inner_column), inner in other.entries.items()
            },
        )

    def adjoint(self) -> Matrix:
        return Matrix(self.size, {(c, r): v.conjugate() for (r, c), v in self.entries.items()})

    def trace(self) -> Scalar:
        return total(value for (row, column), value in self.entries.items() if row == column)

    def to_sympy(self) -> Any:
        import sympy

        matrix = sympy.zeros(self.size)
        for position, value in self.entries.items():
            matrix[position] = value.to_sympy()
        return matrix

    def to_numpy(self) -> Any:
        import numpy

        array = numpy.zeros((self.size, self.size), complex)
        for position, value in self.entries.items():
            array[position] = complex(value)
        return array
