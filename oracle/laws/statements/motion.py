"""The Moyal equation, in each of its forms, against the commutator of matrices."""

from collections.abc import Iterator

from oracle.exact.scalar import PI, sqrt
from oracle.laws.law import CENTRAL, Equation, law
from oracle.laws.operands import LinearHamiltonian, NaturalHamiltonian, all_spins_half
from oracle.laws.witnesses import time_derivative, wigner
from oracle.operators.operator import Operator
from oracle.phase_space.moyal import moyal_rhs
from oracle.phase_space.transform import WignerFunction

GROUP = "The Moyal equation"
_EQUATION = r"i \, \partial_t W_\rho = W_{[H, \rho]}"


def _against_matrices(
    h: Operator, rho: Operator, method: str, order: int | None = None
) -> Equation:
    derivative = moyal_rhs(wigner(h), wigner(rho), order, method=method)
    return Equation(derivative, wigner(time_derivative(h, rho)))


@law("The Moyal equation is the commutator", _EQUATION, multilinear=True, cases=CENTRAL)
def moyal(h: Operator, rho: Operator) -> Equation:
    return _against_matrices(h, rho, "algebraic")


@law(
    "Odd numbers of brackets sum to the commutator",
    r"i \, \partial_t W_\rho = \frac{2}{W_1} P \sum_{\mathrm{odd}\,S} c^{|S|} \{W_H, W_\rho\}_S",
    applies=all_spins_half,
    multilinear=True,
    cases=CENTRAL,
    dense_up_to=8,
)
def moyal_by_brackets(h: Operator, rho: Operator) -> Iterator[Equation]:
    for method in ("algebraic", "differential"):
        yield _against_matrices(h, rho, method, len(h.system))


@law(
    "The first order is the sum of single brackets",
    r"\partial_t W_\rho \approx \sqrt{2\pi}^{N-1} P \sum_k \{W_\rho, W_H\}_k",
    applies=all_spins_half,
    dense_up_to=8,
)
def first_order(h: WignerFunction, rho: WignerFunction) -> Iterator[Equation]:
    spins = range(1, len(h.system) + 1)
    brackets = sum((rho.poisson(h, spin).project() for spin in spins), 0 * h)
    for method in ("algebraic", "differential"):
        yield Equation(
            moyal_rhs(h, rho, 1, method=method), brackets * sqrt(2 * PI) ** (len(spins) - 1)
        )


@law(
    "The forms for two and for three spins",
    _EQUATION,
    applies=lambda system: all_spins_half(system) and len(system) in (2, 3),
    multilinear=True,
    cases=64,
)
def moyal_short_forms(h: Operator, rho: Operator) -> Equation:
    return _against_matrices(h, rho, "two-spin" if len(h.system) == 2 else "three-spin")


@law(
    "Natural Hamiltonians need single brackets only",
    _EQUATION,
    applies=all_spins_half,
    multilinear=True,
    cases=64,
)
def moyal_natural(h: NaturalHamiltonian, rho: Operator) -> Equation:
    return _against_matrices(h, rho, "natural")


@law(
    "Linear Hamiltonians need one bracket, for any J",
    r"\partial_t W_\rho = N_J \{W_\rho, W_H\}",
    multilinear=True,
    cases=64,
)
def moyal_linear(h: LinearHamiltonian, rho: Operator) -> Equation:
    return _against_matrices(h, rho, "linear")
