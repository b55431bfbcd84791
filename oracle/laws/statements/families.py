"""The fast ways to coefficients, against one value at a time and the textbook sum."""

from collections.abc import Callable, Iterator, Mapping

from hypothesis import strategies as st

from oracle.coupling import families
from oracle.coupling.clebsch_gordan import clebsch_gordan
from oracle.coupling.plain import wigner_6j_plain
from oracle.coupling.racah import RacahSeries
from oracle.coupling.six_j import wigner_6j
from oracle.coupling.three_j import wigner_3j
from oracle.exact.signed_root import SignedRoot
from oracle.laws import coefficients_strategies as draw
from oracle.laws import domains
from oracle.laws.law import AtMost, Equation, law
from oracle.laws.statements.coefficients import Half, span

GROUP = "Coupling coefficients"

# Adding this to all six j keeps each triad, and makes Racah's sum long enough to be bracketed.
_LENGTHENING = 64


def _members(
    family: Mapping[Half, SignedRoot], free: list[Half], alone: Callable[[Half], SignedRoot]
) -> Iterator[Equation]:
    yield Equation(list(family), free)
    yield from (Equation(value, alone(key)) for key, value in family.items())


@law(
    "Families of 3j and Clebsch-Gordan coefficients hold each value that is allowed",
    r"x_{\mathrm{recurrence}} = x_{\mathrm{sum}}",
    given=draw.wigner_3j_arguments(60),
    cases=100,
    domain=domains.up_to(3, domains.three_j),
)
def three_j_families(a: Half, b: Half, c: Half, x: Half, y: Half, z: Half) -> Iterator[Equation]:
    spins, orders = span(max(a - b, b - a, z, -z), a + b), span(max(-a, -b - z), min(a, b - z))
    yield from _members(
        families.wigner_3j_every_j3(a, b, x, y), spins, lambda j: wigner_3j(a, b, j, x, y, z)
    )
    yield from _members(
        families.clebsch_gordan_every_j(a, x, b, y),
        spins,
        lambda j: clebsch_gordan(a, x, b, y, j, -z),
    )
    yield from _members(
        families.wigner_3j_every_m1(a, b, c, z), orders, lambda m: wigner_3j(a, b, c, m, -m - z, z)
    )
    yield from _members(
        families.clebsch_gordan_every_m1(a, b, c, -z),
        orders,
        lambda m: clebsch_gordan(a, m, b, -m - z, c, -z),
    )


@law(
    "A family of 6j symbols holds each value that is allowed",
    r"\{6j\}_{\mathrm{recurrence}} = \{6j\}_{\mathrm{sum}}",
    given=draw.wigner_6j_arguments(60),
    cases=100,
    domain=domains.up_to(3, domains.six_j),
)
def six_j_family(a: Half, b: Half, c: Half, d: Half, e: Half, f: Half) -> Iterator[Equation]:
    return _members(
        families.wigner_6j_every_j3(a, b, d, e, f),
        span(max(a - b, b - a, d - e, e - d), min(a + b, d + e)),
        lambda j: wigner_6j(a, b, j, d, e, f),
    )


@law(
    "The bracket of a long 6j sum holds the sum, and rounds as the exact symbol does",
    r"\mathrm{low} \le \sum_k t_k \le \mathrm{high}",
    given=st.tuples(draw.wigner_6j_arguments(400), st.integers(0, 2000)),
    cases=60,
)
def six_j_bracket(small: tuple[Half, ...], dropped_bits: int) -> Iterator[Equation]:
    spins = [j + _LENGTHENING for j in small]
    doubled = [int(2 * j) for j in spins]
    yield Equation(float(wigner_6j(*spins)), float(wigner_6j_plain(*doubled)))
    series = RacahSeries(*doubled)
    (low, high, shift), exact = series.bounds(dropped_bits), series.total()
    yield AtMost(low << shift, exact)
    yield AtMost(exact, high << shift)
