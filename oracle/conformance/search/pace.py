"""Cutting a search short for a slow implementation. Nothing else in a check looks at the clock.

A cut only ever leaves out the rest of a tier, so the number of cases run in each repeats it.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.function import Function
from oracle.conformance.calls.space import Tier
from oracle.conformance.judging.tally import Cut

# The next rung of the ladder is taken to cost this power of the growth in size, and may not be
# expected to take more than this share of the timeout.
_GROWTH, _SHARE_OF_TIMEOUT = 4, 0.4
# A timeout is a hang, unless an earlier call took this share of it: the first share if the call is
# larger than any before, and otherwise the second.
_SLOW_BEFORE_A_LARGER_CALL, _SLOW_BEFORE_ANY_CALL = 1 / 25, 1 / 3
_COMPARABLE_LOAD = 1 / 2  # A much smaller call that was slow may have waited for a compiler.
_SURPRISE = 8  # how much slower than expected one rung is believed to be
_SECONDS_IN_A_CHUNK, _LARGEST_CHUNK = 0.1, 512


@dataclass
class _Track:
    """One spin and coupled spins slow down apart, so each is followed by itself."""

    load: int = 0
    seconds: float = 0.0
    slowest: dict[int, float] = field(default_factory=dict)  # by load
    largest: int = 0
    is_stopped: bool = False


class Pace:
    """`budget` is the implementation's seconds for all tiers, or None to ignore the clock.

    `counts` is a cut to repeat.
    """

    def __init__(
        self,
        function: Function,
        tiers: Sequence[Tier],
        budget: float | None,
        counts: str | None,
        timeout: float | None,
    ) -> None:
        self._function, self._tiers, self._budget, self._timeout = function, tiers, budget, timeout
        given = (counts or "").split(",")
        self._limits = [int(text) if text.isdigit() else math.inf for text in given]
        self._tracks = {is_coupled: _Track() for is_coupled in (False, True)}
        self._counts: list[int | None] = []
        self._stops: list[str] = []
        self._thinned: str | None = None
        self._is_warm = False
        self._run, self._chunk, self._share, self._limit = 0, 1, 0.0, math.inf

    @property
    def _tier(self) -> Tier:
        return self._tiers[len(self._counts) - 1]

    @property
    def _track(self) -> _Track:
        return self._tracks[bool(self._tier.dimensions)]

    def begin_tier(self) -> None:
        index = len(self._counts)
        self._counts.append(None)
        self._run, self._chunk = 0, 1
        self._limit = self._limits[index] if index < len(self._limits) else math.inf
        # Twice an even share, since most tiers leave theirs to the later ones.
        self._share = (
            math.inf if self._budget is None else 2 * self._budget / (len(self._tiers) - index + 1)
        )

    def _growth(self, arguments: Arguments) -> float:
        return float(max(self._function.load(arguments) / max(self._track.load, 1), 1) ** _GROWTH)

    def _is_past_the_basic_cases(self, arguments: Arguments) -> bool:
        return self._function.load(arguments) > 2 * self._function.basic_max_j + 1

    def _timeout_of(self, arguments: Arguments) -> float:
        return self._timeout or self._function.patience(arguments)

    def _would_be_late(self, arguments: Arguments) -> bool:
        if self._budget is None or not self._is_past_the_basic_cases(arguments):
            return False
        expected = self._track.seconds * self._growth(arguments)
        return expected > _SHARE_OF_TIMEOUT * self._timeout_of(arguments)

    def admit(self, arguments: Arguments, is_rung: bool) -> int:
        """How many calls, from this one on, may be made now. 0 ends the tier."""
        is_stopped = self._track.is_stopped or (is_rung and self._would_be_late(arguments))
        if is_stopped or self._run >= self._limit or (self._share <= 0 and not is_rung):
            self._end_tier(arguments, is_stopped or is_rung)
            return 0
        return int(min(1 if is_rung else self._chunk, self._limit - self._run))

    def _end_tier(self, arguments: Arguments, is_for_good: bool, why: str = "") -> None:
        self._counts[-1] = self._run
        if not is_for_good:
            self._thinned = self._thinned or self._tier.start
        elif not self._track.is_stopped:
            size, load = self._function.size(arguments), self._function.load(arguments)
            dimensions = self._tier.dimensions and range(load, load + 1)
            self._stops.append(Tier(range(size, size + 1), 1, dimensions).start + why)
        self._track.is_stopped |= is_for_good

    def note(self, calls: Sequence[Arguments], seconds: float, is_rung: bool) -> None:
        """These calls were answered in so many seconds: 0 if the time tells nothing."""
        self._run += len(calls)
        if self._counts[-1] is not None:
            self._counts[-1] = self._run
        if not seconds:
            return
        track, each = self._track, seconds / len(calls)
        heaviest = max(calls, key=self._function.load)
        load = self._function.load(heaviest)
        track.largest = max(track.largest, load)
        if not self._is_warm:  # The first call may compile or load something.
            self._is_warm = True
            return
        track.slowest[load] = max(track.slowest.get(load, 0.0), each)
        # Sizes may be mixed, and the time of a small call is mostly overhead, which does not grow.
        if is_rung and load >= track.load:
            # One call says little: it may be declined or easy, or be held up by a compiler.
            most = _SURPRISE * track.seconds * self._growth(heaviest) or math.inf
            track.seconds, track.load = min(max(each, track.seconds / 2), most), load
        elif not is_rung and self._budget is not None:
            self._share -= seconds
            self._budget = max(self._budget - seconds, 0.0)
        self._chunk = max(1, int(min(2 * len(calls), _LARGEST_CHUNK, _SECONDS_IN_A_CHUNK / each)))

    def excuses(self, arguments: Arguments, answer: Answer) -> bool:
        """Whether a call that timed out, or ran out of memory, was too large rather than wrong."""
        track, why = self._track, ""
        is_larger = self._function.load(arguments) > track.largest
        if answer.status == "hang":
            share = _SLOW_BEFORE_A_LARGER_CALL if is_larger else _SLOW_BEFORE_ANY_CALL
            least = _COMPARABLE_LOAD * min(self._function.load(arguments), track.largest)
            times = (seconds for load, seconds in track.slowest.items() if load >= least)
            is_excused = max(times, default=0) > share * self._timeout_of(arguments)
        else:
            is_excused = is_larger and self._is_past_the_basic_cases(arguments)
            is_excused &= "MemoryError" in answer.text.partition(":")[0]
            why = ", where it ran out of memory"
        if is_excused := is_excused and self._budget is not None:
            self._end_tier(arguments, True, why)
        return is_excused

    @property
    def cut(self) -> Cut | None:
        if all(count is None for count in self._counts):
            return None
        counts = ",".join("all" if count is None else str(count) for count in self._counts)
        return Cut(counts, self._thinned, tuple(self._stops))
