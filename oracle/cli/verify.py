"""`spin-oracle verify`."""

from typing import Annotated

import typer

from oracle.bounds import limit_options
from oracle.cli.implementation import Adapters, Functions, Peer, Programs
from oracle.cli.options import Jobs, Limit, OnlyLaws, Seed, option
from oracle.cli.outputs import HtmlFile, JsonFile, JunitFile, MarkdownFile, ReportFiles
from oracle.cli.progress import progress
from oracle.cli.systems import read_system
from oracle.errors import InputError
from oracle.reporting.model import Report


def command(
    name: Peer = None,
    adapters: Adapters = None,
    function: Functions = None,
    programs: Programs = None,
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
            "[default: 160 in all for each central law; on other code 3, and more for cheap laws]",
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
    max_j: Annotated[
        str | None, option("J", "On other code, the largest j of a coefficient.  [default: 12]")
    ] = None,
    convention: Annotated[
        list[str] | None,
        option("[FUNCTION:]NAME", "Declare a convention of other code, as for check."),
    ] = None,
    rtol: Annotated[
        float | None, option("R", "On other code, the relative tolerance.  [default: 1e-10]")
    ] = None,
    timeout: Annotated[
        float | None, option("SECONDS", "For one call of other code.  [default: 10]")
    ] = None,
) -> None:
    """Test the laws on random spin systems: exactly on spin-oracle, or on other code.

    Other code is held to whichever laws its functions allow, in its own normalisation and
    conventions. The report states the constants that were found.

    \b
    Examples:
      spin-oracle verify --markdown verification.md
      spin-oracle verify --spins 1/2,1/2,1 --seed 7 --examples 10
      spin-oracle verify --adapter adapter.py --html laws.html
      spin-oracle verify qutip --only traciality
    """
    subjects = len([*(adapters or ()), *(programs or ())]) + (name is not None) + bool(function)
    adapter, program = adapters[0] if adapters else None, programs[0] if programs else None
    if subjects > 1:
        raise InputError(
            "name one thing to test: a built-in adapter, one --adapter or --command, "
            "or any number of --function"
        )
    files = ReportFiles(json, junit, markdown, html, inputs=(adapter,))
    if not subjects:
        options = {"max-j": max_j, "convention": convention, "rtol": rtol, "timeout": timeout}
        if given := [option for option, value in options.items() if value not in (None, [])]:
            raise InputError(f"--{given[0]} is for other code: name it, as with --adapter FILE.py")
        files.deliver(_on_ourselves(spins, seed, examples, only, jobs, dense))
    if dense:
        raise InputError(
            "--dense is for spin-oracle itself: other code always gets dense operators"
        )

    from oracle.conformance.foreign_laws import plan as planning
    from oracle.conformance.foreign_laws.run import greeted, run_laws
    from oracle.conformance.judging.default_bounds import RTOL
    from oracle.conformance.transport.source import chosen
    from oracle.reporting.foreign_laws import foreign_report

    plan = planning.Plan(
        planning.law_names(only or ()),
        None if spins is None else planning.read_spins(read_system(spins).spins),
        planning.largest_j(max_j),
        seed,
        examples or planning.DEFAULT_EXAMPLES,
        RTOL if rtol is None else rtol,
        tuple(convention or ()),
        timeout,
    )
    source = chosen(name, adapter, function, program)
    with progress("Testing laws") as advance:
        run = run_laws(source, plan, greeted(source, plan), jobs, advance)
    files.deliver(foreign_report(run))


def _on_ourselves(
    spins: str | None,
    seed: int,
    examples: int | None,
    only: list[str] | None,
    jobs: int | None,
    dense: bool,
) -> Report:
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
    return verification_report(laws, outcomes, seed, invocation, restriction)
