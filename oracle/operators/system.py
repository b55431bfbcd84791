"""Spin systems, and the operators that they make."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from numbers import Integral
from typing import TYPE_CHECKING, overload

from gmpy2 import mpq

from oracle.bounds import require_within
from oracle.errors import InputError, InputTypeError
from oracle.exact.argument_types import HalfInteger
from oracle.exact.combinations import Expansion, Terms, placed, positions, renumbered, scaled
from oracle.exact.half_integers import doubled, doubled_spin, half_text, halved
from oracle.exact.quaternions import Quaternion, as_quaternion
from oracle.exact.scalar import ONE, sqrt
from oracle.operators import products
from oracle.operators.certified_sum import CertifiedSum, operator_of
from oracle.operators.given import LARGEST_EXPANDED, GivenMatrix
from oracle.operators.linear import SystemSum
from oracle.operators.matrices import Matrix
from oracle.operators.one_spin import COMPONENTS, in_basis, spin_matrix
from oracle.operators.operator import Operator
from oracle.operators.reading import Inexact, MatrixLike, read_matrix
from oracle.operators.tensors import from_tensors, tensor_in_basis

if TYPE_CHECKING:
    from oracle.operators.certified import CertifiedOperator


class SpinSystem:
    """Any number of spins, each with its own J, numbered from 1. It makes their operators.

    Parameters
    ----------
    *spins : int, Fraction, float or str
        The J of each spin, such as 1, 1.5 or "1/2".

    Raises
    ------
    InputError
        If there is no spin, or a J is negative or no multiple of 1/2.
    LimitError
        If there are more spins than the limit `spins`, or one is past the limit `dimension`.

    Examples
    --------
    >>> oracle.SpinSystem("1/2", 1).dimension
    6
    """

    def __init__(self, *spins: HalfInteger) -> None:
        if not spins:
            raise InputError("a spin system needs at least one spin")
        require_within("spins", len(spins), "the number of spins")
        self._sizes = tuple(
            doubled_spin(spin, f"J of spin {number}") + 1 for number, spin in enumerate(spins, 1)
        )
        require_within("dimension", max(self._sizes), "the dimension of one spin")

    @property
    def spins(self) -> tuple[int | Fraction, ...]:
        """The J of each spin.

        Examples
        --------
        >>> oracle.SpinSystem("1/2", 1).spins
        (Fraction(1, 2), 1)
        """
        return tuple(halved(size - 1) for size in self._sizes)

    @property
    def dimension(self) -> int:
        """The number of states, which is the product of 2J + 1 over the spins.

        Examples
        --------
        >>> oracle.SpinSystem("1/2", "1/2", 1).dimension
        12
        """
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
        """Make the operator that an expression spells.

        A number is that multiple of the identity, a ket is its projector, and an unknown name is a
        real symbol. docs/expressions.md has the whole language.

        Parameters
        ----------
        expression : str
            Such as "pi nu 2 I1z I2z" or "|ab>".

        Returns
        -------
        Operator

        Raises
        ------
        InputError
            If the text is no expression on these spins. The message points to the place.

        Examples
        --------
        >>> oracle.SpinSystem("1/2", "1/2").operator("pi nu 2 I1z I2z")
        2*pi*nu*I1z*I2z
        """
        from oracle.operators.expressions.evaluate import parse_operator

        if not isinstance(expression, str):
            raise InputTypeError(f"the expression must be text, not {type(expression).__name__}")
        return parse_operator(self, expression)

    def identity(self) -> Operator:
        """Make the identity operator.

        Returns
        -------
        Operator

        Examples
        --------
        >>> oracle.SpinSystem(1).identity().trace()
        3
        """
        return Operator(self, {(): ONE})

    def spin_operator(self, spin: int, component: str) -> Operator:
        """Make a component of one spin's angular momentum, with hbar = 1.

        Parameters
        ----------
        spin : int
            Which spin, numbered from 1.
        component : {"x", "y", "z", "+", "-", "alpha", "beta"}
            I+ is Ix + i Iy. The last two project a spin 1/2 on m = 1/2 and on m = -1/2.

        Returns
        -------
        Operator

        Raises
        ------
        InputError
            If there is no such spin or component.

        Examples
        --------
        >>> oracle.SpinSystem("1/2", 1).spin_operator(2, "z")
        I2z
        """
        site = self._site(spin)
        if component not in COMPONENTS:
            raise InputError(f"the component is one of {', '.join(COMPONENTS)}, not {component!r}")
        if component in ("alpha", "beta") and self._sizes[site] != 2:
            raise InputError(f"{component} is a state of a spin 1/2, which spin {spin} is not")
        return self._embedded(site, in_basis(spin_matrix(self._sizes[site], component)))

    def tensor_operator(self, spin: int, j: HalfInteger, m: HalfInteger) -> Operator:
        """Make the irreducible tensor operator T_jm on one spin, with T_00 on each of the others.

        It has tr(T^dagger T) = 1, and T_jj is a positive multiple of (-I+)^j.

        Parameters
        ----------
        spin : int
            Which spin, numbered from 1.
        j, m : int
            The rank and the order, with abs(m) <= j <= 2J.

        Returns
        -------
        Operator

        Raises
        ------
        InputError
            If that spin has no such rank or order.
        LimitError
            If its J is past the limit `tensor_spin`.

        Examples
        --------
        >>> oracle.SpinSystem("1/2").tensor_operator(1, 1, 0)
        sqrt(2)*I1z
        """
        site = self._site(spin)
        local = tensor_in_basis(self._sizes[site], *self._rank_and_order(site, j, m))
        return self._embedded(site, local) * sqrt(mpq(self._sizes[site], self.dimension))

    def product_operator(self, *ranks_and_orders: tuple[HalfInteger, HalfInteger]) -> Operator:
        """Make a tensor product of operators T_jm. These products form an orthonormal basis.

        Parameters
        ----------
        *ranks_and_orders : tuple of int
            One pair (j, m) for each spin, as in `tensor_operator`.

        Returns
        -------
        Operator

        Raises
        ------
        InputError
            If there is not one pair a spin, or a spin has no such rank or order.

        Examples
        --------
        >>> oracle.SpinSystem("1/2", "1/2").product_operator((1, 0), (1, 0))
        2*I1z*I2z
        """
        if len(ranks_and_orders) != len(self):
            raise InputError(f"{self} needs {len(self)} pairs (j, m), not {len(ranks_and_orders)}")
        product = tuple(
            (site, *self._rank_and_order(site, *pair)) for site, pair in enumerate(ranks_and_orders)
        )
        idle = math.prod(self._sizes[site] for site, j, _ in product if j == 0)
        terms = from_tensors(self._sizes, {tuple(f for f in product if f[1]): ONE})
        return Operator(self, scaled(terms, sqrt(mpq(1, idle))))

    @overload
    def from_matrix(self, matrix: CertifiedSum) -> CertifiedOperator: ...
    @overload
    def from_matrix(self, matrix: MatrixLike | SystemSum) -> Operator: ...
    def from_matrix(
        self, matrix: MatrixLike | SystemSum | CertifiedSum
    ) -> Operator | CertifiedOperator:
        """Make the operator that has this matrix, or the projector |v><v| on this ket.

        In a matrix m runs from J down to -J, and spin 1 is the slowest index. Every entry is taken
        exactly, a float as its binary value. A ket is not normalised.

        Parameters
        ----------
        matrix : array_like
            A list of rows, a NumPy array, a SciPy sparse matrix, a SymPy matrix or a QuTiP `Qobj`.
            A flat list, a single column and a `Qobj` ket or bra are state vectors. Our own
            operators and functions, exact or certified, stand for their matrices.

        Returns
        -------
        Operator or CertifiedOperator
            Certified if an entry has no exact form, as a `Ball` or SymPy's cos(1) has none.

        Raises
        ------
        InputError
            If the shape or the `dims` do not fit these spins, or an entry is not finite.
        LimitError
            If a matrix has more rows than the limit `dimension`, or a ket than the limit `terms`.

        Examples
        --------
        >>> system = oracle.SpinSystem("1/2")
        >>> system.from_matrix([[0, 0.5], [0.5, 0]])
        I1x
        >>> system.from_matrix([0, 1])
        1/2 - I1z
        """
        from oracle.operators.certified import CertifiedOperator, certified_numbers

        plain = operator_of(matrix)
        if isinstance(plain, Operator | CertifiedOperator) and plain.system == self:
            return plain
        products.require_ket_size(self._sizes)
        given = read_matrix(plain, self._sizes, self)
        if isinstance(given, Inexact):
            return certified_numbers(self, given)
        return self._from_given(given)

    def _from_given(self, given: GivenMatrix) -> Operator:
        if given.size <= LARGEST_EXPANDED:
            return self._from_matrix(given.exact())
        return Operator._keeping(self, given)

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

    def _other_sites(self, spins: Iterable[int]) -> list[int]:
        removed = set(self._sites(spins))
        if len(removed) == len(self):
            raise InputError("no spin would remain: take the whole trace or integral instead")
        return [site for site in range(len(self)) if site not in removed]

    def _without(self, spins: Iterable[int], terms: Terms) -> tuple[SpinSystem, Terms, list[int]]:
        """The other spins, the terms that involve only those, and the sizes of the rest."""
        kept = positions(self._other_sites(spins))
        untouched = {p: v for p, v in terms.items() if all(f[0] in kept for f in p)}
        sizes = [size for site, size in enumerate(self._sizes) if site not in kept]
        return self._subsystem(kept), renumbered(untouched, kept), sizes
