"""The usual ways in which a right formula goes wrong in doubles, each known by its signs."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import accumulate

import numpy as np

from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.function import Function
from oracle.conformance.diagnosis.evidence import (
    EVIDENCE,
    Observation,
    observed_again,
    spread,
)
from oracle.conformance.inputs.momenta import MomentumFunction
from oracle.conformance.judging.screen import Flags
from oracle.conformance.judging.tolerance import Tolerance

_NEARLY_ALL = 0.9
_TABLES_OPENED, _ENTRIES_OF_EACH = 150, 150
_OVERFLOW = re.compile("overflow", re.IGNORECASE)
_FACTORIALS = "a factorial, or a product of factorials, overflows"
_FIRST_TOO_LARGE = (13, 21, 35, 171)  # n! in 32 and 64 bits, in a float32 and in a double
_PRODUCTS_OVERFLOW = range(40, 350)  # the largest n at which products of factorials first do
_SPARSE_SIZES = 1.1  # The first failure that is met may lie this far past the first that there is.
_NEGLIGIBLE = 1e-12  # A smaller answer may pass whatever its formula did.
_STEPS_OF_A_SLOPE = 4  # whole digits lost one after another, which a slip of code does not do
_NEAR_A_POLE = 0.1
_BLUR_AT_A_POLE = 1.5e-8  # the angle whose cosine rounds to 1


def single_values(
    function: Function, evidence: Sequence[Observation], tolerance: Tolerance
) -> tuple[Function, Sequence[Observation]]:
    """With tables opened up into some of their entries."""
    if not function.entry or function.takes_arrays:
        return function, evidence
    answered = []
    for table in spread(evidence, _TABLES_OPENED):
        entries, value = function.entries(table.arguments), table.answer.value
        if value is not None and value.size == len(entries):
            pairs = spread(list(zip(entries, value.flat, strict=True)), _ENTRIES_OF_EACH)
            answered += [(call, Answer("value", doubles=complex(x))) for call, x in pairs]
    return function.entry, observed_again(function.entry, answered, tolerance)


def _largest_factorial(function: MomentumFunction, call: Arguments) -> int:
    """The n of the largest n! in the textbook formula, or a little less."""
    perimeters = [sum(call[k] for k in triad) // 2 + 1 for triad in function.triads]
    orders = [(call[j] + abs(call[m])) // 2 for j, m in function.projections]
    return int(max([*perimeters, *orders], default=function.size(call)))


def _raises_overflow(function: Function, evidence: Sequence[Observation]) -> bool:
    raised = [e for e in evidence if e.answer.status == "error" and _OVERFLOW.search(e.answer.text)]
    if len(raised) < EVIDENCE or not isinstance(function, MomentumFunction):
        return False
    first = min(_largest_factorial(function, each.arguments) for each in raised)
    return first in _PRODUCTS_OVERFLOW or first in _FIRST_TOO_LARGE


def _overflows_silently(function: MomentumFunction, evidence: Sequence[Observation]) -> bool:
    """Whether answers go wrong with the size of a factorial, and not simply from some j on."""
    orders = np.array([_largest_factorial(function, each.arguments) for each in evidence])
    sizes = np.array([each.size for each in evidence])
    is_gross = np.array([each.is_gross and each.answer.status == "value" for each in evidence])
    if is_gross.sum() < EVIDENCE:
        return False
    numbers = np.array([abs(np.asarray(e.answer.value, complex)).max(initial=0) for e in evidence])
    is_sound = (numbers > _NEGLIGIBLE) & ~np.array([each.failed for each in evidence])

    def is_limit(limit: int, signs: Flags, lowest: int) -> bool:
        beyond = is_sound[orders >= limit]
        if signs.sum() < EVIDENCE or len(beyond) < EVIDENCE or beyond.mean() > 1 - _NEARLY_ALL:
            return False
        is_at_the_limit = lowest <= orders[signs].min() <= limit * _SPARSE_SIZES
        return bool(is_at_the_limit and (sizes[is_sound] > sizes[signs].min()).any())

    is_void = is_gross & ~np.isfinite(numbers)
    return is_limit(_FIRST_TOO_LARGE[-1], is_void, _PRODUCTS_OVERFLOW.start) or any(
        is_limit(limit, is_gross, limit) for limit in _FIRST_TOO_LARGE
    )


def _has_one_term(function: MomentumFunction, call: Arguments) -> bool:
    sides = (sorted(call[k] for k in triad) for triad in function.triads)
    is_stretched = any(abs(call[m]) == call[j] for j, m in function.projections)
    return is_stretched or any(a + b == c for a, b, c in sides)


def _cancels(function: MomentumFunction, evidence: Sequence[Observation]) -> bool:
    """Whether digits go one by one as j grows, but not where the sum has a single term."""
    numbers = sorted((e for e in evidence if e.answer.status == "value"), key=lambda e: e.size)
    imprecise = [each for each in numbers if each.failed and not each.is_gross]
    if len(imprecise) < EVIDENCE:
        return False
    end = min((each.size for each in numbers if each.is_gross), default=math.inf)
    numbers = [each for each in numbers if each.size < end]
    fewest = accumulate((each.digits for each in numbers), min)
    steps = {
        int(digits) for digits in dict(zip((e.size for e in numbers), fewest, strict=True)).values()
    }
    simple = [
        e for e in numbers if e.size >= imprecise[0].size and _has_one_term(function, e.arguments)
    ]
    is_gradual = len(steps - {15, 16}) >= _STEPS_OF_A_SLOPE
    return is_gradual and len(simple) >= EVIDENCE and not any(each.failed for each in simple)


def _goes_through_the_cosine(function: Function, evidence: Sequence[Observation]) -> bool:
    """Whether the errors are those of an angle that is known only as well as its cosine."""
    wrong = [e for e in evidence if e.failed and not e.is_gross]
    if not (places := function.positions("polar", "tilt")) or len(wrong) < EVIDENCE:
        return False
    sines, k = [], places[0]
    for each in (tried := spread(wrong, 60)):
        call, sine = each.arguments, abs(math.sin(each.arguments[k]))
        blur = min(2**-52 / sine, _BLUR_AT_A_POLE) if sine else 0.0
        moved = [(*call[:k], call[k] + side * blur, *call[k + 1 :]) for side in (0, -2, 2)]
        true, *others = (function.doubles([one]).high for one in moved)
        error = abs(np.asarray(each.answer.value, complex).ravel() - true).max()
        if sine < _NEAR_A_POLE and error <= max(abs(other - true).max() for other in others):
            sines.append(sine)
    return len(sines) >= _NEARLY_ALL * len(tried) and max(sines) > 10 * _BLUR_AT_A_POLE


def likely_causes(
    function: Function, evidence: Sequence[Observation], tolerance: Tolerance
) -> Iterator[str]:
    """From answers to valid calls."""
    if raises := _raises_overflow(function, evidence):
        yield _FACTORIALS
    function, evidence = single_values(function, evidence, tolerance)
    if not isinstance(function, MomentumFunction) or not evidence:
        return
    if not raises and _overflows_silently(function, evidence):
        yield _FACTORIALS
    if _goes_through_the_cosine(function, evidence):
        yield "the sine is taken from the cosine, as in sqrt(1 - cos^2), which fails near a pole"
    elif _cancels(function, evidence):
        yield "cancellation, as in an alternating sum whose terms grow with j"
