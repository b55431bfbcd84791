import io
from fractions import Fraction as F

import numpy
import pytest

from oracle.bounds import limits
from oracle.errors import InputError, LimitError
from oracle.exact.scalar import I, sqrt
from oracle.files.matrices import parse_matrix

# Neither symmetric nor real, so that a transposition or conjugation shows.
MATRIX = [[F(1, 2), 1 + 2 * I], [-3, 0]]
ARRAY = numpy.array([[0.5, 1 + 2j], [-3, 0]])


def saved(save, array, **options):
    save(stream := io.BytesIO(), array, **options)
    return stream.getvalue()


FORMS = [
    "0.5,1+2i\n-3,0\n",
    "1/2\t1+2i\t\n−3\t0\t",
    "0,5;1+2i\n-3;0\n",
    "0,5 1+2i\n-3,0 0,0\n",
    "sep=;\n0,5;1+2i\n-3;0\n",
    "My matrix, version 2\n# 1,2\n\n0.5, 1+2i\n\n-3, 0\n",
    "A =\n\n   0.5000 + 0.0000i   1.0000 + 2.0000i\n  -3.0000 + 0.0000i   0.0000 + 0.0000i\n",
    " (5.0D-01,0.0) (1.0, 2.0)\n (-3.0,0.0) (0.0,0.0)\n",
    "(0.5,0),(1,2)\n(-3,0),(0,0)\n",
    "2×2 Matrix{ComplexF64}:\n  0.5+0.0im  1.0+2.0im\n -3.0+0.0im  0.0+0.0im\n",
    ",0,1\n0,0.5,(1+2j)\n1,-3,0\n",
    "0,1\n0.5,(1+2j)\n-3,0\n",
    "      0     1\n0   0.5  1+2j\n1    -3     0\n",
    ",a,b\na,0.5,1+2i\nb,-3,0\n",
    '"","V1","V2"\n"1",0.5,1+2i\n"2",-3,0\n',
    "     [,1] [,2]\n[1,]  0.5 1+2i\n[2,]   -3    0\n",
    ",,0.5,1+2i\n,,-3,0\n",
    "[0.5 1+2i; -3 0]",
    "% state\nrho = [1/2, 1 + 2i  % first row\n -3, ...\n 0];\n",
    "0.5 1+2i;\n-3 0;\n",
    "(* state *)\nm = {{5.*^-1, 1. + 2. I},\n {-3, 0}} // MatrixForm",
    "{{Sqrt[1/4], Complex[1, 2]}, {-3, 0}}",
    "[[0.5, (1+2j)], [-3, 0],]",
    "A = np.array([[0.5, 1+2j],\n [-3, 0]], dtype=complex)",
    "Matrix([\n[1/2, 1 + 2*I],\n[-3, 0]])",
    "[0.5 1+2i]\n[-3 0]\n",
    f"Quantum object: dims=[[2], [2]], shape=(2, 2)\nQobj data =\n{ARRAY}",
    repr(ARRAY),
    saved(numpy.savetxt, ARRAY, header="a title").decode(),
    '[["1/2", [1, 2]],\n [-3, 0]]',
    '[[0.5, {"re": 1, "im": 2}], [-3, 0]]',
    '{"name": "rho", "matrix": [["1/2", [1, 2]], [-3, 0]]}',
    '{"real": [[0.5, 1], [-3, 0]], "imag": [[0, 2], [0, 0]]}',
]


@pytest.mark.parametrize("text", FORMS, ids=range(len(FORMS)))
def test_every_form_means_the_same(text):
    assert parse_matrix(text, "m") == MATRIX


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("0,1\n1,0\n", [[0, 1], [1, 0]]),
        (" 0 1\n 1 0\n", [[0, 1], [1, 0]]),
        ("0 1 2\n0 1 2\n1 0 0\n", [[0, 1, 2], [0, 1, 2], [1, 0, 0]]),
        ("[1 -2; 3 +4i]", [[1, -2], [3, 4 * I]]),
        ("0.1\n", [[F(1, 10)]]),
        ("0,-i\ni,1/sqrt(2)\n", [[0, -I], [I, 1 / sqrt(2)]]),
    ],
)
def test_entries_are_not_taken_for_labels_or_joined(text, rows):
    assert parse_matrix(text, "m") == rows


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "line 1: the file is empty"),
        ("only words\n", "no rows of numbers"),
        ("0,1,0\n1,0,1\n", "line 2: .*2 x 3, not square; it may be cut off"),
        ("a,b,c\n0,1,0\n1,0,1\n", "not square"),
        ("1,0\n0", "line 2: this row has length 1"),
        ("0,5\n", "not square"),
        ("1 0 0 0\n0 0 1 0\n", "imaginary parts apart"),
        ("1,0\n0,2-Jan\n", "line 2: in entry 2, '2-Jan' is a date"),
        ("1,0,0\n0,,0\n0,0,1", "line 2: in entry 2, a number is missing"),
        ("1,0\n0,nan\n", "line 2: .*not finite"),
        ("0.5*[1 0; 0 1]", "m, line 1: multiply the factor"),
        ("[1 2; 3 4]'", "cannot apply"),
        ("[[1, 2],\n [3, 4]]/2", "line 2: cannot apply"),
        ("np.array([[1, 2], [3, 4]]).T", "cannot apply"),
        ("[[1, 2], -[3, 4]]", "between the brackets"),
        ("[[1, 2] [3, 4]]", "commas between the rows"),
        ("[[1, 2],\n [3, 4", "line 2: .*cut off"),
        ("[[1, 2}, {3, 4]]", "closes nothing"),
        ("[[1, ..., 2], [1, 2, 3], [1, 2, 3]]", "not a number"),
        ("1 2\n[1 0; 0 1]", "line 1: .*outside"),
        ("%%MatrixMarket matrix coordinate\n2 2 2\n1 1 5\n2 2 5\n", "Matrix Market"),
        ('{"matrix": [[1, true], [0, 1]]}', "row 1"),
        ('{"matrix": [[1, 0], [0]]}', "row 2"),
        ('{"rows": 2}', "list of rows"),
    ],
)
def test_refusals_name_the_line_and_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_matrix(text, "m")


@pytest.mark.parametrize("dtype", ["<c16", ">c16", "c8", numpy.clongdouble])
@pytest.mark.parametrize("order", "CF")
def test_npy(read, dtype, order):
    assert read(saved(numpy.save, ARRAY.astype(dtype, order=order))) == MATRIX


def test_npy_floats_are_binary_and_whole_numbers_are_whole(read):
    assert read(saved(numpy.save, numpy.array([[0.1]]))) == [[F(0.1)]]
    assert read(saved(numpy.save, numpy.array([[2**63 - 1]]))) == [[2**63 - 1]]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (saved(numpy.save, ARRAY.astype(object)), "pickled"),
        (saved(numpy.save, ARRAY.astype(str)), "not numbers"),
        (saved(numpy.save, ARRAY[0]), "shape"),
        (saved(numpy.save, ARRAY[:1]), "1 x 2"),
        (saved(numpy.save, ARRAY)[:-1], "cut off"),
        (saved(numpy.save, ARRAY)[:30], "damaged"),
        (saved(numpy.save, ARRAY) * 2, "more than one"),
        (saved(numpy.save, numpy.array([[1, 2], [numpy.inf, 4]])), "row 2 .*entry 1 is not finite"),
        (saved(numpy.savez, ARRAY), "npz"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_npy(read, data, cause):
    with pytest.raises(InputError, match=cause):
        read(data)


@pytest.mark.parametrize(
    "data",
    [b"1,0\n0,1", b"[1 0; 0 1]", b'{"matrix": [[1,0],[0,1]]}', saved(numpy.save, ARRAY)],
    ids=len,
)
def test_the_dimension_limit(read, data):
    with limits(dimension=2):
        assert len(read(data)) == 2
    with limits(dimension=1), pytest.raises(LimitError, match="dimension"):
        read(data)


def test_a_file_and_its_expression_give_the_same_function(spin_oracle, tmp_path):
    (tmp_path / "m.csv").write_bytes("Iy\r\n0;−0,5i\r\n0,5i;0\r\n".encode("utf-16"))
    from_file = spin_oracle("wigner", "@m.csv", "--spins", "1/2")
    assert from_file.returncode == 0, from_file.stderr
    assert from_file.stdout == spin_oracle("wigner", "I1y").stdout
