"""The Wigner transform and its inverse on balls, one spin and one diagonal at a time."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from flint import acb, acb_mat

from oracle.exact.combinations import Product, placed
from oracle.exact.kept import Kept
from oracle.exact.long_work import announce
from oracle.exact.scalar import ball_of
from oracle.operators.ball_matrices import Entries
from oracle.operators.racah import (
    diagonal_scales,
    require_tensor_size,
    tensor_norm,
    whole_diagonals,
)
from oracle.phase_space.kernel_values import rank_weights
from oracle.sphere.harmonics import Y00

Enclosures = dict[Product, acb]
# Midway, a key is the row and column of the spins still in the matrix, and the others' harmonics.
_Mixed = dict[tuple[int, int, Product], acb]
_Lines = dict[int, dict[Any, dict[int, acb]]]  # by order, by the rest of the key, by place or rank


def _changed(size: int, lines: _Lines, is_forward: bool) -> Iterator[tuple[Any, int, int, acb]]:
    """(rest, order, rank, value) going forward, and (rest, order, place, value) going back."""
    require_tensor_size(size)
    used = {index for rests in lines.values() for line in rests.values() for index in line}
    zero, constant = acb(0), ball_of(Y00) if is_forward else 1 / ball_of(Y00)
    for done, (m, wholes) in enumerate(
        whole_diagonals(size, range(size) if is_forward else used, lines)
    ):
        announce(done, len(lines), "orders of harmonics")
        ranks, scales = list(wholes), [ball_of(scale).real for scale in diagonal_scales(size, m)]
        norms = [ball_of(tensor_norm(size, j, m)) * (1 if j else constant) for j in ranks]
        table = acb_mat(
            [
                [scale * whole * norm for scale, whole in zip(scales, wholes[j], strict=True)]
                for j, norm in zip(ranks, norms, strict=True)
            ]
        )
        given, made = (range(len(scales)), ranks) if is_forward else (ranks, range(len(scales)))
        vectors = acb_mat([[line.get(k, zero) for k in given] for line in lines[m].values()])
        images = (vectors * (table.transpose() if is_forward else table)).tolist()
        for rest, image in zip(lines[m], images, strict=True):
            yield from (
                (rest, m, k, z) for k, z in zip(made, image, strict=True) if not z.is_zero()
            )


def _new_lines() -> _Lines:
    return defaultdict(lambda: defaultdict(dict))


def harmonics_from_entries(source: Kept[Entries], sizes: Sequence[int]) -> Enclosures:
    mixed: _Mixed = {(row, column, ()): ball for (row, column), ball in source().items()}
    for site, size in reversed(list(enumerate(sizes))):
        lines = _new_lines()
        for (row, column, product), ball in mixed.items():
            (row, r), (column, c) = divmod(row, size), divmod(column, size)
            lines[c - r][row, column, product][min(r, c)] = ball
        mixed = {
            (row, column, placed(site, (j, m) if j else None) + product): ball
            for (row, column, product), m, j, ball in _changed(size, lines, is_forward=True)
        }
    return {product: ball for (_, _, product), ball in mixed.items()}


def entries_from_harmonics(source: Kept[Enclosures], sizes: Sequence[int]) -> Entries:
    mixed: _Mixed = {(0, 0, product): ball for product, ball in source().items()}
    for site, size in enumerate(sizes):
        lines = _new_lines()
        for (row, column, product), ball in mixed.items():
            is_here = bool(product) and product[0][0] == site
            _, j, m = product[0] if is_here else (site, 0, 0)
            lines[m][row, column, product[is_here:]][j] = ball
        mixed = {
            (row * size + place + max(0, -m), column * size + place + max(0, m), product): ball
            for (row, column, product), m, place, ball in _changed(size, lines, is_forward=False)
        }
    return {(row, column): ball for (row, column, _), ball in mixed.items()}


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
