"""Finding the declarations, or the tolerance, under which refuted laws hold.

Nothing is advised that has not been tried: the laws are run again, just as the user would run them.
"""

import math
import shlex
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations, product

from oracle.conformance.foreign_laws.declarations import convention_named
from oracle.conformance.foreign_laws.finding import Examiner, Finding
from oracle.conformance.foreign_laws.law import ForeignLaw
from oracle.conformance.foreign_laws.plan import LOOSEST_RTOL, Plan, Size, spins_text
from oracle.conformance.foreign_laws.registry import foreign_laws
from oracle.conformance.foreign_laws.statement import Verdict
from oracle.conformance.foreign_laws.statements.evolution import Evolution, rate
from oracle.conformance.foreign_laws.trial import Counterexample
from oracle.conformance.functions import FUNCTIONS

Claim = tuple[str, ForeignLaw]  # that a function obeys a law
Causes = tuple[str, ...]  # each as --convention takes it

# These change what the arguments mean, so no law can be stated in spite of them. Those of one row
# exclude each other. The last only narrows the domain, so any other explanation is better.
_DECLARABLE = (
    ("swapped-angles",),
    ("latitude",),
    ("degrees", "twice-angles", "half-angles"),
    ("reversed-time", "swapped-factors"),
    ("hertz", "rate=2", "rate=0.5"),
    ("conjugated-first", "conjugated"),
    ("reversed-axes", "swapped-axes"),
    ("doubled",),
    ("hermitian-only",),
)
_MOST_CAUSES = 3  # as in a longitude and a latitude, in that order and in degrees
# The share of failures that causes may leave, and still explain all but a few. One wrong value
# fails every case whose sum holds it, so this is more than the share of wrong values.
_FEW = 1 / 4
_FEWEST_MENDED = 5  # Fewer could be mended by chance.


class _Hung(Exception):
    """Each further try could take a whole timeout."""


@dataclass(frozen=True)
class _Remedy:
    """`rest` tells of the few cases that fail even so."""

    causes: Causes = ()
    rtol: float | None = None
    rest: str | None = None

    def applied(self, plan: Plan) -> Plan:
        conventions = (*plan.conventions, *self.causes)
        return replace(plan, conventions=conventions, rtol=self.rtol or plan.rtol)

    def joined(self, other: "_Remedy") -> "_Remedy":
        rtol = max(self.rtol or 0, other.rtol or 0) or None
        return _Remedy((*self.causes, *other.causes), rtol, self.rest or other.rest)

    def advice(self, functions: Sequence[str]) -> str | None:
        causes = [text for text in self.causes if text.partition(":")[0] in functions]
        options = [word for text in causes for word in ("--convention", text)]
        meanings = []
        for text in causes:
            convention = convention_named(text)
            assert convention
            place = f"in {text.partition(':')[0]} " if len(functions) > 1 else ""
            meanings.append(place + convention.meaning)
        laws = "Its own laws" if len(functions) == 1 else f"The laws of {' and '.join(functions)}"
        claim = f"{laws} {'nearly hold' if self.rest else 'hold'} here"
        if self.rtol:
            options += ["--rtol", f"{self.rtol:g}"]
            claim += f" to within {self.rtol:g}"
        if meanings:
            claim += f" on the assumption that {', and that '.join(meanings)}"
        if not options:
            return None
        advice = f"{claim}. If that is meant, add {shlex.join(options)}."
        return f"{advice} {self.rest}" if self.rest else advice


def _place(law: ForeignLaw, failure: Counterexample) -> str:
    if failure.spins:
        return f"{law.id} on spins {spins_text(failure.spins)}"
    arguments = ", ".join(f"{name} = {value}" for name, value in failure.arguments)
    return f"{law.id} at {arguments}" if arguments else law.id


class Inquiry:
    """Into the refuted laws of one run. Advice answers for all laws, whichever were asked for."""

    def __init__(self, examiner: Examiner, plan: Plan) -> None:
        self._examiner, self._plan = examiner, replace(plan, only=())
        self._findings: dict[tuple[Plan, str, str], Finding] = {}
        self._remedies: dict[frozenset[str], _Remedy | None] = {}
        self._has_hung = False

    def diagnosis(self, law: ForeignLaw, function: str) -> str | None:
        if self._has_hung:
            return None
        functions = law.involves(function)
        try:
            if law.id == "traciality" and (name := self._as_husimi(function)):
                return f"This is a Husimi Q function, not a Wigner function. Offer it as {name}."
            remedy = self._remedy(functions)
        except _Hung:
            self._has_hung = True
            return None
        return remedy.advice(functions) if remedy else None

    def _as_husimi(self, function: str) -> str | None:
        """The name under which it obeys all the laws of a Husimi function."""
        name = function.replace("wigner", "husimi")
        laws = [law for law in foreign_laws().values() if name in law.of]
        claims = [(function, law) for law in reversed(laws)]  # The last tells the two apart.
        return name if claims and self._hold(claims, self._plan) else None

    def _claims(self) -> Iterator[Claim]:
        for law in self._plan.laws(offered := self._examiner.offered):
            yield from ((f, law) for f in law.functions(offered) if self._plan.sizes(law, f))

    def _remedy(self, functions: Sequence[str]) -> _Remedy | None:
        if (key := frozenset(functions)) not in self._remedies:
            own = [(f, law) for f, law in self._claims() if f in functions and not law.needs]
            if len(functions) == 1:
                self._remedies[key] = self._search(own, functions, _Remedy())
            else:
                self._remedies[key] = self._joint_remedy(own, functions)
        return self._remedies[key]

    def _is_mended(self, function: str) -> bool:
        remedy = self._remedy([function])
        return remedy is not None and not remedy.rest

    def _joint_remedy(self, own: list[Claim], functions: Sequence[str]) -> _Remedy | None:
        """Each is mended alone first. A third function can tell which of two is the odd one."""
        if not all(map(self._is_mended, functions)):
            return None
        joint = [
            (f, law)
            for f, law in self._claims()
            if law.needs and {f, law.needs} & {*functions}
            if self._is_mended(f) and self._is_mended(law.needs)
        ]
        start = _Remedy()
        for name in dict.fromkeys(name for f, law in joint for name in law.involves(f)):
            start = start.joined(self._remedy([name]) or _Remedy())
        return self._search([*joint, *own], functions, start)

    def _search(
        self, claims: list[Claim], functions: Sequence[str], start: _Remedy
    ) -> _Remedy | None:
        """Fewer causes are tried before more, so each that is named is needed."""
        plan = start.applied(self._plan)
        refuted = [claim for claim in claims if self._finding(claim, plan).failure]
        if not refuted:
            return start if self._hold(claims, plan) else None
        claims = [*refuted, *(claim for claim in claims if claim not in refuted)]
        hopeful = []
        for causes, mended in self._hopeful(refuted, functions, plan):
            remedy = start.joined(_Remedy(causes))
            if self._hold(claims, remedy.applied(self._plan)):
                return remedy
            hopeful.append((remedy, mended))
        for remedy in [start, *(remedy for remedy, _ in hopeful)]:
            if rtol := self._tolerance(claims, remedy.applied(self._plan)):
                return replace(remedy, rtol=rtol)
        best, mended = max(hopeful, key=lambda each: each[1], default=(start, 0))
        if mended < _FEWEST_MENDED:
            return None
        rest = self._few_left(claims, plan, best.applied(self._plan))
        return replace(best, rest=rest) if rest else None

    def _hopeful(
        self, refuted: list[Claim], functions: Sequence[str], plan: Plan
    ) -> Iterator[tuple[Causes, int]]:
        """Causes that mend most of what failed at the size where each law did, and how much."""
        first = [self._finding(claim, plan) for claim in refuted]

        def count(causes: Causes, rtol: float | None, tolerated: float) -> tuple[int, int] | None:
            """The cases that hold and those that fail, unless too many do."""
            held, failed, changed = 0, 0, _Remedy(causes, rtol).applied(plan)
            for claim, before in zip(refuted, first, strict=True):
                assert before.failed_size
                found = self._tried(claim, changed, tolerated - failed, [before.failed_size])
                held, failed = held + found.cases - found.failed, failed + found.failed
                if failed > tolerated:
                    return None
            return held, failed

        # Gross errors are counted if there are any, since the code may be imprecise as well.
        for rtol in (LOOSEST_RTOL, None):
            held, failed = count((), rtol, math.inf) or (0, 0)
            if failed:
                break
        # Several causes at once would show from the smallest size on, where trying them is cheap.
        is_from_start = any(
            found.failed_size == plan.sizes(law, function)[0]
            for (function, law), found in zip(refuted, first, strict=True)
        )
        rows = [row for function in functions for row in self._rows(function, plan, bool(rtol))]
        for number in range(1, (_MOST_CAUSES if is_from_start else 1) + 1):
            for chosen in combinations(rows, number):
                for causes in product(*chosen):
                    counts = count(causes, rtol, _FEW * failed)
                    if counts and counts[0] > held:
                        yield causes, counts[0] - held

    def _rows(self, function: str, plan: Plan, is_gross: bool) -> Iterator[list[str]]:
        """Its conventions that could cause such errors, but for rows already declared."""
        implementation = self._examiner.bench(plan, [function]).implementation
        for row in _DECLARABLE:
            if not any(implementation.declares(function, name) for name in row):
                names = list(row) if is_gross else []
                if "hertz" in row:
                    names += self._rates(function, plan)
                texts = dict.fromkeys(f"{function}:{name}" for name in names)
                if known := [text for text in texts if convention_named(text)]:
                    yield known

    def _rates(self, function: str, plan: Plan) -> Iterator[str]:
        """How fast its time runs: as a round number, and as it was measured."""
        if FUNCTIONS[function].positions("time"):
            bench = self._examiner.bench(plan, [function])
            with suppress(Verdict):
                measured = rate(bench.subject(Evolution, function, plan.systems()[0]))
                numbers = (f"{measured:.{digits}g}" for digits in (6, 15))
                yield from (f"rate={number}" for number in numbers if number != "1")

    def _tolerance(self, claims: list[Claim], plan: Plan) -> float | None:
        """A power of ten within which the laws hold, unless the fault is more than imprecision."""
        in_use = self._examiner.bench(plan, self._examiner.offered).rtol
        while True:
            rtol = 0.0
            for claim in claims:
                if failure := self._finding(claim, plan).failure:
                    if max(failure.error, plan.rtol) >= LOOSEST_RTOL or failure.diagnosis:
                        return None
                    # With room for another seed. The option holds for every function at once.
                    rtol = max(rtol, in_use, 10.0 ** math.ceil(math.log10(2 * failure.error)))
            if not rtol:
                break
            plan = replace(plan, rtol=min(rtol, LOOSEST_RTOL))
        is_sound = self._hold(claims, plan) and not self._is_gross_elsewhere(claims, plan)
        return plan.rtol if is_sound else None

    def _is_gross_elsewhere(self, claims: list[Claim], plan: Plan) -> bool:
        """At the default sizes, where the run was told to try others."""
        wide = replace(plan, spins=None, max_j=None, examples=1, rtol=LOOSEST_RTOL)
        return any(
            self._finding((function, law), wide).failure
            for function, law in claims
            if wide.sizes(law, function) != plan.sizes(law, function)
        )

    def _few_left(self, claims: list[Claim], before: Plan, plan: Plan) -> str | None:
        """What still fails, if it is few beside what did before, and no law is newly broken."""
        old, new = ([self._tried(c, each, math.inf) for c in claims] for each in (before, plan))
        cases, failed = sum(found.cases for found in new), sum(found.failed for found in new)
        if failed > _FEW * sum(found.failed for found in old):
            return None
        if any(now.failed > then.failed == 0 for then, now in zip(old, new, strict=True)):
            return None
        for (_, law), found in zip(claims, new, strict=True):
            if failure := found.failure:
                return (
                    f"That leaves {failed:,} of {cases:,} cases failing. "
                    f"One is {_place(law, failure)}: {failure.message}. {failure.diagnosis or ''}"
                ).rstrip()
        return None

    def _tried(
        self, claim: Claim, plan: Plan, tolerated: float, sizes: Sequence[Size] = ()
    ) -> Finding:
        function, law = claim
        found = self._examiner.finding(plan, law, function, tolerated, sizes)
        if found.has_hung:
            raise _Hung
        return found

    def _hold(self, claims: list[Claim], plan: Plan) -> bool:
        findings = (self._finding(claim, plan) for claim in claims)
        return not any(found.failure or found.doubt for found in findings)

    def _finding(self, claim: Claim, plan: Plan) -> Finding:
        function, law = claim
        if (key := (plan, function, law.id)) not in self._findings:
            self._findings[key] = self._tried(claim, plan, tolerated=0)
        return self._findings[key]

    def recall(self, law: ForeignLaw, function: str, found: Finding) -> None:
        """Take over a finding of the run, to save making it again."""
        self._findings[self._plan, function, law.id] = found
