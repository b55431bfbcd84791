"""Tables with a header, as rows of named cells. No row is dropped: it is read or refused."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Any

from oracle.errors import InputError
from oracle.exact.language.typography import plain_signs
from oracle.files.delimited import (
    DELIMITER_NAMES,
    DELIMITERS,
    SPACES,
    Record,
    declared_delimiter,
    is_comment,
    plain_rows,
    records,
    trial_cells,
    uncommented,
    word_spans,
)
from oracle.files.numbers import Number, decimal_mark, looks_like_number, read_number
from oracle.files.remarks import require_harmless
from oracle.files.text import FilePath, at_line, in_part, quoted, read_bytes
from oracle.files.workbooks import Sheet, is_workbook, workbook_sheets

__all__ = ["Row", "is_workbook", "parse_table", "read_workbook_table"]

_HEADER_WITHIN_LINES = 1000
# Signs that are no mere decoration of a heading: -m1, value (%), theta°, |value|, √value.
_CHANGED_HEADING = re.compile(r"^-\s*\w|[%‰°√]|^\|.*\|$|\w\*$(?<!\*\*)")


@dataclass(slots=True)
class Row:
    """One row. `cells` has the trimmed text of its known columns; empty cells are left out.

    `headings` has every heading of the row's header as it was written, and `unknown` those that
    name no known column.
    """

    source: FilePath
    line: int
    cells: dict[str, str]
    decimal_mark: str | None = None
    headings: tuple[str, ...] = ()
    unknown: tuple[str, ...] = ()

    def error(self, cause: object) -> InputError:
        """A refusal that names this row's file and line, for the caller to raise."""
        return at_line(self.source, self.line, cause)

    def number(self, column: str) -> Number:
        if column not in self.cells:
            raise self.error(f"{column} is missing")
        try:
            return read_number(self.cells[column], self.decimal_mark)
        except InputError as error:
            raise self.error(in_part(f"column {column}", error)) from None


@dataclass(frozen=True)
class _Header:
    record: Record
    delimiter: str
    names: list[str | None]  # None for a column that the caller does not know

    @cached_property
    def width(self) -> int:
        return max(index for index, heading in enumerate(self.record.cells, 1) if heading)

    @cached_property
    def known_width(self) -> int:
        return max(index for index, name in enumerate(self.names, 1) if name)

    @cached_property
    def known(self) -> list[str]:
        return [name for name in self.names if name]

    @cached_property
    def headings(self) -> tuple[str, ...]:
        return tuple(filter(None, self.record.cells))

    @cached_property
    def unknown(self) -> tuple[str, ...]:
        pairs = zip(self.record.cells, self.names, strict=True)
        return tuple(heading for heading, name in pairs if heading and not name)

    def could_replace(self, earlier: "_Header") -> bool:
        """Whether the rows below it would fit either, so that to pass it over may misread them."""
        return 3 * len(self.known) >= 2 * len(earlier.known) and self.width == earlier.width

    @property
    def likeness(self) -> tuple[bool, bool, int]:
        """What sets a header above a title or comment that happens to name some columns."""
        mostly_known = 2 * len(self.known) > sum(map(bool, self.record.cells))
        return mostly_known, not is_comment(self.record.text), len(self.known)


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name)).casefold()


class _Columns:
    """The known column names, found whatever their case, spacing or underscores."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = list(names)
        self.by_key = {_key(name): name for name in reversed(self.names)}

    def header(self, record: Record, delimiter: str) -> _Header:
        names = [
            cell if cell in self.names else self.by_key.get(_key(cell)) for cell in record.cells
        ]
        return _Header(record, delimiter, names)

    def best_header(self, number: int, line: str, delimiters: Iterable[str]) -> _Header:
        """The reading of a line that shows the most known names."""
        readings = []
        for delimiter in delimiters:
            cells = trial_cells(uncommented(line), delimiter)
            readings.append(self.header(Record(number, line, cells), delimiter))
        return max(readings, key=lambda header: len(header.known))


def _is_data(line: str, header: _Header) -> bool:
    if is_comment(line):
        return False
    cells = [cell for cell in trial_cells(line, header.delimiter) if cell]
    numbers = sum(map(looks_like_number, cells))
    return numbers >= 2 and 2 * numbers > min(len(cells), len(header.known))


def _likeliest_header(lines: list[str], columns: _Columns) -> _Header | None:
    """The line above the first row of numbers that is most like a header."""
    delimiters: Iterable[str] = DELIMITERS
    best = None
    for number, line in enumerate(lines[:_HEADER_WITHIN_LINES], 1):
        if declared := declared_delimiter(line):
            delimiters = [declared, *DELIMITERS]
            continue
        header = columns.best_header(number, line, delimiters)
        if len(header.known) >= min(2, len(columns.names)):
            if not best or header.likeness > best.likeness:
                best = header
        elif best and _is_data(line, best):
            break
    return best


def _find_header(lines: list[str], columns: _Columns, source: FilePath) -> _Header:
    best = _likeliest_header(lines, columns)
    if best is None:
        first = next(number for number, line in enumerate(lines, 1) if line.strip())
        raise at_line(
            source,
            first,
            f"found no header in {quoted(lines[first - 1])} or below it; the table needs a line "
            f"that names its columns, from {', '.join(columns.names)}",
        )
    for number, line in enumerate(lines[: best.record.line - 1], 1):
        if _is_data(line, best):
            raise at_line(
                source,
                number,
                f"this row stands above the header on line {best.record.line}; move it below, "
                "or start it with # if it is a title",
            )
        require_harmless(line, number, source)
    return best


def _checked(header: _Header, required: Collection[str], source: FilePath) -> _Header:
    line, known = header.record.line, header.known
    for name in known:
        if known.count(name) > 1:
            raise at_line(source, line, f"the column {name} stands twice in the header")
    for heading, column in zip(header.record.cells, header.names, strict=True):
        if column and _CHANGED_HEADING.search(plain_signs(heading)):
            cause = f"the heading {quoted(heading)} does not mean {column} itself; give it plainly"
            raise at_line(source, line, cause)
    require_harmless("# " + " ".join(header.unknown), line, source)
    if missing := [name for name in required if name not in known]:
        shown = quoted(header.record.text.strip())
        raise at_line(source, line, f"the header {shown} has no column {', '.join(missing)}")
    return header


def _aligned(record: Record, header: _Header) -> list[str] | None:
    """Columns of spaces with gaps in them: each word must stand under one heading of its own."""
    headings = word_spans(uncommented(header.record.text))
    cells = [""] * len(headings)
    for (start, end), cell in zip(word_spans(record.text), record.cells, strict=True):
        above = [k for k, (left, right) in enumerate(headings) if left < end and start < right]
        if len(above) != 1 or cells[above[0]]:
            return None
        cells[above[0]] = cell
    return cells


def _named_cells(
    record: Record, header: _Header, is_ended: bool, source: FilePath
) -> dict[str, str]:
    """A row that ends in a newline may leave out the last cells, if their columns are unknown."""
    cells, headings = record.cells, header.record.cells
    if header.delimiter == SPACES and len(cells) < len(headings) and "  " in record.text:
        cells = _aligned(record, header) or cells
    width = header.width
    too_few = len(cells) < (
        header.known_width if is_ended and header.delimiter != SPACES else width
    )
    if too_few or any(cells[width:]):
        separators = DELIMITER_NAMES.get(header.delimiter, quoted(header.delimiter))
        if too_few:
            hint = "it is cut off, lacks its empty cells, or is a note that needs a # before it"
        elif header.delimiter == ",":
            hint = "if it has decimal commas, separate the columns with semicolons or tabs"
        else:
            hint = "name every column in the header"
        raise at_line(
            source,
            record.line,
            f"{quoted(record.text.strip())} has {len(cells)} cell{'s' * (len(cells) != 1)} between "
            f"{separators}, but the header on line {header.record.line} has {width}; {hint}",
        )
    return {name: cell for name, cell in zip(header.names, cells, strict=False) if name and cell}


def _plain_start(lines: list[str], header: _Header, source: FilePath) -> list[Row]:
    """The plain rows that follow the header, which in a big file are nearly always all of them."""
    names, first = header.names, header.record.line
    if header.width != len(names):
        return []
    headings, unknown, has_unknown = header.headings, header.unknown, None in names
    rows = []
    plain = plain_rows("\n".join(lines[first:]), header.delimiter, len(names))
    for line, cells in enumerate(plain, first + 1):
        named: dict[Any, str] = dict(zip(names, cells))  # noqa: B905 (a keyword slows the call)
        if has_unknown:
            del named[None]
        if not all(cells):
            named = {name: cell for name, cell in named.items() if cell}
        rows.append(Row(source, line, named, None, headings, unknown))
    return rows


def parse_table(
    text: str, source: FilePath, columns: Iterable[str], required: Collection[str] = ()
) -> list[Row]:
    """The rows of a table whose header names some of `columns` and all of `required`.

    Other columns are ignored. A later header, as in files joined end to end, governs the rows
    below it. There is at least one row.
    """
    if not text.strip():
        raise at_line(source, 1, "the file is empty")
    lines, known = text.split("\n"), _Columns(columns)
    header = _checked(_find_header(lines, known, source), required, source)
    delimiter, commented = header.delimiter, is_comment(header.record.text)
    rows = _plain_start(lines, header, source)
    plain = len(rows)
    for record in records(lines, header.record.line + plain, delimiter, source):
        if not record.cells:
            later = known.best_header(record.line, record.text, [delimiter, *DELIMITERS])
            is_all_known = len(later.known) == len(later.names) > 1
            if (commented and is_all_known) or later.could_replace(header):
                header = _checked(replace(later, delimiter=delimiter), required, source)
            else:
                require_harmless(record.text, record.line, source)
        elif not any(cell[:1].isdigit() for cell in record.cells) and (
            len((later := known.header(record, delimiter)).known) > 1
        ):
            header = _checked(later, required, source)
        else:
            cells = _named_cells(record, header, record.line < len(lines), source)
            rows.append(Row(source, record.line, cells, None, header.headings, header.unknown))
    if not rows:
        raise at_line(source, header.record.line, "the table has a header but no rows")
    # A plain row has no decimal comma, so one that shows a point speaks for them all.
    pointed = (row for row in rows[:plain] if "." in "".join(row.cells.values()))
    witness = islice((row for row in pointed if decimal_mark(row.cells.values())), 1)
    mark = decimal_mark({cell for row in (*witness, *rows[plain:]) for cell in row.cells.values()})
    for row in rows:
        row.decimal_mark = mark
    return rows


def read_workbook_table(
    path: FilePath, columns: Iterable[str], required: Collection[str] = ()
) -> list[Row]:
    """The rows of an .xlsx workbook, as `parse_table` gives them. A double keeps every bit.

    Every sheet is read, and a row's line is its number in its sheet. A sheet of notes, with no
    header and no row of numbers, is passed over.
    """
    known = _Columns(columns)
    sheets = workbook_sheets(read_bytes(path), path)
    tables = [sheet for sheet in sheets if not _is_notes(sheet, known)]
    return [
        row
        for sheet in tables or sheets
        for row in parse_table(sheet.text, sheet.source, known.names, required)
    ]


def _is_notes(sheet: Sheet, columns: _Columns) -> bool:
    lines = sheet.text.split("\n")
    if _likeliest_header(lines, columns):
        return False
    for number, line in enumerate(lines, 1):
        if sum(map(looks_like_number, trial_cells(line, "\t"))) >= 2 and not is_comment(line):
            return False
        require_harmless(line, number, sheet.source)
    return True
