"""Judging one function: from its answers to failures, their simplest case and their cause."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.case import Case
from oracle.conformance.calls.values import wide_arithmetic
from oracle.conformance.functions import Function
from oracle.conformance.judging import statistics
from oracle.conformance.judging.baseline import KnownFailure, function_of
from oracle.conformance.judging.diagnosis import diagnose
from oracle.conformance.judging.measure import Finding, judge, largest
from oracle.conformance.judging.translation import Translation
from oracle.conformance.search.settings import Settings
from oracle.conformance.search.shrinking import shrink

# Asks one more case, in a fresh process if told to. None where it cannot be asked.
Probe = Callable[[Case, bool], Answer | None]

MOST_ALLOWED = {"hang": 3, "crash": 100}
# Twice the j up to which a cause is also sought alone, since another fault may set in beyond.
SMALL_SIZE = 12
_ASKED_ALONE = 5
_STATE = (
    "The answers depend on earlier calls: failing cases are right when each is asked first in a "
    "fresh process. Look for a cache whose key loses an argument or a sign, or for other state."
)


@dataclass(frozen=True)
class Examination:
    """All that is reported about one function. Sizes are twice j.

    `telling` counts the cases judged whose true value is not 0: without any, nothing was shown.
    `faults` counts each kind, and `tolerated` those of them that were too small to fail.
    `onsets` has the simplest failure of each kind.
    """

    function: Function
    conventions: tuple[str, ...]
    errors: statistics.Errors
    ranges: tuple[statistics.Errors, ...]
    curve: tuple[tuple[float, float | None], ...]
    telling: int
    unsupported: tuple[Case, ...]
    changed_input: int
    faults: Counter[str]
    tolerated: Counter[str]
    onsets: dict[str, Case]
    stopped_by: str | None
    failing: dict[str, KnownFailure]
    passing: frozenset[str]
    new_failures: int = 0
    smallest: Finding | None = None
    fails_alone: bool = True
    clean_to: int | None = None
    diagnosis: str | None = None
    partial_diagnosis: str | None = None
    transcript: dict[str, object] = field(default_factory=dict)


def _findings(
    observations: Iterable[tuple[Case, Answer]], settings: Settings
) -> tuple[list[Finding], str | None]:
    findings: list[Finding] = []
    statuses: Counter[str] = Counter()
    for case, answer in observations:
        findings.append(judge(case, answer, settings.tolerance))
        statuses[answer.status] += 1
        if statuses[answer.status] == MOST_ALLOWED.get(answer.status):
            return findings, answer.status
    return findings, None


@dataclass
class _Inquiry:
    """The further calls made about a failure. `passed` has the sizes of those that were right."""

    probe: Probe
    settings: Settings
    passed: set[int] = field(default_factory=set)
    fails_alone: bool = True
    is_stateful: bool = False

    def attempt(self, case: Case, fresh: bool = False) -> Finding | None:
        if (answer := self.probe(case, fresh)) is None:
            return None
        finding = judge(case, answer, self.settings.tolerance)
        if case.is_valid and finding.is_judged and not finding.measure.failed:
            self.passed.add(case.size)
        return finding

    def is_right_alone(self, failure: Finding) -> bool:
        alone = None if failure.answer.status == "hang" else self.attempt(failure.case, fresh=True)
        return alone is not None and alone.is_judged and not alone.measure.failed

    def simplest(self, failures: Sequence[Finding]) -> Finding:
        first = failures[0]
        if self.is_right_alone(first):
            spread = failures[: 0 : -max(1, len(failures) // _ASKED_ALONE)]
            self.fails_alone, self.is_stateful = False, all(map(self.is_right_alone, spread))
            return first
        if first.case.flag in ("small_grid", "given"):
            return first
        shrunk = shrink(first, self.attempt)
        return first if shrunk is not first and self.is_right_alone(shrunk) else shrunk


def _worst_of_each(failures: Iterable[Finding]) -> dict[str, KnownFailure]:
    measures = defaultdict(list)
    for failure in failures:
        measures[failure.case.id].append(failure.measure)
    return {name: KnownFailure.of(each) for name, each in measures.items()}


def _is_known(failure: Finding, settings: Settings) -> bool:
    known = settings.baseline.get(failure.case.id)
    return settings.accept or (known is not None and known.covers(failure.measure))


@wide_arithmetic()
def examine(
    function: Function,
    observations: Iterable[tuple[Case, Answer]],
    probe: Probe,
    settings: Settings,
    declared: Translation,
) -> Examination:
    findings, stopped_by = _findings(observations, settings)
    judged = [finding for finding in findings if finding.is_judged]
    failures = sorted((f for f in judged if f.measure.failed), key=lambda f: f.case.complexity)
    new = [failure for failure in failures if not _is_known(failure, settings)]
    failing = _worst_of_each(failures)
    listed = {name for name in settings.baseline if function_of(name) == function.name}
    inquiry = _Inquiry(probe, settings)
    smallest = next(iter(new or failures), None)
    if new and not listed:  # Shrinking could lead from a new failure to a known one.
        smallest = inquiry.simplest(new)
    diagnosis = _STATE if inquiry.is_stateful else diagnose(judged, settings.tolerance, declared)
    small = [finding for finding in judged if finding.case.size <= SMALL_SIZE]
    is_in_part = diagnosis is None and len(small) < len(judged)
    onsets: dict[str, Case] = {}
    for failure in sorted(filter(None, (*failures, smallest)), key=lambda f: f.case.complexity):
        onsets.setdefault(str(failure.measure.fault), failure.case)
    onset = min((case.size for case in onsets.values()), default=math.inf)
    sizes = inquiry.passed | {finding.case.size for finding in judged if finding.case.is_valid}
    return Examination(
        function,
        tuple(convention.name for convention in declared.conventions),
        statistics.Errors.of(judged),
        statistics.by_range(judged),
        statistics.curve(judged),
        telling=sum(bool(largest(finding.exact.flat)) for finding in judged),
        unsupported=tuple(finding.case for finding in findings if not finding.is_judged),
        changed_input=sum(finding.answer.changed_input for finding in judged),
        faults=Counter(f.measure.fault for f in judged if f.measure.fault),
        tolerated=Counter(
            f.measure.fault for f in judged if f.measure.fault and not f.measure.failed
        ),
        onsets=onsets,
        stopped_by=stopped_by,
        failing=failing,
        passing=frozenset(listed and listed & {f.case.id for f in findings} - failing.keys()),
        new_failures=len(new),
        smallest=smallest,
        fails_alone=inquiry.fails_alone,
        clean_to=max((size for size in sizes if size < onset), default=None),
        diagnosis=diagnosis,
        partial_diagnosis=diagnose(small, settings.tolerance, declared) if is_in_part else None,
    )
