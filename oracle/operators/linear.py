"""What operators and functions on spheres have in common: each is a sparse sum over a system."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Self

from oracle.errors import InputError, InputTypeError
from oracle.exact.combinations import Terms, added, collect, scaled
from oracle.exact.scalar import ONE, Scalar, operand

if TYPE_CHECKING:
    from oracle.operators.system import SpinSystem


class SystemSum:
    """Immutable. A plain number added or compared to one stands for that multiple of its unit."""

    __array_ufunc__ = None
    _op_priority = 200.0

    def __init__(self, system: SpinSystem, terms: Terms) -> None:
        self._system = system
        self._terms = terms

    @property
    def system(self) -> SpinSystem:
        return self._system

    @property
    def symbols(self) -> frozenset[str]:
        """The names of the real symbols in its coefficients."""
        return frozenset().union(*(value.symbols for value in self._terms.values()))

    def subs(self, values: Mapping[Any, object]) -> Self:
        """Put real values in place of symbols, which are given by name or as SymPy symbols."""
        return self._with(collect((key, value.subs(values)) for key, value in self._terms.items()))

    def _with(self, terms: Terms) -> Self:
        return type(self)(self._system, terms)

    def _require_alike(self, other: object) -> Terms:
        """The terms of `other`, which must be of this kind and on this system."""
        if not isinstance(other, SystemSum) or type(other) is not type(self):
            raise InputTypeError(f"expected {type(self).__name__}, not {type(other).__name__}")
        if other._system != self._system:
            raise InputError(f"the spin systems differ: {self._system} and {other._system}")
        return other._terms

    def __add__(self, other: object) -> Self:
        if isinstance(other, SystemSum):
            return self._with(added(self._terms, self._require_alike(other)))
        number = operand(other)
        if number is None:
            return NotImplemented
        return self._with(added(self._terms, {(): number} if number else {}))

    __radd__ = __add__

    def __neg__(self) -> Self:
        return self._with(scaled(self._terms, -ONE))

    def __sub__(self, other: object) -> Self:
        return -(-self + other)

    def __rsub__(self, other: object) -> Self:
        return -self + other

    def _product(self, right: Terms) -> Terms:
        raise NotImplementedError

    def __mul__(self, other: object) -> Self:
        if isinstance(other, SystemSum):
            return self._with(self._product(self._require_alike(other)))
        number = operand(other)
        return NotImplemented if number is None else self._with(scaled(self._terms, number))

    __rmul__ = __mul__

    def __truediv__(self, other: object) -> Self:
        number = operand(other)
        return NotImplemented if number is None else self * (ONE / number)

    def __pow__(self, exponent: int) -> Self:
        if type(exponent) is not int or exponent < 0:
            raise InputError(f"the exponent must be a whole number, 0 or more, not {exponent!r}")
        result = self._with({(): ONE})
        for bit in bin(exponent)[2:]:
            result *= result
            if bit == "1":
                result *= self
        return result

    def __bool__(self) -> bool:
        return bool(self._terms)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, SystemSum):
            alike = type(other) is type(self) and other._system == self._system
            return alike and other._terms == self._terms
        if self._terms.keys() - {()}:
            return NotImplemented
        return self._terms.get((), Scalar()).__eq__(other)

    def __hash__(self) -> int:
        if self._terms.keys() - {()}:
            return hash(frozenset(self._terms.items()))
        return hash(self._terms.get((), 0))

    def latex(self) -> str:
        raise NotImplementedError

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"
