"""Wigner's d and D, element by element and as whole matrices."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from flint import acb, arb

from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.convention import (
    CONJUGATED,
    REVERSED_BASIS,
    TRANSPOSED_RESULT,
    Convention,
    of_value,
)
from oracle.conformance.calls.doubles import Doubles, from_balls, from_complex_balls
from oracle.conformance.inputs.rotations import RotationFunction
from oracle.conformance.inputs.tables import Table
from oracle.conformance.references.polar import PHASE_BITS, d_balls
from oracle.coupling.rotation import wigner_D, wigner_d
from oracle.exact.enclosures import working_precision
from oracle.exact.half_integers import halved

_LOSS_IN_AN_EXPONENTIAL = 24  # about twice the most that was seen in Pade's method


class _MatrixElement(RotationFunction):
    projections = ((0, 1), (0, 2))
    basic_max_j = 100
    search_counts = ((3, 3000), (10, 8000), (30, 16_000), (100, 36_000))
    draws_from_a_family = 2.5  # These families are short, and so are taken nearly whole.
    singles_for_each_member = 0.025

    def norm(self, arguments: Arguments) -> float:
        return 1.0

    def sensitivity(self, arguments: Arguments) -> float:
        return super().sensitivity(arguments) + self._of_the_whole_matrix(arguments)

    def sensitivity_bound(self, arguments: Arguments) -> float:
        return super().sensitivity_bound(arguments) + self._of_the_whole_matrix(arguments)

    def _of_the_whole_matrix(self, arguments: Arguments) -> float:
        """A sound way to it is through the exponential of beta Jy, or of its eigenvalues."""
        j = arguments[0] / 2
        return float(abs(arguments[self.tilt]) * max(j, _LOSS_IN_AN_EXPONENTIAL * math.sqrt(j)))

    def conventions(self) -> Iterator[Convention]:
        yield Convention(
            "transposed",
            "the matrix is transposed: m1 and m2 swap",
            lambda a: (a[0], a[2], a[1], *a[3:]),
        )


class SmallD(_MatrixElement):
    name = "wigner_d"
    signature = "j m1:m m2:m beta:tilt"
    result = "real"
    in_version_1 = True

    def exact(self, arguments: Arguments) -> Any:
        j, m1, m2 = map(halved, arguments[:3])
        return wigner_d(j, m1, m2, arguments[3])

    def doubles(self, calls: Sequence[Arguments]) -> Doubles:
        with working_precision(PHASE_BITS):
            return from_balls(d_balls(calls))

    def conventions(self) -> Iterator[Convention]:
        yield from super().conventions()
        yield Convention(
            "reversed-angle",
            "the sign of the angle is reversed, as in exp(+i beta Jy)",
            lambda a: (*a[:3], -a[3]),
        )


def _of_euler_angles(first: int) -> Iterator[Convention]:
    """`first` is the position of alpha."""

    def changed(name: str, meaning: str, change: Any) -> Convention:
        return Convention(name, meaning, lambda a: (*a[:first], *change(*a[first:])))

    yield changed(
        "passive",
        "the rotation is passive: the inverse of ours, with the angles (-gamma, -beta, -alpha)",
        lambda alpha, beta, gamma: (-gamma, -beta, -alpha),
    )
    yield changed(
        "reversed-angles",
        "every angle has the other sign, as in exp(+i alpha Jz) exp(+i beta Jy) exp(+i gamma Jz)",
        lambda alpha, beta, gamma: (-alpha, -beta, -gamma),
    )
    yield changed(
        "reversed-angle",
        "the sign of beta is reversed, as in exp(+i beta Jy)",
        lambda alpha, beta, gamma: (alpha, -beta, gamma),
    )
    yield changed(
        "swapped-angles",
        "the angles alpha and gamma are swapped",
        lambda alpha, beta, gamma: (gamma, beta, alpha),
    )


class BigD(_MatrixElement):
    name = "wigner_D"
    signature = "j m1:m m2:m alpha:azimuth beta:tilt gamma:azimuth"
    result = "complex"

    def exact(self, arguments: Arguments) -> Any:
        return wigner_D(*map(halved, arguments[:3]), *arguments[3:])

    def doubles(self, calls: Sequence[Arguments]) -> Doubles:
        def turned(ball: Any, call: Arguments) -> Any:
            sin, cos = ((arb(call[3]) * call[1] + arb(call[5]) * call[2]) / -2).sin_cos()
            return acb(ball * cos, ball * sin)

        with working_precision(PHASE_BITS):
            return from_complex_balls(map(turned, d_balls(list(map(self.element, calls))), calls))

    def conventions(self) -> Iterator[Convention]:
        yield CONJUGATED
        yield from _of_euler_angles(3)
        yield from super().conventions()


class _WholeMatrix(Table):
    """Rows and columns run from m = j down to -j."""

    search_counts = ((3, 400), (10, 400), (30, 150), (100, 40))
    ceiling = 300, "a larger matrix has too many entries for one call"

    def shape(self, arguments: Arguments) -> tuple[int, ...]:
        return (arguments[0] + 1,) * 2

    def entries(self, arguments: Arguments) -> list[Arguments]:
        two_j, *angles = arguments
        ms = range(two_j, -two_j - 1, -2)
        return [(two_j, m1, m2, *angles) for m1 in ms for m2 in ms]

    def conventions(self) -> Iterator[Convention]:
        yield TRANSPOSED_RESULT
        yield of_value(*REVERSED_BASIS, np.flip)
        yield from super().conventions()


SMALL_D, BIG_D = SmallD(), BigD()


class SmallDMatrix(_WholeMatrix):
    name = "wigner_d_matrix"
    signature = "j beta:tilt"
    entry = SMALL_D


class BigDMatrix(_WholeMatrix):
    name = "wigner_D_matrix"
    signature = "j alpha:azimuth beta:tilt gamma:azimuth"
    entry = BIG_D

    def conventions(self) -> Iterator[Convention]:
        yield from super().conventions()
        yield from _of_euler_angles(1)


FUNCTIONS = (SMALL_D, BIG_D, SmallDMatrix(), BigDMatrix())
