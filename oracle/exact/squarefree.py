"""Splitting the square factor off an integer."""

from functools import lru_cache

from gmpy2 import gcd, is_square, isqrt, mpz, primorial

from oracle.bounds import limit, require_within

_SMALL_PRIME_BOUNDS = (64, 4096)


@lru_cache(maxsize=16)
def _primes_up_to(bound: int) -> mpz:
    return primorial(bound)


def _split_over(number: mpz, primes: mpz) -> tuple[mpz, mpz, mpz]:
    """(root, free, rest) with number = root^2 free rest, and rest coprime to `primes`."""
    root = free = mpz(1)
    at_least_once = gcd(number, primes)
    while at_least_once > 1:
        number //= at_least_once
        at_least_twice = gcd(number, at_least_once)
        number //= at_least_twice
        free *= at_least_once // at_least_twice
        root *= at_least_twice
        at_least_once = gcd(number, at_least_twice)
    return root, free, number


def split_square(positive: int) -> tuple[int, int]:
    """(root, free) with positive = root^2 free, and free squarefree.

    Radicands come from factorials, so small primes nearly always leave a perfect square.
    """
    root = free = mpz(1)
    rest = mpz(positive)
    largest_factorial = 4 * limit("j") + 2
    for bound in (*_SMALL_PRIME_BOUNDS, largest_factorial):
        if is_square(rest):
            break
        more_root, more_free, rest = _split_over(rest, _primes_up_to(bound))
        root, free = root * more_root, free * more_free
    if is_square(rest):
        return int(root * isqrt(rest)), int(free)

    from flint import fmpz

    require_within("factor_digits", len(str(rest)), "the length of a radicand to be factored")
    for prime, power in fmpz(int(rest)).factor():
        root *= int(prime) ** (power // 2)
        free *= int(prime) ** (power % 2)
    return int(root), int(free)
