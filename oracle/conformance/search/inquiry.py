"""The further calls that are made about failures: to shrink them, and to see if they fail alone."""

from collections.abc import Callable
from dataclasses import replace

from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.case import Case
from oracle.conformance.judging.measure import Finding, judge
from oracle.conformance.judging.recorder import Recorder
from oracle.conformance.judging.tally import Example, Failures, kind_key
from oracle.conformance.search.shrinking import shrink
from oracle.conformance.transport.child import SHAPES

# Asks one more case: in a fresh process if told to, and in the shape of call that is given.
# None where it cannot be asked.
Probe = Callable[[Case, bool, str | None], Answer | None]

_ASKED_ALONE = 5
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
        self._met: dict[str, Finding] = {}

    def _asked(self, case: Case, is_fresh: bool, shape: str | None) -> Finding | None:
        answer = self._probe(case, is_fresh, shape)
        return None if answer is None else judge(case, answer, self._recorder.tolerance)

    def _attempt(self, case: Case) -> Finding | None:
        finding = self._asked(case, False, self._shape)
        if finding and finding.measure.failed:
            key = kind_key(str(finding.measure.fault), case.is_valid)
            if key not in self._met or case.complexity < self._met[key].case.complexity:
                self._met[key] = finding
        elif finding and finding.is_judged and case.is_valid:
            self._recorder.tally.curve.setdefault(case.size, 0.0)
        return finding

    def _is_right(self, case: Case, answer: Answer, shape: str | None) -> bool:
        """As the first call of a process."""
        alone = None if answer.status == "hang" else self._asked(case, True, shape)
        return alone is not None and alone.is_judged and not alone.measure.failed

    def _depends_on_state(self) -> bool:
        failures = self._recorder.some_failures
        spread = failures[:: max(1, len(failures) // _ASKED_ALONE)]
        return all(self._is_right(case, answer, None) for case, answer in spread)

    def _example(self, first: Finding, is_new: bool) -> Example:
        part, fails_alone = self._recorder.part, True
        if is_new and self._is_right(first.case, first.answer, self._shape):
            fails_alone = False
            self._recorder.tally.depends_on_state |= not self._shape and self._depends_on_state()
        # With a baseline, shrinking could lead from a new failure to a known one.
        elif (
            is_new
            and not self._recorder.has_baseline
            and first.case.flag not in ("small_grid", "given")
        ):
            shrunk = shrink(first, self._attempt)
            if shrunk is not first and not self._is_right(shrunk.case, shrunk.answer, self._shape):
                first = shrunk
        example = Example.of(first, part, is_new, fails_alone)
        if self._shape and self._is_right(first.case, first.answer, None):
            words = f", when called {_SHAPE_WORDS[self._shape]}; a plain call is right"
            return replace(example, description=example.description + words)
        return example

    def add_examples(self) -> None:
        """One for each kind of failure."""
        recorder, tally = self._recorder, self._recorder.tally
        for key, (is_new, case, answer) in recorder.simplest.items():
            example = self._example(judge(case, answer, recorder.tolerance), is_new)
            kind = tally.failures[key]
            tally.failures[key] = replace(
                kind, onset=min(kind.onset, example.size), example=example
            )
        for key, finding in self._met.items():
            if key not in tally.failures and not self._is_right(
                finding.case, finding.answer, self._shape
            ):
                example = Example.of(finding, recorder.part, True, True)
                fault, case = str(finding.measure.fault), finding.case
                tally.failures[key] = Failures(fault, case.is_valid, 0, case.size, example=example)
