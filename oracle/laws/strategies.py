"""Hypothesis strategies for spin systems and what lives on them. All of them shrink."""

import math
import random
from collections.abc import Sequence
from fractions import Fraction

from hypothesis import strategies as st
from hypothesis.strategies import DrawFn, SearchStrategy

from oracle.exact.scalar import ONE, PI, I, Scalar, sqrt, symbol
from oracle.operators.operator import Operator
from oracle.operators.system import SpinSystem

__all__ = [
    "dense_operators",
    "exact_points",
    "quaternions",
    "scalars",
    "sparse_operators",
    "spin_systems",
]

_SPINS = [Fraction(twice, 2) for twice in range(1, 6)]


def spin_systems(max_spins: int = 3, max_dimension: int = 12) -> SearchStrategy[SpinSystem]:
    """Any mix of J from 1/2 to 5/2."""

    @st.composite
    def systems(draw: DrawFn) -> SpinSystem:
        spins: list[Fraction] = []
        for _ in range(draw(st.integers(1, max_spins))):
            room = max_dimension / math.prod(2 * spin + 1 for spin in spins)
            if fitting := [spin for spin in _SPINS if 2 * spin + 1 <= room]:
                spins.append(draw(st.sampled_from(fitting)))
        return SpinSystem(*spins)

    return systems()


def _gaussian_integers(bound: int = 9) -> SearchStrategy[Scalar]:
    parts = st.integers(-bound, bound)
    return st.builds(lambda real, imaginary: real + I * imaginary, parts, parts)


def scalars(symbolic: bool = True) -> SearchStrategy[Scalar]:
    """Sums of Gaussian rationals times roots, powers of sqrt(pi) and, if allowed, symbols."""
    symbols = [ONE, symbol("nu"), symbol("omega") / symbol("nu")] if symbolic else [ONE]
    term = st.builds(
        lambda top, bottom, radicand, power, name: (
            top * sqrt(radicand) * sqrt(PI) ** power * name / bottom
        ),
        _gaussian_integers().filter(bool),
        st.integers(1, 12),
        st.integers(1, 30),
        st.integers(-2, 2),
        st.sampled_from(symbols),
    )
    return st.lists(term, min_size=1, max_size=3).map(lambda terms: sum(terms, Scalar()))


@st.composite
def sparse_operators(
    draw: DrawFn, system: SpinSystem, spins: Sequence[int] | None = None, bodies: int = 3
) -> Operator:
    """A few products of tensor operators, each on up to `bodies` of these spins."""
    spins = spins or range(1, len(system) + 1)
    result = 0 * system.identity()
    for _ in range(draw(st.integers(1, 4))):
        term = system.identity() * draw(_gaussian_integers().filter(bool))
        for spin in draw(st.lists(st.sampled_from(spins), max_size=bodies, unique=True)):
            j = draw(st.integers(0, int(2 * system.spins[spin - 1])).filter(bool) | st.just(0))
            tensor = system.tensor_operator(spin, j, draw(st.integers(-j, j)))
            term *= tensor * sqrt(system.dimension)
        result += term
    return result


@st.composite
def dense_operators(draw: DrawFn, system: SpinSystem) -> Operator:
    """As a rule a full non-Hermitian matrix; it shrinks to a few product operators."""
    if draw(st.integers(0, 15)) == 0:
        return draw(sparse_operators(system))
    noise, size = random.Random(draw(st.integers(0, 2**32))), system.dimension
    return system.from_matrix(
        [
            [complex(noise.randint(-9, 9), noise.randint(1, 9)) for _ in range(size)]
            for _ in range(size)
        ]
    )


def quaternions() -> SearchStrategy[tuple[int, ...]]:
    """Whole components: every rotation with a rational matrix is of this form."""
    return st.tuples(st.integers(1, 4), *[st.integers(-4, 4)] * 3)


def exact_points(system: SpinSystem) -> SearchStrategy[tuple[Scalar, ...]]:
    """theta and phi for each spin, at multiples of pi/6, the poles included."""
    theta, phi = (st.integers(0, top).map(lambda n: PI * n / 6) for top in (6, 11))
    return st.tuples(*[theta, phi] * len(system))
