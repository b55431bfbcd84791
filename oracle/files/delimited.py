"""Splitting lines of text into cells."""

import csv
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from oracle.errors import InputError
from oracle.exact.language.typography import INVISIBLE, MINUS_SIGNS
from oracle.files.text import FilePath, at_line

SPACES = " "
DELIMITERS = ("\t", ";", "|", ",", SPACES)
DELIMITER_NAMES = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", SPACES: "spaces"}
_TRIAL_LENGTH = 10_000
_WIDEST_PLAIN_ROW = 100

# A spreadsheet's #N/A, #DIV/0! or #### is a spoilt cell, not the start of a comment.
_COMMENT = re.compile(r'\s*"?(?!#N/A|#[A-Z/0]+[!?]|#+[,;\t]\s*[-+0-9])(?:#+|%+|!|//|\(\*)')
_BLANK = re.compile(rf'[\s,;|"{INVISIBLE}]*')
_RULE = re.compile(r"(?=.*[-=─]{3})[-=─+:|\s]+")
_DECLARATION = re.compile(r'\s*"?sep=([^\w"])"?[,;\s]*', re.IGNORECASE)
_SIGN = f"[-+{MINUS_SIGNS}]"
# Brackets hold a cell together, and so do the spaces in MATLAB's 1 + 2i and Mathematica's 2. I.
_PIECE = r"(?>(?:[^\s(\[]|\([^()]*+\)|\[[^\[\]]*+\]|[(\[])+)"
_IMAGINARY_PART = rf" ++{_SIGN} ++{_PIECE}(?:(?<=[ijI])|(?<=im)|(?= I(?!\S)))"
_WORD = re.compile(rf'"[^"]*+"(?!\S)|{_PIECE}(?:{_IMAGINARY_PART})?(?:(?<=[0-9.`]) I(?!\S))?')
_OPEN_PAIR = re.compile(r"(?:[Cc]omplex)?[(\[][^()\[\],]*+")
_PAIR_END = re.compile(r"[^()\[\]]*+[)\]]")


@dataclass(slots=True)
class Record:
    """The cells of one row, and the line on which it starts."""

    line: int
    text: str
    cells: list[str]


def is_comment(line: str) -> bool:
    return bool(_COMMENT.match(line))


def uncommented(line: str) -> str:
    """A comment with its mark blanked out, so that its words stay in their columns."""
    mark = _COMMENT.match(line)
    return re.sub(r'[^\s"]', " ", mark[0]) + line[mark.end() :] if mark else line


def is_empty(line: str) -> bool:
    """Whether a line holds only separators, or is a rule drawn under a header."""
    return bool(_BLANK.fullmatch(line) or (_RULE.fullmatch(line) and not re.search(r"\w", line)))


def declared_delimiter(line: str) -> str | None:
    """The separator in Excel's `sep=;` line."""
    declaration = _DECLARATION.fullmatch(line)
    return declaration[1] if declaration else None


def word_spans(line: str) -> list[tuple[int, int]]:
    return [word.span() for word in _WORD.finditer(line)]


def split_line(line: str, delimiter: str, following: Iterator[str] | None = None) -> list[str]:
    """The trimmed cells of a line. A quoted cell may run on into the `following` lines."""
    if delimiter == SPACES:
        return [word.strip('"').strip() for word in _WORD.findall(line)]
    if '"' not in line:
        return _rejoined(line.split(delimiter), delimiter)

    def lines() -> Iterator[str]:
        padding = re.compile(rf'" ++(?={re.escape(delimiter)}|$)')
        yield padding.sub('"', line) + "\n"
        for more in following or ():
            yield padding.sub('"', more) + "\n"

    try:
        cells = next(csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        raise InputError(
            "a quotation mark is not closed where its cell ends; the file may be cut off"
        ) from None
    return _rejoined(cells, delimiter)


def trial_cells(line: str, delimiter: str) -> list[str]:
    """A trial split of the start of a line, for telling what kind of line it is."""
    try:
        return split_line(line[:_TRIAL_LENGTH], delimiter)
    except InputError:
        return split_line(line[:_TRIAL_LENGTH].replace('"', ""), delimiter)


def _rejoined(cells: list[str], delimiter: str) -> list[str]:
    """Put Fortran's (1.0,2.0) together again after a split at commas."""
    joined: list[str] = []
    for cell in map(str.strip, cells):
        closes = delimiter == "," and cell.endswith((")", "]")) and _PAIR_END.fullmatch(cell)
        if closes and joined and _OPEN_PAIR.fullmatch(joined[-1]):
            joined[-1] += "," + cell
        else:
            joined.append(cell)
    return joined


def plain_row_reader(delimiter: str, width: int) -> Callable[[str], list[str] | None]:
    """A quick way to the cells of a plain line, as `read_record` finds them. Others give None.

    A plain line is what programs write: `width` cells of letters, digits and signs, perhaps padded
    or in quotes, of which one starts with a digit, and a newline. So it is no header or comment.
    """
    if delimiter not in DELIMITERS or width > _WIDEST_PLAIN_ROW:
        return lambda line: None
    word = r"[+-]?+[A-Za-z0-9._][A-Za-z0-9._/+-]*+"
    has_number = rf"(?=(?:[^\n{delimiter}]*+[{delimiter}])*? *+[0-9])"
    if delimiter == SPACES:
        cell = rf'(?:(?!I){word}|"{word}")'  # Mathematica's 2. I is one cell
        row = rf" *+{cell}(?: ++{cell}){{{width - 1}}} *+"
    else:
        cell = rf' *+(?>(?:{word}|"{word}")?) *+'
        row = rf"{cell}(?:[{delimiter}]{cell}){{{width - 1}}}"
        bare = re.escape(delimiter).join(["[A-Za-z0-9._/+-]++"] * width)
        row = rf"(?:(?!/){bare}|{row})"  # the commonest form first, since it is matched faster
    is_plain = re.compile(rf"{has_number}{row}\n").match

    def cells(line: str) -> list[str] | None:
        if not is_plain(line):
            return None
        line = line[:-1].replace('"', "")
        return line.split() if delimiter == SPACES else line.replace(" ", "").split(delimiter)

    return cells


def read_record(
    number: int, line: str, delimiter: str, following: Iterator[tuple[int, str]], source: FilePath
) -> Record:
    """The row that starts on a line that is not empty. A comment has no cells."""
    if is_comment(line):
        return Record(number, line, [])
    try:
        cells = split_line(line, delimiter, (more.removesuffix("\n") for _, more in following))
    except InputError as error:
        raise at_line(source, number, error) from None
    if any("\n" in cell and cell.count(delimiter) >= len(cells) - 1 for cell in cells):
        raise at_line(source, number, "a quotation mark here takes in the rows below; remove it")
    return Record(number, line, cells)


def records(lines: list[str], start: int, delimiter: str, source: FilePath) -> Iterator[Record]:
    """The rows from `lines[start]` on, without the empty lines."""
    numbered = enumerate(lines[start:], start + 1)
    for number, line in numbered:
        if not is_empty(line):
            yield read_record(number, line, delimiter, numbered, source)
