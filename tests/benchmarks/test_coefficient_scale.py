import subprocess
import sys

import pytest

import oracle
from tests.benchmarks.measuring import run_alone

FAMILIES = {
    "3j, every j3": (
        lambda: oracle.wigner_3j_every_j3(500, 437, 31, -112),
        lambda j3: oracle.wigner_3j(500, 437, j3, 31, -112, 81),
    ),
    "Clebsch-Gordan, every m1": (
        lambda: oracle.clebsch_gordan_every_m1(500, 437, 391, 17),
        lambda m1: oracle.clebsch_gordan(500, m1, 437, 17 - m1, 391, 17),
    ),
    "6j, every j3": (
        lambda: oracle.wigner_6j_every_j3(500, 437, 391, 456, 409),
        lambda j3: oracle.wigner_6j(500, 437, j3, 391, 456, 409),
    ),
}


@pytest.mark.parametrize("name", FAMILIES)
def test_family(name, speedup, record):
    family, single = FAMILIES[name]
    members, ours, theirs = list(family()), [], []
    ratio = speedup(
        lambda: ours.append([value.signed_square for value in family().values()]),
        lambda: theirs.append([single(member).signed_square for member in members]),
    )
    assert ours == theirs
    record(f"exact {name}, J = 500", ratio, "times as fast as single calls", at_least=5)


def test_start_up(speedup, record):
    def process(*arguments):
        return lambda: subprocess.run([sys.executable, *arguments], check=True, capture_output=True)

    value = process("-m", "oracle", "value", "wigner_6j", *"111111")
    ratio = speedup(value, process("-c", "import sympy.physics.wigner"), rounds=7)
    record(
        "spin-oracle value, whole process", ratio, "times as fast as importing SymPy", at_least=2
    )


@pytest.mark.parametrize(
    ("name", "count", "j"),
    [("6j", 6, 500), ("6j", 6, 5000), ("6j", 6, 50_000), ("9j", 9, 20), ("9j", 9, 200)],
)
def test_large_symbols(name, count, j, benchmark, record):
    source = f"import oracle; assert oracle.wigner_{name}(*[{j}] * {count}).signed_square"
    seconds, megabytes = benchmark.pedantic(run_alone, (source,))
    record(
        f"exact {name} at j = {j:,}, a process of {seconds:.2f} s", megabytes, "MB", at_most=1000
    )
