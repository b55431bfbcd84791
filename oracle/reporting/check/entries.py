"""What a check says about each function."""

from collections.abc import Iterator

from oracle.conformance.judging.profile import Cell, total
from oracle.conformance.judging.regions import named_regions
from oracle.conformance.judging.translation import SINGLE_PRECISION
from oracle.conformance.search.findings import Examination, Run
from oracle.conformance.search.parts import SEARCH
from oracle.conformance.transport.child import SHAPES
from oracle.exact.half_integers import half_text
from oracle.files.display import counted, listed
from oracle.reporting.check import fields, headline
from oracle.reporting.check.failures import example_text, failure_of, is_past_promise, objections
from oracle.reporting.model import Entry, Failure, Outcome, Table


def absent_entry(name: str, outcome: Outcome, label: str, why: str | None = None) -> Entry:
    failure = Failure(why) if why else None
    return Entry(name, name, outcome, label, failure=failure, data=dict(fields.NOTHING_JUDGED))


def _shortcoming(run: Run, found: Examination) -> str | None:
    """Why a function that is right so far is no pass."""
    whole = found.profile.whole
    if run.settings.is_one_of_several_shards and whole.answered:
        return None
    if not found.shows_something:
        if not found.profile.some_values:
            return "No case with a value other than 0 was judged."
        return (
            f"Of {counted(whole.answered + whole.declined, 'valid case')}, it gave a single value."
        )
    if found.reach is not None and not found.tested_to and found.assignment.is_timed(SEARCH):
        return "It is too slow for enough cases at any j above 0; --cut none waits for them all."
    return None


def _label_of_a_failure(found: Examination) -> str:
    if found.regressions and not any(each.is_valid for each in found.regressions):
        return "fails on invalid input only"
    is_past = is_past_promise(found) and all(each.is_failure for each in found.regressions)
    return "fails past its promised range" if is_past else "fail"


def _outcome(run: Run, found: Examination, is_required: bool) -> tuple[Outcome, str]:
    is_worse = (found.regressions or objections(found)) and not run.settings.accept
    # A function cut short by crashes has cases that nobody judged, whatever the baseline says.
    if is_worse or found.stopped_by:
        return "fail", _label_of_a_failure(found)
    if not _shortcoming(run, found):
        return "pass", "known failures" if found.failures else "pass"
    if found.profile.some_values:
        return "undecided", "next to nothing judged"
    is_missed = is_required and not run.settings.is_one_of_several_shards
    return "undecided" if is_missed else "skipped", "nothing judged"


def _scope(found: Examination) -> str:
    if found.tested_to is None:
        return ""
    cuts = found.cuts.values()
    remarks = {
        "part declined": found.profile.whole.declined,
        "cut for time": any(c.is_thinned or (c.reach, c.dimension) != (None, None) for c in cuts),
        "single precision": SINGLE_PRECISION.name in found.assignment.translation.names,
    }
    said = ", ".join(remark for remark, holds in remarks.items() if holds)
    return f"tested to j = {half_text(found.tested_to)}" + (f" ({said})" if said else "")


def _regions(found: Examination) -> list[tuple[str, str, Cell]]:
    bands = found.profile.regions.values()
    return [
        (*names, total(band[number] for band in bands if number in band))
        for number, names in enumerate(named_regions(found.function))
    ]


def _facts(found: Examination) -> Iterator[tuple[str, str]]:
    profile, whole, regions = found.profile, found.profile.whole, _regions(found)
    yield (
        "Valid cases",
        f"{whole.answered:,}: {whole.gross:,} grossly wrong, {whole.imprecise:,} imprecise",
    )
    if profile.values > whole.answered:
        yield "Values in them", f"{profile.values:,}"
    if profile.invalid_cases:
        failed = sum(each.count for each in found.failures if not each.is_valid)
        yield "Invalid cases", f"{profile.invalid_cases:,}, of which {failed:,} failed"
    if tails := headline.tails(whole):
        yield "In the tails", tails
    if shapes := [
        f"{p.name} ({p.profile.whole.answered:,})" for p in found.parts if p.name in SHAPES
    ]:
        yield "Shapes of call", ", ".join(shapes)
    covered = f"{sum(bool(cell.answered) for *_, cell in regions)} of {len(regions)}"
    yield "Regions covered", f"{covered}, and {counted(len(profile.pairs), 'pair')} of them"
    for title, is_declined in (("Regions declined", True), ("Regions left out", False)):
        empty = (each for each in regions if not each[2].answered)
        if names := [f"{a} {r}" for a, r, cell in empty if bool(cell.declined) == is_declined]:
            yield title, listed(names, 12)


def _tables(found: Examination) -> Iterator[Table]:
    if len(found.failures) > 1:
        rows = tuple((example_text(each),) for each in found.failures)
        yield Table("Each kind of failure", ("The simplest case",), rows)
    header = ("Region", "Digits", "Right", "Imprecise", "Grossly wrong", "Declined")
    by_region = tuple(
        (
            f"{aspect} {region}",
            "-" if cell.digits is None else str(int(cell.digits)),
            *(f"{count:,}" for count in (cell.right, cell.imprecise, cell.gross, cell.declined)),
        )
        for aspect, region, cell in _regions(found)
        if cell.answered + cell.declined
    )
    yield Table("By region", header, by_region)


def examined_entry(run: Run, found: Examination, is_required: bool) -> Entry:
    name, answered = found.function.name, found.profile.whole.answered
    outcome, label = _outcome(run, found, is_required)
    why = _shortcoming(run, found) if outcome == "undecided" else None
    return Entry(
        name,
        name,
        outcome,
        label,
        scope=_scope(found),
        cases=answered + found.profile.invalid_cases,
        failure=Failure(why) if why else failure_of(run, found),
        facts=tuple(_facts(found)) if answered else (),
        tables=tuple(_tables(found)) if answered else (),
        curve=fields.curve(found),
        profile=headline.bands(found) if answered else (),
        data={"brief": headline.headline(found)} | fields.of(found, _regions(found)),
    )
