"""The failures of a check by their kind, each kind with one example."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from oracle.conformance.calls.arguments import Array, argument_text
from oracle.conformance.calls.case import Case
from oracle.conformance.judging.block import Block
from oracle.conformance.judging.measure import FAULTS, expected, measure, worst_place
from oracle.files.display import counted

_WRONG_NUMBERS = ("wrong_sign", "wrong_value", "false_zero")
# After the wrong numbers, which nobody notices, come the faults that are ever easier to notice.
# The last two are faults only against a baseline.
_OTHER_KINDS = (
    *("non_finite", "malformed", "hang", "crash", "exception"),
    *("declined", "imprecise", "lost_digits"),
)
_VERBS = {
    "error": "raised",
    "malformed": "gave no number:",
    "crash": "crashed:",
    "hang": "hung:",
    "unsupported": "was declined:",
}
_SHOWN_DIGITS = 6
_LONGEST_LIST = 32


def _real_text(value: float) -> str:
    """Short, but never so short that it hides how near the value is to a special one."""
    for name, mark in ("pi", math.pi), ("pi/2", math.pi / 2), ("1", 1.0), ("-1", -1.0):
        if f"{value:.{_SHOWN_DIGITS}g}" == f"{mark:.{_SHOWN_DIGITS}g}":
            return name if value == mark else f"{name}{value - mark:+.2g}"
    return f"{value:.{_SHOWN_DIGITS}g}"


def _argument_text(argument: Any) -> str:
    if isinstance(argument, Array):
        return f"<{argument.structure or 'array'}, norm {argument.norm:.2g}>"
    if isinstance(argument, tuple):
        text = f"[{', '.join(map(_argument_text, argument))}]"
        return text if len(text) <= _LONGEST_LIST else f"<{len(argument)} of them>"
    return _real_text(argument) if isinstance(argument, float) else argument_text(argument)


def named_call(case: Case) -> str:
    """For people to read; `Case.call` is exact."""
    pairs = zip(case.function.parameters, map(_argument_text, case.arguments), strict=True)
    return f"{case.function.name}({', '.join(f'{name}={text}' for name, text in pairs)})"


def _number_text(number: Any, digits: int) -> str:
    value = complex(number)
    imaginary = f"{value.imag:+.{digits}g}i" if value.imag else ""
    return f"{value.real:.{digits}g}{imaginary}"


def _describe(block: Block) -> str:
    """What a single answer was, and should have been."""
    case, answer, exact = block.case(0), block.answers[0], expected(block.case(0))
    if (value := answer.value) is None:
        text = f"{_VERBS[answer.status]} {answer.text}".removesuffix(": ")
        if exact.ndim or not case.is_valid:
            return text
        return f"{text}; the value is {_number_text(exact[()], _SHOWN_DIGITS)}"
    if value.shape != exact.shape:
        got, true = (f"shape {v.shape}" if v.ndim else "one number" for v in (value, exact))
        return f"gave {got}, not {true}"
    result = measure(case, answer, exact, block.tolerance)
    place = worst_place(value, exact, result)
    # Two more than agree, where both fit.
    agreeing = (
        d for d in range(1, 18) if len({_number_text(v[place], d) for v in (value, exact)}) > 1
    )
    digits = min(max(next(agreeing, 17) + 1, _SHOWN_DIGITS), 17)
    got, true = (_number_text(each[place], digits) for each in (value, exact))
    text = f"gave {got}{f' at {list(place)}' if place else ''}, not {true}"
    function = case.function
    if result.entry is not None and function.entry and not function.takes_arrays:
        entry = Case(function.entry, function.entries(case.arguments)[result.entry])
        text += f", for {named_call(entry)}"
    if block.is_gross[0]:
        return text
    # A small value has fewer digits of its own than are counted, so that count would puzzle.
    error, digits = float(abs(value[place] - exact[place])), int(block.verdicts.digits[0])
    if error > abs(exact[place]) * 10.0 ** (1 - digits):
        return f"{text} (an error of {error:.2g})"
    return f"{text} (right to {counted(digits, 'digit')})"


@dataclass(frozen=True)
class Example:
    """`rank` orders examples from the simplest, and `part` is where it was found."""

    id: str
    call: str
    texts: tuple[str, ...]
    size: int
    flag: str
    fault: str
    description: str
    rank: tuple[float, ...]
    part: str
    fails_alone: bool = True

    @classmethod
    def of(cls, block: Block, part: str) -> "Example":
        """Of a block of one case."""
        case, fault = block.case(0), FAULTS[max(block.verdicts.fault[0], 0)]
        rank = tuple(float(each) for each in case.complexity if isinstance(each, int))
        known = case.id, case.call, tuple(case.texts), case.size, case.flag
        return cls(*known, fault, f"{named_call(case)} {_describe(block)}", rank, part)

    @property
    def order(self) -> tuple[Any, ...]:
        return self.rank, not self.fails_alone


@dataclass(frozen=True)
class Failures:
    """Those of one kind, on valid or on invalid input. `onset` is the smallest size of any.

    `within_estimate` counts those whose error is no more than the implementation gave for it.
    """

    kind: str
    is_valid: bool
    count: int
    onset: int
    example: Example
    within_estimate: int = 0

    def __add__(self, other: "Failures") -> "Failures":
        return replace(
            self,
            count=self.count + other.count,
            onset=min(self.onset, other.onset),
            example=min(self.example, other.example, key=lambda example: example.order),
            within_estimate=self.within_estimate + other.within_estimate,
        )

    @property
    def is_failure(self) -> bool:
        """Also without a baseline."""
        return self.kind not in ("declined", "lost_digits")


def gravest_first(failures: Iterable[Failures]) -> list[Failures]:
    """With those of one kind added up."""
    by_kind: dict[tuple[str, bool], Failures] = {}
    for each in failures:
        key = each.kind, each.is_valid
        by_kind[key] = by_kind[key] + each if key in by_kind else each

    def gravity(each: Failures) -> tuple[Any, ...]:
        place = -1 if each.kind in _WRONG_NUMBERS else _OTHER_KINDS.index(each.kind)
        return not each.is_valid, place, each.onset, each.kind

    return sorted(by_kind.values(), key=gravity)
