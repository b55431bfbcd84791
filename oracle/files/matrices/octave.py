"""The matrices that Octave's `save -text` writes as one column of numbers."""

import re

from oracle.errors import InputError
from oracle.exact.scalar import ONE, ZERO
from oracle.files.matrices.entries import Matrix, finite, require_square
from oracle.files.matrices.printouts import Printout
from oracle.files.text import at_line, line_of

_N = "([0-9]{1,18})"
_TYPE = r"^# type: (?:\w++ ){0,2}?"
_DIAGONAL = re.compile(rf"{_TYPE}diagonal matrix\n# rows: {_N}\n# columns: {_N}$", re.M)
_PERMUTATION = re.compile(rf"{_TYPE}permutation matrix\n# size: {_N}\n# orient: ([cr])$", re.M)
_BY_COLUMNS = re.compile(rf"{_TYPE}matrix\n# ndims: 2\n *+{_N} {_N}$", re.M)


def octave_matrix(printout: Printout) -> Matrix | None:
    """A diagonal, a permutation, or whole numbers column by column; None for any other file."""
    text, source = "\n".join(line.rstrip() for line in printout.lines), printout.source
    heading = _DIAGONAL.search(text) or _PERMUTATION.search(text) or _BY_COLUMNS.search(text)
    if not heading:
        return None
    size = int(heading[1])
    require_square(size, size if heading.re is _PERMUTATION else int(heading[2]), source)
    start, end = line_of(text, heading.start()) - 1, line_of(text, heading.end())
    printout.lines[start:end] = [""] * (end - start)
    printout.read_remarks(start)
    values = []
    for index in printout.filled():
        try:
            values += [finite(printout.lines[index])] if index >= end else []
        except InputError as error:
            raise at_line(source, index + 1, error) from None
    if len(values) != (count := size**2 if heading.re is _BY_COLUMNS else size):
        cause = f"this heading calls for {count} numbers, but {len(values)} follow"
        raise at_line(source, start + 1, f"{cause}; the file is cut off, or holds more")
    places = range(size)
    if heading.re is _BY_COLUMNS:
        return [values[row::size] for row in places]
    if heading.re is _DIAGONAL:
        return [[values[row] if row == column else ZERO for column in places] for row in places]
    if set(values) != set(range(1, size + 1)):
        raise at_line(source, start + 1, f"the numbers below are no permutation of 1 to {size}")
    rows = [[ONE if value == column + 1 else ZERO for column in places] for value in values]
    return rows if heading[2] == "r" else [list(column) for column in zip(*rows, strict=True)]
