"""Where a function can be trusted, and to how many digits."""

import math
from collections.abc import Callable, Iterator
from decimal import ROUND_CEILING, Context

from oracle.conformance.judging.profile import Cell, Span
from oracle.conformance.judging.regions import gathering
from oracle.conformance.search.run import Examination
from oracle.exact.half_integers import half_text
from oracle.files.display import counted
from oracle.reporting.model import Band

_GRAVITY: dict[str, Callable[[Cell], int]] = {
    "grossly wrong": lambda cell: cell.gross,
    "imprecise": lambda cell: cell.imprecise,
}
_MOST_PLACES = 2
# The range of a real argument is stated if so many answers span less than the declined cases do,
# by this much of their own span. Two samples of one range differ by less.
_ENOUGH_FOR_A_RANGE, _NOTABLY_NARROWER = 100, 0.5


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
    found: Examination, count: Callable[[Cell], int], among: Callable[[Cell], int], always: str
) -> str:
    """Such as "mostly with theta near a pole", or nothing."""
    profile = found.profile
    gathered = gathering(found.function, profile.regions, count, among, count(profile.whole))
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


def _failing(found: Examination) -> Iterator[str]:
    profile, graver = found.profile, math.inf
    answered = [cell for cell in profile.bands().values() if cell.answered]
    for name, count in _GRAVITY.items():
        if (onset := profile.onset(count)) is None:
            continue
        where = _places(found, count, lambda cell: cell.answered, "only")
        hit = [bool(count(cell)) for cell in answered]
        if where and hit[0] and sum(hit) > max(1, len(hit) / 2):
            yield f"{name} {where}, at any j"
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
    elif clean_to := profile.clean_to:
        clean = sum((cell for size, cell in profile.sizes.items() if size <= clean_to), Cell())
        if found.reach is None or clean_to <= found.reach:
            texts.append(
                f"{_digits_text(clean).partition(' (')[0]} up to j = {half_text(clean_to)}"
            )
    if invalid := sum(each.count for each in found.failures if not each.is_valid):
        texts.append(f"{invalid:,} of {profile.invalid_cases:,} invalid calls wrong")
    return "; ".join(texts)


def _narrower(kind: str, answered: Span, declined: Span, count: int) -> bool:
    beyond = max(answered[0] - declined[0], declined[1] - answered[1])
    if kind == "m":  # Its size follows from that of its j.
        return answered[0] >= 0 > declined[0] and answered[1] > 0
    if kind == "j":
        return beyond > 0
    return count >= _ENOUGH_FOR_A_RANGE and beyond > _NOTABLY_NARROWER * (answered[1] - answered[0])


def domain(found: Examination) -> str:
    """What the answered cases have, and the declined ones, that sets them apart."""
    function, profile = found.function, found.profile
    ranges: dict[str, list[str]] = {}
    for name, kind in zip(function.parameters, function.kinds, strict=True):
        answered, declined = profile.answered_spans.get(name), profile.declined_spans.get(name)
        if answered and declined and _narrower(kind, answered, declined, profile.whole.answered):
            low, high = (half_text(int(x)) if kind in "jm" else f"{x:.3g}" for x in answered)
            ranges.setdefault(f"= {low}" if low == high else f"from {low} to {high}", []).append(
                name
            )
    text = ", ".join(f"{', '.join(names)} {span}" for span, names in ranges.items())
    where = _places(found, lambda c: c.declined, lambda c: c.answered + c.declined, "all")
    where = where or f"from j = {half_text(profile.onset(lambda cell: cell.declined) or 0)}"
    rest = f"the rest, {where}, are declined"
    return f", all with {text}; {rest}" if text else f"; {rest}"
