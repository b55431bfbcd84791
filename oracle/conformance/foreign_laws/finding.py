"""One law on one function at every size of a plan, and what became of it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from oracle.conformance.calls.case import Case
from oracle.conformance.foreign_laws.calls import Implementation
from oracle.conformance.foreign_laws.declarations import translations
from oracle.conformance.foreign_laws.law import ForeignLaw
from oracle.conformance.foreign_laws.plan import Plan, Size, spins_text
from oracle.conformance.foreign_laws.subject import Bench, Spins
from oracle.conformance.foreign_laws.trial import Counterexample, run_trial
from oracle.conformance.judging.default_bounds import in_single_precision
from oracle.conformance.judging.translation import SINGLE_PRECISION
from oracle.conformance.transport.protocol import Conversation

_TRIVIAL = "it held only trivially, as it does for a function that is 0, constant or does nothing"
_DECLINED = "every case was declined as outside the domain"
_TOO_LITTLE = "nearly every case was declined, and next to nothing judged is no pass"
_FEWEST_CALLS = 5


@dataclass
class Finding:
    """`failure` is the first, which came at `failed_size`. `doubt` says why it is undecided."""

    rtol: float
    cases: int = 0
    failed: int = 0
    declined: int = 0
    systems: list[Spins] = field(default_factory=list)
    declined_systems: list[Spins] = field(default_factory=list)
    max_j: Fraction | None = None
    failure: Counterexample | None = None
    failed_size: Size | None = None
    doubt: str | None = None
    has_hung: bool = False


class Examiner:
    """Runs laws on one process of an implementation, under any conventions and tolerance."""

    def __init__(self, conversation: Conversation, offered: Sequence[str]) -> None:
        self._conversation, self.offered = conversation, offered
        self._implementations: dict[tuple[str, ...], Implementation] = {}
        self.benches: dict[tuple[tuple[str, ...], float], Bench] = {}

    def bench(self, plan: Plan, functions: Sequence[str]) -> Bench:
        """For a law of these functions, which is as precise as the least precise of them."""
        if (declared := plan.conventions) not in self._implementations:
            self._implementations[declared] = Implementation(
                self._conversation, self.offered, translations(declared, self.offered)
            )
        implementation, rtol = self._implementations[declared], plan.rtol
        if any(implementation.declares(name, SINGLE_PRECISION.name) for name in functions):
            rtol = in_single_precision(rtol)
        return self.benches.setdefault((declared, rtol), Bench(implementation, plan.seed, rtol))

    def finding(
        self,
        plan: Plan,
        law: ForeignLaw,
        function: str,
        tolerated: float | None = None,
        sizes: Sequence[Size] = (),
    ) -> Finding:
        """It shrinks the first failure, or else counts them until more than `tolerated` have come.

        `sizes` stand in place of those of the plan.
        """
        bench = self.bench(plan, law.involves(function))
        found, telling, answered = Finding(bench.rtol), 0, set[Case]()
        for spins, max_j in sizes or plan.sizes(law, function):
            subject = bench.subject(law.subject, function, spins)
            spare = None if tolerated is None else tolerated - found.failed
            trial = run_trial(law, subject, max_j, plan.examples, spare)
            found.cases += trial.cases
            found.failed += trial.failed
            found.declined += trial.declined
            telling += trial.telling
            if spins and (trial.cases or trial.declined):
                (found.systems if trial.cases else found.declined_systems).append(spins)
            answered |= trial.answered
            if max_j and answered:
                found.max_j = min(max_j, Fraction(max(case.size for case in answered), 2))
            if trial.failure and not found.failure:
                found.failure, found.failed_size = trial.failure, (spins, max_j)
            if trial.is_cut_short and trial.failure:
                found.doubt, found.has_hung = None, trial.has_hung
                return found
            if trial.doubt or (spins and trial.cases and not trial.telling):
                where = f"on spins {spins_text(spins)}, " if spins else ""
                found.doubt = found.doubt or where + (trial.doubt or _TRIVIAL)
            if trial.doubt:
                return found
        is_little = len(answered) < _FEWEST_CALLS or not found.max_j
        if not telling:
            found.doubt = found.doubt or (_TRIVIAL if found.cases else _DECLINED)
        elif law.given and found.declined > found.cases and is_little:
            found.doubt = found.doubt or _TOO_LITTLE
        return found
