"""Frequencies of the form c + a sqrt(D1) + b sqrt(D2), and arithmetic with those two roots."""

from dataclasses import dataclass

from oracle.phase_space.evolution.krylov import out_of_reach
from oracle.phase_space.evolution.polynomials import (
    FIRST_ROOT,
    FREQUENCY,
    Polynomial,
    Ring,
    split_square,
)


@dataclass(frozen=True)
class Root:
    """One root of an irreducible factor. Other signs of its square roots give the others."""

    ring: Ring
    value: Polynomial
    squares: tuple[Polynomial, ...]

    def reduced(self, polynomial: Polynomial) -> Polynomial:
        for index, square in enumerate(self.squares, FIRST_ROOT):
            polynomial %= self.ring.variables[index] ** 2 - square
        return polynomial

    def evaluate(self, coefficients: list[Polynomial]) -> list[Polynomial]:
        """Horner's partial sums: the quotient by (x - root) from its top, and last the value."""
        sums = [0 * self.ring.one]
        for coefficient in reversed(coefficients):
            sums.append(self.reduced(sums[-1] * self.value + coefficient))
        return sums[1:]

    def reciprocal(self, polynomial: Polynomial) -> tuple[Polynomial, Polynomial]:
        """As a numerator, and a denominator that is free of the square roots."""
        numerator = self.ring.one
        for index in range(FIRST_ROOT, FIRST_ROOT + len(self.squares)):
            plain, beside_root = polynomial.subs({index: 0}), polynomial.derivative(index)
            partner = (2 * plain - polynomial) / plain.gcd(beside_root)
            numerator, polynomial = (self.reduced(p * partner) for p in (numerator, polynomial))
        return numerator, polynomial


def _root(ring: Ring, factor: Polynomial) -> Root:
    coefficients = ring.coefficients(factor)
    degree, variables = len(coefficients) - 1, ring.variables
    centre = -coefficients[-2] / coefficients[-1] / degree
    shifted = factor.compose(variables[FREQUENCY] + centre, *variables[1:]) / coefficients[-1]
    lower = ring.coefficients(shifted)
    squares = [] if degree == 1 else [-lower[0]]
    if degree > 2:
        # (x^2 - D1 - D2)^2 - 4 D1 D2 has the constant term (D1 - D2)^2.
        gap, rest = split_square(lower[0])
        if degree != 4 or lower[1] != 0 or rest != 1:
            raise out_of_reach(f"a frequency, of degree {degree}, is not a sum of square roots")
        squares = [(gap - lower[2] / 2) / 2, (-gap - lower[2] / 2) / 2]
    parts = list(map(split_square, squares))
    value = centre + sum(size * variables[k] for k, (size, _) in enumerate(parts, FIRST_ROOT))
    return Root(ring, value, tuple(free for _, free in parts))


def roots_of(ring: Ring, polynomial: Polynomial) -> list[Root]:
    return [_root(ring, factor) for factor, _ in polynomial.factor()[1]]
