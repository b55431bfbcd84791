"""Poisson brackets and the rank projector, by differentiating polynomials."""

from collections.abc import Iterable

from oracle.exact.scalar import ONE, PI, I, sqrt
from oracle.sphere.polynomials import SpherePolynomial, U, V, Z

# The radius for which R cos(theta) is the Wigner function of Iz of a spin 1/2.
RADIUS = sqrt(3 / (8 * PI))

_Pair = tuple[SpherePolynomial, SpherePolynomial]


def _differentiated(pairs: Iterable[_Pair], sphere: int) -> list[_Pair]:
    """{f, g} = -r.(grad f x grad g)/R = (i/R) grad f . Lg: the pairs of factors in that sum."""
    return [
        (gradient, turned)
        for left, right in pairs
        for axis in (U, V, Z)
        if (gradient := left.derivative(sphere, axis)).parts
        and (turned := right.angular_momentum(sphere, axis)).parts
    ]


def _multiplied_out(spheres: int, pairs: Iterable[_Pair], brackets: int) -> SpherePolynomial:
    total = sum((left * right for left, right in pairs), SpherePolynomial(spheres, {}))
    return total.reduced() * (I / RADIUS) ** brackets


def poisson(f: SpherePolynomial, g: SpherePolynomial, spheres: Iterable[int]) -> SpherePolynomial:
    """The brackets on these spheres, all applied to the pair at once; on none, the product."""
    pairs, count = [(f, g)], 0
    for sphere in spheres:
        pairs, count = _differentiated(pairs, sphere), count + 1
    return _multiplied_out(f.spheres, pairs, count)


def brackets_by_count(f: SpherePolynomial, g: SpherePolynomial) -> list[SpherePolynomial]:
    """At each index, the sum of `poisson` over the subsets of that many spheres."""
    by_count = [[(f, g)]]
    for sphere in range(f.spheres):
        raised = [_differentiated(pairs, sphere) for pairs in by_count]
        by_count = [kept + new for kept, new in zip([*by_count, []], [[], *raised], strict=True)]
    return [_multiplied_out(f.spheres, pairs, count) for count, pairs in enumerate(by_count)]


def angular_momentum_squared(f: SpherePolynomial, sphere: int) -> SpherePolynomial:
    """L^2 = L- L+ + Lz^2 + Lz."""
    along_z = f.angular_momentum(sphere, Z)
    ladder = f.angular_momentum(sphere, U).angular_momentum(sphere, V)
    return (ladder + along_z.angular_momentum(sphere, Z) + along_z).reduced()


def polynomial_projector(f: SpherePolynomial, sphere: int) -> SpherePolynomial:
    """1 + L^2/12 - L^4/24, which keeps ranks 0 and 1 and removes rank 2.

    It is no projector above that (it multiplies rank 3 by -4), so it serves only for products of
    two functions of a spin 1/2.
    """
    once = angular_momentum_squared(f, sphere)
    return f + once * (ONE / 12) - angular_momentum_squared(once, sphere) * (ONE / 24)
