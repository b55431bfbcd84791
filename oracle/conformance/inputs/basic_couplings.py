"""The basic cases of the coupling coefficients. Stored baselines name them, so none may change."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import TYPE_CHECKING

from oracle.conformance.calls.case import Case
from oracle.conformance.calls.space import generator
from oracle.conformance.inputs.basic_momenta import broken, draw, draw_m, ladder
from oracle.coupling.selection import is_triad

if TYPE_CHECKING:
    from oracle.conformance.inputs.couplings import CouplingFunction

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


def _coupled(function: CouplingFunction, top: int) -> Iterator[Momenta]:
    """Every way to give the j sizes up to `top` that couple."""
    positions = function.positions("j")

    def extended(known: dict[int, int]) -> Iterator[Momenta]:
        if len(known) == len(positions):
            yield tuple(known.values())
            return
        position = positions[len(known)]
        triads = [triad for triad in function.triads if max(triad) == position]
        for size in range(0, top + 1, function.size_step):
            tried = known | {position: size}
            if all(is_triad(*(tried[index] for index in triad)) for triad in triads):
                yield from extended(tried)

    return extended({})


def arranged(function: CouplingFunction, js: Momenta, ms: Momenta = ()) -> Momenta:
    """Put the j and m of a symbol whose m add up to 0 in the function's own places and signs."""
    known = dict(zip(function.positions("j"), js, strict=True))
    for (_, position), sign, m in zip(function.projections, function.m_signs, ms, strict=True):
        known[position] = sign * m
    return tuple(known[position] for position in function.momenta)


def _with_each_m(
    function: CouplingFunction, js: Momenta, first: range, second: range
) -> Iterator[Momenta]:
    return (arranged(function, js, (m1, m2, -m1 - m2)) for m1, m2 in product(first, second))


def _valid_grid(function: CouplingFunction, top: int) -> Iterator[Momenta]:
    for js in _coupled(function, min(top, function.grid_top)):
        if not function.m_signs:
            yield js
            continue
        spans = (range(-j, j + 1, 2) for j in js[:2])
        yield from filter(function.obeys_selection_rules, _with_each_m(function, js, *spans))


def _full_grid(function: CouplingFunction) -> Iterator[Momenta]:
    """The smallest arguments in every combination, most of which break a rule."""
    step, count = function.size_step, len(function.positions("j"))
    if function.m_signs:
        for js in product(range(0, 2 * step, step), repeat=3):
            for ms in product(range(-step, step + 1, step), repeat=3):
                yield arranged(function, js, ms)
    for js in product(range(0, (2 if count > 6 else 3) * step, step), repeat=count):
        span = range(-2 * step, 2 * step + 1, step)
        yield from _with_each_m(function, js, span, span) if function.m_signs else [js]


def _parity_patterns(function: CouplingFunction, seed: int, size: int) -> Iterator[Momenta]:
    rng, found = generator(function.name, seed, "parity", size), {}
    for count in range(160):
        if momenta := draw(function, rng, size + count % 2):
            js = [momenta[position] for position in function.positions("j")]
            found[tuple(j % 2 for j in js), sum(js[:3]) % 4] = momenta
    return iter(found.values())


def _near_overflow(function: CouplingFunction, seed: int, top: int) -> Iterator[Momenta | None]:
    """The largest factorial is that of 2j, or of a perimeter + 1, or for a 6j of four j + 1."""
    for n in (threshold + beyond for threshold in OVERFLOW_THRESHOLDS for beyond in (0, 1)):
        rng = generator(function.name, seed, "overflow", n)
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


def _deepest_tails(function: CouplingFunction, top: int) -> Iterator[Momenta | None]:
    for size in ladder(function, 12, top) if top >= 12 else ():
        half = size // 2
        yield from (function.deepest_tail(half, whole) for whole in (2 * half, 2 * half - 2))


def _longest_sums(function: CouplingFunction, top: int) -> Iterator[Momenta | None]:
    return map(function.longest_sum, (top // 2 * 2, top // 2 * 2 - 2) if top > 8 else ())


def _in_rival_orders(function: CouplingFunction, seed: int, top: int) -> Iterator[Momenta]:
    rng = generator(function.name, seed, "order")
    for order, count in product(function.rival_orders, range(24)):
        if momenta := draw(function, rng, min(top, 4 + count % 5)):
            theirs = tuple(momenta[function.parameters.index(name)] for name in order.split(","))
            if not function.objection(theirs):
                yield theirs


def cases(function: CouplingFunction, seed: int, top: int) -> Iterator[Case]:
    def valid(flag: str, found: Iterator[Momenta | None]) -> Iterator[Case]:
        for momenta in found:
            if momenta and function.accepts(momenta):
                yield Case(function, momenta, flag)

    yield from valid("accidental_zero", function.accidental_zeros(top))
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
        rng = generator(function.name, seed, size)
        for _, (flag, j_style, m_style) in product(range(draws_at(size)), STYLES):
            if not (drawn := draw(function, rng, size, j_style, m_style)):
                continue
            yield Case(function, drawn, flag)
            if j_style in ("edge", "small") and (miss := broken(function, rng, drawn)):
                yield Case(function, miss, "selection_rule")
