"""Enclosures of whole states, kept until a higher precision is asked for."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, Generic, TypeVar

from flint import acb, arb, ctx

from oracle.exact.enclosures import working_precision

Enclosure = TypeVar("Enclosure", covariant=True)

# Precisions are rounded up to a multiple of this, so that a few more digits cost no second run.
_RUNG = 128


class Kept(Generic[Enclosure]):
    """`enclose(*arguments)`, run again only when the working precision exceeds its last run's.

    An argument may itself be a `Kept`. Such chains grow as long as a user's loop, so they are
    renewed and pickled without recursion. A pickle holds the recipe and no ball.
    """

    def __init__(self, enclose: Callable[..., Enclosure], *arguments: Any) -> None:
        self._enclose, self._arguments = enclose, arguments
        self._last: tuple[int, Any] = 0, None

    def _sources(self, is_wanted: Callable[[Kept[Any]], bool]) -> list[Kept[Any]]:
        """Those that it rests on, each after its own sources, and last of all itself."""
        order: dict[Kept[Any], None] = {}
        path: list[Kept[Any]] = [self]
        while path:
            sources = (each for each in path[-1]._arguments if isinstance(each, Kept))
            if waiting := [each for each in sources if each not in order and is_wanted(each)]:
                path += waiting
            else:
                order[path.pop()] = None
        return list(order)

    def __call__(self) -> Enclosure:
        if self._last[0] < (wanted := ctx.prec):
            bits = wanted + -wanted % _RUNG
            with working_precision(bits):
                for each in self._sources(lambda source: source._last[0] < bits):
                    each._last = bits, each._enclose(*each._arguments)
        enclosure: Enclosure = self._last[1]
        return enclosure

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self._sources(lambda _: True)[:-1], self._enclose, self._arguments)


def _restored(_sources: object, enclose: Callable[..., Any], arguments: Any) -> Kept[Any]:
    return Kept(enclose, *arguments)


def euclidean_norm(balls: Iterable[acb | arb]) -> arb:
    sizes = map(abs, balls)
    return sum((size * size for size in sizes), arb(0)).nonnegative_part().sqrt()


def norm_bound(balls: Iterable[acb | arb]) -> arb:
    """A number that is at least the Euclidean norm, found at little precision."""
    listed = list(balls)
    with working_precision(53):
        return euclidean_norm(listed).upper()


def widened(ball: acb, error: arb) -> acb:
    return ball + acb(arb(0, error), arb(0, error))
