"""Tables of results that a user's program wrote, read a block of rows at a time."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from oracle.bounds import limit
from oracle.conformance.calls.answer import Answer, claimed_status
from oracle.conformance.calls.arguments import Arguments, nested
from oracle.conformance.calls.function import Function
from oracle.conformance.calls.values import as_values, from_text, rectangular, wide_arithmetic
from oracle.conformance.functions import FUNCTIONS, function_named
from oracle.conformance.judging.translation import Translation, declared
from oracle.conformance.transport.notation import read_arguments, require_defined, split_brackets
from oracle.conformance.transport.result_rows import (
    IMAGINARY,
    NO_NUMBER,
    NOT_PLAIN,
    REAL,
    ResultFile,
    ResultRow,
)
from oracle.errors import InputError, OracleError
from oracle.files.text import quoted

_BLOCK_ROWS = 4000
_BLOCK_ROWS_WITH_ARRAYS = 50  # One such row may hold thousands of numbers.
_EITHER_D = re.compile("wigner[-_ ]d", re.IGNORECASE)
# A double as programs print it, which no reader could take for anything else.
_PLAIN_DOUBLE = re.compile(
    r"-?(?:0|0\.0{0,9}[0-9]{1,18}|[0-9]{1,2}\.[0-9]{4,18}|[0-9]\.[0-9]{4,18}[eE][+-]?[0-9]{1,2})"
)


@dataclass
class Answered:
    """Rows of one function, in our conventions."""

    calls: list[Arguments] = field(default_factory=list)
    answers: list[Answer] = field(default_factory=list)


def _function_name(row: ResultRow, only: Sequence[str]) -> str:
    if "function" in row.cells:
        name = str(row.cells["function"])
        if name not in FUNCTIONS and _EITHER_D.fullmatch(name):  # Its case tells nothing.
            has_three_angles = "alpha" in row.cells or len(row.cells.get("args", ())) == 6
            return "wigner_D" if has_three_angles else "wigner_d"
        return function_named(name).name
    if len(only) != 1:
        raise InputError("the function is missing; name it in a column 'function', or with --only")
    return only[0]


def _cell(row: ResultRow, names: tuple[str, ...]) -> Any:
    found = [name for name in names if name in row.cells]
    if len(found) > 1:
        raise InputError(f"it has both {found[0]} and {found[1]}; keep one")
    cell = row.cells[found[0]] if found else None
    return split_brackets(cell) if isinstance(cell, str) else cell


def _remark(row: ResultRow, name: str) -> Any:
    """The cell of a column beside the value: a number if it is one, else as it stands."""
    if not isinstance(cell := row.cells.get(name), str):
        return cell
    if re.fullmatch(r"[+-]?[0-9]{1,18}", cell):
        return int(cell)
    try:
        return (
            abs(float(from_text(cell, row.decimal_mark).real))
            if cell[:1] in "0123456789.+-"
            else cell
        )
    except OracleError:
        return cell


def _answer(row: ResultRow, is_one_complex_number: bool) -> Answer:
    real, imaginary = _cell(row, REAL), _cell(row, IMAGINARY)
    remarks = {word: _remark(row, word) for word in NO_NUMBER}
    if isinstance(real, str) and real.lower() in NO_NUMBER:
        remarks[real.lower()] = True
    if real is not None or remarks["unsupported"] != "":
        remarks["value"] = real
    if word := claimed_status(remarks, real not in (None, "null")):
        said = str(row.cells.get(word, "")) or word
        return Answer(word, text=f"{quoted(said)}, as the table says")
    if real is None:
        raise InputError("the value is missing; it belongs in a column 'value'")
    mark = row.decimal_mark
    value, *rest = (
        rectangular(nested(lambda text: from_text(text, mark), cell))
        for cell in (real, imaginary)
        if cell is not None
    )
    if is_one_complex_number and value.shape == (2,) and not rest:
        value, *rest = map(as_values, value)
    if rest and rest[0].shape != value.shape:
        raise InputError("the real and imaginary parts differ in shape")
    answer = Answer("value", as_values(value + 1j * rest[0]) if rest else value)
    if not value.ndim and not rest and value[()] == (double := float(value[()].real)):
        answer = Answer("value", doubles=double)
    estimates = (_remark(row, name) for name in ("error_estimate", "error"))
    answer.estimate = next((each for each in estimates if type(each) is float), None)
    return answer


class _RowReader:
    """Reads the rows of one function. Most cells of a long table repeat, and are read once."""

    def __init__(self, function: Function, translation: Translation) -> None:
        self._function, self._translation = function, translation
        self._kinds = translation.reordered(function.kinds)
        has_arrays = function.takes_arrays or function.result not in ("real", "complex")
        self.block_rows = _BLOCK_ROWS_WITH_ARRAYS if has_arrays else _BLOCK_ROWS
        self._known: dict[str, int] = {}
        self._largest = 2 * limit(function.limit)
        # wigner_d with Euler angles beside it is wigner_D that a program put in lower case.
        twins = (f for f in FUNCTIONS.values() if f.name.lower() == function.name.lower())
        self._foreign = {
            p: f.name for f in twins for p in f.parameters if p not in function.parameters
        }

    def _seen_before(self, row: ResultRow) -> Arguments | None:
        cells, known, count = row.cells, self._known, len(self._function.momenta)
        try:
            texts = cells.get("args") or [cells[name] for name in self._function.parameters]
            momenta = [known[text] for text in texts[:count]]
            if len(texts) == len(self._kinds) and all(map(_PLAIN_DOUBLE.fullmatch, texts[count:])):
                return (*momenta, *map(float, texts[count:]))
        except (KeyError, TypeError):
            pass
        return None

    def _as_written(self, row: ResultRow) -> Arguments:
        function, names = self._function, self._function.parameters
        is_plain = not function.takes_arrays and self._kinds == function.kinds
        if (
            is_plain
            and isinstance(row.cells.get("args", []), list)
            and (seen := self._seen_before(row))
        ):
            return seen
        if (texts := row.cells.get("args")) is None:
            # Headers may be in any case, so J is j unless the function has both.
            alone = not {"j", "J"} <= set(names)
            texts = [
                _cell(row, ("j", "J") if name in "jJ" and alone else (name,)) for name in names
            ]
        arguments = read_arguments(function, texts, self._kinds, row.decimal_mark)
        if is_plain:
            self._known |= {texts[index]: arguments[index] for index in function.momenta}
        return arguments

    def call(self, row: ResultRow) -> Arguments:
        for name, twin in self._foreign.items():
            if _remark(row, name) and row.cells[name] != "NA":  # R's empty cell
                raise InputError(f"{self._function.name} takes no {name}; is {twin} meant?")
        arguments = self._as_written(row)
        try:
            arguments = self._translation.read(arguments)
        except InputError:
            raise
        except (ValueError, IndexError, TypeError):
            raise InputError("an array has the wrong shape for the conventions declared") from None
        require_defined(self._function, arguments, self._largest)
        return arguments

    def answer(self, row: ResultRow, arguments: Arguments) -> Answer:
        text = row.cells.get("value")
        is_plain = type(text) is str and NOT_PLAIN.isdisjoint(row.cells)
        if is_plain and _PLAIN_DOUBLE.fullmatch(str(text)):
            answer = Answer("value", doubles=float(str(text)))
        else:
            answer = _answer(row, self._function.result == "complex")
        return self._translation.declined(arguments) or self._translation.restore(arguments, answer)


class Results:
    """A table of results. `notes` is complete once `blocks` is exhausted."""

    def __init__(self, path: Path, only: Sequence[str], conventions: Iterable[str]) -> None:
        self._file, self._only, self._conventions = ResultFile(path), only, tuple(conventions)
        self._readers: dict[str, _RowReader] = {}

    @property
    def notes(self) -> tuple[str, ...]:
        return self._file.skipped.notes()

    @property
    def share_read(self) -> float:
        return self._file.share_read()

    def blocks(self) -> Iterator[tuple[str, Answered]]:
        """A function's name and some of its rows. Each function's rows come in the file's order."""
        rows = self._file.rows()
        while found := self._next_blocks(rows):
            yield from found.items()
        # Only now is it known whether each convention fits a function of the table.
        declared(self._conventions, [FUNCTIONS[name] for name in self._readers])

    @wide_arithmetic()
    def _next_blocks(self, rows: Iterator[ResultRow]) -> dict[str, Answered]:
        found: dict[str, Answered] = {}
        for row in rows:
            try:
                name = _function_name(row, self._only)
            except OracleError as error:
                raise _blamed(row, error) from None
            reader = self._readers.get(name) or self._new_reader(FUNCTIONS[name])
            block = found.get(name) or found.setdefault(name, Answered())
            try:
                block.calls.append(arguments := reader.call(row))
                block.answers.append(reader.answer(row, arguments))
            except OracleError as error:
                raise _blamed(row, error) from None
            if len(block.calls) == reader.block_rows:
                break
        return found

    def _new_reader(self, function: Function) -> _RowReader:
        # A convention that does not fit this function may be meant for a later one.
        translations = declared(self._conventions, [function, *FUNCTIONS.values()])
        reader = self._readers[function.name] = _RowReader(function, translations[function.name])
        return reader


def _blamed(row: ResultRow, error: OracleError) -> InputError:
    return row.error(error if isinstance(error, InputError) else InputError(str(error)))


def read_results(path: Path, only: Sequence[str], conventions: Iterable[str]) -> Results:
    return Results(path, only, conventions)
