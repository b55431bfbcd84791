"""The rows of a file of results, as named cells: delimited text, a workbook, or JSON."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any

from oracle.conformance.calls.arguments import nested
from oracle.conformance.functions import FUNCTIONS
from oracle.errors import InputError
from oracle.files.long_text import LongText
from oracle.files.remarks import Skipped, require_harmless_member
from oracle.files.tables import Row, Table, workbook_tables
from oracle.files.text import JsonCursor, at_line, parse_json, quoted
from oracle.files.workbooks import is_workbook

REAL = ("value", "real", "re", "value_real", "value_re")
IMAGINARY = ("imag", "im", "imaginary", "value_imag", "value_im")
NO_NUMBER = ("error", "unsupported")
NOT_PLAIN = {*REAL[1:], *IMAGINARY, *NO_NUMBER, "error_estimate"}
_PARAMETERS = dict.fromkeys(name for function in FUNCTIONS.values() for name in function.parameters)
_COLUMNS = ("function", *_PARAMETERS, *REAL, *IMAGINARY, *NO_NUMBER, "error_estimate")
_READ = {*_COLUMNS, "args"}
_JSON_START = re.compile(r'\s*(?:\{\s*["}]|\[\s*[{\]])')
_WHOLE_ROW = re.compile(r'\s*+\{(?!.*"(?:results|schema)").*\}\s*+')
_LIST_OF_OBJECTS = re.compile(r"\s*+\[\s*+\{")


@dataclass(frozen=True)
class _JsonRow:
    """As a `Row`, but a cell may also be nested lists of texts."""

    cells: dict[str, Any]
    error: Callable[[InputError], InputError]
    decimal_mark = None


ResultRow = Row | _JsonRow


def _json_text(leaf: Any) -> str:
    if isinstance(leaf, dict) and leaf.keys() == {"re", "im"}:
        return f"({_json_text(leaf['re'])},{_json_text(leaf['im'])})"
    return "null" if leaf is None else str(Decimal(leaf) if type(leaf) is int else leaf)


class ResultFile:
    """Only a JSON document and the sheets of a workbook are held whole, and those as text."""

    def __init__(self, path: Path) -> None:
        self._path, self.skipped = path, Skipped()
        self.share_read: Callable[[], float] = lambda: 0.0

    def rows(self) -> Iterator[ResultRow]:
        if is_workbook(self._path):
            tables = workbook_tables(self._path, _COLUMNS, self.skipped)
            self.share_read = lambda: sum(each.text.share_read for each in tables) / len(tables)
            return (row for table in tables for row in table.rows(self.skipped))
        text = LongText.of_file(self._path)
        self.share_read = lambda: text.share_read
        start = next(filter(str.strip, text.again().pieces()), "")
        if not _JSON_START.match(start) and self._path.suffix.lower() not in (".json", ".jsonl"):
            return Table(text, _COLUMNS).rows(self.skipped)
        if start.lstrip().startswith("{") and _starts_with_row(text.again()):
            return self._json_lines(text)
        return self._json_document(JsonCursor("".join(text.pieces()), self._path, exact=True))

    def _json_lines(self, text: LongText) -> Iterator[_JsonRow]:
        for number, line in enumerate(text.lines(), 1):
            if not line.isspace():
                refusal = partial(at_line, self._path, number)
                try:
                    item = parse_json(line.removesuffix("\n"), "", exact=True)
                except InputError as error:
                    raise refusal(type(error)(str(error).removeprefix(", line 1: "))) from None
                yield self._json_row(item, refusal)

    def _json_document(self, cursor: JsonCursor) -> Iterator[_JsonRow]:
        def in_row(number: int, cause: InputError) -> InputError:
            return type(cause)(f"{self._path}, row {number}: {cause}")

        self.share_read = lambda: cursor.position / len(cursor.text)
        number = 0
        for number, item in enumerate(self._json_items(cursor), 1):
            yield self._json_row(item, partial(in_row, number))
        cursor.require_end()
        if not number:
            cause = 'it should be a list of objects, or have such a list "results"'
            raise InputError(f"{self._path} holds no rows: {cause}")

    def _json_items(self, cursor: JsonCursor) -> Iterator[Any]:
        if cursor.next_sign() == "[":
            yield from cursor.items()
        elif cursor.next_sign() == "{":
            has_rows = False
            for name in cursor.member_names():
                may_be_rows = name in ("results", "vectors") and not has_rows
                if may_be_rows and _LIST_OF_OBJECTS.match(cursor.text, cursor.position):
                    has_rows = True
                    yield from cursor.items()
                else:
                    self._pass_over(name, cursor.value())
        else:
            cursor.value()

    def _pass_over(self, name: str, member: Any) -> None:
        path = self._path
        if name == "schema":
            if member != 1:
                raise InputError(f"{path} has schema {quoted(str(member))}; only 1 is known")
            return
        if isinstance(member, list) and any(isinstance(x, dict) and "value" in x for x in member):
            raise InputError(f'{path} has rows in {quoted(name)}; put all in one list "results"')
        require_harmless_member(name, member, path)
        self.skipped.add_columns([name])

    def _json_row(self, item: Any, refusal: Callable[[InputError], InputError]) -> _JsonRow:
        if not isinstance(item, dict):
            raise refusal(InputError('a row is an object with "function", "args" and "value"'))
        named = item["args"] if isinstance(item.get("args"), dict) else {}
        cells = {}
        for key, value in (item | named).items():
            name = key if key in _READ else key.strip().lower()
            is_silent = name in NOT_PLAIN and (value is None or value is False or value in ([], {}))
            if name not in _READ:
                self.skipped.add_columns([name])
            elif not (named and key == "args") and not is_silent:
                cells[name] = nested(_json_text, value)
        return _JsonRow(cells, refusal)


def _starts_with_row(text: LongText) -> bool:
    """Whether the first line is an object of its own, as in JSON lines."""
    return bool(_WHOLE_ROW.fullmatch(next(line for line in text.lines() if not line.isspace())))
