import math
from fractions import Fraction

import numpy
import pytest
import sympy

from oracle import (
    Ball,
    InputError,
    Scalar,
    SpinSystem,
    WignerFunction,
    glauber,
    husimi,
    limits,
    wigner,
    wigner_kernel,
)
from oracle.exact.scalar import PI, I, sqrt, symbol
from tests.operands import dense_operator

HALF, PAIR, MIXED = SpinSystem("1/2"), SpinSystem("1/2", "1/2"), SpinSystem("1/2", 1)
R = sqrt(3 / (8 * PI))
THETA1, PHI1, THETA2, PHI2 = sympy.symbols("theta1 phi1 theta2 phi2", real=True)
POINT = ("pi/3", "pi/4", "5pi/6", "-pi/2")


def function(system, expression):
    return wigner(system.operator(expression))


def test_known_functions():
    assert function(HALF, "1") == 1 / sqrt(2 * PI)
    assert function(HALF, "I1z").to_sympy() == R.to_sympy() * sympy.cos(THETA1)
    expected = 3 / (4 * sympy.pi) * sympy.sin(THETA1) * sympy.sin(PHI1) * sympy.cos(THETA2)
    assert function(PAIR, "2 I1y I2z").to_sympy() == expected


def test_values_are_exact_certified_or_symbolic():
    lowering = function(HALF, "I1-")
    assert lowering("pi/2", "pi/2") == -I * R and lowering(0, 0.3) == 0
    value = lowering(1.0, 2.0)
    assert isinstance(value, Ball)
    assert complex(value) == complex(sympy.Ynm(1, -1, 1, 2).expand(func=True).n(40))
    assert sympy.sympify(function(HALF, "I1z")(1, 2)) == R.to_sympy() * sympy.cos(1)
    assert not sympy.sympify(function(HALF, "I1z")(1.0, 2)).has(sympy.cos)
    assert function(HALF, "I1x")(1.0, 2.0).imag == 0
    own = sympy.Symbol("a")
    assert function(HALF, "I1z")(own, 0) == R.to_sympy() * sympy.cos(own)
    assert function(HALF, "nu I1z")(0, 0) == R * symbol("nu")
    assert function(HALF, "nu I1z")(1, 0) == (R * symbol("nu")).to_sympy() * sympy.cos(1)


def test_the_function_is_the_trace_against_the_kernel():
    operator = dense_operator(MIXED, 1)
    kernel = MIXED.from_matrix(wigner_kernel(MIXED, *POINT))
    assert wigner(operator)(*POINT) == (kernel * operator).trace()
    assert kernel == kernel.adjoint()
    assert HALF.from_matrix(wigner_kernel(HALF, 0, 0)) == HALF.operator(
        "(1 + 2 sqrt(3) I1z)/sqrt(8 pi)"
    )


@pytest.mark.parametrize("transform", [wigner, husimi, glauber])
def test_transforms_invert_and_respect_adjoints(transform):
    operator = dense_operator(MIXED, 2)
    assert transform(operator).operator() == operator
    assert transform(operator).conjugate() == transform(operator.adjoint())


def test_husimi_and_glauber():
    top = SpinSystem("3/2").from_matrix(numpy.diag([1, 0, 0, 0]))
    assert husimi(top)("pi/3", 0) == Fraction(27, 64)
    assert glauber(HALF.operator("I1a")).text("angles") == "1/(4*pi) + 3/(4*pi)*cos(theta1)"


def test_integrals_marginals_and_rotations():
    operator, turns = dense_operator(MIXED, 3), {1: (1, 2, 0, -1), 2: (3, -1, 2, 5)}
    assert wigner(operator).integral() * sqrt(6) / (4 * PI) == operator.trace()
    assert wigner(operator).marginal(2) * sqrt(3 / (4 * PI)) == wigner(operator.partial_trace(2))
    assert wigner(operator).rotated(turns) == wigner(operator.rotated(turns))
    assert function(PAIR, "I1x I2x").rotated({2: (1, 0, 0, 1)}) == function(PAIR, "I1x I2y")
    assert function(PAIR, "I1z").integral() == 0
    three = function(SpinSystem(*["1/2"] * 3), "I2z")
    assert three.marginal(1, 3) == 8 * PI * function(HALF, "I1z")


def test_products_and_brackets_are_those_of_the_formulas():
    f, g = function(MIXED, "I1x I2z^2 + I2+"), function(MIXED, "I1z I2y + I1y")
    a, b = f.to_sympy(), g.to_sympy()
    bracket = (a.diff(PHI2) * b.diff(THETA2) - a.diff(THETA2) * b.diff(PHI2)) / sympy.sin(THETA2)
    point = (sympy.pi / 3, sympy.pi / 4, sympy.pi / 6, -sympy.pi / 3)
    at_point = dict(zip((THETA1, PHI1, THETA2, PHI2), point, strict=True))
    assert f.poisson(g, spin=2)(*point) * R == Scalar(bracket.subs(at_point)) != 0
    assert (f * g)(*point) == f(*point) * g(*point)
    assert f.poisson(g) == f.poisson(g, 1) != f.poisson(g, 2)


def test_projection_removes_high_ranks_on_the_spins_named():
    square = function(PAIR, "I1z I2z") ** 2
    assert square.project() == R**4 / 9 == square.project(1).project(2)
    assert square.project(1).text("angles") == "3/(64*pi^2)*cos(theta2)^2"
    assert (function(HALF, "I1z") ** 3).project() == function(HALF, "I1z") * R**2 * Fraction(3, 5)


def test_coefficients():
    expected = numpy.zeros((4, 9), object)
    expected[3, 5], expected[0, 2], expected[0, 0] = 1, 2, 3j
    basis = MIXED.product_operator
    f = wigner(basis((1, 1), (2, -1)) + 2 * basis((0, 0), (1, 0)) + 3j * basis((0, 0), (0, 0)))
    assert f.coefficients().tolist() == expected.tolist()
    assert WignerFunction.from_coefficients(MIXED, expected) == f
    assert (f * f).coefficients().shape == (9, 25)
    assert WignerFunction.from_coefficients(MIXED, (f * f).coefficients()) == f * f


def test_the_number_of_coefficients_is_limited():
    f = function(MIXED, "I1z")
    with limits(terms=36):
        assert f.coefficients().size == 36
    with limits(terms=35), pytest.raises(InputError, match="number of coefficients"):
        f.coefficients()


@pytest.mark.parametrize(("index", "name"), [*enumerate(["theta1", "phi1", "theta2", "phi2"])])
def test_a_bad_angle_is_named(index, name):
    with pytest.raises(InputError, match=name):
        function(PAIR, "I1z")(*(math.nan if k == index else 0 for k in range(4)))


def test_printing():
    f = wigner(MIXED.product_operator((1, 0), (2, -2))) + 1
    assert repr(f) == "1 + Y1(1,0)*Y2(2,-2)"
    assert f._repr_latex_() == r"$1 + Y_{1,0}(\Omega_{1}) Y_{2,-2}(\Omega_{2})$"
    g = husimi(SpinSystem(1).operator("2 I1x I1y + 2 I1y I1x"))
    assert g.text("angles") == "sin(theta1)^2*sin(2*phi1)"
    assert g.latex("angles") == r"\sin^{2} \theta_{1}\,\sin 2\phi_{1}"


@pytest.mark.parametrize(
    ("action", "error", "cause"),
    [
        (lambda f: f(0), InputError, "2 angles"),
        (lambda f: f(1j, 0), InputError, "theta1"),
        (lambda f: (f * f).operator(), InputError, "rank 2 on spin 1, where J = 1/2 allows 1"),
        (lambda f: f.star(f * f), InputError, "project"),
        (lambda f: f.star(f, "guess"), InputError, "method"),
        (lambda f: f.star(husimi(f.operator())), TypeError, "HusimiFunction"),
        (lambda f: f * f.operator(), TypeError, "Operator"),
        (lambda f: f.poisson(f, spin=2), InputError, "no spin 2"),
        (lambda f: f.text("prose"), InputError, "form"),
        (lambda f: (f * symbol("phi1")).to_sympy(), InputError, "phi1 is also"),
        (lambda f: wigner(f.operator().matrix()), TypeError, "from_matrix"),
        (lambda f: f.from_coefficients(HALF, [1]), InputError, r"shape \(4,\)"),
        (lambda f: f.from_coefficients(HALF, [1] * 5), InputError, "shape"),
        (lambda f: f.from_coefficients(SpinSystem(2), [1] * 16), InputError, r"shape \(25,\)"),
        (lambda f: f.from_coefficients(PAIR, [1] * 4), InputError, "shape"),
    ],
)
def test_refusals(action, error, cause):
    with pytest.raises(error, match=cause):
        action(function(HALF, "I1z"))
