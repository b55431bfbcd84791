"""Every basis function at once, for laws in three or more operands, whose tuples are many.

Operand k is the sum over the basis of x_k^a Y_a, with an indeterminate x_k. In a law that is linear
in each operand, the coefficient of x_1^a x_2^b x_3^c is then the law for Y_a, Y_b and Y_c. Each
pair goes through the engine's star product once, and the rest is arithmetic on that table.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import product
from math import factorial, prod

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx
from gmpy2 import mpq

from oracle.errors import UndecidedError
from oracle.exact.scalar import ONE, PI, Scalar, from_terms, sqrt, terms_of
from oracle.exact.units import RATIONAL, Unit, multiply_units
from oracle.laws.operands import tensor_indices
from oracle.operators.internal import sizes_of, sum_terms
from oracle.operators.system import SpinSystem
from oracle.phase_space.transform import WignerFunction

_Place = tuple[int, Unit]  # a basis function by number, and the irrational part of a coefficient
_Table = dict[tuple[int, int], list[tuple[int, Unit, fmpq]]]
_times = lru_cache(maxsize=1 << 12)(multiply_units)


def _scale(size: int, j: int, m: int) -> Scalar:
    """Any will do that is not 0. This one makes a true table rational, which saves much time."""
    factorials = prod(map(factorial, (j + m, j - m, size - 1 - j, size + j)))
    [unit] = terms_of(sqrt((2 * j + 1) * factorials * size * PI))
    return from_terms({unit: mpq(1)})


def harmonics(system: SpinSystem) -> list[WignerFunction]:
    """The basis, in the order of the exponents."""
    sizes, factors = sizes_of(system), map(enumerate, product(*tensor_indices(system)))
    keys = (tuple((site, j, m) for site, (j, m) in each if j) for each in factors)
    return [
        WignerFunction(system, {key: prod((_scale(sizes[k], j, m) for k, j, m in key), start=ONE)})
        for key in keys
    ]


def _table(system: SpinSystem) -> _Table:
    basis = list(enumerate(harmonics(system)))
    places = {key: (c, ONE / scale) for c, f in basis for key, scale in sum_terms(f).items()}
    return {
        (a, b): [
            (places[key][0], unit, fmpq(int(rational.numerator), int(rational.denominator)))
            for key, value in sum_terms(f.star(g, "algebraic")).items()
            for unit, rational in terms_of(value * places[key][1]).items()
        ]
        for (a, f), (b, g) in product(basis, repeat=2)
    }


def _sum_by_halves(pieces: list[fmpq_mpoly]) -> fmpq_mpoly:
    """One at a time, each addition would copy the whole sum."""
    half = len(pieces) // 2
    return _sum_by_halves(pieces[:half]) + _sum_by_halves(pieces[half:]) if half else pieces[0]


@dataclass(frozen=True)
class Generic:
    """A function whose coefficients are polynomials. It has `star`, + and -."""

    table: _Table = field(compare=False)
    parts: dict[_Place, fmpq_mpoly]

    def _summing(self, pieces: Iterable[tuple[_Place, fmpq_mpoly]]) -> Generic:
        gathered = defaultdict(list)
        for place, piece in pieces:
            gathered[place].append(piece)
        sums = ((place, _sum_by_halves(each)) for place, each in gathered.items())
        return Generic(self.table, {place: part for place, part in sums if not part.is_zero()})

    def __add__(self, other: Generic) -> Generic:
        return self._summing([*self.parts.items(), *other.parts.items()])

    def __sub__(self, other: Generic) -> Generic:
        return self._summing([*self.parts.items(), *((k, -p) for k, p in other.parts.items())])

    def star(self, other: Generic, method: str) -> Generic:
        if method != "algebraic":
            raise UndecidedError(
                f"the table holds the products of the algebraic route, not {method}"
            )

        def pieces() -> Iterator[tuple[_Place, fmpq_mpoly]]:
            for ((a, u), p), ((b, v), q) in product(self.parts.items(), other.parts.items()):
                if row := self.table[a, b]:
                    both, (whole, unit) = p * q, _times(u, v)
                    for c, w, rational in row:
                        more, final = _times(unit, w)
                        yield (c, final), both * (rational * (whole * more))

        return self._summing(pieces())

    def tuples(self) -> set[tuple[int, ...]]:
        """The tuples of basis functions, by number, for which it is not 0."""
        return {monomial for part in self.parts.values() for monomial in part.monoms()}


def generic_operands(system: SpinSystem, count: int) -> list[Generic]:
    table, numbers = _table(system), range(system.dimension**2)
    variables = fmpq_mpoly_ctx.get([f"x{k}" for k in range(count)], "lex").gens()
    return [Generic(table, {(a, RATIONAL): x**a for a in numbers}) for x in variables]
