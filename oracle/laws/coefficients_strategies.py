"""Hypothesis strategies for arguments that keep the selection rules.

Each draws a tuple of ints and Fractions in the order of the function that it is named for, builds
it without rejection, and shrinks towards small j. No j exceeds `max_j`.
"""

from fractions import Fraction

from hypothesis import strategies as st
from hypothesis.strategies import DrawFn

from oracle.exact.argument_types import HalfInteger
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


def _spin(draw: DrawFn, max_j: HalfInteger) -> int:
    return draw(st.integers(0, doubled_spin(max_j, "max_j")))


def _projection(draw: DrawFn, two_j: int) -> int:
    return -_from_range(draw, -two_j, two_j)


def _coupled(draw: DrawFn, max_j: HalfInteger, *pairs: tuple[int, int]) -> int:
    """A j that forms a triad with each of the pairs."""
    low = max(abs(a - b) for a, b in pairs)
    return _from_range(draw, low, min(doubled_spin(max_j, "max_j"), *(a + b for a, b in pairs)))


def _triad(draw: DrawFn, max_j: HalfInteger) -> tuple[int, int, int]:
    a, b = _spin(draw, max_j), _spin(draw, max_j)
    return a, b, _coupled(draw, max_j, (a, b))


def _opposite(draw: DrawFn, max_j: HalfInteger, a: int, b: int, c: int) -> tuple[int, int, int]:
    """The lower row of a 6j symbol whose upper row is given."""
    d = _spin(draw, max_j)
    e = _coupled(draw, max_j, (d, c))
    return d, e, _coupled(draw, max_j, (a, e), (d, b))


def _halved(*twice: int) -> tuple[Half, ...]:
    return tuple(map(halved, twice))


@st.composite
def wigner_3j_arguments(draw: DrawFn, max_j: HalfInteger = 10) -> tuple[Half, ...]:
    """Draw arguments of a 3j symbol: the j form a triangle, |m| <= j, and the m add up to 0.

    Parameters
    ----------
    max_j : int, Fraction or str
        The largest j.

    Returns
    -------
    SearchStrategy[tuple]
        (j1, j2, j3, m1, m2, m3), as ints and Fractions. It shrinks towards 0.

    Raises
    ------
    InputError
        On drawing, if `max_j` is not one of 0, 1/2, 1, 3/2...

    Examples
    --------
    >>> from hypothesis import given, settings
    >>> from oracle.laws.coefficients_strategies import wigner_3j_arguments
    >>> @settings(max_examples=5, deadline=None, derandomize=True)
    ... @given(wigner_3j_arguments(3))
    ... def test_cyclic(arguments):
    ...     a, b, c, x, y, z = arguments
    ...     assert oracle.wigner_3j(*arguments) == oracle.wigner_3j(b, c, a, y, z, x)
    >>> test_cyclic()
    """
    a, b, c = _triad(draw, max_j)
    m1 = _projection(draw, a)
    m2 = _from_range(draw, max(-b, -c - m1), min(b, c - m1))
    return _halved(a, b, c, m1, m2, -m1 - m2)


def clebsch_gordan_arguments(max_j: HalfInteger = 10) -> st.SearchStrategy[tuple[Half, ...]]:
    """Draw arguments of <j1 m1 j2 m2 | j m>: the j form a triangle, |m| <= j, and m = m1 + m2.

    Parameters
    ----------
    max_j : int, Fraction or str
        The largest j.

    Returns
    -------
    SearchStrategy[tuple]
        (j1, m1, j2, m2, j, m), as ints and Fractions. It shrinks towards 0.

    Raises
    ------
    InputError
        On drawing, if `max_j` is not one of 0, 1/2, 1, 3/2...

    Examples
    --------
    >>> from hypothesis import given, settings
    >>> from oracle.laws.coefficients_strategies import clebsch_gordan_arguments
    >>> @settings(max_examples=5, deadline=None, derandomize=True)
    ... @given(clebsch_gordan_arguments(3))
    ... def test_size(arguments):
    ...     assert abs(oracle.clebsch_gordan(*arguments)) <= 1
    >>> test_size()
    """
    return wigner_3j_arguments(max_j).map(lambda x: (x[0], x[3], x[1], x[4], x[2], -x[5]))


@st.composite
def wigner_6j_arguments(draw: DrawFn, max_j: HalfInteger = 10) -> tuple[Half, ...]:
    """Draw arguments of {j1 j2 j3; j4 j5 j6} for which all four triads are triangles.

    Parameters
    ----------
    max_j : int, Fraction or str
        The largest j.

    Returns
    -------
    SearchStrategy[tuple]
        (j1, j2, j3, j4, j5, j6), as ints and Fractions. It shrinks towards 0.

    Raises
    ------
    InputError
        On drawing, if `max_j` is not one of 0, 1/2, 1, 3/2...

    Examples
    --------
    >>> from hypothesis import given, settings
    >>> from oracle.laws.coefficients_strategies import wigner_6j_arguments
    >>> @settings(max_examples=5, deadline=None, derandomize=True)
    ... @given(wigner_6j_arguments(3))
    ... def test_columns(arguments):
    ...     a, b, c, d, e, f = arguments
    ...     assert oracle.wigner_6j(*arguments) == oracle.wigner_6j(b, a, c, e, d, f)
    >>> test_columns()
    """
    upper = _triad(draw, max_j)
    return _halved(*upper, *_opposite(draw, max_j, *upper))


@st.composite
def wigner_6j_pairs(draw: DrawFn, max_j: HalfInteger = 10) -> tuple[Half, ...]:
    """The common upper row of two 6j symbols, and then the lower row of each."""
    upper = _triad(draw, max_j)
    return _halved(*upper, *_opposite(draw, max_j, *upper), *_opposite(draw, max_j, *upper))


@st.composite
def wigner_9j_arguments(draw: DrawFn, max_j: HalfInteger = 5) -> tuple[Half, ...]:
    """Draw arguments of a 9j symbol for which every row and every column is a triangle.

    Parameters
    ----------
    max_j : int, Fraction or str
        The largest j.

    Returns
    -------
    SearchStrategy[tuple]
        The nine j, row by row, as ints and Fractions. It shrinks towards 0.

    Raises
    ------
    InputError
        On drawing, if `max_j` is not one of 0, 1/2, 1, 3/2...

    Examples
    --------
    >>> from hypothesis import given, settings
    >>> from oracle.laws.coefficients_strategies import wigner_9j_arguments
    >>> @settings(max_examples=5, deadline=None, derandomize=True)
    ... @given(wigner_9j_arguments(3))
    ... def test_transposed(arguments):
    ...     columns = arguments[::3] + arguments[1::3] + arguments[2::3]
    ...     assert oracle.wigner_9j(*arguments) == oracle.wigner_9j(*columns)
    >>> test_transposed()
    """
    # Recouples three times about one auxiliary x, as the sum over 6j symbols does.
    a, d, g = _triad(draw, max_j)
    h, i, x = _opposite(draw, max_j, a, d, g)
    b = _spin(draw, max_j)
    f = _coupled(draw, max_j, (b, x))
    e, c = _coupled(draw, max_j, (b, h), (d, f)), _coupled(draw, max_j, (a, b), (f, i))
    return _halved(a, b, c, d, e, f, g, h, i)


@st.composite
def gaunt_arguments(draw: DrawFn, max_j: int = 10) -> tuple[int, ...]:
    """Draw arguments of a Gaunt coefficient: as for a 3j symbol, with whole l of even sum.

    Parameters
    ----------
    max_j : int
        The largest degree l.

    Returns
    -------
    SearchStrategy[tuple]
        (l1, l2, l3, m1, m2, m3), as ints. It shrinks towards 0.

    Examples
    --------
    >>> from hypothesis import given, settings
    >>> from oracle.laws.coefficients_strategies import gaunt_arguments
    >>> @settings(max_examples=5, deadline=None, derandomize=True)
    ... @given(gaunt_arguments(3))
    ... def test_mirrored(arguments):
    ...     mirrored = *arguments[:3], *(-m for m in arguments[3:])
    ...     assert oracle.gaunt(*arguments) == oracle.gaunt(*mirrored)
    >>> test_mirrored()
    """
    l1, l2 = draw(st.integers(0, max_j)), draw(st.integers(0, max_j))
    l3 = _from_range(draw, abs(l1 - l2), min(l1 + l2, max_j))
    m1 = draw(st.integers(-l1, l1))
    m2 = draw(st.integers(max(-l2, -l3 - m1), min(l2, l3 - m1)))
    return l1, l2, l3, m1, m2, -m1 - m2


@st.composite
def rotation_indices(draw: DrawFn, max_j: HalfInteger = 10) -> tuple[Half, ...]:
    """(j, m1, m2)."""
    two_j = _spin(draw, max_j)
    return _halved(two_j, _projection(draw, two_j), _projection(draw, two_j))


@st.composite
def harmonic_indices(draw: DrawFn, max_j: int = 10) -> tuple[int, int]:
    """(l, m)."""
    l = draw(st.integers(0, max_j))
    return l, draw(st.integers(-l, l))
