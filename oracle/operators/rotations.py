"""Conjugation by exact rotation matrices, each a symmetric power of the spin-1/2 one."""

from collections.abc import Mapping, Sequence
from functools import cache
from math import comb

from gmpy2 import mpq

from oracle.bounds import require_within
from oracle.exact.combinations import Expansion, Terms, map_factors
from oracle.exact.quaternions import Quaternion
from oracle.exact.scalar import ONE, I, sqrt
from oracle.operators.matrices import Matrix
from oracle.operators.one_spin import basis_matrix, in_basis


def _unnormalised_rotation(size: int, quaternion: Quaternion) -> Matrix:
    """exp(-i angle axis.I) times |quaternion|^(2J), which keeps square roots of it out."""
    w, x, y, z = quaternion
    up_up, down_up, up_down, down_down = w - I * z, y - I * x, -y - I * x, w + I * z
    power = size - 1
    # State `column` is the symmetric product with that many spins down; count those that flip.
    return Matrix.of(
        size,
        (
            (
                (row := flipped + stayed, column),
                sqrt(mpq(comb(power, column), comb(power, row)))
                * (comb(power - column, flipped) * comb(column, stayed))
                * up_up ** (power - column - flipped)
                * down_up**flipped
                * up_down ** (column - stayed)
                * down_down**stayed,
            )
            for column in range(size)
            for flipped in range(size - column)
            for stayed in range(column + 1)
        ),
    )


def rotate(sizes: Sequence[int], terms: Terms, rotations: Mapping[int, Quaternion]) -> Terms:
    """U A U^dagger, where U turns each site by its own quaternion."""
    sides = {}
    for site, quaternion in rotations.items():
        turned = {factor for product in terms for factor in product if factor[0] == site}
        if not turned:
            continue
        w, x, y, z = quaternion
        # A basis matrix becomes a full one, unless the z axis is kept or turned over.
        entries = sizes[site] ** 2 if (x or y) and (w or z) else sizes[site]
        work = 4 * len(turned) * entries + 2 * sizes[site] ** 3
        require_within("exact_work", work, "the work of this exact rotation")
        matrix = _unnormalised_rotation(sizes[site], quaternion)
        sides[site] = (
            matrix,
            matrix.adjoint() * (w * w + x * x + y * y + z * z) ** (1 - sizes[site]),
        )

    @cache
    def image(site: int, row: int, column: int) -> Expansion:
        if site not in sides:
            return [((row, column), ONE)]
        forward, back = sides[site]
        return in_basis(forward @ basis_matrix(sizes[site], row, column) @ back)

    return map_factors(terms, image)
