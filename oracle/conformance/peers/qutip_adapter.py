"""QuTiP's functions on the sphere return the real part, and their grids are [phi, theta]."""

import cmath
import math
from collections.abc import Callable
from importlib import import_module
from typing import Any

import numpy as np
import qutip

INSTALL = "pip install qutip"
CALL_SHAPES = {"clebsch_gordan": ["floats"]}
REPORT_NOTES = [
    "wigner_function is spin_wigner for one spin. For several equal spins it is the kernel of "
    "wigner_transform with fullparity=False, called privately so that any angles can be given.",
    "evolve is mesolve with the method vern9, rtol = 1e-13, atol = 1e-13 times the largest entry "
    "of rho, and auto_tidyup off. These bound the error of one step. When it reports that its "
    "default number of steps does not suffice, that is no failure.",
]
__version__ = qutip.__version__

_STEP_TOLERANCE = 1e-13
_wigner = import_module("qutip.wigner")  # As an attribute, the name is that of a function.


def clebsch_gordan(j1: float, m1: float, j2: float, m2: float, j: float, m: float) -> object:
    return qutip.clebsch(j1, j2, j, m1, m2, m)


def coherent_state(J: float, theta: float, phi: float) -> object:
    """Its amplitude of m = J is real."""
    return qutip.spin_coherent(J, theta, phi).full().ravel() * cmath.exp(-1j * J * phi)


def _on_a_grid(function: Callable[..., Any]) -> Callable[..., Any]:
    def grid(J: float, matrix: Any, thetas: Any, phis: Any) -> Any:
        if (matrix != matrix.conj().T).any():
            raise NotImplementedError("Hermitian operators only")
        return function(qutip.Qobj(matrix), thetas, phis)[0].T

    return grid


wigner_function_grid = _on_a_grid(qutip.spin_wigner)
husimi_function_grid = _on_a_grid(qutip.spin_q_function)


def wigner_function(spins: tuple[float, ...], matrix: Any, angles: Any) -> object:
    (J, *others), (thetas, phis) = spins, zip(*angles, strict=True)
    if not others:
        return wigner_function_grid(J, matrix, thetas, phis)[0, 0]
    if set(others) != {J}:
        raise NotImplementedError("coupled spins must be equal")
    # This kernel has the trace 1, and its basis starts at m = -J.
    kernel = _wigner._kernelsu2(thetas, phis, len(spins), J, _wigner._parity(2, J), False)
    return np.trace(matrix[::-1, ::-1] @ kernel) * ((2 * J + 1) / (4 * math.pi)) ** (len(spins) / 2)


def husimi_function(spins: tuple[float, ...], matrix: Any, angles: Any) -> object:
    if len(spins) > 1:
        raise NotImplementedError("one spin only")
    return husimi_function_grid(spins[0], matrix, *zip(*angles, strict=True))[0, 0]


def evolve(spins: tuple[float, ...], hamiltonian: Any, rho: Any, t: float) -> object:
    options = {
        "method": "vern9",
        "rtol": _STEP_TOLERANCE,
        "atol": _STEP_TOLERANCE * (abs(rho).max() or 1),
        "normalize_output": False,
    }
    with qutip.CoreOptions(auto_tidyup=False):  # Else entries below 1e-14 are dropped.
        # Its times must rise.
        forwards = qutip.Qobj(-hamiltonian if t < 0 else hamiltonian).to("csr")
        try:
            return qutip.mesolve(
                forwards, qutip.Qobj(rho), [0, abs(t)], options=options
            ).final_state
        except qutip.IntegratorException as refusal:
            raise NotImplementedError(f"the solver gives up: {refusal}") from None
