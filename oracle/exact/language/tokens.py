"""Cutting an expression into tokens, among them run-on products such as 2I1zI2z."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

from gmpy2 import mpz

from oracle.bounds import require_within
from oracle.errors import InputError
from oracle.exact.language.literals import decimal_value
from oracle.exact.language.names import OPERATOR_FORMS, require_symbol
from oracle.exact.language.spelling import GREEK, Source
from oracle.exact.language.syntax import Lexeme
from oracle.exact.language.typography import VULGAR_FRACTIONS, quoted
from oracle.exact.rationals import rational_from_text
from oracle.exact.scalar import PI, I, from_rational


@dataclass(frozen=True)
class OperatorName:
    """`kind` is a component such as "x", "dot", "tensor" or "identity". None is an unnamed spin."""

    kind: str
    spins: tuple[int | None, ...] = ()
    rank_and_order: tuple[str, ...] = ()


_COMPONENTS = {
    **{component: component for component in ("x", "y", "z", "+", "-", "alpha", "beta")},
    "p": "+",
    "plus": "+",
    "m": "-",
    "minus": "-",
    "a": "alpha",
    "α": "alpha",
    "b": "beta",
    "β": "beta",
}
_AXIS = r"(?:(?i:alpha|beta|plus|minus)|[xyzpmabXYZ+αβ-]|(?<=[0-9])[PMAB])"
_SPIN = r"(?:_?[0-9]++|_\{[0-9]++\})"
_NUMBERED = rf"(?:{_SPIN}|\^\{{\([0-9]++\)\}})"
_COMPONENT = re.compile(
    rf"I(?:_\{{([0-9]++)[, ]*+({_AXIS})\}}|({_NUMBERED})?(?:[_^]?({_AXIS})|[_^]\{{({_AXIS})\}}))"
)
_DOT = re.compile(rf"I({_SPIN})\s*+[.·]\s*+I({_SPIN})(?![_^]\{{?{_AXIS})")
_INDICES = r"\s*+([+-]?[0-9./]++)\s*+,\s*+([+-]?[0-9./]++)\s*+"
_TENSOR = re.compile(rf"T({_NUMBERED})?(?:\({_INDICES}\)|_\{{{_INDICES}\}})")
# Where an operator surely begins, even in the middle of a word. omegaI+1 holds none.
_OPERATOR_START = re.compile(
    rf"I(?:{_NUMBERED}[_^]?\{{?{_AXIS}|_\{{[0-9]|{_SPIN}\s*+[.·]\s*+I|_?\{{?[xyz]|\^\{{?[+-])"
    rf"|T{_NUMBERED}?\({_INDICES}\)"
)
_NUMBER = re.compile(r"((?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:(?:[eE]|\*\^)[+-]?[0-9]++)?)(j\b)?")
_SPOILT_NUMBER = re.compile(r"[dD][+-]?[0-9]|[eE](?!\w)|(?<=\b0)[xX][0-9a-fA-F]")
_LONE_AXIS = re.compile(r"[xyz](?![a-z0-9_])| ++x ++(?=[\w(])")
_RUN_ON = re.compile(r"[A-HJ-Za-z0-9_]")
_DIFFERENCE = re.compile(rf"Δ ?([{''.join(GREEK)}])")
_TWO_SIGNS = re.compile(r"[+-]\s*+[+-]")
_BRACED = re.compile(r"\{([\w, ]++)\}")
_STATE = re.compile(r"\|([^|<>]*+)>|<([^|<>]*+)\|")
_SIGN = re.compile(
    r"\*\*|\\frac|(?:(?:np|numpy|math|sp|sympy)\.)?[Ss]qrt(?![A-Za-z_])|.", re.DOTALL
)
_VISIBLE = re.compile(r"\S")

_CONSTANTS = {"pi": PI, "Pi": PI, "PI": PI, "π": PI, "i": I, "deg": PI / 180, "°": PI / 180}
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_KINDS = {
    "+": "PLUS",
    "-": "MINUS",
    "*": "TIMES",
    "·": "TIMES",
    "@": "TIMES",
    "/": "DIVIDE",
    "^": "POWER",
    "**": "POWER",
    "√": "FUNCTION",
    "\\frac": "FRACTION",
    **dict.fromkeys(_CLOSING, "OPEN"),
    **dict.fromkeys(_CLOSING.values(), "CLOSE"),
}
_STRAY = {
    ",": "a comma has no meaning here; write 0.5 with a point, and a commutator as A*B - B*A",
    ".": "a dot stands only in a number or between two whole spins, as in I1.I2; use * to multiply",
    "⊗": "write a tensor product with the spins' numbers, as in I1x*I2z or |ab>",
    "=": "give only the right-hand side",
    "†": "there is no adjoint sign; write the adjoint out",
    "\\": "this LaTeX command is not known",
    **dict.fromkeys("|<>", "a state is written |ab>, and an outer product |ab><ba|"),
}


def _spin(text: str | None) -> int | None:
    if text is None:
        return None
    number = int(mpz(text.strip("_^{}()")))
    require_within("spins", number, "the number of a spin")
    if not number:
        raise InputError("spins are numbered from 1")
    return number


def _operator(text: str, start: int) -> Lexeme | None:
    if match := _DOT.match(text, start):
        name = OperatorName("dot", (_spin(match[1]), _spin(match[2])))
    elif match := _TENSOR.match(text, start):
        indices = tuple(filter(None, match.groups()[1:]))
        return Lexeme(
            "OPERATOR", *match.span(), OperatorName("tensor", (_spin(match[1]),), indices)
        )
    elif match := _COMPONENT.match(text, start):
        component = _COMPONENTS[(match[2] or match[4] or match[5]).lower()]
        name = OperatorName(component, (_spin(match[1] or match[3]),))
    else:
        return None
    end = match.end()
    if text.startswith("Im(", start):
        return None
    if text[end - 1] != "}" and _RUN_ON.match(text, end) and not _TENSOR.match(text, end):
        if text[end - 1] in "+-":
            raise InputError(f"{quoted(match[0])} is a ladder operator; put a sign or * after it")
        if name.kind == "dot":
            raise InputError("a dot joins whole spins, as in I1.I2; use * to multiply components")
        return None
    return Lexeme("OPERATOR", start, end, name)


def _word_end(text: str, start: int) -> int:
    """The end of a run of letters, digits and underscores, or the first operator inside it."""
    end = start
    while end < len(text) and (text[end] == "_" or (text[end].isascii() and text[end].isalnum())):
        if text[end] in "IT" and text[end - 1] != "_" and _OPERATOR_START.match(text, end):
            break
        end += 1
    return end


def _name(text: str, start: int) -> Lexeme:
    """A Greek letter is a name by itself, so πν is a product; but Δν is one symbol."""
    letter, after = text[start], start + 1
    if letter == "π":
        return Lexeme("NUMBER", start, after, PI)
    stem = GREEK.get(letter, letter)
    if difference := _DIFFERENCE.match(text, start):
        stem, after = f"Delta_{GREEK[difference[1]]}", difference.end()
    end = _word_end(text, after)
    rest = text[after:end]
    if letter == "δ" and not rest and text[end : end + 1] in GREEK:
        rest = text[end]
    if letter in GREEK and rest[:1].isalpha():
        head = text[start:after]
        raise InputError(
            f"{quoted(head + rest)} may be a product or one name; put * or _ after {head}"
        )
    return _named(text, start, end, stem + rest)


def _named(text: str, start: int, end: int, name: str) -> Lexeme:
    """The constant or symbol `name`, with any subscript in braces or in Greek that follows it."""
    if name.endswith("_") and (braced := _BRACED.match(text, end)):
        subscript = "".join(GREEK.get(c, c) for c in braced[1] if c != " ")
        if subscript.isascii():
            name, end = name + subscript.replace(",", "_"), braced.end()
    elif name.endswith("_") and text[end : end + 1] in GREEK:
        name, end = name + GREEK[text[end]], end + 1
    if name in _CONSTANTS:
        return Lexeme("NUMBER", start, end, _CONSTANTS[name])
    if name == "Id":
        return Lexeme("OPERATOR", start, end, OperatorName("identity"))
    require_symbol(name)
    if re.fullmatch(r"S_?[0-9]*", name) and text[end : end + 1] in ("+", "-", ".", "·"):
        raise InputError(f"{name}{text[end]} looks like a spin operator; {OPERATOR_FORMS}")
    if name.endswith("I") and _TWO_SIGNS.match(text, end):
        raise InputError(f"{name}{text[end]} may end in a ladder operator; put * before its I")
    if re.fullmatch(r"\D+(?:[0-9]{2})?2", name) and text[end - 1] == "2":
        first = _COMPONENT.match(text, end)
        if first and _COMPONENT.match(text, first.end()):
            raise InputError(
                f"the 2 of {name} may be a subscript or a factor; put * after the name"
            )
    return Lexeme("SYMBOL", start, end, name)


def _number(match: re.Match[str]) -> Lexeme:
    if _SPOILT_NUMBER.match(match.string, match.end()):
        raise InputError("write a power of ten as in 1.5e-3, or put * after the number")
    if _LONE_AXIS.match(match.string, match.end()):
        raise InputError(
            "this may lack its I, as in I2x, or use x for times; write * for any product here"
        )
    value = from_rational(decimal_value(match[1].replace("*^", "e")))
    return Lexeme("NUMBER", *match.span(), value * I if match[2] else value)


def _next(text: str, start: int) -> Lexeme:
    character = text[start]
    if character in "IT" and (operator := _operator(text, start)):
        return operator
    if number := _NUMBER.match(text, start):
        return _number(number)
    if state := _STATE.match(text, start):
        return Lexeme("KET" if character == "|" else "BRA", *state.span(), state[0][1:-1])
    sign = _SIGN.match(text, start)
    assert sign
    if sign[0] in _KINDS or sign[0].endswith("qrt"):
        return Lexeme(_KINDS.get(sign[0], "FUNCTION"), *sign.span(), sign[0])
    if character in GREEK or (character.isascii() and character.isalpha()):
        return _name(text, start)
    if character in VULGAR_FRACTIONS:
        fraction = rational_from_text(unicodedata.normalize("NFKC", character).replace("⁄", "/"))
        return Lexeme("NUMBER", start, start + 1, from_rational(fraction))
    if character in _CONSTANTS:
        return Lexeme("NUMBER", start, start + 1, _CONSTANTS[character])
    described = unicodedata.name(character, "").lower() if not character.isascii() else ""
    unknown = f"{character!r}{f' ({described})' if described else ''} has no meaning here"
    raise InputError(_STRAY.get(character, unknown))


def _is_numeral(text: str, lexeme: Lexeme) -> bool:
    first = text[lexeme.start]
    return lexeme.kind == "NUMBER" and (first in "0123456789." or first in VULGAR_FRACTIONS)


def lexemes(source: Source) -> Iterator[Lexeme]:
    """The tokens, with their brackets matched and within the limit `nesting`."""
    text, position = source.text, 0
    brackets: list[Lexeme] = []
    previous = None
    while visible := _VISIBLE.search(text, position):
        position = visible.start()
        try:
            lexeme = _next(text, position)
            if previous and _is_numeral(text, lexeme):
                after_name = previous.end == position and previous.kind in ("OPERATOR", "SYMBOL")
                if _is_numeral(text, previous) or (after_name and text[position] == "."):
                    raise InputError("a sign or * is missing before this number")
            if lexeme.kind == "OPEN":
                brackets.append(lexeme)
                require_within("nesting", len(brackets), "the depth of brackets")
            elif lexeme.kind == "CLOSE" and not (
                brackets and _CLOSING[brackets.pop().meaning] == lexeme.meaning
            ):
                raise InputError(f"this {lexeme.meaning} has no bracket of its kind to close")
        except InputError as error:
            raise source.error(position, error) from None
        yield lexeme
        previous, position = lexeme, lexeme.end
    if brackets:
        raise source.error(brackets[-1].start, f"this {brackets[-1].meaning} is never closed")
