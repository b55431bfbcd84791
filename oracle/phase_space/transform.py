"""The Wigner transform and its inverse: each tensor operator T_jm becomes the harmonic Y_jm."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, cast, overload

from oracle.errors import InputError, InputTypeError
from oracle.exact.ball import Ball
from oracle.exact.combinations import Terms, map_factors, scaled
from oracle.exact.scalar import ONE, Scalar
from oracle.operators.certified import CertifiedOperator
from oracle.operators.certified_sum import CertifiedSum
from oracle.operators.internal import require_expansion, sizes_of, sum_terms
from oracle.operators.operator import Operator
from oracle.operators.system import SpinSystem
from oracle.operators.tensors import from_tensors, to_tensors
from oracle.phase_space.kernel_values import WIGNER
from oracle.phase_space.operator_functions import OperatorFunction
from oracle.phase_space.route_choice import cheaper_route
from oracle.phase_space.routes import algebraic, differential, integral
from oracle.phase_space.routes.expansions import identity_value, identity_value_of

if TYPE_CHECKING:
    from oracle.phase_space.certified_function import CertifiedFunction
    from oracle.phase_space.evolution.certified_result import CertifiedEvolution, Observable

_ROUTES = {"algebraic": algebraic, "differential": differential, "integral": integral}


def reweighted(system: SpinSystem, terms: Terms, weight: Callable[[int, int], Scalar]) -> Terms:
    """Multiply each factor of rank j > 0 by `weight(size, j)`."""
    sizes = sizes_of(system)
    return map_factors(terms, lambda site, j, m: [((j, m), weight(sizes[site], j))])


class WignerFunction(OperatorFunction):
    """The Wigner function of an operator, made by `wigner`: an exact sum of spherical harmonics.

    Call it with angles for a value. It has `+`, `-`, `/`, `**` and `==`. Its `*` is the pointwise
    product; the product that belongs to operators is `star`. In print, `Y2(1,0)` is the harmonic
    of rank 1 and order 0 on the sphere of spin 2.

    Examples
    --------
    >>> oracle.wigner(oracle.SpinSystem("1/2").operator("Iz"))
    sqrt(2)/2*Y1(1,0)
    """

    _smoothings = WIGNER

    @classmethod
    def _harmonics_of(cls, operator: Operator) -> Terms:
        sizes = sizes_of(operator.system)
        require_expansion(operator)
        tensors = scaled(to_tensors(sizes, sum_terms(operator)), identity_value_of(sizes))
        return reweighted(operator.system, tensors, _inverse_identity)

    def _inverse(self) -> Operator:
        sizes = sizes_of(self._system)
        tensors = reweighted(
            self._system, self._within_rank(), lambda size, _: identity_value(size)
        )
        terms = from_tensors(sizes, scaled(tensors, ONE / identity_value_of(sizes)))
        return Operator(self._system, terms)

    def _operands(self, other: WignerFunction) -> tuple[tuple[int, ...], Terms, Terms]:
        self._require_alike(other)
        return sizes_of(self._system), self._within_rank(), other._within_rank()

    @overload
    def star(self, other: WignerFunction, method: str = ...) -> WignerFunction: ...
    @overload
    def star(self, other: CertifiedEvolution, method: str = ...) -> CertifiedEvolution: ...
    def star(
        self, other: WignerFunction | CertifiedEvolution, method: str = "auto"
    ) -> WignerFunction | CertifiedEvolution:
        """Return the star product: W_A star W_B = W_AB.

        Parameters
        ----------
        other : WignerFunction or CertifiedEvolution
            The right factor, on the same system.
        method : {"auto", "algebraic", "differential", "integral", "matrix"}
            The route; all give exactly the same function. "algebraic" uses structure constants,
            "differential" derivatives (spins 1/2 only), and "integral" the trikernel: none of them
            forms a matrix. "matrix" multiplies the two operators. "auto" takes "algebraic" or
            "matrix", whichever is less work.

        Returns
        -------
        WignerFunction or CertifiedEvolution
            Certified if `other` is.

        Raises
        ------
        InputError
            If the systems differ, a factor has a rank above 2J, or the route does not apply.
        LimitError
            If the product is too large for that route.

        References
        ----------
        B. Koczor, R. Zeier and S. J. Glaser, "Time evolution of coupled spin systems in a
        generalized Wigner representation", arXiv:1612.06777.

        Examples
        --------
        >>> x, y = (oracle.wigner(oracle.SpinSystem("1/2").operator(a)) for a in ("Ix", "Iy"))
        >>> x.star(y).operator()
        i/2*I1z
        >>> x.star(y, method="matrix") == x.star(y, method="integral")
        True
        """
        if isinstance(other, CertifiedSum):
            return cast("CertifiedEvolution", self._certified()).star(other, method)
        if method == "auto":
            method = cheaper_route(self, self._require_alike(other))
        if method == "matrix":
            right = self._require_alike(other).operator()
            return self._of(self.operator() @ right)
        if method not in _ROUTES:
            raise InputError(
                f"the method is one of {', '.join(_ROUTES)}, matrix, auto, not {method!r}"
            )
        return self._with(_ROUTES[method].star(*self._operands(other)))

    def prestar(self, other: WignerFunction) -> WignerFunction:
        """Return the star product of spins 1/2 before its ranks above 1 are projected away.

        It is the product over the spins k of (sqrt(2 pi) - i/2 {.,.}_k), applied to the two.

        Parameters
        ----------
        other : WignerFunction
            The right factor, on the same system.

        Returns
        -------
        WignerFunction

        Raises
        ------
        InputError
            If a spin is not 1/2, or the systems differ.

        Examples
        --------
        >>> z = oracle.wigner(oracle.SpinSystem("1/2").operator("Iz"))
        >>> z.prestar(z).project() == z.star(z) != z.prestar(z)
        True
        """
        return self._with(differential.prestar(*self._operands(other)))

    def expectation(self, observable: Observable) -> Scalar | Ball:
        """Return tr(A rho), which is the integral of the product of the two Wigner functions.

        Parameters
        ----------
        observable : Operator or WignerFunction, exact or certified
            A, which need not be Hermitian.

        Returns
        -------
        Scalar or Ball
            Exact if A is.

        Examples
        --------
        >>> system = oracle.SpinSystem("1/2")
        >>> oracle.wigner(system.operator("|b>")).expectation(system.operator("Iz"))
        -1/2
        """
        if isinstance(observable, CertifiedSum):
            return observable.expectation(self)
        return self.operator().expectation(observable)

    def distance(self, other: Observable) -> Ball:
        """Return the Hilbert-Schmidt (Frobenius) norm of the difference of the two operators.

        Parameters
        ----------
        other : WignerFunction or Operator, exact or certified

        Returns
        -------
        Ball

        Examples
        --------
        >>> z, x = (oracle.wigner(oracle.SpinSystem("1/2").operator(a)) for a in ("Iz", "Ix"))
        >>> float(z.distance(x))
        1.0
        """
        if isinstance(other, CertifiedSum):
            return other.distance(self)
        return self.operator().distance(other)

    def entropy(self, *spins: int) -> Ball:
        """Return the von Neumann entropy of some spins, as `Operator.entropy` does.

        Parameters
        ----------
        *spins : int
            The spins to keep; by default, all.

        Returns
        -------
        Ball
            In bits.

        Examples
        --------
        >>> float(oracle.wigner(oracle.ghz_state(3)).entropy(1))
        1.0
        """
        return self.operator().entropy(*spins)

    def tolist(self) -> list[list[Scalar]]:
        """Return the rows of its operator's matrix, which is what `assert_close` compares.

        Returns
        -------
        list of list of Scalar

        Examples
        --------
        >>> oracle.wigner(oracle.SpinSystem("1/2").operator("Iz")).tolist()
        [[1/2, 0], [0, -1/2]]
        """
        return self.operator().tolist()


@overload
def wigner(operator: Operator | OperatorFunction) -> WignerFunction: ...
@overload
def wigner(operator: CertifiedOperator | CertifiedFunction) -> CertifiedEvolution: ...
def wigner(
    operator: Operator | OperatorFunction | CertifiedOperator | CertifiedFunction,
) -> WignerFunction | CertifiedEvolution:
    """Return the Wigner function W = tr(Delta A), where Delta is `wigner_kernel`.

    Each tensor operator T_jm becomes the harmonic Y_jm, so tr(A^dagger B) is the integral of
    conj(W_A) W_B. The function of a large spin or a large matrix keeps its operator, and finds its
    harmonics only when they are needed; a value or an evolution does not need them.

    Parameters
    ----------
    operator : operator or function, exact or certified
        A, or any of its functions.

    Returns
    -------
    WignerFunction or CertifiedEvolution
        Exact for an exact operator, and certified for a certified one.

    References
    ----------
    B. Koczor, R. Zeier and S. J. Glaser, "Time evolution of coupled spin systems in a generalized
    Wigner representation", arXiv:1612.06777.

    Examples
    --------
    >>> W = oracle.wigner(oracle.SpinSystem("1/2").operator("Iz"))
    >>> W(0, 0)
    sqrt(6)/(4*sqrt(pi))
    """
    if isinstance(operator, CertifiedSum):
        from oracle.phase_space.certified_function import CertifiedFunction

        return cast("CertifiedEvolution", CertifiedFunction._smoothed(operator, WignerFunction))
    return WignerFunction._of(operator)


def _inverse_identity(size: int, _rank: int) -> Scalar:
    return identity_value(size) ** -1


def require_wigner_function(value: Any, name: str) -> WignerFunction:
    if not isinstance(value, WignerFunction):
        raise InputTypeError(
            f"{name} must be a WignerFunction, not {type(value).__name__}: see oracle.wigner"
        )
    return value
