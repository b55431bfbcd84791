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
from oracle.conformance.judging.default_bounds import ATOL, RTOL, Default, in_single_precision
from oracle.errors import InputError

# Kinds of fault. The first four have an error that can be compared.
NUMERIC_FAULTS = ("inaccurate", "wrong_sign", "false_zero", "missed_zero")
FAULTS = (*NUMERIC_FAULTS, "non_finite", "exception", "malformed", "crash", "hang")
HUGE = 1e300  # Errors are capped, so that they stay numbers in JSON.
SMALLEST = 5e-324  # No double is nearer than this to a value that underflows.
_BLUR_OF_AN_ANGLE = 1e-3  # An allowance for more than this would pass any answer.
_ULP_OF_ONE = 2.0**-52
_DOUBLE_ULPS_IN_A_SINGLE = 2.0**29


@dataclass(frozen=True)
class Tolerance:
    """An answer must be within atol + rtol |exact|, and within `max_ulp` too if that is given.

    The first bound grows by what `input_ulps` in the real inputs do to the true value.
    """

    rtol: float = RTOL
    atol: float = ATOL
    max_ulp: float | None = None
    input_ulps: float = 4.0

    def __post_init__(self) -> None:
        for name, bound in vars(self).items():
            if bound is not None and not 0 <= bound < math.inf:
                raise InputError(
                    f"{name.replace('_', '-')} must be a finite number of at least 0, not {bound}"
                )

    def __str__(self) -> str:
        ulps = "" if self.max_ulp is None else f", and at most {self.max_ulp:g} ulp"
        inputs = f" + the effect of {self.input_ulps:g} ulps in real inputs" * bool(self.input_ulps)
        return f"error <= {self.atol:g} + {self.rtol:g} x |exact|{inputs}{ulps}"

    def asked(self) -> dict[str, float]:
        """The bounds that must be named to get this tolerance again."""
        usual = vars(Tolerance())
        return {
            name: bound
            for name, bound in vars(self).items()
            if bound != usual[name]
            or isinstance(bound, Default) != isinstance(usual[name], Default)
        }

    def for_single_precision(self) -> "Tolerance":
        """Bounds that were left at their defaults are widened, and ulps are those of a float32."""
        return Tolerance(
            in_single_precision(self.rtol),
            in_single_precision(self.atol),
            self.max_ulp and self.max_ulp * _DOUBLE_ULPS_IN_A_SINGLE,
            self.input_ulps * _DOUBLE_ULPS_IN_A_SINGLE,
        )

    def allowance(self, function: Function, arguments: Arguments, excess: float) -> float:
        """What the inputs add to the bound; 0 if that could never make up for `excess`."""
        change = self.input_ulps * _ULP_OF_ONE
        if not change or not excess <= change * function.sensitivity_bound(arguments):
            return 0.0
        angles = function.positions("polar", "azimuth", "tilt", "points")
        if any(np.abs(arguments[index]).max() * change > _BLUR_OF_AN_ANGLE for index in angles):
            return 0.0
        return change * function.sensitivity(arguments)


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
    excess = result.error - tolerance.atol - tolerance.rtol * float(largest(exact.flat))
    if allowance := tolerance.allowance(function, arguments, excess):
        return compare(actual, exact, replace(tolerance, atol=tolerance.atol + allowance))
    return result


def _compare_table(case: Case, actual: Values, exact: Values, tolerance: Tolerance) -> Measure:
    """The failing entry with the largest error, or else the passing one."""
    entry, entries = case.function.entry, case.function.entries(case.arguments)
    assert entry
    got, true = actual.ravel(), exact.ravel()
    with np.errstate(all="ignore"):
        errors = np.nan_to_num(abs((got - true).astype(complex)), nan=math.inf, posinf=math.inf)
        # Half the relative bound leaves room for these roundings to doubles.
        is_plain = errors < tolerance.rtol / 2 * abs(true.astype(complex))
    order = np.argsort(-errors, kind="stable")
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


@dataclass(frozen=True, eq=False)
class Finding:
    case: Case
    answer: Answer
    exact: Values
    measure: Measure

    @property
    def is_judged(self) -> bool:
        return self.answer.status != "unsupported"

    def describe(self) -> str:
        """What went wrong, to follow the call as a predicate."""
        if (value := self.answer.value) is None:
            verb = {"error": "raised", "malformed": "gave no number:", "crash": "crashed:"}
            text = f"{verb.get(self.answer.status, 'hung:')} {self.answer.text}"
            return (
                text if self.exact.ndim else f"{text}; the value is {number_text(self.exact[()])}"
            )
        text = difference_text(value, self.exact, self.measure)
        function, entry = self.case.function, self.measure.entry
        if entry is not None and function.entry and not function.takes_arrays:
            arguments = function.entries(self.case.arguments)[entry]
            text += f"; that entry is {Case(function.entry, arguments).call}"
        return text if self.case.is_valid else f"{text}; a selection rule is broken"


def judge(case: Case, answer: Answer, tolerance: Tolerance, exact: Values | None = None) -> Finding:
    exact = expected(case) if exact is None else exact
    if (value := answer.value) is not None:
        answer = answer.with_value(value)
    return Finding(case, answer, exact, measure(case, answer, exact, tolerance))


def difference_text(actual: Values, exact: Values, result: Measure) -> str:
    if actual.shape != exact.shape:
        got, true = (f"shape {v.shape}" if v.ndim else "one number" for v in (actual, exact))
        return f"gave {got}, not {true}"
    index = max(
        np.ndindex(exact.shape),
        key=lambda i: abs(actual[i] - exact[i]) if gmpy2.is_finite(actual[i]) else math.inf,
    )
    if result.entry is not None:
        index = tuple(map(int, np.unravel_index(result.entry, exact.shape)))
    details = [(result.fault or "close").replace("_", " ")]
    if result.error is not None:
        details.append(f"error {result.error:.3g}")
    if result.ulps is not None and result.ulps < 2**53:
        details.append(f"{result.ulps:.3g} ulp")
    where = f" at {list(index)}" if index else ""
    got, true = number_text(actual[index]), number_text(exact[index])
    return f"gave {got}{where}, not {true} ({', '.join(details)})"
