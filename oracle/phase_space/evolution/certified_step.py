"""Evolution in balls, from the structure constants.

On the orthonormal harmonics that the state can reach, the Moyal equation is dx/dt = G x with a
sparse anti-Hermitian G. So exp(Gt) keeps the Euclidean norm, and errors add up but never grow.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy
from flint import acb, acb_mat, arb, ctx

from oracle.bounds import require_within
from oracle.exact.combinations import Product
from oracle.exact.enclosures import working_precision
from oracle.exact.kept import euclidean_norm, widened
from oracle.exact.long_work import announce, at_this_precision, precision_ratio
from oracle.exact.scalar import ONE, I, Scalar, ball_of
from oracle.phase_space.evolution.steps import Commutator
from oracle.phase_space.routes.expansions import norm_of

_ANGLE_PER_STEP = 16  # |G| t of one Taylor step; its cancellation costs 1.5 bits for each


@dataclass(frozen=True)
class Block:
    """A set of products that G maps into itself, and the nonzero (row, column, entry) of G."""

    products: list[Product]
    entries: list[tuple[int, int, Scalar]]

    def fastest(self) -> arb:
        """A bound on its frequencies: the largest row sum bounds the norm of a normal matrix."""
        row_sums = [arb(0)] * len(self.products)
        for row, _, value in self.entries:
            row_sums[row] += abs(ball_of(value))
        return max(row_sum.upper() for row_sum in row_sums)


def reachable_blocks(commutator: Commutator, seeds: Iterable[Product]) -> Iterator[Block]:
    seen: set[Product] = set()
    for seed in seeds:
        if seed in seen:
            continue
        products, index, entries = [seed], {seed: 0}, []
        waiting = [0]  # the newest goes first, which soon finds a reach that is too large
        while waiting:
            product = products[column := waiting.pop()]
            for image, value in commutator({product: -I}).items():
                if image not in index:
                    index[image] = len(products)
                    waiting.append(len(products))
                    products.append(image)
                scale = norm_of(image) / norm_of(product) if len(image) != len(product) else ONE
                entries.append((index[image], column, value * scale))
            require_within("reach", len(seen) + len(products), "the number of harmonics reached")
            done = len(products) - len(waiting)
            expected = len(entries) * len(products) // done
            require_within("terms", expected, "the number of couplings between those harmonics")
            announce(done, len(products), "harmonics reached")
        seen.update(products)
        yield Block(products, sorted(entries, key=lambda entry: entry[:2]))


def _by_squaring(block: Block, vector: list[acb], time: arb) -> list[acb]:
    generator = acb_mat(len(vector), len(vector))
    for row, column, value in block.entries:
        generator[row, column] = ball_of(value) * time
    return list((generator.exp() * acb_mat(len(vector), 1, vector)).entries())


def _taylor_order(angle: arb) -> tuple[int, arb]:
    """Where to cut the series of a unitary exp(A) with |A| <= angle, and the remainder's bound."""
    order, remainder = 0, angle
    while not remainder < arb(2) ** -ctx.prec:
        order += 1
        remainder *= angle / (order + 1)
    return order, remainder


def _by_taylor_steps(
    block: Block, vector: list[acb], time: arb, angle: arb, steps: int
) -> list[acb]:
    rows, columns, values = zip(*block.entries, strict=True)
    balls = {value: ball_of(value) * time / steps for value in set(values)}
    weights, gather = numpy.array([balls[value] for value in values], object), numpy.array(columns)
    starts = numpy.searchsorted(rows, range(len(vector)))  # in a block, no row is empty
    order, remainder = _taylor_order(angle / steps)
    size, error = euclidean_norm(vector).upper(), arb(0)
    state: Any = vector
    for done in range(steps):
        announce(done, steps, "Taylor steps")
        # Radii would grow entry by entry as if G were not unitary; one bound on the norm does not.
        error += euclidean_norm(ball.rad() for ball in state).upper()
        error = (error + remainder * (size + error)).upper()
        term = state = numpy.array([ball.mid() for ball in state], object)
        for power in range(1, order + 1):
            term = numpy.add.reduceat(weights * term[gather], starts) / power
            state = state + term
    return [widened(ball, error) for ball in state]


def _plan(block: Block, time: arb) -> tuple[arb, int, int, int]:
    """The angle, the Taylor steps for it, and the work of those steps and of squaring."""
    angle = (block.fastest() * abs(time)).upper()
    steps = int((angle / _ANGLE_PER_STEP).upper().ceil().unique_fmpz() or 0) + 1
    # Both in products of two balls, as measured at 50 digits; Arb's matrices are the quicker.
    stepping = min(steps * 120 * len(block.entries), 10**200) * precision_ratio()
    squaring = len(block.products) ** 3 * (steps.bit_length() + 30) // 10 * precision_ratio() ** 0.5
    return angle, steps, at_this_precision(stepping), at_this_precision(squaring)


def work_of(block: Block, time: arb) -> int:
    return min(_plan(block, time)[2:])


def propagate(block: Block, vector: list[acb], time: arb) -> list[acb]:
    if not block.entries:
        return vector
    angle, steps, stepping, squaring = _plan(block, time)
    require_within("evolution_work", min(stepping, squaring), "the work of this evolution")
    if squaring < stepping:
        return _by_squaring(block, vector, time)
    with working_precision(ctx.prec + math.ceil(1.5 * _ANGLE_PER_STEP)):
        return _by_taylor_steps(block, vector, time, angle, steps)


def advance(
    blocks: Iterable[Block], state: dict[Product, acb], move: Callable[[int, list[acb]], list[acb]]
) -> dict[Product, acb]:
    """The coefficients after `move` has acted on each block's vector, given with its number."""
    result = {}
    for number, block in enumerate(blocks):
        norms = [ball_of(norm_of(product)) for product in block.products]
        vector = [state.get(p, acb(0)) * n for p, n in zip(block.products, norms, strict=True)]
        evolved = move(number, vector)
        result.update({p: x / n for p, x, n in zip(block.products, evolved, norms, strict=True)})
    return result
