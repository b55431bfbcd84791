"""A whole check of a program that answers."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from oracle.conformance.calls.values import wide_arithmetic
from oracle.conformance.diagnosis.diagnose import STATE, Diagnosis, diagnose
from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.judging.translation import declared
from oracle.conformance.recorder import Part
from oracle.conformance.search.findings import Examination, Run
from oracle.conformance.search.parts import Assignment, examine
from oracle.conformance.search.settings import Settings
from oracle.conformance.transport.greeting import Greeting
from oracle.conformance.transport.protocol import Conversation
from oracle.conformance.transport.source import Source
from oracle.workers import Advance, Tell, run_all, silently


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
