"""The basic cases of functions of a spin system. Stored baselines name them, so none may change.

Entries, angles and times are short binary fractions of order 1, so doubles hold them exactly.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import reduce
from itertools import product
from random import Random
from typing import TYPE_CHECKING, Any

import numpy as np

from oracle.conformance.calls.arguments import array_shape, frozen
from oracle.conformance.calls.case import Case
from oracle.conformance.calls.layouts import adjoint
from oracle.conformance.calls.space import generator

if TYPE_CHECKING:
    from oracle.conformance.inputs.operators import OperatorFunction

_COUPLED = ((1, 1), (1, 2), (2, 1), (2, 2), (1, 3), (1, 1, 1), (1, 2, 1), (2, 1, 1), (1, 1, 1, 1))
_POLES = (0.0, math.pi, 2.0**-20)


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
    function: OperatorFunction,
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
        elif kind == "points":
            polar = [given.get("theta", rng.randint(8, 92) / 32) for _ in spins]
            arguments.append(tuple((theta, rng.randint(1, 200) / 32) for theta in polar))
        else:
            array = _array(rng, kind, spins, flag, hermitian or name == function.hamiltonian)
            structure = (
                "dense Hermitian" if hermitian or name == function.hamiltonian else "general"
            )
            structure = "" if name in given else structure
            arguments.append(frozen(given.get(name, array), structure))
    return Case(function, tuple(arguments), flag)


def _one_entry_each(
    function: OperatorFunction, rng: Random, spins: tuple[int, ...]
) -> Iterator[Case]:
    """Every element of the basis as the last array; for two factors of one spin, every pair."""
    index = function.positions("matrix", "coefficients")[-1]
    shape = array_shape(function.kinds[index], spins)
    units = np.eye(math.prod(shape)).reshape(-1, *shape)
    if len(function.arrays) == 2 and not function.hamiltonian and spins == (1,):
        for pair in product(units, repeat=2):
            factors = dict(zip(function.parameters[1:], pair, strict=True))
            yield _case(function, rng, spins, "basis", False, **factors)
    else:
        name = function.parameters[index]
        yield from (_case(function, rng, spins, "basis", False, **{name: unit}) for unit in units)


def _on_system(function: OperatorFunction, rng: Random, spins: tuple[int, ...]) -> Iterator[Case]:
    if spins in ((1,), (2,), (1, 1)):
        yield from _one_entry_each(function, rng, spins)
    for hermitian in (True, False):
        flag = "hermitian" if hermitian else "non_hermitian"
        yield _case(function, rng, spins, "mixed_spins" if len(set(spins)) > 1 else flag, hermitian)
        if len(spins) == 3:
            yield _case(function, rng, spins, "three_body", hermitian)
    if "points" in function.kinds and sum(spins) <= 3:
        yield from (_case(function, rng, spins, "pole", True, theta=pole) for pole in _POLES)
    if "time" in function.kinds and sum(spins) <= 3:
        yield from (_case(function, rng, spins, "time", False, t=t) for t in (0.0, -0.75, 24.0))
        size = array_shape("matrix", spins)[0]
        for degenerate in (np.eye(size), np.ones((size, size)) / 4):
            yield _case(function, rng, spins, "time", False, hamiltonian=degenerate)


def cases(function: OperatorFunction, seed: int, top: int) -> Iterator[Case]:
    for spins in (*((two_spin,) for two_spin in range(1, top + 1)), *_COUPLED):
        if max(spins) <= top:
            yield from _on_system(function, generator(function.name, seed, spins), spins)
