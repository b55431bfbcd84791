"""Exact operators on a spin system."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, overload

from oracle.bounds import limit, limits_at_least, require_within
from oracle.errors import InputTypeError
from oracle.exact.argument_types import RealNumber
from oracle.exact.ball import Ball
from oracle.exact.combinations import Terms, positions, renumbered, scaled
from oracle.exact.enclosures import working_precision
from oracle.exact.printing import combination
from oracle.exact.scalar import ZERO, Scalar, ball_of, terms_of, total
from oracle.operators import products
from oracle.operators.certified_sum import (
    DEFAULT_DIGITS,
    CertifiedSum,
    StandsForOperator,
    operator_of,
    require_numbers,
)
from oracle.operators.dense_product import dense_product
from oracle.operators.given import LARGEST_EXPANDED, ExactEntries, GivenMatrix
from oracle.operators.labels import labelled_terms
from oracle.operators.linear import SystemSum
from oracle.operators.matrices import Matrix
from oracle.operators.reading import as_qobj
from oracle.operators.rotations import (
    RotatedMatrix,
    Turns,
    require_rotation_matrix,
    rotate,
    rotation_work,
)
from oracle.operators.rounding import BITS_OF_THE_RULE, is_nearly_hermitian, is_rounding
from oracle.operators.tensors import LARGEST_TABULATED, require_tensor_size

if TYPE_CHECKING:
    import numpy
    import qutip
    import sympy
    from numpy.typing import DTypeLike, NDArray

    from oracle.operators.certified import CertifiedOperator
    from oracle.operators.system import SpinSystem

LONGEST_SHOWN = 300_000  # terms of scalars, which take a few seconds to find
_LONGEST_ROTATION = 1_000_000  # in units of `exact_work`, which take a few seconds


class Operator(SystemSum):
    """An exact operator on a spin system, made by the methods of `SpinSystem`.

    It has `+`, `-`, `/` and `**`. Both `*` and `@` are the matrix product, `==` is a decision, and
    a number added to it stands for that multiple of the identity. `numpy.array(A)` is its matrix.
    Arithmetic with a `Ball` or a `CertifiedOperator` gives a `CertifiedOperator`.

    An operator made from an expression is a sum of tensor products of small matrices, and costs
    only what its terms involve, however many spins the system has. One made from a large matrix
    or ket keeps that form until its terms are needed. If writing them out would take long, it
    prints as a short description.

    Examples
    --------
    >>> system = oracle.SpinSystem("1/2")
    >>> x, y = system.operator("Ix"), system.operator("Iy")
    >>> x * y - y * x
    i*I1z
    """

    _given: GivenMatrix | None = None

    @classmethod
    def _keeping(cls, system: SpinSystem, given: GivenMatrix) -> Operator:
        operator = cls(system, None)
        operator._given = given
        return operator

    def _expanded(self) -> Terms:
        return products.from_matrix(self._system._sizes, self._matrix())

    def _matrix(self) -> Matrix:
        if self._given:
            return self._given.exact()
        return products.to_matrix(self._system._sizes, self._terms)

    def _entries(self) -> Matrix:
        """To combine with one that is kept, which as a ket may be past the limit on matrices."""
        if self._given:
            return self._given.exact()
        return products.to_entries(self._system._sizes, self._terms)

    def _as_entries(self) -> GivenMatrix:
        return self._given or ExactEntries(self._entries())

    def _require_matrix(self) -> None:
        """Before its zeros are filled in. A limit that was raised to make it still counts."""
        with limits_at_least(self._limits if self._given else {}):
            products.require_matrix_size(self._system._sizes)

    def _certified(self) -> CertifiedOperator:
        from oracle.operators.certified import certified

        return certified(self, DEFAULT_DIGITS)

    def _as_given(self) -> GivenMatrix:
        return self._given or ExactEntries(self._matrix())

    def _with_matrix(self, matrix: Matrix) -> Operator:
        return self._keeping(self._system, ExactEntries(matrix))

    def _length_in_tensors(self) -> float:
        """Roughly how many terms of scalars its expansion in tensor operators goes through."""
        sizes = self._system._sizes
        if self._given:
            large = [size for size in sizes if size > LARGEST_TABULATED]
            if max(large, default=0) // 2 > limit("tensor_spin"):
                return math.inf
            passes = max(1, len(sizes) - len(large))
            entries = max(self._given.length(), self._given.size)
            if self._given.size > limit("dimension"):  # of many spins, an entry is many terms
                entries = self._given.length() * self._given.size // 4
            return entries * passes * math.prod(4 * size / 3 for size in large)
        large_in = (
            [sizes[k] for k, _, _ in p if sizes[k] > LARGEST_TABULATED] for p in self._terms
        )
        return sum(
            math.inf if max(large) // 2 > limit("tensor_spin") else sum(large)
            for large in large_in
            if large
        )

    def _require_expansion(self) -> None:
        if self._given:
            require_tensor_size(max(self._system._sizes))
            require_within(
                "exact_work", int(self._length_in_tensors()), "the work of the expansion"
            )

    def _is_too_long_to_show(self) -> bool:
        # The terms of an expression mostly cancel, where those of a matrix pile up.
        return self._length_in_tensors() > LONGEST_SHOWN * (1 if self._given else 20)

    def _symbols(self) -> frozenset[str]:
        return self._given.symbols() if self._given else super()._symbols()

    def _sum(self, other: Operator) -> Operator:
        if self._given or other._given:
            return self._with_matrix(self._entries() + other._entries())
        return super()._sum(other)

    def _scaled(self, factor: Scalar) -> Operator:
        if self._given:
            return self._keeping(self._system, self._given.scaled(factor))
        return super()._scaled(factor)

    def _product(self, right: Terms) -> Terms:
        return products.multiply(self._system._sizes, self._terms, right)

    def _times(self, other: Operator) -> Operator:
        if self._given or other._given:
            return self._with_matrix(dense_product(self._entries(), other._entries()))
        return super()._times(other)

    def _equals(self, other: Operator) -> bool:
        if self._given or other._given:
            return self is other or self._entries() == other._entries()
        return super()._equals(other)

    def _is_hermitian(self) -> bool:
        return self._given.is_hermitian() if self._given else self == self.adjoint()

    def _is_nearly_hermitian(self) -> bool:
        if self._given:
            return is_nearly_hermitian(self._given)
        with working_precision(BITS_OF_THE_RULE):
            defect, whole = (ball_of(self.distance(b)) for b in (self.adjoint(), 0 * self))
            return is_rounding([defect], [whole], self._system.dimension)

    def __bool__(self) -> bool:
        return bool(self._given.count() if self._given else self._terms)

    def __matmul__(self, other: Operator) -> Operator:
        if isinstance(other, CertifiedSum):  # whose own product takes over
            return NotImplemented
        return self._times(self._require_alike(other))

    def commutator(self, other: Operator) -> Operator:
        """Return [A, B] = AB - BA.

        Parameters
        ----------
        other : Operator
            B, on the same system.

        Returns
        -------
        Operator

        Raises
        ------
        InputError
            If the systems differ.

        Examples
        --------
        >>> system = oracle.SpinSystem(1)
        >>> system.operator("Iz").commutator(system.operator("I+"))
        I1+
        """
        return self @ other - other @ self

    def adjoint(self) -> Operator:
        """Return the conjugate transpose. Symbols count as real.

        Returns
        -------
        Operator

        Examples
        --------
        >>> oracle.SpinSystem(1).operator("i I+").adjoint()
        -i*I1-
        """
        if self._given:
            return self._keeping(self._system, self._given.adjoint())
        return self._with(
            {
                tuple((site, column, row) for site, row, column in product): value.conjugate()
                for product, value in self._terms.items()
            }
        )

    def trace(self) -> Scalar:
        """Return the sum of the diagonal of its matrix.

        Returns
        -------
        Scalar

        Examples
        --------
        >>> oracle.SpinSystem(1).operator("Iz^2").trace()
        2
        """
        if self._given:
            return self._given.trace()
        return self._terms.get((), ZERO) * self._system.dimension

    def _is_read_in_balls(self, other: object) -> bool:
        forms = self._given, getattr(other, "_given", None)
        return isinstance(other, CertifiedSum) or any(isinstance(m, RotatedMatrix) for m in forms)

    def expectation(
        self, observable: Operator | CertifiedOperator | StandsForOperator
    ) -> Scalar | Ball:
        """Return tr(A rho), where rho is this operator.

        Parameters
        ----------
        observable : operator or function, exact or certified
            A, which need not be Hermitian.

        Returns
        -------
        Scalar or Ball
            Exact if A is, unless one of the two keeps a rotation that was put off (see `rotated`).

        Raises
        ------
        InputError
            If the systems differ.

        Examples
        --------
        >>> system = oracle.SpinSystem("1/2")
        >>> system.operator("|b>").expectation(system.operator("Iz"))
        -1/2
        """
        if self._is_read_in_balls(other := operator_of(observable)):
            return self._certified().expectation(other)
        other = self._require_alike(other)
        if not (self._given or other._given or len(self._system) == 1):
            return products.trace_of_terms(self._system._sizes, self._terms, other._terms)
        short, long = sorted((self._as_entries(), other._as_entries()), key=lambda m: m.length())
        return total(v * long.entry(c, r) for (r, c), v in short.exact().entries.items())

    def distance(self, other: Operator | CertifiedOperator | StandsForOperator) -> Ball:
        """Return the Hilbert-Schmidt (Frobenius) norm of the difference from another operator.

        Parameters
        ----------
        other : operator or function, exact or certified

        Returns
        -------
        Ball

        Raises
        ------
        InputError
            If the systems differ, or the difference holds a symbol.

        Examples
        --------
        >>> system = oracle.SpinSystem("1/2")
        >>> system.operator("|a>").distance(system.operator("|b>")).digits(5)
        '1.4142'
        """
        if self._is_read_in_balls(theirs := operator_of(other)):
            return self._certified().distance(theirs)
        gap = self - self._require_alike(theirs)
        require_numbers(gap, "the difference")
        square = gap.adjoint().expectation(gap)
        return Ball(lambda: ball_of(square).real.nonnegative_part().sqrt(), digits=DEFAULT_DIGITS)

    def entropy(self, *spins: int) -> Ball:
        """Return the von Neumann entropy -tr(rho log2 rho) of some spins, the others traced out.

        It must be a state, to within the rounding of doubles. `CertifiedOperator.entropy` states
        the rule.

        Parameters
        ----------
        *spins : int
            The spins to keep; by default, all.

        Returns
        -------
        Ball
            In bits.

        Raises
        ------
        InputError
            If it is no state, or holds a symbol.
        LimitError
            If the part is past the limit `entropy_dimension`.

        Examples
        --------
        >>> float(oracle.ghz_state(3).entropy(1))
        1.0
        """
        from oracle.operators.certified import entropy_of_spins

        require_numbers(self, "the state")
        return entropy_of_spins(self, spins)

    def partial_trace(self, *spins: int) -> Operator:
        """Trace out some of the spins.

        Parameters
        ----------
        *spins : int
            The spins to remove, numbered from 1.

        Returns
        -------
        Operator
            On the other spins, which are numbered from 1 again.

        Raises
        ------
        InputError
            If a spin does not exist or is named twice, or if none would remain.

        Examples
        --------
        >>> oracle.SpinSystem("1/2", "1/2").operator("|ab>").partial_trace(1)
        1/2 - I1z
        """
        if isinstance(pending := self._given, RotatedMatrix):
            place = positions(self._system._other_sites(spins))
            turns = {place[site]: turn for site, turn in pending.turns.items() if site in place}
            return self._keeping(self._system, pending.source).partial_trace(*spins)._turned(turns)
        if self._given and spins:
            kept = self._system._other_sites(spins)
            reduced = ExactEntries(self._given.traced(self._system._sizes, kept))
            return self._system._subsystem(kept)._from_given(reduced)
        remaining, terms, removed_sizes = self._system._without(spins, self._terms)
        return Operator(remaining, scaled(terms, Scalar(math.prod(removed_sizes))))

    @overload
    def tensor(self, other: Operator) -> Operator: ...
    @overload
    def tensor(self, other: CertifiedOperator) -> CertifiedOperator: ...
    def tensor(self, other: Operator | CertifiedOperator) -> Operator | CertifiedOperator:
        """Return the Kronecker product with another operator.

        Parameters
        ----------
        other : Operator or CertifiedOperator
            On any system.

        Returns
        -------
        Operator or CertifiedOperator
            On this system's spins followed by those of `other`.

        Examples
        --------
        >>> oracle.SpinSystem("1/2").operator("Ix").tensor(oracle.SpinSystem(1).operator("Iz"))
        I1x*I2z
        """
        if isinstance(other, CertifiedSum):
            return self._certified().tensor(other)
        if not isinstance(other, Operator):
            raise InputTypeError(f"expected Operator, not {type(other).__name__}")
        system = type(self._system)(*self._system.spins, *other._system.spins)
        moved = renumbered(other._terms, range(len(self._system), len(system)))
        return Operator(system, self._terms) @ Operator(system, moved)

    def rotated(self, rotations: Mapping[int, Sequence[RealNumber]]) -> Operator:
        """Return U A U^dagger, where U turns each spin named by its own quaternion.

        The quaternion (w, x, y, z) is the right-handed turn about (x, y, z) by twice the angle
        whose cosine is w over its length. It may have any length, so whole numbers give every
        rotation whose matrix is rational.

        The exact entries of a large dense matrix become long sums of roots. Such a result keeps
        the matrix and the turns, and finds those entries only if they are asked for: values,
        doubles, traces, expectation values and evolution do not need them.

        Parameters
        ----------
        rotations : mapping
            From a spin's number to its quaternion.

        Returns
        -------
        Operator

        Raises
        ------
        InputError
            If a spin does not exist, or a quaternion is 0 or not four real numbers.
        LimitError
            If a spin is too large (the limit `exact_work`).

        Examples
        --------
        >>> oracle.SpinSystem(1).operator("Ix").rotated({1: (1, 0, 0, 1)})
        I1y
        """
        system, turns = self._system, self._system._rotations(rotations)
        if isinstance(earlier := self._given, RotatedMatrix):
            return self._keeping(system, earlier.source)._turned(earlier.followed_by(turns))
        return self._turned(turns)

    def _turned(self, turns: Turns) -> Operator:
        system, sizes = self._system, self._system._sizes
        symbols = self.symbols.union(*(part.symbols for turn in turns.values() for part in turn))
        if max(sizes) > LARGEST_EXPANDED and system.dimension <= limit("dimension") and not symbols:
            require_rotation_matrix(max((sizes[site] for site in turns), default=0))
            # Of a large full matrix, even the estimate would take long.
            work = 4 * self._given.count() * max(sizes) if self._given else 0
            if work <= _LONGEST_ROTATION:
                work = rotation_work(sizes, self._terms, turns)
            if work > _LONGEST_ROTATION:
                kept = RotatedMatrix(system.dimension, sizes, self._as_given(), turns, work)
                return self._keeping(system, kept)
        return self._with(rotate(sizes, self._terms, turns))

    def matrix(self) -> sympy.Matrix:
        """Return the exact matrix: m runs from J to -J, and spin 1 is the slowest index.

        Returns
        -------
        sympy.Matrix

        Raises
        ------
        LimitError
            If it would have more rows than the limit `dimension`.

        Examples
        --------
        >>> oracle.SpinSystem("1/2").operator("Iy").matrix().tolist()
        [[0, -I/2], [I/2, 0]]
        """
        self._require_matrix()
        return self._matrix().to_sympy()

    def tolist(self) -> list[list[Scalar]]:
        """Return the rows of the exact matrix, in the order of `matrix`.

        Returns
        -------
        list of list of Scalar

        Examples
        --------
        >>> oracle.SpinSystem("1/2").operator("Iy").tolist()
        [[0, -i/2], [i/2, 0]]
        """
        self._require_matrix()
        entries, states = self._matrix().entries, range(self._system.dimension)
        return [[entries.get((row, column), ZERO) for column in states] for row in states]

    def entries(self) -> list[list[Scalar]]:
        """Return `tolist()`, under the name that a certified operator has for it.

        Returns
        -------
        list of list of Scalar

        Examples
        --------
        >>> oracle.SpinSystem("1/2").operator("Iz").entries()[1][1]
        -1/2
        """
        return self.tolist()

    def to_numpy(self) -> NDArray[numpy.complex128]:
        """Return the matrix in doubles, each entry correctly rounded.

        Returns
        -------
        numpy.ndarray
            Complex, in the order of `matrix`.

        Raises
        ------
        TypeError
            If it holds a symbol.

        Examples
        --------
        >>> oracle.SpinSystem("1/2").operator("Ix").to_numpy().real.tolist()
        [[0.0, 0.5], [0.5, 0.0]]
        """
        self._require_matrix()
        array: NDArray[numpy.complex128] = self._as_given().to_numpy()
        return array

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Any:
        return array_of(self, dtype, copy)

    def to_qobj(self) -> qutip.Qobj:
        """Return the matrix of `to_numpy` for QuTiP, with one entry of `dims` for each spin.

        Returns
        -------
        qutip.Qobj

        Raises
        ------
        InputError
            If QuTiP is not installed.

        Examples
        --------
        >>> oracle.SpinSystem("1/2", 1).operator("I2z").to_qobj().dims
        [[2, 3], [2, 3]]
        """
        return as_qobj(self.to_numpy(), self._system._sizes)

    def _written(self, latex: bool) -> str:
        self._require_expansion()
        terms = labelled_terms(self._system._sizes, self._terms, latex)
        return combination(((terms_of(value), label) for value, label in terms), latex)

    def __repr__(self) -> str:
        if self._is_too_long_to_show():
            return f"<Operator on {self._system}, too long to show>"
        return self.text()

    def text(self) -> str:
        """Write it as an expression that `SpinSystem.operator` reads back, however long.

        Returns
        -------
        str

        Raises
        ------
        LimitError
            If a spin is past the limit `tensor_spin`, or the sum past the limit `terms`.

        Examples
        --------
        >>> oracle.SpinSystem("1/2").from_matrix([[1, 0], [0, 0]]).text()
        '1/2 + I1z'
        """
        return self._written(latex=False)

    def latex(self) -> str:
        """Write it in LaTeX, without the dollar signs.

        Returns
        -------
        str

        Examples
        --------
        >>> oracle.SpinSystem("1/2").operator("Iz").latex()
        'I_{1z}'
        """
        return self._written(latex=True)


def array_of(operator: Any, dtype: DTypeLike | None, copy: bool | None) -> Any:
    """What `numpy.array` makes of an operator: doubles, or the operator itself for dtype=object."""
    import numpy

    if copy is False:
        raise ValueError("an operator holds no array to share; allow a copy")
    if dtype is not None and numpy.dtype(dtype) == object:
        whole = numpy.empty((), object)  # so that an array of objects can hold operators
        whole[()] = operator
        return whole
    array = operator.to_numpy()
    if dtype is not None and numpy.dtype(dtype).kind != "c":
        if array.imag.any():
            raise InputTypeError(f"the operator is not real, so it has no array of {dtype}")
        array = array.real
    return numpy.array(array, dtype)
