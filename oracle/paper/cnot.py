"""Section 4.1.1: a product state under the CNOT gate."""

from collections.abc import Sequence
from itertools import combinations, permutations
from typing import Any

from oracle.exact.scalar import PI, I, sqrt
from oracle.paper.claim import (
    TWO_SPINS,
    Comparisons,
    claim,
    equal,
    solves,
    vanishes,
)
from oracle.paper.notation import HALF, OMEGA, ROOT_2, ROOT_2PI, Notation, R, prod
from oracle.paper.phases import COS, SIN, TURN, XI, at, d_dt, dagger

GROUP = "Section 4.1.1: the CNOT gate"

_LAMBDA = sqrt(3) / (4 * PI)
_KEPT, _FLIPPED = (1 + TURN) / 2, (1 - TURN) / 2
_PROPAGATOR = [
    [XI * entry for entry in row]
    for row in ([1, 0, 0, 0], [0, 1, 0, 0], [0, 0, _KEPT, _FLIPPED], [0, 0, _FLIPPED, _KEPT])
]


def hamiltonian(s: Notation) -> Any:
    return OMEGA * (s.I("1b", "2x") + s.I("1z") / 2)


def propagator(s: Notation) -> Any:
    return s.matrix(_PROPAGATOR)


def psi(s: Notation) -> Any:
    return XI / 2 * ((1 + TURN) * s.ket("ba") + (1 - TURN) * s.ket("bb"))


def projector(ket: Any) -> Any:
    return ket * dagger(ket)


def determinant(rows: Sequence[Sequence[Any]]) -> Any:
    return sum(
        (-1) ** sum(a > b for a, b in combinations(order, 2))
        * prod(row[c] for row, c in zip(rows, order, strict=True))
        for order in permutations(range(len(rows)))
    )


def _target(s: Notation) -> Any:
    return s.one / 2 + COS * s.I("2z") - SIN * s.I("2y")


@claim(
    "Sec. 4.1.1, Eq. CNOTHam",
    "The projectors on α and β, and the Hamiltonian",
    r"I_\beta = \mathbb{1}/2 - I_z = |\beta\rangle\langle\beta|, \quad "
    r"I_\alpha = \mathbb{1}/2 + I_z = |\alpha\rangle\langle\alpha|, \quad "
    r"H = \omega(I_{1\beta}I_{2x} + I_{1z}/2) = \omega[(\mathbb{1}/2 - I_{1z})I_{2x} + I_{1z}/2]",
    TWO_SPINS,
)
def cnot_hamiltonian(s: Notation) -> Comparisons:
    single = s.with_spins(1)
    yield equal(single.I("1b"), HALF - single.I("1z"), projector(single.matrix([[0, 0], [1, 0]])))
    yield equal(single.I("1a"), HALF + single.I("1z"), projector(single.matrix([[1, 0], [0, 0]])))
    yield equal(hamiltonian(s), OMEGA * ((HALF - s.I("1z")) * s.I("2x") + s.I("1z") / 2))


@claim(
    "Sec. 4.1.1, Eq. unitary",
    "The propagator is unitary and has determinant one",
    r"U_t = e^{-iHt} = \xi(t)\begin{pmatrix}1&0&0&0\\0&1&0&0\\"
    r"0&0&(1+e^{i\omega t})/2&(1-e^{i\omega t})/2\\"
    r"0&0&(1-e^{i\omega t})/2&(1+e^{i\omega t})/2\end{pmatrix}, \quad "
    r"\xi(t) = e^{-i\omega t/4}, \quad \det U_t = 1",
    TWO_SPINS,
)
def cnot_propagator(s: Notation) -> Comparisons:
    U = propagator(s)
    yield equal(d_dt(U, OMEGA), -I * hamiltonian(s) * U)
    yield equal(at(U, degrees=0), U * dagger(U), s.one)
    yield equal(determinant(_PROPAGATOR), 1)


@claim(
    "Sec. 4.1.1 and Fig. Figure4",
    "After half a turn the propagator is the gate, and the second spin has flipped",
    r"U_{\pi/\omega} = \mathrm{CNOT}, \quad |\psi(\pi/\omega)\rangle = |\beta\beta\rangle",
    TWO_SPINS,
    reading="Both hold up to the global phase exp(-iπ/4).",
)
def cnot_gate(s: Notation) -> Comparisons:
    gate, phase = (
        s.matrix([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 0, 1], [0, 0, 1, 0]]),
        (1 - I) / ROOT_2,
    )
    yield equal(at(propagator(s), degrees=180), phase * gate)
    yield equal(at(psi(s), degrees=180), phase * s.ket("bb"))


@claim(
    "Sec. 4.1.1, Eq. psisolution",
    "The evolving ket",
    r"U_t|\beta\alpha\rangle "
    r"= \frac{\xi(t)}{2}[(1+e^{i\omega t})|\beta\alpha\rangle "
    r"+ (1-e^{i\omega t})|\beta\beta\rangle]",
    TWO_SPINS,
)
def cnot_ket(s: Notation) -> Comparisons:
    yield equal(propagator(s) * s.ket("ba"), psi(s))


@claim(
    "Sec. 4.1.1, Eqs. CNOTdensityop and CNOTDensityOp",
    "The evolving state is a product",
    r"|\psi(t)\rangle\langle\psi(t)| "
    r"= I_{1\beta}[\mathbb{1}/2 + \cos(\omega t)I_{2z} - \sin(\omega t)I_{2y}]",
    TWO_SPINS,
)
def cnot_state(s: Notation) -> Comparisons:
    rho = s.I("1b") * _target(s)
    yield equal(projector(psi(s)), rho)
    yield from solves(s, hamiltonian(s), s.I("1b", "2a"), rho, OMEGA)


@claim(
    "Sec. 4.1.1, Eq. CNOTWignerF",
    "The Wigner functions of the two factors and of the Hamiltonian",
    r"W_{\rho_A} = \frac{1}{4\pi} - \lambda\cos\theta_1, \quad "
    r"W_{\rho_B} = \frac{1}{4\pi} + \cos(\omega t)\lambda\cos\theta_2 "
    r"- \sin(\omega t)\lambda\sin\theta_2\sin\phi_2, \quad "
    r"W_H = \omega[2\pi W_{\rho_A}\lambda\sin\theta_2\cos\phi_2 + \lambda\cos\theta_1/2], \quad "
    r"W_\rho = 2\pi W_{\rho_A}W_{\rho_B}",
    TWO_SPINS,
)
def cnot_wigner_functions(s: Notation) -> Comparisons:
    z1, (x2, y2, z2) = s.r(1)[2], s.r(2)
    control = 1 / (4 * PI) - _LAMBDA * z1
    yield equal(_LAMBDA, R / ROOT_2PI)
    yield equal(s.W(s.I("1b")), control)
    yield equal(s.W(_target(s)), 1 / (4 * PI) + COS * _LAMBDA * z2 - SIN * _LAMBDA * y2)
    yield equal(s.W(hamiltonian(s)), OMEGA * (2 * PI * control * _LAMBDA * x2 + _LAMBDA * z1 / 2))
    yield equal(s.W(projector(psi(s))), 2 * PI * control * s.W(_target(s)))


@claim(
    "Sec. 4.1.1",
    "The two brackets factorise, and the first vanishes",
    r"P_1 = 2\pi W_{\rho_B}\{W_{\rho_A},W_H\}^{\{1\}} = 0, \quad "
    r"P_2 = 2\pi W_{\rho_A}\{W_{\rho_B},W_H\}^{\{2\}}",
    TWO_SPINS,
)
def cnot_brackets(s: Notation) -> Comparisons:
    A, B, H, W = map(s.W, (s.I("1b"), _target(s), hamiltonian(s), projector(psi(s))))
    yield vanishes(s.bracket(W, H, 1), unlike=s.bracket(W, H, 2))
    yield vanishes(s.bracket(A, H, 1), unlike=s.bracket(s.r(1)[0], H, 1))
    yield equal(s.bracket(W, H, 2), 2 * PI * A * s.bracket(B, H, 2))


@claim(
    "Sec. 4.1.1, Eq. CNOTPoisson",
    "The second bracket, and the two elementary brackets in it",
    r"P_2 = \omega[\sqrt{2\pi}R\,\mathcal{W}(I_{1\beta})]^2[\cos(\omega t)\{z_2,x_2\} "
    r"- \sin(\omega t)\{y_2,x_2\}], \quad \{z_2,x_2\} = -y_2/R, \quad \{y_2,x_2\} = z_2/R",
    TWO_SPINS,
)
def cnot_second_bracket(s: Notation) -> Comparisons:
    x, y, z = s.r(2)
    inner = COS * s.bracket(z, x, 2) - SIN * s.bracket(y, x, 2)
    yield equal(
        s.bracket(s.W(projector(psi(s))), s.W(hamiltonian(s)), 2),
        OMEGA * (ROOT_2PI * R * s.W(s.I("1b"))) ** 2 * inner,
    )
    yield equal(s.bracket(z, x, 2), -y / R)
    yield equal(s.bracket(y, x, 2), z / R)


@claim(
    "Sec. 4.1.1",
    "The projector on β is idempotent in phase space too",
    r"2\pi\mathcal{P}^{\{1\}}\mathcal{W}(I_{1\beta})^2 = \mathcal{W}(I_{1\beta}), \quad "
    r"[\sqrt{2\pi}R\,\mathcal{W}(I_{1\beta})]^2 = R^2\mathcal{W}(I_{1\beta})",
    TWO_SPINS,
    reading="The second equation is meant after projection.",
)
def cnot_idempotency(s: Notation) -> Comparisons:
    W = s.W(s.I("1b"))
    yield equal(s.I("1b", "1b"), s.I("1b"))
    yield equal(2 * PI * s.P(W**2, 1), W)
    yield equal(s.P((ROOT_2PI * R * W) ** 2, 1), R**2 * W)


@claim(
    "Sec. 4.1.1",
    "The equation of motion of the example",
    r"\partial_tW_\rho = 2\pi\omega\lambda\mathcal{W}(I_{1\beta})[-\cos(\omega "
    r"t)\sin\theta_2\sin\phi_2 - \sin(\omega t)\cos\theta_2] = 2\pi W_{\rho_A}\partial_tW_{\rho_B}",
    TWO_SPINS,
)
def cnot_equation_of_motion(s: Notation) -> Comparisons:
    (_, y, z), control, W = s.r(2), s.W(s.I("1b")), s.W(projector(psi(s)))
    yield equal(
        ROOT_2PI * s.P(s.brackets(W, s.W(hamiltonian(s)), 1)),
        2 * PI * OMEGA * _LAMBDA * control * (-COS * y - SIN * z),
        2 * PI * control * d_dt(s.W(_target(s)), OMEGA),
    )


@claim(
    "Sec. 4.1.1",
    "With the control in α nothing moves",
    r"\tilde{P}_2 \propto \mathcal{W}(I_{1\beta})\mathcal{W}(I_{1\alpha}) \propto 1 "
    r"- 3\cos^2\theta_1 \propto Y_{20}, \quad \mathcal{P}^{\{1\}}\tilde{P}_2 = 0",
    TWO_SPINS,
)
def cnot_idle_control(s: Notation) -> Comparisons:
    H, z, both = hamiltonian(s), s.r(1)[2], s.W(s.I("1b")) * s.W(s.I("1a"))
    bracket = s.bracket(s.W(s.I("1a", "2a")), s.W(H), 2)
    yield equal(bracket, -2 * PI * R * OMEGA * s.r(2)[1] * both)
    yield equal(
        (4 * PI) ** 2 * both,
        (1 - sqrt(3) * z) * (1 + sqrt(3) * z),
        1 - 3 * z * z,
        -4 * sqrt(PI / 5) * s.Y(1, 2, 0),
    )
    yield vanishes(s.P(bracket, 1), unlike=bracket)
    yield vanishes(s.rate(H, s.I("1a", "2a")), unlike=s.rate(H, s.I("1b", "2a")))


@claim(
    "Sec. 4.1.1",
    "The state β has a large positive lobe below a small negative one",
    r"\mathcal{W}(I_{1\beta}) \propto 1 - \sqrt{3}\cos\theta",
    TWO_SPINS,
)
def cnot_lobes(s: Notation) -> Comparisons:
    W = s.W(s.I("1b"))
    above, below = W(0, 0, 0, 0), W(PI, 0, 0, 0)
    yield equal(4 * PI * W, 1 - sqrt(3) * s.r(1)[2])
    yield equal(0 < -above < below, True)


@claim(
    "Sec. 4.1.1 and Fig. Figure5",
    "The moving part is I2z turning about x, and at half time α and β are equally likely",
    r"W(t) = \frac{1}{4\pi} + [\cos(\omega t)\lambda\cos\theta_2 "
    r"- \sin(\omega t)\lambda\sin\theta_2\sin\phi_2]",
    TWO_SPINS,
    reading="The function that is split in this way is the second spin's factor of the state.",
)
def cnot_moving_part(s: Notation) -> Comparisons:
    moving, halfway = _target(s) - HALF, at(projector(psi(s)), degrees=90)
    yield equal(s.W(_target(s)) - 1 / (4 * PI), s.W(moving))
    yield from solves(s, OMEGA * s.I("2x"), s.I("2z"), moving, OMEGA)
    yield equal((halfway * s.I("2a")).trace(), (halfway * s.I("2b")).trace(), HALF)
