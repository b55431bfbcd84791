"""The Husimi Q and Glauber P functions, which differ from Wigner's by a weight on each rank."""

from functools import lru_cache
from typing import overload

from oracle.coupling.clebsch_gordan import clebsch_gordan_doubled
from oracle.exact.combinations import Terms, scaled
from oracle.exact.scalar import Scalar
from oracle.operators.certified import CertifiedOperator
from oracle.operators.internal import sizes_of
from oracle.operators.operator import Operator
from oracle.operators.system import SpinSystem
from oracle.phase_space.certified_function import CertifiedFunction
from oracle.phase_space.operator_functions import OperatorFunction
from oracle.phase_space.routes.expansions import identity_value_of
from oracle.phase_space.transform import WignerFunction, reweighted

Exact = Operator | OperatorFunction
Certified = CertifiedOperator | CertifiedFunction


@lru_cache(maxsize=1024)
def _damping(size: int, j: int) -> Scalar:
    two_spin = size - 1
    return Scalar(clebsch_gordan_doubled(two_spin, two_spin, 2 * j, 0, two_spin, two_spin))


def _smoothed(system: SpinSystem, terms: Terms, times: int) -> Terms:
    """Once takes P to W, and W to Q."""
    damped = reweighted(system, terms, lambda size, j: _damping(size, j) ** times)
    return scaled(damped, identity_value_of(sizes_of(system)) ** -times)


class _CoherentStateFunction(OperatorFunction):
    @classmethod
    def _harmonics_of(cls, operator: Operator) -> Terms:
        return _smoothed(operator.system, WignerFunction._harmonics_of(operator), cls._smoothings)

    def _inverse(self) -> Operator:
        terms = _smoothed(self._system, self._within_rank(), -self._smoothings)
        return WignerFunction(self._system, terms).operator()


class HusimiFunction(_CoherentStateFunction):
    """What `husimi` returns. It has the methods of a `WignerFunction`, but for the star products.

    Examples
    --------
    >>> oracle.husimi(oracle.SpinSystem("1/2").operator("|a>")).text("angles")
    '1/2 + 1/2*cos(theta1)'
    """

    _smoothings = 1


class GlauberFunction(_CoherentStateFunction):
    """What `glauber` returns. It has the methods of a `WignerFunction`, but for the star products.

    Examples
    --------
    >>> oracle.glauber(oracle.SpinSystem("1/2").operator("|a>")).text("angles")
    '1/(4*pi) + 3/(4*pi)*cos(theta1)'
    """

    _smoothings = -1


@overload
def husimi(operator: Exact) -> HusimiFunction: ...
@overload
def husimi(operator: Certified) -> CertifiedFunction: ...
def husimi(operator: Exact | Certified) -> HusimiFunction | CertifiedFunction:
    """Return the Husimi function Q(n) = <n|A|n>, with no further factor.

    Here |n> is the product of the coherent states that point along each spin's angles.

    Parameters
    ----------
    operator : operator or function, exact or certified
        A, or any of its functions.

    Returns
    -------
    HusimiFunction or CertifiedFunction
        Exact for an exact operator, and certified for a certified one.

    Examples
    --------
    >>> oracle.husimi(oracle.SpinSystem("1/2").operator("|a>"))("pi/2", 0)
    1/2
    """
    if isinstance(operator, Certified):
        return CertifiedFunction._smoothed(operator, HusimiFunction)
    return HusimiFunction._of(operator)


@overload
def glauber(operator: Exact) -> GlauberFunction: ...
@overload
def glauber(operator: Certified) -> CertifiedFunction: ...
def glauber(operator: Exact | Certified) -> GlauberFunction | CertifiedFunction:
    """Return the Glauber function P, for which A is the integral of P(n) |n><n| over the spheres.

    Of all such functions it is the one whose ranks are at most 2J.

    Parameters
    ----------
    operator : operator or function, exact or certified
        A, or any of its functions.

    Returns
    -------
    GlauberFunction or CertifiedFunction
        Exact for an exact operator, and certified for a certified one.

    Examples
    --------
    >>> oracle.glauber(oracle.SpinSystem("1/2").operator("|a>"))(0, 0)
    1/pi
    """
    if isinstance(operator, Certified):
        return CertifiedFunction._smoothed(operator, GlauberFunction)
    return GlauberFunction._of(operator)
