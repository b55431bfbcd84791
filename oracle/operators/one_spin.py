"""The matrices of one spin with `size` = 2J + 1 states. Rows run from m = J down to m = -J."""

from functools import lru_cache

from gmpy2 import mpq

from oracle.exact.combinations import Element, Expansion
from oracle.exact.scalar import ONE, I, Scalar, from_rational, sqrt
from oracle.operators.matrices import Matrix

COMPONENTS = ("x", "y", "z", "+", "-", "alpha", "beta")


def ladder_square(size: int, row: int) -> int:
    """The square of the entry (row, row + 1) of I+."""
    return (row + 1) * (size - 1 - row)


@lru_cache(maxsize=256)
def spin_matrix(size: int, component: str) -> Matrix:
    """One of COMPONENTS; alpha and beta project on m = J and on m = -J."""
    if component == "z":
        diagonal = (from_rational(mpq(size - 1 - 2 * row, 2)) for row in range(size))
        return Matrix.of(size, (((row, row), m) for row, m in enumerate(diagonal)))
    if component in ("alpha", "beta"):
        row = 0 if component == "alpha" else size - 1
        return Matrix(size, {(row, row): ONE})
    raising = Matrix(size, {(r, r + 1): sqrt(ladder_square(size, r)) for r in range(size - 1)})
    lowering = raising.adjoint()
    return {
        "+": raising,
        "-": lowering,
        "x": (raising + lowering) * (ONE / 2),
        "y": (raising - lowering) * (-I / 2),
    }[component]


def basis_matrix(size: int, row: int, column: int) -> Matrix:
    """The traceless basis in which operators are stored: E_rc, or E_rr minus the last of those."""
    if row != column:
        return Matrix(size, {(row, column): ONE})
    return Matrix(size, {(row, row): ONE, (size - 1, size - 1): -ONE})


def in_basis(matrix: Matrix) -> Expansion:
    mean = matrix.trace() / matrix.size
    traceless = matrix - Matrix.identity(matrix.size) * mean if mean else matrix
    last = (matrix.size - 1, matrix.size - 1)
    expansion: list[tuple[Element, Scalar]] = [(None, mean)] if mean else []
    return expansion + [item for item in traceless.entries.items() if item[0] != last]
