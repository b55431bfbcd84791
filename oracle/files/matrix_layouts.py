"""Finding the rows and cells of a matrix in text: a bracketed literal, or a plain grid."""

import re
from dataclasses import dataclass, field

from oracle.bounds import require_within
from oracle.errors import InputError
from oracle.files.delimited import (
    DELIMITERS,
    SPACES,
    Record,
    declared_delimiter,
    is_comment,
    is_empty,
    records,
    split_line,
    trial_cells,
)
from oracle.files.numbers import looks_like_number
from oracle.files.text import FilePath, at_line, line_of, quoted

# What may stand around a literal without changing it: `A = np.array(` and `, dtype=complex);`.
_OPENING = re.compile(
    r"^[ \t]*+(?:\w++ *+(?::?=|<-) *+)?"
    r"(?:(?:\w++\.)?(?:array|asarray|matrix|Matrix|Qobj)\( *+|(?:Complex|Float|Int)\w*+)?"
    r"(?!\[(?:,[0-9]+|[0-9]+,)\])(?=[\[{])",  # but [,1] and [1,] are R's labels
    re.MULTILINE,
)
_CLOSING = re.compile(r"\s*+(?:(?:,\s*+dtype *= *[\w.'\"]++\s*+)?\))?\s*+(?:// *MatrixForm|;)?\s*+")
_COMMENT = re.compile(r"^[ \t]*+(?://|!).*|(?<!\S)[#%].*|\(\*.{0,500}?\*\)", re.MULTILINE)
_BRACKET = re.compile(r"(?<=[A-Za-z])(\[)|[\[\]{}]")
_FACTOR = re.compile(r"^.*\*[ \t]*+$", re.MULTILINE)
_DEEPEST = 3  # rows, entries, and the two parts of a complex entry
_SAMPLED_LINES = 8


def matrix_records(text: str, source: FilePath) -> list[Record]:
    """At least one row of cells, without titles, comments and labels."""
    if text.startswith("%%MatrixMarket"):
        raise at_line(source, 1, "this is a Matrix Market file; save the dense matrix instead")
    bare = _COMMENT.sub("", text)
    for factor in _FACTOR.finditer(bare):
        if re.search("[0-9]", factor[0]) and "**" not in factor[0]:
            cause = (
                f"the common factor {quoted(factor[0].strip())} must be multiplied into the "
                "entries (in MATLAB, save with writematrix)"
            )
            raise at_line(source, line_of(bare, factor.start()), cause)
    opening = _OPENING.search(bare)
    rows = _literal(bare, opening.end(), source) if opening else _grid(text.split("\n"), source)
    if not rows:
        cause = "found no rows of numbers" if text.strip() else "the file is empty"
        raise at_line(source, 1, cause)
    return rows


@dataclass
class _Group:
    """What stands between one pair of brackets: `text` is the part outside the inner groups."""

    line: int
    closing: str
    text: list[str] = field(default_factory=list)
    inner: list["_Group"] = field(default_factory=list)


def _groups(text: str, start: int, source: FilePath) -> list[_Group]:
    """The outermost groups from `start` on. The brackets of Sqrt[2] stay part of the text."""
    line = line_of(text, start)
    stack, calls = [_Group(line, "")], 0
    tail = text[start:]
    position = 0
    for bracket in _BRACKET.finditer(tail):
        if bracket[1] or (calls and bracket[0] == "]"):
            calls += 1 if bracket[1] else -1
            continue
        between, position = tail[position : bracket.start()], bracket.end()
        stack[-1].text.append(between)
        line += between.count("\n")
        if bracket[0] in "[{":
            if len(stack) > _DEEPEST:
                raise at_line(source, line, "the brackets are nested too deep for a matrix")
            stack.append(_Group(line, "]" if bracket[0] == "[" else "}"))
            stack[-2].inner.append(stack[-1])
        elif stack.pop().closing != bracket[0]:
            raise at_line(source, line, f"this {bracket[0]} closes nothing")
    if len(stack) > 1:
        raise at_line(source, stack[-1].line, "a bracket is not closed; the file may be cut off")
    if not _CLOSING.fullmatch(rest := tail[position:]):
        line += line_of(rest, len(rest) - len(rest.lstrip())) - 1
        raise at_line(source, line, f"cannot apply {quoted(rest.strip())} to the matrix; remove it")
    return _members(stack[0], source)


def _members(group: _Group, source: FilePath) -> list[_Group]:
    for between in group.text:
        if stray := between.strip(",; \t\n"):
            raise at_line(source, group.line, f"{quoted(stray)} stands between the brackets")
    return group.inner


def _entries(text: str) -> list[str]:
    text = text.replace("\\\n", "").replace("\n", " ").strip().removesuffix(",")
    text = text.replace('"', "")
    cells = split_line(text, ",")
    if len(cells) == 1:
        cells = split_line(text, SPACES)
    return [cell.strip("'") for cell in cells]


def _literal(text: str, start: int, source: FilePath) -> list[Record]:
    for number, line in enumerate(text[:start].split("\n")[:-1], 1):
        if any(_is_numeric(trial_cells(line, delimiter)) for delimiter in DELIMITERS):
            raise at_line(source, number, "these numbers stand outside the matrix's brackets")
    groups = _groups(text, start, source)
    if len(groups) == 1 and not groups[0].inner:
        return _matlab_rows(groups[0])
    if len(groups) == 1:
        outer, groups = groups[0], _members(groups[0], source)
        apart = all(between.strip() for between in outer.text[1:-1])
        if not apart and any("," in "".join(row.text) for row in groups):
            # Julia reads [[1, 2] [3, 4]] as columns.
            raise at_line(source, outer.line, "put commas between the rows")
    return [Record(row.line, "", _row_entries(row, source)) for row in groups]


def _row_entries(row: _Group, source: FilePath) -> list[str]:
    # NumPy pads the real part of a complex number, as in `0. +0.5j`.
    text = re.sub(r"(?<=[0-9.]) ++(?=[-+] *+[0-9.e+-]++j)", "", row.text[0])
    for pair, after in zip(row.inner, row.text[1:], strict=True):
        parts = _entries(pair.text[0])
        if len(parts) != 2:
            raise at_line(source, pair.line, "an entry in brackets must be [real, imaginary]")
        text += f"complex({parts[0]},{parts[1]}){after}"
    return _entries(text)


def _matlab_rows(group: _Group) -> list[Record]:
    """[1 2; 3 4], where a line break also ends a row unless `...` stands before it."""
    rows, carried = [], ""
    for number, line in enumerate(group.text[0].split("\n"), group.line):
        if line.rstrip().endswith("..."):
            carried += line.rstrip()[:-3] + " "
            continue
        rows += [Record(number, "", _entries(row)) for row in (carried + line).split(";")]
        carried = ""
    rows.append(Record(group.line, "", _entries(carried)))
    return [row for row in rows if row.cells]


def _trimmed(cells: list[str]) -> list[str]:
    """Without the empty cells or MATLAB's semicolon at the end of a row."""
    end = max((index for index, cell in enumerate(cells, 1) if cell.strip(";")), default=0)
    return [*cells[: end - 1], cells[end - 1].rstrip(";")] if end else []


def _is_numeric(cells: list[str]) -> bool:
    """Whether most cells are numbers, and at least two."""
    filled = [cell for cell in _trimmed(cells) if cell][:_SAMPLED_LINES]
    numbers = sum(map(looks_like_number, filled))
    return numbers >= 2 and 3 * numbers >= 2 * len(filled)


def _delimiter(lines: list[str]) -> str:
    """The separator under which the last lines look most like rows of numbers."""
    sample = [line for line in lines if not is_empty(line) and not is_comment(line)]

    def merit(delimiter: str) -> float:
        rows = (_trimmed(trial_cells(line, delimiter)) for line in sample[-_SAMPLED_LINES:])
        heads = [[cell for cell in row[:_SAMPLED_LINES] if cell] for row in rows]
        return sum(sum(map(looks_like_number, row)) / len(row) for row in heads if len(row) > 1)

    best = max(DELIMITERS, key=merit)
    return best if merit(best) else ","


def _grid(lines: list[str], source: FilePath) -> list[Record]:
    delimiter = next(filter(None, map(declared_delimiter, lines[:1])), None) or _delimiter(lines)
    filled = [k for k, line in enumerate(lines) if not is_empty(line) and not is_comment(line)]
    numeric = (k for k in filled if _starts_grid(trial_cells(lines[k], delimiter), len(filled)))
    start = next(numeric, len(lines))
    rows = []
    for row in records(lines, start, delimiter, source):
        if cells := _trimmed(row.cells):
            rows.append(Record(row.line, row.text, cells))
            try:
                # One more than the dimension, for labels.
                require_within("dimension", max(len(rows), len(cells)) - 1, "the dimension")
            except InputError as error:
                raise at_line(source, row.line, error) from None
    above = [lines[k] for k in filled if k < start][-1:]
    headings = [Record(0, line, _trimmed(trial_cells(line, delimiter))) for line in above]
    return _without_labels(rows, headings) if len(rows) > 1 else rows


def _starts_grid(cells: list[str], line_count: int) -> bool:
    alone = line_count == 1 and len(cells) == 1 and looks_like_number(cells[0])
    return alone or _is_numeric(cells)


def _counts(cells: list[str]) -> bool:
    return any(cells == [str(k) for k in range(first, first + len(cells))] for first in (0, 1))


def _has_corner(headings: Record, width: int) -> bool:
    """Whether the headings leave room for a column of labels."""
    indented = headings.text[:1].isspace() or headings.cells[:1] == [""]
    return indented and sum(map(bool, headings.cells)) == width - 1


def _without_labels(rows: list[Record], above: list[Record]) -> list[Record]:
    """Drop an empty margin and the labels that pandas and R write, where they cannot be entries.

    Rows that begin 0, 1, ... are labelled only if the headings say so: they may be cut off.
    """
    margin = min(next(k for k, cell in enumerate(row.cells) if cell) for row in rows)
    rows = [Record(row.line, row.text, row.cells[margin:]) for row in rows]
    top, width = rows[0], len(rows[-1].cells)
    one_row_too_many = len(top.cells) == width == len(rows) - 1
    if _counts([cell for cell in top.cells if cell]) and (
        one_row_too_many or _has_corner(top, width)
    ):
        above, rows = [top], rows[1:]
    labels = [row.cells[0] for row in rows]
    numbered = _counts(labels) and any(_has_corner(headings, width) for headings in above)
    if len(rows) == width - 1 and (numbered or not any(map(looks_like_number, labels))):
        return [Record(row.line, row.text, row.cells[1:]) for row in rows]
    return rows
