"""Section 3.4: the star product and the equation of motion of N spins 1/2."""

from collections.abc import Iterable, Sequence
from itertools import combinations, product
from math import comb
from typing import Any

from oracle.exact.scalar import ONE, PI, I, sqrt, symbol, terms_of, total
from oracle.paper.claim import (
    THREE_SPINS,
    TWO_SPINS,
    UP_TO_FOUR,
    Comparisons,
    claim,
    equal,
    erratum,
    systems,
)
from oracle.paper.notation import ROOT_2, ROOT_2PI, ROOT_4PI, Index, Notation, prod
from oracle.paper.phases import dagger

GROUP = "Section 3.4: the star product of N spins"

_SEVERAL = systems("1/2", 2, 3)
_C = -I / sqrt(8 * PI)


def _functions(s: Notation, pairs: Sequence[Index]) -> list[Any]:
    return [s.embedded_Y(k, *pair) for k, pair in enumerate(pairs, 1)]


def _embedded_W(s: Notation, spin: int, operator: Any) -> Any:
    """The embedded Wigner function of a one-spin operator."""
    return s.on_sphere(spin, s.with_spins(1).W(operator)) / ROOT_4PI ** (s.N - 1)


def _local_products(s: Notation) -> Iterable[tuple[Any, Any, list[Any]]]:
    """Some pairs of basis operators, with their product on each spin."""
    single, basis = s.with_spins(1), list(s.basis())
    for n, first in enumerate(basis[:: len(basis) // 16 | 1]):
        second = basis[(7 * n + 6) % len(basis)]
        yield (
            first,
            second,
            [single.T(1, *a) * single.T(1, *b) for a, b in zip(first, second, strict=True)],
        )


def _all_spins(s: Notation) -> tuple[Any, Any]:
    """Two operators for which the brackets on all spheres at once do not vanish."""
    return s.I(*(f"{k}z" for k in s.spins)), s.I(*(f"{k}x" for k in s.spins))


@claim(
    "Sec. 3.4, Result 3 and Theorem 6",
    "The star product of N spins 1/2",
    r"\mathcal{W}(AB) = \mathcal{P}^{\{1\ldots N\}}(W_A[\prod_k(\sqrt{2\pi} "
    r"- \frac{i}{2}\{\cdot,\cdot\}^{\{k\}})]W_B)",
    UP_TO_FOUR,
)
def many_spin_star_product(s: Notation) -> Comparisons:
    A, B = s.arbitrary("a"), s.arbitrary("b")
    yield equal(s.W(A * B), s.star(s.W(A), s.W(B)))


@claim(
    "Sec. 3.4, Lemma 4 and its proof",
    "Operators on different spins multiply without brackets or projection",
    r"\mathcal{W}(T^{\{1\}}_{j_1m_1}\cdots T^{\{N\}}_{j_Nm_N}) "
    r"= Y^{\{1\}}_{j_1m_1}\ast\cdots\ast Y^{\{N\}}_{j_Nm_N} "
    r"= \sqrt{2\pi}^{N(N-1)}\prod_kY^{\{k\}}_{j_km_k} = \prod_kY_{j_km_k}/\sqrt{2}^{N(N-1)}",
    _SEVERAL,
)
def star_product_across_spins(s: Notation) -> Comparisons:
    power = s.N * (s.N - 1)
    for pairs in s.basis():
        functions = _functions(s, pairs)
        yield equal(
            s.W(prod(s.T(k, *a) for k, a in enumerate(pairs, 1))),
            s.star(*functions),
            s.prestar(*functions),
            ROOT_2PI**power * prod(functions),
            s.product_Y(*pairs) / ROOT_2**power,
        )


@claim(
    "Sec. 3.4; Sec. 4.2",
    "The Wigner function of any product operator",
    r"\mathcal{W}(A_1\cdots A_N) = \sqrt{2\pi}^{N(N-1)}\mathcal{W}(A_1)\cdots\mathcal{W}(A_N)",
    _SEVERAL,
    scope="Factors with free coefficients.",
)
def transform_of_any_product(s: Notation) -> Comparisons:
    factors = [s.embedded(k, s.with_spins(1).arbitrary("abc"[k - 1])) for k in s.spins]
    yield equal(s.W(prod(factors)), ROOT_2PI ** (s.N * (s.N - 1)) * prod(map(s.W, factors)))


@claim(
    "Sec. 3.4, Lemma 5 and its proof",
    "The star product of two functions of the same spin",
    r"Y^{\{k\}}_{j_1m_1}\star Y^{\{k\}}_{j_2m_2} "
    r"= W_{T_{j_1m_1}T_{j_2m_2}}(\theta_k,\phi_k)/\sqrt{8\pi}^{N-1} "
    r"= W^{\{k\}}_{T_{j_1m_1}T_{j_2m_2}}/\sqrt{2}^{N-1}",
    _SEVERAL,
)
def star_product_on_one_spin(s: Notation) -> Comparisons:
    single = s.with_spins(1)
    F, G = single.arbitrary("f"), single.arbitrary("g")
    for k in s.spins:
        f, g = _embedded_W(s, k, F), _embedded_W(s, k, G)
        yield equal(
            s.star(f, g),
            ROOT_2PI ** (s.N - 1) * s.P(ROOT_2PI * f * g - I / 2 * s.bracket(f, g, k), k),
            s.on_sphere(k, single.W(F * G)) / sqrt(8 * PI) ** (s.N - 1),
            _embedded_W(s, k, F * G) / ROOT_2 ** (s.N - 1),
        )


@claim(
    "Sec. 3.4, proof of Theorem 6",
    "A product of basis operators regroups by spin",
    r"AB = \sum a_{jm}b_{j'm'}2^{N(N-1)}T^{\{1\}}_{j_1m_1}T^{\{1\}}_{j'_1m'_1}\cdots "
    r"T^{\{N\}}_{j_Nm_N}T^{\{N\}}_{j'_Nm'_N}",
    _SEVERAL,
    scope="Sample pairs of basis operators.",
)
def proof_regroups_operators(s: Notation) -> Comparisons:
    for first, second, _ in _local_products(s):
        regrouped = prod(s.T(k, *first[k - 1]) * s.T(k, *second[k - 1]) for k in s.spins)
        yield equal(
            s.tensor_T(*first) * s.tensor_T(*second),
            2 ** (s.N * (s.N - 1)) * regrouped,
            first=first,
            second=second,
        )


@erratum(
    "Sec. 3.4, proof of Theorem 6",
    "The Wigner function of a product on one spin",
    r"\mathcal{W}(T^{\{k\}}_{j_km_k}T^{\{k\}}_{j'_km'_k}) "
    r"= W^{\{k\}}_{T_{j'_km'_k}T_{j'_km'_k}}/\sqrt{2}^{N-1}",
    r"\mathcal{W}(T^{\{k\}}_{j_km_k}T^{\{k\}}_{j'_km'_k}) "
    r"= W^{\{k\}}_{T_{j_km_k}T_{j'_km'_k}}/\sqrt{2}^{N-1}",
    "The first factor on the right should carry no primes, as it does later in the proof. The "
    "theorem stands.",
    _SEVERAL,
)
def proof_primed_factor(s: Notation, corrected: bool) -> Comparisons:
    single = s.with_spins(1)
    for k, a, b in product(s.spins, s.indices, s.indices):
        local = single.T(1, *(a if corrected else b)) * single.T(1, *b)
        yield equal(
            s.W(s.T(k, *a) * s.T(k, *b)),
            _embedded_W(s, k, local) / ROOT_2 ** (s.N - 1),
            k=k,
            unprimed=a,
            primed=b,
        )


@claim(
    "Sec. 3.4, proof of Theorem 6",
    "The expansion of the first function",
    r"W_A = \sum a_{jm}\sqrt{2}^{N(N-1)}Y^{\{1\}}_{j_1m_1}\ast\cdots\ast Y^{\{N\}}_{j_Nm_N}",
    TWO_SPINS,
)
def proof_first_function(s: Notation) -> Comparisons:
    A = s.arbitrary("a")
    terms = ((dagger(s.tensor_T(*b)) * A).trace() * s.prestar(*_functions(s, b)) for b in s.basis())
    yield equal(s.W(A), ROOT_2 ** (s.N * (s.N - 1)) * sum(terms))


@erratum(
    "Sec. 3.4, proof of Theorem 6",
    "The expansion of the second function",
    r"W_B = \sum_{j'm'}b_{j'm'}"
    r"\sqrt{2}^{N(N-1)}Y^{\{1\}}_{j_1m_1}\ast\cdots\ast Y^{\{N\}}_{j_Nm_N}",
    r"W_B = \sum_{j'm'}b_{j'm'}"
    r"\sqrt{2}^{N(N-1)}Y^{\{1\}}_{j'_1m'_1}\ast\cdots\ast Y^{\{N\}}_{j'_Nm'_N}",
    "The harmonics should carry the primed indices over which the sum runs, as they do in the "
    "next line. The theorem stands. In the counterexample, B is the basis operator with the "
    "primed indices.",
    TWO_SPINS,
)
def proof_second_function(s: Notation, corrected: bool) -> Comparisons:
    unprimed = ((0, 0),) * s.N
    for primed in s.basis():
        chain = s.prestar(*_functions(s, primed if corrected else unprimed))
        yield equal(
            s.W(s.tensor_T(*primed)),
            ROOT_2 ** (s.N * (s.N - 1)) * chain,
            unprimed=unprimed,
            primed=primed,
        )


@claim(
    "Sec. 3.4, proof of Theorem 6",
    "The chain of prestar products regroups by spin",
    r"C = \mathcal{P}(Y^{\{1\}}\ast\cdots\ast Y^{\{N\}}\ast Y'^{\{1\}}\ast\cdots\ast Y'^{\{N\}}) "
    r"= [\mathcal{P}^{\{1\}}(Y^{\{1\}}\ast Y'^{\{1\}})]\ast\cdots "
    r"= W^{\{1\}}_{TT'}/\sqrt{2}^{N-1}\ast\cdots",
    _SEVERAL,
    scope="Sample pairs of basis operators.",
)
def proof_regroups_functions(s: Notation) -> Comparisons:
    for first, second, local in _local_products(s):
        f, g = _functions(s, first), _functions(s, second)
        yield equal(s.prestar(f[0], g[1]), s.prestar(g[1], f[0]))
        yield equal(
            s.P(s.prestar(*f, *g)),
            s.prestar(*(s.P(s.prestar(f[k - 1], g[k - 1]), k) for k in s.spins)),
            s.prestar(*(_embedded_W(s, k, local[k - 1]) / ROOT_2 ** (s.N - 1) for k in s.spins)),
            s.W(prod(s.embedded(k, local[k - 1]) / ROOT_2 ** (s.N - 1) for k in s.spins)),
            first=first,
            second=second,
        )


@erratum(
    "Sec. 3.4, Eq. ArbitraryNStarProduct",
    "The prestar product by the number of brackets",
    r"\prod_k(a+b_k) = \sum_l a^{N-l}\sum_{k_1,\ldots,k_l\ \text{distinct}}b_{k_1}\cdots b_{k_l}",
    r"\prod_k(a+b_k) = \sum_l a^{N-l}\sum_{k_1<\cdots<k_l}b_{k_1}\cdots b_{k_l}",
    "The printed condition only asks that the indices differ, which counts each set of l spins l! "
    "times. The terms written out below it, and their count, show that subsets are meant.",
    systems("1/2", 2, 3, 4),
)
def prestar_sum_over_spins(s: Notation, corrected: bool) -> Comparisons:
    for A, B in (_all_spins(s), (s.arbitrary("a"), s.arbitrary("b"))):
        terms = (
            ROOT_2PI ** (s.N - l)
            * (-I / 2) ** l
            * s.brackets(s.W(A), s.W(B), l, ordered=not corrected)
            for l in range(s.N + 1)
        )
        yield equal(s.W(A * B), s.P(sum(terms)), A=A, B=B)


@claim(
    "Sec. 3.4, after Eq. ArbitraryNStarProduct",
    "The terms written out, and their number",
    r"\prod_k(a+b_k) = a^N + a^{N-1}(b_1+\cdots+b_N) + a^{N-2}(b_1b_2+\cdots+b_{N-1}b_N) "
    r"+ \cdots, \quad \sum_l\binom{N}{l} = 2^N",
    (),
    scope="N up to 8.",
)
def prestar_terms_written_out(s: Notation) -> Comparisons:
    a = symbol("a")
    for N in range(1, 9):
        b = [symbol(f"b{k}") for k in range(N)]
        whole = prod(a + each for each in b)
        yield equal(
            whole,
            total(
                a ** (N - l) * prod([ONE, *some])
                for l in range(N + 1)
                for some in combinations(b, l)
            ),
        )
        yield equal(len(terms_of(whole)), sum(comb(N, l) for l in range(N + 1)), 2**N)


@claim(
    "Sec. 3.4, before Result 4",
    "Even numbers of brackets cancel in the star commutator",
    r"W_A\,p_{k_1}\cdots p_{k_l}\,W_B = (-1)^l\,W_B\,p_{k_1}\cdots p_{k_l}\,W_A",
    THREE_SPINS,
)
def even_brackets_cancel(s: Notation) -> Comparisons:
    f, g = s.W(s.arbitrary("a")), s.W(s.arbitrary("b"))
    for l in range(s.N + 1):
        yield equal(s.brackets(f, g, l), (-1) ** l * s.brackets(g, f, l))


@erratum(
    "Sec. 3.4, Result 4, Eq. fullequationofmotion",
    "The equation of motion of N spins 1/2",
    r"i\,\partial_tW_\rho "
    r"= 2W_{\mathbb{1}}^{-1}\mathcal{P}[W_H\sum_{l\ \text{odd}}c^l\sum_{k_1,\ldots,k_l\ "
    r"\text{distinct}}p_{k_1}\cdots p_{k_l}W_\rho]",
    r"i\,\partial_tW_\rho "
    r"= 2W_{\mathbb{1}}^{-1}\mathcal{P}[W_H\sum_{l\ "
    r"\text{odd}}c^l\sum_{k_1<\cdots<k_l}p_{k_1}\cdots p_{k_l}W_\rho]",
    "As in the prestar product, the inner sum must run over subsets; over ordered tuples the "
    "triple bracket counts six times. The terms written out in Result 4, and Corollary 4, are "
    "right.",
    UP_TO_FOUR,
)
def many_spin_equation_of_motion(s: Notation, corrected: bool) -> Comparisons:
    for H, rho in (_all_spins(s), (s.arbitrary("a"), s.arbitrary("b"))):
        terms = (
            _C**l * s.brackets(s.W(H), s.W(rho), l, ordered=not corrected)
            for l in range(1, s.N + 1, 2)
        )
        yield equal(I * s.W(s.rate(H, rho)), 2 * ROOT_2PI**s.N * s.P(sum(terms)), H=H, rho=rho)


@claim(
    "Sec. 3.4, Result 4",
    "The first two terms of the equation of motion, which are all for three or four spins",
    r"i\,\partial_tW_\rho "
    r"= 2W_{\mathbb{1}}^{-1}\mathcal{P}[c\,W_H(p_1+\cdots+p_N)W_\rho "
    r"+ c^3W_H(p_1p_2p_3+\cdots)W_\rho + \cdots], \quad c = -i/\sqrt{8\pi}",
    systems("1/2", 3, 4),
)
def equation_of_motion_written_out(s: Notation) -> Comparisons:
    H, rho = s.arbitrary("c"), s.arbitrary("d")
    first, third = (s.brackets(s.W(H), s.W(rho), l) for l in (1, 3))
    yield equal(I * s.W(s.rate(H, rho)), 2 * ROOT_2PI**s.N * s.P(_C * first + _C**3 * third))


@claim(
    "Sec. 3.4, after Result 4",
    "The classical terms grow linearly in number, and the corrections exponentially",
    r"\binom{N}{1} = N, \quad \sum_{l = 3, 5, \ldots}\binom{N}{l} = 2^{N-1} - N",
    (),
    scope="N from 3 to 12.",
)
def number_of_corrections(s: Notation) -> Comparisons:
    for N in range(3, 13):
        classical, *corrections = (len(list(combinations(range(N), l))) for l in range(1, N + 1, 2))
        yield equal((classical, sum(corrections)), (N, 2 ** (N - 1) - N))


@claim(
    "Sec. 3.4, after Result 4",
    "The first-order approximation, which is exact for a Hamiltonian on two spins",
    r"\partial_tW_\rho \approx "
    r"-W_{\mathbb{1}}^{-1}/\sqrt{2\pi}\;\mathcal{P}[W_H(p_1+\cdots+p_N)W_\rho]",
    systems("1/2", 2, 3, 4),
)
def first_order_approximation(s: Notation) -> Comparisons:
    H, rho = s.I("1z", "2x") + s.I("2y"), s.arbitrary("b")
    yield equal(
        s.W(s.rate(H, rho)), -(ROOT_2PI**s.N) / ROOT_2PI * s.P(s.brackets(s.W(H), s.W(rho), 1))
    )
