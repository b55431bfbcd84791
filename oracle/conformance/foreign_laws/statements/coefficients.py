"""Coupling and recoupling coefficients. Only arguments that keep the selection rules are sent."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from math import sqrt
from typing import Any

import numpy as np
from hypothesis import strategies as st

from oracle.conformance.foreign_laws.law import law
from oracle.conformance.foreign_laws.statement import Array, Close
from oracle.conformance.foreign_laws.subject import Subject, measured
from oracle.exact.half_integers import halved
from oracle.laws import coefficients_strategies as draw
from oracle.laws.statements.coefficients import Half, sign, span

GROUP = "Coupling coefficients"
_COUPLING = ("clebsch_gordan", "wigner_3j")
_RECOUPLING = ("wigner_6j", "racah_w")
_HALF = Fraction(1, 2)
_STEPS = st.integers(1, 6)

Symbols = Iterable[Sequence[Half]]


def _coupled(*pairs: tuple[Half, Half]) -> list[Half]:
    """Each j that forms a triad with every one of the pairs."""
    return span(max(max(a - b, b - a) for a, b in pairs), min(a + b for a, b in pairs))


def _triads(top: Half) -> list[tuple[Half, Half, Half]]:
    spins = [halved(twice) for twice in range(int(2 * top) + 1)]
    return [(a, b, c) for a in spins for b in spins for c in _coupled((a, b)) if c <= top]


def _every_3j(top: Half) -> list[tuple[Half, ...]]:
    return [
        (a, b, c, x, y, -x - y)
        for a, b, c in sorted(_triads(top), key=sum)
        for x in span(-a, a)
        for y in span(max(-b, -c - x), min(b, c - x))
    ]


def _every_6j(top: Half) -> list[tuple[Half, ...]]:
    symbols = (
        (a, b, c, d, e, f)
        for a, b, c in _triads(top)
        for d, e, same in _triads(top)
        if same == c
        for f in _coupled((a, e), (b, d))
        if f <= top
    )
    return sorted(symbols, key=sum)


def _times(values: Array, factors: Sequence[float]) -> Array:
    product: Array = values * np.array(factors)
    return product


def _top_sign(f: Subject, j1: Half, j2: Half, j: Half) -> int:
    """That of a coefficient which Condon and Shortley make positive."""
    return -1 if f.number(j1, j1, j2, j - j1, j, j).real < 0 else 1


@measured
def _whole_signs(f: Subject) -> tuple[int, int]:
    overall = _top_sign(f, 0, 0, 0)
    step = overall * _top_sign(f, 1, 1, 1)
    phase = "-" * (overall < 0) + ("(-1)^(j1+j2-j)" if step < 0 else "1")
    f.constants["sign beside Condon and Shortley's"] = phase
    return overall, step


@measured
def _half_odd_signs(f: Subject) -> tuple[int, int]:
    overall = _whole_signs(f)[0]
    first, second = overall * _top_sign(f, _HALF, 0, _HALF), overall * _top_sign(f, 0, _HALF, _HALF)
    if min(first, second) < 0:
        f.constants["further signs for half-odd j1 and j2"] = f"{first}, {second}"
    return first, second


def _phase_convention(f: Subject, j1: Half, j2: Half, j: Half) -> int:
    """Each coupled multiplet may have a sign of its own, if that follows one rule for all j."""
    overall, step = _whole_signs(f)
    phase = overall * (step if (j1 + j2 - j) % 2 else 1)
    for index, spin in enumerate((j1, j2)):
        phase *= _half_odd_signs(f)[index] if spin % 1 else 1
    return phase


def three_j(f: Subject, symbols: Symbols) -> Array:
    """From whichever of the two functions the subject is."""
    if f.role == "wigner_3j":
        return f.numbers(symbols)
    listed = list(symbols)
    factors = [
        _phase_convention(f, a, b, c) * sign(a - b - z) / sqrt(2 * c + 1)
        for a, b, c, _, _, z in listed
    ]
    return _times(f.numbers((a, x, b, y, c, -z) for a, b, c, x, y, z in listed), factors)


def _clebsch_gordan(f: Subject, coefficients: Symbols) -> Array:
    if f.role == "clebsch_gordan":
        return f.numbers(coefficients)
    listed = list(coefficients)
    factors = [sign(j1 - j2 + m) * sqrt(2 * j + 1) for j1, _, j2, _, j, m in listed]
    symbols = ((j1, j2, j, m1, m2, -m) for j1, m1, j2, m2, j, m in listed)
    return _times(f.numbers(symbols), factors)


def _six_j(f: Subject, symbols: Symbols) -> Array:
    if f.role == "wigner_6j":
        return f.numbers(symbols)
    listed = list(symbols)
    signs = [sign(a + b + d + e) for a, b, _, d, e, _ in listed]
    return _times(f.numbers((a, b, e, d, c, g) for a, b, c, d, e, g in listed), signs)


def orthonormal(
    name: str, vector: Callable[[Any], Array], labels: Sequence[Any], label: Any, step: int
) -> Iterator[Close]:
    """The vector of a label has length 1, and is orthogonal to the one `step` labels further."""
    values, other = vector(label), labels[(labels.index(label) + step) % len(labels)]
    yield Close(f"the sum of squares over {name} = 1", values @ values, 1)
    if other != label:
        shown = ", ".join(map(str, other)) if isinstance(other, tuple) else other
        claim = f"the sum over {name} of products with those for {shown} = 0"
        yield Close(claim, values @ vector(other), 0)


def _all_equal(values: Array, signs: Sequence[int], changes: Sequence[str]) -> Iterator[Close]:
    for value, phase, change in zip(values[1:], signs, changes, strict=True):
        yield Close(f"symmetry under {change}", values[0], phase * value)


@law(
    of=_COUPLING,
    given=lambda top: (draw.clebsch_gordan_arguments(top), _STEPS),
    every=lambda top: ((a, x, b, y, c, -z, 1) for a, b, c, x, y, z in _every_3j(top)),
)
def cg_orthogonality(
    f: Subject, j1: Half, m1: Half, j2: Half, m2: Half, j: Half, m: Half, step: int
) -> Iterator[Close]:
    orders = span(max(-j1, m - j2), min(j1, m + j2))
    totals = [n for n in _coupled((j1, j2)) if -n <= m <= n]

    def column(n: Half) -> Array:
        return _clebsch_gordan(f, ((j1, k, j2, m - k, n, m) for k in orders))

    def row(k: Half) -> Array:
        return _clebsch_gordan(f, ((j1, k, j2, m - k, n, m) for n in totals))

    yield from orthonormal("m1", column, totals, j, step)
    yield from orthonormal("j", row, orders, m1, step)


@law(
    "Clebsch-Gordan coefficients obey the ladder recurrence",
    r"J_+ = J_{1+} + J_{2+}",
    of=_COUPLING,
    given=lambda top: (draw.clebsch_gordan_arguments(top),),
)
def cg_recurrence(f: Subject, j1: Half, m1: Half, j2: Half, m2: Half, j: Half, m: Half) -> Close:
    def term(spin: Half, top: Half, *call: Half) -> complex:
        weight = sqrt((spin + top) * (spin - top + 1))
        return weight * complex(_clebsch_gordan(f, [call])[0]) if weight and m > -j else 0

    return Close(
        "<m1 m2| J+ |j m-1> = <m1 m2| J1+ + J2+ |j m-1>",
        term(j, m, j1, m1, j2, m2, j, m),
        term(j1, m1, j1, m1 - 1, j2, m2, j, m - 1) + term(j2, m2, j1, m1, j2, m2 - 1, j, m - 1),
        float(j + 1),
    )


@law(of=_COUPLING, given=lambda top: (draw.wigner_3j_arguments(top),), every=_every_3j)
def three_j_symmetries(
    f: Subject, a: Half, b: Half, c: Half, x: Half, y: Half, z: Half
) -> Iterator[Close]:
    mean, gap, half = Fraction(b + c, 2), Fraction(b - c, 2), Fraction(x, 2)
    regge = (a, mean - half, mean + half, c - b, gap - half - z, gap + half + z)
    images = [(b, c, a, y, z, x), (b, a, c, y, x, z), (a, b, c, -x, -y, -z), regge]
    changes = "a cyclic shift", "a swap of columns", "reversing each m", "Regge's transposition"
    values, phase = three_j(f, [(a, b, c, x, y, z), *images]), sign(a + b + c)
    return _all_equal(values, (1, phase, phase, 1), changes)


@law(
    "The 3j symbol is a Clebsch-Gordan coefficient",
    r"\begin{pmatrix} a & b & c \\ x & y & z \end{pmatrix}"
    r" = \frac{(-1)^{a-b-z}}{\sqrt{2c+1}} \langle a \, x \, b \, y | c \; {-z} \rangle",
    of="wigner_3j",
    needs="clebsch_gordan",
    given=lambda top: (draw.wigner_3j_arguments(top),),
)
def three_j_from_cg(f: Subject, a: Half, b: Half, c: Half, x: Half, y: Half, z: Half) -> Close:
    symbol, other = [(a, b, c, x, y, z)], f.beside(Subject, "clebsch_gordan")
    claim = "wigner_3j = the multiple of clebsch_gordan"
    return Close(claim, three_j(f, symbol), three_j(other, symbol))


@law(of=_RECOUPLING, given=lambda top: (draw.wigner_6j_arguments(top),), every=_every_6j)
def six_j_symmetries(
    w: Subject, a: Half, b: Half, c: Half, d: Half, e: Half, f: Half
) -> Iterator[Close]:
    s = Fraction(b + c + e + f, 2)
    regge = (a, s - b, s - c, d, s - e, s - f)
    images = [(b, a, c, e, d, f), (b, c, a, e, f, d), (d, e, c, a, b, f), regge]
    changes = "a swap of columns", "a cyclic shift", "inverting two columns", "Regge's map"
    return _all_equal(_six_j(w, [(a, b, c, d, e, f), *images]), (1,) * 4, changes)


@law(
    of=_RECOUPLING,
    given=lambda top: (draw.wigner_6j_arguments(top), _STEPS),
    every=lambda top: ((*symbol, 1) for symbol in _every_6j(top)),
)
def six_j_orthogonality(
    w: Subject, a: Half, b: Half, c: Half, d: Half, e: Half, f: Half, step: int
) -> Iterator[Close]:
    inner = _coupled((a, b), (d, e))

    def column(g: Half) -> Array:
        weights = [sqrt((2 * x + 1) * (2 * g + 1)) for x in inner]
        return _times(_six_j(w, ((a, b, x, d, e, g) for x in inner)), weights)

    return orthonormal("c", column, _coupled((a, e), (b, d)), f, step)


@law(of=_RECOUPLING, given=lambda top: (draw.wigner_6j_pairs(top),), max_j=8)
def biedenharn_elliott(
    w: Subject, p: Half, q: Half, r: Half, e: Half, a: Half, d: Half, f: Half, b: Half, c: Half
) -> Close:
    total = sum(
        sign(a + b + c + d + e + f + p + q + r + x)
        * int(2 * x + 1)
        * _six_j(w, [(a, b, x, c, d, p), (c, d, x, e, f, q), (e, f, x, b, a, r)]).prod()
        for x in _coupled((a, b), (c, d), (e, f))
    )
    pair = _six_j(w, [(p, q, r, e, a, d), (p, q, r, f, b, c)]).prod()
    return Close("{p q r; e a d} {p q r; f b c} = the sum over three 6j symbols", pair, total)


@law(
    "The 6j symbol recouples 3j symbols",
    r"(3j) \begin{Bmatrix} a & b & c \\ d & e & f \end{Bmatrix} = \sum_m \pm (3j)(3j)(3j)",
    of=_RECOUPLING,
    needs="wigner_3j",
    given=lambda top: (draw.wigner_6j_arguments(top),),
    max_j=6,
)
def six_j_from_three_j(w: Subject, a: Half, b: Half, c: Half, d: Half, e: Half, f: Half) -> Close:
    symbol, total = w.beside(Subject, "wigner_3j"), 0j
    for n in span(-f, f):
        if -d <= (k := n + c - a) <= d and -e <= (m := n - a) <= e:
            factors = [(a, e, f, a, m, -n), (d, b, f, -k, c - a, n), (d, e, c, k, -m, -c)]
            total += sign(d + e + f + k + m + n) * three_j(symbol, factors).prod()
    product = three_j(symbol, [(a, b, c, a, c - a, -c)]) * _six_j(w, [(a, b, c, d, e, f)])
    return Close("(a b c; a c-a -c) {a b c; d e f} = the sum over three 3j symbols", product, total)


@law(
    "The 9j symbol has its 72 symmetries",
    r"\{9j\} = \{9j\}^T = (-1)^{a + \ldots + i} \, \{9j\}_{\mathrm{two\ rows\ swapped}}",
    of="wigner_9j",
    given=lambda top: (draw.wigner_9j_arguments(top),),
    max_j=4,
)
def nine_j_symmetries(
    w: Subject, a: Half, b: Half, c: Half, d: Half, e: Half, f: Half, g: Half, h: Half, i: Half
) -> Iterator[Close]:
    rows = (a, b, c, d, e, f, g, h, i)
    images = [(a, d, g, b, e, h, c, f, i), (d, e, f, a, b, c, g, h, i), rows[3:] + rows[:3]]
    changes = "transposition", "a swap of rows", "a cyclic shift of rows"
    return _all_equal(w.numbers([rows, *images]), (1, sign(sum(rows)), 1), changes)


@law(
    "9j symbols are orthonormal",
    r"\sum_{c, f} (2c+1)(2f+1)(2g+1)(2h+1) \{9j\}_{gh} \{9j\}_{g'h'} = \delta_{gg'} \delta_{hh'}",
    of="wigner_9j",
    given=lambda top: (draw.wigner_9j_arguments(top), _STEPS),
    max_j=3,
    effort=8,
)
def nine_j_orthogonality(
    w: Subject,
    a: Half,
    b: Half,
    c: Half,
    d: Half,
    e: Half,
    f: Half,
    g: Half,
    h: Half,
    i: Half,
    step: int,
) -> Iterator[Close]:
    def pairs(first: tuple[Half, Half], second: tuple[Half, Half]) -> list[tuple[Half, Half]]:
        return [(x, y) for x in _coupled(first) for y in _coupled(second, (x, i))]

    def column(lower: tuple[Half, Half]) -> Array:
        inner, size = pairs((a, b), (d, e)), (2 * lower[0] + 1) * (2 * lower[1] + 1)
        weights = [sqrt((2 * x + 1) * (2 * y + 1) * size) for x, y in inner]
        return _times(w.numbers((a, b, x, d, e, y, *lower, i) for x, y in inner), weights)

    return orthonormal("c and f", column, pairs((a, d), (b, e)), (g, h), step)


@law(
    "The 9j symbol is a sum over three 6j symbols",
    of="wigner_9j",
    needs="wigner_6j",
    given=lambda top: (draw.wigner_9j_arguments(top),),
    max_j=4,
)
def nine_j_from_six_j(
    w: Subject, a: Half, b: Half, c: Half, d: Half, e: Half, f: Half, g: Half, h: Half, i: Half
) -> Close:
    six = w.beside(Subject, "wigner_6j")
    total = sum(
        sign(2 * x)
        * int(2 * x + 1)
        * six.numbers([(a, b, c, f, i, x), (d, e, f, b, x, h), (g, h, i, x, a, d)]).prod()
        for x in _coupled((a, i), (b, f), (d, h))
    )
    return Close("{9j} = the sum over three 6j symbols", w.number(a, b, c, d, e, f, g, h, i), total)
