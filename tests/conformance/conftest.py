import json
import shutil
import sys
import textwrap
from contextlib import nullcontext

import pytest

from oracle.conformance.baseline_file import write_baseline
from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.search import parts
from oracle.conformance.search.renewal import accepted_baseline
from oracle.conformance.search.run import check_program
from oracle.conformance.search.settings import read_settings
from oracle.conformance.search.tables import check_table
from oracle.conformance.transport import source
from oracle.conformance.transport.greeting import Greeting
from oracle.reporting.check.report import report_of
from tests.conformance.in_process import InProcess, right
from tests.conformance.paths import NUMPY_ADAPTER


@pytest.fixture
def write_adapter(tmp_path):
    """Save an adapter, which can build on the right one by the name `right`."""
    shutil.copy(NUMPY_ADAPTER, tmp_path / "right.py")

    def write(code, name="adapter.py"):
        code = textwrap.dedent(code)
        imports = [
            f"import {module}\n" for module in ("math", "os", "right") if f"{module}." in code
        ]
        (tmp_path / name).write_text(
            "".join(imports) + "import numpy as np\n" * ("np." in code) + code
        )
        return tmp_path / name

    return write


@pytest.fixture
def check(write_adapter):
    """The report on an adapter's code. It runs in a real child, without the command line.

    Only the basic cases run, unless an effort is given. The clock has no say unless it is asked.
    """

    def run(code, max_j=1, jobs=1, **options):
        options.setdefault("cuts", ["none" if "effort" in options else "basic"])
        implementation = source.chosen(None, write_adapter(code), None, None)
        return report_of(check_program(implementation, read_settings(max_j=max_j, **options), jobs))

    return run


@pytest.fixture
def accept(write_adapter, tmp_path):
    """Writes or renews a baseline for an adapter's code. The report on that is its `report`."""

    def accepting(code, **options):
        settings = read_settings(baseline=tmp_path / "known.json", accept=True, **options)
        run = check_program(source.chosen(None, write_adapter(code), None, None), settings)
        write_baseline(settings.baseline_file, accepted_baseline(run))
        accepting.report = report_of(run)
        return settings.baseline_file

    return accepting


@pytest.fixture
def in_process(monkeypatch):
    """Makes `check` call the adapter in this process, for tests that are not about processes."""
    monkeypatch.setitem(sys.modules, "right", right)

    def greet(source, _settings):
        return Greeting(tuple(name for name in FUNCTIONS if name in InProcess(source).names))

    monkeypatch.setattr(parts, "Conversation", lambda source, _: nullcontext(InProcess(source)))
    monkeypatch.setattr("oracle.conformance.search.run.greet", greet)


@pytest.fixture
def entry(check):
    """The entry of the one function that an adapter offers."""

    def run(code, **options):
        [offered] = [e for e in check(code, **options).entries if e.label != "not offered"]
        return offered

    return run


@pytest.fixture
def check_command(spin_oracle, tmp_path):
    """The real `check` command: its exit status, and the JSON that it saved."""

    def run(*arguments):
        done = spin_oracle("check", *arguments, "--json", "result.json")
        assert done.returncode in (0, 1), done.stderr
        result = json.loads((tmp_path / "result.json").read_text())
        assert (result["verdict"] == "pass") == (done.returncode == 0)
        return result

    return run


@pytest.fixture
def table(tmp_path):
    """The report on a table of results, given as a text or as what JSON holds."""

    def run(content, name="results.json", **options):
        if content is not None:
            (tmp_path / name).write_text(
                content if isinstance(content, str) else json.dumps(content)
            )
        return report_of(check_table(tmp_path / name, read_settings(**options)))

    return run
