"""The report of `verify`."""

from collections import Counter
from collections.abc import Sequence

from oracle.laws.law import Law
from oracle.laws.tally import Tally
from oracle.reporting.laws import law_entry, systems_of
from oracle.reporting.model import Report, Table
from oracle.reporting.versions import versions


def _scope(outcome: Tally) -> str:
    systems = systems_of(outcome)
    return f"Spins {'; '.join(systems)}." if systems else "Random arguments."


def _drawn(outcomes: dict[str, Tally]) -> tuple[Table, ...]:
    counts = sum((outcome.drawn for outcome in outcomes.values()), Counter[tuple[str, str]]())
    order = sorted(counts, key=lambda key: (key[0], len(key[1].split(",")[0]), key[1]))
    rows = tuple((*key, str(counts[key])) for key in order if key[0] != "system")
    return (Table("What was drawn", ("Feature", "Value", "Cases"), rows),) if rows else ()


def verification_report(
    laws: Sequence[Law], outcomes: dict[str, Tally], seed: int, command: str, only: str
) -> Report:
    entries = tuple(
        law_entry(law, outcomes[law.id], law.group, "tested", _scope(outcomes[law.id]), command)
        for law in laws
    )
    labels = Counter(entry.outcome for entry in entries)
    cases = sum(entry.cases for entry in entries)
    return Report(
        "verify",
        "Verification on random spin systems",
        f"{labels['pass']} laws held and {labels['fail']} were refuted, in {cases:,} cases."
        + (f" {labels['skipped']} were not tested." if labels["skipped"] else ""),
        command + only,
        versions("hypothesis", "sympy", "mpmath"),
        entries,
        seed,
        notes=("These laws were tested on samples. For proofs, run spin-oracle prove.",),
        tables=_drawn(outcomes),
    )
