"""Whatever a file holds, a reader gives its values or an InputError."""

import contextlib
import csv
import io
from fractions import Fraction
from unittest import mock

from hypothesis import given, settings
from hypothesis import strategies as st

from oracle.errors import InputError
from oracle.exact.scalar import Scalar
from oracle.files.matrices import parse_matrix, read_matrix
from oracle.files.numbers import read_number
from oracle.files.text import decode, parse_json
from tests.files import test_matrices, test_tables
from tests.files.test_labels_and_factors import LABELLED
from tests.files.test_sparse_listings import CORNER_FORMS, INNER_FORMS
from tests.files.test_tables import number, parse_table

LISTED = [*INNER_FORMS.values(), *CORNER_FORMS]

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=150)

PIECES = [*"0159.,;:/-+eEdij*^`()[]{}\"'#%|= \t\n\\−½²", "sqrt", "nan", "inf", "pi", "0x", "sep="]
noise = st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=4)
doubles = st.floats(allow_nan=False, allow_infinity=False)


@st.composite
def damaged(draw, samples, insertions=noise):
    sample = draw(st.sampled_from(samples))
    start = draw(st.integers(0, len(sample)))
    end = start + draw(st.sampled_from([0, 1, 2, 5, len(sample)]))
    return sample[:start] + draw(insertions) + sample[end:]


@seeded
@given(noise)
def test_any_cell(text):
    with contextlib.suppress(InputError):
        number = read_number(text)
        assert (number.value is None) != (number.non_finite is None)


@seeded
@given(doubles, doubles)
def test_printed_doubles_read_back(x, y):
    for text in (repr(x), x.hex(), f"{x:.17E}".replace("E", "D"), f"{x:.17e}".replace(".", ",")):
        assert float(read_number(text).value) == x
    assert read_number(repr(x).replace("e", "*^")).value == Fraction(repr(x))
    for text in (repr(complex(x, y)), f"({x},{y})", f"{x}{y:+}i"):
        assert complex(read_number(text).value) == complex(x, y)


@seeded
@given(damaged(list(test_tables.FORMS.values())))
def test_any_table(text):
    try:
        assert test_tables.meaning(test_tables.table(text))
    except InputError as error:
        assert str(error).startswith("t.csv, line ")


@seeded
@given(
    st.lists(
        st.tuples(st.fractions(), doubles, st.text('a,;" #', max_size=5)), min_size=1, max_size=4
    ),
    st.sampled_from(",;\t|"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_what_the_csv_module_writes_reads_back(rows, delimiter, quoting):
    writer = csv.writer(text := io.StringIO(), delimiter=delimiter, quoting=quoting)
    writer.writerows([("j1", "value", "note"), *rows])
    table = parse_table(decode(text.getvalue().encode(), "t"), "t", ["j1", "value"])
    read = [(number(row, "j1"), float(number(row, "value"))) for row in table]
    assert read == [row[:2] for row in rows]


@seeded
@given(damaged(test_matrices.FORMS) | damaged(LISTED + LABELLED), st.sampled_from([None, [4]]))
def test_any_matrix(text, sizes):
    with contextlib.suppress(InputError):
        rows = parse_matrix(text, "m", sizes)
        assert rows and all(len(row) == len(rows) for row in rows)


@st.composite
def small_matrices(draw):
    size = draw(st.integers(2, 4))
    row = st.lists(st.integers(-1, 3), min_size=size, max_size=size)
    return draw(st.lists(row, min_size=size, max_size=size))


@seeded
@given(small_matrices(), st.sampled_from([",", " ", "\t", ";"]), st.sampled_from(["", " "]))
def test_a_grid_reads_back_and_is_refused_without_its_last_row(rows, separator, indent):
    lines = [indent + separator.join(map(str, row)) + "\n" for row in rows]
    try:
        assert parse_matrix("".join(lines), "m") == rows
    except InputError as error:
        assert "or a sparse listing" in str(error) and len({(*row[:2],) for row in rows}) == len(
            rows
        )
        assert parse_matrix(f"[{''.join(lines).replace(';', ',')}]", "m") == rows
    with contextlib.suppress(InputError):
        raise AssertionError(parse_matrix("".join(lines[:-1]), "m"))


@seeded
@given(damaged(['{"a": [1, 2.5e3, {"a": null, "b": "\\""}], "b": NaN}']), st.booleans())
def test_any_json(text, exact):
    try:
        parse_json(text, "j", exact=exact)
    except InputError as error:
        assert str(error).startswith(("j, line ", "j is empty"))


NPY = test_matrices.saved(test_matrices.numpy.save, test_matrices.ARRAY)


@seeded
@given(
    damaged(
        [NPY, "1,0\n0,1".encode("utf-16"), "1 0\n0 1".encode("utf-32-be")], st.binary(max_size=3)
    )
)
def test_any_bytes(tmp_path_factory, data):
    (path := tmp_path_factory.getbasetemp() / "fuzzed").write_bytes(data)
    with contextlib.suppress(InputError):
        assert all(isinstance(entry, Scalar) for row in read_matrix(path) for entry in row)


CELLS = ["1", "0.5", "-1/2", "1.234", "1e-3", "f", "j1", "value", '"2"', '"a b"', "", " 3", "I"]
CELLS += ["+", "2i", "0,5", "//", "---", "#1"]


@settings(seeded, max_examples=300)
@given(
    st.lists(st.lists(st.sampled_from(CELLS), min_size=3, max_size=3), min_size=1, max_size=3),
    st.sampled_from([",", ", ", ";", "\t", "|", " ", "  "]),
    st.sampled_from([("j1", "m1", "value"), ("value", "note", "j1"), ("", "j1", "value")]),
)
def test_the_quick_path_gives_the_rows_of_the_general_one(rows, separator, header):
    def outcome():
        try:
            return test_tables.table("".join(separator.join(row) + "\n" for row in [header, *rows]))
        except InputError as error:
            return str(error)

    quick = outcome()
    with mock.patch("oracle.files.tables.plain_row_reader", return_value=lambda line: None):
        assert quick == outcome()
