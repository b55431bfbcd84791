"""Some calls of one function, with their answers and the verdicts on them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.case import Case
from oracle.conformance.calls.function import Function
from oracle.conformance.judging.measure import FAULTS, NUMERIC_FAULTS
from oracle.conformance.judging.screen import Flags, Verdicts, screen
from oracle.conformance.judging.tolerance import Tolerance

# Twice the j at which each band ends. Baselines are stored by band, so these never change.
BAND_ENDS = (4, 10, 20, 40, 100, 200, 400, 1000, 2000, 4000, 10_000, 20_000)
_NEARLY_FLIPPED = 1e-3  # so that a wrong sign is known as one in single precision too


def band_of(size: int) -> int:
    return int(np.searchsorted(BAND_ENDS, size))


@dataclass
class Block:
    function: Function
    calls: Sequence[Arguments]
    flags: Sequence[str]
    answers: Sequence[Answer]
    tolerance: Tolerance

    def __post_init__(self) -> None:
        function, calls = self.function, self.calls
        self.is_valid: Flags = np.array(list(map(function.obeys_selection_rules, calls)), bool)
        self.answers = [
            answer if is_valid or not function.is_disputed(call) else Answer("unsupported")
            for call, answer, is_valid in zip(calls, self.answers, self.is_valid, strict=True)
        ]
        self.is_declined: Flags = np.array([a.status == "unsupported" for a in self.answers], bool)
        self.sizes: NDArray[np.int64] = np.array(list(map(function.size, calls)), int)
        self.bands = np.searchsorted(BAND_ENDS, self.sizes)
        self.verdicts: Verdicts = screen(
            function, calls, self.answers, self.is_valid.tolist(), self.tolerance
        )

    @classmethod
    def of_one(cls, case: Case, answer: Answer, tolerance: Tolerance) -> "Block":
        return cls(case.function, [case.arguments], [case.flag], [answer], tolerance)

    def case(self, k: int) -> Case:
        return Case(self.function, self.calls[k], self.flags[k])

    def under(self, tolerance: Tolerance, places: Sequence[int]) -> "Block":
        """Some of its answers, judged anew."""
        calls, answers = [self.calls[k] for k in places], [self.answers[k] for k in places]
        return Block(self.function, calls, [self.flags[k] for k in places], answers, tolerance)

    @cached_property
    def is_gross(self) -> Flags:
        return self.verdicts.is_gross

    def kind(self, k: int) -> str | None:
        """How an answer failed, if it did. The sign of a rounding error is of no account."""
        if not self.verdicts.failed[k]:
            return None
        if not self.is_gross[k]:
            return "imprecise"
        if (fault := FAULTS[self.verdicts.fault[k]]) == "false_zero" or fault not in NUMERIC_FAULTS:
            return fault
        return "wrong_sign" if self.verdicts.mirror_error[k] < _NEARLY_FLIPPED else "wrong_value"
