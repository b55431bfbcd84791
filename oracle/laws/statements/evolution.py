"""Evolution in phase space against evolution of matrices, and what it must conserve."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import chain, product

import mpmath
import sympy
from flint import acb, arb

from oracle.errors import UndecidedError
from oracle.exact.ball import Ball
from oracle.exact.enclosures import working_precision
from oracle.exact.scalar import Scalar, ball_of
from oracle.exact.sympy_bridge import expression_ball
from oracle.laws.law import CENTRAL, Equation, law
from oracle.laws.operands import Hamiltonian, LinearHamiltonian, Spin, Time, is_dense
from oracle.laws.witnesses import matrix_product
from oracle.operators.internal import matrix_of, sizes_of
from oracle.operators.operator import Operator
from oracle.operators.propagators import CertifiedOperator, evolve_matrix
from oracle.operators.system import SpinSystem
from oracle.phase_space.evolution.api import evolve, evolve_sequence, taylor_coefficients
from oracle.phase_space.evolution.certified_result import CertifiedEvolution
from oracle.phase_space.plain import wigner

GROUP = "Time evolution"
_DIGITS, _BITS = 30, 192


@dataclass(frozen=True)
class Agreement:
    """Two balls that overlap and are narrow. Wide balls overlap anything, and are undecided."""

    left: acb
    right: acb

    def holds(self) -> bool:
        if not self.left.overlaps(self.right):
            return False
        if self.left.rad() + self.right.rad() < arb(10) ** -_DIGITS * (1 + self.left.abs_lower()):
            return True
        raise UndecidedError(f"the balls {self.left} and {self.right} are too wide to compare")

    def is_trivial(self) -> bool:
        return bool(self.left.contains(0))

    def __str__(self) -> str:
        return f"{self.left.str(_DIGITS)} differs from {self.right.str(_DIGITS)}"


def _agree(left: Ball | Scalar, right: Ball | Scalar) -> Agreement:
    with working_precision(_BITS):
        return Agreement(ball_of(left), ball_of(right))


def _entries_agree(left: CertifiedOperator, right: CertifiedOperator) -> Iterator[Agreement]:
    return map(_agree, chain(*left.entries()), chain(*right.entries()))


def _evolved(rho: Operator, *steps: tuple[Operator, Fraction]) -> CertifiedEvolution:
    timed = [(wigner(h), t) for h, t in steps]
    result = evolve_sequence(timed, wigner(rho), 48, method="phase-space")
    assert isinstance(result, CertifiedEvolution)
    return result


def _modest(system: SpinSystem) -> bool:
    """A larger spin reaches hundreds of harmonics, each coupled to most of the others."""
    return max(system.spins) < 3


def _small(system: SpinSystem) -> bool:
    return system.dimension <= 6


@law(
    "Evolution in phase space is that of the matrices",
    r"W_\rho(t) = W_{U \rho U^\dagger}, \quad U = e^{-iHt}",
    applies=is_dense,
    cases=CENTRAL,
    usually_on=_modest,
)
def matrix_evolution(h: Hamiltonian, rho: Operator, t: Time) -> Iterator[Agreement]:
    ours = _evolved(rho, (h, t)).operator()
    return _entries_agree(ours, evolve_matrix(h, rho, t))


@law(
    "Taylor coefficients in time are those of the matrices",
    r"\partial_t^n W_\rho = W_{(-i \operatorname{ad} H)^n \rho}",
    applies=is_dense,
    cases=16,
    usually_on=_modest,
    dense_up_to=8,
)
def taylor_series(h: Hamiltonian, rho: Operator) -> Iterator[Equation]:
    routes = (taylor_coefficients(wigner(h), wigner(rho), 2, m) for m in ("phase-space", "matrix"))
    return map(Equation, *routes)


@law(
    "Evolution composes in time", r"E_s E_t = E_{s+t}", applies=_small, cases=4, usually_on=_modest
)
def composition(h: Hamiltonian, rho: Operator, s: Time, t: Time) -> Iterator[Agreement]:
    in_turn = _evolved(rho, (h, s), (h, t))
    return _entries_agree(
        in_turn.operator(),
        _evolved(rho, (h, s + t)).operator(),
    )


@law(
    "Evolution reverses, after a long time too",
    r"E_{-t} E_t = 1",
    applies=lambda s: s.dimension <= 4,
    cases=6,
)
def reversal(h: Hamiltonian, rho: Operator, t: Time) -> Iterator[Agreement]:
    back = _evolved(rho, (h, 10**4 * t), (-h, 10**4 * t))
    for row, entries in enumerate(back.operator().entries()):
        for column, entry in enumerate(entries):
            yield _agree(entry, matrix_of(rho).entries.get((row, column), Scalar()))


@law(
    "Trace, energy and purity are conserved",
    r"\operatorname{tr} \rho, \; \operatorname{tr} H \rho, \; \operatorname{tr} \rho^\dagger \rho",
    cases=16,
    usually_on=_modest,
    dense_up_to=6,
)
def conservation(h: Hamiltonian, rho: Operator, t: Time) -> Iterator[Agreement]:
    later, nothing = (_evolved(state, (h, t)) for state in (rho, 0 * rho))
    yield _agree(later.expectation(h.system.identity()), rho.trace())
    yield _agree(later.expectation(h), matrix_product(h, rho).trace())
    yield _agree(later.distance(nothing) ** 2, matrix_product(rho.adjoint(), rho).trace())


def _entropy_by_singular_values(rows: list[list[Ball]], sizes: tuple[int, ...], site: int) -> acb:
    """Of one spin. The singular values of a state are its eigenvalues."""
    states = list(enumerate(product(*map(range, sizes))))
    with mpmath.workdps(2 * _DIGITS), working_precision(_BITS):
        reduced = mpmath.zeros(sizes[site])
        for (r, bra), (c, ket) in product(states, repeat=2):
            if bra[:site] + bra[site + 1 :] == ket[:site] + ket[site + 1 :]:
                entry = ball_of(rows[r][c])
                reduced[bra[site], ket[site]] += mpmath.mpc(entry.real.mid(), entry.imag.mid())
        weights = mpmath.svd_c(reduced, compute_uv=False)
        bits = -mpmath.fsum(weight * mpmath.log(weight, 2) for weight in weights if weight)
        return acb(arb(str(bits), 10.0 ** -(_DIGITS + 5)))


@law(
    "The entropy of a spin is that of its reduced matrix",
    r"S_k = -\operatorname{tr} \rho_k \log_2 \rho_k",
    applies=lambda system: system.dimension <= 8,
    usually_on=_small,
    cases=16,
)
def entropy(h: Hamiltonian, a: Operator, t: Time, spin: Spin) -> Iterator[Agreement]:
    square = matrix_product(a, a.adjoint()) or a.system.identity()
    rho = square / square.trace()
    ours = _evolved(rho, (h, t)).entropy(spin)
    rows = evolve_matrix(h, rho, t).entries()
    with working_precision(_BITS):
        yield Agreement(
            ball_of(ours), _entropy_by_singular_values(rows, sizes_of(a.system), spin - 1)
        )


@law(
    "Closed forms agree with the matrices",
    r"W_\rho(t) = \sum_\omega e^{-i \omega t} W_\omega",
    applies=lambda system: system.dimension <= 4,
    cases=4,
)
def closed_form(h: LinearHamiltonian, rho: Operator, t: Time) -> Iterator[Agreement]:
    symbol = sympy.Symbol("t")
    formula = evolve(wigner(h), wigner(rho), symbol, method="phase-space").operator().matrix()
    entries = chain(*evolve_matrix(h, rho, t).entries())
    for ours, theirs in zip(formula.xreplace({symbol: sympy.Rational(t)}), entries, strict=True):
        yield _agree(Ball(partial(expression_ball, ours)), theirs)
