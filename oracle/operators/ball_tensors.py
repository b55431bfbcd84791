"""A matrix of balls in tensor operators, and back, one spin and one diagonal at a time.

A product leaves out the spins of rank 0. Each of those holds T_00 over `constant`.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from flint import acb, acb_mat

from oracle.bounds import require_within
from oracle.exact.combinations import Factor, Product, placed
from oracle.exact.kept import Kept
from oracle.exact.long_work import announce
from oracle.exact.scalar import Scalar, ball_of
from oracle.operators.ball_matrices import Entries
from oracle.operators.racah import (
    diagonal_scales,
    require_tensor_size,
    tensor_norm,
    whole_diagonals,
)

Enclosures = dict[Product, acb]
# Midway, a key is the row and column of the spins still in the matrix, and the others' tensors.
_Mixed = dict[tuple[int, int, Product], acb]
_Lines = dict[int, dict[Any, dict[int, acb]]]  # by order, by the rest of the key, by place or rank


def _changed(
    size: int, lines: _Lines, constant: Scalar, is_forward: bool
) -> Iterator[tuple[Any, int, int, acb]]:
    """(rest, order, rank, value) going forward, and (rest, order, place, value) going back."""
    require_tensor_size(size)
    used = {index for rests in lines.values() for line in rests.values() for index in line}
    zero, idle = acb(0), ball_of(constant) if is_forward else 1 / ball_of(constant)
    for done, (m, wholes) in enumerate(
        whole_diagonals(size, range(size) if is_forward else used, lines)
    ):
        announce(done, len(lines), "orders of harmonics")
        ranks, scales = list(wholes), [ball_of(scale).real for scale in diagonal_scales(size, m)]
        norms = [ball_of(tensor_norm(size, j, m)) * (1 if j else idle) for j in ranks]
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


def tensors_from_entries(
    source: Kept[Entries], sizes: Sequence[int], constant: Scalar
) -> Enclosures:
    mixed: _Mixed = {(row, column, ()): ball for (row, column), ball in source().items()}
    for site, size in reversed(list(enumerate(sizes))):
        lines = _new_lines()
        for (row, column, product), ball in mixed.items():
            (row, r), (column, c) = divmod(row, size), divmod(column, size)
            lines[c - r][row, column, product][min(r, c)] = ball
        mixed = {
            (row, column, placed(site, (j, m) if j else None) + product): ball
            for (row, column, product), m, j, ball in _changed(
                size, lines, constant, is_forward=True
            )
        }
    return {product: ball for (_, _, product), ball in mixed.items()}


def entries_from_tensors(
    source: Kept[Enclosures], sizes: Sequence[int], constant: Scalar
) -> Entries:
    mixed: _Mixed = {(0, 0, product): ball for product, ball in source().items()}
    for site, size in enumerate(sizes):
        lines = _new_lines()
        for (row, column, product), ball in mixed.items():
            is_here = bool(product) and product[0][0] == site
            _, j, m = product[0] if is_here else (site, 0, 0)
            lines[m][row, column, product[is_here:]][j] = ball
        mixed = {
            (row * size + place + max(0, -m), column * size + place + max(0, m), product): ball
            for (row, column, product), m, place, ball in _changed(
                size, lines, constant, is_forward=False
            )
        }
    return {(row, column): ball for (row, column, _), ball in mixed.items()}


def mapped_site(
    balls: Enclosures, site: int, image: Callable[[Factor], Iterable[tuple[Product, acb]]]
) -> Enclosures:
    """With each factor of this site replaced by a weighted sum of others."""
    mapped: Enclosures = defaultdict(acb)
    for product, ball in balls.items():
        at = next((k for k, factor in enumerate(product) if factor[0] == site), None)
        if at is None:
            mapped[product] += ball
            continue
        for middle, weight in image(product[at]):
            mapped[product[:at] + middle + product[at + 1 :]] += ball * weight
        require_within("terms", len(mapped), "the number of terms so far")
    return dict(mapped)
