"""Where the bars of a profile go. The template draws them as SVG."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from oracle.reporting.model import Band
from oracle.reporting.profiles import digits_text, span_text
from oracle.reporting.web.chart import round_numbers

LEFT, RIGHT, TOP, BOTTOM = 34, 512, 16, 112
_MOST_DIGITS = 16
_LEAST_HEIGHT, _LEAST_WIDTH, _WIDTH_OF_A_LABEL = 5, 1.5, 13
_STATES = {"gross": "grossly wrong", "imprecise": "imprecise", "right": "right"}


@dataclass(frozen=True)
class Bar:
    x: float
    y: float
    width: float
    height: float
    state: str
    label: str
    description: str


@dataclass(frozen=True)
class ProfileChart:
    bars: list[Bar]
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, str]]

    @property
    def description(self) -> str:
        return "; ".join(bar.description for bar in self.bars)


def _y(digits: float) -> float:
    return round(BOTTOM - min(max(digits, 0), _MOST_DIGITS) / _MOST_DIGITS * (BOTTOM - TOP), 1)


def profile_chart(profile: Sequence[Band], largest_j: float = 0) -> ProfileChart:
    """The scale is log(1 + j), so that j = 0 has a place, and reaches at least `largest_j`."""
    largest_j = max(1.0, largest_j, *(band.to_j for band in profile))

    def x(j: float) -> float:
        return round(LEFT + math.log1p(max(j, 0)) / math.log1p(largest_j) * (RIGHT - LEFT), 1)

    bars, start = [], x(profile[0].from_j)
    for band in profile:
        width, top = max(x(band.to_j) - start, _LEAST_WIDTH), _y(band.digits or 0)
        # A band with no correct digit is the gravest, so it is not drawn as nothing.
        top = TOP if band.state == "gross" else min(top, BOTTOM - _LEAST_HEIGHT)
        text = f"{digits_text(band)} digits, {_STATES[band.state]}" if band.answered else "declined"
        label = digits_text(band) if band.answered and width >= _WIDTH_OF_A_LABEL else ""
        place = start, top, round(width, 1), round(BOTTOM - top, 1)
        bars.append(Bar(*place, band.state, label, f"j = {span_text(band)}: {text}"))
        start = round(start + width, 1)
    x_ticks = [(x(j), f"{j:g}") for j in round_numbers(largest_j)]
    return ProfileChart(bars, x_ticks, [(_y(digits), str(digits)) for digits in range(0, 17, 4)])
