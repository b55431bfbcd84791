"""What a check found, of each function and as a whole."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from oracle.conformance.baselines.gate import GIVEN
from oracle.conformance.calls.function import Function
from oracle.conformance.diagnosis.diagnose import Diagnosis
from oracle.conformance.judging.failures import Failures, gravest_first
from oracle.conformance.judging.profile import ENOUGH_VALUES, Profile
from oracle.conformance.judging.tolerance import Tolerance
from oracle.conformance.recorder import Cut, Part
from oracle.conformance.search.parts import SEARCH, Assignment
from oracle.conformance.search.settings import Settings
from oracle.conformance.transport.greeting import Greeting
from oracle.conformance.transport.source import Source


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
    def stale(self) -> list[str]:
        """The ids that a baseline of an earlier release lists, and that no longer fail."""
        return sorted({case_id for part in self.parts for case_id in part.stale})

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
