"""Errors in ulps, summed up by range of j."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from oracle.conformance.calls.case import Case
from oracle.conformance.judging.measure import Finding

# Twice the j at which each range ends.
_RANGE_ENDS = (4, 10, 20, 40, 100, 200, 400, 1000, 2000, 4000, 10_000, 20_000)


@dataclass(frozen=True)
class Errors:
    """Of the cases with sizes from `low` to `high`. `worst` has the largest error in ulps."""

    low: int
    high: int
    cases: int
    failures: int
    max_ulp: float | None
    rms_ulp: float | None
    worst: Case | None

    @classmethod
    def of(cls, findings: Sequence[Finding]) -> "Errors":
        sizes = [finding.case.size for finding in findings]
        measured = [(f.measure.ulps, f.case) for f in findings if f.measure.ulps is not None]
        most, worst = max(measured, key=lambda pair: pair[0], default=(None, None))
        rms = math.hypot(*(ulps for ulps, _ in measured)) / math.sqrt(len(measured) or 1)
        failures = sum(finding.measure.failed for finding in findings)
        low, high = min(sizes, default=0), max(sizes, default=0)
        return cls(low, high, len(findings), failures, most, rms if measured else None, worst)


def by_range(findings: Sequence[Finding]) -> tuple[Errors, ...]:
    ordered = sorted(findings, key=lambda finding: finding.case.size)
    ranges = groupby(ordered, lambda finding: bisect_left(_RANGE_ENDS, finding.case.size))
    return tuple(Errors.of(list(members)) for _, members in ranges)


def curve(findings: Sequence[Finding]) -> tuple[tuple[float, float | None], ...]:
    """The largest error in ulps at each j; None where some answer was no finite number."""
    errors: dict[int, float | None] = {}
    for finding in findings:
        size, measure = finding.case.size, finding.measure
        if measure.failed and measure.error is None:
            errors[size] = None
        elif finding.case.is_valid and measure.ulps is not None:
            before = errors.get(size, 0.0)
            errors[size] = None if before is None else max(before, measure.ulps)
    return tuple((size / 2, errors[size]) for size in sorted(errors))
