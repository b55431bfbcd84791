"""Titles and comments: they are skipped without being interpreted, and shown to the user.

The one exception is a title that states a factor, which is refused.
"""

import re
from collections.abc import Iterable
from decimal import Decimal

from oracle.errors import InputError
from oracle.exact.language.typography import plain_signs
from oracle.files.delimited import declared_delimiter, is_comment, is_empty, uncommented
from oracle.files.display import listed, shortened
from oracle.files.numbers import read_number
from oracle.files.text import FilePath, at_line, quoted

_LONGEST = 2000  # of the start and of the end of a line that are searched
_MOST_SHOWN = 20  # of lines, and of columns
_LONGEST_SHOWN = 200  # of one line

_ONE = r"1(?>(?:\.0*+)?)(?![.,]?[0-9]|e[-+]?[0-9]|/[0-9(√]|/sqrt)"  # also that of 1 MHz and 1/s
_AMOUNT = rf"(?!{_ONE})[-(]*+(?:\.?[0-9]|sqrt|√|(?:hbar|ħ|ℏ) ?/)"
_TIMES = r"(?:\*|(?<![a-z])x|\btimes)"
_STATED_FACTOR = re.compile(
    rf"(?:^\(?(?:\*|x |times)|\b(?:values?|entries) {_TIMES}) ?{_AMOUNT}(?!\S* [a-z])"
    rf"|(?<![0-9] )(?<![\w*])[x*] ?(?:10\^|1e[-+]?[0-9]|100++\b)"
    rf"|(?:\b(?:multipl(?:y|ied)|divided?|scaled?) by|\bunits of"
    rf"|^(?:common |overall |pre)?(?:scale|(?:scale.|scaling.)?factor))[ :=,;]++{_AMOUNT}"
)
_OPEN_PRODUCT = re.compile(r"[^*]*[^*] \*|[^*]*[0-9)]\*|.*=.*[\w)] \*")
_LOOSE_SIGN = re.compile(rf"(?<![^ ,;]){_TIMES} ?{_AMOUNT}|^/|[0-9)] ?{_TIMES}(?![^ ,;])")
_IMAGINARY_PART = re.compile(r"(?:\w+_)?(?:im|imag|imaginary)(?:_?part)?", re.IGNORECASE)


class SkippedTextWarning(UserWarning):
    """A file held text that was not read, and that may tell what its numbers mean."""


def plain_words(line: str) -> str:
    """A line in lower case and ASCII signs, without its comment mark, quotes and empty cells."""
    if len(line) > 2 * _LONGEST:
        line = f"{line[:_LONGEST]} {line[-_LONGEST:]}"
    words = plain_signs(uncommented(line)).lower().replace('"', "").removesuffix("*)")
    return " ".join(words.split()).strip(",;| ")


def _is_amount(words: str) -> bool:
    """A whole number alone is a size or a count, and I or 3j is a name."""
    if re.fullmatch(r"[0-9]+(?:-?j)?|[a-z ]+", words):
        return False
    amount = re.sub(r" ?(?:\*|x|times|:)$", "", re.sub(r"\bhbar\b|[ħℏ](?=.)", "1", words))
    try:
        return not amount.isalpha() and read_number(amount).value is not None
    except InputError:
        return words == "-"


def _factor_refusal(title: str, number: int, source: FilePath) -> InputError:
    cause = (
        f"{quoted(title.strip().strip(',;'))} states a factor; multiply it into the numbers, or "
        "start the line with # if it is only a title"
    )
    return at_line(source, number, cause)


def require_no_stated_factor(headings: str, number: int, source: FilePath) -> None:
    if _STATED_FACTOR.search(plain_words(headings)):
        raise _factor_refusal(headings, number, source)


def require_harmless_title(title: str, number: int, source: FilePath) -> None:
    words = plain_words(title)
    if _is_amount(words) or _OPEN_PRODUCT.fullmatch(words) or _STATED_FACTOR.search(words):
        raise _factor_refusal(title, number, source)


def _as_title(name: str, value: object) -> str:
    return f"{name}: {value}" if isinstance(value, str | int | Decimal) else name


def require_harmless_member(name: str, value: object, source: FilePath) -> None:
    """A member of a JSON object, or a variable of a MAT-file, is a title with its value."""
    title = _as_title(name, value)
    is_part = title == name and _IMAGINARY_PART.fullmatch(name[:_LONGEST])
    if is_part or _STATED_FACTOR.search(plain_words(title)):
        raise InputError(
            f"{source} also holds {quoted(name)}, which gives a factor or a part of the numbers; "
            "work it into them, and remove it"
        )


def require_no_factor(row: str, number: int, source: FilePath) -> None:
    """Name a factor as the cause, if one spoils a row of entries by standing beside or below."""
    words = plain_words(row)
    if _STATED_FACTOR.search(words) or _LOOSE_SIGN.search(words):
        cause = f"{quoted(row.strip())} holds a factor; multiply it into the entries, and remove it"
        raise at_line(source, number, cause)


class Skipped:
    """What a reader passed over. Of its lines only the first few are kept."""

    def __init__(self) -> None:
        self._lines: dict[str, int | None] = {}  # each text, and the first line that has it
        self._unshown = 0
        self._columns: dict[str, None] = {}
        self._doubts: dict[str, None] = {}

    def add_line(self, line: str, number: int, source: FilePath) -> None:
        """A comment, or a title, which is refused if it states a factor."""
        if is_empty(uncommented(line)) or declared_delimiter(line):
            return
        if not is_comment(line):
            require_harmless_title(line, number, source)
        self.add_text(line, number)

    def add_lines(self, text: str, source: FilePath) -> None:
        for number, line in enumerate(text.split("\n"), 1):
            self.add_line(line, number, source)

    def add_member(self, name: str, value: object, source: FilePath) -> None:
        require_harmless_member(name, value, source)
        self.add_text(_as_title(name, value))

    def add_text(self, text: str, number: int | None = None) -> None:
        shown = shortened(" ".join(text.split()).strip(",; "), _LONGEST_SHOWN)
        if len(self._lines) < _MOST_SHOWN or shown in self._lines:
            self._lines.setdefault(shown, number)
        else:
            self._unshown += 1

    def add_columns(self, names: Iterable[str]) -> None:
        self._columns |= dict.fromkeys(names)

    def add_doubt(self, sentence: str) -> None:
        """A choice that the reader made, and that the user should know of."""
        self._doubts[sentence] = None

    def notes(self) -> tuple[str, ...]:
        notes = list(self._doubts)
        if self._columns:
            notes.append(f"Columns that were not read: {listed(list(self._columns), _MOST_SHOWN)}.")
        if self._lines:
            lines = ", ".join(
                f"{text!r} (line {number})" if number else repr(text)
                for text, number in self._lines.items()
            )
            more = f" and {self._unshown:,} more" if self._unshown else ""
            notes.append(f"Text that was skipped, and not applied to the numbers: {lines}{more}.")
        return tuple(notes)
