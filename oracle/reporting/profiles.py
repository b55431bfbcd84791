"""Profiles as small tables, for every format that does not draw them."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby

from oracle.exact.half_integers import half_text
from oracle.reporting.model import Band, Table

# The j at which the columns of a comparison end. No band reaches across one of these.
_COMMON_ENDS = (2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, math.inf)
_MOST_COLUMNS = 12  # More would not fit a terminal.


def joined(bands: Iterable[Band]) -> Band:
    bands = list(bands)

    def fewest(figures: Iterable[float | None]) -> float | None:
        return min((each for each in figures if each is not None), default=None)

    counts = map(
        sum, zip(*((b.right, b.imprecise, b.gross, b.declined) for b in bands), strict=True)
    )
    digits = fewest(b.digits for b in bands), fewest(b.tail_digits for b in bands)
    return Band(bands[0].from_j, bands[-1].to_j, *digits, *counts)


def digits_text(band: Band) -> str:
    return "-" if band.digits is None else str(int(band.digits))


def _j_text(j: float) -> str:
    return half_text(round(2 * j))


def span_text(band: Band) -> str:
    return "-".join(dict.fromkeys(map(_j_text, (band.from_j, band.to_j))))


def _share_text(count: int, among: int) -> str:
    if not count or count == among:
        return "all" if count else "-"
    share = 100 * count / among
    return "<1%" if share < 1 else f"{min(round(share), 99)}%"


def table(profile: Sequence[Band]) -> Table:
    """A column for each band, or for each run of bands that read alike."""
    bands = list(profile[:1])
    for band in profile[1:]:
        alike = (digits_text(band), band.state) == (digits_text(bands[-1]), bands[-1].state)
        is_a_gap = len(bands) > 1 and not bands[-1].answered
        bands.append(joined([bands.pop(), band]) if alike or is_a_gap else band)
    if len(bands) > _MOST_COLUMNS:
        bands = [joined(alike) for _, alike in groupby(bands, lambda b: b.state)]
    shares = {
        "grossly wrong": [(b.gross, b.answered) for b in bands],
        "imprecise": [(b.imprecise, b.answered) for b in bands],
        "declined": [(b.declined, b.answered + b.declined) for b in bands],
    }
    rows = [
        (name, *(_share_text(*share) for share in each))
        for name, each in shares.items()
        if any(count for count, _ in each)
    ]
    header = ("j", span_text(bands[0]), *(f"to {_j_text(b.to_j)}" for b in bands[1:]))
    return Table("", header, (("digits", *map(digits_text, bands)), *rows))


def side_by_side(function: str, profiles: Mapping[str, Sequence[Band]]) -> Table:
    """The digits of each implementation, in the same columns."""

    def end_of(band: Band) -> float:
        return next(end for end in _COMMON_ENDS if band.to_j <= end)

    def cell(profile: Sequence[Band], end: float) -> str:
        if not (own := [band for band in profile if end_of(band) == end and band.answered]):
            return "-"
        band = joined(own)
        words = {"gross": "wrong", "imprecise": f"{digits_text(band)} imprecise"}
        text = words.get(band.state, digits_text(band))
        return text if band.to_j == tops[end] else f"{text} (to {_j_text(band.to_j)})"

    every = sorted(
        (b for each in profiles.values() for b in each if b.answered), key=lambda b: b.to_j
    )
    tops = {end_of(band): band.to_j for band in every}
    header = (function, *(f"to j = {_j_text(top)}" for top in tops.values()))
    rows = ((name, *(cell(profile, end) for end in tops)) for name, profile in profiles.items())
    return Table("", header, tuple(rows))
