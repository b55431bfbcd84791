"""`spin-oracle evolve`."""

from typing import Annotated, Any, Literal

import typer

from oracle.cli.options import Limit
from oracle.cli.systems import Latex, Spins, Values, read_operators, read_values
from oracle.errors import InputError


def _shown(value: Any, latex: bool) -> str:
    import sympy

    return sympy.latex(value) if latex and isinstance(value, sympy.Expr) else str(value)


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
    spectrum: Annotated[bool, typer.Option("--spectrum", help="Give its lines too.")] = False,
    entropy: Annotated[
        list[int] | None,
        typer.Option(metavar="SPIN", help="The entropy of these spins. May be repeated."),
    ] = None,
    max_order: Annotated[
        int | None, typer.Option(min=0, help="Keep at most so many brackets; 1 is semiclassical.")
    ] = None,
    values: Values = None,
    latex: Latex = False,
    limit: Limit = None,
) -> None:
    """Evolve a state in phase space: in closed form, or to certified digits if all is numbers.

    \b
    Examples:
      spin-oracle evolve --hamiltonian "pi nu 2 I1z I2z" --state I1x --observe I1+ --spectrum
      spin-oracle evolve --hamiltonian I1.I2 --state "|ab>" --time 1 --digits 30 --entropy 1
    """
    from oracle.operators.expressions.evaluate import parse_scalar
    from oracle.phase_space.evolution.api import evolve_sequence
    from oracle.phase_space.evolution.certified_result import CertifiedEvolution
    from oracle.phase_space.transform import wigner

    times = list(map(parse_scalar, time or ["t"]))
    if len(times) != len(hamiltonian):
        raise InputError(f"{len(hamiltonian)} Hamiltonians need as many --time, not {len(times)}")
    if spectrum and observe is None:
        raise InputError("--spectrum needs --observe EXPR")
    operators = read_operators([state, "0" if observe is None else observe, *hamiltonian], spins)
    clocks = {"t"} | {str(duration) for duration in times}
    if names := sorted(clocks & frozenset().union(*(each.symbols for each in operators[2:]))):
        raise InputError(f"the Hamiltonian must be constant in a step, but depends on {names[0]}")
    symbols = frozenset().union(*(each.symbols for each in operators), *(t.symbols for t in times))
    known = read_values(values, symbols)
    start, observable, *generators = (wigner(operator.subs(known)) for operator in operators)
    steps = list(zip(generators, (duration.subs(known) for duration in times), strict=True))

    result = evolve_sequence(steps, start, digits, max_order=max_order)
    is_certified = isinstance(result, CertifiedEvolution)
    if entropy and not is_certified:
        raise InputError("--entropy needs numbers: give --time, and --set for each symbol")
    if spectrum and is_certified:
        raise InputError("--spectrum needs a symbol as the last --time")
    lines = [result.latex(form) if latex else result.text(form)]
    if observe is not None:
        lines.append(f"expectation: {_shown(result.expectation(observable), latex)}")
    for omega, intensity in result.spectrum(observable) if spectrum else ():
        lines.append(f"line at {_shown(omega, latex)}: {_shown(intensity, latex)}")
    if entropy:
        lines.append(f"entropy in bits: {result.entropy(*entropy)}")
    if max_order is not None and is_certified:
        full = evolve_sequence(steps, start, digits)
        lines.append(f"distance from the full evolution: {result.distance(full)}")
    print("\n".join(lines))
