"""What is worse than a baseline.

A case that was right must not be wrong or declined now, and a band must not lose two digits. Where
rounding already fails some cases, other rounding moves others across the tolerance. There a case
has turned wrong if it has the wrong sign or no number, or a larger error than chance explains.
"""

import math
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from oracle.conformance.baselines.accepted import (
    DECLINED,
    GROSS,
    IMPRECISE,
    INVALID,
    NOISY,
    RIGHT,
    AcceptedBand,
    AcceptedFunction,
    AcceptedPart,
    bands_of,
    bands_together,
    marks_of,
    nearness_of,
)
from oracle.conformance.calls.case import Case
from oracle.conformance.judging.block import Block
from oracle.conformance.judging.failures import named_call
from oracle.conformance.judging.screen import Flags
from oracle.conformance.judging.tolerance import size_of_neighbours
from oracle.exact.half_integers import half_text
from oracle.files.display import counted

GIVEN, TABLE = "given", "table"  # the parts whose cases the user chooses

# Another order of summation, or a few ulps in each term, moves the worst digits of a band this far
# in about one check of 500. Other cases move them by nearly three.
_MARGIN, _MARGIN_FOR_OTHER_CASES = 1.8, 4.0
# A rounding error is a millionth of its usual size in one case of a million.
_GROWTH = 3e6
_ALLOWED = {mark: _GROWTH * most for mark, most in (RIGHT | IMPRECISE).items()}
# Short of that, a few right cases stray this far past the tolerance by chance: about one for every
# 3,000 that rounding fails, so one for every 25 is allowed. None is once the rounding is mended.
_FAR, _NOISY_FOR_A_STRAY = 1e3, 25
_AT_A_NODE = 1e-3  # of its neighbours
_AT_A_POLE = 1e-9  # 1 - |cosine|, at which a polynomial in it is still its value at 1 to 8 digits
# Rounding can spoil such a case altogether only if it leaves others so few digits at about its j.
_FEW_DIGITS, _ABOUT_ITS_SIZE = 4, 1.25
# Other rounding fails up to half as many entries again, and more where it fails only a few.
_ENTRIES_MAY_GROW, _ENTRIES_BY_CHANCE = 2, 20
# With other cases, a band may answer this much of the share that it did, given enough of them.
_SHARE_KEPT, _ENOUGH_FOR_A_SHARE = 0.6, 100
_ENOUGH_TO_TELL = 20
_UNKNOWN = "?"
_NO_BAND = AcceptedBand(0, -1, None, "")


def span_text(band: AcceptedBand) -> str:
    return f"j = {' to '.join(dict.fromkeys(map(half_text, (band.low, band.high))))}"


def _is_at_a_pole(block: Block, k: int) -> bool:
    function, call = block.function, block.calls[k]
    cosines = [math.cos(call[p]) for p in function.positions("polar", "tilt")]
    cosines += [call[p] for p in function.positions("cosine")]
    return any(1 - abs(cosine) < _AT_A_POLE for cosine in cosines)


def _may_be_exact(block: Block, k: int) -> bool:
    """At a pole, where the cosine is 1, and at a node, terms can cancel with no rounding at all."""
    function, call, size = block.function, block.calls[k], block.verdicts.size[k] / _AT_A_NODE
    is_small = size < function.typical(call)
    return _is_at_a_pole(block, k) or bool(is_small and size < size_of_neighbours(function, call))


def _lost_share(before: AcceptedBand, after: AcceptedBand) -> str | None:
    if after.high != before.high or len(after.marks) < _ENOUGH_FOR_A_SHARE:
        return None
    now, earlier = (band.answered / len(band.marks) for band in (after, before))
    is_less = now < _SHARE_KEPT * earlier
    return f"{now:.0%} of the cases are answered, not {earlier:.0%}" if is_less else None


def _more_wrong_entries(before: AcceptedBand, after: AcceptedBand) -> str | None:
    """The mark of a table is that of its worst entry, which must not hide the others."""
    (wrong, gross), (was_wrong, was_gross) = after.wrong_entries, before.wrong_entries
    most, most_gross = (_ENTRIES_MAY_GROW * n + _ENTRIES_BY_CHANCE for n in before.wrong_entries)
    if was_gross and gross > (most_gross if was_wrong > was_gross else was_gross):
        return f"{gross:,} entries are grossly wrong, not {was_gross:,}"
    return f"{wrong:,} entries are wrong, not {was_wrong:,}" if was_gross and wrong > most else None


def _best_cases_spoilt(before: AcceptedBand, after: AcceptedBand) -> str | None:
    """The digits of a band are those of its worst case, which must not hide a loss in the rest."""
    best = [now for earlier, now in zip(before.marks, after.marks, strict=True) if earlier == "a"]
    lost = sum(mark not in "ab" for mark in best)
    if before.count(IMPRECISE) and lost > max(len(best) / 2, _ENOUGH_TO_TELL):
        return f"{lost:,} of the {len(best):,} most accurate cases have lost two digits or more"
    return None


class Gate:
    """One part of a check against its function's baseline. `is_same` if it has the same cases.

    More than `last_digits` are a matter of luck.
    """

    stale = ()

    def __init__(
        self, accepted: AcceptedFunction, part: str, is_same: bool, last_digits: float
    ) -> None:
        parts = accepted.parts
        searched = [each for name, each in parts.items() if name != GIVEN]
        self._part, self._before = part, parts.get(part, AcceptedPart())
        self._is_same, self._last_digits = is_same, last_digits
        self._bands = bands_together(searched or (parts.values() if part == GIVEN else ()))
        self._has = {index: set(band.marks) for index, band in self._bands.items()}
        self._noisy = [index for index, band in self._bands.items() if band.count(IMPRECISE)]
        self._listed = {k: v for each in parts.values() for k, v in each.listed.items()}
        unlisted = bands_together(each for each in searched if not each.listed)
        self._has_unlisted = {index: set(band.marks) for index, band in unlisted.items()}
        self._seen: Counter[int] = Counter()
        self._still_noisy: Counter[int] = Counter()
        # By band, and by their true size, since calls with the same one are as lucky as each other.
        self._strays: dict[int, dict[float, Case]] = {}
        self._spoilt: list[Case] = []  # grossly wrong, where they may have been exact by chance
        self._few_digits_from = math.inf

    def _earlier_marks(self, block: Block, bands: Any, now: Any) -> Any:
        marks = np.full(len(now), "a" if self._part == TABLE else _UNKNOWN)
        if self._is_same and self._part != TABLE:
            for band in np.unique(bands).tolist():
                places, start = np.flatnonzero(bands == band), self._seen[band]
                known = self._before.bands.get(band, _NO_BAND).marks[start : start + len(places)]
                marks[places[: len(known)]] = list(known)
                self._seen[band] += len(places)
        elif self._listed:
            for k in np.flatnonzero(block.verdicts.failed | block.is_declined).tolist():
                if listed := self._listed.get(block.case(k).id):
                    marks[k] = now[k] if now[k] in listed else listed[0]
        return marks

    def _is_new_kind(self, block: Block, k: int, before: str, now: str, band: int) -> bool:
        """Whether a case that fails or is declined has done so in a way that was not accepted."""
        has, is_noise = self._has.get(band, set()), now in NOISY and band in self._noisy
        if before == DECLINED or (now == DECLINED and band == INVALID):
            return now != DECLINED
        if before == _UNKNOWN:
            usual = has if now == DECLINED else self._has_unlisted.get(band, set())
            return not (is_noise or now in usual)
        if before in GROSS:  # It was of no use, so it may fail as others of its band did.
            return now in GROSS and now not in (before, *has)
        if is_noise or now in IMPRECISE:  # How far it is out decides.
            return before in RIGHT and block.kind(k) in ("wrong_sign", "false_zero")
        return True

    def _exceeds(self, block: Block, chosen: Flags, allowed: float) -> Flags:
        """Which of the chosen answers are out by more than so many times the tolerance."""
        is_over: Flags = chosen & block.verdicts.failed & (nearness_of(block) > allowed)
        if places := np.flatnonzero(is_over).tolist():
            # The allowances for nodes and inputs are worked out only where they could matter.
            is_over[places] = block.under(block.tolerance.times(allowed), places).verdicts.failed
        return is_over

    def _turned_wrong(self, block: Block, before: Any, now: Any, bands: Any) -> Flags:
        """Each case against its own mark. What chance may explain is kept for the end."""
        turned: Flags = np.any(
            [self._exceeds(block, before == m, _ALLOWED[m]) for m in _ALLOWED], 0
        )
        for k in np.flatnonzero((block.verdicts.failed | block.is_declined) & ~turned).tolist():
            turned[k] = self._is_new_kind(block, k, str(before[k]), str(now[k]), int(bands[k]))
        is_stray = self._exceeds(block, np.isin(before, list(RIGHT)) & ~turned, _FAR)
        # At a pole the terms are whole numbers, so rounding can even give -1 for 1.
        is_number = np.isin(now, [*NOISY, "s"]) & (before != DECLINED)
        for k in np.flatnonzero(
            (turned | is_stray) & is_number & np.isin(bands, self._noisy)
        ).tolist():
            if _may_be_exact(block, k):
                turned[k] = is_stray[k] = False
                self._spoilt += [block.case(k)] if block.is_gross[k] else []
        for k in np.flatnonzero(is_stray).tolist():
            self._strays.setdefault(int(bands[k]), {})[block.verdicts.size[k]] = block.case(k)
        return turned

    def _note_rounding(self, block: Block, before: Any, is_noise: Flags, bands: Any) -> None:
        self._still_noisy.update(bands[is_noise & np.isin(before, list(NOISY))].tolist())
        verdicts = block.verdicts
        # Rounding takes digits by degrees, so an answer with none may be of another fault.
        has_few = (verdicts.digits < _FEW_DIGITS) & (verdicts.error < verdicts.size / 10)
        for k in np.flatnonzero(is_noise & has_few).tolist():
            if block.sizes[k] < self._few_digits_from and not _is_at_a_pole(block, k):
                self._few_digits_from = block.sizes[k]

    def regressions(self, block: Block) -> Flags:
        verdicts, now, bands = block.verdicts, marks_of(block), bands_of(block)
        before, is_noise = self._earlier_marks(block, bands, now), np.isin(now, list(NOISY))
        accepted = [self._bands.get(band, _NO_BAND) for band in bands.tolist()]
        is_covered = block.sizes <= [band.high for band in accepted]
        is_covered |= ~np.isin(before, (_UNKNOWN, "a"))
        digits = np.minimum(np.array([band.digits for band in accepted], float), self._last_digits)
        margin = _MARGIN if self._is_same or self._part == TABLE else _MARGIN_FOR_OTHER_CASES
        # What was declined or gave no number has no digits to lose, but must not be wrong now.
        had_digits = np.isin(before, [*RIGHT, *IMPRECISE, _UNKNOWN]) & ~verdicts.failed
        is_held = had_digits | (is_noise & (before != "g") & ((before != _UNKNOWN) | (now != "g")))
        worse = (is_held & (verdicts.digits < digits - margin)) | self._turned_wrong(
            block, before, now, bands
        )
        self._note_rounding(block, before, is_noise & ~worse, bands)
        return np.where(is_covered, worse, verdicts.failed)

    def _beyond_chance(self) -> Iterator[str]:
        for index, strays in sorted(self._strays.items()):
            if len(strays) > math.ceil(self._still_noisy[index] / _NOISY_FOR_A_STRAY):
                first = min(strays.values(), key=lambda case: case.complexity)
                far = f"{_FAR:,.0f} times the tolerance in {counted(len(strays), 'case')}"
                yield f"what was right is now out by {far}, such as {named_call(first)}"
        first_spoilt = min(self._spoilt, key=lambda case: case.complexity, default=None)
        if first_spoilt and first_spoilt.size * _ABOUT_ITS_SIZE < self._few_digits_from:
            yield f"{named_call(first_spoilt)} is now grossly wrong, as rounding is not at that j"

    def _of_a_band(self, before: AcceptedBand, after: AcceptedBand) -> str | None:
        if not self._is_same:
            return _lost_share(before, after)
        now, earlier = len(after.marks), len(before.marks)
        if now < earlier or (now > earlier and self._part != TABLE):
            return f"there are {now:,} cases, not {earlier:,}"
        # A table of results may come in any order, so its marks do not stand for the same cases.
        return _more_wrong_entries(before, after) or (
            None if self._part == TABLE else _best_cases_spoilt(before, after)
        )

    def objections(self, now: AcceptedPart) -> Iterator[str]:
        """What is worse about the part as a whole."""
        yield from self._beyond_chance()
        for index, before in self._before.bands.items() if self._part != GIVEN else ():
            if index != INVALID and (
                text := self._of_a_band(before, now.bands.get(index, _NO_BAND))
            ):
                yield f"in the part {self._part}, for {span_text(before)}, {text}"


def improvements(before: dict[int, AcceptedBand], now: dict[int, AcceptedBand]) -> Iterator[str]:
    """Of the same cases."""
    pairs = [(before[index], now[index]) for index in before if index in now]
    if (mended := sum(old.failures - new.failures for old, new in pairs)) > 0:
        yield f"{counted(mended, 'failure')} fewer"
    if (more := sum(new.answered - old.answered for old, new in pairs)) > 0:
        yield f"{counted(more, 'case')} more answered"
    gains = [
        (
            new.digits - old.digits,
            f"{int(new.digits)} digits for {span_text(new)}, not {int(old.digits)}",
        )
        for old, new in pairs
        if old.digits is not None and new.digits is not None and new.digits > old.digits + _MARGIN
    ]
    if gains:
        yield max(gains)[1]
