"""A matrix as a grid of cells, with or without labels on its rows and columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from math import isqrt

from oracle.bounds import require_within
from oracle.errors import InputError
from oracle.files.delimited import (
    DELIMITERS,
    Record,
    declared_delimiter,
    records,
    trial_cells,
    uncommented,
)
from oracle.files.matrices.entries import Matrix, dense_matrix
from oracle.files.matrices.labels import counts, enumerates, in_our_order, names_states
from oracle.files.matrices.printouts import Printout
from oracle.files.numbers import looks_like_number
from oracle.files.remarks import require_harmless_title
from oracle.files.text import at_line

_SAMPLED_LINES = 8
_WIDEST_LISTING = 5  # a row's number, two indices, and two parts of a value
_AROUND_COUNT = re.compile(r"^(?:[A-Za-z]++|\[,?)|,?\]$")
_CORNER = re.compile(r"(?i:index|rows?(?:.?names?)?|m.{0,6}|states?|basis|labels?|unnamed.*|x|)")


@dataclass
class Grid:
    """The rows of cells from the first row of numbers on, which is `lines[start]`."""

    printout: Printout
    delimiter: str
    start: int
    rows: list[Record]

    def record_at(self, index: int) -> Record:
        """A line above the rows, cut as they are."""
        line = self.printout.lines[index]
        return Record(index + 1, line, _trimmed(trial_cells(uncommented(line), self.delimiter)))


def _trimmed(cells: list[str]) -> list[str]:
    """Without the empty cells or MATLAB's semicolon at the end of a row."""
    end = max((index for index, cell in enumerate(cells, 1) if cell.strip(";")), default=0)
    return [*cells[: end - 1], cells[end - 1].rstrip(";")] if end else []


def is_numeric(cells: list[str]) -> bool:
    """Whether most cells are numbers, and at least two."""
    filled = [cell for cell in _trimmed(cells) if cell][:_SAMPLED_LINES]
    numbers = sum(map(looks_like_number, filled))
    return numbers >= 2 and 3 * numbers >= 2 * len(filled)


def _delimiter(sample: list[str]) -> str:
    """The separator under which the last lines look most like rows of numbers."""

    def merit(delimiter: str) -> float:
        rows = (_trimmed(trial_cells(line, delimiter)) for line in sample[-_SAMPLED_LINES:])
        heads = [[cell for cell in row[:_SAMPLED_LINES] if cell] for row in rows]
        return sum(sum(map(looks_like_number, row)) / len(row) for row in heads if len(row) > 1)

    best = max(DELIMITERS, key=merit)
    return best if merit(best) else max(",\t;", key="".join(sample).count)


def _starts_grid(cells: list[str], line_count: int) -> bool:
    alone = line_count == 1 and len(cells) == 1 and looks_like_number(cells[0])
    return alone or is_numeric(cells)


def read_grid(printout: Printout) -> Grid:
    lines, filled = printout.lines, printout.filled()
    delimiter = declared_delimiter(lines[0]) or _delimiter([lines[k] for k in filled])
    numeric = (k for k in filled if _starts_grid(trial_cells(lines[k], delimiter), len(filled)))
    start = next(numeric, len(lines))
    rows = []
    for row in records(lines, start, delimiter, printout.source):
        if cells := _trimmed(row.cells):
            rows.append(Record(row.line, row.text, cells))
            # A sparse listing is narrow, and has a row for each entry; labels add a row or column.
            may_list = 3 <= len(cells) <= _WIDEST_LISTING
            height = isqrt(len(rows)) if may_list else len(rows) - 1
            try:
                require_within("dimension", max(height, len(cells) - 1), "the dimension")
            except InputError as error:
                raise at_line(printout.source, row.line, error) from None
    margin = min((next(k for k, cell in enumerate(row.cells) if cell) for row in rows), default=0)
    for row in rows:
        row.cells = row.cells[margin:]
    return Grid(printout, delimiter, start, rows)


def _are_words(cells: list[str]) -> bool:
    return not any(map(looks_like_number, cells))


def _is_header(top: list[str], rest: list[Record]) -> bool:
    """Whether a first row of numbers labels the columns, as its shape and its numbers show."""
    size, width = len(rest), len(rest[-1].cells)
    headings, corner = top[-size:], top[:-size]
    if size < 2 or len(headings) < size or not all(headings):
        return False
    if width == size:
        return _are_words(corner) and len(corner) < 2 and enumerates(headings)
    labels = [row.cells[0] for row in rest]
    fit = labels == headings or (
        enumerates(headings) and (enumerates(labels) or _are_words(labels))
    )
    return width == size + 1 and len(corner) < 2 and _are_words(corner) and fit


def _header(grid: Grid) -> tuple[Record | None, list[Record]]:
    """The line that may label the columns, and the rows below it."""
    top, *rest = grid.rows
    if len(rest) > 2 and len(rest[0].cells) == 1 and _CORNER.fullmatch(rest[0].cells[0]):
        rest = rest[1:]  # pandas prints the name of the index on a line of its own
    if rest and _is_header(top.cells, rest):
        return top, rest
    size = len(grid.rows)
    fitting = []
    for index in reversed(grid.printout.filled(grid.start)[-2:]):
        above = grid.record_at(index)
        above.cells = [cell for cell in above.cells if cell]
        if size > 1 and len(above.cells) in (size, size + 1):
            fitting.append(above)
    # A row of units may stand between the states and the entries.
    return max(fitting, key=lambda line: names_states(line.cells[-size:]), default=None), grid.rows


def _has_row_labels(rows: list[Record], header: Record | None) -> bool:
    """Rows that begin 0, 1, ... are labelled only if the header says so: they may be cut off."""
    size, labels = len(rows), [row.cells[0] for row in rows]
    if size < 2 or any(len(row.cells) != size + 1 for row in rows):
        return False
    if _are_words(labels):
        return True
    if header is None:
        return False
    headings, corner = header.cells[-size:], "".join(header.cells[:-size])
    is_corner = _CORNER.fullmatch(corner) or enumerates(headings)
    return labels == headings or bool(is_corner and enumerates(labels))


def grid_matrix(grid: Grid, sizes: Sequence[int] | None) -> Matrix:
    """The dense matrix, without its labels and in the order that they give."""
    printout, source = grid.printout, grid.printout.source
    printout.take_factor(grid.start)
    header, rows = _header(grid)
    labels = headings = None
    if _has_row_labels(rows, header):
        labels = Record(rows[0].line, "", [row.cells[0] for row in rows])
        if not names_states(labels.cells) and _are_words(labels.cells):
            for row in rows:
                require_harmless_title(row.cells[0], row.line, source)
        rows = [Record(row.line, row.text, row.cells[1:]) for row in rows]
    if header:
        headings = Record(header.line, "", header.cells[-len(rows) :])
        if header.line > grid.start or _are_understood(headings.cells):
            corner = " ".join(header.cells[: -len(rows)])
            if not _CORNER.fullmatch(corner):
                printout.skipped.add_line(corner, header.line, source)
            printout.lines[header.line - 1] = ""
    printout.read_remarks(grid.start)
    matrix = in_our_order(dense_matrix(rows, source), labels, headings, sizes, source)
    for side in (labels, headings if header and header.line > grid.start else None):
        if side and not _are_understood(side.cells):
            printout.skipped.add_text(" ".join(side.cells), side.line)
    return matrix


def _are_understood(labels: list[str]) -> bool:
    """Whether labels name states or only count, if in R's way: [1,], [,1] or V1."""
    return names_states(labels) or counts([_AROUND_COUNT.sub("", each) for each in labels])
