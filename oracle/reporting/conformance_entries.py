"""What a check says about each function."""

from collections.abc import Iterator
from typing import Any

from oracle.conformance.judging.accuracy import Accuracy
from oracle.conformance.judging.measure import FAULTS, Tolerance
from oracle.conformance.judging.tally import Tally
from oracle.conformance.search.run import Examination, Run
from oracle.conformance.transport.child import SHAPES
from oracle.exact.half_integers import half_text
from oracle.files.display import counted, listed
from oracle.reporting.conformance_failures import failure_of, is_past_promise
from oracle.reporting.model import Entry, ErrorCurve, Failure, Outcome, Table

_NOTHING_JUDGED: dict[str, Any] = {
    "failures": 0,
    "max_ulp": None,
    "smallest_failure": None,
    "diagnosis": None,
    "known_failures": 0,
}


def absent_entry(name: str, outcome: Outcome, label: str, why: str | None = None) -> Entry:
    failure = Failure(why) if why else None
    return Entry(name, name, outcome, label, failure=failure, data=dict(_NOTHING_JUDGED))


def _outcome(run: Run, found: Examination, is_required: bool) -> tuple[Outcome, str]:
    tally = found.tally
    # A function cut short by crashes has cases that nobody judged, whatever the baseline says.
    if tally.new_failures or tally.stopped_by:
        if not any(kind.is_valid for kind in tally.kinds):
            return "fail", "fails on invalid input only"
        return "fail", "fails past its promised range" if is_past_promise(run, found) else "fail"
    is_shard = run.settings.is_one_of_several_shards
    if not found.shows_something and not (is_shard and tally.valid.cases):
        if tally.telling:
            return "undecided", "next to nothing judged"
        return (
            "undecided" if is_required and not is_shard else "skipped",
            "nothing judged",
        )
    return "pass", "known failures" if tally.failures else "pass"


def _too_little(tally: Tally) -> Failure:
    if not tally.telling:
        return Failure("No case with a value other than 0 was judged.")
    asked = tally.valid.cases + sum(tally.declined_in_range.values())
    return Failure(
        f"It answered {tally.valid.cases:,} of {counted(asked, 'valid case')}: too few for a pass."
    )


def _brief(tally: Tally) -> str:
    valid, invalid = tally.valid, tally.failed(False)
    text = (
        f"{valid.failures:,} of {valid.cases:,} valid wrong" if valid.failures else valid.grade_text
    )
    return "; ".join(
        filter(
            None, [text, f"{invalid:,} of {tally.invalid_cases:,} invalid wrong" * bool(invalid)]
        )
    )


def _scope(found: Examination) -> str:
    tally = found.tally
    if not tally.valid.cases:
        return ""
    remarks = ["part declined"] * bool(tally.declined_in_range) + ["cut for time"] * bool(
        tally.cuts
    )
    remarks += ["single precision"] * found.is_single_precision
    return f"tested to j = {half_text(tally.valid.high)}" + f" ({', '.join(remarks)})" * bool(
        remarks
    )


def _regions(found: Examination) -> Iterator[tuple[str, str, int, int]]:
    """Each aspect and region, with the cases that were judged and declined there."""
    named = (
        (aspect.name, region) for aspect in found.function.aspects for region in aspect.regions
    )
    for number, (aspect, region) in enumerate(named):
        yield (
            aspect,
            region,
            found.tally.regions.get(number, 0),
            found.tally.declined_regions.get(number, 0),
        )


def _facts(found: Examination) -> Iterator[tuple[str, str]]:
    tally, valid = found.tally, found.tally.valid
    yield "Valid cases", f"{valid.cases:,}, of which {valid.failures:,} failed"
    if tally.values > valid.cases:
        yield "Values in them", f"{tally.values:,}"
    if tally.invalid_cases:
        yield "Invalid cases", f"{tally.invalid_cases:,}, of which {tally.failed(False):,} failed"
    if shapes := [f"{part} ({count:,})" for part, count in tally.parts.items() if part in SHAPES]:
        yield "Shapes of call", ", ".join(shapes)
    if tally.clean_to is not None:
        yield "Nothing valid failed up to", f"j = {half_text(tally.clean_to)}"
    for fault, count in sorted(tally.tolerated.items()):
        yield f"{fault.replace('_', ' ').capitalize()}, within tolerance", f"{count:,}"
    regions = list(_regions(found))
    covered = f"{sum(bool(judged) for _, _, judged, _ in regions)} of {len(regions)}"
    yield "Regions covered", f"{covered}, and {counted(len(tally.pairs), 'pair')} of them"
    for title, is_declined in (("Regions declined", True), ("Regions left out", False)):
        if empty := [
            f"{a} {r}"
            for a, r, judged, declined in regions
            if not judged and bool(declined) == is_declined
        ]:
            yield title, listed(empty, 12)


def _range_row(errors: Accuracy) -> tuple[str, ...]:
    return (
        " to ".join(dict.fromkeys(map(half_text, (errors.low, errors.high)))),
        f"{errors.cases:,}",
        f"{errors.failures:,}",
        "-" if errors.max_error is None else f"{errors.max_error:.2g}",
        errors.grade_text or "-",
        errors.worst or "-",
    )


def _tables(found: Examination) -> tuple[Table, ...]:
    if not (ranges := found.tally.ranges):
        return ()
    header = ("j", "Valid cases", "Failures", "Largest error", "Accuracy", "Worst input, in ulps")
    cells: dict[str, list[str]] = {}
    for aspect, region, judged, declined in _regions(found):
        count = f"{judged:,}" if judged else "declined" if declined else "left out"
        cells.setdefault(aspect, []).append(f"{region}: {count}")
    return (
        Table("Error by range of j", header, tuple(_range_row(ranges[k]) for k in sorted(ranges))),
        Table(
            "Cases by region",
            ("Aspect", "Cases"),
            tuple((a, "; ".join(c)) for a, c in cells.items()),
        ),
    )


def _range_data(errors: Accuracy) -> dict[str, Any]:
    return {
        "from_j": errors.low / 2,
        "to_j": errors.high / 2,
        "cases": errors.cases,
        "failures": errors.failures,
        "max_error": errors.max_error,
        "max_ulp": errors.max_ulp,
        "rms_ulp": errors.rms_ulp,
        "worst": errors.worst,
        "grade": errors.grade,
    }


def _smallest_failure(tally: Tally) -> dict[str, Any] | None:
    """A new one before a known one, and then one on valid input."""
    shown = [(kind.example, kind) for kind in tally.kinds if kind.example]
    if not shown:
        return None
    example, kind = min(
        shown, key=lambda pair: (not pair[0].is_new, not pair[1].is_valid, pair[0].order)
    )
    return {
        "args": list(example.texts),
        "id": example.id,
        "j": example.size / 2,
        "flag": example.flag,
        "fault": kind.fault,
    }


def _data(found: Examination) -> dict[str, Any]:
    tally, valid = found.tally, found.tally.valid
    failures = tally.failed(True) + tally.failed(False)
    examples = [(kind, kind.example) for kind in tally.kinds if kind.example]
    return {
        "brief": _brief(tally),
        "grade": valid.grade,
        "failures": failures,
        "valid": {"cases": valid.cases, "values": tally.values, "failures": valid.failures},
        "invalid": {"cases": tally.invalid_cases, "failures": tally.failed(False)},
        "max_j": valid.high / 2 if valid.cases else None,
        "max_ulp": valid.max_ulp,
        "smallest_failure": _smallest_failure(tally),
        "diagnosis": found.diagnosis,
        "known_failures": max(failures - tally.new_failures, 0),
        "stale": sorted(tally.reached - tally.still_failing),
        "rms_ulp": valid.rms_ulp,
        "clean_to_j": None if tally.clean_to is None else tally.clean_to / 2,
        "faults": {fault: tally.faults[fault] for fault in FAULTS},
        "first_failures": {kind.fault: example.id for kind, example in reversed(examples)},
        "examples": [
            {"fault": kind.fault, "valid": kind.is_valid, "count": kind.count}
            | {"call": example.call, "part": example.part, "fails_alone": example.fails_alone}
            for kind, example in examples
        ],
        "unsupported": sum(tally.declined.values()),
        "changed_input": tally.changed_input,
        "stopped_early": tally.stopped_by is not None,
        "cuts": {part: cut.counts for part, cut in tally.cuts.items()},
        "parts": dict(tally.parts),
        "ranges": [_range_data(tally.ranges[index]) for index in sorted(tally.ranges)],
        "regions": [
            {"aspect": aspect, "region": region, "cases": judged, "declined": declined}
            for aspect, region, judged, declined in _regions(found)
        ],
        "pairs_of_regions": {"judged": len(tally.pairs), "asked": len(tally.asked_pairs)},
    }


def _tolerance_in_ulps(tolerance: Tolerance) -> float | None:
    """A relative error r is between r 2^52 and r 2^53 ulps; the line is drawn at the former."""
    relative = tolerance.rtol * 2**52
    return (relative if tolerance.max_ulp is None else min(relative, tolerance.max_ulp)) or None


def examined_entry(run: Run, found: Examination, is_required: bool) -> Entry:
    name, tally = found.function.name, found.tally
    outcome, label = _outcome(run, found, is_required)
    errors = tuple((size / 2, tally.curve[size]) for size in sorted(tally.curve))
    rule = (
        run.settings.rule.for_single_precision() if found.is_single_precision else run.settings.rule
    )
    return Entry(
        name,
        name,
        outcome,
        label,
        scope=_scope(found),
        cases=tally.valid.cases + tally.invalid_cases,
        failure=_too_little(tally) if outcome == "undecided" else failure_of(run, found),
        facts=tuple(_facts(found)) if tally.valid.cases else (),
        tables=_tables(found),
        curve=ErrorCurve(errors, _tolerance_in_ulps(rule)) if errors else None,
        data=_data(found),
    )
