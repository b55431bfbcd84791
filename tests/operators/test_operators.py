from fractions import Fraction

import numpy
import pytest
import qutip
import sympy
from sympy.physics.wigner import clebsch_gordan

from oracle import InputError, LimitError, SpinSystem
from oracle.exact.scalar import sqrt, symbol
from tests.operands import dense_operator, gaussian_rows

HALF, PAIR, MIXED = SpinSystem("1/2"), SpinSystem("1/2", "1/2"), SpinSystem("1/2", 1)


def test_a_system_describes_itself():
    assert MIXED.spins == (Fraction(1, 2), 1) and (len(MIXED), MIXED.dimension) == (2, 6)
    assert repr(MIXED) == "SpinSystem('1/2', 1)"
    assert len({MIXED, SpinSystem(0.5, "1"), SpinSystem(1, 0.5)}) == 2


@pytest.mark.parametrize("component", "xyz+-")
def test_spin_matrices_and_the_order_of_spins_are_qutips(component):
    system = SpinSystem("1/2", "3/2", 1)
    expected = qutip.tensor(qutip.qeye(2), qutip.jmat(1.5, component), qutip.qeye(3)).full()
    assert numpy.array_equal(system.spin_operator(2, component).to_numpy(), expected)


@pytest.mark.parametrize("two_spin", range(6))
def test_tensor_operators_have_clebsch_gordan_entries(two_spin):
    spin = sympy.Rational(two_spin, 2)
    for j in range(two_spin + 1):
        for m in range(-j, j + 1):
            expected = sympy.Matrix(
                two_spin + 1,
                two_spin + 1,
                lambda r, c, j=j, m=m: (
                    (-1) ** c * clebsch_gordan(spin, spin, j, spin - r, c - spin, m)
                ),
            )
            assert SpinSystem(spin).tensor_operator(1, j, m).matrix() == expected


def test_embedded_and_product_operators_are_normalised():
    system = SpinSystem("1/2", 1, "1/2")
    embedded = system.tensor_operator(1, 1, 1) * system.tensor_operator(2, 2, -1)
    product = system.product_operator((1, 1), (2, -1), (0, 0))
    assert product == embedded * sqrt(12) and (product.adjoint() * product).trace() == 1


def test_arithmetic_is_that_of_the_matrices():
    a, b = (numpy.array(gaussian_rows(6, seed)) for seed in (1, 2))
    first, second = MIXED.from_matrix(a), MIXED.from_matrix(b)
    blocks = a.reshape(2, 3, 2, 3)
    for operator, matrix in [
        (first * second, a @ b),
        (first.commutator(second), a @ b - b @ a),
        (2 - first**3 / 4 + 1j * second, 2 * numpy.eye(6) - a @ a @ a / 4 + 1j * b),
        (first.adjoint(), a.conj().T),
        (first.partial_trace(1), numpy.einsum("abac->bc", blocks)),
        (first.partial_trace(2), numpy.einsum("abcb->ac", blocks)),
        (first.tensor(HALF.spin_operator(1, "+")), numpy.kron(a, [[0, 1], [0, 0]])),
    ]:
        assert numpy.array_equal(operator.to_numpy(), matrix)
    assert first.trace() == a.trace() and first != second and first - first == 0 != first


def test_many_spins_cost_only_what_is_involved():
    system = SpinSystem(*["1/2"] * 200)
    x, y, z = (system.spin_operator(150, component) for component in "xyz")
    far = system.spin_operator(7, "z")
    assert (x * far).commutator(y) == 1j * far * z
    assert (z * z).trace() == 2**198
    with pytest.raises(LimitError, match="dimension"):
        x.matrix()


def test_rotations_are_right_handed():
    x, y, z = (MIXED.spin_operator(2, component) for component in "xyz")
    assert x.rotated({2: (1, 0, 0, 1)}) == y == x.rotated({2: (1, 1, 1, 1)})
    assert z.rotated({2: (2, 0, 1, 0), 1: (0, 1, 0, 0)}) == (3 * z + 4 * x) / 5


def test_matrices_come_in_any_form_and_floats_are_exact():
    rows = [[0.1, 2j], [0, -1]]
    expected = HALF.from_matrix([[Fraction(0.1), 2 * sympy.I], ["0", -1]])
    for matrix in (rows, numpy.array(rows), sympy.Matrix(rows), qutip.Qobj(rows)):
        assert HALF.from_matrix(matrix) == expected


def test_symbols():
    operator = HALF.spin_operator(1, "z") * symbol("omega")
    assert operator.symbols == {"omega"} and not operator.subs({"omega": 0})
    assert operator.matrix()[1, 1] == -sympy.Symbol("omega", real=True) / 2


@pytest.mark.parametrize(
    ("expression", "text", "latex"),
    [
        ("2 I1y I2z - I1x", "-I1x + 2*I1y*I2z", r"-I_{1x} + 2\,I_{1y} I_{2z}"),
        ("I1x - i I1y", "I1-", "I_{1-}"),
        ("(1 + nu) T2(2,-1)", "(1 + nu)*T2(2,-1)", r"\left(1 + \nu\right)\,T^{(2)}_{2,-1}"),
        ("I1a", "1/2 + I1z", r"\frac{1}{2} + I_{1z}"),
    ],
)
def test_printing(expression, text, latex):
    operator = MIXED.operator(expression)
    assert (repr(operator), operator._repr_latex_()) == (text, f"${latex}$")


@pytest.mark.parametrize("system", [PAIR, MIXED, SpinSystem(1, "3/2")])
def test_what_is_printed_reads_back(system):
    for operator in (dense_operator(system, 3), system.operator("I1p I2m - I1m + I2p")):
        assert system.operator(repr(operator)) == operator


@pytest.mark.parametrize(
    ("action", "error", "cause"),
    [
        (SpinSystem, InputError, "at least one"),
        (lambda: SpinSystem("1/2", 0.3), InputError, "J of spin 2"),
        (lambda: SpinSystem(5000), LimitError, "dimension"),
        (lambda: SpinSystem(101).tensor_operator(1, 1, 0), LimitError, "tensor_spin"),
        (lambda: HALF.spin_operator(0, "x"), InputError, "no spin 0"),
        (lambda: HALF.spin_operator(True, "x"), TypeError, "number"),
        (lambda: HALF.spin_operator(1, "w"), InputError, "component"),
        (lambda: MIXED.spin_operator(2, "alpha"), InputError, "spin 1/2"),
        (lambda: HALF.tensor_operator(1, 2, 0), InputError, "j <= 1"),
        (lambda: PAIR.product_operator((1, 0)), InputError, "2 pairs"),
        (lambda: HALF.from_matrix([[1, 2], [3]]), InputError, "2 x 1 or 2"),
        (lambda: HALF.from_matrix(1), TypeError, "rows"),
        (lambda: HALF.from_matrix([1, [2]]), TypeError, "rows"),
        (lambda: HALF.from_matrix(["12", "34"]), TypeError, "rows"),
        (lambda: HALF.from_matrix([[1, numpy.nan], [0, 0]]), InputError, "row 1, column 2"),
        (lambda: MIXED.from_matrix(qutip.qeye([3, 2])), InputError, "dims"),
        (lambda: HALF.identity() + PAIR.identity(), InputError, "systems differ"),
        (lambda: HALF.identity() ** -1, InputError, "exponent"),
        (lambda: PAIR.identity().partial_trace(1, 2), InputError, "no spin would remain"),
        (lambda: PAIR.identity().partial_trace(1, 1), InputError, "twice"),
        (lambda: HALF.identity().rotated({1: (0, 0, 0, 0)}), InputError, "not zero"),
        (lambda: HALF.identity().rotated({1: (1, 1j, 0, 0)}), InputError, "real"),
        (lambda: HALF.identity().rotated({1: (1, 0, 0)}), InputError, "quaternion"),
    ],
)
def test_refusals(action, error, cause):
    with pytest.raises(error, match=cause):
        action()
