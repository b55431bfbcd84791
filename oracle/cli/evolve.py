"""`spin-oracle evolve`."""

from typing import Annotated, Literal

import typer

from oracle.cli.long_work import progress_if_long
from oracle.cli.options import Limit
from oracle.cli.systems import Latex, Spins, Values, read_operators, read_values
from oracle.errors import InputError


def command(
    hamiltonian: Annotated[
        list[str], typer.Option(metavar="EXPR", help="Repeat it, with --time, for a sequence.")
    ],
    state: Annotated[str, typer.Option(metavar="EXPR", help="The state at the start, or @FILE.")],
    time: Annotated[
        list[str] | None,
        typer.Option("--time", "-t", metavar="T", help="One for each Hamiltonian.  [default: t]"),
    ] = None,
    spins: Spins = None,
    digits: Annotated[int, typer.Option(min=1, help="Certified digits, for numbers.")] = 50,
    form: Annotated[
        Literal["operators", "harmonics", "angles"], typer.Option(help="How to write the result.")
    ] = "operators",
    observe: Annotated[
        str | None, typer.Option(metavar="EXPR", help="Also give this expectation value.")
    ] = None,
    spectrum: Annotated[
        bool, typer.Option("--spectrum", help="Give its lines under the last Hamiltonian.")
    ] = False,
    entropy: Annotated[
        list[int] | None,
        typer.Option(metavar="SPIN", help="The entropy of these spins. May be repeated."),
    ] = None,
    max_order: Annotated[
        int | None, typer.Option(min=0, help="Keep at most so many brackets; 1 is semiclassical.")
    ] = None,
    method: Annotated[
        Literal["auto", "phase-space", "matrix"],
        typer.Option(help="The route to certified digits; auto takes the one that is less work."),
    ] = "auto",
    values: Values = None,
    latex: Latex = False,
    limit: Limit = None,
) -> None:
    """Evolve a state: in closed form, or to certified digits if all is numbers.

    \b
    Examples:
      spin-oracle evolve --hamiltonian "pi nu 2 I1z I2z" --state I1x --observe I1+ --spectrum
      spin-oracle evolve --hamiltonian I1.I2 --state "|ab>" --time 1 --digits 30 --entropy 1
      spin-oracle evolve --hamiltonian @H.csv --spins 3x1/2 --state I1x --observe I1+ --spectrum
    """
    from oracle.cli.evolution_text import Request
    from oracle.exact.language.evaluate import parse_scalar
    from oracle.exact.reals import RealArgument
    from oracle.exact.scalar import substituted
    from oracle.operators.internal import with_values
    from oracle.phase_space.evolution.arguments import require_constant
    from oracle.phase_space.transform import wigner

    times = list(map(parse_scalar, time or ["t"]))
    if len(times) != len(hamiltonian):
        raise InputError(f"{len(hamiltonian)} Hamiltonians need as many --time, not {len(times)}")
    if spectrum and observe is None:
        raise InputError("--spectrum needs --observe EXPR")
    operators = read_operators([state, "0" if observe is None else observe, *hamiltonian], spins)
    couplings = frozenset[str]().union(*(each.symbols for each in operators[2:]))
    clocks = [parse_scalar("t"), *times]  # Here t is always the time, even if --set would hide it.
    require_constant(couplings, map(RealArgument, clocks))
    symbols = frozenset().union(*(each.symbols for each in operators), *(t.symbols for t in times))
    known = read_values(values, symbols)
    start, observable, *generators = (
        wigner(with_values(operator, known)) for operator in operators
    )
    steps = list(zip(generators, (substituted(duration, known) for duration in times), strict=True))
    request = Request(
        steps,
        start,
        observable=None if observe is None else observable,
        wants_lines=spectrum,
        entropy=entropy or [],
        digits=digits,
        max_order=max_order,
        method=method,
        form=form,
        latex=latex,
    )
    with progress_if_long("Evolving"):
        lines = request.answer()
    print("\n".join(lines))
