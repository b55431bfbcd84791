"""A script that reads a MAT-file from its input, given the limits `dimension` and `file_bytes`.

It writes one line of JSON: the name and shape of each variable, the names of the square
matrices, and the value of each single number or line of text. If there is one square matrix,
within the limit, it follows in the .npy format.
"""

import contextlib
import io
import json
import sys

import numpy
from scipy.io import loadmat, whosmat
from scipy.sparse import issparse

_NUMERIC = ("double", "single", "sparse", "logical", "int", "uint")


def _cap_memory(size: int) -> None:
    """A compressed variable may claim any size. Not every system can set a cap."""
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (size, size))


def main(dimension: int, file_bytes: int) -> None:
    _cap_memory(2**30 + 4 * file_bytes + 64 * dimension**2)
    data = sys.stdin.buffer.read()
    variables = [(n, list(map(int, shape)), kind) for n, shape, kind in whosmat(io.BytesIO(data))]
    square = [
        (name, shape[0])
        for name, shape, kind in variables
        if kind.startswith(_NUMERIC) and len(shape) == 2 and shape[0] == shape[1]
    ]
    square = [(name, size) for name, size in square if size > 1 or len(variables) == 1]
    singles = [
        name
        for name, shape, kind in variables
        if kind.startswith((*_NUMERIC, "char")) and kind != "sparse" and shape in ([1], [1, 1])
    ]
    loaded = loadmat(io.BytesIO(data), variable_names=singles)
    values = {name: " ".join(map(str, loaded[name].flat)) for name in singles}
    listing = [[variable[:2] for variable in variables], [name for name, _ in square], values]
    output = io.BytesIO()
    output.write(json.dumps(listing).encode() + b"\n")
    if len(square) == 1 and square[0][1] <= dimension:
        matrix = loadmat(io.BytesIO(data), variable_names=[square[0][0]])[square[0][0]]
        if issparse(matrix):
            matrix = matrix.tocsc()
            matrix.check_format(full_check=True)
            matrix = matrix.toarray()
        matrix = matrix.astype(int) if matrix.dtype == bool else matrix
        numpy.save(output, matrix, allow_pickle=False)
    sys.stdout.buffer.write(output.getvalue())


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
