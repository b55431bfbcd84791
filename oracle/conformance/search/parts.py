"""The parts of the check of one function. Each runs in a fresh process of the implementation.

So neither the number of jobs nor a split into shards can change what is asked, or in what order.
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.case import Case, function_of
from oracle.conformance.calls.function import Function
from oracle.conformance.calls.values import wide_arithmetic
from oracle.conformance.judging.recorder import GIVEN, Observation, Recorder
from oracle.conformance.judging.screen import Verdicts
from oracle.conformance.judging.tally import Tally
from oracle.conformance.judging.translation import ANY_POLAR, Translation
from oracle.conformance.search.basic import suite
from oracle.conformance.search.inquiry import Inquiry, Probe
from oracle.conformance.search.pace import Pace
from oracle.conformance.search.plan import BATCH, LADDER, Flagged, Search, ShapeTrial, in_blocks
from oracle.conformance.search.settings import NO_CUT, Settings
from oracle.conformance.transport.child import SHAPES
from oracle.conformance.transport.greeting import Greeting
from oracle.conformance.transport.notation import read_call
from oracle.conformance.transport.protocol import Conversation
from oracle.conformance.transport.source import Source
from oracle.workers import Tell

BASIC, SEARCH = "basic", "search"
# These many end a part if the input was valid, and otherwise end its invalid cases.
MOST_ALLOWED = {"hang": 3, "crash": 100}
_CRASHES_ON_NEAR_MISSES = 10
_IN_BATCHES = ("arrays", "threads")
# What an implementation may take over a part: for the fixed cases, and for each unit of effort.
_SECONDS_FOR_FIXED_CASES = _SECONDS_FOR_EFFORT = 20.0
# A baseline's own cases should all run again, also on a slower machine.
_PATIENCE_WITH_A_BASELINE = 5
_UNTIMED_CHUNK = 256
_LARGEST_OPERATORS_IN_A_SHAPE = 20  # twice J; a batch of large matrices would take gigabytes


@dataclass(frozen=True)
class Part:
    """`evidence` holds the answers from which a diagnosis is made."""

    function: str
    name: str
    conventions: tuple[str, ...]
    tally: Tally
    evidence: list[Observation]


def part_names(function: Function, settings: Settings, greeting: Greeting) -> list[str]:
    shapes = greeting.call_shapes.get(function.name, ())
    if settings.calls:
        return [GIVEN, *shapes]
    if settings.is_basic_only:
        return [BASIC]
    strands = (f"{SEARCH}{strand}" for strand in range(2, math.ceil(settings.effort) + 1))
    return [BASIC, SEARCH, *strands, *shapes]


def selection(settings: Settings) -> str:
    return " ".join(settings.selection_options())


def recorder_for(
    translation: Translation, part: str, settings: Settings, keep_all: bool
) -> Recorder:
    tolerance = translation.tolerance(settings.rule)
    lists_all = bool(settings.calls) or settings.is_pinned
    return Recorder(
        translation.function,
        part,
        tolerance,
        settings.baseline,
        selection(settings),
        settings.accept,
        keep_all,
        lists_all,
    )


def concluded(
    recorder: Recorder, translation: Translation, probe: Probe, settings: Settings
) -> Part:
    name = recorder.function.name
    Inquiry(recorder, probe).add_examples()
    tally = recorder.finish(is_whole=not settings.calls)
    return Part(
        name,
        recorder.part,
        translation.names,
        tally,
        [] if recorder.part in SHAPES else recorder.evidence,
    )


class _Examiner:
    """Puts blocks of cases to the implementation, and has them recorded."""

    def __init__(
        self, conversation: Conversation, translation: Translation, recorder: Recorder, tell: Tell
    ) -> None:
        self._conversation, self._translation, self._recorder = conversation, translation, recorder
        self._function, self._tell = translation.function, tell
        self._shape = recorder.part if recorder.part in SHAPES else None
        self._upsets: Counter[tuple[bool, str]] = Counter()
        self._skips_invalid = False
        self._asked = 0

    def _ask(self, calls: Sequence[Arguments], shape: str | None) -> list[Answer]:
        """Answers to the first of the calls, as far as a crash or a hang."""
        function, translation = self._function, self._translation
        declined = list(map(translation.declined, calls))
        sent = [call for call, answer in zip(calls, declined, strict=True) if not answer]
        replies = []
        if sent:
            largest = max(sent, key=function.load)
            entries = (
                0 if function.gives_number else max(math.prod(function.shape(c)) for c in sent)
            )
            replies = self._conversation.ask_some(
                function.name,
                list(map(translation.send, sent)),
                function.patience(largest),
                entries,
                shape,
            )
        answers, pending = [], iter(replies)
        for call, answer in zip(calls, declined, strict=True):
            if not answer and not (answer := next(pending, None)):
                break
            answers.append(translation.restore(call, answer))
            if answer.status in MOST_ALLOWED:
                break
        return answers

    def probe(self, case: Case, is_fresh: bool, shape: str | None) -> Answer:
        self._tell(f"{self._function.name}, shrinking a failure")
        if is_fresh:
            self._conversation.end()
        return self._ask([case.arguments], shape)[0]

    def _note_upset(self, arguments: Arguments, status: str) -> None:
        is_valid = self._function.obeys_selection_rules(arguments)
        self._upsets[is_valid, status] += 1
        most = MOST_ALLOWED[status]
        if not is_valid and self._recorder.part.startswith(SEARCH):
            most = min(most, _CRASHES_ON_NEAR_MISSES)
        if self._upsets[is_valid, status] >= most:
            if is_valid:
                self._recorder.tally.stopped_by = status
            self._skips_invalid |= not is_valid

    def _next_answers(self, block: list[Flagged], pace: Pace | None) -> tuple[list[Answer], bool]:
        """Answers to the first cases of the block, and whether the rest of the tier is cut."""
        is_rung = block[0][1] == LADDER
        count = pace.admit(block[0][0], is_rung) if pace else _UNTIMED_CHUNK
        if not count:
            return [], True
        if self._shape:  # What shares a batch must not depend on the clock.
            count = BATCH if self._shape in _IN_BATCHES else 1
        self._tell(f"{self._function.name}, {self._recorder.part}: {self._asked:,} cases")
        calls, before = [arguments for arguments, _ in block[:count]], self._conversation.seconds
        answers = self._ask(calls, self._shape)
        seconds = (self._conversation.seconds - before) * (answers[-1].status != "hang")
        if pace:
            for k, answer in enumerate(answers):
                if answer.status != "value" and pace.excuses(calls[k], answer):
                    pace.note(calls[:k], 0, is_rung)
                    return answers[:k], True
            pace.note(calls[: len(answers)], seconds, is_rung)
        if answers[-1].status in MOST_ALLOWED:
            self._note_upset(calls[len(answers) - 1], answers[-1].status)
        return answers, False

    def run(
        self, block: list[Flagged], pace: Pace | None = None
    ) -> tuple[list[Arguments], Verdicts | None, bool]:
        """The calls that were made, their verdicts, and whether to go on."""
        done: list[Flagged] = []
        answers: list[Answer] = []
        is_cut = False
        while not (is_cut or self._recorder.tally.stopped_by):
            if self._skips_invalid:
                valid = [c for c in block if self._function.obeys_selection_rules(c[0])]
                self._recorder.tally.invalid_not_run += len(block) - len(valid)
                block = valid
            if not block:
                break
            got, is_cut = self._next_answers(block, pace)
            done, block, answers = done + block[: len(got)], block[len(got) :], answers + got
            self._asked += len(got)
        made, flags = [arguments for arguments, _ in done], [flag for _, flag in done]
        verdicts = self._recorder.record(made, flags, answers) if done else None
        return made, verdicts, not (is_cut or self._recorder.tally.stopped_by)

    def run_all(self, cases: Iterable[Case]) -> None:
        for block in in_blocks(self._function, ((case.arguments, case.flag) for case in cases)):
            self.run(block)

    def search(self, settings: Settings) -> None:
        function, part = self._function, self._recorder.part
        plan: Search | ShapeTrial
        top, _ = settings.reach(function)
        if self._shape:
            plan, effort = ShapeTrial(function, settings.seed, self._shape), 0.0
            top = min(top, _LARGEST_OPERATORS_IN_A_SHAPE) if function.takes_arrays else top
        else:
            strand = int(part.removeprefix(SEARCH) or 1)
            effort = min(settings.effort - strand + 1, 1.0)
            plan = Search(function, settings.seed, strand, effort)
        any_polar = ANY_POLAR.name in self._translation.names
        tiers = [replace(tier, any_polar=any_polar) for tier in function.tiers(top)]
        pace = Pace(
            function, tiers, *_allowance(function, part, settings, effort), settings.timeout
        )
        for tier in tiers:
            pace.begin_tier()
            if self._shape == "threads":  # Tables that grow on demand are at risk while they grow.
                self._conversation.end()
            for block in plan.blocks(tier):
                made, verdicts, goes_on = self.run(block, pace)
                if verdicts:
                    plan.hear(made, verdicts)
                if not goes_on:
                    break
            if self._recorder.tally.stopped_by:
                break
        if cut := pace.cut:
            self._recorder.tally.cuts[part] = cut


def _allowance(
    function: Function, part: str, settings: Settings, effort: float
) -> tuple[float | None, str | None]:
    """The seconds that a part may take, and a cut that it repeats."""
    if (counts := settings.cut_for(function, part)) or NO_CUT in settings.cuts:
        return None, counts
    seconds = _SECONDS_FOR_FIXED_CASES + _SECONDS_FOR_EFFORT * effort
    before = settings.baseline.functions.get(function.name)
    if before and before.selection == selection(settings) and not settings.accept:
        return seconds * _PATIENCE_WITH_A_BASELINE, before.cuts.get(part)
    return seconds, None


@wide_arithmetic()
def examine(
    source: Source, settings: Settings, translation: Translation, part: str, tell: Tell
) -> Part:
    function = translation.function
    recorder = recorder_for(translation, part, settings, keep_all=part in (BASIC, GIVEN))
    with Conversation(source, settings.timeout) as conversation:
        examiner = _Examiner(conversation, translation, recorder, tell)
        if settings.calls:
            examiner.run_all(
                read_call(c) for c in settings.calls if function_of(c) == function.name
            )
        elif part == BASIC:
            examiner.run_all(suite(function, settings.seed, settings.basic_top(function)))
        else:
            examiner.search(settings)
        return concluded(recorder, translation, examiner.probe, settings)
