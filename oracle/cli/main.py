"""The entry point: picks the command, and turns every refusal into one line and an exit status."""

import os
import signal
import sys
from importlib import import_module
from typing import Annotated

import typer

from oracle.errors import OracleError, UndecidedError
from oracle.version import __version__

# Each is a module here with a function `command`, whose docstring is its help.
COMMANDS = (
    "verify",
    "prove",
    "paper",
    "check",
    "report",
    "vectors",
    "value",
    "wigner",
    "star",
    "evolve",
    "plot",
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"spin-oracle {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Exact spin coefficients, Wigner functions and star products to test other code against.

    Exit status: 0 all holds, 1 something was refuted or is undecided, 2 bad usage or input.

    \b
    Examples:
      spin-oracle value wigner_6j 1 1 1 1 1 1
      spin-oracle check sympy
      spin-oracle verify --spins 1/2,1
    """


def _application(arguments: list[str]) -> typer.Typer:
    application = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    application.callback()(_root)
    # Loading only the command asked for keeps start-up short.
    for name in [name for name in COMMANDS if [name] == arguments[:1]] or COMMANDS:
        module = import_module(f"oracle.cli.{name}")
        settings = getattr(module, "CONTEXT_SETTINGS", None)
        application.command(name, context_settings=settings)(module.command)
    return application


def _fail(message: object, status: int) -> None:
    print(f"spin-oracle: {message}", file=sys.stderr)
    sys.exit(status)


def main() -> None:
    # A cancelled CI job then cleans up as Ctrl-C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        try:
            _application(sys.argv[1:])(prog_name="spin-oracle")
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        _fail("interrupted", 130)
    except UndecidedError as error:
        _fail(error, 1)
    except OracleError as error:
        _fail(error, 2)
    except MemoryError:
        _fail("out of memory", 2)
    except OSError as error:
        # Without this Python would try the failed stream again on exit, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        _fail(error, 2)
