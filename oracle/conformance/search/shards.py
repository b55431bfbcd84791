"""Saving the parts that a shard ran, and putting shards together into the whole run."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import msgspec

from oracle.bounds import changed_limits
from oracle.conformance import baseline_file
from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.case import Case
from oracle.conformance.calls.values import wide_arithmetic
from oracle.conformance.diagnosis.evidence import Observation, observed_again
from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.judging.tolerance import Tolerance
from oracle.conformance.legacy import shards as old
from oracle.conformance.recorder import Part
from oracle.conformance.search.examiner import MOST_ALLOWED
from oracle.conformance.search.findings import Run
from oracle.conformance.search.inquiry import Inquiry
from oracle.conformance.search.parts import BASIC, Assignment
from oracle.conformance.search.run import assembled, assignments, planned_parts
from oracle.conformance.search.settings import BASIC_ONLY, Settings
from oracle.conformance.transport.greeting import Greeting
from oracle.conformance.transport.notation import read_call
from oracle.conformance.transport.source import Source
from oracle.errors import InputError
from oracle.files.packing import packed, unpacked
from oracle.version import __version__

VERSION = 3
_PLAIN_SETTINGS = ("only", "top", "seed", "effort", "conventions", "calls", "timeout", "accept")


def _saved(part: Part) -> str:
    function = FUNCTIONS[part.function]
    evidence = [
        [Case(function, each.arguments).call, each.answer.to_reply(), *each[2:]]
        for each in part.evidence
    ]
    return packed([msgspec.to_builtins(replace(part, evidence=[])), evidence])


def _loaded(text: str) -> Part:
    saved, evidence = unpacked(text)
    part = msgspec.convert(saved, Part, str_keys=True)
    kept = [
        Observation(read_call(call).arguments, Answer.from_reply(reply), *rest)
        for call, reply, *rest in evidence
    ]
    return replace(part, evidence=kept)


def record(run: Run) -> str:
    """What `merge` needs of a shard, as one text."""
    settings, source = run.settings, run.source
    setup = {name: getattr(settings, name) for name in _PLAIN_SETTINGS} | {
        "cuts": [cut for cut in settings.cuts if "=" not in cut],
        "tolerance": settings.tolerance.asked(),
        "limits": changed_limits(),
        "baseline_file": settings.baseline_file and str(settings.baseline_file),
        "baseline": baseline_file.to_document(settings.baseline),
        "implementation": [source.name, source.options, source.digest, vars(run.greeting)],
        "version of spin-oracle": __version__,
    }
    parts = [_saved(part) for found in run.examinations.values() for part in found.parts]
    return json.dumps({"schema": VERSION, "shard": settings.shard, "setup": setup, "parts": parts})


def missing(shards: Sequence[Sequence[int]]) -> str | None:
    """Why these pairs of a number and a count are not one whole set."""
    if len(counts := {count for _, count in shards}) > 1:
        return f"the shards are of different splits, into {sorted(counts)} parts"
    numbers, count = [number for number, _ in shards], counts.pop()
    for number in range(1, count + 1):
        if numbers.count(number) != 1:
            state = "is given more than once" if number in numbers else "is missing"
            return f"shard {number}/{count} {state}, so there is no verdict on the whole"
    return None


def _require_one_run(shards: Sequence[Any]) -> None:
    if objection := missing([shard["shard"] for shard in shards]):
        raise InputError(objection)
    if unknown := {shard.get("schema", 1) for shard in shards} - {1, 2, VERSION}:
        raise InputError(
            f"a shard has schema {unknown.pop()!r:.30}; a later spin-oracle may read it"
        )
    if len({shard.get("schema") for shard in shards}) > 1:
        raise InputError("the shards are not of one run: they differ in version of spin-oracle")
    for name, value in shards[0]["setup"].items():
        is_renewed = name == "baseline" and shards[0]["setup"]["accept"]  # by each shard in turn
        if not is_renewed and any(shard["setup"].get(name) != value for shard in shards):
            option = {"top": "max-j", "calls": "case"}.get(name, name)
            raise InputError(f"the shards are not of one run: they differ in {option}")


def _replayed(transcripts: Sequence[Any], assignment: Assignment) -> Part:
    recorder, stopped_by = assignment.recorder(BASIC), None
    observed, upsets = [], Counter[str]()
    for case, answer in old.answers_in_turn(transcripts):
        observed.append((case.arguments, case.flag, answer))
        upsets[answer.status] += 1
        if upsets[answer.status] == MOST_ALLOWED.get(answer.status):
            stopped_by = answer.status
            break
    if observed:
        recorder.record(*zip(*observed, strict=True))
    part = Inquiry(recorder, partial(old.probed, transcripts)).conclude()
    return replace(part, stopped_by=stopped_by)


def _converted(saved: dict[str, Any], chosen: dict[str, Assignment]) -> Part:
    assignment = chosen[saved["function"]]
    answered = [(read_call(c).arguments, Answer.from_reply(r)) for c, _, r in saved["evidence"]]
    evidence = observed_again(assignment.function, answered, assignment.tolerance(saved["name"]))
    return replace(old.part_of_version_2(saved), evidence=evidence)


def _settings(setup: dict[str, Any], version: int) -> Settings:
    plain = {name: setup[name] for name in (*_PLAIN_SETTINGS, "cuts") if name in setup}
    bounds = setup["tolerance"]
    settings = replace(
        msgspec.convert(plain, Settings),
        tolerance=Tolerance(**bounds) if version == VERSION else old.tolerance_of(bounds, version),
        baseline_file=setup["baseline_file"] and Path(setup["baseline_file"]),
    )
    if settings.baseline_file:
        known = baseline_file.from_document(setup["baseline"], "the baseline of the shards")
        settings = replace(settings, baseline=known)
    return replace(settings, cuts=(BASIC_ONLY,)) if version == 1 else settings


def limits_of(record: str) -> dict[str, int]:
    """Those that were changed for the shard, under which it must be merged and reported."""
    return dict(json.loads(record)["setup"].get("limits", {}))


@wide_arithmetic()
def merge(records: Sequence[str]) -> Run:
    shards = sorted(map(json.loads, records), key=lambda shard: shard["shard"])
    _require_one_run(shards)
    version, setup = shards[0].get("schema", 1), shards[0]["setup"]
    name, options, digest, greeted = setup["implementation"]
    greeting, settings = msgspec.convert(greeted, Greeting), _settings(setup, version)
    chosen = assignments(greeting, settings)
    if version == 1:
        names = shards[0]["transcripts"]
        parts = [_replayed([each["transcripts"][f] for each in shards], chosen[f]) for f in names]
    else:
        read = _loaded if version == VERSION else partial(_converted, chosen=chosen)
        found = {(p.function, p.name): p for shard in shards for p in map(read, shard["parts"])}
        # Which parts version 2 ran beside a baseline is its own affair.
        order = planned_parts(chosen, settings) if version == VERSION else sorted(found)
        parts = [found[key] for key in order]
    source = Source(name, tuple(options), digest=digest)
    return Run(source, settings, greeting, assembled(chosen, parts))
