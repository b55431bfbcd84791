"""What expressions mean, against matrices written out in SymPy."""

from fractions import Fraction

import pytest
import sympy
from sympy import Matrix, Rational, eye, kronecker_product

from oracle.exact.scalar import PI, I, sqrt, symbol
from oracle.operators.expressions.evaluate import parse_scalar, spins_mentioned
from oracle.operators.system import SpinSystem

ONE_SPIN, PAIR, MIXED = SpinSystem("1/2"), SpinSystem("1/2", "1/2"), SpinSystem("1/2", 1)
UP, DOWN, E = Matrix([1, 0]), Matrix([0, 1]), eye(2)
P, M, A, B = UP * DOWN.T, DOWN * UP.T, UP * UP.T, DOWN * DOWN.T
X, Y, Z = (P + M) / 2, (P - M) / (2 * sympy.I), (A - B) / 2
J, nu, omega_1 = sympy.symbols("J nu omega_1", real=True)
k = kronecker_product
DOT = k(X, X) + k(Y, Y) + k(Z, Z)


def projector(*amplitudes):
    ket = Matrix(amplitudes)
    return ket * ket.H / (ket.H * ket)[0]


MEANINGS = [
    (
        k(X, E),
        "I1x;I1X;I_1x;I_{1x};I_{1,x};I_1^x;I_{1}^{x};I1_x;I₁ₓ;I₁x;Î1x;𝐼1𝑥;+I1x;[I1x];I^{(1)}_x",
    ),
    (k(X, E), r"$\hat{I}_{1x}$;\left(I_{1x}\right);I1x Id;I1x^1;I1x I2z^0;(I1+ + I1-)/2;Ｉ１ｘ"),
    (k(E, Y), "I2y;(I2+-I2-)/(2i);-i*(I2z*I2x - I2x*I2z);0.5j*(I2m−I2p)"),
    (
        2 * k(Z, Z),
        "2*I1z*I2z;2 I1z I2z;2I1zI2z;2×I1z·I2z;I1z 2I2z;2(I1z)(I2z);2.I1z@I2z;2I_{1z}I_{2z}",
    ),
    (k(P, E), "I1+;I1p;I1P;I1plus;I_1^+;I_{1}^{+};I₁⁺;I₁₊;I1x + iI1y;I1x+1j*I1y"),
    (k(P, M), "I1+ I2-;I1+I2-;I1+*I2−;I1pI2m;|ab><ba|;|αβ⟩⟨βα|;|ab> * <ba|"),
    (k(M, E) + k(E, M), "I1- + I2-;I1-+I2-;I1- +I2-"),
    (k(M, E) - k(E, M), "I1- - I2-;I1--I2-;I1- + -I2-"),
    (k(P, Z), "I1+I2z"),
    (k(A, B), r"I1aI2b;I1alpha I2beta;I1α I2β;I_1^\alpha I_2^\beta;|ab>;|alpha beta>;|α,β⟩;|↑↓>"),
    (k(A, B), r"|ud>;|01>;|1/2,-1/2>;|+0.5 −0.5>;|½,-½>;\ket{\alpha\beta};|ab><ab|;(|ab>)"),
    (k(X * A, B), "I1x|ab><ab|"),
    (DOT, r"I1.I2;I1·I2;I1 ⋅ I2;I₁·I₂;\vec{I}_1\cdot\vec{I}_2;I2.I1"),
    (J * DOT, "J I1.I2;JI1.I2;J(I1xI2x + I1yI2y + I1zI2z)"),
    (DOT * DOT, "(I1.I2)^2;(I1.I2)**2;(I1.I2)²;I1.I2 I1.I2"),
    (k(E, E) * Rational(3, 4), "3/4;0.75;¾;I1.I1;3/4 Id;75e-2;7.5*^-1"),
    (k(X, E) / 2, r"1/2I1x;1/2 I1x;I1x/2;½I1x;.5I1x;2^-1 I1x;\frac{1}{2}I_{1x};\frac{I1x}{2}"),
    (k(X, E) / 10, "0.1*I1x;1e-1I1x"),
    (2 * sympy.pi * J * k(Z, Z), r"2*pi*J*I1z*I2z;2πJI1zI2z;pi J 2I1zI2z;2\pi J\,I_{1z}I_{2z}"),
    (sympy.pi * nu * k(Z, E), "pi nu I1z;πνI1z;Pi*nuI1z;nu piI1z"),
    (omega_1 * k(Z, E), r"omega_1 I1z;omega_1I1z;ω₁I1z;\omega_{1} I_{1z};ω_1*I1z"),
    (k(Z, E), "T1(1,0);T_1(1, 0);T^{(1)}_{1,0}"),
    (k(E, M) / sympy.sqrt(2), "T2(1,-1);T2(1,−1);I2-/√2;sqrt(1/2) I2-;I2m*2^(-1/2);I2m/Sqrt[2]"),
    (-k(E, P) / sympy.sqrt(2), "T2(1,1);T2(1,+1)"),
    (projector(1, 0, 1, 0), "(|aa> + |ba>)/sqrt(2);1/sqrt(2)(|aa>+|ba>);|aa>/√2 + |ba>/√2"),
    (projector(1, 0, 1, 0), "(|aa> + |ba>)(<aa| + <ba|)/2"),
    (projector(3, 0, 0, 4 * sympy.I), "0.6|aa> + 0.8i|bb>;(3|aa>+4i|bb>)(3<aa|-4i<bb|)/25"),
    ((k(A, A) + k(B, A)) / 2, "1/2*|aa><aa| + 1/2*|ba><ba|"),
    (projector(1, 0, 0, 1), r"|Phi+>;|phi+>;|Φ⁺⟩;|\phi^+\rangle;|Phi_plus>"),
    (projector(1, 0, 0, -1), "|Phi->"),
    (projector(0, 1, 1, 0), "|Psi+>;|T0>"),
    (projector(0, 1, -1, 0), "|Psi->;|Ψ⁻⟩;|S>;|S₀>;(|ab> - |ba>)/sqrt(2);1/4 - I1.I2"),
    (k(P, P), "|T+><T-|"),
]


@pytest.mark.parametrize(("matrix", "texts"), MEANINGS, ids=[texts[:12] for _, texts in MEANINGS])
def test_spellings_on_two_spins(matrix, texts):
    first, *others = texts.split(";")
    operator = PAIR.operator(first)
    assert (operator.matrix() - matrix).expand().is_zero_matrix
    for text in others:
        assert PAIR.operator(text) == operator, text
    assert PAIR.operator(repr(operator)) == operator


@pytest.mark.parametrize(
    ("text", "matrix"),
    [("Ix", X), ("I_y", Y), ("2IzIx", 2 * Z * X), ("I+I-", A), ("I⁻", M), ("|1>", B), ("|a>", A)],
)
def test_one_spin_needs_no_number(text, matrix):
    assert ONE_SPIN.operator(text).matrix() == matrix


def test_higher_spins():
    assert MIXED.operator("|1/2,-1>").matrix() == k(A, sympy.diag(0, 0, 1))
    assert MIXED.operator("|b,0>").matrix() == k(B, sympy.diag(0, 1, 0))
    assert SpinSystem(1).operator("|1>").matrix() == sympy.diag(1, 0, 0)
    assert MIXED.operator("T2(2,0)").matrix() == k(E, sympy.diag(1, -2, 1)) / sympy.sqrt(12)


def test_the_square_of_a_large_spin_is_within_the_limits():
    assert SpinSystem(100).operator("Ix^2 + Iy^2 + Iz^2") == 100 * 101


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-2^2", -4),
        ("2^3^2", 512),
        ("8/4/2", 1),
        ("8/4*2", 4),
        ("1 - 2 - 3", -4),
        ("2*-3", -6),
        ("3pi/4", 3 * PI / 4),
        ("np.sqrt(2)", sqrt(2)),
        ("90°", PI / 2),
        ("45 deg", PI / 4),
        ("1/(2J12)", 1 / (2 * symbol("J12"))),
        ("√3/2", sqrt(3) / 2),
        ("sqrt(-4)", 2 * I),
        ("1/(1 + sqrt(2))", sqrt(2) - 1),
        ("1.5×10⁻³", Fraction(3, 2000)),
        ("pi^(3/2)", PI * sqrt(PI)),
        ("Δν", symbol("Delta_nu")),
        ("omegaI+omegaS", symbol("omegaI") + symbol("omegaS")),
        ("a^9999*b^9999", symbol("a") ** 9999 * symbol("b") ** 9999),
    ],
)
def test_scalars(text, value):
    assert parse_scalar(text) == value


def test_the_names_that_people_give_are_symbols():
    names = (
        "nu J12 J_12 omega_1 omega_I omega_I1 omegaQ wI JIS Jz J_xy B0 T1 T2 E0 D t tau phi psi "
        "chi xi eta theta beta iota Omega lambda Deltanu Deltat offset gamma_13C sigma_iso d_1_2"
    )
    for name in names.split():
        assert PAIR.operator(f"{name}*I1z").symbols == {name}


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("2", 1),
        ("Ix", 1),
        ("J45*I3x", 3),
        ("I1.I12", 12),
        ("T4(1,0)", 4),
        ("|aba>", 3),
        ("|Psi->", 2),
    ],
)
def test_spins_mentioned(text, count):
    assert spins_mentioned(text) == count


def test_a_flat_sum_of_thousands_of_terms():
    system = SpinSystem(*["1/2"] * 200)
    pairs = [(a, b) for a in range(1, 201) for b in range(a + 1, min(a + 12, 201))]
    operator = system.operator(" + ".join(f"J_{a}_{b} I{a}zI{b}z" for a, b in pairs))
    assert len(operator.symbols) == len(pairs) > 2000
    probe = system.spin_operator(190, "z") * system.spin_operator(200, "z")
    assert (operator * probe).trace() == symbol("J_190_200") * 2**196


def test_depth_needs_no_recursion():
    assert parse_scalar("(1+" * 200 + "1" + ")" * 200) == 201
    assert parse_scalar("1^" * 1500 + "2") == 1
