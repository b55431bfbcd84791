"""What a check says beside its verdict on each function."""

from collections import Counter
from collections.abc import Iterator

from oracle.conformance.baselines.accepted import AcceptedFunction, bands_together
from oracle.conformance.search.findings import Examination, Run
from oracle.conformance.search.parts import BASIC, SEARCH
from oracle.conformance.search.renewal import accepted_baseline, gains
from oracle.conformance.search.settings import BASIC_ONLY
from oracle.exact.half_integers import half_text
from oracle.files.display import counted, listed, shortened
from oracle.reporting.check.failures import example_text, objections
from oracle.reporting.check.headline import domain

_MOST_REASONS, _LONGEST_REASON = 3, 100
_MOVING_UP = {
    1: "so only the basic cases of its release ran, with no search and no newer function",
    2: "which counts failures, so a new one can hide among mended ones",
}


def _reasons(found: Examination) -> str:
    counts = Counter(dict(sorted(found.profile.reasons.items())))
    reasons = [shortened(r, _LONGEST_REASON) for r, _ in counts.most_common(_MOST_REASONS) if r]
    return f" ({'; '.join(reasons)})" if reasons else ""


def _newly_accepted(found: Examination, before: AcceptedFunction | None) -> Iterator[str]:
    yield from (f"newly accepted. {example_text(each)}" for each in found.regressions)
    yield from (f"newly accepted: {text}." for text in objections(found))
    settings = found.assignment.settings
    if before and not settings.calls:
        top = settings.reach(found.function)[0]
        if any(band.high > top for band in bands_together(before.parts.values()).values()):
            yield f"newly accepted: nothing above j = {half_text(top)} is checked any more."


def _improvements(found: Examination) -> str:
    better = list(gains(found))
    if stale := found.stale:
        better.append(f"{len(stale):,} stale, as they no longer fail: {listed(stale, 3)}")
    return "; ".join(better)


def _on_the_baseline(found: Examination) -> Iterator[str]:
    settings, better = found.assignment.settings, _improvements(found)
    before = settings.baseline.functions.get(found.function.name)
    if before and before.options != found.assignment.options and not settings.calls:
        yield (
            f"the baseline was written with other cases ({before.options or 'the defaults'}), "
            "so it is compared band by band, and not case by case."
        )
    if settings.accept:
        yield from _newly_accepted(found, before)
        if better:
            yield f"better than before: {better}."
    elif better and not found.is_worse:
        yield f"better than the baseline: {better}. --update-baseline keeps it so."


def _on_a_function(found: Examination) -> Iterator[str]:
    profile, whole = found.profile, found.profile.whole
    if whole.declined and whole.answered:
        cases = counted(whole.answered + whole.declined, "valid case")
        yield f"its domain holds {whole.answered:,} of {cases}{domain(found)}{_reasons(found)}."
    elif whole.declined:
        yield f"every valid case was declined{_reasons(found)}."
    if idle := [p.name for p in found.parts if whole.answered and not p.profile.whole.answered]:
        yield f"nothing was judged in the part {listed(idle)}."
    if profile.changed_input:
        yield f"changed its input in {counted(profile.changed_input, 'call')}."
    yield from _on_the_baseline(found)


def essentials(run: Run) -> Iterator[str]:
    yield from run.notes
    yield from run.greeting.doubts()
    for name, found in run.examinations.items():
        yield from (f"{name}: {note}" for note in _on_a_function(found))
    if run.settings.accept and not run.unfinished:
        for name in sorted(run.settings.baseline.names() - accepted_baseline(run).names()):
            yield f"{name}: newly accepted: it is no longer checked."
        yield f"The baseline {run.settings.baseline_file} now holds this profile."


def fine_print(run: Run) -> Iterator[str]:
    for name, found in run.examinations.items():
        profile = found.profile
        if (declined := sum(profile.reasons.values())) and not profile.whole.declined:
            yield f"{name}: {counted(declined, 'invalid case')} declined{_reasons(found)}."
        if caveat := found.function.caveat(found.tested_to or 0):
            yield f"{name}: {caveat}"
    yield from (f"The adapter says: {note}" for note in run.greeting.notes)


def _cut_short(found: Examination) -> Iterator[str]:
    cuts, search = found.cuts, found.cuts.get(SEARCH)
    if thinned := [part for part, cut in cuts.items() if cut.is_thinned]:
        yield f"fewer cases in {', '.join(thinned)}"
    if search and search.reach is not None:
        yield f"too few to count above j = {half_text(found.tested_to or 0)}"
    if search and search.dimension is not None:
        yield f"too few to count for coupled spins above dimension {search.dimension}"
    if any(cut.lacked_memory for cut in cuts.values()):
        yield "it ran out of memory"


def _on_an_old_baseline(run: Run) -> Iterator[str]:
    old, examined = run.settings.baseline.earlier, run.examinations.values()
    if old and any(e.assignment.old_baseline(p.name) for e in examined for p in e.parts):
        why = _MOVING_UP[2 if run.is_of_a_table or run.settings.calls else old.version]
        yield f"The baseline is of version {old.version}, {why}."
        yield "To move up, run once with --update-baseline."


def _on_the_range(run: Run) -> Iterator[str]:
    if BASIC_ONLY in run.settings.cuts:
        yield "Only the basic cases ran."
    short: dict[str, list[str]] = {}
    for name, found in run.examinations.items():
        top, reason = run.settings.reach(found.function, found.assignment.part_names() == [BASIC])
        if reason:
            short.setdefault(f"j = {half_text(top)} ({reason})", []).append(name)
    for place, names in short.items():
        yield f"Stopped short of --max-j, at {place}: {', '.join(names)}."


def _on_the_clock(run: Run) -> Iterator[str]:
    cuts = {name: "; ".join(_cut_short(found)) for name, found in run.examinations.items()}
    if slow := [f"{name} ({text})" for name, text in cuts.items() if text]:
        yield f"The search was cut for time in {', '.join(slow)}."
        if run.settings.baseline.functions and not run.settings.cuts:
            yield "A baseline repeats its cuts; --update-baseline --cut none lifts them."


def shortfalls(run: Run) -> Iterator[str]:
    """Whatever was asked for, or is usual, and was not done."""
    yield from _on_an_old_baseline(run)
    if not (run.is_of_a_table or run.settings.calls):
        yield from _on_the_range(run)
        yield from _on_the_clock(run)
