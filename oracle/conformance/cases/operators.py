"""Cases for tensor operators and for the functions of a spin system.

Entries, angles and times are short binary fractions of order 1, so doubles hold them exactly.
"""

import math
from collections.abc import Iterator
from functools import reduce
from itertools import product
from random import Random
from typing import Any

import numpy as np

from oracle.conformance.calls.case import Case, array_shape, frozen
from oracle.conformance.calls.layouts import adjoint
from oracle.conformance.cases.drawing import generator
from oracle.conformance.functions import Function

_COUPLED = ((1, 1), (1, 2), (2, 1), (2, 2), (1, 3), (1, 1, 1), (1, 2, 1), (2, 1, 1), (1, 1, 1, 1))
_HAMILTONIANS = ("h", "hamiltonian")
_POLES = (0.0, math.pi, 2.0**-20)


def _tensor_operators(function: Function, seed: int, top: int) -> Iterator[Case]:
    for two_spin in range(1, top + 1):
        labels = [(2 * j, 2 * m) for j in range(two_spin + 1) for m in range(-j, j + 1)]
        flag = "small_grid"
        if two_spin > 5:
            labels = [label for label in labels if label[0] <= top]
            labels = [labels[-1], *generator(function, seed, two_spin).sample(labels, 4)]
            flag = "cancellation"
        yield from (Case(function, (two_spin, *label), flag) for label in labels)


def _dense(rng: Random, shape: tuple[int, ...]) -> Any:
    numbers = [complex(rng.randint(-8, 8), rng.randint(-8, 8)) / 8 for _ in range(math.prod(shape))]
    return np.reshape(numbers, shape)


def _array(rng: Random, kind: str, spins: tuple[int, ...], flag: str, hermitian: bool) -> Any:
    def made(factors: tuple[int, ...]) -> Any:
        array = _dense(rng, array_shape(kind, factors))
        return (array + adjoint(array, kind)) / 2 if hermitian else array

    if flag == "three_body":
        return reduce(
            np.kron if kind == "matrix" else np.multiply.outer, [made((s,)) for s in spins]
        )
    return made(spins)


def _case(
    function: Function,
    rng: Random,
    spins: tuple[int, ...],
    flag: str,
    hermitian: bool,
    **given: Any,
) -> Case:
    """`given` arguments replace random ones."""
    arguments: list[Any] = [spins]
    for name, kind in zip(function.parameters[1:], function.kinds[1:], strict=True):
        if kind == "time":
            arguments.append(given.get(name, rng.randint(3, 24) / 16))
        elif kind == "angles":
            polar = [given.get("theta", rng.randint(8, 92) / 32) for _ in spins]
            arguments.append(tuple((theta, rng.randint(1, 200) / 32) for theta in polar))
        else:
            array = _array(rng, kind, spins, flag, hermitian or name in _HAMILTONIANS)
            arguments.append(frozen(given.get(name, array)))
    return Case(function, tuple(arguments), flag)


def _one_entry_each(function: Function, rng: Random, spins: tuple[int, ...]) -> Iterator[Case]:
    """Every element of the basis as the last array; for two factors of one spin, every pair."""
    index = function.positions("matrix", "coefficients")[-1]
    shape = array_shape(function.kinds[index], spins)
    units = np.eye(math.prod(shape)).reshape(-1, *shape)
    if function.name == "star_product" and spins == (1,):
        for a, b in product(units, repeat=2):
            yield _case(function, rng, spins, "basis", False, a=a, b=b)
    else:
        name = function.parameters[index]
        yield from (_case(function, rng, spins, "basis", False, **{name: unit}) for unit in units)


def _on_system(function: Function, rng: Random, spins: tuple[int, ...]) -> Iterator[Case]:
    if spins in ((1,), (2,), (1, 1)):
        yield from _one_entry_each(function, rng, spins)
    for hermitian in (True, False):
        flag = "hermitian" if hermitian else "non_hermitian"
        yield _case(function, rng, spins, "mixed_spins" if len(set(spins)) > 1 else flag, hermitian)
        if len(spins) == 3:
            yield _case(function, rng, spins, "three_body", hermitian)
    if "angles" in function.kinds and sum(spins) <= 3:
        yield from (_case(function, rng, spins, "pole", True, theta=pole) for pole in _POLES)
    if "time" in function.kinds and sum(spins) <= 3:
        yield from (_case(function, rng, spins, "time", False, t=t) for t in (0.0, -0.75, 24.0))
        size = array_shape("matrix", spins)[0]
        for degenerate in (np.eye(size), np.ones((size, size)) / 4):
            yield _case(function, rng, spins, "time", False, hamiltonian=degenerate)


def cases(function: Function, seed: int, top: int) -> Iterator[Case]:
    if not function.takes_spins:
        yield from _tensor_operators(function, seed, top)
        return
    for spins in (*((two_spin,) for two_spin in range(1, top + 1)), *_COUPLED):
        if max(spins) <= top:
            yield from _on_system(function, generator(function, seed, spins), spins)
