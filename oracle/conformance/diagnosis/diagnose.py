"""The one diagnosis of a function: a convention if one fits, and else a numerical cause."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from oracle.conformance.calls.function import Function
from oracle.conformance.diagnosis import conventions, numerics, precision
from oracle.conformance.diagnosis.conventions import Causes
from oracle.conformance.diagnosis.evidence import EVIDENCE, Observation
from oracle.conformance.judging.failures import Example
from oracle.conformance.judging.profile import Profile
from oracle.conformance.judging.tolerance import Tolerance
from oracle.conformance.judging.translation import SINGLE_PRECISION, Translation

_SMALL_SIZE = 12  # Twice the j up to which a cause is also sought alone: another may set in beyond.
_FEW = 0.05  # of the answers examined
_FEW_SHOWN = 2


@dataclass(frozen=True)
class Diagnosis:
    """`remarks` are true of the failures, but name no cause of all or nearly all of them."""

    cause: str | None = None
    remarks: tuple[str, ...] = ()


STATE = Diagnosis(
    "The answers depend on earlier calls: failing cases are right when each is asked first in a "
    "fresh process. Look for a cache whose key loses an argument or a sign, or for other state."
)


def _failing(
    function: Function, evidence: Sequence[Observation], tolerance: Tolerance, causes: Causes
) -> int:
    blocks = conventions.as_declared(function, causes, evidence, tolerance)
    return sum(int(block.verdicts.failed.sum()) for block in blocks)


def _explanations(
    evidence: Sequence[Observation], tolerance: Tolerance, declared: Translation
) -> list[Causes]:
    # The search leaves stricter tolerances aside, as a convention is no question of the last bits.
    bound = Tolerance(
        max(Tolerance.rtol, tolerance.rtol),
        max(Tolerance.atol, tolerance.atol),
        input_ulps=max(tolerance.input_ulps, Tolerance.input_ulps),
        spares_nodes=True,
    )
    needs_single = SINGLE_PRECISION.name not in declared.names and precision.is_single(evidence)
    bound = bound.for_single_precision() if needs_single else bound
    small = [each for each in evidence if each.size <= _SMALL_SIZE]
    for some in (evidence, small) if len(small) < len(evidence) else (evidence,):
        sample = conventions.witnesses(declared.function, some)
        if found := conventions.explanations(sample, bound, declared):
            both = (*found[0], SINGLE_PRECISION)
            failing = partial(_failing, declared.function, some, tolerance)
            return [both] if needs_single and failing(both) < failing(found[0]) else found
    return []


def _by_convention(
    evidence: Sequence[Observation], tolerance: Tolerance, declared: Translation
) -> Diagnosis | None:
    if not (found := _explanations(evidence, tolerance, declared)):
        return None
    function, causes = declared.function, found[0]
    blocks = list(conventions.as_declared(function, causes, evidence, tolerance))
    examined = sum(len(block.calls) for block in blocks)
    valid = sum(int(block.is_valid.sum()) for block in blocks)
    left = [(block, k) for block in blocks for k in np.flatnonzero(block.verdicts.failed).tolist()]
    gross_left = sum(bool(block.is_gross[k]) for block, k in left)
    if (mended := sum(each.is_gross for each in evidence) - gross_left) < EVIDENCE:
        return None
    meaning = conventions.meaning(found)
    advice = f"Change that, or declare it: {conventions.options(function, causes)}"
    if mistaken := set(declared.names) & {each.name for each in causes} - {"doubled"}:
        meaning, advice = f"the declared convention {min(mistaken)} does not hold", "Leave it out."
    if 2 * valid < sum(each.is_valid for each in evidence):
        meaning += ". Few of the calls were valid as it read them, so other faults may show next"
    if not left:
        return Diagnosis(f"Every answer examined shows that {meaning}. {advice}")
    if len(left) > min(max(_FEW * valid, EVIDENCE), mended / EVIDENCE):
        rest = f"{len(left):,} of the {examined:,} answers examined would still fail"
        return Diagnosis(None, (f"Some failures show that {meaning}. Even so, {rest}.",))
    left.sort(key=lambda each: (not each[0].is_gross[each[1]], each[0].sizes[each[1]]))
    distinct = list({block.case(k): (block, k) for block, k in left[:100]}.values())
    shown = (Example.of(b.under(b.tolerance, [k]), "") for b, k in distinct[:_FEW_SHOWN])
    return Diagnosis(
        f"All but {len(left):,} of the {examined:,} answers examined show that {meaning}. "
        f"Those few would still fail. {advice}",
        tuple(f"Not explained by the diagnosis: {each.description}." for each in shown),
    )


def diagnose(
    evidence: Sequence[Observation], profile: Profile, tolerance: Tolerance, declared: Translation
) -> Diagnosis:
    function = declared.function
    if not any(each.failed for each in evidence):
        return Diagnosis()
    if by_convention := _by_convention(evidence, tolerance, declared):
        return by_convention
    if any(each.is_gross for each in evidence) and (
        cause := conventions.normalisation(conventions.witnesses(function, evidence), tolerance)
    ):
        return Diagnosis(cause)
    valid = [each for each in evidence if each.is_valid]
    if not any(each.failed for each in valid):
        return Diagnosis()
    # A looser tolerance would hide only the mild part of a fault that is gross elsewhere.
    is_mild = not profile.whole.gross
    if is_mild and (cause := precision.rounded(function, valid, tolerance)):
        return Diagnosis(cause)
    if causes := list(numerics.likely_causes(function, valid, tolerance)):
        return Diagnosis(f"Likely cause: {'; and '.join(causes)}.")
    if not is_mild:
        return Diagnosis()
    cause, remark = precision.uniform_loss(function, valid, profile, tolerance)
    return Diagnosis(cause, (remark,) if remark else ())
