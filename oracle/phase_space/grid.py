"""The Wigner function of one spin on a grid, in doubles, with a bound on the error.

W(theta, phi) = tr(A R K R^+), where K is the kernel at the north pole, which is diagonal, and R
is the rotation to (theta, phi). K and the eigenvectors of Jx come from integers, and are rounded
once; the rest is products of nearly orthogonal matrices, so no digits are lost as J grows.

The bound, to first order in u = 2^-53, with n = 2J + 1, k = max |K| and Frobenius norms:

- a phase has an error below 15 u, if the library's sine and cosine are within 4 ulp;
- an entry of d(theta) is a sum over two unit rows of eigenvectors, each entry within 2 u, times
  factors of at most sqrt(2) that are within 24 u: its error is below (1.5 n + 32) u;
- so d K d^T is off by less than 2 k n (1.5 n + 32) u from d, and k n (n + 2) u from its own sums;
- the sums over A add (4.3 n + 20) u times |A| |K|, and |K| <= k sqrt(n).

By Cauchy-Schwarz the error of W is below n (5 n + 100) k |A| u, with room for the higher orders.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from flint import arb, fmpz, fmpz_poly
from numpy.typing import ArrayLike, NDArray

from oracle.bounds import require_within
from oracle.errors import InputError, InputTypeError
from oracle.exact.enclosures import working_precision

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]


@dataclass(frozen=True, eq=False)
class WignerGrid:
    """`values[i, k]` is within `error` of W(theta[i], phi[k]). The values are complex."""

    values: Complexes
    error: float


def wigner_grid(matrix: ArrayLike, theta: ArrayLike, phi: ArrayLike) -> WignerGrid:
    """The Wigner function of one spin's operator at every pair of a `theta` and a `phi`.

    `matrix` is a square array or a Qobj, in the basis m = J, ..., -J; theta is polar. The entries
    and angles count as the doubles that they are.

    >>> grid = wigner_grid([[0.5, 0], [0, -0.5]], [0.0], [0.0, 1.0])  # Iz at the north pole
    >>> bool(abs(grid.values - math.sqrt(3 / (8 * math.pi))).max() <= grid.error < 1e-13)
    True
    """
    entries = square_matrix(matrix)
    polar, azimuthal = _angles(theta, "theta"), _angles(phi, "phi")
    n = len(entries)
    size = max(len(polar), 2 * n) * max(len(azimuthal), 2 * n)
    require_within("grid_points", size, "the size of the grid")

    # Scaling by a power of two is exact, and keeps every sum clear of overflow and underflow.
    parts = entries.view(np.float64)
    exponent = math.frexp(np.abs(parts).max())[1]
    scaled = np.ldexp(parts, -exponent).view(np.complex128)
    with np.errstate(over="ignore", invalid="ignore"):
        values = _fourier_coefficients(scaled, polar) @ _phases(azimuthal, np.arange(1.0 - n, n)).T
        values = np.ldexp(values.view(np.float64), exponent).view(np.complex128)
    if not np.isfinite(values).all():
        raise InputError("the matrix or the angles are too large for a result in doubles")
    bound = n * (5 * n + 100) * np.abs(_polar_kernel(n)).max() * np.linalg.norm(scaled)
    return WignerGrid(values, math.ldexp(bound, exponent - 53) + 2 * math.ulp(0))


def _numbers(value: Any, kind: type, name: str) -> NDArray[Any]:
    try:
        given = np.asarray(value)
        if given.dtype.kind not in ("iufcO" if kind is complex else "iufO"):
            raise TypeError
        array: NDArray[Any] = np.array(given, dtype=kind, order="C")
    except (TypeError, ValueError, OverflowError):
        which = "numbers" if kind is complex else "real numbers"
        raise InputTypeError(f"{name} must be an array of {which}") from None
    if not np.isfinite(array).all():
        raise InputError(f"{name} holds NaN or an infinity")
    return array


def square_matrix(matrix: Any) -> Complexes:
    require_within("dimension", max(getattr(matrix, "shape", ()), default=0), "the dimension")
    if len(getattr(matrix, "dims", [[1]])[0]) > 1:
        raise InputError("the grid is for one spin, and this Qobj has several")
    entries = _numbers(matrix.full() if hasattr(matrix, "full") else matrix, complex, "matrix")
    if entries.ndim != 2 or entries.shape[0] != entries.shape[1] or not entries.size:
        raise InputError(
            f"matrix must be square, but has the shape {entries.shape}; "
            "for a state vector v, pass numpy.outer(v, v.conj())"
        )
    require_within("dimension", len(entries), "the dimension")
    return entries


def _angles(angles: ArrayLike, name: str) -> Reals:
    array = _numbers(angles, float, name)
    if array.ndim > 1:
        raise InputError(f"{name} must be a list of angles, but has the shape {array.shape}")
    return array.reshape(-1)


def _fourier_coefficients(entries: Complexes, polar: Reals) -> Complexes:
    """For each theta, the coefficient of exp(i q phi) for q = -2J, ..., 2J."""
    n = len(entries)
    kernel, eigenvectors = _polar_kernel(n), _jx_eigenvectors(n)
    offsets = np.subtract.outer(np.arange(n), np.arange(n))
    diagonals = (n - 1 - offsets).ravel()
    # cos(theta Jx) fills the even diagonals and sin(theta Jx) the odd; signs turn x into y.
    signs = np.where(offsets % 4 < 2, 1.0, -1.0)
    coefficients = np.empty((len(polar), 2 * n - 1), complex)
    for row, phase in zip(coefficients, _phases(polar, (n - 1) / 2 - np.arange(n)), strict=True):
        d = signs * ((eigenvectors * (phase.real + phase.imag)) @ eigenvectors.T)
        rotated = (d * kernel) @ d.T
        row.real = np.bincount(diagonals, (entries.real * rotated).ravel())
        row.imag = np.bincount(diagonals, (entries.imag * rotated).ravel())
    return coefficients


def _phases(angles: Reals, multiples: NDArray[Any]) -> Complexes:
    """exp(i m angle). Each half of an angle's bits times m is exact, however large the angle."""
    mantissas, exponents = np.frexp(angles)
    high = np.ldexp(np.round(np.ldexp(mantissas, 26)), exponents - 26)
    first, second = (np.exp(1j * np.outer(part, multiples)) for part in (high, angles - high))
    return np.asarray(first * second, complex)


@lru_cache(maxsize=8)
def _polar_kernel(n: int) -> Reals:
    """The sum over j of Y_j0(0) T_j0, whose diagonal is a discrete Chebyshev polynomial in m."""
    with working_precision(128):
        weights = [
            (2 * j + 1) / (4 * arb.pi() * fmpz(math.perm(n + j, 2 * j + 1))).sqrt()
            for j in range(n)
        ]
        kernel = []
        for two_m in range(n - 1, -n, -2):
            total, previous, current = arb(0), fmpz(0), fmpz(1)
            for j, weight in enumerate(weights):
                total += weight * current
                following = (2 * j + 1) * two_m * current - j * (n * n - j * j) * previous
                previous, current = current, following // (j + 1)
            kernel.append(float(total))
    return np.array(kernel)


@lru_cache(maxsize=8)
def _jx_eigenvectors(n: int) -> Reals:
    """Column b has eigenvalue J - b, and is (1 + z)^(2J - b) (1 - z)^b in the normalised basis."""
    binomials = [math.comb(n - 1, a) for a in range(n)]
    polynomial = fmpz_poly([1, 1]) ** (n - 1)
    columns = []
    for b in range(n):
        counts = zip(map(int, polynomial.coeffs()), binomials, strict=True)
        columns.append(
            [
                math.sqrt(count**2 * binomials[b] / (binomial << (n - 1))) * (-1) ** (count < 0)
                for count, binomial in counts
            ]
        )
        polynomial = polynomial * fmpz_poly([1, -1]) // fmpz_poly([1, 1])
    return np.array(columns).T
