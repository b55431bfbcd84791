"""The report of `paper`."""

from collections.abc import Sequence
from itertools import groupby

from oracle.files.display import counted
from oracle.laws.tally import spins_text
from oracle.paper.audit import Finding
from oracle.paper.unchecked import UNCHECKED
from oracle.reporting.model import Entry, Failure, Report, Table
from oracle.reporting.versions import versions

_COMMAND = "spin-oracle paper"
_NOTES = (
    "The text read is the LaTeX source of B. Koczor, R. Zeier and S. J. Glaser, Time evolution of "
    "coupled spin systems in a generalized Wigner representation, arXiv:1612.06777, dated "
    "30 July 2018. Other versions may differ. Equations and figures go by their labels in it.",
    "Formulas are shortened: ∗ is the prestar product, p is a Poisson bracket, and x, y, z stand "
    "for sin θ cos φ, sin θ sin φ and cos θ. A claim is confirmed only over the range beside it.",
)


def _extent(finding: Finding) -> str:
    """The systems on which it was recomputed, and what stood for an arbitrary operator there."""
    runs = groupby(finding.claim.systems, key=lambda system: finding.operands.get(system, ""))
    return " ".join(
        f"Spins {'; '.join(map(spins_text, systems))}" + (f" ({operands})." if operands else ".")
        for operands, systems in runs
    )


def _failure(finding: Finding) -> Failure | None:
    claim, found = finding.claim, finding.counterexample
    case = (("spins", spins_text(found.system)), *found.arguments) if found and found.system else ()
    if finding.problem:
        return Failure(finding.problem, case, reproducer=f"{_COMMAND} --only {claim.id}")
    if claim.correction:
        return Failure(f"{claim.place}. {claim.correction.explanation}", case)
    return None


def _entry(finding: Finding) -> Entry:
    claim, correction = finding.claim, finding.claim.correction
    status, formula = "confirmed", claim.formula
    if correction:
        status = "erratum"
        formula = rf"\text{{Printed: }}{formula} \qquad \text{{Corrected: }}{correction.formula}"
    scope = (
        f"{claim.place}.",
        _extent(finding),
        claim.scope,
        f"By {' and '.join(route.name for route in claim.routes)}.",
        claim.reading and f"Reading: {claim.reading}",
    )
    return Entry(
        claim.id,
        claim.title,
        "fail" if finding.problem else "pass",
        f"was {status}" if finding.problem else status,
        claim.group,
        formula,
        " ".join(filter(None, scope)),
        finding.cases,
        _failure(finding),
        data={
            "statement": claim.formula,
            "status": status,
            "correction": correction.formula if correction else None,
            "place": claim.place,
            "reading": claim.reading or None,
        },
    )


def _summary(findings: Sequence[Finding]) -> str:
    held = [finding.claim for finding in findings if not finding.problem]
    errata = sum(claim.correction is not None for claim in held)
    loose, changed = sum(bool(claim.reading) for claim in held), len(findings) - len(held)
    return (
        f"{counted(len(findings), 'claim')}: {len(held) - errata} confirmed"
        + (f" ({loose} under a stated reading)" if loose else "")
        + f", {errata} false as printed and corrected"
        + (f", {changed} not as the ledger records." if changed else ".")
    )


def paper_report(findings: Sequence[Finding], only: str) -> Report:
    return Report(
        "paper",
        "The paper, recomputed",
        _summary(findings),
        _COMMAND + only,
        versions(),
        tuple(map(_entry, findings)),
        notes=_NOTES,
        tables=(Table("Not checked by computation", ("Place", "Subject", "Why"), UNCHECKED),),
    )
