"""The true value of each case, from the engine."""

from collections.abc import Callable
from functools import lru_cache, partial
from importlib import import_module
from typing import Any

import numpy as np

from oracle.conformance.calls.case import Case
from oracle.conformance.calls.values import Values, as_values, wide, wide_arithmetic
from oracle.exact.half_integers import halved
from oracle.exact.scalar import ZERO, I
from oracle.operators.matrices import Matrix
from oracle.operators.tensors import require_tensor_size, tensor_matrix

engine = import_module("oracle")


def _array(matrix: Matrix, size: int) -> Values:
    array = np.full((size, size), ZERO, object)
    for position, entry in matrix.entries.items():
        array[position] = entry
    return array


def _tensor_operator(two_spin: int, two_rank: int, two_order: int) -> Values:
    size = two_spin + 1
    require_tensor_size(size)
    return _array(tensor_matrix(size, two_rank // 2, two_order // 2), size)


def _at_angles(transform: Callable[[Any], Any], system: Any, matrix: Any, angles: Any) -> Any:
    return transform(system.from_matrix(matrix))(*(angle for pair in angles for angle in pair))


def _of_operators(combine: Callable[[Any, Any], Any], system: Any, *arrays: Any) -> Any:
    """Through matrices, which for dense operands is quicker than structure constants."""
    functions = (engine.WignerFunction.from_coefficients(system, array) for array in arrays)
    return engine.wigner(combine(*(function.operator() for function in functions))).coefficients()


def _evolve(system: Any, hamiltonian: Any, rho: Any, time: float) -> Any:
    return engine.evolve_matrix(
        system.from_matrix(hamiltonian), system.from_matrix(rho), time
    ).entries()


_ON_SPINS: dict[str, Callable[..., Any]] = {
    "wigner_function": lambda *arguments: _at_angles(engine.wigner, *arguments),
    "husimi_function": lambda *arguments: _at_angles(engine.husimi, *arguments),
    "wigner_transform": lambda system, rows: engine.wigner(system.from_matrix(rows)).coefficients(),
    "star_product": partial(_of_operators, lambda a, b: a @ b),
    "moyal_rhs": partial(_of_operators, lambda h, rho: h.commutator(rho) * -I),
    "evolve": _evolve,
}


def true_value(case: Case) -> Values:
    """An array of Scalars and Balls, 0-d for one number."""
    name, arguments = case.function.name, case.arguments
    if not case.is_valid:
        value: Any = ZERO
    elif name == "tensor_operator":
        value = _tensor_operator(*arguments)
    elif name in _ON_SPINS:
        value = _ON_SPINS[name](engine.SpinSystem(*map(halved, arguments[0])), *arguments[1:])
    else:
        value = getattr(engine, name)(*(halved(a) if type(a) is int else a for a in arguments))
    return as_values(value)


@lru_cache(maxsize=1 << 13)
def expected(case: Case) -> Values:
    """The true value to 50 digits."""
    exact = true_value(case)
    with wide_arithmetic():
        values = as_values(list(map(wide, exact.ravel().tolist()))).reshape(exact.shape)
    values.flags.writeable = False
    return values
