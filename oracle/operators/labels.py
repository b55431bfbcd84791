"""Operators as a spectroscopist writes them: products of Ix, Iy and Iz, or of I+, I- and T_jm."""

import math
import re
from collections.abc import Sequence
from functools import lru_cache

from gmpy2 import mpq

from oracle.exact.combinations import Expansion, Factor, Terms, map_factors
from oracle.exact.scalar import ONE, I, Scalar, sqrt
from oracle.operators.one_spin import spin_matrix
from oracle.operators.tensors import tensor_matrix, to_tensors

# A factor (site, j, m) with j > 0 is T_jm, or for j = 1 is I+, Iz or I-. One with j < 0 is a
# Hermitian operator of rank |j|: for m > 0 the real part of T_jm, and for m < 0 the imaginary part
# of T_j|m|. Up to rank 2 each is a multiple of a polynomial in Ix, Iy and Iz, which stands for it.
_COMPONENTS = {1: "+", 0: "z", -1: "-"}
_POLYNOMIALS = {
    (-1, 1): "{x}",
    (-1, -1): "{y}",
    (-1, 0): "{z}",
    (-2, 0): "{z}^2",
    (-2, 1): "({x}*{z} + {z}*{x})",
    (-2, -1): "({y}*{z} + {z}*{y})",
    (-2, 2): "({x}^2 - {y}^2)",
    (-2, -2): "({x}*{y} + {y}*{x})",
}
_BRACKETS = re.compile(r"\([^()]*\)")
_LINEAR_FACTOR = re.compile(r"I(?:[0-9]+[xyz+-]|_\{[0-9]+[xyz+-]\})(?!\^)")


@lru_cache(maxsize=256)
def _tensor_over_polynomial(size: int, j: int, m: int) -> Scalar:
    """T_jm over I+, Iz or I-; or over I+^2, Iz I+ + I+ Iz, their adjoints, or Iz^2 - mean."""
    z, ladder = spin_matrix(size, "z"), spin_matrix(size, "+" if m > 0 else "-")
    if j == 1:
        polynomial = ladder if m else z
    else:
        polynomial = (z @ z, z @ ladder + ladder @ z, ladder @ ladder)[abs(m)]
    place = (0, m) if m > 0 else (-m, 0)
    entry = polynomial.entries[place] - (_mean_square(size) if (j, m) == (2, 0) else 0)
    return tensor_matrix(size, j, m).entries[place] / entry


def _mean_square(size: int) -> Scalar:
    """Of Iz: J (J + 1) / 3."""
    return ONE * (size * size - 1) / 12


def _label(factor: Factor, latex: bool) -> str:
    site, j, m = factor
    spin = site + 1
    if j == 1:
        return f"I_{{{spin}{_COMPONENTS[m]}}}" if latex else f"I{spin}{_COMPONENTS[m]}"
    if j > 1:
        return rf"T^{{({spin})}}_{{{j},{m}}}" if latex else f"T{spin}({j},{m})"
    if (j, m) not in _POLYNOMIALS:
        part, tensor = "Re" if m > 0 else "Im", _label((site, -j, abs(m)), latex)
        return rf"\mathrm{{{part}}}\,{tensor}" if latex else f"{part}({tensor})"
    names = {axis: f"I_{{{spin}{axis}}}" if latex else f"I{spin}{axis}" for axis in "xyz"}
    text = _POLYNOMIALS[j, m].format(**names)
    return (
        text.replace("*", " ").replace("(", r"\left(").replace(")", r"\right)") if latex else text
    )


def _reading_order(factor: Factor) -> tuple[int, int, int]:
    """By rank; then x, y, z, or by m."""
    _, j, m = factor
    return (-j, -abs(m), -m) if j < 0 else (j, m, 0)


def _is_hermitian(tensors: Terms) -> bool:
    return all(
        tensors.get(tuple((site, j, -m) for site, j, m in product))
        == value.conjugate() * (-1) ** (sum(m for _, _, m in product) % 2)
        for product, value in tensors.items()
    )


def labelled_tensors(
    sizes: Sequence[int], tensors: Terms, latex: bool, cartesian: bool | None = None
) -> list[tuple[Scalar, str]]:
    """(coefficient, product) in reading order, of a sum over factors (site, j, m), each T_jm.

    With `cartesian`, every product is Hermitian. Unless told, ranks 1 and 2 are Cartesian if the
    operator is Hermitian or is no longer that way, and the expression language reads the labels.
    """
    dimension = math.prod(sizes)

    def tensor_unit(site: int) -> Scalar:
        return sqrt(mpq(dimension, sizes[site]))  # T1(j,m) holds T_00 on the other spins

    def spherical(site: int, j: int, m: int) -> Expansion:
        weight = _tensor_over_polynomial(sizes[site], j, m) if j == 1 else tensor_unit(site)
        return [((j, m), weight)]

    def hermitian(site: int, j: int, m: int) -> Expansion:
        if j <= 2:
            weight = _tensor_over_polynomial(sizes[site], j, m)
        elif cartesian and m:
            weight = tensor_unit(site) * (-1 if m < 0 and m % 2 else 1)
        else:
            return spherical(site, j, m)
        if m:
            return [((-j, abs(m)), weight), ((-j, -abs(m)), weight * (I if m > 0 else -I))]
        mean: Expansion = [(None, -weight * _mean_square(sizes[site]))] if j == 2 else []
        return [((-j, 0), weight), *mean]

    splits = max((sum(j == 2 or (j == 1 and m != 0) for _, j, m in p) for p in tensors), default=0)
    is_affordable = 2**splits <= 2 * len(tensors) ** 2
    chosen = None
    if cartesian or (cartesian is None and is_affordable):
        chosen = map_factors(tensors, hermitian)
    if chosen is None or not (cartesian or len(chosen) <= len(tensors) or _is_hermitian(tensors)):
        chosen = map_factors(tensors, spherical)
    order = sorted(chosen, key=lambda p: (len(p), [f[0] for f in p], list(map(_reading_order, p))))
    joint = " " if latex else "*"
    return [(chosen[product], joint.join(_label(f, latex) for f in product)) for product in order]


def labelled_terms(
    sizes: Sequence[int], terms: Terms, latex: bool, cartesian: bool | None = None
) -> list[tuple[Scalar, str]]:
    """The same of an operator's own terms."""
    return labelled_tensors(sizes, to_tensors(sizes, terms), latex, cartesian)


def customary(label: str) -> tuple[int, str]:
    """A product of k spin operators carries 2^(k-1), as in 2 I1y I2z: that, and the full label."""
    linear = _LINEAR_FACTOR.findall(_BRACKETS.sub("", label))
    factor = 2 ** max(len(linear) - 1, 0)
    return factor, f"{factor} " * (factor > 1) + label.replace("*", " ")
