"""py3nj takes arrays of doubled arguments. Its families are indexed by twice the first j."""

import os
from collections.abc import Callable
from typing import Any

# For calls as small as these, its threads would spend their time waiting for each other.
os.environ.setdefault("OMP_NUM_THREADS", "1")

import numpy as np
import py3nj

INSTALL = "pip install py3nj"
CALL_SHAPES = ["arrays"]
__version__ = py3nj.__version__


def _doubled(*momenta: Any) -> Any:
    return np.rint(2 * np.array(momenta)).astype(int)


def _doubling(symbol: Callable[..., object]) -> Callable[..., object]:
    return lambda *momenta: symbol(*_doubled(*momenta))


wigner_3j = _doubling(py3nj.wigner3j)
wigner_6j = _doubling(py3nj.wigner6j)
wigner_9j = _doubling(py3nj.wigner9j)


@_doubling
def clebsch_gordan(j1: Any, m1: Any, j2: Any, m2: Any, j: Any, m: Any) -> object:
    return py3nj.clebsch_gordan(j1, j2, j, m1, m2, m)


@_doubling
def wigner_3j_every_j3(j1: int, j2: int, m1: int, m2: int) -> object:
    """A cyclic change of the columns leaves a 3j symbol as it is."""
    _, values = py3nj.wigner.drc3jj(j1, j2, m1, m2)
    return values[max(abs(j1 - j2), abs(m1 + m2)) :: 2]


@_doubling
def wigner_6j_every_j3(j1: int, j2: int, j4: int, j5: int, j6: int) -> object:
    _, values = py3nj.wigner.drc6j(j1, j2, j6, j4, j5)
    return values[max(abs(j1 - j2), abs(j4 - j5)) : j4 + j5 + 1 : 2]
