"""Factors such as (-1)^(j1-j2+m)*sqrt(2*j+1): evaluated from their text, never executed."""

import operator
import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import gmpy2
from gmpy2 import mpc

from oracle.errors import InputError
from oracle.exact.language.syntax import Lexeme, Piece, Unexpected, evaluate, follows_operand
from oracle.files.text import quoted

_Formula = Callable[[Mapping[str, Any]], Any]  # from the values of the variables to a number

_LONGEST = 200
_DIGITS = r"[0-9](?>(?:_?[0-9])*)"
_NUMERAL = rf"(?:{_DIGITS}(?:\.(?:{_DIGITS})?)?|\.{_DIGITS})(?:[eE][+-]?{_DIGITS})?"
_TOKEN = re.compile(rf"(?P<numeral>{_NUMERAL})|(?P<name>\w+)(?P<call>(?=\s*\())?|\*\*|\S")


def _above_the_cut(number: Any) -> Any:
    """Without an imaginary part -0, which would make the root of -1 be -i."""
    return number + mpc(0)


def _power(base: Any, exponent: Any) -> Any:
    if not abs(exponent) <= 10**6:
        raise OverflowError
    if base == -1 and exponent.imag == 0 and (2 * exponent.real).is_integer():
        return mpc((1, 1j, -1, -1j)[int(2 * exponent.real) % 4])
    return _above_the_cut(base) ** exponent


_SIGNS: dict[str, tuple[str, Any]] = {
    "+": ("PLUS", operator.add),
    "-": ("MINUS", operator.sub),
    "*": ("TIMES", operator.mul),
    "/": ("DIVIDE", operator.truediv),
    **dict.fromkeys(("^", "**"), ("POWER", _power)),
    "(": ("OPEN", None),
    ")": ("CLOSE", None),
}
_FUNCTIONS: dict[str, Callable[[Any], Any]] = {
    "sqrt": lambda x: gmpy2.sqrt(_above_the_cut(x)),
    "abs": lambda x: mpc(abs(x)),
}


def _token(match: re.Match[str]) -> tuple[str, Any]:
    if numeral := match["numeral"]:
        digits = repr(float(numeral) if re.search("[.eE]", numeral) else int(numeral, 0))
        return "NUMBER", lambda variables: mpc(digits)
    if not match["name"]:
        return _SIGNS[match[0]]
    name = unicodedata.normalize("NFKC", match["name"])
    if match["call"] is not None:
        return "FUNCTION", _FUNCTIONS[name]
    return "SYMBOL", lambda variables: mpc(variables[name])


def _lexemes(text: str) -> list[Lexeme]:
    """Only a whole number may stand before a name or bracket with no *, as in 2j+1."""
    lexemes: list[Lexeme] = []
    negates = False
    for match in _TOKEN.finditer(re.sub(r"(?<![\w.])([0-9]+)(?=[a-df-zA-DF-Z(])", r"\1*", text)):
        lexeme = Lexeme((token := _token(match))[0], *match.span(), token[1])
        follows = follows_operand(lexemes)
        if lexeme.kind in (("NUMBER", "SYMBOL", "FUNCTION", "OPEN") if follows else ("PLUS",)):
            raise Unexpected(lexeme, set())
        if negates and lexeme.kind == "MINUS":  # two signs before a value cancel
            lexemes.pop()
            negates = False
        else:
            lexemes.append(lexeme)
            negates = lexeme.kind == "MINUS" and not follows
    return lexemes


def _chain(parts: list[Piece]) -> _Formula:
    """Values with a sign between each two, taken from the left."""
    first, *rest = (part.value for part in parts)
    steps = list(zip(rest[::2], rest[1::2], strict=True))

    def formula(variables: Mapping[str, Any]) -> Any:
        value = first(variables)
        for operation, operand in steps:
            value = operation(value, operand(variables))
        return value

    return formula


_RULES: dict[str, Callable[[list[Piece]], _Formula]] = {
    **dict.fromkeys(("sum", "product", "power"), _chain),
    "group": lambda parts: parts[1].value,
    "negation": lambda parts: lambda variables: -parts[1].value(variables),
    "application": lambda parts: lambda variables: parts[0].value(parts[1].value(variables)),
}


def read_factor(
    text: str, owner: str, names: Sequence[str]
) -> Callable[[Mapping[str, float]], Any]:
    """The factor as a function of the variables `names`. It refuses to be 0 or infinite."""
    refusal = InputError(
        f"cannot read the factor {quoted(text)} for {owner}: it may hold numbers, "
        f"+ - * / ^, sqrt, abs, pi, i and {', '.join(names)}, in {_LONGEST} characters"
    )
    if len(text) > _LONGEST:
        raise refusal
    try:
        formula: _Formula = evaluate(_lexemes(text), _RULES).value
        formula(dict.fromkeys([*names, "pi", "i"], 1))
    except (Unexpected, KeyError, ValueError, ArithmeticError):
        raise refusal from None

    def factor(variables: Mapping[str, float]) -> Any:
        try:
            value = formula({**variables, "pi": gmpy2.const_pi(), "i": 1j})
        except ArithmeticError:
            value = mpc(0)
        if value == 0 or not gmpy2.is_finite(value):
            raise InputError(f"the factor {quoted(text)} is 0 or infinite for some arguments")
        return value

    return factor
