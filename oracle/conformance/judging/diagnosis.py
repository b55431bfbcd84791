"""Naming the cause of failures, where one hypothesis accounts for every answer examined."""

import cmath
import math
import shlex
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, permutations
from typing import Any

import numpy as np

from oracle.conformance.calls.case import Case
from oracle.conformance.calls.convention import Convention
from oracle.conformance.calls.function import Function
from oracle.conformance.calls.values import as_values
from oracle.conformance.judging.fitting import fitted_factor, ratio
from oracle.conformance.judging.measure import (
    Finding,
    Tolerance,
    largest,
    measure,
    roughly_expected,
)
from oracle.conformance.judging.translation import (
    HERMITIAN_ONLY,
    SINGLE_PRECISION,
    Translation,
    argument_order,
    doubled_arguments,
    in_turn,
    is_hermitian,
    may_be_hermitian_only,
    with_factor,
)

Causes = tuple[Convention, ...]

# A hypothesis must foretell this many wrong answers, other than 0, before it is believed.
_EVIDENCE = 3
_MOST_CAUSES = 3
_SAMPLES_FOR_A_FACTOR = 300


def _as_understood(finding: Finding, translation: Translation) -> Case | None:
    """The call as the implementation would have read it; None if it then has no agreed value."""
    function = translation.function
    try:
        arguments = translation.read(finding.case.arguments)
        if function.objection(arguments):
            return None
    except (ValueError, TypeError):
        return None
    is_on_sphere = all(0 <= theta <= math.pi for theta in function.polar_angles(arguments))
    is_ours = arguments == finding.case.arguments
    return Case(function, arguments) if is_on_sphere or is_ours else None


def _has_wrong_number(finding: Finding) -> bool:
    value = finding.answer.value
    return finding.measure.failed and value is not None and largest(value.flat) > 1e-6


def _explains(causes: Causes, findings: Sequence[Finding], bound: Tolerance) -> bool:
    translation, evidence = in_turn(findings[0].case.function, causes), 0
    for finding in findings:
        if (case := _as_understood(finding, translation)) is None:
            continue
        restored = translation.restore(case.arguments, finding.answer)
        if measure(case, restored, roughly_expected(case), bound).failed:
            return False
        evidence += _has_wrong_number(finding)
    return evidence >= _EVIDENCE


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


def _with_fitted_factor(causes: Causes, findings: Sequence[Finding]) -> Iterator[Causes]:
    """The causes and a factor, if the ratio that they leave depends on the j and m alone."""
    function = findings[0].case.function
    translation = in_turn(function, causes)
    samples: dict[tuple[float, ...], tuple[Case, complex]] = {}
    # The simplest cases first, since those repeat their j and m, and so refute soonest.
    for finding in sorted(findings, key=lambda each: each.case.size)[: 20 * _SAMPLES_FOR_A_FACTOR]:
        if not (case := _as_understood(finding, translation)) or not case.is_valid:
            continue
        restored = translation.restore(case.arguments, finding.answer)
        if (quotient := ratio(restored.value, roughly_expected(case))) is None:
            continue
        _, first = samples.setdefault(
            tuple(function.variables(case.arguments).values()), (case, quotient)
        )
        if not abs(quotient - first) <= 1e-6 * abs(first):
            return
        if len(samples) > (_SAMPLES_FOR_A_FACTOR if causes else 20 * _SAMPLES_FOR_A_FACTOR):
            break
    if factor := fitted_factor(function, list(samples.values())):
        yield (*causes, with_factor(function, *factor))


def _fitting_causes(
    findings: Sequence[Finding], bound: Tolerance, with_orders: bool
) -> list[Causes]:
    """Equivalent explanations with the fewest causes, the plainest first."""
    if sum(map(_has_wrong_number, findings)) < _EVIDENCE:
        return []
    # Wrong numbers come first, as they refute most hypotheses at once.
    findings = sorted(
        findings, key=lambda finding: (not _has_wrong_number(finding), finding.case.size)
    )
    function = findings[0].case.function

    def fitting(candidates: Iterable[Causes]) -> Iterator[Causes]:
        return (candidate for candidate in candidates if _explains(candidate, findings, bound))

    doubled = doubled_arguments(function)
    named = [*function.conventions(), doubled]
    if found := list(fitting((convention,) for convention in named)):
        return found
    if pair := next(fitting(combinations(named, 2)), None):
        return [pair]
    orders = list(_orders(function)) if with_orders else []
    found = list(fitting(_with_fitted_factor((), findings)))
    if found := found + list(filter(None, [next(fitting((order,) for order in orders), None)])):
        return found
    likely = orders[: len(function.rival_orders)]

    def together() -> Iterator[Causes]:
        yield from ((doubled, order) for order in orders[:40])
        for count in range(2, _MOST_CAUSES + 1):
            yield from combinations(named, count) if count > 2 else ()
            fewer = list(combinations(named, count - 1))
            yield from ((*causes, order) for causes in fewer for order in likely)
            fewer += [
                (*causes, order) for causes in combinations(named, count - 2) for order in likely
            ]
            for causes in fewer:
                yield from _with_fitted_factor(causes, findings)

    return list(filter(None, [next(fitting(together()), None)]))


def _sentence(function: Function, explanations: Sequence[Causes]) -> str:
    first, *others = (" and that ".join(c.meaning for c in each) for each in explanations)
    alike = f" (equivalently, {'; or '.join(others)})" if others else ""
    options = (f"--convention {shlex.quote(f'{function.name}:{c.name}')}" for c in explanations[0])
    return (
        f"Every answer examined shows that {first}{alike}. "
        f"Change that, or declare it: {' '.join(options)}"
    )


def _by_convention(
    findings: Sequence[Finding], bound: Tolerance, declared: Translation
) -> str | None:
    # Answers are seen through what was declared, and a second order would not add to the first.
    function, names = declared.function, set(declared.names)
    found = _fitting_causes(findings, bound, not any(name.startswith("order=") for name in names))
    if not found and may_be_hermitian_only(function):
        hermitian = [f for f in findings if is_hermitian(function, f.case.arguments)]
        others = [f for f in findings if not is_hermitian(function, f.case.arguments)]
        if len(hermitian) >= _EVIDENCE <= len(others) and all(map(_is_real_or_refused, others)):
            passes = not any(finding.measure.failed for finding in hermitian)
            rest = [()] if passes else _fitting_causes(hermitian, bound, False)
            found = [(*causes, HERMITIAN_ONLY) for causes in rest]
    if found and (mistaken := names & {convention.name for convention in found[0]} - {"doubled"}):
        return (
            f"The convention {min(mistaken)} is declared, but no answer follows it. Leave it out."
        )
    return _sentence(function, found) if found else None


def _is_real_or_refused(finding: Finding) -> bool:
    if (value := finding.answer.value) is None:
        return finding.answer.status == "error"
    function = finding.case.function
    is_real = all(abs(number.imag) <= Tolerance.atol for number in value.ravel().tolist())
    return is_real and (function.entry or function).gives_number


def _by_normalisation(findings: Sequence[Finding], bound: Tolerance) -> str | None:
    """A factor with no simple formula, which whole arrays or several points can still show."""
    factors: dict[str, complex] = {}
    for finding in findings:
        if not (depends_on := finding.case.function.normalised_by(finding.case)):
            return None
        value, (what, label) = finding.answer.value, depends_on
        quotient = factors.get(label) or ratio(value, finding.exact)
        if value is None or quotient == 0 or not cmath.isfinite(quotient or 0):
            return None
        if quotient is not None:
            restored = finding.answer.with_value(as_values(value / quotient))
            if measure(finding.case, restored, finding.exact, bound).failed:
                return None
            factors[label] = quotient
    odd = {label: factor for label, factor in factors.items() if abs(factor - 1) > 1e-6}
    if len(odd) < _EVIDENCE or 4 * len(odd) < 3 * len(factors):
        return None
    shown = (f"{f.real if abs(f.imag) < 1e-9 else f:.9g} for {label}" for label, f in odd.items())
    return (
        "Every answer examined shows a J-dependent normalisation: a factor that depends only on "
        f"{what} ({'; '.join(list(shown)[:3])}). Divide by it in the adapter."
    )


def _parts(values: Any) -> list[float]:
    return [float(part) for number in values.flat for part in (number.real, number.imag)]


def _by_precision(findings: Sequence[Finding], bound: Tolerance) -> str | None:
    """Answers that are right as far as they go, but were printed or computed too short."""
    pairs = []
    for finding in findings:
        if finding.measure.error is not None and finding.answer.value is not None:
            pairs.append((finding.answer.value, finding.exact))
        elif finding.measure.failed:
            return None
    parts = [pair for got, true in pairs for pair in zip(_parts(got), _parts(true), strict=True)]
    distinct = len({abs(got) for got, true in parts if got != true})

    def is_rounded(form: str, unit: Callable[[float], float]) -> bool:
        def is_within_a_unit(finding: Finding) -> bool:
            wider = replace(
                bound, atol=bound.atol + unit(float(largest(finding.exact.flat))) * 0.71
            )
            return not measure(finding.case, finding.answer, finding.exact, wider).failed

        return all(float(format(got, form)) == got for got, _ in parts) and all(
            is_within_a_unit(finding) for finding in findings if finding.measure.failed
        )

    for digits in range(3, 17):
        if is_rounded(f".{digits}g", lambda x: _last_place(x, digits)):  # noqa: B023
            printed, option = "significant digits", f"--rtol 1e-{digits - 1}"
        elif is_rounded(f".{digits}f", lambda _: 10.0**-digits):  # noqa: B023
            printed, option = "digits after the decimal point", f"--atol 1e-{digits}"
        else:
            continue
        # One short number may be a slip; only long or several ones show how they were printed.
        if digits < 5 and distinct < _EVIDENCE:
            return None
        return (
            f"Every answer examined is right, but printed to only {digits} {printed}. "
            f"Print 17 significant digits, or accept the rounding with {option}"
        )
    single = bound.for_single_precision()
    if (
        distinct >= _EVIDENCE
        and all(_is_single(got) for got, _ in parts)
        and not any(measure(f.case, f.answer, f.exact, single).failed for f in findings)
    ):
        name = shlex.quote(f"{findings[0].case.function.name}:{SINGLE_PRECISION.name}")
        return (
            "Every answer examined is a single precision (float32) number, about that accurate. "
            f"Compute in doubles, or declare it: --convention {name}"
        )
    return None


def _last_place(value: float, digits: int) -> float:
    return float(f"1e{int(f'{value:.16e}'.partition('e')[2]) + 1 - digits}") if value else 0.0


def _is_single(value: float) -> bool:
    with np.errstate(over="ignore"):
        single = np.float32(value)
    return value in (float(single), float(str(single)), float(f"{float(single):.9g}"))


def diagnose(
    findings: Sequence[Finding], tolerance: Tolerance, declared: Translation
) -> str | None:
    """A sentence that names the cause and the fix, or None."""
    findings = [finding for finding in findings if finding.is_judged]
    if not any(finding.measure.failed for finding in findings):
        return None
    # A convention is no question of the last bits, so stricter tolerances are left aside.
    # On a tie the default stands first and wins, so that single precision can still be named.
    bound = Tolerance(
        max(Tolerance.rtol, tolerance.rtol),
        max(Tolerance.atol, tolerance.atol),
        input_ulps=max(tolerance.input_ulps, Tolerance.input_ulps),
    )
    return (
        _by_precision(findings, bound)
        or _by_convention(findings, bound, declared)
        or _by_normalisation(findings, bound)
    )
