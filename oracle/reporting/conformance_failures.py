"""What a check says about the failures of one function, and how to repeat them."""

import math
import shlex
from collections.abc import Iterable, Iterator

from oracle.conformance.judging.tally import Example, Failures, Tally
from oracle.conformance.search.parts import MOST_ALLOWED
from oracle.conformance.search.run import SMALL_SIZE, Examination, Run
from oracle.conformance.search.settings import BASIC_ONLY, NO_CUT, Settings
from oracle.exact.half_integers import half_text
from oracle.files.display import counted
from oracle.reporting.model import Failure

_LONGEST_CASE, _LONGEST_SHOWN = 2000, 160


def case_options(settings: Settings, examinations: Iterable[Examination]) -> list[str]:
    """The options, but for --only and --shard, that run the same cases on any machine."""
    cuts = [cut for cut in settings.cuts if "=" not in cut]
    for found in examinations:
        cuts += [f"{found.function.name}:{part}={c.counts}" for part, c in found.tally.cuts.items()]
    if any("=" in cut for cut in cuts) and NO_CUT not in cuts:
        cuts.append(NO_CUT)  # so that a slower machine cuts nothing else
    calls = [word for call in settings.calls for word in ("--case", call)]
    return calls + settings.selection_options() + [word for cut in cuts for word in ("--cut", cut)]


def _reproducer(run: Run, found: Examination, example: Example) -> str:
    settings = run.settings
    words = ["spin-oracle", "check", *run.source.options]
    is_exceeded_group = not example.is_new and found.tally.grown
    if (
        words[2] == "--results"
        or not example.fails_alone
        or is_exceeded_group
        or len(example.call) >= _LONGEST_CASE
    ):
        words += ["--only", found.function.name] * (not settings.calls)
        words += case_options(settings, [found]) + ["--cut", BASIC_ONLY] * settings.is_pinned
    else:
        words += ["--case", example.call]
    return shlex.join(words + settings.judging_options(found.conventions))


def _name(kind: Failures) -> str:
    return kind.fault.replace("_", " ")


def _shown(example: Example) -> str:
    if len(example.call) <= _LONGEST_SHOWN:
        return example.call
    return f"{example.call.partition('(')[0]} for the spins {example.texts[0]}"


def _counts(tally: Tally, is_valid: bool) -> str:
    kinds = [kind for kind in tally.kinds if kind.is_valid == is_valid]
    cases = counted(tally.valid.cases if is_valid else tally.invalid_cases, "case")
    if not kinds:
        return f"all {cases} passed"
    each = (
        f"{f'{kind.count:,}' if kind.count else 'in shrinking,'} {_name(kind)} "
        f"from j = {half_text(kind.onset)}"
        for kind in kinds
    )
    return f"{tally.failed(is_valid):,} of {cases} failed: {', '.join(each)}"


def is_past_promise(run: Run, found: Examination) -> bool:
    """Whether every failure on valid input lies beyond the j that the library promises."""
    promised = run.greeting.promised_j.get(found.function.name)
    onsets = [kind.onset / 2 for kind in found.tally.kinds if kind.is_valid]
    return promised is not None and bool(onsets) and min(onsets) > promised


def _on_valid_input(run: Run, found: Examination) -> Iterator[str]:
    tally = found.tally
    yield f"On valid input, {_counts(tally, True)}."
    if not (kinds := [kind for kind in tally.kinds if kind.is_valid]):
        return
    if tally.clean_to is None:
        yield "It fails from the smallest j judged."
    else:
        yield f"Nothing failed up to j = {half_text(tally.clean_to)}."
    worst = max(kinds, key=lambda kind: kind.largest_error or 0)
    if worst.largest_error and worst.example and worst.largest_at != worst.example.id:
        yield f"The largest error is {worst.largest_error:.3g}, at {worst.largest_at}."
    if estimated := sum(kind.within_estimate for kind in kinds):
        yield f"{estimated:,} of these errors are within the implementation's own estimate."
    promised = run.greeting.promised_j.get(found.function.name, math.inf)
    if past := [_name(kind) for kind in kinds if kind.onset / 2 > promised]:
        which = "All of this lies" if len(past) == len(kinds) else f"Each {' and '.join(past)} lies"
        yield f"{which} past j = {promised:g}, which is as far as it promises accuracy."


def _sentences(run: Run, found: Examination) -> Iterator[str]:
    tally = found.tally
    for is_valid in (True, False):
        kinds = [kind for kind in tally.kinds if kind.is_valid == is_valid]
        if is_valid:
            yield " ".join(_on_valid_input(run, found))
        elif kinds:
            yield (
                f"On invalid input, which breaks a selection rule, {_counts(tally, False)}. "
                "If such input is out of scope, say so with --convention valid-only."
            )
        for example in filter(None, (kind.example for kind in kinds)):
            alone = "" if example.fails_alone else " It is right as the first call of a process."
            yield f"  {_shown(example)} {example.description}.{alone}"
    if 0 < tally.new_failures < tally.failed(True) + tally.failed(False) or tally.grown:
        yield f"New, or worse than in the baseline: {tally.new_failures:,}."
    yield from (f"  {text}." for text in tally.grown)
    if tally.stopped_by:
        plural = {"hang": "hangs", "crash": "crashes"}[tally.stopped_by]
        yield f"After {MOST_ALLOWED[tally.stopped_by]} {plural} the other cases were not run."
    if tally.invalid_not_run:
        yield f"After many crashes or hangs, invalid cases left out: {tally.invalid_not_run:,}."
    if found.partial_diagnosis:
        yield (
            f"No one cause explains all the answers. Of those up to j = {SMALL_SIZE // 2} alone: "
            f"{found.partial_diagnosis}"
        )


def failure_of(run: Run, found: Examination) -> Failure | None:
    """Its case and its command are those of the worst kind."""
    if not (example := next(filter(None, (kind.example for kind in found.tally.kinds)), None)):
        return None
    return Failure(
        "\n".join(_sentences(run, found)),
        tuple(zip(found.function.parameters, example.texts, strict=True)),
        found.diagnosis,
        _reproducer(run, found, example),
    )
