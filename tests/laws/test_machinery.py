"""A failure of Hypothesis, or of anything else but a law, is undecided and never a refutation."""

import sys
from contextlib import contextmanager
from dataclasses import replace
from importlib import import_module

import pytest
from hypothesis import strategies as st
from hypothesis.internal.conjecture.providers import HypothesisProvider

from oracle import SpinSystem, WignerFunction
from oracle.laws import searching
from oracle.laws.proofs import prove_laws
from oracle.laws.registry import all_laws, chosen_laws
from oracle.laws.sampling import sample_laws
from oracle.reporting.proofs import proof_report
from oracle.reporting.verification import verification_report

HALF = [SpinSystem("1/2")]


def verified(name):
    laws = chosen_laws([name])
    return verification_report(laws, sample_laws(laws, HALF, examples=1), 0, "verify", "")


def broken(*_, **__):
    raise KeyError("integer")


def assert_undecided(report):
    entry = report.entries[0]
    assert (report.verdict, entry.outcome, entry.label) == ("fail", "undecided", "undecided")
    assert "KeyError" in entry.failure.message and "1 could not be decided" in report.summary


@pytest.fixture(autouse=True)
def probed_anew():
    searching._can_go_without_constants.cache_clear()
    yield
    searching._can_go_without_constants.cache_clear()


def test_a_broken_hypothesis_refutes_nothing(monkeypatch):
    monkeypatch.setattr(HypothesisProvider, "draw_integer", broken)
    assert_undecided(verified("canonical_roots"))


def test_a_failure_to_make_the_operands_refutes_nothing(monkeypatch):
    monkeypatch.setattr("oracle.laws.makers.dense_operator", broken)
    assert_undecided(verified("unit"))


@pytest.mark.parametrize("name", ["unit", "jacobi"])
def test_an_exception_within_a_law_refutes_nothing(monkeypatch, name):
    monkeypatch.setattr(WignerFunction, "star", broken)
    assert_undecided(verified(name))
    laws = chosen_laws([name])
    assert_undecided(proof_report(laws, prove_laws(laws, HALF), "prove", ""))


def test_a_hypothesis_without_the_private_method_still_serves(monkeypatch):
    monkeypatch.setattr(searching, "_PICKER", searching._PICKER + "_renamed")
    assert verified("canonical_roots").verdict == "pass"


def test_so_does_one_that_the_patch_breaks(monkeypatch):
    @contextmanager
    def harmful():
        with monkeypatch.context() as patch:
            patch.setattr(HypothesisProvider, "draw_integer", broken)
            yield

    monkeypatch.setattr(searching, "_without_constants", harmful)
    assert verified("canonical_roots").verdict == "pass"


def test_the_cases_do_not_depend_on_the_modules_loaded(tmp_path, monkeypatch):
    def drawn():
        cases = []
        searching.search(st.integers(0, 10**4), cases.append, "key", 200)
        return cases

    before = drawn()
    (tmp_path / "many_constants.py").write_text(f"NUMBERS = {list(range(1000, 2000))}")
    monkeypatch.syspath_prepend(tmp_path)
    import_module("many_constants")
    assert drawn() == before
    del sys.modules["many_constants"]


def test_a_numeric_counterexample_is_shrunk(monkeypatch):
    law = all_laws()["canonical_roots"]
    false = replace(law, body=lambda a, b, c: law.body(a, b, c) if b < 17 else [Untrue()])
    monkeypatch.setitem(all_laws(), law.id, false)
    failure = sample_laws([false])[law.id].failure
    assert failure.arguments == (("a", "1"), ("b", "17"), ("c", "1"))


class Untrue:
    def holds(self):
        return False
