"""What a check measures: how the answers to one function fare, by size and by region."""

import math
import operator
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar

import numpy as np

from oracle.conformance.judging.block import Block, band_of
from oracle.conformance.judging.measure import FAULTS
from oracle.conformance.judging.regions import located, region_pairs
from oracle.conformance.judging.screen import NO_FAULT, digits_of

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")
Grade = Literal["correctly_rounded", "within_ulps", "relative", "absolute"]
Span = tuple[int, int]

_MOST_ULPS_WORTH_COUNTING = 1000
_MOST_REASONS = 8  # A reason may quote its arguments, and so differ for every case.
ENOUGH_VALUES = 2  # A single answer shows nothing of a function.


def merged(
    first: Mapping[_Key, _Value],
    second: Mapping[_Key, _Value],
    add: Callable[[_Value, _Value], _Value] = operator.add,
) -> dict[_Key, _Value]:
    return {**first, **{k: add(first[k], v) if k in first else v for k, v in second.items()}}


def least(first: float | None, second: float | None) -> float | None:
    return second if first is None else first if second is None else min(first, second)


def greatest(first: float | None, second: float | None) -> float | None:
    return second if first is None else first if second is None else max(first, second)


@dataclass(frozen=True)
class Cell:
    """The valid cases of one size, band or region. Each figure is the worst among them."""

    right: int = 0
    imprecise: int = 0
    gross: int = 0
    declined: int = 0
    inexact: int = 0  # this, and the next, as in `Verdicts`
    absolute: int = 0
    digits: float | None = None
    tail_digits: float | None = None
    lost_below: float | None = None  # the largest value that passed with no correct digit
    max_error: float | None = None
    max_ulp: float | None = None

    def __add__(self, other: "Cell") -> "Cell":
        return Cell(
            self.right + other.right,
            self.imprecise + other.imprecise,
            self.gross + other.gross,
            self.declined + other.declined,
            self.inexact + other.inexact,
            self.absolute + other.absolute,
            least(self.digits, other.digits),
            least(self.tail_digits, other.tail_digits),
            greatest(self.lost_below, other.lost_below),
            greatest(self.max_error, other.max_error),
            greatest(self.max_ulp, other.max_ulp),
        )

    @property
    def failures(self) -> int:
        return self.imprecise + self.gross

    @property
    def answered(self) -> int:
        return self.right + self.failures

    @property
    def grade(self) -> Grade | None:
        """None unless there were answers, and all passed."""
        if self.failures or not self.right:
            return None
        if not self.inexact:
            return "correctly_rounded"
        if self.absolute:
            return "absolute"
        return "within_ulps" if (self.max_ulp or 0) <= _MOST_ULPS_WORTH_COUNTING else "relative"


def total(cells: Iterable[Cell]) -> Cell:
    return sum(cells, Cell())


def _cells(block: Block, places: Any, keys: Any) -> dict[int, Cell]:
    """A cell for each key, of the cases at the places that have it."""
    if not len(keys):
        return {}
    order = np.argsort(keys, kind="stable")
    distinct, starts = np.unique(keys[order], return_index=True)
    verdicts, is_declined = block.verdicts[places[order]], block.is_declined[places[order]]
    is_gross = verdicts.is_gross

    def count(flags: Any) -> Any:
        return np.add.reduceat(flags.astype(int), starts).tolist()

    def worst(reduction: np.ufunc, reals: Any) -> list[float | None]:
        return [None if math.isnan(x) else x for x in reduction.reduceat(reals, starts).tolist()]

    columns = (
        *map(count, (~verdicts.failed & ~is_declined, verdicts.failed & ~is_gross, is_gross)),
        *map(count, (is_declined, verdicts.is_inexact, verdicts.is_absolute)),
        *(worst(np.fmin, each) for each in (verdicts.digits, digits_of(verdicts.tail_loss))),
        *(worst(np.fmax, each) for each in (verdicts.lost_at, verdicts.error, verdicts.ulps)),
    )
    return dict(zip(distinct.tolist(), map(Cell, *columns), strict=True))


@dataclass(frozen=True)
class Ulps:
    """The errors of a band in ulps. `worst` is the id of the case with the `most`."""

    count: int
    root_sum_of_squares: float
    most: float
    worst: str

    def __add__(self, other: "Ulps") -> "Ulps":
        root = math.hypot(self.root_sum_of_squares, other.root_sum_of_squares)
        worse = self if self.most >= other.most else other
        return Ulps(self.count + other.count, root, worse.most, worse.worst)

    @property
    def root_mean_square(self) -> float:
        # Its last bits would depend on how the cases were split into blocks.
        return float(f"{self.root_sum_of_squares / math.sqrt(self.count):.6g}")


def _ulps(block: Block) -> dict[int, Ulps]:
    ulps, found = np.where(block.is_valid, block.verdicts.ulps, np.nan), {}
    for band in np.unique(block.bands[~np.isnan(ulps)]).tolist():
        places = np.flatnonzero((block.bands == band) & ~np.isnan(ulps))
        worst = int(places[ulps[places].argmax()])
        root = math.hypot(*ulps[places].tolist())
        found[band] = Ulps(len(places), root, float(ulps[worst]), block.case(worst).id)
    return found


def _spans(block: Block, is_wanted: Any) -> dict[str, Span]:
    places, function = np.flatnonzero(is_wanted).tolist(), block.function
    columns = {
        function.parameters[p]: [block.calls[k][p] for k in places] for p in function.positions("j")
    }
    return {name: (min(column), max(column)) for name, column in columns.items() if column}


def _joined(first: Span, second: Span) -> Span:
    return min(first[0], second[0]), max(first[1], second[1])


def _counted(items: Any) -> dict[Any, int]:
    return dict(zip(*(each.tolist() for each in np.unique(items, return_counts=True)), strict=True))


@dataclass(frozen=True)
class Profile:
    """Sizes are twice j. Profiles add up, and can be saved as JSON."""

    sizes: dict[int, Cell] = field(default_factory=dict)
    regions: dict[int, dict[int, Cell]] = field(default_factory=dict)  # by band, then by number
    ulps: dict[int, Ulps] = field(default_factory=dict)  # by band
    # The least and the greatest of each j, in valid cases.
    answered_spans: dict[str, Span] = field(default_factory=dict)
    declined_spans: dict[str, Span] = field(default_factory=dict)
    reasons: dict[str, int] = field(default_factory=dict)  # for declining, valid or not
    faults: dict[str, int] = field(default_factory=dict)  # on any input, within tolerance or not
    some_values: tuple[float, ...] = ()  # a few distinct sizes of true values, other than 0
    pairs: frozenset[int] = frozenset()  # of regions, in cases answered
    asked_pairs: frozenset[int] = frozenset()
    values: int = 0  # A table counts for each of its entries.
    invalid_cases: int = 0
    changed_input: int = 0

    @classmethod
    def of(cls, block: Block) -> "Profile":
        function, verdicts = block.function, block.verdicts
        valid, is_answered = np.flatnonzero(block.is_valid), block.is_valid & ~block.is_declined
        numbers = located(function, [block.calls[k] for k in valid.tolist()], with_traits=True)
        pairs, regions = region_pairs(function, numbers, apart=True), {}
        for band in np.unique(block.bands[valid]).tolist():
            rows, columns = np.nonzero((block.bands[valid] == band)[:, None] & (numbers >= 0))
            regions[band] = _cells(block, valid[rows], numbers[rows, columns])
        answered = np.flatnonzero(is_answered).tolist()
        shapes = (function.shape(block.calls[k]) for k in answered)
        faults = _counted(verdicts.fault[verdicts.fault != NO_FAULT])
        reasons = [block.answers[k].text for k in np.flatnonzero(block.is_declined).tolist()]
        return cls(
            sizes=_cells(block, valid, block.sizes[valid]),
            regions=regions,
            ulps=_ulps(block),
            answered_spans=_spans(block, is_answered),
            declined_spans=_spans(block, block.is_valid & block.is_declined),
            reasons=_counted(np.array(reasons, object)),
            faults={FAULTS[code]: count for code, count in faults.items()},
            some_values=tuple(np.unique(verdicts.size[verdicts.size > 0]).tolist()),
            pairs=frozenset(np.unique(pairs[is_answered[valid]]).tolist()) - {-1},
            asked_pairs=frozenset(np.unique(pairs).tolist()) - {-1},
            values=sum(map(math.prod, shapes)) if function.entry else len(answered),
            invalid_cases=int((~block.is_valid & ~block.is_declined).sum()),
            changed_input=sum(answer.changed_input for answer in block.answers),
        )

    def __add__(self, other: "Profile") -> "Profile":
        reasons = merged(self.reasons, other.reasons)
        for rare in list(filter(None, reasons))[_MOST_REASONS:]:
            reasons[""] = reasons.get("", 0) + reasons.pop(rare)
        return Profile(
            merged(self.sizes, other.sizes),
            merged(self.regions, other.regions, merged),
            merged(self.ulps, other.ulps),
            merged(self.answered_spans, other.answered_spans, _joined),
            merged(self.declined_spans, other.declined_spans, _joined),
            reasons,
            merged(self.faults, other.faults),
            tuple(sorted({*self.some_values, *other.some_values})[:ENOUGH_VALUES]),
            self.pairs | other.pairs,
            self.asked_pairs | other.asked_pairs,
            self.values + other.values,
            self.invalid_cases + other.invalid_cases,
            self.changed_input + other.changed_input,
        )

    @property
    def whole(self) -> Cell:
        return total(self.sizes.values())

    @property
    def largest(self) -> int | None:
        """Of the sizes that were answered."""
        return max((size for size, cell in self.sizes.items() if cell.answered), default=None)

    def onset(self, count: Callable[[Cell], int]) -> int | None:
        """The smallest size that has some of what is counted."""
        return min((size for size, cell in self.sizes.items() if count(cell)), default=None)

    @property
    def clean_to(self) -> int | None:
        """The largest size answered below every failure."""
        onset = self.onset(lambda cell: cell.failures)
        answered = (size for size, cell in self.sizes.items() if cell.answered)
        return max((size for size in answered if onset is None or size < onset), default=None)

    def bands(self, starts: Iterable[int | None] = ()) -> dict[tuple[int, int], Cell]:
        """By smallest and largest size. A band is also split before each of `starts`."""
        splits = [start for start in starts if start is not None]
        groups: dict[tuple[int, int], list[int]] = {}
        for size in sorted(self.sizes):
            groups.setdefault((band_of(size), sum(size >= s for s in splits)), []).append(size)
        return {(g[0], g[-1]): total(self.sizes[size] for size in g) for g in groups.values()}
