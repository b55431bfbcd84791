"""The entries of irreducible tensor operators, from Racah's commutators.

T_jj is (-I+)^j normalised, and each commutator with I- lowers m. No coupling coefficient is used.
The work is done after the diagonal change of basis that makes every entry of I- equal 1: there
T_jm has whole entries on one diagonal, and the commutator takes their differences. So an entry of
T_jm is a whole number, times a scale that depends on its place, times a norm.
"""

import math
from collections.abc import Collection, Iterator
from functools import lru_cache
from itertools import accumulate, pairwise
from operator import mul

from gmpy2 import mpq

from oracle.bounds import require_within
from oracle.exact.scalar import ONE, Scalar, sqrt
from oracle.operators.one_spin import ladder_square


def require_tensor_size(size: int) -> None:
    require_within("tensor_spin", size // 2, "the spin J of an exact tensor operator")


@lru_cache(maxsize=64)
def _change_of_basis(size: int) -> list[Scalar]:
    return list(
        accumulate((sqrt(ladder_square(size, row)) for row in range(size - 1)), mul, initial=ONE)
    )


@lru_cache(maxsize=1024)
def diagonal_scales(size: int, m: int) -> list[Scalar]:
    """For each place along diagonal m, the factor that undoes the change of basis."""
    change = _change_of_basis(size)
    return [change[row] / change[row + m] for row in range(max(0, -m), min(size, size - m))]


def _top_diagonal(size: int, j: int) -> list[int]:
    squares = [ladder_square(size, row) for row in range(size - 1)]
    return [(-1) ** j * math.prod(squares[row : row + j]) for row in range(size - j)]


def _lowered(diagonal: list[int], m: int) -> list[int]:
    # Above the main diagonal the next one is longer, and reaches past both ends of this one.
    padded = [0, *diagonal, 0] if m > 0 else diagonal
    return [above - here for above, here in pairwise(padded)]


def whole_diagonals(
    size: int, ranks: Collection[int], orders: Collection[int]
) -> Iterator[tuple[int, dict[int, list[int]]]]:
    """For each of the orders, downwards: the whole entries of T_jm for the ranks that have it."""
    diagonals: dict[int, list[int]] = {}
    for m in range(max(ranks, default=0), min(orders, default=size) - 1, -1):
        diagonals = {j: _lowered(each, m + 1) for j, each in diagonals.items() if j >= -m}
        if m in ranks:
            diagonals[m] = _top_diagonal(size, m)
        if m in orders:
            yield m, diagonals


@lru_cache(maxsize=1 << 14)
def tensor_norm(size: int, j: int, m: int) -> Scalar:
    """What makes tr(T^dagger T) = 1. Lowering from m multiplies that by (j + m)(j - m + 1)."""
    f = math.factorial
    at_top = mpq(f(j) ** 2 * f(size + j), f(2 * j + 1) * f(size - 1 - j))  # |I+^j|^2
    return sqrt(1 / (at_top * f(2 * j) * f(j - m) / f(j + m)))
