"""`spin-oracle wigner`."""

from typing import Annotated, Literal

import typer

from oracle.cli.functions import Digits, Point, show_function
from oracle.cli.options import Limit
from oracle.cli.systems import EXPRESSION_SETTINGS, Latex, Spins, Values, read_operators

CONTEXT_SETTINGS = EXPRESSION_SETTINGS


def command(
    expression: Annotated[
        str, typer.Argument(metavar="EXPR", help="An operator, or @FILE for its matrix.")
    ],
    spins: Spins = None,
    kind: Annotated[
        Literal["wigner", "husimi", "glauber"], typer.Option(help="Which function.")
    ] = "wigner",
    at: Point = None,
    digits: Digits = 30,
    values: Values = None,
    latex: Latex = False,
    limit: Limit = None,
) -> None:
    """Write the exact Wigner function of an operator.

    \b
    Examples:
      spin-oracle wigner "pi nu 2 I1z I2z"
      spin-oracle wigner "Iz^2" --spins 1 --at pi/3,0
      spin-oracle wigner @rho.csv --spins 1/2,1 --kind husimi
    """
    from oracle.phase_space.coherent import glauber, husimi
    from oracle.phase_space.transform import wigner

    [operator] = read_operators([expression], spins, values)
    transform = wigner if kind == "wigner" else husimi if kind == "husimi" else glauber
    show_function(operator, transform(operator), at, digits, latex)
