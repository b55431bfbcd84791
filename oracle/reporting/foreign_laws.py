"""The report of `verify` on another implementation."""

import shlex
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from oracle.conformance.foreign_laws.finding import Finding
from oracle.conformance.foreign_laws.law import ForeignLaw
from oracle.conformance.foreign_laws.plan import Plan, spins_text
from oracle.conformance.foreign_laws.run import Run
from oracle.conformance.foreign_laws.statements.evolution import WIDENING
from oracle.conformance.foreign_laws.subject import Spins
from oracle.conformance.transport.greeting import Greeting
from oracle.files.display import counted
from oracle.reporting.model import Entry, Failure, Outcome, Report, Table
from oracle.reporting.versions import versions

_SYSTEMS_IN_A_NOTE = 4
_LABELS = {"pass": "tested", "fail": "refuted", "undecided": "undecided"}


def _command(run: Run, plan: Plan) -> str:
    return f"spin-oracle verify {shlex.join(run.source.options)} {plan.options()}"


def _listed(systems: list[Spins]) -> str:
    return "; ".join(map(spins_text, systems))


def _scope(function: str, found: Finding) -> str:
    parts = [f"spins {_listed(found.systems)}"] if found.systems else []
    parts += [f"j up to {found.max_j}"] if found.max_j else []
    parts += [f"{counted(found.declined, 'case')} declined"] if found.declined else []
    return f"{function}: {', and '.join(parts) or 'no case'}."


def _problem(
    run: Run, law: ForeignLaw, findings: dict[str, Finding]
) -> tuple[Outcome, Failure | None]:
    plan = replace(run.plan, only=(law.id,))
    if found := next((each.failure for each in findings.values() if each.failure), None):
        refuted = ", ".join(name for name, each in findings.items() if each.failure)
        case = [("function", found.function)]
        case += [("with", law.needs)] if law.needs else []
        case += [("spins", spins_text(found.spins))] if found.spins else []
        case += found.arguments
        case += [("refuted for", refuted)] if refuted != found.function else []
        command = _command(run, replace(plan, spins=found.spins or None))
        return "fail", Failure(found.message, tuple(case), found.diagnosis, command)
    if doubts := [f"{name}: {each.doubt}" for name, each in findings.items() if each.doubt]:
        return "undecided", Failure("\n".join(doubts), reproducer=_command(run, plan))
    return "pass", None


def _entry(run: Run, law: ForeignLaw) -> Entry:
    examined = run.functions.items()
    findings = {name: each.findings[law.id] for name, each in examined if law.id in each.findings}
    if not findings:
        reason = "Its function is for one spin."
        return Entry(law.id, law.title, "skipped", "not applicable", law.group, law.formula, reason)
    outcome, failure = _problem(run, law, findings)
    return Entry(
        law.id,
        law.title,
        outcome,
        _LABELS[outcome],
        law.group,
        law.formula,
        " ".join(_scope(name, found) for name, found in findings.items()),
        sum(found.cases for found in findings.values()),
        failure,
    )


def _constants(run: Run) -> Iterator[tuple[str, str, dict[Spins, str]]]:
    """Each function's constants by name, with the value for each system."""
    for function, examined in run.functions.items():
        measured = examined.constants.items()
        for name in dict.fromkeys(name for _, constants in measured for name in constants):
            yield function, name, {spins: each[name] for spins, each in measured if name in each}


def _constant_note(function: str, name: str, values: dict[Spins, str]) -> str:
    """A terminal shows notes but no tables."""
    if len(set(values.values())) == 1 and (len(values) > 1 or () in values):
        return f"{function}: {name}: {next(iter(values.values()))}"
    shown = [f"{value} (spins {spins_text(spins)})" for spins, value in values.items()]
    more = ["and more in the report files"] if len(shown) > _SYSTEMS_IN_A_NOTE else []
    return f"{function}: {name}: {'; '.join(shown[:_SYSTEMS_IN_A_NOTE] + more)}"


def lawless(plan: Plan, greeting: Greeting) -> Iterator[str]:
    """A note for each function that is offered, or seems to be, and to which no law applies."""
    laws = replace(plan, only=()).laws(greeting.functions)
    for function in greeting.functions:
        if not (own := [law for law in laws if function in law.of]):
            yield f"{function}: offered, but no law ran: none is stated for it. Use check."
        elif not any(plan.sizes(law, function) for law in own):
            yield f"{function}: offered, but no law ran: it is for one spin."
    yield from greeting.doubts()


def _ranges(run: Run) -> Iterator[str]:
    """A terminal does not show the scope of each law."""
    for function, examined in run.functions.items():
        findings = examined.findings.values()
        if systems := dict.fromkeys(spins for found in findings for spins in found.systems):
            yield f"{function}: tested on spins {_listed(list(systems))}."
        if tops := sorted({found.max_j for found in findings if found.max_j}):
            rest = f", and by some laws only to {tops[0]}" if len(tops) > 1 else ""
            yield f"{function}: tested to j = {tops[-1]}{rest}."


def _idle_options(run: Run) -> Iterator[str]:
    on_spins = {law.given is None for law in run.plan.laws(run.greeting.functions)}
    if run.plan.max_j and on_spins == {True}:
        yield "--max-j had no effect: these laws are tested on spin systems, which --spins chooses."
    if run.plan.spins and on_spins == {False}:
        yield "--spins had no effect: these laws are tested up to a j, which --max-j chooses."


def reservations(run: Run) -> Iterator[str]:
    """What a reader would take to be tested, or to be right, though it may not be."""
    for function, examined in run.functions.items():
        findings = examined.findings.values()
        if loose := {law: f.rtol for law, f in examined.findings.items() if f.rtol > run.plan.rtol}:
            where = f" in {', '.join(loose)}" if len(loose) < len(findings) else ""
            rtol = max(loose.values())
            yield f"{function}: the tolerance is {rtol:g}{where}, for single precision."
        for spins, remark in list(examined.remarks.items())[:1]:
            yield (
                f"{function}: for spins {spins_text(spins)}, {remark}. "
                "Its own laws allow that, but it is seldom meant."
            )
        tested = {spins for found in findings for spins in found.systems}
        declined = dict.fromkeys(s for f in findings for s in f.declined_systems if s not in tested)
        if not any(found.cases for found in findings):
            yield f"{function}: offered, but no law was judged on it."
        elif declined:
            yield f"{function}: declined, and so not tested on, spins {_listed(list(declined))}."
        elif count := sum(found.declined for found in findings):
            yield f"{function}: {counted(count, 'case')} declined as outside its domain."


def _method(run: Run) -> Iterator[str]:
    findings = (found for each in run.functions.values() for found in each.findings.values())
    if used := sorted({found.rtol for found in findings if found.cases}):
        within = f"{used[0]:g} of the size of their terms"
        if len(used) > 1:
            within += f", or {used[-1]:g} where single precision is declared"
        growth = f" For evolve that grows with time, by the factor {WIDENING}."
        yield (
            f"The laws were tested on samples, to within {within}."
            f"{growth if 'evolve' in run.functions else ''} "
            "They leave conventions open; spin-oracle check compares values."
        )


def foreign_report(run: Run) -> Report:
    entries = tuple(_entry(run, law) for law in run.plan.laws(run.greeting.functions))
    counts, constants = Counter(entry.outcome for entry in entries), list(_constants(run))
    rows = [
        (function, name, spins_text(spins), value)
        for function, name, values in constants
        for spins, value in values.items()
    ]
    table = Table("Constants found", ("Function", "Constant", "Spins", "Value"), tuple(rows))
    summary = (
        f"{counted(counts['pass'], 'law')} held, {counts['fail']} refuted, "
        f"{counts['undecided']} undecided, in {counted(sum(e.cases for e in entries), 'case')}."
    )
    notes = (
        *(_constant_note(*constant) for constant in constants),
        *_ranges(run),
        *reservations(run),
        *_idle_options(run),
        *run.greeting.notes,
        *lawless(run.plan, run.greeting),
        *_method(run),
    )
    name, version = run.source.name, run.greeting.version
    return Report(
        "verify",
        f"The laws, on {name}",
        summary if run.functions else "No law could be tested.",
        _command(run, run.plan),
        versions("hypothesis", "numpy") | ({name: version} if version else {}),
        entries,
        run.plan.seed,
        name,
        notes,
        (table,) if rows else (),
    )
