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
from oracle.conformance.judging.measure import FAULTS, HUGE, SMALLEST, expected, measure
from oracle.conformance.judging.tolerance import Tolerance

NO_FAULT = -1
CODES = {fault: code for code, fault in enumerate(FAULTS)}
_STATUS_CODES = CODES | {"error": CODES["exception"]}
_MARGIN = 1e-14  # The few roundings below cannot move an error or a bound by this fraction.
# Of the size nearby: no rounding is taken for granted that leaves under two digits.
GROSS_ERROR = 0.01
_FLIPPED = 1e-8  # Noise as large as the value does not come this near its negative by chance.
_TINY = 1e-8  # of the size nearby; few nodes are hit so well, so these lie in tails
_UNDERFLOWING = 1e-290
MOST_DIGITS = 16.0

Flags = NDArray[np.bool_]
Reals = NDArray[np.float64]


@dataclass
class Verdicts:
    """One item of each array for each answer. A real is NaN where it does not apply."""

    failed: Flags
    fault: NDArray[np.int64]  # with `error` and `ulps`, as in a `Measure`
    error: Reals
    ulps: Reals
    size: Reals  # of the true value
    nearness: Reals  # the error over its bound
    loss: Reals  # the error over the size nearby
    tail_loss: Reals  # the error of a tiny value over that value
    lost_at: Reals  # the size of a true value that passed with no correct digit
    mirror_error: Reals  # the relative error that the answer would have with the other sign
    is_inexact: Flags  # not the nearest double
    is_absolute: Flags  # passed, but not by its relative error
    is_unsure: Flags
    failed_entries: Reals  # of a table
    gross_entries: Reals

    @classmethod
    def blank(cls, count: int) -> "Verdicts":
        fillers: dict[object, object] = {Flags: False, Reals: np.nan}
        return cls(*(np.full(count, fillers.get(each.type, NO_FAULT)) for each in fields(cls)))

    def __getitem__(self, places: Any) -> "Verdicts":
        return Verdicts(*(column[places] for column in vars(self).values()))

    def __setitem__(self, places: Any, others: "Verdicts") -> None:
        for name, column in vars(self).items():
            column[places] = getattr(others, name)

    @property
    def is_flipped(self) -> Flags:
        """Wrong in its sign alone, however small the value is."""
        return self.failed & (self.mirror_error <= _FLIPPED)

    @property
    def is_gross(self) -> Flags:
        return self.failed & ~(self.loss <= GROSS_ERROR) | self.is_flipped

    @property
    def digits(self) -> Reals:
        """Counted against the size nearby. A wrong sign has none, and nor has what is no number."""
        is_void = self.is_flipped | self.failed & np.isnan(self.loss)
        return digits_of(np.where(is_void, 1.0, self.loss))

    def worst_of_each(self, starts: NDArray[np.intp]) -> "Verdicts":
        """From the entries of tables to the tables."""
        worst = Verdicts(*(np.fmax.reduceat(column, starts) for column in vars(self).values()))
        worst.failed_entries = np.add.reduceat(self.failed.astype(float), starts)
        worst.gross_entries = np.add.reduceat(self.is_gross.astype(float), starts)
        badness = np.where(self.fault == NO_FAULT, -2.0, -1.0)
        badness[self.failed] = np.nan_to_num(self.loss + self.is_gross, nan=np.inf)[self.failed]
        for table, (start, end) in enumerate(zip(starts, [*starts[1:], None], strict=True)):
            place = start + np.argmax(badness[start:end])
            shown = ("error", "loss", "mirror_error") if self.failed[place] else ()
            for name in ("fault", *shown):
                getattr(worst, name)[table] = getattr(self, name)[place]
        return worst


def digits_of(losses: Reals) -> Reals:
    digits: Reals = 0.0 - np.log10(np.clip(losses, 10.0**-MOST_DIGITS, 1.0))
    return digits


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


def _size_nearby(
    function: Function, calls: Sequence[Arguments], size: Reals, scale: Any, starts: Any
) -> Reals:
    typical = np.array(list(map(function.typical, calls)))
    if function.entry:  # The entries of a table are each other's neighbours.
        lengths = np.diff(starts, append=len(size))
        mean_square = np.add.reduceat((size / scale) ** 2, starts) / lengths
        typical = np.repeat(np.maximum(typical, np.sqrt(mean_square)), lengths) * scale
    nearby = np.maximum(size, typical)
    return np.where(nearby > 0, nearby, 1.0)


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

    owner, singles = function.entry or function, calls
    bound = tolerance.rtol * size + np.where(size > 0, SMALLEST, 0)
    if function.entry and (owner.has_scale or (error > bound + tolerance.atol).any()):
        singles = [entry for call in calls for entry in function.entries(call)]
    scale = np.array(list(map(owner.scale, singles))) if owner.has_scale else 1.0
    bound += tolerance.atol * scale
    for k in np.flatnonzero(error > bound).tolist():
        bound[k] += tolerance.allowance(owner, singles[k], size[k], error[k] - bound[k])

    is_finite = ~most(~np.isfinite(got))
    failed = ~(error <= bound)
    is_unsure = abs(error - bound) <= doubt + _MARGIN * bound
    if tolerance.max_ulp is not None:
        failed |= ulps > tolerance.max_ulp
        is_unsure |= abs(ulps - tolerance.max_ulp) <= doubt / ulp + _MARGIN * ulps
    faults = {
        "non_finite": ~is_finite,
        "missed_zero": (answered > 0) & (size == 0),
        "false_zero": (answered == 0) & (size > 0),
        "wrong_sign": opposed,
        "inaccurate": failed,
    }
    nearby = _size_nearby(function, calls, size, scale, starts)
    is_tiny = (size > _UNDERFLOWING) & (size < _TINY * nearby)
    verdicts = Verdicts(
        failed=failed,
        fault=np.select(list(faults.values()), [CODES[name] for name in faults], NO_FAULT),
        error=np.where(is_finite, np.minimum(error, HUGE), np.nan),
        ulps=np.where(is_finite & ~faults["missed_zero"], ulps, np.nan),
        size=size,
        nearness=np.where(error > 0, error / bound, 0.0),
        loss=np.where(is_finite, error / nearby, np.nan),
        tail_loss=np.where(is_tiny, error / size, np.nan),
        lost_at=np.where(~failed & (size > _UNDERFLOWING) & (error >= size), size / scale, np.nan),
        mirror_error=most(abs(got + true)) / size,
        is_inexact=most(got != true),
        is_absolute=~failed & (error > max(tolerance.rtol, Tolerance.rtol) * size + 4 * SMALLEST),
        is_unsure=is_finite & (is_unsure | ~np.isfinite(size)),
        failed_entries=np.full(len(size), np.nan),
        gross_entries=np.full(len(size), np.nan),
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
            verdicts.failed[k], verdicts.fault[k] = True, CODES["malformed"]
    if numeric:
        with np.errstate(all="ignore"):
            chosen = [calls[k] for k in numeric], [answers[k] for k in numeric]
            verdicts[numeric] = _of_numbers(function, *chosen, tolerance)
    for k in np.flatnonzero(verdicts.is_unsure).tolist():
        case = Case(function, calls[k])
        result = measure(case, answers[k], expected(case), tolerance)
        verdicts.failed[k], verdicts.fault[k] = (
            result.failed,
            CODES.get(result.fault or "", NO_FAULT),
        )
        verdicts.error[k] = math.nan if result.error is None else result.error
        verdicts.ulps[k] = math.nan if result.ulps is None else result.ulps
    return verdicts
