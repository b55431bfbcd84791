"""`oracle.arrays`: shapes, hard roundings and refusals. The laws hold it to other routes."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest
import sympy
from flint import arb
from gmpy2 import mpq

import oracle
from oracle import InputError, LimitError, OracleError, arrays
from oracle.arrays import tables
from oracle.arrays.rounding import PRODUCT_BITS, nearest
from oracle.exact.enclosures import working_precision
from oracle.exact.rounding import nearest_double

ANGLES = [0.0, 5e-324, 1e-300, 1e-160, -1e-9, 0.7, math.pi / 2, math.pi, 7.0, 1e22, "pi/2"]


def assert_rounded(array, exact):
    expected = np.array(exact, dtype=complex)
    assert np.shape(array) == expected.shape and (array == expected).all()
    for part in (np.real(array), np.imag(array)):
        assert not np.signbit(part[part == 0]).any()


def test_arb_rounds_as_python_does_from_the_subnormals_to_overflow():
    generator = random.Random(0)
    exponents = [*range(-1200, -1060), -(10**6), -60, *range(900, 1030), 10**6]
    with working_precision(PRODUCT_BITS):
        for exponent in exponents:
            for bits in (1, 2, 3, 54, 55, 110):
                whole = generator.choice([-1, 1]) * (generator.getrandbits(bits) | 1)
                expected = nearest_double(whole * mpq(2) ** exponent)
                assert nearest(arb((whole, exponent))) == expected
        assert math.isnan(nearest(arb((2**53 + 1, -53), (1, -100))))


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("clebsch_gordan", ([[1.5], [2.5]], "1/2", 1, -1, [0.5, "3/2", Fraction(5, 2)], -0.5)),
        ("wigner_3j", (np.int8(100), 100, np.arange(98, 103, dtype=np.uint8), 3, -3, 0)),
        ("wigner_6j", (np.float32([[2], [80]]), 80, [80, 81], 80, 80, 80)),
        ("wigner_9j", (1, 2, [1, 2, 3], 2, 1, 2, 2, 2, [[1], [2]])),
        ("racah_w", (1, 2, 1.5, [0.5, 1.5], 2, 1.5)),
        ("gaunt", (30, 31, np.arange(5, 9), 2, -5, 3)),
        ("real_gaunt", (4, 3, 5, [[-2], [2]], -1, np.arange(-3, 4))),
        ("wigner_d", ([[2], [60]], 1, [[0], [-7]], ANGLES)),
        ("wigner_D", (2.5, 1.5, [[-1.5], [0.5], [1]], 0.7, ANGLES, 0.7)),
        ("spherical_harmonic", (3, [[-3], [0], [2], [4]], ANGLES, ANGLES[::-1])),
        ("real_spherical_harmonic", (3, [[-3], [0], [1], [4]], ANGLES, ANGLES[::-1])),
        ("associated_legendre", (200, [[-201], [-3], [0], [199]], [-1, 0, 1e-300, 0.3, "1/3"])),
        ("associated_legendre", (2, 2, np.arange(2**20 + 1, 2**20 + 20, 2) / 2**26)),
    ],
)
def test_elements_are_the_rounded_exact_values(name, arguments):
    exact = np.frompyfunc(getattr(oracle, name), len(arguments), 1)
    array = getattr(arrays, name)(*arguments)
    assert array.any() and array.dtype == (
        complex if name in ("wigner_D", "spherical_harmonic") else float
    )
    assert_rounded(array, exact(*(np.array(each, dtype=object) for each in arguments)))


def test_scalars_and_empty_arrays():
    assert type(arrays.wigner_6j(1, 1, 1, 1, 1, 1)) is np.float64
    assert arrays.wigner_d(1, 0, 0, np.empty((0, 3))).shape == (0, 3)
    assert arrays.spherical_harmonic_table(2, [], 1.0).shape == (0, 9)
    assert arrays.wigner_D_matrix(1, [[1], [2]], [1, 2, 3], 0).shape == (2, 3, 3, 3)
    assert arrays.wigner_function_grid(0, [[1]], [], [1, 2]).shape == (0, 2)
    assert arrays.wigner_3j_every_m1(1, 1, 5, 0).shape == (0,)


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("clebsch_gordan_every_j", (3.5, 0.5, 2, -1)),
        ("clebsch_gordan_every_m1", (3.5, 2, 2.5, -0.5)),
        ("wigner_3j_every_j3", (3, 4, 0, 0)),
        ("wigner_3j_every_m1", (3, 4, 5, 2)),
        ("wigner_6j_every_j3", (3, 4, 5, 3, 4)),
    ],
)
def test_families_rise(name, arguments):
    family = getattr(oracle, name)(*arguments)
    assert len(family) > 3
    assert_rounded(getattr(arrays, name)(*arguments), [family[key] for key in sorted(family)])


@pytest.mark.parametrize("angle", ANGLES)
def test_tables_at_hard_angles(angle):
    pairs = [(l, m) for l in range(4) for m in range(-l, l + 1)]
    for name in ("spherical_harmonic", "real_spherical_harmonic"):
        exact = [getattr(oracle, name)(l, m, angle, angle) for l, m in pairs]
        assert_rounded(getattr(arrays, f"{name}_table")(3, angle, angle), exact)
    for j in (1.5, 2):
        ms = j - np.arange(2 * j + 1)
        exact = [[oracle.wigner_d(j, a, b, angle) for b in ms] for a in ms]
        assert_rounded(arrays.wigner_d_matrix(j, angle), exact)
        exact = [[oracle.wigner_D(j, a, b, 0.3, angle, 0.3) for b in ms] for a in ms]
        assert_rounded(arrays.wigner_D_matrix(j, 0.3, angle, 0.3), exact)
        assert_rounded(arrays.coherent_state(j, angle, 1), oracle.coherent_state(j, angle, 1))


@pytest.mark.parametrize("x", [-1, 0.0, 1e-300, 0.5, (2**20 + 1) / 2**26, 1 - 2**-53, "1/3"])
def test_legendre_table(x):
    exact = [oracle.associated_legendre(l, m, x) for l in range(6) for m in range(l + 1)]
    assert_rounded(arrays.associated_legendre_table(5, x), exact)


@pytest.mark.parametrize("angle", [0.0, 0.7, math.pi / 2, math.pi])
def test_tables_come_from_families(angle, monkeypatch):
    for name in ("spherical_harmonic", "real_spherical_harmonic", "wigner_d", "wigner_D"):
        monkeypatch.setattr(tables, name, None)
    for table in (arrays.spherical_harmonic_table, arrays.real_spherical_harmonic_table):
        assert np.linalg.norm(table(40, angle, angle)) ** 2 == pytest.approx(41**2 / (4 * math.pi))
    for matrix in (
        arrays.wigner_d_matrix(20, angle),
        arrays.wigner_D_matrix(20, 0.1, angle, 2**0.5),
    ):
        assert matrix @ matrix.conj().T == pytest.approx(np.eye(41))


@pytest.mark.parametrize("name", ["wigner", "husimi"])
@pytest.mark.parametrize(
    "matrix",
    [
        np.eye(3),
        np.zeros((2, 2)),
        [[0, -1j], [1j, 0]],
        [[0, 1e300, 0], [0, 0, -1e300], [0, 0, 0]],
        np.diag([5e-324, 0, 1e-310, 0]),
        sympy.Matrix([[1, sympy.I / 2], [3, 4]]),
    ],
)
def test_grids_with_exact_zeros_and_extreme_entries(name, matrix):
    J, thetas, phis = (np.shape(matrix)[0] - 1) / 2, [0.0, 1e-200, 1.0, math.pi], [0.0, 1.0]
    function = getattr(oracle, name)(oracle.SpinSystem(J).from_matrix(matrix))
    grid = getattr(arrays, f"{name}_function_grid")(J, matrix, thetas, phis)
    assert_rounded(grid, [[function(theta, phi) for phi in phis] for theta in thetas])


def test_a_large_grid():
    parts = np.random.default_rng(0).normal(size=(2, 25, 25))
    matrix, thetas = parts[0] + 1j * parts[1], np.linspace(0, 3, 70)
    grid = arrays.wigner_function_grid(12, matrix + matrix.conj().T, thetas, [0.5, 9.0])
    rough = oracle.wigner_grid(matrix + matrix.conj().T, thetas, [0.5, 9.0])
    assert abs(grid - rough.values).max() <= rough.error and not grid.imag.any()


def test_the_far_tail_of_a_husimi_function():
    top = np.diag([1.0] + [0.0] * 100)
    exact = [[oracle.wigner_d(50, 50, 50, theta) ** 2] for theta in (1.0, 3.0, 3.14)]
    assert_rounded(arrays.husimi_function_grid(50, top, [1.0, 3.0, 3.14], [2.0]), exact)


@pytest.mark.parametrize(
    ("name", "arguments", "error", "cause"),
    [
        ("wigner_d", ([1, 2], [0, 0, 0], 0, 1), InputError, r"j \(2,\), m1 \(3,\)"),
        ("wigner_d", ([[1, 2], [3, -4]], 0, 0, 1), InputError, r"index \[1, 1\]: j must not"),
        ("wigner_d", (1, 0, 0, [1, math.nan]), InputError, "beta must be finite"),
        ("wigner_d", (1, 0, 0, np.array([1j])), InputError, "beta must be real"),
        ("wigner_d", (1, 0, 0, sympy.Symbol("t")), InputError, "beta must be a number"),
        ("wigner_d", (np.array([True]), 0, 0, 1), OracleError, "bool"),
        ("wigner_d", ([[1, 2], [3]], 0, 0, 1), OracleError, "j must be"),
        ("wigner_d", (np.ma.array([1, 2], mask=[0, 1]), 0, 0, 1), InputError, "masked"),
        ("wigner_d", (10_001, 0, 0, 1.0), LimitError, "j_rotation"),
        ("wigner_d", (np.ones((5000, 1)), np.ones(5000), 0, 1), LimitError, "grid_points"),
        ("wigner_d_matrix", (5000, 1.0), LimitError, "grid_points"),
        ("wigner_d_matrix", ([1, 2], 1.0), OracleError, "j must be"),
        ("spherical_harmonic_table", (1.5, 1, 1), InputError, "l_max must be a whole"),
        ("associated_legendre", (2, 0, [0.5, 1.5]), InputError, "between -1 and 1"),
        ("associated_legendre_table", (2, -1.5), InputError, "between -1 and 1"),
        ("wigner_function_grid", (1, np.eye(2), [0], [0]), InputError, "must have 3 rows"),
        ("wigner_function_grid", (0, [[Fraction(1, 3)]], [0], [0]), InputError, "no double"),
        ("wigner_function_grid", (0, [[2**53 + 1]], [0], [0]), InputError, "no double"),
        ("husimi_function_grid", (0, [[1]], [sympy.pi], [0]), InputError, "no double"),
        ("husimi_function_grid", (0, [[1]], [0], [[0, 1]]), InputError, "phis must be a list"),
        ("husimi_function_grid", (0, [[1]], [math.inf], [0]), InputError, "thetas must be"),
    ],
)
def test_refusals(name, arguments, error, cause):
    with pytest.raises(error, match=cause):
        getattr(arrays, name)(*arguments)
