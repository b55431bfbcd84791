"""Answers that are right as far as they go, but were printed or computed too short."""

import math
import shlex
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from oracle.conformance.calls.function import Function
from oracle.conformance.diagnosis.evidence import EVIDENCE, Observation, judged_again, spread
from oracle.conformance.diagnosis.numerics import single_values
from oracle.conformance.judging.profile import Profile
from oracle.conformance.judging.tolerance import Tolerance
from oracle.conformance.judging.translation import SINGLE_PRECISION
from oracle.files.display import counted

_LOOKED_AT = 3000  # numbers, to tell how they were written
_ROUNDING_ONLY = 12  # Sound methods in doubles lose up to four digits at large sizes.
_EVEN = 2.5  # digits between the first band that fails and the worst, where no loss grows with j
_ROOM_TO_CLIMB = 0.3  # digits, since the search aims at whatever the tolerance is
_FEWEST_WORTH_DECLARING = 3


def _numbers(evidence: Sequence[Observation]) -> Iterator[float]:
    for each in spread(evidence, _LOOKED_AT):
        if (value := each.answer.value) is not None:
            for number in map(complex, spread(value.ravel().tolist(), 20)):
                yield from filter(math.isfinite, (number.real, number.imag))


def is_single(evidence: Sequence[Observation]) -> bool:
    """Any short decimal is how some float32 prints, so some must be longer than six digits."""
    longer = set()
    for value in _numbers(evidence):
        with np.errstate(over="ignore"):
            single = np.float32(value)
        if value not in (float(single), float(str(single)), float(f"{float(single):.9g}")):
            return False
        longer |= {abs(value)} if float(f"{value:.7g}") != value else set()
    return len(longer) >= EVIDENCE


def _all_pass(function: Function, evidence: Sequence[Observation], tolerance: Tolerance) -> bool:
    answered = [each[:2] for each in sorted(evidence, key=lambda each: each.digits)]
    return not any(b.verdicts.failed.any() for b in judged_again(function, answered, tolerance))


def _declaration(
    function: Function,
    evidence: Sequence[Observation],
    tolerance: Tolerance,
    candidates: Iterable[dict[str, float]],
) -> str | None:
    """The options of the first bounds under which every answer passes."""
    for bounds in candidates:
        wider = {name: max(bound, getattr(tolerance, name)) for name, bound in bounds.items()}
        if _all_pass(function, evidence, replace(tolerance, **wider, spares_nodes=False)):
            return " ".join(
                f"--{name} {bound:g}".replace("e-0", "e-") for name, bound in wider.items()
            )
    return None


def _fits(form: str, numbers: Iterable[float]) -> bool:
    return all(float(format(x, form)) == x for x in numbers)


def _has_short_arguments(form: str, evidence: Sequence[Observation]) -> bool:
    reals = [x for each in evidence for x in each.arguments if type(x) is float]
    return _fits(form, reals) and not _fits(f".{int(form[1:-1]) - 1}{form[-1]}", reals)


def _printed_as(
    form: str, function: Function, evidence: Sequence[Observation], tolerance: Tolerance
) -> str | None:
    digits = int(form[1:-1])
    name, unit = ("rtol", 10.0 ** (1 - digits)) if form[-1] == "g" else ("atol", 10.0**-digits)
    kind = "significant digits" if name == "rtol" else "digits after the decimal point"
    said = f"Every answer examined is right, but printed to only {digits} {kind}"
    # Half a unit in each of two parts.
    rounding = replace(tolerance, **{name: getattr(tolerance, name) + 0.71 * unit}, max_ulp=None)
    candidates = [{name: unit}]
    if _has_short_arguments(form, evidence):
        said += ", and so are its arguments"
        rounding = replace(rounding, input_ulps=unit / 2 * 2**52)
        candidates += [{"atol": unit * 10**power} for power in range(1, 4)]
    if not _all_pass(function, evidence, rounding):
        return None
    options = _declaration(function, evidence, tolerance, candidates)
    advice = f", or accept the rounding with {options}" if options else "."
    return f"{said}. Print 17 significant digits{advice}"


def _by_printing(
    function: Function, evidence: Sequence[Observation], tolerance: Tolerance
) -> str | None:
    numbers = list(_numbers(evidence))
    # One short number may be a slip; only long or several ones show how they were printed.
    fewest = 3 if len({abs(x) for x in numbers if x}) > EVIDENCE else 5
    for digits in range(2, 17):
        forms = [f".{digits}{kind}" for kind in "gf"]
        if fitting := [form for form in forms if _fits(form, numbers)]:
            fitting.sort(key=lambda form: not _has_short_arguments(form, evidence))
            said = (_printed_as(form, function, evidence, tolerance) for form in fitting)
            return next(filter(None, said), None) if digits >= fewest else None
    return None


def rounded(
    function: Function, evidence: Sequence[Observation], tolerance: Tolerance
) -> str | None:
    """Whether they were printed short, or held in single precision."""
    if not is_single(evidence):
        return _by_printing(function, evidence, tolerance)
    said = "Every answer examined is a single precision (float32) number"
    if _all_pass(function, evidence, tolerance.for_single_precision()):
        name = shlex.quote(f"{function.name}:{SINGLE_PRECISION.name}")
        return (
            f"{said}, about that accurate. Compute in doubles, or declare it: --convention {name}"
        )
    return f"{said}, and some miss the tolerance for that too. Compute in doubles."


def _has_short_constants(
    function: Function, evidence: Sequence[Observation], bound: Tolerance
) -> bool:
    """Whether the values of one j and m are off by the same factor at every angle."""
    function, evidence = single_values(function, evidence, bound)
    if not (function.has_real_inputs and function.gives_number) or function.takes_arrays:
        return False
    count, steady = len(function.momenta), []
    ordered = sorted(evidence, key=lambda each: (each.size, each.arguments[:count]))
    for _, members in groupby(ordered, lambda each: each.arguments[:count]):
        same = spread(list(members), 20)
        if not any(each.failed for each in same):
            continue
        true = function.doubles([each.arguments for each in same]).high
        got = np.array(
            [complex(each.answer.value[()]) for each in same if each.answer.value is not None]
        )
        is_large = abs(true) > 0.1 * function.typical(same[0].arguments)
        if len(set(abs(true[is_large]).tolist())) >= EVIDENCE:
            excess = got[is_large] / true[is_large] - 1
            steady.append(abs(excess - excess[0]).max() < 1e-3 * abs(excess[0]))
        if len(steady) == 30:
            break
    return bool(steady) and 2 * sum(steady) >= len(steady)


def uniform_loss(
    function: Function, evidence: Sequence[Observation], profile: Profile, tolerance: Tolerance
) -> tuple[str | None, str | None]:
    """A cause or a remark, where nothing is grossly wrong."""
    if (digits := profile.whole.digits) is None:
        return None, None
    said = f"answer is right to {counted(int(digits), 'digit')}"
    if digits >= _ROUNDING_ONLY:
        return None, f"This is rounding only: every {said}, but the tolerance asks for more."
    smallest = list(profile.bands().values())[:2]
    if not any(cell.failures and (cell.digits or 0) < digits + _EVEN for cell in smallest):
        return None, None
    is_short = _has_short_constants(function, evidence, tolerance)
    bound = 10.0 ** -math.floor(digits - _ROOM_TO_CLIMB)
    candidates = [{"rtol": bound, "atol": bound}]
    options = None
    if digits >= _FEWEST_WORTH_DECLARING + _ROOM_TO_CLIMB and profile.whole.failures > max(
        profile.whole.right / 4, EVIDENCE
    ):
        options = _declaration(function, evidence, tolerance, candidates)
    advice = f" If that is enough, declare it: {options}" if options else ""
    if is_short:
        return f"Likely cause: constants with too few digits. Every {said}.{advice}", None
    return None, f"Every {said}.{advice}" if options else None
