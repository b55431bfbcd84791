"""Reading calls and their arguments from text."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from oracle.bounds import require_within
from oracle.conformance.calls.arguments import ARRAY_KINDS, Arguments, Kind, frozen, nested
from oracle.conformance.calls.case import Case
from oracle.conformance.calls.function import Function
from oracle.conformance.functions import function_named
from oracle.errors import InputError
from oracle.exact.half_integers import doubled
from oracle.exact.scalar import Scalar
from oracle.files.numbers import read_number
from oracle.files.text import quoted

_LIST_KINDS = ("spins", "points", "polars", "azimuths", *ARRAY_KINDS)


def split_brackets(text: str) -> Any:
    """`[1,[2,3]]` as nested lists of texts. Text without square brackets stays as it is."""
    if not text.lstrip().startswith("["):
        return text
    stack: list[list[Any]] = [[]]
    for token in re.findall(r"[\[\]]|(?:\([^()\[\]]*\)|[^\[\],])+", text):
        if token == "[":
            require_within("nesting", len(stack), "the depth of brackets")
            stack.append([])
        elif token == "]" and len(stack) > 1:
            stack[-2].append(stack.pop())
        elif token.strip():
            stack[-1].append(token.strip())
    if len(stack) != 1 or len(stack[0]) != 1:
        raise InputError(f"the brackets of {quoted(text)} do not match")
    return stack[0][0]


def _exact(text: Any, name: str, mark: str | None) -> Scalar:
    if not isinstance(text, str):
        raise InputError(f"{name} must be one number, not a list")
    try:
        value = read_number(text, mark).value
    except InputError as error:
        raise type(error)(f"in {name}, {error}") from None
    if value is None or not np.isfinite(complex(value)):
        raise InputError(f"{name} must be finite, not {quoted(text)}")
    return value


def read_argument(texts: Any, name: str, kind: Kind, mark: str | None) -> Any:
    """An argument from its text, or nested lists of texts. Decimals mean the nearest double."""

    def leaf(text: Any) -> Any:
        value = _exact(text, name, mark)
        if kind in ARRAY_KINDS:
            return complex(value)
        if value.imag:
            raise InputError(f"{name} must be real, not {quoted(text)}")
        if kind not in ("j", "m", "spins"):
            return float(value)
        if (rational := value.as_rational()) is None or rational.denominator > 2:
            raise InputError(f"{name} must be a multiple of 1/2, not {quoted(text)}")
        return doubled(rational, name)

    if kind not in _LIST_KINDS:
        return leaf(texts)
    if not isinstance(texts, list):
        raise InputError(f"{name} must be a list in square brackets, not {quoted(texts)}")
    numbers = tuple(map(leaf, texts)) if kind == "spins" else nested(leaf, texts, tuple)
    try:
        np.shape(numbers)
    except ValueError:
        raise InputError(f"the rows of {name} differ in length") from None
    return frozen(numbers) if kind in ARRAY_KINDS else numbers


def require_defined(function: Function, arguments: Arguments, safe_size: int = -1) -> None:
    """Refuse a call that has no right answer, or whose true value is past a limit.

    Numbers up to `safe_size` are known to be within the limits.
    """
    if objection := function.objection(arguments):
        call = function.name if function.takes_arrays else Case(function, arguments).call
        raise InputError(f"{call} has no value: {objection}")
    if function.takes_arrays or function.size(arguments) > safe_size:
        function.require_within_limits(arguments)


def read_arguments(
    function: Function, texts: Any, kinds: Sequence[Kind] = (), mark: str | None = None
) -> Arguments:
    """`kinds` replace the function's own, for arguments in another order."""
    names = function.parameters
    if not isinstance(texts, list) or len(texts) != len(names):
        raise InputError(f"{function.name} takes the {len(names)} arguments {', '.join(names)}")
    if None in texts:
        raise InputError(f"{names[texts.index(None)]} is missing, which {function.name} needs")
    arguments: Arguments = ()
    for text, name, kind in zip(texts, names, kinds or function.kinds, strict=True):
        is_named = kind in ARRAY_KINDS and isinstance(text, str)
        named = function.read_array(text, arguments) if is_named else None
        arguments += (read_argument(text, name, kind, mark) if named is None else named,)
    return arguments


def read_call(text: str) -> Case:
    """The case that `Case.call` writes."""
    if not (match := re.fullmatch(r"\s*(\w+)\s*\((.*)\)\s*", text, re.DOTALL)):
        raise InputError(f"a case is written as wigner_6j(1,1,1,1,1,1), not {quoted(text)}")
    function = function_named(match[1])
    arguments = read_arguments(function, split_brackets(f"[{match[2]}]"))
    require_defined(function, arguments)
    return Case(function, arguments)
