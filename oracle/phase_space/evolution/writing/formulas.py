"""A formula as a tree of products and sums, in one fixed order, with a measure of its length."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property, reduce

from gmpy2 import gcd, lcm, mpq


class Kind(IntEnum):
    """The kinds of factor, in the order in which they are written."""

    RADICAL = 0  # the square root of a whole number
    IMAGINARY = 1
    PI = 2
    ROOT_OF_PI = 3
    SYMBOL = 4
    ROOT = 5  # the square root of a polynomial
    SUM = 6
    TIME = 7
    SUM_OF_TIMES = 8
    COS = 9
    SIN = 10
    EXP = 11  # of i times the angle
    SUM_OF_WAVES = 12


WAVES = (Kind.COS, Kind.SIN, Kind.EXP)
SUMS = (Kind.SUM, Kind.SUM_OF_TIMES, Kind.SUM_OF_WAVES)

# Lengths are in about the characters that a formula with one-letter symbols takes.
_LENGTH_OF_A_WAVE = 8


@dataclass(frozen=True, eq=False)
class Factor:
    """`parts` holds the terms of a sum, the angle of a wave, or the square of a root."""

    kind: Kind
    name: str = ""
    parts: tuple[Formula, ...] = ()

    @cached_property
    def key(self) -> str:
        """Equal only for equal factors, and sorts them."""
        inside = self.name or "+".join(f"{part.key}*{part.number}" for part in self.parts)
        return f"{self.kind:02d}({inside})"

    @cached_property
    def length(self) -> int:
        if self.kind in WAVES:
            return _LENGTH_OF_A_WAVE + self.parts[0].length
        return sum(part.length + 2 for part in self.parts) if self.kind in SUMS else 2


@dataclass(frozen=True, eq=False)
class Formula:
    """A rational times whole powers of factors."""

    number: mpq
    powers: tuple[tuple[Factor, int], ...] = ()

    @cached_property
    def key(self) -> str:
        """The same for formulas that differ only in their number."""
        return " ".join(f"{factor.key}^{power}" for factor, power in self.powers)

    @cached_property
    def length(self) -> int:
        whole = (abs(self.number.numerator), self.number.denominator)
        digits = sum(len(str(part)) for part in whole if part != 1)
        return digits + sum(factor.length + (abs(power) != 1) for factor, power in self.powers)

    @property
    def terms(self) -> tuple[Formula, ...]:
        """Of which it is the sum."""
        if [(factor.kind in SUMS, power) for factor, power in self.powers] != [(True, 1)]:
            return (self,)
        return tuple(term * number(self.number) for term in self.powers[0][0].parts)

    def __mul__(self, other: Formula) -> Formula:
        return product((self, other))

    def __neg__(self) -> Formula:
        return Formula(-self.number, self.powers)

    def __pow__(self, exponent: int) -> Formula:
        powers = tuple((factor, power * exponent) for factor, power in self.powers)
        return Formula(self.number**exponent, powers if exponent else ())

    def factors(self) -> Iterator[Factor]:
        """At every depth, but not under a root."""
        for factor, _ in self.powers:
            yield factor
            for part in () if factor.kind is Kind.ROOT else factor.parts:
                yield from part.factors()


def number(value: int | mpq) -> Formula:
    return Formula(mpq(value))


def single(kind: Kind, name: str = "", parts: tuple[Formula, ...] = ()) -> Formula:
    return Formula(mpq(1), ((Factor(kind, name, parts), 1),))


def wave(kind: Kind, angle: Formula) -> Formula:
    if not angle.number:
        return number(int(kind is not Kind.SIN))
    if angle.number > 0 or kind is Kind.EXP:
        return single(kind, parts=(angle,))
    return wave(kind, -angle) * number(-1 if kind is Kind.SIN else 1)


def product(formulas: Iterable[Formula]) -> Formula:
    size = mpq(1)
    powers: dict[str, tuple[Factor, int]] = {}
    for formula in formulas:
        size *= formula.number
        for factor, power in formula.powers:
            powers[factor.key] = factor, power + powers.get(factor.key, (factor, 0))[1]
    return Formula(size, tuple(powers[key] for key in sorted(powers) if size and powers[key][1]))


def summed(formulas: Iterable[Formula]) -> Formula:
    """A number is taken out, so that the terms have whole numbers and the first is positive."""
    by_key: dict[str, Formula] = {}
    for term in (term for formula in formulas for term in formula.terms):
        earlier = by_key.get(term.key, number(0)).number
        by_key[term.key] = Formula(term.number + earlier, term.powers)
    terms = sorted((term for term in by_key.values() if term.number), key=_reading_order)
    if len(terms) < 2:
        return terms[0] if terms else number(0)
    common = common_number([term.number for term in terms])
    parts = tuple(Formula(term.number / common, term.powers) for term in terms)
    kinds = {factor.kind for term in terms for factor, _ in term.powers}
    kind = Kind.SUM_OF_TIMES if kinds & {Kind.TIME, Kind.SUM_OF_TIMES} else Kind.SUM
    return number(common) * single(Kind.SUM_OF_WAVES if max(kinds) >= Kind.COS else kind, "", parts)


def common_number(numbers: list[mpq]) -> mpq:
    """The divisor that makes them whole and coprime, and the first of them positive."""
    top = reduce(gcd, (each.numerator for each in numbers), 0)
    bottom = reduce(lcm, (each.denominator for each in numbers))
    return mpq(top if numbers[0] > 0 else -top, bottom)


def _reading_order(term: Formula) -> tuple[bool, list[str], list[str]]:
    """The real part first; then constants before waves; then by name."""
    kinds = [factor.kind for factor, _ in term.powers]
    waves = [factor.key for factor, _ in term.powers if factor.kind >= Kind.COS]
    names = [factor.key for factor, _ in term.powers if factor.kind >= Kind.SYMBOL]
    return Kind.IMAGINARY in kinds, waves, [*names, "", term.key]


def with_halved_sines(formula: Formula) -> Formula:
    """sin(2 x) as 2 cos(x) sin(x), in a product that has cos(x) or sin(x) already."""
    angles = {
        (factor.parts[0].key, factor.parts[0].number)
        for factor, _ in formula.powers
        if factor.kind in (Kind.COS, Kind.SIN)
    }
    for factor, power in formula.powers:
        if factor.kind is Kind.SIN:
            half = factor.parts[0] * number(mpq(1, 2))
            if (half.key, half.number) in angles:
                doubled = number(2) * wave(Kind.COS, half) * wave(Kind.SIN, half)
                formula *= (doubled * wave(Kind.SIN, factor.parts[0]) ** -1) ** power
    return formula


def shortest(formulas: Iterable[Formula]) -> Formula:
    """The first of those that are equally short."""
    return min(formulas, key=lambda formula: formula.length)
