"""wigners has our conventions, for whole j only, but its matrices start at m = -j."""

from importlib.metadata import version
from typing import Any

import wigners

INSTALL = "pip install wigners"
CALL_SHAPES = {"wigner_3j": ["threads"]}  # Its cache of 3j symbols is shared.
PROMISED_J = {"wigner_d": 100, "wigner_D_matrix": 100}
REPORT_NOTES = ["Its manual limits rotations to j = 100, and states no range for its 3j symbols."]
__version__ = version("wigners")
_LARGEST_ROTATION = 300  # It returns every matrix up to j, which here take 580 MB.


def _whole(*momenta: float) -> tuple[float, ...]:
    if any(value % 1 for value in momenta):
        raise NotImplementedError("whole j only")
    return momenta


def clebsch_gordan(*momenta: float) -> object:
    return wigners.clebsch_gordan(*_whole(*momenta))


def wigner_3j(*momenta: float) -> object:
    return wigners.wigner_3j(*_whole(*momenta))


def wigner_D_matrix(j: int, alpha: float, beta: float, gamma: float) -> Any:
    if j > _LARGEST_ROTATION:
        raise NotImplementedError(f"its matrices need too much memory past j = {_LARGEST_ROTATION}")
    return wigners.wigner_D_array(*_whole(j), alpha, beta, gamma)[j][::-1, ::-1]


def wigner_d(j: int, m1: int, m2: int, beta: float) -> object:
    if max(map(abs, _whole(m1, m2))) > j:
        raise NotImplementedError("its matrix has no entry for |m| > j")
    return wigner_D_matrix(j, 0.0, beta, 0.0)[j - m1, j - m2]
