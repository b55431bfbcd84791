"""Closed forms: against the matrices at one point, as they print, and when they are refused."""

from itertools import chain, product

import pytest
import sympy

import oracle
from oracle.exact.scalar import symbol
from oracle.phase_space.evolution import krylov, modes
from oracle.phase_space.evolution.atoms import Atoms
from oracle.phase_space.evolution.polynomials import Ring
from oracle.phase_space.evolution.roots import forms_of_roots
from tests.operands import functions

s, t = sympy.symbols("s t")
VALUES = {"a": "3/7", "b": "-5/3", "c": "2/9", "t": "11/5"}


def assert_agrees_with_the_matrices(spins, hamiltonian, state):
    h, rho = functions(spins, hamiltonian, state)
    formula = oracle.evolve(h, rho, t).operator().matrix()
    point = {each: sympy.Rational(VALUES[each.name]) for each in formula.free_symbols}
    numeric = (f.subs({name: VALUES[name] for name in f.symbols}).operator() for f in (h, rho))
    true = oracle.evolve_matrix(*numeric, VALUES["t"])
    for ours, theirs in zip(formula.xreplace(point), chain(*true.entries()), strict=True):
        assert abs(complex(ours.n(30, chop=True) - theirs.to_sympy())) < 1e-25


@pytest.mark.parametrize("state", ["Ix", "Iy", "Iz", "I+", "a Iz + pi c^2 Ix/b + sqrt(2) Iy"])
@pytest.mark.parametrize(
    ("spin", "hamiltonian"),
    [
        ("1/2", "a Iz + b Ix"),
        ("1/2", "Iz + Ix"),
        ("1/2", "Iz/(pi a^2) + sqrt(3) b Iy/a"),
        ("1/2", "(a + b) Iz + (a - b) Ix"),
        ("1/2", "c a Iz + c b Ix"),
        ("1/2", "(a^2 - b^2) Iz + 2 a b Ix"),
        ("1", "a Iz^2 + b Iz"),
        ("1", "a Iz^2 + b Ix"),
    ],
)
def test_one_spin(spin, hamiltonian, state):
    assert_agrees_with_the_matrices(spin, hamiltonian, state)


@pytest.mark.parametrize(
    ("hamiltonian", "state"),
    [
        *product(
            ["I1x + I1z I2z + I1z", "a I1x + b I1z I2z + b I1z", "a I1z + b I1.I2"],
            ["I2x", "I1y", "I1y I2y", "I2+ I1z"],
        ),
        ("a I1x + b I2x + c I1z I2z", "I1z I2z"),
        ("a I1z + b I2z + c I1z I2z", "I1x + I2y + 1"),
        ("I1x + 2 I2z", "I1+ I2+"),
    ],
)
def test_two_spins(hamiltonian, state):
    assert_agrees_with_the_matrices("1/2,1/2", hamiltonian, state)


def test_a_term_that_joins_two_commuting_parts_keeps_them_together():
    assert_agrees_with_the_matrices("1/2,1/2,1/2", "I1x + 2 I1z I3z + 2 I2z I3z + I2x", "I1y")
    assert_agrees_with_the_matrices("1/2,1/2,1/2", "I1x + 2 I1z I3z + I2z + 2 I2x I3x", "I1y")


@pytest.mark.parametrize(
    ("spins", "hamiltonian", "state", "text"),
    [
        ("1/2", "Iz", "0 Ix", "0"),
        ("1/2", "Iz", "1 - Iz", "1 - I1z"),
        ("1/2", "-w Iz", "I+", "exp(i w t) I1+"),
        ("1/2", "(a + b) Iz", "Ix", "cos((a + b) t) I1x + sin((a + b) t) I1y"),
        ("1/2", "Iz/2", "Iy/3", "- (sin(t/2)/3) I1x + (cos(t/2)/3) I1y"),
        ("1/2", "a Iz + b Ix", "a Iz + b Ix + 2", "2 + b I1x + a I1z"),
        (
            "1/2",
            "a Iz + b Ix",
            "Iz",
            "(2 a b sin(Omega t/2)^2/Omega^2) I1x - (b sin(Omega t)/Omega) I1y"
            " + ((a^2 + b^2 cos(Omega t))/Omega^2) I1z\nwhere Omega = sqrt(a^2 + b^2)",
        ),
        ("1/2,1/2", "a I1z + a I2z", "2 I1+ I2+", "exp(-2 i a t) 2 I1+ I2+"),
        (
            "1/2,1/2",
            "a I1z + 2 J I1z I2z",
            "I1x",
            "cos(J t) cos(a t) I1x + cos(J t) sin(a t) I1y"
            " - sin(J t) sin(a t) 2 I1x I2z + cos(a t) sin(J t) 2 I1y I2z",
        ),
    ],
)
def test_text(spins, hamiltonian, state, text):
    assert str(oracle.evolve(*functions(spins, hamiltonian, state), t)) == text


def test_latex():
    h, rho = functions("1/2", "Iz", "1 - Iz + (a + b) Ix")
    assert oracle.evolve(h, rho - functions("1/2", "(a + b) Ix")[0], t).latex() == r"1\, - I_{1z}"
    assert oracle.evolve(h, rho, 0)._repr_latex_() == r"$1\, + \left(a + b\right)\,I_{1x} - I_{1z}$"
    assert oracle.evolve(h, 0 * rho, t).latex() == "0"


def test_a_turn_and_its_reverse_cancel_and_a_pulse_is_exact():
    z, x, y = functions("1/2", "Iz", "Ix", "Iy")
    assert oracle.evolve_sequence([(z, t), (-z, t)], x).operator().matrix() == x.operator().matrix()
    assert str(oracle.evolve_sequence([(z, t), (-z, t)], x)) == "I1x"
    assert str(oracle.evolve_sequence([(y, "pi/2"), (z, t)], x)) == "- I1z"
    assert str(oracle.evolve(z, x, 2 * t)) == "cos(2 t) I1x + sin(2 t) I1y"


def test_spectra():
    z, x, plus = functions("1/2", "Iz", "Ix", "8 I+")
    lines = oracle.evolve_sequence([(z, t), (x, t)], x).spectrum(plus)
    # 4 (cos t + i cos t sin t)
    assert lines == [(-2, -1), (-1, 2), (1, 2), (2, 1)]
    lines = oracle.evolve_sequence([(z, s), (z, t)], x).spectrum(plus)
    assert lines == [(1, 4 * sympy.cos(s) + 4 * sympy.I * sympy.sin(s))]


def test_an_expectation_of_two_spins():
    h, rho, antiphase = functions("1/2,1/2", "2 I1z I2z", "I1x + 1", "2 i I1y I2z + 3")
    assert oracle.evolve(h, rho, t).expectation(antiphase) == sympy.I * sympy.sin(t) + 12


@pytest.mark.parametrize(
    "spoil",
    [
        lambda omega, amplitude: (-omega, amplitude),
        lambda omega, amplitude: (omega, {p: 2 * value for p, value in amplitude.items()}),
    ],
    ids=["the equation of motion", "the value at t = 0"],
)
def test_a_wrong_solution_does_not_pass_the_substitution(monkeypatch, spoil):
    right = modes._modes_of
    monkeypatch.setattr(modes, "_modes_of", lambda *given: (spoil(*m) for m in right(*given)))
    with pytest.raises(oracle.UndecidedError, match="did not pass its check"):
        oracle.evolve(*functions("1/2", "a Iz + b Ix", "Iz"), t)


def test_a_root_squared_cancels_against_its_square():
    atoms, (a, b, c) = Atoms({}), map(symbol, "abc")
    square = a * a + b * b
    root, cos = atoms.named("sqrt", square), atoms.named("cos", c)
    assert atoms.shortened(cos * square / root**2) == cos
    assert atoms.shortened(c * square / root**3 + 1) == c / root + 1


def test_elimination_solves_a_full_system_of_polynomials():
    ring = Ring("ab")
    a, b = ring.variables[-2:]
    solution = [a * b, a - 1, ring.one * 3]
    rows = [[a + k, b * k + 1, a * b + k * k] for k in range(3)]
    rows = [[*row, sum(x * y for x, y in zip(row, solution, strict=True))] for row in rows]
    assert krylov._solve(rows, krylov.Budget()) == solution


@pytest.mark.parametrize("state", ["Ix", "a Iz + Ix"])
def test_without_couplings_the_screen_sees_the_true_polynomial(monkeypatch, state):
    screened, solved, roots_of = [], [], modes.roots_of
    monkeypatch.setattr(modes, "forms_of_roots", lambda _, p: screened.append(p))
    monkeypatch.setattr(modes, "roots_of", lambda ring, p: solved.append(p) or roots_of(ring, p))
    oracle.evolve(*functions("1", "Iz^2 + 3 Iz", state), t)
    assert screened == solved != []


def test_a_root_of_another_form_is_refused():
    ring = Ring(())
    x = ring.variables[0]
    for polynomial in x**3 - 2, x**4 + x + 1, x**4 + 2, x**6 + x**2 + 1:
        with pytest.raises(oracle.UndecidedError, match=f"degree {polynomial.total_degree()}"):
            forms_of_roots(ring, polynomial)


def test_refusals(monkeypatch):
    z, x, timed = functions("1/2", "Iz", "Ix", "t Ix")
    with pytest.raises(ValueError, match="last duration"):
        oracle.evolve(z, x, 2 * t + s).spectrum(x)
    with pytest.raises(ValueError, match="last duration"):
        oracle.evolve_sequence([], timed).spectrum(x)
    with pytest.raises(ValueError, match="no sum of lines"):
        oracle.evolve(z, timed, t).spectrum(x)
    with pytest.raises(oracle.UndecidedError, match="degree 6"):
        oracle.evolve(*functions("1", "Iz^2 + Ix + Iz/3", "Ix"), t)
    with pytest.raises(oracle.UndecidedError, match="degree"):
        oracle.evolve(*functions("1", "pi Iy^2 + a/b Iy + b Iz", "Iz"), t)
    with pytest.raises(oracle.UndecidedError, match="degree 4"):
        oracle.evolve(*functions("1/2", "(1 + sqrt(2)) Iz + Ix", "Iz"), t)
    with oracle.limits(closed_form_work=10), pytest.raises(oracle.UndecidedError, match="work"):
        oracle.evolve(z, x, t)
    monkeypatch.setattr(krylov, "_MOST_FREQUENCIES", 1)
    oracle.evolve(z, x, t)
    with pytest.raises(oracle.UndecidedError, match="more than 1 frequencies"):
        oracle.evolve(z + x, x, t)
