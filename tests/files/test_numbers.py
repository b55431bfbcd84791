import math
from fractions import Fraction as F

import pytest

from oracle.errors import InputError, LimitError
from oracle.exact.scalar import PI, I, sqrt
from oracle.files.numbers import decimal_mark, read_number

SPELLINGS = [
    (F(1, 2), '1/2; 1 / 2 ;1//2;.5;+0.5;0,5;5e-1;5.E-1;½;1⁄2;\'1/2;="1/2";0x1p-1;０.５;(1/2)'),
    (F(1, 2), "np.float64(0.5);mpf('0.5');Decimal('0.5');0.5`;0.5`20.;0.5``30;0 1/2;\xa00.5\u200b"),
    (F(-1, 2), "-1/2;−0.5;–0,5;- 0.5;-(1/2);-½;-0x1.0p-1"),
    (F(3, 2), "1½;1 1/2;0x1.8p+0;1,50"),
    (F(-3, 2), "-1½;-1 1/2"),
    (F(1, 1000), "1.0D-03;1.0d-3;1.0Q-03;1.0*^-3;1.`20.*^-3;1,0E-03;1.0f-3;1×10⁻³;1.0 x 10^(-3)"),
    (F(1, 10), "0.1;0,1"),
    (F(1, 10**100), "1.0-100;0.1-099"),
    (10**100, "1.0+100"),
    (F(2469, 2), "1,234.5;1.234,5;1'234.5;1 234,5"),
    (1 + 2 * I, "1+2i;(1+2j);1 + 2i;(1.0,2.0);( 1.0D0 , 2.0D0 );(1,2);1. + 2. I;1 + 2*I;2i+1"),
    (1 + 2 * I, "1.0 + 2.0im;Complex[1., 2.];complex(1, 2);np.complex128(1+2j);1,0+2,0i"),
    (1 - 2 * I, "1-2i;1+-2i;(1-2j);1.e0−2.e+0j"),
    (F(1, 1000) + I / 100, "1.*^-3 + 1.*^-2*I;1e-3+1e-2j"),
    (2 * I, "2i;2. I;2j;0+2i"),
    (-I / 2, "-I/2;-1/2*I;(-1/2)*I;-1/2 I;-0.5j"),
    (-sqrt(3) / 3, "-sqrt(3)/3;-(1/Sqrt[3]);-√(1//3);-1/√3;-Sqrt[1/3]"),
    (1 / (2 * sqrt(PI)), "1/(2*sqrt(pi));1/(2 Sqrt[Pi])"),
]


@pytest.mark.parametrize(("value", "texts"), SPELLINGS)
def test_spellings(value, texts):
    for text in texts.split(";"):
        assert read_number(text).value == value, text


@pytest.mark.parametrize(
    ("text", "digits", "place"),
    [
        ("0.166667", 6, -6),
        ("-0,00166667", 6, -8),
        ("1.66667D-01", 6, -6),
        ("0.500000", 6, -6),
        ("1e-05", 1, -5),
        ("0.000", 0, -3),
        ("0.5+0.166667i", 6, -6),
        ("(0.5,0.166667)", 6, -6),
        ("12", None, None),
        ("1/6", None, None),
        ("sqrt(2)/2", None, None),
        ("0x1.8p-3", None, None),
    ],
)
def test_printed_precision(text, digits, place):
    number = read_number(text)
    assert (number.digits, number.place) == (digits, place)


def test_non_finite_values_have_no_exact_value():
    nans = "NaN;-nan;nan(ind);-1.#IND00;1.#QNAN;Indeterminate;#NUM!;(nan+nanj);NaN + NaNi;(0.,NaN)"
    for text in nans.split(";"):
        number = read_number(text)
        assert number.value is None and math.isnan(number.non_finite), text
    for text in ["inf", "+Infinity", "∞", "1.#INF00", "ComplexInfinity", "zoo", "1+infj"]:
        number = read_number(text)
        assert number.value is None and number.non_finite == math.inf, text
    assert read_number("-Inf").non_finite == -math.inf


@pytest.mark.parametrize(
    ("texts", "cause"),
    [
        (
            "2-Jan;01. Feb;Jan-02;1/2/2024;2024-01-02;02.01.2024;2024-01-02 00:00:00;1月2日",
            "a date",
        ),
        ("*****", "Fortran"),
        ("#####", "too narrow"),
        ("#VALUE!;#N/A;#NAME?", "spreadsheet error"),
        ("NA;null;-", "missing"),
        ("1,234", "may mean 1.2340 or 1234"),
        ("166.666.667;1 000;1,234,567", "thousands"),
        ("(0.5)", "accounting"),
        ("0.5-", "sign at the end"),
        ("50%", "percentage"),
        ("1.5e;1.5E-", "cut off"),
        ("1/0;1/(i-i)", "by zero"),
        ("1/2i;1/2√3", "how much is divided"),
        (
            "abc;1 2;2-1;1.0+2;1..2;1,2,3;0.5x;info;2²;1 3/2;٣;(1+2j;1+;__import__('os')",
            "not a num",
        ),
        (" ", "missing"),
    ],
)
def test_refusals_name_the_cause(texts, cause):
    for text in texts.split(";"):
        with pytest.raises(InputError, match=cause):
            read_number(text)


def test_the_rest_of_the_file_settles_a_mark_that_could_group_thousands():
    assert decimal_mark(["1,234", "1.234", "1/2"]) is None
    assert decimal_mark(["1,234", "−0,234"]) == ","
    assert decimal_mark(["0.5", "0,5"]) == ".,"
    assert read_number("1,234", ",").value == read_number("1.234").value == F(617, 500)
    for text, mark in [("1,234", "."), ("1.234", ","), ("1.234", ".,"), ("(1,5)", ",")]:
        with pytest.raises(InputError, match="may "):
            read_number(text, mark)


@pytest.mark.parametrize(
    "text", ["1e99999999", "1D+99999999", "0x1p99999999", "1" * 100_001], ids=len
)
def test_limits(text):
    with pytest.raises(LimitError):
        read_number(text)
