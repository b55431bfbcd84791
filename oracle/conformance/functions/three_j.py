"""Clebsch-Gordan coefficients and 3j symbols, singly and in families."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.doubles import Doubles, from_wide
from oracle.conformance.calls.values import wide_root
from oracle.conformance.inputs.basic_couplings import arranged
from oracle.conformance.inputs.couplings import CouplingFunction
from oracle.conformance.inputs.tables import Table
from oracle.coupling import families
from oracle.coupling.clebsch_gordan import clebsch_gordan_doubled
from oracle.coupling.selection import couplings, is_projection, is_triad
from oracle.coupling.three_j import wigner_3j_doubled
from oracle.exact.half_integers import halved

COLUMNS = ((0, 3), (1, 4), (2, 5))


class ThreeColumns(CouplingFunction):
    """Three j that form a triad, each with its m."""

    in_version_1 = True
    basic_max_j = 1000
    search_counts: tuple[tuple[int, int], ...] = (
        (4, 4000),
        (12, 20_000),
        (30, 24_000),
        (100, 24_000),
        (300, 14_000),
        (1000, 8000),
    )

    def _zeros(self, top: int) -> Iterator[tuple[Arguments, Arguments]]:
        for j in range(4, top + 1):
            if 3 * (m := math.isqrt(j * (j + 2) // 3)) ** 2 == j * (j + 2) and (j - m) % 2 == 0:
                yield (j, j, 4), (m, -m, 0)  # 3 m^2 = j (j + 1)
        for n in (1, 2, 3, 5, 10, 25, 60, 150):
            yield (4 * n, 4 * n, 4 * n + 2), (0, 0, 0)  # m = 0 and an odd perimeter
            yield (2 * n + 1, 2 * n + 1, 4 * n), (1, 1, -2)  # two equal columns, likewise
            yield (6 * n, 3 * n, 9 * n - 2), (2 * n, n, -3 * n)  # two terms, with j1 m2 = j2 m1

    def accidental_zeros(self, top: int) -> Iterator[Arguments]:
        return (arranged(self, *zero) for zero in self._zeros(top))

    def deepest_tail(self, half: int, whole: int) -> Arguments:
        return arranged(self, (half, half, whole), (half, -half, 0))

    def longest_sum(self, two_j: int) -> Arguments:
        return arranged(self, (two_j,) * 3, (0, 2, -2))


class ClebschGordan(ThreeColumns):
    name = "clebsch_gordan"
    signature = "j1 m1:m j2 m2:m j m:m"
    triads = ((0, 2, 4),)
    projections = ((0, 1), (2, 3), (4, 5))
    m_signs = (1, 1, -1)
    rival_orders = ("j1,j2,j,m1,m2,m", "j1,j2,m1,m2,j,m", "j,m,j1,m1,j2,m2")

    def exact(self, arguments: Arguments) -> Any:
        return clebsch_gordan_doubled(*arguments)

    def typical(self, arguments: Arguments) -> float:
        return super().typical(arguments) * math.sqrt(arguments[4] + 1)


class Wigner3j(ThreeColumns):
    name = "wigner_3j"
    signature = "j1 j2 j3 m1:m m2:m m3:m"
    triads = ((0, 1, 2),)
    projections = COLUMNS
    m_signs = (1, 1, 1)
    rival_orders = ("j1,m1,j2,m2,j3,m3",)

    def exact(self, arguments: Arguments) -> Any:
        return wigner_3j_doubled(*arguments)


class RecurrenceFamily(Table):
    """Every value that the selection rules allow one argument, in rising order."""

    limit = "j_family"
    search_counts = ((4, 600), (12, 1500), (30, 1500), (100, 2000), (300, 1500), (1000, 700))
    family: Callable[..., dict[Any, Any]]

    def doubles(self, calls: Sequence[Arguments]) -> Doubles:
        found = (type(self).family(*map(halved, call)).values() for call in calls)
        return from_wide(wide_root(value) for values in found for value in values)


def _every_j(two_j1: int, two_m1: int, two_j2: int, two_m2: int) -> list[int]:
    if not (is_projection(two_j1, two_m1) and is_projection(two_j2, two_m2)):
        return []
    return [two_j for two_j in couplings(two_j1, two_j2) if two_j >= abs(two_m1 + two_m2)]


def _every_m1(two_j1: int, two_j2: int, two_j: int, two_m: int) -> range:
    if not (is_triad(two_j1, two_j2, two_j) and is_projection(two_j, two_m)):
        return range(0)
    return range(max(-two_j1, two_m - two_j2), min(two_j1, two_m + two_j2) + 1, 2)


CLEBSCH_GORDAN, WIGNER_3J = ClebschGordan(), Wigner3j()


class ClebschGordanEveryJ(RecurrenceFamily):
    name = "clebsch_gordan_every_j"
    signature = "j1 m1:m j2 m2:m"
    entry = CLEBSCH_GORDAN
    family = families.clebsch_gordan_every_j

    def entries(self, arguments: Arguments) -> list[Arguments]:
        return [(*arguments, two_j, arguments[1] + arguments[3]) for two_j in _every_j(*arguments)]


class ClebschGordanEveryM1(RecurrenceFamily):
    name = "clebsch_gordan_every_m1"
    signature = "j1 j2 j m:m"
    entry = CLEBSCH_GORDAN
    family = families.clebsch_gordan_every_m1

    def entries(self, arguments: Arguments) -> list[Arguments]:
        j1, j2, j, m = arguments
        return [(j1, m1, j2, m - m1, j, m) for m1 in _every_m1(*arguments)]


class Wigner3jEveryJ3(RecurrenceFamily):
    name = "wigner_3j_every_j3"
    signature = "j1 j2 m1:m m2:m"
    entry = WIGNER_3J
    family = families.wigner_3j_every_j3

    def entries(self, arguments: Arguments) -> list[Arguments]:
        j1, j2, m1, m2 = arguments
        return [(j1, j2, j3, m1, m2, -m1 - m2) for j3 in _every_j(j1, m1, j2, m2)]


class Wigner3jEveryM1(RecurrenceFamily):
    name = "wigner_3j_every_m1"
    signature = "j1 j2 j3 m3:m"
    entry = WIGNER_3J
    family = families.wigner_3j_every_m1

    def entries(self, arguments: Arguments) -> list[Arguments]:
        j1, j2, j3, m3 = arguments
        return [(j1, j2, j3, m1, -m1 - m3, m3) for m1 in _every_m1(j1, j2, j3, -m3)]


FUNCTIONS = (
    CLEBSCH_GORDAN,
    WIGNER_3J,
    ClebschGordanEveryJ(),
    ClebschGordanEveryM1(),
    Wigner3jEveryJ3(),
    Wigner3jEveryM1(),
)
