"""The input space of functions that are an element of d, times a norm and phases."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from functools import cached_property, partial
from random import Random
from typing import Any

import numpy as np

from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.case import Case
from oracle.conformance.calls.space import Aspect, Tier, below
from oracle.conformance.inputs import angles, basic_angles
from oracle.conformance.inputs.momenta import PLACES_OF_M, MomentumFunction, draw_m, place_of_m
from oracle.conformance.references.polar import Element, size_and_slope

_LONGEST_FAMILY = 240


class RotationFunction(MomentumFunction):
    """It takes j, one or two m, one angle on which d depends, and perhaps azimuths."""

    limit = "j_rotation"
    draws_from_a_family = 0.25  # for each of its members
    # Independent draws spread over the space as the members of one family cannot.
    singles_for_each_member = 0.04

    @cached_property
    def tilt(self) -> int:
        """The position of the angle on which d depends."""
        return self.positions("polar", "tilt", "cosine")[0]

    @abstractmethod
    def norm(self, arguments: Arguments) -> float:
        """The size of the value where d is 1."""

    def typical(self, arguments: Arguments) -> float:
        return self.norm(arguments) / math.sqrt(arguments[0] + 1)

    def element(self, arguments: Arguments) -> Element:
        second = arguments[2] if len(self.projections) == 2 else 0
        return arguments[0], arguments[1], second, arguments[self.tilt]

    def _turning(self, arguments: Arguments) -> float:
        """How far the phase moves. An azimuth is seldom known better than an angle of 1."""
        azimuths = (arguments[index] for index in self.positions("azimuth"))
        pairs = zip(arguments[1:], azimuths, strict=False)
        return float(sum(abs(m) / 2 * (abs(azimuth) + 1) for m, azimuth in pairs))

    def sensitivity(self, arguments: Arguments) -> float:
        """To the angle, and to its cosine as the argument of the polynomial in d.

        The powers of the sine are left out of the second: there, 1 - cos^2 is an avoidable loss.
        """
        element = self.element(arguments)
        size, slope = size_and_slope(element)
        degree, angle = element[0] / 2 + 1, element[3]
        sine = abs(math.sin(angle))
        by_cosine = degree * (degree * size + slope * min(1.0, degree * sine))
        if sine:
            by_cosine = min(by_cosine, slope / sine)
        moved = abs(angle) * slope + by_cosine + self._turning(arguments) * size
        return self.norm(arguments) * moved

    def sensitivity_bound(self, arguments: Arguments) -> float:
        degree = arguments[0] / 2 + 1
        moved = 2 * degree * (abs(arguments[self.tilt]) + degree) + self._turning(arguments)
        return float(self.norm(arguments) * moved)

    def basic_cases(self, seed: int, top: int) -> Iterator[Case]:
        return basic_angles.cases(self, seed, top)

    def largest_m(self, two_j: int) -> int:
        return two_j

    def _sin_cos(self, tilt: float) -> tuple[float, float]:
        if self.kinds[self.tilt] == "cosine":
            return math.sqrt(abs(1 - tilt * tilt)), tilt
        return angles.sin_cos(tilt)

    def _assembled(
        self, rng: Random, two_j: int, first: int, second: int, tilt: float
    ) -> Arguments:
        momenta = (two_j, first, second)[: len(self.momenta)]
        rest = range(len(momenta), len(self.kinds))
        return (*momenta, *(tilt if k == self.tilt else angles.draw_azimuth(rng) for k in rest))

    def _column(self, rng: Random, tier: Tier, two_j: int, count: int) -> list[Arguments]:
        """Cases that differ in the first m, and in their azimuths."""
        tilt = angles.draw(rng, self.kinds[self.tilt], tier.any_polar)
        sin, cos = self._sin_cos(tilt)
        second = draw_m(rng, -two_j, two_j, 0, two_j) if len(self.projections) == 2 else 0
        reach = math.sqrt((two_j + 1) ** 2 - second**2) * abs(sin)
        edge = self.largest_m(two_j)
        firsts = [draw_m(rng, -edge, edge, second * cos, reach) for _ in range(count)]
        return [self._assembled(rng, two_j, m, second, tilt) for m in dict.fromkeys(firsts)]

    def draw(self, rng: Random, tier: Tier) -> Arguments:
        two_j = tier.sizes[below(rng, len(tier.sizes))]
        [arguments] = self._column(rng, tier, two_j, 1)
        if len(self.projections) == 1 and rng.random() < 0.4:
            return self._aimed(rng, arguments)
        return arguments

    def _aimed(self, rng: Random, arguments: Arguments) -> Arguments:
        """With any m, and an angle at which that m gives a value far from 0."""
        edge = self.largest_m(arguments[0])
        two_m = draw_m(rng, -edge, edge, 0, edge)
        turning = angles.arcsine(abs(two_m) / (arguments[0] + 1))
        theta = turning + (math.pi - 2 * turning) * rng.random()
        tilt = angles.sin_cos(theta)[1] if self.kinds[self.tilt] == "cosine" else theta
        return self._assembled(rng, arguments[0], two_m, 0, tilt)

    def draw_family(self, rng: Random, tier: Tier) -> list[Arguments]:
        """A part of a column of d, or one element for many j; and a few cases by themselves."""
        two_j = tier.sizes[below(rng, len(tier.sizes))]
        count = min(2 + int(two_j * self.draws_from_a_family), _LONGEST_FAMILY)
        if rng.random() < 0.5 and self.kinds[self.tilt] != "cosine":
            members = self._column(rng, tier, two_j, count)
        else:
            _, first, second, tilt = self.element(self.draw(rng, tier))
            lowest = max(abs(first), abs(second))
            js = [j for j in tier.sizes if j >= lowest and (j - first) % 2 == 0]
            js = [j for j in js if abs(first) <= self.largest_m(j)]
            chosen = rng.sample(js, min(count, len(js)))
            members = [self._assembled(rng, j, first, second, tilt) for j in chosen]
        singles = int(len(members) * self.singles_for_each_member + rng.random())
        return members + [self.draw(rng, tier) for _ in range(singles)]

    def further_aspects(self) -> Iterator[Aspect]:
        def place(position: int, table: Any) -> Any:
            other = table[3 - position] if len(self.projections) == 2 else 0
            cos = (
                table[self.tilt] if self.kinds[self.tilt] == "cosine" else np.cos(table[self.tilt])
            )
            reach = np.sqrt(((table[0] + 1) ** 2 - other**2) * (1 - cos * cos))
            return place_of_m(table[0], table[position], other * cos, reach)

        for _, position in self.projections:
            yield Aspect(self.parameters[position], PLACES_OF_M, partial(place, position))
