"""Cutting a search short for a slow implementation. Nothing else in a check looks at the clock.

A cut only ever leaves out the rest of a tier, so the number of cases run in each repeats it.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.function import Function
from oracle.conformance.calls.space import Tier
from oracle.conformance.judging.tally import Cut

# The next rung of the ladder is taken to cost this power of the growth in size, and may not be
# expected to take more than this share of the timeout.
_GROWTH, _SHARE_OF_TIMEOUT = 4, 0.4
# A timeout is a hang unless some earlier call took this share of it: then it is only slow.
_SHARE_THAT_IS_SLOW = 1 / 25
_SECONDS_IN_A_CHUNK, _LARGEST_CHUNK = 0.1, 512


@dataclass
class _Track:
    """One spin and coupled spins slow down apart, so each is followed by itself."""

    load: int = 0
    seconds: float = 0.0
    slowest: float = 0.0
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

    def _would_be_late(self, arguments: Arguments) -> bool:
        track, growth = self._track, self._function.load(arguments) / max(self._track.load, 1)
        expected = track.seconds * max(growth, 1) ** _GROWTH
        allowed = self._timeout or self._function.patience(arguments)
        return self._budget is not None and expected > _SHARE_OF_TIMEOUT * allowed

    def admit(self, arguments: Arguments, is_rung: bool) -> int:
        """How many calls, from this one on, may be made now. 0 ends the tier."""
        is_stopped = self._track.is_stopped or (is_rung and self._would_be_late(arguments))
        if is_stopped or self._run >= self._limit or (self._share <= 0 and not is_rung):
            self._end_tier(arguments, is_stopped or is_rung)
            return 0
        return int(min(1 if is_rung else self._chunk, self._limit - self._run))

    def _end_tier(self, arguments: Arguments, is_for_good: bool) -> None:
        self._counts[-1] = self._run
        if not is_for_good:
            self._thinned = self._thinned or self._tier.start
        elif not self._track.is_stopped:
            size, load = self._function.size(arguments), self._function.load(arguments)
            dimensions = self._tier.dimensions and range(load, load + 1)
            self._stops.append(Tier(range(size, size + 1), 1, dimensions).start)
        self._track.is_stopped |= is_for_good

    def note(self, calls: Sequence[Arguments], seconds: float, is_rung: bool) -> None:
        """These calls were answered in so many seconds: 0 if the time tells nothing."""
        self._run += len(calls)
        if self._counts[-1] is not None:
            self._counts[-1] = self._run
        if not seconds:
            return
        track, each = self._track, seconds / len(calls)
        if not self._is_warm:  # The first call may compile or load something.
            self._is_warm = True
            return
        track.slowest = max(track.slowest, each)
        if is_rung:
            # A call that was declined, or of an easy shape, says little about the next.
            track.load, track.seconds = self._function.load(calls[-1]), max(each, track.seconds / 2)
        elif self._budget is not None:
            self._share -= seconds
            self._budget = max(self._budget - seconds, 0.0)
        self._chunk = max(1, int(min(2 * len(calls), _LARGEST_CHUNK, _SECONDS_IN_A_CHUNK / each)))

    def excuses(self, arguments: Arguments, answer: Answer) -> bool:
        """Whether a call that timed out, or ran out of memory, was too large rather than wrong."""
        function = self._function
        if answer.status == "hang":
            allowed = self._timeout or function.patience(arguments)
            is_excused = self._track.slowest > _SHARE_THAT_IS_SLOW * allowed
        else:
            is_large = function.load(arguments) > 2 * function.basic_max_j + 1
            is_excused = is_large and "MemoryError" in answer.text.partition(":")[0]
        if is_excused := is_excused and self._budget is not None:
            self._end_tier(arguments, is_for_good=True)
        return is_excused

    @property
    def cut(self) -> Cut | None:
        if all(count is None for count in self._counts):
            return None
        counts = ",".join("all" if count is None else str(count) for count in self._counts)
        return Cut(counts, self._thinned, tuple(self._stops))
