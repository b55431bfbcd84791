import datetime
import io
import os
import re
import zipfile

import openpyxl
import pytest

from oracle.bounds import limits
from oracle.errors import InputError, LimitError
from oracle.files.matrices import read_matrix
from oracle.files.remarks import Skipped
from oracle.files.tables import workbook_tables
from oracle.files.workbooks import is_workbook
from tests.files.test_tables import number, parse_table

COLUMNS = ["function", "j1", "m1", "value"]
ROWS = [["Results"], [], [*COLUMNS, "note"], ["f", "1/2", None, 0.25, 'a\n"b"'], ["g", 2, -1, 1e-9]]
CSV = "Results\n\nfunction,j1,m1,value,note\nf,1/2,,0.25,a\ng,2,-1,1e-09,\n"


def workbook(*sheets, edit=(b"", b"")):
    """`edit` replaces bytes in the saved XML, for what openpyxl itself does not write."""
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet(f"S{len(book.worksheets)}")
        for row in rows:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(edited := io.BytesIO(), "w", 8) as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(*edit))
    return edited.getvalue()


@pytest.fixture
def read(tmp_path):
    def read(*sheets, **options):
        (path := tmp_path / "t").write_bytes(workbook(*sheets, **options))
        assert is_workbook(path)
        tables = workbook_tables(path, COLUMNS, Skipped())
        return [row for table in tables for row in table.rows(Skipped())]

    return read


def test_a_workbook_gives_the_rows_of_its_csv(read, tmp_path):
    assert read(ROWS) == parse_table(CSV, tmp_path / "t", COLUMNS)


@pytest.mark.parametrize("double", [0.1 + 0.2, 5e-324, -1.7976931348623157e308, 1 / 3])
def test_a_double_keeps_every_bit(read, double):
    rows = read(ROWS, edit=(b">0.25<", f">{double:.17g}<".encode()))
    assert float(number(rows[0], "value")) == double


def test_every_sheet_is_read_but_notes(read):
    rows = read(ROWS, [["made on", "Monday"]], [["value", "j1"], [3, 4]])
    assert [row.cells["value"] for row in rows] == ["0.25", "1e-09", "3"]
    assert "sheet 'S3', line 2" in str(rows[-1].error("wrong"))
    with pytest.raises(InputError, match="sheet 'S2', line 1: found no header"):
        read(ROWS, [["h", 1, 0, 0.5]])
    with pytest.raises(InputError, match=r"sheet 'S2', line 1: .*factor"):
        read(ROWS, [["values are scaled by", 1000]])


def test_a_wrongly_declared_size_loses_no_row(read):
    assert len(read(ROWS, edit=(b'ref="A1:E5"', b'ref="A1:D4"'))) == 2


def with_formula(settings, saved):
    """A matrix whose second cell is a formula, as a writer with these settings saves it."""
    data = workbook([[1, "=1/4"], [2, 3]], edit=(b'fullCalcOnLoad="1"', settings))
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(made := io.BytesIO(), "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, re.sub(b"</f>.*?</c>", b"</f><v>%s</v></c>" % saved, old.read(name)))
    return made.getvalue()


@pytest.mark.parametrize(
    "settings",
    [b'fullCalcOnLoad="1"', b'fullCalcOnLoad="true"', b'calcMode="manual" calcOnSave="0"'],
)
def test_the_zero_of_a_formula_that_was_never_computed_is_refused(tmp_path, settings):
    def matrix(settings, saved):
        (path := tmp_path / "m").write_bytes(with_formula(settings, saved))
        return read_matrix(path)

    with pytest.raises(InputError, match=r"line 1: in entry 2, '=1/4' .*never computed"):
        matrix(settings, b"0")
    assert matrix(settings, b"0.25") == [[1, 0.25], [2, 3]]
    assert matrix(b"", b"0") == [[1, 0], [2, 3]]


def test_a_formula_gives_its_saved_value(read):
    rows = [["j1", "value"], [1, "=1/4"]]
    with pytest.raises(InputError, match=r"line 2: .*formula; save its value"):
        number(read(rows)[0], "value")
    saved = zipfile.ZipFile(io.BytesIO(workbook(rows))).read("xl/worksheets/sheet2.xml")
    empty = saved.partition(b"</f>")[2].partition(b"</c>")[0]
    assert read(rows, edit=(empty, b"<v>0.25</v>"))[0].cells["value"] == "0.25"


@pytest.mark.parametrize(
    ("cell", "cause"),
    [(datetime.date(2024, 1, 2), "a date"), (True, "not a number"), ("#REF!", "spreadsheet error")],
)
def test_a_spoilt_cell_is_refused(read, cell, cause):
    with pytest.raises(InputError, match=cause):
        number(read([["j1", "value"], [cell, 1]])[0], "j1")


def test_a_damaged_empty_or_oversized_workbook_is_refused(read, monkeypatch):
    monkeypatch.setattr("oracle.files.workbooks._MOST_ROWS", 100)
    with pytest.raises(InputError, match="damaged"):
        read(ROWS, edit=(b"</sheetData>", b""))
    with pytest.raises(InputError, match="damaged"):
        read(ROWS, edit=(b'<row r="5"', b'<row r="99999999999"'))
    with pytest.raises(InputError, match="empty"):
        read()
    with limits(file_bytes=10**5), pytest.raises(LimitError, match="unpacked size"):
        read(ROWS, edit=(b"<sheetData>", b"<sheetData>" + b" " * 10**5))
    with limits(file_bytes=10**5), pytest.raises(LimitError, match="cells"):
        read(ROWS, edit=(b'r="D5"', b'r="XFD5"'))


def test_a_missing_library_is_named_with_its_command(read, monkeypatch):
    monkeypatch.setattr("oracle.files.extras.find_spec", lambda name: None)
    with pytest.raises(InputError, match=r'openpyxl; .*pip install "spin-oracle\[formats\]"'):
        read(ROWS)


def test_other_files_are_no_workbooks_and_a_pipe_is_left_unread(tmp_path):
    (tmp_path / "t.xlsx").write_text(CSV)
    os.mkfifo(tmp_path / "pipe")
    assert not any(is_workbook(tmp_path / name) for name in ("t.xlsx", "pipe", "absent", "."))
