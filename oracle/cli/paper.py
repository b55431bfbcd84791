"""`spin-oracle paper`."""

from typing import Annotated

import typer

from oracle.cli.illustration import illustrated
from oracle.cli.options import Jobs, Limit
from oracle.cli.outputs import HtmlFile, JsonFile, JunitFile, MarkdownFile, ReportFiles
from oracle.cli.progress import progress


def command(
    only: Annotated[
        list[str] | None,
        typer.Option(metavar="ID,ID,...", help="Recompute these claims only."),
    ] = None,
    jobs: Jobs = None,
    json: JsonFile = None,
    junit: JunitFile = None,
    markdown: MarkdownFile = None,
    html: HtmlFile = None,
    limit: Limit = None,
) -> None:
    """Recompute the claims of the paper behind the engine, exactly, and report its errata.

    A known erratum passes. The exit status is 1 if a claim or a correction no longer comes out as
    recorded. With --html, the worked examples are drawn too.

    \b
    Examples:
      spin-oracle paper --markdown paper.md
      spin-oracle paper --only antiphase_operator --json claim.json
    """
    files = ReportFiles(json, junit, markdown, html)
    from oracle.paper.audit import audit, chosen_claims
    from oracle.reporting.paper import paper_report

    claims = chosen_claims(only or ())
    with progress("Recomputing the paper") as advance:
        findings = audit(claims, jobs, advance)
    restriction = f" --only {','.join(claim.id for claim in claims)}" if only else ""
    report = paper_report(findings, restriction)
    files.deliver(illustrated(report, jobs) if html else report)
