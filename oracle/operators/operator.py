"""Exact operators on a spin system."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

from oracle.errors import InputTypeError
from oracle.exact.combinations import Terms, renumbered, scaled
from oracle.exact.printing import combination
from oracle.exact.scalar import ZERO, Scalar, terms_of
from oracle.operators import products
from oracle.operators.labels import labelled_terms
from oracle.operators.linear import SystemSum
from oracle.operators.matrices import Matrix
from oracle.operators.rotations import rotate


class Operator(SystemSum):
    """A sum of tensor products of small exact matrices, made by a `SpinSystem`.

    `*` and `@` are the matrix product, and `==` is a decision. Nothing the size of the Hilbert
    space is built unless the operator is dense or its matrix is asked for.
    """

    def _product(self, right: Terms) -> Terms:
        return products.multiply(self._system._sizes, self._terms, right)

    def __matmul__(self, other: Operator) -> Operator:
        return self._with(self._product(self._require_alike(other)))

    def commutator(self, other: Operator) -> Operator:
        return self @ other - other @ self

    def adjoint(self) -> Operator:
        return self._with(
            {
                tuple((site, column, row) for site, row, column in product): value.conjugate()
                for product, value in self._terms.items()
            }
        )

    def trace(self) -> Scalar:
        return self._terms.get((), ZERO) * self._system.dimension

    def partial_trace(self, *spins: int) -> Operator:
        """Trace out these spins. Those that remain are numbered from 1 again."""
        remaining, terms, removed_sizes = self._system._without(spins, self._terms)
        return Operator(remaining, scaled(terms, Scalar(math.prod(removed_sizes))))

    def tensor(self, other: Operator) -> Operator:
        """The Kronecker product, on this system's spins followed by those of `other`."""
        if not isinstance(other, Operator):
            raise InputTypeError(f"expected Operator, not {type(other).__name__}")
        system = type(self._system)(*self._system.spins, *other._system.spins)
        moved = renumbered(other._terms, range(len(self._system), len(system)))
        return Operator(system, self._terms) @ Operator(system, moved)

    def rotated(self, rotations: Mapping[int, Sequence[object]]) -> Operator:
        """U A U^dagger, where U turns each spin named by its own quaternion (w, x, y, z).

        A quaternion may have any length, so whole numbers give every rational rotation.
        """
        turns = self._system._rotations(rotations)
        return self._with(rotate(self._system._sizes, self._terms, turns))

    def _matrix(self) -> Matrix:
        return products.to_matrix(self._system._sizes, self._terms)

    def matrix(self) -> Any:
        """The exact `sympy.Matrix`: m runs from J to -J, and spin 1 is the slowest index."""
        return self._matrix().to_sympy()

    def to_numpy(self) -> Any:
        """The matrix as a complex array, each entry correctly rounded."""
        return self._matrix().to_numpy()

    def _written(self, latex: bool) -> str:
        terms = labelled_terms(self._system._sizes, self._terms, latex)
        return combination(((terms_of(value), label) for value, label in terms), latex)

    def __repr__(self) -> str:
        return self._written(latex=False)

    def latex(self) -> str:
        return self._written(latex=True)
