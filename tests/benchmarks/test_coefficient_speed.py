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
