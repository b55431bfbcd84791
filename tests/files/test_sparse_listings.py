from fractions import Fraction as F

import pytest
import scipy.sparse

from oracle.errors import InputError, LimitError
from oracle.exact.scalar import I, sqrt
from oracle.files.matrices import parse_matrix

# No entry is in the first or the last row or column, so the indices do not show where they start.
INNER = [[0, 0, 0, 0], [0, 0, F(1, 2), 0], [0, -3, 2, 0], [0, 0, 0, 0]]
DOTS = " . . . .\n . . 0.5 .\n . -3 2 .\n . . . .\n"
INNER_FORMS = {
    "old SciPy": "  (1, 2)\t0.5\n  (2, 1)\t-3.0\n  (2, 2)\t2.0\n",
    "MATLAB": "A =\n\n   (3,2)      -3.0000\n   (2,3)       0.5000\n   (3,3)       2.0000\n",
    "MATLAB, scaled": "A =\n  4×4 sparse double matrix (3 nonzeros)\n   1.0e+01 *\n"
    "   (3,2)   -0.3000\n   (2,3)    0.0500\n   (3,3)    0.2000\n",
    "Octave": "A =\n\nCompressed Column Sparse (rows = 4, cols = 4, nnz = 3 [19%])\n\n"
    "  (3, 2) -> -3\n  (2, 3) -> 0.5000\n  (3, 3) -> 2\n",
    "Octave, saved": "# Created by Octave 9.2.0, Mon Jan 06 10:00:00 2025 UTC <a@b>\n# name: A\n"
    "# type: sparse matrix\n# nnz: 3\n# rows: 4\n# columns: 4\n3 2 -3\n2 3 0.5\n3 3 2\n\n\n",
    "old Julia": "4×4 SparseMatrixCSC{Float64,Int64} with 3 stored entries:\n"
    "  [3, 2]  =  -3.0\n  [2, 3]  =  0.5\n  [3, 3]  =  2.0\n",
    "Julia": "4×4 SparseMatrixCSC{Float64, Int64} with 3 stored entries:\n"
    + DOTS.replace(" .", " ⋅"),
    "Julia, as code": "sparse([3, 2, 3], [2, 3, 3], [-3.0, 0.5, 2.0], 4, 4)",
    "R": '4 x 4 sparse Matrix of class "dgCMatrix"\n     \n'
    + "".join(f"[{k},]{row}\n" for k, row in enumerate(DOTS.splitlines(), 1)),
    "R, summary": '4 x 4 sparse Matrix of class "dgCMatrix", with 3 entries \n'
    "  i j    x\n1 3 2 -3.0\n2 2 3  0.5\n3 3 3  2.0\n",
    "Mathematica": "m = SparseArray[{{2, 3} -> 1/2, {3, 2} -> -3,\n {3, 3} -> Sqrt[4]}, {4, 4}];",
    "Mathematica, rules": "{{2, 3} -> 1/2, {3, 2} -> -3, {3, 3} -> 2, {_, _} -> 0}",
    "Mathematica, saved": "(* Created with the Wolfram Language *)\nSparseArray[Automatic, "
    "{4, 4}, 0, {1, {{0, 0, 1, 3, 3}, {{3}, {2}, \n {3}}}, {1/2, -3, 2}}]",
    "Eigen": "Nonzero entries:\n(-3,2) (0.5,1) (2,2) \n\nOuter pointers:\n0 0 1 3  $\n\n"
    + DOTS.replace(" .", " 0"),
    "Armadillo": "A:\n[matrix size: 4x4; n_nonzero: 3; density: 18.75%]\n\n"
    "     (2, 1)         -3.0000\n     (1, 2)          0.5000\n     (2, 2)    (2.0,0.0)\n",
    "stated start": "# 1-based\nrow,col,value\n2,3,0.5\n3,2,-3\n3,3,2\n",
    "sizes first": "4 4 3\n# zero-based\n1 2 0.5\n2 1 -3\n2 2 2\n",
    "a last zero for the size": "2 3 0.5\n3 2 -3\n3 3 2\n4 4 0\n",
}
CORNERS = [[1, F(1, 4), 0], [0, 0, 0], [2 * I, 0, -1]]
CORNER_FORMS = [
    "row,col,value\n0,0,1\n0,1,0.25\n2,0,2i\n2,2,-1\n",
    "Row;Column;Value\n1;1;1\n1;2;0,25\n3;1;2i\n3;3;-1\n",
    "value col row\n1 0 0\n0.25 1 0\n2i 0 2\n-1 2 2\n",
    "# i j re im\n1 1 1 0\n1 2 0.25 0\n3 1 0 2\n3 3 -1 0\n",
    ",row,col,data\n0,0,0,1\n1,0,1,0.25\n2,2,0,2j\n3,2,2,-1\n",
    "1 1 1\n1 2 0.25\n3 1 2i\n3 3 -1\n",
    "0.0e+00 0.0e+00 1\n0.0e+00 1.0e+00 0.25\n2.0e+00 0.0e+00 2j\n2.0e+00 2.0e+00 -1\n",
    "A(1,1) = 1;\nA(1,2) = 1/4;\nA(3,1) = 2i;\nA(3,3) = -1;\n",
    "(0,0) 1\n(0,1) 0.25\n(2,0) 2j\n(2,2) -1\n",
]


@pytest.mark.parametrize("form", INNER_FORMS)
def test_each_program_s_indices_start_where_it_says(form):
    assert parse_matrix(INNER_FORMS[form], "m", [4]) == INNER


@pytest.mark.parametrize("sizes", [None, [3]])
@pytest.mark.parametrize("text", CORNER_FORMS, ids=range(len(CORNER_FORMS)))
def test_the_indices_show_where_they_start(text, sizes):
    assert parse_matrix(text, "m", sizes) == CORNERS


@pytest.mark.parametrize("kind", ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"])
def test_what_scipy_prints(kind):
    array = scipy.sparse.coo_array([[0, 0.5j, 0], [-3, 0, 0], [0, 0, 0]]).asformat(kind)
    assert parse_matrix(str(array), "m", [3]) == [[0, I / 2, 0], [-3, 0, 0], [0, 0, 0]]


@pytest.mark.parametrize(
    ("text", "size", "rows"),
    [
        ("row,col,value\n0,0,1\n1,1,0.5\n2,2,-1\n", 3, [[1, 0, 0], [0, F(1, 2), 0], [0, 0, -1]]),
        ("0 1 0.5\n1 0 0.25\n", 2, [[0, F(1, 2)], [F(1, 4), 0]]),
        ("1 1 5\n1 2 6\n2 2 7\n", 2, [[5, 6], [0, 7]]),
        ("1 2 1 0\n2 1 0 1\n", 2, [[0, 1], [I, 0]]),
        ("All zero sparse: 2×2\n", 2, [[0, 0], [0, 0]]),
        ("{{1, 2} -> I/Sqrt[2], {2, 1} -> 1. + 2. I}", 2, [[0, I / sqrt(2)], [1 + 2 * I, 0]]),
        (
            '2 x 2 sparse Matrix of class "dsCMatrix", with 1 entries\n  i j x\n1 1 2 5\n',
            2,
            [[0, 5], [5, 0]],
        ),
        (str(scipy.sparse.coo_array(([1, 2], ([0, 0], [1, 1])), (2, 2))), 2, [[0, 3], [0, 0]]),
        # These are dense, though they look like listings.
        ("(1,0) (0,0)\n(0,0) (1,2)\n", 2, [[1, 0], [0, 1 + 2 * I]]),
        ("1 1 1\n1 2 3\n1 3 6\n", 3, [[1, 1, 1], [1, 2, 3], [1, 3, 6]]),
        ("0 1 0\n0 0 1\n1 0 0\n", 3, [[0, 1, 0], [0, 0, 1], [1, 0, 0]]),
        ("0.0 0.0 0.0\n1.0 0.0 0.0\n0.0 1.0 0.0\n", 3, [[0, 0, 0], [1, 0, 0], [0, 1, 0]]),
        ("1 2 3\n4 5 6\n7 8 9\n", 3, [[1, 2, 3], [4, 5, 6], [7, 8, 9]]),
        ("[0,0,1\n1,1,5\n2,2,-1]", 3, [[0, 0, 1], [1, 1, 5], [2, 2, -1]]),
    ],
)
def test_small_listings(text, size, rows):
    assert parse_matrix(text, "m", [size]) == rows


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("row,col,value\n1,2,0.5\n2,1,0.5\n", "count from 0 or from 1"),
        ("(1,1) 0.5\n", "count from 0 or from 1"),
        ("row,col,value\n0,3,1\n", "outside a 3 x 3"),
        ("row,col,value\n0,1,1\n0,1,2\n", "line 3: .*twice"),
        ("row,col,value\n0,1,1\n0,2\n", "line 3: .*cut off"),
        ("row,col,value\n1,1,1\n0,0,0.5\n-1,-1,2\n", "line 4: .*count from 0 or 1"),
        ("m1,m2,value\n1,1,1\n0,0,0.5\n-1,-1,2\n", "header of a sparse listing"),
        ("row,col,phase\n0,1,1\n1,0,1\n1,1,3\n", "header of a sparse listing"),
        ("row,1,2,3\ncol,1,2,3\nvalue,1,0.5,-1\n", "across the page"),
        ("row,col,value\no,o,1\n0,1,1\n", "line 2: .*not the row"),
        ("(o, 0) 1\n(0, 1) 1\n", "line 1: .*no entry"),
        ("Ix\n%%MatrixMarket matrix coordinate real skew-symmetric\n3 3 1\n2 1 1\n", "stand first"),
        ("row,col,value,scale\n0,0,1,2\n", "header of a sparse listing"),
        ("0,0,1\n1,1,0.5\n2,2,-1\n", "dense 3 x 3 matrix or a sparse listing"),
        ("1 1 1\n2 2 0\n3 3 -1\n", "dense 3 x 3 matrix or a sparse listing"),
        ("0,0,0\n1,1,0\n2,2,1\n", "dense 3 x 3 matrix or a sparse listing"),
        ("1 1 0\n1 2 0.5\n2 1 0.5\n", "dense 3 x 3 matrix or a sparse listing"),
        ("2 3 0.5\n1 2 0.5\n3 1 0.5\n", "dense 3 x 3 matrix or a sparse listing"),
        ("3 3 2\n1 2 5\n2 1 6\n", "dense 3 x 3 matrix or a sparse listing"),
        ("0 1 2\n1 0 3\n", "cut off"),
        ("3 3 4\n1 1 1\n2 2 5\n3 3 1\n", "3 entries, but its heading says 4"),
        ("  (0, 1)\t1.0\n  :\t:\n  (2, 1)\t1.0\n", "line 2: .*left out"),
        ("  (0, 1)\t1.0\n  (2, ", "line 2: .*cut off"),
        ("  (0, 1)\t1.0\n  x 1e-3\n", "line 2: .*factor"),
        (INNER_FORMS["Octave"].replace("nnz = 3", "nnz = 4"), "cut off"),
        (INNER_FORMS["Octave"] * 2, "second matrix"),
        (INNER_FORMS["old Julia"].replace("  [2, 3]  =  0.5", "  ⋮"), "left out"),
        ("30×30 SparseMatrixCSC{Float64, Int64} with 30 stored entries:\n⎡⠑⢄⎤\n", "left out"),
        (repr(scipy.sparse.eye_array(3).tocsr()), "only a summary"),
        (str(scipy.sparse.eye_array(60).tocsr()), "left out"),
        (str(scipy.sparse.eye_array(2, 3).tocsr()), "2 x 3"),
        ("SparseArray[<2>, {3, 3}]", "abbreviated"),
        ("SparseArray[{{1, 1} -> 1}, {3, 3}, 5]", "default"),
        ("SparseArray[{{1, 1} -> 1}, {3, 3}]/2", "factor"),
        ("2*sparse([1], [1], [1], 3, 3)", "factor"),
        ('3 x 3 sparse Matrix of class "dtCMatrix", with 1 entries\n i j x\n1 1 2 5\n', "diagonal"),
    ],
    ids=lambda value: value[:30],
)
def test_a_listing_in_doubt_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_matrix(text, "m", [3])


@pytest.mark.parametrize(
    "text", ["row,col,value\n0,99999999999,1\n", "All zero sparse: 99999999×99999999"]
)
def test_a_listing_cannot_ask_for_a_huge_matrix(text):
    with pytest.raises(LimitError, match="dimension"):
        parse_matrix(text, "m")


def test_a_zero_does_not_hide_a_listing_of_complex_values():
    with pytest.raises(InputError, match="dense 4 x 4 matrix or a sparse listing"):
        parse_matrix("1 1 1 0\n2 2 0 0\n3 3 0 0\n4 4 -1 0\n", "m", [2, 2])


@pytest.mark.parametrize(
    "rows", [[[1, 1, 1], [1, 2, 5], [2, 2, -1]], [[0, 1, 2], [1, 0, 2], [2, 2, 7]]]
)
def test_a_full_matrix_that_might_be_a_listing_draws_a_warning(rows):
    with pytest.warns(UserWarning, match="read as a full matrix"):
        assert parse_matrix("\n".join(" ".join(map(str, row)) for row in rows), "m", [3]) == rows
