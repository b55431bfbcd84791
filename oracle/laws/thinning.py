"""Making a counterexample readable, by taking terms out of its operands while it still fails."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from oracle.errors import UndecidedError
from oracle.exact.scalar import ONE
from oracle.laws.law import Law, Refuted
from oracle.laws.operands import Hamiltonian
from oracle.laws.tally import Counterexample, counterexample
from oracle.operators.internal import sum_terms, with_terms
from oracle.operators.linear import SystemSum
from oracle.operators.system import SpinSystem

_MOST_TRIALS = 150
_MOST_DROPPED_ALONE = 8


def _size(operand: SystemSum) -> tuple[int, int]:
    return len(sum_terms(operand)), len(str(operand))


def _simpler(operand: Any, is_hermitian: bool) -> Iterator[SystemSum]:
    """Each half of its terms, all but one of the first few, and all with the coefficient 1."""
    items = sorted(sum_terms(operand).items(), key=lambda item: (len(item[0]), item[0]))
    half, size = len(items) // 2, _size(operand)
    but_one = (items[:k] + items[k + 1 :] for k in range(min(len(items), _MOST_DROPPED_ALONE)))
    for terms in (items[:half], items[half:], *but_one, [(product, ONE) for product, _ in items]):
        candidate = with_terms(operand, dict(terms))
        if is_hermitian:
            candidate = (candidate + candidate.adjoint()) / 2
        if candidate and _size(candidate) < size:
            yield candidate


def thinned(
    law: Law, system: SpinSystem | None, arguments: tuple[Any, ...]
) -> Counterexample | None:
    """A counterexample with fewer terms than the one given, if there is one."""
    kinds, trials = list(law.parameters.values()), _MOST_TRIALS
    smallest: Refuted | None = None

    def steps() -> Iterator[tuple[Any, ...]]:
        for index, operand in enumerate(arguments):
            if isinstance(operand, SystemSum):
                for simpler in _simpler(operand, kinds[index] is Hamiltonian):
                    yield (*arguments[:index], simpler, *arguments[index + 1 :])

    candidates = steps()
    while trials and (candidate := next(candidates, None)):
        trials -= 1
        try:
            with suppress(UndecidedError):
                law.check(*candidate)
        except Refuted as again:
            arguments, smallest, candidates = candidate, again, steps()
    return None if smallest is None else counterexample(law, system, arguments, smallest)
