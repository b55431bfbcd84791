"""Section 5.4: states that are not Hermitian."""

from typing import Any

from oracle.exact.scalar import ONE, I
from oracle.paper.claim import TWO_SPINS, Comparisons, claim, equal, solves
from oracle.paper.notation import OMEGA, ROOT_2, Notation
from oracle.paper.phases import COS, SIN, TURN, conjugate
from oracle.paper.two_spins import coupling

GROUP = "Section 5.4: non-Hermitian states"


def _half(s: Notation) -> Any:
    return s.Y(1, 1, -1) * (COS * s.Y(2, 0, 0) + I * SIN * s.Y(2, 1, 0)) / ROOT_2


def _whole(s: Notation) -> Any:
    _, A, B = coupling(s)
    return s.W(COS * A + SIN * B)


@claim(
    "Secs. 2.1.2 and 5.3.4",
    "A coherence has no real vector, so no single Bloch vector or quaternion holds it",
    r"I_- = v\cdot\sigma, \quad v = (1,-i,0)/2",
)
def coherence_has_no_real_vector(s: Notation) -> Comparisons:
    yield equal([(each * s.I("1-")).trace() for each in s.vector(1)], [ONE / 2, -I / 2, 0])


@claim(
    "Sec. 5.4.1 and Fig. NonHermitian",
    "A coherence only gains a phase",
    r"\mathcal{W}(I_-) = Y_{1,-1}, \quad "
    r"\omega\{Y_{1,-1},Y_{10}\}/\sqrt{2} = i\omega Y_{1,-1}, \quad W(t) = e^{i\omega t}Y_{1,-1}",
)
def coherence_gains_phase(s: Notation) -> Comparisons:
    Y = s.Y(1, 1, -1)
    yield equal(s.W(s.I("1-")), Y)
    yield equal(OMEGA * s.bracket(Y, s.Y(1, 1, 0), 1) / ROOT_2, I * OMEGA * Y)
    yield from solves(s, OMEGA * s.I("1z"), s.I("1-"), TURN * s.T(1, 1, -1), OMEGA)


@claim(
    "Sec. 5.4.2",
    "The two-spin solution in harmonics",
    r"W_\rho(t) = \frac{c(t)}{\sqrt{2}}[Y_{1,-1} - Y_{11}]Y_{00} "
    r"+ \frac{i\,s(t)}{\sqrt{2}}[Y_{1,-1} + Y_{11}]Y_{10}",
    TWO_SPINS,
)
def coupling_in_harmonics(s: Notation) -> Comparisons:
    down, up = s.Y(1, 1, -1), s.Y(1, 1, 1)
    yield equal(
        _whole(s),
        (COS * (down - up) * s.Y(2, 0, 0) + I * SIN * (down + up) * s.Y(2, 1, 0)) / ROOT_2,
    )


@claim(
    "Sec. 5.4.2, Eq. reagrangement",
    "The same solution as one product and its conjugate",
    r"W_\rho = W_A + W_A^*, \quad W_A = Y_{1,-1}[c(t)Y_{00} + i\,s(t)Y_{10}]/\sqrt{2}",
    TWO_SPINS,
)
def coupling_as_conjugate_pair(s: Notation) -> Comparisons:
    yield equal(_whole(s), _half(s) + conjugate(_half(s)))


@claim(
    "Sec. 5.4.2, Fig. TwoSpinNonHermitian",
    "Half a turn about x gives the conjugate",
    r"W_A^* = \mathcal{R}_x(\pi)W_A",
    TWO_SPINS,
    reading="Both spheres are turned. The caption names the two factors without their common 1/√2.",
)
def conjugate_by_rotation(s: Notation) -> Comparisons:
    yield equal(conjugate(_half(s)), _half(s).rotated(dict.fromkeys(s.spins, (0, 1, 0, 0))))
