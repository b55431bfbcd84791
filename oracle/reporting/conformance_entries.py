"""What a check says about each function."""

import shlex
from collections.abc import Iterator, Sequence
from typing import Any

from oracle.conformance.judging.measure import FAULTS, Tolerance
from oracle.conformance.judging.statistics import Errors
from oracle.conformance.search.examination import MOST_ALLOWED, SMALL_SIZE, Examination
from oracle.conformance.search.run import Run
from oracle.exact.half_integers import half_text
from oracle.files.display import counted
from oracle.reporting.model import Entry, ErrorCurve, Failure, Outcome, Table

_LONGEST_CASE = 2000
_NOTHING_JUDGED: dict[str, Any] = {
    "failures": 0,
    "max_ulp": None,
    "smallest_failure": None,
    "diagnosis": None,
    "known_failures": 0,
}


def listed(items: Sequence[str]) -> str:
    return ", ".join(items[:5]) + (f" and {len(items) - 5:,} more" if len(items) > 5 else "")


def _figure(ulps: float | None) -> str:
    return "-" if ulps is None else f"{ulps:.3g}"


def absent_entry(name: str, is_required: bool) -> Entry:
    failure = (
        Failure("It was asked for, or is in the baseline, but is not offered.")
        if is_required
        else None
    )
    outcome: Outcome = "undecided" if is_required else "skipped"
    return Entry(name, name, outcome, "not offered", failure=failure, data=dict(_NOTHING_JUDGED))


def _reproducer(run: Run, found: Examination) -> str:
    assert found.smallest
    settings, case = run.settings, found.smallest.case
    words = ["spin-oracle", "check", *run.source.options]
    if found.fails_alone and words[2] != "--results" and len(case.call) < _LONGEST_CASE:
        words += ["--case", case.call]
    else:
        words += ["--only", found.function.name, *settings.suite_options()]
    return shlex.join(words + settings.judging_options(found.conventions))


def _onset(found: Examination) -> str:
    if found.clean_to is None:
        return "It fails from the smallest j judged."
    return f"Nothing failed up to j = {half_text(found.clean_to)}."


def _sentences(found: Examination) -> Iterator[str]:
    assert found.smallest
    case, errors = found.smallest.case, found.errors
    call = case.function.name if case.function.takes_spins else case.call
    yield f"{call} {found.smallest.describe()}."
    failed = found.faults - found.tolerated
    kinds = ", ".join(
        f"{failed[fault]:,} {fault.replace('_', ' ')} "
        f"from j = {half_text(found.onsets[fault].size)}"
        for fault in FAULTS
        if failed[fault]
    )
    yield f"{errors.failures:,} of {counted(errors.cases, 'case')} failed: {kinds}. {_onset(found)}"
    for fault, onset in found.onsets.items():
        if not failed[fault]:
            kind, size = fault.replace("_", " "), half_text(onset.size)
            yield f"Shrinking found another kind of failure: {kind} from j = {size}."
    if 0 < found.new_failures < errors.failures:
        yield f"New, or worse than in the baseline: {found.new_failures:,}."
    if not found.fails_alone:
        yield "This case is right when it is the first call of a process."
    if found.stopped_by:
        plural = {"hang": "hangs", "crash": "crashes"}[found.stopped_by]
        yield f"After {MOST_ALLOWED[found.stopped_by]} {plural} the other cases were not run."
    if found.partial_diagnosis:
        yield (
            f"No one cause explains all the answers. Of those up to j = {SMALL_SIZE // 2} alone: "
            f"{found.partial_diagnosis}"
        )


def _failure(run: Run, found: Examination) -> Failure | None:
    if not found.smallest:
        return None
    case = found.smallest.case
    return Failure(
        "\n".join(_sentences(found)),
        tuple(zip(case.function.parameters, case.texts, strict=True)),
        found.diagnosis,
        _reproducer(run, found),
    )


def _outcome(run: Run, found: Examination) -> tuple[Outcome, str]:
    # A function cut short has cases that nobody judged, whatever the baseline says.
    if found.new_failures or found.stopped_by:
        return "fail", "fail"
    if not found.telling:
        return "undecided" if run.settings.only else "skipped", "nothing judged"
    return "pass", "known failures" if found.smallest else "pass"


def _facts(found: Examination) -> Iterator[tuple[str, str]]:
    if found.clean_to is not None:
        yield "Nothing failed up to", f"j = {half_text(found.clean_to)}"
    if found.errors.max_ulp is not None:
        most, rms = _figure(found.errors.max_ulp), _figure(found.errors.rms_ulp)
        yield "Error in ulps", f"at most {most}, RMS {rms}"
    for fault in FAULTS[1:]:
        if count := found.faults[fault]:
            within = f" ({found.tolerated[fault]:,} within tolerance)" * bool(
                found.tolerated[fault]
            )
            yield fault.replace("_", " ").capitalize(), f"{count:,}{within}"
    if found.unsupported:
        yield "Outside its domain", f"{len(found.unsupported):,}"


def _range_row(errors: Errors) -> tuple[str, ...]:
    return (
        " to ".join(dict.fromkeys(map(half_text, (errors.low, errors.high)))),
        f"{errors.cases:,}",
        f"{errors.failures:,}",
        _figure(errors.max_ulp),
        _figure(errors.rms_ulp),
        errors.worst.id if errors.worst else "-",
    )


def _range_data(errors: Errors) -> dict[str, Any]:
    return {
        "from_j": errors.low / 2,
        "to_j": errors.high / 2,
        "cases": errors.cases,
        "failures": errors.failures,
        "max_ulp": errors.max_ulp,
        "rms_ulp": errors.rms_ulp,
        "worst": errors.worst and errors.worst.id,
    }


def _data(found: Examination) -> dict[str, Any]:
    smallest = found.smallest
    return {
        "failures": found.errors.failures,
        "max_ulp": found.errors.max_ulp,
        "smallest_failure": smallest
        and {
            "args": smallest.case.texts,
            "id": smallest.case.id,
            "j": smallest.case.size / 2,
            "flag": smallest.case.flag,
            "fault": smallest.measure.fault,
        },
        "diagnosis": found.diagnosis,
        "known_failures": found.errors.failures - found.new_failures,
        "stale": sorted(found.passing),
        "rms_ulp": found.errors.rms_ulp,
        "clean_to_j": None if found.clean_to is None else found.clean_to / 2,
        "faults": {fault: found.faults[fault] for fault in FAULTS},
        "first_failures": {fault: case.id for fault, case in found.onsets.items()},
        "unsupported": len(found.unsupported),
        "changed_input": found.changed_input,
        "stopped_early": found.stopped_by is not None,
        "ranges": list(map(_range_data, found.ranges)),
    }


def _tolerance_in_ulps(tolerance: Tolerance) -> float | None:
    """A relative error r is between r 2^52 and r 2^53 ulps; the line is drawn at the former."""
    relative = tolerance.rtol * 2**52
    return (relative if tolerance.max_ulp is None else min(relative, tolerance.max_ulp)) or None


def examined_entry(run: Run, found: Examination) -> Entry:
    name, errors = found.function.name, found.errors
    outcome, label = _outcome(run, found)
    header = ("j", "Cases", "Failures", "Max ulp", "RMS ulp", "Worst input")
    table = Table("Error by range of j", header, tuple(map(_range_row, found.ranges)))
    unjudged = Failure("No case with a value other than 0 was judged.")
    return Entry(
        name,
        name,
        outcome,
        label,
        scope=f"tested to j = {half_text(errors.high)}" if errors.cases else "",
        cases=errors.cases,
        failure=unjudged if outcome == "undecided" else _failure(run, found),
        facts=tuple(_facts(found)),
        tables=(table,) if table.rows else (),
        curve=ErrorCurve(found.curve, _tolerance_in_ulps(run.settings.tolerance))
        if found.curve
        else None,
        data=_data(found),
    )
