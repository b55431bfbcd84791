import inspect

import pytest

import oracle
from oracle.cli.value import FUNCTIONS, command


@pytest.mark.parametrize(
    ("arguments", "output"),
    [
        ("wigner_6j 1 1 1 1 1 1", "exact:  1/6\ndigits: 0.166666666666666666666666666667\n"),
        ("--digits 5 clebsch_gordan .5 -1/2 0.5 1/2 0 0", "exact:  -sqrt(2)/2\ndigits: -0.70711\n"),
        ("wigner_d 1/2 -.5 1/2 -pi/3 --digits=2", "exact:  -1/2\ndigits: -0.50\n"),
        ("spherical_harmonic 1 -1 1e-1 -2pi/5 --digits 3", "digits: 0.0107 + 0.0328i\n"),
        ("wigner_D 1/2 1/2 -1/2 pi pi/3 0 --digits 2", "exact:  i/2\ndigits: 0.50i\n"),
        ("real_gaunt 0 1 1 0 -1 -1 --digits 3", "exact:  1/(2*sqrt(pi))\ndigits: 0.282\n"),
        ("real_spherical_harmonic 1 -1 90deg 1 --digits 3", "digits: 0.411\n"),
        ("associated_legendre 2 1 -0.6 --digits 3", "exact:  36/25\ndigits: 1.44\n"),
        (
            "coherent_state 1/2 pi 0 --digits 1",
            "m = 1/2\n  exact:  0\n  digits: 0\nm = -1/2\n  exact:  1\n  digits: 1\n",
        ),
        ("wigner_3j 1 1 3 0 0 0", "exact:  0\ndigits: 0\n"),
        ("wigner_3j 0 0 0 0 -2e5 0 --limit j=200000", "exact:  0\ndigits: 0\n"),
    ],
)
def test_values(spin_oracle, arguments, output):
    done = spin_oracle("value", *arguments.split())
    assert (done.returncode, done.stdout, done.stderr) == (0, output, "")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("wigner_7j 1", "no function 'wigner_7j'; there are clebsch_gordan, "),
        ("wigner_d 1 0", "wigner_d takes 4 arguments (j m1 m2 beta), not 2"),
        ("wigner_D 1 0 0 1", "wigner_D takes 6 arguments"),
        ("associated_legendre 2 1 1.5", "x must lie between -1 and 1"),
        ("wigner_6j 1 1 -1 1 1 1", "j3 must not be negative"),
        ("wigner_6j 1000000000000 1 1 1 1 1", "past the limit j = "),
        ("wigner_d 1 0 0 theta", "beta must be"),
        ("wigner_d 1 0 0 1 --digits 0", "digits must be a positive"),
        ("wigner_d 1 0 0 1 --digit 5", "no option '--digit'"),
    ],
)
def test_refusals(spin_oracle, arguments, cause):
    done = spin_oracle("value", *arguments.split())
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr and done.stderr.count("\n") == 1


def test_the_help_gives_the_arguments_of_every_function():
    for name in FUNCTIONS:
        usage = " ".join([name, *inspect.signature(getattr(oracle, name)).parameters])
        assert usage.replace("j1 j2 j3 j4 j5 j6 j7 j8 j9", "j1 ... j9") in command.__doc__
