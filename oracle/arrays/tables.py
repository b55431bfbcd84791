"""Correctly rounded tables: all harmonics up to a degree, whole rotation matrices and kets.

A table is rounded from families of balls. An entry that these leave in doubt is NaN until the exact
function settles it, as are all the entries at an angle that is no double.
"""

from collections.abc import Callable
from functools import partial
from math import isqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray

from oracle.arrays import filling
from oracle.arrays.broadcasting import Complexes, Numbers, Reals, broadcast, doubles
from oracle.arrays.rounding import PRODUCT_BITS
from oracle.coupling.arguments import doubled_arguments, require_whole
from oracle.coupling.harmonics import real_spherical_harmonic, spherical_harmonic
from oracle.coupling.legendre import associated_legendre
from oracle.coupling.rotation import require_rotation_size, wigner_D, wigner_d
from oracle.exact.argument_types import HalfInteger
from oracle.exact.enclosures import working_precision
from oracle.exact.half_integers import halved


def spherical_harmonic_table(l_max: HalfInteger, theta: Numbers, phi: Numbers) -> Complexes:
    """Every spherical harmonic Y_lm(theta, phi) with l up to `l_max`.

    They are those of `oracle.spherical_harmonic`: orthonormal, with the Condon-Shortley phase.

    Parameters
    ----------
    l_max : int
        The largest degree.
    theta, phi : array_like
        The polar angle and the azimuth, in radians.

    Returns
    -------
    numpy.ndarray of complex
        Correctly rounded. The last axis has the length (l_max + 1)^2, with (l, m) at the index l^2
        + l + m. Any axes before it are those of the broadcast angles.

    Raises
    ------
    InputError
        If l_max is negative or not whole, an angle is not a finite real number, or the shapes do
        not broadcast.
    LimitError
        If the size exceeds the limit `j_rotation`, or the result the limit `grid_points`.

    Examples
    --------
    >>> oracle.arrays.spherical_harmonic_table(1, 1.0, 0.0).real
    array([ 0.28209479,  0.2907233 ,  0.26399306, -0.2907233 ])
    """
    last = _last_degree(l_max)
    return _tabulate(
        partial(filling.harmonics, last),
        lambda index, *angles: spherical_harmonic(*_degree_and_order(index), *angles),
        complex,
        ((last + 1) ** 2,),
        theta=theta,
        phi=phi,
    )


def real_spherical_harmonic_table(l_max: HalfInteger, theta: Numbers, phi: Numbers) -> Reals:
    """Every real spherical harmonic with l up to `l_max`.

    They are those of `oracle.real_spherical_harmonic`: for l = 1, multiples of y, z and x.

    Parameters
    ----------
    l_max : int
        The largest degree.
    theta, phi : array_like
        The polar angle and the azimuth, in radians.

    Returns
    -------
    numpy.ndarray of float
        Correctly rounded. The last axis has the length (l_max + 1)^2, with (l, m) at the index l^2
        + l + m. Any axes before it are those of the broadcast angles.

    Raises
    ------
    InputError
        If l_max is negative or not whole, an angle is not a finite real number, or the shapes do
        not broadcast.
    LimitError
        If the size exceeds the limit `j_rotation`, or the result the limit `grid_points`.

    Examples
    --------
    >>> oracle.arrays.real_spherical_harmonic_table(1, 1.0, 0.0)
    array([0.28209479, 0.        , 0.26399306, 0.41114484])
    """
    last = _last_degree(l_max)
    return _tabulate(
        partial(filling.real_harmonics, last),
        lambda index, *angles: real_spherical_harmonic(*_degree_and_order(index), *angles),
        float,
        ((last + 1) ** 2,),
        theta=theta,
        phi=phi,
    )


def associated_legendre_table(l_max: HalfInteger, x: Numbers) -> Reals:
    """Every associated Legendre function P_l^m(x) with 0 <= m <= l <= `l_max`.

    They are those of `oracle.associated_legendre`: not normalised, with the Condon-Shortley phase.
    A value beyond the largest double rounds to an infinity.

    Parameters
    ----------
    l_max : int
        The largest degree.
    x : array_like
        The cosine of the polar angle, from -1 to 1.

    Returns
    -------
    numpy.ndarray of float
        Correctly rounded. The last axis has (l, m) at the index l (l + 1) / 2 + m. Any axes before
        it are those of x.

    Raises
    ------
    InputError
        If l_max is negative or not whole, or x is not a real number from -1 to 1.
    LimitError
        If the size exceeds the limit `j_rotation`, or the result the limit `grid_points`.

    Examples
    --------
    >>> oracle.arrays.associated_legendre_table(2, 0.0)
    array([ 1. ,  0. , -1. , -0.5,  0. ,  3. ])
    """
    last = _last_degree(l_max)

    def entry(index: int, cosine: Any) -> Any:
        l = (isqrt(8 * index + 1) - 1) // 2
        return associated_legendre(l, index - l * (l + 1) // 2, cosine)

    length = (last + 1) * (last + 2) // 2
    return _tabulate(partial(filling.legendre_functions, last), entry, float, (length,), x=x)


def wigner_d_matrix(j: HalfInteger, beta: Numbers) -> Reals:
    """The matrix of exp(-i beta Jy), whose entries are `oracle.wigner_d(j, m1, m2, beta)`.

    Parameters
    ----------
    j : number or str
        One angular momentum: a multiple of 1/2 that is not negative.
    beta : array_like
        The angle of rotation about y, in radians.

    Returns
    -------
    numpy.ndarray of float
        Correctly rounded. The last two axes are m1 and m2, each from j down to -j. Any axes before
        them are those of the angle.

    Raises
    ------
    InputError
        If j is negative or no multiple of 1/2, or an angle is not a finite real number.
    LimitError
        If the size exceeds the limit `j_rotation`, or the result the limit `grid_points`.

    Examples
    --------
    >>> oracle.arrays.wigner_d_matrix(0.5, 1.0)
    array([[ 0.87758256, -0.47942554],
           [ 0.47942554,  0.87758256]])
    """
    two_j = _doubled_size("j", j)
    entry, shape = partial(_matrix_entry, wigner_d, two_j), (two_j + 1, two_j + 1)
    return _tabulate(partial(filling.d_matrix, two_j), entry, float, shape, beta=beta)


def wigner_D_matrix(j: HalfInteger, alpha: Numbers, beta: Numbers, gamma: Numbers) -> Complexes:
    """The matrix of exp(-i alpha Jz) exp(-i beta Jy) exp(-i gamma Jz).

    Its entries are `oracle.wigner_D(j, m1, m2, alpha, beta, gamma)`.

    Parameters
    ----------
    j : number or str
        One angular momentum: a multiple of 1/2 that is not negative.
    alpha, beta, gamma : array_like
        The Euler angles, in radians, of an active z-y-z rotation.

    Returns
    -------
    numpy.ndarray of complex
        Correctly rounded. The last two axes are m1 and m2, each from j down to -j. Any axes before
        them are those of the broadcast angles.

    Raises
    ------
    InputError
        If j is negative or no multiple of 1/2, an angle is not a finite real number, or the shapes
        do not broadcast.
    LimitError
        If the size exceeds the limit `j_rotation`, or the result the limit `grid_points`.

    Examples
    --------
    >>> oracle.arrays.wigner_D_matrix(0.5, 1.0, 0.0, 0.0).diagonal()
    array([0.87758256-0.47942554j, 0.87758256+0.47942554j])
    """
    two_j = _doubled_size("j", j)
    entry, shape = partial(_matrix_entry, wigner_D, two_j), (two_j + 1, two_j + 1)
    return _tabulate(
        partial(filling.D_matrix, two_j), entry, complex, shape, alpha=alpha, beta=beta, gamma=gamma
    )


def coherent_state(J: HalfInteger, theta: Numbers, phi: Numbers) -> Complexes:
    """The kets exp(-i phi Jz) exp(-i theta Jy) |J J>, as `oracle.coherent_state` defines them.

    Parameters
    ----------
    J : number or str
        One angular momentum: a multiple of 1/2 that is not negative.
    theta, phi : array_like
        The polar angle and the azimuth, in radians.

    Returns
    -------
    numpy.ndarray of complex
        Correctly rounded. The last axis is m, from J down to -J. Any axes before it are those of
        the broadcast angles.

    Raises
    ------
    InputError
        If J is negative or no multiple of 1/2, an angle is not a finite real number, or the shapes
        do not broadcast.
    LimitError
        If the size exceeds the limit `j_rotation`, or the result the limit `grid_points`.

    Examples
    --------
    >>> oracle.arrays.coherent_state(0.5, [0.0, 1.0], 0.0).real
    array([[1.        , 0.        ],
           [0.87758256, 0.47942554]])
    """
    two_J = _doubled_size("J", J)

    def entry(row: int, polar: Any, azimuth: Any) -> Any:
        return _matrix_entry(wigner_D, two_J, row, 0, azimuth, polar, 0)

    return _tabulate(
        partial(filling.ket, two_J), entry, complex, (two_J + 1,), theta=theta, phi=phi
    )


def _doubled_size(name: str, value: HalfInteger) -> int:
    [twice] = doubled_arguments((name,), value)
    require_rotation_size(twice)
    return twice


def _last_degree(l_max: HalfInteger) -> int:
    twice = _doubled_size("l_max", l_max)
    require_whole(l_max=twice)
    return twice // 2


def _degree_and_order(index: int) -> tuple[int, int]:
    l = isqrt(index)
    return l, index - l * (l + 1)


def _matrix_entry(
    element: Callable[..., Any], two_j: int, row: int, column: int, *angles: Any
) -> Any:
    return element(halved(two_j), halved(two_j - 2 * row), halved(two_j - 2 * column), *angles)


def _tabulate(
    fill: Callable[..., None],
    entry: Callable[..., Any],
    kind: type,
    shape: tuple[int, ...],
    **reals: Numbers,
) -> NDArray[Any]:
    """`fill(table, *doubles)` writes what is certain, and `entry(*index, *reals)` is the rest."""

    def one_table(*values: Any) -> NDArray[Any]:
        table: NDArray[Any] = np.full(shape, np.nan, kind)
        if exact := doubles(**dict(zip(reals, values, strict=True))):
            with working_precision(PRODUCT_BITS):
                fill(table, *exact)
        for index in np.argwhere(np.isnan(table)).tolist():
            table[tuple(index)] = kind(entry(*index, *values))
        return table

    return broadcast(one_table, kind, shape, **reals)
