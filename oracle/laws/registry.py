"""Every law, in the order of the reports. A new module of laws is one more name here."""

from collections.abc import Iterable
from importlib import import_module

from oracle.errors import InputError
from oracle.laws.law import Law

_MODULES = (
    "numbers",
    "coefficients",
    "rotations",
    "matrices",
    "postulates",
    "factors",
    "products",
    "motion",
    "evolution",
)


def all_laws() -> dict[str, Law]:
    modules = (import_module(f"oracle.laws.statements.{name}") for name in _MODULES)
    return {v.id: v for module in modules for v in vars(module).values() if isinstance(v, Law)}


def chosen_laws(names: Iterable[str]) -> list[Law]:
    """The laws named, in comma-separated lists; all of them if none is."""
    laws = all_laws()
    wanted = {name.strip() for listed in names for name in listed.split(",")}
    if unknown := sorted(wanted - laws.keys()):
        raise InputError(f"there is no law {unknown[0]!r}; the laws are {', '.join(laws)}")
    return [law for name, law in laws.items() if name in wanted or not wanted]
