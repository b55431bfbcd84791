"""Putting cases to an implementation, and having its answers recorded."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.case import Case
from oracle.conformance.judging.translation import Translation
from oracle.conformance.recorder import Recorder
from oracle.conformance.search.pace import Pace
from oracle.conformance.search.plan import BATCH, Flagged, Plan, in_blocks
from oracle.conformance.transport.child import SHAPES
from oracle.conformance.transport.protocol import Conversation
from oracle.workers import Notice, Tell

# These many end a part if the input was valid, and otherwise end its invalid cases.
MOST_ALLOWED = {"hang": 3, "crash": 100}
_CRASHES_ON_NEAR_MISSES = 10  # The basic cases have shown the rest.
_IN_BATCHES = ("arrays", "threads")
_SECONDS_UNJUDGED = 2.0  # so that a failure of slow code is shown soon


class Examiner:
    """The usual timeouts are multiplied by `patience`."""

    def __init__(
        self,
        conversation: Conversation,
        translation: Translation,
        recorder: Recorder,
        tell: Tell,
        patience: float,
    ) -> None:
        self._conversation, self._translation, self._recorder = conversation, translation, recorder
        self._function, self._tell, self._patience = translation.function, tell, patience
        self._shape = recorder.part if recorder.part in SHAPES else None
        self._upsets: Counter[tuple[bool, str]] = Counter()
        self._skips_invalid = self._has_told = False
        self._asked = self.invalid_not_run = 0
        self.stopped_by: str | None = None

    def _declined(self, call: Arguments) -> Answer | None:
        if self._skips_invalid and not self._function.obeys_selection_rules(call):
            return Answer("unsupported", text="left out after many crashes or hangs")
        return self._translation.declined(call)

    def _ask(self, calls: Sequence[Arguments], shape: str | None) -> list[Answer]:
        """Answers to the first of the calls, as far as a crash or a hang."""
        function, translation = self._function, self._translation
        declined = list(map(self._declined, calls))
        sent = [call for call, answer in zip(calls, declined, strict=True) if not answer]
        replies = []
        if sent:
            shapes = [] if function.gives_number else map(function.shape, sent)
            replies = self._conversation.ask_some(
                function.name,
                list(map(translation.send, sent)),
                self._patience * function.patience(max(sent, key=function.load)),
                max(map(math.prod, shapes), default=0),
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
        self._skips_invalid = False
        if is_fresh:
            self._conversation.end()
        return self._ask([case.arguments], shape)[0]

    def _note_upset(self, arguments: Arguments, status: str) -> None:
        is_valid = self._function.obeys_selection_rules(arguments)
        self._upsets[is_valid, status] += 1
        most = MOST_ALLOWED[status]
        if not is_valid and self._recorder.part.startswith("search"):
            most = min(most, _CRASHES_ON_NEAR_MISSES)
        if self._upsets[is_valid, status] >= most:
            self.stopped_by = status if is_valid else None
            self._skips_invalid |= not is_valid

    def _next_answers(self, cases: Sequence[Flagged], pace: Pace) -> tuple[list[Answer], bool]:
        """Answers to the first of the cases, and whether to go on."""
        if not (count := pace.admit(cases)):
            return [], False
        if self._shape:  # What shares a batch must not depend on the clock.
            count = BATCH if self._shape in _IN_BATCHES else 1
        self._tell(f"{self._function.name}, {self._recorder.part}: {self._asked:,} cases")
        calls, before = [arguments for arguments, _ in cases[:count]], self._conversation.seconds
        answers = self._ask(calls, self._shape)
        for k, answer in enumerate(answers):
            if answer.status != "value" and pace.excuses(calls[k], answer):
                pace.note(cases[:k], None)
                return answers[:k], False
        status, seconds = answers[-1].status, self._conversation.seconds - before
        pace.note(cases[: len(answers)], None if status == "hang" else seconds)
        if self._skips_invalid:
            rules = map(self._function.obeys_selection_rules, calls[: len(answers)])
            self.invalid_not_run += list(rules).count(False)
        if status in MOST_ALLOWED:
            self._note_upset(calls[len(answers) - 1], status)
        self._asked += len(answers)
        return answers, not self.stopped_by

    def _record(self, cases: Sequence[Flagged], answers: Sequence[Answer], plan: Plan) -> None:
        recorder = self._recorder
        calls, flags = [call for call, _ in cases], [flag for _, flag in cases]
        plan.hear(calls, recorder.record(calls, flags, answers).verdicts)
        is_accepting = recorder.marker and not recorder.gate
        if recorder.regressions.simplest and not (self._has_told or is_accepting):
            first = recorder.regressions.failures(recorder.tolerance, recorder.part)[0]
            self._tell(Notice(self._function.name, f"Found: {first.example.description}"))
            self._has_told = True

    def run(
        self, blocks: Iterable[list[Flagged]], plan: Plan, pace: Pace
    ) -> Iterator[Flagged] | None:
        """The cases that were left, if it could not run them all."""
        for cases in (blocks := iter(blocks)):
            while cases:
                answers, goes_on = list[Answer](), True
                end = self._conversation.seconds + _SECONDS_UNJUDGED
                while goes_on and len(answers) < len(cases) and self._conversation.seconds < end:
                    more, goes_on = self._next_answers(cases[len(answers) :], pace)
                    answers += more
                if answers:
                    self._record(cases[: len(answers)], answers, plan)
                cases = cases[len(answers) :]
                if not goes_on:
                    return chain(cases, chain.from_iterable(blocks))
        return None

    def run_plan(self, plan: Plan, pace: Pace) -> None:
        for tier in plan.tiers:
            pace.begin_tier(tier)
            if self._shape == "threads":  # Tables that grow on demand are at risk while they grow.
                self._conversation.end()
            rest = self.run(plan.blocks(tier), plan, pace)
            if rest is not None and not self.stopped_by and pace.samples_the_rest:
                plan.stop_climbing()
                self.run(in_blocks(self._function, pace.sample(list(rest))), plan, pace)
            if self.stopped_by:
                return
            if rest is not None:
                pace.cut_tier()
