"""Numbers that programs print as small formulas: 1+2i, -sqrt(3)/3, 1/(2 Sqrt[Pi]), √(1//3)."""

import operator
import re
from itertools import pairwise

from oracle.errors import InputError
from oracle.exact.language.literals import UNSIGNED_DECIMAL, decimal_value
from oracle.exact.language.syntax import Lexeme, Piece, Unexpected, evaluate, follows_operand
from oracle.exact.scalar import PI, I, Scalar, from_rational, terms_of, total
from oracle.files.text import quoted

_NAMES = {
    **dict.fromkeys(("i", "j", "im"), ("NUMBER", I)),
    **dict.fromkeys(("pi", "π"), ("NUMBER", PI)),
    **dict.fromkeys(("sqrt", "√"), ("FUNCTION", Scalar.sqrt)),
}
_SIGNS = {"+": ("PLUS", operator.pos), "-": ("MINUS", operator.neg)}
_PUNCTUATION = {
    "*": ("TIMES", None),
    **dict.fromkeys(("/", "//"), ("DIVIDE", None)),
    **{pair[0]: ("OPEN", pair) for pair in ("()", "[]")},
    **{pair[1]: ("CLOSE", pair) for pair in ("()", "[]")},
}
_TOKEN = re.compile(rf"{UNSIGNED_DECIMAL}|[a-z]+|//|\S")
_NUMERAL = re.compile(UNSIGNED_DECIMAL)
_SIGNED = rf"([+-]?) ?({UNSIGNED_DECIMAL})"
_COMPLEX = re.compile(rf"(\()?(?:{_SIGNED} *(?=[+-]))?{_SIGNED}[ *]?(?:im|i|j)(?(1)\))")
# No program prints one number with more; this also bounds the work.
_MOST_TOKENS = 120
_MOST_TERMS = 16


class _NotAFormula(Exception):
    pass


def _lexemes(tokens: list[str]) -> list[Lexeme]:
    """A sign before a value acts as a function, as in √-3. Only a name may follow with no *."""
    lexemes: list[Lexeme] = []
    meaning: object
    for index, token in enumerate(tokens):
        follows = follows_operand(lexemes)
        if token in _SIGNS:
            kind, meaning = _SIGNS[token] if follows else ("FUNCTION", _SIGNS[token][1])
        elif token in _NAMES:
            kind, meaning = _NAMES[token]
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


_RULES = {
    "sum": _sum,
    "product": _product,
    "group": _group,
    "application": lambda parts: parts[0].value(parts[1].value),
}


def _part(sign: str | None, literal: str | None) -> Scalar:
    size = decimal_value(literal or "0")
    return from_rational(-size if sign == "-" else size)


def read_formula(cell: str) -> Scalar | None:
    """The value of lower-case text with i, pi or a root in it, or of -(1/3); else None.

    Plain arithmetic is left unread: 2-1 and 1/2/3 in a cell are more likely spoilt than meant.
    """
    if plain := _COMPLEX.fullmatch(cell):  # so common that it does not wait for the parser
        return _part(plain[2], plain[3]) + I * _part(plain[4], plain[5])
    tokens = _TOKEN.findall(cell)
    named = any(token in _NAMES for token in tokens)
    if len(tokens) > _MOST_TOKENS or not (named or re.fullmatch(r"-?\(-?[0-9]+//?[0-9]+\)", cell)):
        return None
    if re.search(r"/ ?[0-9.]++[a-df-zπ√]", cell):
        raise InputError(
            f"{quoted(cell)} does not show how much is divided by; add brackets or a *"
        )
    try:
        value: Scalar = evaluate(_lexemes(tokens), _RULES).value
    except (_NotAFormula, Unexpected):
        return None
    except ZeroDivisionError:
        raise InputError(f"{quoted(cell)} divides by zero") from None
    return value
