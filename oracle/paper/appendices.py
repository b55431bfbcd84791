"""The appendices: embedded operators, pictures, the postulates and the trikernel."""

from itertools import product
from typing import Any

from oracle.exact.scalar import I, Scalar, symbol
from oracle.laws.witnesses import polynomial
from oracle.paper.claim import ANY_J, COUPLED, TWO_SPINS, Comparisons, claim, equal, erratum
from oracle.paper.expansions import Q, series
from oracle.paper.notation import HALF, OMEGA, ROOT_2, Notation, dot
from oracle.paper.phases import conjugate, dagger
from oracle.paper.routes import Matrices, expansion
from oracle.paper.transform import kernel

GROUP = "Appendices"

_EVERY_KIND = ANY_J + COUPLED
_TURNS = ((1, 2, 3, 4), (2, -1, 0, 2), (3, 1, -1, 5))


def _trikernel(s: Notation) -> Any:
    """By its definition as a trace; the spheres are those of the result, of A and of B."""
    three, terms = s.with_spins(3), kernel(s)
    return sum(
        three.on_sphere(2, f)
        * three.on_sphere(3, g)
        * three.on_sphere(1, sum(e * (T * both).trace() for e, T in terms))
        for (f, F), (g, G) in product(terms, repeat=2)
        if (both := F * G)
    )


@claim(
    "Appendix A",
    "Any 2 x 2 matrix expands in tensor operators; Cartesian ones are orthogonal only",
    r"A = \sum_{jm}\mathrm{tr}(T^\dagger_{jm}A)T_{jm}, \quad \mathrm{tr}(I_x^\dagger I_x) = 1/2",
)
def expansion_of_a_matrix(s: Notation) -> Comparisons:
    A = s.matrix([[symbol("a"), symbol("b")], [symbol("c"), symbol("d")]])
    yield equal(A, sum((dagger(s.T(1, *a)) * A).trace() * s.T(1, *a) for a in s.indices))
    for a, b in product("xyz", repeat=2):
        yield equal((dagger(s.I(f"1{a}")) * s.I(f"1{b}")).trace(), HALF * int(a == b), a=a, b=b)


@claim(
    "Appendix A",
    "The four explicit matrices of the example, and their norms",
    r"B = T_{10}\otimes T_{11}, \quad "
    r"T^{\{1\}}_{10}T^{\{2\}}_{11} = T^{\{2\}}_{11}T^{\{1\}}_{10} = B/2, \quad "
    r"\mathrm{tr}(B^\dagger B)/4 = 1/4",
    TWO_SPINS,
)
def embedded_matrix_example(s: Notation) -> Comparisons:
    def two_entries(upper: Scalar, lower: Scalar) -> Any:
        return s.matrix([[0, upper, 0, 0], [0, 0, 0, 0], [0, 0, 0, lower], [0, 0, 0, 0]])

    B, first, second, h = s.tensor_T((1, 0), (1, 1)), s.T(1, 1, 0), s.T(2, 1, 1), 1 / ROOT_2
    yield equal(B, two_entries(-h, h))
    yield equal(first, s.matrix([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, -1, 0], [0, 0, 0, -1]]) / 2)
    yield equal(second, two_entries(-h, -h))
    yield equal(first * second, second * first, two_entries(-h / 2, h / 2), B / 2)
    yield equal(*((dagger(each) * each).trace() for each in (B, first, second)), 1)


@claim(
    "Table 6; Appendix B",
    "A combination within a row or a column of the table is one product",
    r"aI_{2z} + bI_{1x}I_{2z} + cI_{1y}I_{2z} + dI_{1z}I_{2z} "
    r"= (a\mathbb{1} + bI_{1x} + cI_{1y} + dI_{1z})I_{2z}",
    TWO_SPINS,
)
def rows_and_columns_are_products(s: Notation) -> Comparisons:
    single, weights = s.with_spins(1), list(map(symbol, "abcd"))
    factors = [single.one, *single.vector(1)]
    table = [[a * b for a in (s.one, *s.vector(1))] for b in (s.one, *s.vector(2))]
    for n, fixed in enumerate(factors):
        yield equal(dot(weights, table[n]), s.tensor(dot(weights, factors), fixed))
        yield equal(dot(weights, (row[n] for row in table)), s.tensor(fixed, dot(weights, factors)))


@claim(
    "Appendix B",
    "Four products suffice for two spins 1/2",
    r"A = \sum_{n=1}^4A_n\otimes B_n",
    TWO_SPINS,
)
def four_products_suffice(s: Notation) -> Comparisons:
    A, single = s.arbitrary("a"), s.with_spins(1)
    firsts = {
        b: sum((dagger(s.tensor_T(a, b)) * A).trace() * single.T(1, *a) for a in s.indices)
        for b in s.indices
    }
    yield equal(A, sum(s.tensor(first, single.T(1, *b)) for b, first in firsts.items()))


@claim(
    "Appendix C, postulate (i); Result 1",
    "The transform is linear and one-to-one",
    r"A \leftrightarrow W_A",
    _EVERY_KIND,
    routes=(Matrices,),
)
def postulate_linearity(s: Notation) -> Comparisons:
    A, B = s.arbitrary("a"), s.arbitrary("b")
    yield equal(s.W(A + (2 + I) * B), s.W(A) + (2 + I) * s.W(B))
    yield equal(s.W(A).operator(), A)


@claim(
    "Appendix C, postulate (ii); Sec. 2.1, footnote",
    "The adjoint has the conjugate function, so that of a Hermitian operator is real",
    r"W_{A^\dagger} = W_A^*",
    _EVERY_KIND,
    routes=(Matrices,),
)
def postulate_reality(s: Notation) -> Comparisons:
    A = (2 + I) * s.arbitrary("a")
    yield equal(polynomial(s.W(dagger(A))), polynomial(s.W(A)).conjugate())


@claim(
    "Appendix C, postulates (iiia) and (iiib)",
    "Traces are integrals over the spheres",
    r"\mathrm{tr}A = \int W_{\mathbb{1}}W_A\,d\Omega, \quad "
    r"\mathrm{tr}(B^\dagger A) = \int W_B^*W_A\,d\Omega",
    _EVERY_KIND,
    routes=(Matrices,),
)
def postulate_traces(s: Notation) -> Comparisons:
    A = s.arbitrary("a") + 1
    for B in (s.one, s.arbitrary("b") + I * A):
        yield equal(
            (dagger(B) * A).trace(),
            (polynomial(s.W(B)).conjugate() * polynomial(s.W(A))).integral(),
        )


@claim(
    "Appendix C, postulate (iv)",
    "Turning each spin turns its sphere",
    r"W_{\mathcal{R}(A)}(\Omega_1,\ldots,\Omega_N) "
    r"= W_A(\mathcal{R}_1^{-1}\Omega_1,\ldots,\mathcal{R}_N^{-1}\Omega_N)",
    _EVERY_KIND,
    routes=(Matrices,),
    scope="One rotation a spin, each different.",
)
def postulate_covariance(s: Notation) -> Comparisons:
    A, turns = s.arbitrary("a"), dict(zip(s.spins, _TURNS, strict=False))
    yield equal(s.W(A.rotated(turns)), s.W(A).rotated(turns))


@erratum(
    "Appendix D, Fig. DROPS_PROPS",
    "The linear operators named for the first and the second spin",
    r"I_{2x} = I_x\otimes\mathbb{1}, \quad I_{2y} = \mathbb{1}\otimes I_y",
    r"I_{1x} = I_x\otimes\mathbb{1}, \quad I_{2y} = \mathbb{1}\otimes I_y",
    "The caption gives I2x, in words, as the operator on the first spin. The sum later in the "
    "caption has I1x.",
    TWO_SPINS,
)
def drops_caption_spin_index(s: Notation, corrected: bool) -> Comparisons:
    single = s.with_spins(1)
    yield equal(s.I("1x" if corrected else "2x"), s.tensor(single.I("1x"), single.one))
    yield equal(s.I("2y"), s.tensor(single.one, single.I("1y")))


@claim(
    "Appendix D, Fig. DROPS_PROPS",
    "Four terms merge into three products",
    r"I_{1x} + I_{2y} + 2I_{1z}I_{2z} + \mathbb{1} "
    r"= (I_x + \mathbb{1}/2)\otimes\mathbb{1} + \mathbb{1}\otimes(I_y + \mathbb{1}/2) "
    r"+ 2I_{1z}I_{2z}",
    TWO_SPINS,
)
def drops_caption_sum(s: Notation) -> Comparisons:
    single, bilinear = s.with_spins(1), 2 * s.I("1z", "2z")
    yield equal(
        s.I("1x") + s.I("2y") + bilinear + 1,
        s.tensor(single.I("1x") + HALF, single.one)
        + s.tensor(single.one, single.I("1y") + HALF)
        + bilinear,
    )


@claim(
    "Appendix E and its figures",
    "The steps from the bracket to the motion, for the first example",
    r"\{W_H,W_\rho\} = -\{W_\rho,W_H\}, \quad "
    r"\partial_tW_\rho = -i[W_H,W_\rho]_\star = \{W_\rho,W_H\}",
    reading="The text names the bracket with the Hamiltonian first; the order is that of Eq. "
    "Equation_Motion.",
)
def steps_of_first_example(s: Notation) -> Comparisons:
    H, rho = OMEGA * s.I("1z"), s.I("1x")
    h, f = s.W(H), s.W(rho)
    yield equal(s.star(h, f), s.W(H * rho))
    yield equal(
        s.W(s.rate(H, rho)), -I * s.star_commutator(h, f), s.bracket(f, h, 1), -s.bracket(h, f, 1)
    )


@claim(
    "Appendix F, Eqs. app_subst and integralstarprod",
    "The star product as an integral of the trikernel",
    r"W_{AB} = \int\Delta^{(T)}_JW_AW_B\,d\Omega_1d\Omega_2, \quad "
    r"\Delta^{(T)}_J = \mathrm{tr}[\Delta_J(\Omega)\Delta_J(\Omega_1)\Delta_J(\Omega_2)]",
    ANY_J[:2],
)
def integral_star_product(s: Notation) -> Comparisons:
    three, A, B = s.with_spins(3), s.arbitrary("a"), s.arbitrary("b")
    result = polynomial(_trikernel(s))
    for sphere, operator in ((2, A), (3, B)):
        result = (result * polynomial(three.on_sphere(sphere, s.W(operator)))).integral_over(
            sphere - 1
        )
    yield equal(s.W(A * B), s.function(expansion(result)))


@claim(
    "Appendix F",
    "The trikernel in harmonics",
    r"\Delta^{(T)}_J = \sum "
    r"Y^*_{j_1m_1}(\Omega_1)Y^*_{j_2m_2}(\Omega_2)\sum_LQ_{j_1j_2L}C^{LM}_{j_1m_1j_2m_2}Y_{LM}(\Omega)",
    ANY_J[:3],
)
def trikernel_in_harmonics(s: Notation) -> Comparisons:
    three = s.with_spins(3)
    yield equal(
        _trikernel(s),
        sum(
            conjugate(three.Y(2, *a) * three.Y(3, *b))
            * series(a, b, lambda *ranks: Q(s, *ranks), three.Y, s.size - 1)
            for a, b in product(s.indices, repeat=2)
        ),
    )
