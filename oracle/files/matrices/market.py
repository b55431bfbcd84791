"""A matrix in the Matrix Market format (.mtx)."""

import io
import re
from functools import cache

from oracle.errors import InputError
from oracle.exact.scalar import ZERO, I, Scalar
from oracle.files.extras import require_library
from oracle.files.matrices.entries import Matrix, finite, require_square
from oracle.files.remarks import Skipped
from oracle.files.text import FilePath, at_line, quoted

MARKET_BANNER = re.compile(r"\s*+%{1,2} ?MatrixMarket\b", re.IGNORECASE)
_FORMAT = re.compile(
    r"matrix (coordinate|array) (real|double|integer|unsigned-integer|complex) "
    r"(general|symmetric|skew-symmetric|hermitian)"
)
_WHOLE = re.compile("[0-9]{1,18}")


def _lines(text: str, source: FilePath, skipped: Skipped) -> list[tuple[int, list[str]]]:
    """The words of the banner, of the sizes and of each entry."""
    found: list[tuple[int, list[str]]] = []
    for number, line in enumerate(text.split("\n"), 1):
        if found and line.lstrip().startswith("%"):
            if MARKET_BANNER.match(line):
                raise at_line(source, number, "a second matrix starts here; keep one")
            skipped.add_line(line, number, source)
        elif words := (line if found else MARKET_BANNER.sub("", line) or line).split():
            found.append((number, words))
    return found


def _placed(banner: str, lines: list[str]) -> list[tuple[int, int, complex]]:
    """SciPy's reading of the layout and the symmetry: each entry's row, column and value."""
    from scipy.io import mmread
    from scipy.sparse import coo_array

    text = "\n".join([f"%%MatrixMarket matrix {banner}", *lines, ""])
    matrix = coo_array(mmread(io.BytesIO(text.encode())))
    return list(zip(matrix.row.tolist(), matrix.col.tolist(), matrix.data.tolist(), strict=True))


def market_matrix(text: str, source: FilePath, skipped: Skipped) -> Matrix:
    """SciPy would round each value, so it is given their serial numbers to put in place."""
    require_library("scipy", "a Matrix Market file", source)
    (first, banner), *lines = _lines(text, source, skipped)
    if not (declared := _FORMAT.fullmatch(" ".join(banner).lower())):
        cause = "a Matrix Market file of real, integer or complex values is needed"
        raise at_line(source, first, f"{cause}, not {quoted(' '.join(banner))}")
    layout, field, symmetry = declared.groups()
    indices, parts = 2 * (layout == "coordinate"), 1 + (field == "complex")
    number, sizes = lines[0] if lines else (first, [])
    if len(sizes) != 2 + bool(indices) or not all(map(_WHOLE.fullmatch, sizes)):
        raise at_line(source, number, "the line with the sizes of the matrix is missing or spoilt")
    size = int(sizes[0])
    require_square(size, int(sizes[1]), source)
    triangle = size * (size + (-1 if symmetry == "skew-symmetric" else 1)) // 2
    count = int(sizes[2]) if indices else size**2 if symmetry == "general" else triangle
    if len(lines) - 1 != count:
        cause = f"the file has {len(lines) - 1} entries, but its sizes call for {count}"
        raise at_line(source, lines[-1][0], cause + "; it is cut off" * (len(lines) <= count))

    values, numbered, value_of = [ZERO], [" ".join(sizes)], cache(finite)
    for number, words in lines[1:]:
        try:
            if len(words) != indices + parts:
                raise InputError(f"an entry has {indices + parts} numbers here, not {len(words)}")
            if not all(_WHOLE.fullmatch(k) and 1 <= int(k) <= size for k in words[:indices]):
                raise InputError(f"a row or column must be a whole number from 1 to {size}")
            serials = map(str, range(len(values), len(values) + parts))
            values += map(value_of, words[indices:])
        except InputError as error:
            raise at_line(source, number, error) from None
        numbered.append(" ".join([*words[:indices], *serials]))

    def signed(serial: float) -> Scalar:
        return values[int(serial)] if serial >= 0 else -values[-int(serial)]

    if parts == 1 and symmetry == "hermitian":
        symmetry = "symmetric"
    matrix = [[ZERO] * size for _ in range(size)]
    kind = f"{layout} {'complex' if parts == 2 else 'real'} {symmetry}"
    for row, column, serial in _placed(kind, numbered) if count else ():
        if matrix[row][column] and symmetry != "general":
            raise InputError(
                f"{source} is {symmetry}, so it must list one triangle, but the entry "
                f"({row + 1}, {column + 1}) is given twice"
            )
        matrix[row][column] += signed(serial.real) + I * signed(serial.imag)
    return matrix
