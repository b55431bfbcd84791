import os
from fractions import Fraction

import pytest

from oracle.conformance.judging.measure import Tolerance
from tests.conformance.peer_runs import confirmed_run, run_peer


def onsets(report):
    return {
        entry.id: max(abs(Fraction(text)) for text in entry.data["smallest_failure"]["args"])
        for entry in report.entries
        if entry.outcome == "fail"
    }


@pytest.mark.parametrize(
    ("peer", "function", "before"),
    [
        ("gsl", "wigner_3j", 100),
        ("gsl", "wigner_6j", 50),
        ("spherical", "wigner_3j", 300),
        ("scipy", "spherical_harmonic", 1000),
    ],
)
def test_the_general_search_finds_a_measured_fault(peer, function, before):
    assert 10 < onsets(confirmed_run(peer, only=[function]))[function] < before


@pytest.mark.parametrize("peer", ["wigxjpf", "wignernj"])
def test_accurate_libraries_pass(peer):
    assert run_peer(peer).verdict == "pass"


def test_a_documented_limit_is_declined_and_not_held_against_a_library():
    calls = ["wigner_3j(6673,6673,0,1,-1,0)", "wigner_3j(6674,6674,6674,0,1,-1)"]
    report = run_peer("wignernj", calls=calls)
    assert report.verdict == "pass" and "1 of 2 cases declined" in report.notes[0]


def test_wignernj_is_not_correctly_rounded():
    report = run_peer("wignernj", only=["wigner_3j"], max_j=3, tolerance=Tolerance(max_ulp=0.5))
    assert report.verdict == "fail"


@pytest.mark.parametrize(
    ("peer", "functions", "max_j"),
    [
        ("sympy", [], 1),
        ("gsl", [], 2),
        ("spherical", [], 3),
        ("wigners", ["wigner_d"], 3),
        ("qutip", ["wigner_function", "husimi_function", "evolve"], 1),
    ],
)
def test_the_conversions_in_the_adapters_are_right(peer, functions, max_j):
    assert run_peer(peer, only=functions, max_j=max_j).verdict == "pass"


def test_a_missing_library_is_named_with_its_install_command(spin_oracle, tmp_path):
    (tmp_path / "hidden").mkdir()
    (tmp_path / "hidden" / "wignernj.py").write_text("raise ModuleNotFoundError('wignernj')")
    done = spin_oracle(
        "check", "wignernj", env=os.environ | {"PYTHONPATH": str(tmp_path / "hidden")}
    )
    assert done.returncode == 2 and "pip install wignernj" in done.stderr
