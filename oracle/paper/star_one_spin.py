"""Sections 3.3.2 and 3.3.3: the star product of one spin 1/2."""

from itertools import product
from typing import Any

from oracle.exact.scalar import ONE, I, sqrt, symbol
from oracle.laws.witnesses import polynomial
from oracle.paper.claim import ANY_J, TWO_SPINS, UP_TO_THREE, Comparisons, claim, equal
from oracle.paper.expansions import N_J, Q, U, Z, series
from oracle.paper.notation import ROOT_2, ROOT_2PI, Index, Notation, dot, indices
from oracle.paper.phases import conjugate, dagger
from oracle.paper.routes import Calculus, expansion
from oracle.sphere.brackets import angular_momentum_squared

GROUP = "Sections 3.3.2 and 3.3.3: the star product of one spin"


def _lambda(j1: int, j2: int, L: int) -> Any:
    return ROOT_2PI * Z(j1, j2, L) - I / 2 * U(j1, j2, L)


def _table_row(s: Notation, left: Index, *entries: tuple[Any, Any]) -> Comparisons:
    """Each entry is the part that is kept, and the part that is underlined."""
    for right, (kept, underlined) in zip(s.indices, entries, strict=True):
        yield equal(s.prestar(s.Y(1, *left), s.Y(1, *right)), kept + underlined)
        yield equal(s.W(s.T(1, *left) * s.T(1, *right)), kept, column=right)


@claim(
    "Sec. 3.3.2, Result 2 and Theorem 3",
    "The star product of a spin 1/2",
    r"W_{FG} = \mathcal{P}[\sqrt{2\pi}W_FW_G - \frac{i}{2}\{W_F,W_G\}], \quad "
    r"\sqrt{2\pi} = 1/W_{\mathbb{1}}",
)
def one_spin_star_product(s: Notation) -> Comparisons:
    F, G = s.arbitrary("f"), s.arbitrary("g")
    yield equal(s.W(F * G), s.P(ROOT_2PI * s.W(F) * s.W(G) - I / 2 * s.bracket(s.W(F), s.W(G), 1)))
    yield equal(s.W(s.one), 1 / ROOT_2PI)


@claim(
    "Sec. 3.3.2, Eq. projectionoperatordef; Sec. 3.4, Eq. projectiondefinition",
    "The polynomial in the angular momentum keeps ranks 0 and 1 and removes rank 2",
    r"\mathcal{P} = 1 + \mathcal{L}^2/12 - \mathcal{L}^4/24, \quad "
    r"\mathcal{L}^2Y_{jm} = j(j+1)Y_{jm}",
    UP_TO_THREE,
    routes=(Calculus,),
    reading="It is a projector up to rank 2, which is all that arises; it multiplies rank 3 by -4.",
)
def polynomial_projector(s: Notation) -> Comparisons:
    for k, (j, m) in product(s.spins, indices(3)):
        Y = s.Y(k, j, m)
        once = angular_momentum_squared(polynomial(Y), k - 1)
        squared, fourth = (
            s.function(expansion(f)) for f in (once, angular_momentum_squared(once, k - 1))
        )
        yield equal(squared, j * (j + 1) * Y, j=j, m=m)
        yield equal(Y + squared / 12 - fourth / 24, s.P(Y, k), (1, 1, 0, -4)[j] * Y, j=j, m=m)


@claim(
    "Secs. 3.3.2 and 3.4, footnotes",
    "The projector as an integral serves for every rank",
    r"\mathcal{P}^{\{k\}}f "
    r"= \sum_{j=0}^{1}\sum_m Y_{jm}(\theta_k,\phi_k)\int f\,Y^*_{jm}\,d\Omega_k",
    TWO_SPINS,
    routes=(Calculus,),
    scope="Ranks up to 4.",
)
def integral_projector(s: Notation) -> Comparisons:
    for k, a in product(s.spins, indices(4)):
        f = s.Y(k, *a) * s.Y(3 - k, 2, 1)
        overlaps = {
            b: polynomial(f * conjugate(s.Y(k, *b))).integral_over(k - 1) for b in s.indices
        }
        projected = sum(s.Y(k, *b) * s.function(expansion(g)) for b, g in overlaps.items())
        yield equal(projected, int(a[0] < 2) * f, k=k, harmonic=a)


@claim(
    "Sec. 3.3.2, Eqs. Operatorprodeval and StarProdEval",
    "Both products expand term by term",
    r"FG = \sum f_{j_1m_1}g_{j_2m_2}T_{j_1m_1}T_{j_2m_2}, \quad "
    r"W_F\ast W_G = \sum f_{j_1m_1}g_{j_2m_2}Y_{j_1m_1}\ast Y_{j_2m_2}",
)
def termwise_products(s: Notation) -> Comparisons:
    F, G = s.arbitrary("f"), s.arbitrary("g")
    weights = {
        (a, b): (dagger(s.T(1, *a)) * F).trace() * (dagger(s.T(1, *b)) * G).trace()
        for a, b in product(s.indices, repeat=2)
    }
    yield equal(F * G, sum(w * s.T(1, *a) * s.T(1, *b) for (a, b), w in weights.items()))
    yield equal(
        s.prestar(s.W(F), s.W(G)),
        sum(w * s.prestar(s.Y(1, *a), s.Y(1, *b)) for (a, b), w in weights.items()),
    )


@claim(
    "Sec. 3.3.2, Eq. StarProdSph",
    "The prestar and star products of two harmonics",
    r"Y_{j_1m_1}\ast Y_{j_2m_2} = \sum_L\Lambda_{j_1j_2L}C^{LM}_{j_1m_1j_2m_2}Y_{LM}, \quad "
    r"\Lambda = \sqrt{2\pi}Z - (i/2)U",
)
def expansion_in_lambda(s: Notation) -> Comparisons:
    for a, b in product(s.indices, repeat=2):
        f, g = s.Y(1, *a), s.Y(1, *b)
        yield equal(s.prestar(f, g), series(a, b, _lambda, s.Y))
        yield equal(
            s.star(f, g),
            series(a, b, _lambda, s.Y, 1),
            s.W(s.T(1, *a) * s.T(1, *b)),
            first=a,
            second=b,
        )


@claim(
    "Sec. 3.3.2",
    "The values of Q and Λ for a spin 1/2, all others being zero",
    r"Q_{000} = Q_{011} = Q_{101} = 1/\sqrt{2}, \quad Q_{110} = -\sqrt{3}/\sqrt{2}, \quad "
    r"Q_{111} = -1, \quad \Lambda = Q",
    routes=(Calculus,),
    reading="The other values are those within the bound L ≤ 1 set just before. Beyond it, Λ for "
    "ranks 1, 1, 2 is √(3/5), which the projector removes.",
)
def values_of_q_and_lambda(s: Notation) -> Comparisons:
    printed = dict.fromkeys([(0, 0, 0), (0, 1, 1), (1, 0, 1)], 1 / ROOT_2)
    printed |= {(1, 1, 0): -sqrt(3) / ROOT_2, (1, 1, 1): -ONE}
    for j1, j2, L in product((0, 1), repeat=3):
        yield equal(
            Q(s, j1, j2, L), _lambda(j1, j2, L), printed.get((j1, j2, L), 0), j1=j1, j2=j2, L=L
        )
    yield equal(_lambda(1, 1, 2), sqrt(ONE * 3 / 5))


@claim(
    "Table 5, row 1",
    "Prestar products with Y(0,0) on the left",
    r"Y_{00}\ast Y_{jm} = Y_{jm}/\sqrt{2}",
)
def prestar_table_row_1(s: Notation) -> Comparisons:
    yield from _table_row(s, (0, 0), *((s.Y(1, *a) / ROOT_2, 0) for a in s.indices))


@claim(
    "Table 5, row 2",
    "Prestar products with Y(1,-1) on the left",
    r"Y_{1,-1}/\sqrt{2}; \quad \sqrt{3/5}\,Y_{2,-2}; \quad "
    r"Y_{1,-1}/\sqrt{2} + \sqrt{3/10}\,Y_{2,-1}; \quad "
    r"-Y_{00}/\sqrt{2} + Y_{10}/\sqrt{2} + Y_{20}/\sqrt{10}",
)
def prestar_table_row_2(s: Notation) -> Comparisons:
    yield from _table_row(
        s,
        (1, -1),
        (s.Y(1, 1, -1) / ROOT_2, 0),
        (0, sqrt("3/5") * s.Y(1, 2, -2)),
        (s.Y(1, 1, -1) / ROOT_2, sqrt("3/10") * s.Y(1, 2, -1)),
        ((-s.Y(1, 0, 0) + s.Y(1, 1, 0)) / ROOT_2, s.Y(1, 2, 0) / sqrt(10)),
    )


@claim(
    "Table 5, row 3",
    "Prestar products with Y(1,0) on the left",
    r"Y_{10}/\sqrt{2}; \quad -Y_{1,-1}/\sqrt{2} + \sqrt{3/10}\,Y_{2,-1}; \quad "
    r"Y_{00}/\sqrt{2} + \sqrt{2/5}\,Y_{20}; \quad Y_{11}/\sqrt{2} + \sqrt{3/10}\,Y_{21}",
)
def prestar_table_row_3(s: Notation) -> Comparisons:
    yield from _table_row(
        s,
        (1, 0),
        (s.Y(1, 1, 0) / ROOT_2, 0),
        (-s.Y(1, 1, -1) / ROOT_2, sqrt("3/10") * s.Y(1, 2, -1)),
        (s.Y(1, 0, 0) / ROOT_2, sqrt("2/5") * s.Y(1, 2, 0)),
        (s.Y(1, 1, 1) / ROOT_2, sqrt("3/10") * s.Y(1, 2, 1)),
    )


@claim(
    "Table 5, row 4",
    "Prestar products with Y(1,1) on the left",
    r"Y_{11}/\sqrt{2}; \quad -Y_{00}/\sqrt{2} - Y_{10}/\sqrt{2} + Y_{20}/\sqrt{10}; \quad "
    r"-Y_{11}/\sqrt{2} + \sqrt{3/10}\,Y_{21}; \quad \sqrt{3/5}\,Y_{22}",
)
def prestar_table_row_4(s: Notation) -> Comparisons:
    yield from _table_row(
        s,
        (1, 1),
        (s.Y(1, 1, 1) / ROOT_2, 0),
        ((-s.Y(1, 0, 0) - s.Y(1, 1, 0)) / ROOT_2, s.Y(1, 2, 0) / sqrt(10)),
        (-s.Y(1, 1, 1) / ROOT_2, sqrt("3/10") * s.Y(1, 2, 1)),
        (0, sqrt("3/5") * s.Y(1, 2, 2)),
    )


@claim(
    "Sec. 3.3.3",
    "The star commutator of a spin 1/2 needs no projection",
    r"\{W_A,W_B\} = i(W_A\star W_B - W_B\star W_A) = i(W_A\ast W_B - W_B\ast W_A)",
)
def commutator_needs_no_projection(s: Notation) -> Comparisons:
    f, g = s.W(s.arbitrary("a")), s.W(s.arbitrary("b"))
    yield equal(
        s.bracket(f, g, 1), I * s.star_commutator(f, g), I * (s.prestar(f, g) - s.prestar(g, f))
    )


@claim(
    "Sec. 3.3.3, Eq. evolutionArbitraryJ",
    "Any spin under a linear Hamiltonian",
    r"\partial_t W_A = N_J\{W_A,W_H\}",
    ANY_J,
)
def linear_hamiltonian_any_spin(s: Notation) -> Comparisons:
    H = dot(map(symbol, ("cx", "cy", "cz")), s.vector(1))
    for j, m in s.indices:
        yield equal(
            s.W(s.rate(H, s.T(1, j, m))), N_J(s) * s.bracket(s.Y(1, j, m), s.W(H), 1), j=j, m=m
        )
