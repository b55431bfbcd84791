"""What the other modules of spin-oracle may know of functions on spheres.

These are functions, not attributes, because a public attribute would be promised to users.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from oracle.exact.combinations import Terms
from oracle.exact.scalar import Scalar

if TYPE_CHECKING:
    from oracle.phase_space.functions import SphereFunction
    from oracle.phase_space.transform import WignerFunction


def is_real_function(function: SphereFunction) -> bool:
    return function._is_real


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
