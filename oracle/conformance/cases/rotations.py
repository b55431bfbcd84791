"""Cases for Wigner's d and the spherical harmonics.

A sound algorithm in doubles must pass them. So angles are short binary fractions, whose multiples
are exact, and no case lies so near a node that the last bits of the angle would decide it.
"""

import math
from collections.abc import Iterator
from itertools import product
from random import Random

from oracle.conformance.calls.case import Case
from oracle.conformance.cases.coefficients import OVERFLOW_THRESHOLDS, draws_at
from oracle.conformance.cases.drawing import broken, draw, generator, ladder
from oracle.conformance.functions import Function
from oracle.conformance.judging.measure import Tolerance
from oracle.conformance.judging.reference import expected

_NEAR_POLE = 2.0**-9
_NORTH = (0.0, 2.0**-27, 2.0**-20, 2.0**-10)
_SOUTH = (math.pi, math.pi - 2.0**-20, math.pi - 2.0**-10)
# Larger j would magnify the rounding of an angle near pi past the absolute tolerance.
_LARGEST_IN_THE_SOUTH = 8
_LARGEST_NEAR_THE_NORTH = 200
_STYLES = {
    "cancellation": "any",
    "algorithm_switch": "central",
    "stretched": "edge",
    "tail": "outer",
}
_ULPS_OF_THE_ANGLE = 16


def is_well_conditioned(case: Case) -> bool:
    """Whether an error of some ulps in the polar angle, or in its cosine, stays in tolerance."""
    positions = case.function.positions("angle")
    if not positions or not case.is_valid:
        return True
    index, arguments = positions[0], case.arguments
    angle, step = arguments[index], 2.0**-30
    if (sine := abs(math.sin(angle))) < _NEAR_POLE:
        return abs(angle) < 1 or case.size <= _LARGEST_IN_THE_SOUTH
    moved = Case(case.function, (*arguments[:index], angle + step, *arguments[index + 1 :]))
    value = expected(case)[()]
    slope = abs(expected(moved)[()] - value) / step
    doubt = _ULPS_OF_THE_ANGLE * 2.0**-52 * max(abs(angle), 1 / sine)
    return bool(slope * doubt <= Tolerance.atol + Tolerance.rtol * abs(value))


def at_angle(
    function: Function, rng: Random, momenta: tuple[int, ...], flag: str, polar: float | None = None
) -> Case:
    polar = rng.randint(16, 168) / 64 if polar is None else polar
    azimuth = [rng.randint(1, 200) / 32 for _ in function.positions("angle")[1:]]
    return Case(function, (*momenta, polar, *azimuth), flag)


def _grid(function: Function, top: int) -> Iterator[tuple[int, ...]]:
    step, count = 2 if function.whole else 1, len(function.projections)
    for j in range(0, min(top, 12 if function.whole else 6) + 1, step):
        span = range(-j - 2, j + 3, step) if j <= 2 * step else range(-j, j + 1, 2)
        yield from ((j, *ms) for ms in product(span, repeat=count))


def _drawn(function: Function, seed: int, top: int) -> Iterator[Case]:
    rng = generator(function, seed, "grid")
    for momenta in _grid(function, top):
        if not function.obeys_selection_rules(momenta):
            yield at_angle(function, rng, momenta, "selection_rule")
            continue
        yield at_angle(function, rng, momenta, "small_grid")
        if momenta[0] <= 4:
            yield from (at_angle(function, rng, momenta, "pole", pole) for pole in _NORTH + _SOUTH)
            yield at_angle(function, rng, momenta, "accidental_zero", math.pi / 2)
        if momenta[0] <= 3 and not function.whole:
            for angle in (-0.75, 4.0, 7.5):
                yield at_angle(function, rng, momenta, "angle_range", angle)
    for n, beyond, style in product(OVERFLOW_THRESHOLDS, (0, 1, 2), ("edge", "central")):
        rng = generator(function, seed, "overflow", n, beyond, style)
        for size in (n + beyond, 2 * (n + beyond)):
            if size <= top and (drawn := draw(function, rng, size, m_style=style)):
                yield at_angle(function, rng, drawn, "overflow")
    for size in ladder(function, 4, top):
        rng = generator(function, seed, size)
        for _, (flag, style) in product(range(draws_at(size)), _STYLES.items()):
            if drawn := draw(function, rng, size, m_style=style):
                yield at_angle(function, rng, drawn, flag)
        if drawn := draw(function, rng, size, m_style="central"):
            poles = _NORTH if size <= _LARGEST_NEAR_THE_NORTH else _NORTH[:1]
            yield at_angle(function, rng, drawn, "pole", rng.choice(poles))
            if miss := broken(function, rng, drawn):
                yield at_angle(function, rng, miss, "selection_rule")


def cases(function: Function, seed: int, top: int) -> Iterator[Case]:
    drawn = (case for case in _drawn(function, seed, top) if case.size <= top)
    return filter(is_well_conditioned, drawn)
