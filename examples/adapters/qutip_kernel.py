"""The kernel behind QuTiP's `wigner_transform`, for any number of equal spins.

    spin-oracle verify --adapter examples/adapters/qutip_kernel.py

`wigner_transform` itself gives values only on a slice where all spheres have the same angles, and
an integral needs them apart. So this calls the two private functions that it is made of.
"""

from functools import cache
from importlib import import_module

import numpy as np
import qutip

__version__ = qutip.__version__
_wigner = import_module("qutip.wigner")
FULL_PARITY = False  # the argument `fullparity`


@cache
def _kernel(spins, angles):
    theta, phi = zip(*angles, strict=True)
    parity = _wigner._parity(2 ** len(spins) if FULL_PARITY else 2, spins[0])
    return _wigner._kernelsu2(theta, phi, len(spins), spins[0], parity, FULL_PARITY)


def wigner_function(spins, matrix, angles):
    if len(set(spins)) > 1 or (FULL_PARITY and spins[0] != 0.5):
        raise NotImplementedError("equal spins only, and spins 1/2 with the full parity")
    return np.trace(matrix @ _kernel(spins, angles))
