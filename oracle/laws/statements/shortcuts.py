"""Each shortcut for large problems against the plain route that it stands in for.

The engine takes a shortcut only above some size. These laws force it on small operands.
"""

import pickle
from collections.abc import Iterator
from itertools import chain
from typing import Any

from flint import acb

from oracle.exact.ball import Ball
from oracle.exact.reals import real_argument
from oracle.exact.scalar import ZERO, Scalar, ball_of
from oracle.laws.law import CENTRAL, LARGEST_DENSE, Equation, Statement, law
from oracle.laws.operands import Hamiltonian, LinearHamiltonian, Point, Spin, Time
from oracle.laws.statements.evolution import Agreement, _agree
from oracle.laws.witnesses import matrix_product
from oracle.operators.certified import certified
from oracle.operators.dense_product import product_by_units
from oracle.operators.given import Doubles, ExactEntries, OuterProduct
from oracle.operators.internal import keeping_matrix, matrix_of, sizes_of, sum_terms, with_terms
from oracle.operators.operator import Operator
from oracle.operators.propagators import evolve_matrix
from oracle.operators.system import SpinSystem
from oracle.operators.tensors import from_tensors, to_tensors
from oracle.phase_space import coherent, plain, transform
from oracle.phase_space.evolution.api import evolve
from oracle.phase_space.evolution.spectra import spectrum
from oracle.phase_space.internal import keeping_operator
from oracle.phase_space.kernel_values import value_of_rows, value_of_terms

GROUP = "Shortcuts"
_DIGITS = 40
_KINDS: list[tuple[int, Any, Any]] = [
    (0, plain.wigner, transform.wigner),
    (1, plain.husimi, coherent.husimi),
    (-1, plain.glauber, coherent.glauber),
]


def _small(system: SpinSystem) -> bool:
    return system.dimension <= 6


def _kept(a: Operator) -> Operator:
    return keeping_matrix(a.system, ExactEntries(matrix_of(a)))


def _plain(a: Operator) -> Operator:
    """With its terms alone, so that `==` compares those."""
    return with_terms(a, sum_terms(a))


def _evolved(h: Operator, state: Any, t: Any, method: str) -> Any:
    start = plain.wigner(state) if isinstance(state, Operator) else state
    return evolve(plain.wigner(h), start, t, _DIGITS, method=method)


def _rows_agree(left: Any, right: Any) -> Iterator[Agreement]:
    return map(_agree, chain(*left.tolist()), chain(*right.tolist()))


@law(
    "An operator that keeps its matrix is the operator of its terms",
    r"cA + B, \; AB, \; A^\dagger, \; \operatorname{tr} A, \; \operatorname{tr}_k A",
    applies=_small,
    cases=12,
)
def kept_matrices(c: Scalar, a: Operator, b: Operator, spin: Spin) -> Iterator[Equation]:
    doubles = Doubles(a.system.dimension, a.to_numpy())
    ket = {row: value for (row, column), value in matrix_of(b).entries.items() if not column}
    column = a.system.from_matrix([[row[0], *[ZERO] * (len(row) - 1)] for row in b.tolist()])
    forms = [
        (_kept(a), a),
        (keeping_matrix(a.system, doubles), a.system.from_matrix(a.to_numpy().astype(object))),
        (
            keeping_matrix(a.system, OuterProduct(a.system.dimension, ket)),
            column * column.adjoint(),
        ),
    ]
    for kept, terms in forms:
        yield Equation(_plain((kept * c).adjoint() + b), (terms * c).adjoint() + b)
        yield Equation(_plain(kept * b), matrix_product(terms, b))
        yield Equation(kept.trace(), terms.trace())
        if len(a.system) > 1:
            yield Equation(_plain(kept.partial_trace(spin)), terms.partial_trace(spin))


@law(
    "A function that keeps its operator is the function of its harmonics",
    r"c W_A + W_B, \; W_A^*, \; \int W_A \, d\Omega, \; \int W_A \, d\Omega_k",
    applies=_small,
    cases=12,
)
def kept_operators(c: Scalar, a: Operator, b: Operator, spin: Spin) -> Iterator[Equation]:
    for _, expanded, _ in _KINDS:
        f, g = expanded(a), expanded(b)
        kept_f, kept_g = keeping_operator(type(f), a), keeping_operator(type(g), b)
        yield Equation((kept_f * c - kept_g).conjugate(), (f * c - g).conjugate())
        yield Equation(kept_f.integral(), f.integral())
        if len(a.system) > 1:
            yield Equation(kept_f.marginal(spin), f.marginal(spin))


@law(
    "A value straight from the matrix is the value of the harmonics",
    r"\operatorname{tr}(\Delta(\Omega) A) = \sum_{jm} A_{jm} Y_{jm}(\Omega)",
    applies=_small,
    cases=12,
)
def kernel_values(a: Operator, point: Point) -> Iterator[Agreement]:
    sizes, angles = sizes_of(a.system), [real_argument(angle, "an angle") for angle in point]
    matrix = ExactEntries(matrix_of(a))

    def by_kernel(kind: int) -> Iterator[Ball]:
        yield Ball(lambda: value_of_rows(sizes, matrix.ball_rows(), kind, angles))
        yield Ball(lambda: value_of_terms(sizes, sum_terms(a), kind, angles))

    for kind, expanded, _ in _KINDS:
        exact = expanded(a)(*point)
        yield from (_agree(value, exact) for value in by_kernel(kind))


@law(
    "Expansion by diagonals is expansion by entries",
    r"A = \sum_m \sum_j \operatorname{tr}(T_{jm}^\dagger A) \, T_{jm}",
    applies=_small,
    cases=12,
)
def expansion_by_diagonals(a: Operator) -> Iterator[Equation]:
    sizes, terms = sizes_of(a.system), sum_terms(a)
    tensors = to_tensors(sizes, terms, largest=max(sizes))
    yield Equation(with_terms(a, to_tensors(sizes, terms, largest=0)), with_terms(a, tensors))
    yield Equation(with_terms(a, from_tensors(sizes, tensors, largest=0)), a)


@law(
    "The star product by matrices is the algebraic one",
    r"W_A \star W_B = W_{AB}",
    multilinear=True,
    cases=CENTRAL,
    dense_up_to=8,
)
def star_by_matrices(a: Operator, b: Operator) -> Iterator[Equation]:
    f, g = plain.wigner(a), plain.wigner(b)
    algebraic = f.star(g, method="algebraic")
    yield Equation(f.star(g, method="matrix"), algebraic)
    if a.system.dimension <= LARGEST_DENSE:
        by_units = ExactEntries(product_by_units(matrix_of(a), matrix_of(b)))
        yield Equation(plain.wigner(keeping_matrix(a.system, by_units)), algebraic)


@law(
    "Evolution in the eigenbasis is evolution in phase space",
    r"V e^{-i \Lambda t} V^\dagger \rho V e^{i \Lambda t} V^\dagger",
    applies=_small,
    cases=12,
)
def eigenbasis_evolution(
    h: Hamiltonian, degenerate: LinearHamiltonian, rho: Operator, a: Operator, t: Time
) -> Iterator[Agreement]:
    for generator in h, degenerate * degenerate:
        ours, theirs = (_evolved(generator, rho, t, m) for m in ("matrix", "phase-space"))
        yield from _rows_agree(ours, theirs)
        yield _agree(ours.expectation(a), theirs.expectation(a))


@law(
    "A list of times gives what each time gives",
    r"(E_{t_1}, E_{t_2}, \ldots)",
    applies=_small,
    cases=12,
)
def lists_of_times(h: LinearHamiltonian, rho: Operator, t: Time) -> Iterator[Agreement]:
    times = [t * step for step in range(-20, 21)]  # enough that they share an eigenbasis
    for method in "matrix", "phase-space":
        yield from _rows_agree(_evolved(h, rho, times, method)[3], evolve_matrix(h, rho, times[3]))


@law(
    "The lines of a spectrum add up to the signal",
    r"\operatorname{tr} A \rho(t) = \sum_k I_k e^{i \omega_k t}",
    applies=_small,
    cases=12,
)
def spectral_lines(
    h: Hamiltonian, degenerate: LinearHamiltonian, rho: Operator, a: Operator, t: Time
) -> Iterator[Agreement]:
    def signal(lines: list[tuple[Ball, Ball]]) -> Ball:
        turn = Scalar(t) * 1j
        return Ball(
            lambda: sum((ball_of(z) * (ball_of(w) * ball_of(turn)).exp() for w, z in lines), acb(0))
        )

    for generator in h, degenerate * degenerate:
        lines = spectrum(plain.wigner(generator), plain.wigner(rho), a, _DIGITS)
        yield _agree(signal(lines), evolve_matrix(generator, rho, t).expectation(a))


@law(
    "What is done to a certified result is done to its operator",
    r"\rho - A, \; \operatorname{tr}_k \rho, \; Q_\rho, \; P_\rho, \; E_{-t} E_t \rho",
    applies=_small,
    cases=12,
)
def certified_results(
    h: LinearHamiltonian, rho: Operator, a: Operator, t: Time, point: Point, spin: Spin
) -> Iterator[Statement]:
    """Evolved there by one route and back by the other, it is rho again."""
    for there, back in ("matrix", "phase-space"), ("phase-space", "matrix"):
        stored = pickle.dumps(_evolved(h, rho, t, there))
        result = _evolved(h, pickle.loads(stored), -t, back)
        yield from _rows_agree(2j * result - plain.wigner(a), 2j * rho - a)
        for _, expanded, public in _KINDS[1:]:
            yield _agree(public(result)(*point), expanded(rho)(*point))
        if len(rho.system) > 1:
            yield from _rows_agree(result.partial_trace(spin), rho.partial_trace(spin))
    yield from _rows_agree(certified(rho, _DIGITS).adjoint() @ a, matrix_product(rho.adjoint(), a))
