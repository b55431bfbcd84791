"""One call of one function, and how it is written and read."""

import hashlib
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from oracle.bounds import require_within
from oracle.conformance.functions import ARRAY_KINDS, Arguments, Function, function_named
from oracle.errors import InputError
from oracle.exact.half_integers import doubled, half_text
from oracle.exact.scalar import Scalar
from oracle.files.numbers import read_number
from oracle.files.text import quoted


@dataclass(frozen=True)
class Case:
    """`flag` names the fault that it hunts."""

    function: Function
    arguments: Arguments
    flag: str = field(default="given", compare=False)

    @cached_property
    def size(self) -> int:
        """Twice its largest j or |m|."""
        if self.function.takes_spins:
            return int(max(self.arguments[0]))
        return int(max(abs(self.arguments[index]) for index in self.function.momenta))

    @cached_property
    def is_valid(self) -> bool:
        return self.function.obeys_selection_rules(self.arguments)

    @cached_property
    def complexity(self) -> tuple[Any, ...]:
        """Orders cases from the simplest, with no ties."""
        if self.function.takes_spins:
            arrays = (self.arguments[index] for index in self.function.positions(*ARRAY_KINDS))
            entries = sum(map(np.count_nonzero, arrays))
            return self.size, dimension(self.arguments[0]), entries, self.id
        total = sum(abs(self.arguments[index]) for index in self.function.momenta)
        return self.size, total, tuple(-argument for argument in self.arguments)

    @property
    def texts(self) -> list[str]:
        return list(map(argument_text, self.arguments))

    @property
    def call(self) -> str:
        return f"{self.function.name}({','.join(self.texts)})"

    @cached_property
    def id(self) -> str:
        """Depends on the call alone: it is the call, or a digest of one that holds arrays."""
        if self.function.takes_spins:
            return f"{self.function.name}#{hashlib.sha256(self.call.encode()).hexdigest()[:16]}"
        return self.call

    def argument(self, name: str) -> Any:
        return self.arguments[self.function.parameters.index(name)]


def dimension(two_spins: Sequence[int]) -> int:
    return math.prod(two_spin + 1 for two_spin in two_spins)


def array_shape(kind: str, two_spins: Sequence[int]) -> tuple[int, ...]:
    if kind == "matrix":
        return (dimension(two_spins),) * 2
    return tuple((two_spin + 1) ** 2 for two_spin in two_spins)


def nested(function: Callable[[Any], Any], value: Any, container: Any = list) -> Any:
    """Apply `function` to each leaf of nested lists or tuples."""
    if isinstance(value, list | tuple):
        return container(nested(function, item, container) for item in value)
    return function(value)


def frozen(array: Any) -> Any:
    # Adding 0 turns -0.0 into 0.0, which would otherwise give equal arrays different ids.
    return nested(complex, (np.asarray(array, dtype=complex) + 0).tolist(), tuple)


def argument_text(argument: Any) -> str:
    if isinstance(argument, tuple):
        return f"[{','.join(map(argument_text, argument))}]"
    if isinstance(argument, complex):
        real, imaginary = (repr(part).removesuffix(".0") for part in (argument.real, argument.imag))
        return f"{real}+{imaginary}i".replace("+-", "-") if argument.imag else real
    return half_text(argument) if isinstance(argument, int) else repr(argument)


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


def _read_argument(texts: Any, name: str, kind: str, mark: str | None) -> Any:
    """An argument from its text, or nested lists of texts. Decimals mean the nearest double."""

    def leaf(text: Any) -> Any:
        value = _exact(text, name, mark)
        if kind in ARRAY_KINDS:
            return complex(value) + 0
        if value.imag:
            raise InputError(f"{name} must be real, not {quoted(text)}")
        if kind not in ("j", "m", "spins"):
            return float(value)
        if (rational := value.as_rational()) is None or rational.denominator > 2:
            raise InputError(f"{name} must be a multiple of 1/2, not {quoted(text)}")
        return doubled(rational, name)

    if kind in ("j", "m", "angle", "time"):
        return leaf(texts)
    if not isinstance(texts, list):
        raise InputError(f"{name} must be a list in square brackets, not {quoted(texts)}")
    return tuple(map(leaf, texts)) if kind == "spins" else nested(leaf, texts, tuple)


def _shape(value: Any) -> tuple[int, ...] | None:
    try:
        return tuple(np.shape(value))
    except ValueError:  # Its rows differ in length.
        return None


def checked_case(function: Function, arguments: Arguments) -> Case:
    """A case that a user gave, refused unless it has a right answer."""
    case = Case(function, arguments)
    if not function.is_defined(arguments):
        rule = "j may not be negative" + ", and l and m must be whole" * function.whole
        if function.name == "tensor_operator":
            rule = "it needs a whole j from 0 to 2J, and m from -j to j"
        raise InputError(f"{case.call} has no value: {rule}")
    if function.takes_spins:
        spins = arguments[0]
        if not spins or min(spins) < 1:
            raise InputError("spins must list one or more spins of at least 1/2")
        require_within("dimension", dimension(spins), "the dimension")
        for index in function.positions("angles", *ARRAY_KINDS):
            kind = function.kinds[index]
            shape = (len(spins), 2) if kind == "angles" else array_shape(kind, spins)
            if _shape(arguments[index]) != shape:
                raise InputError(f"{function.parameters[index]} must have the shape {shape}")
    return case


def read_arguments(
    function: Function, texts: Any, kinds: Sequence[str] = (), mark: str | None = None
) -> Arguments:
    """`kinds` replace the function's own, for arguments in another order."""
    names = function.parameters
    if not isinstance(texts, list) or len(texts) != len(names):
        raise InputError(f"{function.name} takes the {len(names)} arguments {', '.join(names)}")
    if None in texts:
        raise InputError(f"{names[texts.index(None)]} is missing, which {function.name} needs")
    described = zip(texts, names, kinds or function.kinds, strict=True)
    return tuple(_read_argument(text, name, kind, mark) for text, name, kind in described)


def read_call(text: str) -> Case:
    """The case that `Case.call` writes."""
    if not (match := re.fullmatch(r"\s*(\w+)\s*\((.*)\)\s*", text, re.DOTALL)):
        raise InputError(f"a case is written as wigner_6j(1,1,1,1,1,1), not {quoted(text)}")
    function = function_named(match[1])
    return checked_case(function, read_arguments(function, split_brackets(f"[{match[2]}]")))
