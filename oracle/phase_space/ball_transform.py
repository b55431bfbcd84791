"""The Wigner transform and its inverse on balls."""

import math
from collections.abc import Sequence

from oracle.exact.kept import Kept
from oracle.operators.ball_matrices import Entries
from oracle.operators.ball_tensors import Enclosures as Enclosures
from oracle.operators.ball_tensors import entries_from_tensors, tensors_from_entries
from oracle.phase_space.kernel_values import rank_weights
from oracle.sphere.harmonics import Y00


def harmonics_from_entries(source: Kept[Entries], sizes: Sequence[int]) -> Enclosures:
    return tensors_from_entries(source, sizes, Y00)


def entries_from_harmonics(source: Kept[Enclosures], sizes: Sequence[int]) -> Entries:
    return entries_from_tensors(source, sizes, Y00)


def smoothed(source: Kept[Enclosures], sizes: Sequence[int], times: int) -> Enclosures:
    """Once takes P to W, and W to Q."""
    weights = {size: rank_weights(size, times) for size in set(sizes)}
    constant = math.prod(weights[size][0] for size in sizes)
    return {
        product: math.prod(
            (weights[sizes[k]][j] / weights[sizes[k]][0] for k, j, _ in product), start=z * constant
        )
        for product, z in source().items()
    }
