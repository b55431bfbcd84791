"""The kernel of the Wigner transform."""

from __future__ import annotations

from functools import reduce
from typing import TYPE_CHECKING, Any

from oracle.bounds import require_within
from oracle.exact.argument_types import RealNumber
from oracle.operators.internal import sizes_of
from oracle.operators.products import require_matrix_size
from oracle.operators.system import SpinSystem
from oracle.operators.tensors import require_tensor_size, tensor_matrix
from oracle.phase_space.evaluation import read_angles
from oracle.sphere import angles as angle_form
from oracle.sphere.harmonics import Y00

if TYPE_CHECKING:
    import sympy

_WORK_OF_AN_ENTRY, _WORK_OF_A_TERM = 10, 100  # in SymPy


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


def wigner_kernel(system: SpinSystem, *angles: RealNumber) -> sympy.Matrix:
    """Return the kernel Delta, for which the Wigner function of A is tr(Delta A).

    It is the tensor product over the spins of the sum over j and m of conj(Y_jm) T_jm.

    Parameters
    ----------
    system : SpinSystem
    *angles : number, str or sympy.Expr
        theta1, phi1, theta2, phi2...: the polar angle and the azimuth of each spin.

    Returns
    -------
    sympy.Matrix
        Exact and Hermitian.

    Raises
    ------
    InputError
        If there are not two real angles for each spin.
    LimitError
        If the system is too large for a matrix of formulas (the limit `exact_work`).

    References
    ----------
    B. Koczor, R. Zeier and S. J. Glaser, "Time evolution of coupled spin systems in a generalized
    Wigner representation", arXiv:1612.06777.

    Examples
    --------
    >>> oracle.wigner_kernel(oracle.SpinSystem("1/2"), "pi/2", 0)[0, 1]
    sqrt(6)/(4*sqrt(pi))
    """
    import sympy

    entries, terms = require_matrix_size(sizes_of(system)) ** 2, max(sizes_of(system)) ** 4 // 6
    work = _WORK_OF_AN_ENTRY * entries + _WORK_OF_A_TERM * terms
    require_within("exact_work", work, "the work of the exact kernel")
    exact = [angle.to_sympy() for angle in read_angles(len(system), angles)]
    factors = map(_one_spin, sizes_of(system), exact[::2], exact[1::2])
    return sympy.Matrix(reduce(sympy.kronecker_product, factors))
