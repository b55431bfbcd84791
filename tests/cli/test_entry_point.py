import subprocess
import sys

import pytest

import oracle
from oracle.cli.main import COMMANDS


def test_version(spin_oracle):
    assert spin_oracle("--version").stdout == f"spin-oracle {oracle.__version__}\n"


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_examples(spin_oracle, command):
    done = spin_oracle(command, "--help")
    assert done.returncode == 0
    assert f"spin-oracle {command}" in done.stdout.partition("Examples:")[2]


def test_bad_usage_exits_2(spin_oracle):
    assert spin_oracle("guess").returncode == spin_oracle("verify", "--guess").returncode == 2


def test_a_full_standard_output_gives_one_line():
    command = [sys.executable, "-m", "oracle", "wigner", "Ix"]
    with open("/dev/full", "w") as full:
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2 and done.stderr.count("\n") == 1 and "No space" in done.stderr


def test_the_engine_loads_no_heavy_package():
    program = """
import sys, oracle
float(oracle.wigner_6j(1, 1, 1, 1, 1, 1))
W = oracle.wigner(oracle.SpinSystem(1).operator("Ix"))
W.star(W)
print(sorted({"sympy", "hypothesis", "matplotlib", "pytest"} & set(sys.modules)))
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "[]\n"


def test_every_exported_name_loads():
    assert all(getattr(oracle, name).__name__.rpartition(".")[2] == name for name in oracle.__all__)
    assert not hasattr(oracle, "guess")
