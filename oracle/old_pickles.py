"""All that is known of the pickles of earlier releases.

A pickle names the modules, classes and private attributes of the release that wrote it. When one
of these moves or is renamed, add a line to a table here. The tables are applied as modules are
imported, since `pickle.loads` offers no other way in. The samples in tests/pickles say what is
missing.
"""

import sys
from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

State = dict[str, Any]

# From an old "module" or "module:name" to where it is now. One line may lead to another.
MOVED = {
    "oracle.phase_space.certified_function:_enclosed": "oracle.operators.certified_sum:enclosed",
    "oracle.phase_space.evolution.closed_form": "oracle.phase_space.evolution.closed_form_result",
    "oracle.reporting.plots.picture": "oracle.plots.picture",
}

# From "module:Class.old_attribute" to its new name. It holds for subclasses too.
RENAMED = {
    "oracle.operators.linear:SystemSum._terms": "_known_terms",
}

# From "module:Class.new_attribute" to its value, given the others of a pickle that lacks it.
ADDED: dict[str, Callable[[State], object]] = {
    "oracle.phase_space.evolution.closed_form_result:ClosedFormOperator._text": (
        lambda state: partial(_text_of_matrix, state["_operator"], state["_atoms"])
    ),
}


def _text_of_matrix(operator: Any, atoms: Any) -> str:
    return str(atoms.in_sympy(operator.matrix()))


def _moved_name(module: str, name: str) -> Any:
    place = MOVED.get(f"{module}:{name}") or MOVED.get(module)
    if place is None or name.startswith("__"):
        raise AttributeError(f"module {module!r} has no attribute {name!r}")
    new_module, _, new_name = place.partition(":")
    return getattr(import_module(new_module), new_name or name)


def _set_state(instance: object, state: State) -> None:
    prefixes = [f"{kind.__module__}:{kind.__qualname__}." for kind in type(instance).__mro__]

    def lines(table: dict[str, Any]) -> list[tuple[str, Any]]:
        return [
            (k.removeprefix(p), v) for k, v in table.items() for p in prefixes if k.startswith(p)
        ]

    for old, new in lines(RENAMED):
        state = {new if name == old else name: value for name, value in state.items()}
    added = {name: value(state) for name, value in lines(ADDED) if name not in state}
    vars(instance).update(state | added)


class _Loader:
    """Runs a module if it still exists, and then gives it its old names."""

    def __init__(self, own: Any) -> None:
        self._own = own

    def __getattr__(self, name: str) -> Any:
        return getattr(self._own, name)

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        if self._own is not None:
            self._own.exec_module(module)
        vars(module).setdefault("__getattr__", partial(_moved_name, module.__name__))
        for owner, _, attribute in (key.partition(":") for key in [*RENAMED, *ADDED]):
            if owner == module.__name__:
                getattr(module, attribute.rpartition(".")[0]).__setstate__ = _set_state


class _Finder:
    """For the modules that a table names, and for packages that have gone with them."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        named = [key.partition(":")[0] for key in [*MOVED, *RENAMED, *ADDED]]
        if "." not in name or not any(f"{module}.".startswith(f"{name}.") for module in named):
            return None
        later = sys.meta_path[sys.meta_path.index(self) + 1 :]
        finds = (each.find_spec for each in later if hasattr(each, "find_spec"))
        spec = next(filter(None, (find(name, path, target) for find in finds)), None)
        if spec is not None and (name not in named or spec.loader is None):
            return spec
        spec = spec or ModuleSpec(name, None, is_package=True)
        spec.loader = _Loader(spec.loader)  # type: ignore[assignment]
        return spec


def install() -> None:
    sys.meta_path.insert(0, _Finder())
