"""Python takes an angle or a time in the words of the command line."""

import subprocess
import sys

import pytest
import sympy

import oracle
from oracle.exact.reals import real_argument
from oracle.exact.scalar import PI, sqrt, symbol


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("90 deg", PI / 2),
        ("-45°", -PI / 4),
        ("1/(4*J)", 1 / (4 * symbol("J"))),
        ("pi/2 + 0.5", (PI + 1) / 2),
        ("1/sqrt(2)", 1 / sqrt(2)),
        ("1/2 pi", PI / 2),
    ],
)
def test_text_is_exact(text, value):
    argument = real_argument(text, "t")
    assert argument.scalar == value and not argument.is_float


@pytest.mark.parametrize("text", ["2i", "I1z", "10 ms", "1/0", "", "nan", "__import__('os')"])
def test_a_refusal_names_the_argument(text):
    with pytest.raises(oracle.InputError, match=r"^beta must be "):
        real_argument(text, "beta")


def test_a_limit_stays_a_limit():
    with pytest.raises(oracle.LimitError):
        real_argument("9^9^9^9", "t")


def test_public_functions_take_such_text():
    assert oracle.wigner_d(1, 1, 0, "90 deg") == -1 / sqrt(2)
    assert oracle.spherical_harmonic(1, 1, "90°", "180 deg") == sqrt(3 / (8 * PI))
    pair = oracle.SpinSystem("1/2", "1/2")
    H, rho = (oracle.wigner(pair.operator(text)) for text in ("4 pi J I1z I2z", "I1x"))
    assert str(oracle.evolve(H, rho, "1/(4*J)")) == "2 I1y I2z"
    b = sympy.Symbol("b", real=True)
    assert oracle.wigner_d(1, 0, 0, "2*b").equals(sympy.cos(2 * b))


def test_plain_numbers_do_not_load_the_parser():
    script = (
        "import sys, oracle\n"
        "from oracle.exact.language.evaluate import parse_scalar\n"
        "from oracle.files.numbers import read_number\n"
        "oracle.wigner_d(1, 0, 0, 'pi/3'), parse_scalar('0.5'), read_number('(1-2.5e-3j)')\n"
        "sys.exit('lark' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
