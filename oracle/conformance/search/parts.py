"""The parts of the check of one function. Each runs in a fresh process of the implementation.

So neither the number of jobs nor a split into shards can change what is asked, or in what order.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from oracle.conformance.baselines.accepted import Marker
from oracle.conformance.baselines.gate import GIVEN, TABLE, Gate
from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.case import Case, function_of
from oracle.conformance.calls.function import Function
from oracle.conformance.calls.values import wide_arithmetic
from oracle.conformance.judging.default_bounds import Default
from oracle.conformance.judging.tolerance import Tolerance
from oracle.conformance.judging.translation import ANY_POLAR, SINGLE_PRECISION, Translation
from oracle.conformance.legacy.baselines import OldBaseline, OldGate
from oracle.conformance.recorder import AnyGate, Part, Recorder
from oracle.conformance.search.basic import suite
from oracle.conformance.search.clock import Clock
from oracle.conformance.search.examiner import Examiner
from oracle.conformance.search.inquiry import Inquiry
from oracle.conformance.search.pace import Pace
from oracle.conformance.search.plan import Listed, Plan, Search, ShapeTrial
from oracle.conformance.search.settings import BASIC_ONLY, NO_CUT, Settings
from oracle.conformance.transport.child import SHAPES
from oracle.conformance.transport.greeting import Greeting
from oracle.conformance.transport.notation import read_call
from oracle.conformance.transport.protocol import Conversation
from oracle.conformance.transport.source import Source
from oracle.workers import Tell

BASIC, SEARCH = "basic", "search"
# The implementation's seconds. With the ladder's, a default check takes about five minutes.
_SECONDS_FOR_FIXED_CASES, _SECONDS_FOR_EFFORT = 45.0, 105.0
_SECONDS_FOR_A_SHAPE, _SECONDS_TO_SHRINK = 20.0, 30.0
_PATIENCE_WITH_A_BASELINE = 5  # A busy machine must not turn a slow call into a hang.


@dataclass(frozen=True)
class Assignment:
    """One function of one implementation, and how it is to be checked."""

    settings: Settings
    greeting: Greeting
    translation: Translation

    @property
    def function(self) -> Function:
        return self.translation.function

    @property
    def options(self) -> str:
        """Those that choose its cases."""
        words = self.settings.selection_options()
        if ANY_POLAR.name in self.translation.names:
            words += ["--convention", ANY_POLAR.name]
        return " ".join(words)

    def _is_accepted(self, part: str) -> bool:
        accepted = self.settings.baseline.functions.get(self.function.name)
        # Chosen cases belong to no part, so any part that was accepted speaks for them.
        return accepted is not None and (part in accepted.parts or part == GIVEN)

    def old_baseline(self, part: str) -> OldBaseline | None:
        """The baseline of an earlier release, if it decides this part."""
        if self.settings.accept or self._is_accepted(part):
            return None
        return self.settings.baseline.earlier

    def is_pinned(self, part: str) -> bool:
        """Whether a baseline of version 1 decides it, which knows the basic cases alone."""
        return (old := self.old_baseline(part)) is not None and old.version == 1

    def part_names(self) -> list[str]:
        settings, shapes = self.settings, self.greeting.call_shapes.get(self.function.name, ())
        if settings.calls:
            return [GIVEN, *shapes]
        strands = (f"{SEARCH}{strand}" for strand in range(2, math.ceil(settings.effort) + 1))
        further = [] if BASIC_ONLY in settings.cuts else [SEARCH, *strands, *shapes]
        is_newer = not (self.function.in_version_1 or settings.only) and self.is_pinned(BASIC)
        return [p for p in (BASIC, *further) if not (is_newer if p == BASIC else self.is_pinned(p))]

    def tolerance(self, part: str) -> Tolerance:
        asked, old = self.settings.tolerance, self.old_baseline(part)
        promised = self.greeting.promised_rtol.get(self.function.name)
        if promised and isinstance(asked.rtol, Default) and not old:
            asked = replace(asked, rtol=promised)
        return self.translation.tolerance(old.tolerance(asked) if old else asked)

    def _known_cut(self, part: str) -> str | None:
        name, baseline = self.function.name, self.settings.baseline
        if self._is_accepted(part):
            known = baseline.functions[name].parts.get(part)
            return known.cut if known else None
        old = self.old_baseline(part)
        return old.functions[name].cuts.get(part) if old and name in old.functions else None

    def _renews_the_same_cases(self, part: str) -> bool:
        accepted = self.settings.baseline.functions.get(self.function.name)
        return accepted is not None and part in accepted.parts and accepted.options == self.options

    def is_timed(self, part: str) -> bool:
        settings = self.settings
        if settings.calls or settings.cut_for(self.function, part):
            return False
        if NO_CUT in settings.cuts or BASIC_ONLY in settings.cuts:
            return False
        return (
            not self._renews_the_same_cases(part) if settings.accept else not settings.baseline_file
        )

    def counts(self, part: str) -> str | None:
        """The cut that the part repeats."""
        settings = self.settings
        if settings.calls or self.is_timed(part):
            return None
        given = settings.cut_for(self.function, part)
        return given if given or NO_CUT in settings.cuts else self._known_cut(part)

    def _gate(self, part: str) -> AnyGate | None:
        settings, name = self.settings, self.function.name
        part = GIVEN if settings.calls else part
        if settings.baseline.earlier and not self._is_accepted(part):
            options = None if settings.accept else " ".join(settings.selection_options())
            return OldGate(settings.baseline.earlier, name, part, options)
        if accepted := settings.baseline.functions.get(name):
            is_single = SINGLE_PRECISION.name in self.translation.names
            last_digits = np.finfo(np.float32 if is_single else float).precision
            return Gate(accepted, part, self.has_the_cases_of_the_baseline(part), last_digits)
        return None

    def has_the_cases_of_the_baseline(self, part: str) -> bool:
        is_same = self._renews_the_same_cases(part) and not self.settings.calls
        return is_same and self.counts(part) == self._known_cut(part)

    def recorder(self, part: str) -> Recorder:
        settings, gate = self.settings, self._gate(part)
        lists_all = settings.accept and part in (GIVEN, TABLE)
        marker = Marker(lists_all) if gate or settings.accept else None
        return Recorder(self.function, part, self.tolerance(part), gate, marker)

    def plan(self, part: str) -> tuple[Plan, float]:
        """With the seconds that it may take."""
        settings, function = self.settings, self.function
        if settings.calls:
            own = [read_call(c) for c in settings.calls if function_of(c) == function.name]
            return Listed(function, own), math.inf
        if part == BASIC:
            cases = suite(function, settings.seed, settings.basic_top(function))
            return Listed(function, cases), _SECONDS_FOR_FIXED_CASES
        top, any_polar = settings.reach(function)[0], ANY_POLAR.name in self.translation.names
        if part in SHAPES:
            return ShapeTrial(function, top, any_polar, settings.seed, part), _SECONDS_FOR_A_SHAPE
        strand = int(part.removeprefix(SEARCH) or 1)
        effort = min(settings.effort - strand + 1, 1.0)
        # Climbs follow the last digits of the answers, so a baseline could not repeat them.
        climbs = not settings.baseline_file or self.old_baseline(part) is not None
        search = Search(function, top, any_polar, settings.seed, strand, effort, climbs)
        return search, _SECONDS_FOR_FIXED_CASES + _SECONDS_FOR_EFFORT * effort


@wide_arithmetic()
def examine(source: Source, assignment: Assignment, part: str, tell: Tell) -> Part:
    settings, function = assignment.settings, assignment.function
    recorder, (plan, seconds) = assignment.recorder(part), assignment.plan(part)
    clock = None
    if assignment.is_timed(part) and plan.tiers:
        planned = list(map(plan.count, plan.tiers))
        clock = Clock(function, plan.tiers, planned, seconds, settings.timeout)
    pace = Pace(function, isinstance(plan, Search), clock, assignment.counts(part))
    patience = _PATIENCE_WITH_A_BASELINE if recorder.gate and not clock else 1
    with Conversation(source, settings.timeout) as conversation:
        examiner = Examiner(conversation, assignment.translation, recorder, tell, patience)
        examiner.run_plan(plan, pace)
        end = conversation.seconds + _SECONDS_TO_SHRINK if clock else math.inf

        def probe(case: Case, is_fresh: bool, shape: str | None) -> Answer | None:
            has_time = is_fresh or conversation.seconds < end
            return examiner.probe(case, is_fresh, shape) if has_time else None

        found = Inquiry(recorder, probe).conclude(pace.cut)
    return replace(found, stopped_by=examiner.stopped_by, invalid_not_run=examiner.invalid_not_run)
