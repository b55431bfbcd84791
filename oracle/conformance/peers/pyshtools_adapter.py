"""pyshtools has whole j only. Its options choose our normalisation, phase and unit of angle."""

from typing import Any

import numpy as np
import pyshtools

INSTALL = "pip install pyshtools"
CALL_SHAPES = {"spherical_harmonic": ["arrays"], "real_spherical_harmonic": ["arrays"]}
PROMISED_J = {
    "wigner_3j": 100,
    "wigner_3j_every_j3": 100,
    "spherical_harmonic": 2800,
    "real_spherical_harmonic": 2800,
}
PROMISED_RTOL = {"wigner_3j": 1e-8, "wigner_3j_every_j3": 1e-8}
REPORT_NOTES = [
    "The manual of Wigner3j vouches for a relative error of about 1e-8, in values above 1e-17, "
    "while j2 and j3 are below 100. It lists larger errors from 103 on, and vouches for nothing "
    "there, though it expects the routine to be usable to about 160.",
    "Its harmonics are computed from cos(theta), which loses digits of theta near a pole.",
]
__version__ = pyshtools.__version__

_LARGEST_UNNORMALISED = 85
_COMPLEX = {"normalization": "ortho", "kind": "complex", "csphase": -1, "degrees": False}
_REAL = {"normalization": "ortho", "kind": "real", "csphase": 1, "degrees": False}


def _family(j2: int, j3: int, m2: int, m3: int) -> tuple[int, Any]:
    """The smallest first j, and the symbols from there on."""
    if any(value % 1 for value in (j2, j3, m2, m3)):
        raise NotImplementedError("whole j only")
    values, first, last = pyshtools.utils.Wigner3j(j2, j3, -m2 - m3, m2, m3)
    return first, values[: last - first + 1]


def wigner_3j(j1: int, j2: int, j3: int, m1: int, m2: int, m3: int) -> object:
    first, values = _family(j2, j3, m2, m3)
    if m1 + m2 + m3 or j1 % 1 or not 0 <= j1 - first < len(values):
        raise NotImplementedError("its array has no such entry")
    return values[j1 - first]


def wigner_3j_every_j3(j1: int, j2: int, m1: int, m2: int) -> object:
    """A cyclic change of the columns leaves a 3j symbol as it is."""
    return _family(j1, j2, m1, m2)[1]


def spherical_harmonic(l: Any, m: Any, theta: Any, phi: Any) -> object:
    return pyshtools.expand.spharm_lm(l, m, theta, phi, **_COMPLEX)


def real_spherical_harmonic(l: Any, m: Any, theta: Any, phi: Any) -> object:
    return pyshtools.expand.spharm_lm(l, m, theta, phi, **_REAL)


def _table(l_max: int, theta: float, phi: float, options: dict[str, Any]) -> object:
    positive, negative = pyshtools.expand.spharm(l_max, theta, phi, **options)
    rows = ((negative[l, l:0:-1], positive[l, : l + 1]) for l in range(l_max + 1))
    return np.concatenate([half for row in rows for half in row])


def spherical_harmonic_table(l_max: int, theta: float, phi: float) -> object:
    return _table(l_max, theta, phi, _COMPLEX)


def real_spherical_harmonic_table(l_max: int, theta: float, phi: float) -> object:
    return _table(l_max, theta, phi, _REAL)


def _require_stable(l: int) -> None:
    if l > _LARGEST_UNNORMALISED:
        raise NotImplementedError(f"it refuses unnormalised l above {_LARGEST_UNNORMALISED}")


def associated_legendre(l: int, m: int, x: float) -> object:
    _require_stable(l)
    if m < 0:
        raise NotImplementedError("m >= 0 only")
    return pyshtools.legendre.legendre_lm(l, m, x, "unnorm", csphase=-1)


def associated_legendre_table(l_max: int, x: float) -> object:
    _require_stable(l_max)
    return pyshtools.legendre.legendre(l_max, x, "unnorm", csphase=-1, packed=True)
