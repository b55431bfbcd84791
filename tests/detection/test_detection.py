"""A sample of what `make detection` measures."""

import pytest

from oracle.conformance.diagnosis import conventions
from oracle.conformance.functions import FUNCTIONS
from tests.conformance.in_process import right
from tests.detection import diagnoses, gate, known_faults, mutants
from tests.detection.boxes import Fault, Trial


@pytest.mark.parametrize("fault", known_faults.SMALL, ids=lambda f: f"{f.function}: {f.what}")
def test_a_default_check_finds_a_known_fault(fault):
    assert known_faults.is_found(fault, seed=0)


def test_sound_code_is_not_found_at_fault():
    sound = known_faults.Known("wigner_d", "", right.wigner_d, range(4))
    assert not known_faults.is_found(sound, seed=0)


def test_faults_in_boxes_are_caught_and_one_in_no_case_is_missed():
    trial = Trial(FUNCTIONS["associated_legendre"], seed=1)
    assert {trial.outcome(trial.fault(0.01)) for _ in range(30)} == {"caught"}
    assert trial.outcome(Fault({"x": (0.123456789, 0.12345679)}, -1.0)) == "missed"


def test_the_gate_stops_faults_and_lets_harmless_changes_through():
    assert gate.faults_with_a_rewrite("associated_legendre", 3) == ({"caught": 3}, [])
    assert gate.harmless_changes("associated_legendre", 1) == []


def test_no_diagnosis_is_false_and_a_false_one_would_be_seen(monkeypatch):
    found = [diagnoses.falsehood(seed) for seed in (7, 49, 61, 67)]
    assert [text for text, _ in found if text] == [] and any(said for _, said in found)
    monkeypatch.setattr(conventions, "options", lambda *_: "--convention valid-only")
    assert "The advice fails" in diagnoses.falsehood(7)[0]


def test_mutants_are_caught():
    chosen = [mutant for mutant in mutants.mutants() if mutant[0] == "coherent_state"]
    assert len(chosen) > 10 and {mutants.outcome(*mutant) for mutant in chosen} == {"caught"}
