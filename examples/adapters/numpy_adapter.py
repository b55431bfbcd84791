"""Every function of single values and operators that spin-oracle can check, in NumPy.

    spin-oracle check --adapter examples/adapters/numpy_adapter.py

An adapter defines any of these names. Each j and m arrives as an int, or as a float if half-odd.
"""

import math
from fractions import Fraction
from functools import cache, lru_cache, reduce
from itertools import product

import numpy as np

# Coupling coefficients: Racah's sums in integers, with one rounding at the end.


def _factorials(*numbers):
    return math.prod(math.factorial(round(number)) for number in numbers)


def _couples(a, b, c):
    return abs(a - b) <= c <= a + b and (a + b + c) % 1 == 0


def _projects(j, m):
    return abs(m) <= j and (j - m) % 1 == 0


def _sign(exponent):
    return -1 if round(exponent) % 2 else 1


def _triangle(a, b, c):
    return Fraction(_factorials(a + b - c, a - b + c, b + c - a), _factorials(a + b + c + 1))


def _racah_sum(lows, highs, growing=False):
    """The sum over k of (-1)^k / (prod (k - low)! prod (high - k)!), times (k + 1)! if growing."""
    lows, highs = [round(low) for low in lows], [round(high) for high in highs]
    first, top, bottom = max(lows), 1, 1
    for k in range(min(highs), first, -1):  # Horner's rule, on the ratio of term k to term k - 1
        bottom *= math.prod(k - low for low in lows)
        top = bottom - top * (k + 1) ** growing * math.prod(high - k + 1 for high in highs)
    top *= _sign(first) * _factorials(first + 1) ** growing
    bottom *= _factorials(*(first - low for low in lows), *(high - first for high in highs))
    return Fraction(top, bottom)


def _times_root(rational, radicand):
    square = rational**2 * radicand
    scale = (square.denominator.bit_length() - square.numerator.bit_length()) // 2
    root = math.ldexp(math.sqrt(square * Fraction(4) ** scale), -scale)
    return -root if rational < 0 else root


def wigner_3j(j1, j2, j3, m1, m2, m3):
    if m1 + m2 + m3 or not _couples(j1, j2, j3):
        return 0.0
    if not all(map(_projects, (j1, j2, j3), (m1, m2, m3))):
        return 0.0
    total = _racah_sum((0, j2 - j3 - m1, j1 - j3 + m2), (j1 + j2 - j3, j1 - m1, j2 + m2))
    weights = _factorials(j1 + m1, j1 - m1, j2 + m2, j2 - m2, j3 + m3, j3 - m3)
    return _times_root(_sign(j1 - j2 - m3) * total, _triangle(j1, j2, j3) * weights)


def clebsch_gordan(j1, m1, j2, m2, j, m):
    return _sign(j1 - j2 + m) * math.sqrt(2 * j + 1) * wigner_3j(j1, j2, j, m1, m2, -m)


def gaunt(l1, l2, l3, m1, m2, m3):
    norm = math.sqrt((2 * l1 + 1) * (2 * l2 + 1) * (2 * l3 + 1) / (4 * math.pi))
    return norm * wigner_3j(l1, l2, l3, 0, 0, 0) * wigner_3j(l1, l2, l3, m1, m2, m3)


def real_gaunt(l1, l2, l3, m1, m2, m3):
    def as_complex(m):
        """The complex harmonics in a real one, each with its weight."""
        if m == 0:
            return [(0, 1)]
        weight = math.sqrt(0.5) * (1 if m > 0 else -1j)
        return [(abs(m), _sign(m) * weight), (-abs(m), weight.conjugate())]

    return sum(
        (u * v * w).real * gaunt(l1, l2, l3, a, b, c)
        for (a, u), (b, v), (c, w) in product(*map(as_complex, (m1, m2, m3)))
        if a + b + c == 0
    )


def _sum_of_6j(j1, j2, j3, j4, j5, j6):
    lows = (j1 + j2 + j3, j1 + j5 + j6, j4 + j2 + j6, j4 + j5 + j3)
    highs = (j1 + j2 + j4 + j5, j2 + j3 + j5 + j6, j3 + j1 + j6 + j4)
    return _racah_sum(lows, highs, growing=True)


def wigner_6j(j1, j2, j3, j4, j5, j6):
    triads = ((j1, j2, j3), (j1, j5, j6), (j4, j2, j6), (j4, j5, j3))
    if not all(_couples(*triad) for triad in triads):
        return 0.0
    triangles = math.prod(_triangle(*triad) for triad in triads)
    return _times_root(_sum_of_6j(j1, j2, j3, j4, j5, j6), triangles)


def racah_w(a, b, c, d, e, f):
    return _sign(a + b + c + d) * wigner_6j(a, b, e, d, c, f)


def wigner_9j(a, b, c, d, e, f, g, h, i):
    triads = ((a, b, c), (d, e, f), (g, h, i), (a, d, g), (b, e, h), (c, f, i))
    if not all(_couples(*triad) for triad in triads):
        return 0.0
    pairs, total = ((a, i), (b, f), (d, h)), 0
    for x in np.arange(
        max(abs(p - q) for p, q in pairs), min(p + q for p, q in pairs) + 1
    ).tolist():
        sums = _sum_of_6j(a, b, c, f, i, x) * _sum_of_6j(d, e, f, b, x, h)
        sums *= _sum_of_6j(g, h, i, x, a, d) * math.prod(_triangle(p, q, x) for p, q in pairs)
        total += _sign(2 * x) * round(2 * x + 1) * sums
    return _times_root(Fraction(total), math.prod(_triangle(*triad) for triad in triads))


# Rotations and harmonics, in doubles.


def _orders(j):
    return j - np.arange(round(2 * j + 1))


def _propagator(hermitian, t):
    energies, states = np.linalg.eigh(hermitian)
    return (states * np.exp(-1j * t * energies)) @ states.conj().T


@cache
def _eigenvectors_of_jy(j):
    m = _orders(j)[1:]
    raising = np.diag(np.sqrt(j * (j + 1) - m * (m + 1)), 1)
    return np.linalg.eigh((raising - raising.T) / 2j)[1]


def wigner_d(j, m1, m2, beta):
    if not (_projects(j, m1) and _projects(j, m2)):
        return 0.0
    row, column = _eigenvectors_of_jy(j)[[round(j - m1), round(j - m2)]]
    return np.sum(row * np.exp(1j * beta * _orders(j)) * column.conj()).real


def wigner_D(j, m1, m2, alpha, beta, gamma):
    return np.exp(-1j * (m1 * alpha + m2 * gamma)) * wigner_d(j, m1, m2, beta)


def coherent_state(J, theta, phi):
    m = _orders(J)
    weights = np.array([_times_root(1, Fraction(math.comb(len(m) - 1, k))) for k in range(len(m))])
    cos, sin = math.cos(theta / 2), math.sin(theta / 2)
    return weights * cos ** (J + m) * sin ** (J - m) * np.exp(-1j * m * phi)


def _at_zero_azimuth(l, m, x, sine):
    order = abs(m)
    steps = np.arange(1, order + 1)
    value = np.prod(-np.sqrt(1 + 0.5 / steps) * sine) / math.sqrt(4 * math.pi)
    below, earlier = 0.0, 1.0
    for n in range(order + 1, l + 1):
        weight = math.sqrt((4 * n * n - 1) / (n * n - order * order))
        value, below, earlier = weight * (x * value - below / earlier), value, weight
    return value * _sign(min(m, 0))


def spherical_harmonic(l, m, theta, phi):
    if abs(m) > l:
        return 0.0
    return _at_zero_azimuth(l, m, math.cos(theta), math.sin(theta)) * np.exp(1j * m * phi)


def real_spherical_harmonic(l, m, theta, phi):
    value = complex(spherical_harmonic(l, abs(m), theta, phi))
    return value.real if m == 0 else math.sqrt(2) * _sign(m) * (value.real if m > 0 else value.imag)


def associated_legendre(l, m, x):
    if abs(m) > l:
        return 0.0
    norm = _times_root(1, Fraction(_factorials(l + m), _factorials(l - m) * (2 * l + 1)))
    return _at_zero_azimuth(l, m, x, math.sqrt((1 - x) * (1 + x))) * math.sqrt(4 * math.pi) * norm


# Operators and phase space, in doubles.


def tensor_operator(J, j, m):
    matrix = np.zeros((round(2 * J + 1),) * 2)
    for column, ket in enumerate(_orders(J).tolist()):
        if abs(ket + m) <= J:
            matrix[column - m, column] = clebsch_gordan(J, ket, j, m, J, ket + m)
    return matrix * math.sqrt((2 * j + 1) / (2 * J + 1))


def _labels(J):
    return [(j, m) for j in range(round(2 * J + 1)) for m in range(-j, j + 1)]


@lru_cache(maxsize=24)
def _basis(J):
    """The tensor operators of one spin, as an array [label, row, column]."""
    return np.array([tensor_operator(J, j, m) for j, m in _labels(J)])


def _operator(spins, coefficients):
    array = coefficients
    for J in spins:  # Each step turns the first label into a row and a column, at the end.
        array = np.tensordot(array, _basis(J), (0, 0))
    size = math.isqrt(array.size)
    return array.transpose(*range(0, array.ndim, 2), *range(1, array.ndim, 2)).reshape(size, size)


def wigner_transform(spins, matrix):
    array = np.reshape(matrix, [round(2 * J + 1) for J in spins] * 2)
    for done, J in enumerate(spins):  # Each step turns a row and a column into a label, at the end.
        array = np.tensordot(array, _basis(J), ((0, len(spins) - done), (1, 2)))
    return array


def wigner_function(spins, matrix, angles):
    harmonics = [
        [spherical_harmonic(j, m, theta, phi) for j, m in _labels(J)]
        for J, (theta, phi) in zip(spins, angles, strict=True)
    ]
    return wigner_transform(spins, matrix).ravel() @ reduce(np.kron, harmonics)


def husimi_function(spins, matrix, angles):
    coherent = [coherent_state(J, *point) for J, point in zip(spins, angles, strict=True)]
    state = reduce(np.kron, coherent)
    return state.conj() @ matrix @ state


def star_product(spins, a, b):
    return wigner_transform(spins, _operator(spins, a) @ _operator(spins, b))


def moyal_rhs(spins, h, rho):
    return -1j * (star_product(spins, h, rho) - star_product(spins, rho, h))


def evolve(spins, hamiltonian, rho, t):
    propagator = _propagator(hamiltonian, t)
    return propagator @ rho @ propagator.conj().T
