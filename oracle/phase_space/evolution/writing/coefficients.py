"""What stands beside the cosines and sines: quotients of polynomials in symbols and roots.

A numerator is kept *reduced*: of degree at most 1 in i and in each root, so that equal numerators
are identical. A denominator keeps a root's powers as they are.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import reduce
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx
from gmpy2 import mpq, mpz

from oracle.exact.scalar import Scalar, terms_of
from oracle.exact.units import Unit
from oracle.phase_space.evolution.polynomials import Polynomial
from oracle.phase_space.evolution.writing.formulas import (
    Formula,
    Kind,
    number,
    product,
    shortest,
    single,
    summed,
)

_I, _ROOT_OF_PI = 0, 1  # the first two variables
_MOST_TERMS_TO_FACTOR = 300
_HIGHEST_DEGREE_TO_FACTOR = 60


def as_mpq(rational: fmpq) -> mpq:
    return mpq(int(rational.p), int(rational.q))


def as_fmpq(rational: mpq) -> fmpq:
    return fmpq(int(rational.numerator), int(rational.denominator))


class Coefficients:
    """The ring that holds `values`, but for their waves.

    `squares` has the square of each root, and `divisors` the sum that each other name stands for.
    """

    def __init__(
        self,
        values: Iterable[Scalar],
        symbols: Collection[str],
        times: Collection[str],
        squares: Mapping[str, Scalar],
        divisors: Mapping[str, Scalar],
    ) -> None:
        radicands = {abs(unit[0]) for value in values for unit in terms_of(value)} - {1}
        keys: list[int | str] = [*sorted(radicands), *sorted(symbols), *sorted(squares)]
        self._index = {key: index for index, key in enumerate(keys, 2)}
        self._context = fmpq_mpoly_ctx.get(("w", 2 + len(keys)), "lex")
        self._variables = self._context.gens()
        self.one, self.i = self._context.constant(1), self._variables[_I]
        self._written: dict[str, Formula] = {}
        self._leaves = [single(Kind.IMAGINARY), single(Kind.ROOT_OF_PI)]
        self._leaves += [single(Kind.RADICAL, str(mpz(n))) for n in sorted(radicands)]
        self._leaves += [
            single(Kind.TIME if name in times else Kind.SYMBOL, name) for name in sorted(symbols)
        ]
        self._divisors: dict[str, Polynomial] = {}
        self._squares: dict[int, Polynomial] = {}
        self._divisors = {name: self.numerator(terms_of(sum_)) for name, sum_ in divisors.items()}
        self._squares = {
            self._index[name]: self.numerator(terms_of(squares[name])) for name in sorted(squares)
        }
        self._leaves += [
            single(Kind.ROOT, parts=(self._polynomial(square),))
            for square in self._squares.values()
        ]

    def numerator(self, terms: Mapping[Unit, mpq]) -> Polynomial:
        """The reduced polynomial of terms that have no negative power."""
        groups: dict[Any, dict[tuple[int, ...], fmpq]] = defaultdict(dict)
        for (radicand, pi_power, monomial), rational in terms.items():
            powers = [int(radicand < 0), pi_power] + [0] * len(self._index)
            if abs(radicand) != 1:
                powers[self._index[abs(radicand)]] = 1
            for name, power in monomial:
                if name not in self._divisors:
                    powers[self._index[name]] = power
            sums = tuple(item for item in monomial if item[0] in self._divisors)
            groups[sums][tuple(powers)] = as_fmpq(rational)
        parts = (
            math.prod((self._divisors[name] ** power for name, power in sums), start=self.one)
            * self._context.from_dict(group)
            for sums, group in groups.items()
        )
        return self.reduced(sum(parts, 0 * self.one))

    def denominator(self, unit: Unit) -> Polynomial:
        roots, [rest] = self._without_roots([self.numerator({unit: mpq(1)})])
        return roots * rest

    def reduced(self, polynomial: Polynomial) -> Polynomial:
        degrees = polynomial.degrees()
        for index, square in ((_I, -self.one), *self._squares.items()):
            if degrees[index] > 1:
                polynomial = self._with_square(polynomial, index, square)
        return polynomial

    def _with_square(self, polynomial: Polynomial, index: int, square: Polynomial) -> Polynomial:
        higher, lowest = divmod(polynomial, self._variables[index] ** 2)
        if higher.is_zero():
            return lowest
        return lowest + square * self._with_square(higher, index, square)

    def _without_roots(self, numerators: list[Polynomial]) -> tuple[Polynomial, list[Polynomial]]:
        """The highest powers of roots that divide them all, and the quotients."""
        roots = self.one
        for index, square in self._squares.items():
            root = self._variables[index]
            while True:
                # (a + b root) / root = b + root a / square
                halves = [divmod(each, root) for each in numerators]
                divisions = [divmod(plain, square) for _, plain in halves]
                if not all(remainder.is_zero() for _, remainder in divisions):
                    break
                roots *= root
                pairs = zip(halves, divisions, strict=True)
                numerators = [b + root * quotient for (b, _), (quotient, _) in pairs]
        return roots, numerators

    def common_factor(
        self, numerators: Iterable[Polynomial]
    ) -> tuple[Polynomial, list[Polynomial]]:
        """A common factor of numerators that are not 0, and what it leaves, which begins with 1."""
        roots, rest = self._without_roots(list(numerators))
        common = reduce(lambda left, right: left.gcd(right), rest)
        common *= rest[0].leading_coefficient() / common.leading_coefficient()
        return roots * common, [each / common for each in rest]

    def quotient(self, numerator: Polynomial, denominator: Polynomial) -> Formula:
        if numerator.is_zero():
            return number(0)
        size = numerator.leading_coefficient()
        if (key := f"{numerator / size}|{denominator}") not in self._written:
            self._written[key] = shortest(self._quotients(numerator / size, denominator))
        return self._written[key] * number(as_mpq(size))

    def _quotients(self, numerator: Polynomial, denominator: Polynomial) -> Iterator[Formula]:
        roots, [rest] = self._without_roots([self.reduced(numerator)])
        common = (roots * rest).gcd(denominator)
        top, bottom = roots * rest / common, denominator / common
        yield self._polynomial(top) * self._polynomial(bottom) ** -1
        if bottom.is_constant() or len(top) == 1:
            return
        top = self.reduced(top)
        for index in self._squares:
            beside, plain = divmod(top, self._variables[index])
            if not (beside.is_zero() or plain.is_zero()):
                yield summed(self.quotient(part, bottom) for part in (top - plain, plain))
                return
        whole, remainder = divmod(top, self.reduced(bottom))
        if len(remainder) < len(top):
            whole_part = self.quotient(whole, self.one)
            yield summed([whole_part, self.quotient(remainder, bottom)])

    def _polynomial(self, polynomial: Polynomial) -> Formula:
        if (key := str(polynomial)) not in self._written:
            self._written[key] = shortest(self._polynomials(polynomial))
        return self._written[key]

    def _polynomials(self, polynomial: Polynomial) -> Iterator[Formula]:
        """Factored; as a sum of parts in separate symbols, as (a - b)^2 + c^2 is; and expanded."""
        if (
            1 < len(polynomial) <= _MOST_TERMS_TO_FACTOR
            and polynomial.total_degree() <= _HIGHEST_DEGREE_TO_FACTOR
        ):
            constant, factors = polynomial.factor()
            if sum(power for _, power in factors) > 1:
                powers = (self._polynomial(factor) ** int(power) for factor, power in factors)
                yield product(powers) * number(as_mpq(constant))
                if not (monomial := polynomial.term_content()).is_constant():
                    yield self._polynomial(monomial) * self._polynomial(polynomial / monomial)
            elif len(parts := self._separate_parts(polynomial)) > 1:
                yield summed(map(self._polynomial, parts))
        yield summed(self._monomial(*term) for term in polynomial.terms())

    def _separate_parts(self, polynomial: Polynomial) -> list[Polynomial]:
        parts: list[tuple[set[int], dict[Any, fmpq]]] = []
        for powers, rational in polynomial.terms():
            used = {index for index, power in enumerate(powers) if power and index > _ROOT_OF_PI}
            terms = {powers: rational}
            for part in [part for part in parts if part[0] & used]:
                parts.remove(part)
                used, terms = used | part[0], terms | part[1]
            parts.append((used, terms))
        return [self._context.from_dict(terms) for _, terms in parts]

    def _monomial(self, exponents: Sequence[int], rational: fmpq) -> Formula:
        powers = list(map(int, exponents))
        pi_power, powers[_ROOT_OF_PI] = divmod(powers[_ROOT_OF_PI], 2)
        leaves = (self._leaves[index] ** power for index, power in enumerate(powers) if power)
        return product([number(as_mpq(rational)), single(Kind.PI) ** pi_power, *leaves])
