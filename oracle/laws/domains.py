"""Every argument that keeps the selection rules, up to a small j, for `prove` to go through."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import product

from oracle.exact.half_integers import doubled_spin, halved
from oracle.laws.law import Domain

_Doubled = Iterator[tuple[int, ...]]


def _is_triad(a: int, b: int, c: int) -> bool:
    return abs(a - b) <= c <= a + b and (a + b + c) % 2 == 0


def _triads(top: int) -> list[tuple[int, ...]]:
    return [triad for triad in product(range(top + 1), repeat=3) if _is_triad(*triad)]


def _lower_rows(top: int, a: int, b: int, c: int) -> list[tuple[int, ...]]:
    rows = ((d, e, f) for d, e, f in product(range(top + 1), repeat=3) if _is_triad(d, e, c))
    return [(d, e, f) for d, e, f in rows if _is_triad(a, e, f) and _is_triad(d, b, f)]


def three_j(top: int) -> _Doubled:
    for a, b, c in _triads(top):
        for x, y in product(range(-a, a + 1, 2), range(-b, b + 1, 2)):
            if abs(x + y) <= c:
                yield a, b, c, x, y, -x - y


def clebsch_gordan(top: int) -> _Doubled:
    return ((a, x, b, y, c, -z) for a, b, c, x, y, z in three_j(top))


def gaunt(top: int) -> _Doubled:
    whole = (each for each in three_j(top) if not any(twice % 2 for twice in each))
    return (each for each in whole if sum(each[:3]) % 4 == 0)


def six_j(top: int) -> _Doubled:
    return (upper + lower for upper in _triads(top) for lower in _lower_rows(top, *upper))


def six_j_pairs(top: int) -> _Doubled:
    for upper in _triads(top):
        yield from (upper + a + b for a, b in product(_lower_rows(top, *upper), repeat=2))


def nine_j(top: int) -> _Doubled:
    for rows in product(_triads(top), repeat=3):
        if all(map(_is_triad, *rows)):
            yield sum(rows, ())


def tensors(top: int) -> _Doubled:
    """(J, j, m) of each tensor operator."""
    ranks = ((spin, j) for spin in range(1, top + 1) for j in range(0, 2 * spin + 1, 2))
    return ((spin, j, m) for spin, j in ranks for m in range(-j, j + 1, 2))


def up_to(max_j: int | str, doubled: Callable[[int], _Doubled], name: str = "j") -> Domain:
    """The domain of one of the functions above, which take and give twice each value."""

    def tuples() -> Iterable[tuple[int | Fraction, ...]]:
        return (tuple(map(halved, each)) for each in doubled(doubled_spin(max_j, "max_j")))

    return Domain(
        f"All arguments that keep the selection rules, with no {name} above {max_j}.", tuples
    )
