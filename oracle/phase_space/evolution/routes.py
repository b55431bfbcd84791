"""Certified evolution by the route that was named, or by the one that is less work."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from oracle.bounds import limit, limits
from oracle.errors import InputError, LimitError
from oracle.exact.enclosures import working_precision
from oracle.exact.long_work import announced, at_this_precision
from oracle.exact.reals import RealArgument
from oracle.exact.rounding import bits_for
from oracle.operators.certified import CertifiedOperator, certified
from oracle.operators.decomposition import decomposition_work, require_work
from oracle.operators.internal import sizes_of, sum_terms
from oracle.operators.products import require_matrix_size
from oracle.operators.trajectories import Generator, Trajectory
from oracle.phase_space.evolution import by_harmonics
from oracle.phase_space.evolution.certified_result import CertifiedEvolution
from oracle.phase_space.evolution.steps import Commutator
from oracle.phase_space.internal import is_held_as_matrix, star_operands
from oracle.phase_space.transform import WignerFunction

METHODS = ("auto", "phase-space", "matrix")

# In products of two balls: finding where one term of H takes one harmonic, and one exact entry.
_WORK_OF_A_PAIR, _WORK_OF_AN_ENTRY = 40, 10
_LONGEST_SEARCH = 10**7  # a few seconds


def _exact(W_H: WignerFunction | CertifiedEvolution) -> WignerFunction:
    if not isinstance(W_H, WignerFunction):
        raise InputError("a certified Hamiltonian takes the matrix route: no symbol, no max_order")
    return W_H


def commutator_with(W_H: WignerFunction | CertifiedEvolution, max_order: int | None) -> Commutator:
    return Commutator(*star_operands(_exact(W_H), _exact(W_H))[:2], max_order)


@dataclass(frozen=True)
class Problem:
    """Steps with Hermitian Hamiltonians and no symbol. Only the last may have several times."""

    steps: list[tuple[WignerFunction | CertifiedEvolution, Sequence[RealArgument]]]
    start: WignerFunction | CertifiedEvolution
    digits: int
    max_order: int | None

    @cached_property
    def _in_harmonics(self) -> CertifiedEvolution:
        if isinstance(self.start, CertifiedEvolution):
            return self.start
        return CertifiedEvolution._of_harmonics(self.start, self.digits, "W_rho")

    @cached_property
    def _as_matrix(self) -> CertifiedOperator:
        return certified(self.start.operator(), self.digits, "W_rho")

    @cached_property
    def _generators(self) -> dict[int, Generator]:
        """A Hamiltonian that comes again is decomposed once."""
        distinct = {id(W_H): W_H for W_H, _ in self.steps}
        return {key: Generator(W_H.operator()) for key, W_H in distinct.items()}

    def _terms_in_steps(self) -> int:
        return sum(len(sum_terms(_exact(W_H))) for W_H, _ in self.steps)

    def _stages(self) -> list[by_harmonics.Stage]:
        with working_precision(bits_for(self.digits)):
            seeds = list(self._in_harmonics._harmonics())
        commutators = ((commutator_with(W_H, self.max_order), times) for W_H, times in self.steps)
        return by_harmonics.planned(commutators, seeds)

    def in_phase_space(self) -> list[CertifiedEvolution]:
        return by_harmonics.evolved(self._stages(), self._in_harmonics, self.digits)

    def by_matrices(self) -> list[CertifiedEvolution]:
        require_matrix_size(sizes_of(self.start.system))
        require_work(sum(decomposition_work(each.blocks) for each in self._generators.values()))
        states = [self._as_matrix]
        for W_H, times in announced(self.steps, "steps"):
            trajectory = Trajectory(self._generators[id(W_H)], states[0], self.digits)
            states = list(map(trajectory.at, times))
        return list(map(CertifiedEvolution._of, states))

    def _in_phase_space_within(self, budget: int) -> list[CertifiedEvolution] | None:
        """None, and soon, if that would be more work than the budget."""
        pairs = self._terms_in_steps() + 1
        pairs *= max(1, max(sizes_of(self.start.system)) // 3)  # high ranks have long constants
        reach = min(limit("reach"), min(budget // 4, _LONGEST_SEARCH) // (_WORK_OF_A_PAIR * pairs))
        with suppress(LimitError), limits(reach=max(1, reach)):
            stages = self._stages()
            with working_precision(bits_for(self.digits)):
                is_cheaper = by_harmonics.work_of_stages(stages) <= at_this_precision(budget)
            if is_cheaper:
                return by_harmonics.evolved(stages, self._in_harmonics, self.digits)
        return None

    def by_the_cheaper_route(self) -> list[CertifiedEvolution]:
        dimension = self.start.system.dimension
        if self.max_order is not None or dimension > limit("dimension") or not self.steps:
            return self.in_phase_space()
        if is_held_as_matrix(self.start) or any(is_held_as_matrix(W_H) for W_H, _ in self.steps):
            return self.by_matrices()
        filling = dimension * _WORK_OF_AN_ENTRY * self._terms_in_steps()
        if results := self._in_phase_space_within(filling):
            return results
        try:
            work = sum(self._generators[id(W_H)].work(self._as_matrix) for W_H, _ in self.steps)
        except LimitError:
            return self.in_phase_space()
        return self._in_phase_space_within(min(work, limit("evolution_work"))) or self.by_matrices()

    def solved(self, method: str) -> list[CertifiedEvolution]:
        if method == "auto":
            return self.by_the_cheaper_route()
        return self.by_matrices() if method == "matrix" else self.in_phase_space()
