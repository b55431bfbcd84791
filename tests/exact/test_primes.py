import subprocess
import sys

import sympy

from oracle.exact.primes import primes_below


def test_every_prime_below_the_bound_comes_in_falling_order():
    assert list(primes_below(1009)) == list(sympy.primerange(1009))[::-1]


def test_the_star_product_needs_nothing_that_an_older_gmp_lacks():
    program = """
import gmpy2
vars(gmpy2).pop("prev_prime", None)
import oracle
from oracle.phase_space.routes import dense
W = oracle.wigner(oracle.SpinSystem(1).operator("Ix + Iz^2"))
assert W.star(W, "algebraic").operator() == W.operator() ** 2
"""
    subprocess.run([sys.executable, "-c", program], check=True)
