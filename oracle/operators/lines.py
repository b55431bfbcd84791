"""Certified spectral lines: tr(A rho(t)) as a sum of intensity x exp(i omega t).

Eigenvalues of one block that are too close to part form a level. A transition between the levels
P and Q has omega = E_Q - E_P and the intensity tr(A P rho Q), which does not depend on the basis
within a level. Transitions whose frequencies are too close to part form a line.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import partial, reduce
from itertools import pairwise

from flint import acb, arb

from oracle.errors import UndecidedError
from oracle.exact.ball import Ball
from oracle.exact.enclosures import refine, working_precision
from oracle.exact.kept import Kept, widened
from oracle.exact.rounding import bits_for
from oracle.exact.scalar import Scalar, ball_of
from oracle.operators.ball_matrices import Entries
from oracle.operators.certified import CertifiedOperator
from oracle.operators.certified_sum import scale_of
from oracle.operators.decomposition import Decomposition
from oracle.operators.trajectories import Signal, Trajectory

Level = tuple[int, range]  # a block, and some of its eigenvalues in rising order
Transition = tuple[int, int]  # two levels, by number
_BITS_BELOW_RESOLUTION = 24


def _levels(decomposition: Decomposition, resolution: arb) -> list[Level]:
    levels = []
    for block, basis in enumerate(decomposition.bases):
        gaps = enumerate(pairwise(basis.values), 1)
        cuts = [0, *(k for k, (low, high) in gaps if high - low > resolution), len(basis.values)]
        levels += [(block, range(start, stop)) for start, stop in pairwise(cuts)]
    return levels


@dataclass(frozen=True)
class _Transitions:
    """For each level the balls of its lowest and its highest energy, and the intensities."""

    ends: list[tuple[arb, arb]]
    intensities: dict[Transition, acb]

    def frequencies(self, transitions: list[Transition]) -> list[arb]:
        """Among them are the lowest and the highest."""
        ends = []
        for first, second in transitions:
            (low, high), (other_low, other_high) = self.ends[first], self.ends[second]
            is_still = first == second and low is high
            ends += [arb(0)] if is_still else [other_low - high, other_high - low]
        return ends


def _transitions(
    decomposition: Kept[Decomposition], signal: Kept[Signal], levels: list[Level]
) -> _Transitions:
    ends, errors = [], []
    level_of: dict[int, int] = {}
    for number, (block, states) in enumerate(levels):
        basis = decomposition().bases[block]
        low, high = (basis.values[k] + arb(0, basis.value_error()) for k in (states[0], states[-1]))
        ends.append((low, high if len(states) > 1 else low))
        errors.append(basis.projector_error(states))
        level_of |= {decomposition().blocks[block][k]: number for k in states}
    sums: dict[Transition, acb] = defaultdict(acb)
    for (a, b), weight in signal().weights.items():
        sums[level_of[a], level_of[b]] += weight
    size = signal().size
    intensities = {
        (p, q): widened(z, (size * (errors[p] + errors[q] + errors[p] * errors[q])).upper())
        for (p, q), z in sums.items()
    }
    return _Transitions(ends, intensities)


def _hull(balls: list[arb]) -> arb:
    return reduce(arb.union, balls)


def _grouped(found: _Transitions, resolution: arb) -> list[list[Transition]]:
    spans = {each: _hull(found.frequencies([each])) for each in found.intensities}
    groups: list[list[Transition]] = []
    top = arb("-inf")
    for each in sorted(spans, key=lambda each: spans[each].lower()):
        if not groups or spans[each] - top > resolution:
            groups.append([])
        groups[-1].append(each)
        top = max(top, spans[each].upper())
    return groups


class _Frequency(Ball):
    """It holds every frequency of its line, so it cannot shrink below their spread."""

    def __init__(
        self, found: Kept[_Transitions], line: list[Transition], digits: int, scale: Scalar
    ) -> None:
        spread: list[arb] = []

        def evaluate() -> arb:
            if spread:
                return spread[0]
            ends = found().frequencies(line)
            hull = _hull(ends)
            certain_width = max(map(arb.lower, ends)) - min(map(arb.upper, ends))
            if certain_width > 1.9 * hull.rad() > 0:
                spread.append(hull)
            return hull

        def centre() -> arb:
            hull = evaluate()
            if not spread:
                return hull
            return arb(0) if hull.contains(0) else hull.mid()

        super().__init__(evaluate, digits=digits, scale=scale)
        self._spread, self._centre = spread, Ball(centre, digits=digits, scale=scale)

    def _best(self, digits: int, scale: Scalar | None = None) -> acb:
        try:
            return self._enclosure(digits, scale)
        except UndecidedError:
            if not self._spread:
                raise
        return acb(self._spread[0])

    def enclosure(self, digits: int | None = None) -> acb:
        return self._best(self._asked(digits))


def _quarter_turns(entries: Entries) -> int | None:
    """0 if they are all real, and 1 if they are all imaginary."""
    if all(ball.imag.is_zero() for ball in entries.values()):
        return 0
    return 1 if all(ball.real.is_zero() for ball in entries.values()) else None


def _intensity(found: Kept[_Transitions], line: list[Transition], turns: int | None) -> acb:
    total = sum((found().intensities.get(each, 0) for each in line), acb(0))
    return total if turns is None else acb(0, total.imag) if turns % 2 else acb(total.real)


def certified_lines(
    trajectory: Trajectory, observable: CertifiedOperator, digits: int
) -> list[tuple[Ball, Ball]]:
    generator, signal = trajectory.generator, trajectory.signal(observable)
    bits, size = bits_for(digits), trajectory.start._traits.scale * observable._traits.scale
    with working_precision(bits):
        energy = scale_of(
            [max(abs(x).upper() for x in generator.decomposition().energies().values())]
        )
        resolution = (ball_of(energy).real * arb(2) ** -bits).upper()
        sources = generator.entries, trajectory.start._enclose, observable._enclose
        of_hamiltonian, *others = (_quarter_turns(source()) for source in sources)
    # A real Hamiltonian has real projectors, and then a part that is 0 need not be searched for.
    turns = None if of_hamiltonian != 0 or None in others else others.count(1)

    def attempt() -> list[tuple[Ball, Ball]] | None:
        errors = (basis.value_error() for basis in generator.decomposition().bases)
        if not all(8 * error < resolution for error in errors):
            return None
        levels = _levels(generator.decomposition(), resolution)
        found = Kept(_transitions, generator.decomposition, signal, levels)
        floor = ball_of(size).real * arb(10) ** -digits
        lines: list[tuple[Ball, Ball]] = []
        for line in _grouped(found(), resolution):
            intensity = partial(_intensity, found, line, turns)
            if not (ball := intensity()).rad() < floor:
                return None
            if not ball.contains(0):
                omega = _Frequency(found, line, digits, energy)
                lines.append((omega, Ball(intensity, digits=digits, scale=size)))
        return lines

    return refine(attempt, bits + _BITS_BELOW_RESOLUTION, "the spectrum")
