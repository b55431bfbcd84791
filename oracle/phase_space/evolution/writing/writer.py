"""From the scalars of a closed form, with its atoms, to formulas."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from functools import cache, partial

from gmpy2 import mpq

from oracle.exact.scalar import PI, Scalar, from_terms, least_denominator, terms_of
from oracle.exact.units import Monomial, Unit
from oracle.phase_space.evolution.polynomials import Polynomial
from oracle.phase_space.evolution.writing.coefficients import Coefficients
from oracle.phase_space.evolution.writing.formulas import (
    Formula,
    Kind,
    product,
    shortest,
    summed,
    wave,
)
from oracle.phase_space.evolution.writing.search import Search
from oracle.phase_space.evolution.writing.waves import (
    Angle,
    Exponentials,
    as_lines,
    collected,
    times_wave,
)

_KINDS = {"cos": Kind.COS, "sin": Kind.SIN}
[_UNIT_OF_PI] = terms_of(PI)

# Work is counted in lines. A product of n cosines is a sum of 2^n exponentials, so both the
# expansion and the search have a bound, and what is past it is written as it is.
_WORK_FOR_ONE_VALUE = 3000
_WORK_FOR_ALL_VALUES = 30_000
_LEAST_WORK = 100
_EXPONENTIALS_PER_LINE = 20  # Expanding one takes so much less time than searching a line.
_MOST_LINES_TO_SEARCH = 400


class _TooLongError(Exception):
    pass


class Writer:
    """Writes any of `values`. `meanings` has the function and the argument of each atom."""

    def __init__(
        self,
        values: Sequence[Scalar],
        meanings: Mapping[str, tuple[str, Scalar]],
        times: Collection[str],
    ) -> None:
        names = set().union(*(value.symbols for value in values))
        for _ in range(2):  # an angle may hold a root, and a root holds symbols
            names = names.union(*(meanings[name][1].symbols for name in names & meanings.keys()))
        atoms = {name: meanings[name] for name in names & meanings.keys()}
        self._waves = {n: (_KINDS[f], angle) for n, (f, angle) in atoms.items() if f in _KINDS}
        self._ring = Coefficients(
            [*values, *(argument for _, argument in atoms.values())],
            names - atoms.keys(),
            times,
            {name: square for name, (function, square) in atoms.items() if function == "sqrt"},
            {name: divisor for name, (function, divisor) in atoms.items() if not function},
        )
        share = max(_WORK_FOR_ALL_VALUES // max(len(values), 1), _LEAST_WORK)
        self._work = min(_WORK_FOR_ONE_VALUE, share)
        self._angles: dict[Scalar, Formula] = {}
        self._written: dict[Scalar, Formula] = {}

    def short(self, value: Scalar) -> Formula:
        if value not in self._written:
            self._written[value] = self._short(value)
        return self._written[value]

    def _by_waves(self, value: Scalar) -> tuple[dict[Monomial, Polynomial], Polynomial]:
        """The numerator beside each product of waves, and the denominator of them all."""
        below = least_denominator([value])
        parts: dict[Monomial, dict[Unit, mpq]] = defaultdict(dict)
        for (radicand, pi_power, monomial), rational in terms_of(value * below).items():
            waves = tuple(item for item in monomial if item[0] in self._waves)
            rest = tuple(item for item in monomial if item[0] not in self._waves)
            parts[waves][radicand, pi_power, rest] = rational
        numerators = collected(
            (waves, self._ring.numerator(parts[waves])) for waves in sorted(parts)
        )
        return numerators, self._ring.denominator(*terms_of(below))

    def _angle(self, value: Scalar) -> Formula:
        if value not in self._angles:
            self._angles[value] = self._as_it_is(*self._by_waves(value))
        return self._angles[value]

    def _product(self, waves: Monomial) -> Formula:
        kinds_and_angles = ((*self._waves[name], power) for name, power in waves)
        return product(wave(k, self._angle(angle)) ** power for k, angle, power in kinds_and_angles)

    def _as_it_is(self, numerators: dict[Monomial, Polynomial], denominator: Polynomial) -> Formula:
        return summed(
            self._ring.quotient(numerator, denominator) * self._product(waves)
            for waves, numerator in numerators.items()
        )

    def _short(self, value: Scalar) -> Formula:
        numerators, denominator = self._by_waves(value)
        apart = self._unrelated_factors(list(numerators))
        numerators = {
            tuple(item for item in waves if item not in apart): numerator
            for waves, numerator in numerators.items()
        }
        ways = []
        with suppress(_TooLongError):
            ways.append(self._searched(numerators, denominator))
        if not ways or len(numerators) <= _MOST_LINES_TO_SEARCH:
            ways.append(self._as_it_is(numerators, denominator))
        return self._product(apart) * shortest(ways)

    def _unrelated_factors(self, products: list[Monomial]) -> Monomial:
        """The waves that every product has, and whose angles share nothing with another's."""
        users: dict[Unit, set[str]] = defaultdict(set)
        for name in {name for waves in products for name, _ in waves}:
            for unit in terms_of(self._waves[name][1]):
                users[unit].add(name)
        return tuple(
            item
            for item in (products[0] if products else ())
            if all(item in waves for waves in products)
            and all(len(users[unit]) == 1 for unit in terms_of(self._waves[item[0]][1]))
        )

    def _searched(self, numerators: dict[Monomial, Polynomial], denominator: Polynomial) -> Formula:
        ring = self._ring
        names = {name for waves in numerators for name, _ in waves}
        units = sorted({unit for name in names for unit in terms_of(self._waves[name][1])})

        work_left = max(self._work, _LEAST_WORK) * _EXPONENTIALS_PER_LINE

        def expanded(terms: dict[Monomial, Polynomial]) -> Exponentials:
            """One angle at a time, so that what cancels does so early."""
            nonlocal work_left
            if (name := next((waves[0][0] for waves in terms if waves), None)) is None:
                return {(mpq(0),) * len(units): value for value in terms.values()}
            angle = self._waves[name][1]
            pair = {other for other in names if self._waves[other][1] == angle}
            beside: dict[Monomial, dict[Monomial, Polynomial]] = defaultdict(dict)
            for waves, value in terms.items():
                own = tuple(item for item in waves if item[0] in pair)
                beside[own][tuple(item for item in waves if item[0] not in pair)] = value
            step = tuple(terms_of(angle).get(unit, mpq(0)) for unit in units)
            parts: list[tuple[Angle, Polynomial]] = []
            for own, rest in beside.items():
                part = expanded(rest)
                for other in (other for other, power in own for _ in range(power)):
                    if (work_left := work_left - len(part)) < 0:
                        raise _TooLongError
                    part = times_wave(ring, part, self._waves[other][0], step)
                parts += part.items()
            return collected(parts)

        waves = expanded(numerators)
        if _UNIT_OF_PI in units:
            place = units.index(_UNIT_OF_PI)
            waves = collected(self._without_quarter_turns(place, *item) for item in waves.items())
        lines = as_lines(ring, waves)
        if len(lines) > max(len(numerators), min(8 * len(numerators), _MOST_LINES_TO_SEARCH)):
            raise _TooLongError
        work = self._work if len(lines) <= _MOST_LINES_TO_SEARCH else 0
        return Search(ring, cache(partial(self._angle_of, units)), work).formula(lines, denominator)

    def _without_quarter_turns(
        self, place: int, angle: Angle, value: Polynomial
    ) -> tuple[Angle, Polynomial]:
        turns = round(2 * angle[place])  # ties go to even, alike for an angle and its negative
        rest = (*angle[:place], angle[place] - mpq(turns, 2), *angle[place + 1 :])
        return rest, self._ring.reduced(value * self._ring.i ** int(turns % 4))

    def _angle_of(self, units: list[Unit], angle: Angle) -> Formula:
        parts = {unit: part for unit, part in zip(units, angle, strict=True) if part}
        return self._angle(from_terms(parts))
