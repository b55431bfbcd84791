"""Sparing `prove` from working out a witness anew for each law that meets the same basis pair."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any, TypeVar, cast

Witness = TypeVar("Witness", bound=Callable[..., Any])

# By identity, as operators are immutable and slow to hash. Holding each keeps its id its own.
_known: dict[int, object] = {}
_results: dict[tuple[object, ...], object] = {}


def remember_only(basis: Iterable[object]) -> None:
    """From now on, keep what is made from these objects alone."""
    _results.clear()
    _known.clear()
    _known.update((id(each), each) for each in basis)


def remembered(witness: Witness) -> Witness:
    @wraps(witness)
    def recalled(*operands: object) -> object:
        if not all(id(each) in _known for each in operands):
            return witness(*operands)
        if (key := (witness, *map(id, operands))) not in _results:
            _results[key] = result = witness(*operands)
            _known[id(result)] = result
        return _results[key]

    return cast(Witness, recalled)
