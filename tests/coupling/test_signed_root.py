import copy
import math
import operator
import pickle
from fractions import Fraction

import pytest
import sympy

import oracle
from oracle import Scalar, SignedRoot
from oracle.exact.scalar import PI, I, sqrt
from oracle.exact.signed_root import DeferredRoot, signed_root


def root_of(value, nudge=0):
    return SignedRoot(value * abs(value) * (1 + nudge))


ULP = Fraction(1, 2**52)
TINY = Fraction(1, 2**1074)
HAIR = Fraction(1, 10**200)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("tie", "below", "even", "above"),
    [
        (1 + ULP / 2, 1.0, 1.0, 1 + 2**-52),
        (1 + 3 * ULP / 2, 1 + 2**-52, 1 + 2**-51, 1 + 2**-51),
        (1 - ULP / 4, 1 - 2**-53, 1.0, 1.0),
        (TINY / 2, 0.0, 0.0, 5e-324),
        (3 * TINY / 2, 5e-324, 1e-323, 1e-323),
        (Fraction(2**80 + 2**27), 2.0**80, 2.0**80, 2.0**80 + 2**28),
        (Fraction(2**1024 - 2**970), 1.7976931348623157e308, math.inf, math.inf),
    ],
)
def test_rounding_at_and_beside_ties(sign, tie, below, even, above):
    for nudge, expected in (-HAIR, below), (0, even), (HAIR, above):
        assert float(root_of(sign * tie, nudge)).hex() == (sign * expected).hex()


def test_rounding_agrees_with_the_ieee_square_root():
    for square in [*range(200), 2**60 + 2**9, 1e-300, 0.3]:
        assert float(SignedRoot(square)) == math.sqrt(square)


def test_digits_at_and_beside_ties():
    tie = Fraction(-25, 100)
    assert [root_of(tie, nudge).digits(1) for nudge in (-HAIR, 0, HAIR)] == ["-0.2", "-0.2", "-0.3"]
    assert root_of(Fraction(15, 100)).digits(1) == "0.2"
    assert SignedRoot(2).digits(40) == "1.414213562373095048801688724209698078570"


SQUARES = [(0, 5), (6, 4), (-8, 18), (-10, 6), (3, 3)]


@pytest.mark.parametrize(("top", "bottom"), SQUARES)
def test_it_behaves_as_the_scalar_that_it_equals(top, bottom):
    def root():
        return signed_root(top, bottom)

    plain = sqrt(Fraction(abs(top), bottom)) * (-1 if top < 0 else 1)
    for use in bool, hash, repr, float, complex, abs, operator.neg, Scalar, sympy.sympify:
        assert use(root()) == use(plain)
    for name in "real", "imag", "symbols":
        assert getattr(root(), name) == getattr(plain, name)
    assert (root().conjugate(), root().as_rational()) == (plain, plain.as_rational())
    assert copy.deepcopy(root()).signed_square == Fraction(top, bottom)
    assert float(oracle.wigner_d(1, 0, 0, 1) * root()) == float(oracle.wigner_d(1, 0, 0, 1) * plain)
    for other in -2, 1, Fraction(-2, 3), 0.5, PI, signed_root(-20, 12):
        for use in operator.add, operator.sub, operator.mul, operator.truediv, operator.eq:
            assert use(root(), other) == use(plain, Scalar(other))
            if top:
                assert use(other, root()) == use(Scalar(other), plain)
        assert (root() < other) == (plain < Scalar(other))


def test_products_stay_light():
    assert (SignedRoot(-2) * SignedRoot("3/8")).signed_square == Fraction(-3, 4)
    assert (-3 * SignedRoot(2)).signed_square == -18
    assert (SignedRoot(2) / -3).signed_square == Fraction(-2, 9)
    assert (1 / SignedRoot(-2)).signed_square == Fraction(-1, 2)


def test_refusals():
    with pytest.raises(ZeroDivisionError):
        1 / SignedRoot()
    with pytest.raises(TypeError, match="signed_square"):
        SignedRoot(1j)
    with pytest.raises(TypeError):
        SignedRoot(2) * "2"
    assert SignedRoot(1) != "1"


@pytest.mark.parametrize(
    ("low", "square", "high"),
    [(1, 2, 3), (-1, 0, 1), (-(TINY**3), -(TINY**4), TINY**3), (-(TINY**3), 0, TINY**3)],
)
def test_a_bracket_that_does_not_decide_gives_way_to_the_exact_square(low, square, high):
    root = DeferredRoot(lambda: SignedRoot(square), lambda: map(SignedRoot, (low, high)))
    assert float(root).hex() == float(SignedRoot(square)).hex()


def test_a_huge_symbol_stays_usable():
    def symbol():
        return oracle.wigner_6j(12001, 16503, 19000, 13777, 18002, 15555)

    value, square = symbol(), symbol().signed_square
    assert square.denominator > 10**4300 and math.gcd(*square.as_integer_ratio()) == 1
    assert float(symbol()) == float(SignedRoot(square)) == float(value.digits(30))
    assert value * -symbol() == -abs(square)
    assert pickle.loads(pickle.dumps(symbol())) == value != -value
    assert len(repr(value)) > 4300
    rational, root = sympy.sympify(value).as_coeff_Mul()
    assert root.exp == sympy.S.Half and rational * abs(rational) * root.base == square
    assert sympy.sympify(value * I).has(sympy.I)
    assert not hasattr(symbol(), "shape")
