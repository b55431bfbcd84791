"""The algebraic star product of dense functions, on integer arrays.

Rescaling each Y_jm by its own square root makes the structure constants rational. Denominators are
cleared, the product is taken modulo enough primes to exceed a bound on its size, and the Chinese
remainder theorem restores it. Every sum of residues stays below 2^63.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product as cartesian
from typing import Any

from gmpy2 import mpq

from oracle.bounds import limit
from oracle.exact.combinations import Product, Terms, collect, support
from oracle.exact.primes import primes_below
from oracle.exact.scalar import ONE, Scalar, from_terms, sqrt, terms_of
from oracle.exact.units import Unit, multiply_units
from oracle.phase_space.routes.expansions import identity_value, identity_value_of, star_table

_LARGEST_SIZE = 9  # the table of one spin has size^6 entries
_PRIME_BOUND = 2**24
_LONGEST_SUM = 2**63 // _PRIME_BOUND**2


@dataclass(frozen=True)
class _Spin:
    """The basis scale x Y_jm, at index j^2 + j + m, and its structure constants x denominator."""

    elements: list[tuple[int, int]]
    scales: list[Scalar]
    constants: Any
    denominator: int
    growth: int


def _scale(size: int, j: int, m: int) -> Scalar:
    f = math.factorial
    root = sqrt((2 * j + 1) * f(j + m) * f(j - m) * f(size - 1 - j) * f(size + j))
    [unit] = terms_of(root / identity_value(size))
    return from_terms({unit: mpq(1)}) if j else ONE


@lru_cache(maxsize=_LARGEST_SIZE)
def _spin(size: int) -> _Spin:
    import numpy

    elements = [(j, m) for j in range(size) for m in range(-j, j + 1)]
    scales = [_scale(size, j, m) for j, m in elements]
    rationals = {}
    for a in range(size**2):
        rationals[0, a, a] = rationals[a, 0, a] = mpq(1)
    for a, b in cartesian(range(1, size**2), repeat=2):
        for element, value, _ in star_table(size, *elements[a], *elements[b]):
            c = elements.index(element) if element else 0
            rationals[a, b, c] = (value * scales[a] * scales[b] / scales[c]).as_rational()
    denominator = math.lcm(*(value.denominator for value in rationals.values()))
    constants = numpy.zeros((size**2,) * 3, object)
    for place, rational in rationals.items():
        constants[place] = int(rational * denominator)
    return _Spin(elements, scales, constants, denominator, abs(constants).sum(axis=(0, 1)).max())


@lru_cache(maxsize=64)
def _constants_modulo(size: int, prime: int) -> Any:
    return (_spin(size).constants % prime).astype("int64")


def _halves(sizes: Sequence[int]) -> tuple[int, int, int]:
    """Where to cut the spins, and the number of basis functions before and after the cut."""
    cuts = [
        (cut, math.prod(sizes[:cut]) ** 2, math.prod(sizes[cut:]) ** 2) for cut in range(len(sizes))
    ]
    return min(cuts, key=lambda cut: cut[1] + cut[2])


def pays(sizes: Sequence[int], left: Terms, right: Terms) -> bool:
    """Whether arrays fit and should beat the sum over pairs of terms. Either gives the same."""
    pairs = len(left) * len(right)
    involved = [sizes[site] for site in support(left, right)]
    if pairs < 200 or max(involved) > _LARGEST_SIZE or math.prod(involved) ** 2 > _LONGEST_SUM:
        return False
    _, before, after = _halves(involved)
    entries = before * after * (before + after)
    symbolic = math.prod(
        len({unit[2] for value in terms.values() for unit in terms_of(value)})
        for terms in (left, right)
    )
    return entries <= 32 * limit("terms") and entries * symbolic < 60 * pairs


def _product_modulo(sizes: Sequence[int], left: Any, right: Any, prime: int) -> Any:
    """Half the spins act on `left` before it meets `right`: arrays stay near dimension^3."""
    import numpy

    cut, before, after = _halves(sizes)
    work = left.reshape(before, after, 1, 1)  # [i, rest of i', j', c'], primed after the cut
    for size in sizes[cut:]:
        n = size**2
        _, rest, j_done, c_done = work.shape
        work = work.reshape(before, n, rest // n, j_done, c_done)
        work = numpy.tensordot(work, _constants_modulo(size, prime), (1, 0)) % prime
        work = work.transpose(0, 1, 2, 4, 3, 5).reshape(before, rest // n, j_done * n, c_done * n)
    work = right.reshape(before, after) @ work.reshape(before, after, after) % prime  # [i, j, c']
    for size in reversed(sizes[:cut]):
        n = size**2
        rest = work.shape[0] // n
        work = work.reshape(rest, n, rest, n, -1)
        work = numpy.tensordot(work, _constants_modulo(size, prime), ((1, 3), (0, 1))) % prime
        work = work.transpose(0, 1, 3, 2).reshape(rest, rest, -1)
    return work.reshape(-1)


def _whole_product(sizes: Sequence[int], left: Any, right: Any) -> Any:
    bound = abs(left).max() * abs(right).max() * math.prod(_spin(size).growth for size in sizes)
    result, modulus, primes = 0 * left, 1, primes_below(_PRIME_BOUND)
    while modulus <= 2 * bound:
        prime = next(primes)
        residues = _product_modulo(
            sizes, (left % prime).astype("int64"), (right % prime).astype("int64"), prime
        )
        result += (residues - result) * pow(modulus, -1, prime) % prime * modulus
        modulus *= prime
    return (result + modulus // 2) % modulus - modulus // 2


def _basis(sizes: Sequence[int], sites: Sequence[int]) -> list[tuple[Product, Scalar]]:
    basis: list[tuple[Product, Scalar]] = [((), ONE)]
    for site in sites:
        spin = _spin(sizes[site])
        basis = [
            ((*product, (site, j, m)) if j else product, so_far * scale)
            for product, so_far in basis
            for (j, m), scale in zip(spin.elements, spin.scales, strict=True)
        ]
    return basis


def _vectors(terms: Terms, basis: list[tuple[Product, Scalar]]) -> Iterator[tuple[Unit, Any, int]]:
    """For each irrational unit, a vector of whole numbers and its denominator."""
    import numpy

    by_unit: dict[Unit, dict[int, mpq]] = defaultdict(dict)
    for index, (product, scale) in enumerate(basis):
        if product in terms:
            for unit, rational in terms_of(terms[product] / scale).items():
                by_unit[unit][index] = rational
    for unit, rationals in by_unit.items():
        denominator = math.lcm(*(rational.denominator for rational in rationals.values()))
        vector = numpy.zeros(len(basis), object)
        vector[list(rationals)] = [int(rational * denominator) for rational in rationals.values()]
        yield unit, vector, denominator


def star(sizes: Sequence[int], left: Terms, right: Terms) -> Terms:
    sites = support(left, right) or [0]
    involved = [sizes[site] for site in sites]
    basis = _basis(sizes, sites)
    common = ONE / identity_value_of(sizes) / math.prod(_spin(s).denominator for s in involved)

    def terms() -> Iterator[tuple[Product, Scalar]]:
        for (unit_a, a, below_a), (unit_b, b, below_b) in cartesian(
            _vectors(left, basis), _vectors(right, basis)
        ):
            whole, unit = multiply_units(unit_a, unit_b)
            factor = from_terms({unit: mpq(whole, below_a * below_b)}) * common
            for (product, _), number in zip(basis, _whole_product(involved, a, b), strict=True):
                if number:
                    yield product, factor * number

    scales = dict(basis)
    return {product: value * scales[product] for product, value in collect(terms()).items()}
