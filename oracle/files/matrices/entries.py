"""From cells of text to the entries of a square matrix."""

from collections.abc import Iterable
from functools import cache

from oracle.bounds import require_within
from oracle.errors import InputError
from oracle.exact.scalar import Scalar
from oracle.files.delimited import Record
from oracle.files.numbers import decimal_mark, looks_like_number, read_number
from oracle.files.remarks import require_no_factor
from oracle.files.text import FilePath, at_line, in_part, quoted

Matrix = list[list[Scalar]]


def require_dimension(size: int, source: FilePath) -> None:
    require_within("dimension", size, f"the dimension of the matrix in {source}")


def require_square(rows: int, columns: int, source: FilePath) -> None:
    require_dimension(max(rows, columns), source)
    if rows != columns or not rows:
        raise InputError(f"{source} holds a {rows} x {columns} matrix, not a square one")


def finite(cell: str, mark: str | None = None) -> Scalar:
    value = read_number(cell, mark).value
    if value is None:
        raise InputError(f"{quoted(cell)} is not finite")
    return value


def mark_of(rows: Iterable[Record]) -> str | None:
    return decimal_mark({cell for row in rows for cell in row.cells})


def _require_equal_lengths(rows: list[Record], source: FilePath) -> None:
    first, width = rows[0], len(rows[0].cells)
    for row in rows:
        if len(row.cells) != width:
            for suspect in (row, first):
                require_no_factor(suspect.text, suspect.line, source)
            cause = (
                f"this row has length {len(row.cells)}, but that on line {first.line} has {width}"
            )
            if len(row.cells) == 1 or len(rows[-1].cells) == len(rows):
                cause += "; the file may be cut off, or hold a factor, which must be multiplied in"
            raise at_line(source, row.line, cause)


def dense_matrix(rows: list[Record], source: FilePath) -> Matrix:
    """The matrix with these rows, of which there is at least one."""
    _require_equal_lengths(rows, source)
    first, width = rows[0], len(rows[0].cells)
    require_dimension(width, source)
    if len(rows) != width:
        require_no_factor(rows[-1].text, rows[-1].line, source)
        if width == 2 * len(rows):
            hint = "it is cut off, or has real and imaginary parts apart (write 1+2i)"
        elif len(rows) < width:
            hint = "it may be cut off, or have labels with no headings above the columns"
        else:
            hint = "a column is missing, or a title needs a # before it"
        if width in (3, 4):
            hint += "; a sparse listing needs the header row,col,value"
        cause = f"the matrix from line {first.line} to here is {len(rows)} x {width}, not square"
        raise at_line(source, rows[-1].line, f"{cause}; {hint}")
    mark = mark_of(rows)
    value_of = cache(finite)  # most entries of a spin matrix repeat
    matrix: Matrix = []
    for row in rows:
        matrix.append([])
        for column, cell in enumerate(row.cells, 1):
            try:
                matrix[-1].append(value_of(cell, mark))
            except InputError as error:
                require_no_factor(row.text, row.line, source)
                if row is first and column == 1 and not looks_like_number(cell):
                    error = type(error)(f"{error}; if labels follow it, those of the rows differ")
                raise at_line(source, row.line, in_part(f"entry {column}", error)) from None
    return matrix
