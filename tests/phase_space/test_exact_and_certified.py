"""Exact and certified objects offer the same methods, and each gives what NumPy gives."""

import inspect
import math
import pickle
from functools import cache

import mpmath
import numpy
import pytest
import sympy
from flint import acb
from scipy.linalg import expm
from scipy.special import sph_harm_y

import oracle
from oracle import Ball, Scalar

PAIR, HALF = oracle.SpinSystem("1/2", 1), oracle.SpinSystem("1/2")
PAULI = numpy.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
RAISING = numpy.diag([2**0.5] * 2, 1)
SPIN_1 = numpy.array(
    [(RAISING + RAISING.T) / 2, (RAISING - RAISING.T) / 2j, numpy.diag([1, 0, -1])]
)
_DRAW = numpy.random.default_rng(0)
_ROOT, A = (_DRAW.integers(-2, 3, (6, 6)) + 1j * _DRAW.integers(-2, 3, (6, 6)) for _ in range(2))
SQUARE = _ROOT @ _ROOT.conj().T
RHO = SQUARE / SQUARE.trace()
REDUCED = numpy.einsum("abcb->ac", RHO.reshape(2, 3, 2, 3))
TURNS = {1: (1, 2, 3, 4), 2: (2, 0, -1, 3)}
POINT = 0.3, 1.1, 2.0, -0.7
ONE = Ball(lambda: acb(2).sqrt() ** 2 / 2)


def turn(quaternion, spin):
    w, *axis = quaternion
    length = numpy.linalg.norm(axis)
    return expm(-2j * math.atan2(length, w) * numpy.tensordot(axis, spin, 1) / length)


U = numpy.kron(turn(TURNS[1], PAULI / 2), turn(TURNS[2], SPIN_1))


def entropy(matrix):
    weights = numpy.linalg.eigvalsh(matrix)
    return -sum(weights * numpy.log2(weights))


def exact_state():
    return PAIR.from_matrix(SQUARE) / SQUARE.trace()


def there_and_back(state, method):
    h = oracle.wigner(state.system.operator("I1x + I1z I2z"))
    return oracle.evolve_sequence([(h, 1), (h, -1)], oracle.wigner(state), 20, method=method)


def other():
    return PAIR.from_matrix(A)


@cache
def certified_other():
    return there_and_back(other(), "matrix").operator()


def both(method):
    """With an exact argument and with a certified one."""
    return lambda x: [method(x, other()), method(x, certified_other())]


def unknown_name(x):
    with pytest.warns(UserWarning, match="no symbol w"):
        return x.subs({"w": 1})


def read_back(text):
    """Certified text has its imaginary unit as in 0.5i."""
    return PAIR.operator(text.replace("i)", " i)"))


def latex_terms(latex):
    return sorted({spin for spin in ("I_{1x}", "I_{2z}", "I_{3z}") if spin in latex})


LINEAR = {
    "__add__": (lambda x: x + x, 2 * RHO),
    "__radd__": (lambda x: (ONE + x) - 1, RHO),
    "__sub__": (lambda x: x - 3 * x, -2 * RHO),
    "__rsub__": (lambda x: (ONE - x) - 1, -RHO),
    "__neg__": (lambda x: -x, -RHO),
    "__mul__": (lambda x: [x * 2j, x * (2j * ONE)], [2j * RHO] * 2),
    "__rmul__": (lambda x: [2j * x, (2j * ONE) * x], [2j * RHO] * 2),
    "__truediv__": (lambda x: [x / 2j, x / (2j * ONE)], [RHO / 2j] * 2),
    "partial_trace": (lambda x: x.partial_trace(2), REDUCED),
    "rotated": (lambda x: x.rotated(TURNS), U @ RHO @ U.conj().T),
    "subs": (unknown_name, RHO),
    "symbols": (lambda x: len(x.symbols), 0),
    "system": (lambda x: x.system.dimension, 6),
}
OF_STATES = {
    "distance": (both(lambda x, a: x.distance(a)), [numpy.linalg.norm(RHO - A)] * 2),
    "entropy": (lambda x: [x.entropy(), x.entropy(1)], [entropy(RHO), entropy(REDUCED)]),
    "expectation": (both(lambda x, a: x.expectation(a)), [(A @ RHO).trace()] * 2),
    "tolist": (lambda x: x.tolist(), RHO),
}
OF_OPERATORS = (
    LINEAR
    | OF_STATES
    | {
        "__array__": (numpy.array, RHO),
        "__matmul__": (both(lambda x, a: x @ a), [RHO @ A] * 2),
        "__mul__": (both(lambda x, a: x * a * ONE), [RHO @ A] * 2),
        "__rmul__": (both(lambda x, a: ONE * (a * x)), [A @ RHO] * 2),
        "__pow__": (lambda x: [x**0, x**3], [numpy.eye(6), RHO @ RHO @ RHO]),
        "adjoint": (lambda x: (x @ other()).adjoint(), (RHO @ A).conj().T),
        "commutator": (both(lambda x, a: x.commutator(a)), [RHO @ A - A @ RHO] * 2),
        "entries": (lambda x: x.entries(), RHO),
        "latex": (lambda x: len(latex_terms(x.latex())), 2),
        "matrix": (lambda x: x.matrix(), RHO),
        "tensor": (both(lambda x, a: x.tensor(a)), [numpy.kron(RHO, A)] * 2),
        "text": (lambda x: read_back(x.text()), RHO),
        "to_numpy": (lambda x: x.to_numpy(), RHO),
        "to_qobj": (lambda x: x.to_qobj().full(), RHO),
        "trace": (lambda x: x.trace(), 1),
    }
)


def value(smoothings):
    """tr(rho Delta). At the pole the kernel weights the diagonal polynomial of each rank."""

    def kernel(spin, theta, phi, overlaps):
        size = len(spin[2])
        basis, triangle = numpy.linalg.qr(numpy.vander(spin[2].diagonal().real, increasing=True))
        ranks = numpy.sqrt((2 * numpy.arange(size) + 1) / (4 * math.pi))
        weights = (numpy.array(overlaps) * (4 * math.pi / size) ** 0.5) ** smoothings
        pole = numpy.diag(basis @ (numpy.sign(triangle.diagonal()) * ranks * weights))
        rotation = expm(-1j * phi * spin[2]) @ expm(-1j * theta * spin[1])
        return rotation @ pole @ rotation.conj().T

    first = kernel(PAULI / 2, *POINT[:2], [1, 3**-0.5])
    return (RHO @ numpy.kron(first, kernel(SPIN_1, *POINT[2:], [1, 2**-0.5, 10**-0.5]))).trace()


def from_harmonics(coefficients):
    first, second = (
        [sph_harm_y(j, m, *angles) for j in range(size) for m in range(-j, j + 1)]
        for size, angles in ((2, POINT[:2]), (3, POINT[2:]))
    )
    return first @ numpy.array(coefficients, complex) @ second


def at_the_point(formula):
    names = sympy.symbols("theta1 phi1 theta2 phi2", real=True)
    return formula.xreplace(dict(zip(names, POINT, strict=True)))


def of_functions(smoothings, kind):
    areas = [(4 * math.pi / size) ** ((1 + smoothings) / 2) for size in (2, 3)]
    return LINEAR | {
        "__call__": (lambda x: x(*POINT), value(smoothings)),
        "coefficients": (lambda x: from_harmonics(x.coefficients()), value(smoothings)),
        "conjugate": (lambda x: (1j * x).conjugate(), -1j * RHO),
        "integral": (lambda x: float(x.integral()), math.prod(areas)),
        "latex": (lambda x: len(latex_terms(x.latex("operators"))), 2),
        "marginal": (lambda x: x.marginal(2), REDUCED * areas[1]),
        "operator": (lambda x: kind.from_coefficients(PAIR, x.coefficients()).operator(), RHO),
        "project": (lambda x: x.project(), RHO),
        "text": (lambda x: read_back(x.text("operators")), RHO),
        "to_sympy": (lambda x: at_the_point(x.to_sympy()), value(smoothings)),
    }


OF_WIGNER = of_functions(0, oracle.WignerFunction) | OF_STATES
OF_WIGNER["star"] = both(lambda x, a: x.star(oracle.wigner(a))), [RHO @ A] * 2

Z = 2**0.5 - 3j
OF_NUMBERS = {
    "__abs__": (lambda z: abs(z), abs(Z)),
    "__add__": (lambda z: z + 1, Z + 1),
    "__radd__": (lambda z: 1 + z, Z + 1),
    "__sub__": (lambda z: z - 1, Z - 1),
    "__rsub__": (lambda z: 1 - z, 1 - Z),
    "__mul__": (lambda z: z * 2, 2 * Z),
    "__rmul__": (lambda z: 2 * z, 2 * Z),
    "__truediv__": (lambda z: z / 2, Z / 2),
    "__rtruediv__": (lambda z: 2 / z, 2 / Z),
    "__pow__": (lambda z: z**3, Z**3),
    "__rpow__": (lambda z: 2**z.imag, 1 / 8),
    "__neg__": (lambda z: -z, -Z),
    "__int__": (lambda z: int(-z.real), -1),
    "__trunc__": (lambda z: math.trunc(z.real), 1),
    "__floor__": (lambda z: math.floor(-z.real), -2),
    "__ceil__": (lambda z: math.ceil(z.real), 2),
    "__array__": (lambda z: numpy.isclose([Z], [z]), [True]),
    "conjugate": (lambda z: z.conjugate(), Z.conjugate()),
    "digits": (lambda z: float(z.real.digits(3)), 1.41),
    "enclosure": (lambda z: complex(z.enclosure(20)), Z),
    "imag": (lambda z: z.imag, -3),
    "latex": (lambda z: "3" in z.imag.latex(), True),
    "real": (lambda z: z.real, Z.real),
    "sqrt": (lambda z: z.imag.sqrt(), 3**0.5 * 1j),
    "subs": (unknown_name, Z),
    "symbols": (lambda z: len(z.symbols), 0),
    "to_mpmath": (lambda z: complex(mpmath.mpc(z.to_mpmath())), Z),
    "to_sympy": (lambda z: z.to_sympy(), Z),
}

NO_OPERATOR = "its result has ranks above 2J, and a certified function stands for an operator"
ONLY_EXACT = {
    "poisson": NO_OPERATOR,
    "__pow__": NO_OPERATOR,
    "from_coefficients": "that of the exact class takes balls, and says which kind to make",
}
ROUTES = "phase-space", "matrix"


@cache
def states():
    return [exact_state(), *(there_and_back(exact_state(), route) for route in ROUTES)]


def functions(transform):
    return lambda: list(map(transform, states()))


# An exact object and its certified equals; the calls; and what only one of them has, with why.
TABLE = {
    "number": (
        lambda: [Scalar(2).sqrt() - 3j, Ball(lambda: acb(2).sqrt() - 3j)],
        OF_NUMBERS,
        {"as_rational": "no ball can tell that it is rational"},
    ),
    "operator": (
        lambda: [each.operator() for each in functions(oracle.wigner)()],
        OF_OPERATORS,
        {"__rmatmul__": "an exact product has exact factors on both sides"},
    ),
    "wigner": (functions(oracle.wigner), OF_WIGNER, ONLY_EXACT | {"prestar": NO_OPERATOR}),
    "husimi": (functions(oracle.husimi), of_functions(1, oracle.HusimiFunction), ONLY_EXACT),
    "glauber": (functions(oracle.glauber), of_functions(-1, oracle.GlauberFunction), ONLY_EXACT),
}
ARITHMETIC = {
    f"__{side}{name}__"
    for side in ("", "r")
    for name in ("add", "sub", "mul", "matmul", "truediv", "pow")
} | {f"__{name}__" for name in ("neg", "abs", "call", "array", "int", "trunc", "floor", "ceil")}


def offered(thing):
    return {name for name in dir(type(thing)) if name[0] != "_" or name in ARITHMETIC}


def plain(result):
    if isinstance(result, list):
        return numpy.array(list(map(plain, result)))
    return numpy.array(result.operator() if hasattr(result, "operator") else result, complex)


@pytest.mark.parametrize("kind", TABLE)
def test_the_table_lists_every_method_and_each_has_the_same_arguments(kind):
    make, calls, exceptions = TABLE[kind]
    exact, *others = make()
    for certified in others:
        assert offered(exact) ^ offered(certified) == exceptions.keys()
        assert offered(exact) & offered(certified) == calls.keys()
        for name in (name for name in calls if name[0] != "_"):
            if callable(method := getattr(exact, name)):
                ours, theirs = map(inspect.signature, (method, getattr(certified, name)))
                assert list(ours.parameters) == list(theirs.parameters), name


def test_the_table_lists_every_class_with_arithmetic():
    listed = tuple(each for make, _, _ in TABLE.values() for each in make())
    classes = [each for name in oracle.__all__ if inspect.isclass(each := getattr(oracle, name))]
    missing = [c for c in classes if hasattr(c, "__add__") and c not in map(type, listed)]
    assert missing == [oracle.SignedRoot]
    assert offered(oracle.SignedRoot(2)) == offered(Scalar(2)) | {"signed_square"}


@pytest.mark.parametrize("kind", TABLE)
def test_each_method_gives_what_numpy_gives(kind):
    make, calls, _ = TABLE[kind]
    for subject in make():
        for name, (call, true) in calls.items():
            got = plain(call(subject))
            numpy.testing.assert_allclose(got, true, rtol=1e-12, atol=1e-13, err_msg=name)


@pytest.mark.parametrize("method", ["auto", "algebraic", "matrix"])
def test_a_certified_star_product_by_each_route_can_be_pickled(method):
    product = there_and_back(exact_state(), "phase-space").star(oracle.wigner(other()), method)
    numpy.testing.assert_allclose(plain(pickle.loads(pickle.dumps(product))), RHO @ A, atol=1e-13)


def test_many_spins_need_no_matrix():
    chain = oracle.SpinSystem(*["1/2"] * 40)
    h, x, y = (oracle.wigner(chain.operator(text)) for text in ("I7z", "I7x", "I7y"))
    later, size = oracle.evolve(h, x, 1), 2**38
    assert x.expectation(x + y) == size and float(x.distance(y)) == math.sqrt(2 * size)
    assert float(x.expectation(later)) / size == pytest.approx(math.cos(1))
    assert float(later.rotated({7: (1, 0, 0, 1)}).expectation(y)) / size == pytest.approx(
        math.cos(1)
    )
    assert float(oracle.moyal_rhs(h, later).expectation(x)) / size == pytest.approx(-math.sin(1))
    mixed = (1 + chain.operator("I7x")) / 2**40
    assert float(mixed.entropy(7, 8)) == pytest.approx(1 + entropy(numpy.diag([0.75, 0.25])))


@pytest.mark.parametrize(
    ("text", "cause"),
    [("Iz", "trace 1"), ("1/2 + I+", "Hermitian"), ("1/2 + 2 Iz", "no state"), ("w", "symbol w")],
)
def test_an_exact_operator_that_is_no_state_has_no_entropy(text, cause):
    with pytest.raises(oracle.InputError, match=cause):
        HALF.operator(text).entropy()
