"""The irrational part of one term of a scalar.

A unit is sqrt(radicand) x sqrt(pi)^power x a monomial in real symbols. The radicand is squarefree,
and a negative one stands for a factor i. Distinct units are linearly independent over the
rationals (pi is transcendental), which is what makes equality of scalars a decision.
"""

from math import gcd

Monomial = tuple[tuple[str, int], ...]
Unit = tuple[int, int, Monomial]

RATIONAL: Unit = (1, 0, ())


def multiply_units(left: Unit, right: Unit) -> tuple[int, Unit]:
    """(whole factor, unit) of the product."""
    left_radicand, left_power, left_symbols = left
    right_radicand, right_power, right_symbols = right
    shared = gcd(left_radicand, right_radicand)
    radicand = (left_radicand // shared) * (right_radicand // shared)
    if left_radicand < 0 and right_radicand < 0:
        shared = -shared
    if left_symbols and right_symbols:
        symbols = _multiply_monomials(left_symbols, right_symbols)
    else:
        symbols = left_symbols or right_symbols
    return shared, (radicand, left_power + right_power, symbols)


def _multiply_monomials(left: Monomial, right: Monomial) -> Monomial:
    powers = dict(left)
    for name, power in right:
        powers[name] = powers.get(name, 0) + power
    return tuple(sorted(item for item in powers.items() if item[1]))
