"""What the other packages of spin-oracle may know of systems, operators and functions.

These are functions, not attributes, because a public attribute would be promised to users.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, TypeVar

from oracle.exact.argument_types import SymbolValues
from oracle.exact.combinations import Terms
from oracle.exact.quaternions import Quaternion

if TYPE_CHECKING:
    from oracle.exact.kept import Kept
    from oracle.operators.ball_matrices import Entries
    from oracle.operators.certified import CertifiedOperator
    from oracle.operators.certified_sum import CertifiedSum, Traits
    from oracle.operators.given import GivenMatrix
    from oracle.operators.linear import SystemSum
    from oracle.operators.matrices import Matrix
    from oracle.operators.operator import Operator
    from oracle.operators.system import SpinSystem

_Sum = TypeVar("_Sum", bound="SystemSum")


def sizes_of(system: SpinSystem) -> tuple[int, ...]:
    """2J + 1 of each spin."""
    return system._sizes


def sites_of(system: SpinSystem, spins: Iterable[object]) -> list[int]:
    """The sites, counted from 0, of spins that a user numbered from 1."""
    return system._sites(spins)


def subsystem_of(system: SpinSystem, sites: Sequence[int]) -> SpinSystem:
    return system._subsystem(sites)


def other_sites(system: SpinSystem, spins: Iterable[int]) -> list[int]:
    """The sites that remain when these spins are removed. At least one must."""
    return system._other_sites(spins)


def without_spins(
    system: SpinSystem, spins: Iterable[int], terms: Terms
) -> tuple[SpinSystem, Terms, list[int]]:
    """The other spins, the terms that involve only those, and the sizes of the rest."""
    return system._without(spins, terms)


def rotations_by_site(
    system: SpinSystem, rotations: Mapping[int, Sequence[object]]
) -> dict[int, Quaternion]:
    return system._rotations(rotations)


def sum_terms(total: SystemSum) -> Terms:
    """The sparse sum that an operator or a function is. Do not change it."""
    return total._terms


def with_terms(model: _Sum, terms: Terms) -> _Sum:
    """An operator or function of the same kind and system as `model`."""
    return model._with(terms)


def matrix_of(operator: Operator) -> Matrix:
    return operator._matrix()


def with_values(total: _Sum, values: SymbolValues) -> _Sum:
    """As `subs`, but a name that it does not hold is passed over."""
    return total._substituted(values)


def kept_matrix(operator: Operator) -> GivenMatrix | None:
    """The matrix or ket that it was given as, if it keeps one."""
    return operator._given


def keeping_matrix(system: SpinSystem, matrix: GivenMatrix) -> Operator:
    """The operator that keeps this matrix, however small."""
    return type(system.identity())._keeping(system, matrix)


def given_matrix(operator: Operator) -> GivenMatrix:
    """Its matrix: the one that it keeps, or else that of its terms."""
    return operator._as_given()


def is_hermitian(operator: Operator) -> bool:
    return operator._is_hermitian()


def length_in_tensors(operator: Operator) -> float:
    """Roughly the work of its exact expansion, beyond that of its terms. It may be infinite."""
    return operator._length_in_tensors()


def require_expansion(operator: Operator) -> None:
    """Refuse at once a kept matrix whose expansion in tensor operators is past a limit."""
    operator._require_expansion()


def is_too_long_to_show(total: SystemSum | CertifiedSum) -> bool:
    return total._is_too_long_to_show()


def traits_of(result: CertifiedSum) -> Traits:
    return result._traits


def ball_entries(operator: CertifiedOperator) -> Kept[Entries]:
    """What gives its entries at the working precision."""
    return operator._enclose


def narrow_entries(operator: CertifiedOperator, digits: int) -> Entries:
    """Its entries, with radii below 10^-digits of its norm."""
    return operator._narrow(digits)


def is_nearly_hermitian_result(result: CertifiedSum) -> bool:
    return result._is_nearly_hermitian()
