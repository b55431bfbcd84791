"""Saving the parts that a shard ran, and putting shards together into the whole run."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import msgspec

from oracle.bounds import changed_limits
from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.case import Case
from oracle.conformance.calls.values import wide_arithmetic
from oracle.conformance.judging import baseline
from oracle.conformance.judging.measure import Tolerance
from oracle.conformance.judging.recorder import Observation
from oracle.conformance.judging.tally import Tally
from oracle.conformance.judging.translation import Translation
from oracle.conformance.search.parts import BASIC, MOST_ALLOWED, Part, concluded, recorder_for
from oracle.conformance.search.run import Run, assembled, planned_parts, translations_for
from oracle.conformance.search.settings import BASIC_ONLY, Settings
from oracle.conformance.transport.greeting import Greeting
from oracle.conformance.transport.notation import read_call
from oracle.conformance.transport.source import Source
from oracle.errors import InputError
from oracle.version import __version__

VERSION = 2
_PLAIN_SETTINGS = ("only", "top", "seed", "effort", "conventions", "calls", "timeout", "accept")


def _saved(part: Part) -> dict[str, Any]:
    evidence = [[case.call, case.flag, answer.to_reply()] for case, answer in part.evidence]
    tally = msgspec.to_builtins(part.tally, order="deterministic")
    return {"function": part.function, "name": part.name, "tally": tally, "evidence": evidence}


def record(run: Run) -> str:
    """What `merge` needs of a shard, as one text."""
    settings, source = run.settings, run.source
    setup = {name: getattr(settings, name) for name in _PLAIN_SETTINGS} | {
        "cuts": [cut for cut in settings.cuts if "=" not in cut],
        "tolerance": settings.tolerance.asked(),
        "limits": changed_limits(),
        "baseline_file": settings.baseline_file and str(settings.baseline_file),
        "baseline": baseline.to_document(settings.baseline),
        "implementation": [source.name, source.options, source.digest, vars(run.greeting)],
        "version of spin-oracle": __version__,
    }
    parts = list(map(_saved, run.parts))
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
    if unknown := {shard.get("schema", 1) for shard in shards} - {1, VERSION}:
        raise InputError(
            f"a shard has schema {unknown.pop()!r:.30}; a later spin-oracle may read it"
        )
    for name, value in shards[0]["setup"].items():
        if any(shard["setup"].get(name) != value for shard in shards):
            option = {"top": "max-j", "calls": "case"}.get(name, name)
            raise InputError(f"the shards are not of one run: they differ in {option}")


def _observation(call: str, flag: str, reply: dict[str, Any]) -> Observation:
    return replace(read_call(call), flag=flag), Answer.from_reply(reply)


def _replayed(transcripts: Sequence[Any], settings: Settings, translation: Translation) -> Part:
    """Shards of version 1 took the basic cases in turns, and kept every answer."""
    probes = {key: reply for shard in transcripts for key, reply in shard["probes"].items()}
    recorder = recorder_for(translation, BASIC, settings, keep_all=True)

    def observations() -> Iterator[Observation]:
        statuses = dict.fromkeys(MOST_ALLOWED, 0)
        for position in range(sum(len(each["cases"]) for each in transcripts)):
            turn, shard = divmod(position, len(transcripts))
            if turn >= len(transcripts[shard]["answers"]):
                raise InputError(f"shard {shard + 1} lacks answers for {translation.function.name}")
            call, flag = transcripts[shard]["cases"][turn]
            case, answer = _observation(call, flag, transcripts[shard]["answers"][turn])
            yield case, answer
            statuses[answer.status] = statuses.get(answer.status, 0) + 1
            if statuses[answer.status] == MOST_ALLOWED.get(answer.status):
                recorder.tally.stopped_by = answer.status
                return

    def probe(case: Case, is_fresh: bool, _shape: str | None) -> Answer | None:
        reply = probes.get(f"{'fresh ' * is_fresh}{case.id}")
        return reply and Answer.from_reply(reply)

    if observed := list(observations()):
        cases, answers = zip(*observed, strict=True)
        recorder.record([case.arguments for case in cases], [case.flag for case in cases], answers)
    return concluded(recorder, translation, probe, settings)


def _settings(setup: dict[str, Any], is_version_1: bool) -> Settings:
    plain = {name: setup[name] for name in (*_PLAIN_SETTINGS, "cuts") if name in setup}
    bounds = setup["tolerance"]
    if is_version_1:  # It saved the defaults too, and allowed nothing for inputs.
        bounds = {n: b for n, b in bounds.items() if b != vars(Tolerance())[n]} | {"input_ulps": 0}
    settings = replace(
        msgspec.convert(plain, Settings),
        tolerance=Tolerance(**bounds),
        baseline_file=setup["baseline_file"] and Path(setup["baseline_file"]),
    )
    if settings.baseline_file:
        known = baseline.from_document(setup["baseline"], "the baseline of the shards")
        settings = replace(settings, baseline=known)
    return replace(settings, cuts=(BASIC_ONLY,)) if is_version_1 else settings


def limits_of(record: str) -> dict[str, int]:
    """Those that were changed for the shard, under which it must be merged and reported."""
    return dict(json.loads(record)["setup"].get("limits", {}))


@wide_arithmetic()
def merge(records: Sequence[str]) -> Run:
    shards = sorted(map(json.loads, records), key=lambda shard: shard["shard"])
    _require_one_run(shards)
    is_version_1 = "schema" not in shards[0]
    name, options, digest, greeted = shards[0]["setup"]["implementation"]
    greeting, settings = (
        msgspec.convert(greeted, Greeting),
        _settings(shards[0]["setup"], is_version_1),
    )
    translations = translations_for(greeting, settings)
    if is_version_1:
        by_function = {
            f: [shard["transcripts"][f] for shard in shards] for f in shards[0]["transcripts"]
        }
        parts = [_replayed(each, settings, translations[f]) for f, each in by_function.items()]
    else:
        saved = {(p["function"], p["name"]): p for shard in shards for p in shard["parts"]}
        parts = [
            Part(
                *key,
                translations[key[0]].names,
                msgspec.convert(saved[key]["tally"], Tally, str_keys=True),
                [_observation(*each) for each in saved[key]["evidence"]],
            )
            for key in planned_parts(greeting, settings)
        ]
    source = Source(name, tuple(options), digest=digest)
    return Run(source, settings, greeting, assembled(parts, settings), parts)
