"""Colours for the phase of a function."""

from typing import Any

import numpy as np
from matplotlib.colors import LinearSegmentedColormap
from numpy.typing import NDArray

from oracle.errors import InputError

# At the phases 0, pi/2, pi and 3 pi/2. "safe" tells signs apart by orange against blue, and
# imaginary parts by light against dark, which every common colour blindness leaves distinct.
ANCHORS = {
    "paper": ("#e02a20", "#f5d916", "#2eb135", "#2458e0"),
    "safe": ("#e8710a", "#f7eeb0", "#2b8be0", "#2d1a3f"),
}


class Palette:
    def __init__(self, name: str) -> None:
        if name not in ANCHORS:
            raise InputError(f"the palette is {' or '.join(map(repr, ANCHORS))}, not {name!r}")
        anchors = ANCHORS[name]
        self.positive, self.negative = anchors[0], anchors[2]
        self.cyclic = LinearSegmentedColormap.from_list(name, [*anchors, anchors[0]], 1025)
        self.signed = LinearSegmentedColormap.from_list(
            name, [anchors[2], "white", anchors[0]], 255
        )

    def of_phase(self, values: NDArray[Any]) -> NDArray[np.float64]:
        """Red, green and blue along a new last axis."""
        return np.asarray(self.cyclic(np.angle(values) / (2 * np.pi) % 1))[..., :3]
