"""The examples run, and derive the known solutions."""

import runpy
from pathlib import Path

import pytest
import sympy
from sympy import I, cos, pi, sin, sqrt

EXAMPLES = Path(__file__).parents[2] / "examples"
t = sympy.Symbol("t")
omega, nu, q, J, w1, w2 = sympy.symbols("omega nu q J w1 w2", real=True)


@pytest.fixture(scope="module")
def results():
    return {
        k: v
        for name in ("paper_examples", "beyond_the_paper")
        for k, v in runpy.run_path(str(EXAMPLES / f"{name}.py")).items()
    }


SOLUTIONS = {
    "precession": {"Ix": cos(omega * t), "Iy": sin(omega * t)},
    "coherence": {"I-": cos(omega * t) + I * sin(omega * t)},
    "doublet": {"I1x": cos(pi * nu * t), "2 I1y I2z": sin(pi * nu * t)},
    "flipped": {"I1b/2": 1, "I1b I2z": cos(omega * t), "I1b I2y": -sin(omega * t)},
    "unchanged": {"|aa>": 1},
    "bell": {
        "(I1x I2x - I1y I2y + I1x I2a + I1a I2a + I1b/2)/2": 1,
        "(I1y I2y - I1x I2x + I1x I2a + I1b I2z)/2": cos(omega * t),
        "(I1y (I2a - I2x) - (I1x + I1b) I2y)/2": sin(omega * t),
    },
    "triplet": {
        "I1z I2y + I2y I3z": sin(2 * pi * nu * t),
        "2 I1z I2x I3z": cos(2 * pi * nu * t) - 1,
        "I2x/2": cos(2 * pi * nu * t) + 1,
    },
    "quadrupolar": {"Ix": cos(q * t), "Iy Iz + Iz Iy": sin(q * t)},
    "inept": {"2 I1z I2y": -1},
}


@pytest.mark.parametrize("name", SOLUTIONS)
def test_solution(results, name):
    result = results[name]
    difference = result.operator().matrix()
    for text, factor in SOLUTIONS[name].items():
        difference -= factor * result.system.operator(text).matrix()
    assert difference.expand() == sympy.zeros(result.system.dimension)


def test_spectra(results):
    triplet, ab = results["triplet"], results["ab"]
    lines = triplet.spectrum(triplet.system.operator("2 I2+"))
    assert lines == [(-2 * pi * nu, 1), (0, 2), (2 * pi * nu, 1)]
    root = sqrt(((w1 - w2) ** 2 + 4 * pi**2 * J**2).expand())
    assert dict(ab.spectrum(ab.system.operator("2 I1+ + 2 I2+"))) == {
        (w1 + w2) / 2 + a * pi * J + b * root / 2: 1 - a * b * 2 * pi * J / root
        for a in (1, -1)
        for b in (1, -1)
    }


def test_entropy_of_the_bell_state(results):
    times = (0, pi / 2, pi)
    entropies = [float(results["bell"].subs({"omega": 1, t: time}).entropy(1)) for time in times]
    weights = [(2 + sqrt(2)) / 4, (2 - sqrt(2)) / 4]
    assert entropies == [0, float(sum(-p * sympy.log(p, 2) for p in weights).n(40)), 1]


def test_mixed_spins_and_the_long_chain(results):
    mixed = results["mixed"]
    assert 18 * mixed.expectation(mixed.system.operator("I1z")) == 11 + 16 * cos(3 * J * t / 2)
    assert str(results["chain"]).startswith("cos(pi J14 t) cos(pi J15 t) cos(w15 t) I15x + ")
