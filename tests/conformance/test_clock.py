"""How a check yields to slow code, on a simulated clock."""

import shlex
from functools import partial
from types import SimpleNamespace

import pytest

from oracle.cli.progress import progress
from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.search.run import check_program
from oracle.conformance.search.settings import read_settings
from oracle.conformance.transport.source import chosen
from oracle.workers import Notice
from tests.detection.boxes import timed_calls
from tests.detection.simulated import Simulated, true_value

pytestmark = pytest.mark.usefixtures("in_process")

Y, SIX_J = FUNCTIONS["spherical_harmonic"], FUNCTIONS["wigner_6j"]
WIDE = {"max_j": 200, "effort": 0.2}


def harmonic(seconds, is_faulty):
    def code(call):
        is_wrong = is_faulty and 240 <= call[0] <= 280 and call[1] < 0 and call[2] > 1.7
        return true_value(Y, call) * (-1 if is_wrong else 1)

    return Simulated(Y, code, lambda call: seconds)


def test_slow_code_is_thinned_over_its_whole_range():
    found = harmonic(0.03, is_faulty=True).entry(**WIDE)
    assert found.outcome == "fail" and found.scope == "tested to j = 200 (cut for time)"


def test_against_a_baseline_the_clock_chooses_nothing(tmp_path):
    known = harmonic(0.03, is_faulty=False).accept(tmp_path / "known.json", **WIDE)
    fast, busy = harmonic(0, is_faulty=False), harmonic(20, is_faulty=False)
    assert not fast.is_red(baseline=known, **WIDE) and not busy.is_red(baseline=known, **WIDE)
    assert fast.asked == busy.asked and "cuts" in known.read_text()
    assert harmonic(0, is_faulty=True).is_red(baseline=known, **WIDE)


def test_code_that_slows_down_with_j_gets_a_verdict_in_minutes_and_a_smaller_range():
    def seconds(call):
        return 40e-6 * (max(call) / 2) ** 2 if max(call) > 120 else 0.0

    slow = Simulated(SIX_J, partial(true_value, SIX_J), seconds)
    found = slow.entry(effort=0.1)
    reach = found.data["max_j"]
    assert found.outcome == "pass" and slow.seconds < 300 and 60 < reach < 300
    assert found.profile[-1].to_j == reach and found.profile[-1].right >= 20


@pytest.mark.parametrize("seconds", [0.03, 0.4, 3])
@pytest.mark.parametrize("name", ["wigner_d", "evolve"])
def test_a_default_check_of_slow_code_takes_about_five_minutes(name, seconds):
    assert 30 < timed_calls(FUNCTIONS[name], 0, seconds)[1] < 400


def test_code_too_slow_for_any_range_is_no_pass():
    found = Simulated(Y, partial(true_value, Y), lambda call: 9.0).entry()
    assert found.outcome == "undecided" and "too slow" in found.failure.message


def test_quick_code_is_not_cut():
    found = Simulated(Y, partial(true_value, Y), lambda call: 2e-3).entry(max_j=30, effort=0.2)
    assert found.data["cuts"] == {}


def test_a_failure_is_shown_when_it_is_found(write_adapter):
    clock, shown = SimpleNamespace(calls=0), []
    adapter = write_adapter(
        "def wigner_6j(*a):\n    clock.seconds += 0.1\n    return -right.wigner_6j(*a)"
    )

    def advance(_done, _total, text):
        clock.calls += 1
        shown.extend([clock.calls] * isinstance(text, Notice))

    check_program(chosen(None, adapter, None, None), read_settings(max_j=1, effort=0), 1, advance)
    assert shown and shown[0] < clock.calls / 10


def test_a_failure_is_announced_once_however_sparse_the_progress(capsys):
    with progress("Work") as advance:
        for text in ("begun", Notice("f", "first \x1b"), Notice("f", "again"), "going"):
            advance(0, 2, text)
    assert capsys.readouterr().err == "Work: 0/2 begun\nfirst \\x1b\n"


SLOW = """
    def husimi_function(spins, matrix, angles):
        if len(spins) > 1:
            raise NotImplementedError
        clock.seconds += {}
        return right.husimi_function(spins, matrix, angles)
"""


def test_slow_code_is_cut_short_and_the_invocation_repeats_what_ran(check):
    code = SLOW.format("1e-7 * len(matrix) ** 5")
    report = check(code, max_j=100, effort=0.2, cuts=[])
    assert report.verdict == "pass" and "was cut for time" in report.summary
    [found] = [entry for entry in report.entries if entry.cases]
    assert 3 <= found.data["max_j"] < 20 and "cut for time" in found.scope
    words = shlex.split(report.invocation)
    again = check(SLOW.format(0), max_j=100, effort=0.2, cuts=[w for w in words if "=" in w])
    assert [entry.data for entry in again.entries] == [entry.data for entry in report.entries]


def test_the_ladder_finds_a_fault_past_the_range_that_there_is_time_to_claim():
    function = FUNCTIONS["husimi_function"]

    def code(call):
        if function.size(call) <= 1030:
            raise NotImplementedError
        return float("nan")

    slow = Simulated(function, code, lambda call: 1e-5 * function.load(call) ** 2)
    assert slow.is_red(effort=0) and slow.seconds < 300


@pytest.mark.parametrize("compiling", [0, 1])
def test_a_sudden_hang_is_no_slowness(entry, compiling):
    seconds = f"0.001 + 99 * (spins[0] > 8) + {compiling} * (spins[0] == 1)"
    found = entry(SLOW.format(seconds), max_j=12, effort=0, cuts=[])
    assert found.outcome == "fail" and found.data["faults"]["hang"]


def test_running_out_of_memory_at_a_new_size_is_a_cut(check):
    code = SLOW.format("0\n        if spins[0] > 8: raise MemoryError")
    report = check(code, max_j=12, effort=0, cuts=[])
    assert report.verdict == "pass" and "ran out of memory" in report.summary


@pytest.mark.parametrize(
    "trouble", ["raise MemoryError", "clock.seconds += 99 if phi < -1 else 0.5 * (J == 0.5)"]
)
def test_trouble_at_a_size_already_answered_is_a_failure(entry, trouble):
    code = f"""
        def coherent_state(J, theta, phi):
            if phi < 0:
                {trouble}
            return right.coherent_state(J, theta, phi)
    """
    assert entry(code, max_j=2, effort=0, cuts=[]).outcome == "fail"


@pytest.mark.parametrize("slow_call", [2, 14])
def test_one_slow_call_does_not_end_the_search(entry, slow_call):
    code = f"""
        import itertools
        calls = itertools.count(1)
        def coherent_state(*a):
            clock.seconds += 3 if next(calls) == {slow_call} else 1e-4
            return right.coherent_state(*a)
    """
    found = entry(code, max_j=30, effort=0, cuts=[])
    assert found.scope == "tested to j = 30"
