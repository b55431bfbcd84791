"""spin-oracle report: render saved results."""

from pathlib import Path
from typing import Annotated, NoReturn

import typer

from oracle.cli.illustration import illustrated
from oracle.cli.options import Limit
from oracle.cli.outputs import HtmlFile, JsonFile, JunitFile, MarkdownFile, ReportFiles, Verbose
from oracle.errors import InputError
from oracle.files.output import require_writable, write_whole


def command(
    results: Annotated[
        list[Path], typer.Argument(metavar="RESULT.json...", help="Files that --json wrote.")
    ],
    json: JsonFile = None,
    junit: JunitFile = None,
    markdown: MarkdownFile = None,
    html: HtmlFile = None,
    index: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Write a page that leads to the results, with NAME.html beside it for each.",
        ),
    ] = None,
    verbose: Verbose = False,
    limit: Limit = None,
) -> None:
    """Render saved results, without running anything again.

    One result is shown as it was. The shards of a check are merged. Checks of several
    implementations stand side by side. The exit status is 1 unless every result is a pass.

    \b
    Examples:
      spin-oracle report result.json --html result.html
      spin-oracle report shard-*.json --junit merged.xml
      spin-oracle report sympy.json gsl.json --markdown peers.md
      spin-oracle report verification.json proofs.json --index index.html
    """
    from oracle.reporting.combining import combine
    from oracle.reporting.saved import load

    if index is None:
        files = ReportFiles(json, junit, markdown, html, inputs=tuple(results))
        result = combine(map(load, results))
        files.deliver(illustrated(result) if html else result, verbose)
    if json or junit or markdown or html:
        raise InputError("--index cannot be used with --json, --junit, --markdown or --html")
    _write_site(index, results)


def _write_site(index: Path, sources: list[Path]) -> NoReturn:
    from oracle.reporting.combining import each_in_full
    from oracle.reporting.formats import html
    from oracle.reporting.saved import load

    require_writable(index)
    pages = [index.with_name(f"{source.stem}.html") for source in sources]
    taken = [path.resolve() for path in (index, *pages, *sources)]
    for page in (index, *pages):
        if taken.count(page.resolve()) > 1:
            raise InputError(f"cannot write {page}: two files would have that name; rename one")
        require_writable(page)
    results = dict(zip(pages, each_in_full(list(map(load, sources))), strict=True))
    for page, result in results.items():
        write_whole(page, html.render(illustrated(result)))
    write_whole(index, html.render_index({page.name: result for page, result in results.items()}))
    for page, result in results.items():
        print(f"{result.verdict.upper()}  {page}")
    raise typer.Exit(0 if all(result.verdict == "pass" for result in results.values()) else 1)
