"""The kinds of spin system over which `verify` spreads the cases of a law.

No system is of two kinds, so cases of different kinds are distinct.
"""

import math
import random
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import product

from oracle.exact.half_integers import halved
from oracle.laws.law import Law
from oracle.operators.system import SpinSystem

_Sizes = tuple[int, ...]  # 2J + 1 of each spin


@dataclass(frozen=True)
class Stratum:
    """The systems of one kind to which a law applies, and their share of its cases."""

    systems: tuple[SpinSystem, ...]
    share: int
    may_be_dense: bool


def _every(counts: Iterable[int], sizes: range, dimensions: range) -> list[_Sizes]:
    mixes = (mix for count in counts for mix in product(sizes, repeat=count))
    return [mix for mix in mixes if math.prod(mix) in dimensions]


def _many_spins(rng: random.Random) -> list[_Sizes]:
    counts = (rng.choice((3, 3, 4, 4, 5, 6, 8, 12)) for _ in range(24))
    mixes = [tuple(rng.choices((2, 3, 4, 5, 6), (8, 4, 2, 1, 1), k=count)) for count in counts]
    return [*(mix for mix in mixes if math.prod(mix) > 16), *((2,) * n for n in (5, 6, 8, 12))]


# (share, may be dense, systems), the cheapest first. The shares follow what a case costs.
_KINDS: tuple[tuple[int, bool, Callable[[random.Random], list[_Sizes]]], ...] = (
    (30, True, lambda _: _every([1], range(2, 6), range(6))),
    (52, True, lambda _: [(2, 2), (2, 2), (2, 2), (2, 3), (3, 2)]),
    (12, True, lambda _: [(2, 2, 2)]),
    (24, False, lambda _: _every([2], range(2, 7), range(10, 37))),
    (8, False, lambda _: [(2, 3, 2), (3, 2, 2), (2, 2, 4), (2, 4, 2), (4, 2, 2)]),
    (20, False, _many_spins),
    (4, True, lambda _: _every([1], range(6, 10), range(10))),
    (6, False, lambda _: _every([1], range(10, 22), range(22))),
    (3, True, lambda _: [(2, 4), (4, 2), (3, 3), (2, 2, 3)]),
    (1, True, lambda _: [(2, 2, 2, 2)]),
)


def strata(law: Law, seed: int) -> list[Stratum]:
    """Each with its systems in a drawn order, in which the cases go round them."""
    rng, found = random.Random(f"{seed} {law.id}"), []
    for share, may_be_dense, sizes in _KINDS:
        systems = [SpinSystem(*(halved(size - 1) for size in mix)) for mix in sizes(rng)]
        if covered := [each for each in systems if law.applies(each) and law.usually_on(each)]:
            found.append(Stratum(tuple(rng.sample(covered, len(covered))), share, may_be_dense))
    return found
