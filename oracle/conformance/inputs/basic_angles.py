"""The basic cases of rotations and harmonics. Stored baselines name them, so none may change.

A sound algorithm in doubles must pass them with no allowance for its inputs. So angles are short
binary fractions, whose multiples are exact, and no case lies so near a node that the last bits
of the angle would decide it.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import product
from random import Random
from typing import TYPE_CHECKING

from oracle.conformance.calls.case import Case
from oracle.conformance.calls.space import generator
from oracle.conformance.inputs.angles import sin_cos
from oracle.conformance.inputs.basic_couplings import OVERFLOW_THRESHOLDS, draws_at
from oracle.conformance.inputs.basic_momenta import broken, draw, ladder

if TYPE_CHECKING:
    from oracle.conformance.inputs.rotations import RotationFunction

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
_ABSOLUTE, _RELATIVE = 1e-14, 1e-10


def _is_well_conditioned(function: RotationFunction, case: Case) -> bool:
    """Whether an error of some ulps in the polar angle, or in its cosine, stays in tolerance."""
    if not case.is_valid:
        return True
    index, arguments = function.tilt, case.arguments
    angle, step = arguments[index], 2.0**-30
    if (sine := abs(math.sin(angle))) < _NEAR_POLE:
        return abs(angle) < 1 or case.size <= _LARGEST_IN_THE_SOUTH
    moved = (*arguments[:index], angle + step, *arguments[index + 1 :])
    high, low, _ = function.doubles([arguments, moved])
    slope = abs(high[1] - high[0] + (low[1] - low[0])) / step
    doubt = _ULPS_OF_THE_ANGLE * 2.0**-52 * max(abs(angle), 1 / sine)
    return bool(slope * doubt <= _ABSOLUTE + _RELATIVE * abs(high[0]))


def at_angle(
    function: RotationFunction,
    rng: Random,
    momenta: tuple[int, ...],
    flag: str,
    polar: float | None = None,
) -> Case:
    polar = rng.randint(16, 168) / 64 if polar is None else polar
    tilt = sin_cos(polar)[1] if function.kinds[function.tilt] == "cosine" else polar
    rest = range(len(momenta), len(function.kinds))
    angles = [tilt if index == function.tilt else rng.randint(1, 200) / 32 for index in rest]
    return Case(function, (*momenta, *angles), flag)


def _grid(function: RotationFunction, top: int) -> Iterator[tuple[int, ...]]:
    step, count = function.size_step, len(function.projections)
    for j in range(0, min(top, 12 if function.size_step == 2 else 6) + 1, step):
        span = range(-j - 2, j + 3, step) if j <= 2 * step else range(-j, j + 1, 2)
        yield from ((j, *ms) for ms in product(span, repeat=count))


def _drawn(function: RotationFunction, seed: int, top: int) -> Iterator[Case]:
    rng = generator(function.name, seed, "grid")
    for momenta in _grid(function, top):
        if not function.obeys_selection_rules(momenta):
            yield at_angle(function, rng, momenta, "selection_rule")
            continue
        yield at_angle(function, rng, momenta, "small_grid")
        if momenta[0] <= 4:
            yield from (at_angle(function, rng, momenta, "pole", pole) for pole in _NORTH + _SOUTH)
            yield at_angle(function, rng, momenta, "accidental_zero", math.pi / 2)
        if momenta[0] <= 3 and function.size_step == 1:
            for angle in (-0.75, 4.0, 7.5):
                yield at_angle(function, rng, momenta, "angle_range", angle)
    for n, beyond, style in product(OVERFLOW_THRESHOLDS, (0, 1, 2), ("edge", "central")):
        rng = generator(function.name, seed, "overflow", n, beyond, style)
        for size in (n + beyond, 2 * (n + beyond)):
            if size <= top and (drawn := draw(function, rng, size, m_style=style)):
                yield at_angle(function, rng, drawn, "overflow")
    for size in ladder(function, 4, top):
        rng = generator(function.name, seed, size)
        for _, (flag, style) in product(range(draws_at(size)), _STYLES.items()):
            if drawn := draw(function, rng, size, m_style=style):
                yield at_angle(function, rng, drawn, flag)
        if drawn := draw(function, rng, size, m_style="central"):
            poles = _NORTH if size <= _LARGEST_NEAR_THE_NORTH else _NORTH[:1]
            yield at_angle(function, rng, drawn, "pole", rng.choice(poles))
            if miss := broken(function, rng, drawn):
                yield at_angle(function, rng, miss, "selection_rule")


def cases(function: RotationFunction, seed: int, top: int) -> Iterator[Case]:
    drawn = (case for case in _drawn(function, seed, top) if case.size <= top)
    if function.in_version_1:
        return (case for case in drawn if _is_well_conditioned(function, case))
    return (case for case in drawn if not function.objection(case.arguments))
