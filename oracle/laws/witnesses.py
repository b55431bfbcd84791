"""The other side of a comparison: whole matrices, and polynomials that are really integrated."""

from oracle.laws.memory import remembered
from oracle.operators import products
from oracle.operators.internal import sizes_of, sum_terms, with_terms
from oracle.operators.operator import Operator
from oracle.operators.system import SpinSystem
from oracle.phase_space import plain
from oracle.phase_space.functions import SphereFunction
from oracle.phase_space.internal import star_operands
from oracle.phase_space.routes import dense
from oracle.phase_space.transform import WignerFunction
from oracle.sphere.harmonics import monomials_of
from oracle.sphere.polynomials import SpherePolynomial

wigner = remembered(plain.wigner)


@remembered
def matrix_product(a: Operator, b: Operator) -> Operator:
    return with_terms(
        a, products.multiply_as_matrices(sizes_of(a.system), sum_terms(a), sum_terms(b))
    )


@remembered
def time_derivative(h: Operator, rho: Operator) -> Operator:
    return (matrix_product(h, rho) - matrix_product(rho, h)) * -1j


def has_arrays(system: SpinSystem) -> bool:
    """Whether the engine keeps a table of integers for each spin, and the arrays are small."""
    return max(system.spins) <= 4 and system.dimension <= 64


def star(f: WignerFunction, g: WignerFunction) -> WignerFunction:
    """By structure constants. Left to choose, the engine might take the matrices of the witness."""
    return f.star(g, "algebraic")


def star_by_arrays(f: WignerFunction, g: WignerFunction) -> WignerFunction:
    """By the path that the engine takes for dense functions, however few terms these have."""
    return with_terms(f, dense.star(*star_operands(f, g)))


@remembered
def polynomial(function: SphereFunction) -> SpherePolynomial:
    return SpherePolynomial.of(len(function.system), monomials_of(sum_terms(function)))
