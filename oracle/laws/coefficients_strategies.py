"""Hypothesis strategies for arguments that keep the selection rules.

Each draws a tuple of ints and Fractions in the order of the function that it is named for, builds
it without rejection, and shrinks towards small j. No j exceeds `max_j`.
"""

from fractions import Fraction

from hypothesis import strategies as st
from hypothesis.strategies import DrawFn

from oracle.exact.half_integers import doubled_spin, halved

__all__ = [
    "clebsch_gordan_arguments",
    "gaunt_arguments",
    "wigner_3j_arguments",
    "wigner_6j_arguments",
    "wigner_9j_arguments",
]

Half = int | Fraction


def _from_range(draw: DrawFn, low: int, high: int) -> int:
    return low + 2 * draw(st.integers(0, (high - low) // 2))


def _spin(draw: DrawFn, max_j: object) -> int:
    return draw(st.integers(0, doubled_spin(max_j, "max_j")))


def _projection(draw: DrawFn, two_j: int) -> int:
    return -_from_range(draw, -two_j, two_j)


def _coupled(draw: DrawFn, max_j: object, *pairs: tuple[int, int]) -> int:
    """A j that forms a triad with each of the pairs."""
    low = max(abs(a - b) for a, b in pairs)
    return _from_range(draw, low, min(doubled_spin(max_j, "max_j"), *(a + b for a, b in pairs)))


def _triad(draw: DrawFn, max_j: object) -> tuple[int, int, int]:
    a, b = _spin(draw, max_j), _spin(draw, max_j)
    return a, b, _coupled(draw, max_j, (a, b))


def _opposite(draw: DrawFn, max_j: object, a: int, b: int, c: int) -> tuple[int, int, int]:
    """The lower row of a 6j symbol whose upper row is given."""
    d = _spin(draw, max_j)
    e = _coupled(draw, max_j, (d, c))
    return d, e, _coupled(draw, max_j, (a, e), (d, b))


def _halved(*twice: int) -> tuple[Half, ...]:
    return tuple(map(halved, twice))


@st.composite
def wigner_3j_arguments(draw: DrawFn, max_j: object = 10) -> tuple[Half, ...]:
    a, b, c = _triad(draw, max_j)
    m1 = _projection(draw, a)
    m2 = _from_range(draw, max(-b, -c - m1), min(b, c - m1))
    return _halved(a, b, c, m1, m2, -m1 - m2)


def clebsch_gordan_arguments(max_j: object = 10) -> st.SearchStrategy[tuple[Half, ...]]:
    return wigner_3j_arguments(max_j).map(lambda x: (x[0], x[3], x[1], x[4], x[2], -x[5]))


@st.composite
def wigner_6j_arguments(draw: DrawFn, max_j: object = 10) -> tuple[Half, ...]:
    upper = _triad(draw, max_j)
    return _halved(*upper, *_opposite(draw, max_j, *upper))


@st.composite
def wigner_6j_pairs(draw: DrawFn, max_j: object = 10) -> tuple[Half, ...]:
    """The common upper row of two 6j symbols, and then the lower row of each."""
    upper = _triad(draw, max_j)
    return _halved(*upper, *_opposite(draw, max_j, *upper), *_opposite(draw, max_j, *upper))


@st.composite
def wigner_9j_arguments(draw: DrawFn, max_j: object = 5) -> tuple[Half, ...]:
    """Recouples three times about one auxiliary x, as the sum over 6j symbols does."""
    a, d, g = _triad(draw, max_j)
    h, i, x = _opposite(draw, max_j, a, d, g)
    b = _spin(draw, max_j)
    f = _coupled(draw, max_j, (b, x))
    e, c = _coupled(draw, max_j, (b, h), (d, f)), _coupled(draw, max_j, (a, b), (f, i))
    return _halved(a, b, c, d, e, f, g, h, i)


@st.composite
def gaunt_arguments(draw: DrawFn, max_j: int = 10) -> tuple[int, ...]:
    """With an even perimeter."""
    l1, l2 = draw(st.integers(0, max_j)), draw(st.integers(0, max_j))
    l3 = _from_range(draw, abs(l1 - l2), min(l1 + l2, max_j))
    m1 = draw(st.integers(-l1, l1))
    m2 = draw(st.integers(max(-l2, -l3 - m1), min(l2, l3 - m1)))
    return l1, l2, l3, m1, m2, -m1 - m2


@st.composite
def rotation_indices(draw: DrawFn, max_j: object = 10) -> tuple[Half, ...]:
    """(j, m1, m2)."""
    two_j = _spin(draw, max_j)
    return _halved(two_j, _projection(draw, two_j), _projection(draw, two_j))


@st.composite
def harmonic_indices(draw: DrawFn, max_j: int = 10) -> tuple[int, int]:
    """(l, m)."""
    l = draw(st.integers(0, max_j))
    return l, draw(st.integers(-l, l))
