"""Exact arithmetic on a budget: the cost of each step is bounded before the step is taken."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple, TypeVar

from oracle.bounds import require_within
from oracle.errors import InputError
from oracle.exact.combinations import scaled, support
from oracle.exact.scalar import ONE, Scalar, terms_of, total
from oracle.operators.expressions.states import State, outer_product, outer_product_cost
from oracle.operators.operator import Operator
from oracle.operators.system import SpinSystem

Value = Scalar | Operator | State
Key = TypeVar("Key", bound=Hashable)

# A step this small is free, so that a long flat sum is limited only by its length.
_FREE_COST = 100
_BITS_PER_TERM = 2000
_FACTORS_PER_TERM = 8


class _Size(NamedTuple):
    terms: int
    bits: int  # of the longest coefficient
    factors: int  # in the longest product of symbols and spins
    power: int  # the highest, of a symbol or of pi

    @property
    def weight(self) -> int:
        """The work of handling one term, in units of a small one."""
        return self.bits // _BITS_PER_TERM + self.factors // _FACTORS_PER_TERM


def _coefficients(value: Value) -> Mapping[Any, Scalar]:
    if isinstance(value, Scalar):
        return {(): value}
    return value.amplitudes if isinstance(value, State) else value._terms


def _size(value: Value) -> _Size:
    terms = bits = factors = power = 0
    for key, scalar in _coefficients(value).items():
        for (radicand, pi_power, symbols), rational in terms_of(scalar).items():
            terms += 1
            top, bottom = rational.numerator * radicand, rational.denominator
            bits = max(bits, top.bit_length(), bottom.bit_length())
            factors = max(factors, len(key) + len(symbols))
            if pi_power or symbols:
                power = max(power, abs(pi_power) // 2, *(abs(n) for _, n in symbols))
    return _Size(terms, bits, factors, power)


def _require_digits(bits: int) -> None:
    require_within("digits", bits * 30103 // 100000, "the length of a number in the result")


def _summed(pairs: Iterable[tuple[Key, Scalar]]) -> dict[Key, Scalar]:
    groups = defaultdict(list)
    for key, value in pairs:
        groups[key].append(value)
    sums = ((key, group[0] if len(group) == 1 else total(group)) for key, group in groups.items())
    return {key: value for key, value in sums if value}


def _product_cost(left: Operator, right: Operator, pairs: int) -> int:
    """Where two factors meet on a spin, their product can have a term for each of its states."""
    sizes = left.system._sizes
    ours, theirs = set(support(left._terms)), set(support(right._terms))
    shared = sorted((sizes[site] for site in ours & theirs), reverse=True)
    if not shared:
        return pairs
    if len(ours | theirs) == 1:
        return pairs // shared[0] + shared[0]
    meetings = min(max(map(len, side._terms)) for side in (left, right))
    by_factors = pairs * math.prod(shared[:meetings])
    stored_pairs = len(left._terms) * len(right._terms)
    by_matrices = math.prod(sizes[site] for site in ours | theirs) ** 3
    dense = by_matrices <= 4 * stored_pairs
    return by_matrices * pairs // stored_pairs if dense else by_factors


class Arithmetic:
    """The operations of one expression, which together may spend the limit `expansion`."""

    def __init__(self) -> None:
        self._spent = 0

    def _spend(self, cost: int) -> None:
        if cost > _FREE_COST:
            self._spent += cost
            require_within("expansion", self._spent, "the work of multiplying this out")

    def add(self, values: list[Value]) -> Value:
        """The sum of scalars and operators, or of states of one kind."""
        denominators = {
            rational.denominator
            for value in values
            for scalar in _coefficients(value).values()
            for rational in terms_of(scalar).values()
        }
        # Only long denominators can pile up faster than the text that spells them.
        _require_digits(sum(n for d in denominators if (n := d.bit_length()) > _BITS_PER_TERM))
        sums = _summed(item for value in values for item in _coefficients(value).items())
        for value in values:
            if isinstance(value, State):
                return State(sums, value.is_bra)
            if isinstance(value, Operator):
                return Operator(value.system, sums)
        return sums.get((), Scalar())

    def multiply(self, left: Value, right: Value) -> Value:
        """A scalar times anything, or an operator times an operator."""
        first, second = _size(left), _size(right)
        _require_digits(first.bits + second.bits)
        cost = first.terms * second.terms
        if isinstance(left, Operator) and isinstance(right, Operator):
            cost = _product_cost(left, right, cost)
        self._spend(cost * (1 + first.weight + second.weight))
        assert not isinstance(left, State)
        if isinstance(right, State):
            assert isinstance(left, Scalar)
            return State(scaled(right.amplitudes, left), right.is_bra)
        return right * left if isinstance(left, Scalar) else left * right

    def outer(self, system: SpinSystem, ket: State, bra: State) -> Operator:
        first, second = _size(ket), _size(bra)
        self._spend(first.terms * second.terms * (1 + first.weight + second.weight))
        self._spend(outer_product_cost(ket, bra, system._sizes))
        return Operator(system, outer_product(ket, bra, system._sizes))

    def reciprocal(self, value: Value) -> Scalar:
        if not isinstance(value, Scalar):
            raise InputError("only a number or symbol can be divided by")
        size = _size(value)
        units = terms_of(value).keys()
        if len({unit[1:] for unit in units}) > 1:
            raise InputError("cannot divide by a sum whose terms differ in pi or in symbols")
        if size.terms > 1:
            # Clearing each independent root from the denominator doubles terms and digits.
            roots = min(size.terms - 1, 64)
            self._spend(4**roots * (1 + size.weight))
            _require_digits(size.bits << roots)
        return ONE / value

    def root(self, value: Value) -> Scalar:
        if not isinstance(value, Scalar):
            raise InputError("only a number has a square root here")
        size = _size(value)
        if size.terms > 1 or value.symbols:
            raise InputError("sqrt is exact only for a rational number times a power of pi")
        self._spend((size.bits // 300) ** 2)
        return value.sqrt()

    def power(self, base: Value, exponent: Value) -> Value:
        rational = exponent.as_rational() if isinstance(exponent, Scalar) else None
        if rational is None or rational.denominator > 2:
            raise InputError("an exponent must be a whole or half-odd number")
        require_within("exponent", int(abs(rational)), "the exponent")
        require_within("exponent", int(abs(rational) * _size(base).power), "a power in the result")
        if isinstance(base, State):
            raise InputError("a state has no powers")
        if isinstance(base, Operator) and (rational < 0 or rational.denominator > 1):
            raise InputError("the exponent of an operator must be a whole number, 0 or more")
        if rational.denominator == 2:
            base = self.root(base)
        if rational < 0:
            base = self.reciprocal(base)
        if not rational:
            return base**0
        result: Value = base
        for bit in bin(abs(int(rational.numerator)))[3:]:
            result = self.multiply(result, result)
            if bit == "1":
                result = self.multiply(result, base)
        return result
