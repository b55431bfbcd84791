"""The entry that a law gets in a report, whether it was sampled or exhausted."""

from oracle.laws.law import Law
from oracle.laws.tally import Tally, spins_text
from oracle.reporting.model import Entry, Failure
from oracle.reporting.model import Outcome as Verdict


def systems_of(outcome: Tally) -> list[str]:
    return [value for kind, value in outcome.drawn if kind == "system"]


def law_entry(law: Law, outcome: Tally, group: str, label: str, scope: str, command: str) -> Entry:
    """`label` is what the law earns if it held; `command` is the run that it was part of."""
    verdict: Verdict = "pass"
    failure = None
    if found := outcome.failure:
        verdict, label = "fail", "refuted"
        system = (("spins", spins_text(found.system)),) if found.system else ()
        failure = Failure(
            found.message, system + found.arguments, None, f"{command} --only {law.id}"
        )
    elif not outcome.cases:
        verdict, label, scope = "skipped", "not applicable", "It does not cover these spins."
    elif not outcome.telling:
        verdict, label, scope = "skipped", "only 0 = 0", f"{scope} Every case was 0 = 0."
    return Entry(
        law.id, law.title, verdict, label, group, law.formula, scope, outcome.cases, failure
    )
