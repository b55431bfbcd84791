"""An operator's matrix in the form in which it was given: exact entries, doubles, or a ket.

Writing a dense matrix as a sum of products costs far more than one value or one evolution does,
so a large one stays as it came until its terms are needed.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product as cartesian
from typing import TYPE_CHECKING, Any

from oracle.bounds import require_within
from oracle.exact.scalar import ONE, ZERO, Scalar, as_scalar, ball_of, total
from oracle.operators.matrices import Matrix

if TYPE_CHECKING:
    from flint import acb

LARGEST_EXPANDED = 16  # a matrix, or a spin, of up to this dimension is expanded at once
BallRow = tuple[int, list[int], list["acb"]]  # a row, and the columns and values of its entries


class GivenMatrix(ABC):
    size: int

    @abstractmethod
    def count(self) -> int:
        """The number of entries that may not be 0."""

    def length(self) -> int:
        """Roughly the work of writing its exact entries."""
        return self.count()

    @abstractmethod
    def entry(self, row: int, column: int) -> Scalar: ...

    @abstractmethod
    def columns(self, row: int) -> list[int]:
        """Where that row may not be 0."""

    @abstractmethod
    def scaled(self, factor: Scalar) -> GivenMatrix:
        """For a factor that is not 0."""

    @abstractmethod
    def adjoint(self) -> GivenMatrix: ...

    @abstractmethod
    def symbols(self) -> frozenset[str]: ...

    @abstractmethod
    def ball_rows(self) -> Iterator[BallRow]:
        """At the working precision."""

    def exact(self) -> Matrix:
        require_within("terms", self.count(), "the number of exact entries")
        states = range(self.size)
        return Matrix(
            self.size, {(r, c): self.entry(r, c) for r in states for c in self.columns(r)}
        )

    def is_hermitian(self) -> bool:
        return (matrix := self.exact()) == matrix.adjoint()

    def to_numpy(self) -> Any:
        return self.exact().to_numpy()

    def trace(self) -> Scalar:
        return total(self.entry(k, k) for k in range(self.size))

    def traced(self, sizes: Sequence[int], kept: Sequence[int]) -> Matrix:
        """With every site traced out but those `kept`."""
        inside = offsets(sizes, kept)
        outside = offsets(sizes, [site for site in range(len(sizes)) if site not in kept])
        return Matrix.of(
            len(inside),
            (
                ((r, c), total(self.entry(row + shift, column + shift) for shift in outside))
                for (r, row), (c, column) in cartesian(enumerate(inside), repeat=2)
            ),
        )


def offsets(sizes: Sequence[int], sites: Sequence[int]) -> list[int]:
    """What each state of these sites, in order, adds to the number of a row."""
    strides = [math.prod(sizes[site + 1 :]) for site in sites]
    steps = (range(0, sizes[k] * step, step) for k, step in zip(sites, strides, strict=True))
    return list(map(sum, cartesian(*steps)))


def split_rows(sizes: Sequence[int], kept: Sequence[int]) -> dict[int, tuple[int, int]]:
    """For each row, its state on the sites `kept`, and what the other sites add to its number."""
    outside = offsets(sizes, [site for site in range(len(sizes)) if site not in kept])
    return {
        offset + shift: (state, shift)
        for state, offset in enumerate(offsets(sizes, kept))
        for shift in outside
    }


class ExactEntries(GivenMatrix):
    def __init__(self, matrix: Matrix) -> None:
        self.size, self._matrix = matrix.size, matrix
        self._columns: dict[int, list[int]] = defaultdict(list)
        for row, column in matrix.entries:
            self._columns[row].append(column)

    def count(self) -> int:
        return len(self._matrix.entries)

    def entry(self, row: int, column: int) -> Scalar:
        return self._matrix.entries.get((row, column), ZERO)

    def columns(self, row: int) -> list[int]:
        return self._columns.get(row, [])

    def scaled(self, factor: Scalar) -> GivenMatrix:
        return ExactEntries(self._matrix * factor)

    def adjoint(self) -> GivenMatrix:
        return ExactEntries(self._matrix.adjoint())

    def symbols(self) -> frozenset[str]:
        return frozenset().union(*(value.symbols for value in self._matrix.entries.values()))

    def ball_rows(self) -> Iterator[BallRow]:
        for row, columns in self._columns.items():
            yield row, columns, [ball_of(self._matrix.entries[row, c]) for c in columns]

    def exact(self) -> Matrix:
        return self._matrix

    def traced(self, sizes: Sequence[int], kept: Sequence[int]) -> Matrix:
        split = split_rows(sizes, kept)
        places = ((split[r], split[c], value) for (r, c), value in self._matrix.entries.items())
        entries = (((r[0], c[0]), value) for r, c, value in places if r[1] == c[1])
        return Matrix.of(math.prod(sizes[site] for site in kept), entries)


@dataclass(frozen=True, eq=False)
class Doubles(GivenMatrix):
    """`factor` times a complex NumPy array that nobody else holds."""

    size: int
    array: Any
    factor: Scalar = ONE

    def count(self) -> int:
        return int((self.array != 0).sum())

    def entry(self, row: int, column: int) -> Scalar:
        return as_scalar(complex(self.array[row, column])) * self.factor

    def columns(self, row: int) -> list[int]:
        return list(self.array[row].nonzero()[0].tolist())

    def scaled(self, factor: Scalar) -> GivenMatrix:
        return replace(self, factor=self.factor * factor)

    def adjoint(self) -> GivenMatrix:
        return Doubles(self.size, self.array.conj().T, self.factor.conjugate())

    def symbols(self) -> frozenset[str]:
        return self.factor.symbols if self.array.any() else frozenset()

    def ball_rows(self) -> Iterator[BallRow]:
        from flint import acb

        factor = None if self.factor == 1 else ball_of(self.factor)
        for row in range(self.size):
            columns = self.columns(row)
            balls = list(map(acb, self.array[row, columns].tolist()))
            yield row, columns, balls if factor is None else [ball * factor for ball in balls]

    def is_hermitian(self) -> bool:
        if self.factor.imag:
            return super().is_hermitian()
        return bool((self.array == self.array.conj().T).all())

    def to_numpy(self) -> Any:
        return self.array.copy() if self.factor == 1 else super().to_numpy()


@dataclass(frozen=True, eq=False)
class OuterProduct(GivenMatrix):
    """`factor` times |v><v|, where `ket` holds the amplitudes of v that are not 0."""

    size: int
    ket: dict[int, Scalar]
    factor: Scalar = ONE

    def count(self) -> int:
        return len(self.ket) ** 2

    def entry(self, row: int, column: int) -> Scalar:
        return self.ket.get(row, ZERO) * self.ket.get(column, ZERO).conjugate() * self.factor

    def columns(self, row: int) -> list[int]:
        return list(self.ket) if row in self.ket else []

    def scaled(self, factor: Scalar) -> GivenMatrix:
        return replace(self, factor=self.factor * factor)

    def adjoint(self) -> GivenMatrix:
        return replace(self, factor=self.factor.conjugate())

    def symbols(self) -> frozenset[str]:
        return frozenset().union(*(self.entry(k, k).symbols for k in self.ket))

    def ball_rows(self) -> Iterator[BallRow]:
        require_within("evolution_work", self.count(), "the work of a value of this projector")
        columns, factor = list(self.ket), ball_of(self.factor)
        bra = [ball_of(amplitude).conjugate() for amplitude in self.ket.values()]
        for row, amplitude in self.ket.items():
            weight = ball_of(amplitude) * factor
            yield row, columns, [weight * ball for ball in bra]

    def is_hermitian(self) -> bool:
        return not (self.ket and self.factor.imag)

    def trace(self) -> Scalar:
        return total(self.entry(k, k) for k in self.ket)

    def traced(self, sizes: Sequence[int], kept: Sequence[int]) -> Matrix:
        split = split_rows(sizes, kept)
        alike: dict[int, list[int]] = defaultdict(list)  # the rows that agree on the other sites
        for row in self.ket:
            alike[split[row][1]].append(row)
        work = sum(len(rows) ** 2 for rows in alike.values())
        require_within("exact_work", work, "the work of this partial trace")
        pairs = (pair for rows in alike.values() for pair in cartesian(rows, repeat=2))
        entries = (((split[r][0], split[c][0]), self.entry(r, c)) for r, c in pairs)
        return Matrix.of(math.prod(sizes[site] for site in kept), entries)
