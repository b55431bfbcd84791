"""SciPy has our conventions. Its tables are indexed [l, m], with negative m from the end."""

from typing import Any

import numpy as np
import scipy
from scipy import linalg, special

INSTALL = "pip install scipy"
CALL_SHAPES = {
    "spherical_harmonic": ["numpy-integers", "arrays"],
    "associated_legendre": ["numpy-integers", "arrays"],
}
REPORT_NOTES = ["evolve is U rho U^+, with U from scipy.linalg.expm."]
__version__ = scipy.__version__


def _require_documented(theta: Any, phi: Any) -> None:
    if not np.all((theta >= 0) & (theta <= np.pi) & (phi >= 0) & (phi <= 2 * np.pi)):
        raise NotImplementedError("its manual asks for theta in [0, pi] and phi in [0, 2 pi]")


def spherical_harmonic(l: Any, m: Any, theta: Any, phi: Any) -> object:
    _require_documented(theta, phi)
    return special.sph_harm_y(l, m, theta, phi)


def spherical_harmonic_table(l_max: int, theta: float, phi: float) -> object:
    _require_documented(theta, phi)
    table = special.sph_harm_y_all(l_max, l_max, theta, phi)
    return np.concatenate([row[np.arange(-l, l + 1)] for l, row in enumerate(table)])


def associated_legendre(l: Any, m: Any, x: Any) -> object:
    return special.assoc_legendre_p(l, m, x)[0]


def associated_legendre_table(l_max: int, x: float) -> object:
    return special.assoc_legendre_p_all(l_max, l_max, x)[0][np.tril_indices(l_max + 1)]


def evolve(spins: tuple[float, ...], hamiltonian: Any, rho: Any, t: float) -> object:
    propagator = linalg.expm(-1j * t * hamiltonian)
    return propagator @ rho @ propagator.conj().T
