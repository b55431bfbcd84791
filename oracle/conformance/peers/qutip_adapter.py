"""QuTiP's functions on the sphere are for one spin, and return the real part, as [phi, theta]."""

from collections.abc import Callable
from typing import Any

import qutip

INSTALL = "pip install qutip"
__version__ = qutip.__version__


def clebsch_gordan(j1: float, m1: float, j2: float, m2: float, j: float, m: float) -> object:
    return qutip.clebsch(j1, j2, j, m1, m2, m)


def _at_a_point(on_grid: Callable[..., Any]) -> Callable[..., object]:
    def value(spins: tuple[float, ...], matrix: Any, angles: Any) -> object:
        if len(spins) > 1 or (matrix != matrix.conj().T).any():
            raise NotImplementedError("Hermitian operators of one spin only")
        [(theta, phi)] = angles
        return on_grid(qutip.Qobj(matrix), [theta], [phi])[0][0, 0]

    return value


wigner_function = _at_a_point(qutip.spin_wigner)
husimi_function = _at_a_point(qutip.spin_q_function)


def evolve(spins: tuple[float, ...], hamiltonian: Any, rho: Any, t: float) -> object:
    propagator = (-1j * t * qutip.Qobj(hamiltonian)).expm()
    return propagator * qutip.Qobj(rho) * propagator.dag()
