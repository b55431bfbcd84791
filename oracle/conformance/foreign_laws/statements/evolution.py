"""Evolution of matrices, which no choice of basis or kernel can change."""

from collections.abc import Iterator

import numpy as np

from oracle.conformance.foreign_laws.geometry import hermitian_part, propagator
from oracle.conformance.foreign_laws.law import law
from oracle.conformance.foreign_laws.operands import Hamiltonian, Matrix, Time
from oracle.conformance.foreign_laws.statement import Array, Close, norm
from oracle.conformance.foreign_laws.subject import Subject

GROUP = "Time evolution"
# A phase is only known to its own rounding error, which past this angle widens the tolerance.
_LARGE_PHASE = 100


class Evolution(Subject):
    def __call__(self, h: Array, rho: Array, t: float) -> Array:
        return self.array((self.spins, h, rho, t), rho.shape)

    def try_matrix(self, matrix: Array) -> None:
        self(hermitian_part(matrix), matrix, 1.0)


def _scale(h: Array, rho: Array, duration: float) -> float:
    return norm(rho) * (1 + float(np.linalg.norm(h, 2)) * abs(duration) / _LARGE_PHASE)


def _moves(evolve: Evolution, rho: Array, later: Array) -> bool:
    return min(norm(later - rho), norm(later)) > evolve.slack * norm(rho)


@law(
    "Evolution is that of the matrices",
    r"E_t \rho = e^{-iHt} \rho \, e^{iHt}",
    of="evolve",
    effort=12,
)
def matrix_evolution(evolve: Evolution, h: Hamiltonian, rho: Matrix, t: Time) -> Close:
    unitary = propagator(h * t)
    later, expected = evolve(h, rho, t), unitary @ rho @ unitary.conj().T
    claim = "rho(t) = exp(-iHt) rho exp(iHt)"
    return Close(claim, later, expected, _scale(h, rho, t), _moves(evolve, rho, later))


@law(of="evolve")
def composition(
    evolve: Evolution, h: Hamiltonian, rho: Matrix, s: Time, t: Time
) -> Iterator[Close]:
    between, scale = evolve(h, rho, t), _scale(h, rho, abs(s) + abs(t))
    moves = _moves(evolve, rho, between)
    if np.array_equal(rho, rho.conj().T):
        yield Close("rho(t) = its adjoint", between, between.conj().T, scale, moves)
        between = hermitian_part(between)
    in_turn, at_once = evolve(h, between, s), evolve(h, rho, s + t)
    yield Close("E_s E_t rho = E_(s+t) rho", in_turn, at_once, scale, moves)
    yield Close("E_(-t) E_t rho = rho", evolve(h, between, -t), rho, scale, moves)
    yield Close("E_0 rho = rho", evolve(h, rho, 0.0), rho, scale, moves)


@law(of="evolve")
def conservation(evolve: Evolution, h: Hamiltonian, rho: Matrix, t: Time) -> Iterator[Close]:
    later, scale = evolve(h, rho, t), _scale(h, rho, t)
    moves = _moves(evolve, rho, later)
    yield Close("tr(rho(t)) = tr(rho)", later.trace(), rho.trace(), scale, moves)
    energies = np.vdot(h, later), np.vdot(h, rho)
    yield Close("tr(H rho(t)) = tr(H rho)", *energies, scale * norm(h), moves)
    yield Close("the norm of rho(t) = that of rho", norm(later), norm(rho), scale, moves)
