"""The picture of a spectrum: one stick for each line."""

import math
from collections.abc import Iterable
from typing import Any, Literal

from matplotlib.figure import Figure

from oracle.errors import InputError, InputTypeError
from oracle.exact.argument_types import ComplexNumber, RealNumber
from oracle.exact.ball import Ball
from oracle.plots.fields import double_of
from oracle.plots.picture import FAINT, RULE, Picture
from oracle.plots.sheets import title_lines

_INCHES = 6.4
_PARTS: tuple[tuple[str, str, Literal["-", "--"]], ...] = (
    ("real part", "#0072b2", "-"),
    ("imaginary part", "#d55e00", "--"),
)


def is_spectrum(subject: object) -> bool:
    """Whether it is what `oracle.spectrum` returns, and no matrix."""
    return isinstance(subject, list) and all(
        isinstance(line, tuple) and len(line) == 2 and isinstance(line[0], Ball) for line in subject
    )


def _double(number: Any) -> complex:
    return double_of(number) if isinstance(number, Ball) else complex(number)


def plot_spectrum(
    lines: Iterable[tuple[Ball | RealNumber, Ball | ComplexNumber]], *, title: str = ""
) -> Picture:
    """Draw a stick for each line, at the frequency omega / 2 pi and as high as its intensity.

    Parameters
    ----------
    lines : iterable of (omega, intensity)
        From `spectrum`, or from the method `spectrum` of a closed form with no symbol but the time.
    title : str

    Returns
    -------
    Picture
        If an intensity is complex, its real and imaginary parts are two sticks.

    Raises
    ------
    InputError
        If a line is too large to draw in doubles.
    TypeError
        If a line is no pair of numbers.

    Examples
    --------
    >>> oracle.plot_spectrum([(-3.14, 0.5), (3.14, 0.5)], title="A doublet").png()[1:4]
    b'PNG'
    """
    try:
        sticks = [(_double(omega).real / math.tau, _double(size)) for omega, size in lines]
    except (TypeError, ValueError):
        raise InputTypeError(
            "a spectrum is a list of pairs of numbers (omega, intensity)"
        ) from None
    if not all(abs(frequency) < 1e300 and abs(size) < 1e300 for frequency, size in sticks):
        raise InputError("a line is too large to draw")
    return Picture(lambda figure: _draw_sticks(figure, sticks, title))


def _draw_sticks(figure: Figure, sticks: list[tuple[float, complex]], title: str) -> None:
    figure.set_size_inches(_INCHES, 3.2)
    figure.set_layout_engine("constrained")
    figure.suptitle("\n".join(title_lines(title, _INCHES)), size=11)
    axes = figure.subplots()
    frequencies = [frequency for frequency, _ in sticks]
    reals, imaginaries = [z.real for _, z in sticks], [z.imag for _, z in sticks]
    floor = 1e-10 * max((abs(size) for _, size in sticks), default=0)
    for (name, colour, dashes), heights in zip(_PARTS, (reals, imaginaries), strict=True):
        if any(abs(height) > floor for height in heights):
            axes.vlines(frequencies, 0, heights, colour, dashes, label=name, linewidth=1)
    if any(abs(height) > floor for height in imaginaries):
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    axes.axhline(0, color=FAINT, linewidth=0.7)
    axes.grid(color=RULE, linewidth=0.4, axis="y")
    axes.set(xlabel="frequency ω/2π", ylabel="intensity")
