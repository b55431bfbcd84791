"""Exact spin coefficients, Wigner functions and star products.

Every answer is exact, or a ball certain to hold the true value, or refused with a reason.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from oracle.version import __version__ as __version__

if TYPE_CHECKING:
    from oracle.bounds import limits as limits
    from oracle.errors import InputError as InputError
    from oracle.errors import LimitError as LimitError
    from oracle.errors import OracleError as OracleError
    from oracle.errors import UndecidedError as UndecidedError
    from oracle.exact.ball import Ball as Ball
    from oracle.exact.scalar import Scalar as Scalar

# Names load on first use, so that one coefficient does not pay for the whole engine.
_HOMES = {
    "limits": "bounds",
    "InputError": "errors",
    "LimitError": "errors",
    "OracleError": "errors",
    "UndecidedError": "errors",
    "Ball": "exact.ball",
    "Scalar": "exact.scalar",
}

__all__ = list(_HOMES)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'oracle' has no attribute {name!r}")
        value = globals()[name] = getattr(import_module(f"oracle.{_HOMES[name]}"), name)
        return value
