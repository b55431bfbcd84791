"""ducc0 gives the 3j symbols of every first j at once, for whole j only."""

from typing import Any

import ducc0

INSTALL = "pip install ducc0"
CALL_SHAPES = ["numpy-integers", "threads"]
__version__ = ducc0.__version__


def _family(*momenta: float) -> Any:
    if any(value % 1 for value in momenta):
        raise NotImplementedError("whole j only")
    return ducc0.misc.wigner3j_int(*momenta)


def wigner_3j(j1: int, j2: int, j3: int, m1: int, m2: int, m3: int) -> object:
    first, values = _family(j2, j3, m2, m3)
    if m1 + m2 + m3 or j1 % 1 or not first <= j1 <= j2 + j3:
        raise NotImplementedError("its array has no such entry")
    return values[j1 - first]


def wigner_3j_every_j3(j1: int, j2: int, m1: int, m2: int) -> object:
    """A cyclic change of the columns leaves a 3j symbol as it is."""
    return _family(j1, j2, m1, m2)[1]
