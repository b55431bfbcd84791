"""Matrices and kets as users hold them: lists, NumPy, SciPy, SymPy and QuTiP."""

import math
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias, TypeVar

from oracle.bounds import require_within
from oracle.errors import InputError, InputTypeError
from oracle.exact.argument_types import ComplexNumber
from oracle.exact.ball import Ball, as_number
from oracle.exact.scalar import Scalar
from oracle.operators.given import Doubles, ExactEntries, GivenMatrix, OuterProduct
from oracle.operators.matrices import Matrix


class Shaped(Protocol):
    """A NumPy array, a SciPy sparse matrix, a SymPy matrix or a QuTiP `Qobj`."""

    @property
    def shape(self) -> tuple[int, ...]: ...


MatrixLike: TypeAlias = Shaped | Sequence[Sequence[ComplexNumber]] | Sequence[ComplexNumber]

_KINDS = "a list of rows, a 2-D array, a SciPy sparse matrix, a SymPy Matrix, a Qobj or a ket"

Place = TypeVar("Place")


@dataclass(frozen=True)
class Inexact:
    """The entries of a matrix by (row, column), or of a ket by row. Some of them are balls."""

    numbers: dict[Any, Scalar | Ball]
    is_ket: bool


def _require_shape(shape: Sequence[object], dimension: int, owner: object) -> None:
    if tuple(shape) not in ((dimension, dimension), (dimension, 1), (dimension,)):
        found = f"{shape[0]} numbers" if len(shape) == 1 else " x ".join(map(str, shape))
        raise InputError(
            f"{owner} needs a {dimension} x {dimension} matrix, not {found} "
            f"(or a ket: a list or column of {dimension} numbers)"
        )
    if tuple(shape) == (dimension, dimension):
        require_within("dimension", dimension, "the dimension of the matrix")


def qobj_sizes(matrix: Any) -> list[int]:
    """The sizes of the spins that a QuTiP operator, ket or bra names. Other objects name none."""
    if not isinstance(sides := getattr(matrix, "dims", None), list):  # xarray's is a tuple
        return []
    kind = getattr(matrix, "type", None)
    if kind in ("super", "operator-ket", "operator-bra"):
        raise InputError(
            f"this Qobj has the type {kind!r}: it belongs to Liouville space, and is no operator "
            "or ket of spins (qutip.vector_to_operator turns an operator-ket back)"
        )
    rows, columns = sides
    if min(map(len, sides)) > 1 and min(map(math.prod, sides)) > 1 and rows != columns:
        raise InputError(f"the Qobj has dims {sides}: its rows and columns are for other spins")
    return list(max(sides, key=lambda side: (math.prod(side), len(side))))


def unwrapped(matrix: Any, sizes: Sequence[int], owner: object) -> Any:
    """The array within a Qobj or a sparse matrix, a bra's as a ket; anything else as it is."""
    if len(factors := qobj_sizes(matrix)) > 1 and factors != list(sizes):
        raise InputError(f"the Qobj has dims {factors}, but these spins have {list(sizes)}")
    matrix = matrix.dag() if getattr(matrix, "isbra", False) else matrix
    is_packed = hasattr(matrix, "full") or hasattr(matrix, "toarray")
    if hasattr(matrix, "shape") and (is_packed or matrix.shape == (math.prod(sizes),) * 2):
        _require_shape(matrix.shape, math.prod(sizes), owner)  # before a huge one is read
    for method in ("full", "toarray"):
        if hasattr(matrix, method):
            return getattr(matrix, method)()
    return matrix


def _rows(matrix: Any) -> list[list[object]]:
    """A flat list of numbers comes as a column."""
    listed = matrix.tolist() if hasattr(matrix, "tolist") else matrix
    try:
        items = list(listed)
        if not any(isinstance(item, str | Mapping) for item in (listed, *items)):
            is_flat = not any(hasattr(item, "__iter__") for item in items)
            return [[item] if is_flat else list(item) for item in items]
    except TypeError:
        pass
    raise InputTypeError(f"a matrix is {_KINDS}")


def _as_doubles(rows: Any) -> Any:
    """A complex array, if that holds these entries exactly and all are finite."""
    import numpy

    if isinstance(rows, list):
        exact_kinds = float, complex, numpy.float64, numpy.complex128
        if not all(
            type(value) in exact_kinds or (type(value) is int and abs(value) <= 2**53)
            for row in rows
            for value in row
        ):
            return None
    array = numpy.array(rows, complex)
    return array if numpy.isfinite(array).all() else None


def _is_array_of_doubles(matrix: object, dimension: int) -> bool:
    numpy = sys.modules.get("numpy")
    return bool(
        numpy
        and type(matrix) in (numpy.ndarray, numpy.matrix)
        and numpy.shape(matrix) == (dimension, dimension)
        and numpy.result_type(matrix).char in "efdFD"
    )


def read_matrix(matrix: MatrixLike, sizes: Sequence[int], owner: object) -> GivenMatrix | Inexact:
    dimension, plain = math.prod(sizes), unwrapped(matrix, sizes, owner)
    if _is_array_of_doubles(plain, dimension) and (array := _as_doubles(plain)) is not None:
        return Doubles(dimension, array)
    rows = _rows(plain)
    lengths = sorted({len(row) for row in rows}) or [0]
    width = lengths[0] if len(lengths) == 1 else " or ".join(map(str, lengths))
    _require_shape((len(rows), width), dimension, owner)
    if width != dimension:
        ket = {k: as_number(value, f"amplitude {k + 1}") for k, [value] in enumerate(rows)}
        amplitudes = exact_numbers(ket)
        return Inexact(ket, True) if amplitudes is None else OuterProduct(dimension, amplitudes)
    if (array := _as_doubles(rows)) is not None:
        return Doubles(dimension, array)
    numbers = {
        (r, c): number
        for r, row in enumerate(rows)
        for c, value in enumerate(row)
        if isinstance(number := as_number(value, f"the entry in row {r + 1}, column {c + 1}"), Ball)
        or number
    }
    entries = exact_numbers(numbers)
    return Inexact(numbers, False) if entries is None else ExactEntries(Matrix(dimension, entries))


def exact_numbers(numbers: Mapping[Place, Scalar | Ball]) -> dict[Place, Scalar] | None:
    """Those that are not 0, or None if there is a ball among them."""
    exact = {place: number for place, number in numbers.items() if isinstance(number, Scalar)}
    return {place: x for place, x in exact.items() if x} if len(exact) == len(numbers) else None


def as_qobj(array: Any, sizes: Sequence[int]) -> Any:
    try:
        import qutip
    except ImportError:
        raise InputError("a Qobj needs QuTiP: pip install qutip") from None
    return qutip.Qobj(array, dims=[list(sizes)] * 2)
