"""The answers that are kept for a diagnosis."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.function import Function
from oracle.conformance.judging.block import Block
from oracle.conformance.judging.tolerance import Tolerance

_Item = TypeVar("_Item")

EVIDENCE = 3  # A cause must account for this many wrong answers before it is believed.
# For failures and for passes, small and large, in numbers of arguments and answers. A default
# check of a function of numbers keeps every failure. Large matrices would crowd out the rest.
_ROOM = {(True, True): 100_000, (True, False): 200_000, (False, True): 25_000}
_SMALL_CASE, _LARGEST_CASE = 600, 45_000
_KEPT_OF_A_CLEAN_PART = 1500  # These serve only to refute what other parts suggest.


class Observation(NamedTuple):
    arguments: Arguments
    answer: Answer
    is_valid: bool
    size: int
    failed: bool
    is_gross: bool
    digits: float


def observations(block: Block, places: list[int]) -> list[Observation]:
    verdicts = block.verdicts
    columns = block.is_valid, block.sizes, verdicts.failed, block.is_gross, verdicts.digits
    rows = zip(places, *(column[places].tolist() for column in columns), strict=True)
    return [Observation(block.calls[k], block.answers[k], *row) for k, *row in rows]


def spread(items: Sequence[_Item], most: int) -> list[_Item]:
    return list(items[:: math.ceil(len(items) / most) or 1])


def judged_again(
    function: Function, answered: Sequence[tuple[Arguments, Answer]], tolerance: Tolerance
) -> Iterator[Block]:
    """In blocks that grow, as the first failure is often all that is wanted."""
    start, step = 0, 50
    while chosen := answered[start : start + step]:
        calls, answers = zip(*chosen, strict=True)
        yield Block(function, calls, ["given"] * len(calls), answers, tolerance)
        start, step = start + step, min(4 * step, 2000)


def observed_again(
    function: Function, answered: Sequence[tuple[Arguments, Answer]], tolerance: Tolerance
) -> list[Observation]:
    blocks = judged_again(function, answered, tolerance)
    return [each for block in blocks for each in observations(block, list(range(len(block.calls))))]


class _Sample:
    """Every answer while there is room, then every second, every fourth and so on."""

    def __init__(self, room: int) -> None:
        self.kept: list[tuple[int, int, Observation]] = []  # with its number and its weight
        self._room, self._weight, self._seen, self._step = room, 0, 0, 1

    def add(self, block: Block, places: list[int], weights: list[int]) -> None:
        numbers = range(self._seen, self._seen + len(places))
        chosen = slice(-self._seen % self._step, None, self._step)
        found = observations(block, places[chosen])
        self.kept += zip(numbers[chosen], weights[chosen], found, strict=True)
        self._seen, self._weight = numbers.stop, self._weight + sum(weights[chosen])
        while self._weight > self._room:
            self._step *= 2
            self.kept = [each for each in self.kept if each[0] % self._step == 0]
            self._weight = sum(weight for _, weight, _ in self.kept)


class Evidence:
    def __init__(self) -> None:
        self._samples = {kind: _Sample(room) for kind, room in _ROOM.items()}

    def add(self, block: Block) -> None:
        function, weights = block.function, np.ones(len(block.calls), int)
        if function.takes_arrays:
            weights = np.array([function.load(call) ** 2 for call in block.calls])
        if not function.gives_number:
            weights = np.maximum(weights, [math.prod(function.shape(c)) for c in block.calls])
        is_wanted = ~block.is_declined & (weights <= _LARGEST_CASE)
        for (failed, is_small), sample in self._samples.items():
            is_alike = (block.verdicts.failed == failed) & ((weights <= _SMALL_CASE) == is_small)
            places = np.flatnonzero(is_wanted & is_alike)
            sample.add(block, places.tolist(), weights[places].tolist())

    def kept(self) -> list[Observation]:
        small, large, passed = ([each[2] for each in s.kept] for s in self._samples.values())
        return small + large + passed if small or large else spread(passed, _KEPT_OF_A_CLEAN_PART)
