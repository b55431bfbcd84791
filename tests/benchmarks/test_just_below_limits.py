"""A job just inside each of the engine's limits, each as a process of its own."""

import pytest

from tests.benchmarks.measuring import run_alone

PRELUDE = """
import numpy, oracle
from oracle import SpinSystem, wigner
def hermitian(n):
    a = numpy.random.default_rng(n).normal(size=(n, 2 * n)).view(complex)
    return a + a.conj().T
def dense(n):
    return SpinSystem(f"{n - 1}/2").from_matrix(hermitian(n))
def on_halves(count, *texts):
    return [wigner(SpinSystem(*["1/2"] * count).operator(text)) for text in texts]
"""
JOBS = {
    "spins": (
        "evolution in a system of 10,000 spins",
        "str(oracle.evolve(*on_halves(10000, 'I1.I10000', 'I1x'), 1))",
    ),
    "tensor_spin": (
        "the harmonics of Ix^2 at J = 100",
        "wigner(SpinSystem(100).operator('Ix^2')).text()",
    ),
    "trikernel_spin": (
        "Ix star Iy by the integral route at J = 8",
        "x, y = (wigner(SpinSystem(8).operator(a)) for a in ('Ix', 'Iy')); x.star(y, 'integral')",
    ),
    "reach": (
        "evolution of one spin weakly coupled to 13, which reaches 16,384 harmonics",
        "h = ' + '.join(f'I1z I{k}z' for k in range(2, 15))\n"
        "oracle.evolve(*on_halves(14, h, 'I1x'), '1/10')",
    ),
    "terms": ("the harmonics of a dense float matrix, J = 56", "wigner(dense(113)).coefficients()"),
    "exact_work": ("an exact product of dense float matrices, 700 rows", "dense(700) @ dense(700)"),
    "entropy_dimension": (
        "the entropy of a dense state of 256 rows, to 15 digits",
        "s, a = SpinSystem(*['1/2'] * 8), hermitian(256)\n"
        "rho = s.from_matrix(a @ a / (a @ a).trace().real)\n"
        "str(oracle.evolve(wigner(s.operator('I1z')), wigner(rho), 1, 15).entropy())",
    ),
    "dimension": (
        "a Wigner value of a dense matrix, 2048 rows",
        "float(wigner(dense(2048))(1, 2))",
    ),
}


@pytest.mark.parametrize("limit", JOBS)
def test_just_below(record, limit):
    work, source = JOBS[limit]
    seconds, megabytes = run_alone(PRELUDE + source)
    record(f"`{limit}`: {work}", seconds, f"s, {megabytes:.0f} MB")
