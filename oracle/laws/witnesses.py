"""The other side of a comparison: whole matrices, and polynomials that are really integrated."""

from oracle.exact.combinations import positions, renumbered, support
from oracle.operators import products
from oracle.operators.operator import Operator
from oracle.phase_space.functions import SphereFunction
from oracle.sphere.harmonics import monomials_of
from oracle.sphere.polynomials import SpherePolynomial


def matrix_product(a: Operator, b: Operator) -> Operator:
    """Row times column, with the matrices of the two on the spins that they involve."""
    sites = support(a._terms, b._terms)
    sizes = [a.system._sizes[site] for site in sites]
    left, right = (
        products.to_matrix(sizes, renumbered(each._terms, positions(sites))) for each in (a, b)
    )
    return Operator(a.system, renumbered(products.from_matrix(sizes, left @ right), sites))


def time_derivative(h: Operator, rho: Operator) -> Operator:
    return (matrix_product(h, rho) - matrix_product(rho, h)) * -1j


def polynomial(function: SphereFunction) -> SpherePolynomial:
    return SpherePolynomial.of(len(function.system), monomials_of(function._terms))
