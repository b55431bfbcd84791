"""The rule by which a matrix of floats counts as Hermitian, or as a state.

Floats are taken exactly, and so is their rounding error. A defect is put down to rounding if it is
at most 16 n 2^-53 of the whole, where n is the dimension, or 1024 if that is less.
"""

from collections.abc import Iterable

from flint import acb, arb

from oracle.exact.enclosures import working_precision
from oracle.exact.kept import euclidean_norm
from oracle.operators.given import Doubles, GivenMatrix

NOT_HERMITIAN = (
    "the Hamiltonian is not Hermitian, even to within rounding, so it generates no unitary "
    "evolution; its Hermitian part is (H + H.adjoint())/2"
)
BITS_OF_THE_RULE = 128


def allowance(dimension: int) -> float:
    return 16 * min(dimension, 1024) * 2.0**-53


def is_rounding(defect: Iterable[acb], whole: Iterable[acb], dimension: int) -> bool:
    return bool(euclidean_norm(defect) <= arb(allowance(dimension)) * euclidean_norm(whole))


def are_nearly_hermitian(entries: dict[tuple[int, int], acb], dimension: int) -> bool:
    places = entries.keys() | {(column, row) for row, column in entries}
    zero = acb(0)
    defect = (entries.get((r, c), zero) - entries.get((c, r), zero).conjugate() for r, c in places)
    return is_rounding(defect, entries.values(), dimension)


def is_nearly_hermitian(matrix: GivenMatrix) -> bool:
    """Whether |A - A^dagger| is within the allowance of |A|, in the Frobenius norm."""
    if matrix.is_hermitian():
        return True
    if isinstance(matrix, Doubles) and not matrix.factor.imag:
        from numpy.linalg import norm

        array = matrix.array / abs(matrix.array).max()
        return bool(norm(array - array.conj().T) <= allowance(matrix.size) * norm(array))
    with working_precision(BITS_OF_THE_RULE):
        rows = matrix.ball_rows()
        entries = {(r, c): z for r, *row in rows for c, z in zip(*row, strict=True)}
        return are_nearly_hermitian(entries, matrix.size)
