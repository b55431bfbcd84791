"""What a baseline keeps of a check: one letter for each case, and the digits of each band."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from oracle.conformance.judging.block import Block
from oracle.conformance.judging.measure import FAULTS
from oracle.conformance.judging.profile import least, merged

# The marks of right and of imprecise answers, with the most that each has of its tolerance.
RIGHT = {"a": 1e-5, "b": 1e-3, "c": 1.0}
IMPRECISE = {"d": 1e3, "e": math.inf}
GROSS = {
    "g": "wrong_value",
    "s": "wrong_sign",
    "n": "non_finite",
    "x": "exception",
    "m": "malformed",
    "k": "crash",
    "h": "hang",
}
DECLINED = "-"
NOISY = frozenset((*IMPRECISE, "g"))  # what rounding may make of an answer
MARKS = frozenset((*RIGHT, *IMPRECISE, *GROSS, DECLINED))
INVALID = -1  # the band of the cases that break a selection rule
_NEARLY_FAILING = 0.05  # of the tolerance: other rounding may then take a case well past it
_MOST_LISTED = 20  # More ids than this would not be read.


def marks_of(block: Block) -> Any:
    verdicts, nearness = block.verdicts, nearness_of(block)
    rules = {DECLINED: block.is_declined, "s": verdicts.is_flipped}
    rules |= {m: verdicts.fault == FAULTS.index(GROSS[m]) for m in GROSS if m not in "gs"}
    rules["g"] = block.is_gross
    rules |= {mark: verdicts.failed & ~(nearness > most) for mark, most in IMPRECISE.items()}
    rules |= {mark: ~(nearness > most) for mark, most in RIGHT.items()}
    return np.select(list(rules.values()), list(rules), "c")


def nearness_of(block: Block) -> Any:
    """Each error as a share of all that the tolerance allows."""
    verdicts, most = block.verdicts, block.tolerance.max_ulp
    with np.errstate(all="ignore"):
        return (
            verdicts.nearness if most is None else np.fmax(verdicts.nearness, verdicts.ulps / most)
        )


def _fewest(digits: Any) -> float | None:
    fewest = np.fmin.reduce(digits, initial=np.nan)
    return None if np.isnan(fewest) else math.floor(10 * fewest) / 10


def bands_of(block: Block) -> Any:
    return np.where(block.is_valid, block.bands, INVALID)


@dataclass(frozen=True)
class AcceptedBand:
    """`digits` leaves out gross faults that are not of rounding, so that they hide no other loss.

    `wrong_entries` counts those of tables that failed, and those that are grossly wrong.
    """

    low: int
    high: int
    digits: float | None
    marks: str
    wrong_entries: tuple[int, int] = (0, 0)

    def __add__(self, other: "AcceptedBand") -> "AcceptedBand":
        ends = min(self.low, other.low), max(self.high, other.high)
        wrong, gross = map(sum, zip(self.wrong_entries, other.wrong_entries, strict=True))
        digits = least(self.digits, other.digits)
        return AcceptedBand(*ends, digits, self.marks + other.marks, (wrong, gross))

    def count(self, marks: Iterable[str]) -> int:
        return sum(map(self.marks.count, marks))

    @property
    def failures(self) -> int:
        return self.count((*IMPRECISE, *GROSS))

    @property
    def answered(self) -> int:
        return len(self.marks) - self.count(DECLINED)


@dataclass(frozen=True)
class AcceptedPart:
    """`listed` has the marks of some cases by their ids, by which they are known in any run."""

    bands: dict[int, AcceptedBand] = field(default_factory=dict)
    listed: dict[str, str] = field(default_factory=dict)
    cut: str | None = None


def bands_together(parts: Iterable[AcceptedPart]) -> dict[int, AcceptedBand]:
    bands: dict[int, AcceptedBand] = {}
    for part in parts:
        bands = merged(bands, part.bands)
    return dict(sorted(bands.items()))


@dataclass(frozen=True)
class AcceptedFunction:
    """`options` are those that chose its cases."""

    options: str
    parts: dict[str, AcceptedPart]


class Marker:
    """Makes an AcceptedPart. With `lists_all`, each case that is not plainly right is listed."""

    def __init__(self, lists_all: bool) -> None:
        self._lists_all = lists_all
        self._bands: dict[int, AcceptedBand] = {}
        self._listed: dict[str, str] = {}
        self._with_gross: dict[int, float | None] = {}
        self._band_of: dict[str, int] = {}
        self._nearly_failing: set[int] = set()

    def add(self, block: Block) -> None:
        marks, bands = marks_of(block), bands_of(block)
        self._nearly_failing.update(bands[nearness_of(block) > _NEARLY_FAILING].tolist())
        for band in np.unique(bands).tolist():
            own, sizes, letters = (
                block.verdicts[bands == band],
                block.sizes[bands == band],
                marks[bands == band],
            )
            digits = _fewest(own.digits[np.isin(letters, [*RIGHT, *IMPRECISE])])
            entries = int(np.nansum(own.failed_entries)), int(np.nansum(own.gross_entries))
            ends = int(sizes.min()), int(sizes.max())
            found = AcceptedBand(*ends, digits, "".join(letters.tolist()), entries)
            self._bands = merged(self._bands, {band: found})
            self._with_gross = merged(
                self._with_gross, {band: _fewest(own.digits[letters == "g"])}, least
            )
        for k in np.flatnonzero(marks != "a" if self._lists_all else block.is_gross).tolist():
            if len(self._listed) > _MOST_LISTED and not self._lists_all:
                break
            self._band_of[case_id := block.case(k).id] = int(bands[k])
            self._listed[case_id] = "".join(sorted({*self._listed.get(case_id, ""), marks[k]}))

    def finish(self, cut: str | None) -> AcceptedPart:
        listed = self._listed if self._lists_all or len(self._listed) <= _MOST_LISTED else {}
        bands = dict(sorted(self._bands.items()))
        # Where rounding fails no case, its last bits are left out, so the file is short and steady.
        for index, band in bands.items():
            if band.count(IMPRECISE):
                bands[index] = replace(band, digits=least(band.digits, self._with_gross[index]))
            else:
                alike = "b" if index in self._nearly_failing else "a"
                bands[index] = replace(band, marks=re.sub("[abc]", alike, band.marks))
        # Nor is it worth naming the cases that rounding happens to spare, or to spoil altogether.
        noisy = {index: bool(band.count(IMPRECISE)) for index, band in bands.items()}

        def is_worth_naming(case_id: str, marks: str) -> bool:
            is_noisy = noisy[self._band_of[case_id]]
            if self._lists_all:
                return is_noisy or bool(marks.strip("bc"))
            return marks != "g" or not is_noisy

        return AcceptedPart(bands, {k: v for k, v in listed.items() if is_worth_naming(k, v)}, cut)
