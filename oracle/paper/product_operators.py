"""Section 3.1: product operators and tensor products."""

from itertools import combinations, product

from oracle.coupling.clebsch_gordan import clebsch_gordan
from oracle.exact.scalar import ZERO, I, Scalar, sqrt
from oracle.operators.tensors import tensor_matrix
from oracle.paper.claim import ANY_J, COUPLED, Comparisons, claim, equal, erratum, systems
from oracle.paper.notation import Notation, commutator, prod
from oracle.paper.phases import dagger
from oracle.paper.routes import Matrices

GROUP = "Section 3.1: product operators"


@claim(
    "Table 4",
    "Linear, bilinear, M-linear and N-linear operators as tensor products",
    r"\sqrt{2J+1}^{N(M-1)}\prod_{k\in K}T^{\{k\}}_{j_km_k} = \bigotimes_k A_k, \quad M = |K|",
    COUPLED,
    scope="Every subset K, rank 0 included.",
)
def table_product_operators(s: Notation) -> Comparisons:
    for count in s.spins:
        for chosen, pairs in product(
            combinations(s.spins, count), product(s.indices, repeat=count)
        ):
            placed = dict(zip(chosen, pairs, strict=True))
            left = sqrt(s.size) ** (s.N * (count - 1)) * prod(s.T(k, *placed[k]) for k in chosen)
            yield equal(left, s.tensor_T(*(placed.get(k, (0, 0)) for k in s.spins)))


@claim(
    "Sec. 3.1",
    "The entries of a tensor operator, in two forms",
    r"[T_{jm}]_{m_1m_2} = \sqrt{\frac{2j+1}{2J+1}}C^{Jm_1}_{Jm_2,jm} "
    r"= (-1)^{J-m_2}C^{jm}_{Jm_1J,-m_2}",
    ANY_J,
    routes=(Matrices,),
)
def tensor_operator_entries(s: Notation) -> Comparisons:
    for (j, m), row, column in product(s.indices, range(s.size), range(s.size)):
        m1, m2 = s.J - row, s.J - column
        yield equal(
            tensor_matrix(s.size, j, m).entries.get((row, column), ZERO),
            sqrt(Scalar(2 * j + 1) / s.size) * clebsch_gordan(s.J, m2, j, m, s.J, m1),
            (-1) ** column * clebsch_gordan(s.J, m1, s.J, -m2, j, m),
            j=j,
            m=m,
            m1=m1,
            m2=m2,
        )


@claim(
    "Sec. 3.1, Eq. Eq:embedded",
    "The identity is a multiple of the tensor operator of rank 0",
    r"\mathbb{1}_{2J+1} = \sqrt{2J+1}\,T_{00}",
    ANY_J,
)
def identity_as_tensor_operator(s: Notation) -> Comparisons:
    yield equal(s.one, sqrt(s.size) * s.T(1, 0, 0))


@claim(
    "Sec. 3.1",
    "Products, adjoints and traces of tensor products",
    r"(A_1\cdots A_N)\otimes(B_1\cdots B_N) = (A_1\otimes B_1)\cdots(A_N\otimes B_N), \quad "
    r"(\otimes_k A_k)^\dagger = \otimes_k A_k^\dagger, \quad "
    r"\mathrm{tr}(\otimes_k A_k) = \prod_k\mathrm{tr}A_k",
    systems("1/2", 2, 3),
    scope="Factors with free coefficients; three factors with fixed ones.",
)
def tensor_product_rules(s: Notation) -> Comparisons:
    single, pair = s.with_spins(1), s.with_spins(2)
    if s.N == 2:
        A, B = ([single.arbitrary(name) for name in names] for names in ("ab", "cd"))
    else:
        A, B = ([single.matrix([[k, I + n], [k * n, 2 - I]]) for k in s.spins] for n in (1, 2))
    yield equal(pair.tensor(prod(A), prod(B)), prod(map(pair.tensor, A, B)))
    yield equal(dagger(s.tensor(*A)), s.tensor(*map(dagger, A)))
    yield equal(s.tensor(*A).trace(), prod(each.trace() for each in A))


@erratum(
    "Sec. 3.1, Lemma 1(a)",
    "The orthonormality of embedded operators",
    r"\mathrm{tr}[(T^{\{k_1\}}_{j_1m_1})^\dagger T^{\{k_2\}}_{j_2m_2}] "
    r"= \delta_{k_1k_2}\delta_{j_1j_2}\delta_{m_1m_2}",
    r"\mathrm{tr}[(T^{\{k_1\}}_{j_1m_1})^\dagger T^{\{k_2\}}_{j_2m_2}] "
    r"= (\delta_{k_1k_2} + (1-\delta_{k_1k_2})\delta_{j_10})\delta_{j_1j_2}\delta_{m_1m_2}",
    "At rank 0 the embedded operator is the same multiple of the identity for every spin, so two "
    "of them are not orthogonal. The lemma holds if either rank is positive.",
    COUPLED,
)
def embedded_orthonormality(s: Notation, corrected: bool) -> Comparisons:
    for k1, k2, a, b in product(s.spins, s.spins, s.indices, s.indices):
        same = a == b and (k1 == k2 or (corrected and a == (0, 0)))
        yield equal(
            (dagger(s.T(k1, *a)) * s.T(k2, *b)).trace(),
            int(same),
            k1=k1,
            k2=k2,
            j1=a[0],
            m1=a[1],
            j2=b[0],
            m2=b[1],
        )


@claim(
    "Sec. 3.1, Lemma 1(b)",
    "The commutator of embedded operators",
    r"[T^{\{k_1\}}_{j_1m_1},T^{\{k_2\}}_{j_2m_2}] "
    r"= \delta_{k_1k_2}([T_{j_1m_1},T_{j_2m_2}])^{\{k_1\}}/\sqrt{2J+1}^{N-1}",
    COUPLED,
)
def embedded_commutator(s: Notation) -> Comparisons:
    A, B = (s.with_spins(1).arbitrary(name) for name in "ab")
    for k1, k2 in product(s.spins, repeat=2):
        expected = int(k1 == k2) * s.embedded(k1, commutator(A, B)) / sqrt(s.size) ** (s.N - 1)
        yield equal(commutator(s.embedded(k1, A), s.embedded(k2, B)), expected, k1=k1, k2=k2)


@claim(
    "Sec. 3.1, Lemma 1(c); Sec. 3.4",
    "The product of operators embedded on one spin",
    r"T^{\{k\}}_{j_1m_1}T^{\{k\}}_{j_2m_2} = (T_{j_1m_1}T_{j_2m_2})^{\{k\}}/\sqrt{2J+1}^{N-1}",
    COUPLED,
)
def embedded_product(s: Notation) -> Comparisons:
    A, B = (s.with_spins(1).arbitrary(name) for name in "ab")
    for k in s.spins:
        yield equal(
            s.embedded(k, A) * s.embedded(k, B), s.embedded(k, A * B) / sqrt(s.size) ** (s.N - 1)
        )


@claim(
    "Sec. 3.1, Lemma 2; Appendix A",
    "The normalised product operators are an orthonormal basis",
    r"A = \sum a_{j_1m_1\ldots j_Nm_N}"
    r"\sqrt{2J+1}^{N(N-1)}T^{\{1\}}_{j_1m_1}\cdots T^{\{N\}}_{j_Nm_N}",
    COUPLED,
)
def product_basis(s: Notation) -> Comparisons:
    scale = sqrt(s.size) ** (s.N * (s.N - 1))
    basis = [scale * prod(s.T(k, *pair) for k, pair in enumerate(pairs, 1)) for pairs in s.basis()]
    A = s.arbitrary("a")
    yield equal(len(basis), s.system.dimension**2)
    yield equal(*((dagger(each) * each).trace() for each in basis), 1)
    yield equal(A, sum((dagger(each) * A).trace() * each for each in basis))
