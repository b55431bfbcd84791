"""Section 3.3.1: the expansions in Q, Z and U, whose formulas are entered here as printed."""

from collections.abc import Callable
from itertools import combinations, product
from typing import Any

from oracle.coupling.clebsch_gordan import clebsch_gordan
from oracle.coupling.six_j import wigner_6j
from oracle.exact.scalar import PI, I, Scalar, sqrt
from oracle.operators.internal import sum_terms
from oracle.paper.claim import (
    ANY_J,
    Comparisons,
    claim,
    equal,
    erratum,
    systems,
    vanishes,
)
from oracle.paper.notation import ROOT_2, Index, Notation, R, commutator, dot, indices
from oracle.paper.one_spin import ladder
from oracle.paper.phases import in_angles, partial, sin
from oracle.paper.routes import Calculus

GROUP = "Section 3.3.1: expansions in Q, Z and U"

_RANKS: dict[str, Any] = {"on": (), "scope": "Ranks up to 3."}


def Q(s: Notation, j1: int, j2: int, L: int) -> Any:
    sign = (-1) ** (s.size - 1 + L)
    return sign * sqrt((2 * j1 + 1) * (2 * j2 + 1)) * wigner_6j(j1, j2, L, s.J, s.J, s.J)


def _weight(j1: int, j2: int, L: int) -> Scalar:
    return sqrt((2 * j1 + 1) * (2 * j2 + 1) / (4 * PI * (2 * L + 1)))


def _odd(j1: int, j2: int, L: int) -> int:
    """1 - (-1)^(j1 + j2 - L)."""
    return 2 * ((j1 + j2 - L) % 2)


def Z(j1: int, j2: int, L: int) -> Any:
    return _weight(j1, j2, L) * clebsch_gordan(j1, 0, j2, 0, L, 0)


def U(j1: int, j2: int, L: int) -> Any:
    casimirs = sqrt(j1 * (j1 + 1) * L * (L + 1))
    return (
        -I
        / (2 * R)
        * _odd(j1, j2, L)
        * casimirs
        * _weight(j1, j2, L)
        * clebsch_gordan(j1, 1, j2, 0, L, 1)
    )


def series(
    a: Index,
    b: Index,
    coefficient: Callable[[int, int, int], Any],
    element: Any,
    top: int | None = None,
) -> Any:
    """The sum over L of coefficient x Clebsch-Gordan x element; there is no element for L < |M|."""
    (j1, m1), (j2, m2), M = a, b, a[1] + b[1]
    highest = j1 + j2 if top is None else min(j1 + j2, top)
    return sum(
        element(1, L, M) * (coefficient(j1, j2, L) * clebsch_gordan(j1, m1, j2, m2, L, M))
        for L in range(max(abs(j1 - j2), abs(M)), highest + 1)
    )


def N_J(s: Notation) -> Scalar:
    return 1 / sqrt(Scalar(2 * s.J * (s.J + 1) * s.size) / 3)


@claim(
    "Sec. 3.3.1, Eq. ProdTop; Sec. 3.3.2, Eq. ProdTopspinhlaf",
    "The product of two tensor operators",
    r"T_{j_1m_1}T_{j_2m_2} "
    r"= \sum_{L=|j_1-j_2|}^{\min(j_1+j_2,2J)}Q_{j_1j_2L}C^{LM}_{j_1m_1j_2m_2}T_{LM}, \quad "
    r"Q_{j_1j_2L} = (-1)^{2J+L}\sqrt{(2j_1+1)(2j_2+1)}\begin{Bmatrix}j_1&j_2&L\\J&J&J\end{Bmatrix}",
    ANY_J,
)
def expansion_in_q(s: Notation) -> Comparisons:
    for a, b in product(s.indices, repeat=2):
        expanded = series(a, b, lambda *ranks: Q(s, *ranks), s.T, s.size - 1)
        yield equal(s.T(1, *a) * s.T(1, *b), expanded, first=a, second=b)


@claim(
    "Sec. 3.3.1 and footnote",
    "The terms outside the narrower bounds of the sum vanish",
    r"Q_{j_1j_2L} = 0 \text{ for } L > 2J, \quad "
    r"C^{LM}_{j_1m_1j_2m_2} = 0 \text{ for } L < m_1+m_2",
    ANY_J,
    routes=(Calculus,),
)
def bounds_of_the_q_sum(s: Notation) -> Comparisons:
    for j1, j2 in product(range(1, s.size), repeat=2):
        for L in range(s.size, j1 + j2 + 1):
            yield vanishes(Q(s, j1, j2, L), unlike=Q(s, j1, j2, abs(j1 - j2)))
    for (j1, m1), (j2, m2) in product(s.indices, repeat=2):
        for L in range(abs(j1 - j2), m1 + m2):
            yield vanishes(
                clebsch_gordan(j1, m1, j2, m2, L, m1 + m2),
                unlike=clebsch_gordan(j1, m1, j2, m2, j1 + j2, m1 + m2),
            )


@claim(
    "Sec. 3.3.1, Eq. PBDef",
    "The Poisson bracket in angles is the one that this ledger uses",
    r"\{f,g\} = (\partial_\phi f\,\partial_\theta g "
    r"- \partial_\theta f\,\partial_\phi g)/(R\sin\theta)",
    **_RANKS,
)
def poisson_bracket_in_angles(s: Notation) -> Comparisons:
    for a, b in combinations(indices(3), 2):
        f, g = in_angles(s.Y(1, *a)), in_angles(s.Y(1, *b))
        yield equal(
            in_angles(s.bracket(s.Y(1, *a), s.Y(1, *b), 1)) * R * sin("theta1"),
            partial(f, "phi1") * partial(g, "theta1") - partial(f, "theta1") * partial(g, "phi1"),
            first=a,
            second=b,
        )


@claim(
    "Sec. 3.3.1, Eq. YPB",
    "The Poisson bracket of two harmonics",
    r"\{Y_{j_1m_1},Y_{j_2m_2}\} = \sum_L U_{j_1j_2L}C^{LM}_{j_1m_1j_2m_2}Y_{LM}, \quad "
    r"U_{j_1j_2L} = -\frac{i}{2R}[1-(-1)^{L-j_1-j_2}]\sqrt{j_1(j_1+1)L(L+1)}"
    r"\sqrt{\frac{(2j_1+1)(2j_2+1)}{4\pi(2L+1)}}C^{L1}_{j_11j_20}",
    **_RANKS,
)
def expansion_in_u(s: Notation) -> Comparisons:
    for a, b in product(indices(3), repeat=2):
        yield equal(s.bracket(s.Y(1, *a), s.Y(1, *b), 1), series(a, b, U, s.Y), first=a, second=b)


@claim(
    "Sec. 3.3.1, Eq. Yprod",
    "The product of two harmonics",
    r"Y_{j_1m_1}Y_{j_2m_2} = \sum_L Z_{j_1j_2L}C^{LM}_{j_1m_1j_2m_2}Y_{LM}, \quad "
    r"Z_{j_1j_2L} = \sqrt{\frac{(2j_1+1)(2j_2+1)}{4\pi(2L+1)}}C^{L0}_{j_10j_20}",
    **_RANKS,
)
def expansion_in_z(s: Notation) -> Comparisons:
    for a, b in product(indices(3), repeat=2):
        yield equal(s.Y(1, *a) * s.Y(1, *b), series(a, b, Z, s.Y))


@claim(
    "Sec. 3.3.1, Eq. comm_decomp",
    "The commutator of two tensor operators",
    r"[T_{j_1m_1},T_{j_2m_2}] = \sum_L Q'_{j_1j_2L}C^{LM}_{j_1m_1j_2m_2}T_{LM}, \quad "
    r"Q'_{j_1j_2L} = [1-(-1)^{j_1+j_2-L}]Q_{j_1j_2L}",
    ANY_J,
)
def expansion_in_q_prime(s: Notation) -> Comparisons:
    for a, b in combinations(s.indices, 2):
        expanded = series(a, b, lambda *ranks: _odd(*ranks) * Q(s, *ranks), s.T, s.size - 1)
        yield equal(commutator(s.T(1, *a), s.T(1, *b)), expanded, first=a, second=b)


@claim(
    "Sec. 3.3.1",
    "The exchange symmetry of the Clebsch-Gordan coefficients",
    r"C^{LM}_{j_1m_1j_2m_2} = (-1)^{j_1+j_2-L}C^{LM}_{j_2m_2j_1m_1}",
    **_RANKS,
)
def clebsch_gordan_exchange(s: Notation) -> Comparisons:
    for a, b in product(indices(3), repeat=2):
        for L in range(abs(a[0] - b[0]), a[0] + b[0] + 1):
            sign, M = (-1) ** (a[0] + b[0] - L), a[1] + b[1]
            yield equal(
                clebsch_gordan(*a, *b, L, M),
                sign * clebsch_gordan(*b, *a, L, M),
                first=a,
                second=b,
                L=L,
            )


@claim(
    "Sec. 3.3.1",
    "For a larger spin, the bracket is no multiple of the commutator",
    r"U_{j_1j_2L} \not\propto Q'_{j_1j_2L}",
    systems("3/2", 1) + systems(2, 1),
    routes=(Calculus,),
)
def q_prime_differs_from_u(s: Notation) -> Comparisons:
    yield equal(U(1, 1, 1) / Q(s, 1, 1, 1) != U(2, 2, 3) / Q(s, 2, 2, 3), True)


@erratum(
    "Sec. 3.3.1, after Eq. comm_decomp",
    "Where Q' and U are nonzero",
    r"Q'_{j_1j_2L} \neq 0 \Leftrightarrow U_{j_1j_2L} \neq 0 \quad (j_1,j_2,L \le 2J)",
    r"Q'_{j_1j_2L} \neq 0 \Leftrightarrow U_{j_1j_2L}\begin{Bmatrix}j_1&j_2&L\\"
    r"J&J&J\end{Bmatrix} \neq 0",
    "The text says in words that the two are nonzero for the same ranks. They obey the same "
    "selection rules, but the 6j symbol in Q' also has accidental zeros, which U does not share. "
    "Spins 1/2 are unaffected. Below, the left side is whether rank L occurs in the commutator, "
    "and the right side whether it occurs in the bracket.",
    ANY_J + systems("5/2", 1) + systems(3, 1),
)
def zeros_of_q_prime_and_u(s: Notation, corrected: bool) -> Comparisons:
    for j1, j2 in product(range(1, s.size), repeat=2):
        if j1 > j2:
            continue
        # With m1 = j1 and m2 = -j2, no Clebsch-Gordan coefficient of the triangle vanishes.
        ranks_of_commutator, ranks_of_bracket = (
            {factors[0][1] for factors in sum_terms(f) if factors}
            for f in (
                s.W(commutator(s.T(1, j1, j1), s.T(1, j2, -j2))),
                s.bracket(s.Y(1, j1, j1), s.Y(1, j2, -j2), 1),
            )
        )
        for L in range(s.size):
            accidental = corrected and not wigner_6j(j1, j2, L, s.J, s.J, s.J)
            yield equal(
                L in ranks_of_commutator,
                L in ranks_of_bracket and not accidental,
                j1=j1,
                j2=j2,
                L=L,
            )


@claim(
    "Sec. 3.3.1, Eq. CommutatorPBCorrespondanceAB",
    "Brackets with a harmonic of rank 1",
    r"\{Y_{10},Y_{jm}\} = i\sqrt{2}\,mY_{jm}, \quad "
    r"\{Y_{1,\pm 1},Y_{jm}\} = \mp i\sqrt{(j\mp m)(j\pm m+1)}\,Y_{j,m\pm 1}",
    (),
    scope="Ranks up to 5.",
)
def brackets_with_rank_one(s: Notation) -> Comparisons:
    for j, m in indices(5):
        yield equal(
            s.bracket(s.Y(1, 1, 0), s.Y(1, j, m), 1), I * ROOT_2 * m * s.Y(1, j, m), j=j, m=m
        )
        for sign in (1, -1):
            shifted = -sign * I * ladder(j, m, sign) * s.Y(1, j, m + sign)
            yield equal(s.bracket(s.Y(1, 1, sign), s.Y(1, j, m), 1), shifted, j=j, m=m)


@claim(
    "Sec. 3.3.1 and footnote; Secs. 5.2.1 and 5.2.2",
    "The spin operators as tensor operators of rank 1",
    r"T_{1,\pm 1} = \mp N_J I_\pm, \quad \mp N_J\mathcal{W}(I_\pm) = Y_{1,\pm 1}, \quad "
    r"N_J\sqrt{2}\mathcal{W}(I_z) = Y_{10}, \quad \mathcal{W}(I_z) = R\cos\theta/N_J",
    ANY_J,
)
def spin_operators_as_harmonics(s: Notation) -> Comparisons:
    for sign, name in ((1, "1+"), (-1, "1-")):
        yield equal(s.T(1, 1, sign), -sign * N_J(s) * s.I(name))
        yield equal(-sign * N_J(s) * s.W(s.I(name)), s.Y(1, 1, sign))
    yield equal(s.W(s.I("1z")), s.Y(1, 1, 0) / (N_J(s) * ROOT_2), R * s.r(1)[2] / N_J(s))


@claim(
    "Sec. 3.3.1, footnote",
    "The traces that give the prefactor",
    r"\mathrm{tr}I^2 = J(J+1)(2J+1) = 3\,\mathrm{tr}I_z^2, \quad "
    r"N_J = 1/\sqrt{\mathrm{tr}(I_\pm I_\mp)} = 1/\sqrt{2J(J+1)(2J+1)/3}",
    ANY_J,
)
def prefactor_traces(s: Notation) -> Comparisons:
    square, along_z = dot(s.vector(1), s.vector(1)).trace(), s.I("1z", "1z").trace()
    yield equal(
        square,
        s.J * (s.J + 1) * s.size,
        3 * along_z,
        3 * sum((s.J - n) ** 2 for n in range(s.size)),
    )
    yield equal(s.I("1+", "1-").trace(), s.I("1-", "1+").trace(), square - along_z, N_J(s) ** -2)
