import warnings
from fractions import Fraction as F

import pytest

from oracle.errors import InputError
from oracle.exact.scalar import I, sqrt
from oracle.files.matrices import parse_matrix

MATRIX = [[1, 2], [3, 4]]
LABELLED = [
    ",0.5,-0.5\n0.5,1,2\n-0.5,3,4\n",
    ",-0.5,0.5\n-0.5,4,3\n0.5,2,1\n",
    ",-1/2,+1/2\n+1/2,2,1\n-1/2,4,3\n",
    "m;-0,5;0,5\n-0,5;4;3\n0,5;2;1\n",
    "m1\\m2\t−½\t½\n−½\t4\t3\n½\t2\t1\n",
    "-0.5,0.5\n4,3\n2,1\n",
    "m=-1/2,m=1/2\n4,3\n2,1\n",
    "m=-1/2,m=1/2\nHz,Hz\n4,3\n2,1\n",
    "b,a\nHz,Hz\n4,3\n2,1\n",
    "m=-1/2 4 3\nm=1/2 2 1\n",
    ",|-1/2>,|1/2>\n<-1/2|,4,3\n<1/2|,2,1\n",
    ',"|1/2,-1/2⟩","|1/2,1/2⟩"\n"|1/2,-1/2⟩",4,3\n"|1/2,1/2⟩",2,1\n',
    ",down,up\ndown,4,3\nup,2,1\n",
    "  β α\nβ 4 3\nα 2 1\n",
    ",-1,1\n-1,4,3\n1,2,1\n",
    ",-0.5,0.5\n0,4,3\n1,2,1\n",
    "m'    -0.5   0.5\nm\n-0.5     4     3\n 0.5     2     1\n",
    '"V1" "V2"\n"1" 1 2\n"2" 3 4\n',
    "V1 V2\n1 1 2\n2 3 4\n",
    '"-0.5" "0.5"\n"-0.5" 4 3\n"0.5" 2 1\n',
    '"","X.0.5","X0.5"\n"1",4,3\n"2",2,1\n',
    "index,0,1\n0,1,2\n1,3,4\n",
    "Row,Var1,Var2\nfirst,1,2\nsecond,3,4\n",
    "| m | -1/2 | 1/2 |\n|---|---|---|\n| -1/2 | 4 | 3 |\n| 1/2 | 2 | 1 |\n",
    '{"basis": [-0.5, 0.5], "matrix": [[4, 3], [2, 1]]}',
]


@pytest.mark.parametrize("text", LABELLED, ids=range(len(LABELLED)))
def test_labels_are_dropped_and_their_order_is_followed(text):
    assert parse_matrix(text, "m") == MATRIX


def labelled(labels, order):
    """The entry in our row r and column c is 10 r + c, and `order` has each label's r."""
    rows = [
        [f'"{label}"', *(str(10 * r + c) for c in order)]
        for label, r in zip(labels, order, strict=True)
    ]
    return "\n".join(map(",".join, [["", *(row[0] for row in rows)], *rows]))


@pytest.mark.parametrize(
    ("labels", "order", "sizes"),
    [
        ("-1 0 1", [2, 1, 0], [3]),
        ("0 1 -1", [1, 0, 2], [3]),
        ("m-1 m0 m1", [2, 1, 0], [3]),
        ("m_1 m0 m1", [2, 1, 0], [3]),
        ("M_1 M0 M1", [2, 1, 0], [3]),
        ("m_1 m_0 m_-1", [0, 1, 2], [3]),
        ("00 01 10 11", [0, 1, 2, 3], [2, 2]),
        ("bb ba ab aa", [3, 2, 1, 0], [2, 2]),
        ("|↑↑> |↓↑> |↑↓> |↓↓>", [0, 2, 1, 3], [2, 2]),
        ("(-1/2,-1) (1/2,-1) (-1/2,0) (1/2,0) (-1/2,1) (1/2,1)", [5, 2, 4, 1, 3, 0], [2, 3]),
    ],
)
def test_labels_of_larger_systems(labels, order, sizes):
    expected = [[10 * r + c for c in range(len(order))] for r in range(len(order))]
    assert parse_matrix(labelled(labels.split(), order), "m", sizes) == expected


@pytest.mark.parametrize(
    ("labels", "cause"),
    [
        ("3 2 1 0", "another basis or order"),
        ("|00> |10> |01> |11>", "another basis or order"),
        ("V2 V1 V3 V4", "another basis or order"),
        ("-1 0 0 1", "another basis or order"),
        ("T+ T0 T- S", "another basis or order"),
        ("1,1 1,0 1,-1 0,0", "another basis or order"),
        ("3/2 1/2 -1/2 -3/2", "for the spins 3/2"),
    ],
)
def test_labels_of_another_basis_are_refused(labels, cause):
    with pytest.raises(InputError, match=cause):
        parse_matrix(labelled(labels.split(), range(4)), "m", [2, 2])


@pytest.mark.parametrize(
    ("line", "factor"),
    [
        ("A =\n\n   1.0e+03 *\n", 1000),
        ("A =\n\n   1.0000e-03   *\n", F(1, 1000)),
        ("Common scale factor is 1.0e-02", F(1, 100)),
        ("1/2 x", F(1, 2)),
        ("½ ×,", F(1, 2)),
        ("0.5 ·", F(1, 2)),
        ("Iy = -i/2 *", -I / 2),
        ("1/sqrt(2) times", 1 / sqrt(2)),
    ],
)
@pytest.mark.parametrize("body", ["1 2\n3 4\n", "[1 2; 3 4]", "a,b\n1,2\n3,4\n"])
def test_a_factor_above_is_multiplied_in(line, factor, body):
    assert parse_matrix(f"{line}\n{body}", "m") == [[factor * x for x in r] for r in MATRIX]


FACTORS = [
    *("0.5", "1/sqrt(2)", "-", "-i", "ħ/2", "Sx = hbar/2 *", "Ix = 1/2", "x 1e-3", "× 10⁻³"),
    *("times 2", "scale: 0.5", "factor 1/2", "(all entries divided by 4)", "in units of 1e-3"),
    *("1 + 2i *", "2 x\n3 x", "0.5,,", "J *", "1/2 I *", "Prefactor = 0.25", "H x 1000"),
]
TITLES = [
    *("Ix", "I", "Spin 1/2 x", "J = 1/2", "Iz for spin-1/2", "H = 2*pi*J*I1z*I2z", "ans =", "2"),
    *("2x2 matrix", "== rho ==", "* rho *", "I+", "Saved on 2024-01-02 at 10:30", "Two spins 1/2"),
    *("t = 0.25", "sigma x", "in units of hbar", "H = 100*Iz", "Transposed"),
    *("3j", "x1", "x 2 spins", "in units of 1 MHz", "in units of 1/cm", "Results*"),
    *("not the inverse", "Imaginary part", "H/1000 =", "Ix 0.5", "rho (%)", "values in thousands"),
]
COMMENTS = ["# not transposed", "# stored as 1000*H", "% 1.0e+03 *", "# 0.5", "// column-major"]
COMMENTS += ["# m from -J to J", "# eigenvalues: -1, 1", "# multiply by 0.5"]
BODIES = ["1,2\n3,4\n", "1 2\n3 4\n", "[[1, 2], [3, 4]]\n"]


def shown(text, rows=MATRIX, sizes=None):
    """What the user is told of a file that holds these rows."""
    with pytest.warns(UserWarning, match="^m: ") as told:
        assert parse_matrix(text, "m", sizes) == rows
    return " ".join(str(warning.message) for warning in told)


@pytest.mark.parametrize("body", BODIES[::2])
def test_a_title_that_states_a_factor_is_refused(body):
    for line in FACTORS:
        with pytest.raises(InputError, match="factor"):
            parse_matrix(f"{line}\n{body}", "m")
        with pytest.raises(InputError, match=r"m, line "):
            parse_matrix(f"{body}{line}\n", "m")


@pytest.mark.parametrize("body", BODIES)
def test_other_titles_and_all_comments_are_skipped_and_shown(body):
    for line in TITLES + COMMENTS:
        assert f"{line!r} (line 1)" in shown(f"{line}\n{body}")
    for line in COMMENTS:
        assert repr(line) in shown(f"{body}{line}\n")


@pytest.mark.parametrize(
    ("text", "skipped"),
    [
        ("[1 2; 3 4] % times 1/2", "% times 1/2"),
        ("H/1000,up,down\nup,1,2\ndown,3,4\n", "H/1000"),
        ("first,1,2\nsecond,3,4\n", "first second"),
        ('{"matrix": [[1, 2], [3, 4]], "transposed": false}', "transposed: False"),
        ('{"matrix": [[1, 2], [3, 4]], "norm": 5.5}', "norm: 5.5"),
        ("%%MatrixMarket matrix array real general\n% x 10\n2 2\n1\n3\n2\n4\n", "% x 10"),
    ],
)
def test_what_is_skipped_elsewhere_is_shown(text, skipped):
    assert repr(skipped) in shown(text)


def test_a_title_may_list_the_states_in_our_order():
    for body in BODIES[1:]:
        assert parse_matrix(f"m = 1/2, -1/2\n{body}", "m") == MATRIX


def test_a_comment_on_symmetry_is_not_interpreted():
    assert "hermitian" in shown("# the hermitian conjugate of I-\n0 1\n0 0\n", [[0, 1], [0, 0]])


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\n1;2\n3;4\n",
        ",0,1\n0,1,2\n1,3,4\n",
        "m = 1/2, -1/2\n1,2\n3,4\n",
        '"X1","X2"\n1,2\n3,4\n',
        "m,up,down\nup,1,2\ndown,3,4\n",
        "     [,1] [,2]\n[1,] 1 2\n[2,] 3 4\n",
        "2×2 adjoint(::Matrix{Int64}) with eltype Int64:\n1 2\n3 4\n",
    ],
)
def test_what_is_understood_draws_no_warning(text):
    with warnings.catch_warnings(action="error"):
        assert parse_matrix(text, "m") == MATRIX


def test_the_command_line_shows_what_was_skipped(spin_oracle, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONWARNINGS", "ignore")
    (tmp_path / "m.txt").write_text("# stored as 1000*H\n0.5 0\n0 -0.5\n")
    done = spin_oracle("wigner", "@m.txt", "--spins", "1/2")
    assert done.returncode == 0 and "operator:  I1z" in done.stdout
    assert done.stderr == (
        "spin-oracle: m.txt: Text that was skipped, and not applied to the numbers: "
        "'# stored as 1000*H' (line 1).\n"
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 2\n3 4\nx 1/2\n", "line 3: .*factor"),
        ("1 2\n3 4\n1/2 x\n", "line 3: .*factor"),
        ("1 2\n3 4\n0.5\n", "line 3: .*factor"),
        ("1/2 * 1 2\n      3 4\n", "line 1: .*factor"),
        ("1 2 x 1e-3\n3 4\n", "line 1: .*factor"),
        (",0,1,0\n1/2 *,1,0,1\n,0,1,0\n", "line 2: .*factor"),
        ("x1e-3,a,b\na,1,2\nb,3,4\n", "line 1: .*factor"),
        ("A = 0.5 * np.array([[1, 2],\n [3, 4]])", "factor '0.5 \\*'"),
        ("1/Sqrt[2] {{1, 2}, {3, 4}}", "factor"),
        ("-[1 2; 3 4]", "factor"),
        ("103 ×\n1 2\n3 4\n", "factor"),
        ("# uu du ud dd\n" + "1 2 3 4\n" * 4, "another order"),
        ("# basis: aa, ba, ab, bb\n[" + "1 2 3 4;" * 4 + "]", "another order"),
        ("S,T0,Tp,Tm\n" + "1,2,3,4\n" * 4, "another basis"),
        ("T1,T0,T-1,S\n" + "1,2,3,4\n" * 4, "another basis"),
        ("m1,z,p1\n" + "5,6,7\n" * 3, "another basis or order"),
        ("# -0.5 0.5\n1 2\n3 4\n", "another order"),
        ("# m = -1/2, 1/2\n1 2\n3 4\n", "another order"),
        ("basis: down, up\n[1 2; 3 4]", "another order"),
        ('{"scale": 0.5, "matrix": [[1, 2], [3, 4]]}', "'scale'"),
        ('{"matrix": [[1, 2], [3, 4]], "imag": [[0, 1], [1, 0]]}', "'imag'"),
        ('{"matrix": [[1, 2], [3, 4]], "note": "divide by 2"}', "factor"),
        ("m,0.5,-0.5\n0.7,1,2\n-0.5,3,4\n", "labels follow it, those of the rows differ"),
        (",p,q\nq,1,2\np,3,4\n", "different orders"),
        ("3×3 Matrix{Int64}:\n 1 2\n 3 4\n", "heading says 3"),
        (" Columns 1 through 2\n1 2\n3 4\n Column 4\n5\n6\n", "line 4: .*do not continue"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_matrix(text, "m")


def test_states_in_a_comment_may_be_in_our_order():
    assert parse_matrix("# uu ud du dd\n" + "1 2 3 4\n" * 4, "m") == [[1, 2, 3, 4]] * 4
    assert parse_matrix("# its eigenvalues are -1, 1\n0 1\n1 0\n", "m") == [[0, 1], [1, 0]]


def test_qutips_dims_must_be_those_of_the_spins():
    text = "Quantum object: dims=[[2, 3], [2, 3]], shape=(6, 6)\n" + "1 2 3 4 5 6\n" * 6
    assert len(parse_matrix(text, "m", [2, 3])) == 6
    with pytest.raises(InputError, match="dims"):
        parse_matrix(text, "m", [3, 2])


def test_matlab_s_blocks_of_columns_are_joined():
    text = "A =\n  1.0e+01 *\n  Column 1\n  0.1 + 0.0i\n  0.3 + 0.0i\n\n  Column 2\n  0.2\n  0.4\n"
    assert parse_matrix(text, "m") == MATRIX
