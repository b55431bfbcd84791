"""The search for a short formula of a sum of waves over a denominator.

Each way to write it is an identity, and leaves smaller sums that are searched in turn. The search
counts its work, not its time, so that the same value is always written in the same way.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from flint import fmpq_mat

from oracle.phase_space.evolution.polynomials import Polynomial
from oracle.phase_space.evolution.writing.coefficients import Coefficients, as_mpq
from oracle.phase_space.evolution.writing.formulas import (
    Formula,
    Kind,
    number,
    shortest,
    summed,
    wave,
    with_halved_sines,
)
from oracle.phase_space.evolution.writing.waves import (
    Angle,
    Exponentials,
    Lines,
    as_exponentials,
    as_lines,
    by_direction,
    collected,
    directions,
    lines_by_direction,
    moved,
    wave_factors,
)

_MOST_TRIAL_DIVISORS = 40
_MOST_DIRECTIONS = 4
_LARGEST_BASIS = 12


@dataclass
class Search:
    """`work_left` is in lines looked at. When it runs out, what remains is written line by line."""

    ring: Coefficients
    angle_formula: Callable[[Angle], Formula]
    work_left: int
    _found: dict[str, Formula] = field(default_factory=dict)

    def formula(self, lines: Lines, denominator: Polynomial) -> Formula:
        if not lines:
            return number(0)
        common, rest = self.ring.common_factor(lines.values())
        shared = common.gcd(denominator) * common.leading_coefficient()
        common, denominator = common / shared, denominator / shared
        size, denominator = (
            (leading := denominator.leading_coefficient()) ** -1,
            denominator / leading,
        )
        lines = dict(zip(lines, rest, strict=True))
        outside = self.ring.quotient(common, self.ring.one) * number(as_mpq(size))
        if (key := f"{lines}|{denominator}") not in self._found:
            self._found[key] = shortest(self._ways(lines, denominator))
        return outside * self._found[key]

    def _wave(self, kind: Kind, angle: Angle) -> Formula:
        return wave(kind, self.angle_formula(angle))

    def _of_exponentials(self, waves: Exponentials, denominator: Polynomial) -> Formula:
        return self.formula(as_lines(self.ring, waves), denominator)

    def _ways(self, lines: Lines, denominator: Polynomial) -> Iterator[Formula]:
        """For lines that have no common factor."""
        yield summed(
            self.ring.quotient(value, denominator) * self._wave(kind, angle)
            for (angle, kind), value in lines.items()
        )
        self.work_left -= len(lines)
        if len(lines) == 1 or self.work_left < 0:
            return
        waves = as_exponentials(self.ring, lines)
        if any(ends := moved(max(waves), min(waves))):
            centre = tuple(part / 2 for part in ends)
            centred = {moved(angle, centre, -1): value for angle, value in waves.items()}
            yield self._wave(Kind.EXP, centre) * self._of_exponentials(centred, denominator)
        factors = wave_factors(self.ring, waves, _MOST_TRIAL_DIVISORS)
        best = min(factors, key=lambda factor: len(factor[2]), default=None)
        if best and len(best[2]) < len(waves):
            kind, angle, quotient = best
            factored = self._wave(kind, angle) * self._of_exponentials(quotient, denominator)
            yield with_halved_sines(factored)
            if 2 * len(quotient) <= len(waves):
                return
        yield from self._over_a_basis(lines, denominator)
        if len(groups := directions(list(waves))) > 1:
            for places in groups[:_MOST_DIRECTIONS]:
                yield self._by_lines(waves, places, denominator)
                parts = by_direction(waves, places)
                if any(moved(max(parts), min(parts))):
                    yield summed(
                        self._wave(Kind.EXP, angle) * self._of_exponentials(part, denominator)
                        for angle, part in parts.items()
                    )
        if not denominator.is_constant():
            one = self.ring.one
            yield self.ring.quotient(one, denominator) * self.formula(lines, one)

    def _by_lines(self, waves: Exponentials, places: set[int], denominator: Polynomial) -> Formula:
        """A sum over the lines of one angle. Those beside which the same stands share it."""
        ring = self.ring
        shapes: dict[str, Lines] = {}
        weights: dict[str, Lines] = defaultdict(dict)
        for line, beside in lines_by_direction(ring, waves, places).items():
            common, rest = ring.common_factor(beside.values())
            shape = dict(zip(beside, rest, strict=True))
            shapes[key := str(shape)] = shape
            weights[key][line] = ring.reduced(common)

        def term(shape: Lines, weight: Lines) -> Formula:
            common, rest = ring.common_factor(weight.values())
            scaled = {line: ring.reduced(value * common) for line, value in shape.items()}
            bare = dict(zip(weight, rest, strict=True))
            return shortest(
                self.formula(left, ring.one) * self.formula(right, denominator)
                for left, right in ((bare, scaled), (shape, weight))
            )

        return summed(term(shapes[key], weights[key]) for key in shapes)

    def _over_a_basis(self, lines: Lines, denominator: Polynomial) -> Iterator[Formula]:
        """A sum of a few short coefficients, each times waves with rational weights.

        This is what finds 1 - k sin^2 in (1 - k/2) + (k/2) cos.
        """
        ring, values = self.ring, list(lines.values())
        echelon = _echelon(values)
        if not 1 < len(echelon) <= _LARGEST_BASIS:
            return
        at_zero = sum(value for (_, kind), value in lines.items() if kind is Kind.COS)
        candidates = [ring.reduced(denominator), ring.one * at_zero, *echelon, *values]
        candidates.sort(key=lambda value: _length(ring, value, denominator))
        basis: list[Polynomial] = []
        for candidate in candidates:
            is_new = len(_echelon([*basis, candidate])) > len(basis)
            if is_new and len(_echelon([*echelon, candidate])) == len(echelon):
                basis.append(candidate)
            if len(basis) == len(echelon):
                break
        pivots = [row.monomial(0) for row in echelon]
        in_basis, in_values = (
            fmpq_mat([[value[pivot] for value in columns] for pivot in pivots])
            for columns in (basis, values)
        )
        yield summed(
            ring.quotient(value, denominator)
            * self.formula(
                collected(zip(lines, (ring.one * w for w in row), strict=True)), ring.one
            )
            for value, row in zip(basis, in_basis.solve(in_values).tolist(), strict=True)
        )


def _length(ring: Coefficients, value: Polynomial, denominator: Polynomial) -> int:
    """But for its number, which the waves can take."""
    return Formula(number(1).number, ring.quotient(value, denominator).powers).length


def _echelon(values: list[Polynomial]) -> list[Polynomial]:
    """A basis of their span, in which none has the leading monomial of another."""
    rows: list[Polynomial] = []
    for value in values:
        for row in rows:
            value -= row * value[row.monomial(0)]
        if not value.is_zero():
            value /= value.leading_coefficient()
            rows = [*(row - value * row[value.monomial(0)] for row in rows), value]
    return rows
