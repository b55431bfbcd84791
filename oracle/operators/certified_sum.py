"""What certified operators and functions share: linear arithmetic, and reading numbers off."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol, Self, TypeVar

from flint import acb, arb
from gmpy2 import mpq

from oracle.errors import InputError, InputTypeError
from oracle.exact.argument_types import ComplexNumber
from oracle.exact.ball import Ball, number_operand
from oracle.exact.enclosures import magnitude_bits, refine
from oracle.exact.kept import Kept, norm_bound
from oracle.exact.readings import Reading
from oracle.exact.rounding import spare_bits_for
from oracle.exact.scalar import ONE, Scalar, WithoutSymbols, ball_of, from_rational
from oracle.operators.linear import SystemSum

if TYPE_CHECKING:
    from oracle.operators.system import SpinSystem

Key = TypeVar("Key")

DEFAULT_DIGITS = 50  # as for `evolve`
DIGITS_OF_THE_RULE = 25  # far more than the rule for rounding needs


def scale_of(balls: Iterable[acb | arb]) -> Scalar:
    """A power of 2 just below their Euclidean norm, or 1 if that is 0."""
    norm = norm_bound(balls)
    return from_rational(mpq(2) ** (magnitude_bits(norm) - 1)) if norm > 0 else ONE


def settled_scale(enclose: Callable[[], Iterable[acb]]) -> Scalar:
    """The same, of balls that may be far too wide at first, or may all be 0."""

    def attempt() -> Scalar | None:
        balls = list(enclose())
        error = norm_bound(ball.rad() for ball in balls)
        is_settled = 4 * error < norm_bound(balls) or error < arb(2) ** -1100  # under every double
        return scale_of(balls) if is_settled and error.is_finite() else None

    return refine(attempt, 128, "the size of these balls")


def narrowed(
    enclose: Callable[[], dict[Key, acb]], digits: int, scale: Scalar, what: str
) -> dict[Key, acb]:
    """The balls, once their radii together are below 10^-digits x `scale`."""

    def attempt() -> dict[Key, acb] | None:
        balls = enclose()
        error = norm_bound(ball.rad() for ball in balls.values())
        return balls if error <= ball_of(scale).real * arb(10) ** -digits else None

    return refine(attempt, spare_bits_for(digits), what)


@dataclass(frozen=True)
class Traits:
    """`scale` is about the Frobenius norm. `is_hermitian` is true only where that is certain."""

    system: SpinSystem
    digits: int
    scale: Scalar
    is_hermitian: bool


class CertifiedSum(WithoutSymbols):
    __array_ufunc__ = None
    _op_priority = 300.0

    _traits: Traits

    @property
    def system(self) -> SpinSystem:
        """The `SpinSystem` that it belongs to.

        Examples
        --------
        >>> z = oracle.SpinSystem(1).operator("Iz")
        >>> oracle.evolve_matrix(z, z, 1).system
        SpinSystem(1)
        """
        return self._traits.system

    def _lifted(self, other: object) -> Self:
        """One of this kind and on this system, from one that may be exact."""
        raise NotImplementedError

    def _combination(self, parts: list[tuple[Self, Scalar | Ball]], traits: Traits) -> Self:
        raise NotImplementedError

    def _is_nearly_hermitian(self) -> bool:
        raise NotImplementedError

    def _is_too_long_to_show(self) -> bool:
        return False

    def _weighted(self, *parts: tuple[Self, Scalar | Ball]) -> Self:
        if any(factor.symbols for _, factor in parts):
            raise InputError("a certified result takes numbers as factors, not symbols")
        weights = [(each._traits, factor.enclosure(5)) for each, factor in parts]
        traits = Traits(
            self.system,
            min(each._traits.digits for each, _ in parts),
            refine(lambda: scale_of(ball_of(each.scale) * f for each, f in weights), 64, "a size"),
            all(each.is_hermitian and factor.imag.is_zero() for each, factor in weights),
        )
        return self._combination(list(parts), traits)

    def _plus(self, ours: Scalar, other: object, theirs: Scalar) -> Self:
        if not isinstance(other, CertifiedSum | SystemSum) and number_operand(other) is None:
            return NotImplemented  # type: ignore[no-any-return]
        return self._weighted((self, ours), (self._lifted(other), theirs))

    def __add__(self, other: CertifiedSum | SystemSum | ComplexNumber) -> Self:
        return self._plus(ONE, other, ONE)

    __radd__ = __add__

    def __sub__(self, other: CertifiedSum | SystemSum | ComplexNumber) -> Self:
        return self._plus(ONE, other, -ONE)

    def __rsub__(self, other: SystemSum | ComplexNumber) -> Self:
        return self._plus(-ONE, other, ONE)

    def __neg__(self) -> Self:
        return self._weighted((self, -ONE))

    def __mul__(self, other: ComplexNumber) -> Self:
        factor = number_operand(other)
        return NotImplemented if factor is None else self._weighted((self, factor))

    __rmul__ = __mul__

    def __truediv__(self, other: ComplexNumber) -> Self:
        divisor = number_operand(other)
        if divisor is None:
            return NotImplemented
        if not divisor:
            raise ZeroDivisionError("division by exact zero")
        return self._weighted((self, 1 / divisor))

    def _number(
        self,
        evaluate: Callable[[], acb | arb],
        is_real: bool = False,
        is_nearly_real: Callable[[], bool] = bool,
        scale: Scalar = ONE,
    ) -> Ball:
        return Reading(
            (lambda: acb(evaluate()).real) if is_real else evaluate,
            bool if is_real else is_nearly_real,
            digits=self._traits.digits,
            scale=self._traits.scale * scale,
        )


def weighted_sum(*parts: Kept[dict[Key, acb]] | Scalar | Ball) -> dict[Key, acb]:
    """Of dictionaries of balls, each followed by its factor."""
    result: dict[Key, acb] = {}
    for source, factor in zip(parts[::2], parts[1::2], strict=True):
        assert isinstance(source, Kept) and isinstance(factor, Scalar | Ball)
        weight = ball_of(factor)
        for key, ball in source().items():
            result[key] = result.get(key, 0) + ball * weight
    return result


def enclosed(numbers: Mapping[Key, Scalar | Ball]) -> dict[Key, acb]:
    return {key: ball_of(number) for key, number in numbers.items()}


class StandsForOperator(Protocol):
    """A Wigner, Husimi or Glauber function, exact or certified."""

    def operator(self) -> Any: ...


def operator_of(subject: object) -> Any:
    """The operator that one of our functions stands for; anything else as it is."""
    if isinstance(subject, SystemSum | CertifiedSum) and hasattr(subject, "operator"):
        return subject.operator()
    return subject


def require_numbers(total: SystemSum | CertifiedSum, name: str) -> None:
    if total.symbols:
        raise InputError(
            f"{name} holds the symbol {min(total.symbols)}, but certified digits need numbers: "
            "give every symbol a value"
        )


def wrong_kind(wanted: str, found: object) -> InputTypeError:
    return InputTypeError(f"expected {wanted}, not {type(found).__name__}")
