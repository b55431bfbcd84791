import sympy

from oracle.exact.primes import primes_below


def test_every_prime_below_the_bound_comes_in_falling_order():
    assert list(primes_below(1009)) == list(sympy.primerange(1009))[::-1]
