"""Exact arithmetic on a budget: the cost of each step is bounded before the step is taken."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Generic, NamedTuple, TypeVar

from gmpy2 import mpq

from oracle.bounds import require_within
from oracle.errors import InputError
from oracle.exact.scalar import ONE, Scalar, terms_of, total

Other = TypeVar("Other")  # the values that are no scalars
Key = TypeVar("Key", bound=Hashable)

# A step this small is free, so that a long flat sum is limited only by its length.
_FREE_COST = 100
_BITS_PER_TERM = 2000
_FACTORS_PER_TERM = 8


class Size(NamedTuple):
    terms: int
    bits: int  # of the longest coefficient
    factors: int  # in the longest product of symbols and spins
    power: int  # the highest, of a symbol or of pi

    @property
    def weight(self) -> int:
        """The work of handling one term, in units of a small one."""
        return self.bits // _BITS_PER_TERM + self.factors // _FACTORS_PER_TERM


def _require_digits(bits: int) -> None:
    require_within("digits", bits * 30103 // 100000, "the length of a number in the result")


def _summed(pairs: Iterable[tuple[Key, Scalar]]) -> dict[Key, Scalar]:
    groups = defaultdict(list)
    for key, value in pairs:
        groups[key].append(value)
    sums = ((key, group[0] if len(group) == 1 else total(group)) for key, group in groups.items())
    return {key: value for key, value in sums if value}


class Arithmetic(Generic[Other]):
    """The operations of one expression, which together may spend the limit `expansion`.

    This class knows scalars. A subclass adds other values by the first five methods.
    """

    def __init__(self) -> None:
        self._spent = 0

    def coefficients(self, value: Scalar | Other) -> Mapping[Any, Scalar]:
        assert isinstance(value, Scalar)
        return {(): value}

    def assembled(self, sums: dict[Any, Scalar], terms: list[Scalar | Other]) -> Scalar | Other:
        """The value with these coefficients, of the kind that the sum of `terms` has."""
        return sums.get((), Scalar())

    def product_cost(self, left: Scalar | Other, right: Scalar | Other, pairs: int) -> int:
        return pairs

    def product(self, left: Scalar | Other, right: Scalar | Other) -> Scalar | Other:
        assert isinstance(left, Scalar) and isinstance(right, Scalar)
        return left * right

    def require_power(self, base: Scalar | Other, exponent: mpq) -> None:
        """Refuse a power that this kind of value does not have."""

    def size(self, value: Scalar | Other) -> Size:
        terms = bits = factors = power = 0
        for key, scalar in self.coefficients(value).items():
            for (radicand, pi_power, symbols), rational in terms_of(scalar).items():
                terms += 1
                top, bottom = rational.numerator * radicand, rational.denominator
                bits = max(bits, top.bit_length(), bottom.bit_length())
                factors = max(factors, len(key) + len(symbols))
                if pi_power or symbols:
                    power = max(power, abs(pi_power) // 2, *(abs(n) for _, n in symbols))
        return Size(terms, bits, factors, power)

    def spend(self, cost: int) -> None:
        if cost > _FREE_COST:
            self._spent += cost
            require_within("expansion", self._spent, "the work of multiplying this out")

    def add(self, values: list[Scalar | Other]) -> Scalar | Other:
        """The sum of scalars and operators, or of states of one kind."""
        denominators = {
            rational.denominator
            for value in values
            for scalar in self.coefficients(value).values()
            for rational in terms_of(scalar).values()
        }
        # Only long denominators can pile up faster than the text that spells them.
        _require_digits(sum(n for d in denominators if (n := d.bit_length()) > _BITS_PER_TERM))
        pairs = (item for value in values for item in self.coefficients(value).items())
        return self.assembled(_summed(pairs), values)

    def multiply(self, left: Scalar | Other, right: Scalar | Other) -> Scalar | Other:
        """A scalar times anything, or an operator times an operator."""
        first, second = self.size(left), self.size(right)
        _require_digits(first.bits + second.bits)
        cost = self.product_cost(left, right, first.terms * second.terms)
        self.spend(cost * (1 + first.weight + second.weight))
        return self.product(left, right)

    def reciprocal(self, value: Scalar | Other) -> Scalar:
        if not isinstance(value, Scalar):
            raise InputError("only a number or symbol can be divided by")
        size = self.size(value)
        units = terms_of(value).keys()
        if len({unit[1:] for unit in units}) > 1:
            raise InputError("cannot divide by a sum whose terms differ in pi or in symbols")
        if size.terms > 1:
            # Clearing each independent root from the denominator doubles terms and digits.
            roots = min(size.terms - 1, 64)
            self.spend(4**roots * (1 + size.weight))
            _require_digits(size.bits << roots)
        return ONE / value

    def root(self, value: Scalar | Other) -> Scalar:
        if not isinstance(value, Scalar):
            raise InputError("only a number has a square root here")
        size = self.size(value)
        if size.terms > 1 or value.symbols:
            raise InputError("sqrt is exact only for a rational number times a power of pi")
        self.spend((size.bits // 300) ** 2)
        return value.sqrt()

    def power(self, base: Scalar | Other, exponent: Scalar | Other) -> Scalar | Other:
        rational = exponent.as_rational() if isinstance(exponent, Scalar) else None
        if rational is None or rational.denominator > 2:
            raise InputError("an exponent must be a whole or half-odd number")
        require_within("exponent", int(abs(rational)), "the exponent")
        require_within(
            "exponent", int(abs(rational) * self.size(base).power), "a power in the result"
        )
        self.require_power(base, rational)
        if rational.denominator == 2:
            base = self.root(base)
        if rational < 0:
            base = self.reciprocal(base)
        if not rational:
            return self.assembled({(): ONE}, [base])
        result: Scalar | Other = base
        for bit in bin(abs(int(rational.numerator)))[3:]:
            result = self.multiply(result, result)
            if bit == "1":
                result = self.multiply(result, base)
        return result
