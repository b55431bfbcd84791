"""Where the marks of the chart of error against j go, for results saved with no profile."""

import math
from dataclasses import dataclass

from oracle.reporting.model import ErrorCurve

LEFT, RIGHT, TOP, BOTTOM = 58, 388, 30, 190
NON_FINITE_ROW = 12
# Both ends of the scale are open: below is as good as a double gets, above no digit is right.
_LOWEST_POWER, _HIGHEST_POWER = -1, 20
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Chart:
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, str]]
    within: list[tuple[float, float]]
    beyond: list[tuple[float, float]]
    non_finite: list[float]
    tolerance: float | None
    description: str


def chart(curve: ErrorCurve) -> Chart:
    """Both scales are logarithmic; that of j is log(1 + j), so that j = 0 has a place."""
    finite = [(j, ulp) for j, ulp in curve.errors if ulp is not None and math.isfinite(ulp)]
    broken = [j for j, ulp in curve.errors if ulp is None or not math.isfinite(ulp)]
    tolerance = curve.tolerance_ulp
    largest_j = max([1.0, *(j for j, _ in curve.errors)])
    worst = max((ulp for _, ulp in finite), default=0.0)
    largest = min(max(worst, 3 * (tolerance or 0), 10), 10.0**_HIGHEST_POWER)
    powers = _powers(math.ceil(math.log10(largest)))

    def x(j: float) -> float:
        share = math.log1p(max(j, 0)) / math.log1p(largest_j)
        return round(LEFT + 6 + share * (RIGHT - LEFT - 12), 1)

    def y(ulp: float) -> float:
        power = min(math.log10(max(ulp, 10.0**_LOWEST_POWER)), powers[-1])
        share = (power - _LOWEST_POWER) / (powers[-1] - _LOWEST_POWER)
        return round(BOTTOM - share * (BOTTOM - TOP), 1)

    y_ticks = [(y(10.0**power), _power_of_ten(power)) for power in powers]
    if worst > 10.0 ** powers[-1]:
        y_ticks[-1] = (TOP, f"≥{y_ticks[-1][1]}")
    if y_ticks[0][0] <= BOTTOM - 14:
        y_ticks.append((BOTTOM, "≤0.1"))
    allowed = math.inf if tolerance is None else tolerance
    return Chart(
        x_ticks=[(x(j), f"{j:g}") for j in round_numbers(largest_j)],
        y_ticks=y_ticks,
        within=sorted({(x(j), y(ulp)) for j, ulp in finite if ulp <= allowed}),
        beyond=sorted({(x(j), y(ulp)) for j, ulp in finite if ulp > allowed}),
        non_finite=sorted(set(map(x, broken))),
        tolerance=None if tolerance is None else y(tolerance),
        description=f"Error against j, up to j = {largest_j:g}: at most {worst:.3g} ulp"
        + (f", and no finite answer at j = {min(broken):g}." if broken else "."),
    )


def _powers(highest: int) -> range:
    step = math.ceil(highest / 5)
    return range(0, highest + step, step)


def _power_of_ten(power: int) -> str:
    return str(10**power) if power < 3 else f"10{str(power).translate(_SUPERSCRIPTS)}"


def round_numbers(largest: float) -> list[float]:
    leading = (1, 2, 5) if largest <= 200 else (1, 3) if largest <= 3000 else (1,)
    decades = range(math.floor(math.log10(largest)) + 1)
    return [0, *(n * 10.0**power for power in decades for n in leading if n * 10**power <= largest)]
