import mpmath

import oracle
from tests.benchmarks.measuring import cpu_seconds


def test_certified_heisenberg_chain(benchmark, record):
    system = oracle.SpinSystem(*["1/2"] * 6)
    h = system.operator(" + ".join(f"I{k}.I{k + 1}" for k in range(1, 6)))
    rho = system.operator("I1x")
    dense = [mpmath.matrix(operator.to_numpy().tolist()) for operator in (h, rho)]

    def rival():
        with mpmath.workdps(50):
            unitary = mpmath.expm(-1j * dense[0])
            return unitary * dense[1] * unitary.H

    theirs = cpu_seconds(rival)
    by_matrices = cpu_seconds(lambda: benchmark.pedantic(oracle.evolve_matrix, (h, rho, 1)))
    in_phase_space = cpu_seconds(
        lambda: oracle.evolve(oracle.wigner(h), oracle.wigner(rho), 1, method="phase-space")
    )
    work, unit = "6-spin Heisenberg chain to 50 digits", "times as fast as mpmath"
    record(f"{work}, matrix route", theirs / by_matrices, unit, at_least=15)
    record(f"{work}, phase-space route", theirs / in_phase_space, unit, at_least=1)
