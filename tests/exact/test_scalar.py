import math
import pickle
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace

import gmpy2
import mpmath
import numpy
import pytest
import sympy

import oracle
from oracle.exact.scalar import ONE, PI, ZERO, I, Scalar, sqrt, symbol, total
from oracle.exact.squarefree import split_square

NU, OMEGA = symbol("nu"), symbol("omega")


@pytest.mark.parametrize(
    ("given", "value"),
    [
        (3, Fraction(3)),
        ("3/2", Fraction(3, 2)),
        ("+3 / 2", Fraction(3, 2)),
        (" \N{MINUS SIGN}0.1 ", Fraction(-1, 10)),
        ("2.5e+2", Fraction(250)),
        (".5E-1", Fraction(1, 20)),
        (0.1, Fraction(3602879701896397, 2**55)),
        (Decimal("0.1"), Fraction(1, 10)),
        (Fraction(-2, 7), Fraction(-2, 7)),
        (numpy.int8(-4), Fraction(-4)),
        (numpy.float32(0.1), Fraction(13421773, 2**27)),
        (numpy.array(0.5), Fraction(1, 2)),
        (sympy.Rational(2, 3), Fraction(2, 3)),
        (sympy.Float(-0.375), Fraction(-3, 8)),
        (mpmath.mpf(-12), Fraction(-12)),
        (mpmath.mpf(0), Fraction(0)),
    ],
)
def test_rationals_are_taken_exactly(given, value):
    assert Scalar(given).as_rational() == value


@pytest.mark.parametrize(
    "given", [1 - 2j, numpy.complex64(1 - 2j), mpmath.mpc(1, -2), 1 - 2 * sympy.I]
)
def test_complex_numbers_are_taken_exactly(given):
    assert (Scalar(given).real, Scalar(given).imag) == (1, -2)


@pytest.mark.parametrize(
    ("given", "error", "cause"),
    [
        (math.nan, ValueError, "finite"),
        (complex(0, math.inf), ValueError, "finite"),
        (mpmath.nan, ValueError, "finite"),
        (True, TypeError, "bool"),
        (numpy.True_, TypeError, "bool"),
        (None, TypeError, "NoneType"),
        (numpy.ones(2), TypeError, "ndarray"),
        (sympy.eye(1), TypeError, "Matrix"),
        ("1/0", ValueError, "1/0"),
        (".", ValueError, "such as"),
        ("__import__('os')", ValueError, "such as"),
        ("1e99999999", oracle.LimitError, "exponent"),
        (sympy.cbrt(2), ValueError, "not made of"),
        (sympy.nan, ValueError, "nan"),
        (sympy.Symbol("z", imaginary=True), ValueError, "must be real"),
        (sympy.pi**100000, oracle.LimitError, "exponent"),
    ],
)
def test_what_is_no_exact_number_is_refused(given, error, cause):
    with pytest.raises(error, match=cause):
        Scalar(given)


def test_the_form_is_canonical():
    assert sqrt(8) == 2 * sqrt(2) == 4 / sqrt(2) != sqrt(2)
    assert sqrt(6) * sqrt(10) == 2 * sqrt(15)
    assert sqrt(-2) * sqrt(-3) == -sqrt(6)
    assert I * I == -1 and sqrt(-4) == 2j
    assert sqrt(Fraction(9, 8)) == 3 * sqrt(2) / 4
    assert (sqrt(2) + 1) * (sqrt(2) - 1) == 1
    assert sqrt(PI) ** 2 == PI != sqrt(PI)
    assert NU * OMEGA - OMEGA * NU == ZERO == sqrt(0)
    assert NU**2 * OMEGA / NU / NU == OMEGA
    assert total([sqrt(2), ONE, -sqrt(2), ONE]) == 2 == 3 - ONE == +(ONE + 1)
    assert sqrt(2) != math.sqrt(2) and math.nan != ONE and ONE != "1"
    assert not ZERO and NU


@pytest.mark.parametrize(
    ("root", "free"),
    [
        (1, 1),
        (2**40 * 3, 6),
        (61 * 67, 4099),
        (4099**3, 4099 * 7),
        (1000003, 1000033),
        (10**60 + 7, 2),
    ],
)
def test_square_factors_are_split_off(root, free):
    assert split_square(root * root * free) == (root, free)


def test_the_primes_of_every_factorial_within_the_limit_need_no_factoring():
    primes = int(gmpy2.primorial(8000) // gmpy2.primorial(4096))
    with oracle.limits(j=2000):
        assert split_square(4 * primes) == (2, primes)


def test_a_radicand_too_long_to_factor_is_refused():
    with pytest.raises(oracle.LimitError, match="factor_digits"):
        sqrt(int(sympy.nextprime(10**40) * sympy.nextprime(10**41)))


@pytest.mark.parametrize(
    "value",
    [
        -3 * sqrt(-5) * PI * NU**2,
        1 + I,
        sqrt(6) + sqrt(10) + sqrt(15) + 1,
        sqrt(2) + sqrt(6),
        sqrt(2) + sqrt(30) + 1,
        (sqrt(2) + sqrt(-3) + 7) * PI * NU,
    ],
)
def test_reciprocals(value):
    assert value * (1 / value) == 1 == value**-2 * value**2


@pytest.mark.parametrize(
    ("action", "error", "cause"),
    [
        (lambda: ONE / 0, ZeroDivisionError, "zero"),
        (lambda: 1 / (1 + PI), ValueError, "no exact form"),
        (lambda: 1 / (NU + 1), ValueError, "no exact form"),
        (lambda: 1 / (sqrt(2) + sqrt(3) * PI), ValueError, r"1/\(sqrt\(2\) \+ sqrt"),
        (lambda: Scalar(SimpleNamespace(real=1, imag=None)), TypeError, "exact number"),
        (lambda: sqrt(1 + PI), ValueError, "not exact"),
        (lambda: sqrt(sqrt(2)), ValueError, "not exact"),
        (lambda: sqrt(sqrt(PI)), ValueError, "not exact"),
        (lambda: sqrt(NU**2), ValueError, "not exact"),
        (lambda: Scalar(8) ** Fraction(1, 3), ValueError, "exponent"),
        (lambda: float(I), TypeError, "not real"),
        (lambda: I < 1, TypeError, "not real"),
        (lambda: float(NU), TypeError, "until nu is given"),
        (lambda: NU.subs({"nu": 1j}), ValueError, "is real"),
        (lambda: ONE + "1", TypeError, "unsupported"),
        (lambda: ONE.digits(0), ValueError, "digits"),
        (lambda: ONE.digits(10**9), oracle.LimitError, "digits"),
    ],
)
def test_refusals(action, error, cause):
    with pytest.raises(error, match=cause):
        action()


def test_powers_parts_and_substitution():
    assert Scalar(2) ** Fraction(-3, 2) == sqrt(2) / 4
    assert (1 + I) ** 5 == -4 - 4j and NU**0 == 1
    value = sqrt(2) + 3 * I * NU / OMEGA
    assert (value.real, value.imag) == (sqrt(2), 3 * NU / OMEGA)
    assert value.conjugate() == sqrt(2) - 3 * I * NU / OMEGA
    assert value.symbols == {"nu", "omega"} and value.as_rational() is None
    assert value.subs({sympy.Symbol("omega"): "3/2"}) == sqrt(2) + 2 * I * NU


def test_order_is_decided_however_close():
    below = Fraction(math.isqrt(2 * 10**400), 10**200)
    assert sqrt(2) > below and sqrt(2) >= below and sqrt(2) < below + Fraction(1, 10**200)
    assert PI <= PI and PI >= PI and not PI < PI and not PI > PI and not PI <= 3
    assert abs(1 - sqrt(2)) == sqrt(2) - 1 == abs(sqrt(2) - 1) and abs(Scalar(3 - 4j)) == 5


def test_equal_numbers_hash_alike():
    assert len({Scalar("1/2"), 0.5, Fraction(1, 2)}) == len({Scalar(2 - 1j), 2 - 1j}) == 1
    assert len({ZERO, 0}) == len({sqrt(8), 2 * sqrt(2)}) == len({I / 3, 1 / (-3 * I)}) == 1


def test_other_libraries_do_not_round_an_operand():
    assert numpy.float64(2) * sqrt(2) == sqrt(8) == sympy.Integer(2) * sqrt(2)
    assert isinstance(sympy.Integer(2) * sqrt(2), Scalar)


def test_conversions_are_exact():
    value = sqrt(-3 * PI) / 2 + NU**2 / PI - 1
    nu = sympy.Symbol("nu", real=True)
    expression = sympy.I * sympy.sqrt(3 * sympy.pi) / 2 + nu**2 / sympy.pi - 1
    assert sympy.sympify(value) == expression
    assert Scalar(expression) == value == pickle.loads(pickle.dumps(value))


def test_mpmath_gets_every_digit_asked_for():
    sixty = (sqrt(2) - I * PI).to_mpmath(60)
    with mpmath.workdps(80):
        assert abs(sixty - mpmath.mpc(mpmath.sqrt(2), -mpmath.pi)) < 1e-60
        assert abs(mpmath.mpmathify(sqrt(3)) - mpmath.sqrt(3)) < 1e-79
    assert isinstance(sqrt(3).to_mpmath(), mpmath.mpf)


@pytest.mark.parametrize(
    ("value", "text", "latex"),
    [
        (ZERO, "0", "0"),
        (-I, "-i", "-i"),
        (Scalar(), "0", "0"),
        (PI + sqrt(PI) + sqrt(7), "sqrt(7) + sqrt(pi) + pi", r"\sqrt{7} + \sqrt{\pi} + \pi"),
        (symbol("ab"), "ab", r"\mathit{ab}"),
        (1 - sqrt(8) / 3, "1 - 2*sqrt(2)/3", r"1 - \frac{2 \sqrt{2}}{3}"),
        (I * sqrt(3) + sqrt(5), "sqrt(5) + sqrt(3)*i", r"\sqrt{5} + \sqrt{3} i"),
        (1 / (2 * PI * sqrt(PI)), "1/(2*pi*sqrt(pi))", r"\frac{1}{2 \pi \sqrt{\pi}}"),
        (PI**2 * NU**3 / symbol("J12"), "pi^2*nu^3/J12", r"\frac{\pi^{2} \nu^{3}}{J_{12}}"),
        (symbol("omega_1") * symbol("gap"), "gap*omega_1", r"\mathit{gap} \omega_{1}"),
    ],
)
def test_printing(value, text, latex):
    assert (str(value), value._repr_latex_()) == (text, f"${latex}$")


def test_digits():
    assert str(float(oracle.SignedRoot(0))) == "0.0"
    assert (1 + I / 4).digits(2) == "1.0 + 0.25i"
    assert (ONE / 3).digits() == "0." + "3" * 30


def test_comparisons_with_a_positive_number():
    assert sqrt(2) + 1 >= 2 and not sqrt(2) + 1 >= 3


@pytest.mark.parametrize("factor", [1, 2])
def test_a_very_long_root_reaches_sympy_whole(factor):
    radicand = int(gmpy2.primorial(8000))
    value = (factor * sqrt(radicand)).to_sympy()
    assert value.as_coeff_Mul() == (factor, sympy.Pow(radicand, sympy.S.Half, evaluate=False))


def test_numbers_longer_than_python_prints_by_default():
    assert str(Scalar(10**5000)) == "1" + "0" * 5000
