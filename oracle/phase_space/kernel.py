"""The kernel of the Wigner transform."""

from functools import reduce
from typing import Any

from oracle.operators.internal import sizes_of
from oracle.operators.products import require_matrix_size
from oracle.operators.system import SpinSystem
from oracle.operators.tensors import require_tensor_size, tensor_matrix
from oracle.phase_space.evaluation import read_angles
from oracle.sphere import angles as angle_form
from oracle.sphere.harmonics import Y00


def _one_spin(size: int, theta: Any, phi: Any) -> Any:
    import sympy

    require_tensor_size(size)
    entries: dict[tuple[int, int], dict[Any, Any]] = {}
    for j in range(size):
        for m in range(-j, j + 1):
            conjugate, factor = (((0, j, -m),), (-1) ** abs(m)) if j else ((), Y00)
            for place, value in tensor_matrix(size, j, m).entries.items():
                entries.setdefault(place, {})[conjugate] = value * factor
    return sympy.Matrix(size, size, lambda r, c: angle_form.to_sympy(entries[r, c], (theta, phi)))


def wigner_kernel(system: SpinSystem, *angles: object) -> Any:
    """The tensor product over spins of the sum of conj(Y_jm) T_jm, as an exact `sympy.Matrix`.

    The angles are theta1, phi1, theta2, phi2..., each a number or a SymPy expression.
    """
    import sympy

    require_matrix_size(sizes_of(system))
    exact = [angle.to_sympy() for angle in read_angles(len(system), angles)]
    factors = map(_one_spin, sizes_of(system), exact[::2], exact[1::2])
    return sympy.Matrix(reduce(sympy.kronecker_product, factors))
