"""The Husimi Q and Glauber P functions, which differ from Wigner's by a weight on each rank."""

from functools import lru_cache
from typing import ClassVar, Self

from oracle.coupling.clebsch_gordan import clebsch_gordan_doubled
from oracle.exact.combinations import Terms, scaled
from oracle.exact.scalar import Scalar
from oracle.operators.internal import sizes_of, sum_terms
from oracle.operators.operator import Operator
from oracle.operators.system import SpinSystem
from oracle.phase_space.functions import SphereFunction
from oracle.phase_space.routes.expansions import identity_value_of
from oracle.phase_space.transform import WignerFunction, reweighted, wigner


@lru_cache(maxsize=1024)
def _damping(size: int, j: int) -> Scalar:
    two_spin = size - 1
    return Scalar(clebsch_gordan_doubled(two_spin, two_spin, 2 * j, 0, two_spin, two_spin))


def _smoothed(system: SpinSystem, terms: Terms, times: int) -> Terms:
    """Once takes P to W, and W to Q."""
    damped = reweighted(system, terms, lambda size, j: _damping(size, j) ** times)
    return scaled(damped, identity_value_of(sizes_of(system)) ** -times)


class _CoherentStateFunction(SphereFunction):
    _smoothings: ClassVar[int]

    @classmethod
    def _of(cls, operator: Operator) -> Self:
        function = wigner(operator)
        return cls(
            function.system, _smoothed(function.system, sum_terms(function), cls._smoothings)
        )

    def operator(self) -> Operator:
        """The inverse transform."""
        terms = _smoothed(self._system, self._within_rank(), -self._smoothings)
        return WignerFunction(self._system, terms).operator()


class HusimiFunction(_CoherentStateFunction):
    _smoothings = 1


class GlauberFunction(_CoherentStateFunction):
    _smoothings = -1


def husimi(operator: Operator) -> HusimiFunction:
    """Q(n) = <n|A|n>, for the product |n> of coherent states that point along the angles."""
    return HusimiFunction._of(operator)


def glauber(operator: Operator) -> GlauberFunction:
    """The P of ranks up to 2J for which A is the integral of P(n) |n><n| over the spheres."""
    return GlauberFunction._of(operator)
