"""spherical has whole j only. Rotations come as arrays over every m, which start at m = -j."""

import cmath
from functools import lru_cache
from typing import Any

import quaternionic
import spherical

INSTALL = "pip install spherical"
__version__ = spherical.__version__


def _require_whole(*momenta: float) -> None:
    if any(value % 1 for value in momenta):
        raise NotImplementedError("whole j only")


def _require_entry(j: int, *ms: int) -> None:
    _require_whole(j, *ms)
    if max(map(abs, ms)) > j:
        raise NotImplementedError("its arrays have no entry for |m| > j")


@lru_cache(maxsize=1)
def _calculator(smallest: int, largest: int, largest_m1: int) -> Any:
    return spherical.Wigner(largest, smallest, largest_m1)


def clebsch_gordan(*momenta: float) -> object:
    _require_whole(*momenta)
    return spherical.clebsch_gordan(*momenta)


def wigner_3j(*momenta: float) -> object:
    _require_whole(*momenta)
    return spherical.Wigner3j(*momenta)


def wigner_d(j: int, m1: int, m2: int, beta: float) -> object:
    _require_entry(j, m1, m2)
    calculator = _calculator(j, j, j)
    return calculator.d(cmath.exp(1j * beta))[calculator.dindex(j, m1, m2)]


def wigner_D_matrix(j: int, alpha: float, beta: float, gamma: float) -> Any:
    """Its D is the complex conjugate of ours."""
    _require_whole(j)
    values = _calculator(j, j, j).D(quaternionic.array.from_euler_angles(alpha, beta, gamma))
    return values[::-1].reshape(2 * j + 1, -1).conj()


def wigner_D(j: int, m1: int, m2: int, alpha: float, beta: float, gamma: float) -> object:
    _require_entry(j, m1, m2)
    return wigner_D_matrix(j, alpha, beta, gamma)[j - m1, j - m2]


def spherical_harmonic_table(l_max: int, theta: float, phi: float) -> Any:
    # Making one is slow, so each serves all degrees up to a power of two.
    calculator = _calculator(0, 1 << l_max.bit_length(), 0)
    rotor = quaternionic.array.from_spherical_coordinates(theta, phi)
    return calculator.sYlm(0, rotor)[: (l_max + 1) ** 2]


def spherical_harmonic(l: int, m: int, theta: float, phi: float) -> object:
    _require_entry(l, m)
    return spherical_harmonic_table(l, theta, phi)[l * l + l + m]
