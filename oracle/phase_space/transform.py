"""The Wigner transform and its inverse: each tensor operator T_jm becomes the harmonic Y_jm."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from oracle.errors import InputError, InputTypeError
from oracle.exact.combinations import Terms, map_factors, scaled
from oracle.exact.scalar import ONE, Scalar
from oracle.operators.internal import sizes_of, sum_terms
from oracle.operators.operator import Operator
from oracle.operators.system import SpinSystem
from oracle.operators.tensors import from_tensors, to_tensors
from oracle.phase_space.functions import SphereFunction
from oracle.phase_space.routes import algebraic, differential, integral
from oracle.phase_space.routes.expansions import identity_value, identity_value_of

_ROUTES = {"algebraic": algebraic, "differential": differential, "integral": integral}


def reweighted(system: SpinSystem, terms: Terms, weight: Callable[[int, int], Scalar]) -> Terms:
    """Multiply each factor of rank j > 0 by `weight(size, j)`."""
    sizes = sizes_of(system)
    return map_factors(terms, lambda site, j, m: [((j, m), weight(sizes[site], j))])


class WignerFunction(SphereFunction):
    """The Wigner function of an operator, made by `oracle.wigner`."""

    def operator(self) -> Operator:
        """The inverse transform."""
        sizes = sizes_of(self._system)
        tensors = reweighted(
            self._system, self._within_rank(), lambda size, _: identity_value(size)
        )
        terms = from_tensors(sizes, scaled(tensors, ONE / identity_value_of(sizes)))
        return Operator(self._system, terms)

    def _operands(self, other: WignerFunction) -> tuple[tuple[int, ...], Terms, Terms]:
        self._require_alike(other)
        return sizes_of(self._system), self._within_rank(), other._within_rank()

    def star(self, other: WignerFunction, method: str = "algebraic") -> WignerFunction:
        """The Wigner function of the product of the two operators, found without them.

        "algebraic" uses structure constants, "differential" real derivatives (spins 1/2 only), and
        "integral" the trikernel. All give the same, exactly.
        """
        if method not in _ROUTES:
            raise InputError(f"the method is one of {', '.join(_ROUTES)}, not {method!r}")
        return self._with(_ROUTES[method].star(*self._operands(other)))

    def prestar(self, other: WignerFunction) -> WignerFunction:
        """For spins 1/2, the product over k of (sqrt(2 pi) - i/2 {.,.}_k), before projection."""
        return self._with(differential.prestar(*self._operands(other)))


def wigner(operator: Operator) -> WignerFunction:
    """W(theta1, phi1, ...) = tr(Delta A), where Delta is `wigner_kernel`."""
    if not isinstance(operator, Operator):
        raise InputTypeError(
            f"expected an Operator, not {type(operator).__name__}: "
            "make one with SpinSystem.operator or SpinSystem.from_matrix"
        )
    system = operator.system
    tensors = scaled(
        to_tensors(sizes_of(system), sum_terms(operator)), identity_value_of(sizes_of(system))
    )
    return WignerFunction(system, reweighted(system, tensors, _inverse_identity))


def _inverse_identity(size: int, _rank: int) -> Scalar:
    return identity_value(size) ** -1


def require_wigner_function(value: Any, name: str) -> WignerFunction:
    if not isinstance(value, WignerFunction):
        raise InputTypeError(
            f"{name} must be a WignerFunction, not {type(value).__name__}: see oracle.wigner"
        )
    return value
