"""Irreducible tensor operators from Racah's commutators, and expansion in them.

T_jj is (-I+)^j normalised, and each commutator with I- lowers m. No coupling coefficient is used.
The work is done after the diagonal change of basis that makes every entry of I- equal 1: there
T_jm has whole entries on one diagonal, and the commutator takes their differences.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from operator import mul

from gmpy2 import mpq

from oracle.bounds import require_within
from oracle.exact.combinations import Expansion, Terms, map_factors
from oracle.exact.scalar import ONE, ZERO, Scalar, sqrt
from oracle.operators.matrices import Matrix
from oracle.operators.one_spin import in_basis, ladder_square


@lru_cache(maxsize=64)
def _change_of_basis(size: int) -> list[Scalar]:
    return list(
        accumulate((sqrt(ladder_square(size, row)) for row in range(size - 1)), mul, initial=ONE)
    )


@lru_cache(maxsize=1024)
def _entry_scales(size: int, m: int) -> list[tuple[tuple[int, int], Scalar, mpq]]:
    """Each position on diagonal m, with the factor that undoes the change, and its square."""
    change = _change_of_basis(size)
    rows = range(max(0, -m), min(size, size - m))
    scales = [change[row] / change[row + m] for row in rows]
    return [((r, r + m), s, (s * s).as_rational()) for r, s in zip(rows, scales, strict=True)]


@lru_cache(maxsize=256)
def _whole_diagonals(size: int, j: int) -> dict[int, list[int]]:
    squares = [ladder_square(size, row) for row in range(size - 1)]
    diagonals = {j: [(-1) ** j * math.prod(squares[row : row + j]) for row in range(size - j)]}
    for m in range(j, -j, -1):
        # Above the main diagonal the next one is longer, and reaches past both ends of this one.
        padded = [0, *diagonals[m], 0] if m > 0 else diagonals[m]
        diagonals[m - 1] = [above - here for above, here in pairwise(padded)]
    return diagonals


@lru_cache(maxsize=1 << 12)
def tensor_matrix(size: int, j: int, m: int) -> Matrix:
    """T_jm of a spin with `size` states, of unit Hilbert-Schmidt norm."""
    entries = list(zip(_whole_diagonals(size, j)[m], _entry_scales(size, m), strict=True))
    norm = sqrt(1 / sum(whole * whole * square for whole, (_, _, square) in entries))
    return Matrix.of(size, ((place, scale * norm * whole) for whole, (place, scale, _) in entries))


def require_tensor_size(size: int) -> None:
    require_within("tensor_spin", size // 2, "the spin J of an exact tensor operator")


@lru_cache(maxsize=1 << 14)
def _basis_in_tensors(size: int, row: int, column: int) -> Expansion:
    """tr(T_jm^dagger B) for the basis matrix B, on each j > 0. The entries of T_jm are real."""
    require_tensor_size(size)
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


def to_tensors(sizes: Sequence[int], terms: Terms) -> Terms:
    """The same operator over factors (site, j, m), each T_jm; a site left out holds identity."""
    return map_factors(terms, lambda site, row, column: _basis_in_tensors(sizes[site], row, column))


def from_tensors(sizes: Sequence[int], terms: Terms) -> Terms:
    return map_factors(terms, lambda site, j, m: tensor_in_basis(sizes[site], j, m))
