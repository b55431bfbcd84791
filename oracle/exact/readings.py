"""Balls that are read off a whole state."""

from collections.abc import Callable
from typing import Any

from flint import acb, arb

from oracle.exact.ball import Ball


def enclosure_at_scale(number: Ball, digits: int) -> acb:
    """To so many digits of itself, or of its scale if it may be 0: what `repr` would show."""
    return number._best(digits, number._scale)


class Reading(Ball):
    """A number that is real if its operators are Hermitian, as floats may be only to rounding."""

    def __init__(
        self, evaluate: Callable[[], acb | arb], is_nearly_real: Callable[[], bool], **options: Any
    ) -> None:
        super().__init__(evaluate, **options)
        self._is_nearly_real = is_nearly_real

    def __float__(self) -> float:
        return float(self.real) if self._is_nearly_real() else super().__float__()
