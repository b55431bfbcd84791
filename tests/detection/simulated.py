"""Real checks of functions that run in this process, on a clock that only they move."""

from contextlib import contextmanager, nullcontext
from functools import cache
from unittest.mock import patch

import numpy as np

from oracle.conformance.baseline_file import write_baseline
from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.doubles import Doubles, joined
from oracle.conformance.calls.values import wide_arithmetic
from oracle.conformance.search import parts
from oracle.conformance.search.renewal import accepted_baseline
from oracle.conformance.search.run import assignments, check_program
from oracle.conformance.search.settings import read_settings
from oracle.conformance.transport import child
from oracle.conformance.transport.greeting import Greeting
from oracle.conformance.transport.source import Source
from oracle.reporting.check.report import report_of

_SOURCE = Source("simulated", ("simulated",))


class Simulated:
    """In the place of a Conversation. `code` and `cost` take the checker's doubled arguments."""

    def __init__(self, function, code, cost=lambda call: 0.0):
        self.function, self._code, self._cost = function, code, cost
        self.seconds, self.asked = 0.0, []

    def end(self):
        pass

    def _answer(self, call):
        try:
            return Answer.from_reply(child._reply(self._code(call)))
        except Exception as error:
            return Answer.from_reply(child._refusal(error))

    def ask_some(self, _name, calls, patience, _entries, _shape):
        answers = []
        for call in calls:
            self.seconds += min(cost := self._cost(call), patience)
            if cost > patience:
                return [*answers, Answer("hang", text="no reply")]
            self.asked.append(call)
            answers.append(self._answer(call))
        return answers

    @contextmanager
    def _serving(self):
        with patch.object(parts, "Conversation", lambda *_: nullcontext(self)):
            yield Greeting((self.function.name,))

    def run(self, **options):
        with self._serving() as greeting:
            return check_program(_SOURCE, read_settings(**options), greeting=greeting)

    def entry(self, **options):
        [entry] = [e for e in report_of(self.run(**options)).entries if e.id == self.function.name]
        return entry

    def accept(self, baseline, **options):
        write_baseline(
            baseline, accepted_baseline(self.run(baseline=baseline, accept=True, **options))
        )
        return baseline

    def is_red(self, **options):
        """The verdict alone, with no time spent on a diagnosis."""
        with self._serving() as greeting:
            [assignment] = assignments(greeting, read_settings(**options)).values()
            names = assignment.part_names()
            found = (parts.examine(_SOURCE, assignment, name, lambda _: None) for name in names)
            return any(part.regressions or part.objections for part in found)


@cache
def _true(function, call):
    with wide_arithmetic():
        return type(function).doubles(function, [call])


def true_value(function, call):
    """Correctly rounded, as the implementation would return it."""
    if not function.obeys_selection_rules(call):
        return 0.0
    value = _true(function, call).high.reshape(function.shape(call))
    return value if np.ndim(value) else value.item()


def remembering(function):
    """For many checks on the same cases: each true value is computed once."""

    def doubles(calls):
        return Doubles(*joined([_true(function, call) for call in calls]))

    return patch.object(function, "doubles", doubles)
