"""The report of `prove`, with what it exhausts, what Coq proves and what is only sampled."""

from collections import Counter
from collections.abc import Iterable, Sequence

from oracle.laws.corollaries import COROLLARIES, Corollary
from oracle.laws.law import Law
from oracle.laws.operands import all_spins_half
from oracle.laws.proofs import is_provable
from oracle.laws.registry import all_laws
from oracle.laws.tally import Tally, spins_text
from oracle.operators.system import SpinSystem
from oracle.reporting.laws import law_entry, undecided_sentence
from oracle.reporting.model import Entry, Failure, Report, Table
from oracle.reporting.model import Outcome as Verdict
from oracle.reporting.versions import versions


def _in_words(systems: Iterable[SpinSystem]) -> str:
    """Exactly these systems, with a run of single spins summed up."""
    listed = list(systems)
    singles = sorted(system.spins[0] for system in listed if len(system) == 1)
    halves = [len(each) for each in listed if len(each) > 1 and all_spins_half(each)]
    if len(singles) > 2 and len(singles) == 2 * (singles[-1] - singles[0]) + 1:
        parts = [f"one spin of each J from {singles[0]} to {singles[-1]}"]
    else:
        parts = [f"one spin {' or '.join(map(str, singles))}"] * bool(singles)
    parts += [f"{' or '.join(map(str, sorted(halves)))} spins 1/2"] * bool(halves)
    mixed = (each for each in listed if len(each) > 1 and not all_spins_half(each))
    return "; ".join([*parts, *(f"spins {spins_text(each)}" for each in mixed)]) or "none"


def _scope(law: Law, tally: Tally) -> str:
    return law.domain.words if law.domain else f"All operands, on {_in_words(tally.systems)}."


def _for_every_n(result: Corollary, outcomes: dict[str, Tally]) -> Entry:
    def covered(names: tuple[str, ...]) -> list[SpinSystem]:
        lists = [outcomes.get(name, Tally()).systems for name in names]
        return [system for system in lists[0] if all(system in each for each in lists)]

    single = [system for system in covered(result.premises) if len(system) == 1]
    direct = [system for system in covered(result.confirmations) if len(system) > 1]
    used = dict.fromkeys(result.premises + result.confirmations)
    refuted = [name for name in used if outcomes.get(name, Tally()).failure]
    verdict: Verdict = "fail" if refuted else "pass" if single else "skipped"
    return Entry(
        result.id,
        result.title,
        verdict,
        {"fail": "unsupported", "pass": "premises proved", "skipped": "premises not run"}[verdict],
        "For every N, by the proofs in Coq",
        result.formula,
        result.scope,
        failure=Failure(f"It rests on {', '.join(refuted)}, refuted here.") if refuted else None,
        facts=(
            ("Premises", f"{', '.join(result.premises)}; on {_in_words(single)}"),
            ("Confirmed directly on", _in_words(direct)),
        ),
    )


def proof_report(
    laws: Sequence[Law], outcomes: dict[str, Tally], command: str, only: str
) -> Report:
    exhausted = [
        law_entry(
            law,
            outcomes[law.id],
            "Every case tried",
            "proved",
            _scope(law, outcomes[law.id]),
            command,
        )
        for law in laws
    ]
    entries = (*exhausted, *(_for_every_n(result, outcomes) for result in COROLLARIES))
    labels = Counter(entry.label for entry in entries)
    sampled = tuple((law.id, law.title) for law in all_laws().values() if not is_provable(law))
    return Report(
        "prove",
        "Proofs by trying every case",
        f"{labels['proved']} laws were proved within their scope and {labels['refuted']} refuted, "
        f"in {sum(entry.cases for entry in entries):,} cases. The code meets the premises of "
        f"{labels['premises proved']} results for every N." + undecided_sentence(entries),
        command + only,
        versions(),
        entries,
        notes=(
            "A proof extends from a basis to all operators by linearity. That the code is linear "
            "is tested by spin-oracle verify, and not proved.",
            "The results for every N are proved in Coq, for the definitions and not for the code "
            "(docs/formal.md). This run does not start Coq: it checks the code on the spins named.",
        ),
        tables=(Table("Only sampled, by spin-oracle verify", ("Id", "Law"), sampled),),
    )
