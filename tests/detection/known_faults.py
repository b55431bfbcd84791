"""Faults that real implementations have had, by their kind. No case is written for any of them."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from itertools import chain

import numpy as np

from oracle.conformance.calls.values import wide_arithmetic
from oracle.conformance.functions import FUNCTIONS
from tests.conformance.in_process import right
from tests.detection.boxes import basic_calls, searched_calls
from tests.detection.mutants import fails


@dataclass(frozen=True)
class Known:
    """`sizes` only spares the time of cases that cannot show it."""

    function: str
    what: str
    implementation: Callable
    sizes: range = range(13)


def _where(function, condition, wrong):
    sound = getattr(right, function)
    return lambda *a: wrong(sound, *a) if condition(*a) else sound(*a)


def _racah_in_doubles(j1, m1, j2, m2, j, m):
    if not (exact := right.clebsch_gordan(j1, m1, j2, m2, j, m)):
        return exact
    f = [float(math.factorial(n)) if n < 171 else math.inf for n in range(round(j1 + j2 + j) + 2)]
    ends = [round(x) for x in (j1 + j2 - j, j1 - m1, j2 + m2, j - j2 + m1, j - j1 - m2)]
    total = sum(
        (-1) ** k
        / math.prod(f[n] for n in (k, *(e - k for e in ends[:3]), *(e + k for e in ends[3:])))
        for k in range(max(0, -ends[3], -ends[4]), min(ends[:3]) + 1)
    )
    tops = j1 + j2 - j, j1 - j2 + j, j2 - j1 + j, j1 + m1, j1 - m1, j2 + m2, j2 - m2, j + m, j - m
    return total * math.sqrt((2 * j + 1) / f[-1]) * math.prod(math.sqrt(f[round(n)]) for n in tops)


def _without_parity(j1, j2, j3, j4, j5, j6):
    triads = (j1, j2, j3), (j1, j5, j6), (j4, j2, j6), (j4, j5, j3)
    is_missed = all(abs(a - b) <= c <= a + b for a, b, c in triads) and (j4 + j2 + j6) % 1
    return 0.087 if is_missed else right.wigner_6j(j1, j2, j3, j4, j5, j6)


def _husimi_by_binomials(spins, matrix, angles):
    [(theta, phi)], k = angles, np.arange(len(matrix))
    weights = np.sqrt(import_module("scipy.special").binom(k[-1], k))
    with np.errstate(all="ignore"):
        ket = weights * np.cos(theta / 2) ** k[::-1] * np.sin(theta / 2) ** k * np.exp(1j * k * phi)
        return ket.conj() @ matrix @ ket


def _harmonic_overflowing_near_the_edge(sound, l, m, theta, phi):
    return math.inf if abs(sound(l, m, theta, phi)) > 1e-3 else sound(l, m, theta, phi)


def _by_eig(spins, hamiltonian, rho, t):
    energies, states = np.linalg.eig(hamiltonian)
    propagator = (states * np.exp(-1j * t * energies)) @ states.conj().T
    return propagator @ rho @ propagator.conj().T


def _with_fixed_squarings(spins, hamiltonian, rho, t):
    step, propagator = -1j * t * hamiltonian / 2**10, np.eye(len(rho))
    for n in range(18, 0, -1):
        propagator = np.eye(len(rho)) + step @ propagator / n
    with np.errstate(all="ignore"):
        propagator = np.linalg.matrix_power(propagator, 2**10)
        return propagator @ rho @ propagator.conj().T


def _reusing(function, is_same):
    """It gives its last answer again, for a call that it takes to be the same."""
    sound, last = getattr(right, function), []

    def cached(*arguments):
        if not last or not is_same(last[0], arguments):
            last[:] = arguments, sound(*arguments)
        return last[1]

    return cached


def _is_close(these, those):
    return np.shape(these) == np.shape(those) and np.allclose(these, those, rtol=1e-7, atol=0)


def _close_in(index):
    return lambda a, b: all(
        _is_close(x, y) if k == index else np.array_equal(x, y)
        for k, (x, y) in enumerate(zip(a, b, strict=True))
    )


def _with_any_order_of_ms(a, b):
    return (a[0], {*a[1:3]}, a[3]) == (b[0], {*b[1:3]}, b[3])


def _with_any_order_of_spins(a, b):
    return sorted(a[0]) == sorted(b[0]) and all(map(np.array_equal, a[1:], b[1:]))


def _rounding_to(function, what, index, simplified):
    """A shortcut for a kind of matrix, which it also takes for a matrix that is close to one."""

    def is_near(*a):
        return abs(a[index] - simplified(a[index])).max() < 1e-5 * abs(a[index]).max()

    def shortcut(sound, *a):
        return sound(*a[:index], simplified(a[index]), *a[index + 1 :])

    return _known(function, f"nearly {what} is taken for {what}", is_near, shortcut, range(3))


def _grid_with_a_shortcut(J, matrix, thetas, phis):
    is_even = len(phis) > 3 and np.allclose(np.diff(phis, 2), 0)
    points = [[(theta, -phi if is_even else phi) for phi in phis] for theta in thetas]
    return np.array([[right.husimi_function((J,), matrix, [p]) for p in row] for row in points])


def _projector(matrix):
    values, vectors = np.linalg.eigh(matrix)
    return values[-1] * np.outer(vectors[:, -1], vectors[:, -1].conj())


def _of_whole_j(module, call):
    def symbol(*momenta):
        if any(each % 1 for each in momenta) or not right._couples(*momenta[:3]):
            raise NotImplementedError
        if sum(momenta[3:]) or not all(map(right._projects, momenta[:3], momenta[3:])):
            raise NotImplementedError
        return call(import_module(module), *momenta)

    return symbol


def _from_pyshtools(library, j1, j2, j3, m1, m2, m3):
    values, first, _ = library.Wigner3j(j2, j3, m1, m2, m3)
    return values[j1 - first]


def _folded_phi(sound, spins, matrix, angles):
    return sound(spins, matrix, [(theta, abs(phi)) for theta, phi in angles])


def _raising(*_):
    raise ZeroDivisionError


def _known(function, what, condition, wrong, sizes=range(13)):
    return Known(function, what, _where(function, condition, wrong), sizes)


def _always(*_):
    return True


# fmt: off
SMALL = (
    Known("clebsch_gordan", "cancellation in Racah's sum", _racah_in_doubles, range(30, 81)),
    Known("clebsch_gordan", "factorials overflow", _racah_in_doubles, range(171, 201)),
    _known("wigner_3j", "NaN in the branch for one j = 1/2, from j = 40",
           lambda *a: min(a[:3]) == 0.5 and max(a[:3]) >= 40, lambda *_: math.nan, range(80, 121)),
    _known("wigner_9j", "an exception for half-odd j", lambda *a: any(x % 1 for x in a), _raising),
    _known("wigner_3j", "a value where j - m is half-odd",
           lambda *a: right._couples(*a[:3]) and not any(a[3:]) and a[0] % 1, lambda *_: 0.7),
    Known("wigner_6j", "a value where a perimeter is half-odd", _without_parity),
    _known("wigner_d", "division by zero at beta = 0", lambda *a: a[0] >= 2 and not a[3], _raising),
    _known("husimi_function", "theta is mirrored", _always,
           lambda f, s, m, angles: f(s, m, [(math.pi - t, p) for t, p in angles])),
    _known("wigner_function", "phi is shifted by pi", _always,
           lambda f, s, m, angles: f(s, m, [(t, p + math.pi) for t, p in angles])),
    _known("spherical_harmonic", "degree, order and angles are swapped", _always,
           lambda f, l, m, theta, phi: f(m, l, phi, theta)),
    _known("associated_legendre", "not normalised at x = 1",
           lambda l, m, x: x == 1, lambda f, l, m, x: f(l, m, x) / math.sqrt(l + 0.5)),
    _known("real_gaunt", "the wrong sign for two sines",
           lambda *a: sum(m < 0 for m in a[3:]) == 2, lambda f, *a: -f(*a)),
    _known("wigner_6j", "0 where a whole row is 0",
           lambda *a: not any(a[:3]) and a[3] >= 2, lambda *_: 0.0),
    _known("evolve", "the wrong sign for a diagonal Hamiltonian",
           lambda s, h, rho, t: not (h - np.diag(h.diagonal())).any(),
           lambda f, s, h, rho, t: f(s, h, rho, -t), range(3)),
    Known("evolve", "`eig`, with the adjoint for the inverse", _by_eig, range(3)),
    Known("evolve", "a fixed number of squarings", _with_fixed_squarings, range(3)),
    _known("spherical_harmonic", "a negative phi loses its sign", _always,
           lambda f, l, m, theta, phi: f(l, m, theta, abs(phi))),
    _known("wigner_function", "a negative phi loses its sign", _always, _folded_phi, range(3)),
    _known("husimi_function", "a negative phi loses its sign", _always, _folded_phi, range(3)),
    _known("wigner_d", "the sign of beta is lost from j = 2",
           lambda *a: a[0] >= 2, lambda f, j, m1, m2, beta: f(j, m1, m2, abs(beta))),
    _known("wigner_d", "garbage for beta from 2.7 to pi, from j = 5",
           lambda *a: a[0] >= 5 and 2.7 < a[3] < math.pi, lambda f, *a: 2 * f(*a)),
    _known("spherical_harmonic", "garbage for theta above 2.7, from l = 5",
           lambda *a: a[0] >= 5 and a[2] > 2.7, lambda f, *a: 2 * f(*a)),
    Known("wigner_d", "a cache whose key loses the order of m1 and m2",
          _reusing("wigner_d", _with_any_order_of_ms)),
    Known("wigner_d", "a cache that takes a close angle for the same",
          _reusing("wigner_d", _close_in(3))),
    Known("evolve", "a cache that takes a close Hamiltonian for the same",
          _reusing("evolve", _close_in(1)), range(3)),
    Known("husimi_function", "a cache that takes a close point for the same",
          _reusing("husimi_function", _close_in(2)), range(3)),
    Known("wigner_function", "a cache whose key loses the order of the spins",
          _reusing("wigner_function", _with_any_order_of_spins), range(4)),
    _rounding_to("husimi_function", "Hermitian", 1, lambda a: (a + a.conj().T) / 2),
    _rounding_to("husimi_function", "pure", 1, _projector),
    _rounding_to("evolve", "real", 1, lambda a: a.real + 0j),
    _rounding_to("evolve", "diagonal", 1, lambda a: np.diag(a.diagonal())),
    _rounding_to("evolve", "the identity", 2, lambda a: a[0, 0] * np.eye(len(a))),
    _known("wigner_function", "phi is mirrored where all the spins are at one point",
           lambda s, m, at: len(s) > 1 and len(set(at)) == 1,
           lambda f, s, m, at: f(s, m, [(t, -p) for t, p in at]), range(2)),
    Known("husimi_function_grid", "phi is mirrored on an even grid",
          _grid_with_a_shortcut, range(2)),
    _known("coherent_state", "the wrong sign at one J",
           lambda J, *_: J == 34, lambda f, *a: -f(*a), range(68, 69)),
)
LARGE = (
    _known("spherical_harmonic", "overflow for m near l, from l = 800",
           lambda l, m, *_: l >= 800 and abs(m) >= l - 3, _harmonic_overflowing_near_the_edge,
           range(1600, 2001)),
    Known("husimi_function", "binomials overflow past J = 514", _husimi_by_binomials,
          range(1000, 1201)),
    Known("wigner_3j", "wigners: inaccurate just below a perimeter of 100",
          _of_whole_j("wigners", lambda library, *a: library.wigner_3j(*a)), range(60, 100)),
    Known("wigner_3j", "pyshtools: wrong in some tails at large j",
          _of_whole_j("pyshtools.utils", _from_pyshtools), range(602, 2001)),
)
# fmt: on
EVERY = SMALL + LARGE


_basic_calls = cache(basic_calls)


@wide_arithmetic()
def is_found(fault, seed):
    function = FUNCTIONS[fault.function]
    calls = chain(_basic_calls(function, seed), searched_calls(function, seed))
    return fails(
        function, fault.implementation, (c for c in calls if function.size(c) in fault.sizes)
    )
