"""The options with which `check` and `vectors` choose their cases."""

from typing import Annotated

import typer

Only = Annotated[
    list[str] | None,
    typer.Option(metavar="FUNCTION", help="Only this function. Repeat it, or list with commas."),
]
MaxJ = Annotated[
    str | None,
    typer.Option(metavar="J", help="The largest j.  [default: 1000; less for costly functions]"),
]
