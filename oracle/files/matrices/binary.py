"""A matrix in NumPy's .npy or MATLAB's .mat, where a float means its binary value."""

import io
import json
import os
import struct
import subprocess
import sys
import tokenize
import warnings
from functools import cache
from pathlib import Path

from oracle.bounds import limit
from oracle.errors import InputError
from oracle.exact.scalar import as_scalar
from oracle.files.extras import require_library
from oracle.files.matrices.entries import Matrix, require_square
from oracle.files.remarks import Skipped
from oracle.files.text import FilePath, quoted

NPY_MARK = b"\x93NUMPY"


def npy_matrix(data: bytes, source: FilePath) -> Matrix:
    """The header is checked before any array is made, and objects are never unpickled."""
    import numpy
    from numpy.lib import format as npy

    stream = io.BytesIO(data)
    try:
        with warnings.catch_warnings(action="ignore"):
            read = npy.read_array_header_1_0
            if npy.read_magic(stream) != (1, 0):
                read = npy.read_array_header_2_0
            shape, fortran_order, dtype = read(stream)
    except (ValueError, TypeError, SyntaxError, LookupError, RecursionError, tokenize.TokenError):
        raise InputError(f"{source} is a damaged .npy file: its header is unreadable") from None
    if dtype.kind not in "iufc":
        raise InputError(
            f"{source} holds {'pickled objects' if dtype.hasobject else quoted(str(dtype))}, not "
            "numbers; save numpy.asarray(matrix, dtype=complex), or Qobj.full()"
        )
    if len(shape) != 2 or min(shape) < 0:
        raise InputError(f"{source} holds an array of shape {quoted(str(shape))}, not a matrix")
    require_square(shape[0], shape[1], source)
    body, size = stream.read(), shape[0] * shape[1] * dtype.itemsize
    if len(body) != size:
        cause = "is cut off" if len(body) < size else "holds more than one array"
        raise InputError(f"{source} {cause}: it has {len(body)} bytes of data, not {size}")
    array = numpy.frombuffer(body, dtype).reshape(shape, order="F" if fortran_order else "C")
    for row, column in numpy.argwhere(~numpy.isfinite(array))[:1]:
        raise InputError(f"in row {row + 1} of {source}, entry {column + 1} is not finite")
    value_of = cache(as_scalar)
    return [[value_of(entry) for entry in row] for row in array.tolist()]


def is_mat_file(data: bytes) -> bool:
    """Version 4 has no mark. It starts with a small type code, two sizes and a flag."""
    if data.startswith(b"MATLAB ") and data[126:128] in (b"IM", b"MI"):
        return True
    return len(data) > 20 and any(
        code < 1053 and is_complex < 2 and 0 < name_length < 256
        for order in "<>"
        for code, _, _, is_complex, name_length in [struct.unpack_from(f"{order}5I", data)]
    )


def mat_matrix(data: bytes, source: FilePath, skipped: Skipped) -> Matrix:
    """The one square matrix in a MAT-file.

    SciPy reads it in a child process, since a damaged file can crash its compiled reader.
    """
    if data[124:128] in (b"\0\2IM", b"\2\0MI"):  # The text before it may name any version.
        raise InputError(f"{source} is a MAT-file of version 7.3; save it with the option -v7")
    require_library("scipy", "a MAT-file", source)
    script = Path(__file__).with_name("mat_child.py")
    child = subprocess.run(
        [sys.executable, "-P", script, str(limit("dimension")), str(limit("file_bytes"))],
        input=data,
        capture_output=True,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
    )
    if child.returncode:
        raise InputError(f"{source} is a damaged MAT-file, or is cut off; save it again")
    listing, _, array = child.stdout.partition(b"\n")
    shapes, candidates, values = json.loads(listing)
    if len(candidates) != 1:
        held = ", ".join(f"{name} ({' x '.join(map(str, shape))})" for name, shape in shapes)
        raise InputError(
            f"{source} must hold one square matrix of numbers, but holds "
            f"{quoted(held or 'nothing')}; save the matrix alone, as in save('A.mat', 'A')"
        )
    for name, shape in shapes:
        if name == candidates[0]:
            require_square(shape[0], shape[1], source)
        else:
            skipped.add_member(name, values.get(name), source)
    return npy_matrix(array, source)
