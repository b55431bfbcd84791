"""Spin coherent states."""

from collections.abc import Iterator, Sequence
from itertools import product
from random import Random
from typing import Any

import numpy as np

from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.case import Case
from oracle.conformance.calls.convention import (
    CONJUGATED,
    MIRRORED_THETA,
    REVERSED_BASIS,
    SWAPPED_ANGLES,
    Convention,
    of_factor,
    of_value,
)
from oracle.conformance.calls.doubles import Doubles, from_complex_balls
from oracle.conformance.calls.space import Tier, generator
from oracle.conformance.calls.values import wide_middle
from oracle.conformance.inputs import angles
from oracle.conformance.inputs.momenta import MomentumFunction
from oracle.conformance.references.operators import coherent_ket, turn
from oracle.conformance.references.polar import PHASE_BITS
from oracle.coupling.coherent_states import coherent_state
from oracle.exact.enclosures import working_precision
from oracle.exact.half_integers import halved


def _phase(twice: int, phi: float) -> Any:
    with working_precision(2 * PHASE_BITS):
        return wide_middle(turn(twice, phi))


class CoherentState(MomentumFunction):
    name = "coherent_state"
    signature = "J theta:polar phi:azimuth"
    result = "ket"
    limit = "j_rotation"
    smallest_size = 1
    basic_max_j = 6
    search_counts = ((3, 1500), (10, 1200), (30, 800), (100, 500), (600, 150))

    def shape(self, arguments: Arguments) -> tuple[int, ...]:
        return (arguments[0] + 1,)

    def exact(self, arguments: Arguments) -> Any:
        return coherent_state(halved(arguments[0]), *arguments[1:])

    def doubles(self, calls: Sequence[Arguments]) -> Doubles:
        with working_precision(PHASE_BITS):
            return from_complex_balls(ball for call in calls for ball in coherent_ket(*call))

    def sensitivity(self, arguments: Arguments) -> float:
        two_spin, theta, phi = arguments
        return float(two_spin / 2 * (abs(theta) + abs(phi) + 1))

    def basic_cases(self, seed: int, top: int) -> Iterator[Case]:
        rng = generator(self.name, seed)
        for two_spin, _ in product(range(1, top + 1), range(8)):
            point = rng.randint(16, 168) / 64, rng.randint(1, 200) / 32
            yield Case(self, (two_spin, *point), "small_grid")
        for two_spin, pole in product(range(1, top + 1), (0.0, np.pi)):
            yield Case(self, (two_spin, pole, rng.randint(1, 200) / 32), "pole")

    def draw(self, rng: Random, tier: Tier) -> Arguments:
        theta = angles.draw(rng, "polar", tier.any_polar)
        return rng.choice(tier.sizes), theta, angles.draw_azimuth(rng)

    def conventions(self) -> Iterator[Convention]:
        yield of_factor(
            "real-first-entry",
            "the amplitude of m = J is real: the ket has the further phase exp(i J phi)",
            lambda two_spin, _theta, phi: _phase(two_spin, phi),
        )
        yield of_factor(
            "real-last-entry",
            "the amplitude of m = -J is real: the ket has the further phase exp(-i J phi)",
            lambda two_spin, _theta, phi: _phase(-two_spin, phi),
        )
        yield CONJUGATED
        yield of_value(*REVERSED_BASIS, np.flip)
        yield Convention(*MIRRORED_THETA, distort=lambda _, ket: np.flip(np.conjugate(ket)))
        yield Convention(*SWAPPED_ANGLES, lambda a: (a[0], a[2], a[1]))
        yield Convention("reversed-angle", "the sign of theta is reversed", distort=_alternating)


def _alternating(_arguments: Arguments, ket: Any) -> Any:
    return np.where(np.arange(len(ket)) % 2, -ket, ket)


FUNCTIONS = (CoherentState(),)
