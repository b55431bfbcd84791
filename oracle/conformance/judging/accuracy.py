"""How accurate a set of answers is, and the grade of a pass."""

import math
from dataclasses import dataclass
from decimal import ROUND_CEILING, Context
from typing import Any, Literal

import numpy as np

from oracle.conformance.judging.screen import Verdicts

# Twice the j at which each range of a report ends.
RANGE_ENDS = (4, 10, 20, 40, 100, 200, 400, 1000, 2000, 4000, 10_000, 20_000)
_MOST_ULPS_WORTH_COUNTING = 1000

Grade = Literal["correctly_rounded", "within_ulps", "relative", "absolute"]


def rounded_up(value: float, digits: int) -> float:
    return float(Context(digits, ROUND_CEILING).create_decimal(value))


def _most(values: Any) -> float | None:
    return float(np.fmax.reduce(values)) if (~np.isnan(values)).any() else None


def larger(first: float | None, second: float | None) -> float | None:
    return second if first is None else first if second is None else max(first, second)


@dataclass(frozen=True)
class Accuracy:
    """Of the valid cases with sizes from `low` to `high`. `worst` has the largest error in ulps.

    From `inexact` on, the fields are of those that passed, as in `Verdicts`.
    """

    low: int = 0
    high: int = 0
    cases: int = 0
    failures: int = 0
    max_error: float | None = None
    max_ulp: float | None = None
    worst: str | None = None
    measured: int = 0
    root_sum_of_squares: float = 0.0
    inexact: int = 0
    relative: float | None = None
    absolute_below: float | None = None
    by_inputs: int = 0

    @classmethod
    def of(cls, verdicts: Verdicts, places: Any, sizes: Any, worst: str | None) -> "Accuracy":
        ulps, passed = verdicts.ulps[places], places[~verdicts.failed[places]]
        ulps = ulps[~np.isnan(ulps)]
        return cls(
            int(sizes[places].min()),
            int(sizes[places].max()),
            len(places),
            len(places) - len(passed),
            _most(verdicts.error[places]),
            _most(ulps),
            worst,
            len(ulps),
            math.hypot(*ulps.tolist()),
            int(verdicts.is_inexact[passed].sum()),
            _most(verdicts.relative[passed]),
            _most(verdicts.absolute_at[passed]),
            int(verdicts.by_inputs[passed].sum()),
        )

    def __add__(self, other: "Accuracy") -> "Accuracy":
        if not self.cases or not other.cases:
            return self if self.cases else other
        max_ulp = larger(self.max_ulp, other.max_ulp)
        return Accuracy(
            min(self.low, other.low),
            max(self.high, other.high),
            self.cases + other.cases,
            self.failures + other.failures,
            larger(self.max_error, other.max_error),
            max_ulp,
            self.worst if max_ulp == self.max_ulp else other.worst,
            self.measured + other.measured,
            math.hypot(self.root_sum_of_squares, other.root_sum_of_squares),
            self.inexact + other.inexact,
            larger(self.relative, other.relative),
            larger(self.absolute_below, other.absolute_below),
            self.by_inputs + other.by_inputs,
        )

    @property
    def rms_ulp(self) -> float | None:
        return self.root_sum_of_squares / math.sqrt(self.measured) if self.measured else None

    @property
    def grade(self) -> Grade | None:
        """None unless there were cases, and all passed."""
        if self.failures or not self.cases:
            return None
        if not self.inexact:
            return "correctly_rounded"
        if self.absolute_below is not None or self.by_inputs:
            return "absolute"
        return "within_ulps" if (self.max_ulp or 0) <= _MOST_ULPS_WORTH_COUNTING else "relative"

    @property
    def grade_text(self) -> str:
        if self.grade == "within_ulps":
            ulps = max(1, math.ceil(self.max_ulp or 0))
            return f"within {ulps} ulp{'s' * (ulps > 1)}"
        if self.grade == "relative":
            return f"relatively accurate, to {rounded_up(self.relative or 0, 1):g}"
        if self.grade != "absolute":
            return "correctly rounded" if self.grade else ""
        texts = []
        if self.absolute_below is not None:
            below = rounded_up(self.absolute_below, 1)
            which = f"values below {below:g}" if below else "zeros"
            texts.append(f"{which} are right only in absolute terms")
        if self.by_inputs:
            texts.append(f"{self.by_inputs:,} within the allowance for inputs only")
        return "; ".join(texts)
