"""Seeded inputs, each as a term for Coq to evaluate and as calls of the engine.

Both sides give a dict from a key to an exact number, without the zeros.
"""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

import oracle
from oracle.coupling.clebsch_gordan import clebsch_gordan_parts
from oracle.coupling.racah import RacahSeries
from oracle.exact.scalar import I, Scalar
from oracle.laws.witnesses import polynomial
from oracle.operators.internal import matrix_of
from oracle.sphere.polynomials import U, V, Z
from tests.formal.tables import by_label

SEED = 0
_MIXED = ((2,), (3,), (5,), (2, 3), (4, 2), (3, 2, 2))
# Angles, with u = sin(theta) exp(i phi), its conjugate v, and z = cos(theta).
_POINTS = (
    ("pi/3", "pi/4", "sqrtC 6%:R / 4%:R * (1 + 'i)", "1 / 2%:R"),
    ("3*pi/4", "-pi/2", "- 'i / sqrtC 2%:R", "- 1 / sqrtC 2%:R"),
    ("pi/6", "2*pi/3", "('i * sqrtC 3%:R - 1) / 4%:R", "sqrtC 3%:R / 2%:R"),
)


@dataclass(frozen=True)
class Case:
    definition: str
    term: str
    engine: Callable[[], list[dict]]  # one answer for each route of the engine


def _halved(*doubled):
    return [Fraction(twice, 2) for twice in doubled]


def _number(definition, term, *routes):
    return Case(definition, f"show_number ({term})", lambda: [{(): Scalar(r())} for r in routes])


def _function(definition, term, *routes):
    def engine():
        return [polynomial(route()).monomials() for route in routes]

    return Case(definition, f"show_function ({term})", engine)


def _family(definition, term, last, members):
    def engine():
        return [{(int(key),): Scalar(value) for key, value in members()}]

    return Case(definition, f"show_family ({term}) (iota 0 {last + 3})", engine)


def _listed(items):
    return f"[:: {'; '.join(map(str, items))}]"


def _clebsch_gordan(draw):
    a, b = draw.randint(0, 20), draw.randint(0, 20)
    n = draw.randint(0, min(a, b))
    c = a + b - 2 * n
    z = draw.choice([0, c, draw.randint(0, c), draw.randint(0, c)])
    x = draw.randint(max(0, n + z - b), min(a, n + z))
    y = n + z - x
    doubled = (a, a - 2 * x, b, b - 2 * y, c, c - 2 * z)
    j1, m1, j2, m2, j, m = _halved(*doubled)
    yield _number(
        "cg", f"cg {a} {b} {n} {z} {x} {y}", lambda: oracle.clebsch_gordan(j1, m1, j2, m2, j, m)
    )
    yield _number(
        "cg_sum", f"cg_sum {a} {b} {n} {x} {y}", lambda: int(clebsch_gordan_parts(*doubled[:5])[0])
    )
    yield _family(
        "cg",
        f"fun x => cg {a} {b} {n} {z} x ({n + z} - x)",
        a,
        lambda: ((j1 - k, v) for k, v in oracle.clebsch_gordan_every_m1(j1, j2, j, m).items()),
    )
    yield _family(
        "cg",
        f"fun n => cg {a} {b} n ({x + y} - n) {x} {y}",
        a,
        lambda: (
            (j1 + j2 - k, v) for k, v in oracle.clebsch_gordan_every_j(j1, m1, j2, m2).items()
        ),
    )


def _six_j(draw):
    def third(a, b):
        return range(abs(a - b), a + b + 1, 2)

    allowed = []
    while not allowed:
        a, b, d, e = (draw.randint(0, 14) for _ in range(4))
        allowed = list(
            product(
                sorted({*third(a, b)} & {*third(d, e)}), sorted({*third(a, e)} & {*third(d, b)})
            )
        )
    c, f = draw.choice(allowed)
    doubled = (a, b, c, d, e, f)
    written = " ".join(map(str, doubled))
    yield _number("six_j", f"six_j {written}", lambda: oracle.wigner_6j(*_halved(*doubled)))
    yield _number("racah_sum", f"racah_sum {written}", lambda: int(RacahSeries(*doubled).total()))
    yield _family(
        "six_j",
        f"fun c => six_j {a} {b} c {d} {e} {f}",
        a + b,
        lambda: ((2 * k, v) for k, v in oracle.wigner_6j_every_j3(*_halved(a, b, d, e, f)).items()),
    )


class _Drawn:
    """A matrix of Gaussian integers, as Coq writes it and as the engine's operator."""

    def __init__(self, draw, sizes, places):
        states = list(product(*map(range, sizes)))
        values = {place: (draw.choice([-3, -2, 1, 2]), draw.randint(-3, 3)) for place in places}
        rows = [[0] * len(states) for _ in states]
        for (row, column), (real, imaginary) in values.items():
            rows[row][column] = real + imaginary * I
        self.operator = oracle.SpinSystem(*_halved(*(s - 1 for s in sizes))).from_matrix(rows)
        self._terms = [
            (
                f"gaussian ({real}) ({imaginary})",
                list(zip(states[row], states[column], strict=True)),
            )
            for (row, column), (real, imaginary) in values.items()
        ]

    @property
    def function(self):
        return oracle.wigner(self.operator)

    @property
    def one_spin(self):
        return _listed(f"({value}, {factor}%N)" for value, [factor] in self._terms)

    def __str__(self):
        return _listed(f"({value}, {_listed(factors)}%N)" for value, factors in self._terms)


def _pair(draw, sizes, terms):
    """Two operators whose products in either order, and their traces, are seldom 0."""
    top = math.prod(sizes) - 1
    rows, columns, others = ([draw.randint(0, top) for _ in range(terms)] for _ in range(3))
    # One entry flips every spin, so that no bracket vanishes for want of a factor.
    columns[0] = top - rows[0]
    left = [*zip(rows, columns, strict=True), (rows[-1], rows[-1])]
    right = [*zip(columns, others, strict=True), (columns[0], rows[0]), left[0]]
    return _Drawn(draw, sizes, left), _Drawn(draw, sizes, right)


def _operator(definition, term, sizes, route):
    states = list(product(*map(range, sizes)))

    def key(row, column):
        return sum(zip(states[row], states[column], strict=True), ())

    def engine():
        return [{key(*place): value for place, value in matrix_of(route()).entries.items()}]

    return Case(definition, f"show_operator ({term})", engine)


def _any_spins(draw, sizes):
    A, B = _pair(draw, sizes, 2)
    N, a, b = len(sizes), A.operator, B.operator
    spins = f"{N} (nth 0%N {_listed(sizes)}%N)"
    f, g = f"(wigner {spins} {A})", f"(wigner {spins} {B})"
    yield _operator("product", f"product {spins} {A} {B}", sizes, lambda: a * b)
    yield _operator("adjoint", f"adjoint {A}", sizes, a.adjoint)
    yield _operator("identity", f"identity {spins}", sizes, a.system.identity)
    yield _number("trace", f"trace {spins} {A}", a.trace)
    yield _function("wigner", f, lambda: A.function)
    yield _function("conjugate", f"conjugate {f}", lambda: A.function.conjugate())
    yield _function("times", f"times {N} {f} {g}", lambda: A.function * B.function)
    yield _number(
        "integral",
        f"integral {N} (times {N} {f} {g})",
        lambda: (A.function * B.function).integral(),
        lambda: (polynomial(A.function) * polynomial(B.function)).integral(),
    )
    points = [draw.choice(_POINTS) for _ in sizes]
    u, z = (f"(nth 0 {_listed(point[k] for point in points)})" for k in (2, 3))
    yield _number(
        "at_point",
        f"at_point {N} {f} {u} (fun k => ({u} k)^*) {z}",
        lambda: A.function(*(angle for point in points for angle in point[:2])),
    )
    k = draw.randrange(N)
    for name, component, axis in (("plus", "+", U), ("minus", "-", V), ("z", "z", Z)):
        yield _operator(
            "on_spin",
            f"commutator {spins} (on_spin {spins} {k}%N I{name}) {B}",
            sizes,
            lambda component=component: a.system.spin_operator(k + 1, component).commutator(b),
        )
        yield Case(
            "on_sphere",
            f"show_function (on_sphere {N} {k}%N L{name} {g})",
            lambda axis=axis: [polynomial(B.function).angular_momentum(k, axis).monomials()],
        )
    if max(sizes) <= 4:
        table = "(fun d a b => in_tensors d (product1 d (T d a) (T d b)))"
        both = f"(coefficients {spins} {A}) (coefficients {spins} {B})"
        yield _function(
            "table_star",
            f"with_harmonics {N} (table_star {spins} {table} {both})",
            lambda: A.function.star(B.function, "algebraic"),
            lambda: A.function.star(B.function, "integral"),
        )


def _dense(draw, size):
    """Full matrices, which the engine multiplies by another path than sparse ones."""
    A, B = (_Drawn(draw, (size,), product(range(size), repeat=2)) for _ in range(2))
    yield Case(
        "in_tensors",
        f"show_labels (in_tensors {size} (product1 {size} {A.one_spin} {B.one_spin}))",
        lambda: [by_label(A.function.star(B.function, "algebraic"))],
    )


def _large_spin(draw, size):
    A, _ = _pair(draw, (size,), 2)
    yield _function("wigner", f"wigner 1 (fun=> {size}%N) {A}", lambda: A.function)


def _spins_one_half(draw, N):
    A, B = _pair(draw, (2,) * N, 2 if N < 3 else 1)
    spins = f"{N} (fun=> 2%N)"
    f, g = f"(wigner {spins} {A})", f"(wigner {spins} {B})"

    def motion(hamiltonian, *methods):
        return [
            lambda method=method: oracle.moyal_rhs(hamiltonian(), B.function, method=method) * I
            for method in methods
        ]

    yield _function("prestar", f"prestar {N} {f} {g}", lambda: A.function.prestar(B.function))
    yield _function(
        "star",
        f"star {N} {f} {g}",
        lambda: A.function.star(B.function, "differential"),
        lambda: A.function.star(B.function, "algebraic"),
    )
    subset = sorted(draw.sample(range(N), draw.randint(1, N)))
    yield _function(
        "brackets",
        f"brackets {N} {_listed(subset)}%N {f} {g}",
        lambda: A.function.poisson(B.function, [k + 1 for k in subset]),
    )
    special = {2: ["two-spin"], 3: ["three-spin"]}.get(N, [])
    yield _function(
        "odd_brackets",
        f"odd_brackets {N} {f} {g}",
        *motion(lambda: A.function, "differential", "algebraic", *special),
    )
    if N > 1:
        k, n = draw.sample(range(N), 2)
        spin = A.operator.system.spin_operator
        coupling = f"on_two_spins {spins} ({k}%N, Iplus 2, ({n}%N, Iz 2))"
        yield _function(
            "single_brackets",
            f"single_brackets {N} (wigner {spins} ({coupling})) {g}",
            *motion(lambda: oracle.wigner(spin(k + 1, "+") * spin(n + 1, "z")), "natural"),
        )


def all_cases():
    draw = random.Random(SEED)
    groups = [
        *(_clebsch_gordan(draw) for _ in range(12)),
        *(_six_j(draw) for _ in range(12)),
        *(_any_spins(draw, sizes) for sizes in _MIXED),
        *(_dense(draw, size) for size in range(4, 8)),
        *(_large_spin(draw, size) for size in (6, 7)),
        *(_spins_one_half(draw, N) for N in (1, 1, 2, 2, 3)),
    ]
    return [case for group in groups for case in group]
