"""Functions that return many values of another function in one call."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property
from random import Random
from typing import Any

import numpy as np

from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.case import Case
from oracle.conformance.calls.convention import Convention, Distortion, same_arguments
from oracle.conformance.calls.doubles import Doubles, joined
from oracle.conformance.calls.space import Tier, generator
from oracle.conformance.calls.values import Values, as_values, widened
from oracle.conformance.inputs.momenta import MomentumFunction

_BASIC_DRAWS_AT_EACH_SIZE = 12


class Table(MomentumFunction):
    """Each of its parameters is that of `entry` with the same name, or with "_max" left off."""

    result = "table"
    limit = "check_table"
    basic_max_j = 3
    entry: MomentumFunction

    @abstractmethod
    def entries(self, arguments: Arguments) -> list[Arguments]: ...

    def shape(self, arguments: Arguments) -> tuple[int, ...]:
        return (len(self.entries(arguments)),)

    def objection(self, arguments: Arguments) -> str | None:
        return super().objection(arguments) or self._if_empty(arguments)

    def _if_empty(self, arguments: Arguments) -> str | None:
        return None if all(self.shape(arguments)) else "the selection rules leave no value"

    def patience(self, arguments: Arguments) -> float:
        return super().patience(arguments) + int(np.prod(self.shape(arguments))) // 1000

    def exact(self, arguments: Arguments) -> Any:
        values = as_values([self.entry.exact(entry) for entry in self.entries(arguments)])
        return values.reshape(self.shape(arguments))

    def doubles(self, calls: Sequence[Arguments]) -> Doubles:
        return joined([self.entry.doubles(self.entries(call)) for call in calls])

    def wide(self, arguments: Arguments) -> Values:
        """To 24 digits at least, as 50 for each of a million entries would take too long."""
        high, low, _ = self.doubles([arguments])
        return as_values(widened(high) + widened(low)).reshape(self.shape(arguments))

    @cached_property
    def _places(self) -> list[int]:
        return [self.entry.parameters.index(name.removesuffix("_max")) for name in self.parameters]

    def draw(self, rng: Random, tier: Tier) -> Arguments:
        while True:
            entry = self.entry.draw(rng, tier)
            arguments = tuple(entry[place] for place in self._places)
            if self.size(arguments) in tier.sizes:
                return arguments

    def sweep(self, rng: Random, tier: Tier) -> Iterator[Arguments]:
        """Not where tables are so large that a tier has only a few."""
        return super().sweep(rng, tier) if tier.count >= len(tier.sizes) else iter(())

    def basic_cases(self, seed: int, top: int) -> Iterator[Case]:
        for size in range(0, top + 1, self.size_step):
            rng, tier = generator(self.name, seed, size), Tier(range(size, size + 1))
            for _ in range(_BASIC_DRAWS_AT_EACH_SIZE):
                yield Case(self, self.draw(rng, tier), "small_grid")

    def cost(self, arguments: Arguments) -> float:
        return 10 + int(np.prod(self.shape(arguments))) / 40

    def _for_each_entry(self, change: Distortion) -> Distortion:
        def changed(arguments: Arguments, values: Any) -> Any:
            pairs = zip(self.entries(arguments), values.ravel().tolist(), strict=True)
            return as_values([change(*pair) for pair in pairs]).reshape(values.shape)

        return changed

    def conventions(self) -> Iterator[Convention]:
        """Those of its entries that change the value alone."""
        for each in self.entry.conventions():
            if each.send is same_arguments:
                distort, restore = map(
                    self._for_each_entry, (each.distort, each.restore or each.distort)
                )
                yield Convention(each.name, each.meaning, distort=distort, restore=restore)
