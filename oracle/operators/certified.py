"""Operators whose entries are balls."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, Any

from flint import acb, arb

from oracle.bounds import limit, require_within
from oracle.errors import InputError
from oracle.exact.argument_types import ComplexNumber, RealNumber
from oracle.exact.ball import Ball, digits_of, number_operand
from oracle.exact.enclosures import endpoints, refine, working_precision
from oracle.exact.kept import Kept, euclidean_norm
from oracle.exact.rounding import bits_for, spare_bits_for
from oracle.exact.scalar import ONE, Scalar
from oracle.operators.ball_matrices import (
    Entries,
    adjoint_entries,
    entries_of,
    kronecker_entries,
    product_entries,
    projector_entries,
    trace_of_product,
    traced_entries,
)
from oracle.operators.ball_tensors import tensors_from_entries
from oracle.operators.certified_sum import (
    DEFAULT_DIGITS,
    DIGITS_OF_THE_RULE,
    CertifiedSum,
    StandsForOperator,
    Traits,
    enclosed,
    narrowed,
    operator_of,
    require_numbers,
    scale_of,
    settled_scale,
    weighted_sum,
    wrong_kind,
)
from oracle.operators.certified_text import labelled_operators, written
from oracle.operators.entropy import entropy_in_bits, require_positive, require_state
from oracle.operators.linear import require_same_system, whole_power
from oracle.operators.operator import Operator, array_of
from oracle.operators.products import require_matrix_size
from oracle.operators.reading import Inexact, as_qobj
from oracle.operators.rotations import Turns, rotated_entries
from oracle.operators.rounding import are_nearly_hermitian

if TYPE_CHECKING:
    import numpy
    import qutip
    import sympy
    from numpy.typing import DTypeLike, NDArray

    from oracle.operators.system import SpinSystem


class CertifiedOperator(CertifiedSum):
    """An operator whose entries are balls: certain to hold the truth, and shrinking when asked.

    It comes from `evolve_matrix`, from `operator()` of a certified evolution, and from
    `from_matrix` of balls. It has the arithmetic and the methods of an `Operator`, but for `==`,
    and goes wherever one does. A pickle holds its inputs, so a loaded copy still shrinks if they
    were exact.

    Examples
    --------
    >>> system = oracle.SpinSystem("1/2")
    >>> rho = oracle.evolve_matrix(system.operator("Iz"), system.operator("Ix"), 1)
    >>> rho.entries()[1][0].digits(5)
    '0.27015 + 0.42074i'
    """

    def __init__(self, enclose: Kept[Entries], traits: Traits) -> None:
        require_matrix_size(traits.system._sizes)
        self._enclose, self._traits = enclose, traits

    def _lifted(self, other: object) -> CertifiedOperator:
        if (number := number_operand(other)) is not None:
            other = self.system.identity() * number
        lifted = certified(other, self._traits.digits)
        require_same_system(self.system, lifted.system)
        return lifted

    def _combination(
        self, parts: list[tuple[Any, Scalar | Ball]], traits: Traits
    ) -> CertifiedOperator:
        arguments = chain.from_iterable((each._enclose, factor) for each, factor in parts)
        return CertifiedOperator(Kept(weighted_sum, *arguments), traits)

    def _narrow(self, digits: int) -> Entries:
        return narrowed(self._enclose, digits, self._traits.scale, "the matrix")

    def _is_nearly_hermitian(self) -> bool:
        def by_the_rule() -> bool:
            entries, dimension = self._narrow(DIGITS_OF_THE_RULE), self.system.dimension
            return refine(lambda: are_nearly_hermitian(entries, dimension), 128, "the rule")

        return self._traits.is_hermitian or by_the_rule()

    def __matmul__(self, other: Operator | CertifiedOperator) -> CertifiedOperator:
        right = self._lifted(other)
        enclose = Kept(product_entries, self._enclose, right._enclose, self.system.dimension)
        scale = self._traits.scale * right._traits.scale
        return CertifiedOperator(enclose, replace(self._traits, scale=scale, is_hermitian=False))

    def __rmatmul__(self, other: Operator) -> CertifiedOperator:
        return self._lifted(other) @ self

    def __mul__(self, other: Operator | CertifiedOperator | ComplexNumber) -> CertifiedOperator:
        is_operator = isinstance(other, Operator | CertifiedOperator)
        return self @ other if is_operator else super().__mul__(other)  # type: ignore[operator]

    def __rmul__(self, other: Operator | ComplexNumber) -> CertifiedOperator:
        return self.__rmatmul__(other) if isinstance(other, Operator) else super().__mul__(other)

    def __pow__(self, exponent: int) -> CertifiedOperator:
        power = whole_power(self, exponent, self._lifted(1))
        return CertifiedOperator(
            power._enclose, replace(power._traits, is_hermitian=self._traits.is_hermitian)
        )

    def commutator(self, other: Operator | CertifiedOperator) -> CertifiedOperator:
        """Return [A, B] = AB - BA.

        Parameters
        ----------
        other : Operator or CertifiedOperator
            B, on the same system.

        Returns
        -------
        CertifiedOperator

        Examples
        --------
        >>> z, x = (oracle.SpinSystem("1/2").operator(a) for a in ("Iz", "Ix"))
        >>> oracle.evolve_matrix(z, x, 1, digits=3).commutator(x).text()
        '(-0.841i) I1z'
        """
        return self @ other - other @ self

    def tensor(self, other: Operator | CertifiedOperator) -> CertifiedOperator:
        """Return the Kronecker product with another operator.

        Parameters
        ----------
        other : Operator or CertifiedOperator
            On any system.

        Returns
        -------
        CertifiedOperator
            On this system's spins followed by those of `other`.

        Examples
        --------
        >>> z = oracle.SpinSystem(1).operator("Iz")
        >>> oracle.evolve_matrix(z, z, 1).tensor(z).system
        SpinSystem(1, 1)
        """
        right = certified(other, self._traits.digits)
        ours, theirs = self._traits, right._traits
        traits = Traits(
            type(self.system)(*self.system.spins, *right.system.spins),
            min(ours.digits, theirs.digits),
            ours.scale * theirs.scale,
            ours.is_hermitian and theirs.is_hermitian,
        )
        enclose = Kept(kronecker_entries, self._enclose, right._enclose, right.system.dimension)
        return CertifiedOperator(enclose, traits)

    def rotated(self, rotations: Mapping[int, Sequence[RealNumber]]) -> CertifiedOperator:
        """Return U A U^dagger, where U turns each spin named by its own quaternion.

        Parameters
        ----------
        rotations : mapping
            From a spin's number to a quaternion (w, x, y, z), as in `Operator.rotated`.

        Returns
        -------
        CertifiedOperator

        Raises
        ------
        InputError
            If a spin does not exist, or a quaternion is 0 or not four real numbers.

        Examples
        --------
        >>> z = oracle.SpinSystem(1).operator("Iz")
        >>> oracle.evolve_matrix(z, z, 1, digits=3).rotated({1: (2, 0, 1, 0)}).text()
        '(0.800) I1x + (0.600) I1z'
        """
        turns = numeric_turns(self.system, rotations)
        enclose = Kept(rotated_entries, self._enclose, self.system._sizes, turns)
        return CertifiedOperator(enclose, self._traits)

    def _entry(self, row: int, column: int) -> acb:
        return self._enclose().get((row, column), acb(0))

    def entries(self) -> list[list[Ball]]:
        """Return the rows of its matrix: m runs from J to -J, and spin 1 is the slowest index.

        Returns
        -------
        list of list of Ball

        Examples
        --------
        >>> z = oracle.SpinSystem("1/2").operator("Iz")
        >>> float(oracle.evolve_matrix(z, z, 1).entries()[0][0])
        0.5
        """
        states, is_hermitian = range(self.system.dimension), self._traits.is_hermitian
        require_within("terms", len(states) ** 2, "the number of entries")
        return [
            [self._number(partial(self._entry, r, c), is_hermitian and r == c) for c in states]
            for r in states
        ]

    def tolist(self) -> list[list[Ball]]:
        """Return `entries()`, under the name that NumPy and `assert_close` look for.

        Returns
        -------
        list of list of Ball

        Examples
        --------
        >>> z = oracle.SpinSystem(1).operator("Iz")
        >>> len(oracle.evolve_matrix(z, z, 1).tolist())
        3
        """
        return self.entries()

    def matrix(self) -> sympy.Matrix:
        """Return the matrix in SymPy Floats, each entry within 10^-digits of its own size.

        An entry below 10^-(digits + 330), which is under every double, may come as 0.

        Returns
        -------
        sympy.Matrix

        Examples
        --------
        >>> z = oracle.SpinSystem("1/2").operator("Iz")
        >>> oracle.evolve_matrix(z, z, 1, digits=3).matrix()[0, 0]
        0.5000
        """
        import sympy

        digits = self._traits.digits

        def part(ball: arb) -> Any:
            low, high = endpoints(ball)
            middle = (low + high) / 2
            exact = sympy.Rational(int(middle.numerator), int(middle.denominator))
            return 0 if ball.contains(0) else sympy.Float(exact, digits + 1)

        rows = ([entry.enclosure(digits + 2) for entry in row] for row in self.entries())
        return sympy.Matrix([[part(z.real) + sympy.I * part(z.imag) for z in row] for row in rows])

    def to_numpy(self) -> NDArray[numpy.complex128]:
        """Return the matrix in doubles, each entry correctly rounded.

        Returns
        -------
        numpy.ndarray

        Examples
        --------
        >>> z = oracle.SpinSystem("1/2").operator("Iz")
        >>> oracle.evolve_matrix(z, z, 1).to_numpy().real.tolist()
        [[0.5, 0.0], [0.0, -0.5]]
        """
        import numpy

        array = numpy.zeros((self.system.dimension,) * 2, complex)
        for r, c in self._narrow(self._traits.digits):
            is_real = self._traits.is_hermitian and r == c
            array[r, c] = complex(self._number(partial(self._entry, r, c), is_real))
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
        >>> z = oracle.SpinSystem(1).operator("Iz")
        >>> oracle.evolve_matrix(z, z, 1).to_qobj().dims
        [[3], [3]]
        """
        return as_qobj(self.to_numpy(), self.system._sizes)

    def adjoint(self) -> CertifiedOperator:
        """Return the conjugate transpose.

        Returns
        -------
        CertifiedOperator

        Examples
        --------
        >>> system = oracle.SpinSystem("1/2")
        >>> rho = oracle.evolve_matrix(system.operator("Iz"), system.operator("I+"), 0)
        >>> float(rho.adjoint().entries()[1][0])
        1.0
        """
        return CertifiedOperator(Kept(adjoint_entries, self._enclose), self._traits)

    def trace(self) -> Ball:
        """Return the sum of the diagonal.

        Returns
        -------
        Ball

        Examples
        --------
        >>> system = oracle.SpinSystem("1/2")
        >>> float(oracle.evolve_matrix(system.operator("Ix"), system.operator("|a>"), 1).trace())
        1.0
        """
        return self.expectation(self.system.identity())

    def _mean(self, observable: CertifiedOperator) -> Callable[[], acb]:
        return lambda: trace_of_product(observable._enclose(), self._enclose())

    def _observed(self, observable: object) -> CertifiedOperator:
        return self._lifted(observable)

    def expectation(self, observable: Operator | CertifiedOperator | StandsForOperator) -> Ball:
        """Return tr(A rho), where rho is this operator.

        Parameters
        ----------
        observable : operator or function, exact or certified
            A, without symbols. It need not be Hermitian.

        Returns
        -------
        Ball

        Raises
        ------
        InputError
            If A is on another system or holds a symbol.

        Examples
        --------
        >>> system = oracle.SpinSystem("1/2")
        >>> rho = oracle.evolve_matrix(system.operator("Ix"), system.operator("|a>"), 1)
        >>> rho.expectation(system.operator("2 Iz")).digits(5)
        '0.54030'
        """
        other = self._observed(operator_of(observable))
        return self._number(
            self._mean(other),
            self._traits.is_hermitian and other._traits.is_hermitian,
            lambda: other._is_nearly_hermitian() and self._is_nearly_hermitian(),
            other._traits.scale,
        )

    def distance(self, other: Operator | CertifiedOperator | StandsForOperator) -> Ball:
        """Return the Hilbert-Schmidt (Frobenius) norm of the difference from another operator.

        Parameters
        ----------
        other : operator or function, exact or certified

        Returns
        -------
        Ball

        Examples
        --------
        >>> system = oracle.SpinSystem("1/2")
        >>> x = system.operator("Ix")
        >>> oracle.evolve_matrix(system.operator("Iz"), x, "pi/2").distance(x).digits(5)
        '1.0000'
        """
        gap = self - self._lifted(operator_of(other))
        return gap._number(lambda: euclidean_norm(gap._enclose().values()), is_real=True)

    def partial_trace(self, *spins: int) -> CertifiedOperator:
        """Trace out some of the spins.

        Parameters
        ----------
        *spins : int
            The spins to remove, numbered from 1.

        Returns
        -------
        CertifiedOperator
            On the other spins, which are numbered from 1 again.

        Raises
        ------
        InputError
            If a spin does not exist or is named twice, or if none would remain.

        Examples
        --------
        >>> pair = oracle.SpinSystem("1/2", "1/2")
        >>> rho = oracle.evolve_matrix(pair.operator("I1.I2"), pair.operator("|ab>"), "pi/2")
        >>> rho.partial_trace(2).to_numpy().real.tolist()
        [[0.5, 0.0], [0.0, 0.5]]
        """
        kept = self.system._other_sites(spins)
        enclose = Kept(traced_entries, self._enclose, self.system._sizes, kept)
        return CertifiedOperator(
            enclose, replace(self._traits, system=self.system._subsystem(kept))
        )

    def entropy(self, *spins: int) -> Ball:
        """Return the von Neumann entropy -tr(rho log2 rho) of some spins, the others traced out.

        The operator must be Hermitian, have trace 1 and have no negative eigenvalue, each to within
        the rounding of doubles: 16 n 2^-53 for dimension n. The entropy is that of its Hermitian
        part, with negative eigenvalues set to 0 and the rest divided by their sum.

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
            If it is no state. The eigenvalues of the whole are examined too, if its dimension is
            within the limit `entropy_dimension`.
        LimitError
            If the part is past that limit.

        Examples
        --------
        >>> pair = oracle.SpinSystem("1/2", "1/2")
        >>> rho = oracle.evolve_matrix(pair.operator("I1.I2"), pair.operator("|ab>"), "pi/2")
        >>> float(rho.entropy(1))
        1.0
        """
        return entropy_of_spins(self, spins)

    def _written(self, latex: bool) -> str:
        digits, sizes = self._traits.digits, self.system._sizes
        tensors = Kept(tensors_from_entries, self._enclose, sizes, ONE)
        balls = narrowed(tensors, digits + 5, self._traits.scale, "the operator")
        with working_precision(spare_bits_for(digits + 5)):
            return written(labelled_operators(sizes, balls, ONE, latex), digits)

    def text(self) -> str:
        """Write it in product operators, with the certain digits of each coefficient.

        A term that is too small to tell from 0 is left out.

        Returns
        -------
        str

        Raises
        ------
        LimitError
            If a spin is past the limit `tensor_spin`.

        Examples
        --------
        >>> z, x = (oracle.SpinSystem("1/2").operator(a) for a in ("Iz", "Ix"))
        >>> oracle.evolve_matrix(z, x, 1, digits=4).text()
        '(0.5403) I1x + (0.8415) I1y'
        """
        return self._written(latex=False)

    def latex(self) -> str:
        """Write it as `text` does, in LaTeX without the dollar signs.

        Returns
        -------
        str

        Examples
        --------
        >>> z = oracle.SpinSystem("1/2").operator("Iz")
        >>> oracle.evolve_matrix(z, z, 1, digits=2).latex()
        '(1.0) I_{1z}'
        """
        return self._written(latex=True)

    def __repr__(self) -> str:
        return f"<CertifiedOperator on {self.system}, to {self._traits.digits} digits>"


def numeric_turns(system: SpinSystem, rotations: Mapping[int, Sequence[RealNumber]]) -> Turns:
    turns = system._rotations(rotations)
    if any(part.symbols for quaternion in turns.values() for part in quaternion):
        raise InputError("a certified result is turned by numbers, not symbols")
    return turns


def entropy_of_spins(whole: Any, spins: tuple[int, ...]) -> Ball:
    """Of an exact operator or any certified state. Naming no spin stands for naming all."""
    system, named = whole.system, set(whole.system._sites(spins))
    others = [site + 1 for site in range(len(system)) if named and site not in named]
    size, dimension = system._subsystem(named or range(len(system))).dimension, system.dimension
    require_within("entropy_dimension", size, "the dimension of the part")
    part = certified(operator_of(whole.partial_trace(*others) if others else whole), DEFAULT_DIGITS)
    diagonal = (z for (r, c), z in part._narrow(DIGITS_OF_THE_RULE).items() if r == c)
    require_state(whole._is_nearly_hermitian(), sum(map(complex, diagonal), 0j), dimension)
    is_whole_examined = size < dimension <= limit("entropy_dimension")
    for each in (
        [part, certified(operator_of(whole), DEFAULT_DIGITS)] if is_whole_examined else [part]
    ):
        require_positive(each._narrow(DIGITS_OF_THE_RULE), each.system.dimension, dimension)
    evaluate = partial(entropy_in_bits, part._enclose, size)
    return Ball(evaluate, digits=part._traits.digits, scale=ONE)


def certified(operator: object, digits: int, name: str = "the operator") -> CertifiedOperator:
    """An exact operator as balls; a certified one as it is."""
    if isinstance(operator, CertifiedOperator):
        return operator
    if not isinstance(operator, Operator):
        raise wrong_kind("Operator or CertifiedOperator", operator)
    require_numbers(operator, name)
    enclose = Kept(entries_of, operator._as_given())
    scale = refine(lambda: scale_of(enclose().values()), bits_for(digits), "a size")
    traits = Traits(operator.system, digits, scale, operator._is_hermitian())
    return CertifiedOperator(enclose, traits)


def certified_numbers(system: SpinSystem, given: Inexact) -> CertifiedOperator:
    if any(number.symbols for number in given.numbers.values()):
        raise InputError("entries with no exact form cannot stand beside symbols")
    enclose: Kept[Any] = Kept(enclosed, given.numbers)
    if given.is_ket:
        enclose = Kept(projector_entries, enclose)
    scale = settled_scale(lambda: enclose().values())
    digits = digits_of(given.numbers.values())
    return CertifiedOperator(enclose, Traits(system, digits, scale, given.is_ket))
