"""What a case costs the checker, against the bare mathematics in the same run."""

import json
import subprocess
import sys
from random import Random

import pytest

import oracle
from oracle.conformance.calls.space import Tier
from oracle.conformance.calls.values import wide_arithmetic
from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.search.plan import Search
from tests.benchmarks.measuring import cpu_seconds

_PEAK = "import resource as r; print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss)"


def check(*arguments):
    """CPU seconds, and the peak megabytes of its largest process."""
    command = [sys.executable, "-m", "oracle", "check", *map(str, arguments)]
    source = f"import subprocess as s; s.run({command}, check=True, capture_output=True)\n{_PEAK}"
    outputs = []
    seconds = cpu_seconds(
        lambda: outputs.append(subprocess.check_output([sys.executable, "-c", source]))
    )
    return seconds, int(outputs[0]) / 1000


def test_a_table_of_results(tmp_path, speedup, record):
    rng, function = Random(0), FUNCTIONS["wigner_3j"]
    rows = [
        [x / 2 if x % 2 else x // 2 for x in function.draw(rng, Tier(range(101)))]
        for _ in range(100_000)
    ]

    def bare():
        return [float(oracle.wigner_3j(*row)) for row in rows]

    lines = (
        f"wigner_3j,{','.join(map(str, row))},{x!r}\n" for row, x in zip(rows, bare(), strict=True)
    )
    (table := tmp_path / "table.csv").write_text(
        "function,j1,j2,j3,m1,m2,m3,value\n" + "".join(lines)
    )
    ratio = 1 / speedup(lambda: check("--results", table), bare, rounds=2)
    record("check --results, 100,000 3j rows", ratio, "times the bare values", at_most=4)


@pytest.mark.parametrize("name", ["spherical_harmonic", "wigner_d"])
@wide_arithmetic()
def test_a_true_value_in_a_search(name, speedup, record):
    function = FUNCTIONS[name]
    search = Search(function, 2 * function.default_max_j)
    every = ([call for call, _ in block] for tier in search.tiers for block in search.blocks(tier))
    blocks = [list(filter(function.obeys_selection_rules, block)) for block in every]
    some = [call for block in blocks for call in block][::50]
    ratio = speedup(
        lambda: list(map(function.doubles, blocks)),
        lambda: list(map(function.wide, some)),
        rounds=2,
    )
    record(f"a true {name} in a search", 50 * ratio, "times as fast as alone", at_least=20)


def test_values_in_tables(tmp_path, record):
    (adapter := tmp_path / "adapter.py").write_text(
        "import numpy, scipy.special\n"
        "def spherical_harmonic_table(top, theta, phi):\n"
        "    values = scipy.special.sph_harm_y_all(top, top, theta, phi)\n"
        "    l = numpy.sqrt(numpy.arange((top + 1) ** 2)).astype(int)\n"
        "    return values[l, numpy.arange(len(l)) - l * l - l]\n"
    )
    seconds, _ = check("--adapter", adapter, "--cut", "none", "--json", tmp_path / "r.json")
    found = json.loads((tmp_path / "r.json").read_text())["functions"]["spherical_harmonic_table"]
    rate = found["valid"]["values"] / seconds * 60 / 1e6
    record("harmonics judged in tables", rate, "million in a CPU-minute", at_least=1)


def test_a_compiled_library(tmp_path, record):
    seconds, megabytes = check("wignernj", "--cut", "none", "--json", tmp_path / "r.json")
    ranges = json.loads((tmp_path / "r.json").read_text())["functions"]["wigner_3j"]["ranges"]
    record("check wignernj", seconds, "CPU-seconds", at_most=130)
    record("its largest process", megabytes, "MB", at_most=150)
    record("its valid 3j", sum(each["cases"] for each in ranges), "cases", at_least=50_000)
    large = sum(each["cases"] for each in ranges if each["from_j"] > 100)
    record("those above j = 100", large, "cases", at_least=10_000)
