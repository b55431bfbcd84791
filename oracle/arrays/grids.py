"""Correctly rounded Wigner and Husimi functions of one spin, on a grid.

Both are sums of tr(T_lm^+ A) Y_lm with a weight on each rank l. The sums run in balls, at a
precision that doubles until every rounding is certain. That ends: an exact 0 is certain once its
ball is below the smallest double, and what cannot be told from a tie is rounded as one.
"""

from collections.abc import Callable, Iterator
from math import isnan, perm
from operator import mul
from typing import Any

import numpy as np
from flint import arb, arb_mat, arb_poly
from numpy.typing import ArrayLike, NDArray

from oracle.arrays.broadcasting import Complexes, Reals
from oracle.arrays.factors import harmonic_norm
from oracle.arrays.rounding import PRODUCT_BITS, nearest
from oracle.bounds import require_within
from oracle.coupling.arguments import doubled_arguments
from oracle.coupling.ball_families import scaled_legendre
from oracle.errors import InputError, OracleError
from oracle.exact.argument_types import HalfInteger
from oracle.exact.enclosures import double_within, refine
from oracle.exact.half_integers import half_text, halved
from oracle.exact.number import Number
from oracle.exact.scalar import as_scalar
from oracle.operators.certified import certified
from oracle.operators.certified_sum import (
    DEFAULT_DIGITS,
    CertifiedSum,
    StandsForOperator,
)
from oracle.operators.internal import ball_entries, traits_of
from oracle.operators.linear import SystemSum
from oracle.operators.system import SpinSystem
from oracle.phase_space.grid import square_matrix

# Of the rank l, for a matrix of n rows: (n, l).
_Weight = Callable[[int, int], arb]
# The real and the imaginary part of a matrix, in doubles or in balls of the working precision.
_Parts = Callable[[], tuple[NDArray[Any], NDArray[Any]]]
# A ball takes far more memory than its double.
_ROWS_AT_ONCE = 64


def wigner_function_grid(
    J: HalfInteger, matrix: ArrayLike | StandsForOperator, thetas: ArrayLike, phis: ArrayLike
) -> Complexes:
    """The Wigner function of one spin's operator at every pair of a theta and a phi.

    W = sum over l and m of tr(T_lm^+ A) Y_lm(theta, phi), as for `oracle.wigner`.
    `oracle.wigner_grid` is far faster, and gives a bound on the error in place of correct rounding.

    Parameters
    ----------
    J : number or str
        The spin: a multiple of 1/2 that is not negative.
    matrix : array_like
        The operator A: 2J + 1 rows and columns, from m = J down to -J. It need not be Hermitian.
        Our own operators, functions and kets are taken as they are; other entries must be doubles.
    thetas, phis : array_like
        Lists of polar angles and of azimuths, in radians.

    Returns
    -------
    numpy.ndarray of complex
        The correctly rounded values, in the shape (len(thetas), len(phis)). For a Hermitian matrix
        the imaginary parts are exactly 0.

    Raises
    ------
    InputError
        If the matrix has the wrong shape, or an entry or an angle is not a finite double.
    LimitError
        If the matrix exceeds the limit `dimension`, or the grid the limit `grid_points`.

    Examples
    --------
    >>> oracle.arrays.wigner_function_grid(0.5, [[0, 1], [1, 0]], [0.0, 1.0], [0.0]).real
    array([[0.       ],
           [0.5814466]])
    """
    return _grid(lambda n, l: arb(1), J, matrix, thetas, phis)


def husimi_function_grid(
    J: HalfInteger, matrix: ArrayLike | StandsForOperator, thetas: ArrayLike, phis: ArrayLike
) -> Complexes:
    """The Husimi function of one spin's operator at every pair of a theta and a phi.

    Q = <theta, phi| A |theta, phi> for the ket of `oracle.coherent_state`, with no further factor.

    Parameters
    ----------
    J : number or str
        The spin: a multiple of 1/2 that is not negative.
    matrix : array_like
        The operator A: 2J + 1 rows and columns, from m = J down to -J. It need not be Hermitian.
        Our own operators, functions and kets are taken as they are; other entries must be doubles.
    thetas, phis : array_like
        Lists of polar angles and of azimuths, in radians.

    Returns
    -------
    numpy.ndarray of complex
        The correctly rounded values, in the shape (len(thetas), len(phis)). For a Hermitian matrix
        the imaginary parts are exactly 0.

    Raises
    ------
    InputError
        If the matrix has the wrong shape, or an entry or an angle is not a finite double.
    LimitError
        If the matrix exceeds the limit `dimension`, or the grid the limit `grid_points`.

    Examples
    --------
    >>> oracle.arrays.husimi_function_grid(0.5, [[1, 0], [0, 0]], [0.0, 1.0], [0.0]).real
    array([[1.        ],
           [0.77015115]])
    """
    return _grid(_husimi_weight, J, matrix, thetas, phis)


def _husimi_weight(n: int, l: int) -> arb:
    """sqrt(4 pi / n) <J J l 0 | J J>."""
    return (4 * arb.pi() * perm(n - 1, l) / perm(n + l, l + 1)).sqrt()


def _grid(weight: _Weight, J: HalfInteger, matrix: Any, thetas: Any, phis: Any) -> Complexes:
    [two_J] = doubled_arguments(("J",), J)
    entries = square_matrix(matrix)
    if not (is_ours := _is_ours(matrix)):
        _require_doubles(matrix.full() if hasattr(matrix, "full") else matrix, entries, "matrix")
    if len(entries) != two_J + 1:
        raise InputError(
            f"matrix must have {two_J + 1} rows for J = {half_text(two_J)}, but has {len(entries)}"
        )
    polar, azimuthal = _angles(thetas, "thetas"), _angles(phis, "phis")
    size = max(len(polar), 2 * two_J + 1) * max(len(azimuthal), 2 * two_J + 1)
    require_within("grid_points", size, "the size of the grid")
    parts, is_hermitian = (
        _in_balls(SpinSystem(halved(two_J)).from_matrix(matrix))
        if is_ours
        else (lambda: (entries.real, entries.imag), False)
    )

    def times_minus_i() -> tuple[NDArray[Any], NDArray[Any]]:
        real, imag = parts()
        return imag, -real

    grid = np.zeros((len(polar), len(azimuthal)), complex)
    grid.real = _real_part(weight, len(entries), parts, polar, azimuthal)
    if not is_hermitian:
        grid.imag = _real_part(weight, len(entries), times_minus_i, polar, azimuthal)
    grid += 0.0  # a zero has no sign
    return grid


def _is_ours(matrix: object) -> bool:
    if isinstance(matrix, SystemSum | CertifiedSum):
        return True
    is_plain = isinstance(matrix, np.ndarray) and matrix.dtype != object
    return not is_plain and any(isinstance(x, Number) for x in np.asarray(matrix, object).flat)


def _in_balls(operator: object) -> tuple[_Parts, bool]:
    """Its parts, and whether it is known to be Hermitian."""
    balls = certified(operator, DEFAULT_DIGITS)

    def parts() -> tuple[NDArray[Any], NDArray[Any]]:
        real, imag = np.zeros((2, balls.system.dimension, balls.system.dimension), object)
        for place, ball in ball_entries(balls)().items():
            real[place], imag[place] = ball.real, ball.imag
        return real, imag

    return parts, traits_of(balls).is_hermitian


def _angles(angles: Any, name: str) -> Reals:
    try:
        given = np.asarray(angles)
        array = given.astype(float) if given.dtype.kind in "iufO" else None
    except (TypeError, ValueError, OverflowError):
        array = None
    if array is None or array.ndim > 1 or not np.isfinite(array).all():
        raise InputError(f"{name} must be a list of finite real numbers")
    _require_doubles(angles, array, name)
    return array.reshape(-1)


def _require_doubles(given: Any, converted: NDArray[Any], name: str) -> None:
    """Rounding the input would leave the output correctly rounded for some other input."""
    if np.ma.is_masked(given):
        raise InputError(f"{name} has masked entries; fill or drop them first")
    if isinstance(given, np.ndarray) and given.dtype.char in "efdFD":
        return
    for exact, double in zip(np.asarray(given, object).flat, converted.flat, strict=True):
        try:
            is_double = type(exact) in (float, complex) or as_scalar(exact) == double
        except OracleError:
            is_double = False
        if not is_double:
            kind = "complex" if converted.dtype.kind == "c" else "float"
            raise InputError(
                f"{name} holds {exact}, which is no double; "
                f"to round it, pass numpy.array({name}, dtype={kind})"
            )


def _real_part(weight: _Weight, n: int, parts: _Parts, polar: Reals, azimuthal: Reals) -> Reals:
    """Of the function of a matrix with n rows."""
    values = np.full((len(polar), len(azimuthal)), np.nan)

    def attempt() -> Reals | None:
        doubtful = np.isnan(values)
        rows, columns = doubtful.any(axis=1), doubtful.any(axis=0)
        if doubtful.any():
            block = _rounded_sums(weight, *parts(), polar[rows], azimuthal[columns])
            values[doubtful] = block[doubtful[np.ix_(rows, columns)]]
        return None if np.isnan(values).any() else values

    # The recurrence over the rank costs about three bits a step.
    return refine(attempt, PRODUCT_BITS + 7 * n // 2, "the rounding of the grid")


def _rounded_sums(
    weight: _Weight, real: Reals, imag: Reals, polar: Reals, azimuthal: Reals
) -> Reals:
    n = len(real)
    rank_factors = [weight(n, l) * harmonic_norm(l) for l in range(n)]
    inverse_roots = [arb(k + 1).rgamma().sqrt() for k in range(2 * n)]
    sines_cosines = [arb(theta).sin_cos() for theta in polar.tolist()]
    amplitudes, waves = [], []
    for m in range(n):
        if not (diagonals := list(_diagonals(real, imag, m))):
            continue
        first = (inverse_roots[m] / inverse_roots[2 * m]) ** 2
        norms = [rank_factors[l] * inverse_roots[l - m] * inverse_roots[l + m] for l in range(m, n)]
        legendre = arb_mat([scaled_legendre(n - 1, m, cos) for _, cos in sines_cosines])
        sine_powers = [first * (sin / 2) ** m for sin, _ in sines_cosines]
        for wave, diagonal in diagonals:
            weighted = list(map(mul, _multipoles(n, m, diagonal), norms))
            sums = (legendre * arb_mat(n - m, 1, weighted)).entries()
            amplitudes.append(list(map(mul, sums, sine_powers)))
            waves.append([wave(arb(phi) * m) for phi in azimuthal.tolist()])
    block = np.zeros((len(polar), len(azimuthal)))
    if waves:
        right = arb_mat(waves)
        for start in range(0, len(polar), _ROWS_AT_ONCE):
            rows = slice(start, start + _ROWS_AT_ONCE)
            left = arb_mat([amplitude[rows] for amplitude in amplitudes]).transpose()
            block[rows].flat[:] = list(map(_double, (left * right).entries()))
    return block


def _double(ball: arb) -> float:
    """NaN while it is in doubt."""
    if isnan(double := nearest(ball)) and (tie := double_within(ball)) is not None:
        return tie
    return double


def _diagonals(
    real: Reals, imag: Reals, m: int
) -> Iterator[tuple[Callable[[arb], arb], list[arb]]]:
    """What the diagonals m and -m give to cos(m phi) and to sin(m phi), unless that is nothing."""
    halves = (
        (arb.cos, real.diagonal(m), real.diagonal(-m) if m else np.zeros(len(real))),
        (arb.sin, -imag.diagonal(m), imag.diagonal(-m)),
    )
    for wave, upper, lower in halves:
        sums = [arb(a) + b for a, b in zip(upper.tolist(), lower.tolist(), strict=True)]
        if not all(ball.is_zero() for ball in sums):
            yield wave, sums


def _multipoles(n: int, m: int, diagonal: list[arb]) -> list[arb]:
    """(-1)^m tr(T_lm^+ A) for l = m, ..., n - 1, from the mth diagonal above the main one.

    T_mm is a multiple of (-J+)^m, and (Jz T_lm + T_lm Jz) / 2 = a_(l+1) T_(l+1)m + a_l T_(l-1)m.
    The products of their entries with those of A are held as the coefficients of a polynomial, in
    which x d/dx multiplies each by its row and x = 1 adds them up.
    """
    squares = [arb(perm(row + m, m) * perm(n - 1 - row, m)) for row in range(n - m)]
    norm = sum(squares)
    here = arb_poly(
        [a * (square / norm).sqrt() for a, square in zip(diagonal, squares, strict=True)]
    )
    before, behind, middle = arb_poly([]), arb(0), arb(n - 1 - m) / 2
    multipoles = [here(1)]
    for l in range(m + 1, n):
        ahead = (arb((l * l - m * m) * (n * n - l * l)) / (4 * l * l - 1)).sqrt() / 2
        turned = here * middle - here.derivative().left_shift(1)
        before, here, behind = here, (turned - before * behind) * (1 / ahead), ahead
        multipoles.append(here(1))
    return multipoles
