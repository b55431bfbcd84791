"""Named states, against the operators that define them and against QuTiP."""

import numpy
import pytest
import qutip
import sympy

from oracle import InputError, LimitError, SpinSystem
from oracle.operators.named_states import coherent_projector, dicke_state, ghz_state, w_state

SYSTEMS = [SpinSystem("1/2"), SpinSystem("5/2"), SpinSystem("1/2", 1, 0), SpinSystem(*["1/2"] * 3)]


def total(system, component):
    return sum(system.spin_operator(spin + 1, component) for spin in range(len(system)))


def assert_close(operator, ket):
    assert numpy.abs(operator.to_numpy() - ket.proj().full()).max() < 1e-14


@pytest.mark.parametrize("system", SYSTEMS, ids=str)
def test_each_dicke_state_is_the_last_one_lowered(system):
    state = system.operator(f"|{','.join(map(str, system.spins))}>")
    for excitations in range(int(2 * sum(system.spins)) + 1):
        assert dicke_state(system, excitations) == state / state.trace()
        state = total(system, "-") @ state @ total(system, "+")
    assert not state


@pytest.mark.parametrize("count", [2, 3, 7])
def test_ghz_and_w_are_those_of_qutip(count):
    assert_close(ghz_state(count), qutip.ghz_state(count))
    assert_close(w_state(numpy.int64(count)), qutip.w_state(count))
    assert ghz_state(count).trace() == w_state(count).trace() == 1


@pytest.mark.parametrize("system", SYSTEMS[1:3], ids=str)
@pytest.mark.parametrize(
    ("theta", "phi"),
    [(0, 1), (sympy.pi, 1), (2 * sympy.pi / 3, -sympy.pi / 4), (-sympy.acos(sympy.S(1) / 3), 0)],
    ids=str,
)
def test_a_coherent_state_has_all_its_spin_along_its_direction(system, theta, phi):
    state, sin = coherent_projector(system, theta, phi), sympy.sin(theta)
    direction = sin * sympy.cos(phi), sin * sympy.sin(phi), sympy.cos(theta)
    along = sum(total(system, axis) * part for axis, part in zip("xyz", direction, strict=True))
    assert along @ state == sum(system.spins) * state
    assert state.trace() == 1 and state.adjoint() == state


@pytest.mark.parametrize("theta", [1e-30, 0.3, -2.5, numpy.pi, 7.0])
def test_a_rounded_coherent_state_is_close_and_exactly_pure(theta):
    state = coherent_projector(SpinSystem(2), theta, 1.1, rounded=True)
    assert_close(state, qutip.spin_coherent(2, theta, 1.1))
    assert state @ state == state and state.trace() == 1


@pytest.mark.parametrize(
    ("action", "error", "cause"),
    [
        (lambda: dicke_state(3, 4), InputError, "0 to 3 excitations"),
        (lambda: dicke_state(3, -1), InputError, "0 to 3 excitations"),
        (lambda: dicke_state(3, 0.5), TypeError, "whole number"),
        (lambda: ghz_state("1/2"), TypeError, "SpinSystem"),
        (lambda: ghz_state(0), InputError, "at least one"),
        (lambda: ghz_state(SpinSystem(0)), InputError, "one state only"),
        (lambda: w_state(100), LimitError, "dimension"),
        (lambda: w_state(10**30), LimitError, "spins"),
        (lambda: coherent_projector(1, 0.3, 0), InputError, "rounded=True"),
        (lambda: coherent_projector(1, "pi/2", 0.3), InputError, "rounded=True"),
        (lambda: coherent_projector(1, sympy.Symbol("a"), 0), InputError, "symbols"),
    ],
)
def test_refusals(action, error, cause):
    with pytest.raises(error, match=cause):
        action()
