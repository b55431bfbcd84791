"""What the functions of angular momenta share: selection rules, sizes, and ways to move a case."""

from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from itertools import combinations, product
from random import Random
from typing import Any

import numpy as np

from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.case import Case
from oracle.conformance.calls.function import Function
from oracle.conformance.calls.space import Aspect, Tier, below, nudged, of_any_scale
from oracle.conformance.inputs import angles, basic_momenta
from oracle.coupling.selection import is_projection, is_triad

SIZES = ("tiny", "middling", "large")
PLACES_OF_M = (
    "0 or 1/2",
    "at its edge",
    "near its edge",
    "at a turning point",
    "in a tail",
    "in the bulk",
)
SHRINKING_RATIOS = (0.5, 0.75, 0.9, 0.96, 0.99)
TINY = 6  # twice the largest j that counts as tiny
_NEAR_THE_EDGE = 8  # twice j - |m|, or a tenth of j if that is more


def size_aspect(name: str, middling: int, sizes: Any) -> Aspect:
    return Aspect(name, SIZES, lambda table: np.searchsorted((TINY, middling), sizes(table)))


def place_of_m(two_j: Any, two_m: Any, centre: Any, reach: Any) -> Any:
    """The index in PLACES_OF_M. Values oscillate within `reach` of `centre`, and decay beyond."""
    inset, beyond = two_j - abs(two_m), abs(two_m - centre) - reach
    margin = 2 + np.cbrt(reach)
    places = (
        abs(two_m) <= 1,
        inset == 0,
        inset <= np.maximum(_NEAR_THE_EDGE, two_j / 10),
        abs(beyond) <= margin,
        beyond > 0,
    )
    return np.select(places, range(len(places)), len(places))


def draw_m(rng: Random, low: int, high: int, centre: float, reach: float) -> int:
    """One of low, low + 2, ..., high, at one of the places that `place_of_m` tells apart."""
    steps, style, side = (high - low) // 2, rng.random(), 1 if rng.random() < 0.5 else -1
    if style < 0.25:
        return low + 2 * below(rng, steps + 1)
    if style < 0.47:
        inset = 0 if style < 0.33 else 2 * of_any_scale(rng, steps // 2)
        return high - inset if side > 0 else low + inset
    if style < 0.57:
        aim = 0.5 * side if style < 0.54 else 2.0 * side * of_any_scale(rng, 8)
    elif style < 0.66:
        aim = centre + side * reach + 4 * rng.random() - 2
    elif style < 0.75:  # Most of these are still large enough to be told from 0.
        aim = centre + side * (reach + 2 + 2 * of_any_scale(rng, 8 + steps // 8))
    else:
        aim = centre + side * reach * rng.random()
    return low + 2 * min(max(round((aim - low) / 2), 0), steps)


class MomentumFunction(Function):
    """Its j and m come first, and any angles follow.

    `triads` and `projections` hold positions. The m, weighted by `m_signs`, must add up to 0.
    """

    triads: tuple[tuple[int, int, int], ...] = ()
    projections: tuple[tuple[int, int], ...] = ()
    m_signs: tuple[int, ...] = ()
    flank_step = 2  # twice the least change of one j that can keep the selection rules

    @cached_property
    def js(self) -> tuple[int, ...]:
        return self.positions("j")

    @cached_property
    def _count(self) -> int:
        return len(self.momenta)

    @cached_property
    def middling(self) -> int:
        """Twice the largest j that counts as middling."""
        return min(100, self.default_max_j // 2)

    def size(self, arguments: Arguments) -> int:
        return int(max(map(abs, arguments[: self._count])))

    def complexity(self, case: Case) -> tuple[Any, ...]:
        total = sum(map(abs, case.arguments[: self._count]))
        return case.size, total, tuple(-argument for argument in case.arguments)

    def objection(self, arguments: Arguments) -> str | None:
        for index in self.js:
            if arguments[index] < 0:
                return "j may not be negative"
        if self.size_step == 2 and any(value % 2 for value in arguments[: self._count]):
            return "l and m must be whole"
        return None

    def obeys_selection_rules(self, arguments: Arguments) -> bool:
        for a, b, c in self.triads:
            if not is_triad(arguments[a], arguments[b], arguments[c]):
                return False
        for j, m in self.projections:
            if not is_projection(arguments[j], arguments[m]):
                return False
        total = 0
        for sign, (_, m) in zip(self.m_signs, self.projections, strict=False):
            total += sign * arguments[m]
        return not total

    def accepts(self, arguments: Arguments) -> bool:
        return not self.objection(arguments) and self.obeys_selection_rules(arguments)

    def flanks(self, arguments: Arguments) -> Iterator[tuple[Arguments, Arguments]]:
        for k in self.js if self.gives_number else ():
            lower, upper = (
                (*arguments[:k], arguments[k] + step, *arguments[k + 1 :])
                for step in (-self.flank_step, self.flank_step)
            )
            if self.accepts(lower) and self.accepts(upper):
                yield lower, upper

    def _for_aspects(self, calls: Sequence[Arguments]) -> Any:
        return np.array(calls, float).T

    @cached_property
    def aspects(self) -> tuple[Aspect, ...]:
        def column(index: int, table: Any) -> Any:
            return table[index]

        def half_odd(table: Any) -> Any:
            return (table[list(self.js)] % 2).any(axis=0)

        names = self.parameters
        found = [size_aspect(names[k], self.middling, partial(column, k)) for k in self.js]
        if self.size_step == 1:
            found.append(Aspect("the j", ("all whole", "some half-odd"), half_odd))
        for index, kind in enumerate(self.kinds):
            if kind in angles.KINDS:
                found.append(angles.aspect(names[index], kind, partial(column, index)))
        return (*found, *self.further_aspects())

    def further_aspects(self) -> Iterator[Aspect]:
        return iter(())

    def _moved(self, rng: Random, arguments: Arguments, ratio: float, reach: int) -> Arguments:
        """The j and m scaled by `ratio`, then moved by up to `reach` steps."""
        step = self.size_step
        momenta = [
            (round(value * ratio / step) + (rng.random() < 0.6) * rng.randint(-reach, reach)) * step
            for value in arguments[: self._count]
        ]
        if self.m_signs and self.obeys_selection_rules(arguments):
            (_, first), (_, second), (_, last) = self.projections
            momenta[last] = -self.m_signs[2] * (momenta[first] + momenta[second])
        return (*momenta, *arguments[self._count :])

    def _like(
        self, rng: Random, arguments: Arguments, ratio: float, reach: int
    ) -> Arguments | None:
        """Moved until it keeps or breaks the selection rules as the original does."""
        is_valid = self.obeys_selection_rules(arguments)
        for _ in range(60):
            moved = self._moved(rng, arguments, ratio, reach)
            if not self.objection(moved) and self.obeys_selection_rules(moved) == is_valid:
                return moved
        return None

    def neighbour(self, rng: Random, arguments: Arguments) -> Arguments | None:
        if len(arguments) > self._count and rng.random() < 0.5:
            index = rng.randrange(self._count, len(arguments))
            turned = angles.near(rng, self.kinds[index], arguments[index])
            return (*arguments[:index], turned, *arguments[index + 1 :])
        reach = 2 + of_any_scale(rng, self.size(arguments) // 20)
        return self._like(rng, arguments, 1.0 if rng.random() < 0.7 else 1.05, reach)

    def basic_relatives(self, arguments: Arguments) -> list[Arguments]:
        kinds = zip(arguments, self.kinds, strict=True)
        variants = [tuple(-value if kind == "m" else value for value, kind in kinds)]
        if self.m_signs:
            swapped = list(arguments)
            for first, second in zip(*self.projections[:2], strict=True):
                swapped[first], swapped[second] = swapped[second], swapped[first]
            variants.append(tuple(swapped))
        return [variant for variant in variants if variant != arguments]

    def sweep(self, rng: Random, tier: Tier) -> Iterator[Arguments]:
        """Each j."""
        for two_j in tier.sizes:
            yield self.draw(rng, Tier(range(two_j, two_j + 1), any_polar=tier.any_polar))

    def relatives(self, arguments: Arguments) -> Iterator[Arguments]:
        signed = [k for k, kind in enumerate(self.kinds) if kind not in ("j", "polar")]
        ms = self.positions("m")
        variants = [
            tuple(-value if k in chosen else value for k, value in enumerate(arguments))
            for chosen in (ms, *([k] for k in signed))
        ]
        variants += [
            (*arguments[:k], nudged(arguments[k]), *arguments[k + 1 :])
            for k in range(len(self.momenta), len(arguments))
        ]
        swaps = [{a: b, b: a} for a, b in combinations(range(len(arguments)), 2)]
        for (j1, m1), (j2, m2) in combinations(self.projections, 2):
            swaps.append({j1: j2, j2: j1, m1: m2, m2: m1})
        for swap in swaps:
            if all(self.kinds[a] == self.kinds[b] for a, b in swap.items()):
                variants.append(tuple(arguments[swap.get(k, k)] for k in range(len(arguments))))
        return (other for other in variants if other != arguments and self.accepts(other))

    def near_miss(self, rng: Random, arguments: Arguments) -> Arguments | None:
        if not self.triads and not self.projections:
            return None
        missed = basic_momenta.broken(self, rng, arguments[: self._count])
        return missed and (*missed, *arguments[self._count :])

    def simpler(self, rng: Random, case: Case) -> Iterator[Arguments | None]:
        for ratio, _ in product(SHRINKING_RATIOS, range(4)):
            yield self._like(rng, case.arguments, ratio, 2)
        # A fault may begin sooner at quite another shape.
        for _, ratio in product(range(16 * case.is_valid), SHRINKING_RATIOS[1:]):
            size = int(case.size * ratio) - rng.randint(0, 2)
            if (size := size - size % self.size_step) >= self.smallest_size:
                yield self.draw(rng, Tier(range(size, size + 1)))
        for _ in range(40):
            yield self._like(rng, case.arguments, 1, 2)

    def cost(self, arguments: Arguments) -> float:
        return 2 + (self.size(arguments) / self.default_max_j * 4) ** 2

    @cached_property
    def variable_names(self) -> tuple[str, ...]:
        return self.parameters[: self._count]

    def variables(self, arguments: Arguments) -> dict[str, float]:
        return {
            name: value / 2 for name, value in zip(self.variable_names, arguments, strict=False)
        }

    def dimensions(self, arguments: Arguments) -> dict[str, int]:
        return {f"(2*{self.parameters[index]}+1)": arguments[index] + 1 for index in self.js}
