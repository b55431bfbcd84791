"""Budgeted arithmetic with operators and states as well as scalars."""

import math
from collections.abc import Mapping
from typing import Any

from gmpy2 import mpq

from oracle.errors import InputError
from oracle.exact.combinations import scaled, support
from oracle.exact.language.arithmetic import Arithmetic
from oracle.exact.scalar import Scalar
from oracle.operators.expressions.states import State, outer_product, outer_product_cost
from oracle.operators.operator import Operator
from oracle.operators.system import SpinSystem

Value = Scalar | Operator | State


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


class OperatorArithmetic(Arithmetic[Operator | State]):
    def coefficients(self, value: Value) -> Mapping[Any, Scalar]:
        if isinstance(value, Scalar):
            return super().coefficients(value)
        return value.amplitudes if isinstance(value, State) else value._terms

    def assembled(self, sums: dict[Any, Scalar], terms: list[Value]) -> Value:
        for term in terms:
            if isinstance(term, State):
                return State(sums, term.is_bra)
            if isinstance(term, Operator):
                return Operator(term.system, sums)
        return super().assembled(sums, terms)

    def product_cost(self, left: Value, right: Value, pairs: int) -> int:
        if isinstance(left, Operator) and isinstance(right, Operator):
            return _product_cost(left, right, pairs)
        return pairs

    def product(self, left: Value, right: Value) -> Value:
        assert not isinstance(left, State)
        if isinstance(right, State):
            assert isinstance(left, Scalar)
            return State(scaled(right.amplitudes, left), right.is_bra)
        return right * left if isinstance(left, Scalar) else left * right

    def require_power(self, base: Value, exponent: mpq) -> None:
        if isinstance(base, State):
            raise InputError("a state has no powers")
        if isinstance(base, Operator) and (exponent < 0 or exponent.denominator > 1):
            raise InputError("the exponent of an operator must be a whole number, 0 or more")

    def outer(self, system: SpinSystem, ket: State, bra: State) -> Operator:
        first, second = self.size(ket), self.size(bra)
        self.spend(first.terms * second.terms * (1 + first.weight + second.weight))
        self.spend(outer_product_cost(ket, bra, system._sizes))
        return Operator(system, outer_product(ket, bra, system._sizes))
