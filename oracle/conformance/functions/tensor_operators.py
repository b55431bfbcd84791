"""Irreducible tensor operators of one spin."""

from collections.abc import Iterator, Sequence
from random import Random
from typing import Any

import numpy as np

from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.case import Case
from oracle.conformance.calls.convention import (
    NO_PHASE,
    REVERSED_BASIS,
    TRANSPOSED_RESULT,
    Convention,
    of_sign,
    of_value,
)
from oracle.conformance.calls.doubles import Doubles, from_wide, joined
from oracle.conformance.calls.space import Aspect, Tier, below, generator, of_any_scale
from oracle.conformance.calls.values import wide_root
from oracle.conformance.inputs.momenta import PLACES_OF_M, MomentumFunction, draw_m, place_of_m
from oracle.coupling.families import clebsch_gordan_every_m1
from oracle.coupling.selection import is_projection, is_triad
from oracle.exact.half_integers import halved
from oracle.exact.scalar import ZERO
from oracle.operators.tensors import require_tensor_size, tensor_matrix

_EVERY_LABEL_UP_TO = 5


class TensorOperator(MomentumFunction):
    name = "tensor_operator"
    signature = "J j m:m"
    result = "matrix"
    projections = ((1, 2),)
    in_version_1 = True
    limit = "tensor_spin"
    basic_limit = "check_spin"
    smallest_size = 1
    basic_max_j = 12
    search_counts = ((3, 600), (10, 3000), (20, 1500), (40, 400))

    def objection(self, arguments: Arguments) -> str | None:
        two_spin, two_rank, two_order = arguments
        if is_triad(two_spin, two_spin, two_rank) and is_projection(two_rank, two_order):
            return None
        return "it needs a whole j from 0 to 2J, and m from -j to j"

    def shape(self, arguments: Arguments) -> tuple[int, ...]:
        return (arguments[0] + 1,) * 2

    def exact(self, arguments: Arguments) -> Any:
        size = arguments[0] + 1
        require_tensor_size(size)
        array = np.full((size, size), ZERO, object)
        for place, entry in tensor_matrix(
            size, arguments[1] // 2, arguments[2] // 2
        ).entries.items():
            array[place] = entry
        return array

    def _doubles(self, two_spin: int, two_rank: int, two_order: int) -> Doubles:
        """The entry (m1, m2) is (-1)^(J - m2) <J m1 J -m2 | j m>."""
        family = clebsch_gordan_every_m1(*map(halved, (two_spin, two_spin, two_rank, two_order)))
        rows = np.array([round(two_spin / 2 - m1) for m1 in family])
        columns = rows + two_order // 2
        signed = (
            -v if column % 2 else v for column, v in zip(columns, family.values(), strict=True)
        )
        whole = np.zeros((3, (two_spin + 1) ** 2))
        whole[:, rows * (two_spin + 1) + columns] = from_wide(map(wide_root, signed))
        return Doubles(*whole)

    def doubles(self, calls: Sequence[Arguments]) -> Doubles:
        return joined([self._doubles(*call) for call in calls])

    def basic_cases(self, seed: int, top: int) -> Iterator[Case]:
        for two_spin in range(1, top + 1):
            labels = [(2 * j, 2 * m) for j in range(two_spin + 1) for m in range(-j, j + 1)]
            flag = "small_grid"
            if two_spin > _EVERY_LABEL_UP_TO:
                labels = [label for label in labels if label[0] <= top]
                labels = [labels[-1], *generator(self.name, seed, two_spin).sample(labels, 4)]
                flag = "cancellation"
            yield from (Case(self, (two_spin, *label), flag) for label in labels)

    def draw(self, rng: Random, tier: Tier) -> Arguments:
        """The larger of J and the rank j is the size."""
        size = rng.choice(tier.sizes)
        if size % 2 == 0 and rng.random() < 0.7:
            two_spin, two_rank = size // 2 + of_any_scale(rng, size // 2), size
            if rng.random() < 0.6:
                two_spin = size // 2 + below(rng, size // 2 + 1)
        else:
            most = size // 2
            rank = below(rng, most + 1) if rng.random() < 0.7 else of_any_scale(rng, most)
            two_spin, two_rank = size, 2 * rank
        return two_spin, two_rank, draw_m(rng, -two_rank, two_rank, 0, two_rank)

    def sweep(self, rng: Random, tier: Tier) -> Iterator[Arguments]:
        """Each J too, since at a given size it is often the rank that is largest."""
        for size in tier.sizes:
            rank = below(rng, size // 2 + 1)
            yield size, 2 * rank, 2 * rng.randint(-rank, rank)
        yield from super().sweep(rng, tier)

    def further_aspects(self) -> Iterator[Aspect]:
        def place(table: Any) -> Any:
            return np.minimum(place_of_m(table[1], table[2], 0, table[1]), 3)

        yield Aspect("m", (*PLACES_OF_M[:3], PLACES_OF_M[-1]), place)

    def near_miss(self, rng: Random, arguments: Arguments) -> None:
        return None

    def cost(self, arguments: Arguments) -> float:
        return float(20 + arguments[0] ** 2 / 40)

    def normalised_by(self, case: Case) -> tuple[str, str]:
        return "J and j", ", ".join(case.texts[:2])

    def conventions(self) -> Iterator[Convention]:
        yield of_sign(*NO_PHASE, lambda _spin, _j, m: m)
        yield TRANSPOSED_RESULT
        yield of_value(*REVERSED_BASIS, np.flip)


FUNCTIONS = (TensorOperator(),)
