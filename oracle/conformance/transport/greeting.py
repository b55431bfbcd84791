"""What an implementation says of itself when it starts."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from oracle.conformance.calls.convention import same_arguments, same_value
from oracle.conformance.calls.function import Function
from oracle.conformance.functions import FUNCTIONS, function_named
from oracle.conformance.judging.translation import declared as declared_conventions
from oracle.conformance.transport.child import SHAPES
from oracle.conformance.transport.helpers import RELEASED_NAMES, Ask, helpers
from oracle.errors import InputError
from oracle.files.display import listed
from oracle.files.text import quoted


def _letters(name: str) -> str:
    return name.lower().replace("_", "")


def _converts(text: str, name: str) -> bool:
    """Whether a declaration changes the calls or values of a function whose answers may differ."""
    with suppress(InputError):
        fitting = declared_conventions([text], [FUNCTIONS[name]])[name].conventions
        changes = any((c.send, c.distort) != (same_arguments, same_value) for c in fitting)
        return bool(fitting) if ":" in text else changes and name in RELEASED_NAMES
    return False


@dataclass(frozen=True)
class Greeting:
    """`others` are the public functions of a Python adapter that are none of ours.

    `promised_j` is the j up to which it documents that a function is accurate, and `promised_rtol`
    the relative error that it vouches for. `helpers` bear our names but are not among `functions`,
    each for the reason given.
    """

    functions: tuple[str, ...]
    version: str | None = None
    others: tuple[str, ...] = ()
    call_shapes: dict[str, tuple[str, ...]] = field(default_factory=dict)
    promised_j: dict[str, float] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    promised_rtol: dict[str, float] = field(default_factory=dict)
    helpers: dict[str, str] = field(default_factory=dict)

    def including(self, names: Iterable[str], conventions: Iterable[str] = ()) -> "Greeting":
        """With the helpers that a run asks for: by name, or by declaring how they differ."""
        texts, asked = list(conventions), set(names)
        asked |= {name for name in self.helpers for text in texts if _converts(text, name)}
        return replace(
            self,
            functions=(*self.functions, *(name for name in self.helpers if name in asked)),
            helpers={name: why for name, why in self.helpers.items() if name not in asked},
        )

    def _meant(self, other: str) -> list[str]:
        alike = (name for name in RELEASED_NAMES if _letters(name) == _letters(other))
        return [name for name in alike if name not in (*self.functions, *self.helpers)]

    def misspellings(self) -> Iterator[str]:
        for other in self.others:
            if meant := " or ".join(self._meant(other)):
                yield f"{meant}: not checked. The adapter defines {other}; is that the one meant?"

    def unknown_functions(self) -> Iterator[str]:
        """Those that it defines, and that are taken for none of ours."""
        for name, why in self.helpers.items():
            yield (
                f"{name}: not checked. It is taken for a helper, as {why}. If it is meant to be "
                f'checked, write ALSO_CHECK = ["{name}"] in the adapter.'
            )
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


def _promised_errors(declared: Any, offered: tuple[str, ...]) -> dict[str, float]:
    promises = _by_function(declared, offered, "a promised relative error")
    if not all(type(rtol) is float and 0 < rtol < 1 for rtol in promises.values()):
        raise InputError("a promised relative error must be a number between 0 and 1, as 1e-8")
    return promises


def _named_in_declarations(message: dict[str, Any], offered: tuple[str, ...]) -> set[str]:
    also = message.get("also_check") or []
    listed_names = dict.fromkeys(map(str, also if isinstance(also, list) else [also]))
    maps = [message.get(key) for key in ("call_shapes", "promised_j", "promised_rtol")]
    return {
        name
        for names in (listed_names, *maps)
        if isinstance(names, dict)
        for name in _by_function(names, offered, "ALSO_CHECK")
    }


def read_greeting(message: dict[str, Any], name: str, ask: Ask | None = None) -> Greeting:
    offered = message.get("functions")
    defined, own, notes = (
        list(map(str, message[key])) if isinstance(message.get(key), list) else []
        for key in ("defined", "own", "notes")
    )
    ours = set(map(_letters, RELEASED_NAMES))
    others = [n for n in defined if n not in FUNCTIONS and (n in own or _letters(n) in ours)]
    if not isinstance(offered, list) or not offered:
        instead = f"; it defines {listed(others, 30)}" if others else ""
        raise InputError(f"{name} offers none of the functions {', '.join(FUNCTIONS)}{instead}")
    # Programs that write all in capitals have meant d since version 1, and spell D as we do.
    spelt = ("wigner_d" if function == "WIGNER_D" else str(function) for function in offered)
    functions = tuple(function_named(function).name for function in spelt)
    version = message.get("version")
    greeting = Greeting(
        functions,
        str(version).strip()[:100] if version else None,
        tuple(others),
        _call_shapes(message.get("call_shapes"), functions),
        _promises(message.get("promised_j"), functions),
        (message["notes"],) if isinstance(message.get("notes"), str) else tuple(notes),
        _promised_errors(message.get("promised_rtol"), functions),
    )
    unmeant = helpers(message, _named_in_declarations(message, functions), ask)
    meant = tuple(function for function in functions if function not in unmeant)
    return replace(greeting, functions=meant, helpers=unmeant)
