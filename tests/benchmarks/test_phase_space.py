import random
import tracemalloc

import pytest
import sympy

import oracle
from oracle.phase_space import plain
from tests.benchmarks.measuring import cpu_seconds


def gaussian_rationals(size, rng):
    def part():
        return sympy.Rational(rng.randint(-99, 99), rng.randint(1, 16))

    return sympy.Matrix(size, size, lambda *_: part() + sympy.I * part())


def dense_pairs(spins, count):
    rng, system = random.Random(len(spins)), oracle.SpinSystem(*spins)
    for _ in range(count):
        matrices = [gaussian_rationals(system.dimension, rng) for _ in range(2)]
        yield matrices, [plain.wigner(system.from_matrix(matrix)) for matrix in matrices]


def test_dense_star_product(speedup, record):
    [((a, b), (f, g))] = dense_pairs(["1/2"] * 5, 1)
    ours, theirs = [], []
    # One round: SymPy needs most of a minute.
    ratio = speedup(
        lambda: ours.append(f.star(g, "algebraic")),
        lambda: theirs.append((a * b).expand()),
        rounds=1,
    )
    record("dense star product, 5 spins 1/2", ratio, "times as fast as SymPy", at_least=20)
    assert ours[0].operator().matrix() == theirs[0]


def chain(count, seed):
    rng, system = random.Random(seed), oracle.SpinSystem(*["1/2"] * count)
    bonds = range(1, count)
    hamiltonian = " + ".join(f"{rng.randint(1, 99)} I{k}.I{k + 1}" for k in bonds)
    state = " + ".join(f"{rng.randint(1, 99)} I{k}x I{k + 1}z" for k in bonds)
    return [oracle.wigner(system.operator(text)) for text in (hamiltonian, state)]


def peak_bytes(operands):
    tracemalloc.start()
    assert oracle.moyal_rhs(*operands)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def test_moyal_derivative_of_a_chain(speedup, record):
    short, long = (iter([chain(count, seed) for seed in range(7)]) for count in (20, 200))
    growth = speedup(
        lambda: oracle.moyal_rhs(*next(short)), lambda: oracle.moyal_rhs(*next(long)), rounds=6
    )
    work = "Moyal derivative of a chain, N = 200 against 20"
    record(work, growth, "times the time", at_most=15)
    record(work, peak_bytes(next(long)) / peak_bytes(next(short)), "times the memory", at_most=15)


@pytest.mark.parametrize(
    "spins", [["1/2"] * n for n in (3, 4, 5, 6)] + [["1"], ["2"], ["4"]], ids=",".join
)
def test_growth_of_the_dense_star_product(spins, benchmark, record):
    (_, warm_up), (_, (f, g)) = dense_pairs(spins, 2)
    benchmark.pedantic(oracle.WignerFunction.star, warm_up, rounds=1)
    record(
        f"dense star product, spins {','.join(spins)}",
        1000 * cpu_seconds(lambda: f.star(g, "algebraic")),
        "ms",
    )
