"""What the other packages of spin-oracle may know of systems, operators and functions.

These are functions, not attributes, because a public attribute would be promised to users.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, TypeVar

from oracle.exact.combinations import Terms
from oracle.exact.quaternions import Quaternion

if TYPE_CHECKING:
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
