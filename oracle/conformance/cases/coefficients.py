"""Cases for the coupling coefficients. Sizes are doubled throughout."""

import math
from collections.abc import Iterator
from itertools import product

from oracle.conformance.calls.case import Case
from oracle.conformance.cases.drawing import broken, draw, draw_m, generator, ladder
from oracle.conformance.functions import Function
from oracle.coupling.selection import is_triad

Momenta = tuple[int, ...]

# The largest n for which n! fits 32 and 64 bits and a float, (n!)^2 a double, n a signed byte, n! a
# double, n a byte, and n! a long double.
OVERFLOW_THRESHOLDS = (12, 20, 34, 98, 127, 170, 255, 1754)
# Each flag with a style for j and one for m.
STYLES = (
    ("cancellation", "large", "any"),
    ("cancellation", "any", "any"),
    ("cancellation", "large", "central"),
    ("stretched", "edge", "edge"),
    ("tail", "any", "outer"),
    ("algorithm_switch", "small", "edge"),
)


def draws_at(size: int) -> int:
    """Exact implementations are slow at large j, and faults there are seldom rare."""
    return 3 if size <= 100 else 2 if size <= 500 else 1


def _coupled(function: Function, top: int) -> Iterator[Momenta]:
    """Every way to give the j sizes up to `top` that couple."""
    positions = function.positions("j")

    def extended(known: dict[int, int]) -> Iterator[Momenta]:
        if len(known) == len(positions):
            yield tuple(known.values())
            return
        position = positions[len(known)]
        triads = [triad for triad in function.triads if max(triad) == position]
        for size in range(0, top + 1, 2 if function.whole else 1):
            tried = known | {position: size}
            if all(is_triad(*(tried[index] for index in triad)) for triad in triads):
                yield from extended(tried)

    return extended({})


def _arranged(function: Function, js: Momenta, ms: Momenta = ()) -> Momenta:
    """Put the j and m of a symbol whose m add up to 0 in the function's own places and signs."""
    known = dict(zip(function.positions("j"), js, strict=True))
    for (_, position), sign, m in zip(function.projections, function.m_signs, ms, strict=True):
        known[position] = sign * m
    return tuple(known[position] for position in function.momenta)


def _with_each_m(function: Function, js: Momenta, first: range, second: range) -> Iterator[Momenta]:
    return (_arranged(function, js, (m1, m2, -m1 - m2)) for m1, m2 in product(first, second))


def _valid_grid(function: Function, top: int) -> Iterator[Momenta]:
    largest = 8 if function.whole else 3 if len(function.triads) > 4 else 6
    for js in _coupled(function, min(top, largest)):
        if not function.m_signs:
            yield js
            continue
        spans = (range(-j, j + 1, 2) for j in js[:2])
        yield from filter(function.obeys_selection_rules, _with_each_m(function, js, *spans))


def _full_grid(function: Function) -> Iterator[Momenta]:
    """The smallest arguments in every combination, most of which break a rule."""
    step, count = 2 if function.whole else 1, len(function.positions("j"))
    if function.m_signs:
        for js in product(range(0, 2 * step, step), repeat=3):
            for ms in product(range(-step, step + 1, step), repeat=3):
                yield _arranged(function, js, ms)
    for js in product(range(0, (2 if count > 6 else 3) * step, step), repeat=count):
        span = range(-2 * step, 2 * step + 1, step)
        yield from _with_each_m(function, js, span, span) if function.m_signs else [js]


def _zeros_of_3j(top: int) -> Iterator[tuple[Momenta, Momenta]]:
    for j in range(4, top + 1):
        if 3 * (m := math.isqrt(j * (j + 2) // 3)) ** 2 == j * (j + 2) and (j - m) % 2 == 0:
            yield (j, j, 4), (m, -m, 0)  # 3 m^2 = j (j + 1)
    for n in (1, 2, 3, 5, 10, 25, 60, 150):
        yield (4 * n, 4 * n, 4 * n + 2), (0, 0, 0)  # m = 0 and an odd perimeter
        yield (2 * n + 1, 2 * n + 1, 4 * n), (1, 1, -2)  # two equal columns, likewise
        yield (6 * n, 3 * n, 9 * n - 2), (2 * n, n, -3 * n)  # two terms, with j1 m2 = j2 m1


def _zeros_of_6j() -> Iterator[Momenta]:
    """{a b c; b a 1} is proportional to a (a + 1) + b (b + 1) - c (c + 1)."""
    for a, b in product((*range(2, 13), 31, 64, 100), range(2, 200)):
        square = a * (a + 2) + b * (b + 2) + 1
        if a <= b and (root := math.isqrt(square)) ** 2 == square:
            yield a, b, root - 1, b, a, 2
    yield from ((4, 4, 4, 3, 3, 3), (10, 10, 6, 6, 6, 6))


def _accidental_zeros(function: Function, top: int) -> Iterator[Momenta]:
    if function.m_signs:
        yield from (_arranged(function, *zero) for zero in _zeros_of_3j(top))
    elif function.name == "wigner_6j":
        yield from _zeros_of_6j()
    elif function.name == "racah_w":
        yield from ((a, b, c, d, e, f) for a, b, e, d, c, f in _zeros_of_6j())
    else:  # Two equal rows, and an odd sum.
        yield from ((n, n + 2, 4) * 2 + (n // 2 * 2, n // 2 * 2, 2) for n in (2, 3, 8, 21, 50))


def _parity_patterns(function: Function, seed: int, size: int) -> Iterator[Momenta]:
    rng, found = generator(function, seed, "parity", size), {}
    for count in range(160):
        if momenta := draw(function, rng, size + count % 2):
            js = [momenta[position] for position in function.positions("j")]
            found[tuple(j % 2 for j in js), sum(js[:3]) % 4] = momenta
    return iter(found.values())


def _near_overflow(function: Function, seed: int, top: int) -> Iterator[Momenta | None]:
    """The largest factorial is that of 2j, or of a perimeter + 1, or for a 6j of four j + 1."""
    for n in (threshold + beyond for threshold in OVERFLOW_THRESHOLDS for beyond in (0, 1)):
        rng = generator(function, seed, "overflow", n)
        yield from (draw(function, rng, size, "large") for size in (n, 2 * n) if size <= top)
        third = (n - 1) // 3 * 2
        if function.m_signs:
            js = dict(
                zip(function.positions("j"), (third, third, 2 * (n - 1 - third)), strict=True)
            )
            for style in ("central", "any"):
                known = draw_m(function, rng, js, style)
                yield tuple(known[position] for position in function.momenta)
        else:
            for size in (third, third + 2, (n - 1) // 4 * 2, (n - 1) // 4 * 2 + 2):
                yield (size,) * len(function.momenta)


def _deepest_tails(function: Function, top: int) -> Iterator[Momenta]:
    """Two halves that couple to the whole, and point apart: tinier than random draws get."""
    for size in ladder(function, 12, top) if top >= 12 else ():
        half = size // 2
        for whole in (2 * half, 2 * half - 2):
            if function.m_signs:
                yield _arranged(function, (half, half, whole), (half, -half, 0))
            elif function.name == "wigner_6j":
                yield half, half, whole, half, half, 2 * half
            elif function.name == "racah_w":
                yield half, half, half, half, whole, 2 * half


def _longest_sums(function: Function, top: int) -> Iterator[Momenta]:
    """Every j as large as it may be, where terms are the most and the largest."""
    for j in (top // 2 * 2, top // 2 * 2 - 2) if top > 8 else ():
        if function.m_signs:
            yield _arranged(function, (j, j, j), (0, 2, -2))
        elif len(function.momenta) == 6:
            yield (j,) * 6


def _in_rival_orders(function: Function, seed: int, top: int) -> Iterator[Momenta]:
    rng = generator(function, seed, "order")
    for order, count in product(function.rival_orders, range(24)):
        if momenta := draw(function, rng, min(top, 4 + count % 5)):
            theirs = tuple(momenta[function.parameters.index(name)] for name in order.split(","))
            if function.is_defined(theirs):
                yield theirs


def cases(function: Function, seed: int, top: int) -> Iterator[Case]:
    def valid(flag: str, found: Iterator[Momenta | None]) -> Iterator[Case]:
        for momenta in found:
            if momenta and function.is_defined(momenta) and function.obeys_selection_rules(momenta):
                yield Case(function, momenta, flag)

    yield from valid("accidental_zero", _accidental_zeros(function, top))
    yield from valid("small_grid", _valid_grid(function, top))
    for momenta in _full_grid(function):
        is_valid = function.obeys_selection_rules(momenta)
        yield Case(function, momenta, "small_grid" if is_valid else "selection_rule")
    yield from (Case(function, m, "argument_order") for m in _in_rival_orders(function, seed, top))
    for size in (9, 40):
        if size <= top:
            yield from valid("parity", _parity_patterns(function, seed, size))
    yield from valid("overflow", _near_overflow(function, seed, top))
    yield from valid("overflow", _longest_sums(function, top))
    yield from valid("tail", _deepest_tails(function, top))
    for size in ladder(function, 4, top):
        rng = generator(function, seed, size)
        for _, (flag, j_style, m_style) in product(range(draws_at(size)), STYLES):
            if not (drawn := draw(function, rng, size, j_style, m_style)):
                continue
            yield Case(function, drawn, flag)
            if j_style in ("edge", "small") and (miss := broken(function, rng, drawn)):
                yield Case(function, miss, "selection_rule")
