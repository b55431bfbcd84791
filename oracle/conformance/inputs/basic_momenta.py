"""The j and m of the basic cases. Stored baselines name these, so the draws may never change."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from oracle.conformance.inputs.momenta import MomentumFunction

_ATTEMPTS = 200


def ladder(function: MomentumFunction, bottom: int, top: int) -> Iterator[int]:
    """Every size at first, then steps of about a tenth, then `top`."""
    step = function.size_step
    size, top = bottom, top - top % step
    while size < top:
        yield size
        size += max(step, size // 10 // step * step)
    yield top


def _within(rng: Random, low: int, high: int, step: int, style: str) -> int | None:
    """One of low, low + step, ..., high."""
    if (steps := (high - low) // step) < 0:
        return None
    if style == "edge" and rng.random() < 0.6:
        return low + step * rng.choice((0, steps))
    if style == "outer":
        inset = rng.randint(0, steps // 6)
        return low + step * rng.choice((inset, steps - inset))
    if style == "central":
        return low + step * min(max((1 - low) // step, 0), steps)
    return low + step * rng.randint(steps // 2 if style == "large" else 0, steps)


def _next_j(
    function: MomentumFunction, rng: Random, known: dict[int, int], size: int, style: str
) -> tuple[int, int | None]:
    """Choose the j that the others bind most tightly."""

    def partners(position: int) -> list[list[int]]:
        triads = (triad for triad in function.triads if position in triad)
        pairs = ([known[other] for other in triad if other in known] for triad in triads)
        return [pair for pair in pairs if len(pair) == 2]

    free = [position for position in function.positions("j") if position not in known]
    rng.shuffle(free)
    position = max(free, key=lambda position: len(partners(position)))
    if not (pairs := partners(position)):
        high = min(size, 4) if style == "small" and len(known) == 1 else size
        return position, _within(rng, 0, high, function.size_step, style)
    low = max(abs(a - b) for a, b in pairs)
    return position, _within(rng, low, min(size, *(a + b for a, b in pairs)), 2, style)


def draw_m(
    function: MomentumFunction, rng: Random, known: dict[int, int], style: str
) -> dict[int, int]:
    """Add an m for each j. The last follows from their sum, and may be out of range."""
    known = dict(known)
    columns = list(zip(function.projections, function.m_signs or (0, 0), strict=False))
    rng.shuffle(columns)
    total = 0
    for count, ((j, m), sign) in enumerate(columns):
        if count == 2:
            known[m] = -sign * total
        else:
            known[m] = _within(rng, -known[j], known[j], 2, style) or 0
            total += sign * known[m]
    return known


def draw(
    function: MomentumFunction, rng: Random, size: int, j_style: str = "any", m_style: str = "any"
) -> tuple[int, ...] | None:
    """Every j and m of a valid case whose largest j is `size`, if one turns up."""
    if function.size_step == 2 and size % 2:
        return None
    positions = function.positions("j")
    for _ in range(_ATTEMPTS):
        known = {rng.choice(positions): size}
        while len(known) < len(positions):
            position, value = _next_j(function, rng, known, size, j_style)
            if value is None:
                break
            known[position] = value
        else:
            known = draw_m(function, rng, known, m_style)
            momenta = tuple(known[position] for position in function.momenta)
            if function.obeys_selection_rules(momenta):
                return momenta
    return None


def broken(
    function: MomentumFunction, rng: Random, momenta: tuple[int, ...]
) -> tuple[int, ...] | None:
    """A near miss: one argument moved just far enough to break a selection rule."""
    position = rng.choice(function.momenta)
    step = rng.choice((2, -2) if function.size_step == 2 else (1, 2, -2, 2, -2))
    changed = list(momenta)
    while abs(changed[position]) <= 2 * max(momenta):
        changed[position] += step
        if not function.obeys_selection_rules(tuple(changed)):
            return tuple(changed) if not function.objection(tuple(changed)) else None
    return None
