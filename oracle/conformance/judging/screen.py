"""Judging many answers at once, in doubles. What the bounds leave open goes to `measure`."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.case import Case
from oracle.conformance.calls.function import Function
from oracle.conformance.judging.measure import FAULTS, HUGE, SMALLEST, Tolerance, judge

NO_FAULT = -1
_CODES = {fault: code for code, fault in enumerate(FAULTS)}
_STATUS_CODES = _CODES | {"error": _CODES["exception"]}
# The few roundings below cannot move an error or a bound by this fraction.
_MARGIN = 1e-14


@dataclass
class Verdicts:
    """One item of each array for each answer. `fault`, `error` and `ulps` are as in a `Measure`.

    `nearness` is the error as a fraction of its bound. The last four grade an answer that passes:
    whether it is not the nearest double; its relative error, where that is within the tolerance;
    else the size of the true value; and whether it needed the allowance for inputs.
    """

    failed: NDArray[np.bool_]
    fault: NDArray[np.int64]
    error: NDArray[np.float64]
    ulps: NDArray[np.float64]
    nearness: NDArray[np.float64]
    is_telling: NDArray[np.bool_]
    is_unsure: NDArray[np.bool_]
    is_inexact: NDArray[np.bool_]
    relative: NDArray[np.float64]
    absolute_at: NDArray[np.float64]
    by_inputs: NDArray[np.bool_]

    @classmethod
    def blank(cls, count: int) -> "Verdicts":
        def full(value: Any) -> Any:
            return np.full(count, value)

        return cls(
            *(full(False), full(NO_FAULT), full(np.nan), full(np.nan), full(0.0)),
            *(full(False), full(False), full(False), full(np.nan), full(np.nan), full(False)),
        )

    def put(self, places: Any, others: "Verdicts") -> None:
        for each in fields(self):
            getattr(self, each.name)[places] = getattr(others, each.name)

    def worst_of_each(self, starts: NDArray[np.intp]) -> "Verdicts":
        """From the entries of tables to the tables."""
        worst = Verdicts(*(np.fmax.reduceat(getattr(self, f.name), starts) for f in fields(self)))
        errors = np.where(np.isnan(self.error), np.inf, self.error)
        badness = np.where(self.failed, errors, np.where(self.fault == NO_FAULT, -2.0, -1.0))
        for table, (start, end) in enumerate(zip(starts, [*starts[1:], None], strict=True)):
            place = start + np.argmax(badness[start:end])
            worst.fault[table] = self.fault[place]
            if self.failed[place]:
                worst.error[table] = self.error[place]
        return worst


def _split(answer: Answer) -> tuple[Any, Any, bool]:
    """High and low doubles, and whether they hold it to 30 digits."""
    if answer.doubles is not None:
        high = np.ravel(answer.doubles)
        return high, np.zeros(len(high)), True
    assert answer.value is not None
    numbers = answer.value.ravel().tolist()
    highs = list(map(complex, numbers))
    lows = [complex(number - high) for number, high in zip(numbers, highs, strict=True)]
    pairs = zip(numbers, highs, strict=True)
    return highs, lows, all(1e-290 < abs(h.real) + abs(h.imag) < 1e290 or n == 0 for n, h in pairs)


def _received(function: Function, answers: Sequence[Answer]) -> tuple[Any, Any, Any, Any]:
    """Every entry as high and low doubles, where each answer starts, and which are not held."""
    if function.gives_number and all(answer.doubles is not None for answer in answers):
        high = np.array([answer.doubles for answer in answers])
        return high, 0.0, np.arange(len(answers)), False
    highs, lows, is_held = zip(*map(_split, answers), strict=True)
    starts = np.cumsum([0, *map(len, highs[:-1])])
    return np.concatenate(highs), np.concatenate(lows), starts, ~np.array(is_held)


def _largest_part(numbers: Any) -> Any:
    return np.maximum(abs(numbers.real), abs(numbers.imag))


def _of_numbers(
    function: Function, calls: Sequence[Arguments], answers: Sequence[Answer], tolerance: Tolerance
) -> Verdicts:
    """For valid calls that were answered in the right shape."""
    got, got_low, starts, is_not_held = _received(function, answers)
    true, true_low, doubt = function.doubles(calls)
    difference = (got - true) + (got_low - true_low)
    doubt = doubt + (abs(got_low) + abs(true_low)) * 2.0**-51
    # An array is measured as a whole, but each entry of a table by itself.
    is_whole = not function.gives_number and not function.entry

    def most(values: Any) -> Any:
        return np.maximum.reduceat(values, starts) if is_whole else values

    error, size, answered, doubt = (most(abs(each)) for each in (difference, true, got, doubt))
    agreement = (got * np.conjugate(true if is_whole else np.exp(1j * np.angle(true)))).real
    opposed = (np.add.reduceat(agreement, starts) if is_whole else agreement * (size > 0)) < 0
    ulp = np.spacing(most(_largest_part(true)))
    ulps = np.minimum(most(_largest_part(difference)) / ulp, HUGE)

    owner = function.entry or function
    has_scale = owner.has_scale
    flat = tolerance.rtol * size + np.where(size > 0, SMALLEST, 0)
    over = error + doubt > flat + tolerance.atol
    if function.entry and (has_scale or over.any()):
        calls = [entry for call in calls for entry in function.entries(call)]
    scale = np.array(list(map(owner.scale, calls))) if has_scale else 1.0
    flat += tolerance.atol * scale
    bound = flat.copy()
    if owner.has_real_inputs:
        for k in np.flatnonzero(error > flat).tolist():
            bound[k] += tolerance.allowance(owner, calls[k], error[k] - flat[k])

    is_finite = ~most(~np.isfinite(got))
    failed = ~(error <= bound)
    is_unsure = abs(error - bound) <= doubt + _MARGIN * bound
    if tolerance.max_ulp is not None:
        failed |= ulps > tolerance.max_ulp
        is_unsure |= abs(ulps - tolerance.max_ulp) <= doubt / ulp + _MARGIN * ulps
    is_missed_zero = (answered > 0) & (size == 0)
    fault = np.select(
        [
            ~is_finite,
            is_missed_zero,
            (answered == 0) & (size > 0),
            opposed,
            failed,
        ],
        [
            _CODES[f]
            for f in ("non_finite", "missed_zero", "false_zero", "wrong_sign", "inaccurate")
        ],
        NO_FAULT,
    )
    is_relative = error <= max(tolerance.rtol, Tolerance.rtol) * size + 4 * SMALLEST
    by_inputs = error > flat
    verdicts = Verdicts(
        failed,
        fault,
        np.where(is_finite, np.minimum(error, HUGE), np.nan),
        np.where(is_finite & ~is_missed_zero, ulps, np.nan),
        np.where(error > 0, error / bound, 0.0),
        size > 0,
        is_finite & (is_unsure | ~np.isfinite(size)),
        most(got != true),
        np.where(is_relative, np.where(size > 1e-290, error / size, 0.0), np.nan),
        np.where(is_relative | by_inputs, np.nan, size / scale),
        by_inputs,
    )
    if function.entry:
        verdicts = verdicts.worst_of_each(starts)
    verdicts.is_unsure |= is_not_held
    return verdicts


def screen(
    function: Function,
    calls: Sequence[Arguments],
    answers: Sequence[Answer],
    is_valid: Sequence[bool],
    tolerance: Tolerance,
) -> Verdicts:
    """The same verdicts as `measure` gives. It needs wide arithmetic."""
    verdicts, numeric = Verdicts.blank(len(calls)), []
    for k, answer in enumerate(answers):
        if answer.status != "value":
            if answer.status != "unsupported" and (answer.status != "error" or is_valid[k]):
                verdicts.failed[k], verdicts.fault[k] = True, _STATUS_CODES[answer.status]
        elif not is_valid[k]:
            verdicts.is_unsure[k] = type(answer.doubles) is not float or answer.doubles != 0
        elif (type(answer.doubles) is float and function.gives_number) or (
            answer.shape == function.shape(calls[k])
        ):
            numeric.append(k)
        else:
            verdicts.failed[k], verdicts.fault[k] = True, _CODES["malformed"]
    if numeric:
        with np.errstate(all="ignore"):
            chosen = [calls[k] for k in numeric], [answers[k] for k in numeric]
            verdicts.put(numeric, _of_numbers(function, *chosen, tolerance))
    for k in np.flatnonzero(verdicts.is_unsure).tolist():
        result = judge(Case(function, calls[k]), answers[k], tolerance).measure
        verdicts.failed[k], verdicts.fault[k] = (
            result.failed,
            _CODES.get(result.fault or "", NO_FAULT),
        )
        verdicts.error[k] = math.nan if result.error is None else result.error
        verdicts.ulps[k] = math.nan if result.ulps is None else result.ulps
    return verdicts
