"""Exact spin coefficients, Wigner functions and star products.

Every answer is exact, or a ball certain to hold the true value, or refused with a reason.
"""

import lazy_loader as _lazy_loader

from oracle.old_pickles import install as _install_old_names
from oracle.version import __version__ as __version__

_install_old_names()

# Names load on first use, so that one coefficient does not pay for the whole engine.
__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
