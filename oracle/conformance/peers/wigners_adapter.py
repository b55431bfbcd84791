"""wigners has our conventions, for whole j only."""

from importlib.metadata import version

import wigners

INSTALL = "pip install wigners"
__version__ = version("wigners")
_LARGEST_ROTATION = 100  # It makes every matrix up to j for each angle.


def _whole(*momenta: float) -> tuple[float, ...]:
    if any(value % 1 for value in momenta):
        raise NotImplementedError("whole j only")
    return momenta


def clebsch_gordan(*momenta: float) -> object:
    return wigners.clebsch_gordan(*_whole(*momenta))


def wigner_3j(*momenta: float) -> object:
    return wigners.wigner_3j(*_whole(*momenta))


def wigner_d(j: int, m1: int, m2: int, beta: float) -> object:
    if max(map(abs, _whole(m1, m2))) > _whole(j)[0] or j > _LARGEST_ROTATION:
        raise NotImplementedError(f"whole matrices only, up to j = {_LARGEST_ROTATION}")
    return wigners.wigner_D_array(j, 0.0, beta, 0.0)[j][m1 + j, m2 + j]
