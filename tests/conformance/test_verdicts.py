"""One verdict in every format, no pass on next to nothing, and no unfair accusation."""

import json
import math
import os
import signal
import subprocess
import sys
from functools import partial
from xml.etree import ElementTree

import openpyxl
import pytest

from oracle import InputError, limits
from oracle.conformance.calls.answer import Answer
from oracle.conformance.functions import function_named
from oracle.conformance.judging.measure import Tolerance
from oracle.conformance.search.run import check_table
from oracle.conformance.search.settings import read_settings
from oracle.conformance.transport.greeting import read_greeting
from oracle.reporting.combining import combine
from oracle.reporting.conformance import report_of
from oracle.reporting.formats import html, junit, markdown, terminal
from oracle.reporting.formats import json as json_format
from oracle.reporting.saved import load
from tests.conformance.test_processes import eventually

SIXTH = 0.16666666666666666


@pytest.fixture
def table(tmp_path):
    def run(content, name="results.json", **options):
        if content is not None:
            (tmp_path / name).write_text(
                content if isinstance(content, str) else json.dumps(content)
            )
        return report_of(check_table(tmp_path / name, read_settings(**options)))

    return run


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("wigner_D", "wigner_D"),
        ("Wigner D", "wigner_D"),
        ("Wigner-d", "wigner_d"),
        ("WIGNER_3J", "wigner_3j"),
    ],
)
def test_d_and_capital_d_are_told_apart(written, meant):
    assert function_named(written).name == meant
    with pytest.raises(InputError, match="wigner_d or wigner_D"):
        function_named("WIGNER_D")


def test_a_wrong_capital_d_fails_and_a_right_one_passes(check, table, in_process):
    code = "wigner_d = right.wigner_d\ndef wigner_D(*a):\n    return {}right.wigner_D(*a)"
    assert check(code.format("-"), only=["wigner_D"]).verdict == "fail"
    assert check(code.format(""), only=["wigner_D"]).verdict == "pass"
    rows = "function,j,m1,m2,alpha,beta,gamma,re,im\n"
    rows += "{},1,1,1,0.5,0,0,0.8775825618903728,-0.479425538604203\n"
    assert table(rows.format("wigner_D"), "d.csv").verdict == "pass"
    with pytest.raises(InputError, match="is wigner_D meant"):
        table(rows.format("wigner_d"), "d.csv")


def test_in_capitals_the_arguments_tell_d_from_capital_d(table):
    rows = "FUNCTION,J,M1,M2,ALPHA,BETA,GAMMA,VALUE\n"
    rows += "WIGNER_D,1,0,0,,1.0,,0.5403023058681398\nWIGNER_D,1,0,0,2.0,0,3.0,-1\n"
    outcomes = {entry.id: entry.outcome for entry in table(rows, "d.csv").entries if entry.cases}
    assert outcomes == {"wigner_d": "pass", "wigner_D": "fail"}
    assert read_greeting({"functions": ["WIGNER_D"]}, "program").functions == ("wigner_d",)


@pytest.mark.parametrize("count", [2, 3, 5])
def test_merged_shards_give_the_verdict_of_the_whole_run(check, in_process, count):
    code = """
        last = {}
        def wigner_d(j, m1, m2, beta):
            if (key := (j, frozenset((m1, m2)), beta)) not in last:
                last.clear()
                last[key] = right.wigner_d(j, m1, m2, beta)
            return last[key]
    """
    run = partial(check, code, max_j=3, effort=0.1, seed=1)
    whole, shards = run(), [run(shard=f"{k + 1}/{count}") for k in range(count)]
    assert whole.verdict == combine(shards).verdict == "fail" and combine(shards) == whole
    assert shards[-1].verdict == "pass" or count == 2


def test_a_lone_shard_is_no_pass_in_any_format(check, in_process, tmp_path):
    shard = check("wigner_6j = right.wigner_6j", effort=0, shard="1/2")
    lone = combine([shard])
    assert (shard.verdict, lone.verdict) == ("pass", "fail")
    (tmp_path / "lone.json").write_text(json_format.render(lone))
    assert load(tmp_path / "lone.json").verdict == "fail"
    assert ElementTree.fromstring(junit.render(lone)).get("failures") == "1"
    assert "**FAIL**: Shard 2/2 is missing" in markdown.render(lone)
    assert "<title>FAIL" in html.render(lone)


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
        ("sum(a) in (5, 6) and a[0] == 1 == a[1] == a[2]", "fail"),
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


@pytest.mark.parametrize(
    ("beside", "status"),
    [
        *(
            ({word: no}, "value")
            for word in ("error", "unsupported")
            for no in (False, "", 0, None, "false", "F", "NA", math.nan, "missing", "OK", "-")
        ),
        ({"error": 2.7e-17}, "value"),
        ({"error": "<1e-15"}, "value"),
        ({"error": 16}, "error"),
        ({"error": "overflow"}, "error"),
        ({"unsupported": True}, "unsupported"),
    ],
)
def test_false_and_empty_do_not_mean_an_error(table, beside, status):
    assert Answer.from_reply({"id": 1, "value": 0.5} | beside).status == status
    first = {"function": "wigner_6j", "args": [1] * 6, "value": SIXTH}
    verdicts = [table([first, first | {"value": v} | beside]).verdict for v in (SIXTH, 999)]
    assert (
        verdicts
        == {"value": ["pass", "fail"], "error": ["fail"] * 2, "unsupported": ["pass"] * 2}[status]
    )


def test_an_error_with_no_text_and_no_value_is_an_error():
    assert Answer.from_reply({"id": 1, "error": ""}).status == "error"


def test_a_denial_of_one_status_does_not_hide_the_other(table):
    assert Answer.from_reply({"id": 1, "error": "", "unsupported": "why"}).status == "unsupported"
    rows = f"function,j1,j2,j3,j4,j5,j6,value,error,unsupported\nwigner_6j,{'1,' * 6}{SIXTH},,\n"
    assert table(f"{rows}wigner_6j,{'2,' * 6},False,True\n", "t.csv").verdict == "pass"


@pytest.mark.parametrize("no", ["", 0, "False", "no"])
def test_a_lost_value_beside_a_denial_is_not_declined(table, no):
    assert Answer.from_reply({"id": 1, "value": None, "unsupported": no}).status == "malformed"
    rows = f"function,j1,j2,j3,j4,j5,j6,value,unsupported\nwigner_6j,{'1,' * 6}{SIXTH},{no}\n"
    with pytest.raises(InputError, match="the value is missing"):
        table(f"{rows}wigner_6j,{'2,' * 6},{no}\n", "t.csv")


def test_no_member_of_a_json_table_is_dropped_in_silence(table):
    row = {"function": "wigner_6j", "args": [1] * 6, "value": SIXTH}
    report = table({"author": "me", "results": [row | {"sign": -1}]})
    assert report.notes == ("Columns that were not read: author, sign.",)
    for beside, cause in ({"scale": 1000}, "gives a factor"), ({"more": [row]}, "rows in 'more'"):
        with pytest.raises(InputError, match=cause):
            table(beside | {"results": [row]})


def test_a_complex_value_may_be_a_pair(table):
    row = {"function": "wigner_D", "args": [1, 1, 1, 0.5, 0, 0]}
    for sign, verdict in (-1, "pass"), (1, "fail"):
        assert table([row | {"value": [math.cos(0.5), sign * math.sin(0.5)]}]).verdict == verdict


@pytest.mark.parametrize("mark", ["# ", ""])
def test_a_later_header_in_a_comment_governs_the_rows_below_it(table, mark):
    text = f"""{mark}function j1 j2 j3 m1 m2 m3 value seconds
        wigner_3j 1 1 2 1 -1 0 0.18257418583505536 0.01
        # now j1 = j2 + j3
        # function j1 m1 j2 m2 j3 m3 value seconds
        wigner_3j 2 2 1 0 2 -2 0 0.01
    """
    assert "wigner_3j(2,1,2,2,0,-2) gave 0" in terminal.render(table(text, "t.txt"))


def test_a_workbook_is_a_table_and_unread_columns_are_named(table, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(
        ["function", "j1", "j2", "j3", "j4", "j5", "j6", "value", "error", "seconds"]
    )
    book.active.append(["wigner_6j", 1, 1, 1, 1, 1, 1, 1 / 6 + 1e-9, 2e-9, 0.1])
    book.save(tmp_path / "table.xlsx")
    report = table(None, "table.xlsx")
    assert report.notes == ("Columns that were not read: seconds.",)
    assert "1 of these errors are within" in report.entries[2].failure.message


def test_invalid_input_is_kept_apart_and_can_be_declared_out_of_scope(entry, in_process):
    code = "def wigner_3j(*a):\n    return right.wigner_3j(*a) + bool((a[0] - a[3]) % 1)"
    found = entry(code)
    assert (found.outcome, found.label) == ("fail", "fails on invalid input only")
    assert found.failure.message.startswith("On valid input, all ")
    assert found.data["valid"]["failures"] == 0 < found.data["invalid"]["failures"]
    assert entry(code, conventions=["valid-only"]).outcome == "pass"


def test_aborts_on_invalid_input_do_not_hide_an_inaccuracy(entry, monkeypatch):
    monkeypatch.setitem(sys.modules["oracle.conformance.search.parts"].MOST_ALLOWED, "crash", 5)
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
    assert found.failure.message.index("inaccurate") < found.failure.message.index("crash")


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
        "inaccurate",
        "exception",
    ]
    assert found.label == "fails past its promised range"
    for words in ("wrong sign from j = 17/2", "inaccurate from j = 13/2", "(at adapter.py:6)"):
        assert words in found.failure.message


def test_installing_us_leaves_a_project_with_its_own_oracle_alone(tmp_path):
    (tmp_path / "oracle.py").write_text("ANSWER = 42")
    (tmp_path / "test_mine.py").write_text("import oracle\ndef test():\n    assert oracle.ANSWER")
    for command in ([sys.executable, "-m", "pytest"], [os.path.join(sys.prefix, "bin", "pytest")]):
        done = subprocess.run([*command, "-q"], cwd=tmp_path, capture_output=True, text=True)
        assert "1 passed" in done.stdout, done.stderr


def test_a_shard_that_judged_nothing_is_not_idle(check, in_process):
    assert check("def wigner_3j(*a):\n    raise NotImplementedError", shard="1/1").verdict == "fail"


def test_a_shard_that_gets_only_a_stub_does_not_spoil_a_run_that_passes(check, in_process):
    code = "wigner_6j = right.wigner_6j\ndef wigner_9j(*a):\n    raise NotImplementedError"
    shards = [check(code, shard=f"{k}/2") for k in (1, 2)]
    assert {report.verdict for report in (*shards, combine(shards), check(code))} == {"pass"}


def test_shards_are_merged_under_their_own_limits(check, in_process):
    run = partial(check, "wigner_6j = right.wigner_6j", effort=0)
    with limits(j=200_000):
        whole, first, second = run(), run(shard="1/2"), run(shard="2/2")
    assert combine([first, second]) == whole
    with pytest.raises(InputError, match="differ in limits"):
        combine([first, run(shard="2/2")])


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
