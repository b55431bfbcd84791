import pytest

from oracle.conformance.calls.answer import Answer
from oracle.conformance.foreign_laws import run, trial
from oracle.conformance.foreign_laws.plan import Plan, largest_j, law_names, read_spins
from oracle.conformance.transport.greeting import Greeting
from oracle.conformance.transport.source import Source
from oracle.reporting.foreign_laws import foreign_report
from tests.foreign_laws.sound import received


class InProcess:
    """Stands in for a child process, whose start would cost more than a law."""

    def __init__(self, functions):
        self.functions = functions

    def __enter__(self):
        return self

    def __exit__(self, *_):
        pass

    def ask(self, function, arguments):
        try:
            return Answer("value", doubles=self.functions[function](*map(received, arguments)))
        except NotImplementedError:
            return Answer("unsupported")
        except Exception as error:
            return Answer("error", text=repr(error))

    def ask_some(self, function, calls, *_):
        return [self.ask(function, arguments) for arguments in calls]


@pytest.fixture
def verify():
    """The report on a dictionary of functions, from a small run.

    Only if told to does it `shrink` a failure, or `explain` it by what mends it.
    """

    monkeypatch = pytest.MonkeyPatch()

    def report(functions, only=(), spins="1", max_j=1, examples=1, **options):
        monkeypatch.undo()
        if not options.pop("shrink", False):
            monkeypatch.setattr(trial, "_SHRINKING_CALLS", 0)
        if not options.pop("explain", False):
            monkeypatch.setattr(run, "_diagnose", lambda *_: None)
        monkeypatch.setattr(run, "Conversation", lambda *_: InProcess(functions))
        only = law_names([only] if only else [])
        plan = Plan(only, read_spins(spins), largest_j(max_j), examples=examples, **options)
        source = Source("adapter.py", ("--adapter", "adapter.py"))
        return foreign_report(run.run_laws(source, plan, Greeting(tuple(functions))))

    yield report
    monkeypatch.undo()
