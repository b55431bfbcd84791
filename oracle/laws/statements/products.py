"""The star product and its ingredients, and the trace identities."""

from collections.abc import Iterator
from functools import reduce
from itertools import starmap
from operator import mul

from oracle.exact.combinations import renumbered
from oracle.exact.scalar import PI, I, Scalar, sqrt, symbol
from oracle.laws.law import CENTRAL, LARGEST_DENSE_ON_REQUEST, Equation, law
from oracle.laws.operands import Spin, all_spins_half, is_dense
from oracle.laws.witnesses import (
    has_arrays,
    matrix_product,
    polynomial,
    star,
    star_by_arrays,
    wigner,
)
from oracle.operators.internal import sum_terms, with_terms
from oracle.operators.operator import Operator
from oracle.phase_space.functions import SphereFunction
from oracle.phase_space.internal import star_operands
from oracle.phase_space.props import props
from oracle.phase_space.routes import algebraic
from oracle.phase_space.transform import WignerFunction
from oracle.sphere import brackets
from oracle.sphere.polynomials import SpherePolynomial

GROUP = "Star products and traces"
_DEFINITION = r"W_A \star W_B = W_{AB}"


def _against_matrices(a: Operator, b: Operator, method: str) -> Equation:
    return Equation(wigner(a).star(wigner(b), method), wigner(matrix_product(a, b)))


def commutator(f: WignerFunction, g: WignerFunction) -> WignerFunction:
    return star(f, g) - star(g, f)


@law(
    "Structure constants give the product of operators",
    _DEFINITION,
    multilinear=True,
    cases=CENTRAL,
    dense_up_to=LARGEST_DENSE_ON_REQUEST,
)
def star_algebraic(a: Operator, b: Operator) -> Equation:
    return _against_matrices(a, b, "algebraic")


@law(
    "The integer arrays for dense functions give the product of operators",
    _DEFINITION,
    applies=has_arrays,
    usually_on=is_dense,
    multilinear=True,
    cases=CENTRAL,
    dense_up_to=LARGEST_DENSE_ON_REQUEST,
)
def star_arrays(a: Operator, b: Operator) -> Equation:
    return Equation(star_by_arrays(wigner(a), wigner(b)), wigner(matrix_product(a, b)))


@law(
    "Derivatives give the product of operators",
    _DEFINITION,
    applies=all_spins_half,
    multilinear=True,
    cases=CENTRAL,
)
def star_differential(a: Operator, b: Operator) -> Equation:
    return _against_matrices(a, b, "differential")


@law(
    "The trikernel gives the product of operators",
    _DEFINITION,
    applies=lambda system: max(system.spins) <= 8,
    usually_on=lambda system: max(system.spins) < 3,
    multilinear=True,
    cases=CENTRAL,
)
def star_integral(a: Operator, b: Operator) -> Equation:
    return _against_matrices(a, b, "integral")


@law(
    "The star product is associative",
    r"(f \star g) \star h = f \star (g \star h)",
    multilinear=True,
    cases=CENTRAL,
    dense_up_to=LARGEST_DENSE_ON_REQUEST,
)
def associativity(f: WignerFunction, g: WignerFunction, h: WignerFunction) -> Equation:
    return Equation(star(star(f, g), h), star(f, star(g, h)))


@law(
    "The identity is the unit",
    r"W_1 \star f = f = f \star W_1",
    multilinear=True,
    dense_up_to=LARGEST_DENSE_ON_REQUEST,
)
def unit(f: WignerFunction) -> Iterator[Equation]:
    one = wigner(f.system.identity())
    yield Equation(star(one, f), f)
    yield Equation(star(f, one), f)


@law(
    "Conjugation reverses a product",
    r"(f \star g)^* = g^* \star f^*",
    multilinear=True,
    dense_up_to=LARGEST_DENSE_ON_REQUEST,
)
def adjoint(f: WignerFunction, g: WignerFunction) -> Equation:
    return Equation(star(f, g).conjugate(), star(g.conjugate(), f.conjugate()))


@law("The Jacobi identity", r"[f, [g, h]] = [[f, g], h] + [g, [f, h]]", multilinear=True, cases=16)
def jacobi(f: WignerFunction, g: WignerFunction, h: WignerFunction) -> Equation:
    cycled = commutator(commutator(f, g), h) + commutator(g, commutator(f, h))
    return Equation(commutator(f, commutator(g, h)), cycled)


@law(
    "The Leibniz rule",
    r"[f, g \star h] = [f, g] \star h + g \star [f, h]",
    multilinear=True,
    cases=16,
)
def leibniz(f: WignerFunction, g: WignerFunction, h: WignerFunction) -> Equation:
    return Equation(
        commutator(f, star(g, h)), star(commutator(f, g), h) + star(g, commutator(f, h))
    )


@law(
    "The trace is an integral",
    r"\operatorname{tr} A = W_1 \int W_A \, d\Omega",
    multilinear=True,
    cases=CENTRAL,
    dense_up_to=LARGEST_DENSE_ON_REQUEST,
)
def trace_as_integral(a: Operator) -> Iterator[Equation]:
    constant = sqrt(a.system.dimension / (4 * PI) ** len(a.system))
    yield Equation(a.trace(), constant * polynomial(wigner(a)).integral())
    yield Equation(a.trace(), constant * wigner(a).integral())


@law(
    "The integral is cyclic",
    r"\int f \star g \, d\Omega = \int g \star f \, d\Omega",
    multilinear=True,
    cases=CENTRAL,
    dense_up_to=LARGEST_DENSE_ON_REQUEST,
)
def cyclicity(f: WignerFunction, g: WignerFunction) -> Equation:
    return Equation(polynomial(star(f, g)).integral(), polynomial(star(g, f)).integral())


@law(
    "Under an integral the star product is pointwise",
    r"W_1 \int f \star g \, d\Omega = \int f g \, d\Omega",
    multilinear=True,
    cases=CENTRAL,
)
def closedness(f: WignerFunction, g: WignerFunction) -> Equation:
    weighted = polynomial(wigner(f.system.identity())) * polynomial(star(f, g))
    return Equation(weighted.integral(), (polynomial(f) * polynomial(g)).integral())


@law(
    "The partial trace is a marginal",
    r"W_{\operatorname{tr}_k A} = \sqrt{\frac{2J_k+1}{4\pi}} \int W_A \, d\Omega_k",
    applies=lambda system: len(system) > 1,
    multilinear=True,
    cases=CENTRAL,
    dense_up_to=LARGEST_DENSE_ON_REQUEST,
)
def marginal(a: Operator, spin: Spin) -> Iterator[Equation]:
    constant = sqrt((2 * a.system.spins[spin - 1] + 1) / (4 * PI))
    reduced = wigner(a.partial_trace(spin))
    yield Equation(reduced, constant * wigner(a).marginal(spin))
    integrated = (polynomial(wigner(a)).integral_over(spin - 1) * constant).monomials()
    closed_up = {tuple((k - (k >= spin), m, c) for k, m, c in p): v for p, v in integrated.items()}
    yield Equation(polynomial(reduced), SpherePolynomial.of(len(reduced.system), closed_up))


@law("Pointwise products expand in Z", r"Y_a Y_b = \sum_L Z \, C \, Y_L", dense_up_to=8)
def pointwise_product(f: WignerFunction, g: WignerFunction) -> Equation:
    return Equation(polynomial(f * g), polynomial(f) * polynomial(g))


@law("Poisson brackets expand in U", r"\{Y_a, Y_b\} = \sum_L U \, C \, Y_L", dense_up_to=8)
def poisson_bracket(f: WignerFunction, g: WignerFunction, spin: Spin) -> Equation:
    by_derivatives = brackets.poisson(polynomial(f), polynomial(g), [spin - 1])
    return Equation(polynomial(f.poisson(g, spin)), by_derivatives)


@law(
    "The star product is the projected prestar product",
    r"f \star g = P \, f \prod_k \left(\sqrt{2\pi} - \frac{i}{2} \{\cdot, \cdot\}_k\right) g",
    applies=all_spins_half,
    dense_up_to=8,
)
def prestar(f: WignerFunction, g: WignerFunction) -> Iterator[Equation]:
    yield Equation(f.prestar(g).project(), star(f, g))
    if len(f.system) == 1:
        yield Equation(f.prestar(g), sqrt(2 * PI) * f * g - I / 2 * f.poisson(g))


@law(
    "Integer arrays give what the sum over pairs of terms gives",
    r"f \star_{\mathrm{arrays}} g = f \star_{\mathrm{pairs}} g",
    applies=lambda system: system.dimension <= 8,
)
def dense_fast_path(f: WignerFunction, g: WignerFunction, c: Scalar) -> Equation:
    past_64_bits = f * 3**45 + f.conjugate() / 7 + c * symbol("nu")
    by_pairs = algebraic.plain_star(*star_operands(past_64_bits, g))
    return Equation(star_by_arrays(past_64_bits, g), with_terms(f, by_pairs))


@law(
    "The PROPS products add up to the function",
    r"f = \sum_n f_{n1}(\Omega_1) \, f_{n2}(\Omega_2) \cdots",
    applies=lambda system: 1 < len(system) <= 4,
    dense_up_to=8,
)
def props_sum(f: WignerFunction) -> Equation:
    def on_sphere(site: int, factor: SphereFunction) -> WignerFunction:
        return with_terms(f, renumbered(sum_terms(factor), {0: site}))

    products = (reduce(mul, starmap(on_sphere, enumerate(factors))) for factors in props(f))
    return Equation(sum(products, 0 * f), f)
