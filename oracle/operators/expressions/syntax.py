"""From tokens to a tree, by the grammar. The parser does not recurse, whatever the input."""

from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import Any

from lark import Lark, Token, Tree, UnexpectedToken
from lark.lexer import Lexer

from oracle.files.text import quoted
from oracle.operators.expressions.spelling import Source
from oracle.operators.expressions.tokens import Lexeme

Node = Tree[Token] | Token


class _ReadyTokens(Lexer):
    """Hands lark the tokens already cut. Each token's `value` is its Lexeme."""

    def __init__(self, _configuration: object) -> None:
        pass

    def lex(self, lexemes: Any) -> Iterator[Token]:  # type: ignore[override]
        for lexeme in lexemes:
            token = Token(lexeme.kind, "")
            token.value = lexeme
            yield token


@cache
def _parser() -> Lark:
    grammar = files(__package__).joinpath("grammar.lark").read_text("utf-8")
    return Lark(grammar, parser="lalr", lexer=_ReadyTokens)


def parse(source: Source, lexemes: list[Lexeme]) -> Node:
    if not lexemes:
        raise source.error(0, "the expression is empty")
    try:
        return _parser().parse(lexemes)
    except UnexpectedToken as error:
        ended = error.token.type == "$END"
        lexeme = lexemes[-1] if ended else error.token.value
        shown = quoted(source.text[lexeme.start : lexeme.end])
        wanted = "a bracket" if error.expected == {"OPEN"} else "a number, name or bracket"
        cause = f"{wanted} must follow {shown}" if ended else f"expected {wanted}, not {shown}"
        raise source.error(lexeme.start, cause) from None
