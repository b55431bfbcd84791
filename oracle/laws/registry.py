"""Every law, in the order of the reports. Each module of `statements` is found by itself."""

import pkgutil
from collections.abc import Iterable
from functools import cache
from importlib import import_module

from oracle.errors import InputError
from oracle.laws import statements
from oracle.laws.law import DuplicateLaw, Law

# From the foundations upwards. Any other group follows these, by name.
_GROUPS = (
    "Exact numbers",
    "Coupling coefficients",
    "Rotations and harmonics",
    "Operators",
    "Stratonovich postulates",
    "Tensor factors",
    "Star products and traces",
    "The Moyal equation",
    "Time evolution",
)


def _place(law: Law) -> tuple[int, str]:
    return (*_GROUPS, law.group).index(law.group), law.group


@cache
def all_laws() -> dict[str, Law]:
    """By id. Within a group they come by the name of their module, and then as written."""
    found: dict[str, Law] = {}
    for name in sorted(module.name for module in pkgutil.iter_modules(statements.__path__)):
        module = import_module(f"{statements.__name__}.{name}")
        for law in vars(module).values():
            if not isinstance(law, Law) or law.body.__module__ != module.__name__:
                continue
            if (first := found.setdefault(law.id, law)) is not law:
                raise DuplicateLaw(law.id, first.body.__module__, module.__name__)
    return {law.id: law for law in sorted(found.values(), key=_place)}


def chosen_laws(names: Iterable[str]) -> list[Law]:
    """The laws named, in comma-separated lists; all of them if none is."""
    laws = all_laws()
    wanted = {name.strip() for listed in names for name in listed.split(",")}
    if unknown := sorted(wanted - laws.keys()):
        raise InputError(f"there is no law {unknown[0]!r}; the laws are {', '.join(laws)}")
    return [law for name, law in laws.items() if name in wanted or not wanted]
