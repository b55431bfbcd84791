"""The evolution of a density matrix under a constant Hamiltonian."""

import math
from collections.abc import Iterator
from random import Random
from typing import Any

import numpy as np
from flint import acb, arb, ctx

from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.convention import REVERSED_TIME, Convention
from oracle.conformance.calls.layouts import is_hermitian
from oracle.conformance.calls.space import Aspect, Tier, below
from oracle.conformance.inputs.operators import OperatorFunction, euclidean_norm, system_of
from oracle.conformance.references.operators import as_balls, as_flint, from_flint
from oracle.exact.enclosures import working_precision
from oracle.operators.propagators import evolve_matrix

_LONGEST = 1e6  # norm x time
_LONGEST_JUDGED = 1e12
_DURATIONS = ("0", "below 0.01", "up to 10", "up to 1000", "above 1000")


def _angle(arguments: Arguments) -> float:
    """At least the largest angle through which an eigenstate turns."""
    return float(np.abs(arguments[1].numbers).sum(axis=1).max() * abs(arguments[3]))


class Evolve(OperatorFunction):
    name = "evolve"
    signature = "spins:spins hamiltonian:matrix rho:matrix t:time"
    result = "matrix"
    hamiltonian = "hamiltonian"
    has_closed_form = False
    basic_max_j = 3
    search_counts = ((1, 900), (3, 700), (6, 200), (10, 140))
    coupled_counts = ((4, 500), (9, 500), (18, 100), (36, 16), (64, 4))

    def objection(self, arguments: Arguments) -> str | None:
        if found := super().objection(arguments):
            return found
        if not abs(arguments[3]) * arguments[1].norm <= _LONGEST_JUDGED:
            return f"norm x time may not exceed {_LONGEST_JUDGED:g}, past which doubles say nothing"
        return None if is_hermitian(arguments[1].numbers) else "the Hamiltonian must be Hermitian"

    def exact(self, arguments: Arguments) -> Any:
        system = system_of(arguments[0])
        hamiltonian, rho = (system.from_matrix(array.numbers.tolist()) for array in arguments[1:3])
        return evolve_matrix(hamiltonian, rho, arguments[3]).entries()

    def balls(self, arguments: Arguments) -> Any:
        _, hamiltonian, rho, time = arguments
        # Each squaring within the exponential costs about three bits.
        with working_precision(ctx.prec + 3 * int(math.log2(1 + _angle(arguments)))):
            propagator = (as_flint(as_balls(hamiltonian.numbers)) * acb(0, -arb(time))).exp()
        state = as_flint(as_balls(rho.numbers))
        return from_flint(propagator * state * propagator.conjugate().transpose())

    def sensitivity(self, arguments: Arguments) -> float:
        """The propagator stands on both sides, and both the Hamiltonian and the time may change."""
        return euclidean_norm(arguments[2]) * (1 + 4 * _angle(arguments))

    def draw_argument(
        self, rng: Random, tier: Tier, spins: tuple[int, ...], before: Arguments
    ) -> Any:
        if len(before) < 3:
            return super().draw_argument(rng, tier, spins, before)
        style = rng.random()
        if style < 0.03:
            return 0.0
        if style < 0.1:  # Pulses and whole turns.
            duration = math.pi / 2 * (1 + below(rng, 8))
        else:
            scale = below(rng, 6) - 2 if style < 0.4 else below(rng, 34) - 14
            duration = min(math.ldexp(1 + rng.random(), scale), _LONGEST)
        return (-duration if rng.random() < 0.25 else duration) / before[1].norm

    def further_aspects(self) -> Iterator[Aspect]:
        def duration(calls: Any) -> Any:
            return np.searchsorted((0, 0.01, 10, 1000), [abs(a[3]) * a[1].norm for a in calls])

        yield Aspect("norm x time", _DURATIONS, duration)
        yield Aspect("t", ("forwards", "backwards"), lambda calls: [int(a[3] < 0) for a in calls])

    def relatives(self, arguments: Arguments) -> Iterator[Arguments]:
        yield (*arguments[:3], -arguments[3])
        yield from super().relatives(arguments)

    def conventions(self) -> Iterator[Convention]:
        yield Convention(*REVERSED_TIME, lambda a: (*a[:3], -a[3]))
        yield from super().conventions()


FUNCTIONS = (Evolve(),)
