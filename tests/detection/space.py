"""Each function's stated input space, sampled with no knowledge of the checker's regions or draws.

A point is (arguments, coordinates). Boxes are cut along the coordinates.
"""

import math

import numpy as np

from oracle.conformance.inputs.operators import draw_array
from oracle.conformance.references.large_states import LargeState

_ANGLES = {"polar": (0, math.pi), "cosine": (-1, 1), "azimuth": (-math.tau, 2 * math.tau)}
_ANGLES["tilt"] = _ANGLES["azimuth"]
_DENSE_UP_TO = 20  # twice J


def _size(rng, top):
    """Half the time every size is as likely, and half the time every order of magnitude."""
    return rng.randint(0, top) if rng.random() < 0.5 else round((top + 1) ** rng.random()) - 1


def _momenta(function, rng, top):
    step, values = function.size_step, [0] * len(function.kinds)
    size = _size(rng, 2 * top)
    while True:
        known = set()
        for index in function.js:
            pairs = [
                [values[k] for k in t if k != index]
                for t in function.triads
                if index in t and len(known & set(t)) == 2
            ]
            low = max([abs(a - b) for a, b in pairs], default=0)
            high = min([size, *(a + b for a, b in pairs)])
            values[index] = rng.randrange(low, max(low, high) + 1, 2 if pairs else step)
            known.add(index)
        if not function.triads:
            values[0] = max(size - size % step, function.smallest_size)
        if function.name == "tensor_operator":
            values[1] = 2 * rng.randint(0, min(values[0], function.default_max_j))
        for j, m in function.projections:
            edge = function.largest_m(values[j]) if hasattr(function, "largest_m") else values[j]
            values[m] = rng.randrange(-edge, edge + 1, 2)
        if function.m_signs:
            (_, a), (_, b), (_, c) = function.projections
            values[c] = -function.m_signs[2] * (values[a] + values[b])
        elif function.name == "real_gaunt":
            sign = 1 if (values[3] < 0) == (values[4] < 0) else -1
            values[5] = sign * abs(abs(values[3]) + rng.choice((1, -1)) * abs(values[4]))
        for index, kind in enumerate(function.kinds):
            if kind in _ANGLES:
                values[index] = rng.uniform(*_ANGLES[kind])
        if function.accepts(tuple(values)) and function.size(values) <= 2 * top:
            return tuple(values)


def _spins(function, rng):
    if rng.random() < 0.5:
        return (max(1, _size(rng, 2 * function.default_max_j)),)
    count = rng.randint(2, 6)
    while True:
        spins = tuple(rng.choice((1, 1, 1, 2, 2, 3, 4, 6)) for _ in range(count))
        if math.prod(two_spin + 1 for two_spin in spins) <= 64:
            return spins


def _large_state(rng, two_spin):
    axis = rng.uniform(0, math.pi), rng.uniform(0, math.tau)
    two_m = rng.randrange(-two_spin, two_spin + 1, 2)
    return rng.choice(
        [
            LargeState(two_spin, None, weight=1 / (two_spin + 1)),
            LargeState(two_spin, two_m),
            LargeState(two_spin, two_spin, *axis),
        ]
    )


def _operators(function, rng):
    spins = _spins(function, rng)
    arguments = [spins]
    for name, kind in zip(function.parameters[1:], function.kinds[1:], strict=True):
        if kind == "points":
            arguments.append(
                tuple(tuple(rng.uniform(*_ANGLES[k]) for k in ("polar", "azimuth")) for _ in spins)
            )
        elif kind == "time":
            arguments.append(rng.choice((1, -1)) * 10 ** rng.uniform(-3, 6) / arguments[1].norm)
        elif max(spins) > _DENSE_UP_TO:
            arguments.append(_large_state(rng, spins[0]))
        else:
            # Of the checker's draw only the class is kept, each as likely as the next.
            array = draw_array(rng, kind, spins, hermitian=name == function.hamiltonian)
            norm = 10 ** rng.uniform(-6, 9)
            scaled = lambda a=array, n=norm: a.numbers * (n / a.norm)  # noqa: E731
            arguments.append(type(array)(scaled, array.structure, norm))
    return tuple(arguments)


def sample(function, rng, max_j=None):
    if function.takes_arrays:
        return _operators(function, rng)
    return _momenta(function, rng, max_j or function.default_max_j)


def coordinates(function, calls):
    """By name, an array of numbers or, for a class of operators, of texts."""
    if not function.takes_arrays:
        table = np.array(calls, float).T
        found = dict(zip(function.parameters, table, strict=True))
        for j, m in function.projections:
            found[f"{function.parameters[m]}/j"] = found.pop(function.parameters[m]) / np.maximum(
                table[j], 1
            )
        return found
    found = {"J": [max(call[0]) for call in calls], "N": [len(call[0]) for call in calls]}
    for index, (name, kind) in enumerate(zip(function.parameters, function.kinds, strict=True)):
        if index in function.arrays:
            found[f"class of {name}"] = [call[index].structure for call in calls]
            found[f"norm of {name}"] = [call[index].norm for call in calls]
        elif kind == "points":
            found["theta"], found["phi"] = zip(*(call[index][0] for call in calls), strict=True)
        elif kind == "time":
            found["norm x time"] = [call[index] * call[1].norm for call in calls]
    return {name: np.array(values) for name, values in found.items()}
