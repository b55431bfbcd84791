"""A matrix in JSON."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from oracle.errors import InputError
from oracle.exact.scalar import I, Scalar, as_scalar
from oracle.files.delimited import Record
from oracle.files.matrices.entries import Matrix, finite, require_square
from oracle.files.matrices.labels import in_our_order
from oracle.files.remarks import Skipped
from oracle.files.text import FilePath, in_part

_PART_NAMES = ({"re", "im"}, {"real", "imag"})
_LABEL_KEYS = ("basis", "labels", "m", "states")


def is_json_matrix(text: str) -> bool:
    """A list of lists with no object in it is read as any other matrix in brackets is."""
    return bool(re.search(r'\{\s*+"[^"]*+"\s*+:', text) and re.match(r"\s*+[\[{/]", text))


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
        return finite(str(entry))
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
    if not isinstance(document, list) or not all(isinstance(row, list) for row in document):
        raise InputError(
            f'{source}: a matrix in JSON is a list of rows, {{"matrix": rows}} or '
            '{"real": rows, "imag": rows}'
        )
    require_square(len(document), max(map(len, document), default=0), source)
    matrix = []
    for number, row in enumerate(document, 1):
        try:
            if len(row) != len(document):
                raise InputError(f"it has {len(row)} entries, not {len(document)}")
            matrix.append([_json_entry(entry) for entry in row])
        except InputError as error:
            raise in_part(f"row {number} of {source}", error) from None
    return matrix


def json_matrix(
    document: Any, source: FilePath, sizes: Sequence[int] | None, skipped: Skipped
) -> Matrix:
    """A member beside "matrix" may label its basis. The others are skipped."""
    if not isinstance(document, dict) or "matrix" not in document:
        return _from_json(document, source)
    matrix, labels = json_matrix(document["matrix"], source, sizes, skipped), None
    for key, member in document.items():
        is_list = isinstance(member, list) and len(member) == len(matrix)
        if key.lower() in _LABEL_KEYS and is_list and labels is None:
            labels = Record(1, "", [_label(label) for label in member])
        elif key != "matrix":
            skipped.add_member(key, member, source)
    return in_our_order(matrix, labels, None, sizes, source)


def _label(label: Any) -> str:
    return ",".join(map(str, label)) if isinstance(label, list) else str(label)
