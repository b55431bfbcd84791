"""Faults that fill a random box of inputs, and whether the cases of a default check show them.

The cases of a check do not depend on answers that are right, climbs apart. So they are listed once,
with no climbs, and a fault is caught if the checker fails its answer to one that lies in the box.
"""

from dataclasses import dataclass
from random import Random

import numpy as np

from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.values import wide_arithmetic
from oracle.conformance.judging.screen import screen
from oracle.conformance.judging.tolerance import Tolerance
from oracle.conformance.search.basic import suite
from oracle.conformance.search.plan import Search
from tests.detection import space
from tests.detection.simulated import Simulated

FACTORS = (-1.0, 0.0, 1 + 1e-6)
_SAMPLE = 20_000
_TRIED_FOR_VISIBILITY = 5


@dataclass(frozen=True)
class Fault:
    """The value is multiplied by `factor` wherever every coordinate lies between its two sides."""

    sides: dict
    factor: float

    def holds(self, coordinates):
        inside = [
            (low <= coordinates[name]) & (coordinates[name] <= high)
            for name, (low, high) in self.sides.items()
        ]
        return np.logical_and.reduce(inside)

    def __str__(self):
        def side(name, low, high):
            unit = 2 if name in ("J", "j", "l", *"abcdef") or name[1:].isdigit() else 1
            return (
                f"{name} {low}"
                if isinstance(low, str)
                else f"{name} {low / unit:.4g} to {high / unit:.4g}"
            )

        return ", ".join(side(name, *ends) for name, ends in self.sides.items())


def basic_calls(function, seed):
    return [case.arguments for case in suite(function, seed, 2 * function.basic_max_j)]


def searched_calls(function, seed):
    search = Search(function, 2 * function.default_max_j, seed=seed)
    return (call for tier in search.tiers for block in search.blocks(tier) for call, _ in block)


def default_calls(function, seed):
    calls = [*basic_calls(function, seed), *searched_calls(function, seed)]
    return list(filter(function.obeys_selection_rules, calls))


def timed_calls(function, seed, seconds):
    """Those of a default check if each takes so long, and the time that it takes in all."""

    def decline(_call):
        raise NotImplementedError

    slow = Simulated(function, decline, lambda _call: seconds)
    slow.run(seed=seed)
    return slow.asked, slow.seconds


def _box(rng, coordinates, share):
    """Round a random point, along one to three coordinates, holding about `share` of the sample."""
    names = rng.sample(sorted(coordinates), min(rng.randint(1, 3), len(coordinates)))
    names.sort(key=lambda name: coordinates[name].dtype.kind != "U")
    inside, centre, sides = np.arange(_SAMPLE), rng.randrange(_SAMPLE), {}
    for left, name in zip(range(len(names), 0, -1), names, strict=True):
        values, here = coordinates[name][inside], coordinates[name][centre]
        low = high = here
        if values.dtype.kind != "U":
            count = max(1, round(len(inside) * min(1, share * _SAMPLE / len(inside)) ** (1 / left)))
            ordered = np.sort(values)
            first = np.searchsorted(ordered, here) - rng.randrange(count)
            first = min(max(first, 0), len(inside) - count)
            low, high = ordered[first], ordered[first + count - 1]
        sides[name] = low.item(), high.item()
        inside = inside[(low <= values) & (values <= high)]
        if not len(inside):
            break
    return sides, inside


class Trial:
    """The faults of one function up to `max_j`, against some calls: by default, a whole check's."""

    @wide_arithmetic()
    def __init__(self, function, seed, calls=None, max_j=None):
        self.function, self._rng = function, Random(f"faults {function.name} {seed}")
        self._sample = [space.sample(function, self._rng, max_j) for _ in range(_SAMPLE)]
        self._places = space.coordinates(function, self._sample)
        self._shown, self._kept = {}, []
        self.meet(calls or default_calls(function, seed))

    def meet(self, calls):
        self._calls = list(filter(self.function.obeys_selection_rules, calls))
        self._call_places = space.coordinates(self.function, self._calls)
        self._kept.append(self._calls)  # so that their ids stay theirs

    def _shows(self, call, factor):
        """Whether the checker fails the faulty answer. One true value serves for every factor."""
        if id(call) not in self._shown:
            true = self.function.doubles([call])
            value = true.high.reshape(self.function.shape(call))
            answers = [Answer("value", doubles=value * each) for each in FACTORS]
            known = _Remembering(self.function, true)
            verdicts = screen(
                known, [call] * len(answers), answers, [True] * len(answers), Tolerance()
            )
            self._shown[id(call)] = dict(zip(FACTORS, verdicts.failed.tolist(), strict=True))
        return self._shown[id(call)][factor]

    def _cheapest_first(self, calls, places):
        return sorted(
            (calls[k] for k in places),
            key=lambda call: (id(call) not in self._shown, self.function.load(call)),
        )

    @wide_arithmetic()
    def fault(self, share):
        """One that fills the share within a factor of 1.5, and is wrong in most of it."""
        while True:
            sides, inside = _box(self._rng, self._places, share)
            if not share / 1.5 <= len(inside) / _SAMPLE <= share * 1.5:
                continue
            fault = Fault(sides, self._rng.choice(FACTORS))
            if self.function.takes_arrays:
                return fault
            tried = self._rng.sample(inside.tolist(), _TRIED_FOR_VISIBILITY)
            if 2 * sum(self._shows(self._sample[k], fault.factor) for k in tried) > len(tried):
                return fault

    @wide_arithmetic()
    def outcome(self, fault):
        """ "caught", "missed", or "harmless" if the fault is within the tolerance after all."""
        inside = np.flatnonzero(fault.holds(self._call_places))
        if any(
            self._shows(call, fault.factor) for call in self._cheapest_first(self._calls, inside)
        ):
            return "caught"
        if not self.function.takes_arrays:
            return "missed"
        # True values of operators are dear, so these are looked at only once they are missed.
        tried = np.flatnonzero(fault.holds(self._places))[:_TRIED_FOR_VISIBILITY]
        shown = sum(self._shows(self._sample[k], fault.factor) for k in tried)
        return "missed" if 2 * shown > len(tried) else "harmless"


class _Remembering:
    """A function whose true value for one call is already known."""

    def __init__(self, function, true):
        self._function, self._true = function, true

    def __getattr__(self, name):
        return getattr(self._function, name)

    def doubles(self, calls):
        return type(self._true)(*(np.tile(part, len(calls)) for part in self._true))
