"""A whole check: of a program that answers, or of a table that it wrote."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.case import Case, read_call
from oracle.conformance.cases import suite
from oracle.conformance.functions import FUNCTIONS, Function
from oracle.conformance.judging.baseline import Baseline, function_of
from oracle.conformance.judging.translation import Translation, declared
from oracle.conformance.search.examination import Examination, examine
from oracle.conformance.search.settings import Settings
from oracle.conformance.transport import source as sources
from oracle.conformance.transport.protocol import Conversation, Greeting
from oracle.conformance.transport.result_tables import read_results
from oracle.conformance.transport.source import Source
from oracle.errors import InputError
from oracle.workers import Advance, Tell, run_all, silently

_CASES_BETWEEN_PROGRESS = 20


@dataclass(frozen=True)
class Run:
    source: Source
    settings: Settings
    greeting: Greeting
    examinations: dict[str, Examination]
    notes: tuple[str, ...] = ()

    def accepted_baseline(self) -> Baseline:
        """The failures found, and those of the earlier baseline that were not run."""
        baseline = dict(self.settings.baseline)
        for examination in self.examinations.values():
            kept = (item for item in baseline.items() if item[0] not in examination.passing)
            baseline = dict(kept) | examination.failing
        return baseline


def cases_for(function: Function, settings: Settings) -> list[Case]:
    if settings.calls:
        cases = [read_call(call) for call in settings.calls if function_of(call) == function.name]
    else:
        cases = suite(function, settings.seed, settings.top_for(function))
    index, count = settings.shard or (1, 1)
    return cases[index - 1 :: count]


def chosen_functions(greeting: Greeting, settings: Settings) -> list[Function]:
    wanted = settings.only or FUNCTIONS
    return [f for name, f in FUNCTIONS.items() if name in wanted and name in greeting.functions]


def probe_key(case: Case, fresh: bool) -> str:
    return f"{'fresh ' * fresh}{case.id}"


def _examine_live(
    source: Source, settings: Settings, greeting: Greeting, name: str, tell: Tell
) -> Examination:
    """Each function gets a fresh process, so that the number of jobs cannot change an answer."""
    function = FUNCTIONS[name]
    translation = declared(settings.conventions, chosen_functions(greeting, settings))[name]
    cases = cases_for(function, settings)
    answers: list[Answer] = []
    probes: dict[str, Answer] = {}

    def ask(case: Case) -> Answer:
        if not translation.covers(case):
            return Answer("unsupported", text="declared Hermitian-only")
        answer = conversation.ask(name, translation.send(case.arguments), case.size)
        return translation.restore(case.arguments, answer)

    def observations() -> Iterator[tuple[Case, Answer]]:
        for count, case in enumerate(cases):
            if count % _CASES_BETWEEN_PROGRESS == 0:
                tell(f"{name}, case {count + 1:,} of {len(cases):,}")
            answers.append(ask(case))
            yield case, answers[-1]

    def probe(case: Case, fresh: bool) -> Answer:
        tell(f"{name}, shrinking a failure")
        if fresh:
            conversation.end()
        probes[probe_key(case, fresh)] = answer = ask(case)
        return answer

    with Conversation(source, settings.timeout) as conversation:
        examination = examine(function, observations(), probe, settings, translation)
    if not settings.shard:
        return examination
    transcript: dict[str, Any] = {
        "cases": [[case.call, case.flag] for case in cases],
        "answers": [answer.to_reply() for answer in answers],
        "probes": {key: answer.to_reply() for key, answer in probes.items()},
    }
    return replace(examination, transcript=transcript)


def _by_name(examinations: list[Examination]) -> dict[str, Examination]:
    return {each.function.name: each for each in examinations}


def greet(source: Source, timeout: float | None) -> Greeting:
    with Conversation(source, timeout) as conversation:
        return conversation.start()


def check_program(
    source: Source,
    settings: Settings,
    jobs: int | None = 1,
    advance: Advance = silently,
    greeting: Greeting | None = None,
) -> Run:
    greeting = greeting or greet(source, settings.timeout)
    functions = chosen_functions(greeting, settings)
    # Whatever will be refused is refused before the long work.
    declared(settings.conventions, functions)
    for function in functions:
        settings.top_for(function)
    task = partial(_examine_live, source, settings, greeting)
    examinations = _by_name(run_all(task, [function.name for function in functions], jobs, advance))
    return Run(source, settings, greeting, examinations)


def _examine_rows(
    rows: dict[str, list[tuple[Case, Answer]]],
    settings: Settings,
    translations: dict[str, Translation],
    name: str,
    tell: Tell,
) -> Examination:
    def observations() -> Iterator[tuple[Case, Answer]]:
        for count, row in enumerate(rows[name]):
            if count % _CASES_BETWEEN_PROGRESS == 0:
                tell(f"{name}, row {count + 1:,} of {len(rows[name]):,}")
            yield row

    return examine(FUNCTIONS[name], observations(), _cannot_ask, settings, translations[name])


def _cannot_ask(_case: Case, _fresh: bool) -> None:
    pass


def check_table(
    path: Path, settings: Settings, jobs: int | None = 1, advance: Advance = silently
) -> Run:
    if settings.shard or settings.calls:
        raise InputError("a table is judged as it stands: --shard and --case do not apply to it")
    observed, translations = read_results(path, settings)
    rows = defaultdict(list)
    for case, answer in observed:
        is_wanted = case.function.name in (settings.only or FUNCTIONS)
        if is_wanted and (settings.top is None or case.size <= settings.top):
            rows[case.function.name].append((case, answer))
    notes = []
    if left_out := len(observed) - sum(map(len, rows.values())):
        notes.append(f"--only or --max-j left out {left_out:,} of the {len(observed):,} rows.")
    if repeats := len(observed) - len({case for case, _ in observed}):
        notes.append(f"Rows that repeat an earlier call, each judged by itself: {repeats:,}.")
    greeting = Greeting(tuple({case.function.name: None for case, _ in observed}))
    names = [function.name for function in chosen_functions(greeting, settings)]
    task = partial(_examine_rows, rows, settings, translations)
    examinations = _by_name(run_all(task, names, jobs, advance))
    return Run(sources.table(path), settings, greeting, examinations, tuple(notes))
