"""Section 3.5: two and three spins, the scalar product, and natural Hamiltonians."""

from itertools import combinations, product
from math import comb, perm
from typing import Any

from oracle.exact.scalar import PI, I, sqrt
from oracle.paper.claim import THREE_SPINS, TWO_SPINS, Comparisons, claim, equal, systems, vanishes
from oracle.paper.expansions import N_J
from oracle.paper.notation import (
    ROOT_2,
    ROOT_2PI,
    ROOT_4PI,
    Notation,
    R,
    commutator,
    dot,
    prod,
)
from oracle.paper.phases import conjugate, cos, dagger, exp_i, in_angles, partial, sin

GROUP = "Section 3.5: two spins, three spins and natural Hamiltonians"

# Sign, then the derivatives of the left function and of the right one.
_TRIPLE_BRACKET = (
    (+1, "phi1 phi2 phi3", "theta1 theta2 theta3"),
    (-1, "phi2 phi3 theta1", "phi1 theta2 theta3"),
    (-1, "phi1 phi3 theta2", "phi2 theta1 theta3"),
    (-1, "phi1 phi2 theta3", "phi3 theta1 theta2"),
    (+1, "phi1 theta2 theta3", "phi2 phi3 theta1"),
    (+1, "phi2 theta1 theta3", "phi1 phi3 theta2"),
    (+1, "phi3 theta1 theta2", "phi1 phi2 theta3"),
    (-1, "theta1 theta2 theta3", "phi1 phi2 phi3"),
)


def legendre(j: int, order: int, x: Any) -> Any:
    """The derivative of this order of the Legendre polynomial."""
    return sum(
        x ** (j - 2 * k - order)
        * ((-1) ** k * comb(j, k) * comb(2 * j - 2 * k, j) * perm(j - 2 * k, order))
        / 2**j
        for k in range((j - order) // 2 + 1)
    )


@claim(
    "Sec. 3.5.1, Corollary 1",
    "The star product of two spins",
    r"\ast = 2\pi - i\sqrt{\pi/2}(\{\cdot,\cdot\}^{\{1\}} + \{\cdot,\cdot\}^{\{2\}}) "
    r"- \{\cdot,\cdot\}^{\{1\}}\{\cdot,\cdot\}^{\{2\}}/4",
    TWO_SPINS,
)
def two_spin_star_product(s: Notation) -> Comparisons:
    A, B = s.arbitrary("a"), s.arbitrary("b")
    f, g = s.W(A), s.W(B)
    prestar = 2 * PI * f * g - I * sqrt(PI / 2) * s.brackets(f, g, 1) - s.bracket(f, g, 1, 2) / 4
    yield equal(s.W(A * B), s.P(s.P(prestar, 1), 2))


@claim(
    "Sec. 3.5.1",
    "The star commutator of two spins",
    r"[W_A,W_B]_\star = -i\sqrt{2\pi}\mathcal{P}^{\{1,2\}}(\{W_A,W_B\}^{\{1\}} "
    r"+ \{W_A,W_B\}^{\{2\}})",
    TWO_SPINS,
)
def two_spin_star_commutator(s: Notation) -> Comparisons:
    A, B = s.arbitrary("a"), s.arbitrary("b")
    yield equal(s.W(commutator(A, B)), -I * ROOT_2PI * s.P(s.brackets(s.W(A), s.W(B), 1)))


@claim(
    "Sec. 3.5.2, Corollary 3",
    "The star product of three spins",
    r"W_A\star W_B = \mathcal{P}^{\{3\}}\mathcal{P}^{\{2\}}\mathcal{P}^{\{1\}}"
    r"(W_A\prod_{k=1}^3(\sqrt{2\pi} - \frac{i}{2}\{\cdot,\cdot\}^{\{k\}})W_B)",
    THREE_SPINS,
)
def three_spin_star_product(s: Notation) -> Comparisons:
    A, B = s.arbitrary("e"), s.arbitrary("f")
    yield equal(s.W(A * B), s.P(s.P(s.P(s.prestar(s.W(A), s.W(B)), 1), 2), 3))


@claim(
    "Sec. 3.5.2",
    "Linear, bilinear and trilinear operators of three spins",
    r"\mathcal{W}(T^{\{1\}}) = Y/(4\pi), \quad "
    r"\mathcal{W}(\sqrt{2}^3T^{\{k\}}T^{\{l\}}) = YY/\sqrt{4\pi}, \quad "
    r"\mathcal{W}(\sqrt{2}^6T^{\{1\}}T^{\{2\}}T^{\{3\}}) = YYY",
    THREE_SPINS,
)
def three_spin_transforms(s: Notation) -> Comparisons:
    for a in s.indices:
        yield equal(s.W(s.T(1, *a)), s.Y(1, *a) / (4 * PI))
    for (k, l), a, b in product(combinations(s.spins, 2), s.indices, s.indices):
        yield equal(s.W(ROOT_2**3 * s.T(k, *a) * s.T(l, *b)), s.Y(k, *a) * s.Y(l, *b) / ROOT_4PI)
    for a, b, c in s.basis():
        yield equal(s.W(ROOT_2**6 * s.T(1, *a) * s.T(2, *b) * s.T(3, *c)), s.product_Y(a, b, c))


@claim(
    "Sec. 3.5.2, Eq. threespinstarcommutator",
    "The star commutator of three spins",
    r"[W_A,W_B]_\star = -2\pi i\,\mathcal{P}\sum_k\{W_A,W_B\}^{\{k\}} "
    r"+ \frac{i}{4}\mathcal{P}\,W_A\,p_1p_2p_3\,W_B",
    THREE_SPINS,
)
def three_spin_star_commutator(s: Notation) -> Comparisons:
    A, B = s.arbitrary("a"), s.arbitrary("b")
    f, g = s.W(A), s.W(B)
    yield equal(
        s.W(commutator(A, B)),
        -2 * PI * I * s.P(s.brackets(f, g, 1)) + I / 4 * s.P(s.bracket(f, g, 1, 2, 3)),
    )


@claim(
    "Sec. 3.5.2, Corollary 4",
    "The equation of motion of three spins",
    r"\partial_tW_\rho = 2\pi\mathcal{P}\sum_k\{W_\rho,W_H\}^{\{k\}} "
    r"- \frac{1}{4}\mathcal{P}\,W_\rho\,p_1p_2p_3\,W_H",
    THREE_SPINS,
)
def three_spin_equation_of_motion(s: Notation) -> Comparisons:
    H, rho = s.arbitrary("a"), s.arbitrary("b")
    f, h = s.W(rho), s.W(H)
    yield equal(
        s.W(s.rate(H, rho)), 2 * PI * s.P(s.brackets(f, h, 1)) - s.P(s.bracket(f, h, 1, 2, 3)) / 4
    )


@claim(
    "Sec. 3.5.2, Corollary 4",
    "The triple bracket sees only trilinear functions",
    r"f\,p_1p_2p_3\,g = 0 \text{ if some } j_k = 0 \text{ in } f",
    THREE_SPINS,
)
def triple_bracket_is_trilinear(s: Notation) -> Comparisons:
    g = s.W(s.arbitrary("a"))
    trilinear = s.bracket(prod(sum(s.r(k)) for k in s.spins), g, 1, 2, 3)
    for pairs in s.basis():
        if (0, 0) in pairs:
            yield vanishes(s.bracket(s.product_Y(*pairs), g, 1, 2, 3), unlike=trilinear)


@claim(
    "Sec. 3.5.2, Corollary 4",
    "The eight terms of the triple bracket in angles",
    r"f\,p_1p_2p_3\,g = (\partial^3_{\phi_1\phi_2\phi_3}f\,\partial^3_{\theta_1\theta_2\theta_3}g "
    r"- \partial^3_{\phi_2\phi_3\theta_1}f\,\partial^3_{\phi_1\theta_2\theta_3}g - \cdots "
    r"- \partial^3_{\theta_1\theta_2\theta_3}f\,\partial^3_{\phi_1\phi_2\phi_3}g)"
    r"/(R^3\sin\theta_1\sin\theta_2\sin\theta_3)",
    THREE_SPINS,
)
def triple_bracket_in_angles(s: Notation) -> Comparisons:
    # The added products make every one of the eight terms count.
    F = s.W(s.arbitrary("a")) + s.product_Y((1, 1), (1, -1), (1, 1))
    G = s.W(s.arbitrary("b")) + s.product_Y((1, -1), (1, 1), (1, -1))
    f, g = in_angles(F), in_angles(G)
    printed = sum(
        sign * partial(f, *left.split()) * partial(g, *right.split())
        for sign, left, right in _TRIPLE_BRACKET
    )
    yield equal(
        in_angles(s.bracket(F, G, 1, 2, 3)) * prod(R * sin(f"theta{k}") for k in s.spins), printed
    )


@claim(
    "Sec. 3.5.3, Eq. vector",
    "The scalar product of two spins in tensor operators",
    r"I_1\cdot I_2 = \sum_mT_{1m}\otimes T^\dagger_{1m}/2",
    TWO_SPINS + systems(1, 2) + systems("3/2", 2),
    reading="For other J, which the text leaves to a footnote, the 2 becomes 2 N_J².",
)
def scalar_product_operator(s: Notation) -> Comparisons:
    tensors = [s.with_spins(1).T(1, 1, m) for m in (-1, 0, 1)]
    yield equal(
        dot(s.vector(1), s.vector(2)),
        sum(s.tensor(T, dagger(T)) for T in tensors) / (2 * N_J(s) ** 2),
    )


@claim(
    "Sec. 3.5.3, Eq. VecOpWF; Sec. 4.1.2",
    "The Wigner function of the scalar product",
    r"\mathcal{W}(I_1\cdot I_2) = \sum_mY_{1m}(\theta_1,\phi_1)Y^*_{1m}(\theta_2,\phi_2)/2 "
    r"= R^2\,r_1\cdot r_2 "
    r"= R^2[\cos\theta_1\cos\theta_2 + \sin\theta_1\sin\theta_2\cos(\phi_1-\phi_2)]",
    TWO_SPINS,
)
def scalar_product_function(s: Notation) -> Comparisons:
    W = s.W(dot(s.vector(1), s.vector(2)))
    yield equal(
        W,
        sum(s.Y(1, 1, m) * conjugate(s.Y(2, 1, m)) for m in (-1, 0, 1)) / 2,
        R**2 * dot(s.r(1), s.r(2)),
    )
    difference = exp_i("phi1") / exp_i("phi2")
    yield equal(
        in_angles(W),
        R**2
        * (
            cos("theta1") * cos("theta2")
            + sin("theta1") * sin("theta2") * (difference + 1 / difference) / 2
        ),
    )


@claim(
    "Sec. 3.5.3, Eq. additionTH",
    "The addition theorem",
    r"P_j(\cos\gamma) = \frac{4\pi}{2j+1}\sum_mY_{jm}(\theta_1,\phi_1)Y^*_{jm}(\theta_2,\phi_2)",
    TWO_SPINS,
    scope="Ranks up to 4.",
)
def addition_theorem(s: Notation) -> Comparisons:
    for j in range(5):
        harmonics = sum(s.Y(1, j, m) * conjugate(s.Y(2, j, m)) for m in range(-j, j + 1))
        yield equal(legendre(j, 0, dot(s.r(1), s.r(2))), 4 * PI / (2 * j + 1) * harmonics)


@claim(
    "Sec. 3.5.3",
    "Two values of that Wigner function",
    r"W((0,0,1),(1,0,0)) = 0, \quad W((1,1,0)/\sqrt{2},(0,1,1)/\sqrt{2}) = R^2/2",
    TWO_SPINS,
)
def scalar_product_values(s: Notation) -> Comparisons:
    W = s.W(dot(s.vector(1), s.vector(2)))
    yield vanishes(W(0, 0, PI / 2, 0), unlike=W(0, 0, 0, 0))
    yield equal(W(PI / 2, PI / 4, PI / 4, PI / 2), R**2 / 2)


@claim(
    "Sec. 3.5.4, Corollary 5",
    "Natural Hamiltonians need only single brackets",
    r"H = \sum aT^{\{k\}} + \sum_{k_1\neq k_2}bT^{\{k_1\}}T^{\{k_2\}}, \quad "
    r"\partial_tW_\rho = \sqrt{2\pi}^{N-1}\mathcal{P}\sum_k\{W_\rho,W_H\}^{\{k\}}",
    systems("1/2", 2, 3, 4),
    scope="One Hamiltonian with every kind of term.",
    reading="The sum meets each pair of spins twice, which the free coefficients absorb.",
)
def natural_hamiltonians(s: Notation) -> Comparisons:
    factors = [(k, a) for k in s.spins for a in s.indices]
    H = sum((n + 1) * s.T(k, *a) for n, (k, a) in enumerate(factors))
    H += sum(
        (n * n % 11 + 1) * s.T(k, *a) * s.T(l, *b)
        for n, ((k, a), (l, b)) in enumerate(product(factors, repeat=2))
        if k != l
    )
    rho = s.arbitrary("b")
    yield equal(s.W(s.rate(H, rho)), ROOT_2PI ** (s.N - 1) * s.P(s.brackets(s.W(rho), s.W(H), 1)))
