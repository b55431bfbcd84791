"""Sums of whole terms that are given by the ratio of each term to the one before.

The ratios come as two sequences: their numerators, `above`, and their denominators, `below`.
"""

from collections.abc import Iterable, Iterator
from itertools import accumulate, count

from gmpy2 import divexact, mpz, xmpz

# Up to these lengths, the simpler method is also the faster.
_SHORT_SUM = 256
_BLOCK = 96


def quartic_values(a: int, b: int, c: int, d: int) -> Iterator[int]:
    """(a + k)(b + k)(c + k)(d + k) for k = 0, 1, ..., by adding up differences."""
    v0, v1, v2 = (
        a * b * c * d,
        (a + 1) * (b + 1) * (c + 1) * (d + 1),
        (a + 2) * (b + 2) * (c + 2) * (d + 2),
    )
    third = count(6 * (a + b + c + d) + 36, 24)
    second = accumulate(third, initial=v2 - 2 * v1 + v0)
    return accumulate(accumulate(second, initial=v1 - v0), initial=v0)


def exact_sum(first: mpz, above: list[int], below: list[int]) -> mpz:
    if not above:
        return first
    if len(above) > _SHORT_SUM:
        _, bottom, tail = _split(above, below)
        return first + divexact(first * tail, bottom)
    top, bottom = xmpz(1), xmpz(1)
    for numerator, denominator in zip(reversed(above), reversed(below), strict=True):
        bottom *= denominator
        top *= numerator
        top += bottom
    return divexact(first * top, bottom)


def _split(above: list[int], below: list[int]) -> tuple[mpz, mpz, mpz]:
    """Binary splitting: (P, Q, T), with P / Q the product of the ratios and T / Q their series."""
    if len(above) <= _BLOCK:
        product, bottom, tail = xmpz(1), xmpz(1), xmpz(0)
        for numerator, denominator in zip(above, below, strict=True):
            product *= numerator
            bottom *= denominator
            tail *= denominator
            tail += product
        return mpz(product), mpz(bottom), mpz(tail)
    middle = len(above) // 2
    product, bottom, tail = _split(above[:middle], below[:middle])
    far_product, far_bottom, far_tail = _split(above[middle:], below[middle:])
    return product * far_product, bottom * far_bottom, tail * far_bottom + product * far_tail


def truncated_tail(first: mpz, above: Iterable[int], below: Iterable[int]) -> mpz:
    """The sum of the terms after `first`, each rounded down, up to the first that becomes 0.

    If no ratio exceeds 1 in size, the kth term is off by less than k, and that holds as well for
    those that are left out.
    """
    term, total = xmpz(first), xmpz(0)
    for numerator, denominator in zip(above, below, strict=True):
        term *= numerator
        term //= denominator
        if not term:
            break
        total += term
    return mpz(total)
