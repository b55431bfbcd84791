"""Ordinary large jobs, each beside the bare python-flint computation that a user might write."""

import math

import numpy
import pytest
from flint import acb, acb_mat, arb, fmpz_mat

import oracle
from oracle.exact.enclosures import working_precision
from tests.benchmarks.measuring import cpu_seconds, run_alone

THETA, PHI = 0.3, 1.1


def hermitian(size, seed):
    parts = numpy.random.default_rng(seed).normal(size=(2, size, size))
    matrix = parts[0] + 1j * parts[1]
    return matrix + matrix.conj().T


def one_spin(matrix):
    return oracle.SpinSystem(f"{len(matrix) - 1}/2").from_matrix(matrix)


def bare_husimi(matrix):
    n = len(matrix)
    with working_precision(128):
        sin, cos = arb(THETA / 2).sin_cos()
        sizes = (arb(math.comb(n - 1, k)).sqrt() * cos ** (n - 1 - k) * sin**k for k in range(n))
        ket = acb_mat([[size * acb(0, k * arb(PHI)).exp()] for k, size in enumerate(sizes)])
        return ket.conjugate().transpose() * (acb_mat(matrix.tolist()) * ket)


def bare_evolution(h, rho):
    with working_precision(256):
        unitary = (acb_mat(h.tolist()) * acb(0, -1)).exp()
        return unitary * acb_mat(rho.tolist()) * unitary.conjugate().transpose()


@pytest.fixture
def compare(record):
    def add(work, ours, bare, what, at_most):
        seconds = cpu_seconds(ours)
        ratio = seconds / cpu_seconds(bare)
        record(work, ratio, f"times {what} ({seconds:.2g} s)", at_most=at_most)

    return add


@pytest.mark.parametrize(
    ("name", "spin", "target"), [("wigner", 50, 50), ("husimi", 600, 7), ("wigner", 600, 7)]
)
def test_a_value_of_a_dense_matrix(compare, name, spin, target):
    matrix = hermitian(2 * spin + 1, seed=0)
    compare(
        f"a {name.title()} value of a dense float matrix, J = {spin}",
        lambda: float(getattr(oracle, name)(one_spin(matrix))(THETA, PHI)),
        lambda: bare_husimi(matrix),
        "a Husimi value in Arb",
        target,
    )


def test_memory(record):
    value = (
        "import oracle\nfrom tests.benchmarks.test_user_sizes import hermitian, one_spin\n"
        "float(oracle.wigner(one_spin(hermitian(1201, 0)))(0.3, 1.1))"
    )
    record("that Wigner value at J = 600, whole process", run_alone(value)[1], "MB", at_most=1000)
    command = "from oracle.cli.wigner import command\ncommand('Iz', '99')"
    record("`wigner Iz --spins 99`", run_alone(command)[1], "MB", at_most=200)


def test_a_dense_exact_product(compare):
    parts = numpy.random.default_rng(0).integers(-9, 10, (4, 41, 41))

    def ours():
        f, g = (oracle.wigner(one_spin(parts[k] + 1j * parts[k + 1])) for k in (0, 2))
        return f.star(g, method="matrix")

    def bare():
        a, b, c, d = (fmpz_mat(part.tolist()) for part in parts)
        return a * c - b * d, a * d + b * c

    work, what = 'a dense exact product at J = 20, by `method="matrix"`', "FLINT's integer product"
    compare(work, ours, bare, what, 200)
    compare("the same, with all its harmonics", lambda: ours().coefficients(), bare, what, 1000)


@pytest.mark.parametrize(("size", "target"), [(32, 3), (101, 2)])
def test_evolution_of_dense_matrices(compare, size, target):
    h, rho = hermitian(size, seed=1), hermitian(size, seed=2)

    def evolved(times):
        return oracle.evolve(oracle.wigner(one_spin(h)), oracle.wigner(one_spin(rho)), times)

    z = one_spin(h).system.operator("Iz")
    compare(
        f"evolution of dense float matrices to 50 digits and every entry, dimension {size}",
        lambda: evolved(1).operator().to_numpy(),
        lambda: bare_evolution(h, rho),
        "Arb's exponential and two products",
        target,
    )
    compare(
        f"an expectation value at 128 times, dimension {size}",
        lambda: [str(each.expectation(z)) for each in evolved(numpy.linspace(0, 1, 128))],
        lambda: str(evolved(1).expectation(z)),
        "that at one time",
        3,
    )


def test_an_expectation_that_is_exactly_zero(compare):
    h, rho = (oracle.wigner(one_spin(hermitian(32, seed))) for seed in (1, 2))
    commutator = h.operator().commutator(rho.operator()) * 1j  # orthogonal to H

    def shown(state, how):
        return lambda: how(oracle.evolve(h, oracle.wigner(state), 1).expectation(h))

    for how, verb, target in (str, "printing", 2), (float, "the double of", 10):
        work = f"{verb} an expectation value that is exactly 0, dimension 32"
        compare(work, shown(commutator, how), shown(rho.operator(), str), "another value", target)


def test_eight_strongly_coupled_spins(record):
    system, spins = oracle.SpinSystem(*["1/2"] * 8), range(1, 9)
    x, z, plus = (sum(system.spin_operator(k, axis) for k in spins) for axis in "xz+")
    shifts = [f"{37 * k * k} I{k}z" for k in spins]
    couplings = [f"{k + l} I{k}.I{l}" for k in spins for l in range(1, k)]
    h = system.operator(f"2 pi ({' + '.join(shifts + couplings)})")
    bare = cpu_seconds(lambda: bare_evolution(h.to_numpy(), x.to_numpy()))
    fast = oracle.wigner(h + z * system.operator("2 pi 600e6"))
    jobs = {
        "evolution": lambda: str(
            oracle.evolve(oracle.wigner(h), oracle.wigner(x), 1).expectation(plus)
        ),
        "evolution at 600 MHz": lambda: str(
            oracle.evolve(fast, oracle.wigner(x), 1).expectation(plus)
        ),
        "11,440 lines at 600 MHz": lambda: str(oracle.spectrum(fast, oracle.wigner(x), plus)),
    }
    for name, job in jobs.items():
        seconds = cpu_seconds(job)
        unit = f"times Arb's exponential and two products ({seconds:.2g} s)"
        record(f"8 strongly coupled spins, {name}", seconds / bare, unit, at_most=1)
