"""The report on a whole check."""

import shlex
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.search import shards
from oracle.conformance.search.findings import Run
from oracle.conformance.search.parts import BASIC
from oracle.conformance.search.run import assignments
from oracle.files.display import counted
from oracle.reporting.check import notes
from oracle.reporting.check.entries import absent_entry, examined_entry
from oracle.reporting.check.failures import case_options
from oracle.reporting.model import Entry, Report
from oracle.reporting.versions import versions


def _invocation(run: Run) -> str:
    settings = run.settings
    words = ["spin-oracle", "check", *run.source.options]
    if settings.only and not settings.calls:
        words += ["--only", ",".join(settings.only)]
    words += case_options(settings, run.examinations.values())
    words += ["--shard", "{}/{}".format(*settings.shard)] if settings.shard else []
    words += settings.judging_options(settings.conventions)
    if settings.baseline_file:
        words += ["--baseline", str(settings.baseline_file)]
    return shlex.join(words)


def _tolerances(run: Run) -> str:
    rules: dict[str, list[str]] = {}
    by_tolerance = Counter(found.tolerance for found in run.examinations.values())
    for tolerance, _ in by_tolerance.most_common():
        alike = [each.function for each in run.examinations.values() if each.tolerance == tolerance]
        has_inputs = any(function.has_real_inputs for function in alike)
        text = str(tolerance if has_inputs else replace(tolerance, input_ulps=0))
        rules[text] = [function.name for function in alike]
    usual, *others = rules
    return "; ".join([usual, *(f"for {', '.join(rules[text])}, {text}" for text in others)])


def _summary(entries: Sequence[Entry], run: Run) -> str:
    outcomes = Counter(entry.outcome for entry in entries)
    if not outcomes["pass"] + outcomes["fail"]:
        some = any(entry.cases for entry in entries)
        return f"{'Next to nothing' if some else 'Nothing'} was judged, which is no pass."
    known = sum(entry.data["known_failures"] for entry in entries)
    return (
        f"{outcomes['pass']} of {counted(len(entries) - outcomes['skipped'], 'function')} passed, "
        f"on {counted(sum(entry.cases for entry in entries), 'case')}"
        + (f", with {counted(known, 'failure')} that the baseline allows" if known else "")
        + f". Tolerance: {_tolerances(run)}."
    )


def _entries(run: Run) -> Iterator[Entry]:
    settings = run.settings
    # A function that has a baseline, and is then renamed or lost, must not pass by its absence.
    expected = set() if settings.accept else settings.baseline.names()
    chosen = assignments(run.greeting, settings)
    for name in settings.only or FUNCTIONS:
        is_required = bool(settings.only) or name in expected
        if name in run.examinations:
            yield examined_entry(run, run.examinations[name], is_required)
        elif name in run.unfinished:
            yield absent_entry(name, "undecided", "not finished")
        elif name in chosen and chosen[name].part_names():
            yield absent_entry(name, "skipped", "in other shards")
        elif name in chosen:
            yield absent_entry(name, "skipped", "not run, as the baseline is of version 1")
        elif is_required:
            why = "It was asked for, or is in the baseline, but is not offered."
            yield absent_entry(name, "undecided", "not offered", why)
        elif not FUNCTIONS[name].entry:
            yield absent_entry(name, "skipped", "not offered")


def _data(run: Run) -> dict[str, Any]:
    settings = run.settings
    old = next((e.assignment.old_baseline(BASIC) for e in run.examinations.values()), None)
    tolerance = old.tolerance(settings.tolerance) if old else settings.tolerance
    data = {
        "tolerance": {name: bound and float(bound) for name, bound in tolerance.bounds.items()},
        "shard": settings.shard and list(settings.shard),
    }
    is_mergeable = settings.shard and not run.unfinished
    return data | {"transcript": shards.record(run)} if is_mergeable else data


def report_of(run: Run) -> Report:
    settings, source, version = run.settings, run.source, run.greeting.version
    entries, fine_print = tuple(_entries(run)), tuple(notes.fine_print(run))
    summary = " ".join([_summary(entries, run), *notes.shortfalls(run)])
    if settings.is_one_of_several_shards:
        if all(entry.outcome == "skipped" for entry in entries):
            # Its CI job must not fail for being idle. Only the merged shards have the verdict.
            entries += (absent_entry("shard", "pass", "nothing to judge fell to it"),)
            summary = "Nothing to judge fell to this shard."
        summary += " The verdict on the whole comes from `spin-oracle report` on all the shards."
    title = f"Check of {source.name} {version}" if version else f"Check of {source.name}"
    return Report(
        command="check",
        title=title + (", shard {}/{}".format(*settings.shard) if settings.shard else ""),
        summary=summary,
        invocation=_invocation(run),
        versions=({source.name: version} if version else {}) | versions(),
        entries=entries,
        seed=None if run.is_of_a_table else settings.seed,
        subject=source.name,
        notes=(*notes.essentials(run), *fine_print),
        fine_print=fine_print,
        data=_data(run),
    )
