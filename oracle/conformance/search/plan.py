"""The cases of a search, tier by tier. They depend on the options and the answers, not the clock.

Each tier has a ladder of single cases that rise in size, then cases that cover its regions, then
random draws, among which come climbs from the cases whose error was nearest the tolerance.
"""

import heapq
import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from random import Random

import numpy as np

from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.case import Case
from oracle.conformance.calls.function import Function
from oracle.conformance.calls.space import Tier, generator
from oracle.conformance.judging.regions import located, region_pairs
from oracle.conformance.judging.screen import Verdicts

Flagged = tuple[Arguments, str]

LADDER, REPEATED = "ladder", "repeated_call"
BATCH = 64  # calls in one array, or among the threads
_CASES_IN_A_BLOCK, _ENTRIES_IN_A_BLOCK = 2000, 100_000  # enough for NumPy to pay, in a few MB

# Baselines repeat the cases that the numbers from here on choose, so none of them may change.
_POOL = 1200  # draws, among which nearly every pair of regions occurs
_CHEAP_TIER = 2000  # With so many cases a tier covers every pair anew; else, those still uncovered.
_REPEATS_THAT_EXHAUST = 200  # After so many known cases in a row, a small tier has no others.
_SHARE_WITH_RELATIVES, _SHARE_OF_NEAR_MISSES = 0.01, 0.015  # dozens in a tier, at little cost
_CASES_FOR_EACH_WITH_KIN, _OPERATORS_FOR_EACH_WITH_KIN, _MOST_WITH_KIN = 200, 80, 12
_CLIMBERS, _STEPS_OF_A_CLIMB, _SHARE_OF_CLIMBING = 6, 6, 0.05
_WORTH_A_CLIMB = 1e-3  # of the tolerance; a few steps seldom gain more than that
_CALLS_IN_A_SHAPE, _FIRST_BATCH, _FEWEST_IN_A_SHAPE = 320, 16, 4  # A shape fails often or never.
_NEAR_MISSES_IN_A_SHAPE, _TRIES_FOR_WHOLE_NUMBERS = 8, 200
_LARGEST_OPERATORS_IN_A_SHAPE = 20  # twice J; a batch of large matrices would take gigabytes


def in_blocks(function: Function, cases: Iterable[Flagged]) -> Iterator[list[Flagged]]:
    """As many as can be judged at once in little memory."""
    block, entries = [], 0
    for case in cases:
        block.append(case)
        if function.takes_arrays:
            entries += function.load(case[0]) ** 2
        if not function.gives_number:
            entries += math.prod(function.shape(case[0]))
        if len(block) == _CASES_IN_A_BLOCK or entries >= _ENTRIES_IN_A_BLOCK:
            yield block
            block, entries = [], 0
    yield from [block] if block else []


def _near_miss(function: Function, rng: Random, call: Arguments, tier: Tier) -> Arguments | None:
    miss = function.near_miss(rng, call)
    return miss if miss and function.size(miss) <= tier.sizes[-1] else None


class Plan(ABC):
    """The cases of one part of a check."""

    tiers: list[Tier]

    @abstractmethod
    def blocks(self, tier: Tier) -> Iterator[list[Flagged]]:
        """Each is to be judged, and heard, before the next is asked for."""

    @abstractmethod
    def count(self, tier: Tier) -> int:
        """About how many cases the tier has."""

    def hear(self, calls: Sequence[Arguments], verdicts: Verdicts) -> None:
        return

    def stop_climbing(self) -> None:
        """For the rest of this tier."""
        return


class Listed(Plan):
    def __init__(self, function: Function, cases: Sequence[Case]) -> None:
        self._function, self._cases, self.tiers = function, cases, [Tier(range(1), len(cases))]

    def count(self, tier: Tier) -> int:
        return tier.count

    def blocks(self, tier: Tier) -> Iterator[list[Flagged]]:
        return in_blocks(self._function, ((case.arguments, case.flag) for case in self._cases))


@dataclass
class Search(Plan):
    """One strand of the search. Only the first has the fixed cases; `effort` is at most 1."""

    function: Function
    top: int
    any_polar: bool = False
    seed: int = 0
    strand: int = 1
    effort: float = 1.0
    climbs: bool = True

    def __post_init__(self) -> None:
        self.tiers = [replace(t, any_polar=self.any_polar) for t in self.function.tiers(self.top)]
        regions = sum(len(aspect.regions) for aspect in self.function.aspects)
        # The last place stands for "no region", and so counts as covered.
        self._uncovered = np.arange(regions * regions + 1) < regions * regions
        self._nearest: list[tuple[float, int, Arguments]] = []
        self._seen: set[Arguments] = set()
        self._is_climbing = False
        self._heard = 0

    def count(self, tier: Tier) -> int:
        fixed = len(tier.sizes) + tier.count // 20 if self.strand == 1 else 0
        return fixed + math.ceil(tier.count * self.effort)

    def stop_climbing(self) -> None:
        self._is_climbing = False

    def hear(self, calls: Sequence[Arguments], verdicts: Verdicts) -> None:
        self._is_climbing &= not verdicts.failed.any()  # Then there is no need.
        nearness = np.nan_to_num(verdicts.nearness)
        for k in np.argsort(-nearness, kind="stable")[:_CLIMBERS].tolist():
            if nearness[k] >= _WORTH_A_CLIMB:
                self._nearest.append((float(nearness[k]), -self._heard - k, calls[k]))
        self._nearest = heapq.nlargest(_CLIMBERS, self._nearest)
        self._heard += len(calls)

    def blocks(self, tier: Tier) -> Iterator[list[Flagged]]:
        function, place = self.function, (tier.sizes, tier.dimensions)
        tier = replace(tier, seed=self.seed * 10_000 + self.strand)
        self._nearest, self._seen, self._is_climbing = [], set(), self.climbs

        def stream(purpose: str) -> Random:
            return generator(function.name, self.seed, self.strand, purpose, *place)

        rng = stream(LADDER)
        rungs = [function.draw(rng, rung) for rung in function.rungs(tier)]
        yield from in_blocks(function, ((arguments, LADDER) for arguments in rungs))
        if self.strand == 1:
            yield from in_blocks(function, self._fixed(stream("fixed"), tier))
        count = math.ceil(tier.count * self.effort)
        draws, rng = self._draws(stream("search"), tier), stream("climb")
        for share in (count // 4, count - count // 4):
            yield from in_blocks(function, islice(draws, share))
            yield from self._climb(rng, tier, count)

    def _is_new(self, arguments: Arguments) -> bool:
        if self.function.takes_arrays:
            return True
        before = len(self._seen)
        self._seen.add(arguments)
        return len(self._seen) > before

    def _cover(self, rng: Random, tier: Tier) -> Iterator[Arguments]:
        """Few cases that between them lie in every pair of regions that a large pool reaches."""
        pool = [self.function.draw(rng, tier) for _ in range(_POOL)]
        pairs = region_pairs(self.function, located(self.function, pool))
        if tier.count >= _CHEAP_TIER:
            self._uncovered[:-1] = True
        while (gains := self._uncovered[pairs].sum(axis=1)).any():
            best = int(gains.argmax())
            self._uncovered[pairs[best]] = False
            yield pool[best]

    def _fixed(self, rng: Random, tier: Tier) -> Iterator[Flagged]:
        cases = [(arguments, "regions") for arguments in self._cover(rng, tier)]
        if tier.sizes[0] <= 2 * self.function.default_max_j:
            swept = [(arguments, "sweep") for arguments in self.function.sweep(rng, tier)]
            rng.shuffle(swept)
            cases += swept
        yield from (case for case in cases if self._is_new(case[0]))
        each = (
            _OPERATORS_FOR_EACH_WITH_KIN if self.function.takes_arrays else _CASES_FOR_EACH_WITH_KIN
        )
        for _ in range(min(tier.count // each, _MOST_WITH_KIN)):
            arguments = self.function.draw(rng, tier)
            if kin := self._relatives(arguments, tier):
                yield arguments, REPEATED
                yield from self._beside_relatives(arguments, kin)

    def _relatives(self, arguments: Arguments, tier: Tier) -> list[Arguments]:
        relatives = self.function.relatives(arguments)
        return [each for each in relatives if self.function.size(each) in tier.sizes]

    def _beside_relatives(self, arguments: Arguments, kin: list[Arguments]) -> Iterator[Flagged]:
        return ((each, REPEATED) for relative in kin for each in (relative, arguments))

    def _draws(self, rng: Random, tier: Tier) -> Iterator[Flagged]:
        function, repeats = self.function, 0
        while repeats < _REPEATS_THAT_EXHAUST:
            for arguments in function.draw_family(rng, tier):
                if not self._is_new(arguments):
                    repeats += 1
                    continue
                repeats, chance = 0, rng.random()
                yield arguments, "search"
                if chance < _SHARE_WITH_RELATIVES:
                    kin = self._relatives(arguments, tier)
                    yield from self._beside_relatives(arguments, rng.sample(kin, min(2, len(kin))))
                elif chance > 1 - _SHARE_OF_NEAR_MISSES and (
                    miss := _near_miss(function, rng, arguments, tier)
                ):
                    yield miss, "selection_rule"

    def _climb(self, rng: Random, tier: Tier, count: int) -> Iterator[list[Flagged]]:
        tries = int(count * _SHARE_OF_CLIMBING / _STEPS_OF_A_CLIMB + 0.8)
        for _ in range(_STEPS_OF_A_CLIMB):
            if not (self._is_climbing and self._nearest):
                return
            starts = [self._nearest[k % len(self._nearest)][2] for k in range(tries)]
            near = filter(None, (self.function.neighbour(rng, start) for start in starts))
            inside = [a for a in near if self.function.size(a) in tier.sizes and self._is_new(a)]
            yield from in_blocks(self.function, ((arguments, "climb") for arguments in inside))


@dataclass
class ShapeTrial(Plan):
    """Cases for a shape of call. A batch mixes its own tier with the smaller ones."""

    function: Function
    top: int
    any_polar: bool
    seed: int
    shape: str

    def __post_init__(self) -> None:
        top = (
            min(self.top, _LARGEST_OPERATORS_IN_A_SHAPE) if self.function.takes_arrays else self.top
        )
        self.tiers = [replace(t, any_polar=self.any_polar) for t in self.function.tiers(top)]

    def count(self, tier: Tier) -> int:
        return min(max(tier.count // 4, _FEWEST_IN_A_SHAPE), _CALLS_IN_A_SHAPE)

    def blocks(self, tier: Tier) -> Iterator[list[Flagged]]:
        rng = generator(self.function.name, self.seed, self.shape, tier.sizes, tier.dimensions)
        so_far, left = self.tiers[: self.tiers.index(tier) + 1], self.count(tier)
        # The first batch serves as the ladder.
        count, flag, is_whole = min(left, _FIRST_BATCH), LADDER, False
        while left > 0:
            tiers = (tier if rng.random() < 0.7 else rng.choice(so_far) for _ in range(count))
            # One half-odd number would turn a whole array into floats.
            is_whole = self.shape == "arrays" and not is_whole
            yield (batch := [(self._draw(rng, each, is_whole), flag) for each in tiers])
            left, count, flag = left - count, min(left - count, BATCH), self.shape
        # By themselves, since an array may be refused for one invalid member.
        if self.shape != "threads" and (invalid := self._invalid(rng, tier, batch)):
            yield invalid

    def _invalid(self, rng: Random, tier: Tier, batch: list[Flagged]) -> list[Flagged]:
        function, starts = self.function, batch[:_NEAR_MISSES_IN_A_SHAPE]
        misses = filter(None, (_near_miss(function, rng, call, tier) for call, _ in starts))
        return [(m, "selection_rule") for m in misses if not function.obeys_selection_rules(m)]

    def _draw(self, rng: Random, tier: Tier, is_whole: bool) -> Arguments:
        for _ in range(_TRIES_FOR_WHOLE_NUMBERS):
            call = self.function.draw(rng, tier)
            if not is_whole or not any(call[k] % 2 for k in self.function.momenta):
                break
        return call
