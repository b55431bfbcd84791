"""Alternating sums as textbooks have them, which lose digits as j grows.

Each gives a factor and the terms, from doubled arguments. `summed` makes an implementation of one.
"""

import cmath
import math
from fractions import Fraction
from functools import cache
from math import comb, factorial, perm
from random import Random


def _half_factorials(*doubled):
    return math.prod(factorial(n // 2) for n in doubled)


def _root(square):
    """Of a fraction too large for a double."""
    shift = (square.numerator.bit_length() - square.denominator.bit_length()) // 2
    return math.ldexp(math.sqrt(square / Fraction(4) ** shift), shift)


def _derivative_of_legendre(l, k, x):
    return [
        (-1) ** n * comb(l, n) * comb(2 * l - 2 * n, l) * perm(l - 2 * n, k) * x ** (l - 2 * n - k)
        for n in range((l - k) // 2 + 1)
    ]


def spherical_harmonic(two_l, two_m, theta, phi):
    l, m, k = two_l // 2, two_m // 2, abs(two_m) // 2
    norm = math.sqrt((2 * l + 1) / (4 * math.pi) * factorial(l - k) / factorial(l + k)) / 2**l
    factor = (-1) ** max(m, 0) * norm * math.sin(theta) ** k * cmath.exp(1j * m * phi)
    return factor, _derivative_of_legendre(l, k, math.cos(theta))


def associated_legendre(two_l, two_m, x):
    l, k = two_l // 2, abs(two_m) // 2
    factor = (-1) ** k if two_m > 0 else factorial(l - k) / factorial(l + k)
    return factor * ((1 - x) * (1 + x)) ** (k / 2) / 2**l, _derivative_of_legendre(l, k, x)


def wigner_d(j, m1, m2, beta):
    cos, sin = math.cos(beta / 2), math.sin(beta / 2)
    terms = [
        (-1) ** ((m1 - m2 + k) // 2)
        * cos ** ((2 * j + m2 - m1) // 2 - k)
        * sin ** ((m1 - m2) // 2 + k)
        / _half_factorials(j + m2 - k, k, m1 - m2 + k, j - m1 - k)
        for k in range(max(0, m2 - m1), min(j + m2, j - m1) + 1, 2)
    ]
    return _root(Fraction(_half_factorials(j + m1, j - m1, j + m2, j - m2))), terms


def _triangle(a, b, c):
    return Fraction(
        _half_factorials(a + b - c, a - b + c, b + c - a), factorial((a + b + c) // 2 + 1)
    )


def clebsch_gordan(j1, m1, j2, m2, j, m):
    ends, starts = (j1 + j2 - j, j1 - m1, j2 + m2), (j2 - j - m1, j1 + m2 - j, 0)
    root = _half_factorials(j + m, j - m, j1 + m1, j1 - m1, j2 + m2, j2 - m2)
    terms = [
        (-1) ** (k // 2) / _half_factorials(*(e - k for e in ends), *(k - s for s in starts))
        for k in range(max(starts), min(ends) + 1, 2)
    ]
    return _root((j + 1) * _triangle(j1, j2, j) * root), terms


def wigner_6j(a, b, c, d, e, f):
    triads = (a, b, c), (a, e, f), (d, b, f), (d, e, c)
    starts, ends = list(map(sum, triads)), (a + b + d + e, b + c + e + f, a + c + d + f)
    terms = [
        (-1) ** (k // 2)
        * factorial(k // 2 + 1)
        / _half_factorials(*(end - k for end in ends), *(k - s for s in starts))
        for k in range(max(starts), min(ends) + 1, 2)
    ]
    return _root(math.prod(_triangle(*triad) for triad in triads)), terms


# With the j to which each is checked. All but the 6j symbol are grossly wrong by then.
SUMS = {
    "spherical_harmonic": (spherical_harmonic, 60),
    "associated_legendre": (associated_legendre, 50),
    "wigner_d": (wigner_d, 50),
    "clebsch_gordan": (clebsch_gordan, 80),
    "wigner_6j": (wigner_6j, 100),
}


def _in_turn(terms, _rng):
    total = 0.0
    for term in terms:  # `sum` is compensated from Python 3.12 on.
        total += term
    return total


def _pairwise(terms, rng):
    half = len(terms) // 2
    return _pairwise(terms[:half], rng) + _pairwise(terms[half:], rng) if half else terms[0]


ORDERS = {
    "in turn": _in_turn,
    "backwards": lambda terms, rng: _in_turn(terms[::-1], rng),
    "from the smallest": lambda terms, rng: _in_turn(sorted(terms, key=abs), rng),
    "each sign apart": lambda terms, rng: _in_turn(terms[::2], rng) + _in_turn(terms[1::2], rng),
    "shuffled": lambda terms, rng: _in_turn(rng.sample(terms, len(terms)), rng),
    "pairwise": _pairwise,
    "exactly": lambda terms, _rng: math.fsum(terms),
}


@cache
def _terms(name, call):
    return SUMS[name][0](*call)


def summed(function, order="in turn", ulps=0, seed=0):
    """With up to so many ulps of noise in each term."""
    rng = Random(seed)

    def code(call):
        if not function.obeys_selection_rules(call):
            return 0.0
        factor, terms = _terms(function.name, call)
        if ulps:
            terms = [
                term + math.ulp(term) * rng.randint(-ulps, ulps) * bool(term) for term in terms
            ]
        return factor * ORDERS[order](terms, rng)

    return code
