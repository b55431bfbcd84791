"""Comparing one answer with the true value, in wide arithmetic. This decides every close call."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import gmpy2
import numpy as np
from gmpy2 import mpfr

from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.case import Case
from oracle.conformance.calls.function import Function
from oracle.conformance.calls.values import Values, as_values, number_text, wide_arithmetic, widened
from oracle.conformance.judging.tolerance import Tolerance

# Kinds of fault. The first four have an error that can be compared.
NUMERIC_FAULTS = ("inaccurate", "wrong_sign", "false_zero", "missed_zero")
FAULTS = (*NUMERIC_FAULTS, "non_finite", "exception", "malformed", "crash", "hang")
HUGE = 1e300  # Errors are capped, so that they stay numbers in JSON.
SMALLEST = 5e-324  # No double is nearer than this to a value that underflows.


@dataclass(frozen=True)
class Measure:
    """`fault` is also set where a wrong sign or zero is too small to fail.

    `ulps` is None where the true value is 0 and the answer is not, or the answer is no number.
    In a table, `entry` is the place of the worst entry, to which the rest refers.
    """

    failed: bool
    fault: str | None = None
    error: float | None = None
    ulps: float | None = None
    entry: int | None = None


def largest(values: Any) -> Any:
    return max(map(abs, values), default=0)


def is_finite(values: Values) -> bool:
    return all(map(gmpy2.is_finite, values.flat))


def _largest_part(values: Any) -> Any:
    return max(max(abs(number.real), abs(number.imag)) for number in values)


def _ulp(size: Any) -> Any:
    # Rounding first keeps 0.999...9, the enclosure of an exact 1, in the binade of 1.
    exponent = gmpy2.get_exp(mpfr(size, 140)) - 53 if size else -1074
    return mpfr(2) ** max(exponent, -1074)


def compare(actual: Values, exact: Values, tolerance: Tolerance) -> Measure:
    """Arrays and complex numbers are measured in ulps of their largest entry or part."""
    if actual.shape != exact.shape:
        return Measure(True, "malformed")
    got, true = actual.ravel().tolist(), exact.ravel().tolist()
    if not is_finite(actual):
        return Measure(True, "non_finite")
    differences = [a - b for a, b in zip(got, true, strict=True)]
    error, size, answered = largest(differences), largest(true), largest(got)
    ulps = min(float(_largest_part(differences) / _ulp(_largest_part(true))), HUGE)
    failed = error > tolerance.atol + tolerance.rtol * size + (SMALLEST if size else 0)
    failed |= tolerance.max_ulp is not None and ulps > tolerance.max_ulp
    fault = "inaccurate" if failed else None
    if answered and not size:
        return Measure(failed, "missed_zero", min(float(error), HUGE))
    if not answered and float(size):
        fault = "false_zero"
    elif error > size and sum((a * b.conjugate()).real for a, b in zip(got, true, strict=True)) < 0:
        fault = "wrong_sign"
    return Measure(failed, fault, min(float(error), HUGE), ulps)


def _compare_call(
    function: Function, arguments: Arguments, actual: Values, exact: Values, tolerance: Tolerance
) -> Measure:
    if (scale := function.scale(arguments)) != 1:
        tolerance = replace(tolerance, atol=tolerance.atol * scale)
    result = compare(actual, exact, tolerance)
    if not result.failed or result.error is None:
        return result
    size = float(largest(exact.flat))
    excess = result.error - tolerance.atol - tolerance.rtol * size
    if allowance := tolerance.allowance(function, arguments, size, excess):
        return compare(actual, exact, replace(tolerance, atol=tolerance.atol + allowance))
    return result


def _compare_table(case: Case, actual: Values, exact: Values, tolerance: Tolerance) -> Measure:
    """The failing entry with the largest error for its scale, or else the passing one."""
    entry, entries = case.function.entry, case.function.entries(case.arguments)
    assert entry
    got, true = actual.ravel(), exact.ravel()
    with np.errstate(all="ignore"):
        errors = np.nan_to_num(abs((got - true).astype(complex)), nan=math.inf, posinf=math.inf)
        # Half the relative bound leaves room for these roundings to doubles.
        is_plain = errors < tolerance.rtol / 2 * abs(true.astype(complex))
    scales = list(map(entry.scale, entries)) if entry.has_scale else 1
    order = np.argsort(-errors / scales, kind="stable")
    doubtful = order if tolerance.max_ulp is not None else order[~is_plain[order]]

    def at(k: int) -> Measure:
        result = _compare_call(entry, entries[k], as_values(got[k]), as_values(true[k]), tolerance)
        return replace(result, entry=k)

    return next((each for each in map(at, doubtful.tolist()) if each.failed), at(int(order[0])))


def measure(case: Case, answer: Answer, exact: Values, tolerance: Tolerance) -> Measure:
    if (value := answer.value) is None:
        if answer.status == "unsupported" or (answer.status == "error" and not case.is_valid):
            return Measure(False)
        return Measure(True, "exception" if answer.status == "error" else answer.status)
    if not case.is_valid:
        return compare(value, exact, Tolerance(0, 0))
    if case.function.entry and value.shape == exact.shape:
        return _compare_table(case, value, exact, tolerance)
    return _compare_call(case.function, case.arguments, value, exact, tolerance)


@wide_arithmetic()
def expected(case: Case) -> Values:
    """The true value to 50 digits."""
    return case.function.wide(case.arguments) if case.is_valid else widened(0.0)


@lru_cache(maxsize=1 << 13)
@wide_arithmetic()
def roughly_expected(case: Case) -> Values:
    """The true value to 24 digits, which is much quicker."""
    if not case.is_valid:
        return widened(0.0)
    high, low, _ = case.function.doubles([case.arguments])
    return as_values(widened(high) + widened(low)).reshape(case.function.shape(case.arguments))


def worst_place(actual: Values, exact: Values, result: Measure) -> tuple[int, ...]:
    if result.entry is not None:
        return tuple(map(int, np.unravel_index(result.entry, exact.shape)))
    return max(
        np.ndindex(exact.shape),
        key=lambda i: abs(actual[i] - exact[i]) if gmpy2.is_finite(actual[i]) else math.inf,
    )


def difference_text(actual: Values, exact: Values, result: Measure) -> str:
    if actual.shape != exact.shape:
        got, true = (f"shape {v.shape}" if v.ndim else "one number" for v in (actual, exact))
        return f"gave {got}, not {true}"
    index = worst_place(actual, exact, result)
    details = [(result.fault or "close").replace("_", " ")]
    if result.error is not None:
        details.append(f"error {result.error:.3g}")
    if result.ulps is not None and result.ulps < 2**53:
        details.append(f"{result.ulps:.3g} ulp")
    where = f" at {list(index)}" if index else ""
    got, true = number_text(actual[index]), number_text(exact[index])
    return f"gave {got}{where}, not {true} ({', '.join(details)})"
