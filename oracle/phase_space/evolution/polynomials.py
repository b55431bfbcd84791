"""Scalars as FLINT polynomials in sqrt(pi) and the symbols, for gcds, factoring and elimination."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx
from gmpy2 import mpq

from oracle.exact.scalar import Scalar, from_terms, terms_of

Polynomial = Any

# The first variables of every ring: the frequency, two square roots, and sqrt(pi).
FREQUENCY, FIRST_ROOT, ROOT_OF_PI = 0, 1, 3


class Ring:
    def __init__(self, symbols: Iterable[str]) -> None:
        self.symbols = sorted(symbols)
        self.context = fmpq_mpoly_ctx.get(("v", 4 + len(self.symbols)), "lex")
        self.variables = self.context.gens()
        self.one = self.context.constant(1)

    def by_radicand(self, value: Scalar) -> dict[int, Polynomial]:
        """The polynomial beside each irrational root. No power may be negative."""
        parts: dict[int, dict[tuple[int, ...], fmpq]] = defaultdict(dict)
        for (radicand, pi_power, monomial), rational in terms_of(value).items():
            powers = (0, 0, 0, pi_power, *(dict(monomial).get(name, 0) for name in self.symbols))
            parts[radicand][powers] = fmpq(int(rational.numerator), int(rational.denominator))
        return {radicand: self.context.from_dict(part) for radicand, part in parts.items()}

    def scalar(self, polynomial: Polynomial, roots: Sequence[Scalar] = ()) -> Scalar:
        """With these values for the square roots."""
        parts: dict[tuple[int, ...], dict[Any, mpq]] = defaultdict(dict)
        for exponents, rational in polynomial.terms():
            _, first, second, pi_power, *powers = map(int, exponents)
            monomial = tuple(item for item in zip(self.symbols, powers, strict=True) if item[1])
            parts[first, second][1, pi_power, monomial] = mpq(int(rational.p), int(rational.q))
        result = Scalar()
        for powers_of_roots, terms in parts.items():
            term = from_terms(terms)
            for root, power in zip(roots, powers_of_roots, strict=False):
                term *= root**power
            result += term
        return result

    def coefficients(self, polynomial: Polynomial) -> list[Polynomial]:
        """Of 1, x, x^2... for the frequency x."""
        found = []
        while not polynomial.is_zero():
            polynomial, lowest = divmod(polynomial, self.variables[FREQUENCY])
            found.append(lowest)
        return found


def split_square(polynomial: Polynomial) -> tuple[Polynomial, Polynomial]:
    """(root, free) with polynomial = root^2 free, and no square left in `free`."""
    constant, factors = polynomial.factor()
    [((radicand, _, _), size)] = terms_of(
        Scalar(mpq(int(constant.p), int(constant.q))).sqrt()
    ).items()
    one = polynomial.context().constant(1)
    root, free = one * fmpq(int(size.numerator), int(size.denominator)), one * radicand
    for factor, power in factors:
        root, free = root * factor ** (power // 2), free * factor ** (power % 2)
    return root, free
