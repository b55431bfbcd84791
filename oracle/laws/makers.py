"""Random numbers and operators from a `random.Random`, which a seed or Hypothesis may drive."""

import math
import random
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import product

from oracle.exact.scalar import ONE, PI, I, Scalar, sqrt, symbol, total
from oracle.laws.structured import structured_matrix
from oracle.operators import products
from oracle.operators.internal import sizes_of, with_terms
from oracle.operators.matrices import Matrix
from oracle.operators.operator import Operator
from oracle.operators.system import SpinSystem


def own_stream(rng: random.Random) -> random.Random:
    """For the many entries of a matrix, of which Hypothesis then sees the seed alone."""
    return random.Random(rng.randint(0, 2**32))


@lru_cache(maxsize=512)
def _gaussian(real: int, imaginary: int) -> Scalar:
    return real + I * imaginary


def _nonzero_gaussian(rng: random.Random) -> Scalar:
    return _gaussian(rng.randint(-9, 9), rng.randint(-9, 9)) or ONE


def scalar(rng: random.Random, symbolic: bool = True) -> Scalar:
    symbols = [ONE, symbol("nu"), symbol("omega") / symbol("nu")] if symbolic else [ONE]
    return total(
        _nonzero_gaussian(rng)
        * sqrt(rng.randint(1, 30))
        * sqrt(PI) ** rng.randint(-2, 2)
        * rng.choice(symbols)
        / rng.randint(1, 12)
        for _ in range(rng.randint(1, 3))
    )


def sparse_operator(
    rng: random.Random, system: SpinSystem, spins: Sequence[int], bodies: int = 3, fewest: int = 1
) -> Operator:
    """From `fewest` to four products of tensor operators, each on up to `bodies` of these spins."""
    result, sizes = 0 * system.identity(), sizes_of(system)
    for _ in range(rng.randint(fewest, 4)):
        term = system.identity() * _nonzero_gaussian(rng)
        for spin in rng.sample(list(spins), rng.randint(0, min(bodies, len(spins)))):
            j = rng.randint(min(1, sizes[spin - 1] - 1), sizes[spin - 1] - 1)
            term *= system.tensor_operator(spin, j, rng.randint(-j, j)) * sqrt(system.dimension)
        result += term
    return result


@lru_cache(maxsize=64)
def _natural_scales(sizes: tuple[int, ...]) -> list[Scalar]:
    """The root that every tensor operator has at each entry, up to a factor of its own."""
    binomials = ([math.comb(size - 1, k) for k in range(size)] for size in sizes)
    weights = list(map(math.prod, product(*binomials)))
    return [sqrt(Fraction(min(pair), max(pair))) for pair in product(weights, repeat=2)]


def dense_operator(rng: random.Random, system: SpinSystem, with_roots: bool = False) -> Operator:
    """A full matrix of Gaussian integers that is not Hermitian.

    For J > 1/2 each harmonic then gets a long sum of roots. `with_roots` puts those of the tensor
    operators into the entries instead, which is as general and many times cheaper.
    """
    noise, sizes = own_stream(rng), sizes_of(system)
    states = range(products.require_matrix_size(sizes))
    values = [_gaussian(noise.randint(-9, 9), noise.randint(1, 9)) for _ in states for _ in states]
    if with_roots and max(sizes) > 2:
        values = list(map(Scalar.__mul__, values, _natural_scales(sizes)))
    matrix = Matrix.of(len(states), zip(product(states, states), values, strict=True))
    return with_terms(system.identity(), products.from_matrix(sizes, matrix))


def structured_operator(rng: random.Random, system: SpinSystem, kind: str) -> Operator:
    two_spins = tuple(size - 1 for size in sizes_of(system))
    return system.from_matrix(structured_matrix(kind, two_spins, own_stream(rng)))


def quaternion(rng: random.Random) -> tuple[int, ...]:
    return rng.randint(1, 4), *(rng.randint(-4, 4) for _ in range(3))


def exact_point(rng: random.Random, system: SpinSystem) -> tuple[Scalar, ...]:
    return tuple(PI * rng.randint(0, top) / 6 for _ in range(len(system)) for top in (6, 11))
