"""Our side of the line protocol, which docs/formats.md describes."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from time import monotonic
from types import TracebackType
from typing import Any

from oracle.conformance.calls.answer import STATUSES, Answer
from oracle.conformance.calls.case import nested
from oracle.conformance.functions import FUNCTIONS, Arguments, function_named
from oracle.conformance.transport.pipes import Child
from oracle.conformance.transport.source import Source
from oracle.errors import InputError, LimitError
from oracle.files.text import quoted

VERSION = 1
# What printf makes of numbers that JSON has no words for.
_BARE_NON_FINITE = re.compile(r"(?<=[:,\[])\s*([+-]?(?:nan(?:\(\w*\))?|inf(?:inity)?))", re.I)
_ENDED = re.compile(r'\{"ended": (-?[0-9]+)\}')
_FLUSH = "a program must end each reply with a newline and flush its output"


@dataclass(frozen=True)
class Greeting:
    """`others` are the names in a Python adapter that differ from ours in case or underscores."""

    functions: tuple[str, ...]
    version: str | None = None
    others: tuple[str, ...] = ()

    def misspellings(self) -> Iterator[str]:
        for other in self.others:
            if (name := _BY_LETTERS[_letters(other)]) not in self.functions:
                yield f"{name}: not checked. The adapter defines {other}; is that the one meant?"


def _letters(name: str) -> str:
    return name.lower().replace("_", "")


_BY_LETTERS = {_letters(name): name for name in FUNCTIONS}


def json_arguments(arguments: Arguments) -> list[Any]:
    def leaf(value: Any) -> Any:
        if isinstance(value, complex):
            return {"re": value.real, "im": value.imag}
        if isinstance(value, int):
            return value / 2 if value % 2 else value // 2
        return value

    return [nested(leaf, argument) for argument in arguments]


def _message(line: str) -> dict[str, Any] | None:
    """The JSON object that ends a line, whatever stray text stands before it."""
    for start in [match.start() for match in re.finditer(r'\{\s*"', line[:100_000])][:8]:
        for text in (line[start:], None):
            try:
                message: dict[str, Any] = json.loads(
                    text or _BARE_NON_FINITE.sub(r'"\1"', line[start:])
                )
            except (ValueError, RecursionError):
                continue
            return message
    return None


class _ForkEnded(EOFError):
    """The implementation has ended, and its nursery waits for a new greeting."""


class Conversation:
    """Calls to one implementation, which is started again after a crash or a hang."""

    def __init__(self, source: Source, timeout: float | None) -> None:
        self._source = source
        self._timeout = timeout or source.timeout
        self._child: Child | None = None
        self._is_serving = self._is_nursed = False
        self._last_id = 0

    def __enter__(self) -> "Conversation":
        return self

    def __exit__(self, kind: type | None, _error: object, _trace: TracebackType | None) -> None:
        self.end(patient=kind is None)

    def end(self, *, patient: bool = False) -> None:
        if self._child:
            self._child.close(patient=patient)
        self._child, self._is_serving, self._is_nursed = None, False, False

    def _lines(self, request: dict[str, Any], seconds: float) -> Iterator[str]:
        assert self._child
        deadline = monotonic() + seconds
        self._child.send(json.dumps(request))
        while True:
            line = self._child.receive(deadline)
            if self._is_nursed and (ended := _ENDED.fullmatch(line)):
                raise _ForkEnded(self._child.describe_ending(int(ended[1])))
            yield line

    def start(self) -> Greeting:
        if self._child is None:
            nursery = self._source.nursery if self._is_nursed else None
            self._child = Child(nursery or self._source.argv)
        seconds = max(self._timeout, 20) if self._timeout else 60
        name = self._source.name
        try:
            messages = map(_message, self._lines({"protocol": VERSION}, seconds))
            message = next(m for m in messages if m and m.keys() & {"protocol", "functions"})
        except TimeoutError:
            raise InputError(f"{name} sent no greeting within {seconds:g} s; {_FLUSH}") from None
        except EOFError as ending:
            raise InputError(f"{name} sent no greeting: {ending}") from None
        self._is_serving = True
        return self._greeting(message)

    def _greeting(self, message: dict[str, Any]) -> Greeting:
        name, offered = self._source.name, message.get("functions")
        if message.get("protocol") != VERSION:
            spoken = quoted(str(message.get("protocol")))
            raise InputError(f"{name} speaks protocol {spoken}, but this is protocol {VERSION}")
        if "error" in message:
            advice = self._source.install if message.get("missing") else None
            cause = " ".join(repr(str(message["error"]))[1:-1].split()).replace("\\'", "'")
            raise InputError(
                f"cannot load {name}: {cause}" + (f"; run: {advice}" if advice else "")
            )
        if not isinstance(offered, list) or not offered:
            raise InputError(f"{name} offers none of the functions {', '.join(FUNCTIONS)}")
        version, others = message.get("version"), message.get("defined")
        defined = map(str, others if isinstance(others, list) else [])
        return Greeting(
            tuple(function_named(str(function)).name for function in offered),
            str(version).strip()[:100] if version else None,
            tuple(n for n in defined if _letters(n) in _BY_LETTERS and n not in FUNCTIONS),
        )

    def ask(self, function: str, arguments: Arguments, size: int) -> Answer:
        """`size` is twice the largest j: by default, larger cases get longer."""
        seconds = self._timeout or 10 + size // 100
        try:
            if not self._is_serving:
                self.start()
            return self._reply(function, arguments, seconds)
        except _ForkEnded as ending:
            self._is_serving = False
            return Answer("crash", text=str(ending))
        except TimeoutError:
            answer = Answer("hang", text=f"no reply within {seconds:g} s (see --timeout)")
        except LimitError as error:
            answer = Answer("crash", text=f"it was stopped, as {error}")
        except (EOFError, InputError) as error:
            answer = Answer("crash", text=str(error))
        self.end()
        self._is_nursed = self._source.nursery is not None
        return answer

    def _reply(self, function: str, arguments: Arguments, seconds: float) -> Answer:
        self._last_id += 1
        request = {"id": self._last_id, "function": function, "args": json_arguments(arguments)}
        lines = self._lines(request, seconds)
        while True:
            line = next(lines)
            message = _message(line) or {}
            if message.keys() & {"value", *STATUSES}:
                if "id" not in message:
                    return Answer("malformed", text=f"the reply {quoted(line)} has no id")
                if str(message["id"]) == str(self._last_id):
                    return Answer.from_reply(message)
            elif re.search(rf'"id"\s*:\s*{self._last_id}\b', line) and '"args"' not in line:
                return Answer("malformed", text=f"{quoted(line)} is not a reply")
