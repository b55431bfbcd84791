"""Turning functions on spheres, by substituting rotated coordinates."""

from collections.abc import Mapping
from functools import cache

from oracle.exact.combinations import Expansion, Terms, map_factors
from oracle.exact.quaternions import Quaternion
from oracle.exact.scalar import ONE, I
from oracle.sphere.polynomials import SpherePolynomial


def _turned_back(quaternion: Quaternion) -> tuple[SpherePolynomial, ...]:
    """u, v and z at the point that the rotation carries here: the vector part of q^-1 r q."""
    u, v, z = SpherePolynomial.coordinates(1, 0)
    point = [(u + v) * (ONE / 2), (u - v) * (-I / 2), z]
    w, *axis = quaternion
    axis_square = axis[0] * axis[0] + axis[1] * axis[1] + axis[2] * axis[2]
    along = point[0] * axis[0] + point[1] * axis[1] + point[2] * axis[2]
    x, y, z = (
        (
            point[k] * (w * w - axis_square)
            + along * (2 * axis[k])
            + (point[k - 2] * axis[k - 1] - point[k - 1] * axis[k - 2]) * (2 * w)
        )
        * (ONE / (w * w + axis_square))
        for k in range(3)
    )
    return x + y * I, x - y * I, z


def rotate(monomials: Terms, rotations: Mapping[int, Quaternion]) -> Terms:
    """f(R^-1 r), with a rotation of its own on each sphere named."""
    coordinates = {sphere: _turned_back(quaternion) for sphere, quaternion in rotations.items()}

    @cache
    def image(sphere: int, m: int, c: int) -> Expansion:
        if sphere not in coordinates:
            return [((m, c), ONE)]
        u, v, z = coordinates[sphere]
        turned = (u if m > 0 else v) ** abs(m) * z**c
        return [(p[0][1:] if p else None, value) for p, value in turned.monomials().items()]

    return map_factors(monomials, image)
