"""Sound functions to distort: those of the example adapter."""

import math
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import numpy as np

from oracle.conformance.functions import FUNCTIONS

EXAMPLE = Path(__file__).parents[2] / "examples" / "adapters" / "numpy_adapter.py"
_names = {}
exec(compile(EXAMPLE.read_text(encoding="utf-8"), EXAMPLE, "exec"), _names)
for _name in ("wigner_3j", "wigner_6j", "wigner_9j", "gaunt", "spherical_harmonic", "_labels"):
    _names[_name] = cache(_names[_name])  # The tests ask for the same few values many times.
base = SimpleNamespace(**_names)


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


def as_table(name):
    table = FUNCTIONS[name]
    entry = getattr(base, table.entry.name)

    def values(*arguments):
        kinds = zip(arguments, table.kinds, strict=True)
        doubled = tuple(round(2 * x) if kind in ("j", "m") else x for x, kind in kinds)
        calls = map(received, table.entries(doubled))
        return np.reshape([entry(*call) for call in calls], table.shape(doubled))

    return values


def received(argument):
    """As an adapter gets it."""
    if isinstance(argument, int):
        return argument / 2 if argument % 2 else argument // 2
    if isinstance(argument, float):
        return argument
    return tuple(map(received, argument)) if isinstance(argument, tuple) else np.array(argument)


SOUND = {name: getattr(base, name) for name, each in FUNCTIONS.items() if not each.entry}
