"""Where a function can be trusted, and to how many digits."""

import math
from collections.abc import Callable, Iterator
from decimal import ROUND_CEILING, Context

from oracle.conformance.judging.block import band_of
from oracle.conformance.judging.profile import Cell, total
from oracle.conformance.judging.regions import gathering, never
from oracle.conformance.search.findings import Examination
from oracle.exact.half_integers import half_text
from oracle.files.display import counted
from oracle.reporting.model import Band

_GRAVITY: dict[str, Callable[[Cell], int]] = {
    "grossly wrong": lambda cell: cell.gross,
    "imprecise": lambda cell: cell.imprecise,
}
_MOST_PLACES = 2
_AT_ANY_SIZE = "at small j and at large"


def _tenths(digits: float | None) -> float | None:
    return None if digits is None else math.floor(10 * digits) / 10


def bands(found: Examination) -> tuple[Band, ...]:
    """They also part where each sort of failure begins, and where the answers end."""
    profile, largest = found.profile, found.profile.largest
    ends = (size + 1 for size in (largest, found.reach) if size is not None)
    cells = profile.bands([*map(profile.onset, _GRAVITY.values()), *ends])
    return tuple(
        Band(
            *(low / 2, high / 2, _tenths(cell.digits), _tenths(cell.tail_digits)),
            *(cell.right, cell.imprecise, cell.gross, cell.declined),
        )
        for (low, high), cell in cells.items()
        # Past the reach of the search, a few right answers show nothing.
        if cell.failures or found.reach is None or high <= found.reach
    )


def _places(
    found: Examination,
    count: Callable[[Cell], int],
    among: Callable[[Cell], int],
    always: str,
    top: int | None = None,
) -> str:
    """Such as "mostly with theta near a pole", or nothing. `top` is the end of a band."""
    profile, last = found.profile, math.inf if top is None else band_of(top)
    cells = {band: own for band, own in profile.regions.items() if band <= last}
    cases = sum(count(cell) for size, cell in profile.sizes.items() if band_of(size) <= last)
    gathered = gathering(found.function, cells, count, among, cases)
    if not (gathered := gathered[:_MOST_PLACES]):
        return ""
    how = always if all(share == 1 for _, share in gathered) else "mostly"
    return f"{how} with {' and '.join(phrase for phrase, _ in gathered)}"


def _digits_text(cell: Cell) -> str:
    if cell.grade == "correctly_rounded":
        return "correctly rounded"
    text = "right" if cell.digits is None else f"right to {counted(int(cell.digits), 'digit')}"
    if cell.grade == "within_ulps":
        return f"{text} (within {counted(max(1, math.ceil(cell.max_ulp or 0)), 'ulp')})"
    return text


def tails(cell: Cell) -> str | None:
    """The second figure: whether tiny values keep their relative accuracy."""
    if cell.lost_below is not None:
        below = float(Context(1, ROUND_CEILING).create_decimal(cell.lost_below))
        return f"values below {below:g} may have no correct digit, or the wrong sign"
    if cell.tail_digits is not None:
        return f"tiny values keep {counted(int(cell.tail_digits), 'digit')} of their own"
    return None


def _places_at_first(found: Examination, count: Callable[[Cell], int]) -> str:
    """A second fault at large j must not hide where the one at small j lies."""
    # In the first band alone, a single j could pass for a place, such as whole j.
    for (_, top), band in reversed(list(found.profile.bands().items())[1:-1]):
        if count(band) and (where := _places(found, count, lambda c: c.answered, "only", top)):
            return f"up to j = {half_text(top)} {where}"
    return ""


def _failing(found: Examination) -> Iterator[str]:
    profile, graver = found.profile, math.inf
    answered = [cell for cell in profile.bands().values() if cell.answered]
    for name, count in _GRAVITY.items():
        if (onset := profile.onset(count)) is None:
            continue
        where = _places(found, count, lambda cell: cell.answered, "only")
        is_at_any_size = count(answered[0]) and any(map(count, answered[1:][-2:]))
        if is_at_any_size and where:
            yield f"{name} {where}, {_AT_ANY_SIZE}"
        elif is_at_any_size and (at_first := _places_at_first(found, count)):
            yield f"{name} {_AT_ANY_SIZE}, {at_first}"
        elif where or onset < graver:
            yield ", ".join(filter(None, [f"{name} from j = {half_text(onset)}", where]))
        graver = onset


def headline(found: Examination) -> str:
    """The gravest first."""
    profile, texts = found.profile, list(_failing(found))
    if not texts and profile.whole.answered:
        texts = [_digits_text(whole := profile.whole)]
        if whole.lost_below and (text := tails(whole)):
            texts.append(text)
    elif (clean_to := profile.clean_to) and not any(_AT_ANY_SIZE in text for text in texts):
        clean = total(cell for size, cell in profile.sizes.items() if size <= clean_to)
        if found.reach is None or clean_to <= found.reach:
            digits = _digits_text(clean).partition(" (")[0]
            texts.append(f"{digits} up to j = {half_text(clean_to)}")
    if invalid := sum(each.count for each in found.failures if not each.is_valid):
        texts.append(f"{invalid:,} of {profile.invalid_cases:,} invalid calls wrong")
    return "; ".join(texts)


def domain(found: Examination) -> str:
    """What sets the answered cases apart from the declined ones."""
    profile = found.profile
    ranges: dict[str, list[str]] = {}
    for name, (low, high) in profile.answered_spans.items():
        first, last = profile.declined_spans.get(name, (low, high))
        if first < low or last > high:
            span = (
                f"= {half_text(low)}"
                if low == high
                else f"from {half_text(low)} to {half_text(high)}"
            )
            ranges.setdefault(span, []).append(name)
    spans = ", ".join(f"{', '.join(names)} {span}" for span, names in ranges.items())
    answered = {
        k: band for k, band in profile.regions.items() if any(c.answered for c in band.values())
    }
    shunned = never(found.function, answered, lambda c: c.answered, lambda c: c.declined)
    said = {"all": spans, "none": ", or ".join(shunned[:_MOST_PLACES])}
    if text := "".join(f", {which} with {what}" for which, what in said.items() if what):
        return f"{text}; the rest are declined"
    where = _places(found, lambda c: c.declined, lambda c: c.answered + c.declined, "all")
    where = where or f"from j = {half_text(profile.onset(lambda cell: cell.declined) or 0)}"
    return f"; the rest, {where}, are declined"
