"""6j and 9j symbols, and Racah's W."""

import math
from collections.abc import Iterator
from itertools import product
from typing import Any

from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.functions.three_j import RecurrenceFamily
from oracle.conformance.inputs.couplings import CouplingFunction
from oracle.coupling import families
from oracle.coupling.nine_j import wigner_9j_doubled
from oracle.coupling.selection import couplings, is_triad
from oracle.coupling.six_j import racah_w_doubled, wigner_6j_doubled


def _zeros_of_6j() -> Iterator[Arguments]:
    """{a b c; b a 1} is proportional to a (a + 1) + b (b + 1) - c (c + 1)."""
    for a, b in product((*range(2, 13), 31, 64, 100), range(2, 200)):
        square = a * (a + 2) + b * (b + 2) + 1
        if a <= b and (root := math.isqrt(square)) ** 2 == square:
            yield a, b, root - 1, b, a, 2
    yield from ((4, 4, 4, 3, 3, 3), (10, 10, 6, 6, 6, 6))


def _common_couplings(a: int, b: int, c: int, d: int) -> int:
    """How many j form a triad both with a and b, and with c and d."""
    return (min(a + b, c + d) - max(abs(a - b), abs(c - d))) // 2 + 1


def _typical_6j(a: int, b: int, c: int, d: int, e: int, f: int) -> float:
    """Times sqrt((2c + 1)(2f + 1)), the symbols over c and f form an orthogonal matrix."""
    return 1 / math.sqrt((c + 1) * (f + 1) * _common_couplings(a, b, d, e))


class Wigner6j(CouplingFunction):
    name = "wigner_6j"
    signature = "j1 j2 j3 j4 j5 j6"
    triads = ((0, 1, 2), (0, 4, 5), (3, 1, 5), (3, 4, 2))
    rival_orders = ("j1,j2,j5,j4,j3,j6", "j1,j4,j2,j5,j3,j6")
    in_version_1 = True
    basic_max_j = 1000
    search_counts = (
        (4, 4000),
        (12, 12_000),
        (30, 12_000),
        (100, 12_000),
        (300, 6000),
        (1000, 2000),
    )

    def exact(self, arguments: Arguments) -> Any:
        return wigner_6j_doubled(*arguments)

    def typical(self, arguments: Arguments) -> float:
        return _typical_6j(*arguments)

    def accidental_zeros(self, top: int) -> Iterator[Arguments]:
        return _zeros_of_6j()

    def deepest_tail(self, half: int, whole: int) -> Arguments:
        return half, half, whole, half, half, 2 * half

    def longest_sum(self, two_j: int) -> Arguments:
        return (two_j,) * 6


class Wigner9j(CouplingFunction):
    name = "wigner_9j"
    signature = "j1 j2 j3 j4 j5 j6 j7 j8 j9"
    triads = ((0, 1, 2), (3, 4, 5), (6, 7, 8), (0, 3, 6), (1, 4, 7), (2, 5, 8))
    rival_orders = ("j1,j2,j4,j5,j3,j6,j7,j8,j9",)
    in_version_1 = True
    basic_max_j = 40
    limit = "j_9j"
    grid_top = 3
    search_counts = ((3, 3000), (8, 5000), (20, 4000), (40, 2500))

    def exact(self, arguments: Arguments) -> Any:
        return wigner_9j_doubled(*arguments)

    def typical(self, arguments: Arguments) -> float:
        """From the orthogonal matrix whose rows are the pairs (j3, j6)."""
        a, b, c, d, e, f, g, h, i = arguments
        rows = (min(a, b) + 1) * _common_couplings(d, e, c, i)
        return 1 / math.sqrt(rows * (c + 1) * (f + 1) * (g + 1) * (h + 1))

    def accidental_zeros(self, top: int) -> Iterator[Arguments]:
        """Two equal rows, and an odd sum."""
        return ((n, n + 2, 4) * 2 + (n // 2 * 2, n // 2 * 2, 2) for n in (2, 3, 8, 21, 50))


class RacahW(CouplingFunction):
    name = "racah_w"
    signature = "a b c d e f"
    triads = ((0, 1, 4), (2, 3, 4), (0, 2, 5), (1, 3, 5))
    rival_orders = ("a,b,e,d,c,f",)
    in_version_1 = True
    basic_max_j = 200
    search_counts = ((4, 4000), (12, 8000), (30, 8000), (100, 8000), (200, 4000))

    def exact(self, arguments: Arguments) -> Any:
        return racah_w_doubled(*arguments)

    def typical(self, arguments: Arguments) -> float:
        a, b, c, d, e, f = arguments
        return _typical_6j(a, b, e, d, c, f)

    def accidental_zeros(self, top: int) -> Iterator[Arguments]:
        return ((a, b, c, d, e, f) for a, b, e, d, c, f in _zeros_of_6j())

    def deepest_tail(self, half: int, whole: int) -> Arguments:
        return half, half, half, half, whole, 2 * half

    def longest_sum(self, two_j: int) -> Arguments:
        return (two_j,) * 6


WIGNER_6J = Wigner6j()


class Wigner6jEveryJ3(RecurrenceFamily):
    name = "wigner_6j_every_j3"
    signature = "j1 j2 j4 j5 j6"
    entry = WIGNER_6J
    family = families.wigner_6j_every_j3

    def entries(self, arguments: Arguments) -> list[Arguments]:
        a, b, d, e, f = arguments
        if not (is_triad(a, e, f) and is_triad(d, b, f)):
            return []
        return [(a, b, c, d, e, f) for c in couplings(a, b) if is_triad(d, e, c)]


FUNCTIONS = (WIGNER_6J, Wigner9j(), RacahW(), Wigner6jEveryJ3())
