"""The regions of a function, numbered one after another, and where cases gather among them."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial
from typing import Any, TypeVar

import numpy as np

from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.function import Function
from oracle.conformance.calls.layouts import is_hermitian
from oracle.conformance.calls.space import Aspect
from oracle.conformance.inputs.momenta import PLACES_OF_M, SIZES

_Cell = TypeVar("_Cell")

_SIGNS = ("below 0", "= 0", "above 0")
_SPECTRA = ("degenerate or nearly so", "not degenerate")
_NEARLY_EQUAL = 1e-6  # of the norm; eigenvectors of a closer pair have lost six digits
_LARGEST_DIAGONALISED = 64
_NEARLY_ALL = 0.95
# Cases come in families that fail together, so only a wide gap is taken for more than chance:
# at the same rate, the other regions would have had this many, and had under a tenth of it.
_EXPECTED_ELSEWHERE, _CONTRAST = 15, 10
_POLES = ("at the north pole", "at the south pole")
_NEAR_POLES = ("near the north pole", "near the south pole")
_UNIONS = {
    "at or near a pole": _POLES + _NEAR_POLES,
    "near a pole": _NEAR_POLES,
    "at a pole": _POLES,
}
_PLAINER = {"the j some half-odd": "half-odd j", "the j all whole": "whole j"}


def _signs(position: int, calls: Sequence[Arguments]) -> Any:
    return np.sign([call[position] for call in calls]) + 1


def _spectra(function: Function, position: int, calls: Sequence[Arguments]) -> Any:
    def spectrum(call: Arguments) -> int:
        if function.load(call) > _LARGEST_DIAGONALISED or not is_hermitian(call[position].numbers):
            return -1
        gaps = np.diff(np.linalg.eigvalsh(call[position].numbers))
        return int(gaps.min() > _NEARLY_EQUAL * call[position].norm)

    return list(map(spectrum, calls))


@cache
def _traits(function: Function) -> list[Aspect]:
    """Aspects that describe failures, though the search does not aim at them."""
    names, matrices = function.parameters, function.positions("matrix")
    return [
        *(
            Aspect(f"the sign of {names[k]}", _SIGNS, partial(_signs, k))
            for k in function.positions("m")
        ),
        *(
            Aspect(f"the spectrum of {names[k]}", _SPECTRA, partial(_spectra, function, k))
            for k in matrices
        ),
    ]


def named_regions(function: Function) -> list[tuple[str, str]]:
    aspects = (*function.aspects, *_traits(function))
    return [(aspect.name, region) for aspect in aspects for region in aspect.regions]


def located(function: Function, calls: Sequence[Arguments], with_traits: bool = False) -> Any:
    """For each valid call and each aspect, the number of its region; -1 if it has none."""
    traits = _traits(function) if with_traits else []
    counts = [len(aspect.regions) for aspect in (*function.aspects, *traits)]
    if not calls:
        return np.zeros((0, len(counts)), int)
    places = np.column_stack([function.located(calls), *(each.locate(calls) for each in traits)])
    return np.where(places < 0, -1, places + np.cumsum([0, *counts[:-1]]))


def region_pairs(function: Function, numbers: Any, apart: bool = False) -> Any:
    """From `located`, a number for each pair of the regions that the search covers, or -1.

    Unless `apart`, each region also pairs with itself.
    """
    count = sum(len(aspect.regions) for aspect in function.aspects)
    first, second = (numbers[:, k] for k in np.triu_indices(len(function.aspects), apart))
    return np.where((first < 0) | (second < 0), -1, first * count + second)


def _united(regions: list[str]) -> list[str]:
    for union, members in _UNIONS.items():
        if set(members) <= set(regions):
            regions = [union, *(region for region in regions if region not in members)]
    return regions


def _joined(aspect: str, regions: list[str]) -> str:
    text = f"{aspect.removeprefix('the sign of ')} {' or '.join(_united(regions))}"
    return _PLAINER.get(text, text)


def _tells_something(aspect: str, regions: list[str]) -> bool:
    """A long list does not, nor one of sizes or of several places of m."""
    most = 1 if regions[0] in (*PLACES_OF_M, *_SIGNS) else 2
    is_a_size = aspect == "the largest J" or set(regions) & set(SIZES[1:])
    return len(_united(regions)) <= most and not is_a_size


def gathering(
    function: Function,
    cells: Mapping[int, Mapping[int, _Cell]],
    counted: Callable[[_Cell], int],
    among: Callable[[_Cell], int],
    count: int,
) -> list[tuple[str, float]]:
    """Where the `count` cases that are `counted` gather, other than at a size; the narrowest first.

    `cells` are by band and by region. Each item is a phrase, and the share of those cases there.
    """
    names = named_regions(function)
    some, every = np.zeros((2, len(cells), len(names)))
    for row, band in enumerate(cells.values()):
        for number, cell in band.items():
            some[row, number], every[row, number] = counted(cell), among(cell)

    def places() -> Iterator[tuple[float, str, float]]:
        for aspect in dict.fromkeys(name for name, _ in names):
            own = [k for k, (name, _) in enumerate(names) if name == aspect]
            own.sort(key=lambda k: -some[:, k].sum())
            sums = np.cumsum(some[:, own].sum(axis=0))
            if not (enough := np.flatnonzero(sums >= _NEARLY_ALL * count)).size:
                continue
            inside, outside = sorted(own[: enough[0] + 1]), own[enough[0] + 1 :]
            regions = [names[k][1] for k in inside]
            hits, tried = (each[:, inside].sum(axis=1) for each in (some, every))
            expected = hits / np.maximum(tried, 1) @ every[:, outside].sum(axis=1)
            elsewhere = count - hits.sum()
            is_clear = expected >= max(_EXPECTED_ELSEWHERE, _CONTRAST * elsewhere)
            if is_clear and _tells_something(aspect, regions):
                yield -expected, _joined(aspect, regions), hits.sum() / count

    return [(phrase, share) for _, phrase, share in sorted(places())] if count else []


def never(
    function: Function,
    cells: Mapping[int, Mapping[int, _Cell]],
    counted: Callable[[_Cell], int],
    others: Callable[[_Cell], int],
) -> list[str]:
    """Where no case is `counted`, though many `others` lie there; the largest place first."""
    some, rest = Counter[int](), Counter[int]()
    for number, cell in (item for band in cells.values() for item in band.items()):
        some[number] += counted(cell)
        rest[number] += others(cell)
    names, rate = named_regions(function), some.total() / max(some.total() + rest.total(), 1)
    empty: dict[str, list[int]] = {}
    for number in sorted(rest):
        if not some[number] and rest[number] and names[number][1] not in (*SIZES, *PLACES_OF_M):
            empty.setdefault(names[number][0], []).append(number)
    sizes = {aspect: sum(rest[k] for k in numbers) for aspect, numbers in empty.items()}
    return [
        _joined(aspect, [names[k][1] for k in empty[aspect]])
        for aspect in sorted(empty, key=lambda aspect: -sizes[aspect])
        if rate * sizes[aspect] >= _EXPECTED_ELSEWHERE
    ]
