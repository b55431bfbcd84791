"""Primes for modular arithmetic."""

from collections.abc import Iterator

from flint import fmpz


def primes_below(bound: int) -> Iterator[int]:
    """From the largest down. gmpy2 has `prev_prime` only where GMP is 6.3 or later."""
    return (number for number in range(bound - 1, 1, -1) if fmpz(number).is_prime())
