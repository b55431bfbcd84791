"""Associated Legendre functions, singly and in tables."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from random import Random
from typing import Any

import gmpy2
from flint import arb

from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.convention import NO_PHASE, Convention, of_factor, of_sign
from oracle.conformance.calls.doubles import Doubles, from_balls
from oracle.conformance.inputs.rotations import RotationFunction
from oracle.conformance.inputs.tables import Table
from oracle.conformance.references.polar import PHASE_BITS, legendre_balls, size_and_slope
from oracle.coupling.legendre import associated_legendre
from oracle.exact.enclosures import working_precision

# Only orders for which sqrt((l + m)! / (l - m)!) stays below 2^900 are drawn, so that doubles hold
# the value, its reciprocal, and what a recurrence makes on the way.
_MOST_BITS = 900


@lru_cache(maxsize=1 << 14)
def _root_factorial(count: int) -> Any:
    with working_precision(PHASE_BITS):
        return arb(count + 1).gamma().sqrt()


def _ratio(two_l: int, two_m: int) -> Any:
    """sqrt((l + m)! / (l - m)!), the size of P_l^m where it oscillates."""
    return _root_factorial((two_l + two_m) // 2) / _root_factorial((two_l - two_m) // 2)


@lru_cache(maxsize=1 << 14)
def _largest_order(l: int) -> int:
    square, m = 1, 0
    while m < l and (square := square * (l + m + 1) * (l - m)).bit_length() <= 2 * _MOST_BITS:
        m += 1
    return m


def _normalisation(name: str, meaning: str, square: Any) -> Convention:
    """`square(2l + 1, 1 or 2)` times (l - m)! / (l + m)!. The second is 2 unless m is 0."""

    def factor(two_l: int, two_m: int, _x: float) -> Any:
        if abs(two_m) > two_l:
            return 1
        below, above = (gmpy2.factorial((two_l + m) // 2) for m in (-two_m, two_m))
        return gmpy2.sqrt(square(gmpy2.mpfr(two_l + 1), 2 if two_m else 1) * below / above)

    return of_factor(name, meaning, factor)


class Legendre(RotationFunction):
    name = "associated_legendre"
    signature = "l m:m x:cosine"
    result = "real"
    projections = ((0, 1),)
    rival_orders = ("m,l,x",)
    has_scale = True
    size_step = 2
    basic_max_j = 100
    search_counts = ((3, 2000), (10, 4000), (30, 5000), (100, 8000), (300, 8000), (1000, 12_000))

    def objection(self, arguments: Arguments) -> str | None:
        outside = len(arguments) > 2 and not -1 <= arguments[2] <= 1
        return "x must lie in [-1, 1]" if outside else super().objection(arguments)

    def is_disputed(self, arguments: Arguments) -> bool:
        """For m < -l the Ferrers function is not 0, and some libraries give it."""
        return bool(arguments[1] < -arguments[0])

    def largest_m(self, two_j: int) -> int:
        return 2 * _largest_order(two_j // 2)

    def caveat(self, top: int) -> str | None:
        if self.largest_m(top) == top:
            return None
        return (
            f"at l = {top // 2}, only |m| up to {self.largest_m(top) // 2} was tried, as doubles "
            "cannot hold larger unnormalised values. Offer spherical_harmonic to test every m."
        )

    def neighbour(self, rng: Random, arguments: Arguments) -> Arguments | None:
        near = super().neighbour(rng, arguments)
        return near if near and abs(near[1]) <= self.largest_m(near[0]) else None

    def exact(self, arguments: Arguments) -> Any:
        return associated_legendre(arguments[0] // 2, arguments[1] // 2, arguments[2])

    def doubles(self, calls: Sequence[Arguments]) -> Doubles:
        with working_precision(PHASE_BITS):
            balls = legendre_balls([(l, abs(m), 0, x) for l, m, x in calls])
            return from_balls(
                (-ball if m < 0 and m % 4 else ball) * _ratio(l, m)
                for ball, (l, m, _) in zip(balls, calls, strict=True)
            )

    def norm(self, arguments: Arguments) -> float:
        l, m = arguments[0] // 2, arguments[1] // 2
        return math.exp(min((math.lgamma(l + m + 1) - math.lgamma(l - m + 1)) / 2, 709))

    def scale(self, arguments: Arguments) -> float:
        """So that the tolerance is the same for every normalisation."""
        return self.norm(arguments)

    def sensitivity(self, arguments: Arguments) -> float:
        """To a change of x by ulps of 1, since a sound way to P is through acos(x)."""
        two_l, two_m, x = arguments
        size, slope = size_and_slope((two_l, two_m, 0, math.acos(x)))
        sine = math.sqrt((1 - x) * (1 + x))
        return self.norm(arguments) * float(slope / sine if sine else (two_l / 2 + 1) ** 2 * size)

    def sensitivity_bound(self, arguments: Arguments) -> float:
        degree, sine = arguments[0] / 2 + 1, math.sqrt((1 - arguments[2]) * (1 + arguments[2]))
        return self.norm(arguments) * float(degree / sine if sine else degree**2)

    def conventions(self) -> Iterator[Convention]:
        yield of_sign(*NO_PHASE, lambda _l, m, _x: m)
        yield of_sign(
            f"{NO_PHASE[0]}-positive-m",
            "the Condon-Shortley phase (-1)^m is missing for positive m only",
            lambda _l, m, _x: max(m, 0),
        )
        yield of_sign(
            f"{NO_PHASE[0]}-negative-m",
            "the phase (-1)^m is wrong for negative m only",
            lambda _l, m, _x: min(m, 0),
        )
        pi = gmpy2.const_pi
        yield _normalisation(
            "orthonormal", "it is orthonormal: P^2 has the integral 1 over x", lambda d, _: d / 2
        )
        yield _normalisation(
            "spherical",
            "it is normalised as in the complex spherical harmonics",
            lambda d, _: d / (4 * pi()),
        )
        yield _normalisation(
            "real-spherical",
            "it is normalised as in the orthonormal real spherical harmonics",
            lambda d, two: two * d / (4 * pi()),
        )
        yield _normalisation(
            "4pi", "it has the 4 pi normalisation of geodesy", lambda d, two: two * d
        )
        yield _normalisation(
            "4pi-complex", "it has the 4 pi normalisation of complex harmonics", lambda d, _: d
        )
        yield _normalisation("schmidt", "it is Schmidt semi-normalised", lambda d, two: two * d / d)
        yield _normalisation(
            "schmidt-complex", "it is Schmidt semi-normalised without sqrt(2)", lambda d, _: d / d
        )


LEGENDRE = Legendre()


class LegendreTable(Table):
    """P_l^m, for m >= 0, is at index l (l + 1) / 2 + m."""

    name = "associated_legendre_table"
    signature = "l_max x:cosine"
    entry = LEGENDRE
    size_step = 2
    search_counts = ((3, 400), (10, 400), (30, 300), (130, 120))
    ceiling = 130, "past it P_l^l leaves the range of doubles"

    def shape(self, arguments: Arguments) -> tuple[int, ...]:
        return (math.comb(arguments[0] // 2 + 2, 2),)

    def objection(self, arguments: Arguments) -> str | None:
        return self.entry.objection((arguments[0], 0, arguments[1]))

    def entries(self, arguments: Arguments) -> list[Arguments]:
        top, x = arguments
        return [(l, m, x) for l in range(0, top + 1, 2) for m in range(0, l + 1, 2)]


FUNCTIONS = (LEGENDRE, LegendreTable())
