"""What a check says about the failures of one function, and how to repeat them."""

import math
import shlex
from collections.abc import Iterable, Iterator, Sequence

from oracle.conformance.baselines.accepted import bands_together
from oracle.conformance.baselines.gate import span_text
from oracle.conformance.judging.block import band_of
from oracle.conformance.judging.failures import Failures
from oracle.conformance.search.examiner import MOST_ALLOWED
from oracle.conformance.search.findings import Examination, Run
from oracle.conformance.search.parts import BASIC
from oracle.conformance.search.renewal import lost_shapes
from oracle.conformance.search.settings import NO_CUT, Settings
from oracle.exact.half_integers import half_text
from oracle.files.display import counted, listed
from oracle.reporting.model import Failure

_LONGEST_CASE = 110  # A longer call would not fit on a line.
_KINDS_SHOWN = 3  # with an example; the files have one of every kind
_NAMES = {"non_finite": "NaN or infinity", "malformed": "no number", "lost_digits": "fewer digits"}


def case_options(settings: Settings, examinations: Iterable[Examination]) -> list[str]:
    """The options, but for --only and --shard, that run the same cases on any machine."""
    cuts = [cut for cut in settings.cuts if "=" not in cut]
    for found in examinations:
        cuts += [f"{found.function.name}:{part}={cut.counts}" for part, cut in found.cuts.items()]
    if any("=" in cut for cut in cuts) and NO_CUT not in cuts:
        cuts.append(NO_CUT)  # so that a slower machine cuts nothing else
    calls = [word for call in settings.calls for word in ("--case", call)]
    return calls + settings.selection_options() + [word for cut in cuts for word in ("--cut", cut)]


def _reproducer(run: Run, found: Examination, worst: Failures | None) -> str:
    settings, words = run.settings, ["spin-oracle", "check", *run.source.options]
    is_single = worst and worst.is_failure and worst.example.fails_alone and not run.is_of_a_table
    if worst and is_single and len(worst.example.call) <= _LONGEST_CASE:
        words += ["--case", worst.example.call]
        words += ["--input-ulps", "0"] if found.assignment.is_pinned(BASIC) else []
    else:
        words += [] if settings.calls else ["--only", found.function.name]
        words += case_options(settings, [found])
        if settings.baseline_file:
            words += ["--baseline", str(settings.baseline_file)]
    return shlex.join(words + settings.judging_options(found.assignment.translation.names))


def kind_text(failures: Failures) -> str:
    name = _NAMES.get(failures.kind, failures.kind.replace("_", " "))
    where = f"from j = {half_text(failures.onset)}" if failures.is_valid else "on invalid input"
    return f"{name}, {counted(failures.count, 'case')} {where}"


def example_text(failures: Failures) -> str:
    text, example = kind_text(failures), failures.example
    alone = "" if example.fails_alone else " It is right as the first call of a process."
    return f"{text[0].upper()}{text[1:]}: {example.description}.{alone}"


def is_past_promise(found: Examination) -> bool:
    """Whether every failure on valid input lies beyond the j that the library promises."""
    promised = found.assignment.greeting.promised_j.get(found.function.name, math.inf)
    onsets = [each.onset / 2 for each in found.failures if each.is_valid]
    return bool(onsets) and min(onsets) > promised


def objections(found: Examination) -> list[str]:
    """What is worse than the baseline, other than single cases."""
    lost = lost_shapes(found)
    texts = ([f"it is no longer called with {listed(lost)}"] if lost else []) + found.objections
    if (more := len(texts) - _KINDS_SHOWN) > 0:
        return [
            *texts[: _KINDS_SHOWN - 1],
            f"{texts[_KINDS_SHOWN - 1]}; and {more} more of the like",
        ]
    return texts


def _kinds(failures: Sequence[Failures]) -> Iterator[str]:
    valid = [each for each in failures if each.is_valid]
    yield from map(example_text, valid[:_KINDS_SHOWN])
    if rest := valid[_KINDS_SHOWN:]:
        yield f"Also {'; '.join(map(kind_text, rest))}."
    if invalid := [each for each in failures if not each.is_valid]:
        yield (
            f"Invalid input, which breaks a selection rule, must give 0 or an error; "
            f"{counted(sum(each.count for each in invalid), 'case')} did not: "
            f"{invalid[0].example.description}. If it is out of scope, add --convention valid-only."
        )


def _against_the_baseline(found: Examination) -> Iterator[str]:
    yield "Worse than the baseline:"
    yield from _kinds(found.regressions)
    yield from (f"{text[0].upper()}{text[1:]}." for text in objections(found))
    accepted = found.assignment.settings.baseline.functions.get(found.function.name)
    losses = [each for each in found.regressions if each.kind in ("imprecise", "lost_digits")]
    if accepted and losses:
        band = bands_together(accepted.parts.values()).get(band_of(losses[0].onset))
        if band and band.digits is not None:
            yield f"For {span_text(band)}, the baseline has {counted(int(band.digits), 'digit')}."


def _remarks(found: Examination) -> Iterator[str]:
    valid = [each for each in found.failures if each.is_valid]
    if estimated := sum(each.within_estimate for each in valid):
        yield f"{estimated:,} of the errors are within the implementation's own estimate."
    promised = found.assignment.greeting.promised_j.get(found.function.name, math.inf)
    if past := [kind_text(each).partition(",")[0] for each in valid if each.onset / 2 > promised]:
        which = (
            "All of this lies"
            if len(past) == len(valid)
            else f"Each {' and '.join(past)} case lies"
        )
        yield f"{which} past j = {promised:g}, which is as far as it promises accuracy."
    if found.stopped_by:
        plural = {"hang": "hangs", "crash": "crashes"}[found.stopped_by]
        yield f"After {MOST_ALLOWED[found.stopped_by]} {plural} the other cases were not run."
    if left_out := sum(part.invalid_not_run for part in found.parts):
        yield f"After many crashes or hangs, invalid cases left out: {left_out:,}."
    yield from found.diagnosis.remarks


def failure_of(run: Run, found: Examination) -> Failure | None:
    """Its case and its command are those of the gravest kind."""
    baseline = run.settings.baseline
    is_known = baseline.earlier or found.function.name in baseline.functions
    if is_known and not run.settings.accept and (found.regressions or objections(found)):
        lines, worst = _against_the_baseline(found), next(iter(found.regressions), None)
    elif found.failures:
        lines, worst = _kinds(found.failures), found.failures[0]
    else:
        return None
    return Failure(
        "\n".join([*lines, *_remarks(found)]),
        tuple(zip(found.function.parameters, worst.example.texts, strict=True)) if worst else (),
        found.diagnosis.cause,
        _reproducer(run, found, worst),
    )
