"""A run of the laws. Each function gets a process of its own, which serves all its laws."""

from dataclasses import dataclass, field, replace
from fractions import Fraction

from oracle.conformance.calls.case import Case
from oracle.conformance.foreign_laws.calls import Implementation
from oracle.conformance.foreign_laws.law import ForeignLaw
from oracle.conformance.foreign_laws.plan import Plan, spins_text
from oracle.conformance.foreign_laws.subject import Bench, Spins
from oracle.conformance.foreign_laws.trial import Counterexample, run_trial
from oracle.conformance.functions import function_named
from oracle.conformance.judging.default_bounds import in_single_precision
from oracle.conformance.judging.translation import SINGLE_PRECISION, Translation, declared
from oracle.conformance.transport.greeting import Greeting
from oracle.conformance.transport.protocol import Conversation
from oracle.conformance.transport.source import Source
from oracle.errors import InputError
from oracle.workers import Advance, Tell, run_all, silently

# These change what the arguments mean, so no law can be stated in spite of them.
_DECLARABLE = (
    "hermitian-only",
    "swapped-angles",
    "reversed-time",
    "swapped-factors",
    "conjugated-first",
    "conjugated",
    "reversed-axes",
    "swapped-axes",
    "doubled",
)
_TRIVIAL = "it held only trivially, as it does for a function that is 0, constant or does nothing"
_DECLINED = "every case was declined as outside the domain"
_TOO_LITTLE = "nearly every case was declined, and next to nothing judged is no pass"
_FEWEST_CALLS = 5


@dataclass
class Finding:
    """What became of one law on one function. `doubt` says why it is undecided."""

    cases: int = 0
    declined: int = 0
    systems: list[Spins] = field(default_factory=list)
    declined_systems: list[Spins] = field(default_factory=list)
    max_j: Fraction | None = None
    failure: Counterexample | None = None
    doubt: str | None = None


@dataclass(frozen=True)
class Examined:
    """One function: a finding for each law, and its constants by spins and name."""

    findings: dict[str, Finding]
    constants: dict[Spins, dict[str, str]]
    rtol: float


@dataclass(frozen=True)
class Run:
    source: Source
    plan: Plan
    greeting: Greeting
    functions: dict[str, Examined]


@dataclass(frozen=True)
class _Task:
    source: Source
    plan: Plan
    offered: tuple[str, ...]
    function: str

    def laws(self) -> list[ForeignLaw]:
        laws = (law for law in self.plan.laws(self.offered) if self.function in law.of)
        return [law for law in laws if self.plan.sizes(law, self.function)]

    def bench(self, conversation: Conversation) -> Bench:
        translations = _translations(self.plan, self.offered)
        implementation = Implementation(conversation, self.offered, translations)
        used = {self.function, *(law.needs for law in self.laws() if law.needs)}
        is_single = any(implementation.declares(name, SINGLE_PRECISION.name) for name in used)
        rtol = in_single_precision(self.plan.rtol) if is_single else self.plan.rtol
        return Bench(implementation, self.plan.seed, rtol)


def _translations(plan: Plan, offered: tuple[str, ...]) -> dict[str, Translation]:
    return declared(plan.conventions, [function_named(name) for name in offered])


def _finding(task: _Task, law: ForeignLaw, bench: Bench, shrink: bool = True) -> Finding:
    found, telling, answered = Finding(), 0, set[Case]()
    for spins, max_j in task.plan.sizes(law, task.function):
        subject = bench.subject(law.subject, task.function, spins)
        trial = run_trial(law, subject, max_j, task.plan.examples, shrink)
        found.cases += trial.cases
        found.declined += trial.declined
        telling += trial.telling
        if spins and (trial.cases or trial.declined):
            (found.systems if trial.cases else found.declined_systems).append(spins)
        answered |= trial.answered
        if max_j and answered:
            found.max_j = min(max_j, Fraction(max(case.size for case in answered), 2))
        if trial.failure:
            return replace(found, failure=trial.failure, doubt=None)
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


def _mending_convention(task: _Task, spins: Spins, conversation: Conversation) -> str | None:
    """One that makes every law of the function hold, on the spins where one has failed."""
    for name in _DECLARABLE:
        text = f"{task.function}:{name}"
        conventions = (*task.plan.conventions, text)
        plan = replace(task.plan, conventions=conventions, only=(), spins=spins or None)
        retry = replace(task, plan=plan)
        try:
            bench = retry.bench(conversation)
        except InputError:  # The function has no such convention.
            continue
        findings = (_finding(retry, law, bench, shrink=False) for law in retry.laws())
        problem = next((each for each in findings if each.failure or each.doubt), None)
        if problem is None:
            return text
        if problem.failure and problem.failure.has_hung:
            break
    return None


def _examine(task: _Task, tell: Tell) -> Examined:
    findings: dict[str, Finding] = {}
    with Conversation(task.source, task.plan.timeout) as conversation:
        bench, has_hung = task.bench(conversation), False
        for law in task.laws():
            tell(f"{task.function}: {law.id}")
            if has_hung:
                findings[law.id] = Finding(doubt="it was not tried, as the function had hung")
                continue
            found = findings[law.id] = _finding(task, law, bench)
            has_hung = bool(found.failure and found.failure.has_hung)
        failures = [found.failure for found in findings.values() if found.failure]
        if failures and not has_hung:
            convention = _mending_convention(task, failures[0].spins, conversation)
            for found in findings.values():
                if convention and found.failure:
                    advice = (
                        f"Its laws hold here with --convention {convention}; add that if meant."
                    )
                    found.failure = replace(found.failure, diagnosis=advice)
    constants: dict[Spins, dict[str, str]] = {}
    for subject in bench.subjects.values():
        if subject.function == task.function and subject.constants:
            constants.setdefault(subject.spins, {}).update(subject.constants)
    return Examined(findings, constants, bench.rtol)


def greeted(source: Source, plan: Plan) -> Greeting:
    """What the implementation offers. A plan that does not fit it is refused here."""
    with Conversation(source, plan.timeout) as conversation:
        greeting = conversation.start()
    _translations(plan, greeting.functions)
    plan.laws(greeting.functions)
    return greeting


def run_laws(
    source: Source,
    plan: Plan,
    greeting: Greeting,
    jobs: int | None = 1,
    advance: Advance = silently,
) -> Run:
    """Test every law of the plan that the functions allow."""
    offered = greeting.functions
    # In the order of the laws, which puts the long integrals first.
    names = dict.fromkeys(name for law in plan.laws(offered) for name in law.functions(offered))
    tasks = [task for name in names if (task := _Task(source, plan, offered, name)).laws()]
    results = run_all(_examine, tasks, jobs, advance)
    functions = {task.function: result for task, result in zip(tasks, results, strict=True)}
    return Run(source, plan, greeting, functions)
