"""A whole check: of a program that answers, or of a table that it wrote."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from oracle.conformance.calls.case import function_of
from oracle.conformance.calls.function import Function
from oracle.conformance.calls.values import wide_arithmetic
from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.judging.baseline import Baseline, Checked
from oracle.conformance.judging.diagnosis import diagnose
from oracle.conformance.judging.measure import judge, roughly_expected
from oracle.conformance.judging.recorder import GIVEN
from oracle.conformance.judging.tally import Tally
from oracle.conformance.judging.translation import SINGLE_PRECISION, Translation, declared
from oracle.conformance.search.parts import (
    Part,
    concluded,
    examine,
    part_names,
    recorder_for,
    selection,
)
from oracle.conformance.search.plan import in_blocks
from oracle.conformance.search.settings import Settings
from oracle.conformance.transport import source as sources
from oracle.conformance.transport.greeting import Greeting
from oracle.conformance.transport.protocol import Conversation
from oracle.conformance.transport.result_tables import Answered, read_results
from oracle.conformance.transport.source import Source
from oracle.errors import InputError
from oracle.workers import Advance, Tell, run_all, silently

# Twice the j up to which a cause is also sought alone, since another fault may set in beyond.
SMALL_SIZE = 12
_ROWS_ALL_KEPT = 6000
# A function that declines most cases must answer this share in some range of j.
_SHARE_OF_A_NARROW_DOMAIN = 0.01
_STATE = (
    "The answers depend on earlier calls: failing cases are right when each is asked first in a "
    "fresh process. Look for a cache whose key loses an argument or a sign, or for other state."
)


@dataclass(frozen=True)
class Examination:
    """All that is reported about one function."""

    function: Function
    conventions: tuple[str, ...]
    tally: Tally
    diagnosis: str | None = None
    partial_diagnosis: str | None = None

    @property
    def is_single_precision(self) -> bool:
        return SINGLE_PRECISION.name in self.conventions

    @property
    def shows_something(self) -> bool:
        """A narrow domain is fine, but next to nothing judged is no pass."""
        tally, function = self.tally, self.function
        if GIVEN in tally.parts:  # A mended zero, or a mended invalid case, must be able to pass.
            return bool(tally.valid.cases + tally.invalid_cases)
        if tally.valid.cases >= sum(tally.declined_in_range.values()):
            return bool(tally.telling)
        shares = (
            r.cases / (r.cases + tally.declined_in_range.get(k, 0)) for k, r in tally.ranges.items()
        )
        is_wide_enough = (
            tally.valid.high > 0 and max(shares, default=0) >= _SHARE_OF_A_NARROW_DOMAIN
        )
        return tally.telling >= function.fewest_cases and is_wide_enough


@dataclass(frozen=True)
class Run:
    """`unfinished` names the functions that an interruption left without a verdict."""

    source: Source
    settings: Settings
    greeting: Greeting
    examinations: dict[str, Examination]
    parts: list[Part] = field(default_factory=list)
    notes: tuple[str, ...] = ()
    unfinished: tuple[str, ...] = ()

    def accepted_baseline(self) -> Baseline:
        """The failures found, and those of the earlier baseline that were not run."""
        settings, before = self.settings, self.settings.baseline
        failures, groups, functions = (
            dict(before.failures),
            list(before.groups),
            dict(before.functions),
        )
        for name, found in self.examinations.items():
            tally, top = found.tally, found.tally.valid.high / 2
            # Another shard's part may need the entry of a call that this one counts in a group.
            done = tally.reached - tally.still_failing if settings.shard else tally.reached
            failures = {k: v for k, v in failures.items() if k not in done} | tally.listed
            if settings.calls or not tally.valid.cases:
                continue
            rerun = [g for g in groups if g.function == name and g.part in tally.parts]
            is_shorter = settings.top is not None
            groups = [g for g in groups if g not in rerun or (is_shorter and g.to_j > top)]
            for k, group in enumerate(groups):
                if group.function == name and before.selection_of(group) != selection(settings):
                    groups[k] = replace(group, selection=before.selection_of(group))
            groups += tally.groups
            cuts = {
                p: c for p, c in functions.get(name, Checked()).cuts.items() if p not in tally.parts
            }
            cuts |= {part: cut.counts for part, cut in tally.cuts.items()}
            functions[name] = Checked(selection(settings), cuts)
        if settings.is_pinned:
            return Baseline(version=1, failures=failures)
        if not (settings.only or settings.shard):
            # Updating is how a function that is no longer checked leaves the baseline.
            kept = {name for name, found in self.examinations.items() if found.tally.valid.cases}
            failures = {k: v for k, v in failures.items() if function_of(k) in kept}
            groups = [group for group in groups if group.function in kept]
            functions = {name: each for name, each in functions.items() if name in kept}
        return Baseline(failures=failures, groups=tuple(groups), functions=functions)


class Interrupted(KeyboardInterrupt):
    """It carries what was finished."""

    def __init__(self, run: Run) -> None:
        self.run = run


def chosen_functions(greeting: Greeting, settings: Settings) -> list[Function]:
    wanted = settings.only or [
        n for n, f in FUNCTIONS.items() if f.in_version_1 or not settings.is_pinned
    ]
    return [f for name, f in FUNCTIONS.items() if name in wanted and name in greeting.functions]


def translations_for(greeting: Greeting, settings: Settings) -> dict[str, Translation]:
    return declared(settings.conventions, chosen_functions(greeting, settings))


def _summed(parts: Sequence[Part]) -> Examination:
    tally = sum((part.tally for part in parts), Tally())
    return Examination(FUNCTIONS[parts[0].function], parts[0].conventions, tally)


@wide_arithmetic()
def _diagnoses(
    parts: Sequence[Part], settings: Settings, name: str, tell: Tell
) -> tuple[str | None, str | None]:
    """One for all the answers, or else one for those at small j."""
    own = [part for part in parts if part.function == name]
    translation = declared(own[0].conventions, [FUNCTIONS[name]])[name]
    if any(part.tally.depends_on_state for part in own):
        return _STATE, None
    tell(f"{name}, looking for the cause")
    tolerance = translation.tolerance(settings.rule)
    evidence = (each for part in own for each in part.evidence)
    findings = [judge(case, answer, tolerance, roughly_expected(case)) for case, answer in evidence]
    if diagnosis := diagnose(findings, tolerance, translation):
        return diagnosis, None
    small = [finding for finding in findings if finding.case.size <= SMALL_SIZE]
    return None, diagnose(small, tolerance, translation) if len(small) < len(findings) else None


def assembled(
    parts: Sequence[Part],
    settings: Settings,
    jobs: int | None = 1,
    advance: Advance = silently,
) -> dict[str, Examination]:
    """The parts of each function as one, with the cause of its failures if there is one."""
    found = _undiagnosed(parts)
    if failing := [name for name, each in found.items() if each.tally.failures]:
        task = partial(_diagnoses, parts, settings)
        for name, (whole, in_part) in zip(
            failing, run_all(task, failing, jobs, advance), strict=True
        ):
            found[name] = replace(found[name], diagnosis=whole, partial_diagnosis=in_part)
    return found


def _undiagnosed(parts: Sequence[Part]) -> dict[str, Examination]:
    by_function = {name: [part for part in parts if part.function == name] for name in FUNCTIONS}
    return {name: _summed(own) for name, own in by_function.items() if own}


def greet(source: Source, timeout: float | None) -> Greeting:
    with Conversation(source, timeout) as conversation:
        return conversation.start()


def planned_parts(greeting: Greeting, settings: Settings) -> list[tuple[str, str]]:
    """The function and name of each part of the run, or of its shard."""
    functions = chosen_functions(greeting, settings)
    every = [(f.name, part) for f in functions for part in part_names(f, settings, greeting)]
    index, count = settings.shard or (1, 1)
    # Dealt out kind by kind, so that each shard gets its share of the long ones.
    dealt = set(sorted(every, key=lambda each: each[1])[index - 1 :: count])
    return [each for each in every if each in dealt]


def _examine_part(
    source: Source, settings: Settings, greeting: Greeting, task: tuple[str, str], tell: Tell
) -> Part:
    return examine(source, settings, translations_for(greeting, settings)[task[0]], task[1], tell)


def check_program(
    source: Source,
    settings: Settings,
    jobs: int | None = 1,
    advance: Advance = silently,
    greeting: Greeting | None = None,
) -> Run:
    greeting = greeting or greet(source, settings.timeout)
    # Whatever will be refused is refused before the long work.
    translations_for(greeting, settings)
    for function in chosen_functions(greeting, settings):
        settings.reach(function)
    tasks = planned_parts(greeting, settings)
    done: dict[int, Part] = {}
    try:
        work = partial(_examine_part, source, settings, greeting)
        parts = run_all(work, tasks, jobs, advance, finished=done.__setitem__)
        return Run(source, settings, greeting, assembled(parts, settings, jobs, advance), parts)
    except KeyboardInterrupt:
        unfinished = tuple(
            dict.fromkeys(name for k, (name, _) in enumerate(tasks) if k not in done)
        )
        parts = [done[k] for k in sorted(done) if done[k].function not in unfinished]
        found = _undiagnosed(parts)
        raise Interrupted(Run(source, settings, greeting, found, parts, (), unfinished)) from None


@wide_arithmetic()
def _examine_rows(rows: Mapping[str, Answered], settings: Settings, name: str, tell: Tell) -> Part:
    translation = declared(settings.conventions, [FUNCTIONS[each] for each in rows])[name]
    calls, answers, done = rows[name].calls, rows[name].answers, 0
    recorder = recorder_for(translation, "table", settings, len(calls) <= _ROWS_ALL_KEPT)
    for block in in_blocks(translation.function, ((call, "given") for call in calls)):
        tell(f"{name}, row {done + 1:,} of {len(calls):,}")
        span = slice(done, done := done + len(block))
        recorder.record(calls[span], ["given"] * len(block), answers[span])
    return concluded(recorder, translation, lambda *_: None, settings)


def _wanted_rows(function: Function, rows: Answered, settings: Settings) -> Answered:
    if function.name not in (settings.only or FUNCTIONS):
        return Answered()
    if settings.top is None:
        return rows
    kept = [k for k, call in enumerate(rows.calls) if function.size(call) <= settings.top]
    return Answered([rows.calls[k] for k in kept], [rows.answers[k] for k in kept])


def check_table(
    path: Path, settings: Settings, jobs: int | None = 1, advance: Advance = silently
) -> Run:
    if settings.shard or settings.calls:
        raise InputError("a table is judged as it stands: --shard and --case do not apply to it")
    results = read_results(path, settings.only, settings.conventions)
    read: dict[str, Answered] = {}
    for name, block in results.blocks():
        read.setdefault(name, Answered()).calls.extend(block.calls)
        read[name].answers.extend(block.answers)
    rows = {name: _wanted_rows(FUNCTIONS[name], each, settings) for name, each in read.items()}
    total, notes = sum(len(each.calls) for each in read.values()), []
    if left_out := total - sum(len(each.calls) for each in rows.values()):
        notes.append(f"--only or --max-j left out {left_out:,} of the {total:,} rows.")
    if repeats := total - sum(len(set(each.calls)) for each in read.values()):
        notes.append(f"Rows that repeat an earlier call, each judged by itself: {repeats:,}.")
    notes += results.notes
    names = [name for name in rows if name in (settings.only or FUNCTIONS)]
    parts = run_all(partial(_examine_rows, rows, settings), names, jobs, advance)
    found = assembled(parts, settings, jobs, advance)
    return Run(sources.table(path), settings, Greeting(tuple(rows)), found, parts, tuple(notes))
