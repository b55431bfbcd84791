"""Looking for a simpler case that fails too. The search depends on nothing but the answers."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from oracle.conformance.calls.case import Case
from oracle.conformance.calls.space import generator

# The kind of failure that a case gives, if any.
Attempt = Callable[[Case], str | None]

# Effort is counted by size, not by the clock, so that the result can be repeated.
_BUDGET = 2500
_UPSETS = {"crash": _BUDGET / 20, "hang": _BUDGET / 2}  # They cost a restart, and a timeout.


def _rounder(case: Case, index: int) -> Iterator[Case]:
    for digits in (1, 2, 4):
        value = float(f"{case.arguments[index]:.{digits}g}")
        arguments = (*case.arguments[:index], value, *case.arguments[index + 1 :])
        is_on_sphere = all(0 <= theta <= 3.14 for theta in case.function.polar_angles(arguments))
        if value == case.arguments[index]:
            return
        if is_on_sphere or case.function.kinds[index] != "polar":
            yield replace(case, arguments=arguments)


def _with_round_numbers(best: Case, kind: str, attempt: Attempt) -> Case:
    for index, argument in enumerate(best.arguments):
        if type(argument) is float:
            best = next((case for case in _rounder(best, index) if attempt(case) == kind), best)
    return best


def shrink(start: Case, kind: str, attempt: Attempt) -> Case:
    """To a failure of the same kind, which is the last such that was attempted."""
    function, best = start.function, start
    rng, tried, budget = generator(function.name, start.id), {start}, float(_BUDGET)
    while kind != "hang":  # Each further hang would cost a whole timeout.
        for arguments in function.simpler(rng, best):
            case = arguments and Case(function, arguments, start.flag)
            if not case or case in tried or case.complexity >= best.complexity:
                continue
            tried.add(case)
            if (budget := budget - function.cost(case.arguments)) < 0:
                return best
            budget -= _UPSETS.get((found := attempt(case)) or "", 0)
            if found == kind:
                best = case
                break
        else:
            return _with_round_numbers(best, kind, attempt)
    return best
