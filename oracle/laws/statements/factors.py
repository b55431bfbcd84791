"""The facts about tensor factors from which the results for every N follow."""

from collections.abc import Iterator
from functools import reduce

from oracle.exact.scalar import PI, I, sqrt
from oracle.laws.law import Equation, law
from oracle.laws.operands import Indices
from oracle.laws.witnesses import matrix_product, polynomial
from oracle.operators.operator import Operator
from oracle.operators.system import SpinSystem
from oracle.phase_space.plain import wigner
from oracle.sphere.brackets import poisson, polynomial_projector
from oracle.sphere.harmonics import harmonic
from oracle.sphere.polynomials import SpherePolynomial

GROUP = "Tensor factors"


def _one_spin_half(system: SpinSystem) -> bool:
    return system == SpinSystem("1/2")


@law(
    "A tensor product of T_jm becomes the product of the harmonics",
    r"W_{T_{j_1 m_1} \otimes T_{j_2 m_2} \otimes \cdots} = Y_{j_1 m_1} Y_{j_2 m_2} \cdots",
    multilinear=True,
)
def factorisation(system: SpinSystem, indices: Indices) -> Equation:
    harmonics = (harmonic(j, m, len(system), sphere) for sphere, (j, m) in enumerate(indices))
    expected = reduce(SpherePolynomial.__mul__, harmonics)
    return Equation(polynomial(wigner(system.product_operator(*indices))), expected)


@law(
    "On one spin 1/2 the projected product is the symmetric part, the bracket the antisymmetric",
    r"2 \sqrt{2\pi} \, P(W_A W_B) = W_{AB + BA}, \quad -i \{W_A, W_B\} = W_{AB - BA}",
    applies=_one_spin_half,
    multilinear=True,
)
def one_spin_parts(a: Operator, b: Operator) -> Iterator[Equation]:
    f, g = polynomial(wigner(a)), polynomial(wigner(b))
    forward, backward = matrix_product(a, b), matrix_product(b, a)
    symmetric, bracket = polynomial_projector(f * g, 0) * sqrt(8 * PI), poisson(f, g, [0])
    yield Equation(symmetric, polynomial(wigner(forward + backward)))
    yield Equation(bracket * -I, polynomial(wigner(forward - backward)))
    yield Equation(polynomial_projector(bracket, 0), bracket)
