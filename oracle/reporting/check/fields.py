"""The members of a function in the JSON result, beside its profile. Programs rely on each."""

from collections.abc import Sequence
from typing import Any

from oracle.conformance.judging.block import band_of
from oracle.conformance.judging.measure import FAULTS
from oracle.conformance.judging.profile import Cell
from oracle.conformance.search.findings import Examination
from oracle.reporting.model import ErrorCurve

NOTHING_JUDGED: dict[str, Any] = {
    "failures": 0,
    "max_ulp": None,
    "smallest_failure": None,
    "diagnosis": None,
    "known_failures": 0,
}


def _halved(size: int | None) -> float | None:
    return None if size is None else size / 2


def curve(found: Examination) -> ErrorCurve | None:
    """A relative error r is between r 2^52 and r 2^53 ulps; the tolerance is put at the former."""
    sizes = sorted(found.profile.sizes.items())
    errors = tuple((s / 2, c.max_ulp or (None if c.gross else 0.0)) for s, c in sizes if c.answered)
    relative, most = found.tolerance.rtol * 2**52, found.tolerance.max_ulp
    allowed = relative if most is None else min(relative, most)
    return ErrorCurve(errors, allowed or None) if errors else None


def _ranges(found: Examination) -> list[dict[str, Any]]:
    profile = found.profile
    return [
        {
            "from_j": low / 2,
            "to_j": min(high, profile.largest or 0) / 2,
            "cases": cell.answered,
            "failures": cell.failures,
            "max_error": cell.max_error,
            "max_ulp": cell.max_ulp,
            "rms_ulp": (ulps := profile.ulps.get(band_of(low))) and ulps.root_mean_square,
            "worst": ulps and ulps.worst,
            "grade": cell.grade,
        }
        for (low, high), cell in profile.bands().items()
        if cell.answered
    ]


def _smallest_failure(found: Examination) -> dict[str, Any] | None:
    """A new one before a known one, and then one on valid input."""
    if not (kinds := [each for each in found.regressions if each.is_failure] or found.failures):
        return None
    example = min(kinds, key=lambda each: (not each.is_valid, each.example.order)).example
    return {
        "args": list(example.texts),
        "id": example.id,
        "j": example.size / 2,
        "flag": example.flag,
        "fault": example.fault,
    }


def of(found: Examination, regions: Sequence[tuple[str, str, Cell]]) -> dict[str, Any]:
    profile, whole, ulps = found.profile, found.profile.whole, list(found.profile.ulps.values())
    failures = sum(each.count for each in found.failures)
    new = sum(each.count for each in found.regressions if each.is_failure)
    return {
        "grade": whole.grade,
        "failures": failures,
        "valid": {"cases": whole.answered, "values": profile.values, "failures": whole.failures},
        "invalid": {"cases": profile.invalid_cases, "failures": failures - whole.failures},
        "max_j": _halved(found.tested_to),
        "max_ulp": whole.max_ulp,
        "smallest_failure": _smallest_failure(found),
        "diagnosis": found.diagnosis.cause,
        "known_failures": failures if found.assignment.settings.accept else failures - new,
        "stale": found.stale,
        "rms_ulp": sum(ulps[1:], ulps[0]).root_mean_square if ulps else None,
        "clean_to_j": _halved(profile.clean_to and min(profile.clean_to, found.tested_to or 0)),
        "faults": {fault: profile.faults.get(fault, 0) for fault in FAULTS},
        "first_failures": {each.example.fault: each.example.id for each in found.failures[::-1]},
        "examples": [
            {"kind": each.kind, "fault": each.example.fault, "valid": each.is_valid}
            | {"count": each.count, "call": each.example.call, "part": each.example.part}
            | {"fails_alone": each.example.fails_alone}
            for each in found.failures
        ],
        "unsupported": sum(profile.reasons.values()),
        "changed_input": profile.changed_input,
        "stopped_early": found.stopped_by is not None,
        "cuts": {part: cut.counts for part, cut in found.cuts.items()},
        "parts": {part.name: part.profile.whole.answered for part in found.parts},
        "ranges": _ranges(found),
        "regions": [
            {"aspect": aspect, "region": region, "cases": cell.answered}
            | {"declined": cell.declined, "imprecise": cell.imprecise, "gross": cell.gross}
            for aspect, region, cell in regions
        ],
        "pairs_of_regions": {"judged": len(profile.pairs), "asked": len(profile.asked_pairs)},
    }
