"""How a function describes its input space to the search."""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from typing import Any

from oracle.exact.half_integers import half_text


@dataclass(frozen=True)
class Aspect:
    """One way to divide the inputs into regions, such as by the size of j1.

    `locate` gives the index in `regions` of each input, or -1 where the aspect does not apply.
    """

    name: str
    regions: tuple[str, ...]
    locate: Callable[[Any], Any]


@dataclass(frozen=True)
class Tier:
    """The inputs whose size, twice the largest j, is in `sizes`, and how many to draw of them.

    A tier of coupled spins is also bounded by `dimensions`. With `any_polar`, polar angles are
    drawn outside [0, pi] too. `seed` is for choices that hold throughout the tier.
    """

    sizes: range
    count: int = 1
    dimensions: range | None = None
    any_polar: bool = False
    seed: int = 0

    @property
    def start(self) -> str:
        if self.dimensions:
            return f"coupled spins of dimension {self.dimensions[0]}"
        return f"j = {half_text(self.sizes[0])}"


def generator(name: str, *purpose: object) -> Random:
    """A stream of its own for each purpose, so that one option does not shift the other cases."""
    return Random(" ".join(map(str, (name, *purpose))))


def below(rng: Random, count: int) -> int:
    """As `randrange`, in a third of the time."""
    return int(rng.random() * count)


def of_any_scale(rng: Random, largest: int) -> int:
    """From 0 to `largest`, with each number of binary digits as likely as the next."""
    return below(rng, min(largest + 1, 2 << below(rng, largest.bit_length())))


def nudged(value: Any) -> Any:
    """So close that a cache may take it for the same, yet far enough for that to fail."""
    return value * (1 - 2.0**-27)
