"""Long computations: what their precision costs, and telling whoever watches how far they are."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from flint import ctx

from oracle.workers import Advance, silently

Item = TypeVar("Item")

_USUAL_BITS = 256  # what 50 digits take

_watcher: ContextVar[Advance] = ContextVar("watcher", default=silently)


@contextmanager
def watched_by(advance: Advance) -> Iterator[None]:
    token = _watcher.set(advance)
    try:
        yield
    finally:
        _watcher.reset(token)


def announce(done: int, total: int, what: str) -> None:
    _watcher.get()(done, total, what)


def announced(items: Sequence[Item], what: str) -> Iterator[Item]:
    for done, item in enumerate(items):
        announce(done, len(items), what)
        yield item


def precision_ratio() -> float:
    """The working precision over that of 50 digits, and at least 1."""
    return max(1.0, int(ctx.prec) / _USUAL_BITS)


def at_this_precision(work: float) -> int:
    """What so many products of balls of 50 digits come to at the working precision."""
    return int(min(work * precision_ratio() ** 1.25, 1e300))
