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

By Cauchy-Schwarz the error of W is below n (5 n + 100) k |A| u, with room for the higher orders
and for the rounding of |v><v| when a ket is given.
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
from oracle.exact.enclosures import refine
from oracle.exact.long_work import announce, announced
from oracle.operators.certified_sum import StandsForOperator, operator_of
from oracle.operators.reading import MatrixLike, qobj_sizes

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]


@dataclass(frozen=True, eq=False)
class WignerGrid:
    """`values[i, k]` is within `error` of W(theta[i], phi[k]). The values are complex.

    Examples
    --------
    >>> oracle.wigner_grid([[1, 0], [0, 0]], [0.0, 1.0, 2.0], [0.0]).values.shape
    (3, 1)
    """

    values: Complexes
    error: float


def wigner_grid(
    matrix: MatrixLike | ArrayLike | StandsForOperator, theta: ArrayLike, phi: ArrayLike
) -> WignerGrid:
    """Return the Wigner function of one spin at every pair of a `theta` and a `phi`, in doubles.

    The entries and angles count as the doubles that they are. With n = 2J + 1, every value is
    within n (5n + 100) k |A| 2^-53 of the truth, where |A| is the Frobenius norm and k, about
    sqrt(n / pi), is the kernel's largest eigenvalue in modulus.

    Parameters
    ----------
    matrix : array_like
        A square array, SciPy sparse matrix or `Qobj`, in the basis m = J, ..., -J; or a ket, which
        stands for its projector; or any of our operators or functions of one spin, exact or
        certified, whose matrix is rounded to doubles.
    theta, phi : array_like
        The polar angles and the azimuths.

    Returns
    -------
    WignerGrid
        Its `values[i, k]` belongs to theta[i] and phi[k], and its `error` is the bound above.

    Raises
    ------
    InputError
        If the matrix is not of one spin, or a number is not finite.
    LimitError
        Past the limit `dimension`, `grid_points` or `evolution_work`.

    Examples
    --------
    >>> import math
    >>> grid = oracle.wigner_grid([[0.5, 0], [0, -0.5]], [0.0], [0.0, 1.0])  # Iz at the north pole
    >>> bool(abs(grid.values - math.sqrt(3 / (8 * math.pi))).max() <= grid.error < 1e-13)
    True
    """
    entries = square_matrix(matrix)
    polar, azimuthal = _angles(theta, "theta"), _angles(phi, "phi")
    n = len(entries)
    size = max(len(polar), 2 * n) * max(len(azimuthal), 2 * n)
    require_within("grid_points", size, "the size of the grid")
    require_within("evolution_work", len(polar) * n**3 // 5000, "the work of this grid")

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
    matrix = operator_of(matrix)
    require_within("dimension", max(getattr(matrix, "shape", ()), default=0), "the dimension")
    matrix = matrix.dag() if getattr(matrix, "isbra", False) else matrix
    if len(qobj_sizes(matrix)) > 1 or len(getattr(matrix, "system", ())) > 1:
        raise InputError("the grid is for one spin, and this operator has several")
    for method in ("full", "toarray"):
        matrix = getattr(matrix, method)() if hasattr(matrix, method) else matrix
    entries = _numbers(matrix, complex, "matrix")
    require_within("dimension", max(entries.shape, default=0), "the dimension")
    if entries.ndim and entries.size > 1 and entries.shape[1:] in ((), (1,)):
        if entries.any() and not 1e-140 < np.abs(entries).max() < 1e140:
            raise InputError("the ket is too large or too small for its projector in doubles")
        entries = np.outer(entries, entries.conj())
    if entries.ndim != 2 or entries.shape[0] != entries.shape[1] or not entries.size:
        raise InputError(f"matrix must be square, or a ket, but has the shape {entries.shape}")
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
    phases = _phases(polar, (n - 1) / 2 - np.arange(n))
    for done, (row, phase) in enumerate(zip(coefficients, phases, strict=True)):
        announce(done, len(polar), "polar angles")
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

    def attempt() -> Reals | None:
        weights = [
            (2 * j + 1) / (4 * arb.pi() * fmpz(math.perm(n + j, 2 * j + 1))).sqrt()
            for j in range(n)
        ]
        kernel = []
        for two_m in announced(range(n - 1, -n, -2), "entries of the kernel"):
            total, previous, current = arb(0), fmpz(0), fmpz(1)
            for j, weight in enumerate(weights):
                total += weight * current
                following = (2 * j + 1) * two_m * current - j * (n * n - j * j) * previous
                previous, current = current, following // (j + 1)
            kernel.append(total)
        # Arb's precision is the whole process's, and another thread may have lowered it meanwhile.
        doubles = np.array(list(map(float, kernel)))
        allowed = math.ldexp(np.abs(doubles).max(), -70)
        return doubles if all(ball.rad() < allowed for ball in kernel) else None

    return refine(attempt, 128, "the kernel")


@lru_cache(maxsize=8)
def _jx_eigenvectors(n: int) -> Reals:
    """Column b has eigenvalue J - b, and is (1 + z)^(2J - b) (1 - z)^b in the normalised basis."""
    binomials = [math.comb(n - 1, a) for a in range(n)]
    polynomial = fmpz_poly([1, 1]) ** (n - 1)
    columns = []
    for b in announced(range(n), "eigenvectors"):
        counts = zip(map(int, polynomial.coeffs()), binomials, strict=True)
        columns.append(
            [
                math.sqrt(count**2 * binomials[b] / (binomial << (n - 1))) * (-1) ** (count < 0)
                for count, binomial in counts
            ]
        )
        polynomial = polynomial * fmpz_poly([1, -1]) // fmpz_poly([1, 1])
    return np.array(columns).T
