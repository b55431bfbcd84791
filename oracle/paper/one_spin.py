"""Section 2.1: a spin 1/2 precesses."""

from oracle.exact.scalar import I, Scalar, sqrt, symbol
from oracle.paper.claim import ANY_J, Comparisons, claim, equal, solves
from oracle.paper.notation import HALF, OMEGA, ROOT_2, Notation, R, commutator
from oracle.paper.phases import COS, SIN, TURN, at, d_dt, in_angles, partial, sin

GROUP = "Section 2.1: one spin"


def ladder(j: int, m: int, sign: int) -> Scalar:
    return sqrt((j - sign * m) * (j + sign * m + 1))


@claim(
    "Sec. 2.1.1, Eq. TensorOperatorMatricesALL",
    "The four tensor operators of a spin 1/2",
    r"T_{00} = \mathbb{1}/\sqrt{2}, \quad T_{1,-1} = I_-, \quad T_{10} = \sqrt{2} I_z, \quad "
    r"T_{11} = -I_+",
)
def spin_half_tensor_matrices(s: Notation) -> Comparisons:
    yield equal(s.T(1, 0, 0), s.one / ROOT_2, s.matrix([[1, 0], [0, 1]]) / ROOT_2)
    yield equal(s.T(1, 1, -1), s.I("1-"), s.matrix([[0, 0], [1, 0]]))
    yield equal(s.T(1, 1, 0), ROOT_2 * s.I("1z"), s.matrix([[1, 0], [0, -1]]) / ROOT_2)
    yield equal(s.T(1, 1, 1), -s.I("1+"), s.matrix([[0, -1], [0, 0]]))


@claim(
    "Sec. 2.1.1, Eq. TOpDefALL; Sec. 3.3.1, Eq. CommutatorPBCorrespondanceCD",
    "Racah's commutators",
    r"[I_z, T_{jm}] = m T_{jm}, \quad [I_\pm, T_{jm}] = \sqrt{(j\mp m)(j\pm m+1)}\,T_{j,m\pm 1}",
    ANY_J,
)
def racah_commutators(s: Notation) -> Comparisons:
    for j, m in s.indices:
        yield equal(commutator(s.I("1z"), s.T(1, j, m)), m * s.T(1, j, m), j=j, m=m)
        for sign in (1, -1):
            shifted = s.T(1, j, m + sign) * ladder(j, m, sign) if abs(m + sign) <= j else 0
            yield equal(
                commutator(s.I("1x") + sign * I * s.I("1y"), s.T(1, j, m)), shifted, j=j, m=m
            )


@claim(
    "Sec. 2.1.1, footnote",
    "The Cartesian operators are half the Pauli matrices",
    r"I_a = \sigma_a/2",
)
def pauli_matrices(s: Notation) -> Comparisons:
    yield equal(s.I("1x"), s.matrix([[0, 1], [1, 0]]) / 2)
    yield equal(s.I("1y"), s.matrix([[0, -I], [I, 0]]) / 2)
    yield equal(s.I("1z"), s.matrix([[1, 0], [0, -1]]) / 2)


@claim(
    "Sec. 2.1.1",
    "A state is a multiple of the identity, which does not evolve, and a deviation",
    r"\rho = r_0 \mathbb{1} + \sum_a r_a I_a",
)
def deviation_density_matrix(s: Notation) -> Comparisons:
    rho, H = s.arbitrary("a"), s.arbitrary("b")
    deviation = sum(2 * (each * rho).trace() * each for each in s.vector(1))
    yield equal(rho, rho.trace() / 2 + deviation)
    yield equal(s.rate(H, rho), s.rate(H, deviation))


@claim(
    "Sec. 2.1.1, Eqs. H_single and rho_single",
    "Hamiltonian and state in tensor operators",
    r"\omega I_z = \omega T_{10}/\sqrt{2}, \quad I_x = T_{1,-1}/2 - T_{11}/2",
)
def precession_operators(s: Notation) -> Comparisons:
    yield equal(OMEGA * s.I("1z"), OMEGA * s.T(1, 1, 0) / ROOT_2)
    yield equal(s.I("1x"), s.T(1, 1, -1) / 2 - s.T(1, 1, 1) / 2)


@claim(
    "Sec. 2.1.1",
    "The first commutator, step by step",
    r"[H,\rho(0)] = \frac{\omega}{2\sqrt{2}}([T_{10},T_{1,-1}] - [T_{10},T_{11}]) "
    r"= -\frac{\omega}{2}(T_{1,-1} + T_{11}) = i\omega I_y",
)
def precession_commutator(s: Notation) -> Comparisons:
    down, level, up = (s.T(1, 1, m) for m in (-1, 0, 1))
    yield equal(
        commutator(OMEGA * s.I("1z"), s.I("1x")),
        OMEGA / (2 * ROOT_2) * (commutator(level, down) - commutator(level, up)),
        -OMEGA / 2 * (down + up),
        I * OMEGA * s.I("1y"),
    )


@claim(
    "Sec. 2.1.1, footnote",
    "The equations for the two amplitudes, and their solution",
    r"\partial_t[a T_{1,-1} - b T_{11}] = i\omega[a T_{1,-1} + b T_{11}], \quad "
    r"a = e^{i\omega t}/2, \quad b = e^{-i\omega t}/2",
)
def precession_amplitudes(s: Notation) -> Comparisons:
    a, b, down, up = symbol("a"), symbol("b"), s.T(1, 1, -1), s.T(1, 1, 1)
    yield equal(s.rate(OMEGA * s.I("1z"), a * down - b * up), I * OMEGA * (a * down + b * up))
    yield equal(d_dt(TURN / 2, OMEGA), I * OMEGA * TURN / 2)
    yield equal(d_dt(HALF / TURN, OMEGA), -I * OMEGA * HALF / TURN)


@claim(
    "Sec. 2.1.1",
    "The precessing state",
    r"\rho(t) = e^{i\omega t}T_{1,-1}/2 - e^{-i\omega t}T_{11}/2 "
    r"= \cos(\omega t) I_x + \sin(\omega t) I_y",
)
def precession_solution(s: Notation) -> Comparisons:
    rho = TURN * s.T(1, 1, -1) / 2 - s.T(1, 1, 1) / (2 * TURN)
    yield equal(rho, COS * s.I("1x") + SIN * s.I("1y"))
    yield from solves(s, OMEGA * s.I("1z"), s.I("1x"), rho, OMEGA)


@claim(
    "Sec. 2.1.2, Eq. InitSingleSpin and Fig. graphicalPB",
    "The Wigner functions of Hamiltonian and state",
    r"W_H = \omega Y_{10}/\sqrt{2} = \omega R\cos\theta, \quad "
    r"W_\rho = (Y_{1,-1} - Y_{11})/2 = R\sin\theta\cos\phi, \quad R = \sqrt{3/(8\pi)}",
)
def precession_wigner_functions(s: Notation) -> Comparisons:
    x, _, z = s.r(1)
    yield equal(s.W(OMEGA * s.I("1z")), OMEGA * s.Y(1, 1, 0) / ROOT_2, OMEGA * R * z)
    yield equal(s.W(s.I("1x")), (s.Y(1, 1, -1) - s.Y(1, 1, 1)) / 2, R * x)


@claim(
    "Sec. 2.1.2, Eq. Equation_Motion; Sec. 3.3.3, Eq. NeumannWignerEvolution",
    "A spin 1/2 moves by the Poisson bracket",
    r"\partial_t W_\rho = \{W_\rho, W_H\} "
    r"= (\partial_\phi W_\rho\,\partial_\theta W_H "
    r"- \partial_\theta W_\rho\,\partial_\phi W_H)/(R\sin\theta)",
)
def one_spin_equation_of_motion(s: Notation) -> Comparisons:
    H, rho = s.arbitrary("a"), s.arbitrary("b")
    rate, f, g = s.W(s.rate(H, rho)), in_angles(s.W(rho)), in_angles(s.W(H))
    yield equal(rate, s.bracket(s.W(rho), s.W(H), 1))
    yield equal(
        in_angles(rate) * R * sin("theta1"),
        partial(f, "phi1") * partial(g, "theta1") - partial(f, "theta1") * partial(g, "phi1"),
    )


@claim(
    "Sec. 2.1.2, Eq. OneSpinWignerDiffEquation",
    "The derivative at time 0",
    r"\partial_t W_\rho(0) = \omega R^2\{\sin\theta\cos\phi, \cos\theta\} "
    r"= \omega R\sin\theta\sin\phi",
)
def precession_wigner_derivative(s: Notation) -> Comparisons:
    x, y, z = s.r(1)
    yield equal(
        s.W(s.rate(OMEGA * s.I("1z"), s.I("1x"))), OMEGA * R**2 * s.bracket(x, z, 1), OMEGA * R * y
    )


@claim(
    "Sec. 2.1.2, footnote",
    "The equations for the two real amplitudes",
    r"\sin\theta[\dot{a}\cos\phi + \dot{b}\sin\phi] = \omega\sin\theta[a\sin\phi - b\cos\phi]",
)
def precession_wigner_amplitudes(s: Notation) -> Comparisons:
    (x, y, z), a, b = s.r(1), symbol("a"), symbol("b")
    yield equal(s.bracket(R * (a * x + b * y), OMEGA * R * z, 1) / R, OMEGA * (a * y - b * x))


@claim(
    "Sec. 2.1.2 and Fig. Figure1",
    "The precessing Wigner function",
    r"W_\rho(t) = R\sin\theta[\cos(\omega t)\cos\phi + \sin(\omega t)\sin\phi]",
)
def precession_wigner_solution(s: Notation) -> Comparisons:
    x, y, z = s.r(1)
    W = R * (COS * x + SIN * y)
    yield equal(d_dt(W, OMEGA), s.bracket(W, OMEGA * R * z, 1))
    yield equal(at(W, degrees=0), s.W(s.I("1x")))
