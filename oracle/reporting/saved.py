"""Reading back the results that `--json` saved."""

import sys
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from oracle.errors import InputError
from oracle.files.text import read_json
from oracle.reporting.formats.json import ENTRIES_KEY, SCHEMA_VERSION
from oracle.reporting.model import Command, Comparison, Entry, Outcome, Report, Result

_Record = TypeVar("_Record", Entry, Report)
_PNG_SIGNATURE = b"\x89PNG\r\n\x1a\n"


def load(path: Path) -> Result:
    document = read_json(path)
    try:
        _require_doubles(document)
        return _result(document)
    except InputError as error:
        raise InputError(f"cannot use {path}: {error}") from None


def _require_doubles(saved: Any) -> None:
    if isinstance(saved, dict | list):
        for item in saved.values() if isinstance(saved, dict) else saved:
            _require_doubles(item)
    elif isinstance(saved, int | float) and not abs(saved) <= sys.float_info.max:
        raise InputError("it holds NaN, an infinity or a number too large for a double")


def _result(document: Any) -> Result:
    if not isinstance(document, dict) or not {"schema", "verdict"} <= document.keys():
        raise InputError("it is not a result that spin-oracle saved with --json")
    schema, verdict = document.pop("schema"), document.pop("verdict")
    if type(schema) is not int or schema != SCHEMA_VERSION:
        raise InputError(
            f"it has schema {schema!r:.30}, and this release reads schema {SCHEMA_VERSION}; "
            "a later spin-oracle may read it"
        )
    result = _comparison(document) if document.get("command") == "report" else _report(document)
    if verdict != result.verdict:
        raise InputError(f"its verdict is {verdict!r:.30}, but its entries say {result.verdict!r}")
    return result


def _comparison(document: dict[str, Any]) -> Comparison:
    parts = list(map(_result, _converted(document.get("results"), list[Any], "results")))
    reports = [part for part in parts if isinstance(part, Report) and part.command == "check"]
    if len(reports) < len(parts):
        raise InputError("the field results should be a list of results of check")
    return Comparison(tuple(reports))


def _report(document: dict[str, Any]) -> Report:
    command = _converted(document.get("command"), Command, "command")
    key = ENTRIES_KEY[command]
    saved = _converted(document.pop(key, None), dict if command == "check" else list, key)
    named = saved.items() if command == "check" else enumerate(saved)
    entries = tuple(_entry(entry, f"{key}[{name!r}]") for name, entry in named)
    if command == "check" and list(saved) != [entry.id for entry in entries]:
        raise InputError("a function is filed under another name than its id")
    report = replace(_record(document | {"entries": []}, Report, "the result"), entries=entries)
    if not all(figure.png.startswith(_PNG_SIGNATURE) for figure in report.figures):
        raise InputError("a figure is not a PNG image")
    return report


def _entry(saved: Any, where: str) -> Entry:
    members = _converted(saved, dict, where)
    outcome = _converted(members.pop("verdict", None), Outcome, f"{where}.verdict")
    return _record(members | {"outcome": outcome}, Entry, where)


def _record(saved: dict[str, Any], kind: type[_Record], where: str) -> _Record:
    """Members that are no fields of the model are the command's own `data`."""
    names = {field.name for field in fields(kind)} - {"data"}
    data = {name: value for name, value in saved.items() if name not in names}
    record: _Record = _converted(saved | {"data": data}, kind, where)
    return record


def _converted(saved: Any, kind: Any, where: str) -> Any:
    try:
        return msgspec.convert(saved, kind)
    except msgspec.ValidationError as error:
        raise InputError(f"in {where}: {error}") from None
