"""Shards keep every case and answer, so that any release can merge them without the program."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.case import Case, read_call
from oracle.conformance.functions import Function
from oracle.conformance.judging import baseline
from oracle.conformance.judging.measure import Tolerance
from oracle.conformance.judging.translation import Translation, declared
from oracle.conformance.search.examination import Examination, examine
from oracle.conformance.search.run import Run, chosen_functions, probe_key
from oracle.conformance.search.settings import Settings
from oracle.conformance.transport.protocol import Greeting
from oracle.conformance.transport.source import Source
from oracle.errors import InputError
from oracle.version import __version__


def record(run: Run) -> str:
    """What `merge` needs of a shard, as one text."""
    settings, source = run.settings, run.source
    setup = asdict(replace(settings, shard=None, baseline={})) | {
        "baseline_file": settings.baseline_file and str(settings.baseline_file),
        "baseline": baseline.to_document(settings.baseline),
        "implementation": [source.name, source.options, source.digest, asdict(run.greeting)],
        "version of spin-oracle": __version__,
    }
    transcripts = {name: found.transcript for name, found in run.examinations.items()}
    return json.dumps({"shard": settings.shard, "setup": setup, "transcripts": transcripts})


def _require_whole_set(shards: Sequence[Any]) -> None:
    if len(counts := {shard["shard"][1] for shard in shards}) > 1:
        raise InputError(f"the shards are of different splits, into {sorted(counts)} parts")
    numbers, count = [shard["shard"][0] for shard in shards], counts.pop()
    for number in range(1, count + 1):
        if numbers.count(number) != 1:
            state = "is given more than once" if number in numbers else "is missing"
            raise InputError(f"shard {number}/{count} {state}, so there is no verdict")
    for name, value in shards[0]["setup"].items():
        if any(shard["setup"][name] != value for shard in shards):
            option = {"top": "max-j", "calls": "case"}.get(name, name)
            raise InputError(f"the shards are not of one run: they differ in {option}")


def _replayed(
    function: Function, transcripts: Sequence[Any], settings: Settings, translation: Translation
) -> Examination:
    probes = {key: reply for shard in transcripts for key, reply in shard["probes"].items()}

    def observations() -> Iterator[tuple[Case, Answer]]:
        for position in range(sum(len(each["cases"]) for each in transcripts)):
            turn, shard = divmod(position, len(transcripts))
            if turn >= len(transcripts[shard]["answers"]):
                raise InputError(f"shard {shard + 1} lacks answers for {function.name}")
            call, flag = transcripts[shard]["cases"][turn]
            answer = Answer.from_reply(transcripts[shard]["answers"][turn])
            yield replace(read_call(call), flag=flag), answer

    def probe(case: Case, fresh: bool) -> Answer | None:
        reply = probes.get(probe_key(case, fresh))
        return reply and Answer.from_reply(reply)

    return examine(function, observations(), probe, settings, translation)


def merge(records: Sequence[str]) -> Run:
    shards = sorted(map(json.loads, records), key=lambda shard: shard["shard"])
    _require_whole_set(shards)
    setup = shards[0]["setup"]
    name, options, digest, greeted = setup["implementation"]
    greeting = Greeting(tuple(greeted["functions"]), greeted["version"], tuple(greeted["others"]))
    settings = Settings(
        **{key: tuple(setup[key]) for key in ("only", "conventions", "calls")},  # type: ignore[arg-type]
        **{key: setup[key] for key in ("top", "seed", "timeout", "accept")},
        tolerance=Tolerance(**setup["tolerance"]),
        baseline_file=setup["baseline_file"] and Path(setup["baseline_file"]),
        baseline=baseline.from_document(setup["baseline"], "the baseline of the shards"),
    )
    functions = chosen_functions(greeting, settings)
    translations = declared(settings.conventions, functions)
    examinations = {
        f.name: _replayed(
            f, [s["transcripts"][f.name] for s in shards], settings, translations[f.name]
        )
        for f in functions
    }
    return Run(Source(name, tuple(options), digest=digest), settings, greeting, examinations)
