"""`spin-oracle star`."""

from typing import Annotated, Literal

import typer

from oracle.cli.functions import Digits, Point, show_function
from oracle.cli.long_work import progress_if_long
from oracle.cli.options import Limit
from oracle.cli.systems import EXPRESSION_SETTINGS, Latex, Spins, Values, read_operators

CONTEXT_SETTINGS = EXPRESSION_SETTINGS


def command(
    left: Annotated[str, typer.Argument(metavar="EXPR", help="The left factor, or @FILE.")],
    right: Annotated[str, typer.Argument(metavar="EXPR", help="The right factor, or @FILE.")],
    spins: Spins = None,
    method: Annotated[
        Literal["auto", "algebraic", "differential", "integral", "matrix"],
        typer.Option(help="The route; auto takes the cheapest, and differential is for spins 1/2."),
    ] = "auto",
    at: Point = None,
    digits: Digits = 30,
    values: Values = None,
    latex: Latex = False,
    limit: Limit = None,
) -> None:
    """Write the exact star product of the Wigner functions of two operators.

    \b
    Examples:
      spin-oracle star I1x I1y
      spin-oracle star "I1.I2" I1z --spins 1/2,1 --method integral
    """
    from oracle.phase_space.transform import wigner

    first, second = map(wigner, read_operators([left, right], spins, values))
    with progress_if_long("Multiplying"):
        product = first.star(second, method)
        operator = product.operator()
    show_function(operator, product, at, digits, latex)
