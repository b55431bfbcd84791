"""Angles: their regions, and how they are drawn.

Drawing uses IEEE arithmetic and MPFR alone, so that a seed gives the same bits on any machine.
"""

import math
from collections.abc import Callable
from random import Random
from typing import Any

import gmpy2
import numpy as np

from oracle.conformance.calls.space import Aspect, below

KINDS = ("polar", "azimuth", "tilt", "cosine")

_DOUBLES = gmpy2.ieee(64)
_NEAR = 1 / 16
_ON_THE_SPHERE = (
    "at the north pole",
    "at the south pole",
    "on the equator",
    "near the north pole",
    "near the south pole",
    "near the equator",
    "in the north",
    "in the south",
)
_OF_A_COSINE = ("= 1", "= -1", "= 0", "near 1", "near -1", "near 0", "above 0", "below 0")
_ROUND_THE_CIRCLE = ("0", "up to pi", "from pi to 2 pi", "negative", "past 2 pi")


def sin_cos(angle: float) -> tuple[float, float]:
    sin, cos = _DOUBLES.sin_cos(angle)
    return float(sin), float(cos)


def arcsine(sine: float) -> float:
    return float(_DOUBLES.asin(min(sine, 1.0)))


def _on_the_sphere(theta: Any) -> Any:
    marks = [abs(theta - mark) for mark in (0, math.pi, math.pi / 2)]
    places = [
        *(mark == 0 for mark in marks),
        *(mark < _NEAR for mark in marks),
        theta < math.pi / 2,
    ]
    return np.select(places, range(len(places)), len(places))


def _round_the_circle(phi: Any) -> Any:
    return np.select([phi < 0, phi == 0, phi <= math.pi, phi <= math.tau], [3, 0, 1, 2], 4)


def _tilted(beta: Any) -> Any:
    inside = (beta >= 0) & (beta <= math.pi)
    return np.where(inside, _on_the_sphere(beta), len(_ON_THE_SPHERE) - 2 + _round_the_circle(beta))


def aspect(name: str, kind: str, values: Callable[[Any], Any]) -> Aspect:
    def polar(theta: Any) -> Any:
        return np.where((theta >= 0) & (theta <= math.pi), _on_the_sphere(theta), -1)

    regions, locate = {
        "polar": (_ON_THE_SPHERE, polar),
        "cosine": (_OF_A_COSINE, lambda x: _on_the_sphere(np.arccos(x))),
        "azimuth": (_ROUND_THE_CIRCLE, _round_the_circle),
        "tilt": (_ON_THE_SPHERE + _ROUND_THE_CIRCLE[2:], _tilted),
    }[kind]
    return Aspect(name, regions, lambda table: locate(np.asarray(values(table))))


def _small(rng: Random) -> float:
    """Of any scale down to the last bit of pi, more often large, and now and then far less."""
    style = rng.random()
    depth = below(rng, 10 if style < 0.5 else 52 if style < 0.97 else 1000)
    return math.ldexp(1 + rng.random(), -3 - depth)


def draw_polar(rng: Random) -> float:
    style = rng.random()
    if style < 0.55:
        return math.pi * rng.random()
    if style < 0.67:
        return (0.0, math.pi / 2, math.pi)[below(rng, 3)]
    mark, side = ((0.0, 1), (math.pi, -1), (math.pi / 2, 1), (math.pi / 2, -1))[below(rng, 4)]
    return mark + side * _small(rng)


def draw_azimuth(rng: Random) -> float:
    style = rng.random()
    if style < 0.8:
        return math.pi * (6 * rng.random() - 2)
    if style < 0.84:
        return 0.0
    if style < 0.96:
        return math.pi / 2 * (below(rng, 13) - 4) + (style < 0.9) * rng.choice((1, -1)) * _small(
            rng
        )
    return 100 * rng.random() - 50


def draw_tilt(rng: Random) -> float:
    style = rng.random()
    if style < 0.55:
        return draw_polar(rng)
    return draw_azimuth(rng) if style < 0.8 else draw_polar(rng) + math.pi * (below(rng, 6) - 2)


def draw_cosine(rng: Random) -> float:
    theta = draw_polar(rng)
    return 0.0 if theta == math.pi / 2 else sin_cos(theta)[1]


def draw(rng: Random, kind: str, any_polar: bool = False) -> float:
    if kind == "tilt" or (kind == "polar" and any_polar):
        return draw_tilt(rng)
    return {"polar": draw_polar, "azimuth": draw_azimuth, "cosine": draw_cosine}[kind](rng)


def near(rng: Random, kind: str, value: float) -> float:
    """A step of any scale, which keeps a polar angle or a cosine in its range."""
    moved = (
        value
        + rng.choice((1, -1)) * math.ldexp(rng.random(), -below(rng, 16)) * (abs(value) or 1) / 4
    )
    low, high = {"polar": (0, math.pi), "cosine": (-1, 1)}.get(kind, (-math.inf, math.inf))
    return moved if low <= moved <= high else value


def evenly_spaced(rng: Random, kind: str, count: int) -> tuple[float, ...]:
    """Over the whole range: with both ends, with the first alone, or between them."""
    start, span = (0.0, math.pi) if kind == "polar" else (rng.choice((0.0, -math.pi)), math.tau)
    steps, offset = rng.choice(((max(count - 1, 1), 0), (count, 0), (count, 0.5)))
    return tuple(start + span * ((k + offset) / steps) for k in range(count))
