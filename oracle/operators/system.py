"""Spin systems, and the operators that they make."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from numbers import Integral
from typing import Any

from gmpy2 import mpq

from oracle.bounds import require_within
from oracle.errors import InputError, InputTypeError
from oracle.exact.combinations import Expansion, Terms, placed, positions, renumbered, scaled
from oracle.exact.half_integers import doubled, doubled_spin, half_text, halved
from oracle.exact.quaternions import Quaternion, as_quaternion
from oracle.exact.scalar import ONE, as_scalar, sqrt
from oracle.operators import products
from oracle.operators.matrices import Matrix
from oracle.operators.one_spin import COMPONENTS, in_basis, spin_matrix
from oracle.operators.operator import Operator
from oracle.operators.tensors import from_tensors, tensor_in_basis


class SpinSystem:
    """Any number of spins, each with its own J, numbered from 1.

    >>> SpinSystem("1/2", 1).dimension
    6
    """

    def __init__(self, *spins: object) -> None:
        if not spins:
            raise InputError("a spin system needs at least one spin")
        require_within("spins", len(spins), "the number of spins")
        self._sizes = tuple(
            doubled_spin(spin, f"J of spin {number}") + 1 for number, spin in enumerate(spins, 1)
        )
        require_within("dimension", max(self._sizes), "the dimension of one spin")

    @property
    def spins(self) -> tuple[int | Fraction, ...]:
        return tuple(halved(size - 1) for size in self._sizes)

    @property
    def dimension(self) -> int:
        return math.prod(self._sizes)

    def __len__(self) -> int:
        return len(self._sizes)

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, SpinSystem) and self._sizes == other._sizes)

    def __hash__(self) -> int:
        return hash(self._sizes)

    def __repr__(self) -> str:
        spins = (
            repr(half_text(size - 1)) if size % 2 == 0 else str(size // 2) for size in self._sizes
        )
        return f"SpinSystem({', '.join(spins)})"

    def operator(self, expression: str) -> Operator:
        """The operator that an expression such as "pi*nu*2*I1z*I2z" or "|ab>" spells."""
        from oracle.operators.expressions.evaluate import parse_operator

        if not isinstance(expression, str):
            raise InputTypeError(f"the expression must be text, not {type(expression).__name__}")
        return parse_operator(self, expression)

    def identity(self) -> Operator:
        return Operator(self, {(): ONE})

    def spin_operator(self, spin: int, component: str) -> Operator:
        """I_x, I_y, I_z, I_+ or I_- of one spin, or for a spin 1/2 the projector alpha or beta."""
        site = self._site(spin)
        if component not in COMPONENTS:
            raise InputError(f"the component is one of {', '.join(COMPONENTS)}, not {component!r}")
        if component in ("alpha", "beta") and self._sizes[site] != 2:
            raise InputError(f"{component} is a state of a spin 1/2, which spin {spin} is not")
        return self._embedded(site, in_basis(spin_matrix(self._sizes[site], component)))

    def tensor_operator(self, spin: int, j: object, m: object) -> Operator:
        """T_jm on one spin and T_00 on each of the others, so that tr(A^dagger A) = 1."""
        site = self._site(spin)
        local = tensor_in_basis(self._sizes[site], *self._rank_and_order(site, j, m))
        return self._embedded(site, local) * sqrt(mpq(self._sizes[site], self.dimension))

    def product_operator(self, *ranks_and_orders: tuple[object, object]) -> Operator:
        """The tensor product of T_jm, one (j, m) a spin. These form an orthonormal basis."""
        if len(ranks_and_orders) != len(self):
            raise InputError(f"{self} needs {len(self)} pairs (j, m), not {len(ranks_and_orders)}")
        product = tuple(
            (site, *self._rank_and_order(site, *pair)) for site, pair in enumerate(ranks_and_orders)
        )
        idle = math.prod(self._sizes[site] for site, j, _ in product if j == 0)
        terms = from_tensors(self._sizes, {tuple(f for f in product if f[1]): ONE})
        return Operator(self, scaled(terms, sqrt(mpq(1, idle))))

    def from_matrix(self, matrix: Any) -> Operator:
        """The operator with these rows, NumPy array, SymPy matrix or QuTiP Qobj, taken exactly."""
        dimension = products.require_matrix_size(self._sizes)
        rows = _rows(matrix, self._sizes)
        if len(rows) != dimension or any(len(row) != dimension for row in rows):
            lengths = " or ".join(map(str, sorted({len(row) for row in rows}))) or "0"
            raise InputError(
                f"{self} needs a {dimension} x {dimension} matrix, not {len(rows)} x {lengths}"
            )
        entries = (
            ((r, c), as_scalar(value, f"the entry in row {r + 1}, column {c + 1}"))
            for r, row in enumerate(rows)
            for c, value in enumerate(row)
        )
        return self._from_matrix(Matrix.of(dimension, entries))

    def _from_matrix(self, matrix: Matrix) -> Operator:
        return Operator(self, products.from_matrix(self._sizes, matrix))

    def _embedded(self, site: int, local: Expansion) -> Operator:
        return Operator(self, {placed(site, element): value for element, value in local})

    def _site(self, spin: object) -> int:
        if isinstance(spin, bool) or not isinstance(spin, Integral):
            raise InputTypeError(f"a spin is named by its number, not by {spin!r}")
        if not 1 <= int(spin) <= len(self):
            raise InputError(f"there is no spin {spin}: they are numbered 1 to {len(self)}")
        return int(spin) - 1

    def _sites(self, spins: Iterable[object]) -> list[int]:
        sites = [self._site(spin) for spin in spins]
        if len(set(sites)) < len(sites):
            raise InputError("the same spin is named twice")
        return sorted(sites)

    def _rank_and_order(self, site: int, j: object, m: object) -> tuple[int, int]:
        two_j, two_m, highest = doubled_spin(j, "j"), doubled(m, "m"), self._sizes[site] - 1
        if two_j % 2 or two_m % 2 or not abs(two_m) <= two_j <= 2 * highest:
            raise InputError(
                f"spin {site + 1} has tensor operators for whole |m| <= j <= {highest}, "
                f"not j = {half_text(two_j)}, m = {half_text(two_m)}"
            )
        return two_j // 2, two_m // 2

    def _rotations(self, rotations: Mapping[int, Sequence[object]]) -> dict[int, Quaternion]:
        if not isinstance(rotations, Mapping):
            raise InputTypeError("rotations are given as {spin: (w, x, y, z)}")
        return {self._site(spin): as_quaternion(turn) for spin, turn in rotations.items()}

    def _subsystem(self, sites: Iterable[int]) -> SpinSystem:
        return SpinSystem(*(halved(self._sizes[site] - 1) for site in sites))

    def _without(self, spins: Iterable[int], terms: Terms) -> tuple[SpinSystem, Terms, list[int]]:
        """The other spins, the terms that involve only those, and the sizes of the rest."""
        removed = set(self._sites(spins))
        kept = [site for site in range(len(self)) if site not in removed]
        if not kept:
            raise InputError("no spin would remain: take the whole trace or integral instead")
        untouched = {p: v for p, v in terms.items() if all(f[0] not in removed for f in p)}
        sizes = [self._sizes[site] for site in removed]
        return self._subsystem(kept), renumbered(untouched, positions(kept)), sizes


def _rows(matrix: Any, sizes: tuple[int, ...]) -> list[list[object]]:
    if hasattr(matrix, "dims") and hasattr(matrix, "full"):
        factors = list(matrix.dims[0])
        if len(factors) > 1 and factors != list(sizes):
            raise InputError(f"the Qobj has dims {factors}, but these spins have {list(sizes)}")
        matrix = matrix.full()
    if hasattr(matrix, "tolist"):
        matrix = matrix.tolist()
    try:
        if not any(isinstance(row, str | Mapping) for row in matrix):
            return [list(row) for row in matrix]
    except TypeError:
        pass
    raise InputTypeError("a matrix is a list of rows, a 2-D array, a SymPy Matrix or a Qobj")
