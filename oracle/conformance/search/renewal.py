"""The baseline that a run would write, and how the run compares with the present one as a whole."""

from collections.abc import Iterator
from dataclasses import replace

from oracle.conformance.baseline_file import Baseline
from oracle.conformance.baselines.accepted import AcceptedFunction, AcceptedPart, bands_together
from oracle.conformance.baselines.gate import GIVEN, improvements
from oracle.conformance.search.findings import Examination, Run
from oracle.conformance.search.settings import BASIC_ONLY
from oracle.conformance.transport.child import SHAPES


def _renewed(found: Examination, before: AcceptedFunction | None) -> AcceptedFunction:
    settings, options = found.assignment.settings, found.assignment.options
    parts = {part.name: part.accepted for part in found.parts if part.accepted}
    if settings.calls:
        before = before or AcceptedFunction(options, {})
        old, new = before.parts.get(GIVEN, AcceptedPart()), parts[GIVEN]
        given = AcceptedPart(bands_together([old, new]), old.listed | new.listed)
        return replace(before, parts=before.parts | {GIVEN: given})
    if before and before.options == options and (settings.shard or BASIC_ONLY in settings.cuts):
        parts = before.parts | parts
    return AcceptedFunction(options, dict(sorted(parts.items())))


def accepted_baseline(run: Run) -> Baseline:
    """What was found, and what the earlier baseline says of all that was not run."""
    settings, before = run.settings, run.settings.baseline
    renewed = {
        name: _renewed(found, before.functions.get(name))
        for name, found in run.examinations.items()
        if found.profile.whole.answered or settings.calls or settings.shard
    }
    if settings.only or settings.shard:
        kept = {
            name: each for name, each in before.functions.items() if name not in run.examinations
        }
        return replace(before, functions=kept | renewed)
    return Baseline(renewed)  # This is how a function that is no longer offered leaves it.


def gains(found: Examination) -> Iterator[str]:
    assignment = found.assignment
    same = [p for p in found.parts if assignment.has_the_cases_of_the_baseline(p.name)]
    if same:
        before = assignment.settings.baseline.functions[found.function.name].parts
        now = bands_together(part.accepted for part in same if part.accepted)
        yield from improvements(bands_together(before[part.name] for part in same), now)


def lost_shapes(found: Examination) -> list[str]:
    """The shapes of call that the baseline has, and the implementation no longer declares."""
    name, assignment = found.function.name, found.assignment
    before = assignment.settings.baseline.functions.get(name)
    if not before or assignment.settings.calls:
        return []
    declared = assignment.greeting.call_shapes.get(name, ())
    return [part for part in before.parts if part in SHAPES and part not in declared]
