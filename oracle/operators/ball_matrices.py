"""Matrices of balls, stored by the entries that are not known to be 0."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from flint import acb, acb_mat

from oracle.bounds import require_within
from oracle.exact.kept import Kept
from oracle.exact.long_work import at_this_precision
from oracle.operators.given import BallRow, GivenMatrix, split_rows

Entries = dict[tuple[int, int], acb]


def entries_of(matrix: GivenMatrix) -> Entries:
    require_within("terms", matrix.count(), "the number of entries")
    return {(r, c): z for r, *row in matrix.ball_rows() for c, z in zip(*row, strict=True)}


def rows_of(entries: Entries) -> Iterator[BallRow]:
    columns: dict[int, list[int]] = defaultdict(list)
    for row, column in entries:
        columns[row].append(column)
    return ((row, each, [entries[row, c] for c in each]) for row, each in columns.items())


def filled(entries: Entries, size: int) -> acb_mat:
    balls = acb_mat(size, size)
    for place, ball in entries.items():
        balls[place] = ball
    return balls


def nonzero_entries(matrix: acb_mat) -> Entries:
    size = matrix.ncols()
    return {divmod(k, size): ball for k, ball in enumerate(matrix.entries()) if not ball.is_zero()}


def product_entries(left: Kept[Entries], right: Kept[Entries], size: int) -> Entries:
    require_within("evolution_work", at_this_precision(size**3 / 3), "the work of this product")
    return nonzero_entries(filled(left(), size) * filled(right(), size))


def kronecker_entries(left: Kept[Entries], right: Kept[Entries], right_size: int) -> Entries:
    require_within("terms", len(left()) * len(right()), "the number of entries")
    return {
        (row * right_size + r, column * right_size + c): outer * inner
        for (row, column), outer in left().items()
        for (r, c), inner in right().items()
    }


def projector_entries(source: Kept[dict[int, acb]]) -> Entries:
    ket = source()
    require_within("terms", len(ket) ** 2, "the number of entries")
    return {(r, c): x * y.conjugate() for r, x in ket.items() for c, y in ket.items()}


def transposed(entries: Entries) -> Entries:
    return {(column, row): ball for (row, column), ball in entries.items()}


def adjoint_entries(source: Kept[Entries]) -> Entries:
    return {(column, row): ball.conjugate() for (row, column), ball in source().items()}


def traced_entries(source: Kept[Entries], sizes: Sequence[int], kept: Sequence[int]) -> Entries:
    """With every site traced out but those `kept`."""
    split = split_rows(sizes, kept)
    result: Entries = defaultdict(acb)
    for (row, column), ball in source().items():
        if split[row][1] == split[column][1]:
            result[split[row][0], split[column][0]] += ball
    return dict(result)


def trace_of_product(left: Entries, right: Entries) -> acb:
    shared = (ball * right[c, r] for (r, c), ball in left.items() if (c, r) in right)
    return sum(shared, acb(0))
