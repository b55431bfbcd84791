"""The result of a check, as a Report."""

import shlex
from collections import Counter
from collections.abc import Iterator, Sequence

from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.judging.baseline import function_of
from oracle.conformance.search import shards
from oracle.conformance.search.run import Run
from oracle.errors import InputError
from oracle.files.display import counted
from oracle.reporting.conformance_entries import absent_entry, examined_entry, listed
from oracle.reporting.model import Entry, Report
from oracle.reporting.versions import versions


def _invocation(run: Run) -> str:
    settings = run.settings
    words = ["spin-oracle", "check", *run.source.options]
    if settings.only and not settings.calls:
        words += ["--only", ",".join(settings.only)]
    words += settings.suite_options() + settings.judging_options(settings.conventions)
    if settings.baseline_file:
        words += ["--baseline", str(settings.baseline_file)]
    return shlex.join(words)


def _notes(run: Run) -> Iterator[str]:
    yield from run.notes
    yield from run.greeting.misspellings()
    for name, found in run.examinations.items():
        if declined := found.unsupported:
            total = len(declined) + found.errors.cases
            valid = [case for case in declined if case.is_valid] or declined
            yield (
                f"{name}: {len(declined):,} of {counted(total, 'case')} declined as outside the "
                f"implementation's domain, from {min(valid, key=lambda case: case.complexity).id}."
            )
        if hidden := [
            counted(found.tolerated[fault], fault.replace("_", " "))
            for fault in ("wrong_sign", "false_zero")
            if found.tolerated[fault]
        ]:
            yield (
                f"{name}: {' and '.join(hidden)} passed as being within the tolerance; "
                "--atol 0 would fail them."
            )
        if found.changed_input:
            yield f"{name}: changed its input in {counted(found.changed_input, 'call')}."
        if found.passing and not run.settings.accept:
            yield (
                f"{name}: stale in the baseline, as they no longer fail ({len(found.passing):,}): "
                f"{listed(sorted(found.passing))}. Remove them with --update-baseline."
            )
    unseen = Counter(map(function_of, run.settings.baseline))
    for name, found in run.examinations.items():
        unseen[name] -= len(found.passing) + len(found.failing.keys() & run.settings.baseline)
    if unseen.total() and not (run.settings.shard or run.settings.calls):
        yield f"Entries of the baseline that this run did not reach: {unseen.total():,}."
    if run.settings.accept:
        known = counted(len(run.accepted_baseline()), "failing call")
        yield f"The baseline {run.settings.baseline_file} now holds {known}."


def _summary(entries: Sequence[Entry], run: Run) -> str:
    outcomes = Counter(entry.outcome for entry in entries)
    judged = len(entries) - outcomes["skipped"]
    if not outcomes["pass"] + outcomes["fail"]:
        return "Nothing was judged, which is no pass."
    known = sum(entry.data["known_failures"] for entry in entries)
    return (
        f"{outcomes['pass']} of {counted(judged, 'function')} passed, on "
        f"{counted(sum(entry.cases for entry in entries), 'case')}"
        + (f", of which {known:,} failed as the baseline knows" if known else "")
        + f"; {run.settings.tolerance}."
    )


def report_of(run: Run) -> Report:
    settings, source = run.settings, run.source
    # A function that has known failures, and is then renamed or lost, must not pass by its absence.
    expected = set() if settings.accept else set(map(function_of, settings.baseline))
    entries = tuple(
        examined_entry(run, run.examinations[name])
        if name in run.examinations
        else absent_entry(name, is_required=bool(settings.only) or name in expected)
        for name in FUNCTIONS
        if name in (settings.only or FUNCTIONS)
    )
    version = run.greeting.version
    name = f"{source.name} {version}" if version else source.name
    return Report(
        command="check",
        title=f"Check of {name}"
        + (", shard {}/{}".format(*settings.shard) if settings.shard else ""),
        summary=_summary(entries, run),
        invocation=_invocation(run),
        versions=({source.name: version} if version else {}) | versions(),
        entries=entries,
        seed=settings.seed if source.options[0] != "--results" else None,
        subject=source.name,
        notes=tuple(_notes(run)),
        data={
            "tolerance": dict(vars(settings.tolerance)),
            "shard": settings.shard and list(settings.shard),
        }
        | ({"transcript": shards.record(run)} if settings.shard else {}),
    )


def merge_shards(reports: Sequence[Report]) -> Report:
    """The report of the unsharded check. Missing, repeated or mismatched shards are refused."""
    if not reports or not all(report.data.get("shard") for report in reports):
        raise InputError("only the results of check --shard can be merged")
    return report_of(shards.merge([report.data["transcript"] for report in reports]))
