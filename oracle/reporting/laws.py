"""The entry that a law gets in a report, whether it was sampled or exhausted."""

from oracle.laws.law import Law
from oracle.laws.tally import Tally, spins_text
from oracle.reporting.model import Entry, Failure
from oracle.reporting.model import Outcome as Verdict


def law_entry(law: Law, tally: Tally, group: str, label: str, scope: str, command: str) -> Entry:
    """`label` is what the law earns if it held; `command` is the run that it was part of."""
    verdict: Verdict = "pass"
    failure = None
    if found := tally.failure or tally.obstacle:
        verdict, label = ("fail", "refuted") if tally.failure else ("undecided", "undecided")
        system = (("spins", spins_text(found.system)),) if found.system else ()
        failure = Failure(
            found.message, system + found.arguments, None, f"{command} --only {law.id}"
        )
        scope = ""
    elif not tally.cases:
        verdict, label, scope = "skipped", "not applicable", "It does not cover these spins."
    elif not tally.telling:
        verdict, label, scope = "skipped", "only 0 = 0", "Every case was 0 = 0."
    return Entry(law.id, law.title, verdict, label, group, law.formula, scope, tally.cases, failure)


def undecided_sentence(entries: tuple[Entry, ...]) -> str:
    count = sum(entry.outcome == "undecided" and entry.failure is not None for entry in entries)
    return f" {count} could not be decided, which is no pass and no refutation." if count else ""
