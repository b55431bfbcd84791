"""A Hermitian matrix split into the blocks of states that it couples, each with its eigenbasis."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from flint import acb, acb_mat, arb

from oracle.bounds import require_within
from oracle.exact.eigenbasis import Eigenbasis, adjoint, eigenbasis, eigenbasis_work
from oracle.exact.kept import Kept
from oracle.exact.long_work import announced, at_this_precision
from oracle.operators.ball_matrices import Entries, transposed

Blocks = list[list[int]]


def blocks_of(size: int, places: Iterable[tuple[int, int]]) -> Blocks:
    block_of = [[state] for state in range(size)]
    for row, column in places:
        if block_of[row] is not block_of[column]:
            smaller, larger = sorted((block_of[row], block_of[column]), key=len)
            larger += smaller
            for state in smaller:
                block_of[state] = larger
    return sorted(map(sorted, {id(block): block for block in block_of}.values()))


def decomposition_work(blocks: Blocks) -> int:
    return sum(eigenbasis_work(len(block)) for block in blocks if len(block) > 1)


def turning_work(blocks: Blocks, places: Iterable[tuple[int, int]]) -> int:
    """Of taking a matrix with entries at these places into the eigenbasis and back."""
    number = {state: k for k, block in enumerate(blocks) for state in block}
    pairs = {(number[row], number[column]) for row, column in places}
    shapes = ((len(blocks[first]), len(blocks[second])) for first, second in pairs)
    return sum(rows * columns * (rows + columns + 20) for rows, columns in shapes)


def require_work(work: int) -> None:
    require_within("evolution_work", at_this_precision(work), "the work of the matrix route")


@dataclass(frozen=True)
class Decomposition:
    """The kth eigenvector of a block takes the place of the block's kth state."""

    blocks: Blocks
    bases: list[Eigenbasis]

    def energies(self) -> dict[int, arb]:
        return {
            state: value
            for block, basis in zip(self.blocks, self.bases, strict=True)
            for state, value in zip(block, basis.values, strict=True)
        }

    def relative_error(self, time: arb) -> arb:
        """Of U X U^dagger over |X|, when U is taken to be V exp(-iLt) V^dagger."""
        error = max(basis.propagator_error(time) for basis in self.bases)
        return (error * (2 + error)).upper()

    def _multiplied(self, factor: Callable[[acb_mat], acb_mat], entries: Entries) -> Entries:
        """On the left. Every place that the blocks can fill gets a ball, even one of 0."""
        columns_in: dict[int, list[int]] = defaultdict(list)
        for row, column in entries:
            columns_in[row].append(column)
        result, zero = dict(entries), acb(0)
        for block, basis in announced(
            [*zip(self.blocks, self.bases, strict=True)], "blocks turned"
        ):
            if len(block) > 1 and (used := sorted({c for r in block for c in columns_in[r]})):
                part = acb_mat([[entries.get((r, c), zero) for c in used] for r in block])
                places = ((r, c) for r in block for c in used)
                result.update(zip(places, (factor(basis.vectors) * part).entries(), strict=True))
        return result

    def into_eigenbasis(self, entries: Entries) -> Entries:
        """V^dagger X V."""
        half = transposed(self._multiplied(adjoint, entries))
        return transposed(self._multiplied(acb_mat.transpose, half))

    def out_of_eigenbasis(self, entries: Entries) -> Entries:
        """V X V^dagger."""
        half = transposed(self._multiplied(acb_mat, entries))
        return transposed(self._multiplied(acb_mat.conjugate, half))


def decomposed(source: Kept[Entries], blocks: Blocks) -> Decomposition:
    """Of the Hermitian part of the matrix."""
    require_work(decomposition_work(blocks))
    entries, zero = source(), acb(0)

    def basis_of(block: list[int]) -> Eigenbasis:
        matrix = acb_mat([[entries.get((r, c), zero) for c in block] for r in block])
        if len(block) == 1:
            return Eigenbasis(acb_mat([[1]]), [matrix[0, 0].real], arb(0), arb(0))
        return eigenbasis((matrix + adjoint(matrix)) / 2)

    return Decomposition(blocks, list(map(basis_of, blocks)))
