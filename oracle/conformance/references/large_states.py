"""States of one large spin whose Wigner and Husimi functions cost no more than a sum over ranks."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from flint import arb, ctx

from oracle.conformance.calls.arguments import Array, Complexes, argument_text
from oracle.conformance.calls.doubles import from_complex_balls
from oracle.conformance.references.operators import tensor_entries, turn
from oracle.conformance.references.polar import PHASE_BITS
from oracle.coupling.ball_families import wigner_d_every_m1
from oracle.exact.enclosures import working_precision

STRUCTURES = ("identity", "Dicke state", "coherent state", "turned Dicke state")


@dataclass(frozen=True, eq=False)
class LargeState(Array):
    """`weight` times the identity if `two_m` is None, else |m><m| along the axis (theta, phi).

    An implementation gets the matrix rounded to doubles, which the allowance for inputs covers.
    """

    two_spin: int
    two_m: int | None
    theta: float = 0.0
    phi: float = 0.0
    weight: float = 1.0

    def __reduce__(self) -> tuple[Any, ...]:
        return LargeState, (self.two_spin, self.two_m, self.theta, self.phi, self.weight)

    @property
    def structure(self) -> str:  # type: ignore[override]
        if self.two_m is None:
            return STRUCTURES[0]
        return STRUCTURES[2 if self.two_m == self.two_spin else 3 if self.theta else 1]

    @property
    def norm(self) -> float:  # type: ignore[override]
        return abs(self.weight)

    @property
    def shape(self) -> tuple[int, ...]:
        return (self.two_spin + 1,) * 2

    @property
    def euclidean_norm(self) -> float:
        return self.norm * (math.sqrt(self.two_spin + 1) if self.two_m is None else 1)

    @property
    def text(self) -> str:
        if self.two_m is None:
            return f"identity({self.weight!r})"
        return f"dicke({argument_text(self.two_m)},{self.theta!r},{self.phi!r})"

    @property
    def numbers(self) -> Complexes:
        return _matrix(self.two_spin, self.two_m, self.theta, self.phi, self.weight)

    def _cosine(self, theta: float, phi: float) -> Any:
        """Of the angle between the axis and a point."""
        (sin, cos), (axis_sin, axis_cos) = arb(theta).sin_cos(), arb(self.theta).sin_cos()
        return cos * axis_cos + sin * axis_sin * (arb(phi) - self.phi).cos()

    def husimi(self, theta: float, phi: float) -> Any:
        if self.two_m is None:
            return arb(self.weight)
        up, x = (self.two_spin + self.two_m) // 2, self._cosine(theta, phi)
        chance = _power((1 + x) / 2, up) * _power((1 - x) / 2, self.two_spin - up)
        return math.comb(self.two_spin, up) * chance

    def wigner(self, theta: float, phi: float) -> Any:
        if self.two_m is None:
            return ((self.two_spin + 1) / (4 * arb.pi())).sqrt() * self.weight
        row = (self.two_spin - self.two_m) // 2
        weights, total = tensor_entries(self.two_spin, row, row), arb(0)
        # Each step of Legendre's recurrence can widen a ball by 1 + sqrt(2).
        with working_precision(ctx.prec + 2 * self.two_spin):
            x, before, here = self._cosine(theta, phi), arb(0), arb(1)
            polynomials = []
            for j in range(len(weights)):
                polynomials.append(here)
                before, here = here, (x * here * (2 * j + 1) - before * j) / (j + 1)
        for j, (weight, polynomial) in enumerate(zip(weights, polynomials, strict=True)):
            total += weight * polynomial * arb(2 * j + 1).sqrt()
        return total / (4 * arb.pi()).sqrt()


def _power(ball: Any, exponent: int) -> Any:
    """By squaring, since Arb's own power of a ball around 0 is no number."""
    result = arb(1)
    for bit in bin(exponent)[2:]:
        result = result * result * (ball if bit == "1" else 1)
    return result


@lru_cache(maxsize=1)
def _matrix(two_spin: int, two_m: int | None, theta: float, phi: float, weight: float) -> Complexes:
    if two_m is None:
        return np.diag(np.full(two_spin + 1, weight, complex))
    with working_precision(PHASE_BITS):
        column = wigner_d_every_m1(two_spin, two_m, theta)[::-1]
        ket = from_complex_balls(turn(2 * k - two_spin, phi) * d for k, d in enumerate(column)).high
    # In real arithmetic the matrix is exactly Hermitian, and the same on any machine.
    real, imaginary = ket.real, ket.imag
    matrix = np.empty((two_spin + 1,) * 2, complex)
    matrix.real = np.outer(real, real) + np.outer(imaginary, imaginary)
    matrix.imag = np.outer(imaginary, real) - np.outer(real, imaginary)
    return matrix + 0
