"""Known failures, which an adopter accepts for now: new and worse ones still fail.

A few failures are listed one by one. Many are summed up in groups, so that the file can be read.
"""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal

import msgspec

from oracle.conformance.calls.case import function_of
from oracle.conformance.functions import function_named
from oracle.conformance.judging.accuracy import larger, rounded_up
from oracle.conformance.judging.measure import FAULTS, NUMERIC_FAULTS
from oracle.errors import InputError
from oracle.files.output import write_whole
from oracle.files.text import quoted, read_json

FORMAT = "spin-oracle baseline"
VERSION = 2
MOST_LISTED = 20  # for one part of the check of one function
# With other cases than the baseline's, a count may grow by this factor and some chance. Cases
# come in families that fail together, so counts vary more than those of independent draws.
_SHARE_MAY_GROW = 1.5


@dataclass(frozen=True)
class KnownFailure:
    """`error` is the largest absolute error accepted, for a fault that has one.

    `also` has the kinds without an error in which the same call failed when it was repeated.
    """

    fault: str
    error: float | None = None
    also: tuple[str, ...] = ()

    @classmethod
    def of(cls, fault: str, error: float | None) -> "KnownFailure":
        return cls(fault, None if error is None else rounded_up(error, 3))

    def __or__(self, other: "KnownFailure") -> "KnownFailure":
        """What covers both."""
        kinds = sorted({self.fault, other.fault, *self.also, *other.also} - set(NUMERIC_FAULTS))
        errors = [(each.error, each.fault) for each in (self, other) if each.error is not None]
        if not errors:
            return KnownFailure(kinds[0], None, tuple(kinds[1:]))
        error, fault = max(errors)
        return KnownFailure(fault, error, tuple(kinds))

    def covers(self, fault: str, error: float | None) -> bool:
        if error is None:
            return fault in (self.fault, *self.also)
        return self.error is not None and error <= self.error


def group_fault(fault: str) -> str:
    return NUMERIC_FAULTS[0] if fault in NUMERIC_FAULTS else fault


@dataclass(frozen=True)
class Group:
    """The failures of one kind within one range of j: `count` of the `of` cases judged there.

    Wrong numbers of any kind count as "inaccurate". `digest` is a sum over their ids, which shows a
    failure that has taken another's place. `selection` is set once its function has been updated
    with other cases.
    """

    function: str
    part: str
    input: Literal["valid", "invalid"]
    fault: str
    from_j: float
    to_j: float
    count: int
    of: int = 0
    error: float | None = None
    digest: int = 0
    selection: str | None = None

    def __add__(self, other: "Group") -> "Group":
        return replace(
            self,
            from_j=min(self.from_j, other.from_j),
            to_j=max(self.to_j, other.to_j),
            count=self.count + other.count,
            error=larger(self.error, other.error),
            digest=(self.digest + other.digest) % 2**32,
        )

    def covers(self, fault: str, is_valid: bool, size: int, error: float | None) -> bool:
        is_alike = group_fault(fault) == self.fault and is_valid == (self.input == "valid")
        is_no_worse = error is None or (self.error is not None and error <= self.error)
        return is_alike and self.from_j <= size / 2 <= self.to_j and is_no_worse

    def excess(self, now: "Group", is_same_selection: bool) -> int:
        """At least how many of the failures that it covers are new all the same."""
        if is_same_selection:
            is_swap = now.count == self.count and now.digest != self.digest
            return max(now.count - self.count, int(is_swap))
        usual = self.count * now.of / max(self.of, 1) * _SHARE_MAY_GROW
        return max(0, math.ceil(now.count - usual - 4 * math.sqrt(usual) - 1))


@dataclass(frozen=True)
class Checked:
    """How a function was checked: the options that chose its cases, and where parts were cut."""

    selection: str = ""
    cuts: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Baseline:
    version: int = VERSION
    failures: dict[str, KnownFailure] = field(default_factory=dict)
    groups: tuple[Group, ...] = ()
    functions: dict[str, Checked] = field(default_factory=dict)

    def selection_of(self, group: Group) -> str | None:
        """The options that chose the cases which it counts."""
        checked = self.functions.get(group.function)
        return checked.selection if checked and group.selection is None else group.selection

    def names(self) -> set[str]:
        """The functions that were offered when it was written, as far as it shows."""
        return {
            *map(function_of, self.failures),
            *(g.function for g in self.groups),
            *self.functions,
        }


def _known_failure(case_id: str, entry: Any) -> KnownFailure:
    function_named(function_of(case_id))
    if not isinstance(entry, dict) or entry.get("fault") not in FAULTS:
        raise InputError(f'it needs a "fault", one of {", ".join(FAULTS)}')
    also, kinds = entry.get("also", []), [kind for kind in FAULTS if kind not in NUMERIC_FAULTS]
    if not isinstance(also, list) or any(kind not in kinds for kind in also):
        raise InputError(f'its "also" must be a list of some of {", ".join(kinds)}')
    if entry["fault"] not in NUMERIC_FAULTS:
        return KnownFailure(entry["fault"], None, tuple(also))
    error = entry.get("error")
    if type(error) not in (int, float) or not 0 <= error < math.inf:  # type: ignore[operator]
        raise InputError('it needs an "error", a finite number of at least 0')
    return KnownFailure(entry["fault"], error, tuple(also))


def _summaries(document: dict[str, Any]) -> Baseline:
    members = {name: document[name] for name in ("groups", "functions") if name in document}
    try:
        found = msgspec.convert(members, Baseline)
    except msgspec.ValidationError as error:
        raise InputError(str(error)) from None
    for group in found.groups:
        numbers = (group.from_j, group.to_j, group.count, group.of, group.error or 0)
        if group.fault not in FAULTS or not all(0 <= number < math.inf for number in numbers):
            raise InputError(f"a group needs finite numbers, and a fault among {', '.join(FAULTS)}")
    for name in found.names():
        if function_named(name).name != name:
            raise InputError(f"{quoted(name)} must be written {function_named(name).name}")
    return found


def from_document(document: Any, source: object) -> Baseline:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(
            f'{source} is not a baseline, as it lacks "format": "{FORMAT}"; '
            "write one with --update-baseline"
        )
    if (version := str(document.get("schema"))) not in ("1", "2"):
        raise InputError(
            f"{source} is a baseline of schema {quoted(version)}, but only 1 and 2 are known"
        )
    if not isinstance(document.get("failures"), dict):
        raise InputError(f'{source} has no object "failures"')
    failures = {}
    for case_id, entry in document["failures"].items():
        try:
            failures["".join(case_id.split())] = _known_failure(case_id, entry)
        except InputError as error:
            raise InputError(f"{source}, in the entry {quoted(case_id)}: {error}") from None
    try:
        return replace(_summaries(document), version=int(version), failures=failures)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def _filled(record: object) -> dict[str, Any]:
    return {name: value for name, value in vars(record).items() if value not in (None, (), {})}


def to_document(baseline: Baseline) -> dict[str, Any]:
    def order(group: Group) -> tuple[Any, ...]:
        return group.function, group.input != "valid", group.fault, group.from_j, group.part

    return {
        "format": FORMAT,
        "schema": baseline.version,
        "functions": {name: _filled(each) for name, each in sorted(baseline.functions.items())},
        "failures": {name: _filled(each) for name, each in sorted(baseline.failures.items())},
        "groups": list(map(_filled, sorted(baseline.groups, key=order))),
    }


def read_baseline(path: Path) -> Baseline:
    return from_document(read_json(path), path)


def write_baseline(path: Path, baseline: Baseline) -> None:
    """One function, failure or group a line, so that a diff shows what changed."""

    def member(value: Any) -> str:
        if isinstance(value, Mapping):
            lines = (f"\n  {json.dumps(name)}: {json.dumps(each)}" for name, each in value.items())
            return "{" + ",".join(lines) + "\n}"
        if isinstance(value, list):
            return "[" + ",".join(f"\n  {json.dumps(each)}" for each in value) + "\n]"
        return json.dumps(value)

    members = (f'"{name}": {member(value)}' for name, value in to_document(baseline).items())
    write_whole(path, "{" + ", ".join(members) + "}\n")
