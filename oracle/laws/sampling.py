"""Testing laws on random cases. The same seed draws the same cases, on any number of cores."""

import math
import random
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import cycle, islice
from typing import Any

from oracle.exact.scalar import terms_of
from oracle.laws.law import LARGEST_DENSE, Law, Refuted
from oracle.laws.operands import Drawn, draw_case
from oracle.laws.registry import all_laws
from oracle.laws.searching import search
from oracle.laws.strata import strata
from oracle.laws.structured import KINDS
from oracle.laws.tally import Tally, spins_text
from oracle.laws.thinning import thinned
from oracle.operators.internal import sum_terms
from oracle.operators.linear import SystemSum
from oracle.operators.system import SpinSystem
from oracle.workers import Advance, Tell, run_all, silently

# A law on plain numbers is cheap, and is not repeated for each kind of system.
_NUMERIC_CASES_PER_EXAMPLE = 10
_DRAWS_PER_CASE = 6


@dataclass(frozen=True)
class Sample:
    """`wanted` cases of a law, distinct and not 0 = 0: on plain numbers, or round these systems."""

    law: str
    seed: int
    wanted: int
    systems: tuple[SpinSystem, ...] = ()
    may_be_dense: bool = False
    shrink: bool = True


def _fingerprint(argument: object) -> Hashable:
    if not isinstance(argument, SystemSum):
        return repr(argument)
    terms = sum_terms(argument).items()
    return hash(frozenset((key, frozenset(terms_of(value).items())) for key, value in terms))


def _count(case: Drawn, system: SpinSystem, tally: Tally) -> None:
    tally.systems[system] += 1
    tally.styles.update(set(case.styles))
    tally.structured += any(style in KINDS for style in case.styles)
    if "dense" in case.styles:
        tally.largest_dense = max(tally.largest_dense, system.dimension)


def _sample_operands(law: Law, sample: Sample, tally: Tally) -> None:
    rng = random.Random(f"{sample.seed} {law.id} {spins_text(sample.systems[0])}")
    seen: set[Hashable] = set()
    for system in islice(cycle(sample.systems), _DRAWS_PER_CASE * sample.wanted):
        # A full matrix reaches every path at once, so it goes first on each system.
        style = "sparse" if not sample.may_be_dense else None if tally.systems[system] else "dense"
        case = draw_case(law, system, rng, style)
        if (key := (system, *map(_fingerprint, case.arguments))) in seen:
            continue
        seen.add(key)
        if tally.judge(law, system, case.arguments):
            _count(case, system, tally)
        if tally.failure and sample.shrink:
            tally.failure = thinned(law, system, case.arguments) or tally.failure
        if tally.has_ended or tally.telling == sample.wanted:
            return


class _Enough(BaseException):
    """Passes through Hypothesis, which would catch and shrink an ordinary exception."""


def _sample_numbers(law: Law, sample: Sample, tally: Tally) -> None:
    seen: set[str] = set()

    def test(arguments: tuple[Any, ...]) -> None:
        if tally.failure:  # Hypothesis is shrinking, and runs the smallest case last.
            trial = Tally()
            trial.judge(law, None, arguments)
            tally.failure, is_refuted = trial.failure or tally.failure, trial.failure
        elif (key := repr(arguments)) in seen:
            return
        else:
            seen.add(key)
            tally.judge(law, None, arguments)
            is_refuted = tally.failure
        if is_refuted:
            raise Refuted
        if tally.obstacle or tally.telling == sample.wanted:
            raise _Enough

    try:
        draws = _DRAWS_PER_CASE * sample.wanted
        search(law.given, test, f"{sample.seed} {law.id}", draws, sample.shrink)
    except _Enough:
        return


def run_sample(sample: Sample, tell: Tell) -> Tally:
    tell(sample.law)
    law, tally = all_laws()[sample.law], Tally()
    with tally.machinery("drawing a case"):
        (_sample_operands if sample.systems else _sample_numbers)(law, sample, tally)
    return tally


def samples_of(
    law: Law,
    systems: Sequence[SpinSystem] | None = None,
    *,
    seed: int = 0,
    examples: int | None = None,
    largest_dense: int = LARGEST_DENSE,
    shrink: bool = True,
) -> list[Sample]:
    """On the systems given, or else on drawn ones. `examples` is for each system or kind."""

    def sample(wanted: int, on: tuple[SpinSystem, ...] = (), may_be_dense: bool = False) -> Sample:
        return Sample(law.id, seed, wanted, on, may_be_dense, shrink)

    if law.given is not None:
        return [sample(examples * _NUMERIC_CASES_PER_EXAMPLE if examples else law.cases)]
    if systems is not None:
        return [
            sample(
                examples or max(3, law.cases // 8 * (system.dimension <= 8)),
                (system,),
                system.dimension <= largest_dense,
            )
            for system in filter(law.applies, systems)
        ]
    kinds = strata(law, seed)
    whole = sum(kind.share for kind in kinds)
    return [
        sample(
            examples or math.ceil(law.cases * each.share / whole), each.systems, each.may_be_dense
        )
        for each in kinds
    ]


def sample_laws(
    laws: Sequence[Law],
    systems: Sequence[SpinSystem] | None = None,
    *,
    jobs: int | None = 1,
    advance: Advance = silently,
    **options: Any,
) -> dict[str, Tally]:
    """Test each law on its samples. The `options` are those of `samples_of`."""
    samples = [sample for law in laws for sample in samples_of(law, systems, **options)]
    tallies = {law.id: Tally() for law in laws}
    for sample, tally in zip(samples, run_all(run_sample, samples, jobs, advance), strict=True):
        tallies[sample.law] += tally
    return tallies
