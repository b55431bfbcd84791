"""Sums of tensor products of small matrices: to and from one big matrix, and multiplied."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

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
from oracle.exact.scalar import ONE, Scalar, total
from oracle.operators.dense_product import dense_product
from oracle.operators.matrices import Matrix
from oracle.operators.one_spin import basis_matrix, in_basis

_Partly = dict[tuple[int, int, Product], Scalar]  # a row and column so far, and the factors to come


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


def require_ket_size(sizes: Sequence[int]) -> int:
    dimension = math.prod(sizes)
    require_within("terms", dimension, "the dimension of the state")
    return dimension


def to_matrix(sizes: Sequence[int], terms: Terms) -> Matrix:
    require_matrix_size(sizes)
    return to_entries(sizes, terms)


def to_entries(sizes: Sequence[int], terms: Terms) -> Matrix:
    """The matrix, for a caller that never fills in its zeros."""

    def filled(
        before: _Partly, site: int, size: int
    ) -> Iterator[tuple[tuple[int, int, Product], Scalar]]:
        for (row, column, rest), value in before.items():
            row, column = row * size, column * size
            if rest and rest[0][0] == site:
                for (r, c), weight in _entries_of_basis(size, *rest[0][1:]):  # type: ignore[misc]
                    yield (
                        (row + r, column + c, rest[1:]),
                        value if weight is ONE else value * weight,
                    )
            else:
                yield from (((row + k, column + k, rest), value) for k in range(size))

    # One spin at a time, terms that fall on one entry merge before the other spins multiply them.
    partly: _Partly = {(0, 0, product): value for product, value in terms.items()}
    for site, size in enumerate(sizes):
        partly = collect(filled(partly, site, size))
    return Matrix(math.prod(sizes), {(row, column): v for (row, column, _), v in partly.items()})


def from_matrix(sizes: Sequence[int], matrix: Matrix) -> Terms:
    if len(sizes) == 1:  # entry by entry, each of the diagonal would bring a whole diagonal
        return {placed(0, element): value for element, value in in_basis(matrix)}
    layout = list(enumerate(zip(sizes, _strides(sizes), strict=True)))
    by_entry = {
        tuple((site, row // step % size, column // step % size) for site, (size, step) in layout): v
        for (row, column), v in matrix.entries.items()
    }
    return map_factors(by_entry, lambda site, r, c: _entry_in_basis(sizes[site], r, c))


def trace_of_terms(sizes: Sequence[int], left: Terms, right: Terms) -> Scalar:
    """tr(A B). Only the diagonal matrices of the basis are not orthogonal."""

    def dual(site: int, row: int, column: int) -> Expansion:
        weight = ONE / sizes[site]
        if row != column:
            return [((column, row), weight)]
        return [((k, k), 2 * weight if k == row else weight) for k in range(sizes[site] - 1)]

    short, long = sorted((left, right), key=len)
    overlaps = (v * long[p] for p, v in map_factors(short, dual).items() if p in long)
    return total(overlaps) * math.prod(sizes)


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
