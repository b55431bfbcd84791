"""Looking for a simpler case that fails too. The search depends on nothing but the answers."""

from collections.abc import Callable, Iterator
from itertools import product
from random import Random

import numpy as np

from oracle.conformance.calls.case import Case, frozen
from oracle.conformance.calls.layouts import partners
from oracle.conformance.cases.coefficients import STYLES
from oracle.conformance.cases.drawing import draw, generator
from oracle.conformance.cases.rotations import at_angle, is_well_conditioned
from oracle.conformance.functions import ARRAY_KINDS
from oracle.conformance.judging.measure import Finding

# Effort is counted by size, not by the clock, so that the result can be repeated.
_BUDGET = 4000
_RATIOS = (0.5, 0.75, 0.9, 0.96, 0.99)


def _cost(case: Case) -> float:
    if case.function.takes_spins or case.function.result == "matrix":
        return 100
    if len(case.function.triads) > 4:
        return 2 + (case.size / 20) ** 2
    return 2 + (case.size / 250) ** 2


def _nudged(case: Case, rng: Random, ratio: float) -> Case | None:
    """The same shape at a smaller scale, moved by a unit or two until it is of the same sort."""
    function, count = case.function, len(case.function.momenta)
    unit = 2 if function.whole else 1
    for _ in range(60):
        steps = rng.choices((0, 0, 0, -1, 1, -2, 2), k=count)
        scaled = zip(case.arguments[:count], steps, strict=True)
        momenta = [(round(value * ratio / unit) + step) * unit for value, step in scaled]
        if function.m_signs and case.is_valid:
            (_, first), (_, second), (_, last) = function.projections
            momenta[last] = -function.m_signs[2] * (momenta[first] + momenta[second])
        other = Case(function, (*momenta, *case.arguments[count:]), case.flag)
        if function.is_defined(other.arguments) and other.is_valid == case.is_valid:
            return other
    return None


def _smaller_momenta(case: Case, rng: Random) -> Iterator[Case | None]:
    function = case.function
    for ratio, _ in product(_RATIOS, range(4)):
        yield _nudged(case, rng, ratio)
    # A fault may begin sooner at quite another shape.
    if case.is_valid and function.result != "matrix":
        for _, ratio, (flag, j_style, m_style) in product(range(3), _RATIOS[1:], STYLES):
            size = int(case.size * ratio) - rng.randint(0, 2)
            if size > 0 and (momenta := draw(function, rng, size, j_style, m_style)):
                is_coupling = bool(function.triads)
                yield (
                    Case(function, momenta, flag)
                    if is_coupling
                    else at_angle(function, rng, momenta, flag)
                )
    for _ in range(40):
        yield _nudged(case, rng, 1)


def _fewer_entries(case: Case) -> Iterator[Case]:
    """Set halves of an array to 0, then single entries. What was Hermitian stays so."""
    for index in case.function.positions(*ARRAY_KINDS):
        array = np.array(case.arguments[index])
        filled = np.flatnonzero(array)
        for dropped in (*np.array_split(filled, 2), *filled[:8, None]):
            mask = np.isin(np.arange(array.size), dropped).reshape(array.shape)
            thinned = np.where(mask | partners(mask, case.function.kinds[index]), 0, array)
            if thinned.any():
                arguments = (*case.arguments[:index], frozen(thinned), *case.arguments[index + 1 :])
                yield Case(case.function, arguments, case.flag)


def shrink(failure: Finding, attempt: Callable[[Case], Finding | None]) -> Finding:
    start = failure.case
    rng, tried, budget = generator(start.function, start.id), {start}, float(_BUDGET)
    while True:
        best = failure.case
        for case in (
            _fewer_entries(best) if best.function.takes_spins else _smaller_momenta(best, rng)
        ):
            if case is None or case in tried or case.complexity >= best.complexity:
                continue
            tried.add(case)
            if (budget := budget - _cost(case)) < 0:
                return failure
            if is_well_conditioned(case) and (finding := attempt(case)) and finding.measure.failed:
                failure = finding
                break
        else:
            return failure
        if failure.answer.status == "hang":  # Each further one would cost a whole timeout.
            return failure
        if failure.answer.status == "crash":
            budget -= _BUDGET / 20
