import json

import numpy as np
import pytest

from oracle.conformance.calls.answer import Answer
from oracle.conformance.foreign_laws import run
from oracle.conformance.foreign_laws.plan import Plan, largest_j, law_names, read_spins
from oracle.conformance.transport.child import encode
from oracle.conformance.transport.greeting import Greeting
from oracle.conformance.transport.source import Source
from oracle.reporting.foreign_laws import foreign_report


def received(argument):
    if isinstance(argument, int):
        return argument / 2 if argument % 2 else argument // 2
    if isinstance(argument, float):
        return argument
    return np.array(argument) if np.iscomplexobj(argument) else tuple(map(received, argument))


class InProcess:
    """Stands in for a child process, whose start would cost more than a law."""

    def __init__(self, functions):
        self.functions = functions

    def __enter__(self):
        return self

    def __exit__(self, *_):
        pass

    def ask(self, function, arguments, _size):
        try:
            reply = {"value": encode(self.functions[function](*map(received, arguments)))}
        except NotImplementedError:
            reply = {"unsupported": "outside the domain"}
        except Exception as error:
            reply = {"error": repr(error)}
        return Answer.from_reply(json.loads(json.dumps(reply)))

    def ask_all(self, function, calls, size):
        return [self.ask(function, arguments, size) for arguments in calls]


@pytest.fixture
def verify(monkeypatch):
    """The report on a dictionary of functions, from a small run."""

    def report(functions, only=(), spins="1", max_j=1, examples=1, **options):
        monkeypatch.setattr(run, "Conversation", lambda *_: InProcess(functions))
        only = law_names([only] if only else [])
        plan = Plan(only, read_spins(spins), largest_j(max_j), examples=examples, **options)
        source = Source("adapter.py", ("--adapter", "adapter.py"))
        return foreign_report(run.run_laws(source, plan, Greeting(tuple(functions))))

    return report
