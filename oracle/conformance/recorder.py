"""Turning blocks of answers into the record of one part of a check."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from oracle.conformance.baselines.accepted import AcceptedPart, Marker
from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.case import Case
from oracle.conformance.calls.function import Function
from oracle.conformance.diagnosis.evidence import Evidence, Observation
from oracle.conformance.judging.block import Block
from oracle.conformance.judging.failures import Example, Failures, gravest_first
from oracle.conformance.judging.profile import Profile
from oracle.conformance.judging.screen import Flags
from oracle.conformance.judging.tolerance import Tolerance

Kind = tuple[str, bool]  # of failure, and whether the input was valid


class AnyGate(Protocol):
    """A baseline of any version, for one part. `stale` names listed calls that no longer fail."""

    @property
    def stale(self) -> Sequence[str]: ...

    def regressions(self, block: Block) -> Flags: ...

    def objections(self, now: AcceptedPart) -> Iterator[str]: ...


@dataclass(frozen=True)
class Cut:
    """What was left out of a part for time. `counts` is how --cut repeats it.

    Too little ran above the size `reach`, or the `dimension` of coupled spins, to claim anything.
    """

    counts: str
    is_thinned: bool = False
    reach: int | None = None
    dimension: int | None = None
    lacked_memory: bool = False


@dataclass(frozen=True)
class Part:
    """`regressions` are the failures that count: without a baseline, all of them."""

    function: str
    name: str
    profile: Profile
    failures: list[Failures]
    regressions: list[Failures]
    objections: tuple[str, ...] = ()
    stale: tuple[str, ...] = ()
    accepted: AcceptedPart | None = None
    cut: Cut | None = None
    stopped_by: str | None = None
    invalid_not_run: int = 0
    depends_on_state: bool = False
    evidence: list[Observation] = field(default_factory=list)


class Tally:
    """Failures by kind: how many there are, and the simplest."""

    def __init__(self) -> None:
        self.simplest: dict[Kind, tuple[Case, Answer]] = {}
        self._counts: Counter[Kind] = Counter()
        self._estimated: Counter[Kind] = Counter()

    def add(self, block: Block, is_counted: Flags) -> None:
        for k in np.flatnonzero(is_counted).tolist():
            otherwise = "declined" if block.is_declined[k] else "lost_digits"
            kind, answer = (block.kind(k) or otherwise, bool(block.is_valid[k])), block.answers[k]
            self._counts[kind] += 1
            if answer.estimate is not None and block.verdicts.error[k] <= answer.estimate:
                self._estimated[kind] += 1
            best = self.simplest[kind][0] if kind in self.simplest else None
            if not best or (
                block.sizes[k] <= best.size and block.case(k).complexity < best.complexity
            ):
                self.simplest[kind] = block.case(k), answer

    def failures(self, tolerance: Tolerance, part: str) -> list[Failures]:
        return gravest_first(
            Failures(
                *kind,
                self._counts[kind],
                case.size,
                Example.of(Block.of_one(case, answer, tolerance), part),
                self._estimated[kind],
            )
            for kind, (case, answer) in self.simplest.items()
        )


class Recorder:
    """There is a `marker` wherever a baseline is read or written."""

    def __init__(
        self,
        function: Function,
        part: str,
        tolerance: Tolerance,
        gate: AnyGate | None = None,
        marker: Marker | None = None,
    ) -> None:
        self.function, self.part, self.tolerance = function, part, tolerance
        self.gate, self.marker = gate, marker
        self.profile, self.evidence, self._failures = Profile(), Evidence(), Tally()
        self.regressions = Tally() if gate else self._failures

    def record(
        self, calls: Sequence[Arguments], flags: Sequence[str], answers: Sequence[Answer]
    ) -> Block:
        block = Block(self.function, calls, flags, answers, self.tolerance)
        self.profile += Profile.of(block)
        self.evidence.add(block)
        self._failures.add(block, block.verdicts.failed)
        if self.gate:
            self.regressions.add(block, self.gate.regressions(block))
        if self.marker:
            self.marker.add(block)
        return block

    def finish(self, cut: Cut | None = None) -> Part:
        gate, failures = self.gate, self._failures.failures(self.tolerance, self.part)
        accepted = self.marker.finish(cut.counts if cut else None) if self.marker else None
        return Part(
            self.function.name,
            self.part,
            self.profile,
            failures,
            self.regressions.failures(self.tolerance, self.part) if gate else failures,
            tuple(gate.objections(accepted)) if gate and accepted else (),
            tuple(gate.stale) if gate else (),
            accepted,
            cut,
            evidence=self.evidence.kept(),
        )
