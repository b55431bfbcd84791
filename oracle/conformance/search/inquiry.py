"""The further calls that are made about failures: to shrink them, and to see if they fail alone."""

from collections.abc import Callable
from dataclasses import replace

from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.case import Case
from oracle.conformance.judging.block import Block
from oracle.conformance.judging.failures import Failures
from oracle.conformance.recorder import Cut, Kind, Part, Recorder
from oracle.conformance.search.shrinking import shrink
from oracle.conformance.transport.child import SHAPES

# Asks one more case: in a fresh process if told to, and in the shape of call that is given.
# None where it cannot be asked.
Probe = Callable[[Case, bool, str | None], Answer | None]

_ASKED_ALONE = 5  # Each costs a start of the implementation.
_SHAPE_WORDS = {
    "floats": "with whole j and m as floats",
    "numpy-integers": "with NumPy integers",
    "numpy-floats": "with whole j and m as NumPy floats",
    "arrays": "with arrays of arguments",
    "threads": "from several threads at once",
}


class Inquiry:
    def __init__(self, recorder: Recorder, probe: Probe) -> None:
        self._recorder, self._probe = recorder, probe
        self._shape = recorder.part if recorder.part in SHAPES else None
        self._alone: dict[tuple[Case, str | None], bool] = {}

    def _asked(self, case: Case, is_fresh: bool, shape: str | None) -> Block | None:
        answer = self._probe(case, is_fresh, shape)
        return Block.of_one(case, answer, self._recorder.tolerance) if answer else None

    def _is_right_alone(self, case: Case, answer: Answer, shape: str | None) -> bool:
        if (case, shape) not in self._alone:
            alone = None if answer.status == "hang" else self._asked(case, True, shape)
            self._alone[case, shape] = bool(
                alone and not alone.is_declined[0] and not alone.kind(0)
            )
        return self._alone[case, shape]

    def _shrink(self, kind: Kind, first: Case, answer: Answer) -> None:
        """Of the cases met, the simplest of each kind is recorded, and a right one of each size."""
        met: dict[object, tuple[Case, Answer]] = {}

        def attempt(case: Case) -> str | None:
            if not (block := self._asked(case, False, self._shape)) or block.is_declined[0]:
                return None
            key = (found, case.is_valid) if (found := block.kind(0)) else case.size
            if key == kind or key not in met or case.complexity < met[key][0].complexity:
                met[key] = case, block.answers[0]
            return found

        shrink(first, kind[0], attempt)
        recorder, simplest = self._recorder, self._recorder.regressions.simplest
        for key, (case, answer) in met.items():
            if isinstance(key, int):
                is_news = key not in recorder.profile.sizes
            else:
                is_news = key == kind or key not in simplest or case.size < simplest[key][0].size
                is_news = is_news and not self._is_right_alone(case, answer, self._shape)
            if is_news:
                recorder.record([case.arguments], [case.flag], [answer])
            if is_news and key == kind:
                simplest[kind] = case, answer  # Its numbers are rounder, even if it is no simpler.

    def _annotated(self, failures: Failures) -> Failures:
        example = failures.example
        case, answer = self._recorder.regressions.simplest[failures.kind, failures.is_valid]
        if not failures.is_failure:
            return failures
        if self._is_right_alone(case, answer, self._shape):
            example = replace(example, fails_alone=False)
        if self._shape and self._is_right_alone(case, answer, None):
            words = f", when called {_SHAPE_WORDS[self._shape]}; a plain call is right"
            example = replace(example, description=example.description + words)
        return replace(failures, example=example)

    def _depends_on_state(self, part: Part) -> bool:
        if self._shape or all(each.example.fails_alone for each in part.regressions):
            return False
        failed = [each for each in part.evidence if each.failed]
        return all(
            self._is_right_alone(Case(self._recorder.function, each.arguments), each.answer, None)
            for each in failed[:: max(1, len(failed) // _ASKED_ALONE)]
        )

    def conclude(self, cut: Cut | None = None) -> Part:
        # A baseline knows its own cases alone, and shrinking could lead to a failure it accepts.
        simplest = {} if self._recorder.marker else self._recorder.regressions.simplest
        for kind, (case, answer) in list(simplest.items()):
            is_simple = case.flag in ("small_grid", "given")
            if not is_simple and not self._is_right_alone(case, answer, self._shape):
                self._shrink(kind, case, answer)
        part = self._recorder.finish(cut)
        if self._recorder.gate or not self._recorder.marker:
            part = replace(part, regressions=list(map(self._annotated, part.regressions)))
        return replace(
            part,
            failures=part.failures if self._recorder.gate else part.regressions,
            depends_on_state=self._depends_on_state(part),
            evidence=[] if self._shape else part.evidence,
        )
