"""Section 4.2: the middle spin of a chain of three."""

from itertools import product
from typing import Any

from oracle.exact.scalar import PI
from oracle.paper.claim import THREE_SPINS, Comparisons, claim, equal, solves, systems, vanishes
from oracle.paper.notation import PI_NU, ROOT_2PI, Notation, R, prod
from oracle.paper.phases import COS, SIN, TURN, at

GROUP = "Section 4.2: three coupled spins"

_COS_2, _SIN_2 = COS * COS - SIN * SIN, 2 * SIN * COS


def _hamiltonian(s: Notation) -> Any:
    return PI_NU * (2 * s.I("1z", "2z") + 2 * s.I("2z", "3z"))


def _state(s: Notation) -> Any:
    return (
        _SIN_2 * (2 * s.I("1z", "2y") + 2 * s.I("2y", "3z")) / 2
        + (_COS_2 - 1) * 4 * s.I("1z", "2x", "3z") / 2
        + (_COS_2 + 1) * s.I("2x") / 2
    )


def _parts(s: Notation) -> tuple[Any, Any, Any]:
    z1, (x2, y2, _), z3 = s.r(1)[2], s.r(2), s.r(3)[2]
    return (
        2 * R**3 / 3 * (1 - 3 * z1 * z3) * x2,
        R**2 / ROOT_2PI * (z1 + z3) * y2,
        2 * R**3 / 3 * (1 + 3 * z1 * z3) * x2,
    )


@claim(
    "Sec. 4.2",
    "The evolving state",
    r"\rho(t) = \sin(2\pi\nu t)[2I_{1z}I_{2y} + 2I_{2y}I_{3z}]/2 + [\cos(2\pi\nu t) "
    r"- 1]4I_{1z}I_{2x}I_{3z}/2 + [\cos(2\pi\nu t) + 1]I_{2x}/2",
    THREE_SPINS,
)
def chain_solution(s: Notation) -> Comparisons:
    yield from solves(s, _hamiltonian(s), s.I("2x"), _state(s), PI_NU)


@claim(
    "Sec. 4.2",
    "The signal is a 1:2:1 triplet with lines ν apart",
    r"\mathrm{tr}[I_{2x}\rho(t)] \propto \cos(2\pi\nu t) + 1 "
    r"= (e^{2\pi i\nu t} + 2 + e^{-2\pi i\nu t})/2",
    THREE_SPINS,
)
def triplet(s: Notation) -> Comparisons:
    yield equal((s.I("2x") * _state(s)).trace(), _COS_2 + 1, (TURN**2 + 2 + TURN**-2) / 2)


@claim(
    "Sec. 4.2",
    "The Wigner functions of the Hamiltonian and of the state's three parts",
    r"W_H = \pi\nu 2R^2(z_1+z_3)z_2/\sqrt{2\pi}, \quad "
    r"W_\rho = W_0 + \sin(2\pi\nu t)W_s + \cos(2\pi\nu t)W_c, \quad "
    r"W_{0,c} = \frac{2R^3}{3}(1\mp 3z_1z_3)x_2, \quad W_s = \frac{R^2}{\sqrt{2\pi}}(z_1+z_3)y_2",
    THREE_SPINS,
)
def chain_wigner_functions(s: Notation) -> Comparisons:
    (z1, z2, z3), (constant, sine, cosine) = (s.r(k)[2] for k in s.spins), _parts(s)
    yield equal(s.W(_hamiltonian(s)), PI_NU * 2 * R**2 * (z1 + z3) * z2 / ROOT_2PI)
    yield equal(s.W(_state(s)), constant + _SIN_2 * sine + _COS_2 * cosine)


@claim(
    "Sec. 4.2",
    "Trilinear Cartesian operators",
    r"\mathcal{W}(I_{1a}I_{2b}I_{3c}) "
    r"= (2\pi)^N\mathcal{W}(I_{1a})\mathcal{W}(I_{2b})\mathcal{W}(I_{3c})",
    systems("1/2", 3, 4),
)
def trilinear_operators(s: Notation) -> Comparisons:
    for factors in product(s.vector(1), s.vector(2), s.vector(3)):
        yield equal(s.W(prod(factors)), (2 * PI) ** s.N * prod(map(s.W, factors)))


@claim(
    "Sec. 4.2",
    "The three parts under the equation of motion",
    r"\partial_tW = 2\pi\mathcal{P}\sum_k\{W,W_H\}^{\{k\}}, \quad \partial_tW_0 = 0, \quad "
    r"\partial_tW_c \propto W_s, \quad \partial_tW_s \propto W_c",
    THREE_SPINS,
)
def chain_equation_of_motion(s: Notation) -> Comparisons:
    _, sine, cosine = parts = _parts(s)
    of_constant, of_sine, of_cosine = (
        2 * PI * s.P(s.brackets(f, s.W(_hamiltonian(s)), 1)) for f in parts
    )
    yield vanishes(of_constant, unlike=of_cosine)
    yield equal(of_cosine, 2 * PI_NU * sine)
    yield equal(of_sine, -2 * PI_NU * cosine)


@claim(
    "Sec. 4.2",
    "Two brackets of the constant part vanish, and the third is projected away",
    r"\{W_0,W_H\}^{\{1\}} \propto \{\cos\theta_1,\cos\theta_1\}^{\{1\}} = 0, \quad "
    r"\{W_0,W_H\}^{\{3\}} \propto \{\cos\theta_3,\cos\theta_1\}^{\{3\}} = 0, \quad "
    r"\mathcal{P}\{W_0,W_H\}^{\{2\}} = 0",
    THREE_SPINS,
    reading="The second bracket is presumably meant with θ₃ twice; it is 0 either way.",
)
def chain_constant_part(s: Notation) -> Comparisons:
    first, second, third = (s.bracket(_parts(s)[0], s.W(_hamiltonian(s)), k) for k in s.spins)
    z1, z3 = s.r(1)[2], s.r(3)[2]
    for value in (
        first,
        third,
        s.bracket(z1, z1, 1),
        s.bracket(z3, z1, 3),
        s.bracket(z3, z3, 3),
        s.P(second),
    ):
        yield vanishes(value, unlike=second)


@claim(
    "Sec. 4.2, Fig. Figure10",
    "The state at two times",
    r"\rho[1/(4\nu)] = I_{1z}I_{2y} + I_{2y}I_{3z} - 2I_{1z}I_{2x}I_{3z} + I_{2x}/2, \quad "
    r"\rho[1/(2\nu)] = -4I_{1z}I_{2x}I_{3z}",
    THREE_SPINS,
)
def chain_caption(s: Notation) -> Comparisons:
    double = s.I("1z", "2x", "3z")
    yield equal(
        at(_state(s), degrees=45), s.I("1z", "2y") + s.I("2y", "3z") - 2 * double + s.I("2x") / 2
    )
    yield equal(at(_state(s), degrees=90), -4 * double)
