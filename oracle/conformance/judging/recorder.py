"""Turning blocks of answers into a tally, with as little work as can be for one that is right."""

import math
import zlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.case import Case, function_of
from oracle.conformance.calls.function import Function
from oracle.conformance.judging.accuracy import RANGE_ENDS, Accuracy, rounded_up
from oracle.conformance.judging.baseline import (
    MOST_LISTED,
    Baseline,
    Group,
    KnownFailure,
    group_fault,
)
from oracle.conformance.judging.measure import FAULTS, Tolerance
from oracle.conformance.judging.screen import NO_FAULT, Verdicts, screen
from oracle.conformance.judging.tally import Failures, Tally, kind_key, merged
from oracle.exact.half_integers import half_text

Observation = tuple[Case, Answer]

GIVEN = "given"  # the part for cases that the user names
_MOST_REASONS = 8
# What a block of a long run leaves for the diagnosis: some failures, some passes, nothing large.
_FAILURES_KEPT, _PASSES_KEPT = 24, 12
_LARGEST_KEPT = 600


def region_pairs(function: Function, located: Any) -> Any:
    """For each case, the number of each pair of its regions, and of each region with itself.

    Where an aspect does not apply the number is -1.
    """
    counts = [len(aspect.regions) for aspect in function.aspects]
    numbers = np.where(located < 0, -1, located + np.cumsum([0, *counts[:-1]]))
    first, second = (numbers[:, columns] for columns in np.triu_indices(len(counts)))
    return np.where((first < 0) | (second < 0), -1, first * sum(counts) + second)


def _counted(numbers: Any) -> dict[int, int]:
    counts = np.bincount(numbers[numbers >= 0])
    return {number: int(counts[number]) for number in np.flatnonzero(counts).tolist()}


def _spread(places: Any, most: int) -> list[int]:
    return list(places[:: math.ceil(len(places) / most) or 1].tolist())


class Recorder:
    """One part of the check of one function.

    `simplest` has a failure of each kind: a new one if there is any. With `accept`, none is new.
    `keep_all` keeps every answer as evidence, and `lists_all` never sums failures up in groups.
    """

    def __init__(
        self,
        function: Function,
        part: str,
        tolerance: Tolerance,
        baseline: Baseline,
        selection: str,
        accept: bool = False,
        keep_all: bool = False,
        lists_all: bool = False,
    ) -> None:
        self.function, self.part, self.tolerance = function, part, tolerance
        self.tally = Tally()
        self.evidence: list[Observation] = []
        self.some_failures: list[Observation] = []
        self.simplest: dict[str, tuple[bool, Case, Answer]] = {}
        self._accept, self._keep_all, self._lists_all = accept, keep_all, lists_all
        self._listed = {
            k: v for k, v in baseline.failures.items() if function_of(k) == function.name
        }
        own = [g for g in baseline.groups if g.function == function.name]
        self._of_these_cases = [g for g in own if baseline.selection_of(g) == selection]
        self._known_groups = list(dict.fromkeys([*self._of_these_cases, *own]))
        self._groups: dict[tuple[str, str, int], Group] = {}
        self._covered: dict[Group, Group] = {}
        self._judged: Counter[tuple[bool, int]] = Counter()
        self._telling: set[int] = set()
        self._reasons: Counter[str] = Counter()

    @property
    def has_baseline(self) -> bool:
        return bool(self._listed or self._known_groups)

    def record(
        self, calls: Sequence[Arguments], flags: Sequence[str], answers: Sequence[Answer]
    ) -> Verdicts:
        function = self.function
        is_valid = np.array(list(map(function.obeys_selection_rules, calls)), bool)
        is_judged = np.array([answer.status != "unsupported" for answer in answers], bool)
        sizes = np.array(list(map(function.size, calls)), int)
        ranges = np.searchsorted(RANGE_ENDS, sizes)
        verdicts = screen(function, calls, answers, is_valid.tolist(), self.tolerance)

        def case(k: int) -> Case:
            return Case(function, calls[k], flags[k])

        block, good = Tally(), np.flatnonzero(is_valid & is_judged)
        for index in np.unique(ranges[good]).tolist():
            places = good[ranges[good] == index]
            ulps = np.nan_to_num(verdicts.ulps[places], nan=-1)
            worst = case(places[ulps.argmax()]).id if ulps.max() >= 0 else None
            block.ranges[index] = Accuracy.of(verdicts, places, sizes, worst)
        block.curve = self._curve(verdicts, good, sizes)
        block.parts = {self.part: len(good)}
        block.values = len(good)
        if function.entry:
            block.values = sum(math.prod(function.shape(calls[k])) for k in good.tolist())
        block.invalid_cases = int((is_judged & ~is_valid).sum())
        block.changed_input = sum(answer.changed_input for answer in answers)
        tolerated = verdicts.fault[~verdicts.failed & (verdicts.fault != NO_FAULT)]
        block.tolerated = {FAULTS[code]: count for code, count in _counted(tolerated).items()}
        self._place(
            block, [calls[k] for k in np.flatnonzero(is_valid).tolist()], is_judged[is_valid]
        )
        self._judged.update(
            zip(is_valid[is_judged].tolist(), ranges[is_judged].tolist(), strict=True)
        )
        if len(self._telling) < 10 * function.fewest_cases:
            telling = good[(verdicts.is_telling | verdicts.failed)[good]][:1000]
            self._telling.update(hash(calls[k]) for k in telling)
        if len(declined := np.flatnonzero(~is_judged)):
            self._note_declined(block, [answers[k].text for k in declined.tolist()])
            if len(valid := declined[is_valid[declined]]):
                block.declined_in_range = _counted(ranges[valid])
                first = min(
                    map(case, valid[sizes[valid] == sizes[valid].min()][:50]),
                    key=lambda c: c.complexity,
                )
                block.first_declined = first.size, first.id
        if self._listed:
            block.reached = {
                case(k).id for k in np.flatnonzero(is_judged).tolist()
            } & self._listed.keys()
        self.tally += block
        for k in np.flatnonzero(verdicts.failed).tolist():
            error = None if math.isnan(verdicts.error[k]) else float(verdicts.error[k])
            self._note_failure(
                case(k), answers[k], FAULTS[verdicts.fault[k]], error, int(ranges[k])
            )
        self._keep(verdicts, is_judged, case, answers)
        return verdicts

    def _curve(self, verdicts: Verdicts, good: Any, sizes: Any) -> dict[int, float | None]:
        """Errors in ulps mean nothing where only the absolute error was asked to be small."""
        is_absolute = ~np.isnan(verdicts.absolute_at) | verdicts.by_inputs
        ulps = np.nan_to_num(np.where(is_absolute & ~verdicts.failed, 0, verdicts.ulps))
        ulps[verdicts.failed & np.isnan(verdicts.error)] = np.inf
        distinct, places = np.unique(sizes[good], return_inverse=True)
        most = np.zeros(len(distinct))
        np.maximum.at(most, places, ulps[good])
        pairs = zip(distinct.tolist(), most.tolist(), strict=True)
        return {size: None if math.isinf(error) else error for size, error in pairs}

    def _place(self, block: Tally, calls: Sequence[Arguments], is_judged: Any) -> None:
        if not calls:
            return
        pairs = region_pairs(self.function, self.function.located(calls))
        total = sum(len(aspect.regions) for aspect in self.function.aspects)
        judged, declined = _counted(pairs[is_judged]), _counted(pairs[~is_judged])
        for counts, regions in ((judged, block.regions), (declined, block.declined_regions)):
            regions |= {n // total: count for n, count in counts.items() if n // total == n % total}
        block.pairs = {n for n in judged if n // total != n % total}
        block.asked_pairs = block.pairs | {n for n in declined if n // total != n % total}

    def _note_declined(self, block: Tally, reasons: Sequence[str]) -> None:
        for reason, count in Counter(reasons).items():
            is_known = reason in self._reasons or len(self._reasons) < _MOST_REASONS
            self._reasons[reason := reason if is_known else ""] += count
            block.declined[reason] = block.declined.get(reason, 0) + count

    def _is_known(
        self, case: Case, is_valid: bool, fault: str, error: float | None, one: Group
    ) -> bool:
        covering = [g for g in self._known_groups if g.covers(fault, is_valid, case.size, error)]
        # A failure counts in its own part's group even if another part lists it.
        group = next((g for g in covering if g.part == self.part), None)
        if listed := self._listed.get(case.id):
            self.tally.still_failing.add(case.id)
            if not group and listed.covers(fault, error):
                return True
        # Chosen cases belong to no part, and further strands of a search to the first.
        kin = (
            g for g in covering if self.part == GIVEN or g.part == self.part.rstrip("0123456789")
        )
        if group := group or next(kin, None):
            self._covered = merged(self._covered, {group: one}, Group.__add__)
        return group is not None

    def _note_failure(
        self, case: Case, answer: Answer, fault: str, error: float | None, index: int
    ) -> None:
        tally, is_valid, size = self.tally, case.is_valid, case.size
        key = kind_key(fault, is_valid)
        is_estimated = (
            error is not None and answer.estimate is not None and error <= answer.estimate
        )
        failure = Failures(fault, is_valid, 1, size, error, case.id, int(is_estimated))
        tally.failures[key] = tally.failures[key] + failure if key in tally.failures else failure
        one = Group(
            function=self.function.name,
            part=self.part,
            input="valid" if is_valid else "invalid",
            fault=group_fault(fault),
            from_j=size / 2,
            to_j=size / 2,
            count=1,
            error=error,
            digest=zlib.crc32(case.id.encode()),
        )
        cell = one.input, one.fault, index
        self._groups[cell] = self._groups[cell] + one if cell in self._groups else one
        if len(tally.listed) <= MOST_LISTED or self._lists_all:
            known = KnownFailure.of(fault, error)
            tally.listed[case.id] = (
                tally.listed[case.id] | known if case.id in tally.listed else known
            )
        is_new = not (self._is_known(case, is_valid, fault, error, one) or self._accept)
        tally.new_failures += is_new
        if best := self.simplest.get(key):
            if (not is_new, size) > (not best[0], best[1].size):
                return
            if (not is_new, case.complexity) >= (not best[0], best[1].complexity):
                return
        self.simplest[key] = is_new, case, answer

    def _keep(
        self, verdicts: Verdicts, is_judged: Any, case: Any, answers: Sequence[Answer]
    ) -> None:
        def few(is_wanted: Any, most: int) -> list[int]:
            return [k for k in _spread(np.flatnonzero(is_wanted), most) if self._is_small(case(k))]

        failures = few(verdicts.failed, _FAILURES_KEPT)
        self.some_failures += [(case(k), answers[k]) for k in failures]
        chosen = np.flatnonzero(is_judged).tolist()
        if not self._keep_all:
            chosen = failures + few(is_judged & ~verdicts.failed, _PASSES_KEPT)
        self.evidence += [(case(k), answers[k]) for k in chosen]

    def _is_small(self, case: Case) -> bool:
        entries = math.prod(self.function.shape(case.arguments))
        inputs = self.function.load(case.arguments) ** 2 if self.function.takes_arrays else 0
        return max(entries, inputs) <= _LARGEST_KEPT

    def _with_share(self, group: Group) -> Group:
        index = int(np.searchsorted(RANGE_ENDS, 2 * group.to_j))
        error = None if group.error is None else rounded_up(group.error, 3)
        return replace(group, of=self._judged[group.input == "valid", index], error=error)

    def finish(self, is_whole: bool) -> Tally:
        """`is_whole` unless single cases were named."""
        tally = self.tally
        tally.telling = len(self._telling)
        if len(tally.listed) > MOST_LISTED and not self._lists_all:
            tally.listed, tally.groups = {}, list(map(self._with_share, self._groups.values()))
        if self._accept or not is_whole:
            return tally
        for known in self._known_groups:
            now = self._with_share(self._covered.get(known, replace(known, count=0)))
            is_same = known in self._of_these_cases and known.part == self.part
            if excess := known.excess(now, is_same):
                tally.new_failures += excess
                span = " to ".join(half_text(round(2 * j)) for j in (known.from_j, known.to_j))
                kind = kind_key(known.fault, known.input == "valid").replace("_", " ")
                change = f"{now.count:,} of {now.of:,} cases, not {known.count:,} of {known.of:,}"
                if now.count == known.count:
                    change = f"as many cases as before, {now.count:,}, but other ones"
                tally.grown.append(f"{kind} for j = {span}: {change}")
            tally.shrunk_groups += is_same and now.count < known.count and now.of == known.of
        return tally
