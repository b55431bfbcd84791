"""One stretch of constant Hamiltonian, and the commutator that drives it."""

from dataclasses import dataclass

from oracle.exact.combinations import Terms, scaled
from oracle.exact.reals import RealArgument
from oracle.exact.scalar import Scalar
from oracle.phase_space.routes import algebraic


@dataclass(frozen=True)
class Commutator:
    """W -> W_H * W - W * W_H, in full or up to `max_order` brackets. Either way it is Hermitian."""

    sizes: tuple[int, ...]
    hamiltonian: Terms
    max_order: int | None = None

    def __call__(self, state: Terms) -> Terms:
        operands = self.sizes, self.hamiltonian, scaled(state, Scalar(2))
        if self.max_order is None:
            return algebraic.half_commutator(*operands)
        return algebraic.half_commutator_to_order(*operands, self.max_order)


Step = tuple[Commutator, RealArgument]
