"""Every law for another implementation, in the order of the reports."""

from functools import cache
from importlib import import_module

from oracle.conformance.foreign_laws.law import ForeignLaw

_MODULES = (
    "postulates",
    "husimi",
    "products",
    "motion",
    "evolution",
    "coefficients",
    "gaunt",
    "rotations",
    "harmonics",
    "states",
)


@cache
def foreign_laws() -> dict[str, ForeignLaw]:
    modules = (import_module(f"{__package__}.statements.{name}") for name in _MODULES)
    return {v.id: v for each in modules for v in vars(each).values() if isinstance(v, ForeignLaw)}
