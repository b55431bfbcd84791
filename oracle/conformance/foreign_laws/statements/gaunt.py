"""Gaunt coefficients, of complex or real harmonics, as the table of a product of functions."""

from collections.abc import Iterator

import numpy as np
from hypothesis import strategies as st

from oracle.conformance.foreign_laws.law import law
from oracle.conformance.foreign_laws.statement import Array, Close, Refuted
from oracle.conformance.foreign_laws.subject import Subject, measured
from oracle.laws import coefficients_strategies as draw

GROUP = "Gaunt coefficients"
_GAUNT = ("gaunt", "real_gaunt")

Index = tuple[int, int]


@measured
def _unit(f: Subject) -> float:
    if not (value := f.number(0, 0, 0, 0, 0, 0)):
        raise Refuted("the coefficient of three constant harmonics is 0")
    return f.found("g, the coefficient for l = 0, 0, 0", value).real


@measured
def _conjugation_sign(f: Subject) -> int:
    """s in conj(Y_lm) = s^m Y_l,-m."""
    return -1 if (f.number(1, 1, 0, 1, -1, 0) * f.number(1, 1, 0, 0, 0, 0)).real < 0 else 1


def _third_orders(f: Subject, m1: int, m2: int) -> list[int]:
    """Those for which the integral over phi is not 0."""
    if f.role == "gaunt":
        return [-m1 - m2]
    sizes = {abs(m1 + m2), abs(m1 - m2)}
    return sorted(-size for size in sizes if size) if (m1 < 0) != (m2 < 0) else sorted(sizes)


def _thirds(f: Subject, first: Index, second: Index) -> list[Index]:
    (l1, m1), (l2, m2) = first, second
    degrees = range(abs(l1 - l2), l1 + l2 + 1, 2)
    return [(l, m) for m in _third_orders(f, m1, m2) for l in degrees if abs(m) <= l]


def _values(f: Subject, triples: list[tuple[Index, Index, Index]]) -> Array:
    return f.numbers((a[0], b[0], c[0], a[1], b[1], c[1]) for a, b, c in triples)


def _integral_of_four(f: Subject, a: Index, b: Index, c: Index, d: Index) -> complex:
    """By expanding the product of the first two."""
    total, is_real = 0j, f.role != "gaunt"
    for l, m in _thirds(f, a, b):
        if (partner := (l, m if is_real else -m)) in _thirds(f, c, d):
            phase = 1 if is_real else _conjugation_sign(f) ** m
            total += phase * _values(f, [(a, b, (l, m)), (partner, c, d)]).prod()
    return total


def _pick(f: Subject, first: Index, second: Index, choice: int) -> Index:
    thirds = _thirds(f, first, second)
    return thirds[choice % len(thirds)]


def _indices(top: int, count: int) -> list[st.SearchStrategy[object]]:
    return [*[draw.harmonic_indices(int(top))] * count, st.integers(0, 40)]


@law(
    "Gaunt coefficients are symmetric in the three harmonics",
    r"G_{123} = G_{213} = G_{231}",
    of=_GAUNT,
    given=lambda top: _indices(top, 2),
)
def gaunt_symmetries(f: Subject, l1: int, m1: int, l2: int, m2: int, third: int) -> Iterator[Close]:
    a, b = (l1, m1), (l2, m2)
    c, scale = _pick(f, a, b, third), abs(_unit(f))
    value, *images = _values(f, [(a, b, c), (b, a, c), (b, c, a)])
    yield Close(f"G({a}, {b}, {c}) = G of these in another order", value, images, scale)
    if f.role == "gaunt":
        mirrored = f.number(l1, l2, c[0], -m1, -m2, -c[1])
        yield Close(f"G({a}, {b}, {c}) = G with each m reversed", value, mirrored, scale)


@law(
    "Gaunt coefficients are orthogonal and complete",
    r"\sum_{m_1 m_2} G_{123} G_{123'} = 0, \quad \sum_{m_1 l_3 m_3} G_{123}^2 = (2 l_1 + 1) g^2",
    of=_GAUNT,
    given=lambda top: _indices(top, 2),
    max_j=8,
    effort=8,
)
def gaunt_orthogonality(
    f: Subject, l1: int, m1: int, l2: int, m2: int, third: int
) -> Iterator[Close]:
    b, multiplet = (l2, m2), [(l1, m) for m in range(-l1, l1 + 1)]
    values = _values(f, [(a, b, c) for a in multiplet for c in _thirds(f, a, b)])
    total = (2 * l1 + 1) * _unit(f) ** 2
    yield Close("the sum of G^2 over m1, l3 and m3 = (2 l1 + 1) g^2", values @ values, total, total)
    c, other = (_pick(f, (l1, m1), b, third + step) for step in (0, 1))
    if c != other:
        pairs = [(a, (l2, m)) for a in multiplet for m in range(-l2, l2 + 1)]
        both = [pair for pair in pairs if {c, other} <= set(_thirds(f, *pair))]
        first, second = (_values(f, [(*pair, last) for pair in both]) for last in (c, other))
        claim = f"the sum over m1 and m2 of G for {c} times G for {other} = 0"
        yield Close(claim, np.dot(first, second), 0, total)


@law(
    "The product of harmonics that they give is associative",
    r"(Y_1 Y_2) Y_3 = (Y_1 Y_3) Y_2",
    of=_GAUNT,
    given=lambda top: _indices(top, 3),
    max_j=6,
)
def gaunt_associativity(
    f: Subject, l1: int, m1: int, l2: int, m2: int, l3: int, m3: int, fourth: int
) -> Close:
    a, b, c = (l1, m1), (l2, m2), (l3, m3)
    l, m = _pick(f, a, b, fourth)
    d = _pick(f, (l, -m if f.role == "gaunt" else m), c, fourth // 2)
    claim = f"the integral of (Y1 Y2) Y3 Y{d} = that of (Y1 Y3) Y2 Y{d}"
    sides = _integral_of_four(f, a, b, c, d), _integral_of_four(f, a, c, b, d)
    return Close(claim, *sides, _unit(f) ** 2)
