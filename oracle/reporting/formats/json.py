"""Results as strict JSON, in the layout that result.schema.json describes."""

import json
import math
from base64 import b64encode
from dataclasses import fields, is_dataclass
from typing import Any

from oracle.reporting.model import Comparison, Entry, Report, Result

SCHEMA_VERSION = 1
ENTRIES_KEY = {"verify": "laws", "prove": "laws", "paper": "claims", "check": "functions"}
_IF_ANY = ("objection", "fine_print", "profile")


def render(result: Result) -> str:
    return json.dumps(document(result), indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def document(result: Result) -> dict[str, Any]:
    head = {"schema": SCHEMA_VERSION, "verdict": result.verdict}
    if isinstance(result, Comparison):
        return head | {"command": "report", "results": list(map(document, result.reports))}
    common = head | _fields(result, "entries", "data")
    return _beside(common | {ENTRIES_KEY[result.command]: _entries(result)}, result.data)


def _entries(report: Report) -> object:
    if report.command != "check":
        return list(map(_entry, report.entries))
    by_id = {entry.id: _entry(entry) for entry in report.entries}
    if len(by_id) != len(report.entries):
        raise ValueError("two functions of one report have the same id")
    return by_id


def _entry(entry: Entry) -> dict[str, Any]:
    common = {"id": entry.id, "verdict": entry.outcome} | _fields(entry, "outcome", "data")
    return _beside(common, entry.data)


def _beside(common: dict[str, Any], data: dict[str, Any]) -> dict[str, Any]:
    if clashes := common.keys() & data.keys():
        raise ValueError(f"`data` may not hold the common fields {sorted(clashes)}")
    return common | {name: _plain(value) for name, value in data.items()}


def _fields(record: Any, *left_out: str) -> dict[str, Any]:
    names = (field.name for field in fields(record) if field.name not in left_out)
    return {n: _plain(getattr(record, n)) for n in names if getattr(record, n) or n not in _IF_ANY}


def _plain(value: object) -> object:
    if is_dataclass(value):
        return _fields(value)
    if isinstance(value, dict):
        return {name: _plain(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    if isinstance(value, bytes):
        return b64encode(value).decode()
    return None if isinstance(value, float) and not math.isfinite(value) else value
