"""`spin-oracle verify`."""

from typing import Annotated

import typer

from oracle.bounds import limit_options
from oracle.cli.options import Jobs, Limit, OnlyLaws, Seed
from oracle.cli.outputs import HtmlFile, JsonFile, JunitFile, MarkdownFile, ReportFiles
from oracle.cli.progress import progress
from oracle.cli.systems import read_system
from oracle.errors import InputError


def command(
    spins: Annotated[
        str | None,
        typer.Option(metavar="J,J,...", help="Draw operators on this system only, as 1/2,1/2,1."),
    ] = None,
    seed: Seed = 0,
    examples: Annotated[
        int | None,
        typer.Option(
            min=1,
            help="Cases for each law on each system, or kind of system.  "
            "[default: 160 in all for each central law]",
        ),
    ] = None,
    only: OnlyLaws = None,
    jobs: Jobs = None,
    json: JsonFile = None,
    junit: JunitFile = None,
    markdown: MarkdownFile = None,
    html: HtmlFile = None,
    limit: Limit = None,
    dense: Annotated[
        bool,
        typer.Option(
            "--dense", help="Draw dense operators on --spins past dimension 16, up to 64."
        ),
    ] = False,
) -> None:
    """Test every law, exactly, on random spin systems.

    \b
    Examples:
      spin-oracle verify --markdown verification.md
      spin-oracle verify --spins 1/2,1/2,1 --seed 7 --examples 10
    """
    files = ReportFiles(json, junit, markdown, html)
    from oracle.laws.law import LARGEST_DENSE, LARGEST_DENSE_ON_REQUEST
    from oracle.laws.registry import chosen_laws
    from oracle.laws.sampling import sample_laws
    from oracle.laws.tally import spins_text
    from oracle.reporting.verification import verification_report

    laws, system = chosen_laws(only or ()), None if spins is None else read_system(spins)
    largest_dense = LARGEST_DENSE_ON_REQUEST if dense else LARGEST_DENSE
    if dense and (system is None or system.dimension > largest_dense):
        raise InputError(f"--dense needs --spins with a dimension of at most {largest_dense}")
    words = [f"spin-oracle verify --seed {seed}"]
    words += [f"--examples {examples}"] if examples else []
    words += [f"--spins {spins_text(system)}"] if system else []
    invocation = " ".join([*words, *["--dense"] * dense, *limit_options()])
    with progress("Testing laws") as advance:
        outcomes = sample_laws(
            laws,
            [system] if system else None,
            seed=seed,
            examples=examples,
            largest_dense=largest_dense,
            jobs=jobs,
            advance=advance,
        )
    restriction = f" --only {','.join(law.id for law in laws)}" if only else ""
    files.deliver(verification_report(laws, outcomes, seed, invocation, restriction))
