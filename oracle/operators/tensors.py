"""Irreducible tensor operators, and expansion in them."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from oracle.exact.combinations import Expansion, Terms, map_factors, support
from oracle.exact.scalar import ONE, ZERO, Scalar
from oracle.operators.diagonals import site_from_tensors, site_to_tensors
from oracle.operators.matrices import Matrix
from oracle.operators.one_spin import in_basis
from oracle.operators.racah import (
    diagonal_scales,
    require_tensor_size,
    tensor_norm,
    whole_diagonals,
)

__all__ = ["from_tensors", "require_tensor_size", "tensor_in_basis", "tensor_matrix", "to_tensors"]

LARGEST_TABULATED = 9  # the expansions of a larger spin are not kept, but made by diagonals


@lru_cache(maxsize=1 << 12)
def tensor_matrix(size: int, j: int, m: int) -> Matrix:
    """T_jm of a spin with `size` states, of unit Hilbert-Schmidt norm."""
    [(_, wholes)] = whole_diagonals(size, [j], [m])
    norm, entries = tensor_norm(size, j, m), zip(wholes[j], diagonal_scales(size, m), strict=True)
    rows = enumerate(entries, max(0, -m))
    return Matrix.of(size, (((r, r + m), scale * norm * whole) for r, (whole, scale) in rows))


@lru_cache(maxsize=1 << 14)
def _basis_in_tensors(size: int, row: int, column: int) -> Expansion:
    """tr(T_jm^dagger B) for the basis matrix B, on each j > 0. The entries of T_jm are real."""
    m = column - row

    def overlap(entries: dict[tuple[int, int], Scalar]) -> Scalar:
        entry = entries.get((row, column), ZERO)
        return entry if m else entry - entries.get((size - 1, size - 1), ZERO)

    overlaps = ((j, overlap(tensor_matrix(size, j, m).entries)) for j in range(abs(m) or 1, size))
    return [((j, m), value) for j, value in overlaps if value]


@lru_cache(maxsize=1 << 12)
def tensor_in_basis(size: int, j: int, m: int) -> Expansion:
    require_tensor_size(size)
    return in_basis(tensor_matrix(size, j, m))


def _changed(
    sizes: Sequence[int],
    terms: Terms,
    table: Callable[[int, int, int], Expansion],
    by_diagonals: Callable[[int, int, Terms], Terms],
    largest: int,
) -> Terms:
    sites = support(terms)
    require_tensor_size(max((sizes[site] for site in sites), default=0))
    for site in sites:
        if sizes[site] > largest:
            terms = by_diagonals(sizes[site], site, terms)
    return map_factors(
        terms, lambda k, a, b: [((a, b), ONE)] if sizes[k] > largest else table(sizes[k], a, b)
    )


def to_tensors(sizes: Sequence[int], terms: Terms, largest: int = LARGEST_TABULATED) -> Terms:
    """The same operator over factors (site, j, m), each T_jm; a site left out holds identity."""
    return _changed(sizes, terms, _basis_in_tensors, site_to_tensors, largest)


def from_tensors(sizes: Sequence[int], terms: Terms, largest: int = LARGEST_TABULATED) -> Terms:
    return _changed(sizes, terms, tensor_in_basis, site_from_tensors, largest)
