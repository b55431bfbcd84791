"""The star product of spins 1/2 from real derivatives, and the projector in L^2."""

from collections.abc import Callable, Sequence

from oracle.bounds import require_within
from oracle.errors import InputError
from oracle.exact.combinations import Terms, positions, renumbered, support
from oracle.exact.half_integers import half_text
from oracle.exact.scalar import PI, I, sqrt
from oracle.sphere.brackets import brackets_by_count, polynomial_projector
from oracle.sphere.harmonics import harmonics_of, monomials_of
from oracle.sphere.polynomials import SpherePolynomial


def require_spins_one_half(sizes: Sequence[int], what: str) -> None:
    for number, size in enumerate(sizes, 1):
        if size != 2:
            raise InputError(
                f"{what} holds for spins 1/2 only, but spin {number} has J = {half_text(size - 1)}"
            )


def _expand(
    sizes: Sequence[int], left: Terms, right: Terms, keep: Callable[[int], bool], project: bool
) -> Terms:
    """The product over k of (sqrt(2 pi) - i/2 {.,.}_k), with the numbers of brackets kept."""
    require_spins_one_half(sizes, "the differential route")
    require_within("terms", len(left) * len(right), "the number of pairs of terms to multiply")
    # On a sphere that neither function depends on, every derivative vanishes.
    sites = support(left, right) or [0]
    f, g = (
        SpherePolynomial.of(len(sites), monomials_of(renumbered(terms, positions(sites))))
        for terms in (left, right)
    )
    result = SpherePolynomial(len(sites), {})
    for count, brackets in enumerate(brackets_by_count(f, g)):
        if brackets.parts and keep(count):
            result += brackets * (sqrt(2 * PI) ** (len(sizes) - count) * (-I / 2) ** count)
    if project:
        for sphere in range(len(sites)):
            result = polynomial_projector(result, sphere)
    return renumbered(harmonics_of(result.monomials()), sites)


def prestar(sizes: Sequence[int], left: Terms, right: Terms) -> Terms:
    return _expand(sizes, left, right, lambda _: True, project=False)


def star(sizes: Sequence[int], left: Terms, right: Terms) -> Terms:
    return _expand(sizes, left, right, lambda _: True, project=True)


def half_commutator(sizes: Sequence[int], left: Terms, right: Terms, max_order: int) -> Terms:
    """The part of the star product with an odd number of brackets, up to `max_order`."""
    return _expand(sizes, left, right, lambda n: n % 2 == 1 and n <= max_order, project=True)
