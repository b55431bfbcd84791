"""Sparse listings, which give the row, the column and the value of each entry that is not 0."""

import re
from functools import cache
from typing import NamedTuple

from oracle.errors import InputError
from oracle.exact.scalar import ZERO, I
from oracle.files.matrices.entries import Matrix, finite, require_dimension
from oracle.files.matrices.printouts import Printout
from oracle.files.numbers import decimal_mark, looks_like_number
from oracle.files.remarks import require_no_factor
from oracle.files.text import at_line, quoted


class Entry(NamedTuple):
    """`parts` is the text of the value, or of its real and imaginary parts."""

    line: int
    row: int
    column: int
    parts: tuple[str, ...]


_INDEX = r" *+([0-9]{1,18}) *+"
_PAIR_LINE = re.compile(
    rf"\s*+(?:[A-Za-z]\w*+)?[(\[]{_INDEX},{_INDEX}[)\]](?:\s*+(?:->|=>?|:)\s*+|\s++)(\S.*)"
)
_LIKE_PAIR = re.compile(r"\s*+(?:[(\[] *+\S{0,9},|\S{0,9}, *+[0-9]++[)\]])")
# Without a heading, only the exact spacing of a program tells where its indices start.
_SPACINGS = {
    re.compile(r" *+\([0-9]++, [0-9]++\)\t\S++"): 0,  # SciPy
    re.compile(r" {2,}+\([0-9]++,[0-9]++\) {2,}+\S.*"): 1,  # MATLAB
    re.compile(r" ++\([0-9]++, [0-9]++\) -> .*"): 1,  # Octave
}
_STATED_START = re.compile(
    r"\b(0|1|zero|one)[- ](?:based|indexed)|\bind\w+ (?:start\w* (?:at|from)|from) ([01])\b", re.I
)


def pair_entries(printout: Printout) -> list[Entry] | None:
    """The entries of lines such as `(0, 1)  0.5`, or None if the file has no such lines."""
    lines, filled = printout.lines, printout.filled()
    start = next((k for k in filled if _PAIR_LINE.match(lines[k])), None)
    if start is None:
        return None
    first = _PAIR_LINE.fullmatch(lines[start])
    assert first
    # Fortran and C++ print a dense row of complex numbers as (1,0) (0,0).
    is_value = looks_like_number(first[3].rstrip(";, ")) and not re.match(r"\(.*,", first[3])
    if printout.count is None and not is_value:
        return None
    start = next(
        k for k in filled if k == start or _LIKE_PAIR.match(lines[k])
    )  # a spoilt first one
    entries, body = [], [k for k in filled if k >= start]
    for index in body:
        if not (found := _PAIR_LINE.fullmatch(lines[index])):
            require_no_factor(lines[index], index + 1, printout.source)
            cause = f"{quoted(lines[index].strip())} is no entry of the sparse listing above"
            raise at_line(printout.source, index + 1, f"{cause}; the file may be cut off")
        entries.append(Entry(index + 1, int(found[1]), int(found[2]), (found[3].rstrip(";, \t"),)))
    printout.read_remarks(start)
    if printout.first_index is None and not _stated_start(printout):
        for spacing, first_index in _SPACINGS.items():
            if all(spacing.fullmatch(lines[index]) for index in body):
                printout.first_index = first_index
    return entries


def _stated_start(printout: Printout) -> set[int]:
    statements = _STATED_START.findall("\n".join(printout.lines))
    return {int("".join(words).lower() in ("1", "one")) for words in statements}


def _first_index(printout: Printout, entries: list[Entry], size: int | None) -> int:
    """0 or 1: as the file says, or as the only one under which every index fits.

    With no size, the listing is taken to reach the last row. A caller that expects another size
    then refuses the matrix, so a wrong guess is never used.
    """
    if printout.first_index is not None:
        return printout.first_index
    if len(stated := _stated_start(printout)) == 1:
        return stated.pop()
    indices = {index for entry in entries for index in (entry.row, entry.column)}
    if 0 in indices or not indices:
        return 0
    if size is None or max(indices) >= size:
        return 1
    raise at_line(
        printout.source,
        entries[0].line,
        f"no index in this sparse listing is 0 or {size}, so it may count from 0 or from 1; "
        "add the line '# 0-based' or '# 1-based'",
    )


def _require_count(printout: Printout, entries: list[Entry]) -> None:
    count = printout.count
    # SciPy counts the zeros on a stored diagonal, but does not list them.
    may_be_fewer = printout.kind == "DIAgonal" and entries
    if count is not None and len(entries) != count and not (may_be_fewer and len(entries) < count):
        cause = f"the sparse listing has {len(entries)} entries, but its heading says {count}"
        hint = "; it is cut off, or only a summary was printed" * (len(entries) < count)
        raise at_line(printout.source, entries[-1].line if entries else 1, cause + hint)


def listed_matrix(printout: Printout, entries: list[Entry], dimension: int | None) -> Matrix:
    """The matrix of a listing. `dimension` is the size expected, for a listing that states none."""
    source = printout.source
    _require_count(printout, entries)
    size = printout.size or dimension
    first = _first_index(printout, entries, size)
    size = size or max((max(entry[1:3]) + 1 - first for entry in entries), default=0)
    require_dimension(size, source)
    # R lists one triangle of a symmetric matrix, and no diagonal of a unit triangular one.
    is_symmetric = bool(re.fullmatch(r".s.Matrix", printout.kind))
    if re.fullmatch(r".t.Matrix", printout.kind) and all(e.row != e.column for e in entries):
        cause = "R leaves a diagonal of ones out of such a listing; save as.matrix(A) instead"
        raise at_line(source, 1, cause)
    mark = decimal_mark({part for entry in entries for part in entry.parts})
    matrix, value_of = [[ZERO] * size for _ in range(size)], cache(finite)
    for line, *place, parts in entries:
        row, column = (index - first for index in place)
        try:
            if not (0 <= row < size and 0 <= column < size):
                raise InputError(
                    f"the entry {tuple(place)} of this sparse listing lies outside a {size} x "
                    f"{size} matrix whose indices start at {first}"
                )
            value = value_of(parts[0], mark)
            value = value + I * value_of(parts[1], mark) if parts[1:] else value
            if value and matrix[row][column] and printout.kind != "COOrdinate":  # which adds them
                raise InputError(f"the entry {tuple(place)} stands twice in this sparse listing")
        except InputError as error:
            raise at_line(source, line, error) from None
        matrix[row][column] += value
        if is_symmetric:
            matrix[column][row] = matrix[row][column]
    return matrix
