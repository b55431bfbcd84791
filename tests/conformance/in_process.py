"""Calling an implementation as the child process would, without the cost of starting one."""

import runpy
from pathlib import Path
from types import SimpleNamespace

from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.arguments import Array, nested
from oracle.conformance.transport import child
from tests.conformance.paths import NUMPY_ADAPTER

right = SimpleNamespace(**runpy.run_path(str(NUMPY_ADAPTER)))


def _plain(value):
    if isinstance(value, Array):
        return value.numbers.copy()
    return (value / 2 if value % 2 else value // 2) if isinstance(value, int) else value


def answer(implementation, call):
    try:
        result = implementation(*(nested(_plain, argument, tuple) for argument in call))
    except Exception as error:
        return Answer.from_reply(child._refusal(error))
    return Answer.from_reply(child._reply(result))


class InProcess:
    """In the place of a Conversation with an adapter file. Its clock is the adapter's `clock`."""

    def __init__(self, source):
        self._code = compile(Path(source.options[1]).read_text(), source.name, "exec")
        self.seconds = 0.0
        self.end()

    def end(self):
        self.names = {"clock": self}
        exec(self._code, self.names)

    def ask_some(self, function, calls, patience, entries, shape):
        answers = []
        for call in calls:
            before = self.seconds
            answers.append(answer(self.names[function], call))
            if self.seconds - before > patience:
                return [*answers[:-1], Answer("hang", text="no reply")]
        return answers
