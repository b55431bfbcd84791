"""Matrix Market files, MAT-files and workbooks."""

import datetime
import io
from fractions import Fraction as F

import numpy
import pytest
import scipy.io
import scipy.sparse

from oracle.bounds import limits
from oracle.errors import InputError, LimitError
from oracle.exact.scalar import I
from oracle.files.matrices import read_matrix
from tests.files.test_matrices import ARRAY, MATRIX, saved
from tests.files.test_workbooks import workbook

BANNER = b"%%MatrixMarket matrix "


@pytest.mark.parametrize("form", [numpy.array, scipy.sparse.coo_array])
@pytest.mark.parametrize(
    ("symmetry", "rows"),
    [
        ("general", [[0.5, 1 + 2j, 0], [-3, 0, 0], [0, 7, 0]]),
        ("general", [[1, 2], [3, 4]]),
        ("symmetric", [[0.5, 2, 0], [2, 0, -3], [0, -3, 1]]),
        ("skew-symmetric", [[0, 2, 5], [-2, 0, -3], [-5, 3, 0.0]]),
        ("hermitian", [[1, 2 - 0.5j], [2 + 0.5j, 0]]),
    ],
)
def test_matrix_market(read, form, symmetry, rows):
    assert read(saved(scipy.io.mmwrite, form(numpy.array(rows)), symmetry=symmetry)) == rows


def test_matrix_market_values_mean_what_they_spell(read):
    text = b"coordinate real general\r\n% a note\r\n2 2 2\r\n1 2 1.0D-01\r\n\r\n2 1 1e-400\r\n"
    assert read(BANNER + text) == [[0, F(1, 10)], [F(1, 10**400), 0]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (b"coordinate pattern general\n2 2 1\n1 1\n", "values is needed"),
        (b"coordinate real general\n", "sizes"),
        (b"coordinate real general\n2 3 0\n", "2 x 3"),
        (b"coordinate real general\n2 2 2\n1 1 5\n", "cut off"),
        (b"array real general\n2 2\n1\n2\n3\n4\n5\n", "5 entries"),
        (b"coordinate real general\n2 2 1\n0 1 5\n", "line 3: .*from 1 to 2"),
        (b"coordinate real general\n2 2 1\n1 1 5 6\n", "line 3: .*3 numbers"),
        (b"coordinate real general\n2 2 1\n1 1 nan\n", "not finite"),
        (b"coordinate real symmetric\n2 2 2\n1 2 5\n2 1 5\n", "one triangle"),
        (b"coordinate real general\n99999999 99999999 0\n", "limit dimension"),
    ],
)
def test_bad_matrix_market(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(BANNER + text)


def mat(variables, **options):
    scipy.io.savemat(stream := io.BytesIO(), variables, **options)
    return stream.getvalue()


def test_mat_files(read):
    sparse = {"J": 0.5, "title": "rho", "A": scipy.sparse.csc_array(ARRAY)}
    with pytest.warns(UserWarning, match="'J: 0.5', 'title: rho'"):
        assert read(mat(sparse, do_compression=True)) == MATRIX
    assert read(mat({"A": [[0.1, 2], [3j, 4]]}, format="4")) == [[F(0.1), 2], [3 * I, 4]]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (mat({"A": ARRAY, "B": ARRAY}), r"A \(2 x 2\), B \(2 x 2\)"),
        (mat({"A": ARRAY, "scale": 0.5}), "'scale'"),
        # The type of the entries is spoilt, which can crash SciPy's reader.
        (mat({"A": ARRAY}).replace(b"\x09\0\0\0\x20", b"\xf9\x7f\0\0\x20"), "damaged"),
        (b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM", "-v7"),
        (b"MATLAB 7.0 MAT-file, HDF5 schema 0.05".ljust(124) + b"\0\2IM" + bytes(384), "-v7"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_mat_files(read, data, cause):
    with pytest.raises(InputError, match=cause):
        read(data)


def test_the_dimension_of_a_mat_file_is_limited(read):
    with limits(dimension=1), pytest.raises(LimitError, match="dimension"):
        read(mat({"A": ARRAY}))


@pytest.mark.parametrize(
    "data", [mat({"A": ARRAY}), BANNER + b"array real general\n1 1\n1\n"], ids=len
)
def test_a_missing_library_is_named_with_its_command(read, data, monkeypatch):
    monkeypatch.setattr("oracle.files.extras.find_spec", lambda name: None)
    with pytest.raises(InputError, match=r'scipy; .*pip install "spin-oracle\[formats\]"'):
        read(data)


def test_workbooks(read):
    rows = [["rho"], [], [None, None, -0.5, 0.5], [None, -0.5, 0, -3], [None, 0.5, "1+2i", 0.5]]
    assert read(workbook([["made on Monday"]], rows)) == MATRIX
    assert read(workbook([[0.1]])) == [[F(1, 10)]]
    with pytest.raises(InputError, match="2 sheets"):
        read(workbook(rows, rows))
    with pytest.raises(InputError, match="factor"):
        read(workbook([["scale", 0.5], [1, 2], [3, 4]]))


HALF, _ = datetime.date(2026, 1, 2), None  # what a spreadsheet makes of 1/2, and a blank cell


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([[1, _, _], [_, _, _], [_, _, -1]], "line 1: in entry 2, .*blank"),
        ([[0.5, _], [_, -0.5]], "line 1: in entry 2, .*blank"),
        ([["Ix"], [_, 0.5], [0.5, _]], "line 2: in entry 1, .*blank"),
        ([[1, 2, 3], [4, 5, _], [6, _, _]], "line 2: in entry 3, .*blank"),
        ([[1, _, _], [_, 2, 3], [_, 4, 5]], "line 1: in entry 2, .*blank"),
        ([[_, 0.5, -0.5], [0.5, 1, _], [-0.5, _, 2]], "line 2: in entry 3, .*blank"),
        ([[_, -0.5, HALF], [-0.5, 1, 2], [HALF, 3, 4]], "line 1: in entry 3, .*is a date"),
        ([[HALF, "-1/2"], [1, 2], [3, 4]], "line 1: in entry 1, .*is a date"),
        ([[HALF, 1, 2], ["-1/2", 3, 4]], "line 1: in entry 1, .*is a date"),
    ],
    ids=range(9),
)
def test_blank_cells_and_labels_made_dates_are_named(tmp_path, rows, cause):
    (path := tmp_path / "m").write_bytes(workbook(rows))
    size = 3 if len(rows) == len(rows[0]) == 3 and rows[0][0] else 2
    with pytest.raises(InputError, match=cause):
        read_matrix(path, [size])
