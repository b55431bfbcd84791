"""spin-oracle vectors: write the basic cases of `check` with their true values."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from oracle.cli.options import Jobs, Limit, Seed
from oracle.cli.progress import progress
from oracle.cli.selection import MaxJ, Only
from oracle.errors import InputError
from oracle.files.output import require_writable, write_whole


def command(
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="FILE", help="[default: standard output]", readable=False
        ),
    ] = None,
    form: Annotated[
        str | None,
        typer.Option("--format", metavar="json|csv", help="[default: csv for FILE.csv, else json]"),
    ] = None,
    only: Only = None,
    max_j: MaxJ = None,
    seed: Seed = 0,
    schema: Annotated[
        bool, typer.Option("--schema", help="Write the JSON Schema of the vectors instead.")
    ] = False,
    jobs: Jobs = None,
    limit: Limit = None,
) -> None:
    """Write test vectors as JSON or CSV. The same options give the same bytes.

    Each has a stable id, a flag that names the fault that it hunts, the exact value, the nearest
    double and 40 digits.

    \b
    Examples:
      spin-oracle vectors --output vectors.json
      spin-oracle vectors --only wigner_3j,wigner_6j --max-j 20 --format csv
      spin-oracle vectors --schema
    """
    form = (form or ("csv" if output and output.suffix.lower() == ".csv" else "json")).lower()
    if form not in ("json", "csv"):
        raise InputError(f"the format is json or csv, not {form!r}")
    if output:
        require_writable(output)

    from oracle.conformance.search import vectors
    from oracle.conformance.search.settings import read_settings

    settings = read_settings(only=only or (), max_j=max_j, seed=seed)
    if schema:
        text = vectors.schema()
    else:
        if short := vectors.shortfalls(settings):
            stops = ", ".join(f"{name} at j = {top:g}" for name, top in short.items())
            print(
                f"The vectors of costly functions stop short of j = {max_j}: {stops}. "
                "Naming a function with --only takes it as far as its basic cases can go.",
                file=sys.stderr,
            )
        with progress("Computing vectors") as advance:
            found = vectors.vectors(settings, jobs, advance)
        if not found:
            raise InputError(f"there are no cases up to j = {max_j}")
        text = vectors.as_csv(found) if form == "csv" else vectors.as_json(found, seed)
    if output:
        write_whole(output, text)
    else:
        sys.stdout.write(text)
