"""The real command and pytest, with the implementation in a child process."""

import json
import shlex

import pytest

from oracle.cli import verify
from oracle.errors import InputError
from oracle.reporting.law_tests import law_tests
from tests.foreign_laws.sound import EXAMPLE

MISBEHAVING = f"""
import os, runpy, time
wigner_function = runpy.run_path({str(EXAMPLE)!r})["husimi_function"]
def wigner_d(*_): raise KeyError("<lost>")
def wigner_9j(*_): time.sleep(60)
def evolve(*_): os._exit(7)
"""


def test_each_failure_has_its_cause_and_a_command_that_repeats_it(spin_oracle, tmp_path):
    (tmp_path / "my adapter.py").write_text(MISBEHAVING)
    laws = "traciality,reality,d_group_law,nine_j_symmetries,nine_j_orthogonality,conservation"
    options = "--only", laws, "--timeout", 3, "--spins", "1/2", "--seed", 5, "--json", "out.json"
    assert spin_oracle("verify", "--adapter", "my adapter.py", *options).returncode == 1
    saved = {law["id"]: law for law in json.loads((tmp_path / "out.json").read_text())["laws"]}
    assert saved.pop("reality")["verdict"] == "pass"
    assert saved.pop("nine_j_orthogonality")["verdict"] == "undecided"
    assert {law["verdict"] for law in saved.values()} == {"fail"}
    messages = {name: law["failure"]["message"] for name, law in saved.items()}
    assert "raised an exception: KeyError: '<lost>'" in messages["d_group_law"]
    assert "hung" in messages["nine_j_symmetries"]
    assert "crashed" in messages["conservation"] and "7" in messages["conservation"]
    again = spin_oracle(*shlex.split(saved["traciality"]["failure"]["reproducer"])[1:])
    assert again.returncode == 1
    assert messages["traciality"] in again.stdout and "a Husimi Q function" in again.stdout


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"name": "qutip", "adapters": [EXAMPLE]}, "name one thing"),
        ({"adapters": [EXAMPLE, EXAMPLE]}, "name one thing"),
        ({"programs": [""]}, "the command is empty"),
        ({"rtol": 0.0}, "--rtol is for other code"),
        ({"adapters": [EXAMPLE], "dense": True}, "--dense"),
        ({"adapters": [EXAMPLE], "json": EXAMPLE}, "also an input"),
        ({"adapters": [EXAMPLE], "only": ["jacobi"]}, "no law 'jacobi'"),
        ({"adapters": [EXAMPLE], "rtol": float("nan")}, "rtol must be"),
        ({"adapters": [EXAMPLE], "timeout": 0.0}, "timeout must be"),
        ({"adapters": [EXAMPLE], "max_j": "1000"}, "largest j"),
        ({"adapters": [EXAMPLE], "spins": "12x1/2"}, "at most 128"),
        ({"function": ["gaunt=math:hypot"], "only": ["unit"]}, "unit needs star_product"),
    ],
)
def test_a_request_that_cannot_be_met_is_refused(options, complaint):
    with pytest.raises(InputError, match=complaint):
        verify.command(**options)


def test_pytest_gets_a_test_for_each_law(pytestconfig, request):
    functions = {"wigner_function": f"{EXAMPLE}:husimi_function"}
    test = law_tests(functions=functions, spins=[1], only=["reality", "traciality"])
    assert test.pytestmark[0].args == ("law", ["reality", "traciality"])
    test("reality", pytestconfig, request)
    with pytest.raises(pytest.fail.Exception, match="a Husimi Q function"):
        test("traciality", pytestconfig, request)
    with pytest.raises(pytest.fail.Exception, match="missing"):
        law_tests("missing.py")("setup", pytestconfig, request)
