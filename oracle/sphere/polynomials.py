"""Polynomials on a product of unit spheres, with exact derivatives and integrals.

Each sphere has the variables u = x + iy, v = x - iy and z, taken modulo uv + z^2 = 1. These span
the same ring as x, y, z, and make every harmonic a constant times a rational polynomial. A
polynomial is kept as one rational polynomial for each irrational unit of its coefficients.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx
from gmpy2 import mpq

from oracle.exact.combinations import Product, Terms
from oracle.exact.scalar import ONE, PI, ZERO, Scalar, from_terms, terms_of
from oracle.exact.units import Unit, multiply_units

U, V, Z = range(3)


@lru_cache(maxsize=64)
def _ring(spheres: int) -> fmpq_mpoly_ctx:
    # In lexicographic order uv leads uv + z^2 - 1, so a remainder has no u beside a v.
    return fmpq_mpoly_ctx.get([f"{name}{k}" for k in range(spheres) for name in "uvz"], "lex")


@lru_cache(maxsize=1024)
def _variables(spheres: int, sphere: int) -> tuple[fmpq_mpoly, ...]:
    return tuple(_ring(spheres).gen(3 * sphere + axis) for axis in (U, V, Z))


def _rational(value: mpq) -> fmpq:
    return fmpq(int(value.numerator), int(value.denominator))


@dataclass(frozen=True, eq=False)
class SpherePolynomial:
    spheres: int
    parts: dict[Unit, fmpq_mpoly]

    @staticmethod
    def of(spheres: int, monomials: Terms) -> SpherePolynomial:
        """From factors (sphere, m, c), each u^m z^c, or v^-m z^c for a negative m."""
        parts: dict[Unit, dict[tuple[int, ...], fmpq]] = defaultdict(dict)
        for product, value in monomials.items():
            powers = [0] * (3 * spheres)
            for sphere, m, c in product:
                powers[3 * sphere : 3 * sphere + 3] = max(m, 0), max(-m, 0), c
            for unit, coefficient in terms_of(value).items():
                parts[unit][tuple(powers)] = _rational(coefficient)
        ring = _ring(spheres)
        return SpherePolynomial(spheres, {unit: ring.from_dict(p) for unit, p in parts.items()})

    @staticmethod
    def coordinates(spheres: int, sphere: int) -> list[SpherePolynomial]:
        """u, v and z of one sphere."""
        monomials = ((sphere, 1, 0), (sphere, -1, 0), (sphere, 0, 1))
        return [SpherePolynomial.of(spheres, {(monomial,): ONE}) for monomial in monomials]

    def monomials(self) -> Terms:
        """The canonical form, as `of` takes it."""
        values: dict[Product, dict[Unit, mpq]] = defaultdict(dict)
        for unit, part in self.reduced().parts.items():
            for exponents, coefficient in part.terms():
                powers = list(map(int, exponents))
                triples = enumerate(zip(powers[U::3], powers[V::3], powers[Z::3], strict=True))
                product = tuple((k, a - b, c) for k, (a, b, c) in triples if a or b or c)
                values[product][unit] = mpq(int(coefficient.p), int(coefficient.q))
        return {product: from_terms(terms) for product, terms in values.items()}

    def _summing(self, pieces: Iterable[tuple[Unit, fmpq_mpoly]]) -> SpherePolynomial:
        parts: dict[Unit, fmpq_mpoly] = {}
        for unit, piece in pieces:
            parts[unit] = parts[unit] + piece if unit in parts else piece
        return SpherePolynomial(self.spheres, {u: p for u, p in parts.items() if not p.is_zero()})

    def _mapped(self, linear: Callable[[fmpq_mpoly], fmpq_mpoly]) -> SpherePolynomial:
        return self._summing((unit, linear(part)) for unit, part in self.parts.items())

    def reduced(self) -> SpherePolynomial:
        """With the equation of each sphere applied. Arithmetic leaves this for later."""
        result = self
        for sphere in range(self.spheres):
            result = result._reduced_on(sphere)
        return result

    def _reduced_on(self, sphere: int) -> SpherePolynomial:
        u, v, z = _variables(self.spheres, sphere)
        equation = u * v + z * z - 1
        return self._mapped(lambda part: part % equation)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SpherePolynomial) and not (self - other).reduced().parts

    def __add__(self, other: SpherePolynomial) -> SpherePolynomial:
        return self._summing([*self.parts.items(), *other.parts.items()])

    def __sub__(self, other: SpherePolynomial) -> SpherePolynomial:
        return self + other * -ONE

    def __mul__(self, other: SpherePolynomial | Scalar) -> SpherePolynomial:
        if isinstance(other, Scalar):
            factors = {unit: _rational(value) for unit, value in terms_of(other).items()}
        else:
            factors = other.parts

        def pieces() -> Iterable[tuple[Unit, fmpq_mpoly]]:
            for left_unit, left in self.parts.items():
                for right_unit, right in factors.items():
                    whole, unit = multiply_units(left_unit, right_unit)
                    yield unit, left * (right * whole)

        return self._summing(pieces())

    def __pow__(self, exponent: int) -> SpherePolynomial:
        result = SpherePolynomial.of(self.spheres, {(): ONE})
        for _ in range(exponent):
            result = (result * self).reduced()
        return result

    def conjugate(self) -> SpherePolynomial:
        return SpherePolynomial.of(
            self.spheres,
            {
                tuple((sphere, -m, c) for sphere, m, c in product): value.conjugate()
                for product, value in self.monomials().items()
            },
        )

    def derivative(self, sphere: int, axis: int) -> SpherePolynomial:
        """By U, V or Z in the surrounding space, so only tangential combinations have meaning."""
        return self._mapped(lambda part: part.derivative(3 * sphere + axis))

    def angular_momentum(self, sphere: int, axis: int) -> SpherePolynomial:
        """L+, L- or Lz for the axis U, V or Z, where L = -i r x grad."""
        u, v, z = _variables(self.spheres, sphere)
        (first, by_first), (second, by_second) = {
            U: ((2 * z, V), (u, Z)),
            V: ((v, Z), (2 * z, U)),
            Z: ((u, U), (v, V)),
        }[axis]
        return self._mapped(
            lambda part: (
                first * part.derivative(3 * sphere + by_first)
                - second * part.derivative(3 * sphere + by_second)
            )
        )

    def integral_over(self, sphere: int) -> SpherePolynomial:
        """The surface integral. The azimuth removes every power of u or v; z runs from -1 to 1."""
        u, v, z = (3 * sphere + axis for axis in (U, V, Z))

        def along_the_axis(part: fmpq_mpoly) -> fmpq_mpoly:
            antiderivative = part.subs({u: 0, v: 0}).integral(z)
            return antiderivative.subs({z: 1}) - antiderivative.subs({z: -1})

        return self._reduced_on(sphere)._mapped(along_the_axis) * (2 * PI)

    def integral(self) -> Scalar:
        """Over all the spheres."""
        result = self
        for sphere in range(self.spheres):
            result = result.integral_over(sphere)
        return result.monomials().get((), ZERO)
