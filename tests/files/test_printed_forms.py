"""Matrices as R, pandas, MATLAB, Octave, Mathematica and QuTiP print or save them."""

import cmath
import contextlib
import math
from fractions import Fraction as F

import pytest

from oracle.errors import InputError
from oracle.exact.scalar import I, sqrt
from oracle.files.matrices import parse_matrix
from oracle.files.numbers import read_number

MATRIX = [[1, 2, 3], [4, 5, 6], [7, 8, F(19, 2)]]
WRAPPED = {
    "R": "     [,1] [,2]\n[1,]    1    2\n[2,]    4    5\n[3,]    7    8\n"
    "     [,3]\n[1,]  3.0\n[2,]  6.0\n[3,]  9.5\n",
    "R, with a prompt and rising m": "> A\n    -1\n-1 9.5\n0  6.0\n1  3.0\n"
    "   0 1\n-1 8 7\n0  5 4\n1  2 1\n",
    "R, complex": "      [,1]\n[1,] 1+ 0i\n[2,] 4+ 0i\n[3,] 7+ 0i\n"
    "     [,2]     [,3]\n[1,] 2+0i 3.0+0.0i\n[2,] 5+0i 6.0+0.0i\n[3,] 8+0i 9.5+0.0i\n",
    "pandas": "     0    1  \\\n0  1.0  2.0   \n1  4.0  5.0   \n2  7.0  8.0   \n\n"
    "     2  \n0  3.0  \n1  6.0  \n2  9.5  \n\n[3 rows x 3 columns]\n",
    "pandas, complex": "          0  \\\n0  1.0+ 0.0j\n1  4.0+ 0.0j\n2  7.0+ 0.0j\n\n"
    "          1         2\n0  2.0+ 0.0j  3.0+0.0j\n"
    "1  5.0+ 0.0j  6.0+0.0j\n2  8.0+ 0.0j  9.5+0.0j\n",
    "pandas 2.0": "   a  b\na  1  2  \\\nb  4  5\nc  7  8\n\n     c\na  3.0\nb  6.0\nc  9.5\n",
    "pandas, named axes": "m'  1  \\\nm\n 1  1\n 0  4\n-1  7\n\n"
    "m'  0  \\\nm\n 1  2\n 0  5\n-1  8\n\n"
    "m'   -1\nm\n 1  3.0\n 0  6.0\n-1  9.5\n",
    "MATLAB": "A =\n  Columns 1 through 2\n 1 2\n 4 5\n 7 8\n  Column 3\n 3\n 6\n 9.5\n",
    "Octave": "A =\n\n Column 1:\n\n 1\n 4\n 7\n\n Columns 2 and 3:\n\n 2 3\n 5 6\n 8 9.5\n",
}


@pytest.mark.parametrize("form", WRAPPED)
def test_blocks_of_columns_are_joined_and_need_every_line(form):
    assert parse_matrix(WRAPPED[form], "m", [3]) == MATRIX
    lines = WRAPPED[form].splitlines()
    for lost in (k for k, line in enumerate(lines) if "5" in line):
        with contextlib.suppress(InputError):  # The caller refuses a matrix of another size.
            assert len(parse_matrix("\n".join(lines[:lost] + lines[lost + 1 :]), "m", [3])) != 3


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (WRAPPED["R"].replace("[,3]", "[,4]"), "do not continue"),
        (WRAPPED["R"].replace("[2,]  6.0\n[3,]", "[3,]  6.0\n[2,]"), "line "),
        (
            "   0  ...  2\n0  1  ...  3\n1  4  ...  6\n2  7  ...  9\n[3 rows x 3 columns]",
            "left out",
        ),
    ],
    ids=["a block is missing", "rows differ", "columns are left out"],
)
def test_blocks_that_do_not_make_the_matrix_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_matrix(text, "m", [3])


def test_a_listing_whose_rows_repeat_is_not_taken_for_blocks():
    rows = [[10 * r + c + 0.5 if c < 2 else 0 for c in range(5)] for r in range(5)]
    entries = "".join(f"{r} {c} {rows[r][c]}\n" for c in range(2) for r in range(5))
    for header in ("", "row col value\n"):
        assert parse_matrix(header + entries, "m", [5]) == rows


def octave(kind, body):
    return f"# Created by Octave 9.1.0\n# name: A\n# type: {kind}\n{body}\n\n\n"


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        (octave("diagonal matrix", "# rows: 2\n# columns: 2\n3\n-0.5"), [[3, 0], [0, -0.5]]),
        (
            octave("float complex diagonal matrix", "# rows: 2\n# columns: 2\n(1,2)\n(0,-1)"),
            [[1 + 2 * I, 0], [0, -I]],
        ),
        (
            octave("permutation matrix", "# size: 3\n# orient: c\n2\n3\n1"),
            [[0, 0, 1], [1, 0, 0], [0, 1, 0]],
        ),
        (
            octave("permutation matrix", "# size: 3\n# orient: r\n2\n3\n1"),
            [[0, 1, 0], [0, 0, 1], [1, 0, 0]],
        ),
        (octave("int32 matrix", "# ndims: 2\n 2 2\n  1\n  3\n  2\n  4"), [[1, 2], [3, 4]]),
        (octave("bool matrix", "# ndims: 2\n 2 2\n 0\n 0\n 1\n 0"), [[0, 1], [0, 0]]),
        (
            octave("float complex matrix", "# rows: 2\n# columns: 2\n (1,0) (0,2)\n (3,0) (4,0)"),
            [[1, 2 * I], [3, 4]],
        ),
        ("A =\n\nDiagonal Matrix\n\n   0.5000        0\n        0  -1\n\n", [[0.5, 0], [0, -1]]),
        (
            "A =\n\nDiagonal Matrix\n\n   1 + 2i        0\n        0   3 - 0i\n",
            [[1 + 2j, 0], [0, 3]],
        ),
        ("A =\n\nPermutation Matrix\n\n   0   1\n   1   0\n\n", [[0, 1], [1, 0]]),
    ],
    ids=range(10),
)
def test_octave_s_special_matrices(text, rows):
    assert parse_matrix(text, "m") == rows


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (octave("diagonal matrix", "# rows: 3\n# columns: 3\n1\n2"), "3 numbers, but 2 follow"),
        (octave("diagonal matrix", "# rows: 2\n# columns: 3\n1\n2"), "2 x 3"),
        (octave("diagonal matrix", "# rows: 1\n# columns: 1\n1") * 2, "holds more"),
        (octave("permutation matrix", "# size: 2\n# orient: c\n1\n1"), "no permutation"),
    ],
    ids=range(4),
)
def test_octave_s_heading_is_held_against_its_numbers(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_matrix(text, "m")


EIGHTH = (1 + I) / sqrt(2)


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("E^((I/4)*Pi)", EIGHTH),
        ("-E^(-((I \\[Pi])/4))", -EIGHTH.conjugate()),
        ("1/2 Exp[I Pi/4]", EIGHTH / 2),
        ("E^((I/4)*Pi)/Sqrt[2]", (1 + I) / 2),
        ("1/E^((I/4)*Pi)", EIGHTH.conjugate()),
        ("(-1)^(1/4)", EIGHTH),
        ("-(-1)^(2/3)", (1 - sqrt(3) * I) / 2),
        ("-2^(-1/2)", -1 / sqrt(2)),
        ("-I^2", 1),
        ("1/2 (1 + Sqrt[3])", (1 + sqrt(3)) / 2),
        ("(1/2 + \\[ImaginaryI]/2) Cos[Pi/6] - Sin[Pi/2]", (1 + I) * sqrt(3) / 4 - 1),
        ("Rational[-1,2]", F(-1, 2)),
        ("Times[Complex[0, Rational[1, 2]], Power[2, Rational[-1, 2]]]", I / sqrt(8)),
        ("Plus[1, Power[E, Times[Complex[0, Rational[1, 4]], Pi]]]", 1 + EIGHTH),
        ("-2**(1/2)*exp(I*pi/4)", -1 - I),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_formulas_of_mathematica_and_sympy(cell, value):
    assert parse_matrix(f"{{{{0, {cell}}}, {{1, 0}}}}", "m") == [[0, value], [1, 0]]


def test_every_exact_phase_has_its_value():
    for k in range(-24, 25):
        for cell in (f"E^(({k}*I/12)*Pi)", f"(-1)^({k}/12)"):
            expected = cmath.exp(1j * math.pi * k / 12)
            assert complex(read_number(cell).value) == pytest.approx(expected, abs=1e-14)


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        *((cell, "as a decimal") for cell in ("E^((I/5)*Pi)", "Exp[1]", "2^(1/3)", "Cos[0.5]")),
        *((cell, "not a number") for cell in ("1e^(0)", "2 E-1", "0.5²", "cos pi", "E", "Plus")),
        ("E^(I Pi)^2", "as a decimal"),
        ("pi^2i", "add brackets"),
        ("(((9^99)^99)^99)^(1/2)", "limit"),
    ],
)
def test_a_formula_with_no_exact_value_is_refused(cell, cause):
    with pytest.raises(InputError, match=cause):
        read_number(cell)


@pytest.mark.parametrize(
    "text",
    [
        "Out[3]= {{1, 2}, {3, 4}}",
        "Out[3]//InputForm=\n{{1, 2},\n {3, 4}}",
        "Out[4]//MatrixForm=\n1   2\n\n3   4",
        "MatrixForm[{{1, Sqrt[4]}, {3, 4}}]",
        "m = {{1, 2}, {3, 4}} // InputForm;",
        "List[List[1, Sqrt[4]], List[3, Rational[8, 2]]]",
    ],
)
def test_what_mathematica_writes_around_a_matrix(text):
    assert parse_matrix(text, "m") == [[1, 2], [3, 4]]


@pytest.mark.parametrize(
    ("heading", "cause"),
    [
        ("dims=[[[2], [2]], [[2], [2]]], shape=(4, 4), type='super', dtype=CSR", "superoperator"),
        ("dims = [[[2], [2]], [[2], [2]]], shape = (4, 4), type = super", "superoperator"),
        ("dims = [[4], [4]], shape = (4, 4), type = super", "superoperator"),
        ("dims=[[4], [2, 2]], shape=(4, 4), type='oper'", "dims"),
    ],
)
def test_qutip_s_printout_must_be_of_an_operator_on_these_spins(heading, cause):
    with pytest.raises(InputError, match=cause):
        parse_matrix(f"Quantum object: {heading}\nQobj data =\n" + "[1. 0. 0. 0.]\n" * 4, "m", [4])
