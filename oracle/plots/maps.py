"""The whole sphere of one spin as a flat map, where a surface would hide its own fringes."""

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from oracle.bounds import require_within
from oracle.plots.fields import Sum, is_real
from oracle.plots.palettes import Palette
from oracle.plots.sheets import PHASE_TICKS, title_lines

_INCHES = (7.2, 3.7)


def draw_map(figure: Figure, function: Sum, title: str, palette: Palette) -> None:
    [field] = function.products[0] if function.products else [None]
    bands = max(180, 2 * field.rank if field else 0)
    require_within("grid_points", 2 * bands**2, "the size of the map")
    theta = (np.arange(bands) + 0.5) * np.pi / bands
    phi = (np.arange(2 * bands) + 0.5) * np.pi / bands - np.pi
    values = field.sample(theta, phi) if field else np.zeros((1, 1), complex)
    peak = np.abs(values).max() or 1.0

    figure.set_size_inches(*_INCHES)
    figure.set_layout_engine("compressed")
    axes = figure.add_subplot(xlabel="azimuth φ", ylabel="polar angle θ")
    axes.set_title("\n".join(title_lines(title, _INCHES[0] - 1.5)))
    if is_real(values):
        key = ScalarMappable(Normalize(-peak, peak), palette.signed)
        colours = key.to_rgba(values.real)
        figure.colorbar(key, ax=axes, label="value", pad=0.02)
    else:
        colours = 1 - (1 - palette.of_phase(values)) * (np.abs(values) / peak)[..., None]
        key = ScalarMappable(Normalize(0, 4), palette.cyclic)
        label = f"phase; from white at 0\nto full colour at modulus {peak:.3g}"
        figure.colorbar(key, ax=axes, label=label, pad=0.02).set_ticks(range(5), labels=PHASE_TICKS)
    axes.imshow(colours, extent=(-2, 2, 2, 0), interpolation="bilinear")
    axes.set_xticks(range(-2, 3), ["−π", "−π/2", "0", "π/2", "π"])
    axes.set_yticks(range(3), PHASE_TICKS[:3])
