"""Identities of the coupling coefficients, and SymPy as a second opinion on their values."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import Any

import sympy
from hypothesis import strategies as st
from sympy.physics import wigner as sympy_wigner

from oracle.coupling.clebsch_gordan import clebsch_gordan
from oracle.coupling.gaunt import gaunt
from oracle.coupling.nine_j import wigner_9j
from oracle.coupling.six_j import racah_w, wigner_6j
from oracle.coupling.three_j import wigner_3j
from oracle.exact.scalar import Scalar, sqrt, total
from oracle.laws import coefficients_strategies as draw
from oracle.laws import domains
from oracle.laws.domains import up_to
from oracle.laws.law import Equation, law
from oracle.sphere.harmonics import harmonic

GROUP = "Coupling coefficients"

Half = int | Fraction


def span(low: Half, high: Half) -> list[Half]:
    return [low + step for step in range(int(high - low) + 1)]


def sign(exponent: Half) -> int:
    return -1 if exponent % 2 else 1


def _coupled(a: Half, b: Half) -> list[Half]:
    return span(max(a - b, b - a), a + b)


@law(
    "Clebsch-Gordan coefficients are orthonormal",
    r"\sum_{m_1} \langle j_1 m_1 j_2 m_2 | j m \rangle \langle j_1 m_1 j_2 m_2 | j' m \rangle"
    r" = \delta_{j j'}",
    given=draw.clebsch_gordan_arguments(6),
    cases=100,
    domain=up_to(3, domains.clebsch_gordan),
)
def cg_orthogonality(
    j1: Half, m1: Half, j2: Half, m2: Half, j: Half, m: Half
) -> Iterator[Equation]:
    for other in _coupled(j1, j2):
        columns = (
            [clebsch_gordan(j1, k, j2, m - k, n, m) for k in span(-j1, j1)] for n in (j, other)
        )
        yield Equation(total(map(Scalar.__mul__, *columns)), int(j == other))
    yield Equation(total(clebsch_gordan(j1, m1, j2, m2, n, m) ** 2 for n in _coupled(j1, j2)), 1)


@law(
    "Clebsch-Gordan coefficients obey the ladder recurrence and Condon and Shortley's sign",
    r"J_+ = J_{1+} + J_{2+}, \quad \langle j_1 j_1 \, j_2 \, (j - j_1) | j j \rangle > 0",
    given=draw.clebsch_gordan_arguments(20),
    cases=100,
    domain=up_to(4, domains.clebsch_gordan),
)
def cg_recurrence(j1: Half, m1: Half, j2: Half, m2: Half, j: Half, m: Half) -> Iterator[Equation]:
    def ladder(spin: Half, top: Half) -> Scalar:
        return sqrt((spin + top) * (spin - top + 1))

    yield Equation(
        ladder(j, m) * clebsch_gordan(j1, m1, j2, m2, j, m),
        ladder(j1, m1) * clebsch_gordan(j1, m1 - 1, j2, m2, j, m - 1)
        + ladder(j2, m2) * clebsch_gordan(j1, m1, j2, m2 - 1, j, m - 1),
    )
    yield Equation(clebsch_gordan(j1, j1, j2, j - j1, j, j) > 0, True)


@law(
    "The 3j symbol has the 72 symmetries of its Regge square",
    r"\begin{pmatrix} a & b & c \\ x & y & z \end{pmatrix}"
    r" = (-1)^{a+b+c} \begin{pmatrix} b & a & c \\ y & x & z \end{pmatrix}",
    given=draw.wigner_3j_arguments(30),
    cases=100,
    domain=up_to(4, domains.three_j),
)
def three_j_symmetries(a: Half, b: Half, c: Half, x: Half, y: Half, z: Half) -> Iterator[Equation]:
    value, phase = wigner_3j(a, b, c, x, y, z), sign(a + b + c)
    yield Equation(value, wigner_3j(b, c, a, y, z, x))
    yield Equation(value, phase * wigner_3j(b, a, c, y, x, z))
    yield Equation(value, phase * wigner_3j(a, b, c, -x, -y, -z))
    mean, gap, half = Fraction(b + c, 2), Fraction(b - c, 2), Fraction(x, 2)
    yield Equation(
        value, wigner_3j(a, mean - half, mean + half, c - b, gap - half - z, gap + half + z)
    )
    yield Equation(value * sqrt(2 * c + 1), sign(a - b - z) * clebsch_gordan(a, x, b, y, c, -z))


@law(
    "The 6j symbol has its 144 symmetries, Regge's included",
    r"\begin{Bmatrix} a & b & c \\ d & e & f \end{Bmatrix}"
    r" = \begin{Bmatrix} a & s-b & s-c \\ d & s-e & s-f \end{Bmatrix}, \quad 2s = b+c+e+f",
    given=draw.wigner_6j_arguments(30),
    cases=100,
    domain=up_to(3, domains.six_j),
)
def six_j_symmetries(a: Half, b: Half, c: Half, d: Half, e: Half, f: Half) -> Iterator[Equation]:
    value, s = wigner_6j(a, b, c, d, e, f), Fraction(b + c + e + f, 2)
    yield Equation(value, wigner_6j(b, a, c, e, d, f))
    yield Equation(value, wigner_6j(b, c, a, e, f, d))
    yield Equation(value, wigner_6j(d, e, c, a, b, f))
    yield Equation(value, wigner_6j(a, s - b, s - c, d, s - e, s - f))
    yield Equation(value, sign(a + b + d + e) * racah_w(a, b, e, d, c, f))


@law(
    "6j symbols are orthonormal",
    r"\sum_x (2x+1)(2f+1) \begin{Bmatrix} a & b & x \\ d & e & f \end{Bmatrix}"
    r" \begin{Bmatrix} a & b & x \\ d & e & g \end{Bmatrix} = \delta_{fg}",
    given=draw.wigner_6j_arguments(6),
    cases=100,
    domain=up_to("5/2", domains.six_j),
)
def six_j_orthogonality(a: Half, b: Half, c: Half, d: Half, e: Half, f: Half) -> Iterator[Equation]:
    for g in _coupled(a, e):
        terms = (
            wigner_6j(a, b, x, d, e, f) * wigner_6j(a, b, x, d, e, g) * (2 * x + 1)
            for x in _coupled(a, b)
        )
        yield Equation(total(terms) * (2 * f + 1), int(f == g))


@law(
    "The 6j symbol is a sum over four 3j symbols",
    r"\begin{Bmatrix} a & b & c \\ d & e & f \end{Bmatrix} = \sum_m \pm (3j)(3j)(3j)(3j)",
    given=draw.wigner_6j_arguments(3),
    cases=50,
    domain=up_to(2, domains.six_j),
)
def six_j_from_three_j(a: Half, b: Half, c: Half, d: Half, e: Half, f: Half) -> Equation:
    def terms() -> Iterator[Scalar]:
        for m1, m2, m5 in product(span(-a, a), span(-b, b), span(-e, e)):
            m3, m6, m4 = -m1 - m2, m5 - m1, m5 - m1 - m2
            yield (
                sign(a + b + c + d + e + f - m4 - m5 - m6)
                * wigner_3j(a, b, c, -m1, -m2, -m3)
                * wigner_3j(a, e, f, m1, -m5, m6)
                * wigner_3j(d, b, f, m4, m2, -m6)
                * wigner_3j(d, e, c, -m4, m5, m3)
            )

    return Equation(wigner_6j(a, b, c, d, e, f), total(terms()))


@law(
    "The Biedenharn-Elliott identity",
    r"\{6j\} \{6j\} = \sum_x \pm (2x+1) \{6j\} \{6j\} \{6j\}",
    given=draw.wigner_6j_pairs(8),
    cases=100,
    domain=up_to("3/2", domains.six_j_pairs),
)
def biedenharn_elliott(
    p: Half, q: Half, r: Half, e: Half, a: Half, d: Half, f: Half, b: Half, c: Half
) -> Equation:
    terms = (
        sign(a + b + c + d + e + f + p + q + r + x)
        * (2 * x + 1)
        * wigner_6j(a, b, x, c, d, p)
        * wigner_6j(c, d, x, e, f, q)
        * wigner_6j(e, f, x, b, a, r)
        for x in _coupled(a, b)
    )
    return Equation(wigner_6j(p, q, r, e, a, d) * wigner_6j(p, q, r, f, b, c), total(terms))


@law(
    "The 9j symbol is a sum over three 6j symbols, and has its symmetries",
    r"\{9j\} = \sum_x (-1)^{2x} (2x+1) \{6j\} \{6j\} \{6j\}",
    given=draw.wigner_9j_arguments(5),
    cases=100,
    domain=up_to("3/2", domains.nine_j),
)
def nine_j_from_six_j(
    a: Half, b: Half, c: Half, d: Half, e: Half, f: Half, g: Half, h: Half, i: Half
) -> Iterator[Equation]:
    value = wigner_9j(a, b, c, d, e, f, g, h, i)
    terms = (
        sign(2 * x)
        * (2 * x + 1)
        * wigner_6j(a, b, c, f, i, x)
        * wigner_6j(d, e, f, b, x, h)
        * wigner_6j(g, h, i, x, a, d)
        for x in _coupled(a, i)
    )
    yield Equation(value, total(terms))
    yield Equation(value, wigner_9j(a, d, g, b, e, h, c, f, i))
    yield Equation(
        value, sign(a + b + c + d + e + f + g + h + i) * wigner_9j(d, e, f, a, b, c, g, h, i)
    )


@law(
    "The Gaunt coefficient is the integral of three harmonics",
    r"G = \int Y_{l_1 m_1} Y_{l_2 m_2} Y_{l_3 m_3} \, d\Omega",
    given=draw.gaunt_arguments(8),
    cases=100,
    domain=up_to(4, domains.gaunt),
)
def gaunt_integral(l1: int, l2: int, l3: int, m1: int, m2: int, m3: int) -> Equation:
    integrand = harmonic(l1, m1) * harmonic(l2, m2) * harmonic(l3, m3)
    return Equation(gaunt(l1, l2, l3, m1, m2, m3), integrand.integral())


def _from_sympy(function: Any, *arguments: Half) -> Scalar:
    return Scalar(function(*map(sympy.Rational, arguments)))


@law(
    "Clebsch-Gordan, 3j, 6j and 9j values equal SymPy's",
    r"x = x_{\mathrm{SymPy}}",
    given=st.tuples(
        draw.wigner_3j_arguments(40), draw.wigner_6j_arguments(40), draw.wigner_9j_arguments(3)
    ),
)
def sympy_agrees(
    three: tuple[Half, ...], six: tuple[Half, ...], nine: tuple[Half, ...]
) -> Iterator[Equation]:
    a, b, c, x, y, z = three
    theirs = _from_sympy(sympy_wigner.clebsch_gordan, a, b, c, x, y, -z)
    yield Equation(clebsch_gordan(a, x, b, y, c, -z), theirs)
    yield Equation(wigner_3j(*three), _from_sympy(sympy_wigner.wigner_3j, *three))
    yield Equation(wigner_6j(*six), _from_sympy(sympy_wigner.wigner_6j, *six))
    yield Equation(wigner_9j(*nine), _from_sympy(sympy_wigner.wigner_9j, *nine))
