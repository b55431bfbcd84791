"""All that is kept of the answers to one function. Tallies add up, and can be saved as JSON."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from oracle.conformance.judging.accuracy import Accuracy, larger
from oracle.conformance.judging.baseline import Group, KnownFailure
from oracle.conformance.judging.measure import NUMERIC_FAULTS, Finding

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")
# After the wrong numbers, which nobody notices, come the faults that are ever easier to notice.
_OTHER_FAULTS = ("non_finite", "malformed", "hang", "crash", "exception")


def merged(
    first: Mapping[_Key, _Value], second: Mapping[_Key, _Value], add: Callable[[Any, Any], _Value]
) -> dict[_Key, _Value]:
    return {**first, **{k: add(first[k], v) if k in first else v for k, v in second.items()}}


def _sum(first: Any, second: Any) -> Any:
    return first + second


@dataclass(frozen=True)
class Example:
    """One failure. `rank` orders examples from the simplest, and `part` is where it was found."""

    id: str
    call: str
    texts: tuple[str, ...]
    size: int
    flag: str
    description: str
    rank: tuple[float, ...]
    part: str
    is_new: bool
    fails_alone: bool = True

    @classmethod
    def of(cls, finding: Finding, part: str, is_new: bool, fails_alone: bool) -> "Example":
        case = finding.case
        rank = tuple(float(each) for each in case.complexity if isinstance(each, int))
        known = case.id, case.call, tuple(case.texts), case.size, case.flag
        return cls(*known, finding.describe(), rank, part, is_new, fails_alone)

    @property
    def order(self) -> tuple[Any, ...]:
        return not self.is_new, self.rank, not self.fails_alone


@dataclass(frozen=True)
class Failures:
    """Those of one kind, on valid or on invalid input. `onset` is the smallest size of any.

    `count` is 0 for a kind that only shrinking met. `within_estimate` counts those whose error is
    no more than the implementation itself gave for it.
    """

    fault: str
    is_valid: bool
    count: int
    onset: int
    largest_error: float | None = None
    largest_at: str | None = None
    within_estimate: int = 0
    example: Example | None = None

    def __add__(self, other: "Failures") -> "Failures":
        error = larger(self.largest_error, other.largest_error)
        examples = filter(None, (self.example, other.example))
        return replace(
            self,
            count=self.count + other.count,
            onset=min(self.onset, other.onset),
            largest_error=error,
            largest_at=self.largest_at if error == self.largest_error else other.largest_at,
            within_estimate=self.within_estimate + other.within_estimate,
            example=min(examples, key=lambda example: example.order, default=None),
        )

    @property
    def order(self) -> tuple[Any, ...]:
        """The worst first."""
        is_known = not (self.example and self.example.is_new)
        place = 0 if self.fault in NUMERIC_FAULTS else 1 + _OTHER_FAULTS.index(self.fault)
        return is_known, not self.is_valid, place, -(self.largest_error or 0), self.fault


def kind_key(fault: str, is_valid: bool) -> str:
    return f"{fault} on {'valid' if is_valid else 'invalid'} input"


@dataclass(frozen=True)
class Cut:
    """Where the clock ended a part early. `counts` is how --cut repeats it.

    `thinned` tells from where there were fewer cases than planned; `stops`, what was not tried.
    """

    counts: str
    thinned: str | None = None
    stops: tuple[str, ...] = ()


@dataclass
class Tally:
    """Sizes are twice j. Unless a name says otherwise, it counts valid cases that were judged."""

    ranges: dict[int, Accuracy] = field(default_factory=dict)
    # The largest error in ulps at each size; None where some answer was no finite number.
    curve: dict[int, float | None] = field(default_factory=dict)
    values: int = 0
    # Distinct cases whose true value is not 0, in the part that has the most.
    telling: int = 0
    parts: dict[str, int] = field(default_factory=dict)
    invalid_cases: int = 0
    invalid_not_run: int = 0
    failures: dict[str, Failures] = field(default_factory=dict)
    # Wrong signs and zeros that were too small to fail.
    tolerated: dict[str, int] = field(default_factory=dict)
    changed_input: int = 0
    # Valid cases that were declined, by range; and all that were, by the reason given.
    declined_in_range: dict[int, int] = field(default_factory=dict)
    declined: dict[str, int] = field(default_factory=dict)
    first_declined: tuple[int, str] | None = None
    # By the number of a region among all the function's; a pair is first x total + second.
    regions: dict[int, int] = field(default_factory=dict)
    declined_regions: dict[int, int] = field(default_factory=dict)
    pairs: set[int] = field(default_factory=set)
    asked_pairs: set[int] = field(default_factory=set)
    stopped_by: str | None = None
    cuts: dict[str, Cut] = field(default_factory=dict)
    depends_on_state: bool = False
    # For the baseline: what a new one would hold, and how the present one fared.
    listed: dict[str, KnownFailure] = field(default_factory=dict)
    groups: list[Group] = field(default_factory=list)
    new_failures: int = 0
    grown: list[str] = field(default_factory=list)
    shrunk_groups: int = 0
    reached: set[str] = field(default_factory=set)
    still_failing: set[str] = field(default_factory=set)

    def __add__(self, other: "Tally") -> "Tally":
        rules: dict[str, Callable[[Any, Any], Any]] = {
            "curve": lambda a, b: merged(a, b, lambda x, y: None if None in (x, y) else max(x, y)),
            "telling": max,
            "first_declined": lambda a, b: min(filter(None, (a, b)), default=None),
            "stopped_by": lambda a, b: a or b,
            "depends_on_state": lambda a, b: a or b,
            "listed": lambda a, b: merged(a, b, KnownFailure.__or__),
        }

        def usual(a: Any, b: Any) -> Any:
            return (
                merged(a, b, _sum)
                if isinstance(a, dict)
                else a | b
                if isinstance(a, set)
                else a + b
            )

        theirs = vars(other)
        return Tally(**{k: rules.get(k, usual)(v, theirs[k]) for k, v in vars(self).items()})

    @property
    def valid(self) -> Accuracy:
        return sum((self.ranges[index] for index in sorted(self.ranges)), Accuracy())

    @property
    def kinds(self) -> list[Failures]:
        """The worst first."""
        return sorted(self.failures.values(), key=lambda kind: kind.order)

    def failed(self, is_valid: bool) -> int:
        return sum(kind.count for kind in self.failures.values() if kind.is_valid == is_valid)

    @property
    def faults(self) -> Counter[str]:
        """Of every kind, on any input, tolerated or not."""
        counts = Counter(self.tolerated)
        for kind in self.failures.values():
            counts[kind.fault] += kind.count
        return counts

    @property
    def clean_to(self) -> int | None:
        """The largest size judged below every failure on valid input."""
        onsets = [kind.onset for kind in self.failures.values() if kind.is_valid]
        return max((size for size in self.curve if not onsets or size < min(onsets)), default=None)
