"""Integrals of three spherical harmonics, complex and real."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from random import Random
from typing import Any

import gmpy2
import numpy as np

from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.case import Case
from oracle.conformance.calls.convention import Convention, of_sign
from oracle.conformance.calls.space import below, generator
from oracle.conformance.calls.values import wide_root
from oracle.conformance.functions.three_j import COLUMNS, ThreeColumns
from oracle.coupling.gaunt import gaunt_doubled, gaunt_root, real_gaunt_doubled, real_gaunt_root

_SHARE_OF_ZEROS = 0.1


class Gaunt(ThreeColumns):
    name = "gaunt"
    signature = "l1 l2 l3 m1:m m2:m m3:m"
    triads = ((0, 1, 2),)
    projections = COLUMNS
    m_signs: tuple[int, ...] = (1, 1, 1)
    rival_orders = ("l1,m1,l2,m2,l3,m3",)
    size_step = 2
    flank_step = 4
    basic_max_j = 200
    grid_top = 8
    search_counts = ((4, 1000), (12, 8000), (30, 8000), (100, 8000), (200, 4000))

    def obeys_selection_rules(self, arguments: Arguments) -> bool:
        return not sum(arguments[:3]) % 4 and super().obeys_selection_rules(arguments)

    def exact(self, arguments: Arguments) -> Any:
        return gaunt_doubled(*arguments)

    def typical(self, arguments: Arguments) -> float:
        weight = math.prod(two_l + 1 for two_l in arguments[:3]) / (4 * math.pi)
        return math.sqrt(weight) * super().typical(arguments) ** 2

    def wide_real(self, arguments: Arguments) -> Any:
        return wide_root(gaunt_root(*arguments)) / gmpy2.sqrt(gmpy2.const_pi())

    def conventions(self) -> Iterator[Convention]:
        sign = of_sign("conjugated-first", "the first harmonic is conjugated", lambda *a: a[3])
        yield replace(sign, send=lambda a: (*a[:3], -a[3], *a[4:]))


def _to_zero_sum(sizes: Sequence[Any]) -> list[Any]:
    """Arrays of |m|, with the largest of each three given the other sign."""
    a, b, c = sizes
    first = (a >= b) & (a >= c)
    second = (b >= c) & ~first
    signs = (1 - 2 * first, 1 - 2 * second, 2 * (first | second) - 1)
    return [size * sign for size, sign in zip(sizes, signs, strict=True)]


class RealGaunt(Gaunt):
    """The rule on its m is no selection rule here: sums of complex values leave residues there."""

    name = "real_gaunt"
    m_signs = ()
    in_version_1 = False

    def exact(self, arguments: Arguments) -> Any:
        return real_gaunt_doubled(*arguments)

    def wide_real(self, arguments: Arguments) -> Any:
        return wide_root(real_gaunt_root(*arguments)) / gmpy2.sqrt(gmpy2.const_pi())

    def _with_real_signs(self, rng: Random, ms: Sequence[int]) -> list[int]:
        if rng.random() < _SHARE_OF_ZEROS:
            return [rng.choice((m, -m)) for m in ms]
        patterns = ((1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1))
        fitting = [p for p in patterns if all(m or sign > 0 for m, sign in zip(ms, p, strict=True))]
        return [
            abs(m) * sign for m, sign in zip(ms, fitting[below(rng, len(fitting))], strict=True)
        ]

    def add_projections(self, rng: Random, values: list[int]) -> None:
        super().add_projections(rng, values)
        values[3:] = self._with_real_signs(rng, values[3:])

    def summing_ms(self, table: Any, columns: Sequence[int]) -> list[Any]:
        summing = _to_zero_sum(list(np.abs(table[3:])))
        return [summing[column] for column in columns]

    def basic_cases(self, seed: int, top: int) -> Iterator[Case]:
        for ls in product(range(0, 5, 2), repeat=3):
            for ms in product(*(range(-l, l + 1, 2) for l in ls)):
                is_valid = self.obeys_selection_rules(ls + ms)
                yield Case(self, ls + ms, "small_grid" if is_valid else "selection_rule")
        rng = generator(self.name, seed)
        for case in GAUNT.basic_cases(seed, top):
            arguments = (*case.arguments[:3], *self._with_real_signs(rng, case.arguments[3:]))
            if case.size > 4 and self.obeys_selection_rules(arguments) == case.is_valid:
                yield Case(self, arguments, case.flag)

    def conventions(self) -> Iterator[Convention]:
        yield of_sign(
            "reversed-sines",
            "the harmonics with m < 0 lack the factor (-1)^m, or are built from Im Y_lm",
            lambda *a: sum(m for m in a[3:] if m < 0),
        )


GAUNT = Gaunt()
FUNCTIONS = (GAUNT, RealGaunt())
