"""Square matrices from files: text tables, JSON, bracketed literals and NumPy's .npy."""

import io
import re
import tokenize
import warnings
from decimal import Decimal
from functools import cache
from typing import Any

from oracle.bounds import require_within
from oracle.errors import InputError
from oracle.exact.scalar import I, Scalar, as_scalar
from oracle.files.delimited import Record
from oracle.files.matrix_layouts import matrix_records
from oracle.files.numbers import decimal_mark, read_number
from oracle.files.text import FilePath, at_line, decode, in_part, parse_json, quoted, read_bytes

Matrix = list[list[Scalar]]

_JSON_OBJECT = re.compile(r'\{\s*+"[^"]*+"\s*+:')
_PART_NAMES = ({"re", "im"}, {"real", "imag"})


def read_matrix(path: FilePath) -> Matrix:
    """The rows of the square matrix in a file, whose form is told by its content.

    Text means what it spells (0.1 is 1/10); a float in a .npy file means its binary value.
    """
    data = read_bytes(path)
    if data.startswith(b"\x93NUMPY"):
        return _from_npy(data, path)
    return parse_matrix(decode(data, path), path)


def parse_matrix(text: str, source: FilePath) -> Matrix:
    if _JSON_OBJECT.search(text) and re.match(r"\s*+[\[{/]", text):
        return _from_json(parse_json(text, source, exact=True), source)
    return _from_records(matrix_records(text, source), source)


def _require_square(rows: int, columns: int, source: FilePath) -> None:
    require_within("dimension", max(rows, columns), f"the dimension of the matrix in {source}")
    if rows != columns or not rows:
        raise InputError(f"{source} holds a {rows} x {columns} matrix, not a square one")


def _finite(cell: str, mark: str | None = None) -> Scalar:
    value = read_number(cell, mark).value
    if value is None:
        raise InputError(f"{quoted(cell)} is not finite")
    return value


def _from_records(rows: list[Record], source: FilePath) -> Matrix:
    first, width = rows[0], len(rows[0].cells)
    for row in rows:
        if len(row.cells) != width:
            cause = (
                f"this row has length {len(row.cells)}, but that on line {first.line} has {width}"
            )
            raise at_line(source, row.line, cause)
    mark = decimal_mark({cell for row in rows for cell in row.cells})
    require_within("dimension", width, f"the dimension of the matrix in {source}")
    if len(rows) != width:
        if width == 2 * len(rows):
            hint = "it is cut off, or has real and imaginary parts apart (write 1+2i)"
        else:
            hint = (
                "it may be cut off"
                if len(rows) < width
                else "a column is missing, or a title needs a # before it"
            )
        cause = f"the matrix from line {first.line} to here is {len(rows)} x {width}, not square"
        raise at_line(source, rows[-1].line, f"{cause}; {hint}")
    value_of = cache(_finite)  # most entries of a spin matrix repeat
    matrix: Matrix = []
    for row in rows:
        matrix.append([])
        for column, cell in enumerate(row.cells, 1):
            try:
                matrix[-1].append(value_of(cell, mark))
            except InputError as error:
                raise at_line(source, row.line, in_part(f"entry {column}", error)) from None
    return matrix


def _parts(value: Any) -> tuple[Any, Any] | None:
    """The real and imaginary parts of a JSON object that has just those."""
    if isinstance(value, dict) and len(value) == 2:
        members = {key.lower(): member for key, member in value.items()}
        if members.keys() in _PART_NAMES:
            real, imaginary = sorted(members, reverse=True)
            return members[real], members[imaginary]
    return None


def _json_entry(entry: Any) -> Scalar:
    if parts := (entry if isinstance(entry, list) and len(entry) == 2 else _parts(entry)):
        real, imaginary = map(_json_number, parts)
        return real + I * imaginary
    return _json_number(entry)


def _json_number(entry: Any) -> Scalar:
    if type(entry) is int:
        return as_scalar(entry)
    if isinstance(entry, str | Decimal):
        return _finite(str(entry))
    raise InputError('an entry must be a number, "1/2", [re, im] or {"re": ..., "im": ...}')


def _from_json(document: Any, source: FilePath) -> Matrix:
    if parts := _parts(document):
        real, imaginary = (_from_json(part, source) for part in parts)
        if len(real) != len(imaginary):
            raise InputError(f"{source}: the real and imaginary parts differ in size")
        return [
            [x + I * y for x, y in zip(*rows, strict=True)]
            for rows in zip(real, imaginary, strict=True)
        ]
    if isinstance(document, dict) and "matrix" in document:
        return _from_json(document["matrix"], source)
    if not isinstance(document, list) or not all(isinstance(row, list) for row in document):
        raise InputError(
            f'{source}: a matrix in JSON is a list of rows, {{"matrix": rows}} or '
            '{"real": rows, "imag": rows}'
        )
    _require_square(len(document), max(map(len, document), default=0), source)
    matrix = []
    for number, row in enumerate(document, 1):
        try:
            if len(row) != len(document):
                raise InputError(f"it has {len(row)} entries, not {len(document)}")
            matrix.append([_json_entry(entry) for entry in row])
        except InputError as error:
            raise in_part(f"row {number} of {source}", error) from None
    return matrix


def _from_npy(data: bytes, source: FilePath) -> Matrix:
    """The header is checked before any array is made, and objects are never unpickled."""
    import numpy
    from numpy.lib import format as npy

    stream = io.BytesIO(data)
    try:
        with warnings.catch_warnings(action="ignore"):
            read = npy.read_array_header_1_0
            if npy.read_magic(stream) != (1, 0):
                read = npy.read_array_header_2_0
            shape, fortran_order, dtype = read(stream)
    except (ValueError, TypeError, SyntaxError, LookupError, RecursionError, tokenize.TokenError):
        raise InputError(f"{source} is a damaged .npy file: its header is unreadable") from None
    if dtype.kind not in "iufc":
        raise InputError(
            f"{source} holds {'pickled objects' if dtype.hasobject else quoted(str(dtype))}, not "
            "numbers; save numpy.asarray(matrix, dtype=complex), or Qobj.full()"
        )
    if len(shape) != 2 or min(shape) < 0:
        raise InputError(f"{source} holds an array of shape {quoted(str(shape))}, not a matrix")
    _require_square(shape[0], shape[1], source)
    body, size = stream.read(), shape[0] * shape[1] * dtype.itemsize
    if len(body) != size:
        cause = "is cut off" if len(body) < size else "holds more than one array"
        raise InputError(f"{source} {cause}: it has {len(body)} bytes of data, not {size}")
    array = numpy.frombuffer(body, dtype).reshape(shape, order="F" if fortran_order else "C")
    for row, column in numpy.argwhere(~numpy.isfinite(array))[:1]:
        raise InputError(f"in row {row + 1} of {source}, entry {column + 1} is not finite")
    value_of = cache(as_scalar)
    return [[value_of(entry) for entry in row] for row in array.tolist()]
