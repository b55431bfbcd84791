"""The file of a baseline. People review its profile; the gate reads the packed marks."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import msgspec

from oracle.conformance.baselines.accepted import (
    DECLINED,
    GROSS,
    IMPRECISE,
    INVALID,
    MARKS,
    RIGHT,
    AcceptedBand,
    AcceptedFunction,
    AcceptedPart,
    bands_together,
)
from oracle.conformance.baselines.gate import TABLE
from oracle.conformance.functions import function_named
from oracle.conformance.legacy.baselines import OldBaseline, old_baseline
from oracle.errors import InputError
from oracle.files.output import write_whole
from oracle.files.packing import packed, unpacked
from oracle.files.text import quoted, read_json

FORMAT = "spin-oracle baseline"
VERSION = 3
_COUNTED = {"right": [*RIGHT], "imprecise": [*IMPRECISE], "gross": [*GROSS], "declined": [DECLINED]}


@dataclass(frozen=True)
class Baseline:
    """`earlier` is one of version 1 or 2. It holds for the parts that have not been renewed."""

    functions: dict[str, AcceptedFunction] = field(default_factory=dict)
    earlier: OldBaseline | None = None

    def names(self) -> set[str]:
        """The functions that were offered when it was written, as far as it shows."""
        return {*self.functions, *(self.earlier.names() if self.earlier else ())}


def _counts(band: AcceptedBand) -> dict[str, int]:
    return {name: count for name, marks in _COUNTED.items() if (count := band.count(marks))}


def _for_review(function: AcceptedFunction) -> dict[str, Any]:
    parts, bands = function.parts, bands_together(function.parts.values())
    invalid = bands.pop(INVALID, None)
    listed = (item for name in parts if name != TABLE for item in parts[name].listed.items())
    members = {
        "options": function.options,
        "profile": [
            {"from_j": band.low / 2, "to_j": band.high / 2, "digits": band.digits} | _counts(band)
            for band in bands.values()
        ],
        "invalid": invalid and _counts(invalid),
        "faults": {k: GROSS[marks[-1]] for k, marks in sorted(listed) if marks[-1] in GROSS},
        "cuts": {name: part.cut for name, part in parts.items() if part.cut},
    }
    return {name: member for name, member in members.items() if member or name == "options"}


def to_document(baseline: Baseline) -> dict[str, Any]:
    functions = {
        name: _for_review(each) | {"cases": packed(msgspec.to_builtins(each.parts))}
        for name, each in sorted(baseline.functions.items())
    }
    document = {"format": FORMAT, "schema": VERSION, "functions": functions}
    return document | {"earlier": baseline.earlier.document} if baseline.earlier else document


def _function(name: str, entry: Any) -> AcceptedFunction:
    if function_named(name).name != name:
        raise InputError(f"it must be written {function_named(name).name}")
    try:
        parts = msgspec.convert(unpacked(entry["cases"]), dict[str, AcceptedPart], str_keys=True)
        function = AcceptedFunction(msgspec.convert(entry["options"], str), parts)
    except (LookupError, TypeError, ValueError, msgspec.ValidationError):
        raise InputError('its "cases" or its "options" are missing or damaged') from None
    texts = [band.marks for part in parts.values() for band in part.bands.values()]
    texts += [marks for part in parts.values() for marks in part.listed.values()]
    if not all(marks and MARKS.issuperset(marks) for marks in texts):
        raise InputError('its "cases" are damaged')
    if _for_review(function) | {"cases": entry["cases"]} != entry:
        raise InputError('its profile does not agree with its "cases", so it was changed by hand')
    return function


def from_document(document: Any, source: object) -> Baseline:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(
            f'{source} is not a baseline, as it lacks "format": "{FORMAT}"; '
            "write one with --update-baseline"
        )
    if (version := str(document.get("schema"))) in ("1", "2"):
        return Baseline(earlier=old_baseline(document, source))
    if version != str(VERSION):
        raise InputError(
            f"{source} is a baseline of schema {quoted(version)}, but only 1 to {VERSION} are known"
        )
    if not isinstance(document.get("functions"), dict):
        raise InputError(f'{source} has no object "functions"')
    functions = {}
    for name, entry in document["functions"].items():
        try:
            functions[name] = _function(name, entry)
        except InputError as error:
            raise InputError(
                f"{source}, in the entry {quoted(name)}: {error}; "
                "restore it, or remove it and run with --update-baseline"
            ) from None
    earlier = from_document(document["earlier"], source).earlier if "earlier" in document else None
    return Baseline(functions, earlier)


def read_baseline(path: Path) -> Baseline:
    return from_document(read_json(path), path)


def _lines(value: Any, depth: int, head: str = "") -> Iterator[str]:
    """One band, fault or cut a line, so that a diff shows what changed."""
    if not value or depth > 3 or not isinstance(value, dict | list):
        yield f"{' ' * depth}{head}{json.dumps(value)}"
        return
    is_list = isinstance(value, list)
    items = (
        (("", v) for v in value) if is_list else ((f"{json.dumps(k)}: ", value[k]) for k in value)
    )
    yield f"{' ' * depth}{head}{'[' if is_list else '{'}"
    yield ",\n".join("\n".join(_lines(item, depth + 1, name)) for name, item in items)
    yield f"{' ' * depth}{']' if is_list else '}'}"


def write_baseline(path: Path, baseline: Baseline) -> None:
    write_whole(path, "\n".join(_lines(to_document(baseline), 0)) + "\n")
