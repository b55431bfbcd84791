"""Reading back the results that `--json` saved."""

import sys
from base64 import b64decode
from dataclasses import MISSING, fields, is_dataclass
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, NoReturn, get_args, get_origin

from oracle.errors import InputError
from oracle.files.text import read_json
from oracle.reporting.formats.json import ENTRIES_KEY, SCHEMA_VERSION
from oracle.reporting.model import Comparison, Entry, Report, Result

_KINDS = {str: "text", int: "a whole number", float: "a number", list: "a list", dict: "an object"}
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
    reports = []
    for part in _expect(document.get("results"), list, "results"):
        report = _result(part)
        if not isinstance(report, Report) or report.command != "check":
            _refuse("results", "a list of results of check")
        reports.append(report)
    return Comparison(tuple(reports))


def _report(document: dict[str, Any]) -> Report:
    command = _value(document.get("command"), Literal[*ENTRIES_KEY], "command")
    key = ENTRIES_KEY[command]
    saved = _expect(document.pop(key, None), dict if command == "check" else list, key)
    named = saved.items() if command == "check" else enumerate(saved)
    entries = tuple(_entry(entry, f"{key}[{name!r}]") for name, entry in named)
    if command == "check" and list(saved) != [entry.id for entry in entries]:
        raise InputError("a function is filed under another name than its id")
    report: Report = _record(document, Report, "", entries=entries)
    return report


def _entry(saved: Any, where: str) -> Entry:
    kind = Entry.__annotations__["outcome"]
    outcome = _value(_expect(saved, dict, where).pop("verdict", None), kind, f"{where}.verdict")
    entry: Entry = _record(saved, Entry, f"{where}.", outcome=outcome)
    return entry


def _record(saved: dict[str, Any], kind: Any, where: str, **known: Any) -> Any:
    """A field with a default may be absent, so that old results open after the model has grown."""
    for field in fields(kind):
        if field.name == "data":
            known["data"] = saved  # What is left of it, once the loop has taken the rest.
        elif field.name in known:
            continue
        elif field.name in saved:
            known[field.name] = _value(saved.pop(field.name), field.type, where + field.name)
        elif field.default is MISSING:
            raise InputError(f"the field {where}{field.name} is missing")
    return kind(**known)


def _value(saved: Any, kind: Any, where: str) -> Any:
    """`saved` as the model's type `kind`."""
    origin, parts = get_origin(kind), get_args(kind)
    if origin is UnionType and parts[1] is NoneType:
        return None if saved is None else _value(saved, parts[0], where)
    if origin is Literal:
        return saved if saved in parts else _refuse(where, f"one of {', '.join(parts)}")
    if origin is dict:
        members = _expect(saved, dict, where).items()
        return {name: _value(item, parts[1], f"{where}[{name!r}]") for name, item in members}
    if origin is tuple:
        items = _expect(saved, list, where)
        kinds = parts[:1] * len(items) if parts[-1] is ... else parts
        if len(kinds) != len(items):
            _refuse(where, f"a list of {len(kinds)}")
        return tuple(_value(item, kinds[n], f"{where}[{n}]") for n, item in enumerate(items))
    if is_dataclass(kind):
        return _record(_expect(saved, dict, where), kind, f"{where}.")
    if kind is bytes:
        return _png(_expect(saved, str, where), where)
    if kind is float and type(saved) is int:
        return saved
    return _expect(saved, kind, where)


def _png(text: str, where: str) -> bytes:
    try:
        png = b64decode(text, validate=True)
    except ValueError:
        png = b""
    return png if png.startswith(_PNG_SIGNATURE) else _refuse(where, "a PNG image in base64")


def _expect(saved: Any, kind: type, where: str) -> Any:
    return saved if type(saved) is kind else _refuse(where, _KINDS[kind])


def _refuse(where: str, expected: str) -> NoReturn:
    raise InputError(f"the field {where} should be {expected}")
