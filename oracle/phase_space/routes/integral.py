"""The star product as an exact integral of the trikernel over both spheres, for any J.

The trikernel tr(Delta Delta' Delta'') is found without matrices or coupling coefficients. Delta is
the projector on a coherent state with each rank reweighted. The trace of three such projectors is
a polynomial, the Bargmann invariant, and the weights are fixed by traciality.
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

from oracle.bounds import require_within
from oracle.exact.combinations import (
    Element,
    Expansion,
    Product,
    Terms,
    collect,
    placed,
    support,
)
from oracle.exact.scalar import ONE, Scalar, sqrt
from oracle.sphere.harmonics import Y00, harmonic, harmonics_of
from oracle.sphere.polynomials import SpherePolynomial

_RESULT, _LEFT, _RIGHT = range(3)


@lru_cache(maxsize=8)
def _bargmann_invariant(size: int) -> SpherePolynomial:
    """((1 + a.b + b.c + c.a + i a.(b x c)) / 4)^(2J) for the points a, b, c of three spheres."""
    points = [SpherePolynomial.coordinates(3, sphere) for sphere in (_RESULT, _LEFT, _RIGHT)]
    spin_half = SpherePolynomial.of(3, {(): ONE})
    for k in range(3):
        (_, _, z), (u1, v1, z1), (u2, v2, z2) = points[k], points[k - 2], points[k - 1]
        dot_product = z1 * z2 + (u1 * v2 + v1 * u2) * (ONE / 2)
        spin_half += dot_product + z * (v1 * u2 - u1 * v2) * (ONE / 2)
    return (spin_half * (ONE / 4)) ** (size - 1)


@lru_cache(maxsize=1024)
def _weight(size: int, j: int) -> Scalar:
    """1/sqrt of the eigenvalue on rank j of |<a|b>|^2 = ((1 + a.b)/2)^(2J), taken at the pole."""
    overlap = SpherePolynomial.of(1, {(): ONE / 2, ((0, 0, 1),): ONE / 2}) ** (size - 1)
    return ONE / sqrt((overlap * harmonic(j, 0)).integral() / (sqrt(2 * j + 1) * Y00))


def _integrated(
    kernel: SpherePolynomial, size: int, sphere: int, element: Element
) -> SpherePolynomial:
    j, m = element or (0, 0)
    function = harmonic(j, m, 3, sphere) * (_weight(size, j) if j else _weight(size, 0) / Y00)
    return (kernel * function).integral_over(sphere)


@lru_cache(maxsize=1024)
def _left_integral(size: int, left: Element) -> SpherePolynomial:
    return _integrated(_bargmann_invariant(size), size, _LEFT, left)


@lru_cache(maxsize=1 << 16)
def _double_integral(size: int, left: Element, right: Element) -> Expansion:
    result = _integrated(_left_integral(size, left), size, _RIGHT, right)
    return [
        (product[0][1:], value * _weight(size, product[0][1]))
        if product
        else (None, value * _weight(size, 0))
        for product, value in harmonics_of(result.monomials()).items()
    ]


def _peeled(product: Product, site: int) -> tuple[Element, Product]:
    return (product[0][1:], product[1:]) if product and product[0][0] == site else (None, product)


_Integrand = dict[tuple[Product, Product, Product], Scalar]  # done, and left of f and of g


def _integrate_site(
    integrand: _Integrand, site: int, size: int
) -> Iterator[tuple[tuple[Product, Product, Product], Scalar]]:
    for (done, left, right), value in integrand.items():
        (first, left_rest), (second, right_rest) = _peeled(left, site), _peeled(right, site)
        for element, weight in _double_integral(size, first, second):
            yield (done + placed(site, element), left_rest, right_rest), value * weight


def star(sizes: Sequence[int], left: Terms, right: Terms) -> Terms:
    """The trikernel of many spins is a product, so the spheres are integrated in turn."""
    require_within("trikernel_spin", max(sizes) // 2, "the spin J on the integral route")
    require_within("terms", len(left) * len(right), "the number of pairs of terms to multiply")
    sites = support(left, right)
    idle = set(range(len(sizes))) - set(sites)
    constant = math.prod((_double_integral(sizes[k], None, None)[0][1] for k in idle), start=ONE)
    weighted = [(product, value * constant) for product, value in left.items()]
    integrand: _Integrand = {((), f, g): a * b for f, a in weighted for g, b in right.items()}
    for site in sites:
        integrand = collect(_integrate_site(integrand, site, sizes[site]))
    return {done: value for (done, _, _), value in integrand.items()}
