"""Sums of waves, as exponentials or as cosines and sines. Either form is unique.

An angle is a tuple: how much it holds of each of some fixed products, such as pi J t and w1 t.
A coefficient is a reduced polynomial, and is never 0.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from gmpy2 import mpq

from oracle.phase_space.evolution.polynomials import Polynomial
from oracle.phase_space.evolution.writing.coefficients import Coefficients
from oracle.phase_space.evolution.writing.formulas import Kind

Angle = tuple[mpq, ...]
Exponentials = dict[Angle, Polynomial]  # the coefficient of each exp(i angle)
Lines = dict[tuple[Angle, Kind], Polynomial]  # of each cosine and sine; no angle is negative
Key = TypeVar("Key")

_MOST_STEPS_OF_A_DIVISION = 64


def collected(pairs: Iterable[tuple[Key, Polynomial]]) -> dict[Key, Polynomial]:
    sums: dict[Key, Polynomial] = {}
    for key, value in pairs:
        sums[key] = sums[key] + value if key in sums else value
    return {key: value for key, value in sums.items() if not value.is_zero()}


def moved(angle: Angle, step: Angle, times: int | mpq = 1) -> Angle:
    return tuple(a + times * b for a, b in zip(angle, step, strict=True))


def negated(angle: Angle) -> Angle:
    return tuple(-part for part in angle)


def times_wave(ring: Coefficients, waves: Exponentials, kind: Kind, angle: Angle) -> Exponentials:
    def parts() -> Iterator[tuple[Angle, Polynomial]]:
        for start, value in waves.items():
            half = value / 2 if kind is Kind.COS else ring.reduced(value * ring.i / -2)
            yield moved(start, angle), half
            yield moved(start, angle, -1), half if kind is Kind.COS else -half

    return collected(parts())


def as_lines(ring: Coefficients, waves: Exponentials) -> Lines:
    def parts() -> Iterator[tuple[tuple[Angle, Kind], Polynomial]]:
        for angle, value in waves.items():
            positive = max(angle, negated(angle))
            yield (positive, Kind.COS), value
            if any(angle):
                sign = 1 if angle == positive else -1
                yield (positive, Kind.SIN), ring.reduced(value * ring.i * sign)

    return dict(sorted(collected(parts()).items()))


def as_exponentials(ring: Coefficients, lines: Lines) -> Exponentials:
    return collected(
        item
        for (angle, kind), value in lines.items()
        for item in times_wave(ring, {moved(angle, angle, -1): value}, kind, angle).items()
    )


def _divided(ring: Coefficients, waves: Exponentials, kind: Kind, step: Angle) -> Exponentials:
    """The quotient by the cosine or sine of step / 2, or nothing if that does not divide."""
    axis = next(index for index, part in enumerate(step) if part)
    chains: dict[Angle, dict[int, Polynomial]] = defaultdict(dict)
    for angle, value in waves.items():
        place = int(angle[axis] // step[axis])
        chains[moved(angle, step, -place)][place] = value
    quotient: Exponentials = {}
    for start, chain in chains.items():
        if not 0 < max(chain) - min(chain) <= _MOST_STEPS_OF_A_DIVISION:
            return {}
        carry = 0 * ring.one
        for place in range(max(chain), min(chain) - 1, -1):
            carry = chain.get(place, 0) + (carry if kind is Kind.SIN else -carry)
            if not carry.is_zero():
                quotient[moved(start, step, place - mpq(1, 2))] = carry
        if not carry.is_zero():
            return {}
    factor = 2 * (ring.i if kind is Kind.SIN else ring.one)
    return {angle: ring.reduced(value * factor) for angle, value in quotient.items()}


def wave_factors(
    ring: Coefficients, waves: Exponentials, most: int
) -> Iterator[tuple[Kind, Angle, Exponentials]]:
    """Cosines and sines that divide, with their quotients, from at most so many trials.

    Such a factor pairs the highest exponential with another, so their distance gives its angle.
    """
    highest, *others = sorted(waves, reverse=True)
    for other in others[:most]:
        step = moved(highest, other, -1)
        for kind in (Kind.COS, Kind.SIN):
            if quotient := _divided(ring, waves, kind, step):
                yield kind, tuple(part / 2 for part in step), quotient


def directions(angles: Sequence[Angle]) -> list[set[int]]:
    """The places of an angle, grouped where they always keep one ratio, as in (w1 + w2) t."""
    groups: dict[Angle, set[int]] = defaultdict(set)
    for index, column in enumerate(zip(*angles, strict=True)):
        if first := next(filter(None, column), None):
            groups[tuple(part / first for part in column)].add(index)
    return list(groups.values())


def by_direction(waves: Exponentials, places: set[int]) -> dict[Angle, Exponentials]:
    """What stands beside each exponential of the angle in these places."""
    parts: dict[Angle, Exponentials] = defaultdict(dict)
    for angle, value in waves.items():
        own = tuple(part * (index in places) for index, part in enumerate(angle))
        parts[own][moved(angle, own, -1)] = value
    return parts


def lines_by_direction(
    ring: Coefficients, waves: Exponentials, places: set[int]
) -> dict[tuple[Angle, Kind], Lines]:
    """What stands beside each cosine and sine of the angle in these places."""
    parts: dict[tuple[Angle, Kind], Exponentials] = defaultdict(dict)
    others = set(range(len(next(iter(waves))))) - places
    for rest, own in by_direction(waves, others).items():
        for line, value in as_lines(ring, own).items():
            parts[line][rest] = value
    return {line: as_lines(ring, parts[line]) for line in sorted(parts)}
