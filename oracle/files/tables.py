"""Tables with a header, as rows of named cells. No row is dropped: it is read or refused."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, islice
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
    is_empty,
    plain_row_reader,
    read_record,
    trial_cells,
    uncommented,
    word_spans,
)
from oracle.files.long_text import LongText
from oracle.files.numbers import decimal_mark, looks_like_number, may_need_mark
from oracle.files.remarks import Skipped, require_no_stated_factor
from oracle.files.text import FilePath, at_line, quoted, read_bytes
from oracle.files.workbooks import workbook_sheets

_ROWS_AT_ONCE = 1000  # in the search for the decimal mark
_HEADER_WITHIN_LINES = 1000
# Signs that are no mere decoration of a heading: -m1, value (%), theta°, |value|, √value.
_CHANGED_HEADING = re.compile(r"^-\s*\w|[%‰°√]|^\|.*\|$|\w\*$(?<!\*\*)")


@dataclass(slots=True)
class Row:
    """One row. `cells` has the trimmed text of its known columns; empty cells are left out."""

    table: "Table" = field(compare=False)
    line: int
    cells: dict[str, str]

    def error(self, cause: object) -> InputError:
        """A refusal that names this row's file and line, for the caller to raise."""
        return at_line(self.table.text.source, self.line, cause)

    @property
    def decimal_mark(self) -> str | None:
        """The table's, if a cell needs it: to find it takes a reading of the whole table."""
        return self.table.decimal_mark if may_need_mark(" ".join(self.cells.values())) else None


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
    def unknown(self) -> tuple[str, ...]:
        pairs = zip(self.record.cells, self.names, strict=True)
        return tuple(heading for heading, name in pairs if heading and not name)

    @cached_property
    def plain_cells(self) -> Callable[[str], list[str] | None]:
        if self.width != len(self.names):
            return lambda line: None
        return plain_row_reader(self.delimiter, self.width)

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


def _likeliest_header(text: LongText, columns: _Columns) -> _Header | None:
    """The line above the first row of numbers that is most like a header."""
    delimiters: Iterable[str] = DELIMITERS
    best = None
    for number, ended in enumerate(islice(text.lines(), _HEADER_WITHIN_LINES), 1):
        line = ended.removesuffix("\n")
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


def _find_header(text: LongText, columns: _Columns) -> _Header:
    if header := _likeliest_header(text, columns):
        return header
    for number, line in enumerate(text.lines(), 1):
        if not line.isspace():
            cause = (
                f"found no header in {quoted(line.strip())} or below it; the table needs a line "
                f"that names its columns, from {', '.join(columns.names)}"
            )
            raise at_line(text.source, number, cause)
    raise at_line(text.source, 1, "the file is empty")


def _checked(header: _Header, required: Collection[str], source: FilePath) -> _Header:
    line, known = header.record.line, header.known
    for name in known:
        if known.count(name) > 1:
            raise at_line(source, line, f"the column {name} stands twice in the header")
    for heading, column in zip(header.record.cells, header.names, strict=True):
        if column and _CHANGED_HEADING.search(plain_signs(heading)):
            cause = f"the heading {quoted(heading)} does not mean {column} itself; give it plainly"
            raise at_line(source, line, cause)
    require_no_stated_factor(" ".join(header.unknown), line, source)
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


def _with_row_names(header: _Header, record: Record) -> _Header | None:
    """The header with a place for the names of the rows, to which R and pandas give no heading.

    One cell too many could as well be the last, so the first row must show that it is not: its
    function stands one place to the right, or it starts with a quoted name and ends in a number.
    """
    cells = record.cells
    if len(cells) != len(header.names) + 1 or not cells[-1]:
        return None
    if "function" in header.names:
        name = cells[header.names.index("function") + 1]
        is_named = name[:1].isalpha() and not looks_like_number(name)
    else:
        is_named = record.text.lstrip().startswith('"') and not record.text.rstrip().endswith('"')
    if not is_named:
        return None
    shifted = replace(header.record, cells=["", *header.record.cells])
    return replace(header, record=shifted, names=[None, *header.names])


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
            hint = "name every column in the header, also one that numbers the rows"
        raise at_line(
            source,
            record.line,
            f"{quoted(record.text.strip())} has {len(cells)} cell{'s' * (len(cells) != 1)} between "
            f"{separators}, but the header on line {header.record.line} has {width}; {hint}",
        )
    return {name: cell for name, cell in zip(header.names, cells, strict=False) if name and cell}


class Table:
    """A table whose header names some of `columns` and all of `required`.

    Other columns are ignored. A later header, as in files joined end to end, governs the rows
    below it. Only the row in hand is kept in memory.
    """

    def __init__(
        self, text: LongText, columns: Iterable[str], required: Collection[str] = ()
    ) -> None:
        self.text, self._columns, self._required = text, _Columns(columns), required

    def rows(self, skipped: Skipped) -> Iterator[Row]:
        """At least one row. What is passed over goes to `skipped`."""
        source = self.text.source
        header = _find_header(self.text.again(), self._columns)
        numbered = enumerate(self.text.lines(), 1)
        for number, line in islice(numbered, header.record.line - 1):
            if _is_data(line, header):
                cause = (
                    f"this row stands above the header on line {header.record.line}; move it "
                    "below, or start it with # if it is a title"
                )
                raise at_line(source, number, cause)
            skipped.add_line(line, number, source)
        next(numbered)
        rows = self._below(header, numbered, skipped)
        if not (first := next(rows, None)):
            raise at_line(source, header.record.line, "the table has a header but no rows")
        return chain([first], rows)

    @cached_property
    def decimal_mark(self) -> str | None:
        marks: set[str] = set()
        with suppress(InputError):  # The reading in hand will name the fault when it gets there.
            rows = Table(self.text.again(), self._columns.names).rows(Skipped())
            while batch := list(islice(rows, _ROWS_AT_ONCE)):
                marks.update(decimal_mark({x for row in batch for x in row.cells.values()}) or "")
        return "".join(sorted(marks, reverse=True)) or None

    def _below(
        self, first: _Header, numbered: Iterator[tuple[int, str]], skipped: Skipped
    ) -> Iterator[Row]:
        source, header = self.text.source, self._adopted(first, skipped)
        is_new = True
        for number, line in numbered:
            if not is_new and (cells := header.plain_cells(line)):
                named: dict[Any, str] = dict(zip(header.names, cells))  # noqa: B905 (it is slower)
                named.pop(None, None)
                if not all(cells):
                    named = {name: cell for name, cell in named.items() if cell}
                yield Row(self, number, named)
            elif not is_empty(text := line.removesuffix("\n")):
                record = read_record(number, text, header.delimiter, numbered, source)
                if later := self._later_header(record, header, is_comment(first.record.text)):
                    header, is_new = self._adopted(later, skipped), True
                elif record.cells:
                    if is_new and (shifted := _with_row_names(header, record)):
                        header = shifted
                        skipped.add_doubt("The first cell of each row was taken as its name.")
                    is_new = False
                    yield Row(self, number, _named_cells(record, header, text != line, source))
                else:
                    skipped.add_line(text, number, source)

    def _adopted(self, header: _Header, skipped: Skipped) -> _Header:
        skipped.add_columns(header.unknown)
        return _checked(header, self._required, self.text.source)

    def _later_header(self, record: Record, header: _Header, are_commented: bool) -> _Header | None:
        delimiter = header.delimiter
        if not record.cells:
            later = self._columns.best_header(record.line, record.text, [delimiter, *DELIMITERS])
            is_all_known = len(later.known) == len(later.names) > 1
            fits = (are_commented and is_all_known) or later.could_replace(header)
            return replace(later, delimiter=delimiter) if fits else None
        if any(cell[:1].isdigit() for cell in record.cells):
            return None
        later = self._columns.header(record, delimiter)
        return later if len(later.known) > 1 else None


def workbook_tables(path: FilePath, columns: Iterable[str], skipped: Skipped) -> list[Table]:
    """A table for each sheet of an .xlsx workbook. A double keeps every bit.

    A row's line is its number in its sheet. A sheet of notes, with no header and no row of
    numbers, goes to `skipped`.
    """
    known, tables = _Columns(columns), []
    sheets = workbook_sheets(read_bytes(path), path)
    for sheet in sheets:
        text = LongText.of(sheet.text, sheet.source)
        if len(sheets) > 1 and _is_notes(text, known):
            skipped.add_lines(sheet.text, sheet.source)
        else:
            tables.append(Table(text, known.names))
    return tables or [Table(text, known.names)]


def _is_notes(sheet: LongText, columns: _Columns) -> bool:
    return not _likeliest_header(sheet, columns) and not any(
        sum(map(looks_like_number, trial_cells(line, "\t"))) >= 2 and not is_comment(line)
        for line in sheet.lines()
    )
