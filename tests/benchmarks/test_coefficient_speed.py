"""Coefficients beside SymPy, wignernj and WIGXJPF, on distinct random inputs with j in [J/2, J]."""

import random
from fractions import Fraction

import pytest
import pywigxjpf
import sympy
import wignernj
from sympy.physics import wigner as sympy_wigner

import oracle
from oracle.coupling.selection import is_triad
from oracle.exact.half_integers import halved
from tests.benchmarks.measuring import cpu_seconds


def distinct(count, draw, J):
    """Doubled arguments that keep the selection rules; whole and half-odd j are both drawn."""
    generator, found = random.Random(J), {}
    while len(found) < count:
        if arguments := draw(generator, J):
            found[arguments] = None
    return list(found)


def draw_6j(generator, J):
    a, b, c, d, e, f = twice = tuple(generator.randint(J, 2 * J) for _ in range(6))
    triads = (a, b, c), (a, e, f), (d, b, f), (d, e, c)
    return all(is_triad(*triad) for triad in triads) and twice


def draw_clebsch_gordan(generator, J):
    j1, j2, j = (generator.randint(J, 2 * J) for _ in range(3))
    m1, m2 = generator.randrange(-j1, j1 + 1, 2), generator.randrange(-j2, j2 + 1, 2)
    return is_triad(j1, j2, j) and abs(m1 + m2) <= j and (j1, m1, j2, m2, j, m1 + m2)


def converted(cases, convert):
    return [tuple(map(convert, case)) for case in cases]


def sympy_clebsch_gordan(j1, m1, j2, m2, j, m):
    return sympy_wigner.clebsch_gordan(j1, j2, j, m1, m2, m)


EXACT = {
    "6j": (draw_6j, oracle.wigner_6j, sympy_wigner.wigner_6j),
    "Clebsch-Gordan": (draw_clebsch_gordan, oracle.clebsch_gordan, sympy_clebsch_gordan),
}


@pytest.mark.parametrize(
    ("symbol", "J", "count", "target"),
    [
        ("6j", 5, 500, 40),
        ("6j", 50, 200, 200),
        ("6j", 500, 20, 100),
        ("Clebsch-Gordan", 5, 500, 20),
        ("Clebsch-Gordan", 50, 200, 20),
        ("Clebsch-Gordan", 500, 40, 20),
    ],
)
def test_exact(symbol, J, count, target, speedup, record):
    """Each round has inputs of its own, and ours must deliver a Fraction in lowest terms."""
    draw, ours, theirs = EXACT[symbol]
    cases = distinct(3 * count, draw, J)
    rounds = [cases[start::3] for start in range(3)]
    our_rounds = iter([converted(part, halved) for part in rounds])
    their_rounds = iter([converted(part, lambda x: sympy.Rational(x, 2)) for part in rounds])
    our_values, their_values = [], []
    ratio = speedup(
        lambda: our_values.extend(ours(*case).signed_square for case in next(our_rounds)),
        lambda: their_values.extend(theirs(*case) for case in next(their_rounds)),
    )
    assert our_values == [Fraction(value**2 * sympy.sign(value)) for value in their_values]
    record(f"exact {symbol}, J = {J}", ratio, "times as fast as SymPy", at_least=target)


@pytest.mark.parametrize(
    ("J", "count", "target"), [(50, 2000, 1 / 4), (500, 300, 1.2), (5000, 12, 7)]
)
def test_rounded_6j(J, count, target, speedup, record):
    cases = distinct(count, draw_6j, J)
    floats = converted(cases, lambda twice: twice / 2 if twice % 2 else twice // 2)
    pywigxjpf.wig_table_init(2 * J, 6)
    pywigxjpf.wig_temp_init(2 * J)
    ratio = speedup(
        lambda: [float(oracle.wigner_6j(*case)) for case in floats],
        lambda: [wignernj.wigner6j(*case) for case in floats],
        lambda: [pywigxjpf.wig6jj(*case) for case in cases],
        rounds=5,
    )
    pywigxjpf.wig_temp_free()
    pywigxjpf.wig_table_free()
    unit = "times as fast as the faster of wignernj and WIGXJPF"
    record(f"correctly rounded 6j, J = {J}", ratio, unit, at_least=target)


def draw_3j(generator, J):
    arguments = draw_clebsch_gordan(generator, J)
    return arguments and (*arguments[::2], arguments[1], arguments[3], -arguments[5])


# Each gives, from the arguments of one member, the family and the single call for a key.
FAMILIES = {
    "3j, every j3": (
        draw_3j,
        lambda a, b, c, m1, m2, m3: oracle.wigner_3j_every_j3(a, b, m1, m2),
        lambda key, a, b, c, m1, m2, m3: oracle.wigner_3j(a, b, key, m1, m2, m3),
    ),
    "3j, every m1": (
        draw_3j,
        lambda a, b, c, m1, m2, m3: oracle.wigner_3j_every_m1(a, b, c, m3),
        lambda key, a, b, c, m1, m2, m3: oracle.wigner_3j(a, b, c, key, -key - m3, m3),
    ),
    "Clebsch-Gordan, every j": (
        draw_clebsch_gordan,
        lambda a, m1, b, m2, c, m: oracle.clebsch_gordan_every_j(a, m1, b, m2),
        lambda key, a, m1, b, m2, c, m: oracle.clebsch_gordan(a, m1, b, m2, key, m),
    ),
    "Clebsch-Gordan, every m1": (
        draw_clebsch_gordan,
        lambda a, m1, b, m2, c, m: oracle.clebsch_gordan_every_m1(a, b, c, m),
        lambda key, a, m1, b, m2, c, m: oracle.clebsch_gordan(a, key, b, m - key, c, m),
    ),
    "6j, every j3": (
        draw_6j,
        lambda a, b, c, d, e, f: oracle.wigner_6j_every_j3(a, b, d, e, f),
        lambda key, a, b, c, d, e, f: oracle.wigner_6j(a, b, key, d, e, f),
    ),
}


@pytest.mark.parametrize("name", FAMILIES)
def test_families(name, speedup, record):
    draw, family, single = FAMILIES[name]
    cases = converted(distinct(12, draw, 500), halved)
    members = [(key, *case) for case in cases for key in family(*case)]
    ratio = speedup(
        lambda: [value.signed_square for case in cases for value in family(*case).values()],
        lambda: [single(*member).signed_square for member in members],
    )
    record(f"exact {name}, J = 500", ratio, "times as fast as single calls", at_least=5)


def draw_9j(generator, J):
    twice = tuple(generator.randint(J, 2 * J) for _ in range(9))
    lines = [twice[k : k + 3] for k in (0, 3, 6)] + [twice[k::3] for k in range(3)]
    return all(is_triad(*line) for line in lines) and twice


def draw_harmonic(generator, J):
    l = generator.randint(J // 2, J)
    return 2 * l, 2 * generator.randint(-l, l)


GROWTH = {
    "exact Clebsch-Gordan": (
        draw_clebsch_gordan,
        lambda *x: oracle.clebsch_gordan(*x).signed_square,
        (5, 50, 500, 5000, 50_000),
    ),
    "exact 6j": (
        draw_6j,
        lambda *x: oracle.wigner_6j(*x).signed_square,
        (5, 50, 500, 5000, 50_000),
    ),
    "rounded 6j": (draw_6j, lambda *x: float(oracle.wigner_6j(*x)), (5, 50, 500, 5000, 50_000)),
    "exact 9j": (draw_9j, lambda *x: oracle.wigner_9j(*x).signed_square, (5, 50, 500)),
    "rounded harmonic": (
        draw_harmonic,
        lambda l, m: complex(oracle.spherical_harmonic(l, m, 1.1, 0.7)),
        (10, 100, 1000, 10_000),
    ),
}


@pytest.mark.parametrize(("name", "J"), [(name, J) for name in GROWTH for J in GROWTH[name][2]])
def test_growth_with_j(name, J, benchmark, record):
    draw, compute, _ = GROWTH[name]
    cases = converted(distinct(40 if J < 500 else 8, draw, J), halved)
    compute(*cases.pop())  # loads the modules
    seconds = benchmark.pedantic(cpu_seconds, (lambda: [compute(*case) for case in cases],))
    record(f"{name}, J = {J}", 1000 * seconds / len(cases), "ms a call")
