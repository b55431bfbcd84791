"""What an implementation says of itself when it starts."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from oracle.conformance.calls.function import Function
from oracle.conformance.functions import FUNCTIONS, function_named
from oracle.conformance.transport.child import SHAPES
from oracle.errors import InputError
from oracle.files.display import listed
from oracle.files.text import quoted


def _letters(name: str) -> str:
    return name.lower().replace("_", "")


@dataclass(frozen=True)
class Greeting:
    """`others` are the public functions of a Python adapter that are none of ours.

    `promised_j` is the j up to which it documents that a function is accurate.
    """

    functions: tuple[str, ...]
    version: str | None = None
    others: tuple[str, ...] = ()
    call_shapes: dict[str, tuple[str, ...]] = field(default_factory=dict)
    promised_j: dict[str, float] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    promised_rtol: dict[str, float] = field(default_factory=dict)

    def _meant(self, other: str) -> list[str]:
        alike = (name for name in FUNCTIONS if _letters(name) == _letters(other))
        return [name for name in alike if name not in self.functions]

    def misspellings(self) -> Iterator[str]:
        for other in self.others:
            if meant := " or ".join(self._meant(other)):
                yield f"{meant}: not checked. The adapter defines {other}; is that the one meant?"

    def unknown_functions(self) -> Iterator[str]:
        if unknown := [other for other in self.others if not self._meant(other)]:
            yield (
                "Not checked, as spin-oracle knows no function of that name: "
                f"{listed(unknown, 30)}. Begin the name of a helper with _."
            )

    def doubts(self) -> list[str]:
        """What the user may believe to be checked, though it is not."""
        return [*self.misspellings(), *self.unknown_functions()]


def _by_function(declared: Any, offered: tuple[str, ...], what: str) -> dict[str, Any]:
    """A declaration holds for each function offered, unless it maps their names to their own."""
    if not isinstance(declared, dict):
        return {} if declared is None else dict.fromkeys(offered, declared)
    named = {function_named(name).name: value for name, value in declared.items()}
    if absent := named.keys() - set(offered):
        raise InputError(f"{what} is declared for {min(absent)}, which is not offered")
    return named


def _takes(function: Function, shape: str) -> bool:
    return shape != "arrays" or (function.gives_number and not function.takes_arrays)


def _call_shapes(declared: Any, offered: tuple[str, ...]) -> dict[str, tuple[str, ...]]:
    found = {}
    for name, shapes in _by_function(declared, offered, "a shape of call").items():
        wanted = shapes if isinstance(shapes, list) else [shapes]
        for shape in wanted:
            if not isinstance(shape, str) or shape not in SHAPES:
                known = ", ".join(SHAPES)
                raise InputError(
                    f"there is no shape of call {quoted(str(shape))}; there are {known}"
                )
            if isinstance(declared, dict) and not _takes(FUNCTIONS[name], shape):
                raise InputError(f"{name} cannot be called with arrays of arguments")
        found[name] = tuple(s for s in SHAPES if s in wanted and _takes(FUNCTIONS[name], s))
    return found


def _promises(declared: Any, offered: tuple[str, ...]) -> dict[str, float]:
    promises = _by_function(declared, offered, "a promised j")
    if not all(type(j) in (int, float) and 0 <= j < 1e9 for j in promises.values()):
        raise InputError("a promised j must be a number of at least 0")
    return {name: float(j) for name, j in promises.items()}


def read_greeting(message: dict[str, Any], name: str) -> Greeting:
    offered = message.get("functions")
    defined, own, notes = (
        list(map(str, message[key])) if isinstance(message.get(key), list) else []
        for key in ("defined", "own", "notes")
    )
    ours = set(map(_letters, FUNCTIONS))
    others = [n for n in defined if n not in FUNCTIONS and (n in own or _letters(n) in ours)]
    if not isinstance(offered, list) or not offered:
        instead = f"; it defines {listed(others, 30)}" if others else ""
        raise InputError(f"{name} offers none of the functions {', '.join(FUNCTIONS)}{instead}")
    # Programs that write all in capitals have meant d since version 1, and spell D as we do.
    spelt = ("wigner_d" if function == "WIGNER_D" else str(function) for function in offered)
    functions = tuple(function_named(function).name for function in spelt)
    version = message.get("version")
    return Greeting(
        functions,
        str(version).strip()[:100] if version else None,
        tuple(others),
        _call_shapes(message.get("call_shapes"), functions),
        _promises(message.get("promised_j"), functions),
        (message["notes"],) if isinstance(message.get("notes"), str) else tuple(notes),
    )
