"""Thinning a part of a check, by the clock or as an earlier run did.

A tier's cases run in order until it falls behind. Then the rest of a search is shuffled, and runs
for as long as there is time. The first of those rise in size: where they stop, the range ends.
So two counts for each tier repeat a run on any machine.
"""

import math
from collections.abc import Sequence
from itertools import chain

from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.function import Function
from oracle.conformance.calls.space import Tier, generator
from oracle.conformance.recorder import Cut
from oracle.conformance.search.clock import Clock
from oracle.conformance.search.plan import LADDER, REPEATED, Flagged

# A tier counts as tested with this many cases, which show a fault in a fiftieth of it 98 times in
# 100. One with few sizes needs fewer, and so does one whose cases are so dear that it plans few.
_ENOUGH, _ENOUGH_FOR_A_SIZE, _ENOUGH_OF_THE_PLAN = 200, 20, 1 / 4
_UNTIMED_CHUNK = 256


def _enough(tier: Tier) -> int:
    for_sizes = _ENOUGH_FOR_A_SIZE * len(tier.sizes)
    return min(_ENOUGH, for_sizes, math.ceil(tier.count * _ENOUGH_OF_THE_PLAN))


class Pace:
    """`counts` is a cut to repeat, where there is no clock. Only a search `is_sampled`."""

    def __init__(
        self, function: Function, is_sampled: bool, clock: Clock | None, counts: str | None
    ) -> None:
        self._function, self._is_sampled, self._clock = function, is_sampled, clock
        self._given = (counts or "").split(",")
        self._counts: list[str] = []
        self._is_thinned = False
        self._too_large: dict[bool, int] = {}  # the least load not tested, of one spin and of more

    def begin_tier(self, tier: Tier) -> None:
        index = len(self._counts)
        self._counts.append("all")
        given = self._given[index] if index < len(self._given) else ""
        self._limits = [int(n) if n.isdigit() else math.inf for n in given.split("+")]
        self._tier, self._run, self._sample = tier, [0], list[Flagged]()
        if self._clock:
            self._clock.begin_tier(index)

    @property
    def _is_past_the_range(self) -> bool:
        return bool(self._tier.dimensions) in self._too_large

    def _has_time(self, clock: Clock) -> bool:
        if not self._is_sampled:
            return not clock.has_used_its_share()
        if not self._sample:
            return not (self._is_past_the_range or clock.falls_behind())
        is_needed = self._run[-1] < _enough(self._tier)
        return not (clock.is_out() if is_needed else clock.has_used_its_share())

    def admit(self, cases: Sequence[Flagged]) -> int:
        """How many of these may be asked now."""
        if not self._clock:
            return int(min(_UNTIMED_CHUNK, self._limits[len(self._run) - 1] - self._run[-1]))
        is_rung = cases[0][1] == LADDER and not self._sample
        if not is_rung and not self._has_time(self._clock):
            return 0
        return self._clock.admit([call for call, _ in cases[:_UNTIMED_CHUNK]], is_rung)

    def note(self, cases: Sequence[Flagged], seconds: float | None) -> None:
        """These were asked. `seconds` is None if the time tells nothing."""
        self._run[-1] += len(cases)
        if self._clock and cases and seconds is not None:
            is_rung = cases[0][1] == LADDER and not self._sample
            self._clock.note([call for call, _ in cases], seconds, is_rung)

    def excuses(self, arguments: Arguments, answer: Answer) -> bool:
        return bool(self._clock and self._clock.excuses(arguments, answer))

    @property
    def samples_the_rest(self) -> bool:
        if not self._clock:
            return self._is_sampled and len(self._limits) > 1
        return self._is_sampled and not self._is_past_the_range

    def sample(self, rest: Sequence[Flagged]) -> list[Flagged]:
        """The rest of the tier, in such an order that any beginning is spread over all of it."""
        runs: list[list[Flagged]] = []  # Calls that test a cache stay together.
        for case in rest:
            runs += [] if runs and case[1] == REPEATED else [[]]
            runs[-1].append(case)
        generator(self._function.name, "sample", self._tier.sizes).shuffle(runs)
        shuffled, enough = list(chain(*runs)), _enough(self._tier)
        rising = sorted(shuffled[:enough], key=lambda case: self._function.load(case[0]))
        self._sample = rising + shuffled[enough:]
        self._run.append(0)
        return self._sample

    def cut_tier(self) -> None:
        """The tier did not run to its end in order."""
        tier, run = self._tier, self._run[-1]
        self._counts[-1] = "+".join(map(str, self._run))
        if self._sample and run == len(self._sample):
            return
        if self._is_sampled and run < _enough(tier):
            first = tier.dimensions[0] if tier.dimensions else tier.sizes[0] + 1
            load = self._function.load(self._sample[run][0]) if self._sample else first
            self._too_large.setdefault(bool(tier.dimensions), load)
        elif not self._is_past_the_range:
            self._is_thinned = True

    @property
    def cut(self) -> Cut | None:
        if set(self._counts) <= {"all"}:
            return None
        one, several = (self._too_large.get(is_coupled) for is_coupled in (False, True))
        return Cut(
            ",".join(self._counts),
            self._is_thinned,
            None if one is None else one - 2,  # The load of one spin is its size and 1.
            None if several is None else several - 1,
            bool(self._clock and self._clock.lacked_memory),
        )
