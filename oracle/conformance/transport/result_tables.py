"""Tables of results that a user's program wrote, as delimited text or JSON."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any

from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.case import Case, checked_case, nested, read_arguments, split_brackets
from oracle.conformance.calls.values import as_values, from_text, rectangular, wide_arithmetic
from oracle.conformance.functions import FUNCTIONS, Function, function_named
from oracle.conformance.judging.translation import Translation, declared
from oracle.conformance.search.settings import Settings
from oracle.errors import InputError, OracleError
from oracle.files.tables import parse_table
from oracle.files.text import at_line, parse_json, quoted, read_text

_REAL = ("value", "real", "re", "value_real", "value_re")
_IMAGINARY = ("imag", "im", "imaginary", "value_imag", "value_im")
_PARAMETERS = dict.fromkeys(name for function in FUNCTIONS.values() for name in function.parameters)
_COLUMNS = ("function", *_PARAMETERS, *_REAL, *_IMAGINARY)
_NO_NUMBER = ("error", "unsupported")
_JSON_START = re.compile(r'\s*(?:\{\s*["}]|\[\s*[{\]])')


@dataclass(frozen=True)
class _Row:
    """Each cell is a text, or nested lists of texts."""

    cells: dict[str, Any]
    refusal: Callable[[InputError], InputError]
    mark: str | None = None

    @contextmanager
    def blamed(self) -> Iterator[None]:
        try:
            yield
        except OracleError as error:
            cause = error if isinstance(error, InputError) else InputError(str(error))
            raise self.refusal(cause) from None


def _json_text(leaf: Any) -> str:
    if isinstance(leaf, dict) and leaf.keys() == {"re", "im"}:
        return f"({_json_text(leaf['re'])},{_json_text(leaf['im'])})"
    return "null" if leaf is None else str(Decimal(leaf) if type(leaf) is int else leaf)


def _json_row(item: Any, refusal: Callable[[InputError], InputError]) -> _Row:
    if not isinstance(item, dict):
        raise refusal(InputError('a row is an object with "function", "args" and "value"'))
    named = item["args"] if isinstance(item.get("args"), dict) else {}
    cells = {
        (key if key in _COLUMNS else key.strip().lower()): nested(_json_text, value)
        for key, value in (item | named).items()
        if not (named and key == "args") and not (key in _NO_NUMBER and value is None)
    }
    for word in _NO_NUMBER:
        if word in cells:
            cells["value"] = word
    return _Row(cells, refusal)


def _json_rows(text: str, path: Path) -> list[_Row]:
    def in_row(number: int, cause: InputError) -> InputError:
        return type(cause)(f"{path}, row {number}: {cause}")

    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    if re.fullmatch(r"\s*\{.*\}\s*", lines[0][1]) and not re.search(
        '"(results|schema)"', lines[0][1]
    ):
        return [
            _json_row(_json_line(path, *line), partial(at_line, path, line[0])) for line in lines
        ]
    items = parse_json(text, path, exact=True)
    if isinstance(items, dict):
        if items.get("schema", 1) != 1:
            raise InputError(f"{path} has schema {quoted(str(items['schema']))}; only 1 is known")
        items = items.get("results", items.get("vectors"))
    if not isinstance(items, list) or not items:
        raise InputError(f'{path} holds no rows: it should be a list, or have a list "results"')
    return [_json_row(item, partial(in_row, number)) for number, item in enumerate(items, 1)]


def _json_line(path: Path, number: int, line: str) -> Any:
    try:
        return parse_json(line, "", exact=True)
    except InputError as error:
        raise at_line(path, number, type(error)(str(error).removeprefix(", line 1: "))) from None


def _rows(path: Path) -> list[_Row]:
    text = read_text(path)
    if _JSON_START.match(text) or path.suffix.lower() in (".json", ".jsonl"):
        return _json_rows(text, path) if text.strip() else parse_json(text, path)
    return [
        _Row(row.cells, row.error, row.decimal_mark) for row in parse_table(text, path, _COLUMNS)
    ]


def _function(row: _Row, settings: Settings) -> Function:
    if "function" in row.cells:
        return function_named(str(row.cells["function"]))
    if len(settings.only) != 1:
        raise InputError("the function is missing; name it in a column 'function', or with --only")
    return FUNCTIONS[settings.only[0]]


def _cell(row: _Row, names: tuple[str, ...]) -> Any:
    found = [name for name in names if name in row.cells]
    if len(found) > 1:
        raise InputError(f"it has both {found[0]} and {found[1]}; keep one")
    cell = row.cells[found[0]] if found else None
    return split_brackets(cell) if isinstance(cell, str) else cell


def _case(row: _Row, function: Function, translation: Translation) -> Case:
    names = function.parameters
    if (texts := row.cells.get("args")) is None:
        # Headers may be in any case, so J is j unless the function has both.
        spellings = [(name, "J") if name == "j" and "J" not in names else (name,) for name in names]
        texts = [_cell(row, spelling) for spelling in spellings]
    arguments = read_arguments(function, texts, translation.reordered(function.kinds), row.mark)
    try:
        arguments = translation.read(arguments)
    except InputError:
        raise
    except (ValueError, IndexError, TypeError):
        raise InputError("an array has the wrong shape for the conventions declared") from None
    return checked_case(function, arguments)


def _answer(row: _Row) -> Answer:
    real, imaginary = _cell(row, _REAL), _cell(row, _IMAGINARY)
    if real is None:
        raise InputError("the value is missing; it belongs in a column 'value'")
    if isinstance(real, str) and real.lower() in _NO_NUMBER:
        return Answer(real.lower(), text="an error, as the table says")
    value, *rest = (
        rectangular(nested(lambda text: from_text(text, row.mark), cell))
        for cell in (real, imaginary)
        if cell is not None
    )
    if rest and rest[0].shape != value.shape:
        raise InputError("the real and imaginary parts differ in shape")
    return Answer("value", as_values(value + 1j * rest[0]) if rest else value)


@wide_arithmetic()
def read_results(
    path: Path, settings: Settings
) -> tuple[list[tuple[Case, Answer]], dict[str, Translation]]:
    """Every row, in our conventions, and the conventions declared for each function."""
    rows, functions = _rows(path), []
    for row in rows:
        with row.blamed():
            functions.append(_function(row, settings))
    translations = declared(settings.conventions, list(dict.fromkeys(functions)))
    observed = []
    for row, function in zip(rows, functions, strict=True):
        translation = translations[function.name]
        with row.blamed():
            case = _case(row, function, translation)
            answer = translation.restore(case.arguments, _answer(row))
        observed.append((case, answer if translation.covers(case) else Answer("unsupported")))
    return observed, translations
