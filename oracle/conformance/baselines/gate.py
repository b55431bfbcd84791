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

# Another order of summation, or a few ulps in each term, moves the worst digits of a band by up to
# 1.4. Other cases move them by up to 2.8.
_MARGIN, _MARGIN_FOR_OTHER_CASES = 1.8, 4.0
_LAST_DIGITS = 15.0  # More than these are a matter of luck.
# A rounding error is a millionth of its usual size in one case of a million.
_GROWTH = 3e6
_ALLOWED = {mark: _GROWTH * most for mark, most in (RIGHT | IMPRECISE).items()}
# Short of that, a few right cases stray this far past the tolerance by chance: about one for every
# 3,000 that rounding fails, so one for every 25 is allowed. None is once the rounding is mended.
_FAR, _NOISY_FOR_A_STRAY = 1e3, 25
_AT_A_NODE = 1e-3  # of its neighbours
_AT_A_POLE = 1e-9  # 1 - |cosine|, at which a polynomial in it is still its value at 1 to 8 digits
# With other cases, a band may answer this much of the share that it did, given enough of them.
_SHARE_KEPT, _ENOUGH_FOR_A_SHARE = 0.6, 100
_UNKNOWN = "?"
_NO_BAND = AcceptedBand(0, -1, None, "")


def span_text(band: AcceptedBand) -> str:
    return f"j = {' to '.join(dict.fromkeys(map(half_text, (band.low, band.high))))}"


def _may_be_exact(block: Block, k: int) -> bool:
    """At a pole, where the cosine is 1, and at a node, terms can cancel with no rounding at all."""
    function, call = block.function, block.calls[k]
    cosines = [math.cos(call[p]) for p in function.positions("polar", "tilt")]
    if any(
        1 - abs(x) < _AT_A_POLE
        for x in (*cosines, *(call[p] for p in function.positions("cosine")))
    ):
        return True
    size = float(block.verdicts.size[k]) / _AT_A_NODE
    return size < function.typical(call) and size < size_of_neighbours(function, call)


class Gate:
    """One part of a check against its function's baseline. `is_same` if it has the same cases."""

    stale = ()

    def __init__(self, accepted: AcceptedFunction, part: str, is_same: bool) -> None:
        parts = accepted.parts
        searched = [each for name, each in parts.items() if name != GIVEN]
        self._part, self._before = part, parts.get(part, AcceptedPart())
        self._is_same = is_same
        self._bands = bands_together(searched or (parts.values() if part == GIVEN else ()))
        self._has = {index: set(band.marks) for index, band in self._bands.items()}
        self._listed = {k: v for each in parts.values() for k, v in each.listed.items()}
        unlisted = bands_together(each for each in searched if not each.listed)
        self._has_unlisted = {index: set(band.marks) for index, band in unlisted.items()}
        self._seen: Counter[int] = Counter()
        self._still_noisy: Counter[int] = Counter()
        # By band, and by their true size, since calls with the same one are as lucky as each other.
        self._strays: dict[int, dict[float, Case]] = {}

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
        has = self._has.get(band, set())
        if before == DECLINED or (now == DECLINED and band == INVALID):
            return now != DECLINED
        if now in ("g", "s") and "g" in has and band != INVALID and _may_be_exact(block, k):
            return False
        if before == _UNKNOWN:
            is_noise = now in NOISY and not has.isdisjoint(IMPRECISE)
            usual = has if now == DECLINED else self._has_unlisted.get(band, set())
            return now not in (*IMPRECISE, *usual) and not is_noise
        if before in GROSS:  # It was of no use, so it may fail as others of its band did.
            return now in GROSS and now not in (before, *has)
        if now in NOISY and band != INVALID:  # Whether it is noise is told by its size.
            return before in RIGHT and block.kind(k) in ("wrong_sign", "false_zero")
        return True

    def _exceeds(self, block: Block, chosen: Flags, allowed: float, is_noisy: Flags) -> Flags:
        """Which of the chosen answers are out by more than so many times the tolerance."""
        is_over: Flags = chosen & block.verdicts.failed & (nearness_of(block) > allowed)
        if places := np.flatnonzero(is_over).tolist():
            # The allowances for nodes and inputs are worked out only where they could matter.
            is_over[places] = block.under(block.tolerance.times(allowed), places).verdicts.failed
        for k in np.flatnonzero(is_over & is_noisy).tolist():
            is_over[k] = not _may_be_exact(block, k)
        return is_over

    def _has_grown(self, block: Block, before: Any, bands: Any) -> Flags:
        """Whether each error is far more than its own case had. Strays are kept for the end."""
        is_noisy = np.array([not NOISY.isdisjoint(self._has.get(b, ())) for b in bands.tolist()])
        before = np.where((before == _UNKNOWN) & ~is_noisy, "b", before)
        grown = np.any(
            [self._exceeds(block, before == m, _ALLOWED[m], is_noisy) for m in _ALLOWED], 0
        )
        self._still_noisy.update(
            bands[np.isin(before, list(NOISY)) & block.verdicts.failed].tolist()
        )
        was_right = np.isin(before, list(RIGHT)) & ~grown
        for k in np.flatnonzero(self._exceeds(block, was_right, _FAR, is_noisy)).tolist():
            self._strays.setdefault(int(bands[k]), {})[block.verdicts.size[k]] = block.case(k)
        return np.asarray(grown)

    def regressions(self, block: Block) -> Flags:
        verdicts, now, bands = block.verdicts, marks_of(block), bands_of(block)
        before = self._earlier_marks(block, bands, now)
        accepted = [self._bands.get(band, _NO_BAND) for band in bands.tolist()]
        is_covered = block.sizes <= [band.high for band in accepted]
        is_covered |= ~np.isin(before, (_UNKNOWN, "a"))
        digits = np.array([band.digits for band in accepted], float)
        margin = _MARGIN if self._is_same or self._part == TABLE else _MARGIN_FOR_OTHER_CASES
        has_lost = verdicts.digits < np.minimum(digits, _LAST_DIGITS) - margin
        # What was declined or raised before has no digits to lose, and may be as it likes if right.
        had_digits = np.isin(before, [*RIGHT, *NOISY, _UNKNOWN]) & is_covered
        worse: Flags = has_lost & (had_digits & ~verdicts.failed | np.isin(now, list(NOISY)))
        worse |= verdicts.failed & ~is_covered | self._has_grown(block, before, bands)
        is_open = (verdicts.failed | block.is_declined) & is_covered & ~worse
        for k in np.flatnonzero(is_open).tolist():
            worse[k] = self._is_new_kind(block, k, str(before[k]), str(now[k]), int(bands[k]))
        return worse

    def objections(self, now: AcceptedPart) -> Iterator[str]:
        """What is worse about the part as a whole."""
        for index, strays in sorted(self._strays.items()):
            if len(strays) > math.ceil(self._still_noisy[index] / _NOISY_FOR_A_STRAY):
                first = min(strays.values(), key=lambda case: case.complexity)
                span, cases = (
                    span_text(self._bands.get(index, _NO_BAND)),
                    counted(len(strays), "case"),
                )
                yield (
                    f"for {span}, what was right is now out by {_FAR:,.0f} times the tolerance "
                    f"in {cases}, such as {named_call(first)}"
                )
        for index, before in self._before.bands.items():
            after = now.bands.get(index, _NO_BAND)
            if index == INVALID or self._part == GIVEN:
                continue
            if self._is_same and len(after.marks) != len(before.marks):
                if len(after.marks) < len(before.marks) or self._part != TABLE:
                    counts = f"{len(after.marks):,}, not {len(before.marks):,}"
                    yield f"for {span_text(before)}, the {self._part} cases number {counts}"
            elif not self._is_same and after.high == before.high:
                shares = [band.answered / len(band.marks) for band in (after, before)]
                if len(after.marks) >= _ENOUGH_FOR_A_SHARE and shares[0] < _SHARE_KEPT * shares[1]:
                    yield "for {}, it answers {:.0%} of the cases, not {:.0%}".format(
                        span_text(before), *shares
                    )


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
