"""Each command at a usual size and at ten times that, as a whole process on one core."""

import random

import numpy
import pytest

import oracle
from tests.benchmarks.measuring import run_alone


def table(folder, rows):
    draw, lines = random.Random(0), ["function,j1,j2,j3,j4,j5,j6,value"]
    for _ in range(rows):
        j = [draw.randint(10, 20) for _ in range(6)]
        lines.append(f"wigner_6j,{','.join(map(str, j))},{float(oracle.wigner_6j(*j))!r}")
    (folder / "table.csv").write_text("\n".join(lines))
    return ["check", "--results", folder / "table.csv"]


def matrix(folder, size):
    numpy.save(folder / "matrix.npy", numpy.random.default_rng(0).normal(size=(size, size)))
    spins = f"{size - 1}/2"
    return ["plot", f"@{folder}/matrix.npy", "--spins", spins, "--output", folder / "map.png"]


def chain(_, spins):
    couplings = " + ".join(f"J{k} I{k}z I{k + 1}z" for k in range(1, spins))
    return ["evolve", "--hamiltonian", couplings, "--state", "I15x"]


def long_sum(_, terms):
    return ["wigner", " + ".join(f"{k} I{k % 50 + 1}x I{k // 50 + 51}z" for k in range(terms))]


def suite(_, j):
    return ["check", "wigxjpf", "--only", "wigner_3j", "--max-j", j, "--jobs", 1]


def digits(_, count):
    return ["evolve", "--hamiltonian", "I1.I2", "--state", "I1x", "-t", 1, "--digits", count]


def examples(_, count):
    return ["verify", "--spins", "1/2,1", "--examples", count, "--jobs", 1]


@pytest.mark.parametrize(
    ("what", "arguments", "usual"),
    [
        ("rows of a table", table, 10_000),
        ("largest j of a check", suite, 1000),
        ("rows of a dense matrix to plot", matrix, 20),
        ("terms of an expression", long_sum, 100),
        ("spins of a chain in closed form", chain, 30),
        ("digits of an evolution", digits, 100),
        ("examples of verify", examples, 2),
    ],
)
def test_ten_times(what, arguments, usual, tmp_path, benchmark, record):
    def run(size):
        argv = ["spin-oracle", *map(str, arguments(tmp_path, size))]
        return run_alone(
            f"import sys\nfrom oracle.cli.main import main\nsys.argv = {argv}\n"
            "try: main()\nexcept SystemExit as end: assert not end.code"
        )

    (seconds, megabytes), large = run(usual), benchmark.pedantic(run, (10 * usual,))
    work = f"{what}, {usual:,} ({seconds:.1f} s, {megabytes:.0f} MB) to {10 * usual:,}"
    record(work, large[0] / seconds, f"times the time: {large[0]:.1f} s, {large[1]:.0f} MB")
