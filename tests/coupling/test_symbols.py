"""The exact symbols: signed values, every small case, and the faults that others have had."""

import itertools
import random
from fractions import Fraction

import pytest
import sympy
from sympy.physics import wigner

import oracle
from oracle.coupling.clebsch_gordan import clebsch_gordan_doubled
from oracle.coupling.plain import clebsch_gordan_plain, wigner_6j_plain
from oracle.coupling.racah import RacahSeries
from oracle.coupling.six_j import wigner_6j_doubled
from oracle.exact.half_integers import halved
from oracle.exact.scalar import PI, I, sqrt


def call(text):
    name, *arguments = text.split()
    return getattr(oracle, name)(*arguments)


@pytest.mark.parametrize(
    ("text", "signed_square"),
    [
        ("clebsch_gordan 1/2 1/2 1/2 -1/2 0 0", "1/2"),
        ("clebsch_gordan 1 -1 1/2 1/2 1/2 -1/2", "-2/3"),
        ("clebsch_gordan 60 0 60 0 0 0", "1/121"),
        ("clebsch_gordan 100 0 100 0 0 0", "1/201"),
        ("wigner_3j 2 6 4 0 0 0", "5/143"),
        ("wigner_3j 1 1 0 0 0 0", "-1/3"),
        ("wigner_3j 1/2 1/2 1 1/2 1/2 -1", "-1/3"),
        ("wigner_3j 50 1/2 99/2 50 -1/2 -99/2", "-1/101"),
        ("wigner_6j 1 1 1 1 1 1", "1/36"),
        ("wigner_6j 2 2 2 2 2 2", "-9/4900"),
        ("wigner_6j 1/2 1/2 1 1/2 1/2 0", "1/4"),
        ("racah_w 1/2 1/2 1/2 1/2 0 0", "-1/4"),
        ("racah_w 1 1/2 1 1/2 1/2 1", "1/9"),
        ("wigner_9j 1/2 1/2 0 1/2 3/2 1 0 1 1", "1/36"),
        ("wigner_9j 1 1 1 1 1 1 1 1 2", "1/324"),
        # Accidental zeros.
        ("wigner_3j 3 3 2 2 -2 0", "0"),
        ("wigner_6j 2 2 2 3/2 3/2 3/2", "0"),
        ("wigner_9j 1 1 1 1 1 1 1 1 1", "0"),
        # Broken selection rules.
        ("wigner_3j 1/2 0 1/2 0 0 0", "0"),
        ("wigner_3j 1 1 1 1 1 -1", "0"),
        ("wigner_3j 1 1 3 0 0 0", "0"),
        ("wigner_3j 1 2 2 2 -2 0", "0"),
        ("wigner_6j 0 1 1 22 43/2 43/2", "0"),
        ("wigner_9j 1 1 3 1 1 1 1 1 2", "0"),
        ("wigner_9j 1 1 2 1 1 0 1 1 0", "0"),
    ],
)
def test_signed_values(text, signed_square):
    square = call(text).signed_square
    assert square == Fraction(signed_square)
    assert (type(square), type(square.numerator)) == (Fraction, int)


@pytest.mark.parametrize(
    ("text", "digits"),
    [
        ("clebsch_gordan 15 0 15 0 30 0", "0.451059"),
        ("wigner_3j 100 300 285 2 -2 0", "0.00197917"),
        ("wigner_3j 50 1/2 99/2 50 -1/2 -99/2", "-0.0995037"),
    ],
)
def test_values_that_floating_point_libraries_got_wrong(text, digits):
    assert call(text).digits(6) == digits
    assert f"{float(call(text)):.6g}" == digits


def test_every_small_clebsch_gordan_coefficient():
    for j1, j2, j in itertools.product(range(5), repeat=3):
        for m1, m2 in itertools.product(range(-4, 5), repeat=2):
            twice = j1, m1, j2, m2, j, m1 + m2
            assert clebsch_gordan_doubled(*twice) == clebsch_gordan_plain(*twice), twice


def test_every_small_6j_symbol():
    for twice in itertools.product(range(5), repeat=6):
        assert wigner_6j_doubled(*twice) == wigner_6j_plain(*twice), twice


@pytest.mark.parametrize(
    ("ours", "theirs", "twice"),
    [
        (oracle.wigner_3j, wigner.wigner_3j, (7, 10, 9, -3, 4, -1)),
        (oracle.wigner_3j, wigner.wigner_3j, (8, 5, 7, 2, 1, -3)),
        (oracle.wigner_6j, wigner.wigner_6j, (7, 10, 9, 6, 11, 8)),
        (oracle.racah_w, wigner.racah, (7, 10, 11, 6, 9, 8)),
        (oracle.racah_w, wigner.racah, (7, 10, 11, 8, 9, 8)),
        (oracle.wigner_9j, wigner.wigner_9j, (3, 4, 5, 6, 2, 4, 5, 4, 3)),
        (oracle.wigner_9j, wigner.wigner_9j, (3, 5, 4, 4, 3, 5, 7, 6, 7)),
        (oracle.wigner_9j, wigner.wigner_9j, (4, 3, 5, 1, 4, 3, 5, 5, 6)),
        (oracle.wigner_9j, wigner.wigner_9j, (4, 2, 4, 3, 3, 2, 5, 3, 6)),
        (oracle.gaunt, wigner.gaunt, (6, 8, 10, 2, -6, 4)),
    ],
)
def test_asymmetric_values_against_sympy(ours, theirs, twice):
    value = ours(*map(halved, twice))
    assert value
    assert value == oracle.Scalar(theirs(*(sympy.Rational(x, 2) for x in twice)))


# The number of terms crosses each switch of method: 40 and 64 for 6j, and 256 for both.
@pytest.mark.parametrize("terms", [39, 40, 41, 63, 64, 65, 256, 257, 401])
def test_each_method_of_summing(terms):
    j = 2 * terms
    twice = j + 7, j + 11, j + 16, j + 8, j + 10, j + 3
    series = RacahSeries(*twice)
    twice = tuple(x + 2 * (terms - series.last + series.first) for x in twice)
    plain = wigner_6j_plain(*twice)
    assert plain
    assert float(wigner_6j_doubled(*twice)) == float(plain)
    assert wigner_6j_doubled(*twice) == plain
    twice = j + 9, 1, j + 12, -4, j + 21, -3
    assert clebsch_gordan_doubled(*twice) == clebsch_gordan_plain(*twice) != 0


@pytest.mark.parametrize("shift", [-5, 0, 700, 1500, 10**6])
@pytest.mark.parametrize("twice", [(400, 380, 360, 341, 421, 391), (200, 200, 200, 200, 200, 400)])
def test_bounds_hold_the_sum_and_are_close(twice, shift):
    series = RacahSeries(*twice)
    low, high, used = series.bounds(shift)
    assert low << used < series.total() < high << used
    assert 0 <= used <= max(shift, 0)
    assert high - low < 2**16


def test_the_bounds_start_at_the_largest_term_and_allow_for_every_rounding():
    """From any other term, rounding errors could grow past the allowance."""
    draw, tried = random.Random(0), 0
    while tried < 300:
        series = RacahSeries(*(draw.randint(4, 60) for _ in range(6)))
        if series.is_allowed:
            tried += 1
            sizes = [abs(series._term(k)) for k in range(series.first, series.last + 1)]
            assert abs(series._term(series._peak())) == max(sizes)
            low, high, _ = series.bounds(0)
            assert (high - low) // 2 >= sum(range(len(sizes) + 1))


def test_a_long_6j_is_rounded_without_its_exact_sum(monkeypatch):
    arguments = 400, 380, 360, 341, 421, 391
    expected = float(wigner_6j_plain(*(2 * x for x in arguments)))
    monkeypatch.delattr(RacahSeries, "total")
    assert float(oracle.wigner_6j(*arguments)) == expected


def test_a_long_6j_deep_in_a_forbidden_region():
    arguments = 1000, 1000, 1650, 1000, 1000, 1650
    assert 0 < abs(value := float(oracle.wigner_6j(*arguments))) < 1e-200
    assert value == float(wigner_6j_plain(*(2 * x for x in arguments)))


def test_gaunt():
    assert oracle.gaunt(0, 0, 0, 0, 0, 0) == 1 / sqrt(4 * PI)
    assert oracle.gaunt(1, 1, 2, 1, -1, 0) == 1 / sqrt(20 * PI)
    assert oracle.gaunt(1, 1, 1, 1, -1, 0) == 0
    assert oracle.gaunt(1, 1, 2, "1/2", "-1/2", 0) == 0


def test_structure_constants_of_a_spin_half():
    nonzero = {
        (0, 0, 0): 1 / sqrt(2),
        (0, 1, 1): 1 / sqrt(2),
        (1, 0, 1): 1 / sqrt(2),
        (1, 1, 0): -sqrt("3/2"),
        (1, 1, 1): -1,
    }
    for ranks in itertools.product(range(2), repeat=3):
        assert oracle.q_coefficient("1/2", *ranks) == nonzero.get(ranks, 0)
        assert oracle.lambda_coefficient(*ranks) == nonzero.get(ranks, 0)
        assert oracle.q_prime_coefficient("1/2", *ranks) == (-2 if ranks == (1, 1, 1) else 0)
    assert oracle.q_coefficient("1/2", 1, 1, 2) == 0
    assert oracle.lambda_coefficient(1, 1, 2) == sqrt("3/5")
    assert oracle.u_coefficient(1, 1, 1) == -2 * I


def expansion(constant, j1, m1, j2, m2, basis):
    terms = [
        (constant(j1, j2, L) * oracle.clebsch_gordan(j1, m1, j2, m2, L, m1 + m2), L)
        for L in range(j1 + j2 + 1)
    ]
    return sum((weight * basis(L, m1 + m2) for weight, L in terms if weight), 0 * basis(0, 0))


PAIRS = [(1, 1, 2, -1), (2, -1, 1, 0), (2, 1, 3, -2), (3, 2, 2, -2), (2, 0, 2, 1)]


@pytest.mark.parametrize("J", ["3/2", 2])
@pytest.mark.parametrize("pair", PAIRS)
def test_q_expands_products_of_matrices(J, pair):
    system = oracle.SpinSystem(J)

    def tensor(j, m):
        return system.tensor_operator(1, j, m)

    a, b = tensor(*pair[:2]), tensor(*pair[2:])
    assert a * b == expansion(lambda *ranks: oracle.q_coefficient(J, *ranks), *pair, tensor)
    commutator = expansion(lambda *ranks: oracle.q_prime_coefficient(J, *ranks), *pair, tensor)
    assert a * b - b * a == commutator


@pytest.mark.parametrize("pair", PAIRS)
def test_z_and_u_expand_products_and_brackets_of_sympys_harmonics(pair):
    theta, phi = sympy.symbols("theta phi", real=True)

    def at_point(expression):
        return oracle.Scalar(expression.subs({theta: sympy.pi / 3, phi: sympy.pi / 2}))

    def harmonic(l, m):
        return sympy.Ynm(l, m, theta, phi).expand(func=True)

    def expanded(constant):
        return expansion(constant, *pair, lambda l, m: at_point(harmonic(l, m)))

    f, g = harmonic(*pair[:2]), harmonic(*pair[2:])
    cross = f.diff(phi) * g.diff(theta) - f.diff(theta) * g.diff(phi)
    bracket = at_point(cross / sympy.sin(theta)) / sqrt(3 / (8 * PI))
    assert expanded(oracle.z_coefficient) == at_point(f * g)
    assert expanded(oracle.u_coefficient) == bracket != 0
    assert expanded(oracle.lambda_coefficient) == sqrt(2 * PI) * at_point(f * g) - I * bracket / 2
