"""The result of a check, as a Report."""

import shlex
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from oracle.conformance.calls.case import function_of
from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.search import shards
from oracle.conformance.search.parts import selection
from oracle.conformance.search.run import Examination, Run, chosen_functions
from oracle.exact.half_integers import half_text
from oracle.files.display import counted, listed
from oracle.reporting.conformance_entries import absent_entry, examined_entry
from oracle.reporting.conformance_failures import case_options
from oracle.reporting.model import Entry, Report
from oracle.reporting.versions import versions

_PINNED = (
    "The baseline is of version 1, so only the basic cases of its release ran, with no search and "
    "no newer function: run all of it once with --update-baseline to move up."
)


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


def _notes_on(found: Examination, run: Run) -> Iterator[str]:
    tally, settings = found.tally, run.settings
    if declined := sum(tally.declined.values()):
        total = declined + tally.valid.cases + tally.invalid_cases
        start = f", from {tally.first_declined[1]}" if tally.first_declined else ", all invalid"
        reasons = [
            reason
            for reason, _ in Counter(dict(sorted(tally.declined.items()))).most_common(3)
            if reason
        ]
        why = f" ({'; '.join(reasons)})" if reasons else ""
        share = f"{declined:,} of {counted(total, 'case')}"
        yield f"{share} declined as outside the implementation's domain{start}{why}."
    if caveat := found.function.caveat(tally.valid.high):
        yield caveat
    if idle := [part for part, count in tally.parts.items() if not count and tally.valid.cases]:
        yield f"nothing was judged in the part {listed(idle)}."
    if hidden := [
        counted(tally.tolerated[fault], fault.replace("_", " "))
        for fault in ("wrong_sign", "false_zero")
        if tally.tolerated.get(fault)
    ]:
        yield (
            f"{' and '.join(hidden)} passed as being within the tolerance; "
            "--atol 0 --input-ulps 0 would fail them."
        )
    if tally.changed_input:
        yield f"changed its input in {counted(tally.changed_input, 'call')}."
    stale = sorted(tally.reached - tally.still_failing)
    if stale and not (settings.accept or settings.shard):
        yield (
            f"stale in the baseline, as they no longer fail ({len(stale):,}): {listed(stale)}. "
            "Remove them with --update-baseline."
        )
    if tally.shrunk_groups:
        yield (
            f"stale in the baseline, as fewer cases fail: {counted(tally.shrunk_groups, 'group')}. "
            "Renew it with --update-baseline."
        )
    groups = (group for group in settings.baseline.groups if group.function == found.function.name)
    others = set(map(settings.baseline.selection_of, groups)) - {selection(settings)}
    if others and not settings.accept:
        options = "; ".join(sorted(each or "the defaults" for each in others))
        yield (
            f"the baseline was written with other cases ({options}), "
            "so its groups are compared by their share of failures, not by their count."
        )


def _notes(run: Run) -> Iterator[str]:
    settings = run.settings
    yield from run.notes
    yield from run.greeting.doubts()
    for name, found in run.examinations.items():
        yield from (f"{name}: {note}" for note in _notes_on(found, run))
    yield from (f"The adapter says: {note}" for note in run.greeting.notes)
    reached = {each for found in run.examinations.values() for each in found.tally.reached}
    unseen = [
        k
        for k in settings.baseline.failures
        if k not in reached and function_of(k) in run.examinations
    ]
    if unseen and not (settings.shard or settings.calls or settings.accept):
        yield f"Entries of the baseline that this run did not reach: {len(unseen):,}."
    if settings.accept and not run.unfinished:
        known = run.accepted_baseline()
        grouped = sum(group.count for group in known.groups)
        more = f", and {grouped:,} in {counted(len(known.groups), 'group')}" * bool(grouped)
        calls = counted(len(known.failures), "failing call")
        yield f"The baseline {settings.baseline_file} now holds {calls}{more}."


def shortfalls(run: Run) -> Iterator[str]:
    """Whatever was asked for, or is usual, and was not done."""
    settings, is_table = run.settings, run.source.options[0] == "--results"
    if is_table or settings.calls:
        return
    if settings.is_pinned:
        yield _PINNED
    elif settings.is_basic_only:
        yield "Only the basic cases ran."
    short: dict[str, list[str]] = {}
    for name, found in run.examinations.items():
        top, reason = settings.reach(found.function, settings.is_basic_only)
        if reason:
            short.setdefault(f"j = {half_text(top)} ({reason})", []).append(name)
    for place, names in short.items():
        yield f"Stopped short of --max-j, at {place}: {', '.join(names)}."
    slow = []
    for name, found in run.examinations.items():
        cuts = found.tally.cuts.values()
        stops = dict.fromkeys(stop for cut in cuts for stop in cut.stops)
        texts = [f"fewer cases from {cut.thinned}" for cut in cuts if cut.thinned][:1]
        texts += [f"no new case from {stop}" for stop in stops]
        slow += [f"{name} ({'; '.join(texts)})"] * bool(texts)
    if slow:
        yield f"The search was cut for time in {', '.join(slow)}."


def _summary(entries: Sequence[Entry], run: Run) -> str:
    outcomes = Counter(entry.outcome for entry in entries)
    judged = len(entries) - outcomes["skipped"]
    if not outcomes["pass"] + outcomes["fail"]:
        return (
            "Next to nothing was judged, which is no pass."
            if any(e.cases for e in entries)
            else "Nothing was judged, which is no pass."
        )
    known = sum(entry.data["known_failures"] for entry in entries)
    rule = run.settings.rule
    if not any(found.function.has_real_inputs for found in run.examinations.values()):
        rule = replace(rule, input_ulps=0)
    singles = [n for n, e in run.examinations.items() if e.is_single_precision]
    rules = [str(rule)] * (len(singles) < len(run.examinations))
    if singles:
        single = replace(run.settings.rule.for_single_precision(), input_ulps=rule.input_ulps)
        rules.append(f"in single precision ({', '.join(singles)}), {single}")
    return (
        f"{outcomes['pass']} of {counted(judged, 'function')} passed, on "
        f"{counted(sum(entry.cases for entry in entries), 'case')}"
        + (f", of which {known:,} failed as the baseline knows" if known else "")
        + f"; {'; '.join(rules)}."
    )


def _entries(run: Run) -> Iterator[Entry]:
    settings = run.settings
    # A function that has a baseline, and is then renamed or lost, must not pass by its absence.
    expected = set() if settings.accept else settings.baseline.names()
    chosen = [function.name for function in chosen_functions(run.greeting, settings)]
    for name in settings.only or FUNCTIONS:
        is_required = bool(settings.only) or name in expected
        if name in run.examinations:
            yield examined_entry(run, run.examinations[name], is_required)
        elif name in run.unfinished:
            yield absent_entry(name, "undecided", "not finished")
        elif name in chosen:
            yield absent_entry(name, "skipped", "in other shards")
        elif name in run.greeting.functions:
            yield absent_entry(name, "skipped", "not run, as the baseline is of version 1")
        elif is_required:
            why = "It was asked for, or is in the baseline, but is not offered."
            yield absent_entry(name, "undecided", "not offered", why)
        elif not FUNCTIONS[name].entry:
            yield absent_entry(name, "skipped", "not offered")


def report_of(run: Run) -> Report:
    settings, source = run.settings, run.source
    entries = tuple(_entries(run))
    summary = " ".join([_summary(entries, run), *shortfalls(run)])
    if settings.is_one_of_several_shards and all(entry.outcome == "skipped" for entry in entries):
        # Its CI job must not fail for being idle. Only the merged shards have the verdict.
        entries += (absent_entry("shard", "pass", "nothing to judge fell to it"),)
        summary = "Nothing to judge fell to this shard."
    if settings.is_one_of_several_shards:
        summary += " The verdict on the whole comes from `spin-oracle report` on all the shards."
    version = run.greeting.version
    name = f"{source.name} {version}" if version else source.name
    return Report(
        command="check",
        title=f"Check of {name}"
        + (", shard {}/{}".format(*settings.shard) if settings.shard else ""),
        summary=summary,
        invocation=_invocation(run),
        versions=({source.name: version} if version else {}) | versions(),
        entries=entries,
        seed=settings.seed if source.options[0] != "--results" else None,
        subject=source.name,
        notes=tuple(_notes(run)),
        data={
            "tolerance": {
                name: bound and float(bound) for name, bound in vars(settings.rule).items()
            },
            "shard": settings.shard and list(settings.shard),
        }
        | ({"transcript": shards.record(run)} if settings.shard and not run.unfinished else {}),
    )
