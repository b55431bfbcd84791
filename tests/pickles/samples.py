"""What is pickled for each release, and what each sample must be worth when it is loaded.

To write the samples of a release, run this file with that release on the path:

    PYTHONPATH=path/to/release python tests/pickles/samples.py
"""

import inspect
import json
import pickle
import sys
from base64 import b64encode
from fractions import Fraction
from pathlib import Path

import numpy
import sympy
from scipy.linalg import expm

import oracle

X, Y, Z = numpy.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]]) / 2
RHO = Z + 3 * Y + numpy.eye(2)
KET = numpy.arange(17) * (1 + 2j) - 3
LARGE = numpy.diag(numpy.arange(17) / 4) + numpy.eye(17, k=1) * 1j
SYMBOLS = {"w": 0.75, "t": 1.25, "theta1": 0.5, "phi1": 2.0}
TIMES = [step / 8 for step in range(40)]  # enough that they share an eigenbasis


def half(text):
    return oracle.SpinSystem("1/2").operator(text)


def state():
    return half("Iz + 3 Iy + 1")


def evolved(t=1.25, h="3/4 Ix", **options):
    return oracle.evolve(oracle.wigner(half(h)), oracle.wigner(state()), t, **options)


def later(t=1.25, h=0.75 * X):
    return expm(-1j * t * h) @ RHO @ expm(1j * t * h)


def by_matrices():
    return oracle.evolve_matrix(half("3/4 Ix"), state(), 1.25)


def traced(method):
    pair = oracle.SpinSystem("1/2", 1)
    h, rho = (oracle.wigner(pair.operator(text)) for text in ("3/4 I1x", "I1z + 3 I1y + 1"))
    return oracle.evolve(h, rho, 1.25, method=method).partial_trace(2)


def closed(h="w Ix"):
    return evolved(sympy.Symbol("t"), h)


def large(matrix):
    return oracle.SpinSystem(8).from_matrix(matrix)


def used(function):
    """With whatever it remembers of having been called."""
    function(0.5, 2.0)
    return function


def error(name):
    return lambda: getattr(sys.modules["oracle.errors"], name)("why"), "why"


def bloch_height(theta, phi):
    return numpy.cos(theta) + 3 * numpy.sin(theta) * numpy.sin(phi)


# How each is made, and its value from NumPy and SciPy.
SAMPLES = {
    "scalar": (lambda: oracle.Scalar(sympy.pi * sympy.Symbol("w") + 1j), numpy.pi * 0.75 + 1j),
    "signed root": (lambda: oracle.SignedRoot(Fraction(-2, 3)), -((2 / 3) ** 0.5)),
    "coefficient": (lambda: oracle.wigner_6j(1, 1, 1, 1, 1, 1), 1 / 6),
    "ball": (lambda: oracle.wigner_D(1, 1, 1, 1, 0, 0), numpy.exp(-1j)),
    "ket": (lambda: oracle.coherent_state("1/2", 1, 0), [numpy.cos(0.5), numpy.sin(0.5)]),
    "system": (lambda: oracle.SpinSystem("1/2", 2), [0.5, 2]),
    "operator": (state, RHO),
    "operator of doubles": (lambda: large(LARGE), LARGE),
    "operator of exact entries": (lambda: large(LARGE) + 1, LARGE + numpy.eye(17)),
    "projector": (lambda: large(KET), numpy.outer(KET, KET.conj())),
    "wigner": (lambda: used(oracle.wigner(state())), RHO),
    "wigner of a large spin": (lambda: oracle.wigner(large(numpy.diag(KET))), numpy.diag(KET)),
    "husimi": (lambda: oracle.husimi(state()), RHO),
    "glauber": (lambda: oracle.glauber(state()), RHO),
    "factor": (
        lambda: oracle.props(oracle.husimi(state()))[0][0],
        1 + bloch_height(0.5, 2.0) / 2,
    ),
    "grid": (
        lambda: oracle.wigner_grid(RHO, [0.5], [2.0]),
        [[(1 + 3**0.5 * bloch_height(0.5, 2.0) / 2) / (2 * numpy.pi) ** 0.5]],
    ),
    "evolution": (evolved, later()),
    "evolution by matrices": (lambda: evolved(method="matrix"), later()),
    "evolution at many times": (lambda: evolved(TIMES, method="phase-space")[3], later(3 / 8)),
    "sum of evolutions": (lambda: 2 * evolved(method="phase-space") - 1 * evolved(), later()),
    "traced harmonics": (lambda: traced("phase-space"), 3 * later()),
    "traced matrix": (lambda: traced("matrix"), 3 * later()),
    "certified husimi": (lambda: oracle.husimi(evolved()), later()),
    "certified operator": (by_matrices, later()),
    "operator of an evolution": (lambda: evolved(method="phase-space").operator(), later()),
    "certified product": (lambda: by_matrices().adjoint() @ half("Ix"), later() @ X),
    "closed form": (closed, later()),
    "closed form operator": (lambda: closed().operator(), later()),
    "closed form operator with roots": (
        lambda: closed("w Ix + Iz").operator(),
        later(h=0.75 * X + Z),
    ),
    "picture": (lambda: oracle.Picture(repr), "PNG"),
    "error": error("OracleError"),
    "input error": error("InputError"),
    "type error": error("InputTypeError"),
    "limit error": error("LimitError"),
    "undecided error": error("UndecidedError"),
}


def written():
    """The classes that this release exports, its pickles, and what it could not make or pickle."""
    classes = [name for name in oracle.__all__ if inspect.isclass(getattr(oracle, name))]
    release = {"classes": sorted(classes), "pickles": {}, "unpicklable": [], "not offered": []}
    for name, (make, _) in SAMPLES.items():
        try:
            sample = make()
        except (AttributeError, TypeError):
            release["not offered"].append(name)
            continue
        try:
            release["pickles"][name] = b64encode(pickle.dumps(sample)).decode()
        except (AttributeError, TypeError, pickle.PicklingError):
            release["unpicklable"].append([name, type(sample).__name__])
    return release


if __name__ == "__main__":
    release = ".".join(oracle.__version__.split(".")[:2])
    Path(__file__).with_name(f"{release}.json").write_text(json.dumps(written(), indent=1) + "\n")
