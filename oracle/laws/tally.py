"""What became of a law, whether it was sampled or exhausted."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import groupby

from oracle.laws.law import Law, Refuted, shown
from oracle.operators.system import SpinSystem

_LONGEST_TEXT = 2000


@dataclass(frozen=True)
class Counterexample:
    message: str
    system: SpinSystem | None
    arguments: tuple[tuple[str, str], ...]


def counterexample(
    law: Law, system: SpinSystem | None, arguments: Iterable[object], refutation: Refuted
) -> Counterexample:
    message, *texts = (shown(each, _LONGEST_TEXT) for each in (refutation, *arguments))
    return Counterexample(message, system, tuple(zip(law.parameters, texts, strict=True)))


@dataclass
class Tally:
    """`telling` counts the cases that said more than 0 = 0, and `drawn` the kinds of case."""

    cases: int = 0
    telling: int = 0
    drawn: Counter[tuple[str, str]] = field(default_factory=Counter)
    failure: Counterexample | None = None

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(
            self.cases + other.cases,
            self.telling + other.telling,
            self.drawn + other.drawn,
            self.failure or other.failure,
        )


def spins_text(system: SpinSystem) -> str:
    """As `--spins` takes it."""
    runs = [(str(spin), len(list(run))) for spin, run in groupby(system.spins)]
    return ",".join(f"{n}x{spin}" if n > 3 else ",".join([spin] * n) for spin, n in runs)
