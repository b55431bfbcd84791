"""One verdict in every format, no pass on next to nothing, and no unfair accusation."""

import json
import os
import signal
import subprocess
import sys
from functools import partial

import pytest

from oracle.conformance.judging.tolerance import Tolerance
from oracle.conformance.search.examiner import MOST_ALLOWED
from oracle.reporting.combining import combine
from oracle.reporting.formats import html, junit, markdown
from oracle.reporting.formats import json as json_format
from oracle.reporting.saved import load
from tests.conformance.test_processes import eventually

SIXTH = 1 / 6


@pytest.mark.parametrize("mistake", [("--seed", "one"), ("--only", "gaunt,nonsense"), ("sympy",)])
def test_a_run_with_no_verdict_leaves_no_green_report(spin_oracle, table, tmp_path, mistake):
    green = table([{"function": "wigner_6j", "args": [1] * 6, "value": SIXTH}])
    files = {"r.json": json_format, "r.xml": junit, "r.md": markdown, "r.html": html}
    for name, form in files.items():
        (tmp_path / name).write_text(form.render(green))
    options = "--json", "r.json", "--junit=r.xml", "--markdown", "r.md", "--html", "r.html"
    assert spin_oracle("check", "--results", "results.json", *options, *mistake).returncode == 2
    assert load(tmp_path / "r.json").verdict == "fail"
    for name in files:
        text = (tmp_path / name).read_text()
        assert "no verdict" in text and "PASS" not in text


def test_nor_does_a_run_that_is_killed(spin_oracle, write_adapter, table, tmp_path):
    green = table([{"function": "wigner_6j", "args": [1] * 6, "value": SIXTH}])
    (tmp_path / "r.json").write_text(json_format.render(green))
    write_adapter("os.kill(os.getppid(), 9)")
    assert spin_oracle("check", "--adapter", "adapter.py", "--json", "r.json").returncode == 137
    assert load(tmp_path / "r.json").verdict == "fail"


def test_a_result_that_is_an_input_is_never_withdrawn(spin_oracle, table, tmp_path):
    green = json_format.render(table([{"function": "wigner_6j", "args": [1] * 6, "value": SIXTH}]))
    (tmp_path / "r.json").write_text(green)
    assert spin_oracle("report", "r.json", "--json", "./r.json").returncode == 2
    assert (tmp_path / "r.json").read_text() == green


def test_an_interrupted_run_shows_the_functions_that_it_finished(write_adapter, tmp_path):
    write_adapter("""
        import time
        wigner_3j = right.wigner_3j
        def wigner_6j(*a):
            open("stuck", "w").close()
            time.sleep(600)
    """)
    options = "--adapter", "adapter.py", "--max-j", "1", "--effort", "0", "--jobs", "1"
    run = subprocess.Popen(
        [sys.executable, "-m", "oracle", "check", *options, "--timeout", "600", "--json", "r.json"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        preexec_fn=partial(signal.signal, signal.SIGINT, signal.SIG_DFL),
    )
    assert eventually((tmp_path / "stuck").exists)
    os.kill(run.pid, signal.SIGINT)
    assert b"FAIL  The run was interrupted" in run.communicate()[0] and run.returncode == 130
    functions = json.loads((tmp_path / "r.json").read_text())["functions"]
    assert (functions["wigner_3j"]["verdict"], functions["wigner_6j"]["verdict"]) == (
        "pass",
        "undecided",
    )


@pytest.mark.parametrize(
    ("domain", "verdict"),
    [
        ("a == (1,) * 6", "fail"),
        ("a[:3] == (1, 1, 1) and sorted(a[3:]) == [0, 1, 1]", "fail"),
        ("sum(a) in (5, 6) and a[0] == 1 == a[1] == a[2]", "pass"),
        ("max(a) <= 1.5", "pass"),
        ("not any(x % 1 for x in a)", "pass"),
    ],
)
def test_a_narrow_domain_passes_but_next_to_nothing_does_not(check, in_process, domain, verdict):
    code = f"""
        wigner_3j = right.wigner_3j
        def wigner_6j(*a):
            if not ({domain}):
                raise NotImplementedError("narrow")
            return right.wigner_6j(*a)
    """
    report = check(code, max_j=3)
    assert report.verdict == verdict and "(narrow)" in report.notes[0]


def test_a_public_function_that_we_do_not_know_is_named(check):
    code = """
        from math import comb
        wigner_6j = sixj = right.wigner_6j
        def three_j(): pass
        def _helper(): pass
    """
    [note] = check(code, max_j="1/2").notes
    assert "name: sixj, three_j. " in note


def test_what_looks_like_a_helper_is_checked_if_it_is_asked_for(check):
    code = "wigner_6j = right.wigner_6j\ndef wigner_d_matrix(beta):\n    return 0"
    assert check(code, max_j="1/2").verdict == "pass"
    [asked] = check(code, max_j="1/2", only=["wigner_d_matrix"]).entries
    assert asked.outcome == "fail"


def test_a_promised_error_replaces_the_default_tolerance_but_not_one_that_is_given(check):
    code = "PROMISED_RTOL = 1e-8\ndef wigner_6j(*a):\n    return right.wigner_6j(*a) * (1 + 5e-9)"
    promised = check(code, max_j="1/2")
    assert promised.verdict == "pass" and "1e-08 x |exact|" in promised.summary
    assert check(code, max_j="1/2", tolerance=Tolerance(rtol=1e-10)).verdict == "fail"


def test_invalid_input_is_kept_apart_and_can_be_declared_out_of_scope(entry, in_process):
    code = "def wigner_3j(*a):\n    return right.wigner_3j(*a) + bool((a[0] - a[3]) % 1)"
    found = entry(code)
    assert (found.outcome, found.label) == ("fail", "fails on invalid input only")
    assert found.data["brief"].startswith("correctly rounded; ")
    assert found.data["valid"]["failures"] == 0 < found.data["invalid"]["failures"]
    assert entry(code, conventions=["valid-only"]).outcome == "pass"


def test_aborts_on_invalid_input_do_not_hide_an_inaccuracy(entry, monkeypatch):
    monkeypatch.setitem(MOST_ALLOWED, "crash", 5)
    code = """
        def wigner_3j(*a):
            if abs(a[3]) > a[0]:
                os.abort()
            return right.wigner_3j(*a) * (1 + 1e-8 * (max(a) > 3))
    """
    found = entry(code, max_j=5)
    assert (
        found.data["smallest_failure"]["fault"] == "inaccurate" and not found.data["stopped_early"]
    )
    assert found.failure.message.index("Imprecise") < found.failure.message.index("crash")


def test_each_kind_has_an_example_the_worst_first_and_an_exception_has_its_line(entry):
    code = """
        PROMISED_J = 4
        def wigner_6j(*a):
            if max(a) == 5:
                return 1 / 0
            return right.wigner_6j(*a) * (-1 if max(a) > 8 else 1 + 1e-8 * (max(a) > 6))
    """
    found = entry(code, max_j=12)
    assert [each["fault"] for each in found.data["examples"]] == [
        "wrong_sign",
        "exception",
        "inaccurate",
    ]
    assert found.label == "fails past its promised range"
    for words in (
        "from j = 17/2: wigner_6j(j1=",
        "from j = 13/2: wigner_6j(j1=",
        "(at adapter.py:6)",
    ):
        assert words in found.failure.message


def test_installing_us_leaves_a_project_with_its_own_oracle_alone(tmp_path):
    (tmp_path / "oracle.py").write_text("ANSWER = 42")
    (tmp_path / "test_mine.py").write_text("import oracle\ndef test():\n    assert oracle.ANSWER")
    for command in ([sys.executable, "-m", "pytest"], [os.path.join(sys.prefix, "bin", "pytest")]):
        done = subprocess.run([*command, "-q"], cwd=tmp_path, capture_output=True, text=True)
        assert "1 passed" in done.stdout, done.stderr


def test_the_reproducer_of_an_invalid_case_passes_once_it_is_mended(check, in_process):
    calls = ["wigner_3j(1/2,0,1/2,0,0,0)"]
    assert check("wigner_3j = right.wigner_3j", max_j=None, calls=calls).verdict == "pass"


def test_the_verdict_names_the_tolerance_of_single_precision(check, in_process):
    report = check("wigner_6j = right.wigner_6j", conventions=["single-precision"])
    assert "0.0001 x |exact|" in report.summary and "1e-10" not in report.summary


def test_single_precision_widens_no_bound_that_was_asked_for(check, in_process):
    code = "def wigner_6j(*a):\n    return np.float32(right.wigner_6j(*a))"
    single = partial(check, code, conventions=["single-precision"])
    asked = Tolerance(rtol=1e-10, atol=1e-14)
    assert combine([single(shard="1/1")]).verdict == "pass"
    for report in single(tolerance=asked), combine([single(tolerance=asked, shard="1/1")]):
        assert report.verdict == "fail" and "--rtol 1e-10 --atol 1e-14" in report.invocation
