"""A whole check: of a program that answers, or of a table that it wrote."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path

import numpy as np

from oracle.conformance.baselines.gate import GIVEN, TABLE
from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.function import Function
from oracle.conformance.calls.values import wide_arithmetic
from oracle.conformance.diagnosis.diagnose import STATE, Diagnosis, diagnose
from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.judging.failures import Failures, gravest_first
from oracle.conformance.judging.profile import ENOUGH_VALUES, Profile
from oracle.conformance.judging.tolerance import Tolerance
from oracle.conformance.judging.translation import declared
from oracle.conformance.recorder import Cut, Part, Recorder
from oracle.conformance.search.parts import SEARCH, Assignment, examine
from oracle.conformance.search.settings import Settings
from oracle.conformance.transport import source as sources
from oracle.conformance.transport.greeting import Greeting
from oracle.conformance.transport.protocol import Conversation
from oracle.conformance.transport.result_tables import read_results
from oracle.conformance.transport.source import Source
from oracle.errors import InputError
from oracle.workers import Advance, Tell, run_all, silently


@dataclass(frozen=True)
class Examination:
    """All that is known of one function."""

    assignment: Assignment
    parts: Sequence[Part]
    diagnosis: Diagnosis = field(default_factory=Diagnosis)

    @property
    def function(self) -> Function:
        return self.assignment.function

    @property
    def tolerance(self) -> Tolerance:
        return self.assignment.tolerance(self.parts[0].name)

    @cached_property
    def profile(self) -> Profile:
        return sum((part.profile for part in self.parts), Profile())

    @cached_property
    def failures(self) -> list[Failures]:
        return gravest_first(each for part in self.parts for each in part.failures)

    @cached_property
    def regressions(self) -> list[Failures]:
        return gravest_first(each for part in self.parts for each in part.regressions)

    @property
    def objections(self) -> list[str]:
        return [text for part in self.parts for text in part.objections]

    @property
    def is_worse(self) -> bool:
        """Than its baseline; without one, whether anything failed."""
        return bool(self.regressions or self.objections)

    @property
    def stopped_by(self) -> str | None:
        return next(filter(None, (part.stopped_by for part in self.parts)), None)

    @property
    def cuts(self) -> dict[str, Cut]:
        return {part.name: part.cut for part in self.parts if part.cut}

    @property
    def reach(self) -> int | None:
        """The size above which the search had no time for enough cases."""
        return self.cuts[SEARCH].reach if SEARCH in self.cuts else None

    @property
    def tested_to(self) -> int | None:
        answered = (size for size, cell in self.profile.sizes.items() if cell.answered)
        return max((s for s in answered if self.reach is None or s <= self.reach), default=None)

    @property
    def shows_something(self) -> bool:
        """A narrow domain is fine, but a single answer out of many is no pass."""
        profile = self.profile
        if self.parts[0].name == GIVEN:  # A mended zero, or invalid case, must be able to pass.
            return bool(profile.whole.answered + profile.invalid_cases)
        is_narrow = profile.whole.declined > profile.whole.answered
        return len(profile.some_values) >= (ENOUGH_VALUES if is_narrow else 1)


@dataclass(frozen=True)
class Run:
    """`unfinished` names the functions that an interruption left without a verdict."""

    source: Source
    settings: Settings
    greeting: Greeting
    examinations: dict[str, Examination]
    notes: tuple[str, ...] = ()
    unfinished: tuple[str, ...] = ()

    @property
    def is_of_a_table(self) -> bool:
        return self.source.options[0] == "--results"


class Interrupted(KeyboardInterrupt):
    """It carries what was finished."""

    def __init__(self, run: Run) -> None:
        self.run = run


def assignments(greeting: Greeting, settings: Settings) -> dict[str, Assignment]:
    """For each function that is offered and wanted."""
    wanted = set(settings.only or FUNCTIONS) & set(greeting.functions)
    functions = [function for name, function in FUNCTIONS.items() if name in wanted]
    translations = declared(settings.conventions, functions)
    return {f.name: Assignment(settings, greeting, translations[f.name]) for f in functions}


def planned_parts(chosen: Mapping[str, Assignment], settings: Settings) -> list[tuple[str, str]]:
    """The function and name of each part of the run, or of its shard."""
    every = [(name, part) for name, each in chosen.items() for part in each.part_names()]
    index, count = settings.shard or (1, 1)
    # Dealt out kind by kind, so that each shard gets its share of the long ones.
    dealt = set(sorted(every, key=lambda each: each[1])[index - 1 :: count])
    return [each for each in every if each in dealt]


def _undiagnosed(chosen: Mapping[str, Assignment], parts: Sequence[Part]) -> dict[str, Examination]:
    by_function = {name: [part for part in parts if part.function == name] for name in chosen}
    return {name: Examination(chosen[name], own) for name, own in by_function.items() if own}


@wide_arithmetic()
def _diagnosis(found: Examination, tell: Tell) -> Diagnosis:
    if any(part.depends_on_state for part in found.parts):
        return STATE
    tell(f"{found.function.name}, looking for the cause")
    evidence = [each for part in found.parts for each in part.evidence]
    return diagnose(evidence, found.profile, found.tolerance, found.assignment.translation)


def assembled(
    chosen: Mapping[str, Assignment],
    parts: Sequence[Part],
    jobs: int | None = 1,
    advance: Advance = silently,
) -> dict[str, Examination]:
    """The parts of each function as one, with the cause of its failures if there is one."""
    found = _undiagnosed(chosen, parts)
    if failing := [each for each in found.values() if each.failures and each.is_worse]:
        for each, cause in zip(failing, run_all(_diagnosis, failing, jobs, advance), strict=True):
            found[each.function.name] = replace(each, diagnosis=cause)
    return found


def greet(source: Source, settings: Settings) -> Greeting:
    """What the run asks for is checked, even if it looks like a helper."""
    with Conversation(source, settings.timeout) as conversation:
        greeting = conversation.start()
    return greeting.including([*settings.only, *settings.baseline.names()], settings.conventions)


def _examine_part(
    source: Source, settings: Settings, greeting: Greeting, task: tuple[str, str], tell: Tell
) -> Part:
    return examine(source, assignments(greeting, settings)[task[0]], task[1], tell)


def check_program(
    source: Source,
    settings: Settings,
    jobs: int | None = 1,
    advance: Advance = silently,
    greeting: Greeting | None = None,
) -> Run:
    greeting = greeting or greet(source, settings)
    chosen = assignments(greeting, settings)
    for each in chosen.values():  # Whatever will be refused is refused before the long work.
        settings.reach(each.function)
    tasks = planned_parts(chosen, settings)
    done: dict[int, Part] = {}
    try:
        work = partial(_examine_part, source, settings, greeting)
        parts = run_all(work, tasks, jobs, advance, finished=done.__setitem__)
        return Run(source, settings, greeting, assembled(chosen, parts, jobs, advance))
    except KeyboardInterrupt:
        unfinished = dict.fromkeys(name for k, (name, _) in enumerate(tasks) if k not in done)
        parts = [done[k] for k in sorted(done) if done[k].function not in unfinished]
        found = _undiagnosed(chosen, parts)
        raise Interrupted(Run(source, settings, greeting, found, (), tuple(unfinished))) from None


def _row_hash(name: str, call: Arguments) -> int:
    """Python gives -1 and -2 the same hash, so numbers are hashed as text."""
    return hash((name, call if FUNCTIONS[name].takes_arrays else repr(call)))


@wide_arithmetic()
def check_table(
    path: Path, settings: Settings, jobs: int | None = 1, advance: Advance = silently
) -> Run:
    if settings.shard or settings.calls:
        raise InputError("a table is judged as it stands: --shard and --case do not apply to it")
    results = read_results(path, settings.only, settings.conventions)
    every = assignments(Greeting(tuple(FUNCTIONS)), replace(settings, only=()))
    recorders: dict[str, Recorder] = {}
    hashes, offered, judged = [np.zeros(0, int)], set(), 0
    for name, rows in results.blocks():
        offered.add(name)
        hashes.append(np.array([_row_hash(name, call) for call in rows.calls]))
        if name not in (settings.only or FUNCTIONS):
            continue
        recorder = recorders.get(name) or recorders.setdefault(name, every[name].recorder(TABLE))
        top, size = settings.top, FUNCTIONS[name].size
        if kept := [k for k, call in enumerate(rows.calls) if top is None or size(call) <= top]:
            calls, answers = [rows.calls[k] for k in kept], [rows.answers[k] for k in kept]
            recorder.record(calls, [GIVEN] * len(kept), answers)
        judged += len(kept)
        advance(int(100 * results.share_read), 100, f"{name}, row {judged:,}")
    total, notes = sum(map(len, hashes)), []
    if total > judged:
        notes.append(f"--only or --max-j left out {total - judged:,} of the {total:,} rows.")
    if repeats := total - len(np.unique(np.concatenate(hashes))):
        notes.append(f"Rows that repeat an earlier call, each judged by itself: {repeats:,}.")
    greeting = Greeting(tuple(name for name in FUNCTIONS if name in offered))
    chosen = {name: replace(every[name], settings=settings) for name in every if name in recorders}
    found = assembled(chosen, [each.finish() for each in recorders.values()], jobs, advance)
    return Run(sources.table(path), settings, greeting, found, (*notes, *results.notes))
