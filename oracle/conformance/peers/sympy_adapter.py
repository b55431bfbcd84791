"""SymPy, given exact rationals, so that its answers are exact too."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import sympy
from sympy.physics import wigner

INSTALL = "pip install sympy"
__version__ = sympy.__version__
_LARGEST_ROTATION = 6  # It makes the whole matrix, in symbols.
_LARGEST_DEGREE = 40  # It expands a polynomial for each value.
_LARGEST_9J = 8  # Beyond this its sums of symbolic roots take minutes in all.
_BETA = sympy.Symbol("beta", real=True)


def _exactly(function: Callable[..., object]) -> Callable[..., object]:
    return lambda *arguments: function(*map(sympy.Rational, arguments))


wigner_3j = _exactly(wigner.wigner_3j)
wigner_6j = _exactly(wigner.wigner_6j)
racah_w = _exactly(wigner.racah)
gaunt = _exactly(wigner.gaunt)


@_exactly
def clebsch_gordan(j1: Any, m1: Any, j2: Any, m2: Any, j: Any, m: Any) -> object:
    return wigner.clebsch_gordan(j1, j2, j, m1, m2, m)


@_exactly
def wigner_9j(*momenta: Any) -> object:
    if max(momenta) > _LARGEST_9J:
        raise NotImplementedError("sums of symbolic roots, up to j = 8")
    return wigner.wigner_9j(*momenta)


@lru_cache(maxsize=16)
def _rotation(j: Any) -> Any:
    return wigner.wigner_d_small(j, _BETA)


@_exactly
def wigner_d(j: Any, m1: Any, m2: Any, beta: Any) -> object:
    if j > _LARGEST_ROTATION or any(abs(m) > j or (j - m) % 1 for m in (m1, m2)):
        raise NotImplementedError("whole matrices only, up to j = 6")
    # Its matrix is that of exp(+i beta Jy), the transpose of ours.
    return _rotation(j)[j - m2, j - m1].subs(_BETA, beta)


@_exactly
def spherical_harmonic(l: Any, m: Any, theta: Any, phi: Any) -> object:
    if abs(m) > l:
        raise NotImplementedError("Ynm is defined for |m| <= l only")
    if l > _LARGEST_DEGREE:
        raise NotImplementedError("symbolic polynomials, up to l = 40")
    return sympy.Ynm(l, m, theta, phi)
