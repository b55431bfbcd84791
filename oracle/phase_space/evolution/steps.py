"""One stretch of constant Hamiltonian, and the commutator that drives it."""

from dataclasses import dataclass
from functools import cached_property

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

    @cached_property
    def _half(self) -> algebraic.HalfCommutator:
        return algebraic.HalfCommutator(self.sizes, self.hamiltonian, self.max_order)

    def __call__(self, state: Terms) -> Terms:
        return self._half(scaled(state, Scalar(2)))


Step = tuple[Commutator, RealArgument]
