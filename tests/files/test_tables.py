from fractions import Fraction as F

import pytest

from oracle.errors import InputError, LimitError
from oracle.exact.scalar import I
from oracle.files.long_text import LongText
from oracle.files.numbers import read_number
from oracle.files.remarks import Skipped
from oracle.files.tables import Table
from oracle.files.text import in_part

COLUMNS = ["function", "j1", "j2", "m1", "value"]
CLEAN = "function,j1,j2,m1,value\nf,1/2,1,,0.25\ng,1.5,2,-1,-1e-3\n"
MEANING = [
    {"function": "f", "j1": F(1, 2), "j2": 1, "value": F(1, 4)},
    {"function": "g", "j1": F(3, 2), "j2": 2, "m1": -1, "value": F(-1, 1000)},
]
HEADER, FIRST, SECOND = CLEAN.splitlines(keepends=True)
ALIGNED = (
    "function   j1  j2  m1   value\nf         1/2   1        0.25\ng         1.5   2  -1   -1e-3\n"
)
FORMS = {
    "clean": CLEAN,
    "no last newline": CLEAN.rstrip(),
    "tabs": CLEAN.replace(",", "\t"),
    "padded": CLEAN.replace(",", " ,  "),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "tabs with decimal commas": CLEAN.replace(",", "\t").replace(".", ","),
    "quoted decimal commas": CLEAN.replace("0.25", '"0,25" ').replace("1.5", '"1,5"'),
    "sep line": "sep=:\n" + CLEAN.replace(",", ":"),
    "all quoted": "".join(f'"{line}"\n'.replace(",", '","') for line in CLEAN.splitlines()),
    "columns of spaces": ALIGNED,
    "markdown": "|function|j1|j2|m1|value|\n|---|-|:-:|-|-|\n|f|1/2|1||0.25|\n|g|1.5|2|-1|-1e-3|",
    "title": 'Results of run 3, "final\n\n' + CLEAN,
    "title naming columns": "The value of each function at j1 and j2 and m1\n" + CLEAN,
    "comments": f'# j1, j2, m1, value, function\n{HEADER}% j1,j2\n{FIRST}! 5" disk\n{SECOND}// end',
    "commented header": "# made by savetxt\n# " + CLEAN,
    "empty rows": f"\n\n{HEADER},,,,\n{FIRST}  \n{SECOND}\n\n",
    "case and spacing": " FUNCTION,J_1,j 2,M₁,Value\n" + FIRST + SECOND,
    "order": "value,m1,j2,j1,function\n0.25,,1,1/2,f\n-1e-3,-1,2,1.5,g\n",
    "index column": f",{HEADER}0,{FIRST}1,{SECOND}",
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "notes": f'{HEADER[:-1]},note\n{FIRST[:-1]},"two\nlines, ""quoted"""\n{SECOND}',
    "joined files": f"{HEADER}{FIRST}value,m1,j2,j1,function\n-1e-3,-1,2,1.5,g\n",
    "joined commented files": f"# {HEADER}{FIRST}# value,m1,j2,j1,function\n-1e-3,-1,2,1.5,g\n",
}


def parse_table(text, source, columns, required=(), skipped=None):
    return list(Table(LongText.of(text, source), columns, required).rows(skipped or Skipped()))


def number(row, column):
    try:
        return read_number(row.cells[column], row.decimal_mark).value
    except InputError as error:
        raise row.error(in_part(f"column {column}", error)) from None


def meaning(rows):
    return [
        {
            name: text if name == "function" else number(row, name)
            for name, text in row.cells.items()
        }
        for row in rows
    ]


def table(text, skipped=None):
    return parse_table(text, "t.csv", COLUMNS, ["value"], skipped)


def notes(text):
    table(text, skipped := Skipped())
    return skipped.notes()


@pytest.mark.parametrize("form", FORMS)
def test_every_form_means_the_same(form):
    assert meaning(table(FORMS[form])) == MEANING


def test_a_file_from_windows(tmp_path):
    (path := tmp_path / "t").write_bytes(FORMS["tabs"].replace("\n", "\r\n").encode("utf-16"))
    assert meaning(Table(LongText.of_file(path), COLUMNS).rows(Skipped())) == MEANING


def test_lines_are_those_of_the_file():
    assert [row.line for row in table(FORMS["empty rows"])] == [5, 7]
    assert [row.line for row in table(FORMS["notes"])] == [2, 4]


def test_names_that_differ_only_in_case_stay_apart():
    [row] = parse_table("j,J,VALUE\n1,2,3\n", "t", ["J", "j", "value"])
    assert row.cells == {"j": "1", "J": "2", "value": "3"}


@pytest.mark.parametrize("value", ["(1.0,2.0)", "( 1.0, 2.0)", "1 + 2i", "1. + 2. I"])
@pytest.mark.parametrize("separator", [",", "  "])
def test_a_complex_value_stays_one_cell(value, separator):
    assert meaning(table(f"j1{separator}value\n-1{separator}{value}\n")) == [
        {"j1": -1, "value": 1 + 2 * I}
    ]


def test_a_dash_between_columns_of_spaces_is_a_cell():
    assert table("j1 m1 value\n1 - 2\n")[0].cells == {"j1": "1", "m1": "-", "value": "2"}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("\n", "line 1: the file is empty"),
        (HEADER, "line 1: .*no rows"),
        (FIRST + SECOND, "line 1: found no header"),
        (FIRST + HEADER + SECOND, "line 1: .*above the header on line 2"),
        (CLEAN + "f,1,1", "line 4: .*cut off"),
        (CLEAN + 'f,1,1,,"0.', "line 4: .*cut off"),
        ("j1,value,note\n1,0.16", "line 2: .*cut off"),
        (CLEAN + "f,1,1,,0,5\n", "line 4: .*decimal commas"),
        (CLEAN + "Done.\n", "line 4: .*needs a #"),
        (HEADER + "Segmentation fault\n" + CLEAN, "line 2: .*needs a #"),
        ("function j1 j2 m1 value\nfunction_f 10 10 0.25\n", "line 2: .*lacks its empty cells"),
        ("j1,J1,value\n1,2,3\n", "line 1: the column j1 stands twice"),
        ("j1,j2\n1,2\n", "line 1: .*no column value"),
        ('j1,value,note\n1,2,"a\n3,4,b"\n', "line 2: .*takes in the rows below"),
        (CLEAN.replace("1/2", "2-Jan"), "t.csv, line 2: in column j1, '2-Jan' is a date"),
        ("value,j1\n1,1\n#N/A,1\n", "line 3: in column value"),
        ("value,j1\n1,1\n*****,1\n", "line 3: in column value"),
        ("j1;value\n1.000;0,25\n", "line 2: .*may mean"),
    ],
)
def test_no_row_is_lost_in_silence(text, cause):
    with pytest.raises(InputError, match=cause):
        meaning(table(text))


def test_a_limit_keeps_its_kind_and_gains_a_line():
    with pytest.raises(LimitError, match=r"line 2: .*limit exponent"):
        meaning(table("j1,value\n1,1e999999\n"))


def test_every_unread_heading_is_shown():
    text = f",{HEADER[:-1]},Error\n0,{FIRST[:-1]},1e-9\nVALUE,j1,i\n1,2,3\n"
    assert notes(text) == ("Columns that were not read: Error, i.",)


@pytest.mark.parametrize(
    "title",
    [
        "1.0e-03 *",
        "1/2",
        "× 10⁻³,,,,",
        "All values x 1000",
        "Values multiplied by 1e3",
        "3j symbols in units of 1/sqrt(2)",
        "scale,0.001,,,",
    ],
)
def test_a_title_that_states_a_factor_is_refused_and_a_comment_is_shown(title):
    with pytest.raises(InputError, match=r"line 1: .*factor"):
        table(f"{title}\n{CLEAN}")
    if not title.endswith(","):  # Otherwise it is a row, for the caller to refuse.
        with pytest.raises(InputError, match="line 4: "):
            table(f"{CLEAN}{title}\n")
    for text, line in (f"# {title}\n{CLEAN}", 1), (f"{CLEAN}# {title}\n", 4):
        assert meaning(table(text)) == MEANING
        assert f"'# {title.rstrip(',')}' (line {line})" in notes(text)[0]


@pytest.mark.parametrize(
    "title",
    [
        "*** Wigner 3j symbols ***",
        "2024-01-02",
        "2024",
        "3j",
        "jmax = 10",
        "Run 3 times on 2 x86 machines",
        "Squared coefficients",
        "angles in degrees",
        "g factor 2.0023",
        "scale factor: 1",
        "# with the Condon-Shortley factor (-1)^m",
        "# the factor 1/2 is not included",
        "# times: 0, 0.5, 1",
        "Table 1: 3j, with the Condon-Shortley phase factor",
    ],
)
def test_any_other_title_is_skipped_and_shown(title):
    assert meaning(table(text := f"{title}\n{CLEAN}")) == MEANING
    assert notes(text) == (
        f"Text that was skipped, and not applied to the numbers: {title!r} (line 1).",
    )


def test_many_comments_make_one_short_note():
    [note] = notes(HEADER + "".join(f"# case {k}\n# done\n{FIRST}" for k in range(100)))
    assert note.count("# done") == 1 and note.endswith("'# case 18' (line 56) and 81 more.")


@pytest.mark.parametrize("header", ["-m1,value", "j1,value (%)", "j1,√value", "j1 value (x1e-3)"])
def test_a_heading_that_changes_its_column_is_refused(header):
    with pytest.raises(InputError, match=r"line 1: .*(does not mean|factor)"):
        table(f"{header}\n1,2\n")
