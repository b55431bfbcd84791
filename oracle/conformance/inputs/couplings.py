"""The input space of coefficients whose j couple in triads."""

import math
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from random import Random
from typing import Any

import numpy as np

from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.case import Case
from oracle.conformance.calls.doubles import Doubles, from_wide
from oracle.conformance.calls.space import Aspect, Tier, below, of_any_scale
from oracle.conformance.calls.values import wide_root
from oracle.conformance.inputs import basic_couplings
from oracle.conformance.inputs.momenta import (
    PLACES_OF_M,
    TINY,
    MomentumFunction,
    draw_m,
    place_of_m,
)

# Which j to choose next, and the pairs already chosen with which it must form triads.
_Plan = list[tuple[int, list[tuple[int, int]]]]
_PLANS_FROM_EACH_START = 6
# Many libraries take whole j only, and must still get many cases.
_SHARE_OF_WHOLE = 0.55
_NEARLY_FLAT = 6


def allowed_range(two_j: Any, two_partner: Any, two_axis: Any, two_m_axis: Any) -> tuple[Any, Any]:
    """The centre and half-width of the m that three vectors adding up to 0 allow classically.

    The m of one vector, the axis, is given. The vector j turns about it on a cone.
    """
    j, partner, axis = two_j + 1, two_partner + 1, two_axis + 1
    along = (j * j + axis * axis - partner * partner) / (2 * axis)
    tilt = two_m_axis / axis
    square = abs((j * j - along * along) * (1 - tilt * tilt))
    return -along * tilt, math.sqrt(square) if type(square) is float else np.sqrt(square)


class CouplingFunction(MomentumFunction):
    result = "real"
    limit = "j"
    grid_top = 6  # every valid case up to this size is among the basic ones

    @abstractmethod
    def exact(self, arguments: Arguments) -> Any: ...

    def wide_real(self, arguments: Arguments) -> Any:
        return wide_root(self.exact(arguments))

    def doubles(self, calls: Sequence[Arguments]) -> Doubles:
        return from_wide(map(self.wide_real, calls))

    def typical(self, arguments: Arguments) -> float:
        """An estimate that serves where a family knows no better: that of a 3j symbol."""
        js = [arguments[k] + 1 for k in self.js]
        return 1 / math.sqrt(min(js) * max(js))

    def basic_cases(self, seed: int, top: int) -> Iterator[Case]:
        return basic_couplings.cases(self, seed, top)

    def accidental_zeros(self, top: int) -> Iterator[Arguments]:
        return iter(())

    def deepest_tail(self, half: int, whole: int) -> Arguments | None:
        """Two j of `half` that couple to `whole`, and point apart: tinier than draws get."""
        return None

    def longest_sum(self, two_j: int) -> Arguments | None:
        """Every j at its largest, where terms are the most and the largest."""
        return None

    def _plan(self, rng: Random, known: Sequence[int]) -> _Plan:
        chosen, plan = list(known), []

        def pairs(position: int) -> list[tuple[int, int]]:
            others = (
                [k for k in triad if k != position] for triad in self.triads if position in triad
            )
            return [(a, b) for a, b in others if a in chosen and b in chosen]

        while free := [position for position in self.js if position not in chosen]:
            rng.shuffle(free)
            position = max(free, key=lambda position: len(pairs(position)))
            plan.append((position, pairs(position)))
            chosen.append(position)
        return plan

    @cached_property
    def _plans(self) -> list[tuple[int, _Plan]]:
        rng = Random(0)
        return [(k, self._plan(rng, [k])) for k in self.js for _ in range(_PLANS_FROM_EACH_START)]

    def _free_j(self, rng: Random, size: int, step: int) -> int:
        style, steps = rng.random(), size // step
        if style < 0.1:
            return step * below(rng, min(steps, TINY // step) + 1)
        if style < 0.25:
            return step * of_any_scale(rng, steps)
        return step * (steps - of_any_scale(rng, steps) if style < 0.45 else below(rng, steps + 1))

    def _completed(
        self, rng: Random, values: list[int], plan: _Plan, size: int, step: int
    ) -> Arguments | None:
        """The other j by the plan, none above `size`, and then the m."""
        for position, pairs in plan:
            if not pairs:
                values[position] = self._free_j(rng, size, step)
                continue
            low = max([abs(values[a] - values[b]) for a, b in pairs])
            if (steps := (min(size, *[values[a] + values[b] for a, b in pairs]) - low) // 2) < 0:
                return None
            style = rng.random()
            inset = (
                below(rng, steps + 1) if style < 0.7 else (style < 0.92) * of_any_scale(rng, steps)
            )
            values[position] = low + 2 * (inset if rng.random() < 0.5 else steps - inset)
        if self.projections:
            self.add_projections(rng, values)
        arguments = tuple(values)
        return arguments if self.obeys_selection_rules(arguments) else None

    def add_projections(self, rng: Random, values: list[int]) -> None:
        """m that add up to 0: one by itself, the next within what that allows."""
        turn, way = below(rng, 3), 1 if rng.random() < 0.5 else 2
        order = turn, (turn + way) % 3, (turn + 2 * way) % 3
        axis, j, partner = (values[self.projections[k][0]] for k in order)
        first = draw_m(rng, -axis, axis, 0, min(axis, 2 * min(j, partner) + axis / 2))
        low, high = max(-j, -partner - first), min(j, partner - first)
        second = draw_m(rng, low, high, *allowed_range(j, partner, axis, first))
        for k, m in zip(order, (first, second, -first - second), strict=True):
            values[self.projections[k][1]] = m * self.m_signs[k] if self.m_signs else m

    def _step(self, rng: Random) -> int:
        return 2 if self.size_step == 2 or rng.random() < _SHARE_OF_WHOLE else 1

    def draw(self, rng: Random, tier: Tier) -> Arguments:
        step, size = self._step(rng), tier.sizes[below(rng, len(tier.sizes))]
        if step == 2 and size % 2:
            if size - 1 in tier.sizes or size + 1 in tier.sizes:
                size += 1 if size + 1 in tier.sizes else -1
            else:
                step = 1
        while True:
            start, plan = self._plans[below(rng, len(self._plans))]
            values = [0] * len(self.kinds)
            values[start] = size
            if arguments := self._completed(rng, values, plan, size, step):
                return arguments

    def sweep(self, rng: Random, tier: Tier) -> Iterator[Arguments]:
        """Each perimeter of a triad, with its three j as alike as the tier allows."""
        low, high = tier.sizes[0], tier.sizes[-1]
        plans = [(triad, self._plan(rng, triad)) for triad in self.triads]
        for perimeter in range(max(0, 3 * (low - self.size_step) // 2), 3 * high // 2 + 1):
            for attempt in range(40):
                step = 2 if attempt < 20 else self._step(rng)
                size = max(low, -(-2 * perimeter // 3)) + (attempt < 10) * of_any_scale(
                    rng, low // 8
                )
                size = min(size + size % step, high)
                second = min(size, perimeter - size // 2 + of_any_scale(rng, 2))
                second -= second % step
                sides = [size, second, 2 * perimeter - size - second]
                if not 0 <= sides[2] <= size or second < 0:
                    continue
                rng.shuffle(sides)
                triad, plan = plans[below(rng, len(plans))]
                values = [0] * len(self.kinds)
                for position, side in zip(triad, sides, strict=True):
                    values[position] = side
                if arguments := self._completed(rng, values, plan, size, step):
                    yield arguments
                    break

    def further_aspects(self) -> Iterator[Aspect]:
        def flatness(table: Any) -> Any:
            sides = table[np.array(self.triads)]
            slack = (sides.sum(axis=1) - 2 * sides.max(axis=1)).min(axis=0)
            return np.searchsorted((0, _NEARLY_FLAT), slack)

        def place(column: int, table: Any) -> Any:
            columns = [(column + k) % 3 for k in range(3)]
            j, partner, axis = (table[self.projections[k][0]] for k in columns)
            m, _, third = self.summing_ms(table, columns)
            return place_of_m(j, m, *allowed_range(j, partner, axis, third))

        yield Aspect("the flattest triangle", ("flat", "nearly flat", "open"), flatness)
        for column, (_, position) in enumerate(self.projections):
            yield Aspect(self.parameters[position], PLACES_OF_M, partial(place, column))

    def summing_ms(self, table: Any, columns: Sequence[int]) -> list[Any]:
        """The m of these columns, with the signs for which they add up to 0."""
        return [table[self.projections[k][1]] * self.m_signs[k] for k in columns]
