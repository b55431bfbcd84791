"""A run of the laws. Each function gets a process of its own, which serves all its laws."""

from dataclasses import dataclass, replace

from oracle.conformance.foreign_laws.declarations import translations
from oracle.conformance.foreign_laws.finding import Examiner, Finding
from oracle.conformance.foreign_laws.law import ForeignLaw
from oracle.conformance.foreign_laws.plan import Plan
from oracle.conformance.foreign_laws.remedies import Inquiry
from oracle.conformance.foreign_laws.subject import Spins
from oracle.conformance.transport.greeting import Greeting
from oracle.conformance.transport.protocol import Conversation
from oracle.conformance.transport.source import Source
from oracle.workers import Advance, Tell, run_all, silently


@dataclass(frozen=True)
class Examined:
    """One function: a finding for each law, its constants by spins and name, and remarks on it."""

    findings: dict[str, Finding]
    constants: dict[Spins, dict[str, str]]
    remarks: dict[Spins, str]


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


def _measured(task: _Task, examiner: Examiner, findings: dict[str, Finding]) -> Examined:
    """A constant is measured on the assumption that the laws hold, and means nothing otherwise."""
    examined = Examined(findings, {}, {})
    is_refuted = any(findings[law.id].failure for law in task.laws() if not law.needs)
    for bench in examiner.benches.values():
        for subject in bench.subjects.values():
            if subject.function == task.function and not is_refuted:
                examined.constants.setdefault(subject.spins, {}).update(subject.constants)
                if subject.remark:
                    examined.remarks[subject.spins] = subject.remark
    return examined


def _diagnose(task: _Task, examiner: Examiner, findings: dict[str, Finding], tell: Tell) -> None:
    inquiry = Inquiry(examiner, task.plan)
    for law in task.laws():
        inquiry.recall(law, task.function, findings[law.id])
    for law in task.laws():
        if failure := (found := findings[law.id]).failure:
            tell(f"{task.function}: {law.id}, looking for the cause")
            if diagnosis := inquiry.diagnosis(law, task.function):
                findings[law.id] = replace(found, failure=replace(failure, diagnosis=diagnosis))


def _examine(task: _Task, tell: Tell) -> Examined:
    findings: dict[str, Finding] = {}
    with Conversation(task.source, task.plan.timeout) as conversation:
        examiner, has_hung = Examiner(conversation, task.offered), False
        for law in task.laws():
            tell(f"{task.function}: {law.id}")
            if has_hung:
                doubt = "it was not tried, as a call had hung"
                findings[law.id] = Finding(task.plan.rtol, doubt=doubt)
            else:
                findings[law.id] = examiner.finding(task.plan, law, task.function)
                has_hung = findings[law.id].has_hung
        examined = _measured(task, examiner, findings)
        if not has_hung:
            _diagnose(task, examiner, findings, tell)
    return examined


def greeted(source: Source, plan: Plan) -> Greeting:
    """What the implementation offers. A plan that does not fit it is refused here."""
    with Conversation(source, plan.timeout) as conversation:
        greeting = conversation.start(compares=False)  # The laws allow other conventions.
    translations(plan.conventions, greeting.functions)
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
