"""One law on one function at one size: drawing its cases, and shrinking a counterexample."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NoReturn

import numpy as np
from hypothesis import strategies as st

from oracle.conformance.calls.case import Case
from oracle.conformance.foreign_laws.calls import argument_text
from oracle.conformance.foreign_laws.law import ForeignLaw
from oracle.conformance.foreign_laws.statement import (
    Broken,
    Declined,
    Failed,
    NotInTable,
    Undecided,
    Verdict,
)
from oracle.conformance.foreign_laws.subject import Spins, Subject
from oracle.laws.searching import search

LARGEST_LISTED = 2
# Shrinking stops after this many calls, among which a restart after a crash counts for many.
_SHRINKING_CALLS = 6000
_CALLS_PER_CRASH = 600
# Simpler operands must keep this share of the error, or a gross fault would pass for a slight one.
_ERROR_KEPT = 0.3


@dataclass(frozen=True)
class Counterexample:
    function: str
    spins: Spins
    message: str
    arguments: tuple[tuple[str, str], ...]
    diagnosis: str | None
    error: float


@dataclass
class Trial:
    """`telling` counts the cases that a function which does nothing would have failed.

    `answered` has the valid calls without operators that the cases made.
    """

    cases: int = 0
    failed: int = 0
    telling: int = 0
    declined: int = 0
    answered: set[Case] = field(default_factory=set)
    failure: Counterexample | None = None
    doubt: str | None = None
    is_cut_short: bool = False
    has_hung: bool = False


class _Stop(BaseException):
    """Passes through Hypothesis, which would catch and shrink any ordinary exception."""


class _Hunt:
    def __init__(self, law: ForeignLaw, subject: Subject, tolerated: float | None) -> None:
        self.law, self.subject, self.trial = law, subject, Trial()
        self.smallest: tuple[Sequence[Any], Failed] | None = None
        self._tolerated = tolerated or 0
        self._spare_calls = _SHRINKING_CALLS if tolerated is None else 0
        self._least_error = 0.0

    def fails(self, make: Callable[[], Sequence[Any]]) -> bool:
        """Judge the case that `make` gives, and keep it if it refutes the law."""
        implementation, is_shrinking = self.subject.bench.implementation, self.trial.is_cut_short
        if is_shrinking and self._spare_calls <= 0:
            raise _Stop
        calls = implementation.calls
        implementation.asked.clear()
        arguments: Sequence[Any] = ()
        try:
            telling = self.law.check(self.subject, arguments := make())
        except Failed as refutation:
            return self._keeps(arguments if refutation.is_of_case else (), refutation)
        except NotInTable:
            pass
        except Declined:
            self.trial.declined += not is_shrinking
        except (Exception, SystemExit) as error:
            if isinstance(error, SystemExit) or not is_shrinking:
                raise _Stop from error
        else:
            self.trial.cases += not is_shrinking
            self.trial.telling += telling and not is_shrinking
            self.trial.answered.update(case for case in implementation.asked if case.is_valid)
        finally:
            self._spare_calls -= is_shrinking * (1 + implementation.calls - calls)
        return False

    def _keeps(self, arguments: Sequence[Any], refutation: Failed) -> bool:
        """Whether this is now the case to shrink."""
        trial, status = self.trial, refutation.status if isinstance(refutation, Broken) else None
        if not trial.is_cut_short:
            trial.cases += 1
            trial.failed += 1
            self.smallest = self.smallest or (arguments, refutation)
            if trial.failed <= self._tolerated and status not in ("crash", "hang"):
                return False
            trial.is_cut_short, trial.has_hung = True, status == "hang"
            self._least_error = 0 if self.law.given else _ERROR_KEPT * refutation.error
        elif status != "hang":
            if refutation.error < self._least_error:
                return False
            self.smallest = arguments, refutation
        if status == "crash":
            self._spare_calls -= _CALLS_PER_CRASH
        if status == "hang" or not refutation.is_of_case or self._spare_calls <= 0:
            raise _Stop from None
        return True

    def draw(self, strategy: Any, make: Callable[[Any], Sequence[Any]], count: int) -> None:
        """Hypothesis shrinks plain numbers well. Of an operand it sees the style and seed alone."""

        def test(drawn: Any) -> None:
            if self.fails(lambda: make(drawn)):
                if self.law.given is None:
                    self.thin()
                raise AssertionError

        search(
            strategy, test, f"{self.subject.bench.seed} {self.law.id} {self.subject.sizes}", count
        )

    def thin(self) -> NoReturn:
        """Make each operand simpler for as long as the law still fails, and then stop."""
        assert self.smallest
        before = None
        while before is not self.smallest:
            before = self.smallest
            for index, kind in enumerate(self.law.kinds):
                while any(map(self._fails_with(index), kind.simpler(self.smallest[0][index]))):
                    pass
        raise _Stop

    def _fails_with(self, index: int) -> Callable[[Any], bool]:
        assert self.smallest
        others = self.smallest[0]
        return lambda simpler: self.fails(lambda: [*others[:index], simpler, *others[index + 1 :]])

    def operands(self, drawn: tuple[Any, ...]) -> list[Any]:
        number, *styles = drawn
        described = zip(self.law.parameters, self.law.kinds, styles, strict=True)
        return [
            kind.make(self.subject, style, self.subject.rng(name, number, style))
            for name, kind, style in described
        ]

    def counterexample(self, arguments: Sequence[Any], refutation: Failed) -> Counterexample:
        diagnosis, is_broken = refutation.diagnosis, isinstance(refutation, Broken)
        if self.law.diagnose and not is_broken:
            with suppress(Verdict, np.linalg.LinAlgError):  # The refutation needs no cause.
                diagnosis = self.law.diagnose(self.subject) or diagnosis
        return Counterexample(
            self.subject.function,
            self.subject.spins,
            str(refutation),
            tuple(zip(self.law.parameters, map(argument_text, arguments), strict=False)),
            diagnosis,
            refutation.error,
        )


def _spliced(drawn: tuple[Any, ...]) -> list[Any]:
    return [item for part in drawn for item in (part if isinstance(part, tuple) else (part,))]


@np.errstate(all="ignore")  # A value that is not finite refutes a law, and needs no warning.
def run_trial(
    law: ForeignLaw, subject: Subject, max_j: Any, examples: int, tolerated: float | None
) -> Trial:
    """`max_j` bounds the arguments of a law that is not on a spin system.

    The first failure is shrunk, unless a number of them is `tolerated`: then they are counted.
    """
    hunt, cause = _Hunt(law, subject, tolerated), None
    count = law.count(examples, subject.dimension)
    try:
        if law.every and max_j <= LARGEST_LISTED:
            any(hunt.fails(partial(list, case)) for case in law.every(max_j))
        elif law.given:
            hunt.draw(st.tuples(*law.given(max_j)), _spliced, count)
        else:
            for case in law.always(subject) if law.always else ():
                if hunt.fails(partial(list, case)):
                    hunt.thin()
            styles = [st.sampled_from(kind.styles) for kind in law.kinds]
            numbers = st.sampled_from(range(1000 if styles else 1))
            hunt.draw(st.tuples(numbers, *styles), hunt.operands, count)
    except _Stop as stop:
        cause = stop.__cause__
    except Exception as error:
        cause = error
    if isinstance(cause, SystemExit):
        raise cause
    if hunt.smallest:
        hunt.trial.failure = hunt.counterexample(*hunt.smallest)
    elif isinstance(cause, Undecided):
        hunt.trial.doubt = str(cause)
    elif cause:
        hunt.trial.doubt = f"spin-oracle itself failed: {type(cause).__name__}: {cause}"
    return hunt.trial
