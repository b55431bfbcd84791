"""Evolution in phase space against evolution of matrices, and what it must conserve."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import Any

import sympy
from flint import acb, arb

from oracle.exact.ball import Ball
from oracle.exact.enclosures import working_precision
from oracle.exact.scalar import Scalar, ball_of
from oracle.exact.sympy_bridge import expression_ball
from oracle.laws.law import Equation, law
from oracle.laws.operands import Hamiltonian, LinearHamiltonian, Time, has_few_terms, is_dense
from oracle.laws.witnesses import matrix_product
from oracle.operators.internal import matrix_of
from oracle.operators.operator import Operator
from oracle.operators.propagators import CertifiedOperator, evolve_matrix
from oracle.operators.system import SpinSystem
from oracle.phase_space.evolution.api import evolve, evolve_sequence, taylor_coefficients
from oracle.phase_space.plain import wigner

GROUP = "Time evolution"
_DIGITS, _BITS = 30, 192


@dataclass(frozen=True)
class Agreement:
    """Two balls that overlap and are narrow. Wide balls overlap anything, so they never pass."""

    left: acb
    right: acb

    def holds(self) -> bool:
        width = arb(10) ** -_DIGITS * (1 + self.left.abs_lower())
        return bool(self.left.overlaps(self.right) and self.left.rad() + self.right.rad() < width)

    def is_trivial(self) -> bool:
        return bool(self.left.contains(0))

    def __str__(self) -> str:
        return f"{self.left.str(_DIGITS)} is not certainly {self.right.str(_DIGITS)}"


def _agree(left: Any, right: Any) -> Agreement:
    with working_precision(_BITS):
        return Agreement(ball_of(left), ball_of(right))


def _entries_agree(left: CertifiedOperator, right: CertifiedOperator) -> Iterator[Agreement]:
    return map(_agree, chain(*left.entries()), chain(*right.entries()))


def _small(system: SpinSystem) -> bool:
    return system.dimension <= 6


@law(
    "Evolution in phase space is that of the matrices",
    r"W_\rho(t) = W_{U \rho U^\dagger}, \quad U = e^{-iHt}",
    applies=is_dense,
)
def matrix_evolution(h: Hamiltonian, rho: Operator, t: Time) -> Iterator[Agreement]:
    ours = evolve(wigner(h), wigner(rho), t, 48, method="phase-space").operator()
    return _entries_agree(ours, evolve_matrix(h, rho, t))


@law(
    "Taylor coefficients in time are those of the matrices",
    r"\partial_t^n W_\rho = W_{(-i \operatorname{ad} H)^n \rho}",
    applies=is_dense,
)
def taylor_series(h: Hamiltonian, rho: Operator) -> Iterator[Equation]:
    routes = (taylor_coefficients(wigner(h), wigner(rho), 2, m) for m in ("phase-space", "matrix"))
    return map(Equation, *routes)


@law("Evolution composes in time", r"E_s E_t = E_{s+t}", applies=_small)
def composition(h: Hamiltonian, rho: Operator, s: Time, t: Time) -> Iterator[Agreement]:
    in_turn = evolve_sequence(
        [(wigner(h), s), (wigner(h), t)], wigner(rho), 48, method="phase-space"
    )
    return _entries_agree(
        in_turn.operator(),
        evolve(wigner(h), wigner(rho), s + t, 48, method="phase-space").operator(),
    )


@law(
    "Evolution reverses, after a long time too",
    r"E_{-t} E_t = 1",
    applies=lambda s: s.dimension <= 4,
)
def reversal(h: Hamiltonian, rho: Operator, t: Time) -> Iterator[Agreement]:
    back = evolve_sequence(
        [(wigner(h), 10**4 * t), (-wigner(h), 10**4 * t)], wigner(rho), 48, method="phase-space"
    )
    for row, entries in enumerate(back.operator().entries()):
        for column, entry in enumerate(entries):
            yield _agree(entry, matrix_of(rho).entries.get((row, column), Scalar()))


@law(
    "Trace, energy and purity are conserved",
    r"\operatorname{tr} \rho, \; \operatorname{tr} H \rho, \; \operatorname{tr} \rho^\dagger \rho",
    applies=lambda system: has_few_terms(system) and system.dimension != 8,
)
def conservation(h: Hamiltonian, rho: Operator, t: Time) -> Iterator[Agreement]:
    later, nothing = (
        evolve(wigner(h), wigner(state), t, 48, method="phase-space") for state in (rho, 0 * rho)
    )
    yield _agree(later.expectation(h.system.identity()), rho.trace())
    yield _agree(later.expectation(h), matrix_product(h, rho).trace())
    yield _agree(later.distance(nothing) ** 2, matrix_product(rho.adjoint(), rho).trace())


@law(
    "Closed forms agree with the matrices",
    r"W_\rho(t) = \sum_\omega e^{-i \omega t} W_\omega",
    applies=lambda system: system.dimension <= 4,
)
def closed_form(h: LinearHamiltonian, rho: Operator, t: Time) -> Iterator[Agreement]:
    symbol = sympy.Symbol("t")
    formula = evolve(wigner(h), wigner(rho), symbol, method="phase-space").operator().matrix()
    entries = chain(*evolve_matrix(h, rho, t).entries())
    for ours, theirs in zip(formula.xreplace({symbol: sympy.Rational(t)}), entries, strict=True):
        yield _agree(Ball(partial(expression_ball, ours)), theirs)
