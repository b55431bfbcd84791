"""What became of a law, whether it was sampled or exhausted."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import groupby

from oracle.errors import LimitError, UndecidedError
from oracle.laws.law import Law, Refuted, raised, shown
from oracle.operators.system import SpinSystem

_LONGEST_TEXT = 2000


@dataclass(frozen=True)
class Counterexample:
    message: str
    system: SpinSystem | None
    arguments: tuple[tuple[str, str], ...]


def counterexample(
    law: Law, system: SpinSystem | None, arguments: Iterable[object], cause: Exception
) -> Counterexample:
    message, *texts = (shown(each, _LONGEST_TEXT) for each in (cause, *arguments))
    return Counterexample(message, system, tuple(zip(law.parameters, texts, strict=False)))


@dataclass
class Tally:
    """`telling` counts the distinct cases that said more than 0 = 0.

    `systems`, `styles` and `structured` sort those cases by their spins and their operands.
    `failure` refutes the law, and `obstacle` is a case that could not be decided.
    """

    cases: int = 0
    telling: int = 0
    systems: Counter[SpinSystem] = field(default_factory=Counter)
    styles: Counter[str] = field(default_factory=Counter)
    structured: int = 0
    largest_dense: int = 0
    failure: Counterexample | None = None
    obstacle: Counterexample | None = None

    @property
    def has_ended(self) -> bool:
        return bool(self.failure or self.obstacle)

    def judge(self, law: Law, system: SpinSystem | None, arguments: tuple[object, ...]) -> bool:
        """Count one more case, and return whether it held and said more than 0 = 0."""
        self.cases += 1
        try:
            is_telling = law.check(*arguments)
        except Refuted as refutation:
            self.failure = counterexample(law, system, arguments, refutation)
        except UndecidedError as error:
            self.obstacle = counterexample(law, system, arguments, error)
        else:
            self.telling += is_telling
            return is_telling
        return False

    @contextmanager
    def machinery(self, doing: str) -> Iterator[None]:
        """Whatever goes wrong in this block leaves the law undecided, and never refutes it."""
        try:
            yield
        except LimitError:
            raise
        except Exception as error:
            if not self.has_ended:
                message = shown(f"{doing} {raised(error)}", _LONGEST_TEXT)
                self.obstacle = Counterexample(message, None, ())

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(
            self.cases + other.cases,
            self.telling + other.telling,
            self.systems + other.systems,
            self.styles + other.styles,
            self.structured + other.structured,
            max(self.largest_dense, other.largest_dense),
            self.failure or other.failure,
            self.obstacle or other.obstacle,
        )


def spins_text(system: SpinSystem) -> str:
    """As `--spins` takes it."""
    runs = [(str(spin), len(list(run))) for spin, run in groupby(system.spins)]
    return ",".join(f"{n}x{spin}" if n > 3 else ",".join([spin] * n) for spin, n in runs)
