"""Numbers that programs print as small formulas: 1+2i, -sqrt(3)/3, √(1//3), E^(I Pi/4)."""

import operator
import re
from collections.abc import Iterator
from itertools import pairwise

from oracle.errors import InputError
from oracle.exact.language.arithmetic import Arithmetic
from oracle.exact.language.literals import UNSIGNED_DECIMAL, decimal_value
from oracle.exact.language.syntax import Lexeme, Piece, Unexpected, evaluate, follows_operand
from oracle.exact.reals import RealArgument
from oracle.exact.scalar import PI, I, Scalar, from_rational, terms_of, total
from oracle.files.text import quoted


class _NotAFormula(Exception):
    pass


class _NotExact(Exception):
    pass


def _cos_sin(angle: Scalar) -> tuple[Scalar, Scalar]:
    if not (both := RealArgument(angle).cos_sin()):
        raise _NotExact
    return both


def _exp(exponent: Scalar) -> Scalar:
    cos, sin = _cos_sin(-I * exponent)
    return cos + I * sin


_NAMES = {
    **dict.fromkeys(("i", "j", "im", "ⅈ"), ("NUMBER", I)),
    **dict.fromkeys(("pi", "π"), ("NUMBER", PI)),
    **dict.fromkeys(("sqrt", "√"), ("FUNCTION", Scalar.sqrt)),
}
_EULER = ("e^", "ⅇ^")  # e has no exact value, but some of its powers have
# These need brackets around their argument.
_FUNCTIONS = {
    "exp": _exp,
    "cos": lambda angle: _cos_sin(angle)[0],
    "sin": lambda angle: _cos_sin(angle)[1],
}
# What the commas stand for in Mathematica's FullForm, and in SymPy's Rational(1, 2).
_CALLS = {
    "plus": ["+"],
    "times": ["*"],
    "rational": ["/"],
    "power": ["^"],
    "complex": ["+", "i", "*"],
}
_WORDS = {*_NAMES, *_EULER, *_FUNCTIONS, *_CALLS}
_SIGNS = {"+": ("PLUS", operator.pos), "-": ("MINUS", operator.neg)}
_PUNCTUATION = {
    "*": ("TIMES", None),
    **dict.fromkeys(("/", "//"), ("DIVIDE", None)),
    **dict.fromkeys(("^", "**"), ("POWER", None)),
    **{pair[0]: ("OPEN", pair) for pair in ("()", "[]")},
    **{pair[1]: ("CLOSE", pair) for pair in ("()", "[]")},
}
# The e of 1e^(-3) is not Euler's number.
_TOKEN = re.compile(rf"{UNSIGNED_DECIMAL}|(?<![0-9.])[eⅇ]\^(?=\()|[a-z]+|//|\*\*|\S")
# A space before a bracket multiplies, as in Mathematica's 1/2 (1 + I).
_SPACED_BRACKET = re.compile(r"(?:(?<=[0-9.)\]])|(?<=\bi)|(?<=\bpi)) ++\(")
_UNNAMED = re.compile(r"^-?\(-?[0-9]+//?[0-9]+\)$|(?:\^|\*\*)\(-?[0-9]+/")
_NUMERAL = re.compile(UNSIGNED_DECIMAL)
_SIGNED = rf"([+-]?) ?({UNSIGNED_DECIMAL})"
_COMPLEX = re.compile(rf"(\()?(?:{_SIGNED} *(?=[+-]))?{_SIGNED}[ *]?(?:im|i|j)(?(1)\))")
# No program prints one number with more; this also bounds the work.
_MOST_TOKENS = 120
_MOST_TERMS = 16


def has_call(cell: str) -> bool:
    """Whether the commas of a cell separate arguments, and are no decimal marks."""
    return any(name in cell for name in _CALLS)


def _without_calls(tokens: list[str]) -> Iterator[str]:
    """Rational[1, 2] as [(1)/(2)], and so on."""
    commas: list[list[str] | None] = []  # for each open bracket
    for before, token in pairwise(["", *tokens]):
        if token in ("(", "["):
            commas.append(_CALLS.get(before))
            yield from (token, "(") if commas[-1] else (token,)
        elif before in _CALLS:
            raise _NotAFormula
        elif token in (")", "]") and commas:
            yield from (")", token) if commas.pop() else (token,)
        elif token == "," and commas and (signs := commas[-1]):
            yield from (")", *signs, "(")
        elif token not in _CALLS:
            yield token
    if tokens[-1] in _CALLS:
        raise _NotAFormula


def _lexemes(tokens: list[str]) -> list[Lexeme]:
    """Only a name may follow a value with no *."""
    lexemes: list[Lexeme] = []
    meaning: object
    for index, token in enumerate(tokens):
        follows = follows_operand(lexemes)
        if token in _SIGNS and not follows and not {"^", "**", *_EULER} & set(tokens):
            kind, meaning = "FUNCTION", _SIGNS[token][1]  # which allows √-3, but -2^2 is not 4
        elif token in _SIGNS:
            kind, meaning = _SIGNS[token]
        elif token in _EULER and not (lexemes and lexemes[-1].kind == "FUNCTION"):
            lexemes.append(Lexeme("NUMBER", index, index + 1, _EULER))
            kind, meaning = "POWER", None
        elif token in _NAMES:
            kind, meaning = _NAMES[token]
        elif token in _FUNCTIONS and tokens[index + 1 : index + 2] in (["("], ["["]):
            kind, meaning = "FUNCTION", _FUNCTIONS[token]
        elif token in _PUNCTUATION and not (follows and token in "(["):
            kind, meaning = _PUNCTUATION[token]
        elif _NUMERAL.fullmatch(token) and not follows:
            kind, meaning = "NUMBER", from_rational(decimal_value(token))
        else:
            raise _NotAFormula
        lexemes.append(Lexeme(kind, index, index + 1, meaning))
    return lexemes


def _short(value: Scalar, terms: int = _MOST_TERMS) -> Scalar:
    if len(terms_of(value)) > terms:
        raise _NotAFormula
    return value


def _sum(parts: list[Piece]) -> Scalar:
    parts = parts[1:] if parts[0].form == "PLUS" else parts
    signed = (sign.value(term.value) for sign, term in zip(parts[1::2], parts[2::2], strict=True))
    return total([parts[0].value, *signed])


def _product(parts: list[Piece]) -> Scalar:
    value: Scalar = parts[0].value
    for before, part in pairwise(parts):
        if before.form == "DIVIDE":
            value = _short(value / _short(part.value, 2))
        elif part.form not in ("TIMES", "DIVIDE"):
            value = _short(value * part.value)
    return value


def _group(parts: list[Piece]) -> Scalar:
    if parts[0].value != parts[2].value:
        raise _NotAFormula
    return _short(parts[1].value)


def _power(parts: list[Piece]) -> Scalar:
    """Mathematica writes exp(i pi/4) as (-1)^(1/4)."""
    base, exponent = parts[0].value, parts[-1].value
    if base is _EULER:
        return _exp(exponent)
    rational = exponent.as_rational()
    if rational is not None and base == -1:
        return _exp(I * PI * exponent)
    if rational is None or rational.denominator > 2:
        raise _NotExact
    return _short(Arithmetic[Scalar]().power(base, exponent))


_RULES = {
    "power": _power,
    "negation": lambda parts: -parts[1].value,
    "sum": _sum,
    "product": _product,
    "group": _group,
    "application": lambda parts: parts[0].value(parts[1].value),
}


def _part(sign: str | None, literal: str | None) -> Scalar:
    size = decimal_value(literal or "0")
    return from_rational(-size if sign == "-" else size)


def read_formula(cell: str) -> Scalar | None:
    """The value of lower-case text with i, pi, a root or a function in it, or of -(1/3); else None.

    Plain arithmetic is left unread: 2-1 and 1/2/3 in a cell are more likely spoilt than meant.
    """
    if plain := _COMPLEX.fullmatch(cell):  # so common that it does not wait for the parser
        return _part(plain[2], plain[3]) + I * _part(plain[4], plain[5])
    spelled = re.sub(r"power\[e, ?", "exp[", _SPACED_BRACKET.sub("*(", cell))
    tokens = _TOKEN.findall(spelled)
    named = not _WORDS.isdisjoint(tokens)
    if len(tokens) > _MOST_TOKENS or not (named or _UNNAMED.search(cell)):
        return None
    if re.search(r"(?:/|(?:\^|\*\*) ?[-+]?) ?[0-9.]++(?:[a-df-zπ√ⅈ]|exp)", cell):
        raise InputError(
            f"{quoted(cell)} does not show how much is divided by, or in the power; "
            "add brackets or a *"
        )
    try:
        value: Scalar = evaluate(_lexemes(list(_without_calls(tokens))), _RULES).value
    except (_NotAFormula, Unexpected):
        return None
    except _NotExact:
        raise InputError(
            f"{quoted(cell)} cannot be held exactly, as square roots and multiples of pi/12 can; "
            "print it as a decimal, as N[A, 20] does in Mathematica"
        ) from None
    except ZeroDivisionError:
        raise InputError(f"{quoted(cell)} divides by zero") from None
    return value
