"""What operators and functions on spheres have in common: each is a sparse sum over a system."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Self, TypeVar

from oracle.bounds import limits_at_least, limits_in_force
from oracle.errors import InputError, InputTypeError
from oracle.exact.argument_types import ComplexNumber, SymbolValues
from oracle.exact.ball import Ball
from oracle.exact.combinations import Terms, added, scaled
from oracle.exact.scalar import ONE, Scalar, known_values, operand
from oracle.exact.substitution import with_any_values

if TYPE_CHECKING:
    from oracle.operators.system import SpinSystem

Factor = TypeVar("Factor")


class SystemSum:
    """Immutable. A plain number added or compared to one stands for that multiple of its unit.

    One that is made without its terms holds another form, which `_expanded` turns into them.
    """

    __array_ufunc__ = None
    _op_priority = 200.0

    def __init__(self, system: SpinSystem, terms: Terms | None) -> None:
        self._system = system
        self._known_terms = terms
        if terms is None:
            self._limits = limits_in_force()

    def _expanded(self) -> Terms:
        raise NotImplementedError

    @property
    def _terms(self) -> Terms:
        if self._known_terms is None:
            with limits_at_least(self._limits):  # a limit raised to make it still counts
                self._known_terms = self._expanded()
        return self._known_terms

    @property
    def system(self) -> SpinSystem:
        """The `SpinSystem` that it belongs to.

        Examples
        --------
        >>> oracle.SpinSystem("1/2", 1).identity().system
        SpinSystem('1/2', 1)
        """
        return self._system

    @property
    def symbols(self) -> frozenset[str]:
        """The names of the real symbols in its coefficients.

        Examples
        --------
        >>> oracle.SpinSystem(1).operator("omega Iz").symbols
        frozenset({'omega'})
        """
        return self._symbols()

    def _symbols(self) -> frozenset[str]:
        return frozenset().union(*(value.symbols for value in self._terms.values()))

    def subs(self, values: SymbolValues) -> Self:
        """Put real values in place of symbols.

        Parameters
        ----------
        values : mapping
            From a symbol's name, or the SymPy symbol, to its value. A name that is not one of its
            `symbols` gives a warning, and is passed over.

        Returns
        -------
        Operator or function
            Of the same kind, and certified if a value is a ball.

        Raises
        ------
        InputError
            If a value is not real.

        Examples
        --------
        >>> oracle.SpinSystem(1).operator("omega Iz").subs({"omega": "3/2"})
        3/2*I1z
        """
        return self._substituted(known_values(values, self.symbols, "here"))

    def _substituted(self, values: SymbolValues) -> Self:
        if self.symbols.isdisjoint(map(str, values)):
            return self
        return with_any_values(self._terms, values, self._with)  # type: ignore[no-any-return]

    def _with(self, terms: Terms) -> Self:
        return type(self)(self._system, terms)

    def _require_alike(self, other: object) -> Self:
        """`other`, which must be of this kind and on this system."""
        if not isinstance(other, type(self)) or type(other) is not type(self):
            raise InputTypeError(f"expected {type(self).__name__}, not {type(other).__name__}")
        require_same_system(self._system, other._system)
        return other

    def _sum(self, other: Self) -> Self:
        return self._with(added(self._terms, other._terms))

    def _scaled(self, factor: Scalar) -> Self:
        return self._with(scaled(self._terms, factor))

    def _product(self, right: Terms) -> Terms:
        raise NotImplementedError

    def _times(self, other: Self) -> Self:
        return self._with(self._product(other._terms))

    def _equals(self, other: Self) -> bool:
        return other._terms == self._terms

    def _certified(self) -> Any:
        """The same in balls, which is what it becomes in arithmetic with a `Ball`."""
        raise InputTypeError(f"a {type(self).__name__} takes exact numbers only, not a Ball")

    def __add__(self, other: Self | ComplexNumber) -> Self:
        if isinstance(other, Ball):
            return self._certified() + other  # type: ignore[no-any-return]
        if isinstance(other, SystemSum):
            return self._sum(self._require_alike(other))
        number = operand(other)
        if number is None:
            return NotImplemented
        return self._sum(self._with({(): number})) if number else self

    __radd__ = __add__

    def __neg__(self) -> Self:
        return self._scaled(-ONE)

    def __sub__(self, other: Self | ComplexNumber) -> Self:
        return -(-self + other)

    def __rsub__(self, other: ComplexNumber) -> Self:
        return -self + other

    def __mul__(self, other: Self | ComplexNumber) -> Self:
        if isinstance(other, Ball):
            return self._certified() * other  # type: ignore[no-any-return]
        if isinstance(other, SystemSum):
            return self._times(self._require_alike(other))
        number = operand(other)
        if number is None:
            return NotImplemented
        return self._scaled(number) if number else self._with({})

    __rmul__ = __mul__

    def __truediv__(self, other: ComplexNumber) -> Self:
        if isinstance(other, Ball):
            return self._certified() / other  # type: ignore[no-any-return]
        number = operand(other)
        return NotImplemented if number is None else self * (ONE / number)

    def __pow__(self, exponent: int) -> Self:
        return whole_power(self, exponent, self._with({(): ONE}))

    def __bool__(self) -> bool:
        return bool(self._terms)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, SystemSum):
            alike = type(other) is type(self) and other._system == self._system
            return alike and self._equals(self._require_alike(other))
        if self._terms.keys() - {()}:
            return NotImplemented
        return self._terms.get((), Scalar()).__eq__(other)

    def __hash__(self) -> int:
        if self._terms.keys() - {()}:
            return hash(frozenset(self._terms.items()))
        return hash(self._terms.get((), 0))

    def latex(self) -> str:
        raise NotImplementedError

    def _is_too_long_to_show(self) -> bool:
        return False

    def _repr_latex_(self) -> str | None:
        return None if self._is_too_long_to_show() else f"${self.latex()}$"


def whole_power(base: Factor, exponent: int, unit: Factor) -> Factor:
    if type(exponent) is not int or exponent < 0:
        raise InputError(f"the exponent must be a whole number, 0 or more, not {exponent!r}")
    result: Any = unit
    for bit in bin(exponent)[2:]:
        result *= result
        if bit == "1":
            result *= base
    return result  # type: ignore[no-any-return]


def require_same_system(first: SpinSystem, second: SpinSystem) -> None:
    if first != second:
        raise InputError(f"the spin systems differ: {first} and {second}")
