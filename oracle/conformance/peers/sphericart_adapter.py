"""sphericart has our real harmonics, in our order. It takes the direction as a vector."""

import os
from functools import lru_cache
from importlib.metadata import version
from math import cos, sin
from typing import Any

# For calls as small as these, its threads would spend their time waiting for each other.
os.environ.setdefault("OMP_NUM_THREADS", "1")

import numpy as np
import sphericart

INSTALL = "pip install sphericart"
__version__ = version("sphericart")

_calculator = lru_cache(maxsize=16)(sphericart.SphericalHarmonics)


def real_spherical_harmonic_table(l_max: int, theta: float, phi: float) -> Any:
    direction = sin(theta) * cos(phi), sin(theta) * sin(phi), cos(theta)
    return _calculator(l_max).compute(np.array([direction]))[0]


def real_spherical_harmonic(l: int, m: int, theta: float, phi: float) -> object:
    if abs(m) > l:
        raise NotImplementedError("its array has no entry for |m| > l")
    return real_spherical_harmonic_table(l, theta, phi)[l * l + l + m]
