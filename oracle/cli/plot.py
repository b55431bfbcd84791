"""`spin-oracle plot`."""

import re
from pathlib import Path
from typing import Annotated, Literal

import typer

from oracle.cli.long_work import progress_if_long
from oracle.cli.options import Limit
from oracle.cli.systems import EXPRESSION_SETTINGS, Spins, Values, read_operators, read_values
from oracle.errors import InputError

CONTEXT_SETTINGS = EXPRESSION_SETTINGS


def command(
    expression: Annotated[
        str, typer.Argument(metavar="EXPR", help="An operator or state, or @FILE for its matrix.")
    ],
    output: Annotated[
        Path, typer.Option(metavar="FILE", readable=False, help="Ends in .png, .svg or .pdf.")
    ],
    spins: Spins = None,
    kind: Annotated[
        Literal["auto", "surface", "map"],
        typer.Option(help="auto is a flat map for one spin from J = 5, and otherwise surfaces."),
    ] = "auto",
    palette: Annotated[
        Literal["paper", "safe"], typer.Option(help="safe is for colour-blind readers.")
    ] = "paper",
    hamiltonian: Annotated[
        str | None,
        typer.Option(metavar="EXPR", help="Evolve EXPR under it: --times, --until or --spectrum."),
    ] = None,
    times: Annotated[
        str | None,
        typer.Option(metavar="T,T,...", help="Draw Hamiltonian, state and derivative at each."),
    ] = None,
    until: Annotated[
        str | None, typer.Option(metavar="T", help="Draw curves from time 0 to this.")
    ] = None,
    spectrum: Annotated[
        bool, typer.Option("--spectrum", help="Draw the lines of the signal of --observe.")
    ] = False,
    observe: Annotated[
        list[str] | None,
        typer.Option(metavar="EXPR", help="A curve of this expectation value. May be repeated."),
    ] = None,
    entropy: Annotated[
        list[str] | None,
        typer.Option(metavar="SPIN,...", help="A curve of these spins' entropy. May be repeated."),
    ] = None,
    points: Annotated[
        int | None,
        typer.Option(min=2, help="Times on each curve.  [default: enough for every oscillation]"),
    ] = None,
    title: Annotated[str | None, typer.Option(help="[default: the expressions]")] = None,
    dpi: Annotated[int, typer.Option(min=10, help="Pixels an inch.")] = 150,
    values: Values = None,
    limit: Limit = None,
) -> None:
    """Draw a Wigner function, its evolution or a spectrum, as PNG, SVG or PDF.

    A surface has radius |W| and is coloured by phase. Several spins are drawn as a sum of
    products, with one sphere a spin.

    \b
    Examples:
      spin-oracle plot "2 I1y I2z" --output antiphase.png --palette safe
      spin-oracle plot "Ix^2 - Iy^2" --spins 10 --output map.pdf
      spin-oracle plot Ix --hamiltonian Iz --times 0,pi/2,pi --output rows.svg
      spin-oracle plot "|ab>" --hamiltonian I1.I2 --until 2pi --entropy 1 --output curve.png
      spin-oracle plot I1x --hamiltonian "I1z + I1.I2" --spectrum --observe I1+ --output lines.png
    """
    from oracle.exact.language.evaluate import parse_scalar
    from oracle.exact.scalar import substituted
    from oracle.operators.internal import with_values
    from oracle.phase_space.evolution import spectra
    from oracle.phase_space.props import require_values
    from oracle.phase_space.transform import wigner
    from oracle.plots.motion import plot_curves, plot_evolution
    from oracle.plots.picture import format_of
    from oracle.plots.spectra import plot_spectrum
    from oracle.plots.still import plot

    if (hamiltonian is not None) != (times is not None) + (until is not None) + spectrum:
        raise InputError("--hamiltonian goes with exactly one of --times, --until and --spectrum")
    if spectrum and (entropy or len(observe or ()) != 1):
        raise InputError("--spectrum goes with one --observe, and no --entropy")
    if not spectrum and (until is not None) != bool(observe or entropy):
        raise InputError("--until goes with --observe or --entropy")
    if hamiltonian is not None and kind == "map":
        raise InputError("--kind map draws one function, and cannot be used with --hamiltonian")
    format_of(output)
    parts = list(map(_spin_numbers, entropy or ()))
    texts = [expression, *([] if hamiltonian is None else [hamiltonian]), *(observe or ())]
    operators = read_operators(texts, spins)
    listed = re.split("[,;]", times) if times is not None else [] if until is None else [until]
    moments = list(map(parse_scalar, listed))
    symbols = frozenset().union(*(o.symbols for o in operators), *(t.symbols for t in moments))
    known = read_values(values, symbols)
    state, *others = (with_values(operator, known) for operator in operators)
    moments = [substituted(moment, known) for moment in moments]
    if title is None:
        title = expression if hamiltonian is None else f"{expression} under H = {hamiltonian}"

    with progress_if_long("Drawing"):
        if hamiltonian is None:
            picture = plot(state, kind=kind, title=title, palette=palette)
        elif spectrum:
            require_values(frozenset().union(*(each.symbols for each in (state, *others))))
            lines = spectra.spectrum(wigner(others[0]), wigner(state), others[1], digits=16)
            picture = plot_spectrum(lines, title=title)
        elif until is None:
            picture = plot_evolution(others[0], state, moments, title=title, palette=palette)
        else:
            observables = dict(zip(observe or (), others[1:], strict=True))
            picture = plot_curves(
                others[0],
                state,
                moments[0],
                observables=observables,
                entropy=parts,
                points=points,
                title=title,
            )
        picture.save(output, dpi)


def _spin_numbers(text: str) -> tuple[int, ...]:
    try:
        return tuple(map(int, text.split(",")))
    except ValueError:
        raise InputError(f"--entropy takes numbers of spins, as 1 or 1,2, not {text!r}") from None
