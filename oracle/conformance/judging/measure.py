"""Comparing one answer with the true value."""

import math
from dataclasses import dataclass
from typing import Any

import gmpy2
import numpy as np
from gmpy2 import mpfr

from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.case import Case
from oracle.conformance.calls.values import Values, number_text
from oracle.conformance.judging.reference import expected
from oracle.errors import InputError

# Kinds of fault. The first four have an error that can be compared.
NUMERIC_FAULTS = ("inaccurate", "wrong_sign", "false_zero", "missed_zero")
FAULTS = (*NUMERIC_FAULTS, "non_finite", "exception", "malformed", "crash", "hang")
_HUGE = 1e300  # Errors are capped, so that they stay numbers in JSON.


@dataclass(frozen=True)
class Tolerance:
    """An answer must be within atol + rtol |exact|, and within `max_ulp` too if that is given."""

    rtol: float = 1e-10
    atol: float = 1e-14
    max_ulp: float | None = None

    def __post_init__(self) -> None:
        for name, bound in vars(self).items():
            if bound is not None and not 0 <= bound < math.inf:
                raise InputError(
                    f"{name.replace('_', '-')} must be a finite number of at least 0, not {bound}"
                )

    def __str__(self) -> str:
        ulps = "" if self.max_ulp is None else f", and at most {self.max_ulp:g} ulp"
        return f"error <= {self.atol:g} + {self.rtol:g} x |exact|{ulps}"


@dataclass(frozen=True)
class Measure:
    """`fault` is also set where a wrong sign or zero is too small to fail.

    `ulps` is None where the true value is 0 and the answer is not, or the answer is no number.
    """

    failed: bool
    fault: str | None = None
    error: float | None = None
    ulps: float | None = None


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
    ulps = min(float(_largest_part(differences) / _ulp(_largest_part(true))), _HUGE)
    failed = error > tolerance.atol + tolerance.rtol * size
    failed |= tolerance.max_ulp is not None and ulps > tolerance.max_ulp
    fault = "inaccurate" if failed else None
    if answered and not size:
        return Measure(failed, "missed_zero", min(float(error), _HUGE))
    if not answered and float(size):
        fault = "false_zero"
    elif error > size and sum((a * b.conjugate()).real for a, b in zip(got, true, strict=True)) < 0:
        fault = "wrong_sign"
    return Measure(failed, fault, min(float(error), _HUGE), ulps)


def measure(answer: Answer, exact: Values, is_valid: bool, tolerance: Tolerance) -> Measure:
    if answer.value is not None:
        return compare(answer.value, exact, tolerance if is_valid else _EXACTLY)
    if answer.status == "unsupported" or (answer.status == "error" and not is_valid):
        return Measure(False)
    return Measure(True, "exception" if answer.status == "error" else answer.status)


_EXACTLY = Tolerance(0, 0)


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
        if self.answer.value is not None:
            text = difference_text(self.answer.value, self.exact, self.measure)
            return text if self.case.is_valid else f"{text}; a selection rule is broken"
        verb = {"error": "raised", "malformed": "gave no number:", "crash": "crashed:"}
        text = f"{verb.get(self.answer.status, 'hung:')} {self.answer.text}"
        return text if self.exact.ndim else f"{text}; the value is {number_text(self.exact[()])}"


def judge(case: Case, answer: Answer, tolerance: Tolerance) -> Finding:
    exact = expected(case)
    return Finding(case, answer, exact, measure(answer, exact, case.is_valid, tolerance))


def difference_text(actual: Values, exact: Values, result: Measure) -> str:
    if actual.shape != exact.shape:
        got, true = (f"shape {v.shape}" if v.ndim else "one number" for v in (actual, exact))
        return f"gave {got}, not {true}"
    index = max(
        np.ndindex(exact.shape),
        key=lambda i: abs(actual[i] - exact[i]) if gmpy2.is_finite(actual[i]) else math.inf,
    )
    details = [(result.fault or "close").replace("_", " ")]
    if result.error is not None:
        details.append(f"error {result.error:.3g}")
    if result.ulps is not None:
        details.append(f"{result.ulps:.3g} ulp")
    where = f" at {list(index)}" if index else ""
    got, true = number_text(actual[index]), number_text(exact[index])
    return f"gave {got}{where}, not {true} ({', '.join(details)})"
