"""D, real harmonics, Legendre functions, coherent states and their arrays, each by another route.

The other routes are polynomials on the sphere, exponentials of spin matrices, and Wigner's sum.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import Any

import numpy as np
from flint import acb, acb_mat, arb, fmpq_poly
from hypothesis import strategies as st

import oracle.arrays as arrays
from oracle.coupling import ball_families
from oracle.coupling.coherent_states import coherent_state
from oracle.coupling.gaunt import real_gaunt
from oracle.coupling.harmonics import real_spherical_harmonic
from oracle.coupling.legendre import associated_legendre
from oracle.coupling.plain import wigner_d_plain
from oracle.coupling.rotation import wigner_D
from oracle.exact.ball import Ball
from oracle.exact.enclosures import kept_by_precision, working_precision
from oracle.exact.half_integers import halved
from oracle.exact.reals import real_argument
from oracle.exact.scalar import ONE, PI, ZERO, I, Scalar, ball_of, sqrt
from oracle.laws import coefficients_strategies as draw
from oracle.laws.law import Equation, law
from oracle.operators.system import SpinSystem
from oracle.operators.tensors import tensor_matrix
from oracle.sphere.harmonics import harmonic
from oracle.sphere.polynomials import SpherePolynomial

GROUP = "Rotations and harmonics"

Half = int | Fraction
Angle = Scalar | float

_SPINS = st.integers(1, 6).map(halved)
_DOUBLES = st.integers(-400, 400).map(lambda steps: steps / 61)
_ANGLES = _DOUBLES | st.integers(-12, 12).map(lambda sixths: PI * sixths / 6)
_HARD_DOUBLES = _DOUBLES | st.sampled_from([0.0, 1e-300, -1e-9, math.pi / 2, math.pi, 1e22])
_COSINES = st.fractions(-1, 1, max_denominator=30) | _DOUBLES.map(math.cos)


class _Encloses(Equation):
    """Two balls overlap, and the left one has 80 correct bits or is narrower than 2^-200."""

    def holds(self) -> bool:
        is_narrow = self.left.rel_accuracy_bits() >= 80 or self.left.rad() < arb(2) ** -200
        return bool(is_narrow and self.right.is_finite() and self.left.overlaps(self.right))

    def is_trivial(self) -> bool:
        return bool(self.right.contains(0))


def _enclosure(value: Scalar | Ball) -> acb:
    return (value if isinstance(value, Ball) else Ball(lambda: ball_of(value))).enclosure(40)


def _agree(ours: Scalar | Ball, theirs: Scalar | Ball) -> Equation:
    """Exactly if both are exact, else to 40 digits."""
    if isinstance(ours, Scalar) and isinstance(theirs, Scalar):
        return Equation(ours, theirs)
    return _Encloses(_enclosure(ours), _enclosure(theirs))


def _cos_sin(angle: Angle) -> tuple[Any, Any]:
    real = real_argument(angle, "the angle")
    return real.cos_sin() or (Ball(lambda: real.ball().cos()), Ball(lambda: real.ball().sin()))


def _at(polynomial: SpherePolynomial, theta: Angle, phi: Angle) -> Any:
    (z, radius), (cos, sin) = _cos_sin(theta), _cos_sin(phi)
    value: Any = ZERO
    for factors, term in polynomial.monomials().items():
        for _, m, power in factors:
            for factor in [radius * (cos + sin * (I if m > 0 else -I))] * abs(m) + [z] * power:
                term = term * factor
        value += term
    return value


def _real_harmonic(l: int, m: int) -> SpherePolynomial:
    if not m:
        return harmonic(l, 0)
    down, up = harmonic(l, -abs(m)), harmonic(l, abs(m)) * (-ONE) ** abs(m)
    return (down + up if m > 0 else (down - up) * I) * (1 / sqrt(2))


def _rodrigues(l: int, m: int, x: Fraction | float) -> Any:
    """(-1)^m (1 - x^2)^(m/2) (d/dx)^(l + m) (x^2 - 1)^l / (2^l l!), for either sign of m."""
    sine_squared = fmpq_poly([1, 0, -1])
    polynomial = (-sine_squared) ** l / (2**l * math.factorial(l))
    for _ in range(l + m):
        polynomial = polynomial.derivative()
    polynomial = polynomial * sine_squared ** (abs(m) // 2) // sine_squared ** max(-m, 0)
    point = Fraction(x)
    even = Scalar(sum(Fraction(str(c)) * point**k for k, c in enumerate(polynomial.coeffs())))
    if m % 2 == 0:
        return even
    if isinstance(x, Fraction):
        return -even * sqrt(1 - x * x)
    return Ball(lambda: (1 - arb(x) ** 2).sqrt()) * -even


def _rotation(j: Half, alpha: Angle, beta: Angle, gamma: Angle) -> list[list[Ball]]:
    """exp(-i alpha Jz) exp(-i beta Jy) exp(-i gamma Jz), from the matrices of the spin."""
    system = SpinSystem(j)
    y, z = (system.spin_operator(1, axis).matrix().tolist() for axis in "yz")

    def turn(generator: list[list[Any]], angle: Angle) -> acb_mat:
        rows = [[ball_of(-I * Scalar(entry)) for entry in row] for row in generator]
        return (acb_mat(rows) * ball_of(Scalar(angle))).exp()

    matrix = kept_by_precision(lambda: turn(z, alpha) * turn(y, beta) * turn(z, gamma))

    def entry(row: int, column: int) -> Ball:
        return Ball(lambda: matrix()[row, column])

    states = range(system.dimension)
    return [[entry(row, column) for column in states] for row in states]


@law(
    "D is the product of three matrix exponentials",
    r"D(\alpha, \beta, \gamma) = e^{-i \alpha J_z} e^{-i \beta J_y} e^{-i \gamma J_z}",
    given=st.tuples(_SPINS, _ANGLES, _ANGLES, _ANGLES),
)
def big_d_from_matrices(j: Half, alpha: Angle, beta: Angle, gamma: Angle) -> Iterator[Equation]:
    for row, entries in enumerate(_rotation(j, alpha, beta, gamma)):
        for column, entry in enumerate(entries):
            yield _agree(wigner_D(j, j - row, j - column, alpha, beta, gamma), entry)


@law(
    "A coherent state is the top state, rotated",
    r"|\theta, \phi\rangle = e^{-i \phi J_z} e^{-i \theta J_y} |J J\rangle",
    given=st.tuples(_SPINS, _ANGLES, _ANGLES),
)
def coherent_state_from_matrices(J: Half, theta: Angle, phi: Angle) -> Iterator[Equation]:
    rows = _rotation(J, phi, theta, 0.0)
    for component, row in zip(coherent_state(J, theta, phi), rows, strict=True):
        yield _agree(component, row[0])


@law(
    "Real harmonics are the values of real polynomials on the sphere",
    r"\sqrt{2} \, S_{lm} = Y_{l,-m} + (-1)^m Y_{lm}, \quad "
    r"\sqrt{2} \, S_{l,-m} = i (Y_{l,-m} - (-1)^m Y_{lm})",
    given=st.tuples(st.integers(0, 6), _ANGLES, _ANGLES),
)
def real_harmonics_from_polynomials(l: int, theta: Angle, phi: Angle) -> Iterator[Equation]:
    for m in range(-l, l + 1):
        theirs = _at(_real_harmonic(l, m), theta, phi)
        yield _agree(real_spherical_harmonic(l, m, theta, phi), theirs)


@law(
    "The real Gaunt coefficient is the integral of three real harmonics",
    r"G = \int S_{l_1 m_1} S_{l_2 m_2} S_{l_3 m_3} \, d\Omega",
    given=draw.gaunt_arguments(8),
)
def real_gaunt_integral(l1: int, l2: int, l3: int, m1: int, m2: int, m3: int) -> Iterator[Equation]:
    for a, b, c in product({m1, -m1}, {m2, -m2}, {m3, -m3}):
        integrand = _real_harmonic(l1, a) * _real_harmonic(l2, b) * _real_harmonic(l3, c)
        yield Equation(real_gaunt(l1, l2, l3, a, b, c), integrand.integral())


@law(
    "Legendre functions obey Rodrigues' formula",
    r"P_l^m(x) = \frac{(-1)^m}{2^l l!} (1 - x^2)^{m/2} \frac{d^{l+m}}{dx^{l+m}} (x^2 - 1)^l",
    given=st.tuples(draw.harmonic_indices(70), _COSINES),
)
def legendre_rodrigues(indices: tuple[int, int], x: Fraction | float) -> Iterator[Equation]:
    l, order = indices
    for m in (order, -order):
        yield _agree(associated_legendre(l, m, x), _rodrigues(l, m, x))


@law(
    "The fast balls of d hold Wigner's sum, to 80 bits",
    r"d^j_{m_1 m_2}(\beta) \in [x - r, x + r], \quad r \le 2^{-80} |x|",
    given=st.tuples(draw.rotation_indices(20), st.integers(0, 80), _HARD_DOUBLES),
)
def fast_balls(indices: tuple[Half, Half, Half], more: int, beta: float) -> Iterator[Equation]:
    two_j, two_m1, two_m2 = (int(2 * value) for value in indices)
    two_j += 2 * more
    l, m, x = two_j // 2, abs(two_m1) // 2, math.cos(beta)
    with working_precision(1024):
        rows = {k: wigner_d_plain(two_j, k, two_m2, arb(beta)) for k in (-two_j, two_m1, two_j)}
        legendre = wigner_d_plain(2 * l, 2 * m, 0, arb(x).acos())
    yield _Encloses(ball_families.wigner_d_ball(two_j, two_m1, two_m2, beta), rows[two_m1])
    yield _Encloses(ball_families.wigner_d_every_j(two_j, two_m1, two_m2, beta)[-1], rows[two_m1])
    column = ball_families.wigner_d_every_m1(two_j, two_m2, beta)
    yield from (_Encloses(column[(two_j + k) // 2], d) for k, d in rows.items())
    yield _Encloses(ball_families.normalised_legendre_ball(l, m, x), legendre)
    yield _Encloses(ball_families.normalised_legendre_every_l(l, m, x)[-1], legendre)


def _rounds(array: Any, exact: Any) -> Iterator[Equation]:
    expected = np.array(exact, dtype=object)
    yield Equation(np.shape(array), expected.shape)
    yield from map(Equation, np.ravel(array).tolist(), map(complex, expected.flat))


@law(
    "Arrays of rotations are the doubles nearest to matrix exponentials",
    r"\mathrm{array} = \mathrm{round}(e^{-i \alpha J_z} e^{-i \beta J_y} e^{-i \gamma J_z})",
    given=st.tuples(_SPINS, _DOUBLES, _DOUBLES, _DOUBLES),
)
def rounded_rotations(j: Half, alpha: float, beta: float, gamma: float) -> Iterator[Equation]:
    m = float(j) - np.arange(int(2 * j) + 1)
    small, big = _rotation(j, 0.0, beta, 0.0), _rotation(j, alpha, beta, gamma)
    yield from _rounds(arrays.wigner_d_matrix(j, beta), small)
    yield from _rounds(arrays.wigner_d(j, m[:, None], m, beta), small)
    yield from _rounds(arrays.wigner_D_matrix(j, alpha, beta, gamma), big)
    yield from _rounds(arrays.wigner_D(j, m[:, None], m, alpha, beta, gamma), big)
    ket = [row[0] for row in _rotation(j, alpha, beta, 0.0)]
    yield from _rounds(arrays.coherent_state(j, beta, alpha), ket)


@law(
    "Arrays of harmonics are the doubles nearest to the values of polynomials",
    r"\mathrm{array} = \mathrm{round}(Y_{lm}), \ \mathrm{round}(S_{lm}), \ \mathrm{round}(P_l^m)",
    given=st.tuples(st.integers(0, 4), _DOUBLES, _DOUBLES),
)
def rounded_harmonics(l_max: int, theta: float, phi: float) -> Iterator[Equation]:
    pairs = [(l, m) for l in range(l_max + 1) for m in range(-l, l + 1)]
    degrees, orders, x = *np.transpose(pairs), math.cos(theta)
    values = [_at(harmonic(l, m), theta, phi) for l, m in pairs]
    yield from _rounds(arrays.spherical_harmonic_table(l_max, theta, phi), values)
    yield from _rounds(arrays.spherical_harmonic(degrees, orders, theta, phi), values)
    values = [_at(_real_harmonic(l, m), theta, phi) for l, m in pairs]
    yield from _rounds(arrays.real_spherical_harmonic_table(l_max, theta, phi), values)
    yield from _rounds(arrays.real_spherical_harmonic(degrees, orders, theta, phi), values)
    values = [_rodrigues(l, m, x) for l, m in pairs]
    yield from _rounds(arrays.associated_legendre(degrees, orders, x), values)
    upper = [value for value, (_, m) in zip(values, pairs, strict=True) if m >= 0]
    yield from _rounds(arrays.associated_legendre_table(l_max, x), upper)


def _matrices(size: int) -> st.SearchStrategy[list[list[complex]]]:
    entries = st.builds(complex, st.integers(-9, 9), st.integers(-9, 9))
    return st.lists(st.lists(entries, min_size=size, max_size=size), min_size=size, max_size=size)


@law(
    "Grids are the doubles nearest to the Wigner and Husimi functions",
    r"W = \sum_{lm} \mathrm{tr}(T_{lm}^\dagger A) Y_{lm}, \quad Q = \langle n | A | n \rangle",
    given=st.tuples(st.integers(2, 4).flatmap(_matrices), _DOUBLES, _DOUBLES),
)
def rounded_grids(matrix: list[list[complex]], theta: float, phi: float) -> Iterator[Equation]:
    size = len(matrix)
    J, states = halved(size - 1), range(size)
    function = harmonic(0, 0) * ZERO
    for l in states:
        for m in range(-l, l + 1):
            for (row, column), entry in tensor_matrix(size, l, m).entries.items():
                function += harmonic(l, m) * (entry * matrix[row][column])
    wigner = _at(function, theta, phi)
    yield from _rounds(arrays.wigner_function_grid(J, matrix, [theta], [phi]), [[wigner]])
    ket = [row[0] for row in _rotation(J, phi, theta, 0.0)]
    husimi = sum(ket[r].conjugate() * matrix[r][c] * ket[c] for r in states for c in states)
    yield from _rounds(arrays.husimi_function_grid(J, matrix, [theta], [phi]), [[husimi]])
