import subprocess
import sys

import pytest

from tests.benchmarks.measuring import run_alone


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
