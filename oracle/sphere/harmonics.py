"""Spherical harmonics as polynomials, by Rodrigues' formula, and expansion in them by integrals."""

from functools import lru_cache
from math import comb, factorial, perm

from gmpy2 import mpq

from oracle.exact.combinations import Expansion, Terms, map_factors, placed
from oracle.exact.scalar import ONE, PI, sqrt
from oracle.sphere.polynomials import SpherePolynomial

Y00 = ONE / sqrt(4 * PI)


@lru_cache(maxsize=1 << 13)
def _harmonic_in_monomials(j: int, m: int) -> Expansion:
    """Y_jm is a constant times u^m (d/dz)^(j + m) (z^2 - 1)^j, with Condon and Shortley's sign."""
    order = abs(m)
    norm = sqrt(mpq((2 * j + 1) * factorial(j - order), factorial(j + order))) * Y00
    norm *= mpq((-1) ** max(m, 0), 2**j * factorial(j))
    return [
        (
            (m, c) if m or c else None,
            norm * ((-1) ** (j - k) * comb(j, k) * perm(2 * k, j + order)),
        )
        for k in range(j + 1)
        if (c := 2 * k - j - order) >= 0
    ]


def harmonic(j: int, m: int, spheres: int = 1, sphere: int = 0) -> SpherePolynomial:
    monomials = {placed(sphere, element): v for element, v in _harmonic_in_monomials(j, m)}
    return SpherePolynomial.of(spheres, monomials)


@lru_cache(maxsize=1 << 13)
def _monomial_in_harmonics(m: int, c: int) -> Expansion:
    monomial = SpherePolynomial.of(1, {((0, m, c),): ONE})
    ranks = range(abs(m), abs(m) + c + 1)
    overlaps = ((j, (harmonic(j, m).conjugate() * monomial).integral()) for j in ranks)
    return [((j, m), value) if j else (None, value * Y00) for j, value in overlaps if value]


def monomials_of(harmonics: Terms) -> Terms:
    """From factors (sphere, j, m), each Y_jm with j > 0, to those of `SpherePolynomial.of`."""
    return map_factors(harmonics, lambda _, j, m: _harmonic_in_monomials(j, m))


def harmonics_of(monomials: Terms) -> Terms:
    return map_factors(monomials, lambda _, m, c: _monomial_in_harmonics(m, c))
