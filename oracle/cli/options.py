"""Options that several commands share."""

from typing import Annotated, Any

import typer

from oracle.bounds import set_process_limit


def option(metavar: str, purpose: str, *names: str) -> Any:
    """One that is absent by default."""
    return typer.Option(*names, metavar=metavar, help=purpose, show_default=False)


def _apply_limits(settings: list[str] | None) -> list[str] | None:
    for setting in settings or ():
        set_process_limit(setting)
    return settings


Limit = Annotated[
    list[str] | None,
    typer.Option(
        "--limit",
        metavar="NAME=N",
        callback=_apply_limits,
        is_eager=True,
        help="Raise a stated limit, such as j=500000. May be repeated.",
    ),
]
Seed = Annotated[int, typer.Option(help="The same seed gives the same cases.")]
Jobs = Annotated[
    int | None,
    typer.Option(min=1, help="Worker processes; the result is the same.  [default: every core]"),
]
OnlyLaws = Annotated[
    list[str] | None,
    typer.Option("--only", metavar="LAW,...", help="Only the laws with these ids."),
]
