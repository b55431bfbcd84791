"""The other side of a comparison: whole matrices, and polynomials that are really integrated."""

from oracle.operators import products
from oracle.operators.internal import sizes_of, sum_terms, with_terms
from oracle.operators.operator import Operator
from oracle.phase_space.functions import SphereFunction
from oracle.sphere.harmonics import monomials_of
from oracle.sphere.polynomials import SpherePolynomial


def matrix_product(a: Operator, b: Operator) -> Operator:
    return with_terms(
        a, products.multiply_as_matrices(sizes_of(a.system), sum_terms(a), sum_terms(b))
    )


def time_derivative(h: Operator, rho: Operator) -> Operator:
    return (matrix_product(h, rho) - matrix_product(rho, h)) * -1j


def polynomial(function: SphereFunction) -> SpherePolynomial:
    return SpherePolynomial.of(len(function.system), monomials_of(sum_terms(function)))
