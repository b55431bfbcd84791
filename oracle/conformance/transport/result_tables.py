"""Tables of results that a user's program wrote, as delimited text or JSON."""

import gc
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial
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
from oracle.errors import InputError, OracleError
from oracle.files.remarks import require_harmless
from oracle.files.tables import Row, is_workbook, parse_table, read_workbook_table
from oracle.files.text import at_line, parse_json, quoted, read_text

_REAL = ("value", "real", "re", "value_real", "value_re")
_IMAGINARY = ("imag", "im", "imaginary", "value_imag", "value_im")
_NO_NUMBER = ("error", "unsupported")
_PARAMETERS = dict.fromkeys(name for function in FUNCTIONS.values() for name in function.parameters)
_COLUMNS = ("function", *_PARAMETERS, *_REAL, *_IMAGINARY, *_NO_NUMBER, "error_estimate")
_READ = {*_COLUMNS, "args"}
_NOT_PLAIN = {*_REAL[1:], *_IMAGINARY, *_NO_NUMBER, "error_estimate"}
_EITHER_D = re.compile("wigner[-_ ]d", re.IGNORECASE)
_JSON_START = re.compile(r'\s*(?:\{\s*["}]|\[\s*[{\]])')
# A double as programs print it, which no reader could take for anything else.
_PLAIN_DOUBLE = re.compile(
    r"-?(?:0|0\.0{0,9}[0-9]{1,18}|[0-9]{1,2}\.[0-9]{4,18}|[0-9]\.[0-9]{4,18}[eE][+-]?[0-9]{1,2})"
)


@dataclass(frozen=True)
class _JsonRow:
    """As a `Row`, but a cell may also be nested lists of texts."""

    cells: dict[str, Any]
    error: Callable[[InputError], InputError]
    decimal_mark: str | None = None
    unknown: tuple[str, ...] = ()


_Row = Row | _JsonRow


@dataclass
class Answered:
    """The rows of one function, in our conventions."""

    calls: list[Arguments] = field(default_factory=list)
    answers: list[Answer] = field(default_factory=list)


@dataclass(frozen=True)
class Results:
    rows: dict[str, Answered]
    unread_columns: tuple[str, ...]


def _json_text(leaf: Any) -> str:
    if isinstance(leaf, dict) and leaf.keys() == {"re", "im"}:
        return f"({_json_text(leaf['re'])},{_json_text(leaf['im'])})"
    return "null" if leaf is None else str(Decimal(leaf) if type(leaf) is int else leaf)


def _json_row(
    item: Any, refusal: Callable[[InputError], InputError], beside: tuple[str, ...] = ()
) -> _JsonRow:
    """`beside` names the members of the whole document that are not read."""
    if not isinstance(item, dict):
        raise refusal(InputError('a row is an object with "function", "args" and "value"'))
    named = item["args"] if isinstance(item.get("args"), dict) else {}
    cells = {}
    for key, value in (item | named).items():
        name = key if key in _COLUMNS else key.strip().lower()
        is_silent = name in _NOT_PLAIN and (value is None or value is False or value in ([], {}))
        if not (named and key == "args") and not is_silent:
            cells[name] = nested(_json_text, value)
    return _JsonRow(cells, refusal, None, (*beside, *(name for name in cells if name not in _READ)))


def _members_beside(document: dict[str, Any], rows: str, path: Path) -> tuple[str, ...]:
    others = {name: each for name, each in document.items() if name not in ("schema", rows)}
    for name, member in others.items():
        if isinstance(member, list) and any(isinstance(x, dict) and "value" in x for x in member):
            raise InputError(f"{path} has rows in {quoted(name)} too; move them to {quoted(rows)}")
        if isinstance(member, int | Decimal):
            require_harmless(f"# {name}: {member}", 1, path)
    return tuple(others)


def _json_rows(text: str, path: Path) -> list[_JsonRow]:
    def in_row(number: int, cause: InputError) -> InputError:
        return type(cause)(f"{path}, row {number}: {cause}")

    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    if re.fullmatch(r"\s*\{.*\}\s*", lines[0][1]) and not re.search(
        '"(results|schema)"', lines[0][1]
    ):
        return [
            _json_row(_json_line(path, *line), partial(at_line, path, line[0])) for line in lines
        ]
    items, beside = parse_json(text, path, exact=True), tuple[str, ...]()
    if isinstance(items, dict):
        if items.get("schema", 1) != 1:
            raise InputError(f"{path} has schema {quoted(str(items['schema']))}; only 1 is known")
        if (name := "results" if "results" in items else "vectors") in items:
            beside, items = _members_beside(items, name, path), items[name]
    if not isinstance(items, list) or not items:
        raise InputError(f'{path} holds no rows: it should be a list, or have a list "results"')
    return [
        _json_row(item, partial(in_row, number), beside) for number, item in enumerate(items, 1)
    ]


def _json_line(path: Path, number: int, line: str) -> Any:
    try:
        return parse_json(line, "", exact=True)
    except InputError as error:
        raise at_line(path, number, type(error)(str(error).removeprefix(", line 1: "))) from None


def _rows(path: Path) -> Sequence[_Row]:
    if is_workbook(path):
        return read_workbook_table(path, _COLUMNS)
    text = read_text(path)
    if _JSON_START.match(text) or path.suffix.lower() in (".json", ".jsonl"):
        return _json_rows(text, path) if text.strip() else parse_json(text, path)
    return parse_table(text, path, _COLUMNS)


def _function_name(row: _Row, only: Sequence[str]) -> str:
    if "function" in row.cells:
        name = str(row.cells["function"])
        if name not in FUNCTIONS and _EITHER_D.fullmatch(name):  # Its case tells nothing.
            has_three_angles = "alpha" in row.cells or len(row.cells.get("args", ())) == 6
            return "wigner_D" if has_three_angles else "wigner_d"
        return function_named(name).name
    if len(only) != 1:
        raise InputError("the function is missing; name it in a column 'function', or with --only")
    return only[0]


def _cell(row: _Row, names: tuple[str, ...]) -> Any:
    found = [name for name in names if name in row.cells]
    if len(found) > 1:
        raise InputError(f"it has both {found[0]} and {found[1]}; keep one")
    cell = row.cells[found[0]] if found else None
    return split_brackets(cell) if isinstance(cell, str) else cell


def _remark(row: _Row, name: str) -> Any:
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


def _answer(row: _Row, is_one_complex_number: bool) -> Answer:
    real, imaginary = _cell(row, _REAL), _cell(row, _IMAGINARY)
    remarks = {word: _remark(row, word) for word in _NO_NUMBER}
    if isinstance(real, str) and real.lower() in _NO_NUMBER:
        remarks[real.lower()] = True
    if real is not None or remarks["unsupported"] != "":
        remarks["value"] = real
    if word := claimed_status(remarks, real not in (None, "null")):
        said = str(row.cells.get(word, "")) or word
        return Answer(word, text=f"{quoted(said)}, as the table says")
    if real is None:
        raise InputError("the value is missing; it belongs in a column 'value'")
    value, *rest = (
        rectangular(nested(lambda text: from_text(text, row.decimal_mark), cell))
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
        self._known: dict[str, int] = {}
        self._largest = 2 * limit(function.limit)
        # wigner_d with Euler angles beside it is wigner_D that a program put in lower case.
        twins = (f for f in FUNCTIONS.values() if f.name.lower() == function.name.lower())
        self._foreign = {
            p: f.name for f in twins for p in f.parameters if p not in function.parameters
        }

    def _seen_before(self, row: _Row) -> Arguments | None:
        cells, known, count = row.cells, self._known, len(self._function.momenta)
        try:
            texts = cells.get("args") or [cells[name] for name in self._function.parameters]
            momenta = [known[text] for text in texts[:count]]
            if len(texts) == len(self._kinds) and all(map(_PLAIN_DOUBLE.fullmatch, texts[count:])):
                return (*momenta, *map(float, texts[count:]))
        except (KeyError, TypeError):
            pass
        return None

    def _as_written(self, row: _Row) -> Arguments:
        function, names = self._function, self._function.parameters
        is_plain = (
            row.decimal_mark != "," and not function.takes_arrays and self._kinds == function.kinds
        )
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

    def call(self, row: _Row) -> Arguments:
        for name, twin in self._foreign.items():
            if _remark(row, name):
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

    def answer(self, row: _Row, arguments: Arguments) -> Answer:
        text = row.cells.get("value")
        is_plain = (
            type(text) is str and row.decimal_mark != "," and _NOT_PLAIN.isdisjoint(row.cells)
        )
        if is_plain and _PLAIN_DOUBLE.fullmatch(str(text)):
            answer = Answer("value", doubles=float(str(text)))
        else:
            answer = _answer(row, self._function.result == "complex")
        return self._translation.declined(arguments) or self._translation.restore(arguments, answer)


def _blamed(row: _Row, error: OracleError) -> InputError:
    return row.error(error if isinstance(error, InputError) else InputError(str(error)))


@contextmanager
def _without_collecting_garbage() -> Iterator[None]:
    """Rows hold no cycles, and searching them for some would take a fifth of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@wide_arithmetic()
@_without_collecting_garbage()
def read_results(path: Path, only: Sequence[str], conventions: Iterable[str]) -> Results:
    rows, names = _rows(path), []
    try:
        for row in rows:
            names.append(_function_name(row, only))
    except OracleError as error:
        raise _blamed(row, error) from None
    found = {name: Answered() for name in dict.fromkeys(names)}
    translations = declared(conventions, [FUNCTIONS[name] for name in found])
    readers = {name: _RowReader(FUNCTIONS[name], translations[name]) for name in found}
    try:
        for row, name in zip(rows, names, strict=True):
            found[name].calls.append(arguments := readers[name].call(row))
            found[name].answers.append(readers[name].answer(row, arguments))
    except OracleError as error:
        raise _blamed(row, error) from None
    unread = dict.fromkeys(
        name for names in dict.fromkeys(row.unknown for row in rows) for name in names
    )
    return Results(found, tuple(unread))
