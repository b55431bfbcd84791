"""The picture of one function."""

from typing import Any

from oracle.errors import InputError
from oracle.plots.fields import as_sum
from oracle.plots.maps import draw_map
from oracle.plots.palettes import Palette
from oracle.plots.picture import Picture
from oracle.plots.sheets import draw_sum, require_drawable

_HIGHEST_RANK_AS_SURFACE = 9


def plot(subject: Any, *, kind: str = "auto", title: str = "", palette: str = "paper") -> Picture:
    """Draw a function on spheres, or the Wigner function of an operator, a Qobj or a matrix.

    A bare matrix is taken as that of one spin. The `kind` "surface" has radius |W| and is coloured
    by phase; for several spins it is a sum of products, one sphere a spin. "map" is flat, for one
    spin. "auto" is a map from J = 5. The `palette` is "paper", or "safe" for colour blindness.
    """
    if kind not in ("auto", "surface", "map"):
        raise InputError(f"the kind is 'auto', 'surface' or 'map', not {kind!r}")
    colours, function = Palette(palette), as_sum(subject)
    if kind == "map" and function.spins > 1:
        raise InputError(f"a map shows one spin, not {function.spins}: take a partial trace first")
    require_drawable([function])
    rank = max((field.rank for product in function.products for field in product), default=0)
    large = function.spins == 1 and rank > _HIGHEST_RANK_AS_SURFACE
    draw = draw_map if kind == "map" or (kind == "auto" and large) else draw_sum
    return Picture(lambda figure: draw(figure, function, title, colours))
