"""Operators as a spectroscopist writes them: products of Ix, Iy, Iz or I+, I-, and higher T_jm."""

import math
from collections.abc import Sequence
from functools import lru_cache

from gmpy2 import mpq

from oracle.exact.combinations import Expansion, Factor, Terms, map_factors
from oracle.exact.scalar import ONE, I, Scalar, sqrt
from oracle.operators.one_spin import spin_matrix
from oracle.operators.tensors import tensor_matrix, to_tensors

# Within rank 1, the second index of a factor names the component.
_PLUS, _Z, _MINUS, _X, _Y = 1, 0, -1, -3, -2
_COMPONENTS = {_PLUS: "+", _Z: "z", _MINUS: "-", _X: "x", _Y: "y"}


@lru_cache(maxsize=256)
def _tensor_over_component(size: int, m: int) -> Scalar:
    place, entry = next(iter(spin_matrix(size, _COMPONENTS[m]).entries.items()))
    return tensor_matrix(size, 1, m).entries[place] / entry


def _cartesian(_site: int, j: int, m: int) -> Expansion:
    return [((1, _X), ONE), ((1, _Y), I * m)] if j == 1 and m else [((j, m), ONE)]


def _label(factor: Factor, latex: bool) -> str:
    site, j, m = factor
    spin = site + 1
    if j > 1:
        return rf"T^{{({spin})}}_{{{j},{m}}}" if latex else f"T{spin}({j},{m})"
    return f"I_{{{spin}{_COMPONENTS[m]}}}" if latex else f"I{spin}{_COMPONENTS[m]}"


def labelled_terms(
    sizes: Sequence[int], terms: Terms, latex: bool, cartesian: bool | None = None
) -> list[tuple[Scalar, str]]:
    """(coefficient, product) in reading order. Unless told, Cartesian where that is no longer."""
    dimension = math.prod(sizes)

    def named(site: int, j: int, m: int) -> Expansion:
        if j == 1:
            return [((j, m), _tensor_over_component(sizes[site], m))]
        return [((j, m), sqrt(mpq(dimension, sizes[site])))]  # T1(j,m) holds T_00 on the others

    chosen = map_factors(to_tensors(sizes, terms), named)
    ladders = max((sum(j == 1 and m != 0 for _, j, m in p) for p in chosen), default=0)
    if cartesian or (cartesian is None and 2**ladders <= len(chosen) ** 2):
        in_cartesian = map_factors(chosen, _cartesian)
        if cartesian or len(in_cartesian) <= len(chosen):
            chosen = in_cartesian
    return [
        (chosen[product], (" " if latex else "*").join(_label(f, latex) for f in product))
        for product in sorted(chosen, key=lambda p: (len(p), [f[0] for f in p], p))
    ]
