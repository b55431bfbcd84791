"""Known failures, which an adopter accepts for now: new and worse ones still fail."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, Context
from pathlib import Path
from typing import Any

from oracle.conformance.functions import function_named
from oracle.conformance.judging.measure import FAULTS, NUMERIC_FAULTS, Measure
from oracle.errors import InputError
from oracle.files.output import write_whole
from oracle.files.text import quoted, read_json

FORMAT = "spin-oracle baseline"
VERSION = 1


@dataclass(frozen=True)
class KnownFailure:
    """`error` is the largest absolute error accepted, for a fault that has one.

    `also` has the kinds without an error in which the same call failed when it was repeated.
    """

    fault: str
    error: float | None = None
    also: tuple[str, ...] = ()

    @classmethod
    def of(cls, measures: Sequence[Measure]) -> "KnownFailure":
        """What covers each of the failures of one call."""
        kinds = sorted({str(each.fault) for each in measures if each.error is None})
        errors = [(each.error, str(each.fault)) for each in measures if each.error is not None]
        if not errors:
            return cls(kinds[0], None, tuple(kinds[1:]))
        error, fault = max(errors)
        return cls(fault, float(Context(3, ROUND_CEILING).create_decimal(error)), tuple(kinds))

    def covers(self, measure: Measure) -> bool:
        if measure.error is None:
            return measure.fault in (self.fault, *self.also)
        return self.error is not None and measure.error <= self.error


Baseline = Mapping[str, KnownFailure]


def function_of(case_id: str) -> str:
    return case_id.partition("(")[0].partition("#")[0]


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


def from_document(document: Any, source: object) -> Baseline:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(
            f'{source} is not a baseline, as it lacks "format": "{FORMAT}"; '
            "write one with --update-baseline"
        )
    if document.get("schema") not in (VERSION, str(VERSION)):
        version = quoted(str(document.get("schema")))
        raise InputError(f"{source} is a baseline of schema {version}, but only {VERSION} is known")
    if not isinstance(document.get("failures"), dict):
        raise InputError(f'{source} has no object "failures"')
    baseline = {}
    for case_id, entry in document["failures"].items():
        try:
            baseline["".join(case_id.split())] = _known_failure(case_id, entry)
        except InputError as error:
            raise InputError(f"{source}, in the entry {quoted(case_id)}: {error}") from None
    return baseline


def to_document(baseline: Baseline) -> dict[str, Any]:
    failures = {
        case_id: {name: value for name, value in vars(known).items() if value not in (None, ())}
        for case_id, known in sorted(baseline.items())
    }
    return {"format": FORMAT, "schema": VERSION, "failures": failures}


def read_baseline(path: Path) -> Baseline:
    return from_document(read_json(path), path)


def write_baseline(path: Path, baseline: Baseline) -> None:
    """One failure a line, so that a diff shows what changed."""
    entries = to_document(baseline)["failures"].items()
    lines = ",".join(f"\n  {json.dumps(name)}: {json.dumps(entry)}" for name, entry in entries)
    write_whole(path, f'{{"format": "{FORMAT}", "schema": {VERSION}, "failures": {{{lines}\n}}}}\n')
