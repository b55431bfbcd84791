"""Section 2.2: two spins 1/2 under a scalar coupling, and the table of Wigner functions."""

from itertools import permutations, product
from typing import Any

from oracle.exact.scalar import ONE, PI, I, Scalar, sqrt, symbol
from oracle.paper.claim import (
    TWO_SPINS,
    UP_TO_FOUR,
    Comparisons,
    claim,
    equal,
    erratum,
    solves,
    systems,
    vanishes,
)
from oracle.paper.notation import (
    HALF,
    PI_NU,
    ROOT_2,
    ROOT_2PI,
    ROOT_4PI,
    Notation,
    R,
    commutator,
)
from oracle.paper.phases import COS, SIN, TURN, at, cos, d_dt, dagger, in_angles, partial, sin

GROUP = "Section 2.2: two coupled spins"

_SEVERAL = systems("1/2", 2, 3, 4)


def coupling(s: Notation) -> tuple[Any, Any, Any]:
    """The Hamiltonian, the in-phase operator A and the antiphase operator B."""
    return PI_NU * 2 * s.I("1z", "2z"), s.I("1x"), 2 * s.I("1y", "2z")


def _motion(s: Notation, f: Any, hamiltonian: Any) -> Any:
    return ROOT_2PI * s.P(s.brackets(f, hamiltonian, 1))


def _lambda(s: Notation) -> Scalar:
    return R / ROOT_2PI ** (s.N - 1)


@claim(
    "Sec. 2.2.1, Eqs. Ham_IIB1 and rho_IIB1",
    "Hamiltonian and state in embedded operators",
    r"T^{\{1\}}_{10} = T_{10}\otimes T_{00} = I_{1z}, \quad "
    r"H = \pi\nu 2 T^{\{1\}}_{10}T^{\{2\}}_{10}, \quad "
    r"I_{1x} = (T^{\{1\}}_{1,-1} - T^{\{1\}}_{11})/\sqrt{2}",
    TWO_SPINS,
)
def coupling_operators(s: Notation) -> Comparisons:
    (H, A, _), single = coupling(s), s.with_spins(1)
    yield equal(
        s.T(1, 1, 0), s.tensor_T((1, 0), (0, 0)), s.tensor(single.I("1z"), single.one), s.I("1z")
    )
    yield equal(s.T(2, 1, 0), s.tensor_T((0, 0), (1, 0)), s.I("2z"))
    yield equal(H, PI_NU * 2 * s.T(1, 1, 0) * s.T(2, 1, 0))
    yield equal(A, (s.T(1, 1, -1) - s.T(1, 1, 1)) / ROOT_2)


@claim(
    "Sec. 2.2.1",
    "The first commutator",
    r"[H,\rho(0)] = -\sqrt{2}\pi\nu(T^{\{1\}}_{1,-1} + T^{\{1\}}_{11})T^{\{2\}}_{10} "
    r"= i\pi\nu 2 I_{1y}I_{2z}",
    TWO_SPINS,
)
def coupling_commutator(s: Notation) -> Comparisons:
    H, A, B = coupling(s)
    yield equal(
        commutator(H, A),
        -ROOT_2 * PI_NU * (s.T(1, 1, -1) + s.T(1, 1, 1)) * s.T(2, 1, 0),
        I * PI_NU * B,
    )


@claim(
    "Sec. 2.2.1",
    "The second derivative is proportional to the state",
    r"\partial^2\rho(0)/\partial t^2 \propto \rho(t)",
    TWO_SPINS,
    reading="Both sides are taken at the same time, as in the footnote there; the factor is "
    "-(πν)².",
)
def coupling_second_derivative(s: Notation) -> Comparisons:
    H, A, B = coupling(s)
    rho = COS * A + SIN * B
    yield equal(s.rate(H, s.rate(H, rho)), -(PI_NU**2) * rho)


@claim(
    "Sec. 2.2.1",
    "Only four tensor operators appear in the state",
    r"\rho(t) \in \mathrm{span}(T^{\{1\}}_{1,\pm 1},\ T^{\{1\}}_{1,\pm 1}T^{\{2\}}_{10})",
    TWO_SPINS,
)
def coupling_four_operators(s: Notation) -> Comparisons:
    _, A, B = coupling(s)
    rho = COS * A + SIN * B
    four = [s.tensor_T((1, m), (j, 0)) for m in (-1, 1) for j in (0, 1)]
    yield equal(rho, sum((dagger(each) * rho).trace() * each for each in four))


@claim(
    "Sec. 2.2.1, footnote",
    "The double commutator, and the two commutators behind it",
    r"[H,[H,\rho(0)]] = \pi^2\nu^2\rho(0), \quad "
    r"[T^{\{1\}}_{10}T^{\{2\}}_{10}, T^{\{1\}}_{1,\pm 1}T^{\{2\}}_{10}] "
    r"= \pm T^{\{1\}}_{1,\pm 1}/4",
    TWO_SPINS,
)
def coupling_double_commutator(s: Notation) -> Comparisons:
    H, A, _ = coupling(s)
    yield equal(commutator(H, commutator(H, A)), PI_NU**2 * A)
    for m in (-1, 1):
        yield equal(
            commutator(s.T(1, 1, 0) * s.T(2, 1, 0), s.T(1, 1, m) * s.T(2, 1, 0)),
            m * s.T(1, 1, m) / 4,
        )


@erratum(
    "Sec. 2.2.1, Eq. ABdefinition",
    "The antiphase operator B in tensor operators",
    r"B = \sqrt{2}(T^{\{1\}}_{1,-1} + T^{\{1\}}_{11})T^{\{2\}}_{10} = 2I_{1y}I_{2z}",
    r"B = i\sqrt{2}(T^{\{1\}}_{1,-1} + T^{\{1\}}_{11})T^{\{2\}}_{10} = 2I_{1y}I_{2z}",
    "The middle expression lacks a factor i. The rest of the example uses the Cartesian form, and "
    "is unaffected.",
    TWO_SPINS,
)
def antiphase_operator(s: Notation, corrected: bool) -> Comparisons:
    factor = I * ROOT_2 if corrected else ROOT_2
    yield equal(factor * (s.T(1, 1, -1) + s.T(1, 1, 1)) * s.T(2, 1, 0), 2 * s.I("1y", "2z"))


@claim(
    "Secs. 2.2.1 and 2.2.2, footnotes",
    "The equations for the amplitudes, for operators and for functions",
    r"\partial_t[aA + bB] = \pi\nu[aB - bA], \quad \partial_t[aW_A + bW_B] = \pi\nu[aW_B - bW_A]",
    TWO_SPINS,
)
def coupling_amplitudes(s: Notation) -> Comparisons:
    (H, A, B), a, b = coupling(s), symbol("a"), symbol("b")
    yield equal(s.rate(H, a * A + b * B), PI_NU * (a * B - b * A))
    yield equal(_motion(s, a * s.W(A) + b * s.W(B), s.W(H)), PI_NU * (a * s.W(B) - b * s.W(A)))


@claim(
    "Sec. 2.2.1 and Fig. Figure2",
    "The evolving state, and its values at two times",
    r"\rho(t) = \cos(\pi\nu t)I_{1x} + \sin(\pi\nu t)2I_{1y}I_{2z}, \quad "
    r"\rho[1/(4\nu)] = (I_{1x} + 2I_{1y}I_{2z})/\sqrt{2}, \quad \rho[1/(2\nu)] = 2I_{1y}I_{2z}",
    TWO_SPINS,
)
def coupling_solution(s: Notation) -> Comparisons:
    H, A, B = coupling(s)
    rho = COS * A + SIN * B
    yield from solves(s, H, A, rho, PI_NU)
    yield equal(at(rho, degrees=45), (A + B) / ROOT_2)
    yield equal(at(rho, degrees=90), B)


@claim(
    "Sec. 2.2.1",
    "The signal is a doublet of equal lines, ν apart",
    r"\mathrm{tr}[I_{1+}\rho(t)] \propto \cos(\pi\nu t) "
    r"= (e^{2\pi i(\nu/2)t} + e^{-2\pi i(\nu/2)t})/2",
    TWO_SPINS,
)
def doublet(s: Notation) -> Comparisons:
    _, A, B = coupling(s)
    yield equal((s.I("1+") * (COS * A + SIN * B)).trace(), TURN / 2 + HALF / TURN)


@claim(
    "Table 3",
    "The identity and the projector on β",
    r"\mathcal{W}(\mathbb{1}) = 1/\sqrt{2\pi}^N, \quad "
    r"\mathcal{W}(I_{k\beta}) = 1/(2\sqrt{2\pi}^N) - \lambda\cos\theta_k, \quad "
    r"\lambda = R/\sqrt{2\pi}^{N-1}",
    UP_TO_FOUR,
)
def table_identity_and_projector(s: Notation) -> Comparisons:
    yield equal(s.W(s.one), 1 / ROOT_2PI**s.N)
    for k in s.spins:
        yield equal(s.W(s.I(f"{k}b")), 1 / (2 * ROOT_2PI**s.N) - _lambda(s) * s.r(k)[2])


@claim(
    "Table 3",
    "The linear Cartesian operators",
    r"\mathcal{W}(I_{kx}) = \lambda\sin\theta_k\cos\phi_k, \quad "
    r"\mathcal{W}(I_{ky}) = \lambda\sin\theta_k\sin\phi_k, \quad "
    r"\mathcal{W}(I_{kz}) = \lambda\cos\theta_k",
    UP_TO_FOUR,
)
def table_linear_operators(s: Notation) -> Comparisons:
    for k in s.spins:
        theta, phi = f"theta{k}", f"phi{k}"
        printed = sin(theta) * cos(phi), sin(theta) * sin(phi), cos(theta)
        for operator, angles in zip(s.vector(k), printed, strict=True):
            yield equal(in_angles(s.W(operator)), _lambda(s) * angles)


@claim(
    "Table 3",
    "The bilinear Cartesian operators, xx, xz and in general",
    r"\mathcal{W}(I_{kx}I_{lz}) = \sqrt{2\pi}^N\lambda^2\sin\theta_k\cos\phi_k\cos\theta_l, \quad "
    r"\mathcal{W}(I_{ka}I_{lb}) = \sqrt{2\pi}^N\mathcal{W}(I_{ka})\mathcal{W}(I_{lb})",
    _SEVERAL,
    reading="Bilinear means that k and l differ.",
)
def table_bilinear_operators(s: Notation) -> Comparisons:
    for k, l in permutations(s.spins, 2):
        for (A, a), (B, b) in product(
            zip(s.vector(k), s.r(k), strict=True), zip(s.vector(l), s.r(l), strict=True)
        ):
            yield equal(
                s.W(A * B), ROOT_2PI**s.N * _lambda(s) ** 2 * a * b, ROOT_2PI**s.N * s.W(A) * s.W(B)
            )


@claim(
    "Secs. 2.2.2 and 3.5.1",
    "Embedded operators of two spins, and their products",
    r"\mathcal{W}(T^{\{k\}}_{jm}) = Y_{jm}(\theta_k,\phi_k)/\sqrt{4\pi}, \quad "
    r"\mathcal{W}(T^{\{1\}}_{j_1m_1}T^{\{2\}}_{j_2m_2}) "
    r"= 2\pi Y^{\{1\}}_{j_1m_1}Y^{\{2\}}_{j_2m_2} = Y_{j_1m_1}Y_{j_2m_2}/2",
    TWO_SPINS,
)
def two_spin_transforms(s: Notation) -> Comparisons:
    for a, b in s.basis():
        yield equal(s.W(s.T(1, *a)), s.Y(1, *a) / ROOT_4PI)
        yield equal(s.W(s.T(2, *b)), s.Y(2, *b) / ROOT_4PI)
        yield equal(
            s.W(s.T(1, *a) * s.T(2, *b)),
            2 * PI * s.embedded_Y(1, *a) * s.embedded_Y(2, *b),
            s.product_Y(a, b) / 2,
        )


@claim(
    "Sec. 2.2.2, Eq. TwoSpinTimeDeriv; Corollary 2",
    "The equation of motion of two spins",
    r"\partial_t W_\rho = \sqrt{2\pi}\mathcal{P}^{\{1,2\}}(\{W_\rho,W_H\}^{\{1\}} "
    r"+ \{W_\rho,W_H\}^{\{2\}})",
    TWO_SPINS,
)
def two_spin_equation_of_motion(s: Notation) -> Comparisons:
    H, rho = s.arbitrary("a"), s.arbitrary("b")
    yield equal(s.W(s.rate(H, rho)), _motion(s, s.W(rho), s.W(H)))


@claim(
    "Sec. 2.2.2, Eq. ProdOpTimeEvolution",
    "The equation of motion for two product operators",
    r"\partial_t W_\rho = "
    r"\sqrt{2\pi}\{W_{\rho_1},W_{H_1}\}^{\{1\}}\mathcal{P}^{\{2\}}(W_{\rho_2}W_{H_2}) "
    r"+ \sqrt{2\pi}\{W_{\rho_2},W_{H_2}\}^{\{2\}}\mathcal{P}^{\{1\}}(W_{\rho_1}W_{H_1})",
    TWO_SPINS,
)
def product_equation_of_motion(s: Notation) -> Comparisons:
    single = s.with_spins(1)
    states, energies = ([single.arbitrary(name) for name in names] for names in ("ab", "cd"))
    (f1, f2), (h1, h2) = (
        [s.on_sphere(k, single.W(each)) for k, each in enumerate(pair, 1)]
        for pair in (states, energies)
    )
    yield equal(
        s.W(s.rate(s.tensor(*energies), s.tensor(*states))),
        ROOT_2PI
        * (s.bracket(f1, h1, 1) * s.P(f2 * h2, 2) + s.bracket(f2, h2, 2) * s.P(f1 * h1, 1)),
    )


@claim(
    "Sec. 2.2.2, Fig. GraphicalNormalization",
    "Which products keep their norm",
    r"Y_{10} = \sqrt{2}R\cos\theta, \quad Y^{\{1\}}_{10} = R\cos\theta_1/\sqrt{2\pi}, \quad "
    r"T^{\{1\}}_{10}T^{\{2\}}_{10} = T_{10}\otimes T_{10}/2",
    TWO_SPINS,
    reading="The factor 4π between the rows is that between the two products of harmonics.",
)
def normalisation_caption(s: Notation) -> Comparisons:
    both, linear = s.tensor_T((1, 0), (1, 0)), s.embedded_Y(1, 1, 0)
    yield equal(s.Y(1, 1, 0), ROOT_2 * R * s.r(1)[2])
    yield equal(linear, R * s.r(1)[2] / ROOT_2PI)
    yield equal(s.T(1, 1, 0) * s.T(2, 1, 0), both / 2)
    yield equal(s.W(both), s.product_Y((1, 0), (1, 0)), 4 * PI * linear * s.embedded_Y(2, 1, 0))
    yield equal(
        (both * both).trace(),
        (s.W(both) ** 2).integral(),
        (s.T(1, 1, 0) ** 2).trace(),
        (linear**2).integral(),
        1,
    )


@claim(
    "Sec. 2.2.2, Eqs. InitTwoSpinH and InitTwoSpinR",
    "The Wigner functions of Hamiltonian and state",
    r"W_H = 4\pi^2\nu Y^{\{1\}}_{10}Y^{\{2\}}_{10} = \pi\nu 2R^2\cos\theta_1\cos\theta_2, \quad "
    r"W_\rho(0) = (Y^{\{1\}}_{1,-1} - Y^{\{1\}}_{11})/\sqrt{2} "
    r"= R\sin\theta_1\cos\phi_1/\sqrt{2\pi}",
    TWO_SPINS,
)
def coupling_wigner_functions(s: Notation) -> Comparisons:
    (H, A, _), (x1, _, z1), z2, Y = coupling(s), s.r(1), s.r(2)[2], s.embedded_Y
    yield equal(s.W(H), 4 * PI * PI_NU * Y(1, 1, 0) * Y(2, 1, 0), PI_NU * 2 * R**2 * z1 * z2)
    yield equal(s.W(A), (Y(1, 1, -1) - Y(1, 1, 1)) / ROOT_2, R * x1 / ROOT_2PI)


@claim(
    "Sec. 2.2.2",
    "The first derivative, step by step",
    r"\sqrt{2\pi}\{W_\rho(0),W_H\}^{\{1\}} "
    r"= \pi\nu 2R^3\{\sin\theta_1\cos\phi_1,\cos\theta_1\}^{\{1\}}\cos\theta_2 "
    r"= \pi\nu 2R^2\cos\theta_2\sin\theta_1\sin\phi_1 = \pi\nu\mathcal{W}(2I_{1y}I_{2z})",
    TWO_SPINS,
)
def coupling_wigner_derivative(s: Notation) -> Comparisons:
    (H, A, B), (x1, y1, z1), z2 = coupling(s), s.r(1), s.r(2)[2]
    rate, first = s.W(s.rate(H, A)), s.bracket(s.W(A), s.W(H), 1)
    yield vanishes(s.bracket(s.W(A), s.W(H), 2), unlike=first)
    yield equal(
        rate,
        ROOT_2PI * first,
        PI_NU * 2 * R**3 * s.bracket(x1, z1, 1) * z2,
        PI_NU * 2 * R**2 * z2 * y1,
        PI_NU * s.W(B),
    )
    derivatives = sin("theta1") * partial(cos("phi1"), "phi1") * partial(cos("theta1"), "theta1")
    yield equal(in_angles(rate) * R * sin("theta1"), PI_NU * 2 * R**3 * derivatives * cos("theta2"))


@claim(
    "Sec. 2.2.2",
    "The derivative of the antiphase function, before projection",
    r"\{\sin\theta_1\sin\phi_1,\cos\theta_1\}^{\{1\}} = -\sin\theta_1\cos\phi_1/R, \quad "
    r"\partial_t\mathcal{W}(2I_{1y}I_{2z}) "
    r"= -2\sqrt{3}R^2\pi\nu\sin\theta_1\cos\phi_1\cos^2\theta_2",
    TWO_SPINS,
)
def antiphase_unprojected_derivative(s: Notation) -> Comparisons:
    (H, _, B), (x1, y1, z1), z2 = coupling(s), s.r(1), s.r(2)[2]
    yield equal(
        s.brackets(z2 * y1, z1 * z2, 1),
        s.bracket(y1, z1, 1) * z2 * z2 + z1 * y1 * s.bracket(z2, z2, 2),
    )
    yield vanishes(s.bracket(z2, z2, 2), unlike=s.bracket(s.r(2)[0], z2, 2))
    yield equal(s.bracket(y1, z1, 1), -x1 / R)
    yield equal(
        ROOT_2PI * s.brackets(s.W(B), s.W(H), 1), -2 * sqrt(3) * R**2 * PI_NU * x1 * z2 * z2
    )


@claim(
    "Sec. 2.2.2, Eq. decomp and Fig. GraphicalTimeEvolution",
    "The squared cosine in harmonics",
    r"\cos^2\theta = [\sqrt{4\pi}Y_{00} + 4\sqrt{\pi/5}\,Y_{20}]/3, \quad "
    r"\mathcal{P}\cos^2\theta = 1/3",
)
def squared_cosine(s: Notation) -> Comparisons:
    z = s.r(1)[2]
    yield equal(z * z, (ROOT_4PI * s.Y(1, 0, 0) + 4 * sqrt(PI / 5) * s.Y(1, 2, 0)) / 3)
    yield equal(s.P(z * z), ONE / 3)


@claim(
    "Sec. 2.2.2, footnote",
    "The projected product of two components of one spin",
    r"\mathcal{P}^{\{k\}}\mathcal{W}(I_{ka})\mathcal{W}(I_{kb}) = \delta_{ab}/[4(2\pi)^N]",
    UP_TO_FOUR,
)
def projected_component_product(s: Notation) -> Comparisons:
    for k, a, b in product(s.spins, "xyz", "xyz"):
        both = s.W(s.I(f"{k}{a}")) * s.W(s.I(f"{k}{b}"))
        yield equal(s.P(both, k), int(a == b) / (4 * (2 * PI) ** s.N), k=k, a=a, b=b)


@claim(
    "Sec. 2.2.2",
    "The derivative of the antiphase function, after projection",
    r"\partial_t\mathcal{W}(2I_{1y}I_{2z}) = -\frac{2R^2\pi\nu}{\sqrt{3}}\sin\theta_1\cos\phi_1 "
    r"= \mathcal{W}(-\pi\nu I_{1x}), \quad \partial_t^2 W_\rho(0) = -(\pi\nu)^2 W_\rho(0)",
    TWO_SPINS,
)
def antiphase_projected_derivative(s: Notation) -> Comparisons:
    H, A, B = map(s.W, coupling(s))
    yield equal(_motion(s, B, H), -2 * R**2 * PI_NU / sqrt(3) * s.r(1)[0], -PI_NU * A)
    yield equal(_motion(s, _motion(s, A, H), H), -(PI_NU**2) * A)


@claim(
    "Sec. 2.2.2, Eq. twospinexamplesolution",
    "The evolving Wigner function",
    r"W_\rho(t) = R\,c(t)\sin\theta_1\cos\phi_1/\sqrt{2\pi} "
    r"+ 2R^2 s(t)\sin\theta_1\sin\phi_1\cos\theta_2",
    TWO_SPINS,
)
def coupling_wigner_solution(s: Notation) -> Comparisons:
    (H, A, B), (x1, y1, _), z2 = coupling(s), s.r(1), s.r(2)[2]
    W = R * COS * x1 / ROOT_2PI + 2 * R**2 * SIN * y1 * z2
    yield equal(W, COS * s.W(A) + SIN * s.W(B))
    yield equal(d_dt(W, PI_NU), _motion(s, W, s.W(H)))


@erratum(
    "Sec. 2.2.2, after Eq. twospinexamplesolution",
    "The time derivative of the state",
    r"\partial_t\rho = -s(t)I_{1x} + c(t)2I_{1y}I_{2z}",
    r"\partial_t\rho = \pi\nu[-s(t)I_{1x} + c(t)2I_{1y}I_{2z}]",
    "The factor πν of the inner derivative is missing. It changes only the scale of the figure "
    "described there.",
    TWO_SPINS,
)
def coupling_state_derivative(s: Notation, corrected: bool) -> Comparisons:
    H, A, B = coupling(s)
    derivative, printed = (
        s.rate(H, COS * A + SIN * B),
        (PI_NU if corrected else 1) * (-SIN * A + COS * B),
    )
    yield equal(at(derivative, degrees=0), at(printed, degrees=0), t=0)
    yield equal(derivative, printed)
