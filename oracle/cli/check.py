"""spin-oracle check: judge another implementation."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from oracle.cli.implementation import Adapters, Functions, Peer, Programs
from oracle.cli.options import Jobs, Limit, Seed, option
from oracle.cli.outputs import HtmlFile, JsonFile, JunitFile, MarkdownFile, ReportFiles, Verbose
from oracle.cli.progress import progress
from oracle.cli.selection import MaxJ, Only
from oracle.conformance.peers import PEERS
from oracle.errors import InputError
from oracle.files.output import require_writable


def command(
    name: Peer = None,
    adapters: Adapters = None,
    function: Functions = None,
    programs: Programs = None,
    tables: Annotated[
        list[Path] | None, option("FILE", "A CSV, JSON or .xlsx table of values.", "--results")
    ] = None,
    only: Only = None,
    max_j: MaxJ = None,
    seed: Seed = 0,
    effort: Annotated[
        float,
        typer.Option(metavar="X", help="Scales the search; 0 runs the fixed cases alone."),
    ] = 1.0,
    cut: Annotated[
        list[str] | None,
        option(
            "CUT",
            "Where the search ends, in place of the clock: none, basic (no search at all), "
            "or a cut that a verdict gave. May be repeated.",
        ),
    ] = None,
    case: Annotated[
        list[str] | None, option("CALL", "Run this case alone, as 'wigner_6j(1,1,1,1,1,1)'.")
    ] = None,
    convention: Annotated[
        list[str] | None,
        option(
            "[FUNCTION:]NAME",
            "Declare a convention (doubled, order=j1,j2,j,m1,m2,m, factor=FORMULA, or one that a "
            "diagnosis names) or a domain (valid-only, hermitian-only, single-precision, "
            "any-polar-angle). May be repeated.",
        ),
    ] = None,
    rtol: Annotated[float | None, option("R", "Relative tolerance.  [default: 1e-10]")] = None,
    atol: Annotated[float | None, option("A", "Absolute tolerance.  [default: 1e-14]")] = None,
    max_ulp: Annotated[float | None, option("U", "Also fail an error of more than U ulps.")] = None,
    input_ulps: Annotated[
        float,
        typer.Option(metavar="N", help="Also allow what N ulps in real inputs do to the value."),
    ] = 4.0,
    timeout: Annotated[
        float | None,
        option("SECONDS", "For one case.  [default: 10, and more for large cases]"),
    ] = None,
    baseline: Annotated[
        Path | None, option("FILE", "The accepted profile: only what is worse fails.")
    ] = None,
    update_baseline: Annotated[
        bool, typer.Option("--update-baseline", help="Accept this run as the baseline.")
    ] = False,
    shard: Annotated[
        str | None, option("I/N", "Run one part of N; `report` merges their --json files.")
    ] = None,
    jobs: Jobs = None,
    json: JsonFile = None,
    junit: JunitFile = None,
    markdown: MarkdownFile = None,
    html: HtmlFile = None,
    verbose: Verbose = False,
    limit: Limit = None,
) -> None:
    """Judge another implementation against exact values, and say what is wrong with it.

    An answer passes if its error is at most A + R x |exact|, plus what the last bits of any real
    inputs do to the true value. Unless A or R is given, a node is allowed the error of its
    neighbours. Where a selection rule is broken the answer must be 0 or an error.
    NotImplementedError marks a case as outside the implementation's domain.

    \b
    Examples:
      spin-oracle check scipy
      spin-oracle check --adapter adapter.py --max-j 50 --html report.html
      spin-oracle check --function wigner_6j=mylib:sixj --convention doubled
      spin-oracle check --command 'node adapter.js' --baseline known.json
      spin-oracle check --results table.csv
    """
    given = [*(adapters or ()), *(programs or ()), *(tables or ())]
    if len(given) + bool(name) + bool(function) != 1:
        raise InputError(
            f"name one thing to check: one of {', '.join(PEERS)}, "
            "or one --adapter, --command or --results, or any number of --function"
        )
    adapter, results = (paths[0] if paths else None for paths in (adapters, tables))
    program = programs[0] if programs else None
    files = ReportFiles(json, junit, markdown, html, inputs=(adapter, results, baseline))
    if update_baseline:
        if baseline is None:
            raise InputError("--update-baseline needs --baseline FILE")
        require_writable(baseline)

    from oracle.conformance.baseline_file import write_baseline
    from oracle.conformance.judging.default_bounds import ATOL, RTOL
    from oracle.conformance.judging.tolerance import Tolerance
    from oracle.conformance.search.renewal import accepted_baseline
    from oracle.conformance.search.run import Interrupted, check_program
    from oracle.conformance.search.settings import read_settings
    from oracle.conformance.search.tables import check_table
    from oracle.conformance.transport import source
    from oracle.reporting.check.report import report_of

    settings = read_settings(
        only=only or (),
        max_j=max_j,
        seed=seed,
        effort=effort,
        cuts=cut or (),
        tolerance=Tolerance(
            RTOL if rtol is None else rtol, ATOL if atol is None else atol, max_ulp, input_ulps
        ),
        conventions=convention or (),
        calls=case or (),
        timeout=timeout,
        shard=shard,
        baseline=baseline,
        accept=update_baseline,
    )
    try:
        with progress("Checking functions") as advance:
            if results:
                run = check_table(results, settings, jobs, advance)
            else:
                implementation = source.chosen(name, adapter, function, program)
                run = check_program(implementation, settings, jobs, advance)
    except Interrupted as interruption:
        if interruption.run.examinations:
            unaccepted = replace(interruption.run, settings=replace(settings, accept=False))
            files.publish(report_of(unaccepted).objected("the run was interrupted"))
        raise
    if baseline and update_baseline:
        write_baseline(baseline, accepted_baseline(run))
    files.deliver(report_of(run), verbose)
