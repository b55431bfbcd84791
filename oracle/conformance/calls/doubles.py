"""True values as pairs of doubles with a certain bound, in which answers are judged in bulk."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

_SMALLEST = 5e-324


class Doubles(NamedTuple):
    """Each true value is within `doubt` of `high` + `low`, and `high` is the nearest double."""

    high: NDArray[Any]
    low: NDArray[Any]
    doubt: NDArray[np.float64]


def _made(high: Sequence[Any], low: Sequence[Any], radius: Any) -> Doubles:
    lows = np.array(low)
    # Rounding `low` and the radius to doubles adds to the doubt.
    return Doubles(np.array(high), lows, (radius + np.abs(lows) * 2.0**-52) * 1.001 + _SMALLEST)


def from_wide(numbers: Iterable[Any]) -> Doubles:
    """Of real gmpy2 numbers with 50 certain digits."""
    pairs = [(high := float(number), float(number - high)) for number in numbers]
    highs, lows = zip(*pairs, strict=True) if pairs else ((), ())
    return _made(highs, lows, np.abs(highs) * 2.0**-160)


def from_balls(balls: Iterable[Any]) -> Doubles:
    """Of real balls. One that holds 0 is taken for 0."""
    highs, lows, radii = [], [], []
    for ball in balls:
        high, radius = float(ball), float(ball.rad())
        if abs(high) <= radius:
            high, radius, low = 0.0, 2 * radius, 0.0
        else:
            low = float(ball.mid() - high)
        highs.append(high)
        lows.append(low)
        radii.append(radius)
    return _made(highs, lows, np.array(radii))


def from_complex_balls(balls: Iterable[Any]) -> Doubles:
    return from_parts(part for ball in balls for part in (ball.real, ball.imag))


def from_parts(balls: Iterable[Any]) -> Doubles:
    """Of real balls that are real and imaginary parts in turn."""
    parts = from_balls(balls)
    doubt = parts.doubt[::2] + parts.doubt[1::2]
    return Doubles(parts.high.view(complex), parts.low.view(complex), doubt)


def joined(pieces: Sequence[Doubles]) -> Doubles:
    return Doubles(*map(np.concatenate, zip(*pieces, strict=True)))
