"""`spin-oracle evolve`."""

import sys
from typing import Annotated, Any, Literal

import typer

from oracle.bounds import limit as limit_of
from oracle.bounds import limits
from oracle.cli.long_work import progress_if_long
from oracle.cli.options import Limit
from oracle.cli.systems import Latex, Spins, Values, read_operators, read_values
from oracle.errors import InputError, UndecidedError


def _shown(value: Any, latex: bool) -> str:
    if latex:
        import sympy

        if isinstance(value, sympy.Expr):
            return str(sympy.latex(value))
    return str(value)


def _line_texts(lines: list[tuple[Any, Any]], latex: bool) -> list[str]:
    return [f"line at {_shown(omega, latex)}: {_shown(size, latex)}" for omega, size in lines]


def _certified_lines(
    steps: list[Any], start: Any, observable: Any, digits: int, method: str
) -> list[str]:
    """Under the last Hamiltonian, from the state that the earlier steps leave."""
    from oracle.phase_space.evolution.api import evolve_sequence
    from oracle.phase_space.evolution.spectra import spectrum

    *earlier, (hamiltonian, _) = steps
    prepared = evolve_sequence(earlier, start, digits, method=method) if earlier else start
    return _line_texts(spectrum(hamiltonian, prepared, observable, digits), latex=False)  # type: ignore[arg-type]


def _closed_form_if_short(steps: list[Any], start: Any, digits: int, method: str) -> Any:
    """None if there is none. Where certified lines will do, the search for one is kept short."""
    from oracle.operators.internal import is_too_long_to_show, kept_matrix
    from oracle.phase_space.evolution.api import evolve_sequence
    from oracle.phase_space.internal import kept_operator

    kept = (kept_operator(function) for function in (start, *(W_H for W_H, _ in steps)))
    if method == "matrix" or any(
        each is not None and (kept_matrix(each) or is_too_long_to_show(each)) for each in kept
    ):
        return None
    try:
        with limits(closed_form_work=limit_of("closed_form_work") // 5 + 1):
            return evolve_sequence(steps, start, digits, method=method)
    except UndecidedError:
        return None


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
    from oracle.exact.language.evaluate import parse_scalar
    from oracle.exact.reals import RealArgument
    from oracle.exact.scalar import substituted
    from oracle.operators.internal import is_too_long_to_show, with_values
    from oracle.phase_space.evolution.api import evolve_sequence
    from oracle.phase_space.evolution.arguments import require_constant
    from oracle.phase_space.evolution.certified_result import CertifiedEvolution
    from oracle.phase_space.transform import wigner

    times = list(map(parse_scalar, time or ["t"]))
    if len(times) != len(hamiltonian):
        raise InputError(f"{len(hamiltonian)} Hamiltonians need as many --time, not {len(times)}")
    if spectrum and observe is None:
        raise InputError("--spectrum needs --observe EXPR")
    operators = read_operators([state, "0" if observe is None else observe, *hamiltonian], spins)
    couplings = frozenset[str]().union(*(each.symbols for each in operators[2:]))
    require_constant(couplings, map(RealArgument, times))  # before --set can hide it
    symbols = frozenset().union(*(each.symbols for each in operators), *(t.symbols for t in times))
    known = read_values(values, symbols)
    start, observable, *generators = (
        wigner(with_values(operator, known)) for operator in operators
    )
    steps = list(zip(generators, (substituted(duration, known) for duration in times), strict=True))

    durations = [duration for _, duration in steps]
    is_numeric_but_last = not any(
        each.symbols for each in (start, observable, *generators)
    ) and not any(duration.symbols for duration in durations[:-1])
    is_certified = is_numeric_but_last and not durations[-1].symbols
    if entropy and not is_certified:
        raise InputError("--entropy needs numbers: give --time, and --set for each symbol")
    if spectrum and is_certified and max_order is not None:
        raise InputError("--spectrum with --max-order needs a symbol as the last --time")

    with progress_if_long("Evolving"):
        has_other_way = start.system.dimension <= limit_of("dimension") and max_order is None
        if spectrum and is_numeric_but_last and not is_certified and has_other_way:
            result = _closed_form_if_short(steps, start, digits, method)
        else:
            result = evolve_sequence(steps, start, digits, max_order=max_order, method=method)
        if result is None:
            print(
                "\n".join(
                    _certified_lines(steps, start, observable, digits, method) or ["no lines"]
                )
            )
            print("no short closed form was found, so these lines are certified", file=sys.stderr)
            return
        is_long = isinstance(result, CertifiedEvolution) and is_too_long_to_show(result)
        if is_long and (observe is not None or entropy):
            lines = ["state: left out, as it is very long; it is written if nothing else is asked"]
        else:
            lines = [result.latex(form) if latex else result.text(form)]
        if observe is not None:
            lines.append(f"expectation: {_shown(result.expectation(observable), latex)}")
        if spectrum and isinstance(result, CertifiedEvolution):
            lines += _certified_lines(steps, start, observable, digits, method)
        elif spectrum:
            lines += _line_texts(result.spectrum(observable), latex)
        if entropy:
            lines.append(f"entropy in bits: {result.entropy(*entropy)}")
        if max_order is not None and isinstance(result, CertifiedEvolution):
            full = evolve_sequence(steps, start, digits, method=method)
            lines.append(f"distance from the full evolution: {result.distance(full)}")  # type: ignore[arg-type]
    print("\n".join(lines))
