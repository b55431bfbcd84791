"""The ways to name another implementation.

They are lists, since of a plain option given twice the first would be dropped in silence.
"""

from pathlib import Path
from typing import Annotated

import typer

from oracle.cli.options import option
from oracle.conformance.peers import PEERS

Peer = Annotated[
    str | None, typer.Argument(metavar="[NAME]", help=f"A built-in adapter: {', '.join(PEERS)}.")
]
Adapters = Annotated[
    list[Path] | None,
    option("FILE.py", "A Python file that defines functions by our names.", "--adapter"),
]
Functions = Annotated[
    list[str] | None, option("NAME=MODULE:F", "One Python function. May be repeated.")
]
Programs = Annotated[
    list[str] | None, option("PROGRAM", "A program that answers JSON lines.", "--command")
]
