"""Sums of tensor products of small matrices: to and from one big matrix, and multiplied."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import product as cartesian

from oracle.bounds import limit, require_within
from oracle.exact.combinations import (
    Expansion,
    Product,
    Terms,
    collect,
    map_factors,
    placed,
    positions,
    renumbered,
    support,
)
from oracle.exact.scalar import ONE, Scalar
from oracle.operators.dense_product import dense_product
from oracle.operators.matrices import Matrix
from oracle.operators.one_spin import basis_matrix, in_basis


def require_matrix_size(sizes: Sequence[int]) -> int:
    dimension = math.prod(sizes)
    require_within("dimension", dimension, "the dimension of the matrix")
    return dimension


def _strides(sizes: Sequence[int]) -> list[int]:
    return [math.prod(sizes[site + 1 :]) for site in range(len(sizes))]


@lru_cache(maxsize=1 << 14)
def _entries_of_basis(size: int, row: int, column: int) -> Expansion:
    return list(basis_matrix(size, row, column).entries.items())


@lru_cache(maxsize=1 << 14)
def _entry_in_basis(size: int, row: int, column: int) -> Expansion:
    return in_basis(Matrix(size, {(row, column): ONE}))


@lru_cache(maxsize=1 << 16)
def _basis_product(size: int, left: tuple[int, int], right: tuple[int, int]) -> Expansion:
    return in_basis(basis_matrix(size, *left) @ basis_matrix(size, *right))


def to_matrix(sizes: Sequence[int], terms: Terms) -> Matrix:
    dimension, strides = require_matrix_size(sizes), _strides(sizes)

    def entries() -> Iterator[tuple[tuple[int, int], Scalar]]:
        by_entry = map_factors(terms, lambda site, r, c: _entries_of_basis(sizes[site], r, c))
        for product, value in by_entry.items():
            row = sum(r * strides[site] for site, r, _ in product)
            column = sum(c * strides[site] for site, _, c in product)
            idle = set(range(len(sizes))) - {site for site, _, _ in product}
            steps = (range(0, sizes[site] * strides[site], strides[site]) for site in idle)
            for shift in map(sum, cartesian(*steps)):
                yield (row + shift, column + shift), value

    return Matrix.of(dimension, entries())


def from_matrix(sizes: Sequence[int], matrix: Matrix) -> Terms:
    if len(sizes) == 1:  # entry by entry, each of the diagonal would bring a whole diagonal
        return {placed(0, element): value for element, value in in_basis(matrix)}
    layout = list(enumerate(zip(sizes, _strides(sizes), strict=True)))
    by_entry = {
        tuple((site, row // step % size, column // step % size) for site, (size, step) in layout): v
        for (row, column), v in matrix.entries.items()
    }
    return map_factors(by_entry, lambda site, r, c: _entry_in_basis(sizes[site], r, c))


def multiply_by_factors(sizes: Sequence[int], left: Terms, right: Terms) -> Terms:
    def products(first: Product, second: Product, value: Scalar) -> list[tuple[Product, Scalar]]:
        ours = {site: (row, column) for site, row, column in first}
        theirs = {site: (row, column) for site, row, column in second}
        partial: list[tuple[Product, Scalar]] = [((), value)]
        for site in sorted(ours | theirs):
            if site in ours and site in theirs:
                local = _basis_product(sizes[site], ours[site], theirs[site])
                require_within("terms", len(partial) * len(local), "the number of terms so far")
                partial = [(p + placed(site, e), v * w) for p, v in partial for e, w in local]
            else:
                factor = placed(site, ours.get(site) or theirs[site])
                partial = [(p + factor, v) for p, v in partial]
        return partial

    require_within("terms", len(left) * len(right), "the number of pairs of terms to multiply")
    return collect(
        term
        for first, a in left.items()
        for second, b in right.items()
        for term in products(first, second, a * b)
    )


def multiply_as_matrices(
    sizes: Sequence[int],
    left: Terms,
    right: Terms,
    times: Callable[[Matrix, Matrix], Matrix] = Matrix.__matmul__,
) -> Terms:
    """Row times column, on the spins that the two involve."""
    sites = support(left, right)
    involved = [sizes[site] for site in sites]
    first, second = (to_matrix(involved, renumbered(t, positions(sites))) for t in (left, right))
    return renumbered(from_matrix(involved, times(first, second)), sites)


def multiply(sizes: Sequence[int], left: Terms, right: Terms) -> Terms:
    """Dense operators go through their matrices on the spins involved, which is far cheaper."""
    sites = support(left, right)
    involved = [sizes[site] for site in sites]
    dimension = math.prod(involved)
    if len(sites) == 1:  # a large spin's matrices are sparse, but its pairs of terms are many
        first, second = (to_matrix(involved, renumbered(t, {sites[0]: 0})) for t in (left, right))
        expansion = in_basis(dense_product(first, second))
        return {placed(sites[0], element): value for element, value in expansion}
    if dimension > limit("dimension") or dimension**3 > 4 * len(left) * len(right):
        return multiply_by_factors(sizes, left, right)
    return multiply_as_matrices(sizes, left, right, dense_product)
