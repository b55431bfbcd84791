"""Naming the cause of failures, where one hypothesis accounts for every answer."""

import math
import shlex
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, permutations
from typing import Any

import numpy as np

from oracle.conformance.calls.case import Case, checked_case
from oracle.conformance.calls.layouts import is_hermitian
from oracle.conformance.cases.rotations import is_well_conditioned
from oracle.conformance.functions import Function
from oracle.conformance.judging.fitting import fitted_factor, ratio
from oracle.conformance.judging.measure import Finding, Tolerance, compare, largest, measure
from oracle.conformance.judging.reference import expected
from oracle.conformance.judging.translation import (
    HERMITIAN_ONLY,
    Convention,
    Translation,
    argument_order,
    doubled_arguments,
    named_conventions,
    with_factor,
)

# A hypothesis must foretell this many wrong answers, other than 0, before it is believed.
_EVIDENCE = 3
_SINGLE_PRECISION = Tolerance(rtol=1e-4, atol=1e-5)


def _polar_angles(case: Case) -> list[float]:
    if case.function.name == "spherical_harmonic":
        return [case.argument("theta")]
    return [pair[0] for pair in case.argument("angles")] if "angles" in case.function.kinds else []


def _as_understood(finding: Finding, translation: Translation) -> Case | None:
    """The call as the implementation would have read it; None if it then has no agreed value."""
    try:
        case = checked_case(finding.case.function, translation.read(finding.case.arguments))
    except ValueError:
        return None
    return case if all(0 <= theta <= math.pi for theta in _polar_angles(case)) else None


def _has_wrong_number(finding: Finding) -> bool:
    value = finding.answer.value
    return finding.measure.failed and value is not None and largest(value.flat) > 1e-6


def _explains(
    conventions: Iterable[Convention], findings: Sequence[Finding], bound: Tolerance
) -> bool:
    translation, evidence = Translation(tuple(conventions)), 0
    for finding in findings:
        if (case := _as_understood(finding, translation)) is None:
            continue
        foretold = translation.distort(case.arguments, expected(case))
        if not measure(finding.answer, foretold, case.is_valid, bound).failed:
            evidence += _has_wrong_number(finding)
        elif case == finding.case or is_well_conditioned(case):
            return False
    return evidence >= _EVIDENCE


def _orders(function: Function) -> Iterator[Convention]:
    """Other orders of the j and m, the likeliest first. Of the 9j's, only swaps of two."""
    names = function.parameters
    if function.takes_spins:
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


def _fitting_conventions(
    function: Function, findings: Sequence[Finding], bound: Tolerance, with_orders: bool
) -> list[tuple[Convention, ...]]:
    """Equivalent explanations, the plainest first."""
    if sum(map(_has_wrong_number, findings)) < _EVIDENCE:
        return []
    # Wrong numbers come first, as they refute most hypotheses at once.
    findings = sorted(findings, key=lambda finding: not _has_wrong_number(finding))

    def fitting(candidates: Iterable[tuple[Convention, ...]]) -> Iterator[tuple[Convention, ...]]:
        return (candidate for candidate in candidates if _explains(candidate, findings, bound))

    doubled = doubled_arguments(function)
    named = named_conventions(function)
    found = list(fitting((convention,) for convention in [*named, doubled]))
    is_named = bool(found)
    if not is_named and (factor := fitted_factor(function, findings)):
        found += fitting([(with_factor(function, *factor),)])
    orders = list(_orders(function)) if with_orders and not is_named else []
    if order := next(fitting((order,) for order in orders), None):
        found.append(order)
    pairs = [*combinations([*named, doubled], 2), *((doubled, order) for order in orders[:40])]
    return found or list(filter(None, [next(fitting(pairs), None)]))


def _sentence(function: Function, explanations: Sequence[tuple[Convention, ...]]) -> str:
    first, *others = (" and that ".join(c.meaning for c in each) for each in explanations)
    alike = f" (equivalently, {'; or '.join(others)})" if others else ""
    options = (f"--convention {shlex.quote(f'{function.name}:{c.name}')}" for c in explanations[0])
    return (
        f"Every answer shows that {first}{alike}. Change that, or declare it: {' '.join(options)}"
    )


def _by_convention(
    function: Function, findings: Sequence[Finding], bound: Tolerance, declared: Translation
) -> str | None:
    # Answers are seen through what was declared, and a second order would not add to the first.
    names = {convention.name for convention in declared.conventions}
    with_orders = not any(name.startswith("order=") for name in names)
    found = _fitting_conventions(function, findings, bound, with_orders)
    if not found and "angles" in function.kinds:
        hermitian = [f for f in findings if is_hermitian(f.case.argument("matrix"))]
        others = [f for f in findings if f not in hermitian]
        if len(hermitian) >= _EVIDENCE <= len(others) and all(map(_is_real_or_refused, others)):
            passes = not any(finding.measure.failed for finding in hermitian)
            rest = [()] if passes else _fitting_conventions(function, hermitian, bound, False)
            found = [(*conventions, HERMITIAN_ONLY) for conventions in rest]
    if found and (mistaken := names & {convention.name for convention in found[0]} - {"doubled"}):
        return (
            f"The convention {min(mistaken)} is declared, but no answer follows it. Leave it out."
        )
    return _sentence(function, found) if found else None


def _is_real_or_refused(finding: Finding) -> bool:
    if (value := finding.answer.value) is None:
        return finding.answer.status == "error"
    return not value.ndim and bool(abs(value.item().imag) <= Tolerance.atol)


def _by_normalisation(
    function: Function, findings: Sequence[Finding], bound: Tolerance
) -> str | None:
    """A factor with no simple formula, which whole arrays or several points can still show."""
    if not function.takes_spins and function.result != "matrix":
        return None
    factors: dict[str, complex] = {}
    labels = [f.case.texts[:1] if function.takes_spins else f.case.texts[:2] for f in findings]
    for label, finding in zip(map(", ".join, labels), findings, strict=True):
        quotient = factors.get(label) or ratio(finding)
        scaled = np.asarray(finding.exact * (quotient or 1), object)
        if quotient == 0 or measure(finding.answer, scaled, True, bound).failed:
            return None
        factors |= {label: quotient} if quotient else {}
    odd = {label: factor for label, factor in factors.items() if abs(factor - 1) > 1e-6}
    if len(odd) < _EVIDENCE or 4 * len(odd) < 3 * len(factors):
        return None
    shown = (f"{f.real if abs(f.imag) < 1e-9 else f:.9g} for {label}" for label, f in odd.items())
    return (
        "Every answer shows a J-dependent normalisation: a factor that depends only on "
        f"{'the spins' if function.takes_spins else 'J and j'} ({'; '.join(list(shown)[:3])}). "
        "Divide by it in the adapter."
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
        return all(
            float(format(got, form)) == got
            and abs(got - true) <= unit(true) / 2 + bound.atol + bound.rtol * abs(true)
            for got, true in parts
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
            f"Every answer is right, but printed to only {digits} {printed}. "
            f"Print 17 significant digits, or accept the rounding with {option}"
        )
    if (
        distinct >= _EVIDENCE
        and not any(compare(*pair, _SINGLE_PRECISION).failed for pair in pairs)
        and all(_is_single(got) for got, _ in parts)
    ):
        return (
            "Every answer is a single precision (float32) number, and about that accurate. "
            "Compute in doubles, or accept it with --rtol 1e-4 --atol 1e-5"
        )
    return None


def _last_place(value: float, digits: int) -> float:
    return float(f"1e{int(f'{value:.16e}'.partition('e')[2]) + 1 - digits}") if value else 0.0


def _is_single(value: float) -> bool:
    single = np.float32(value)
    return value in (float(single), float(str(single)), float(f"{float(single):.9g}"))


def diagnose(
    findings: Sequence[Finding], tolerance: Tolerance, declared: Translation
) -> str | None:
    """A sentence that names the cause and the fix, or None."""
    findings = [finding for finding in findings if finding.is_judged]
    if not any(finding.measure.failed for finding in findings):
        return None
    function = findings[0].case.function
    # A convention is no question of the last bits, so stricter tolerances are left aside.
    bound = Tolerance(max(tolerance.rtol, Tolerance.rtol), max(tolerance.atol, Tolerance.atol))
    return (
        _by_precision(findings, bound)
        or _by_convention(function, findings, bound, declared)
        or _by_normalisation(function, findings, bound)
    )
