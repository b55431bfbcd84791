"""Section 3.2: the kernel and the Wigner transform."""

from itertools import product
from typing import Any

from oracle.exact.scalar import I, sqrt
from oracle.paper.claim import ANY_J, COUPLED, Comparisons, claim, equal, systems
from oracle.paper.notation import ROOT_4PI, Notation, indices, prod
from oracle.paper.phases import conjugate, dagger, in_angles

GROUP = "Section 3.2: the Wigner transform"


def kernel(s: Notation) -> list[tuple[Any, Any]]:
    """The terms of the kernel, each a function and an operator."""
    return [(conjugate(s.product_Y(*pairs)), s.tensor_T(*pairs)) for pairs in s.basis()]


def kernel_in_angles(s: Notation) -> Any:
    return sum(in_angles(f) * T for f, T in kernel(s))


def _transform(s: Notation, operator: Any) -> Any:
    return sum(f * (T * operator).trace() for f, T in kernel(s))


def _inverse(s: Notation, function: Any) -> Any:
    return sum(T * (f * function).integral() for f, T in kernel(s))


@claim(
    "Sec. 3.2.1, Eq. SingleKernelDefinition and footnote",
    "The kernel is Hermitian",
    r"\Delta_J = \sum_{jm}Y^*_{jm}T_{jm} = \sum_{jm}Y^*_{j,-m}T_{j,-m} "
    r"= \sum_{jm}Y_{jm}T^\dagger_{jm} = \Delta_J^\dagger",
    ANY_J,
)
def kernel_is_hermitian(s: Notation) -> Comparisons:
    delta = kernel_in_angles(s)
    yield equal(
        delta,
        sum(conjugate(in_angles(s.Y(1, j, -m))) * s.T(1, j, -m) for j, m in s.indices),
        sum(in_angles(s.Y(1, j, m)) * dagger(s.T(1, j, m)) for j, m in s.indices),
        dagger(delta),
    )


@claim(
    "Sec. 3.2.1, Eq. TOrtRelat; Appendix A",
    "Tensor operators are orthonormal",
    r"\mathrm{tr}(T^\dagger_{j_1m_1}T_{j_2m_2}) = \delta_{j_1j_2}\delta_{m_1m_2}",
    ANY_J,
)
def tensor_orthonormality(s: Notation) -> Comparisons:
    for a, b in product(s.indices, repeat=2):
        yield equal((dagger(s.T(1, *a)) * s.T(1, *b)).trace(), int(a == b), first=a, second=b)


@claim(
    "Sec. 3.2.1, Eq. OrtRelat",
    "Spherical harmonics are orthonormal",
    r"\int Y^*_{j_1m_1}Y_{j_2m_2}\,d\Omega = \delta_{j_1j_2}\delta_{m_1m_2}",
    (),
    scope="Ranks up to 4.",
)
def harmonic_orthonormality(s: Notation) -> Comparisons:
    for a, b in product(indices(4), repeat=2):
        yield equal((conjugate(s.Y(1, *a)) * s.Y(1, *b)).integral(), int(a == b), first=a, second=b)


@claim(
    "Sec. 3.2.1, Eqs. WignerTransform and TensorOpSphHarm",
    "A tensor operator becomes a harmonic",
    r"\mathcal{W}(T_{jm}) = \mathrm{tr}[\Delta_J T_{jm}] = Y_{jm}",
    ANY_J,
)
def transform_of_tensor_operator(s: Notation) -> Comparisons:
    delta = kernel_in_angles(s)
    for j, m in s.indices:
        T = s.T(1, j, m)
        yield equal(in_angles(s.W(T)), (delta * T).trace(), in_angles(s.Y(1, j, m)))


@claim(
    "Sec. 3.2, Eqs. inverseWigner and eq_inv_Wig_multiple",
    "The inverse transform, on one sphere and on several",
    r"A = \int\Delta_J W_A\,d\Omega, \quad \mathcal{W}^{-1}(Y^{\{k\}}_{jm}) = T^{\{k\}}_{jm}",
    ANY_J + COUPLED,
)
def inverse_transform(s: Notation) -> Comparisons:
    A = s.arbitrary("a")
    yield equal(_inverse(s, s.W(A)), A)
    yield equal(_inverse(s, s.embedded_Y(s.N, 1, -1)), s.T(s.N, 1, -1))


@claim(
    "Sec. 3.2.2, Result 1",
    "The kernel of coupled spins, and the transform that it defines",
    r"\Delta^{\{1\ldots N\}}_J = \bigotimes_k\Delta_J(\theta_k,\phi_k) "
    r"= \sum\sqrt{2J+1}^{N(N-1)}T^{\{1\}}_{j_1m_1}\cdots T^{\{N\}}_{j_Nm_N}\prod_k Y^*_{j_km_k}, "
    r"\quad W_A = \mathrm{tr}(\Delta^{\{1\ldots N\}}_J A)",
    COUPLED,
)
def coupled_kernel(s: Notation) -> Comparisons:
    single, A = s.with_spins(1), s.arbitrary("a")
    factors = [[(conjugate(in_angles(s.Y(k, *a))), a) for a in s.indices] for k in s.spins]
    tensor = s.tensor(*(sum(f * single.T(1, *a) for f, a in each) for each in factors))
    embedded = prod(sum(f * s.T(k, *a) for f, a in each) for k, each in enumerate(factors, 1))
    yield equal(tensor, kernel_in_angles(s), sqrt(s.size) ** (s.N * (s.N - 1)) * embedded)
    yield equal(s.W(A), _transform(s, A))


@claim(
    "Sec. 3.2.2, Eq. NSpinSpH",
    "The Wigner function of an embedded operator",
    r"\mathcal{W}(T^{\{k\}}_{jm}) = Y_{00}\cdots Y_{jm}(\theta_k,\phi_k)\cdots Y_{00} "
    r"= Y_{jm}(\theta_k,\phi_k)/\sqrt{4\pi}^{N-1}",
    COUPLED,
)
def transform_of_embedded_operator(s: Notation) -> Comparisons:
    for k, a in product(s.spins, s.indices):
        factors = (a if spin == k else (0, 0) for spin in s.spins)
        yield equal(s.W(s.T(k, *a)), s.product_Y(*factors), s.Y(k, *a) / ROOT_4PI ** (s.N - 1))


@claim(
    "Sec. 3.2.2, Eq. tensorprodOpTransform",
    "The Wigner function of a basis operator",
    r"\mathcal{W}(\sqrt{2J+1}^{N(N-1)}T^{\{1\}}_{j_1m_1}\cdots T^{\{N\}}_{j_Nm_N}) "
    r"= Y_{j_1m_1}(\theta_1,\phi_1)\cdots Y_{j_Nm_N}(\theta_N,\phi_N)",
    COUPLED,
)
def transform_of_product_operator(s: Notation) -> Comparisons:
    for pairs in s.basis():
        embedded = sqrt(s.size) ** (s.N * (s.N - 1)) * prod(
            s.T(k, *a) for k, a in enumerate(pairs, 1)
        )
        yield equal(s.W(embedded), s.W(s.tensor_T(*pairs)), s.product_Y(*pairs))


@claim(
    "Sec. 3.2.3, Eq. MoyalEqDefinition",
    "The von Neumann equation as a star commutator",
    r"i\,\partial_t W_\rho = W_H\star W_\rho - W_\rho\star W_H",
    systems("1/2", 1, 3),
)
def moyal_equation(s: Notation) -> Comparisons:
    H, rho = s.arbitrary("a"), s.arbitrary("b")
    yield equal(I * s.W(s.rate(H, rho)), s.star_commutator(s.W(H), s.W(rho)))
