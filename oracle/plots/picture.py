"""A picture, and how it becomes a file."""

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path

from matplotlib import style
from matplotlib.figure import Figure

from oracle.bounds import require_within
from oracle.errors import InputError
from oracle.files.output import require_writable, write_whole

INK, FAINT, RULE = "#1c2128", "#57606a", "#c3c9d0"

# Without dates and tool versions, the same picture gives the same bytes.
_METADATA: dict[str, dict[str, None]] = {
    "png": {"Software": None},
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
}
_STYLE = {
    "svg.hashsalt": "spin-oracle",
    "text.parse_math": False,
    "font.size": 9,
    "text.color": INK,
    "axes.edgecolor": FAINT,
    "axes.titlesize": 11,
    "pdf.fonttype": 42,
}
_style_lock = threading.RLock()


@contextmanager
def _own_style() -> Iterator[None]:
    """Matplotlib keeps its settings in one global; the caller's are set aside, then put back."""
    with _style_lock, style.context(["default", _STYLE]):
        yield


def format_of(path: Path) -> str:
    """The format that the name asks for. A path that cannot be written is refused."""
    name = path.suffix.lower().removeprefix(".")
    if name not in _METADATA:
        raise InputError(f"cannot write {path}: the name must end in .png, .svg or .pdf")
    require_writable(path)
    return name


class Picture:
    """What the plot functions return. A notebook shows it, and `save` writes it to a file.

    Examples
    --------
    >>> isinstance(oracle.plot([[1, 0], [0, 0]]), oracle.Picture)
    True
    """

    def __init__(self, draw: Callable[[Figure], None]) -> None:
        self._draw = draw

    def figure(self) -> Figure:
        """Draw it on a new Matplotlib figure, to adjust or to save in other ways.

        Returns
        -------
        matplotlib.figure.Figure

        Examples
        --------
        >>> oracle.plot_spectrum([(1, 1)]).figure().axes[0].get_ylabel()
        'intensity'
        """
        with _own_style():
            figure = Figure()
            self._draw(figure)
        return figure

    def png(self, dpi: int = 100) -> bytes:
        """Return it as the bytes of a PNG file.

        Parameters
        ----------
        dpi : int
            Pixels an inch, 10 or more.

        Returns
        -------
        bytes

        Raises
        ------
        LimitError
            If it would have more pixels than the limit `plot_pixels`.

        Examples
        --------
        >>> oracle.plot_spectrum([(1, 1)]).png(dpi=30)[1:4]
        b'PNG'
        """
        return self._encoded("png", dpi)

    def save(self, path: str | os.PathLike[str], dpi: int = 150) -> None:
        """Write it to a file, whole or not at all. Surfaces and maps are images in every format.

        Parameters
        ----------
        path : str or path
            Its ending, .png, .svg or .pdf, picks the format.
        dpi : int
            Pixels an inch, 10 or more.

        Raises
        ------
        InputError
            If the ending is another, or the file cannot be written.
        LimitError
            If it would have more pixels than the limit `plot_pixels`.

        Examples
        --------
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     oracle.plot_spectrum([(1, 1)]).save(pathlib.Path(folder, "line.svg"))
        """
        write_whole(Path(path), self._encoded(format_of(Path(path)), dpi))

    def _encoded(self, name: str, dpi: int) -> bytes:
        if not 10 <= dpi < float("inf"):
            raise InputError(f"dpi must be 10 or more, not {dpi!r}")
        with _own_style(), BytesIO() as file:
            figure = self.figure()
            pixels = int(figure.get_figwidth() * dpi) * int(figure.get_figheight() * dpi)
            require_within("plot_pixels", pixels, "the number of pixels")
            figure.savefig(file, format=name, dpi=dpi, metadata=_METADATA[name])
            return file.getvalue()

    def _repr_png_(self) -> bytes:
        return self.png()
