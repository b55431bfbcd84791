"""Every call that a law makes goes through here, and comes back as finite doubles or not at all."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.arguments import frozen
from oracle.conformance.calls.values import wide_arithmetic
from oracle.conformance.foreign_laws.statement import Array, Broken, Declined, number_text
from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.judging.translation import Translation
from oracle.conformance.transport.protocol import Conversation
from oracle.files.display import shortened

# j and m are ints or Fractions, angles and times floats, and operators complex arrays.
Call = Sequence[Any]
Shape = tuple[int, ...]

_VERBS = {
    "error": "raised an exception",
    "crash": "crashed",
    "hang": "hung",
    "malformed": "gave an answer that cannot be used",
}


def argument_text(argument: Any) -> str:
    if isinstance(argument, np.ndarray) and argument.dtype == complex:
        entries = (
            f"{list(map(int, index))} = {number_text(argument[tuple(index)], 15)}"
            for index in np.argwhere(argument)
        )
        shape, listed = "x".join(map(str, argument.shape)), ", ".join(entries)
        if not listed:
            return f"array({shape}: all 0)"
        return f"array({shape}: {listed}{'' if argument.all() else ', others 0'})"
    if isinstance(argument, np.ndarray | tuple):
        return f"({', '.join(map(argument_text, argument))})"
    return number_text(argument, 15) if isinstance(argument, float | complex) else str(argument)


def _sent(argument: Any, arrays: dict[int, Any]) -> Any:
    """`arrays` keeps each operator that is converted, as a batch sends the same one many times."""
    if isinstance(argument, np.ndarray) and argument.dtype == complex:
        if id(argument) not in arrays:
            arrays[id(argument)] = frozen(argument)
        return arrays[id(argument)]
    if isinstance(argument, np.ndarray | tuple):
        return tuple(_sent(item, arrays) for item in argument)
    return int(2 * argument) if isinstance(argument, int | Fraction) else float(argument)


class Implementation:
    """Another's functions, seen through the conventions that were declared for them."""

    def __init__(
        self,
        conversation: Conversation,
        offered: Sequence[str],
        translations: Mapping[str, Translation],
    ) -> None:
        self._conversation = conversation
        self._translations = translations
        self.offered = offered
        self.calls = 0

    def _translation(self, function: str) -> Translation:
        return self._translations.get(function) or Translation(FUNCTIONS[function])

    def declares(self, function: str, convention: str) -> bool:
        return any(each.name == convention for each in self._translation(function).conventions)

    def ask(
        self, function: str, calls: Sequence[Call], fits: Callable[[Shape], bool], wanted: str
    ) -> Array:
        """The values, stacked. `fits` accepts the shape of one, which `wanted` describes."""
        values = []
        with wide_arithmetic():
            for call, answer in zip(calls, self._answers(function, calls), strict=True):
                if answer.status == "unsupported":
                    raise Declined(answer.text)
                status, text = answer.status, answer.text
                if answer.value is not None:
                    values.append(value := answer.value.astype(complex))
                    if not fits(value.shape):
                        status, text = "malformed", f"its shape is {value.shape}, not {wanted}"
                    elif not np.isfinite(value).all():
                        status, text = "malformed", "it is NaN or infinite"
                if status != "value":
                    shown = shortened(", ".join(map(argument_text, call)), 400)
                    raise Broken(f"{function}({shown}) {_VERBS[status]}: {text}", status)
        return np.array(values, complex)

    def _answers(self, function: str, calls: Sequence[Call]) -> Iterator[Answer]:
        translation, arrays = self._translation(function), dict[int, Any]()
        for call in calls:
            arguments = _sent(tuple(call), arrays)
            size = max((abs(each) for each in arguments if isinstance(each, int)), default=0)
            self.calls += 1
            answer = self._conversation.ask(function, translation.send(arguments), size)
            yield translation.restore(arguments, answer)
