"""Every call that a law makes goes through here, and comes back as finite doubles or not at all."""

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.arguments import Arguments, frozen, nested
from oracle.conformance.calls.case import Case
from oracle.conformance.calls.values import wide_arithmetic
from oracle.conformance.foreign_laws.statement import (
    Array,
    Broken,
    Declined,
    NotInTable,
    number_text,
)
from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.judging.translation import Translation
from oracle.conformance.transport.protocol import Conversation
from oracle.exact.half_integers import halved
from oracle.files.display import shortened

# j and m are ints or Fractions, angles and times floats, and operators complex arrays.
Call = Sequence[Any]
Shape = tuple[int, ...]

_BATCH = 128
_SECONDS = 10
_TABLES_KEPT = 64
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
        return f"[{', '.join(map(argument_text, argument))}]"
    return number_text(argument, 15) if isinstance(argument, float | complex) else str(argument)


def _sent(argument: Any, arrays: dict[int, Any]) -> Any:
    """`arrays` keeps each operator that is converted, as a batch sends the same one many times."""
    if isinstance(argument, np.ndarray) and argument.dtype == complex:
        if id(argument) not in arrays:
            arrays[id(argument)] = frozen(argument)
        return arrays[id(argument)]
    if isinstance(argument, np.ndarray):
        return nested(float, argument.tolist(), tuple)
    if isinstance(argument, tuple):
        return tuple(_sent(item, arrays) for item in argument)
    if isinstance(argument, int | Fraction):
        return 2 * argument.numerator // argument.denominator
    return float(argument)


def _numbers(answer: Answer) -> Array:
    if answer.doubles is not None:
        return np.asarray(answer.doubles, complex)
    with wide_arithmetic():
        return np.asarray(answer.value).astype(complex)


def _halved(argument: Any) -> Any:
    return halved(argument) if isinstance(argument, int) else argument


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
        self._table = lru_cache(_TABLES_KEPT)(self._ask_for_table)
        self.offered = offered
        self.calls = 0
        # The calls without operators, since this was last cleared.
        self.asked: set[Case] = set()

    def declares(self, function: str, convention: str) -> bool:
        return convention in self._translations[function].names

    def numbers(self, function: str, calls: Sequence[Call]) -> Array:
        """One number for each call. For a table, the calls are those of its single entries."""
        table = FUNCTIONS[function]
        if table.entry is None:
            return self.arrays(function, calls, [()])
        places = [table.entry.parameters.index(n.removesuffix("_max")) for n in table.parameters]
        values = []
        for entry in (_sent(tuple(call), {}) for call in calls):
            arguments = [entry[place] for place in places]
            if table.parameters[0].endswith("_max") and (entry[0] + entry[1]) % 4 == 0:
                arguments[0] += 2  # so that not only the last degree of a table is read
            if entry not in (entries := self._table(function, tuple(arguments))):
                raise NotInTable
            values.append(entries[entry])
            self.asked.add(Case(table.entry, entry))
        return np.array(values, complex)

    def _ask_for_table(self, function: str, arguments: Arguments) -> dict[Arguments, complex]:
        table = FUNCTIONS[function]
        values = self.arrays(function, [tuple(map(_halved, arguments))], [table.shape(arguments)])
        return dict(zip(table.entries(arguments), values.ravel().tolist(), strict=True))

    def arrays(self, function: str, calls: Sequence[Call], shapes: Sequence[Shape]) -> Array:
        """The values, stacked. Each must have one of the shapes."""
        values, answers = [], self._answers(function, calls, math.prod(shapes[0]))
        for call, answer in zip(calls, answers, strict=True):
            if (status := answer.status) == "unsupported":
                raise Declined
            text = answer.text
            if status == "value":
                values.append(value := _numbers(answer))
                if value.shape not in shapes:
                    status, text = "malformed", f"its shape is {value.shape}, not {shapes[0]}"
                elif not np.isfinite(value).all():
                    status, text = "malformed", "it is NaN or infinite"
            if status != "value":
                shown = shortened(", ".join(map(argument_text, call)), 400)
                raise Broken(f"{function}({shown}) {_VERBS[status]}: {text}", status)
        return np.array(values, complex)

    def _answers(self, function: str, calls: Sequence[Call], entries: int) -> Iterator[Answer]:
        """They end early only after a crash or a hang."""
        translation, arrays = self._translations[function], dict[int, Any]()
        for start in range(0, len(calls), _BATCH):
            batch = [_sent(tuple(call), arrays) for call in calls[start : start + _BATCH]]
            self.calls += len(batch)
            sent, patience = list(map(translation.send, batch)), _SECONDS + entries // 100
            answers = self._conversation.ask_some(function, sent, patience, entries)
            if not (FUNCTIONS[function].takes_arrays or FUNCTIONS[function].entry):
                self.asked.update(Case(FUNCTIONS[function], call) for call in batch)
            yield from map(translation.restore, batch, answers)
