"""Laying out products of spheres: as one sum, or as rows over time.

Lengths are in radii of a sphere's circle, and y runs downwards from 0.
"""

import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from oracle.bounds import require_within
from oracle.files.display import one_line
from oracle.plots.fields import Sum, is_real
from oracle.plots.palettes import Palette
from oracle.plots.picture import FAINT, RULE
from oracle.plots.surfaces import Blobs, draw_axes, draw_surface, sampled

PHASE_TICKS = ("0", "π/2", "π", "3π/2", "2π")

_PITCH = 1.86  # The circles of one product overlap, as in the paper.
_LARGEST_SURFACE = 0.82
_GAP = 0.6
_LINE = 2.55
_WIDEST_SUM = 12.0
_SMALLEST_SHEET_INCHES = 4.2
_KEY_INCHES = 0.62


def title_lines(title: str, inches: float) -> list[str]:
    return textwrap.wrap(one_line(title), int(inches * 10.5), max_lines=3, placeholder=" …")


class _Sheet:
    """A figure with a title above, a key below, and between them room of the size asked for."""

    def __init__(self, figure: Figure, size: tuple[float, float], inch: float, title: str) -> None:
        self._unit = 1 / inch
        self._size = size
        self._shapes: list[Any] = []
        width = max(size[0] * inch + 0.3, _SMALLEST_SHEET_INCHES)
        lines = title_lines(title, width)
        above = 0.15 + 0.2 * len(lines) + 0.08 * bool(lines)
        figure.set_size_inches(width, above + size[1] * inch + _KEY_INCHES)
        margin = (width / inch - size[0]) / 2
        self.axes = figure.add_axes((0, 0, 1, 1))
        self.axes.set_axis_off()
        self.axes.set_xlim(-margin, size[0] + margin)
        self.axes.set_ylim(-size[1] - _KEY_INCHES / inch, above / inch)
        self.text(size[0] / 2, (0.12 - above) / inch, "\n".join(lines), va="top", size=11)

    def text(self, x: float, y: float, text: str, **style: Any) -> None:
        self.axes.text(x, -y, text, **{"ha": "center", "va": "center", **style})

    def product(
        self, left: float, top: float, blobs: Blobs, largest: float, palette: Palette
    ) -> None:
        """The factors share the size equally, so that their radii multiply to the modulus."""
        spins = len(blobs.shapes)
        radius = _LARGEST_SURFACE * (blobs.peak / largest) ** (1 / spins)
        for spin, shape in enumerate(blobs.shapes):
            x = left + 1 + _PITCH * spin
            centre = np.array([x, -top - 1.1])
            self.axes.add_artist(Circle(tuple(centre), 1, fill=False, color=RULE, linewidth=0.7))
            draw_surface(self.axes, centre, radius * shape, palette)
            draw_axes(self.axes, centre, radius * shape, labelled=not self._shapes)
            self._shapes.append(shape)
            if spins > 1:
                self.text(x - 0.8, top + 0.27, str(spin + 1), color=FAINT, size=7)
        size = f"max {blobs.peak:.3g}"
        self.text(left + _width(spins) / 2, top + 2.15, size, va="top", color=FAINT, size=7.5)

    def key(self, palette: Palette) -> None:
        x, unit = self._size[0] / 2, self._unit
        y = self._size[1] + 0.24 * unit
        if all(map(is_real, self._shapes)):
            for shift, name, colour in (
                (-0.85, "positive", palette.positive),
                (0.15, "negative", palette.negative),
            ):
                self.axes.add_artist(Circle((x + shift * unit, -y), 0.06 * unit, color=colour))
                self.text(x + (shift + 0.12) * unit, y, name, ha="left")
            return
        bar = self.axes.inset_axes(
            (x - 0.9 * unit, -y - 0.05 * unit, 1.8 * unit, 0.11 * unit),
            transform=self.axes.transData,
        )
        bar.imshow(np.linspace(0, 1, 256)[None], palette.cyclic, aspect="auto", extent=(0, 4, 0, 1))
        bar.set_xticks(range(5), PHASE_TICKS)
        bar.set_yticks([])
        self.text(x - unit, y, "phase", ha="right")


def _width(spins: int) -> float:
    return 2 + _PITCH * (spins - 1)


def require_drawable(sums: Sequence[Sum]) -> None:
    spheres = sum(each.spins * max(1, len(each.products)) for each in sums)
    require_within("plot_spheres", spheres, "the number of spheres")


def _largest(cells: Sequence[Sequence[Blobs]]) -> float:
    return max((blobs.peak for cell in cells for blobs in cell), default=1.0)


def draw_sum(figure: Figure, function: Sum, title: str, palette: Palette) -> None:
    products = sorted(map(sampled, function.products), key=lambda blobs: -round(blobs.peak, 12))
    step, count = _width(function.spins) + _GAP, max(1, len(products))
    lines = -(-count // max(1, int(_WIDEST_SUM // step)))
    columns = -(-count // lines)
    indent = _GAP if lines > 1 else 0
    size = (indent + columns * step - _GAP, lines * _LINE)
    sheet = _Sheet(figure, size, 1.5 if function.spins == 1 else 0.68, title)
    for number, blobs in enumerate(products):
        left, top = indent + number % columns * step, number // columns * _LINE
        sheet.product(left, top, blobs, _largest([products]), palette)
        if number:
            sheet.text(left - _GAP / 2, top + 1.1, "+", size=16)
    if not products:
        sheet.text(size[0] / 2, 1.1, "0", size=16)
    sheet.key(palette)


def draw_rows(
    figure: Figure,
    rows: Mapping[str, Sequence[Sum]],
    headings: Sequence[str],
    title: str,
    palette: Palette,
) -> None:
    """A column a time. Each row has its own scale; a cell's terms stand one under another."""
    cells = {name: [list(map(sampled, s.products)) for s in row] for name, row in rows.items()}
    spins = next(iter(rows.values()))[0].spins
    side, head, step = 0.3, 0.5, _width(spins) + _GAP
    heights = {name: _LINE * max(1, *map(len, row)) + 0.15 for name, row in cells.items()}
    size = (side + step * len(headings), head + sum(heights.values()))
    sheet = _Sheet(figure, size, 0.72 if spins == 1 else 0.52, title)
    lefts = [side + _GAP + step * column for column in range(len(headings))]
    for left, heading in zip(lefts, headings, strict=True):
        sheet.text(left + _width(spins) / 2, 0.18, heading, size=10)
    top = head
    for name, row in cells.items():
        sheet.axes.plot([0, size[0]], [-top, -top], color=RULE, linewidth=0.7)
        sheet.text(side / 2, top + heights[name] / 2, name, rotation=90, size=10)
        for left, cell in zip(lefts, row, strict=True):
            first = top + 0.1 + (heights[name] - 0.15 - _LINE * max(1, len(cell))) / 2
            for number, blobs in enumerate(cell):
                sheet.product(left, first + number * _LINE, blobs, _largest(row), palette)
                if number:
                    sheet.text(left - 0.22, first + number * _LINE + 1.1, "+", size=13)
            if not cell:
                sheet.text(left + _width(spins) / 2, first + 1.1, "0", size=13)
        top += heights[name]
    sheet.key(palette)
