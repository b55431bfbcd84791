"""Sound functions to distort: the example adapter's, and the others built on them."""

import math
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import numpy as np

EXAMPLE = Path(__file__).parents[2] / "examples" / "adapters" / "numpy_adapter.py"
_names = {}
exec(compile(EXAMPLE.read_text(encoding="utf-8"), EXAMPLE, "exec"), _names)
for _name in ("wigner_3j", "wigner_6j", "wigner_9j", "gaunt", "spherical_harmonic", "_labels"):
    _names[_name] = cache(_names[_name])  # The tests ask for the same few values many times.
base = SimpleNamespace(**_names)


def wigner_D(j, m1, m2, alpha, beta, gamma):
    return np.exp(-1j * (m1 * alpha + m2 * gamma)) * base.wigner_d(j, m1, m2, beta)


def _mixture(m):
    """A real harmonic as a sum of complex ones."""
    if not m:
        return {0: 1}
    weight = math.sqrt(0.5) if m > 0 else -1j * math.sqrt(0.5)
    return {abs(m): weight * (-1) ** m, -abs(m): weight.conjugate()}


def real_spherical_harmonic(l, m, theta, phi):
    return sum(c * base.spherical_harmonic(l, k, theta, phi) for k, c in _mixture(m).items()).real


def real_gaunt(l1, l2, l3, m1, m2, m3):
    return sum(
        a * b * _mixture(m3).get(-x - y, 0) * base.gaunt(l1, l2, l3, x, y, -x - y)
        for x, a in _mixture(m1).items()
        for y, b in _mixture(m2).items()
    ).real


def associated_legendre(l, m, x):
    square = 4 * math.pi / (2 * l + 1) * math.factorial(l + m) / math.factorial(l - m)
    return math.sqrt(square) * base.spherical_harmonic(l, m, math.acos(x), 0).real


def coherent_state(J, theta, phi):
    return np.array([wigner_D(J, J - k, J, phi, theta, 0) for k in range(round(2 * J + 1))])


def on_grid(function):
    return lambda J, matrix, thetas, phis: [
        [function((J,), matrix, ((theta, phi),)) for phi in phis] for theta in thetas
    ]


def labels(J):
    return [(j, m) for j in range(round(2 * J + 1)) for m in range(-j, j + 1)]


@cache
def factors(spins, weight):
    """For an array of coefficients, the product over its spins of `weight(J, j, m)`."""
    return math.prod(np.ix_(*([1.0 * weight(J, j, m) for j, m in labels(J)] for J in spins)))


def weighted(weight):
    """The Wigner function with a factor on each harmonic."""

    def function(spins, matrix, angles):
        values = base.wigner_transform(spins, matrix) * factors(spins, weight)
        for J, point in zip(spins, angles, strict=True):
            values = np.tensordot(
                [base.spherical_harmonic(*i, *point) for i in labels(J)], values, 1
            )
        return complex(values)

    return function


@cache
def husimi_weight(J, j):
    return base.clebsch_gordan(J, J, j, 0, J, J)


def in_basis(unitary, function=base.wigner_function):
    def changed(spins, matrix, angles):
        change = unitary(len(matrix))
        return function(spins, change @ matrix @ change.conj().T, angles)

    return changed


def at_angles(change, function=base.wigner_function):
    return lambda spins, matrix, angles: function(spins, matrix, [change(*a) for a in angles])


SOUND = {
    **{
        name: getattr(base, name)
        for name in (
            *("clebsch_gordan", "wigner_3j", "wigner_6j", "racah_w", "wigner_9j", "gaunt"),
            *("wigner_d", "spherical_harmonic", "tensor_operator", "wigner_function"),
            *("husimi_function", "wigner_transform", "star_product", "moyal_rhs", "evolve"),
        )
    },
    "wigner_D": wigner_D,
    "real_spherical_harmonic": real_spherical_harmonic,
    "real_gaunt": real_gaunt,
    "associated_legendre": associated_legendre,
    "coherent_state": coherent_state,
    "wigner_function_grid": on_grid(base.wigner_function),
    "husimi_function_grid": on_grid(base.husimi_function),
}
