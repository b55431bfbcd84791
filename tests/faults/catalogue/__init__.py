"""Faults that an implementer might make, each of which gives wrong values without raising.

Each module of this package lists some in `FAULTS`, and is found by itself.
"""

import pkgutil
from dataclasses import dataclass
from importlib import import_module


@dataclass(frozen=True)
class Fault:
    """`right` becomes `wrong` in the module. Each of `laws` must be refuted.

    They are sampled as `verify` does, or exhausted as `prove` does on the spins `proved_on`.
    """

    what: str
    module: str
    right: str
    wrong: str
    laws: str
    proved_on: str | None = None


def all_faults():
    names = sorted(module.name for module in pkgutil.iter_modules(__path__))
    return [fault for name in names for fault in import_module(f"{__name__}.{name}").FAULTS]
