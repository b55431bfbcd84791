"""The element d^j_m1m2 as a function of its angle: exactly, in symbols, or in balls."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import acb, arb, ctx
from gmpy2 import comb, mpz

from oracle.exact.enclosures import working_precision
from oracle.exact.reals import RealArgument
from oracle.exact.scalar import ONE, ZERO, Scalar, ball_of
from oracle.exact.signed_root import SignedRoot, signed_root


@dataclass(frozen=True)
class PolarFactor:
    """sign x norm x s^a c^b P_n^(a,b)(cos beta): s, c = sin, cos(beta / 2); P is Jacobi's."""

    sign: int
    a: int
    b: int
    n: int

    @classmethod
    def of(cls, two_j: int, two_m1: int, two_m2: int) -> PolarFactor:
        """For valid projections m1 and m2."""
        a, b = abs(two_m1 - two_m2) // 2, abs(two_m1 + two_m2) // 2
        return cls(-1 if two_m1 > two_m2 and a % 2 else 1, a, b, (two_j - a - b) // 2)

    @property
    def two_j(self) -> int:
        return 2 * self.n + self.a + self.b

    def _signed_norm(self) -> SignedRoot:
        a, b, n = self.a, self.b, self.n
        return signed_root(self.sign * comb(n + a + b, a), comb(n + a, a))

    def _coefficients(self) -> list[mpz]:
        """P is the sum over k of the kth of these times s^2k c^(2n - 2k)."""
        a, b, n = self.a, self.b, self.n
        coefficients = [comb(n + a, n)]
        for k in range(n):
            step = -(n - k) * (n + b - k)
            coefficients.append(coefficients[-1] * step // ((k + 1) * (a + k + 1)))
        return coefficients

    def exact(self, beta: RealArgument) -> Scalar | None:
        """Its value where the angle has an exact cosine and sine, else None."""
        if not self.two_j:
            return ONE
        if half := beta.cos_sin(Fraction(1, 2)):
            cos, sin = 2 * half[0] ** 2 - 1, 2 * half[0] * half[1]
        elif whole := beta.cos_sin():
            cos, sin = whole
        else:
            return None
        sin_squared, cos_squared = (1 - cos) / 2, (1 + cos) / 2
        if (self.a and not sin_squared) or (self.b and not cos_squared):
            return ZERO
        even = self._jacobi(sin_squared, cos_squared)
        if not even:
            return ZERO
        if self.two_j % 2 == 0:
            odd = sin / 2 if self.a % 2 else ONE
        elif half:
            odd = half[self.a % 2]
        else:
            return None
        even *= sin_squared ** (self.a // 2) * cos_squared ** (self.b // 2)
        return self._signed_norm() * even * odd

    def _jacobi(self, sin_squared: Scalar, cos_squared: Scalar) -> Scalar:
        if not sin_squared:
            return Scalar(comb(self.n + self.a, self.n))
        if not cos_squared:
            return Scalar((-1) ** self.n * comb(self.n + self.b, self.n))
        cot_squared, total = cos_squared / sin_squared, ZERO
        for coefficient in self._coefficients():
            total = total * cot_squared + coefficient
        return total * sin_squared**self.n

    def formula(self, beta: Any) -> Any:
        """A SymPy expression in the SymPy angle `beta`."""
        import sympy

        sin, cos = sympy.sin(beta / 2), sympy.cos(beta / 2)
        return self._signed_norm().to_sympy() * sympy.Add(
            *(
                int(coefficient) * sin ** (self.a + 2 * k) * cos ** (self.b + 2 * (self.n - k))
                for k, coefficient in enumerate(self._coefficients())
            )
        )

    @property
    def guard_bits(self) -> int:
        """What cancellation can cost: no term of the sum exceeds 2^j."""
        return self.two_j // 2 + 2 * self.two_j.bit_length()

    def ball(self, beta: RealArgument) -> arb:
        """An enclosure with about the working precision."""
        with working_precision(ctx.prec + self.guard_bits):
            return self.evaluate(beta.ball())

    def evaluate(self, beta: arb) -> arb:
        """An enclosure that may lose `guard_bits` of the precision and of the angle's accuracy."""
        a, b, n = self.a, self.b, self.n
        sin, cos = (beta / 2).sin_cos()
        value = ball_of(self._signed_norm()).real * sin**a * cos**b
        if abs(sin.mid()) > abs(cos.mid()):
            # Summed from the other end, the series never divides by a small number.
            sin, cos, a, b = cos, sin, b, a
            value *= (-1) ** n
        series = acb(-((sin / cos) ** 2)).hypgeom([-n, -n - b], [a + 1], n=n + 1).real
        return value * int(comb(n + a, n)) * cos ** (2 * n) * series
