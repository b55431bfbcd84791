"""Conjugation by rotation matrices, each a symmetric power of the spin-1/2 one.

The matrix is S^-1 R S, where S is diagonal and holds roots of binomials, and R holds no root. So an
operator whose S A S has few roots, as a polynomial in Ix, Iy and Iz does, is turned quickly.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from math import comb, prod
from typing import Any

from flint import acb, acb_mat

from oracle.bounds import require_within
from oracle.exact.ball import Ball
from oracle.exact.combinations import Product, Terms, placed
from oracle.exact.kept import Kept
from oracle.exact.long_work import at_this_precision
from oracle.exact.quaternions import Quaternion, composed, without_denominators
from oracle.exact.scalar import ONE, ZERO, I, Scalar, ball_of, sqrt, terms_of
from oracle.operators import products
from oracle.operators.ball_matrices import Entries, entries_of, filled, rows_of
from oracle.operators.dense_product import dense_product
from oracle.operators.given import BallRow, GivenMatrix
from oracle.operators.matrices import Matrix
from oracle.operators.one_spin import in_basis

Turns = Mapping[int, Quaternion]  # by site

# An entry of the result takes two products of complex matrices, each of four real ones.
_WORK_OF_AN_ENTRY = 8


def _next_column(
    column: list[Scalar], lost: Sequence[Scalar], won: Sequence[Scalar]
) -> list[Scalar]:
    """The polynomial with one linear factor in place of another."""
    if lost[0]:
        quotient, inverse = [ZERO], ONE / lost[0]
        for coefficient in column[:-1]:
            quotient.append((coefficient - lost[1] * quotient[-1]) * inverse)
    else:
        quotient = [ZERO, *(coefficient / lost[1] for coefficient in column[1:])]
    return [
        won[0] * high + won[1] * low
        for low, high in zip(quotient, [*quotient[1:], ZERO], strict=True)
    ]


@lru_cache(maxsize=16)
def _without_roots(size: int, quaternion: Quaternion) -> Matrix:
    """R, times |quaternion|^(2J). Column c is a polynomial with one factor for each spin 1/2."""
    w, x, y, z = quaternion
    up_up, down_up, up_down, down_down = w - I * z, y - I * x, -y - I * x, w + I * z
    power = size - 1
    columns = [[comb(power, k) * up_up ** (power - k) * down_up**k for k in range(size)]]
    for _ in range(power):
        columns.append(_next_column(columns[-1], (up_up, down_up), (up_down, down_down)))
    return Matrix.of(
        size, (((r, c), v) for c, each in enumerate(columns) for r, v in enumerate(each))
    )


@lru_cache(maxsize=64)
def _roots(size: int, exponent: int) -> list[Scalar]:
    """The diagonal of S, or of its inverse."""
    return [sqrt(comb(size - 1, row)) ** exponent for row in range(size)]


def _between(diagonal: Sequence[Scalar], matrix: Matrix) -> Matrix:
    entries = {(r, c): diagonal[r] * diagonal[c] * v for (r, c), v in matrix.entries.items()}
    return Matrix(matrix.size, entries)


def _norm_squared(quaternion: Quaternion) -> Scalar:
    return sum((part * part for part in quaternion), ZERO)


def _local_matrices(
    size: int, site: int, terms: Terms
) -> tuple[Terms, dict[tuple[Product, Product], Matrix]]:
    """The terms that leave the site idle, and S A S beside each product on the other sites."""
    idle: Terms = {}
    local: dict[tuple[Product, Product], Terms] = defaultdict(dict)
    for product, value in terms.items():
        at = next((k for k, factor in enumerate(product) if factor[0] == site), None)
        if at is None:
            idle[product] = value
        else:
            local[product[:at], product[at + 1 :]][placed(0, product[at][1:])] = value
    roots = _roots(size, 1)
    return idle, {rest: _between(roots, products.to_matrix([size], t)) for rest, t in local.items()}


def _work(size: int, quaternion: Quaternion, matrices: Iterable[Matrix]) -> int:
    """Each root in a matrix fills one of its own, unless the z axis is kept or turned over."""
    w, x, y, z = quaternion
    entries = size * size
    for matrix in matrices:
        units = [unit for value in matrix.entries.values() for unit in terms_of(value)]
        entries += len(set(units)) * size * size if (x or y) and (w or z) else len(units)
    return _WORK_OF_AN_ENTRY * entries


def rotation_work(sizes: Sequence[int], terms: Terms, turns: Turns) -> int:
    return sum(
        _work(sizes[site], quaternion, _local_matrices(sizes[site], site, terms)[1].values())
        for site, quaternion in turns.items()
    )


def rotate(sizes: Sequence[int], terms: Terms, turns: Turns) -> Terms:
    """U A U^dagger, where U turns each site by its own quaternion."""
    for site, quaternion in turns.items():
        size = sizes[site]
        terms, matrices = _local_matrices(size, site, terms)
        if not matrices:
            continue
        work = _work(size, quaternion, matrices.values())
        require_within("exact_work", work, "the work of this exact rotation")
        whole = without_denominators(quaternion)  # which spares the products their gcds
        forward = _without_roots(size, whole)
        back, norm = forward.adjoint(), _norm_squared(whole) ** (1 - size)
        for (before, after), matrix in matrices.items():
            turned = _between(_roots(size, -1), dense_product(dense_product(forward, matrix), back))
            terms |= {
                before + placed(site, element) + after: v for element, v in in_basis(turned * norm)
            }
            require_within("terms", len(terms), "the number of terms so far")
    return terms


def rotation_balls(size: int, quaternion: Quaternion) -> acb_mat:
    """exp(-i angle axis.I), at the working precision."""
    require_rotation_matrix(size)
    roots = [ball_of(root) for root in _roots(size, 1)]
    length = ball_of(_norm_squared(quaternion)).sqrt() ** (size - 1)
    entries = _without_roots(size, quaternion).entries.items()
    return filled(
        {(r, c): ball_of(v) * roots[c] / (roots[r] * length) for (r, c), v in entries}, size
    )


def require_rotation_matrix(size: int) -> None:
    require_within("exact_work", _WORK_OF_AN_ENTRY * size * size, "the work of the rotation matrix")


def rotated_entries(source: Kept[Entries], sizes: Sequence[int], turns: Turns) -> Entries:
    """The same as `rotate`, on a matrix of balls."""
    entries = source()
    for site, quaternion in turns.items():
        size, stride = sizes[site], prod(sizes[site + 1 :])
        blocks: dict[tuple[int, int], Entries] = defaultdict(dict)
        for (row, column), ball in entries.items():
            r, c = row // stride % size, column // stride % size
            blocks[row - r * stride, column - c * stride][r, c] = ball
        work = at_this_precision(len(blocks) * size**3)
        require_within("evolution_work", work, "the work of this rotation")
        forward = rotation_balls(size, quaternion)
        back = forward.conjugate().transpose()
        entries = {
            (row + k // size * stride, column + k % size * stride): ball
            for (row, column), block in blocks.items()
            for k, ball in enumerate((forward * filled(block, size) * back).entries())
            if not ball.is_zero()
        }
    return entries


@dataclass(frozen=True, eq=False)
class RotatedMatrix(GivenMatrix):
    """A matrix that is not 0 and has no symbol, and the turns that are still to be applied to it.

    At J = 50 each exact entry of a dense result is a sum of 2,500 roots, where its ball is cheap.
    """

    size: int
    sizes: Sequence[int]
    source: GivenMatrix
    turns: Turns
    work: int

    def followed_by(self, turns: Turns) -> Turns:
        both = {k: composed(turns[k], self.turns[k]) for k in turns.keys() & self.turns.keys()}
        return {**self.turns, **turns, **both}

    @cached_property
    def _exact(self) -> Matrix:
        terms = products.from_matrix(self.sizes, self.source.exact())
        return products.to_matrix(self.sizes, rotate(self.sizes, terms, self.turns))

    @cached_property
    def _balls(self) -> Kept[Entries]:
        return Kept(rotated_entries, Kept(entries_of, self.source), self.sizes, self.turns)

    def exact(self) -> Matrix:
        return self._exact

    def count(self) -> int:
        return self.size**2

    def length(self) -> int:
        return self.work

    def entry(self, row: int, column: int) -> Scalar:
        return self._exact.entries.get((row, column), ZERO)

    def columns(self, row: int) -> list[int]:
        return list(range(self.size))

    def scaled(self, factor: Scalar) -> GivenMatrix:
        return replace(self, source=self.source.scaled(factor))

    def adjoint(self) -> GivenMatrix:
        return replace(self, source=self.source.adjoint())

    def symbols(self) -> frozenset[str]:
        return self.source.symbols()

    def ball_rows(self) -> Iterator[BallRow]:
        return rows_of(self._balls())

    def is_hermitian(self) -> bool:
        return self.source.is_hermitian()

    def trace(self) -> Scalar:
        return self.source.trace()

    def to_numpy(self) -> Any:
        import numpy

        def entry(row: int, column: int) -> acb:
            ball = self._balls().get((row, column), acb(0))
            return acb(ball.real) if row == column and is_hermitian else ball

        is_hermitian, states = self.is_hermitian(), range(self.size)
        rows = ([Ball(partial(entry, r, c), scale=ONE) for c in states] for r in states)
        return numpy.array([list(map(complex, row)) for row in rows])
