"""Spin systems, operators and values of symbols as the command line gives them."""

from __future__ import annotations

import re
import sys
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from oracle.bounds import require_within
from oracle.errors import InputError

if TYPE_CHECKING:
    from oracle.exact.scalar import Scalar
    from oracle.operators.operator import Operator
    from oracle.operators.system import SpinSystem

# An expression may begin with a minus sign, and is then no option.
EXPRESSION_SETTINGS = {"ignore_unknown_options": True, "help_option_names": ["--help"]}

Spins = Annotated[
    str | None,
    typer.Option(
        metavar="J,J,...",
        help="The spins, as 1/2,1/2,1 or 12x1/2.  [default: as many spins 1/2 as are named]",
    ),
]
Values = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Give a symbol a value. May be repeated."),
]
Latex = Annotated[bool, typer.Option("--latex", help="Write LaTeX instead of text.")]


def read_system(text: str) -> SpinSystem:
    """`1/2,1/2,1`, where `12x1/2` stands for twelve spins 1/2."""
    from oracle.operators.system import SpinSystem

    spins: list[str] = []
    for item in re.split(r"\s*,\s*|\s+", text.strip()):
        repeated = re.fullmatch(r"([1-9][0-9]{0,17})[x×](.+)", item)
        count, spin = (int(repeated[1]), repeated[2]) if repeated else (1, item)
        require_within("spins", len(spins) + count, "the number of spins")
        spins += [spin] * count
    return SpinSystem(*spins)


def read_values(settings: list[str] | None, symbols: frozenset[str]) -> dict[str, Scalar]:
    from oracle.exact.language.evaluate import parse_scalar

    values = {}
    for setting in settings or ():
        name, equals, value = setting.partition("=")
        if not equals:
            raise InputError(f"--set takes NAME=VALUE, not {setting!r}")
        canonical = str(parse_scalar(name))
        if canonical not in symbols:
            known = ", ".join(sorted(symbols)) or "none"
            raise InputError(f"--set names {name!r}, which is no symbol here (symbols: {known})")
        if canonical in values:
            raise InputError(f"--set gives {name!r} twice")
        values[canonical] = parse_scalar(value)
    return values


def _from_file(path: Path, system: SpinSystem) -> Operator:
    """What was skipped goes to the standard error, whatever Python's filters of warnings say."""
    from oracle.files.matrices import read_matrix
    from oracle.files.remarks import SkippedTextWarning
    from oracle.operators.internal import sizes_of

    with warnings.catch_warnings(record=True, action="always", category=SkippedTextWarning) as told:
        matrix = read_matrix(path, sizes_of(system))
    for warning in told or ():
        print(f"spin-oracle: {warning.message}", file=sys.stderr)
    return system.from_matrix(matrix)


def read_operators(
    texts: list[str], spins: str | None, settings: list[str] | None = None
) -> list[Operator]:
    """Each text is an expression, or @FILE for a matrix. All are put on one system."""
    from oracle.operators.expressions.evaluate import spins_mentioned
    from oracle.operators.internal import with_values

    for text in texts:
        if re.match(r"--[a-z]", text):
            raise InputError(f"there is no option {text}")
    if spins is None:
        if any(text.startswith("@") for text in texts):
            raise InputError("a matrix does not say which spins it is for: give --spins")
        spins = f"{max(1, *map(spins_mentioned, texts))}x1/2"
    system = read_system(spins)
    operators = [
        _from_file(Path(text[1:]), system) if text.startswith("@") else system.operator(text)
        for text in texts
    ]
    values = read_values(settings, frozenset().union(*(each.symbols for each in operators)))
    return [with_values(operator, values) for operator in operators]
