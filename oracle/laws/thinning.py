"""Making a counterexample readable: Hypothesis draws a dense operand whole, and cannot thin it."""

from collections.abc import Iterator
from typing import Any

from oracle.exact.scalar import ONE
from oracle.laws.law import Law, Refuted
from oracle.laws.operands import Hamiltonian
from oracle.operators.internal import sum_terms, with_terms
from oracle.operators.linear import SystemSum

_MOST_TRIALS = 150


def _size(operand: SystemSum) -> tuple[int, int]:
    return len(sum_terms(operand)), len(str(operand))


def _simpler(operand: Any, is_hermitian: bool) -> Iterator[SystemSum]:
    """Each half of its terms, all but one of the first few, and all with the coefficient 1."""
    items = sorted(sum_terms(operand).items(), key=lambda item: (len(item[0]), item[0]))
    half, size = len(items) // 2, _size(operand)
    choices = [items[:half], items[half:], *(items[:k] + items[k + 1 :] for k in range(len(items)))]
    for terms in [*choices[:10], [(product, ONE) for product, _ in items]]:
        candidate = with_terms(operand, dict(terms))
        if is_hermitian:
            candidate = (candidate + candidate.adjoint()) / 2
        if candidate and _size(candidate) < size:
            yield candidate


def thinned(
    law: Law, arguments: tuple[Any, ...], refutation: Refuted
) -> tuple[tuple[Any, ...], Refuted]:
    """Operands with fewer terms on which the law fails in the same way: by value, or by raising."""
    kinds, trials = list(law.parameters.values()), _MOST_TRIALS

    def steps() -> Iterator[tuple[Any, ...]]:
        for index, operand in enumerate(arguments):
            if isinstance(operand, SystemSum):
                for simpler in _simpler(operand, kinds[index] is Hamiltonian):
                    yield (*arguments[:index], simpler, *arguments[index + 1 :])

    while True:
        for candidate in steps():
            if (trials := trials - 1) < 0:
                return arguments, refutation
            try:
                law.check(*candidate)
            except Refuted as again:
                if type(again.__cause__) is type(refutation.__cause__):
                    arguments, refutation = candidate, again
                    break
        else:
            return arguments, refutation
