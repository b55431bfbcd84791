"""Pictures of a state in time: rows of spheres, and curves."""

import math
from collections.abc import Iterable, Mapping, Sequence
from textwrap import fill

from matplotlib.figure import Figure

from oracle.bounds import require_within
from oracle.errors import InputError
from oracle.exact.reals import real_argument
from oracle.files.display import one_line
from oracle.operators.internal import sum_terms
from oracle.operators.operator import Operator
from oracle.phase_space.evolution.api import evolve
from oracle.phase_space.evolution.certified_step import reachable_blocks
from oracle.phase_space.evolution.steps import Commutator
from oracle.phase_space.moyal import moyal_rhs
from oracle.phase_space.props import largest_coefficient
from oracle.phase_space.transform import WignerFunction, require_wigner_function, wigner
from oracle.plots.fields import as_sum, nearby
from oracle.plots.palettes import Palette
from oracle.plots.picture import RULE, Picture
from oracle.plots.sheets import draw_rows, require_drawable, title_lines

Subject = Operator | WignerFunction
Curves = dict[str, list[float]]

_DIGITS = 16
_FEWEST_POINTS, _POINTS_PER_PERIOD = 101, 12
_CURVE_INCHES = 6.4
# Okabe and Ito's colours, with dashes besides, so that curves differ in any sight and in print.
_CURVE_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#000000")
_CURVE_DASHES = ("-", "--", "-.", ":")


def plot_evolution(
    hamiltonian: Subject,
    state: Subject,
    times: Iterable[object],
    *,
    title: str = "",
    palette: str = "paper",
) -> Picture:
    """Rows for the Hamiltonian, the state and its derivative, with a column for each time."""
    colours = Palette(palette)
    W_H, W_rho = _numeric(hamiltonian, "hamiltonian"), _numeric(state, "state")
    moments = [times] if isinstance(times, str) or not isinstance(times, Iterable) else list(times)
    if not moments:
        raise InputError("at least one time is needed")
    rows = {"Hamiltonian": [as_sum(W_H)] * len(moments)}
    require_drawable(rows["Hamiltonian"] * 3)
    for moment in moments:
        _as_double(moment)
    # The derivative evolves as the state does, so one that is exactly 0 is drawn as 0.
    for name, start in (("state", W_rho), ("derivative", moyal_rhs(W_H, W_rho))):
        rows[name] = [as_sum(evolve(W_H, start, moment, _DIGITS)) for moment in moments]
    require_drawable([cell for row in rows.values() for cell in row])
    headings = [f"t = {_time_text(moment)}" for moment in moments]
    return Picture(lambda figure: draw_rows(figure, rows, headings, title, colours))


def plot_curves(
    hamiltonian: Subject,
    state: Subject,
    until: object,
    *,
    observables: Mapping[str, Subject] | Iterable[Subject] = (),
    entropy: Iterable[int | Sequence[int]] = (),
    points: int | None = None,
    title: str = "",
) -> Picture:
    """Expectation values and entropies from time 0 to `until`.

    `observables` is a list, or a mapping from labels. Each item of `entropy` is a spin, or a
    tuple of spins, whose von Neumann entropy is drawn in bits. Unless `points` says how many times
    to take, there are enough to follow the fastest oscillation.
    """
    W_H, W_rho = _numeric(hamiltonian, "hamiltonian"), _numeric(state, "state")
    if isinstance(observables, Operator | WignerFunction):
        observables = [observables]
    if not isinstance(observables, Mapping):
        observables = {str(each): each for each in observables}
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
    for time in times:
        evolved = evolve(W_H, W_rho, time, _DIGITS)
        for name, observable in observed.items():
            mean = nearby(evolved.expectation(observable).enclosure())
            if W_rho._is_real and observable._is_real:
                means.setdefault(f"⟨{name}⟩", []).append(mean.real)
            else:
                means.setdefault(f"Re ⟨{name}⟩", []).append(mean.real)
                means.setdefault(f"Im ⟨{name}⟩", []).append(mean.imag)
        for part in dict.fromkeys(parts):
            name = f"spin{'s' * (len(part) != 1)} {', '.join(map(str, part))}"
            entropies.setdefault(name, []).append(nearby(evolved.entropy(*part).enclosure()).real)
    panels = {"expectation value": means, "entropy in bits": entropies}
    drawn = {name: curves for name, curves in panels.items() if curves}
    return Picture(lambda figure: _draw_curves(figure, times, drawn, title))


def _enough_points(
    W_H: WignerFunction, W_rho: WignerFunction, end: float, watched: list[WignerFunction]
) -> int:
    """For the parts of the state that the functions `watched` can see, or else for all of it."""
    sizes, hamiltonian, state = W_H._operands(W_rho)
    seen = {product for function in watched for product in sum_terms(function.conjugate())}
    blocks = reachable_blocks(Commutator(sizes, hamiltonian), state)
    relevant = (block for block in blocks if not watched or seen.intersection(block.products))
    fastest = max((float(block.fastest()) for block in relevant), default=0)
    points = math.ceil(min(_POINTS_PER_PERIOD * fastest * abs(end) / math.tau, 1e18)) + 1
    require_within("plot_times", points, "the number of times that follow every oscillation")
    return max(points, _FEWEST_POINTS)


def _numeric(subject: Subject, name: str) -> WignerFunction:
    function = require_wigner_function(
        wigner(subject) if isinstance(subject, Operator) else subject, name
    )
    largest_coefficient(sum_terms(function))
    return function


def _as_double(time: object) -> float:
    argument = real_argument(time, "a time")
    if argument.is_symbolic:
        raise InputError(f"a picture needs numbers for its times, not {time}")
    if not abs(value := float(argument.ball())) < 1e300:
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
