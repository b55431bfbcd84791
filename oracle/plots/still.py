"""The picture of one function."""

from oracle.errors import InputError
from oracle.exact.ball import Ball
from oracle.operators.certified import CertifiedOperator
from oracle.operators.operator import Operator
from oracle.operators.reading import MatrixLike
from oracle.phase_space.certified_function import CertifiedFunction
from oracle.phase_space.functions import SphereFunction
from oracle.plots.fields import as_sum
from oracle.plots.maps import draw_map
from oracle.plots.palettes import Palette
from oracle.plots.picture import Picture
from oracle.plots.sheets import draw_sum, require_drawable
from oracle.plots.spectra import is_spectrum, plot_spectrum

Drawable = SphereFunction | CertifiedFunction | Operator | CertifiedOperator | MatrixLike

_HIGHEST_RANK_AS_SURFACE = 9


def plot(
    subject: Drawable | list[tuple[Ball, Ball]],
    *,
    kind: str = "auto",
    title: str = "",
    palette: str = "paper",
) -> Picture:
    """Draw a function on the spheres, the Wigner function of an operator, or a spectrum.

    Parameters
    ----------
    subject : function, operator, matrix, ket or spectrum
        A function or operator may be exact or certified. A `Qobj` says by its `dims` which spins it
        has; any other matrix or ket is that of one spin. The lines that `spectrum` returns are
        drawn by `plot_spectrum`.
    kind : {"auto", "surface", "map"}
        A surface has the radius abs(W) and is coloured by phase; several spins are drawn as a sum
        of products, with one sphere for each spin. A map is flat, and shows one spin. "auto" is a
        map from J = 5.
    title : str
    palette : {"paper", "safe"}
        "safe" is for colour-blind readers.

    Returns
    -------
    Picture

    Raises
    ------
    InputError
        If the subject holds a symbol, or a map is asked of several spins.
    LimitError
        If the picture would have more spheres than the limit `plot_spheres`.

    Examples
    --------
    >>> oracle.plot(oracle.SpinSystem(1).operator("Iz"), title="Iz").png(dpi=30)[1:4]
    b'PNG'
    """
    if kind not in ("auto", "surface", "map"):
        raise InputError(f"the kind is 'auto', 'surface' or 'map', not {kind!r}")
    if is_spectrum(subject):
        return plot_spectrum(subject, title=title)  # type: ignore[arg-type]
    colours, function = Palette(palette), as_sum(subject)
    if kind == "map" and function.spins > 1:
        raise InputError(f"a map shows one spin, not {function.spins}: take a partial trace first")
    require_drawable([function])
    rank = max((field.rank for product in function.products for field in product), default=0)
    large = function.spins == 1 and rank > _HIGHEST_RANK_AS_SURFACE
    draw = draw_map if kind == "map" or (kind == "auto" and large) else draw_sum
    return Picture(lambda figure: draw(figure, function, title, colours))
