"""Finding the conventions that account for wrong answers."""

import cmath
import math
import shlex
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import combinations, groupby, permutations

from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.case import Case
from oracle.conformance.calls.convention import Convention
from oracle.conformance.calls.function import Function
from oracle.conformance.calls.values import as_values
from oracle.conformance.diagnosis.evidence import EVIDENCE, Observation, judged_again, spread
from oracle.conformance.diagnosis.fitting import fitted_factor, ratio
from oracle.conformance.judging.block import Block
from oracle.conformance.judging.measure import largest, measure, roughly_expected
from oracle.conformance.judging.tolerance import Tolerance
from oracle.conformance.judging.translation import (
    HERMITIAN_ONLY,
    Translation,
    argument_order,
    doubled_arguments,
    in_turn,
    is_hermitian,
    may_be_hermitian_only,
    with_factor,
)

Causes = tuple[Convention, ...]

_MOST_CAUSES = 3
_SAMPLES_FOR_A_FACTOR = 300
# Thousands of hypotheses are tried, so each meets a sample: of every size, and mostly small ones.
_AT_EACH_SIZE, _SMALL_ONES, _LARGER_ONES = 80, 1200, 400
_SHARE_UNEXPLAINED = 0.1  # of the sample, where nothing explains all of it
_SLICES = 8  # A factor is fitted to each, as one of them is likely to hold none of those few.
_TELLING = 1e-6  # Any hypothesis turns a 0, or nearly that, into one.


class Witness:
    """An answer in wide arithmetic. It `is_wrong` if it is grossly wrong, and not for being 0."""

    def __init__(self, function: Function, observation: Observation) -> None:
        self.case, self._observation = Case(function, observation.arguments), observation
        self.failed, self.size = observation.failed, observation.size

    @cached_property
    def answer(self) -> Answer:
        answer = self._observation.answer
        return answer if (value := answer.value) is None else answer.with_value(value)

    @cached_property
    def is_wrong(self) -> bool:
        value = self.answer.value
        return self._observation.is_gross and value is not None and largest(value.flat) > _TELLING


def witnesses(function: Function, evidence: Sequence[Observation]) -> list[Witness]:
    def kind(each: Observation) -> tuple[int, bool, bool]:
        return each.size, each.is_gross, each.is_valid

    alike = (list(same) for _, same in groupby(sorted(evidence, key=kind), kind))
    chosen = [each for same in alike for each in spread(same, _AT_EACH_SIZE)]
    chosen[_SMALL_ONES:] = spread(chosen[_SMALL_ONES:], _LARGER_ONES)
    return [Witness(function, each) for each in chosen]


def _as_understood(case: Case, translation: Translation) -> Case | None:
    """The call as the implementation would have read it; None if it then has no agreed value."""
    function = translation.function
    try:
        arguments = translation.read(case.arguments)
        if function.objection(arguments) or function.is_disputed(arguments):
            return None
    except (ValueError, TypeError):
        return None
    is_on_sphere = all(0 <= theta <= math.pi for theta in function.polar_angles(arguments))
    return Case(function, arguments) if is_on_sphere or arguments == case.arguments else None


def _explains(causes: Causes, sample: Sequence[Witness], bound: Tolerance, misses: int) -> bool:
    """Whether they mend enough answers, and leave no more than `misses` wrong."""
    translation, mended, missed = in_turn(sample[0].case.function, causes), 0, 0
    for witness in sample:
        if (case := _as_understood(witness.case, translation)) is None:
            continue
        restored = translation.restore(case.arguments, witness.answer)
        if not measure(case, restored, roughly_expected(case), bound).failed:
            mended += witness.is_wrong
        # What misses again and again before it mends anything is not worth the whole sample.
        elif (missed := missed + 1) > min(misses, mended + 2 * EVIDENCE):
            return False
    return mended >= EVIDENCE


def _orders(function: Function) -> Iterator[Convention]:
    """Other orders of the j and m, the likeliest first. Of the 9j's, only swaps of two."""
    names = function.parameters
    if function.takes_arrays:
        return
    count = len(function.momenta)

    def displaced(order: Sequence[str]) -> int:
        return sum(ours != theirs for ours, theirs in zip(names, order, strict=False))

    if count <= 6:
        orders = sorted(permutations(names[:count]), key=displaced)[1:]
    else:
        swaps = ({a: b, b: a} for a, b in combinations(names, 2))
        orders = [tuple(swap.get(name, name) for name in names) for swap in swaps]
    yield from (argument_order(function, order.split(",")) for order in function.rival_orders)
    yield from (argument_order(function, (*order, *names[count:])) for order in orders)


def _with_fitted_factor(causes: Causes, sample: Sequence[Witness]) -> Iterator[Causes]:
    """The causes and a factor, if the ratio that they leave depends on the j and m alone."""
    function = sample[0].case.function
    translation = in_turn(function, causes)
    ratios: dict[tuple[float, ...], tuple[Case, complex]] = {}
    # The simplest cases first, since those repeat their j and m, and so refute soonest.
    for witness in sorted(sample, key=lambda each: each.size):
        if not (case := _as_understood(witness.case, translation)) or not case.is_valid:
            continue
        restored = translation.restore(case.arguments, witness.answer)
        if (quotient := ratio(restored.value, roughly_expected(case))) is None:
            continue
        variables = tuple(function.variables(case.arguments).values())
        _, first = ratios.setdefault(variables, (case, quotient))
        if not abs(quotient - first) <= 1e-6 * abs(first):
            return
        if causes and len(ratios) > _SAMPLES_FOR_A_FACTOR:
            break
    if factor := fitted_factor(function, list(ratios.values())):
        yield (*causes, with_factor(function, *factor))


def _fitting_causes(sample: Sequence[Witness], bound: Tolerance, with_orders: bool) -> list[Causes]:
    """Equivalent explanations with the fewest causes, the plainest first."""
    if sum(each.is_wrong for each in sample) < EVIDENCE:
        return []
    # Wrong numbers come first, as they refute most hypotheses at once.
    sample = sorted(sample, key=lambda each: (not each.is_wrong, each.size))
    function = sample[0].case.function
    doubled = doubled_arguments(function)
    named, orders = (
        [*function.conventions(), doubled],
        list(_orders(function) if with_orders else ()),
    )
    likely = orders[: len(function.rival_orders)]

    def fitting(candidates: Iterable[Causes], misses: int = 0) -> Iterator[Causes]:
        for causes in candidates:
            fewer = combinations(causes, len(causes) - 1)
            if _explains(causes, sample, bound, misses) and not any(
                _explains(others, sample, bound, misses) for others in fewer
            ):
                yield causes

    def first(candidates: Iterable[Causes], misses: int = 0) -> list[Causes]:
        return list(filter(None, [next(fitting(candidates, misses), None)]))

    def together() -> Iterator[Causes]:
        yield from ((doubled, order) for order in orders[:40])
        for count in range(2, _MOST_CAUSES + 1):
            yield from combinations(named, count) if count > 2 else ()
            fewer = list(combinations(named, count - 1))
            yield from ((*causes, order) for causes in fewer for order in likely)
            fewer += [(*c, order) for c in combinations(named, count - 2) for order in likely]
            for causes in fewer:
                yield from _with_fitted_factor(causes, sample)

    def despite_a_few() -> Iterator[Causes]:
        yield from combinations(likely, 1)
        yield from combinations(named, 2)
        for start in range(min(_SLICES, len(sample))):
            yield from _with_fitted_factor((), sample[start::_SLICES])

    few = math.ceil(_SHARE_UNEXPLAINED * len(sample))
    return (
        list(fitting(combinations(named, 1)))
        or first(combinations(named, 2))
        or first(_with_fitted_factor((), sample)) + first(combinations(orders, 1))
        or first(together())
        or list(fitting(combinations(named, 1), few))
        or first(despite_a_few(), few)
    )


def _is_real_or_refused(witness: Witness) -> bool:
    if (value := witness.answer.value) is None:
        return witness.answer.status == "error"
    function = witness.case.function
    is_real = all(abs(number.imag) <= Tolerance.atol for number in value.ravel().tolist())
    return is_real and (function.entry or function).gives_number


def explanations(
    sample: Sequence[Witness], bound: Tolerance, declared: Translation
) -> list[Causes]:
    function = declared.function
    # Answers are seen through what was declared, and a second order would not add to the first.
    with_orders = not any(name.startswith("order=") for name in declared.names)
    if may_be_hermitian_only(function):
        hermitian = [each for each in sample if is_hermitian(function, each.case.arguments)]
        others = [each for each in sample if not is_hermitian(function, each.case.arguments)]
        failing = sum(each.failed for each in others)
        if len(hermitian) >= EVIDENCE <= failing and all(map(_is_real_or_refused, others)):
            passes = not any(each.failed for each in hermitian)
            if rest := [()] if passes else _fitting_causes(hermitian, bound, False):
                return [(*causes, HERMITIAN_ONLY) for causes in rest]
    return _fitting_causes(sample, bound, with_orders)


def as_declared(
    function: Function, causes: Causes, evidence: Sequence[Observation], tolerance: Tolerance
) -> Iterator[Block]:
    """The answers as they would be judged if the causes were declared."""
    translation = in_turn(function, causes)
    understood = ((_as_understood(Case(function, e.arguments), translation), e) for e in evidence)
    answered = [
        (case.arguments, translation.restore(case.arguments, each.answer))
        for case, each in understood
        if case and not translation.declined(case.arguments)
    ]
    return judged_again(function, answered, translation.tolerance(tolerance))


def meaning(found: Sequence[Causes]) -> str:
    first, *others = (" and that ".join(each.meaning for each in causes) for causes in found)
    return f"{first} (equivalently, {'; or '.join(others)})" if others else first


def options(function: Function, causes: Causes) -> str:
    return " ".join(f"--convention {shlex.quote(f'{function.name}:{c.name}')}" for c in causes)


def normalisation(sample: Sequence[Witness], tolerance: Tolerance) -> str | None:
    """A factor with no simple formula, which whole arrays or several points can still show."""
    factors: dict[str, complex] = {}
    for witness in sample:
        case, value = witness.case, witness.answer.value
        if not (depends_on := case.function.normalised_by(case)):
            return None
        (what, label), exact = depends_on, roughly_expected(case)
        quotient = factors.get(label) or ratio(value, exact)
        if value is None or quotient == 0 or not cmath.isfinite(quotient or 0):
            return None
        if quotient is not None:
            restored = witness.answer.with_value(as_values(value / quotient))
            if measure(case, restored, exact, tolerance).failed:
                return None
            factors[label] = quotient
    odd = {label: factor for label, factor in factors.items() if abs(factor - 1) > _TELLING}
    if len(odd) < EVIDENCE or 4 * len(odd) < 3 * len(factors):
        return None
    shown = (f"{f.real if abs(f.imag) < 1e-9 else f:.9g} for {label}" for label, f in odd.items())
    return (
        "Every answer examined shows a J-dependent normalisation: a factor that depends only on "
        f"{what} ({'; '.join(list(shown)[:3])}). Divide by it in the adapter."
    )
