"""Looking for a simpler case that fails too. The search depends on nothing but the answers."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from oracle.conformance.calls.case import Case
from oracle.conformance.calls.space import generator
from oracle.conformance.judging.measure import Finding

# None where the case cannot be asked.
Attempt = Callable[[Case], Finding | None]

# Effort is counted by size, not by the clock, so that the result can be repeated.
_BUDGET = 2500


def _fails_alike(finding: Finding | None, failure: Finding) -> bool:
    return bool(
        finding and finding.measure.failed and finding.measure.fault == failure.measure.fault
    )


def _rounder(case: Case, index: int) -> Iterator[Case]:
    for digits in (1, 2, 4):
        value = float(f"{case.arguments[index]:.{digits}g}")
        arguments = (*case.arguments[:index], value, *case.arguments[index + 1 :])
        is_on_sphere = all(0 <= theta <= 3.14 for theta in case.function.polar_angles(arguments))
        if value == case.arguments[index]:
            return
        if is_on_sphere or case.function.kinds[index] != "polar":
            yield replace(case, arguments=arguments)


def _with_round_numbers(failure: Finding, attempt: Attempt) -> Finding:
    for index, argument in enumerate(failure.case.arguments):
        if type(argument) is float:
            for finding in map(attempt, _rounder(failure.case, index)):
                if finding and _fails_alike(finding, failure):
                    failure = finding
                    break
    return failure


def shrink(failure: Finding, attempt: Attempt) -> Finding:
    """To a failure of the same kind."""
    function, start = failure.case.function, failure.case
    rng, tried, budget = generator(function.name, start.id), {start}, float(_BUDGET)
    # Each further hang would cost a whole timeout.
    while failure.answer.status != "hang":
        best = failure.case
        for arguments in function.simpler(rng, best):
            case = arguments and Case(function, arguments, start.flag)
            if not case or case in tried or case.complexity >= best.complexity:
                continue
            tried.add(case)
            if (budget := budget - function.cost(case.arguments)) < 0:
                return failure
            if not (finding := attempt(case)):
                continue
            if finding.answer.status in ("crash", "hang"):
                budget -= _BUDGET / (20 if finding.answer.status == "crash" else 2)
            if _fails_alike(finding, failure):
                failure = finding
                break
        else:
            return _with_round_numbers(failure, attempt)
    return failure
