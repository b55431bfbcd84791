"""Spherical harmonics, complex and real, singly and in tables."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

import gmpy2
from flint import arb

from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.convention import (
    CONJUGATED,
    MIRRORED_PHI,
    MIRRORED_THETA,
    NO_PHASE,
    SHIFTED_PHI,
    SWAPPED_ANGLES,
    Convention,
    of_factor,
    of_sign,
)
from oracle.conformance.calls.doubles import Doubles, from_balls, from_parts
from oracle.conformance.inputs.rotations import RotationFunction
from oracle.conformance.inputs.tables import Table
from oracle.conformance.references.polar import PHASE_BITS, d_balls
from oracle.coupling.harmonics import real_spherical_harmonic, spherical_harmonic
from oracle.exact.enclosures import working_precision


@lru_cache(maxsize=1 << 14)
def _norm(two_l: int) -> Any:
    with working_precision(PHASE_BITS):
        return ((two_l + 1) / (4 * arb.pi())).sqrt()


class _Harmonic(RotationFunction):
    signature = "l m:m theta:polar phi:azimuth"
    projections = ((0, 1),)
    rival_orders = ("m,l,phi,theta", "m,l,theta,phi")
    size_step = 2
    basic_max_j = 1000
    search_counts = ((3, 3000), (10, 4000), (30, 5000), (100, 8000), (300, 10_000), (1000, 24_000))

    def norm(self, arguments: Arguments) -> float:
        return math.sqrt((arguments[0] + 1) / (2 * math.pi))

    def _factors(self, calls: Sequence[Arguments]) -> Iterator[tuple[Any, Any, Any]]:
        """Y_l|m| at phi = 0, and the sine and cosine of |m| phi."""
        polar = d_balls([(l, abs(m), 0, theta) for l, m, theta, _ in calls])
        for ball, (l, m, _, phi) in zip(polar, calls, strict=True):
            yield ball * _norm(l), *(arb(phi) * (abs(m) // 2)).sin_cos()

    def conventions(self) -> Iterator[Convention]:
        yield Convention(*SWAPPED_ANGLES, lambda a: (*a[:2], a[3], a[2]))
        # As changes of the value these are exact, which pi - theta in doubles is not.
        yield of_sign(*MIRRORED_THETA, lambda l, m, *_: l + m)
        yield of_sign(*SHIFTED_PHI, lambda _l, m, *_: m)
        yield of_factor(
            "4pi",
            "it has the 4 pi normalisation of geodesy: the mean of |Y|^2 is 1",
            lambda *_: gmpy2.sqrt(4 * gmpy2.const_pi()),
        )
        yield of_factor(
            "schmidt",
            "it has Schmidt's (or Racah's) J-dependent normalisation, sqrt(4 pi / (2l + 1)) Y",
            lambda l, *_: gmpy2.sqrt(4 * gmpy2.const_pi() / (l + 1)),
        )


def _phase_of_one_side(stem: str) -> Iterator[Convention]:
    for side, sign_of_m in (("positive", 1), ("negative", -1)):
        yield of_sign(
            f"{stem}-{side}-m",
            f"the Condon-Shortley phase (-1)^m is wrong for {side} m only",
            lambda _l, m, *_, sign=sign_of_m: max(sign * m, 0),
        )


class ComplexHarmonic(_Harmonic):
    name = "spherical_harmonic"
    result = "complex"
    in_version_1 = True

    def exact(self, arguments: Arguments) -> Any:
        return spherical_harmonic(arguments[0] // 2, arguments[1] // 2, *arguments[2:])

    def doubles(self, calls: Sequence[Arguments]) -> Doubles:
        def parts() -> Iterator[Any]:
            for (polar, sin, cos), call in zip(self._factors(calls), calls, strict=True):
                if call[1] < 0:
                    polar, sin = -polar if call[1] % 4 else polar, -sin
                yield polar * cos
                yield polar * sin

        with working_precision(PHASE_BITS):
            return from_parts(parts())

    def conventions(self) -> Iterator[Convention]:
        yield of_sign(*NO_PHASE, lambda _l, m, *_: m)
        yield from _phase_of_one_side(NO_PHASE[0])
        yield CONJUGATED
        yield Convention(*MIRRORED_PHI, distort=CONJUGATED.distort)
        yield from super().conventions()


class RealHarmonic(_Harmonic):
    name = "real_spherical_harmonic"
    result = "real"

    def exact(self, arguments: Arguments) -> Any:
        return real_spherical_harmonic(arguments[0] // 2, arguments[1] // 2, *arguments[2:])

    def flanks(self, arguments: Arguments) -> Iterator[tuple[Arguments, Arguments]]:
        yield from super().flanks(arguments)
        if two_m := arguments[1]:
            phi, quarter_wave = arguments[3], math.pi / abs(two_m)
            yield (*arguments[:3], phi - quarter_wave), (*arguments[:3], phi + quarter_wave)

    def doubles(self, calls: Sequence[Arguments]) -> Doubles:
        with working_precision(PHASE_BITS):
            root = arb(2).sqrt()
            return from_balls(
                polar * (sin if m < 0 else cos) * (-root if m % 4 else root) if m else polar
                for (polar, sin, cos), (_, m, _, _) in zip(self._factors(calls), calls, strict=True)
            )

    def conventions(self) -> Iterator[Convention]:
        yield of_sign(
            "condon-shortley",
            "the Condon-Shortley phase (-1)^m is kept: the harmonics of rank 1 are -x, -y, z",
            lambda _l, m, *_: m,
        )
        yield from _phase_of_one_side("condon-shortley")
        yield of_sign(*MIRRORED_PHI, lambda _l, m, *_: 2 * (m < 0))
        yield Convention("reversed-m", "cosines go with m < 0", lambda a: (a[0], -a[1], *a[2:]))
        yield from super().conventions()


class _EveryHarmonic(Table):
    """Y_lm is at index l*l + l + m."""

    signature = "l_max theta:polar phi:azimuth"
    size_step = 2
    search_counts = ((3, 400), (10, 400), (30, 150), (100, 40), (400, 4))

    def shape(self, arguments: Arguments) -> tuple[int, ...]:
        return ((arguments[0] // 2 + 1) ** 2,)

    def entries(self, arguments: Arguments) -> list[Arguments]:
        top, theta, phi = arguments
        return [(l, m, theta, phi) for l in range(0, top + 1, 2) for m in range(-l, l + 1, 2)]


COMPLEX, REAL = ComplexHarmonic(), RealHarmonic()


class ComplexTable(_EveryHarmonic):
    name = "spherical_harmonic_table"
    entry = COMPLEX


class RealTable(_EveryHarmonic):
    name = "real_spherical_harmonic_table"
    entry = REAL


FUNCTIONS = (COMPLEX, REAL, ComplexTable(), RealTable())
