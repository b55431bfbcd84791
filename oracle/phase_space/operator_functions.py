"""Functions that stand for an operator, and may keep it in place of their harmonics.

The harmonics of a large spin or a dense matrix cost far more than one value or one evolution. So
such a function keeps its operator, answers from that what it can, and expands on demand.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import cached_property, partial
from typing import Any, ClassVar, Self

from flint import acb

from oracle.errors import InputTypeError
from oracle.exact.argument_types import RealNumber, SymbolValues
from oracle.exact.ball import Ball
from oracle.exact.combinations import Product, Terms
from oracle.exact.kept import Kept
from oracle.exact.readings import Reading
from oracle.exact.reals import RealArgument
from oracle.exact.scalar import Scalar
from oracle.operators.certified_sum import DEFAULT_DIGITS
from oracle.operators.given import LARGEST_EXPANDED
from oracle.operators.internal import (
    is_hermitian,
    is_too_long_to_show,
    kept_matrix,
    length_in_tensors,
    other_sites,
    sizes_of,
    sum_terms,
    with_values,
)
from oracle.operators.operator import Operator
from oracle.operators.rounding import is_nearly_hermitian
from oracle.operators.system import SpinSystem
from oracle.phase_space.functions import SphereFunction
from oracle.phase_space.kernel_values import value_of_rows, value_of_terms
from oracle.phase_space.routes.expansions import identity_value_of

_CHEAP_EXPANSION = 5000


class OperatorFunction(SphereFunction):
    _smoothings: ClassVar[int]
    _source: Operator | None = None

    @classmethod
    def _harmonics_of(cls, operator: Operator) -> Terms:
        raise NotImplementedError

    def _inverse(self) -> Operator:
        raise NotImplementedError

    @classmethod
    def _plain(cls, operator: Operator) -> Self:
        return cls(operator.system, cls._harmonics_of(operator))

    @classmethod
    def _keeping(cls, operator: Operator) -> Self:
        function = cls(operator.system, None)
        function._source = operator
        return function

    @classmethod
    def _of(cls, operator: Operator | OperatorFunction) -> Self:
        if isinstance(operator, OperatorFunction):
            return operator if isinstance(operator, cls) else cls._of(operator.operator())
        if not isinstance(operator, Operator):
            raise InputTypeError(
                f"expected an Operator, not {type(operator).__name__}: "
                "make one with SpinSystem.operator or SpinSystem.from_matrix"
            )
        is_large = kept_matrix(operator) or max(sizes_of(operator.system)) > LARGEST_EXPANDED
        return cls._keeping(operator) if is_large else cls._plain(operator)

    @classmethod
    def _of_balls(cls, system: SpinSystem, numbers: Mapping[Product, Scalar | Ball]) -> Any:
        from oracle.phase_space.certified_function import CertifiedFunction

        return CertifiedFunction._of_numbers(system, numbers, cls)

    def _certified(self) -> Any:
        from oracle.phase_space.certified_function import CertifiedFunction

        return CertifiedFunction._of_any_kind(self, DEFAULT_DIGITS)

    def _expanded(self) -> Terms:
        return self._harmonics_of(self.operator())

    def operator(self) -> Operator:
        """Return the operator that this function stands for: the inverse transform.

        Returns
        -------
        Operator

        Raises
        ------
        InputError
            If it has a rank above 2J, as a product or a bracket may. `project` removes those.

        Examples
        --------
        >>> oracle.wigner(oracle.SpinSystem(1).operator("Ix")).operator()
        I1x
        """
        return self._inverse() if self._source is None else self._source

    def partial_trace(self, *spins: int) -> Self:
        """Return the function of the operator with some spins traced out.

        Parameters
        ----------
        *spins : int
            The spins to remove.

        Returns
        -------
        function
            Of the same kind, on the other spins. It is `marginal` over a constant.

        Raises
        ------
        InputError
            If a spin does not exist or is named twice, or if none would remain.

        Examples
        --------
        >>> oracle.wigner(oracle.ghz_state(3)).partial_trace(3).operator()
        1/4 + I1z*I2z
        """
        return self._of(self.operator().partial_trace(*spins))

    def _rotated(self, rotations: Mapping[int, Sequence[RealNumber]]) -> Self:
        if self._source is None:
            return super()._rotated(rotations)
        return self._keeping(self._source.rotated(rotations))

    def _written(self, form: str, latex: bool) -> str:
        if form == "operators":
            return self.operator().latex() if latex else self.operator().text()
        return super()._written(form, latex)

    def _is_too_long_to_show(self) -> bool:
        return self._source is not None and is_too_long_to_show(self._source)

    def _symbols(self) -> frozenset[str]:
        return super()._symbols() if self._source is None else self._source.symbols

    def _substituted(self, values: SymbolValues) -> Self:
        if self._source is None:
            return super()._substituted(values)
        operator = with_values(self._source, values)
        if isinstance(operator, Operator):
            return self._keeping(operator)
        from oracle.phase_space.certified_function import CertifiedFunction

        return CertifiedFunction._smoothed(operator, type(self))

    def _sum(self, other: Self) -> Self:
        if self._source is None or other._source is None:
            return super()._sum(other)
        return self._keeping(self._source + other._source)

    def _scaled(self, factor: Scalar) -> Self:
        if self._source is None:
            return super()._scaled(factor)
        return self._keeping(self._source * factor)

    def _equals(self, other: Self) -> bool:
        if self._source is None or other._source is None:
            return super()._equals(other)
        return self._source == other._source

    def __bool__(self) -> bool:
        return bool(self._terms if self._source is None else self._source)

    def _conjugate(self) -> Self:
        if self._source is None:
            return super()._conjugate()
        return self._keeping(self._source.adjoint())

    @cached_property
    def _is_real(self) -> bool:
        return self == self.conjugate() if self._source is None else is_hermitian(self._source)

    def _is_nearly_real(self) -> bool:
        if self._source is not None and (matrix := kept_matrix(self._source)):
            return self._is_real or (not self.symbols and is_nearly_hermitian(matrix))
        return super()._is_nearly_real()

    @classmethod
    def _integral_over_trace(cls, sizes: Sequence[int]) -> Scalar:
        return identity_value_of(sizes) ** (-1 - cls._smoothings)

    def _integral(self) -> Scalar:
        if self._source is None:
            return super()._integral()
        return self._source.trace() * self._integral_over_trace(sizes_of(self._system))

    def _marginal(self, spins: Sequence[int]) -> Self:
        if self._source is None:
            return super()._marginal(spins)
        kept = other_sites(self._system, spins)
        removed = [size for site, size in enumerate(sizes_of(self._system)) if site not in kept]
        return self._of(self._source.partial_trace(*spins)) * self._integral_over_trace(removed)

    def _value(self, angles: Sequence[RealArgument]) -> Any:
        source = self._source
        if source is None or any(angle.is_symbolic for angle in angles) or source.symbols:
            return super()._value(angles)
        may_be_exact = all(theta.cos_sin() for theta in angles[::2])
        if length_in_tensors(source) <= _CHEAP_EXPANSION or (
            may_be_exact and not is_too_long_to_show(source)
        ):
            return super()._value(angles)
        return self._value_by_kernel(source, angles)

    def _value_by_kernel(self, source: Operator, angles: Sequence[RealArgument]) -> Ball:
        sizes, matrix = sizes_of(self._system), kept_matrix(source)

        def enclose() -> acb:
            if matrix:
                value = value_of_rows(sizes, matrix.ball_rows(), self._smoothings, angles)
            else:
                value = value_of_terms(sizes, sum_terms(source), self._smoothings, angles)
            return acb(value.real) if self._is_real else value

        has_formula = length_in_tensors(source) < math.inf and not any(a.is_float for a in angles)
        formula = partial(self._formula, angles) if has_formula else None
        return Reading(Kept(enclose), self._is_nearly_real, symbolic=formula)
