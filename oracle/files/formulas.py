"""Numbers that programs print as small formulas: 1+2i, -sqrt(3)/3, 1/(2 Sqrt[Pi]), √(1//3)."""

import re

from gmpy2 import mpq

from oracle.bounds import require_within
from oracle.errors import InputError
from oracle.exact.rationals import rational_from_text
from oracle.exact.scalar import PI, I, Scalar, from_rational, terms_of
from oracle.files.text import quoted

UNSIGNED_DECIMAL = r"(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:e[+-]?[0-9]++)?"

_CONSTANTS = {"i": I, "j": I, "im": I, "pi": PI, "π": PI}
_ROOTS = ("sqrt", "√")
_CLOSING = {"(": ")", "[": "]"}
_TOKEN = re.compile(rf"{UNSIGNED_DECIMAL}|[a-z]+|//|\S")
# No program prints one number with more; this also bounds the recursion and the work.
_MOST_TOKENS = 120
_MOST_TERMS = 16


def decimal_value(literal: str) -> mpq:
    """The exact value of text that matches UNSIGNED_DECIMAL."""
    require_within("digits", len(literal), "the length of a number")
    return rational_from_text(literal)


class _NotAFormula(Exception):
    pass


class _Reader:
    """Recursive descent over sums, products, quotients and square roots."""

    def __init__(self, tokens: list[str]) -> None:
        self.pending = ["", *reversed(tokens)]

    def take(self, *choices: str) -> str | None:
        return self.pending.pop() if self.pending[-1] in choices else None

    def sum(self) -> Scalar:
        value = self.product()
        while self.pending[-1] in ("+", "-"):
            value += self.product()
        return value

    def product(self) -> Scalar:
        value = self.factor()
        while len(terms_of(value)) <= _MOST_TERMS:
            if self.take("/", "//"):
                divisor = self.factor()
                if len(terms_of(divisor)) > 2:
                    break
                value /= divisor
            elif self.take("*") or self.pending[-1] in (*_CONSTANTS, *_ROOTS):
                value *= self.factor()
            else:
                return value
        raise _NotAFormula

    def factor(self) -> Scalar:
        if sign := self.take("+", "-"):
            return -self.factor() if sign == "-" else self.factor()
        if self.take(*_ROOTS):
            return self.factor().sqrt()
        if constant := self.take(*_CONSTANTS):
            return _CONSTANTS[constant]
        if bracket := self.take(*_CLOSING):
            value = self.sum()
            if self.take(_CLOSING[bracket]):
                return value
        elif re.fullmatch(UNSIGNED_DECIMAL, self.pending[-1]):
            return from_rational(decimal_value(self.pending.pop()))
        raise _NotAFormula


def read_formula(cell: str) -> Scalar | None:
    """The value of lower-case text with i, pi or a root in it, or of -(1/3); else None.

    Plain arithmetic is left unread: 2-1 and 1/2/3 in a cell are more likely spoilt than meant.
    """
    tokens = _TOKEN.findall(cell)
    named = any(token in _CONSTANTS or token in _ROOTS for token in tokens)
    if len(tokens) > _MOST_TOKENS or not (named or re.fullmatch(r"-?\(-?[0-9]+//?[0-9]+\)", cell)):
        return None
    if re.search(r"/ ?[0-9.]++[a-df-zπ√]", cell):
        raise InputError(
            f"{quoted(cell)} does not show how much is divided by; add brackets or a *"
        )
    reader = _Reader(tokens)
    try:
        value = reader.sum()
    except _NotAFormula:
        return None
    except ZeroDivisionError:
        raise InputError(f"{quoted(cell)} divides by zero") from None
    return value if reader.pending == [""] else None
