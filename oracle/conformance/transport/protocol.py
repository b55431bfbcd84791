"""Our side of the line protocol, which docs/formats.md describes."""

import json
import re
from base64 import b64encode
from collections.abc import Iterable, Sequence
from time import monotonic
from types import TracebackType
from typing import Any

from oracle.conformance.calls.answer import STATUSES, Answer
from oracle.conformance.calls.arguments import Arguments, Array, nested
from oracle.conformance.calls.case import Case
from oracle.conformance.transport.greeting import Greeting, read_greeting
from oracle.conformance.transport.pipes import Child
from oracle.conformance.transport.source import Source
from oracle.errors import InputError, LimitError
from oracle.files.text import quoted

VERSION = 1
# What printf makes of numbers that JSON has no words for.
_BARE_NON_FINITE = re.compile(r"(?<=[:,\[])\s*([+-]?(?:nan(?:\(\w*\))?|inf(?:inity)?))", re.I)
_ENDED = re.compile(r'\{"ended": (-?[0-9]+)\}')
_FLUSH = "a program must end each reply with a newline and flush its output"
_REPLY_MEMBERS = {"value", "doubles", *STATUSES}
_BYTES_FOR_AN_ENTRY = 150


def json_arguments(arguments: Arguments) -> list[Any]:
    def leaf(value: Any) -> Any:
        if isinstance(value, Array):
            return nested(leaf, value.numbers.tolist())
        if isinstance(value, complex):
            return {"re": value.real, "im": value.imag}
        if isinstance(value, int):
            return value / 2 if value % 2 else value // 2
        return value

    return [nested(leaf, argument) for argument in arguments]


def _entries_text(numbers: Any) -> str:
    if numbers.ndim > 1:
        return f"[{', '.join(map(_entries_text, numbers))}]"
    entries = (f'{{"re": {z.real!r}, "im": {z.imag!r}}}' for z in numbers.tolist())
    return f"[{', '.join(entries)}]"


def _arguments_text(arguments: Iterable[Any], as_bytes: bool) -> str:
    """What `json.dumps` makes of `json_arguments`, in a fraction of its time and memory."""
    texts = []
    for value in arguments:
        if type(value) is int:
            texts.append(str(value / 2 if value % 2 else value // 2))
        elif isinstance(value, float):
            texts.append(repr(float(value)))
        elif not isinstance(value, Array):
            texts.append(_arguments_text(value, as_bytes))
        elif as_bytes:
            numbers = value.numbers
            doubles = b64encode(numbers.tobytes()).decode()
            texts.append(f'{{"doubles": "{doubles}", "shape": {list(numbers.shape)}}}')
        else:
            texts.append(_entries_text(value.numbers))
    return f"[{', '.join(texts)}]"


def _message(line: str) -> dict[str, Any] | None:
    """The JSON object that ends a line, whatever stray text stands before it."""
    starts = [0] if line.startswith('{"') else []
    while True:
        for start in starts:
            for text in (line[start:], None):
                try:
                    message: dict[str, Any] = json.loads(
                        text or _BARE_NON_FINITE.sub(r'"\1"', line[start:])
                    )
                except (ValueError, RecursionError):
                    continue
                return message
        found = [match.start() for match in re.finditer(r'\{\s*"', line[:100_000])][:8]
        if found == starts:
            return None
        starts = found


class _ForkEnded(EOFError):
    """The implementation has ended, and its nursery waits for a new greeting."""


class Conversation:
    """Calls to one implementation, which is started again after a crash or a hang.

    `seconds` adds up the time spent in waiting for answers.
    """

    def __init__(self, source: Source, timeout: float | None) -> None:
        self._source = source
        self._timeout = timeout or source.timeout
        self._child: Child | None = None
        self._is_serving = self._is_nursed = self._takes_batches = False
        self._last_id = 0
        self._early: dict[str, dict[str, Any]] = {}  # replies that overtook another, by id
        self.seconds = 0.0

    def __enter__(self) -> "Conversation":
        return self

    def __exit__(self, kind: type | None, _error: object, _trace: TracebackType | None) -> None:
        self.end(patient=kind is None)

    def end(self, *, patient: bool = False) -> None:
        if self._child:
            self._child.close(patient=patient)
        self._child, self._is_serving, self._is_nursed = None, False, False

    def _line(self, deadline: float, room: int = 0) -> str:
        assert self._child
        line = self._child.receive(deadline, room)
        if self._is_nursed and (ended := _ENDED.fullmatch(line)):
            raise _ForkEnded(self._child.describe_ending(int(ended[1])))
        return line

    def start(self, *, compares: bool = True) -> Greeting:
        """If it `compares`, a few calls may be made to tell a helper from a function of ours."""

        def ask(case: Case) -> Answer:
            return self.ask(case.function.name, case.arguments, case.size)

        return read_greeting(self._greeting(), self._source.name, ask if compares else None)

    def _greeting(self) -> dict[str, Any]:
        if self._child is None:
            nursery = self._source.nursery if self._is_nursed else None
            self._child = Child(nursery or self._source.argv)
        seconds = max(self._timeout, 20) if self._timeout else 60
        name, deadline = self._source.name, monotonic() + seconds
        self._child.send([json.dumps({"protocol": VERSION})])
        try:
            while not (message := _message(self._line(deadline)) or {}).keys() & {
                "protocol",
                "functions",
            }:
                pass
        except TimeoutError:
            raise InputError(f"{name} sent no greeting within {seconds:g} s; {_FLUSH}") from None
        except EOFError as ending:
            raise InputError(f"{name} sent no greeting: {ending}") from None
        self._is_serving, self._takes_batches = True, message.get("batches") is True
        self._require_loaded(message)
        return message

    def _require_loaded(self, message: dict[str, Any]) -> None:
        name = self._source.name
        if message.get("protocol") != VERSION:
            spoken = quoted(str(message.get("protocol")))
            raise InputError(f"{name} speaks protocol {spoken}, but this is protocol {VERSION}")
        if message.get("error"):
            advice = self._source.install if message.get("missing") else None
            cause = " ".join(repr(str(message["error"]))[1:-1].split()).replace("\\'", "'")
            raise InputError(
                f"cannot load {name}: {cause}" + (f"; run: {advice}" if advice else "")
            )

    def ask(self, function: str, arguments: Arguments, size: int) -> Answer:
        return self.ask_all(function, [arguments], size)[0]

    def ask_all(self, function: str, calls: Sequence[Arguments], size: int) -> list[Answer]:
        """`size` is twice the largest j: by default, larger cases get longer."""
        answers: list[Answer] = []
        while len(answers) < len(calls):
            answers += self.ask_some(function, calls[len(answers) :], 10 + size // 100)
        return answers

    def ask_some(
        self,
        function: str,
        calls: Sequence[Arguments],
        patience: float,
        entries: int = 0,
        shape: str | None = None,
    ) -> list[Answer]:
        """The answers in order, as far as the first crash or hang.

        Each may take `patience` seconds, unless a timeout was set, and has up to `entries` numbers.
        """
        seconds = (self._timeout or patience) * (max(1, len(calls) // 4) if shape else 1)
        answers: list[Answer] = []
        try:
            if not self._is_serving:
                self._greeting()
            for batch in [calls] if self._takes_batches else ([call] for call in calls):
                self._exchange(function, batch, shape, seconds, entries, answers)
        except _ForkEnded as ending:
            self._is_serving = False
            return [*answers, Answer("crash", text=str(ending))]
        except TimeoutError:
            answers.append(Answer("hang", text=f"no reply within {seconds:g} s (see --timeout)"))
        except LimitError as error:
            answers.append(Answer("crash", text=f"it was stopped, as {error}"))
        except (EOFError, InputError) as error:
            answers.append(Answer("crash", text=str(error)))
        else:
            return answers
        self.end()
        self._is_nursed = self._source.nursery is not None
        return answers

    def _exchange(
        self,
        function: str,
        calls: Sequence[Arguments],
        shape: str | None,
        seconds: float,
        entries: int,
        answers: list[Answer],
    ) -> None:
        assert self._child
        ids = range(self._last_id + 1, self._last_id + 1 + len(calls))
        self._last_id, self._early = ids[-1], {}
        texts = [_arguments_text(call, self._source.is_ours) for call in calls]
        head = f'"function": "{function}"'
        if shape:
            listed = ", ".join(texts)
            requests = [f'{{"id": {ids[0]}, {head}, "shape": "{shape}", "calls": [{listed}]}}']
        else:
            requests = [
                f'{{"id": {n}, {head}, "args": {t}}}' for n, t in zip(ids, texts, strict=True)
            ]
        began = monotonic()
        self._child.send(requests)
        try:
            for number in ids:
                answers.append(self._reply(number, seconds, entries * _BYTES_FOR_AN_ENTRY))
        finally:
            self.seconds += monotonic() - began

    def _reply(self, number: int, seconds: float, room: int) -> Answer:
        deadline = monotonic() + seconds
        if self._early and (early := self._early.pop(str(number), None)):
            return Answer.from_reply(early)
        while True:
            line = self._line(deadline, room)
            message = _message(line) or {}
            if not _REPLY_MEMBERS.isdisjoint(message):
                if "id" not in message:
                    if message.keys() <= _REPLY_MEMBERS:  # Otherwise it is a line of a log.
                        return Answer("malformed", text=f"the reply {quoted(line)} has no id")
                elif message["id"] == number or message["id"] == str(number):
                    return Answer.from_reply(message)
                elif (name := str(message["id"])) in map(str, range(number, self._last_id + 1)):
                    self._early.setdefault(name, message)
            elif re.search(rf'"id"\s*:\s*{number}\b', line) and '"args"' not in line:
                return Answer("malformed", text=f"{quoted(line)} is not a reply")
