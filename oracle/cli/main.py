"""The entry point: picks the command, and turns every refusal into one line and an exit status."""

import os
import sys
from importlib import import_module
from typing import TYPE_CHECKING, Annotated

from oracle.cli.interruption import INTERRUPTED, Listener
from oracle.cli.stale_reports import EarlierReports
from oracle.errors import OracleError, UndecidedError
from oracle.version import __version__

if TYPE_CHECKING:
    from typer import Typer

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


_HELP = """Exact spin coefficients, Wigner functions and star products to test other code against.

Exit status: 0 all holds, 1 something was refuted or is undecided, 2 bad usage or input,
130 interrupted.

\b
Examples:
  spin-oracle value wigner_6j 1 1 1 1 1 1
  spin-oracle check sympy
  spin-oracle verify --spins 1/2,1
"""


def _application(arguments: list[str]) -> "Typer":
    import typer  # here, so that Ctrl-C is heard while it loads

    def print_version(wanted: bool) -> None:
        if wanted:
            print(f"spin-oracle {__version__}")
            raise typer.Exit

    option = typer.Option(
        "--version", callback=print_version, is_eager=True, help="Show the version."
    )

    def root(version: Annotated[bool, option] = False) -> None:
        pass

    application = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    application.callback(help=_HELP)(root)
    # Loading only the command asked for keeps start-up short.
    for name in [name for name in COMMANDS if [name] == arguments[:1]] or COMMANDS:
        module = import_module(f"oracle.cli.{name}")
        settings = getattr(module, "CONTEXT_SETTINGS", None)
        application.command(name, context_settings=settings)(module.command)
    return application


def _fail(earlier: EarlierReports, message: object, status: int) -> None:
    earlier.withdraw(message)
    try:
        print(f"spin-oracle: {message}", file=sys.stderr)
    except OSError:  # The terminal has gone. Python must not try it again on exit.
        for stream in (sys.stdout, sys.stderr):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    sys.exit(status)


def main() -> None:
    listener, earlier = Listener(), EarlierReports(sys.argv[1:])
    try:
        try:
            listener.start()
            if {"-h", "--help"}.isdisjoint(sys.argv):  # A run that is killed has no last word.
                earlier.withdraw("it was killed, or has not finished yet")
            _application(sys.argv[1:])(prog_name="spin-oracle")
        except Exception:
            if not listener.has_heard:
                raise
            raise KeyboardInterrupt from None  # A library may have turned it into another error.
        finally:
            listener.is_listening = False
            sys.stdout.flush()
    except SystemExit as ending:
        if ending.code not in (None, 0, 1):
            earlier.withdraw("interrupted" if ending.code == INTERRUPTED else "bad usage")
        raise
    except KeyboardInterrupt:
        _fail(earlier, "interrupted", INTERRUPTED)
    except UndecidedError as error:
        _fail(earlier, error, 1)
    except OracleError as error:
        _fail(earlier, error, 2)
    except MemoryError:
        _fail(earlier, "out of memory", 2)
    except OSError as error:
        # Without this Python would try the failed stream again on exit, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        _fail(earlier, error, 2)
