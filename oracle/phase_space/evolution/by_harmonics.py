"""The phase-space route of certified evolution: the Moyal equation on the harmonics reached."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from flint import acb, acb_mat, arb

from oracle.bounds import require_within
from oracle.exact.combinations import Product
from oracle.exact.eigenbasis import Eigenbasis, adjoint, eigenbasis, eigenbasis_work
from oracle.exact.enclosures import working_precision
from oracle.exact.kept import Kept, norm_bound, widened
from oracle.exact.long_work import at_this_precision
from oracle.exact.reals import RealArgument
from oracle.exact.rounding import bits_for
from oracle.exact.scalar import I, ball_of
from oracle.phase_space.ball_transform import Enclosures
from oracle.phase_space.evolution.certified_result import CertifiedEvolution
from oracle.phase_space.evolution.certified_step import (
    Block,
    advance,
    propagate,
    reachable_blocks,
    work_of,
)
from oracle.phase_space.evolution.steps import Commutator

Stage = tuple[list[Block], Sequence[RealArgument]]  # only the last may have several times


def planned(
    steps: Iterable[tuple[Commutator, Sequence[RealArgument]]], seeds: Iterable[Product]
) -> list[Stage]:
    stages = []
    for commutator, times in steps:
        blocks = list(reachable_blocks(commutator, seeds))
        seeds = [product for block in blocks for product in block.products]
        stages.append((blocks, times))
    return stages


def _works(block: Block, times: Sequence[RealArgument]) -> tuple[int, int]:
    """For all the times: each by itself, and through one eigenbasis."""
    longest, size = max(time.ball().abs_upper() for time in times), len(block.products)
    through_modes = eigenbasis_work(size) + len(times) * (size * size + 20 * size)
    return len(times) * work_of(block, longest), at_this_precision(through_modes)


def work_of_stages(stages: Iterable[Stage]) -> int:
    """At the working precision. One time never goes through an eigenbasis."""
    return sum(
        min(_works(block, times)[: len(times)]) for blocks, times in stages for block in blocks
    )


def _modes(block: Block) -> Eigenbasis:
    """Of i G, which is Hermitian."""
    size = len(block.products)
    require_within(
        "evolution_work", at_this_precision(eigenbasis_work(size)), "the work of this evolution"
    )
    matrix = acb_mat(size, size)
    for row, column, value in block.entries:
        matrix[row, column] = ball_of(value * I)
    return eigenbasis(matrix)


def _through_modes(modes: Eigenbasis, vector: list[acb], time: arb) -> list[acb]:
    amplitudes = (adjoint(modes.vectors) * acb_mat(len(vector), 1, vector)).entries()
    later = [
        [x * acb(0, -value * time).exp()] for x, value in zip(amplitudes, modes.values, strict=True)
    ]
    error = (norm_bound(vector) * modes.propagator_error(time)).upper()
    return [widened(ball, error) for ball in (modes.vectors * acb_mat(later)).entries()]


def _advanced(
    blocks: list[Block],
    modes: dict[int, Kept[Eigenbasis]],
    state: Kept[Enclosures],
    time: RealArgument,
) -> Enclosures:
    def move(number: int, vector: list[acb]) -> list[acb]:
        if number in modes:
            return _through_modes(modes[number](), vector, time.ball())
        return propagate(blocks[number], vector, time.ball())

    return advance(blocks, state(), move)


def evolved(
    stages: list[Stage], start: CertifiedEvolution, digits: int
) -> list[CertifiedEvolution]:
    """One result for each time of the last stage. The first is worked out now."""
    states = [start._harmonics]
    with working_precision(bits_for(digits)):
        require_within("evolution_work", work_of_stages(stages), "the work of this evolution")
        for blocks, times in stages:
            works = enumerate(_works(block, times) for block in blocks if len(times) > 1)
            modes = {k: Kept(_modes, blocks[k]) for k, (alone, shared) in works if shared < alone}
            states = [Kept(_advanced, blocks, modes, states[0], time) for time in times]
    results = [CertifiedEvolution(each, replace(start._traits, digits=digits)) for each in states]
    results[0]._in_harmonics(digits)
    return results
