"""What one of our functions returns, the others take."""

import math
import pickle
import warnings

import numpy
import pytest
import sympy
from numpy.testing import assert_allclose
from scipy.linalg import expm

import oracle
from tests.operands import functions

HALF = oracle.SpinSystem("1/2")
X, Y, Z = numpy.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]]) / 2
RHO = numpy.eye(2) / 2 + Z / 2 + X * 3**0.5 / 2  # the coherent state at theta = pi/3, phi = 0
H = Z + 2 * Y
ANGLE = math.cos(1)
t = sympy.Symbol("t")


def w(text):
    return oracle.wigner(HALF.operator(text))


def evolved(h, rho, time):
    return expm(-1j * time * h) @ rho @ expm(1j * time * h)


def husimi_value(theta, phi):
    return 1 / 2 + (math.cos(theta) + 3**0.5 * math.sin(theta) * math.cos(phi)) / 4


def wigner_value(theta, phi):
    return (1 + 3**0.5 * (2 * husimi_value(theta, phi) - 1)) / (8 * math.pi) ** 0.5


def states():
    """The same state, as each kind of operator and Wigner function."""
    exact = oracle.coherent_projector(HALF, "pi/3", 0)
    yield from (exact, oracle.wigner(exact))
    for method in "phase-space", "matrix":
        result = oracle.evolve(w("Iy"), w("|a>"), "pi/3", method=method)
        yield from (result, result.operator())


def matrices():
    """Those, and whatever else stands for its matrix."""
    for state in states():
        yield from (state, oracle.husimi(state), oracle.glauber(state), state.tolist())
    yield oracle.coherent_state("1/2", "pi/3", 0)
    yield oracle.coherent_state("1/2", math.pi / 3, 0.0)


OF_MATRICES = {
    "from_matrix": (HALF.from_matrix, RHO),
    "wigner_grid": (lambda x: oracle.wigner_grid(x, 0.4, 1.1).values, wigner_value(0.4, 1.1)),
    "wigner_function_grid": (
        lambda x: oracle.arrays.wigner_function_grid(0.5, x, [0.4], [1.1]),
        wigner_value(0.4, 1.1),
    ),
    "husimi_function_grid": (
        lambda x: oracle.arrays.husimi_function_grid(0.5, x, [0.4, 0.0], [1.1])[:, 0],
        [husimi_value(0.4, 1.1), 0.75],
    ),
}
OF_STATES = {
    "wigner": (lambda x: oracle.wigner(oracle.husimi(x))(0.4, 1.1), wigner_value(0.4, 1.1)),
    "husimi": (lambda x: oracle.husimi(oracle.glauber(x))(0.4, 1.1), husimi_value(0.4, 1.1)),
    "evolve, as the state": (lambda x: oracle.evolve(w("Iz + 2 Iy"), x, 1), evolved(H, RHO, 1)),
    "evolve, as H": (lambda x: oracle.evolve(x, w("Iz"), 1), evolved(RHO, Z, 1)),
    "evolve_matrix": (lambda x: oracle.evolve_matrix(x, w("Iz"), 1), evolved(RHO, Z, 1)),
    "evolve_matrix, as the state": (
        lambda x: oracle.evolve_matrix(w("Iz + 2 Iy"), x, 1),
        evolved(H, RHO, 1),
    ),
    "spectrum": (lambda x: oracle.spectrum(x, x, x), [[0, 1]]),
    "moyal_rhs": (
        lambda x: oracle.moyal_rhs(w("Iz + 2 Iy"), oracle.wigner(x)),
        1j * (RHO @ H - H @ RHO),
    ),
    "taylor_coefficients": (
        lambda x: oracle.taylor_coefficients(x, w("Iz"), 1)[1],
        1j * (Z @ RHO - RHO @ Z),
    ),
    "expectation": (lambda x: [each.expectation(x) for each in states()], 1),
    "distance": (lambda x: [(2 * each).distance(x) for each in states()], 1),
}


def plain(result):
    return result.operator() if hasattr(result, "operator") else result


@pytest.mark.parametrize("name", OF_MATRICES)
def test_whatever_stands_for_a_matrix_is_taken(name):
    call, true = OF_MATRICES[name]
    for matrix in matrices():
        assert_allclose(call(matrix), true, rtol=1e-13)


@pytest.mark.parametrize("name", OF_STATES)
def test_every_kind_of_state_is_taken(name):
    call, true = OF_STATES[name]
    for state in states():
        assert_allclose(plain(call(state)), true, rtol=1e-13, atol=1e-15)


def test_curves_take_a_certified_hamiltonian_and_observable():
    *_, state = states()
    [line] = oracle.plot_curves(state, w("Iz"), 1, observables=[state]).figure().axes[0].lines
    assert_allclose(line.get_ydata(), (RHO @ Z).trace().real)


def test_what_would_be_misread_is_still_refused():
    *_, state = states()
    with pytest.raises(TypeError, match=r"see oracle\.wigner"):
        oracle.evolve(w("Iz"), oracle.husimi(state), 1)
    with pytest.raises(oracle.InputError, match="not Hermitian"):
        oracle.evolve(1j * state, state, 1)
    with pytest.raises(oracle.InputError, match="matrix route"):
        oracle.evolve(state, state, 1, method="phase-space")
    with pytest.raises(oracle.InputError, match="b has none"):
        HALF.operator("a b").subs({"a": oracle.wigner_d(1, 0, 0, 1)})
    with pytest.raises(TypeError, match="exact zeros"):
        oracle.props(oracle.wigner(state))
    with pytest.raises(oracle.InputError, match="must be real"):
        oracle.wigner_d(1, 0, 0, oracle.wigner_D(1, 1, 1, 1, 0, 0))


def test_a_ket_of_balls_is_not_rounded():
    state = oracle.SpinSystem(2).from_matrix(oracle.coherent_state(2, 1, 0.5))
    mean = state.expectation(state.system.operator("Iz"))
    assert mean.digits(80) == str((2 * sympy.cos(1)).evalf(80))
    assert float(state.trace()) == 1 and float(state.entropy()) == 0


def test_the_kernel_is_a_matrix():
    kernel = HALF.from_matrix(oracle.wigner_kernel(HALF, 0.4, 1.1))
    assert float(kernel.expectation(next(states()))) == pytest.approx(wigner_value(0.4, 1.1))


def test_a_grid_of_exact_entries_is_rounded_once_and_at_ties():
    entries = HALF.from_matrix(numpy.diag([0.1, 0])) + HALF.from_matrix([[0.2, 0], [1j, 0]])
    assert oracle.arrays.husimi_function_grid(0.5, entries, [0.0], [0.0])[0, 0] == 0.1 + 0.2
    [[value]] = oracle.arrays.husimi_function_grid(0.5, entries, [1.0], [0.0])
    assert value == pytest.approx(0.3 * math.cos(0.5) ** 2 + 0.5j * math.sin(1))


OF_REALS = {
    "wigner_d": (lambda x: oracle.wigner_d(1, 0, 0, x), math.cos(ANGLE)),
    "wigner_D": (lambda x: oracle.wigner_D(1, 1, 1, x, 0, 2 * x), numpy.exp(-3j * ANGLE)),
    "harmonic": (
        lambda x: oracle.spherical_harmonic(1, 0, x, x),
        math.cos(ANGLE) * 0.48860251190292,
    ),
    "legendre": (lambda x: oracle.associated_legendre(2, 0, x), 1.5 * ANGLE**2 - 0.5),
    "arrays": (lambda x: oracle.arrays.wigner_d(1, 0, 0, [x]), math.cos(ANGLE)),
    "tables": (lambda x: oracle.arrays.wigner_d_matrix(1, x)[1, 1], math.cos(ANGLE)),
    "value": (lambda x: oracle.husimi(next(states()))(x, x), husimi_value(ANGLE, ANGLE)),
    "time": (lambda x: oracle.evolve(w("Iz"), w("Ix"), x), evolved(Z, X, ANGLE)),
    "coupling": (lambda x: oracle.evolve(x * w("Iz"), w("Ix"), 1), evolved(Z, X, ANGLE)),
    "subs": (lambda x: oracle.evolve(w("Iz"), w("Ix"), t).subs({t: x}), evolved(Z, X, ANGLE)),
    "subs of a coupling": (
        lambda x: oracle.evolve(w("a Iz"), w("Ix"), t).subs({"a": x, t: 1}),
        evolved(Z, X, ANGLE),
    ),
    "subs in an operator": (
        lambda x: HALF.operator("Ix / a + b a^2 Iz + Iy").subs({"a": x, "b": 3}),
        X / ANGLE + 3 * ANGLE**2 * Z + Y,
    ),
    "subs in a large spin": (
        lambda x: oracle.husimi(oracle.SpinSystem(9).operator("a Iz")).subs({"a": x})(0, 0),
        9 * ANGLE,
    ),
    "subs in a number": (lambda x: oracle.Scalar(t + 1).subs({t: x}), ANGLE + 1),
    "direction": (
        lambda x: oracle.coherent_projector(1, x, 0, rounded=True),
        evolved(Y, numpy.diag([1, 0]), ANGLE),
    ),
}


@pytest.mark.parametrize("name", OF_REALS)
def test_a_ball_is_a_real_argument(name):
    call, true = OF_REALS[name]
    assert_allclose(plain(call(oracle.wigner_d(1, 0, 0, 1))), true, rtol=1e-13, atol=1e-15)


def test_a_ball_as_an_argument_shrinks_until_it_is_pickled():
    later = oracle.evolve(w("Iz"), w("Ix"), oracle.wigner_d(1, 0, 0, 1), 20)
    loaded = pickle.loads(pickle.dumps(later)).expectation(w("2 Ix"))
    true = sympy.cos(sympy.cos(1))
    assert later.expectation(w("2 Ix")).digits(400) == str(true.evalf(400))
    assert loaded.digits(20) == str(true.evalf(20))
    with pytest.raises(oracle.UndecidedError, match="pickled"):
        loaded.digits(400)


@pytest.mark.parametrize("method", ["auto", "phase-space", "matrix"])
@pytest.mark.parametrize("times", [[0, 0.5, 2], numpy.linspace(0, 1, 3), range(1), []])
def test_the_last_step_takes_a_list_of_times(method, times):
    results = oracle.evolve_sequence([(w("Iy"), 1), (w("Iz"), times)], w("Iz"), method=method)
    for result, time in zip(results, times, strict=True):
        assert_allclose(result.operator(), evolved(Z, evolved(Y, Z, 1), time), atol=1e-15)


def test_a_list_of_times_may_hold_symbols_but_must_come_last():
    certified, closed = oracle.evolve_sequence([(w("Iy"), "pi/2"), (w("Iz"), [1, t])], w("Iz"))
    for result in certified, closed.subs({t: 1}):
        assert_allclose(result.operator(), evolved(Z, X, 1), atol=1e-15)
    with pytest.raises(TypeError, match="only the last step"):
        oracle.evolve_sequence([(w("Iy"), [1]), (w("Iz"), 1)], w("Iz"))


def test_a_closed_form_is_evolved_again():
    twice = oracle.evolve(w("Iz"), oracle.evolve(w("Iy"), w("Iz"), t), "pi/2")
    assert twice.expectation(w("2 Iy")) == sympy.sin(t)


@pytest.mark.parametrize("spin", ["1/2", "10"])
def test_one_dictionary_serves_several_objects_with_a_warning(spin):
    h, rho = functions(spin, "omega Iz", "Iz")
    values = {"omega": 2, "nu": sympy.cos(1)}
    for subject, read in [
        (h, lambda x: x.expectation(rho) / rho.expectation(rho)),
        (h.operator(), lambda x: x.expectation(rho) / rho.expectation(rho)),
        (oracle.Scalar(sympy.Symbol("omega")), lambda x: x),
        (oracle.evolve(rho, h, t), lambda x: x.expectation(rho) / rho.expectation(rho).to_sympy()),
    ]:
        with pytest.warns(UserWarning, match=r"no symbol nu .*\(symbols: omega") as caught:
            assert read(subject.subs(values)) == 2
        assert [each.filename for each in caught] == [__file__]
        with warnings.catch_warnings(action="error"):
            subject.subs({"omega": 2})
