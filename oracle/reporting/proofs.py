"""The report of `prove`, which keeps apart the exhausted, the argued and the merely sampled."""

from collections import Counter
from collections.abc import Sequence

from oracle.laws.corollaries import COROLLARIES, Corollary
from oracle.laws.law import Law
from oracle.laws.proofs import is_provable
from oracle.laws.registry import all_laws
from oracle.laws.tally import Tally
from oracle.reporting.laws import law_entry, systems_of
from oracle.reporting.model import Entry, Failure, Report, Table
from oracle.reporting.model import Outcome as Verdict
from oracle.reporting.versions import versions


def _argued(argument: Corollary, outcomes: dict[str, Tally]) -> Entry:
    def covered(names: tuple[str, ...]) -> list[str]:
        lists = [systems_of(outcomes.get(name, Tally())) for name in names]
        return [system for system in lists[0] if all(system in each for each in lists)]

    single = [s for s in covered(argument.premises) if "," not in s and "x" not in s]
    direct = [s for s in covered(argument.confirmations) if "," in s or "x" in s]
    used = dict.fromkeys(argument.premises + argument.confirmations)
    refuted = [name for name in used if outcomes.get(name, Tally()).failure]
    verdict: Verdict = "fail" if refuted else "pass" if single else "skipped"
    return Entry(
        argument.id,
        argument.title,
        verdict,
        {"fail": "unsupported", "pass": "argued", "skipped": "premises not run"}[verdict],
        "Follows by the written argument",
        argument.formula,
        argument.scope,
        failure=Failure(f"It rests on {', '.join(refuted)}, refuted here.") if refuted else None,
        facts=(
            ("Premises", f"{', '.join(argument.premises)}; for J = {', '.join(single) or 'none'}"),
            ("Confirmed directly on spins", "; ".join(direct) or "none"),
        ),
    )


def proof_report(
    laws: Sequence[Law], outcomes: dict[str, Tally], command: str, only: str
) -> Report:
    exhausted = [
        law_entry(
            law,
            outcomes[law.id],
            "Exhausted by the machine",
            "proved",
            f"Every tuple of basis elements, for spins {'; '.join(systems_of(outcomes[law.id]))}.",
            command,
        )
        for law in laws
    ]
    entries = (*exhausted, *(_argued(argument, outcomes) for argument in COROLLARIES))
    labels = Counter(entry.label for entry in entries)
    sampled = tuple((law.id, law.title) for law in all_laws().values() if not is_provable(law))
    return Report(
        "prove",
        "Proofs by exhausting a basis",
        f"{labels['proved']} laws were proved for the spins named and {labels['refuted']} refuted, "
        f"on {sum(entry.cases for entry in entries):,} tuples of basis elements; "
        f"{labels['argued']} results follow for every N.",
        command + only,
        versions(),
        entries,
        notes=(
            "A proof extends from the basis to all operators by linearity. That the code is linear "
            "is sampled by spin-oracle verify, as are its paths for dense operands.",
            "The argument for every N is written out in docs/every-n.md. No machine checks it.",
        ),
        tables=(Table("Only sampled, by spin-oracle verify", ("Id", "Law"), sampled),),
    )
