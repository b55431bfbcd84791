"""What a slow implementation has time for. Nothing else chooses cases by the clock."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.function import Function
from oracle.conformance.calls.space import Tier

# The next rung of the ladder is taken to cost this power of the growth in size, as a product of
# dense matrices of harmonics does, and may not be expected to take more than this of the timeout.
_GROWTH, _SHARE_OF_TIMEOUT = 4, 0.4
_SURPRISE = 8  # One call may be held up by a compiler, so it counts as no slower than this.
_SHARE_OF_THE_LADDER = 0.6  # on top of the budget: it goes on to find faults past the range claimed
# A timeout is a hang, unless an earlier call took this share of it: the first share if the call is
# larger than any before, and otherwise the second.
_SLOW_BEFORE_A_LARGER_CALL, _SLOW_BEFORE_ANY_CALL = 1 / 25, 1 / 3
_COMPARABLE_LOAD = 1 / 2  # A much smaller call that was slow may have waited for a compiler.
_SHARE_TO_MEASURE = 1 / 5  # A tier's speed is not judged sooner, as a few calls may mislead.
# Calls are sent in chunks, which cannot be taken back. So these are short, and rise little in size.
_SECONDS_IN_A_CHUNK, _LARGEST_CHUNK, _RISE_IN_A_CHUNK = 0.1, 512, 1.25


@dataclass
class _Track:
    """One spin and coupled spins slow down apart, so each is followed by itself."""

    ladder_seconds: float
    rung_load: int = 0
    rung_seconds: float = 0.0
    slowest: dict[int, float] = field(default_factory=dict)  # by load
    largest: int = 0
    too_large: float = float("inf")


class Clock:
    """`seconds` is the implementation's for all the tiers, of which each has `planned` cases."""

    def __init__(
        self,
        function: Function,
        tiers: Sequence[Tier],
        planned: Sequence[int],
        seconds: float,
        timeout: float | None,
    ) -> None:
        self._function, self._tiers, self._planned = function, tiers, planned
        self._left, self._timeout = seconds, timeout
        self._tracks = [_Track(seconds * _SHARE_OF_THE_LADDER) for _ in range(2)]
        self._is_warm = self.lacked_memory = False
        self.begin_tier(0)

    def begin_tier(self, index: int) -> None:
        is_coupled = bool(self._tiers[index].dimensions)
        self._index, self._track = index, self._tracks[is_coupled]
        self._spent, self._timed, self._chunk = 0.0, 0, 1
        # A tier may take the time of the later ones, but one spin must leave some for several.
        self._reserve = self._left / 2 if self._tiers[-1].dimensions and not is_coupled else 0.0

    def _affordable(self) -> float:
        """The cases for this tier, if the later ones cost as much and are to get as many."""
        cases = (self._left + self._spent) * self._timed / self._spent
        later = sorted(self._planned[self._index + 1 :])
        while later and later[0] < cases / (len(later) + 1):
            cases -= later.pop(0)
        return cases / (len(later) + 1)

    def has_used_its_share(self) -> bool:
        return self._left <= 0 or (self._spent > 0 and self._timed >= self._affordable())

    def falls_behind(self) -> bool:
        """Whether the tier is not going to finish in its share."""
        if self._left <= 0 or not self._spent:
            return self._left <= 0
        planned = max(self._planned[self._index], self._timed)
        return _SHARE_TO_MEASURE * (cases := self._affordable()) <= self._timed and cases < planned

    def is_out(self) -> bool:
        return self._left <= self._reserve

    def _growth(self, load: int) -> float:
        return float(max(load / max(self._track.rung_load, 1), 1) ** _GROWTH)

    def _is_past_the_basic_cases(self, load: int) -> bool:
        return load > 2 * self._function.basic_max_j + 1

    def _timeout_of(self, arguments: Arguments) -> float:
        return self._timeout or self._function.patience(arguments)

    def admit(self, calls: Sequence[Arguments], is_rung: bool) -> int:
        """How many of these may be sent at once; 0 if the first is too large."""
        track, load = self._track, self._function.load
        if is_rung and (first := load(calls[0])) > track.largest:
            expected = track.rung_seconds * self._growth(first)
            is_late = expected > _SHARE_OF_TIMEOUT * self._timeout_of(calls[0])
            if (is_late and self._is_past_the_basic_cases(first)) or track.ladder_seconds < 0:
                track.too_large = min(track.too_large, first)
        if load(calls[0]) >= track.too_large:
            return 0
        most = _RISE_IN_A_CHUNK * track.largest
        larger = (k for k, call in enumerate(calls[: self._chunk]) if load(call) > most)
        return 1 if is_rung else max(next(larger, self._chunk), 1)

    def note(self, calls: Sequence[Arguments], seconds: float, is_rung: bool) -> None:
        track, each = self._track, seconds / len(calls)
        load = max(map(self._function.load, calls))
        track.largest = max(track.largest, load)
        if not self._is_warm:  # The first call may compile or load something.
            self._is_warm = True
            return
        track.slowest[load] = max(track.slowest.get(load, 0.0), each)
        if not is_rung:
            self._left, self._spent = self._left - seconds, self._spent + seconds
            self._timed += len(calls)
        else:
            track.ladder_seconds -= seconds
        # Sizes may be mixed, and the time of a small call is mostly overhead, which does not grow.
        if is_rung and load >= track.rung_load:
            most = _SURPRISE * track.rung_seconds * self._growth(load) or each
            track.rung_seconds = min(max(each, track.rung_seconds / 2), most)
            track.rung_load = load
        fitting = _SECONDS_IN_A_CHUNK / each if each else _LARGEST_CHUNK
        self._chunk = max(1, int(min(2 * len(calls), _LARGEST_CHUNK, fitting)))

    def excuses(self, arguments: Arguments, answer: Answer) -> bool:
        """Whether a call that timed out, or ran out of memory, was too large rather than wrong."""
        track, load = self._track, self._function.load(arguments)
        is_larger = load > track.largest
        if answer.status == "hang":
            share = _SLOW_BEFORE_A_LARGER_CALL if is_larger else _SLOW_BEFORE_ANY_CALL
            least = _COMPARABLE_LOAD * min(load, track.largest)
            times = (seconds for other, seconds in track.slowest.items() if other >= least)
            is_excused = max(times, default=0) > share * self._timeout_of(arguments)
        else:
            is_excused = is_larger and self._is_past_the_basic_cases(load)
            is_excused &= "MemoryError" in answer.text.partition(":")[0]
            self.lacked_memory |= is_excused
        if is_excused:
            track.too_large = min(track.too_large, load)
        return is_excused
