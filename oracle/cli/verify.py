"""`spin-oracle verify`."""

from typing import Annotated

import typer

from oracle.bounds import limit_options
from oracle.cli.options import Jobs, Limit, OnlyLaws, Seed
from oracle.cli.outputs import HtmlFile, JsonFile, JunitFile, MarkdownFile, ReportFiles
from oracle.cli.progress import progress
from oracle.cli.systems import read_system


def command(
    spins: Annotated[
        str | None,
        typer.Option(metavar="J,J,...", help="Draw operators on this system only, as 1/2,1/2,1."),
    ] = None,
    seed: Seed = 0,
    examples: Annotated[int, typer.Option(min=1, help="Cases for each law on each system.")] = 2,
    only: OnlyLaws = None,
    jobs: Jobs = None,
    json: JsonFile = None,
    junit: JunitFile = None,
    markdown: MarkdownFile = None,
    html: HtmlFile = None,
    limit: Limit = None,
) -> None:
    """Test every law, exactly, on random spin systems.

    \b
    Examples:
      spin-oracle verify --markdown verification.md
      spin-oracle verify --spins 1/2,1/2,1 --seed 7 --examples 10
    """
    files = ReportFiles(json, junit, markdown, html)
    from oracle.laws.operands import DEFAULT_SYSTEMS
    from oracle.laws.registry import chosen_laws
    from oracle.laws.sampling import sample_laws
    from oracle.laws.tally import spins_text
    from oracle.reporting.verification import verification_report

    laws, systems = chosen_laws(only or ()), DEFAULT_SYSTEMS
    invocation = f"spin-oracle verify --seed {seed} --examples {examples}"
    if spins is not None:
        system = read_system(spins)
        systems, invocation = (system,), f"{invocation} --spins {spins_text(system)}"
    invocation = " ".join([invocation, *limit_options()])
    with progress("Testing laws") as advance:
        outcomes = sample_laws(
            laws, systems, seed=seed, examples=examples, jobs=jobs, advance=advance
        )
    restriction = f" --only {','.join(law.id for law in laws)}" if only else ""
    files.deliver(verification_report(laws, outcomes, seed, invocation, restriction))
