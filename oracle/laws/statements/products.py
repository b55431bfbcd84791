"""The star product and its ingredients, and the trace identities."""

from collections.abc import Iterator

from oracle.exact.scalar import PI, I, Scalar, sqrt, symbol
from oracle.laws.law import Equation, law
from oracle.laws.operands import Spin, all_spins_half, has_few_terms
from oracle.laws.witnesses import matrix_product, polynomial
from oracle.operators.internal import with_terms
from oracle.operators.operator import Operator
from oracle.phase_space.internal import star_operands
from oracle.phase_space.plain import wigner
from oracle.phase_space.routes import algebraic, dense
from oracle.phase_space.transform import WignerFunction
from oracle.sphere import brackets
from oracle.sphere.polynomials import SpherePolynomial

GROUP = "Star products and traces"
_DEFINITION = r"W_A \star W_B = W_{AB}"


def _against_matrices(a: Operator, b: Operator, method: str) -> Equation:
    return Equation(wigner(a).star(wigner(b), method), wigner(matrix_product(a, b)))


def commutator(f: WignerFunction, g: WignerFunction) -> WignerFunction:
    return f.star(g) - g.star(f)


@law("Structure constants give the product of operators", _DEFINITION, multilinear=True)
def star_algebraic(a: Operator, b: Operator) -> Equation:
    return _against_matrices(a, b, "algebraic")


@law(
    "Derivatives give the product of operators",
    _DEFINITION,
    applies=all_spins_half,
    multilinear=True,
)
def star_differential(a: Operator, b: Operator) -> Equation:
    return _against_matrices(a, b, "differential")


@law(
    "The trikernel gives the product of operators",
    _DEFINITION,
    applies=lambda system: max(system.spins) <= 8,
    multilinear=True,
)
def star_integral(a: Operator, b: Operator) -> Equation:
    return _against_matrices(a, b, "integral")


@law("The star product is associative", r"(f \star g) \star h = f \star (g \star h)")
def associativity(f: WignerFunction, g: WignerFunction, h: WignerFunction) -> Equation:
    return Equation(f.star(g).star(h), f.star(g.star(h)))


@law("The identity is the unit", r"W_1 \star f = f = f \star W_1", multilinear=True)
def unit(f: WignerFunction) -> Iterator[Equation]:
    one = wigner(f.system.identity())
    yield Equation(one.star(f), f)
    yield Equation(f.star(one), f)


@law("Conjugation reverses a product", r"(f \star g)^* = g^* \star f^*", multilinear=True)
def adjoint(f: WignerFunction, g: WignerFunction) -> Equation:
    return Equation(f.star(g).conjugate(), g.conjugate().star(f.conjugate()))


@law("The Jacobi identity", r"[f, [g, h]] = [[f, g], h] + [g, [f, h]]")
def jacobi(f: WignerFunction, g: WignerFunction, h: WignerFunction) -> Equation:
    cycled = commutator(commutator(f, g), h) + commutator(g, commutator(f, h))
    return Equation(commutator(f, commutator(g, h)), cycled)


@law("The Leibniz rule", r"[f, g \star h] = [f, g] \star h + g \star [f, h]")
def leibniz(f: WignerFunction, g: WignerFunction, h: WignerFunction) -> Equation:
    return Equation(commutator(f, g.star(h)), commutator(f, g).star(h) + g.star(commutator(f, h)))


@law("The trace is an integral", r"\operatorname{tr} A = W_1 \int W_A \, d\Omega", multilinear=True)
def trace_as_integral(a: Operator) -> Iterator[Equation]:
    constant = sqrt(a.system.dimension / (4 * PI) ** len(a.system))
    yield Equation(a.trace(), constant * polynomial(wigner(a)).integral())
    yield Equation(a.trace(), constant * wigner(a).integral())


@law(
    "The integral is cyclic",
    r"\int f \star g \, d\Omega = \int g \star f \, d\Omega",
    multilinear=True,
)
def cyclicity(f: WignerFunction, g: WignerFunction) -> Equation:
    return Equation(polynomial(f.star(g)).integral(), polynomial(g.star(f)).integral())


@law(
    "Under an integral the star product is pointwise",
    r"W_1 \int f \star g \, d\Omega = \int f g \, d\Omega",
    multilinear=True,
)
def closedness(f: WignerFunction, g: WignerFunction) -> Equation:
    weighted = polynomial(wigner(f.system.identity())) * polynomial(f.star(g))
    return Equation(weighted.integral(), (polynomial(f) * polynomial(g)).integral())


@law(
    "The partial trace is a marginal",
    r"W_{\operatorname{tr}_k A} = \sqrt{\frac{2J_k+1}{4\pi}} \int W_A \, d\Omega_k",
    applies=lambda system: len(system) > 1,
    multilinear=True,
)
def marginal(a: Operator, spin: Spin) -> Iterator[Equation]:
    constant = sqrt((2 * a.system.spins[spin - 1] + 1) / (4 * PI))
    reduced = wigner(a.partial_trace(spin))
    yield Equation(reduced, constant * wigner(a).marginal(spin))
    integrated = (polynomial(wigner(a)).integral_over(spin - 1) * constant).monomials()
    closed_up = {tuple((k - (k >= spin), m, c) for k, m, c in p): v for p, v in integrated.items()}
    yield Equation(polynomial(reduced), SpherePolynomial.of(len(reduced.system), closed_up))


@law("Pointwise products expand in Z", r"Y_a Y_b = \sum_L Z \, C \, Y_L", applies=has_few_terms)
def pointwise_product(f: WignerFunction, g: WignerFunction) -> Equation:
    return Equation(polynomial(f * g), polynomial(f) * polynomial(g))


@law("Poisson brackets expand in U", r"\{Y_a, Y_b\} = \sum_L U \, C \, Y_L", applies=has_few_terms)
def poisson_bracket(f: WignerFunction, g: WignerFunction, spin: Spin) -> Equation:
    by_derivatives = brackets.poisson(polynomial(f), polynomial(g), [spin - 1])
    return Equation(polynomial(f.poisson(g, spin)), by_derivatives)


@law(
    "The star product is the projected prestar product",
    r"f \star g = P \, f \prod_k \left(\sqrt{2\pi} - \frac{i}{2} \{\cdot, \cdot\}_k\right) g",
    applies=lambda system: all_spins_half(system) and has_few_terms(system),
)
def prestar(f: WignerFunction, g: WignerFunction) -> Iterator[Equation]:
    yield Equation(f.prestar(g).project(), f.star(g))
    if len(f.system) == 1:
        yield Equation(f.prestar(g), sqrt(2 * PI) * f * g - I / 2 * f.poisson(g))


@law(
    "Integer arrays give what the sum over pairs of terms gives",
    r"f \star_{\mathrm{arrays}} g = f \star_{\mathrm{pairs}} g",
    applies=lambda system: system.dimension <= 8,
)
def dense_fast_path(f: WignerFunction, g: WignerFunction, c: Scalar) -> Equation:
    past_64_bits = f * 3**45 + f.conjugate() / 7 + c * symbol("nu")
    operands = star_operands(past_64_bits, g)
    return Equation(
        with_terms(f, dense.star(*operands)), with_terms(f, algebraic.plain_star(*operands))
    )
