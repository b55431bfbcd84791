"""Elements of d for many calls at once, taken from whole families wherever that is cheaper."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

from oracle.coupling import ball_families

# Twice j, m1 and m2, and the angle.
Element = tuple[int, int, int, float]

# The precision of the factors by which an element is multiplied. In these nothing cancels.
PHASE_BITS = 128
# A family costs as much as one single value for about this many of its members.
_MEMBERS_FOR_ONE = 40


def _from_families(
    elements: Sequence[Element],
    balls: list[Any],
    key: Callable[[Element], Any],
    lowest: Callable[[Element], int],
    moving: int,
    family: Callable[[Element], list[Any]],
) -> None:
    """Fill in the missing balls of each large group, whose members differ at position `moving`."""
    groups = defaultdict(list)
    for index, element in enumerate(elements):
        if balls[index] is None:
            groups[key(element)].append(index)
    for indices in groups.values():
        if len(indices) < 3:
            continue
        last = max(elements[index] for index in indices)
        first = lowest(last)
        if len(indices) >= 3 + (last[0] - first) // 2 // _MEMBERS_FOR_ONE:
            members = family(last)
            for index in indices:
                balls[index] = members[int(elements[index][moving] - first) // 2]


def _over_j(
    elements: Sequence[Element],
    balls: list[Any],
    family: Callable[[Element], list[Any]],
    single: Callable[[Element], Any],
) -> list[Any]:
    _from_families(elements, balls, lambda e: e[1:], lambda e: max(abs(e[1]), abs(e[2])), 0, family)
    return [single(e) if ball is None else ball for e, ball in zip(elements, balls, strict=True)]


def d_balls(elements: Sequence[Element]) -> list[Any]:
    balls: list[Any] = [None] * len(elements)
    _from_families(
        elements,
        balls,
        lambda e: (e[0], e[2], e[3]),
        lambda e: -e[0],
        1,
        lambda e: ball_families.wigner_d_every_m1(e[0], e[2], e[3]),
    )
    return _over_j(
        elements,
        balls,
        lambda e: ball_families.wigner_d_every_j(*e),
        lambda e: ball_families.wigner_d_ball(*e),
    )


def legendre_balls(elements: Sequence[Element]) -> list[Any]:
    """d^l_m0 for m >= 0, with the cosine in place of the angle."""
    return _over_j(
        elements,
        [None] * len(elements),
        lambda e: ball_families.normalised_legendre_every_l(e[0] // 2, e[1] // 2, e[3]),
        lambda e: ball_families.normalised_legendre_ball(e[0] // 2, e[1] // 2, e[3]),
    )


def size_and_slope(element: Element) -> tuple[float, float]:
    """|d| and |dd / d beta|. The derivative is -i Jy d, so it follows from the two neighbours."""
    two_j, two_m1, two_m2, angle = element

    def at(step: int) -> Any:
        return ball_families.wigner_d_ball(two_j, two_m1 + 2 * step, two_m2, angle)

    down, up = (math.sqrt((two_j + m) * (two_j - m + 2)) for m in (two_m1, -two_m1))
    return abs(float(at(0))), abs(float(at(-1)) * down - float(at(1)) * up) / 4
