"""Hypothesis strategies for spin systems and what lives on them. All of them shrink."""

import math
import random
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeVar

from hypothesis import strategies as st
from hypothesis.strategies import DrawFn, SearchStrategy

from oracle.errors import InputError
from oracle.exact.scalar import Scalar
from oracle.laws import makers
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

Made = TypeVar("Made")
_SPINS = [Fraction(twice, 2) for twice in range(1, 6)]


def made_by(make: Callable[[random.Random], Made]) -> SearchStrategy[Made]:
    """Hypothesis supplies, and shrinks, each random choice that `make` asks for."""
    return st.randoms(use_true_random=False).map(make)


def spin_systems(max_spins: int = 3, max_dimension: int = 12) -> SearchStrategy[SpinSystem]:
    """Draw spin systems with any mix of J from 1/2 to 5/2.

    Parameters
    ----------
    max_spins : int
        The largest number of spins.
    max_dimension : int
        The largest dimension of the Hilbert space, which is the product of the 2J + 1.

    Returns
    -------
    SearchStrategy[SpinSystem]
        It shrinks towards one spin 1/2.

    Raises
    ------
    InputError
        If `max_spins` is below 1 or `max_dimension` below 2, so that no system fits.

    Examples
    --------
    >>> from hypothesis import given, settings
    >>> from oracle.laws.strategies import spin_systems
    >>> @settings(max_examples=5, deadline=None, derandomize=True)
    ... @given(spin_systems())
    ... def test_it(system):
    ...     assert system.identity().trace() == system.dimension
    >>> test_it()
    """
    if max_spins < 1 or max_dimension < 2:
        raise InputError(
            "no spin system fits: max_spins must be 1 or more, max_dimension 2 or more"
        )

    @st.composite
    def systems(draw: DrawFn) -> SpinSystem:
        spins: list[Fraction] = []
        for _ in range(draw(st.integers(1, max_spins))):
            room = max_dimension / math.prod(2 * spin + 1 for spin in spins)
            if fitting := [spin for spin in _SPINS if 2 * spin + 1 <= room]:
                spins.append(draw(st.sampled_from(fitting)))
        return SpinSystem(*spins)

    return systems()


def scalars(symbolic: bool = True) -> SearchStrategy[Scalar]:
    """Draw exact numbers: sums of up to three terms (a + ib)/c x sqrt(n) x sqrt(pi)^k.

    Parameters
    ----------
    symbolic : bool
        Whether a term may also hold the real symbols nu and omega.

    Returns
    -------
    SearchStrategy[Scalar]
        It shrinks towards 1.

    Examples
    --------
    >>> from hypothesis import given, settings
    >>> from oracle.laws.strategies import scalars
    >>> @settings(max_examples=5, deadline=None, derandomize=True)
    ... @given(scalars(symbolic=False))
    ... def test_norm(z):
    ...     assert z * z.conjugate() >= 0
    >>> test_norm()
    """
    return made_by(lambda rng: makers.scalar(rng, symbolic))


def sparse_operators(
    system: SpinSystem, spins: Sequence[int] | None = None, bodies: int = 3
) -> SearchStrategy[Operator]:
    """Draw sums of one to four products of tensor operators T_jm, with complex weights.

    No matrix is built, so the system may have hundreds of spins.

    Parameters
    ----------
    system : SpinSystem
        The spins that the operators act on.
    spins : sequence of int, optional
        The spins, numbered from 1, that a product may involve. By default all.
    bodies : int
        The largest number of spins in one product.

    Returns
    -------
    SearchStrategy[Operator]
        It shrinks towards the identity.

    Examples
    --------
    >>> from hypothesis import given, settings
    >>> from oracle.laws.strategies import sparse_operators
    >>> chain = oracle.SpinSystem(*["1/2"] * 20)
    >>> @settings(max_examples=5, deadline=None, derandomize=True)
    ... @given(sparse_operators(chain, [1, 2]), sparse_operators(chain, [19, 20]))
    ... def test_distant_spins_commute(A, B):
    ...     assert A * B == B * A
    >>> test_distant_spins_commute()
    """
    chosen = spins or range(1, len(system) + 1)
    return made_by(lambda rng: makers.sparse_operator(rng, system, chosen, bodies))


def dense_operators(system: SpinSystem) -> SearchStrategy[Operator]:
    """Draw operators that are, as a rule, full matrices of Gaussian integers and not Hermitian.

    Parameters
    ----------
    system : SpinSystem
        The spins that the operators act on.

    Returns
    -------
    SearchStrategy[Operator]
        It shrinks to the operators of `sparse_operators`, which it also draws now and then.

    Raises
    ------
    LimitError
        On drawing, if the system is past the limit `dimension`.

    Examples
    --------
    >>> from hypothesis import given, settings
    >>> from oracle.laws.strategies import dense_operators
    >>> @settings(max_examples=5, deadline=None, derandomize=True)
    ... @given(dense_operators(oracle.SpinSystem("1/2", 1)))
    ... def test_round_trip(A):
    ...     assert oracle.wigner(A).operator() == A
    >>> test_round_trip()
    """
    full = made_by(lambda rng: makers.dense_operator(rng, system))
    return st.integers(0, 15).flatmap(lambda lot: full if lot else sparse_operators(system))


def quaternions() -> SearchStrategy[tuple[int, ...]]:
    """Draw rotations as quaternions (w, x, y, z) with small whole components, as `rotated` takes.

    They are not normalised. Every rotation with a rational matrix has a whole quaternion.

    Returns
    -------
    SearchStrategy[tuple[int, ...]]
        It shrinks towards (1, 0, 0, 0), which is no rotation.

    Examples
    --------
    >>> from hypothesis import given, settings
    >>> from oracle.laws.strategies import quaternions
    >>> @settings(max_examples=5, deadline=None, derandomize=True)
    ... @given(quaternions())
    ... def test_it(q):
    ...     assert len(q) == 4 and any(q)
    >>> test_it()
    """
    return made_by(makers.quaternion)


def exact_points(system: SpinSystem) -> SearchStrategy[tuple[Scalar, ...]]:
    """Draw points of phase space at which every Wigner function has an exact value.

    Parameters
    ----------
    system : SpinSystem
        There is one sphere for each of its spins.

    Returns
    -------
    SearchStrategy[tuple[Scalar, ...]]
        theta1, phi1, theta2, phi2..., each a multiple of pi/6. It shrinks towards the north pole.

    Examples
    --------
    >>> from hypothesis import given, settings
    >>> from oracle.laws.strategies import exact_points
    >>> points = exact_points(oracle.SpinSystem(1))
    >>> @settings(max_examples=5, deadline=None, derandomize=True)
    ... @given(points)
    ... def test_it(point):
    ...     assert len(point) == 2
    >>> test_it()
    """
    return made_by(lambda rng: makers.exact_point(rng, system))
