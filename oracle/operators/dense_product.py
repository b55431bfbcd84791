"""The exact product of large matrices, by FLINT where their entries hold few irrational units."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import product as cartesian

from gmpy2 import mpq

from oracle.bounds import require_within
from oracle.exact.long_work import announced
from oracle.exact.scalar import Scalar, from_terms, terms_of
from oracle.exact.units import Unit, multiply_units
from oracle.operators.matrices import Matrix

Parts = dict[Unit, dict[tuple[int, int], mpq]]


def _parts(matrix: Matrix) -> Parts:
    """The rational matrix beside each unit."""
    parts: Parts = defaultdict(dict)
    for place, value in matrix.entries.items():
        for unit, rational in terms_of(value).items():
            parts[unit][place] = rational
    return parts


def product_by_units(left: Matrix, right: Matrix) -> Matrix:
    from flint import fmpq, fmpq_mat

    size = left.size

    def filled(matrix: Matrix) -> Iterator[tuple[Unit, fmpq_mat]]:
        for unit, part in _parts(matrix).items():
            rationals = fmpq_mat(size, size)
            for place, value in part.items():
                rationals[place] = fmpq(int(value.numerator), int(value.denominator))
            yield unit, rationals

    def entries() -> Iterator[tuple[tuple[int, int], Scalar]]:
        pairs = list(cartesian(filled(left), filled(right)))
        for (first_unit, first), (second_unit, second) in announced(pairs, "parts multiplied"):
            whole, unit = multiply_units(first_unit, second_unit)
            for index, value in enumerate((first * second).entries()):
                if value:
                    rational = mpq(int(value.p) * whole, int(value.q))
                    yield divmod(index, size), from_terms({unit: rational})

    return Matrix.of(size, entries())


def _pairs_of_terms(left: Parts, right: Parts) -> int:
    in_column = Counter(column for part in left.values() for _, column in part)
    return sum(in_column[row] for part in right.values() for row, _ in part)


def dense_product(left: Matrix, right: Matrix) -> Matrix:
    """Row times column or unit by unit, whichever is less work. Both give the same."""
    size, ours, theirs = left.size, _parts(left), _parts(right)
    by_pairs = _pairs_of_terms(ours, theirs)
    by_units = len(ours) * len(theirs) * (3 * size**2 + size**3 // 100)
    require_within("exact_work", min(by_pairs, by_units), "the work of this exact product")
    return left @ right if by_pairs <= by_units else product_by_units(left, right)
