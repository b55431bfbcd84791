"""The Stratonovich postulates on N spheres, and the kernel and coherent states behind them."""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import product
from math import comb

import sympy

from oracle.coupling.clebsch_gordan import clebsch_gordan
from oracle.exact.scalar import PI, I, Scalar, sqrt
from oracle.laws.law import CENTRAL, LARGEST_DENSE_ON_REQUEST, AtMost, Equation, law
from oracle.laws.operands import Point, Rotations, Spin, is_dense
from oracle.laws.witnesses import matrix_product, polynomial, wigner
from oracle.operators import products
from oracle.operators.internal import matrix_of, sizes_of, with_terms
from oracle.operators.matrices import Matrix
from oracle.operators.operator import Operator
from oracle.phase_space.kernel import wigner_kernel
from oracle.phase_space.plain import glauber, husimi
from oracle.sphere.harmonics import harmonic
from oracle.sphere.polynomials import SpherePolynomial, U, V, Z

GROUP = "Stratonovich postulates"


@law(
    "The transform is linear",
    r"W_{cA + B} = c\,W_A + W_B",
    cases=CENTRAL,
    dense_up_to=LARGEST_DENSE_ON_REQUEST,
)
def linearity(c: Scalar, a: Operator, b: Operator) -> Equation:
    return Equation(wigner(a * c + b), wigner(a) * c + wigner(b))


@law(
    "The transform is one-to-one",
    r"\mathcal{W}^{-1}(W_A) = A",
    multilinear=True,
    cases=CENTRAL,
    dense_up_to=LARGEST_DENSE_ON_REQUEST,
)
def inverse(a: Operator) -> Equation:
    return Equation(wigner(a).operator(), a)


@lru_cache(maxsize=1024)
def _kernel_entry(sizes: tuple[int, ...], sphere: int, row: int, column: int) -> SpherePolynomial:
    """Of the sum of conj(Y_jm) T_jm on one sphere, with T_jm from Clebsch-Gordan coefficients."""
    top, m = Fraction(sizes[sphere] - 1, 2), column - row
    terms = (
        harmonic(j, m, len(sizes), sphere).conjugate()
        * Scalar((-1) ** column * clebsch_gordan(top, top - row, top, column - top, j, m))
        for j in range(abs(m), sizes[sphere])
    )
    return reduce(SpherePolynomial.__add__, terms)


@law(
    "The inverse transform is the integral against the kernel",
    r"A = \int W_A(\Omega) \, \Delta(\Omega) \, d\Omega",
    applies=is_dense,
    usually_on=lambda system: max(system.spins) <= 3 and system.dimension <= 12,
    multilinear=True,
    cases=CENTRAL,
)
def inverse_as_integral(a: Operator) -> Equation:
    function, sizes = wigner(a), sizes_of(a.system)
    entries = {(0, 0): polynomial(function)}
    for sphere, size in enumerate(sizes):
        entries = {
            (row * size + r, column * size + c): (
                entry * _kernel_entry(sizes, sphere, r, c)
            ).integral_over(sphere)
            for (row, column), entry in entries.items()
            for r, c in product(range(size), repeat=2)
        }
    values = ((place, each.monomials().get((), Scalar())) for place, each in entries.items())
    integral = products.from_matrix(sizes, Matrix.of(a.system.dimension, values))
    return Equation(with_terms(a, integral), function.operator())


@law(
    "Reality",
    r"W_{A^\dagger} = W_A^*",
    multilinear=True,
    cases=CENTRAL,
    dense_up_to=LARGEST_DENSE_ON_REQUEST,
)
def reality(a: Operator) -> Iterator[Equation]:
    yield Equation(polynomial(wigner(a.adjoint())), polynomial(wigner(a)).conjugate())
    yield Equation(wigner(a.adjoint()), wigner(a).conjugate())


@law(
    "Normalisation",
    r"\operatorname{tr} A = \int W_1 W_A \, d\Omega",
    multilinear=True,
    cases=CENTRAL,
    dense_up_to=LARGEST_DENSE_ON_REQUEST,
)
def normalisation(a: Operator) -> Equation:
    unit = wigner(a.system.identity())
    return Equation(a.trace(), (polynomial(unit) * polynomial(wigner(a))).integral())


@law(
    "Traciality",
    r"\operatorname{tr}(B^\dagger A) = \int W_B^* W_A \, d\Omega",
    multilinear=True,
    cases=CENTRAL,
    dense_up_to=LARGEST_DENSE_ON_REQUEST,
)
def traciality(a: Operator, b: Operator) -> Equation:
    integrand = polynomial(wigner(b)).conjugate() * polynomial(wigner(a))
    return Equation(matrix_product(b.adjoint(), a).trace(), integrand.integral())


@law(
    "Covariance under local rotations",
    r"W_{U A U^\dagger}(\Omega_k) = W_A(R_k^{-1} \Omega_k)",
    cases=CENTRAL,
    dense_up_to=LARGEST_DENSE_ON_REQUEST,
)
def covariance(a: Operator, turns: Rotations) -> Equation:
    return Equation(wigner(a.rotated(turns)), wigner(a).rotated(turns))


@law(
    "Covariance under the generators of rotations",
    r"W_{[I_{k\alpha}, A]} = L_{k\alpha} W_A",
    multilinear=True,
    cases=CENTRAL,
    dense_up_to=LARGEST_DENSE_ON_REQUEST,
)
def covariance_generators(a: Operator, spin: Spin) -> Iterator[Equation]:
    for component, axis in (("+", U), ("-", V), ("z", Z)):
        turned = polynomial(wigner(a.system.spin_operator(spin, component).commutator(a)))
        generated = polynomial(wigner(a)).angular_momentum(spin - 1, axis)
        yield Equation(turned, generated)


@law(
    "A value is the trace against the Hermitian kernel",
    r"W_A(\Omega) = \operatorname{tr}(\Delta(\Omega) A), \quad \Delta^\dagger = \Delta",
    applies=lambda system: system.dimension <= 8,
    usually_on=lambda system: max(system.spins) <= 2,
    cases=CENTRAL,
)
def kernel(a: Operator, point: Point) -> Iterator[Equation]:
    delta = a.system.from_matrix(wigner_kernel(a.system, *point))
    yield Equation(delta.adjoint(), delta)
    yield Equation(wigner(a)(*point), (matrix_of(delta) @ matrix_of(a)).trace())


@law(
    "The bound on the Wigner function",
    r"|W_A|^2 \le \operatorname{tr}(A^\dagger A) \prod_k \frac{(2J_k+1)^2}{4\pi}",
    cases=CENTRAL,
)
def bound(a: Operator, point: Point) -> AtMost:
    value, system = wigner(a)(*point), a.system
    norm = matrix_product(a.adjoint(), a).trace()
    return AtMost(value * value.conjugate(), norm * system.dimension**2 / (4 * PI) ** len(system))


def _coherent_projector(size: int, theta: Scalar, phi: Scalar) -> Matrix:
    half, azimuth = (theta / 2).to_sympy(), phi.to_sympy()
    cos, sin, x, y = (Scalar(f(angle)) for angle in (half, azimuth) for f in (sympy.cos, sympy.sin))
    ket = [
        sqrt(comb(size - 1, k)) * cos ** (size - 1 - k) * (sin * (x + I * y)) ** k
        for k in range(size)
    ]
    rows = list(enumerate(ket))
    return Matrix.of(size, (((r, c), a * b.conjugate()) for r, a in rows for c, b in rows))


@law(
    "The Husimi function is the mean in a coherent state",
    r"Q_A(n) = \langle n | A | n \rangle",
    applies=is_dense,
    cases=CENTRAL,
)
def husimi_function(a: Operator, point: Point) -> Equation:
    factors = map(_coherent_projector, sizes_of(a.system), point[::2], point[1::2])
    return Equation(husimi(a)(*point), (reduce(Matrix.kronecker, factors) @ matrix_of(a)).trace())


@law(
    "The Glauber function is dual to Husimi's",
    r"\operatorname{tr}(AB) = \int P_A Q_B \, d\Omega",
    cases=CENTRAL,
)
def glauber_function(a: Operator, b: Operator) -> Iterator[Equation]:
    integrand = polynomial(glauber(a)) * polynomial(husimi(b))
    yield Equation(matrix_product(a, b).trace(), integrand.integral())
    yield Equation(glauber(a).operator(), husimi(a).operator())
