"""The fast balls at sizes and angles that the law `fast_balls` does not reach."""

import math
import random
from concurrent.futures import ThreadPoolExecutor

import pytest
from flint import arb, ctx

from oracle.coupling import ball_families as fast
from oracle.coupling.jacobi_series import jacobi_ball
from oracle.coupling.plain import wigner_d_plain
from oracle.coupling.polar import PolarFactor
from oracle.errors import InputError
from oracle.exact.enclosures import working_precision

ANGLES = [
    5e-324,
    1e-300,
    -1e-17,
    1e-4,
    0.03,
    1.0,
    math.pi / 2,
    2.5,
    math.pi,
    -4.0,
    2 * math.pi,
    1e300,
]
COSINES = [-1.0, -1 + 2**-53, -0.7, -1e-300, 0.0, 5e-324, 0.5, 0.999, 1.0]


def assert_holds(ball, truth):
    assert truth.rel_accuracy_bits() > 150 or truth.rad() < arb(2) ** -400
    assert ball.overlaps(truth)
    assert ball.rel_accuracy_bits() >= 80 or (ball.contains(0) and ball.rad() < arb(2) ** -200)


def projection(generator, two_j):
    """At an edge, in the middle, or anywhere."""
    steps = generator.choice([0, min(1, two_j), two_j // 2, generator.randint(0, two_j)])
    return generator.choice([-1, 1]) * (two_j - 2 * steps)


@pytest.mark.parametrize("beta", ANGLES)
@pytest.mark.parametrize("two_j", [0, 1, 2, 101, 1200])
def test_d(two_j, beta):
    generator = random.Random(f"{two_j} {beta}")
    for _ in range(5):
        two_m1, two_m2 = projection(generator, two_j), projection(generator, two_j)
        with working_precision(two_j + 600):
            truth = PolarFactor.of(two_j, two_m1, two_m2).evaluate(arb(beta))
        column = fast.wigner_d_every_m1(two_j, two_m2, beta)
        ladder = fast.wigner_d_every_j(two_j, two_m1, two_m2, beta)
        assert len(column) == two_j + 1
        assert len(ladder) == (two_j - max(abs(two_m1), abs(two_m2))) // 2 + 1
        assert_holds(fast.wigner_d_ball(two_j, two_m1, two_m2, beta), truth)
        assert_holds(column[(two_j + two_m1) // 2], truth)
        assert_holds(ladder[-1], truth)
        with working_precision(128):
            assert_holds(sum(value * value for value in column), arb(1))


@pytest.mark.parametrize("x", COSINES)
@pytest.mark.parametrize("m", [0, 1, 2, 75, 200, 201])
def test_legendre(m, x):
    family = fast.normalised_legendre_every_l(201, m, x)
    assert len(family) == 202 - m
    for l in {m, max(m, 200), 201}:
        with working_precision(1800):
            truth = wigner_d_plain(2 * l, 2 * m, 0, arb(x).acos())
        assert_holds(family[l - m], truth)
        assert_holds(fast.normalised_legendre_ball(l, m, x), truth)


def test_next_to_a_node():
    with working_precision(128):
        node = float(arb.legendre_p_root(300, 100))
    with working_precision(1200):
        truth = arb(node).legendre_p(300)
    assert abs(float(truth)) < 1e-14
    assert_holds(fast.normalised_legendre_ball(300, 0, node), truth)
    assert_holds(fast.normalised_legendre_every_l(300, 0, node)[-1], truth)


def test_the_bound_on_the_fixed_point_sum_holds_with_few_bits_too():
    generator = random.Random(0)
    for _ in range(300):
        n, two_a, two_b = (generator.randint(25, 120), *generator.choices([-1, 0, 1, 7, 900], k=2))
        square = arb(generator.choice([generator.random(), 10 ** -generator.uniform(0, 9), 0.5]))
        with working_precision(generator.choice([90, 128, 300])):
            ball = jacobi_ball(n, two_a, two_b, square, 1 - square)
        with working_precision(2000):
            indices = n, two_a / 2, two_b / 2
            truth = (1 - 2 * square).jacobi_p(*indices) / arb(1).jacobi_p(*indices)
        assert ball.is_finite() and ball.contains(truth)


def test_plain_zeros_are_exact():
    zeros = [
        fast.wigner_d_ball(4, 2, 0, 0.0),
        fast.wigner_d_ball(4, 6, 0, 1.0),
        fast.wigner_d_ball(4, 1, 0, 1.0),
        *fast.wigner_d_every_m1(4, 4, -0.0)[:-1],
        *fast.wigner_d_every_j(9, 1, 3, 0.0),
        fast.normalised_legendre_ball(90, 1, 0.0),
        fast.normalised_legendre_ball(2, 3, 0.5),
        *fast.normalised_legendre_every_l(9, 2, 0.0)[1::2],
        *fast.normalised_legendre_every_l(9, 2, -1.0),
    ]
    assert len(zeros) == 25 and all(ball.is_zero() for ball in zeros)
    assert fast.wigner_d_every_m1(4, 1, 1.0) == fast.wigner_d_every_j(4, 1, 2, 1.0) == []
    assert fast.wigner_d_every_j(1, 3, 1, 1.0) == fast.normalised_legendre_every_l(1, 2, 0.5) == []


@pytest.mark.parametrize(
    "call",
    [
        lambda: fast.wigner_d_ball(2, 0, 0, math.nan),
        lambda: fast.wigner_d_every_m1(2, 0, math.inf),
        lambda: fast.wigner_d_every_j(2, 0, 0, math.nan),
        lambda: fast.normalised_legendre_ball(2, 0, 1.5),
        lambda: fast.normalised_legendre_ball(2, -1, 0.5),
        lambda: fast.normalised_legendre_every_l(2, 0, math.nan),
    ],
)
def test_refusals(call):
    with pytest.raises(InputError):
        call()


def test_threads_leave_the_precision_and_the_values_alone():
    def value(l):
        return float(fast.normalised_legendre_ball(l, l // 2, 0.3))

    before, degrees = ctx.prec, range(2000, 2040)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(value, degrees)) == list(map(value, degrees))
    assert ctx.prec == before
