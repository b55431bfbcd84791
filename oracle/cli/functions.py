"""Showing a function on the spheres, as `wigner` and `star` both do."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Annotated

import typer

from oracle.cli.long_work import progress_if_long

if TYPE_CHECKING:
    from oracle.operators.operator import Operator
    from oracle.phase_space.functions import SphereFunction

Point = Annotated[
    str | None,
    typer.Option(
        "--at", metavar="THETA,PHI,...", help="Also give the value there: two angles a spin."
    ),
]
Digits = Annotated[int, typer.Option(min=1, help="Significant digits of that value.")]


def _value_lines(function: SphereFunction, point: str, digits: int, latex: bool) -> dict[str, str]:
    from oracle.exact.ball import Ball
    from oracle.exact.language.evaluate import parse_scalar
    from oracle.exact.scalar import Scalar

    value = function(*map(parse_scalar, re.split("[,;]", point)))
    if isinstance(value, Ball):
        return {"value": value.digits(digits)}
    if isinstance(value, Scalar):
        exact = {"value": value.latex() if latex else str(value)}
        return exact if value.symbols else exact | {"digits": value.digits(digits)}
    import sympy

    return {"value": sympy.latex(value) if latex else str(value)}


def show_function(
    operator: Operator, function: SphereFunction, point: str | None, digits: int, latex: bool
) -> None:
    from oracle.operators.internal import is_too_long_to_show

    written = function.latex if latex else function.text
    lines = {"spins": ", ".join(map(str, function.system.spins))}
    with progress_if_long("Transforming"):
        if point is not None and is_too_long_to_show(operator):
            lines["formulas"] = "left out, as they would take long to write"
        else:
            harmonics, angles = written("harmonics"), written("angles")
            lines["operator"] = operator.latex() if latex else operator.text()
            lines |= {"harmonics": harmonics, "angles": angles}
        if point is not None:
            lines |= _value_lines(function, point, digits, latex)
    for name, text in lines.items():
        print(f"{name + ':':<11}{text}")
