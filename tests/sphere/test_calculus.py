import pytest
import sympy

from oracle.exact.scalar import ONE, PI, I, Scalar
from oracle.sphere.angles import to_sympy
from oracle.sphere.brackets import RADIUS, angular_momentum_squared, poisson, polynomial_projector
from oracle.sphere.harmonics import harmonic
from oracle.sphere.polynomials import SpherePolynomial

U, V, Z = SpherePolynomial.coordinates(1, 0)
X, Y = (U + V) * (ONE / 2), (U - V) * (-I / 2)
INDICES = [(j, m) for j in range(4) for m in range(-j, j + 1)]


def test_points_lie_on_the_unit_sphere():
    assert X**2 + Y**2 + Z**2 == Z**0 != Z


def test_integrals_of_monomials():
    assert (X**2 * Y**2 * Z**2).integral() == 4 * PI / 105
    assert (X**4).integral() == 4 * PI / 5 and (X * Z**2).integral() == 0


def test_harmonics_are_orthonormal():
    for left in INDICES:
        for right in INDICES:
            assert (harmonic(*left).conjugate() * harmonic(*right)).integral() == int(left == right)


@pytest.mark.parametrize(("j", "m"), INDICES[1:])
def test_harmonics_are_sympys(j, m):
    point = sympy.pi / 3, sympy.pi / 4
    expected = sympy.Ynm(j, m, *point).expand(func=True).expand(complex=True)
    assert Scalar(to_sympy({((0, j, m),): ONE}, point)) == Scalar(expected)
    assert angular_momentum_squared(harmonic(j, m), 0) == harmonic(j, m) * Scalar(j * (j + 1))


def test_the_bracket_of_coordinates():
    assert poisson(X, Z, [0]) * RADIUS == Y and poisson(Y, X, [0]) * RADIUS == Z


@pytest.mark.parametrize(("j", "factor"), [(0, 1), (1, 1), (2, 0), (3, -4)])
def test_the_polynomial_projector_is_right_up_to_rank_two_only(j, factor):
    assert polynomial_projector(harmonic(j, -j), 0) == harmonic(j, -j) * Scalar(factor)
