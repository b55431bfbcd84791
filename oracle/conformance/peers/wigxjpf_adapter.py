"""WIGXJPF takes doubled arguments, and needs its tables made for the largest of them."""

from collections.abc import Callable
from importlib.metadata import version

import pywigxjpf

INSTALL = "pip install pywigxjpf"
__version__ = version("pywigxjpf")
_room = 0


def _make_room(two_j: int) -> None:
    global _room
    if two_j >= _room:
        if _room:
            pywigxjpf.wig_temp_free()
            pywigxjpf.wig_table_free()
        _room = 2 * two_j + 20
        pywigxjpf.wig_table_init(_room, 9)
        pywigxjpf.wig_temp_init(_room)


def _doubling(symbol: Callable[..., float]) -> Callable[..., float]:
    def call(*momenta: float) -> float:
        twice = [round(2 * value) for value in momenta]
        _make_room(max(twice))
        return symbol(*twice)

    return call


wigner_3j = _doubling(pywigxjpf.wig3jj)
wigner_6j = _doubling(pywigxjpf.wig6jj)
wigner_9j = _doubling(pywigxjpf.wig9jj)
