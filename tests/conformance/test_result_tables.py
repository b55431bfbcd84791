"""What a table of results, or a reply, is taken to say."""

import json
import math
import os
import threading
import tracemalloc

import openpyxl
import pytest

from oracle import InputError
from oracle.conformance.calls.answer import Answer
from oracle.conformance.functions import function_named
from oracle.conformance.transport.greeting import read_greeting
from oracle.conformance.transport.result_tables import read_results
from oracle.reporting.formats import terminal

SIXTH = 1 / 6
SIX_J = "function,j1,j2,j3,j4,j5,j6,value"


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
    assert "wigner_3j(j1=2, j2=1, j3=2, m1=2, m2=0, m3=-2) gave 0" in terminal.render(
        table(text, "t.txt")
    )


def test_a_workbook_is_a_table_and_unread_columns_are_named(table, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(
        ["function", "j1", "j2", "j3", "j4", "j5", "j6", "value", "error", "seconds"]
    )
    book.active.append(["wigner_6j", 1, 1, 1, 1, 1, 1, 1 / 6 + 1e-9, 2e-9, 0.1])
    book.save(tmp_path / "table.xlsx")
    report = table(None, "table.xlsx")
    assert report.notes == ("Columns that were not read: seconds.",)
    assert "1 of the errors are within" in report.entries[2].failure.message


def written(form, values, note=""):
    """A table of the 6j symbol of six ones, with one line for each value after the first line."""
    if form == "csv":
        return f"{SIX_J},note\n" + "".join(f"wigner_6j,{'1,' * 6}{x},{note}\n" for x in values)
    row = {"function": "wigner_6j", "args": [1] * 6, "note": note}
    lines = [json.dumps(row | {"value": value}) for value in values]
    if form == "lines":
        return "\n" + "\n".join(lines)
    return '{"results": [\n' + ",\n".join(lines) + '], "schema": 1}'


@pytest.mark.parametrize(("form", "most"), [("csv", 0.5), ("lines", 0.5), ("document", 2.5)])
def test_the_memory_of_a_reading_is_a_small_share_of_the_file(table, tmp_path, form, most):
    table(written(form, [SIXTH]), "t")  # to load what a check needs
    size = (tmp_path / "t").write_text(written(form, [SIXTH] * 300, "x" * 40_000))
    tracemalloc.start()
    try:
        assert table(None, "t").verdict == "pass"
        assert tracemalloc.get_traced_memory()[1] < most * size
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("form", "place"), [("csv", "line 9002"), ("lines", "line 9002"), ("document", "row 9001")]
)
def test_rows_come_in_blocks_before_the_rest_is_read(tmp_path, form, place):
    given = [(2 * k + 1) / 2**10 for k in range(9000)]
    (path := tmp_path / "t").write_text(written(form, [*given, "?"], "x" * 50))
    results, values = read_results(path, (), ()), []
    with pytest.raises(InputError, match=f"{place}: .*missing value"):
        for name, block in results.blocks():
            assert name == "wigner_6j" and block.calls == [(2,) * 6] * 4000
            values += [answer.doubles for answer in block.answers]
            assert len(values) / 9001 - 0.01 < results.share_read <= len(values) / 9001 + 0.4
    assert values == given[:8000]


def test_a_convention_must_fit_some_function_of_the_table(table):
    rows = "function,j1,j2,j3,j4,j5,j6,m1,m2,m3,value\n" + f"wigner_6j,{'1,' * 6},,,{SIXTH}\n"
    order = {"conventions": ["order=j1,m1,j2,m2,j3,m3"]}
    assert table(rows + "wigner_3j,1,0,1,,,,0,0,0,-1/sqrt(3)\n", "t", **order).verdict == "pass"
    with pytest.raises(InputError, match="order"):
        table(rows, "t", **order)


def test_the_decimal_mark_may_show_only_far_below_even_in_a_pipe(tmp_path):
    rows = ["1;1;1;1;1;1;1,250", *["1;1;1;1;1;1;0"] * 4500, "1;1;1;1;1;1;0,5"]
    text = "\n".join(["j1;j2;j3;j4;j5;j6;value", *rows])
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_text, args=(text,), daemon=True).start()
    assert next(read_results(pipe, ["wigner_6j"], ()).blocks())[1].answers[0].doubles == 1.25
    (path := tmp_path / "t").write_text(text.replace("1,250", "1.250"))
    with pytest.raises(InputError, match=r"line 2: .*may mean"):
        next(read_results(path, ["wigner_6j"], ()).blocks())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[{0},\n{0}", "line 2: .*cut off"),
        ("[{0},\n{0},]", "line 2: .*no comma before"),
        ("[{0}\n{0}]", "line 2: .*expecting ','"),
        ("[{0}]\n[{0}]", "line 2: .*extra data"),
        ('{{"results": [{0}],\n"results": [{0}]}}', "line 2: .*stands twice"),
        ('{{"results": [{0}], "vectors": [{0}]}}', "rows in 'vectors'"),
        ('{{"results": [{0}], "schema": 2}}', "only 1 is known"),
        ('{{"results": []}}', "no rows"),
    ],
)
def test_a_json_document_is_read_to_its_end(table, text, cause):
    row = json.dumps({"function": "wigner_6j", "args": [1] * 6, "value": SIXTH})
    with pytest.raises(InputError, match=cause):
        table(text.format(row))


def test_titles_and_comments_are_shown_in_the_report(table):
    report = table(f"Squares\n{SIX_J}\n# stored as 1000*H\nwigner_6j,{'1,' * 6}{SIXTH}\n", "t")
    assert report.verdict == "pass" and report.notes == (
        "Text that was skipped, and not applied to the numbers: 'Squares' (line 1), "
        "'# stored as 1000*H' (line 3).",
    )


@pytest.mark.parametrize(
    "text",
    [
        '"function" "j" "m1" "m2" "beta" "value"\n'
        '"1" "wigner_d" 1 0 0 0 1\n"2" "wigner_d" 2 1 0 0 0\n',
        '"j","m1","m2","beta","value"\n"7",1,0,0,0,1\n"b",2,1,0,0,0\n',
        "j m1 m2 function beta value\n1 1 0 0 wigner_d 0 1\n2 2 1 0 wigner_d 0 0\n",
        "   function  j  m1  m2  alpha  beta  value\n0  wigner_d  1   0   0     NA     0      1\n"
        "1  wigner_d  2   1   0     NA     0      0\n",
    ],
    ids=["write.table", "no function", "no quotes", "printed"],
)
def test_rows_may_have_names_with_no_heading(table, tmp_path, text):
    report = table(text, "t", only=["wigner_d"])
    assert report.verdict == "pass"
    assert report.notes == ("The first cell of each row was taken as its name.",)
    [(_, block)] = read_results(tmp_path / "t", ["wigner_d"], ()).blocks()
    assert block.calls == [(2, 0, 0, 0.0), (4, 2, 0, 0.0)]


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("j m1 m2 beta value\n1 0 0 0 1 0.25\n2 0 0 0 1 0.25\n", 2),
        ('"function" "j" "m1" "m2" "beta" "value"\n"wigner_d" 1 0 0 0 1 0.25\n', 2),
        ('"j" "m1" "m2" "beta" "value"\n"1" 1 0 0 0 1\n1 0 0 0 1\n', 3),
    ],
)
def test_a_cell_too_many_or_too_few_is_not_taken_for_a_name(table, text, line):
    with pytest.raises(InputError, match=f"line {line}: .*cells between spaces"):
        table(text, "t", only=["wigner_d"])
