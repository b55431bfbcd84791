"""Frequencies of the form c + a sqrt(D1) + b sqrt(D2), and arithmetic with those two roots."""

from collections.abc import Iterator
from dataclasses import dataclass

from flint.utils.flint_exceptions import DomainError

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


def _square_root(polynomial: Polynomial) -> Polynomial | None:
    try:
        return polynomial.sqrt()
    except (DomainError, ValueError):
        return None


def _centre_and_squares(ring: Ring, factor: Polynomial) -> tuple[Polynomial, list[Polynomial]]:
    coefficients = ring.coefficients(factor)
    degree, variables = len(coefficients) - 1, ring.variables
    centre = -coefficients[-2] / coefficients[-1] / degree
    shifted = factor.compose(variables[FREQUENCY] + centre, *variables[1:]) / coefficients[-1]
    lower = ring.coefficients(shifted)
    if degree <= 2:
        return centre, [] if degree == 1 else [-lower[0]]
    # (x^2 - D1 - D2)^2 - 4 D1 D2 has the constant term (D1 - D2)^2.
    if degree != 4 or lower[1] != 0 or (gap := _square_root(lower[0])) is None:
        raise out_of_reach(f"a frequency, of degree {degree}, is not a sum of square roots")
    return centre, [(gap - lower[2] / 2) / 2, (-gap - lower[2] / 2) / 2]


def forms_of_roots(ring: Ring, polynomial: Polynomial) -> list[tuple[Polynomial, list[Polynomial]]]:
    """For each factor, c and the squares of the rest of its root. No whole number is factored."""
    return [_centre_and_squares(ring, factor) for factor, _ in polynomial.factor()[1]]


def roots_of(ring: Ring, polynomial: Polynomial) -> Iterator[Root]:
    for centre, squares in forms_of_roots(ring, polynomial):
        parts = list(map(split_square, squares))
        terms = (size * ring.variables[k] for k, (size, _) in enumerate(parts, FIRST_ROOT))
        yield Root(ring, centre + sum(terms), tuple(free for _, free in parts))
