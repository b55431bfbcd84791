"""Integrals over spheres that are exact for functions up to a stated rank."""

import math
from collections.abc import Sequence
from functools import cache, reduce
from itertools import product

import numpy as np
from numpy.polynomial.legendre import leggauss, legval

from oracle.conformance.foreign_laws.geometry import contracted, directions
from oracle.conformance.foreign_laws.statement import Array, Reals

_FIRST_AZIMUTH = 0.3  # At 0, the sine of every multiple of phi would vanish on a whole meridian.


@cache
def rule(degree: int) -> tuple[Reals, Reals]:
    """Nodes and weights on one sphere: Gauss-Legendre in cos(theta), and even steps in phi."""
    cosines, weights = leggauss(degree // 2 + 1)
    thetas = np.arccos(cosines)
    if degree == 2:  # The corners of a tetrahedron do it in four points instead of six.
        corners = [(thetas[k % 2], _FIRST_AZIMUTH + k * math.pi / 2) for k in range(4)]
        return np.array(corners), np.full(4, math.pi)
    step = math.tau / (degree + 1)
    phis = (_FIRST_AZIMUTH + step * np.arange(degree + 1)) % math.tau
    return np.array(list(product(thetas, phis))), np.repeat(weights * step, degree + 1)


def count(degrees: Sequence[int]) -> int:
    return math.prod(len(rule(degree)[1]) for degree in degrees)


def grid(degrees: Sequence[int]) -> tuple[Reals, Reals]:
    """Nodes, as [point, sphere, angle], and weights on a product of spheres."""
    nodes, weights = zip(*map(rule, degrees), strict=True)
    return np.array(list(product(*nodes))), reduce(np.kron, weights)


def interpolated(values: Array, ranks: Sequence[int], points: Reals) -> Array:
    """At other points, the function of these ranks that has these values on its grid.

    The grid is that of twice the ranks.
    """
    factors = []
    for sphere, rank in enumerate(ranks):
        nodes, weights = rule(2 * rank)
        cosines = directions(points[:, sphere]) @ directions(nodes).T
        factors.append(weights * legval(cosines, 2 * np.arange(rank + 1) + 1) / (4 * math.pi))
    return contracted(values.reshape([factor.shape[1] for factor in factors]), factors)
