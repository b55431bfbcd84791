import copy
import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import mpmath
import pytest
import sympy
from flint import acb, arb, ctx

from oracle import Ball, Scalar, UndecidedError, limits
from oracle.exact.enclosures import endpoints, kept_by_precision, working_precision
from oracle.exact.scalar import sqrt


def root(square):
    return Ball(lambda: acb(square).sqrt())


def test_precision_rises_until_the_double_is_certain():
    assert float(Ball(lambda: (arb(10) ** 300 + arb(2).sqrt()) - arb(10) ** 300)) == math.sqrt(2)
    assert float(root(2) - sqrt(2)) == 0.0
    assert complex(root(-3)) == complex(0, math.sqrt(3))
    assert float(root(7) * Fraction(1, 2**1074)) == 1.5e-323


def test_an_enclosure_holds_the_value_and_is_as_narrow_as_asked():
    low, high = endpoints((root(2) + 10**50 - 10**50).enclosure(100).real)
    assert low**2 < 2 < high**2 and high - low < Fraction(3, 10**100)
    low, high = endpoints((root(2) - sqrt(2)).enclosure(5).real)
    assert low < 0 < high < Fraction(1, 10**335)


def test_arithmetic_stays_certified():
    assert float(root(2) * root(3) + 1) == float(sqrt(6) + 1)
    assert float(1 - 2 / root(3)) == float(1 - 2 / sqrt(3))
    assert float(-(root(2) ** 3) / 5) == float(-sqrt(8) / 5)
    mixed = 1 + root(-2)
    assert complex(mixed.conjugate()) == complex(1, -math.sqrt(2))
    assert list(map(float, (mixed.real, mixed.imag, abs(mixed)))) == [1, 2**0.5, math.sqrt(3)]


def test_comparisons_are_certain_or_refused():
    assert root(2) != math.sqrt(2) and root(4) == 2 and root(2) != "text"
    assert 1 < root(2) < math.sqrt(2) and root(4) <= 2 and root(4) >= 2
    assert not (root(4) < 2 or root(4) > 2 or root(2) <= 1 or root(2) >= 2)
    for undecidable in (lambda: root(2) == sqrt(2), lambda: root(2) < sqrt(2)):
        with pytest.raises(UndecidedError):
            undecidable()
    for unreal in (lambda: root(-2) < 1, lambda: float(root(-2))):
        with pytest.raises(TypeError):
            unreal()


TIES = [
    Fraction(0.1) + Fraction(0.2),
    1 + Fraction(1, 2**53),
    -1 - Fraction(3, 2**53),
    1 - Fraction(1, 2**54),
    Fraction(2**900 + 2**847),
    Fraction(1, 2**1075),
    Fraction(3, 2**1075),
]


@pytest.mark.parametrize("tie", TIES, ids=range(len(TIES)))
def test_a_tie_is_rounded_as_python_rounds_it_without_a_long_search(tie):
    tried = []
    one = Ball(lambda: tried.append(ctx.prec) or arb(2).sqrt() ** 2 / 2, scale=Scalar(1))
    assert complex(one * tie * (1 - 1j)) == complex(float(tie), -float(tie))
    assert float(one * tie) == float(tie) and max(tried) < 1400
    assert float(reloaded(root(2) / sqrt(2)) * tie) == float(tie)
    for unit, digits in (one, 110), (root(2) / sqrt(2), 2400):
        for value in (tie * (1 + Fraction(sign, 10**digits)) for sign in (-1, 0, 1)):
            assert float(unit * value) == float(value)


def test_the_tie_between_the_largest_double_and_infinity():
    assert float(root(2) / sqrt(2) * (2**1024 - 2**970)) == math.inf


def test_digits_and_conversions():
    assert (root(2) - root(-3)).digits(5) == "1.4142 - 1.7321i"
    assert (root(2) + root(-2) - sqrt(-2)).digits() == "1.41421356237309504880168872421"
    assert repr(root(2)).startswith("[1.41421356237309504880168872421 +/- ")
    assert abs(sympy.sympify(root(-2)) - sympy.sqrt(-2)).n(50) < 1e-29
    assert sympy.sympify(Ball(lambda: arb(1).cos(), symbolic=lambda: sympy.cos(1))) == sympy.cos(1)
    with mpmath.workdps(70):
        assert abs(mpmath.mpmathify(root(2)) - mpmath.sqrt(2)) < 1e-69


def test_mpmath_gets_every_digit_asked_for():
    with mpmath.workdps(60):
        assert abs(root(2).to_mpmath(40) - mpmath.sqrt(2)) < 1e-42


def test_a_small_difference_is_found():
    assert root(2) != sqrt(2) + Fraction(1, 10**1000)


@pytest.mark.parametrize(("digits", "lost"), [(3000, 3000), (1, 1000)])
def test_digits_within_the_limit_survive_cancellation(digits, lost):
    with limits(digits=digits):
        ball = Ball(lambda: arb(2).sqrt() + 10**lost - 10**lost).enclosure(digits)
    low, high = endpoints(ball.real)
    assert low**2 < 2 < high**2


def test_threads_neither_disturb_each_other_nor_change_arbs_precision():
    before = ctx.prec
    with ThreadPoolExecutor(4) as pool:
        doubles = list(pool.map(lambda n: float(root(n)), range(200)))
    assert doubles == [math.sqrt(n) for n in range(200)] and ctx.prec == before


def reloaded(ball):
    return pickle.loads(pickle.dumps(ball))


def test_a_pickled_ball_still_holds_the_value_and_says_when_its_digits_run_out():
    with working_precision(2):
        loaded = reloaded(reloaded(root(2) + root(-3)))
    assert loaded.digits() == (sqrt(2) + sqrt(-3)).digits()
    assert complex(loaded) == complex(math.sqrt(2), math.sqrt(3))
    low, high = endpoints(loaded.enclosure(45).real)
    assert low**2 < 2 < high**2
    for asked in (lambda: loaded.digits(500), lambda: f"{1 + loaded.real:.500f}"):
        with pytest.raises(UndecidedError, match="pickled"):
            asked()
    assert repr(loaded.real - sqrt(2)).startswith("[+/- ")


def test_what_is_kept_by_pickling_and_by_copying():
    ball = root(2)
    assert copy.deepcopy([ball])[0].digits(500) == sqrt(2).digits(500)
    assert reloaded(ball).digits(490) == sqrt(2).digits(490)
    assert float(reloaded(root(2) - sqrt(2))) == 0
    assert float(reloaded(root(2) + root(-2) - sqrt(-2))) == math.sqrt(2)
    assert (reloaded(root(4)) / 3).digits(5000) == Scalar("2/3").digits(5000)


@pytest.mark.parametrize(
    ("show", "scale", "text", "evaluations"),
    [
        (repr, None, "[+/- ", 2),
        (repr, Scalar(1), "[+/- ", 1),
        (Ball.digits, None, "0", 2),
        ("{:.4f}".format, None, "0.0000", 1),
        ("{:.1e}".format, None, "0.0e+00", 2),
        (lambda ball: str(float(ball)), None, "0.0", 2),
    ],
)
def test_zero_is_printed_without_a_long_search(show, scale, text, evaluations):
    tried = []
    zero = Ball(lambda: tried.append(ctx.prec) or arb(2).sqrt() ** 2 - 2, scale=scale)
    assert show(zero).startswith(text)
    assert len(tried) == evaluations and max(tried) < 1400


def test_a_scale_hides_no_digit_that_is_asked_for():
    tiny = Ball(lambda: arb(2).sqrt() ** 2 - 2 + arb(10) ** -100, scale=Scalar(1))
    assert repr(tiny * 10**100).startswith("[1.000")
    assert (f"{tiny:.1e}", float(tiny)) == ("1.0e-100", 1e-100)


def disturbed(enclose, times=1):
    """As if another thread lowered Arb's precision during the first evaluations."""
    left = [2] * times

    def evaluate():
        if left:
            ctx.prec = left.pop()
        return enclose()

    return evaluate


def test_a_ball_made_at_a_lowered_precision_is_not_kept_as_a_narrow_one():
    kept = kept_by_precision(disturbed(lambda: arb(2).sqrt()))
    for narrow in (False, True):
        with working_precision(200):
            assert (kept().rad() < 1e-50) == narrow


@pytest.mark.parametrize("times", [1, 2, 3])
def test_a_lowered_precision_changes_no_answer(times):
    def ball():
        return Ball(disturbed(lambda: arb(2).sqrt(), times))

    assert (float(ball()), f"{ball():.20f}") == (math.sqrt(2), f"{sqrt(2):.20f}")
    assert ball().digits() == reloaded(ball()).digits() == sqrt(2).digits()
    with pytest.raises(TypeError, match="no order"):
        assert Ball(disturbed(lambda: acb(100, arb(2).sqrt() - 1.4), times)) > 0
