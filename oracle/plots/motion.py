"""Pictures of a state in time: rows of spheres, and curves."""

import math
from collections.abc import Iterable, Mapping, Sequence
from textwrap import fill
from typing import Any, cast

from matplotlib.figure import Figure

from oracle.bounds import require_within
from oracle.errors import InputError
from oracle.exact.argument_types import RealNumber
from oracle.exact.ball import Ball
from oracle.exact.long_work import announced
from oracle.exact.reals import real_argument
from oracle.files.display import one_line
from oracle.operators.certified import CertifiedOperator
from oracle.operators.internal import is_nearly_hermitian_result, is_too_long_to_show, sum_terms
from oracle.operators.linear import require_same_system
from oracle.operators.operator import Operator
from oracle.phase_space.evolution.api import evolve
from oracle.phase_space.evolution.arguments import read_hamiltonian, read_state
from oracle.phase_space.evolution.certified_result import CertifiedEvolution
from oracle.phase_space.internal import is_nearly_real, kept_operator
from oracle.phase_space.moyal import moyal_rhs
from oracle.phase_space.props import largest_coefficient, require_values
from oracle.phase_space.transform import WignerFunction
from oracle.plots.fields import DIGITS, as_sum, double_of
from oracle.plots.pace import State, fastest_frequency
from oracle.plots.palettes import Palette
from oracle.plots.picture import RULE, Picture
from oracle.plots.sheets import draw_rows, require_drawable, title_lines

Subject = Operator | WignerFunction | CertifiedOperator | CertifiedEvolution
Curves = dict[str, list[float]]

_FEWEST_POINTS, _POINTS_PER_PERIOD = 101, 12
_CURVE_INCHES = 6.4
# Okabe and Ito's colours, with dashes besides, so that curves differ in any sight and in print.
_CURVE_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#000000")
_CURVE_DASHES = ("-", "--", "-.", ":")


def plot_evolution(
    hamiltonian: Subject,
    state: Subject,
    times: Iterable[RealNumber],
    *,
    title: str = "",
    palette: str = "paper",
) -> Picture:
    """Draw rows for the Hamiltonian, the state and its derivative, with a column for each time.

    Parameters
    ----------
    hamiltonian : Operator or WignerFunction, exact or certified
    state : Operator or WignerFunction, exact or certified
        The state at time 0.
    times : iterable of number or str
    title : str
    palette : {"paper", "safe"}
        "safe" is for colour-blind readers.

    Returns
    -------
    Picture

    Raises
    ------
    InputError
        If there is a symbol, or the Hamiltonian is not Hermitian.
    LimitError
        If the picture would have more spheres than the limit `plot_spheres`.

    Examples
    --------
    >>> z, x = (oracle.SpinSystem("1/2").operator(a) for a in ("Iz", "Ix"))
    >>> isinstance(oracle.plot_evolution(z, x, [0, "pi/2"]), oracle.Picture)
    True
    """
    colours = Palette(palette)
    W_H, W_rho = _numeric(hamiltonian, "hamiltonian"), _numeric(state, "state")
    moments = [times] if isinstance(times, str) or not isinstance(times, Iterable) else list(times)
    if not moments:
        raise InputError("at least one time is needed")
    rows = {"Hamiltonian": [as_sum(W_H)] * len(moments)}
    require_drawable(rows["Hamiltonian"] * 3)
    for moment in moments:
        _as_double(moment)
    derivative = moyal_rhs(read_hamiltonian(W_H, W_rho.system), W_rho)
    # The derivative evolves as the state does, so one that is exactly 0 is drawn as 0.
    for name, start in (("state", W_rho), ("derivative", derivative)):
        rows[name] = list(map(as_sum, _at_times(W_H, start, moments)))
    require_drawable([cell for row in rows.values() for cell in row])
    headings = [f"t = {_time_text(moment)}" for moment in moments]
    return Picture(lambda figure: draw_rows(figure, rows, headings, title, colours))


def plot_curves(
    hamiltonian: Subject,
    state: Subject,
    until: RealNumber,
    *,
    observables: Mapping[str, Subject] | Iterable[Subject] = (),
    entropy: Iterable[int | Sequence[int]] = (),
    points: int | None = None,
    title: str = "",
) -> Picture:
    """Draw expectation values and entropies from time 0 to `until`.

    Parameters
    ----------
    hamiltonian : Operator or WignerFunction, exact or certified
    state : Operator or WignerFunction, exact or certified
        The state at time 0.
    until : number or str
        The last time.
    observables : iterable or mapping
        The operators whose expectation values are drawn, or a mapping from labels to them.
    entropy : iterable
        Each item is a spin, or a tuple of spins, whose von Neumann entropy is drawn in bits.
    points : int, optional
        How many times to take. By default 12 for each period of the fastest oscillation, and at
        least 101. Too few show a slower oscillation than the true one.
    title : str

    Returns
    -------
    Picture

    Raises
    ------
    InputError
        If there is no curve to draw, or a symbol, or an entropy is asked of what is no state.
    LimitError
        If there would be more times than the limit `plot_times`.

    Examples
    --------
    >>> z, x = (oracle.SpinSystem("1/2").operator(a) for a in ("Iz", "Ix"))
    >>> len(oracle.plot_curves(z, x, "2pi", observables=[x]).figure().axes[0].lines)
    1
    """
    W_H, W_rho = _numeric(hamiltonian, "hamiltonian"), _numeric(state, "state")
    if isinstance(observables, Subject):
        observables = [observables]
    if not isinstance(observables, Mapping):
        observables = {_label(each, k): each for k, each in enumerate(observables, 1)}
    observed = {name: _numeric(each, "an observable") for name, each in observables.items()}
    parts = [tuple(part) if isinstance(part, Iterable) else (part,) for part in entropy]
    if not observed and not parts:
        raise InputError("there is no curve to draw: name an observable, or spins for the entropy")
    if not (end := _as_double(until)):
        raise InputError("the curves must end at another time than 0")
    if points is None:
        points = _enough_points(W_H, W_rho, end, [] if parts else list(observed.values()))
    if not isinstance(points, int) or points < 2:
        raise InputError(f"points must be a whole number, 2 or more, not {points!r}")
    require_within("plot_times", points, "the number of times")

    times = [end * step / (points - 1) for step in range(points)]
    means: Curves = {}
    entropies: Curves = {}
    is_real = _is_real(W_rho)
    real_ones = {name for name, each in observed.items() if is_real and _is_real(each)}
    results = _at_times(W_H, W_rho, times)[::-1]
    for _ in announced(times, "times"):
        evolved = results.pop()  # so that its matrix is freed
        for name, observable in observed.items():
            mean = double_of(evolved.expectation(observable))
            if name in real_ones:
                means.setdefault(f"⟨{name}⟩", []).append(mean.real)
            else:
                means.setdefault(f"Re ⟨{name}⟩", []).append(mean.real)
                means.setdefault(f"Im ⟨{name}⟩", []).append(mean.imag)
        for part in dict.fromkeys(parts):
            name = f"spin{'s' * (len(part) != 1)} {', '.join(map(str, part))}"
            entropies.setdefault(name, []).append(double_of(evolved.entropy(*part)).real)
    panels = {"expectation value": means, "entropy in bits": entropies}
    drawn = {name: curves for name, curves in panels.items() if curves}
    return Picture(lambda figure: _draw_curves(figure, times, drawn, title))


def _label(observable: Subject, number: int) -> str:
    is_long = isinstance(observable, Subject) and is_too_long_to_show(observable)
    return f"observable {number}" if is_long else str(observable)


def _is_real(function: State) -> bool:
    if isinstance(function, WignerFunction):
        return is_nearly_real(function)
    return is_nearly_hermitian_result(function)


def _at_times(W_H: State, state: State, times: list[Any]) -> list[CertifiedEvolution]:
    return cast(list[CertifiedEvolution], evolve(W_H, state, times, DIGITS))


def _enough_points(W_H: State, W_rho: State, end: float, watched: list[State]) -> int:
    for function in (W_rho, *watched):
        require_same_system(W_H.system, function.system)
    fastest = fastest_frequency(read_hamiltonian(W_H, W_rho.system), W_rho, watched)
    points = math.ceil(min(_POINTS_PER_PERIOD * fastest * abs(end) / math.tau, 1e18)) + 1
    require_within("plot_times", points, "the number of times that follow every oscillation")
    return max(points, _FEWEST_POINTS)


def _numeric(subject: Subject, name: str) -> State:
    function = read_state(subject, name)
    require_values(function.symbols)
    if isinstance(function, WignerFunction) and kept_operator(function) is None:
        largest_coefficient(sum_terms(function))
    return function


def _as_double(time: object) -> float:
    argument = real_argument(time, "a time")
    if argument.is_symbolic:
        raise InputError(f"a picture needs numbers for its times, not {time}")
    if not abs(value := double_of(Ball(argument.ball)).real) < 1e300:
        raise InputError("a time is too large to draw")
    return value


def _time_text(time: object) -> str:
    text = one_line(str(time)).replace("*pi", "π").replace("pi", "π")
    return text if len(text) <= 10 else f"{_as_double(time):.4g}"


def _draw_curves(figure: Figure, times: list[float], panels: dict[str, Curves], title: str) -> None:
    figure.set_size_inches(_CURVE_INCHES, 0.8 + 2.2 * len(panels))
    figure.set_layout_engine("constrained")
    figure.suptitle("\n".join(title_lines(title, _CURVE_INCHES)), size=11)
    column = figure.subplots(len(panels), sharex=True, squeeze=False)[:, 0]
    for axes, (quantity, curves) in zip(column, panels.items(), strict=True):
        for number, (name, values) in enumerate(curves.items()):
            axes.plot(
                times,
                values,
                label=fill(one_line(name), 24, max_lines=3, placeholder=" …"),
                color=_CURVE_COLOURS[number % len(_CURVE_COLOURS)],
                linestyle=_CURVE_DASHES[number % len(_CURVE_DASHES)],
            )
        axes.set(ylabel=quantity, xmargin=0)
        axes.ticklabel_format(useOffset=False)
        axes.grid(color=RULE, linewidth=0.4)
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    column[-1].set_xlabel("time t")
