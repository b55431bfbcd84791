"""Closed forms print briefly, and what they print is true."""

import pickle
import random
import re
from functools import cache

import numpy
import pytest
import sympy

import oracle
from oracle.exact.scalar import PI, I, Scalar, sqrt, symbol, total
from oracle.phase_space.evolution.atoms import Atoms
from oracle.phase_space.evolution.writing import writer
from oracle.phase_space.evolution.writing.notations import combination
from tests.evolution.printed import read_latex, read_text, spin_matrices
from tests.operands import dense_operator

t, tau, t1, t2, beta = sympy.symbols("t tau t1 t2 beta")
pi = sympy.pi
ONE, TWO = ("1/2",), ("1/2", "1/2")
WEAK, STRONG = (f"w1 I1z + w2 I2z + 2 pi J {coupling}" for coupling in ("I1z I2z", "I1.I2"))
HYPERFINE = "omega_S I1z + omega_I I2z + A I1z I2z + B I1z I2x"
BOTH = "I1x + I2x"

# The spins, the state, and then the steps.
EXPERIMENTS = {
    "echo": (TWO, "I1x", (WEAK, tau), (BOTH, pi), (WEAK, tau)),
    "uneven echo": (ONE, "I1x", ("w I1z", t1), ("I1x", pi), ("w I1z", t2)),
    "imperfect echo": (ONE, "I1y", ("w I1z", tau), ("I1x", beta), ("w I1z", tau)),
    "INEPT": (TWO, "-I1y", (WEAK, tau), (BOTH, pi), (WEAK, tau), ("I1y + I2x", pi / 2)),
    "COSY": (TWO, "-I1y", (WEAK, t1), (BOTH, pi / 2), (WEAK, t2)),
    "double quantum": (TWO, "2 I1x I2x - 2 I1y I2y", (WEAK, t)),
    "coherence": (TWO, "I1+ I2+", (WEAK, t)),
    "methyl": (ONE * 4, "I1x", ("2 pi J I1z (I2z + I3z + I4z)", t)),
    "mixing": (TWO, "I1z", ("2 pi J I1.I2", t)),
    "quadrupole": ((1,), "I1x", ("q I1z^2", t)),
    "solid echo": ((1,), "I1y", ("q I1z^2", t1), ("I1y", pi / 2), ("q I1z^2", t2)),
    "nutation": ((1,), "I1z", ("q I1z^2 + w1 I1x", t)),
    "spin 5/2": (("5/2",), "I1x", ("q I1z^2 + w I1z", t)),
    "deuteron": (("1/2", 1), "I1z", ("J I1.I2", t)),
    "off resonance": (ONE, "I1z", ("Omega I1z + w1 I1x", t)),
    "Ramsey": (ONE, "I1+", ("w I1z + w1 I1x", t), ("w I1z", tau), ("I1x", pi / 2)),
    "fifths of pi": (ONE, "I1z", ("I1x", pi / 5), ("I1x", 3 * pi / 10 + t)),
    "floats": (ONE, "I1x", ("I1z", 0.1 * t), ("I1y", 0.3 * t), ("I1z", 0.7 * t)),
    "AB echo": (TWO, BOTH, (STRONG, tau), (BOTH, pi), (STRONG, tau)),
    "ESEEM": (TWO, "I1y", (HYPERFINE, tau), ("I1x", pi), (HYPERFINE, tau)),
}
NAMES = "t tau t1 t2 beta w w1 w2 J q Omega omega_S omega_I A B a b".split()  # noqa: SIM905


def point(names):
    draw = random.Random(1)
    values = {name: draw.uniform(0.3, 2) * draw.choice([1, -1]) for name in NAMES}
    return {name: values[name] for name in values.keys() & names}


@cache
def evolved(name):
    spins, state, *steps = EXPERIMENTS[name]
    system = oracle.SpinSystem(*spins)
    timed = [(oracle.wigner(system.operator(text)), duration) for text, duration in steps]
    return oracle.evolve_sequence(timed, oracle.wigner(system.operator(state)))


def value_of(expression):
    values = {name: sympy.Float(value) for name, value in point(NAMES).items()}
    return expression.xreplace({s: values[s.name] for s in expression.free_symbols}).n()


def propagated(name):
    """By NumPy, with the matrices and values that were used."""
    spins, state, *steps = EXPERIMENTS[name]
    names = spin_matrices(spins) | point(re.findall(r"\w+", str(steps)))
    rho = read_text(state, names)
    for text, duration in steps:
        H = read_text(text.replace("I1.I2", "(I1x I2x + I1y I2y + I1z I2z)"), names)
        energies, vectors = numpy.linalg.eigh(H)
        U = vectors * numpy.exp(-1j * energies * float(value_of(duration))) @ vectors.conj().T
        rho = U @ rho @ U.conj().T
    return rho, names


def assert_equal(ours, theirs):
    assert numpy.abs(numpy.array(ours, dtype=complex) - theirs).max() < 1e-10


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_what_is_printed_is_the_evolved_state(name):
    (rho, names), result = propagated(name), evolved(name)
    text = result.text()
    assert_equal(read_text(text, names), rho)
    assert_equal(read_latex(result.latex(), names), rho)
    signal = result.expectation(result.system.operator("I1+"))
    assert_equal(value_of(signal), numpy.trace(names["I1+"] @ rho))
    if numpy.allclose(rho, rho.conj().T):
        assert not re.search(r"\bi\b|I\d[+-]", text)


@pytest.mark.parametrize("name", ["uneven echo", "nutation", "Ramsey"])
def test_the_matrix_and_the_function_in_sympy(name):
    (rho, _), result = propagated(name), evolved(name)
    assert_equal(value_of(result.operator().matrix()).tolist(), rho)
    function = oracle.wigner(result.system.from_matrix(rho))
    at_point = {sympy.Symbol("theta1", real=True): 1, sympy.Symbol("phi1", real=True): 2}
    assert_equal(value_of(result.to_sympy().xreplace(at_point)), complex(function(1, 2)))
    assert_equal(value_of(result("pi/3", "pi/4")), complex(function("pi/3", "pi/4")))


@pytest.mark.parametrize(
    ("name", "text"),
    {
        "echo": "cos(2 pi J tau) I1x + sin(2 pi J tau) 2 I1y I2z",
        "uneven echo": "cos(w (t1 - t2)) I1x - sin(w (t1 - t2)) I1y",
        "INEPT": "cos(2 pi J tau) I1y - sin(2 pi J tau) 2 I1z I2y",
        "coherence": "(exp(-i (w1 + w2) t)/2) 2 I1+ I2+",
        "methyl": "cos(pi J t)^3 I1x + cos(pi J t)^2 sin(pi J t) 2 I1y I2z + ",
        "mixing": "cos(pi J t)^2 I1z + sin(pi J t)^2 I2z + ",
        "quadrupole": "cos(q t) I1x + sin(q t) (I1y I1z + I1z I1y)",
        "solid echo": "cos(q (t1 - t2)) I1y + sin(q (t1 - t2)) (I1x I1z + I1z I1x)",
        "fifths of pi": "- cos(t) I1y - sin(t) I1z",
        "off resonance": "(2 Omega w1 sin(R t/2)^2/R^2) I1x - (w1 sin(R t)/R) I1y + ",
        "ESEEM": "- (1 - 32 B^2 omega_I^2 sin(Omega1 tau/4)^2 sin(Omega2 tau/4)^2"
        "/(Omega1^2 Omega2^2)) I1y ",
    }.items(),
)
def test_the_textbook_form(name, text):
    printed = str(evolved(name))
    assert printed.startswith(text) if text.endswith(" ") else printed == text


@pytest.mark.parametrize(("name", "most"), [("ESEEM", 700), ("AB echo", 850)])
def test_long_forms_stay_short(name, most):
    result = evolved(name)
    assert len(str(result)) < most
    assert len(str(result.expectation(result.system.operator("I1+")))) < most / 2


def test_an_echo_has_one_cosine_in_sympy_too():
    result, J = evolved("echo"), sympy.Symbol("J", real=True)
    assert result.expectation(result.system.operator("I1x")) == sympy.cos(2 * pi * J * tau)


def test_a_closed_form_that_was_printed_can_be_pickled():
    text = str(evolved("echo"))
    assert str(pickle.loads(pickle.dumps(evolved("echo")))) == text


def test_the_lines_of_an_echo_envelope():
    result = evolved("ESEEM")
    lines = result.spectrum(result.system.operator("I1y"))
    assert len(lines) == 9 and len(str(lines)) < 1800
    signal = sum(size * sympy.exp(sympy.I * omega * tau) for omega, size in lines)
    rho, names = propagated("ESEEM")
    assert_equal(value_of(signal), numpy.trace(names["I1y"] @ rho))


def random_value(draw, atoms):
    a, b, time = map(symbol, "abt")
    root, other = atoms.named("sqrt", a * a + b * b), atoms.named("sqrt", 2 * a * a + PI)
    over = 1 / atoms.named("", a + 3 * b)
    angles = [a * time, a * time / 2, (a - b) * time, root * time, sqrt(2) * time / a, PI / 8]
    waves = [wave for angle in draw.sample(angles, 3) for wave in atoms.cos_sin(angle)]
    others = [a, b, 1 / a, root, 1 / root, 1 / other, over, I, sqrt(3), 1 / sqrt(PI), Scalar(-2)]

    def term():
        factors = draw.choices(waves, k=draw.randint(0, 2)) + draw.sample(
            others, draw.randint(0, 2)
        )
        return numpy.prod([Scalar(1), *factors])

    return numpy.prod([total(term() for _ in range(draw.randint(1, 3))) for _ in range(2)])


@pytest.mark.parametrize("most_work", [100, 0])
def test_any_value_is_written_as_an_equal_one(monkeypatch, most_work):
    monkeypatch.setattr(writer, "_WORK_FOR_ONE_VALUE", most_work)
    draw, names = random.Random(most_work), point("abt") | {"Id": numpy.eye(1)}
    for _ in range(20 if most_work else 5):
        atoms = Atoms({}, frozenset("t"))
        value = random_value(draw, atoms)
        true = complex(value_of(atoms.in_sympy(value.to_sympy())))
        terms = [(atoms.writer([value]).short(value), "")]
        assert_equal(read_text(combination(terms, False, "abt"), names), true)
        assert_equal(read_latex(combination(terms, True, "abt"), names), true)
        assert_equal(value_of(*atoms.expressions([value])), true)


def test_a_long_product_of_cosines_is_not_multiplied_out():
    atoms = Atoms({})
    pairs = [atoms.cos_sin(symbol(f"a{k}")) for k in range(30)]
    value = total(numpy.prod(waves) for waves in zip(*pairs, strict=True))
    assert combination([(atoms.writer([value]).short(value), "")], False, ()).count("(a") == 60
    value = numpy.prod([cos * cos - sin * sin for cos, sin in pairs[:6]])
    text = combination([(atoms.writer([value]).short(value), "")], False, ())
    assert text == " ".join(f"cos(2 a{k})" for k in range(6))


@pytest.mark.parametrize("spins", [(1,), ("1/2", 1), ("5/2",)])
def test_the_labels_of_operators(spins):
    system, names = oracle.SpinSystem(*spins), spin_matrices(spins)
    operator = dense_operator(system, 5)
    hermitian = operator + operator.adjoint()
    for each in (operator, hermitian):
        assert_equal(read_text(repr(each), names), each.to_numpy())
        assert_equal(read_latex(each.latex(), names), each.to_numpy())
        assert system.operator(repr(each)) == each
    assert ("T" in repr(hermitian)) == (spins == ("5/2",))
    assert repr(system.operator(f"I{len(spins)}z^2")) == f"I{len(spins)}z^2"
