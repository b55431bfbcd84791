"""SymPy, given exact rationals, so that its answers are exact too."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import sympy
from sympy.physics import wigner

INSTALL = "pip install sympy"
__version__ = sympy.__version__
# The basic cases of a check always run in full, and past these j they would take too long.
_LARGEST_ROTATION, _LARGEST_9J, _LARGEST_REAL_GAUNT = 6, 8, 8
_BETA = sympy.Symbol("beta", real=True)


def _exactly(function: Callable[..., object]) -> Callable[..., object]:
    return lambda *arguments: function(*map(sympy.Rational, arguments))


def _require_quick(j: Any, largest: int) -> None:
    if j > largest:
        raise NotImplementedError(f"the adapter stops at j = {largest}, where SymPy grows slow")


wigner_3j = _exactly(wigner.wigner_3j)
wigner_6j = _exactly(wigner.wigner_6j)
racah_w = _exactly(wigner.racah)
gaunt = _exactly(wigner.gaunt)


@_exactly
def clebsch_gordan(j1: Any, m1: Any, j2: Any, m2: Any, j: Any, m: Any) -> object:
    return wigner.clebsch_gordan(j1, j2, j, m1, m2, m)


@_exactly
def wigner_9j(*momenta: Any) -> object:
    _require_quick(max(momenta), _LARGEST_9J)
    return wigner.wigner_9j(*momenta)


@_exactly
def real_gaunt(*labels: Any) -> object:
    _require_quick(max(labels[:3]), _LARGEST_REAL_GAUNT)
    return wigner.real_gaunt(*labels)


@lru_cache(maxsize=16)
def _rotation(j: Any) -> Any:
    return wigner.wigner_d_small(j, _BETA)


@_exactly
def wigner_d(j: Any, m1: Any, m2: Any, beta: Any) -> object:
    _require_quick(j, _LARGEST_ROTATION)
    if any(abs(m) > j or (j - m) % 1 for m in (m1, m2)):
        raise NotImplementedError("its matrix has no such entry")
    # Its matrix is that of exp(+i beta Jy), the transpose of ours.
    return _rotation(j)[j - m2, j - m1].subs(_BETA, beta)


@_exactly
def spherical_harmonic(l: Any, m: Any, theta: Any, phi: Any) -> object:
    if abs(m) > l:
        raise NotImplementedError("Ynm is defined for |m| <= l only")
    return sympy.Ynm(l, m, theta, phi)
