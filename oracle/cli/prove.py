"""`spin-oracle prove`."""

from pathlib import Path
from typing import Annotated

import typer

from oracle.bounds import limit_options
from oracle.cli.options import Jobs, Limit, OnlyLaws
from oracle.cli.outputs import HtmlFile, JsonFile, JunitFile, MarkdownFile, ReportFiles
from oracle.cli.progress import progress
from oracle.cli.systems import read_system
from oracle.errors import InputError
from oracle.files.output import require_writable, write_whole


def command(
    spins: Annotated[
        list[str] | None,
        typer.Option(
            metavar="J,J,...", help="A system to exhaust instead of the usual. May be repeated."
        ),
    ] = None,
    certificate: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="If all holds, write the basis and structure constants."),
    ] = None,
    only: OnlyLaws = None,
    jobs: Jobs = None,
    json: JsonFile = None,
    junit: JunitFile = None,
    markdown: MarkdownFile = None,
    html: HtmlFile = None,
    limit: Limit = None,
) -> None:
    """Prove laws by trying every case: a whole basis of operators, or all small arguments.

    The usual systems are each J up to 3, two and three spins 1/2, and 1/2 with 1. With --spins, the
    identities of the coefficients are left out, unless --only names them.

    \b
    Examples:
      spin-oracle prove --markdown proofs.md
      spin-oracle prove --spins 1,1 --certificate certificate.json
      python -m oracle.check_certificate certificate.json
    """
    if certificate is not None:
        require_writable(certificate)
    files = ReportFiles(json, junit, markdown, html, inputs=(certificate,))
    from oracle.laws.certificate import certificate_text
    from oracle.laws.proofs import DEFAULT_SYSTEMS, is_provable, prove_laws
    from oracle.laws.registry import chosen_laws
    from oracle.laws.tally import spins_text
    from oracle.reporting.proofs import proof_report

    laws = chosen_laws(only or ())
    if only and (sampled := [law.id for law in laws if not is_provable(law)]):
        raise InputError(f"{sampled[0]} cannot be exhausted: test it with spin-oracle verify")
    # The laws on plain numbers have no spins, so --spins asks for them only by name.
    laws = [law for law in laws if law.multilinear or (law.domain and (only or not spins))]
    given = tuple(dict.fromkeys(map(read_system, spins or ())))
    with progress("Proving laws") as advance:
        outcomes = prove_laws(laws, given or DEFAULT_SYSTEMS, jobs, advance)
    invocation = "spin-oracle prove" + "".join(f" --spins {spins_text(each)}" for each in given)
    invocation = " ".join([invocation, *limit_options()])
    restriction = f" --only {','.join(law.id for law in laws)}" if only else ""
    report = proof_report(laws, outcomes, invocation, restriction)
    if certificate is not None and report.verdict == "pass":
        write_whole(certificate, certificate_text(given or DEFAULT_SYSTEMS))
    files.deliver(report)
