"""What the other modules of spin-oracle may know of functions on spheres.

These are functions, not attributes, because a public attribute would be promised to users.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeVar

from oracle.exact.combinations import Terms
from oracle.exact.scalar import Scalar
from oracle.operators.internal import is_too_long_to_show, kept_matrix

if TYPE_CHECKING:
    from oracle.operators.certified import CertifiedOperator
    from oracle.operators.operator import Operator
    from oracle.phase_space.ball_transform import Enclosures
    from oracle.phase_space.certified_function import CertifiedFunction
    from oracle.phase_space.functions import SphereFunction
    from oracle.phase_space.operator_functions import OperatorFunction
    from oracle.phase_space.transform import WignerFunction

_Function = TypeVar("_Function", bound="OperatorFunction")


def is_real_function(function: SphereFunction) -> bool:
    return function._is_real


def is_nearly_real(function: SphereFunction) -> bool:
    """Whether its operator is Hermitian to within the rounding of doubles."""
    return function._is_nearly_real()


def kept_operator(function: SphereFunction | CertifiedFunction) -> Operator | None:
    """The operator that it keeps in place of its harmonics, if any."""
    return getattr(function, "_source", None)


def keeping_operator(kind: type[_Function], operator: Operator) -> _Function:
    """The function of this kind that keeps the operator, however small that is."""
    return kind._keeping(operator)


def star_operands(
    left: WignerFunction, right: WignerFunction
) -> tuple[tuple[int, ...], Terms, Terms]:
    """The sizes of the spins and both sums of harmonics, as a route of the star product takes them.

    Functions on different systems are refused, and so is one that stands for no operator.
    """
    return left._operands(right)


def function_labels(function: SphereFunction, form: str, latex: bool) -> list[tuple[Scalar, str]]:
    """(coefficient, product) in reading order, in the form "harmonics" or "angles"."""
    return function._labelled_terms(form, latex)


def narrow_harmonics(function: CertifiedFunction, digits: int) -> Enclosures:
    """Its coefficients, with radii below 10^-digits of its norm."""
    return function._in_harmonics(digits)


def matrix_behind(
    function: SphereFunction | CertifiedFunction,
) -> Operator | CertifiedOperator | None:
    """The operator, exact or certified, that it holds in place of its harmonics, if any."""
    matrix: CertifiedOperator | None = getattr(function, "_matrix", None)
    return kept_operator(function) if matrix is None else matrix


def smoothings_of(function: OperatorFunction | CertifiedFunction) -> int:
    """1 for a Husimi function, 0 for a Wigner function and -1 for a Glauber function."""
    return function._smoothings


def is_held_as_matrix(function: SphereFunction | CertifiedFunction) -> bool:
    """Whether merely writing it in harmonics would be long."""
    if (source := kept_operator(function)) is None:
        return matrix_behind(function) is not None
    return kept_matrix(source) is not None or is_too_long_to_show(source)
