"""The fast balls and the tables of `oracle.arrays`, beside rounding one general value at a time."""

import math
import random

import numpy as np
import pytest

import oracle
from oracle import arrays
from oracle.coupling import ball_families as fast
from tests.benchmarks.measuring import cpu_seconds

# Each takes (j, m1, m2, beta) and gives a list of balls.
BALLS = {
    "d, every m1": (lambda j, a, b, beta: fast.wigner_d_every_m1(2 * j, 2 * b, beta), 20),
    "d, every j": (lambda j, a, b, beta: fast.wigner_d_every_j(2 * j, 2 * a, 2 * b, beta), 20),
    "Legendre, every l": (
        lambda j, a, b, beta: fast.normalised_legendre_every_l(j, abs(a), math.cos(beta)),
        20,
    ),
    "d, alone": (lambda j, a, b, beta: [fast.wigner_d_ball(2 * j, 2 * a, 2 * b, beta)], None),
    "Legendre, alone": (
        lambda j, a, b, beta: [fast.normalised_legendre_ball(j, abs(a), math.cos(beta))],
        None,
    ),
}


def draw_cases(j):
    generator = random.Random(j)
    return [
        (j, generator.randint(-j, j), generator.randint(-j, j), generator.uniform(0, math.pi))
        for _ in range(60)
    ]


def harmonics(cases):
    return lambda: [complex(oracle.spherical_harmonic(l, m, t, 0.7)) for l, m, _, t in cases]


@pytest.mark.parametrize("j", [100, 1000])
@pytest.mark.parametrize("name", BALLS)
def test_balls(name, j, speedup, record):
    (balls, target), cases = BALLS[name], draw_cases(j)
    members = sum(len(balls(*case)) for case in cases)
    ratio = speedup(lambda: [balls(*case) for case in cases], harmonics(cases), rounds=5)
    unit = "times as fast a value as one harmonic"
    record(f"balls of {name}, j = {j}", ratio * members / len(cases), unit, at_least=target)


TABLES = {
    "spherical_harmonic_table": (300, 1.1, 0.7),
    "real_spherical_harmonic_table": (300, 1.1, 0.7),
    "associated_legendre_table": (300, 0.3),
    "wigner_d_matrix": (150, 1.1),
    "wigner_D_matrix": (150, 0.7, 1.1, 2.3),
    "wigner_function_grid": (
        20,
        np.random.default_rng(0).normal(size=(41, 41)),
        np.linspace(0, math.pi, 64),
        np.linspace(0, 2 * math.pi, 128),
    ),
}


@pytest.mark.parametrize("name", TABLES)
def test_tables(name, benchmark, record):
    def table():
        return getattr(arrays, name)(*TABLES[name])

    size = table().size
    seconds = benchmark.pedantic(cpu_seconds, (table,))
    record(f"arrays.{name}, {size:,} values", 10**6 * seconds / size, "microseconds a value")
